"use strict";
// The page is whole without this script, which only narrows what is shown.
const finder = document.getElementById("find");
finder?.addEventListener("input", () => {
  const wanted = finder.value.toLowerCase();
  for (const row of document.querySelectorAll("#gaps tbody tr")) {
    row.hidden = !row.cells[0].textContent.toLowerCase().includes(wanted);
  }
});
