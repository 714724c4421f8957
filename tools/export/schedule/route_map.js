/** An element with these children. A string among them stays text. */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** The convex hull of these points, by Andrew's monotone chain. */
function hull(points) {
  const turn = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const half = (sorted) => {
    const chain = [];
    for (const point of sorted) {
      while (chain.length > 1 && turn(chain.at(-2), chain.at(-1), point) <= 0) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  const sorted = [...points].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...half(sorted), ...half(sorted.reverse())];
}

/** Draws what route_map.cpp wrote: the streets and the sites, and the routes that are chosen. */
class RouteMap {
  static MOST_NUMBERED_STOPS = 60;
  static MOST_NAMED_SITES = 12;
  static MOST_LISTED_VISITS = 8;
  static NOBODY = "#8793a0";

  constructor(frame, data) {
    this.data = data;
    this.sites = data.sites.map((site) => ({ ...site, at: this.line(site.at)[0], visits: [] }));
    this.placed = this.sites.filter((site) => site.at);
    this.legs = new Map(data.legs.map(([from, to, steps]) => [`${from} ${to}`, this.line(steps)]));
    for (const trip of data.trips) {
      for (const [site, time] of trip.stops) this.sites[site].visits.push({ trip, time });
    }
    const surface = data.onEarth ? { maxZoom: 19 } : { crs: L.CRS.Simple, minZoom: -3, maxZoom: 9 };
    this.map = L.map(frame, { ...surface, zoomSnap: 0.25 });
    this.map.attributionControl.setPrefix("Leaflet");
    this.fit();
    this.addControls();
    this.addBackground();
    this.chosen = L.layerGroup().addTo(this.map);
  }

  /** Adds up a line's steps. */
  line(steps) {
    const points = [];
    for (let at = 0, north = 0, east = 0; at < steps.length; at += 2) {
      north += steps[at];
      east += steps[at + 1];
      points.push([north * this.data.step, east * this.data.step]);
    }
    return points;
  }

  fit() {
    const bounds = L.latLngBounds(this.placed.map((site) => site.at));
    const maxZoom = this.data.onEarth ? 17 : 1;
    this.map.invalidateSize().fitBounds(bounds, { padding: [28, 28], maxZoom, animate: false });
  }

  addControls() {
    const button = Object.assign(element("a", "⌂"), { href: "#", title: "Show all sites" });
    button.addEventListener("click", (event) => {
      L.DomEvent.stop(event);
      this.fit();
    });
    const control = L.control({ position: "topleft" });
    control.onAdd = () => Object.assign(element("div", button), { className: "leaflet-bar" });
    control.addTo(this.map);
    if (this.data.onEarth) L.control.scale({ imperial: false }).addTo(this.map);
  }

  /** The streets lie under any tiles, so they still show when the server cannot be reached. */
  addBackground() {
    const { tiles, mainRoads, sideStreets } = this.data;
    if (tiles) {
      // Leaflet takes a credit for markup.
      const attribution = element("span", tiles.attribution).innerHTML;
      L.tileLayer(tiles.address, { attribution, maxZoom: 19 }).addTo(this.map);
    }
    const [main, side] = [mainRoads, sideStreets].map((all) => all.map((steps) => this.line(steps)));
    // A run that kept no streets still has those that its routes take.
    const streets = main.length + side.length > 0 ? side : [...this.legs.values()];
    if (main.length + streets.length === 0) return;
    this.map.createPane("streets").style.zIndex = 100;
    const style = { renderer: L.canvas({ pane: "streets" }), interactive: false };
    L.polyline(streets, { ...style, color: "#d3d8dc", weight: 1 }).addTo(this.map);
    L.polyline(main, { ...style, color: "#bcc3ca", weight: 2 }).addTo(this.map);
    this.map.attributionControl.addAttribution("Streets © OpenStreetMap contributors");
  }

  /** Shows the trips of a day and a crew. Null stands for all of them. */
  show(day, crew) {
    const trips = this.data.trips.filter(
      (trip) => (day ?? trip.day) === trip.day && (crew ?? trip.crew) === trip.crew,
    );
    const overview = this.data.hasDays && day === null;
    this.map.closePopup();
    this.chosen.clearLayers();
    if (overview) this.addTerritories(trips);
    if (!overview || crew !== null) {
      // Agents may share a route, and the first of them also gives its sites their colour.
      for (const trip of [...trips].reverse()) this.addRoute(trip, overview);
    }
    this.addSites(trips, overview);
  }

  /** A trip of the crew that visits the site most often. */
  usualTrip(visits) {
    const counts = new Map();
    for (const { trip } of visits) counts.set(trip.crew, (counts.get(trip.crew) ?? 0) + 1);
    const [crew] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
    return visits.find(({ trip }) => trip.crew === crew)?.trip;
  }

  /** A crew's territory holds the sites that it visits more often than any other crew does. */
  addTerritories(trips) {
    const territories = new Map(trips.map(({ crew, colour }) => [crew, { colour, points: [] }]));
    for (const site of this.placed.filter(({ kind }) => kind !== "depot")) {
      territories.get(this.usualTrip(site.visits)?.crew)?.points.push(site.at);
    }
    const style = { className: "territory", weight: 1, fillOpacity: 0.08, interactive: false };
    for (const { colour, points } of territories.values()) {
      L.polygon(hull(points), { ...style, color: colour }).addTo(this.chosen);
    }
  }

  addRoute(trip, faint) {
    const path = trip.path.filter((site) => this.sites[site].at);
    // A long cycle takes the same leg many times, and one line is enough.
    const lines = new Map();
    for (let at = 1; at < path.length; ++at) {
      const leg = `${path[at - 1]} ${path[at]}`;
      const [from, to] = [this.sites[path[at - 1]].at, this.sites[path[at]].at];
      lines.set(leg, [from, ...(this.legs.get(leg) ?? []), to]);
    }
    const crowded = faint || lines.size > RouteMap.MOST_NUMBERED_STOPS;
    const style = { weight: crowded ? 1.5 : 3, opacity: faint ? 0.35 : 0.85 };
    L.polyline([...lines.values()], { ...style, className: "route", color: trip.colour })
      .bindTooltip(() => element("span", trip.name), { sticky: true })
      .addTo(this.chosen);
  }

  addSites(trips, overview) {
    const chosen = new Set(trips);
    const stops = trips.reduce((sum, trip) => sum + trip.stops.length, 0);
    const numbered = !overview && stops <= RouteMap.MOST_NUMBERED_STOPS;
    const radius = Math.min(6, Math.max(3, 80 / Math.sqrt(this.placed.length)));
    const onTop = [];
    for (const site of this.placed) {
      const visits = site.visits.filter(({ trip }) => chosen.has(trip));
      const trip = this.usualTrip(visits);
      let marker;
      if (site.kind === "depot") {
        marker = this.pin(site, "", "");
      } else if (trip && numbered) {
        const stop = trip.stops.findIndex(([number]) => this.sites[number] === site);
        marker = this.pin(site, `${stop + 1}`, trip.colour);
      } else {
        marker = this.dot(site, trip, radius);
        if (trip) onTop.push(marker);
      }
      // The name of a turn is a whole sentence, which would hide the streets.
      const permanent = site.kind !== "turn" && this.placed.length <= RouteMap.MOST_NAMED_SITES;
      const className = permanent ? "name" : "";
      marker
        .bindTooltip(() => element("span", site.name), { permanent, className, direction: "top", offset: [0, -6] })
        .on("click", () => this.open(site))
        .addTo(this.chosen);
    }
    for (const marker of onTop) marker.bringToFront();
  }

  pin(site, text, colour) {
    const html = Object.assign(element("i", text), { className: `pin ${site.kind}` });
    html.style.background = colour;
    const icon = L.divIcon({ html, className: "site", iconSize: [20, 20] });
    return L.marker(site.at, { icon, riseOnHover: true });
  }

  /** A site that none of the chosen trips visits is small and pale. */
  dot(site, trip, radius) {
    const fillColor = (trip ?? this.usualTrip(site.visits))?.colour ?? RouteMap.NOBODY;
    return L.circleMarker(site.at, {
      className: `site ${site.kind}`,
      radius: trip ? radius : 0.75 * radius,
      fillColor,
      fillOpacity: trip ? 1 : 0.45,
      color: "#fff",
      weight: trip ? 1 : 0,
    });
  }

  /** Opens the site's details. */
  open(site) {
    const row = (name, text) => element("tr", element("th", name), element("td", text));
    const visits = site.visits.slice(0, RouteMap.MOST_LISTED_VISITS);
    const more = site.visits.length - visits.length;
    const details = element(
      "div",
      element("h3", site.name),
      Object.assign(element("p", site.status), { className: site.kind }),
      element("table", ...site.facts.map(([name, text]) => row(name, text))),
      element("ul", ...visits.map(({ trip, time }) => element("li", `${trip.name}, at ${time}`))),
      more > 0 ? `and ${more} more` : "",
    );
    const size = this.map.getSize();
    const limits = { maxWidth: Math.min(320, size.x - 110), maxHeight: size.y - 110 };
    this.map.openPopup(details, site.at, { ...limits, autoPanPaddingTopLeft: [50, 8] });
  }
}
