"""Opens the page of a comparison in a browser."""

import csv
import json

import pytest

from support import DESKTOP, NAMES, PHONE, flat, rondo, sideways_scroll, town

CREWS = ["<b>north</b>", "south"]
ADDED = '+{name: "</td><script>alert(1)</script>"}'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A shift has room for one visit, so it takes two crews to serve six sites in three days."""
    folder = tmp_path_factory.mktemp("compare")
    calendar = {"depot": "yard", "crews": CREWS, "cycle": "1w", "workdays": "mon-wed"}
    calendar |= {"shift": "08:00-09:45", "contracts": "hard", "cost_per_hour": 30}
    config = town(NAMES, calendar=calendar, training={"steps": 2, "restarts": 1})
    config["sites"] = [{**site, "service": 60} for site in config["sites"]]
    (folder / "firm.json").write_text(json.dumps({**config, "search": {"effort": 0.05}}))
    flags = ["--vary", f"calendar.crews=1,2,{ADDED}", "--seeds", 2, "--out", folder / "out"]
    rondo("compare", folder / "firm.json", *flags)
    return folder / "out"


def variants_in(folder):
    return json.loads((folder / "comparison.json").read_text())["variants"]


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
def test_the_answer_comes_first_and_everything_fits(folder, open_page, width):
    page = open_page(folder / "comparison.html", width)
    assert "Every site is served on time with crews=2 or" in page.inner_text(".verdict")
    assert (
        page.locator("#variants tbody tr").first.bounding_box()["y"] < page.viewport_size["height"]
    )
    for summary in page.locator("summary").all():
        summary.click()
    assert sideways_scroll(page) == 0
    assert page.locator("#variants").evaluate("box => box.scrollWidth - box.clientWidth") == 0
    costs = page.locator("#variants [data-heading=cost] .mean").all_inner_texts()
    expected = [variant["mean"]["cost"] for variant in variants_in(folder)]
    assert list(map(float, costs)) == pytest.approx(expected, abs=0.5)


def test_a_variant_that_leaves_sites_out_does_not_look_like_the_winner(folder, open_page):
    page = open_page(folder / "comparison.html")
    first = page.locator("#variants tbody tr").first
    assert first.get_attribute("class") == "short"
    assert "no feasible plan" in first.inner_text()
    assert first.locator("[data-heading='sites left out'] .mean").inner_text() == "3"
    assert first.locator(".change").count() == 0
    assert "Differences are from crews=2." in page.inner_text(".caption")
    # The third crew finds nothing cheaper, so the page favours neither of the other two.
    assert page.locator("#variants .best").count() == 2
    assert "is within noise" in page.inner_text(".verdict")


def test_bars_are_as_long_as_their_figures(folder, open_page):
    page = open_page(folder / "comparison.html")
    headings = [text.removesuffix(" a week") for text in page.locator("h3").all_text_contents()]
    assert headings == ["cost", "km", "hours", "late visits", "sites left out"]
    bars = page.locator("figure").first.locator(".track i").all()
    widths = [bar.bounding_box()["width"] for bar in bars]
    costs = [variant["mean"]["cost"] for variant in variants_in(folder)]
    shares = [cost / costs[1] for cost in costs]
    assert [width / widths[1] for width in widths] == pytest.approx(shares, abs=0.01)


def test_names_stay_text(folder, open_page):
    page = open_page(folder / "comparison.html")
    assert page.locator("#variants .name").last.inner_text() == f"crews={ADDED}"
    assert page.locator("#variants .crews").first.inner_text() == CREWS[0]
    for site in variants_in(folder)[0]["runs"][0]["left_out"]:
        assert flat(site) in page.text_content(".left-out")
    assert page.locator("img").count() == 0
    with (folder / "comparison.csv").open(encoding="utf-8-sig") as table:
        assert [row["calendar.crews"] for row in csv.DictReader(table)][2] == "'" + ADDED
