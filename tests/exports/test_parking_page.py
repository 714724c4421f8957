"""Uses a parking search's page in a browser, as its reader would."""

import json
import shutil
from html import escape

import pytest
from playwright.sync_api import expect

from support import DESKTOP, NAMES, PHONE, exported_page, rondo, sideways_scroll

MARKUP = NAMES[1]
SPOT = {"free_for": 600, "taken_for": 6000}


def solve(folder, config):
    (folder / "plan.json").write_text(json.dumps({"problem": "parking", **config}))
    return json.loads(rondo("solve", folder / "plan.json", "--out", folder / "run", "--json"))


@pytest.fixture(scope="module")
def block(tmp_path_factory):
    """A grid of two blocks each way. The free spot lies a left turn from the start."""
    folder = tmp_path_factory.mktemp("parking")
    xml = [f'<node id="{n + 1}" lat="{n // 3 / 500}" lon="{n % 3 / 500}"/>' for n in range(9)]
    names = ["Low Road", "Mid Road", "Top Road", "West Lane", MARKUP, "East Lane"]
    ways = [(1, 2, 3), (4, 5, 6), (7, 8, 9), (1, 4, 7), (2, 5, 8), (3, 6, 9)]
    for number, (name, nodes) in enumerate(zip(names, ways, strict=True)):
        refs = "".join(f'<nd ref="{node}"/>' for node in nodes)
        tags = f'<tag k="highway" v="residential"/><tag k="name" v="{escape(name)}"/>'
        xml.append(f'<way id="{number + 1}">{refs}{tags}</way>')
    (folder / "town.osm").write_text(f"<osm>{''.join(xml)}</osm>")
    spots = [
        {"id": "near", "lat": 0.003, "lon": 0.00205, "free": True, **SPOT},
        {"id": MARKUP, "lat": 0.001, "lon": 0.00405, **SPOT},
    ]
    start = {"lat": 0, "lon": 0.001, "heading": 90}
    destination = {"lat": 0.0035, "lon": 0.0025}
    config = {"map": {"file": "town.osm"}, "spots": spots, "start": start}
    solve(folder, {**config, "destination": destination})
    return folder


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
def test_the_map_shows_the_route_and_its_turns(block, open_page, width):
    page = open_page(exported_page(block), width)
    assert page.locator("#directions button").all_inner_texts() == [
        "Start on Low Road, heading east",
        f"Turn left into {MARKUP}",
        f"Take spot near on {MARKUP}",
    ]
    for drawn in (".route", "path.free", "path.taken", ".pin.depot", "canvas"):
        expect(page.locator(f"#map {drawn}")).to_have_count(1)
    page.locator("#directions button").nth(1).click()
    expect(page.locator(".leaflet-popup h3")).to_have_text(f"Turn left into {MARKUP}")
    page.locator("td button").first.click()
    expect(page.locator(".leaflet-popup p").last).to_have_text("Free now")
    assert sideways_scroll(page) == 0


def test_a_result_without_directions_still_has_its_map(block, open_page, tmp_path):
    shutil.copytree(block / "run", tmp_path / "run")
    stored = tmp_path / "run/result.json"
    result = json.loads(stored.read_text())
    del result["route"]["directions"]
    stored.write_text(json.dumps(result))
    page = open_page(exported_page(tmp_path))
    expect(page.locator("#map .route")).to_have_count(1)
    assert page.locator("#directions button").all_inner_texts() == ["Start", "Take spot near"]


def test_a_list_of_streets_has_directions_and_no_map(open_page, tmp_path):
    streets = [
        {"id": "e1", "from": "a", "to": "b", "time": 30, "heading": 0},
        {"id": "e2", "from": "b", "to": "a", "time": 40, "heading": 90, "name": MARKUP},
    ]
    spots = [{"id": "p", "street": "e2", "free": True, "walk": 5, **SPOT}]
    result = solve(tmp_path, {"streets": streets, "spots": spots, "start": "e1"})
    assert result["action"]["say"] == f"Turn right into {MARKUP}"
    page = open_page(exported_page(tmp_path))
    expect(page.locator("#directions li").nth(1)).to_contain_text(f"Turn right into {MARKUP}")
    expect(page.locator("#map")).to_have_count(0)
