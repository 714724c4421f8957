"use strict";
// The page is whole without this script, which only narrows what is shown.
const picker = document.getElementById("trip");
picker?.addEventListener("change", () => {
  for (const part of document.querySelectorAll("[data-trip]")) {
    const picked = part.dataset.trip === picker.value;
    const other = picker.value !== "" && !picked;
    part.classList.toggle("picked", picked);
    part.classList.toggle("dim", other);
    part.hidden = other;
  }
});
const finder = document.getElementById("find");
finder?.addEventListener("input", () => {
  const wanted = finder.value.toLowerCase();
  for (const row of document.querySelectorAll("#gaps tbody tr")) {
    row.hidden = !row.cells[0].textContent.toLowerCase().includes(wanted);
  }
});
