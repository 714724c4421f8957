// The map, the timeline and the sheets follow the day and the crew that are chosen.
const all = (query) => [...document.querySelectorAll(query)];
const numberOrNull = (text) => (text === "" ? null : Number(text));

const frame = document.getElementById("map");
const mapData = JSON.parse(document.getElementById("map-data").textContent);
const routeMap = new RouteMap(frame, mapData);
const chosen = { day: null, crew: null };

/** The days on which the chosen crew works, in order. */
function workedDays() {
  const trips = mapData.trips.filter((trip) => (chosen.crew ?? trip.crew) === trip.crew);
  return [...new Set(trips.map((trip) => trip.day))].sort((a, b) => a - b);
}

/** The worked day before or after the chosen one. Both ends lead to all days, which is null. */
function neighbouringDay(direction) {
  const days = direction > 0 ? workedDays() : workedDays().reverse();
  return days.find((day) => chosen.day === null || (day - chosen.day) * direction > 0) ?? null;
}

function choose(change) {
  Object.assign(chosen, change);
  const days = workedDays();
  if (chosen.day !== null && !days.includes(chosen.day)) chosen.day = neighbouringDay(1) ?? days[0];
  const matches = (key, part) => chosen[key] === null || Number(part.dataset[key]) === chosen[key];
  for (const part of all("[data-day]")) part.hidden = !matches("day", part) || !matches("crew", part);
  for (const button of all("[data-choose-crew]")) {
    button.ariaPressed = numberOrNull(button.dataset.chooseCrew) === chosen.crew;
  }
  for (const button of all("[data-choose-day]")) {
    const day = numberOrNull(button.dataset.chooseDay);
    button.ariaPressed = day === chosen.day;
    button.disabled = day !== null && !days.includes(day);
    if (day === chosen.day) showDay(button);
  }
  routeMap.show(chosen.day, chosen.crew);
}

/** Names the day, and scrolls the calendar to it without moving the page. */
function showDay(button) {
  document.getElementById("day").textContent = button.title || "Territories";
  const calendar = button.closest(".calendar");
  calendar?.scrollTo(0, button.offsetTop - (calendar.clientHeight - button.offsetHeight) / 2);
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (!button) return;
  const { chooseDay, chooseCrew, site } = button.dataset;
  if (chooseDay !== undefined) choose({ day: numberOrNull(chooseDay) });
  if (chooseCrew !== undefined) {
    const crew = numberOrNull(chooseCrew);
    choose({ crew: crew === chosen.crew ? null : crew });
  }
  if (button.id === "earlier") choose({ day: neighbouringDay(-1) });
  if (button.id === "later") choose({ day: neighbouringDay(1) });
  if (routeMap.sites[site]?.at) {
    frame.scrollIntoView({ block: "center" });
    routeMap.open(routeMap.sites[site]);
  }
});

// Paper has another size than the window.
matchMedia("print").addEventListener("change", () => routeMap.fit());

choose({ day: mapData.hasDays ? (workedDays()[0] ?? null) : null });
