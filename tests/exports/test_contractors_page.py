"""The chart of the contractors' plan, in a browser."""

import json

import pytest

from support import DESKTOP, NAMES, PHONE, exported_page, flat, rondo, sideways_scroll

HORIZON = 4


def solved(folder, *flags):
    contractors = [
        {
            "id": name,
            "roads": [
                {
                    "id": name,
                    "quality": 1,
                    "degrade": 0.3,
                    "quality_cost": [40, 15, 0],
                    "activities": [{"id": name, "gain": 1, "cost": 2, "success": 0.7}],
                }
            ],
        }
        for name in NAMES
    ]
    pairs = [{"between": NAMES[:2], "cost": 9}, {"between": NAMES[2:4], "cost": -1}]
    config = {"problem": "contractors", "horizon": HORIZON, "contractors": contractors}
    (folder / "works.json").write_text(json.dumps({**config, "interference": pairs}))
    words = ["solve", folder / "works.json", "--out", folder / "run", "--json", *flags]
    return json.loads(rondo(*words))


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
def test_each_piece_of_work_has_a_box_in_its_period(tmp_path, open_page, width):
    result = solved(tmp_path)
    page = open_page(exported_page(tmp_path), width)
    drawn = set()
    for row in page.locator("#plan tbody tr:has(.lane)").all():
        lane = row.locator(".lane").bounding_box()
        for box in row.locator(".lane span").all():
            period = round(HORIZON * (box.bounding_box()["x"] - lane["x"]) / lane["width"])
            drawn.add((row.locator("td").nth(1).text_content(), period, box.text_content()))
    assert drawn == {
        (flat(work["activity"]), period["period"], f"{work['chance']:.0%}")
        for period in result["plan"]
        for work in period["work"]
        if work["chance"] >= 0.005
    }
    assert len(drawn) > len(NAMES)
    assert page.locator(".alert").count() == 0
    assert sideways_scroll(page) <= 0


def test_a_plan_without_the_guarantee_says_so(tmp_path, open_page):
    solved(tmp_path, "--set", "method=best-response")
    assert "not proved best" in open_page(exported_page(tmp_path)).locator(".alert").text_content()
