"""Uses a schedule's page in a browser, as its reader would."""

import json
import random
import re
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from support import (
    DESKTOP,
    NAMES,
    PHONE,
    RONDO,
    exported_page,
    flat,
    rondo,
    sideways_scroll,
    town,
    train,
)

MARKUP = NAMES[1]
CREWS = ["north", MARKUP]
WEEK = {
    "depot": "yard",
    "crews": CREWS,
    "cycle": "1w",
    "workdays": ["mon", "wed"],
    "shift": "08:00-09:00",
    "start": "2027-03-01",
    "shift_cost": 0.25,
}
BRIEFLY = ("--set", "training={steps: 2, restarts: 1}")


@pytest.fixture(scope="module")
def rota(tmp_path_factory):
    """Two crews make one long visit in each of their four shifts. The first site is overdue."""
    folder = tmp_path_factory.mktemp("boss")
    config = town([MARKUP, "<!--<script>", "ž" * 70, 'two\n"lines"'], calendar=WEEK)
    for site in config["sites"][1:]:
        site.update(service=35, required=True)
    config["sites"][1]["last_visit"] = "2027-02-01"
    return folder, train(folder, config, *BRIEFLY)


def headline(page):
    names, numbers = (page.locator(f"#headline {tag}").all_inner_texts() for tag in ("h2", "b"))
    return dict(zip(names, numbers, strict=True))


def route_colours(page):
    return sorted(
        page.locator(".route").evaluate_all("all => all.map(x => x.getAttribute('stroke'))")
    )


def middle(part):
    box = part.bounding_box()
    return complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def test_page_and_summary_lead_with_the_same_figures(rota, open_page):
    folder, result = rota
    page = open_page(exported_page(folder))
    totals, shown = result["totals"], headline(page)
    assert list(shown.items())[:4] == [
        ("Visits on time", "75%"),
        ("Distance", f"{totals['km']:.1f} km"),
        ("Hours", f"{totals['hours']:.1f}"),
        ("Cost", "1.00"),
    ]
    gap = 100 * result["gap"] / max(abs(result["bound"]), abs(result["value"]))
    assert float(shown["Gap to the bound"].removesuffix("%")) == pytest.approx(gap, abs=0.05)
    expect(page.locator("#gaps tbody tr").first).to_contain_text(
        re.compile("2[13]d at the first visit")
    )
    expect(page.get_by_text("value per minute")).to_be_hidden()
    page.get_by_text("For specialists").click()
    expect(page.get_by_text("value per minute")).to_be_visible()

    lines = rondo("resume", folder / "run").decode().splitlines()
    assert lines[0] == "Schedule: 4 visits in 4 shifts, repeated every 7d"
    assert [tuple(re.split(" {2,}", line)[1:3]) for line in lines[1:6]] == list(shown.items())


def test_map_opens_on_one_day_and_steps_through_days_and_crews(rota, open_page):
    page = open_page(exported_page(rota[0]))

    def shown():
        return page.locator("#day").text_content(), page.locator(
            ".sheet:visible h3"
        ).all_text_contents()

    monday, wednesday = "mon 2027-03-01", "wed 2027-03-03"
    assert shown()[0] == monday and all(title.startswith(monday) for title in shown()[1])
    both = route_colours(page)
    assert len(set(both)) == len(shown()[1]) == page.locator(".lane:visible").count() == 2
    page.get_by_label("The day after").click()
    assert shown()[0] == wednesday and route_colours(page) == both

    north = page.get_by_role("button", name="north")
    north.click()
    assert [title.split(", ")[:2] for title in shown()[1]] == [[wednesday, "north"]]
    swatch = north.locator("i").evaluate("x => getComputedStyle(x).backgroundColor")
    expect(page.locator(".route")).to_have_css("stroke", swatch)
    page.get_by_role("button", name="1 Mar").click()
    assert [title.split(", ")[:2] for title in shown()[1]] == [[monday, "north"]]

    page.get_by_role("button", name="All crews").click()
    page.get_by_role("button", name="All days").click()
    assert (len(shown()[1]), route_colours(page), page.locator(".territory").count()) == (4, [], 2)


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
def test_map_zooms_and_pans(rota, open_page, width):
    page = open_page(exported_page(rota[0]), width)
    assert sideways_scroll(page) == 0
    page.locator("#map").scroll_into_view_if_needed()
    depot, stop = page.locator("#map .pin.depot"), page.locator("#map .pin:not(.depot)").first
    at_first = middle(stop) - middle(depot)
    page.evaluate("routeMap.map.once('zoomend', () => { window.zoomed = true; }) && null")
    page.get_by_label("Zoom in").click()
    page.wait_for_function("window.zoomed")
    assert middle(stop) - middle(depot) == pytest.approx(2 * at_first, abs=4)

    before, start = middle(depot), middle(page.locator("#map"))
    page.mouse.move(start.real, start.imag)
    page.mouse.down()
    page.mouse.move(start.real + 60, start.imag + 40, steps=4)
    assert middle(depot) - before == pytest.approx(60 + 40j, abs=2)
    page.mouse.up()
    assert sideways_scroll(page) == 0


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
def test_details_keep_names_as_text(rota, open_page, width):
    page = open_page(exported_page(rota[0]), width)
    popup = page.locator(".leaflet-popup-content").last
    page.locator("#map .pin.depot").click()
    expect(popup.locator("h3")).to_have_text("yard")
    for shift in rota[1]["schedule"]["shifts"]:
        name = shift["visits"][0]["site"]
        page.locator("#gaps").get_by_role("button", name=flat(name)).click()
        expect(popup.locator("h3")).to_have_text(name)
        expect(popup.locator("li")).to_contain_text(
            f"{shift['date']}, {shift['crew_name']}, at 08:"
        )
    assert MARKUP in page.locator(".leaflet-tooltip").all_text_contents()
    assert (page.locator("img").count(), sideways_scroll(page)) == (0, 0)


def test_print_has_the_map_and_a_page_for_each_chosen_shift(rota, open_page):
    page = open_page(exported_page(rota[0]))

    def pages():
        return len(re.findall(rb"/Type /Page\b", page.pdf(format="A4")))

    one_day = pages()
    page.get_by_role("button", name="All days").click()
    assert pages() == one_day + 2
    page.emulate_media(media="print")
    expect(page.get_by_label("Zoom in")).to_be_hidden()
    for site in page.locator("#map .site").all():
        expect(site).to_be_in_viewport(ratio=0.9)


def test_page_without_scripts_still_has_every_shift(rota, open_page):
    page = open_page(exported_page(rota[0]), java_script_enabled=False)
    assert (headline(page)["Visits on time"], page.locator(".sheet:visible").count()) == ("75%", 4)


def test_plan_has_its_own_dates_and_no_bound(rota, open_page, tmp_path):
    words = ["plan", rota[0] / "plan.json", rota[0] / "run", "--out", tmp_path / "run"]
    summary = rondo(*words, "--start", "2027-03-02", "--days", "3").decode()
    extent = "2 visits in 2 shifts, from 2027-03-02 to 2027-03-04"
    assert summary.startswith(f"Plan: {extent}")
    page = open_page(exported_page(tmp_path))
    expect(page.get_by_text(extent)).to_be_visible()
    assert list(headline(page)) == ["Visits on time", "Distance", "Hours", "Cost"]
    assert page.locator("#day").text_content() == "wed 2027-03-03"
    assert page.locator("#map .pin.depot").count() == 1
    assert page.locator("#gaps tbody tr").count() == 4


@pytest.fixture
def tile_server():
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.send_header("Content-Type", "image/svg+xml")
            self.end_headers()
            self.wfile.write(b"<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'/>")

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/", asked
        server.shutdown()


def test_map_loads_tiles_from_the_server_that_is_named(rota, open_page, tile_server):
    server, asked = tile_server
    file = exported_page(rota[0], "--tiles", server + "{z}/{x}/{y}.svg", "--attribution", MARKUP)
    assert not asked
    page = open_page(file, may_load=server)
    expect(page.locator(".leaflet-tile-loaded").first).to_be_visible()
    expect(page.locator(".leaflet-control-attribution")).to_contain_text(MARKUP)
    for path in asked:
        zoom, column, _ = map(int, re.findall(r"\d+", path))
        assert 360 * column / 2**zoom - 180 == pytest.approx(14.4, abs=0.2)


@pytest.mark.parametrize("end", ["", "{z}/{x}", "{z}/{x}/{y}?key={key}"])
def test_tile_address_must_be_one_that_a_browser_can_fill_in(rota, tile_server, end):
    words = ["export", rota[0] / "run", "-f", "html", "--tiles", tile_server[0] + end]
    assert "--tiles is" in rondo(*words, code=2)


@pytest.mark.parametrize(
    ("positions", "drawn", "remark"),
    [
        ([{"x": 0, "y": 0}, {"x": 3e6, "y": 0}, {"x": 0, "y": 4e6}], 3, "details.\n"),
        (
            [{"lat": 0, "lon": 179.99}, {"lat": 0, "lon": -179.98}, {"lat": 0.04, "lon": 179.99}],
            3,
            "details.\n",
        ),
        ([{}, {}, {}], 3, "in a ring"),
        ([{"lat": 50, "lon": 14}, {}, {}], 1, "lacks 2 sites"),
    ],
)
def test_map_takes_any_kind_of_position(tmp_path, open_page, positions, drawn, remark):
    sites = [{"id": name, "every": 3, **at} for name, at in zip("abc", positions, strict=True)]
    edges = [["a", "b", 1], ["b", "c", 1], ["c", "a", 1]]
    train(tmp_path, {"problem": "service", "sites": sites, "travel": {"edges": edges}}, *BRIEFLY)
    page = open_page(exported_page(tmp_path))
    assert headline(page) == {"Visits on time": "100%", "Gap to the bound": "0%"}
    assert remark in page.locator("#routes").inner_text()
    assert page.locator("#map .site").count() == drawn
    if all(positions):
        a, b, c = map(middle, page.locator("#map .site").all())
        assert (b - a) / 3 == pytest.approx(1j * (c - a) / 4, abs=1) and (b - a).real > 200


def test_tiles_are_ignored_with_a_word_where_there_is_no_earth(tmp_path, open_page, tile_server):
    sites = [{"id": name, "x": x, "y": 0, "every": 9} for x, name in enumerate("ab")]
    train(tmp_path, town([], sites=sites, travel={"metric": "euclidean"}), *BRIEFLY)
    file, tiles = tmp_path / "page.html", tile_server[0] + "{z}/{x}/{y}"
    words = [RONDO, "export", tmp_path / "run", "-o", file, "--tiles", tiles]
    assert b"--tiles is ignored" in subprocess.run(words, capture_output=True, check=True).stderr
    assert open_page(file).locator("#map .site").count() == 2


def test_team_has_a_colour_for_each_agent_and_the_sums_of_a_day(tmp_path, open_page):
    config = town(["a", "b", "c"], agents=2)
    for number, site in enumerate(config["sites"]):
        site.update(every="2h", lat=site["lat"] + number // 2)
    result = train(tmp_path, config, *BRIEFLY)
    page = open_page(exported_page(tmp_path), PHONE)
    km = sum(agent["km"] * 1440 / agent["period"] for agent in result["schedule"]["agents"])
    assert headline(page)["Distance"] == f"{km:.1f} km"
    assert (len(set(route_colours(page))), sideways_scroll(page)) == (2, 0)
    page.get_by_role("button", name="Agent 1").click()
    assert len(route_colours(page)) == page.locator(".sheet:visible").count() == 1


def test_rota_on_a_map_shows_streets_and_follows_them(tmp_path, open_page):
    # The depot and the site are at opposite corners of a block, and the way out is one-way.
    corners = [(50, 14), (50, 14.01), (50.01, 14.01), (50.01, 14)]
    nodes = "".join(f'<node id="{n}" lat="{a}" lon="{b}"/>' for n, (a, b) in enumerate(corners, 1))
    tags = '<tag k="highway" v="residential"/><tag k="oneway" v="yes"/>'
    way = "".join(f'<nd ref="{node}"/>' for node in (1, 2, 3, 4, 1)) + tags
    (tmp_path / "town.osm").write_text(f'<osm version="0.6">{nodes}<way id="1">{way}</way></osm>')
    config = town(["shop"], calendar=WEEK, travel={"map": "town.osm"})
    for site, (lat, lon) in zip(config["sites"], corners[::2], strict=True):
        site.update(lat=lat, lon=lon, required=site["id"] == "shop")
    train(tmp_path, config, *BRIEFLY)
    assert json.loads(rondo("travel", tmp_path / "plan.json", "--json"))["ids"] == ["yard", "shop"]
    (tmp_path / "town.osm").unlink()

    page = open_page(exported_page(tmp_path))
    expect(page.locator(".leaflet-control-attribution")).to_contain_text("OpenStreetMap")
    page.wait_for_function("""() => {
        const streets = document.querySelector(".leaflet-streets-pane canvas");
        const image = streets.getContext("2d").getImageData(0, 0, streets.width, streets.height);
        return image.data.some(Boolean);
    }""")
    across = middle(page.locator("#map .pin.fine")) - middle(page.locator("#map .pin.depot"))
    length = page.locator(".route").evaluate("route => route.getTotalLength()")
    assert length == pytest.approx(2 * (abs(across.real) + abs(across.imag)), rel=0.02)
    route = json.loads(rondo("export", tmp_path / "run", "-f", "geojson"))["features"][-1]
    assert route["properties"]["follows_streets"]


def test_quarter_for_many_crews_opens_on_one_day_on_a_phone(tmp_path, open_page):
    calendar = {**WEEK, "crews": 10, "cycle": "12w", "workdays": "mon-sun", "shift": "08:00-12:00"}
    config = town([f"s{number}" for number in range(300)], calendar=calendar)
    draw = random.Random(1)
    for site in config["sites"]:
        site.update(service=45, every=draw.choice(["1w", "1w", "2w"]))
    shifts = train(tmp_path, config)["schedule"]["shifts"]
    page = open_page(exported_page(tmp_path), PHONE)
    assert len(shifts) > 200 and sideways_scroll(page) == 0
    first_day = [shift for shift in shifts if shift["day"] == shifts[0]["day"]]
    assert len(set(route_colours(page))) == len(first_day)
    assert page.locator("#map .site").count() == 301
    colours = page.locator(".crews i").evaluate_all("all => all.map(x => x.style.background)")
    assert len(set(colours)) == len({shift["crew"] for shift in shifts})
