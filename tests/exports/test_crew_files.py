"""Checks the technicians' pages in a browser, and the workbook with openpyxl."""

import csv
import json
import os
import subprocess
from datetime import datetime, time, timedelta
from urllib.parse import parse_qs, urlsplit

import openpyxl
import pytest

from support import (
    CALENDAR,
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

TRAP = "javascript:alert(1)//\"'><img src=x>&origin=x#"
HOURS = "Tu 08:30-08:40; Sa 10:00-11:00"
PHONES = "020 7946 0018 / +44 7700 900123"
# Their hours fix the order. The van holds 5, so it reloads between the first two and the last.
SITES = [
    ["id", "x", "y", "open", "load", "Street", "ZIP", "City", "Phone", "Gate code"],
    ["clinic", 10, 0, HOURS, 2, "1 High St", "01234", "Ely", PHONES, "0412#"],
    ["<b>shop</b>", 20, 0, "Tu 09:00-09:10", 3, TRAP, "", "", TRAP, TRAP + "w" * 200],
    ["school", 0, 10, "Tu 13:00-13:10", 4, "", "", "", "", ""],
]


def round_of_a_van(folder, **calendar):
    with (folder / "sites.csv").open("w", newline="") as file:
        csv.writer(file).writerows(SITES)
    defaults = {"every": "1w", "max_gap": "1w", "service": 15}
    sites = {"file": "sites.csv", "defaults": defaults, "add": [{"id": "yard", "x": 0, "y": 0}]}
    calendar |= {
        "depot": "yard",
        "cycle": "1w",
        "shift": "08:00-16:00",
        "capacity": 5,
        "reload": {"at": "yard"},
        "break": {"length": 30, "within": "12:00-12:30"},
        "crews": [{"name": "north", "workdays": "tue"}, {"name": "<i>/", "workdays": "sun"}],
    }
    config = {"problem": "service", "unit": "minute", "sites": sites, "calendar": calendar}
    train(folder, config | {"travel": {"metric": "manhattan"}})
    return folder


@pytest.fixture(scope="module")
def van(tmp_path_factory):
    return round_of_a_van(tmp_path_factory.mktemp("van"), start="2027-03-01")


def texts(page, query):
    return page.locator(query).all_inner_texts()


def links(page, query):
    return [link.get_attribute("href") for link in page.locator(query).all()]


@pytest.mark.parametrize("width", [PHONE, DESKTOP])
def test_page_shows_a_shift_from_leaving_to_returning(van, open_page, width):
    file = exported_page(van, "--crew", "north", "--start", "2027-03-09", "--days", 1)
    assert file.stat().st_size < 8000
    page = open_page(file, width)
    assert texts(page, "h2") == ["Tuesday 9 March"]
    assert list(zip(texts(page, ".time"), texts(page, "h3"), strict=True)) == [
        ("08:20", "Leave yard"),
        ("08:30", "clinic"),
        ("09:00", "<b>shop</b>"),
        ("09:35", "Reload at yard"),
        ("12:00", "Break"),
        ("13:00", "school"),
        ("13:25", "Back at yard"),
    ]
    assert texts(page, ".depot .facts, .reload .facts") == ["load 5", "load 4"]
    assert page.locator(".visit").first.locator("p:not(.links)").all_inner_texts() == [
        "1 High St, 01234 Ely",
        "15min · open 08:30-08:40 · load 2",
        f"phone: {PHONES}",
        "Gate code: 0412#",
    ]
    assert sideways_scroll(page) <= 0
    assert all(link.bounding_box()["height"] >= 44 for link in page.locator("a").all())


def test_links_only_navigate_and_call(van, open_page):
    page = open_page(exported_page(van, "--crew", "north", "--days", 2), PHONE)
    assert links(page, "a.call") == ["tel:02079460018", "tel:+447700900123"]
    places = [urlsplit(link) for link in links(page, "a.navigate")]
    assert {(url.scheme, url.netloc, url.fragment) for url in places} == {
        ("https", "www.google.com", "")
    }
    assert [parse_qs(url.query) for url in places] == [
        {"api": ["1"], "destination": [address]} for address in ("1 High St, 01234 Ely", TRAP)
    ]
    assert page.locator("img, b, script").count() == 0
    assert f"Phone: {TRAP}" in texts(page, ".note")


def test_longer_page_repeats_the_cycle_and_prints_a_shift_to_a_sheet(van, open_page):
    page = open_page(exported_page(van, "--crew", "north", "--days", 14), PHONE)
    assert texts(page, ".worked h2") == ["Tuesday 2 March", "Tuesday 9 March"]
    assert page.locator(".free").count() == 12
    page.get_by_role("link", name="Tue 9").tap()
    assert page.locator(".worked h2").last.bounding_box()["y"] < 50
    assert page.pdf().count(b"/Type /Page\n") == 2
    page.emulate_media(media="print")
    assert page.locator("a:visible").count() == 0


def test_rota_without_dates_goes_by_its_cycle(tmp_path, open_page):
    folder = round_of_a_van(tmp_path)
    page = open_page(exported_page(folder, "--crew", "north", "--start", "day 1", "--days", 1))
    assert texts(page, ".worked h2") == ["Day 1, Tuesday of week 1"]
    page = open_page(exported_page(folder, "--crew", "north", "--start", "2027-03-10"))
    assert texts(page, ".worked h2") == ["Tuesday 16 March"]
    words = ["export", folder / "run", "-f", "html", "--crew", "north", "--start", "day 7"]
    assert "from 0 to 6" in rondo(*words, code=2)


@pytest.mark.parametrize("ending", ["html", "xlsx", "csv"])
def test_each_crew_gets_a_file(van, tmp_path, ending):
    rondo("export", van / "run", "--each-crew", "-o", tmp_path / f"week.{ending}")
    assert sorted(os.listdir(tmp_path)) == [f"week--i--.{ending}", f"week-north.{ending}"]
    own = rondo("export", van / "run", "-f", ending, "--crew", "north")
    assert (tmp_path / f"week-north.{ending}").read_bytes() == own
    assert (tmp_path / f"week--i--.{ending}").read_bytes() != own


@pytest.mark.parametrize(
    ("flags", "fix"),
    [
        ("-f html --crew nort", 'did you mean "north"'),
        ("-f html --days 1", "give --crew"),
        ("-f html --crew north --days 0", "from 1 to"),
        ("-f geojson --crew north", "html, ics, xlsx or csv"),
    ],
)
def test_options_that_do_not_fit_are_refused(van, flags, fix):
    assert fix in rondo("export", van / "run", *flags.split(), code=2)


def test_workbook_is_not_written_to_a_terminal(van):
    ours, theirs = os.openpty()
    words = [RONDO, "export", van / "run", "-f", "xlsx"]
    done = subprocess.run(words, stdout=theirs, stderr=subprocess.PIPE, timeout=60, check=False)
    os.close(theirs)
    os.close(ours)
    assert done.returncode == 2 and b"-o" in done.stderr


def exported_book(folder):
    rondo("export", folder / "run", "-o", folder / "rota.xlsx")
    return openpyxl.load_workbook(folder / "rota.xlsx")


def rows_of(sheet):
    headers = [cell.value for cell in sheet[1]]
    return [dict(zip(headers, row, strict=True)) for row in sheet.iter_rows(min_row=2)]


def evaluated(folder, name, code=0):
    answer = rondo("evaluate", folder / "plan.json", folder / name, "--json", code=code)
    return answer if code else json.loads(answer)


def test_workbook_has_typed_cells_under_a_frozen_header(van):
    sheet = exported_book(van)["north"]
    first = {header: cell.value for header, cell in rows_of(sheet)[0].items()}
    assert (first["date"], first["arrival"]) == (datetime(2027, 3, 2), time(8, 30))
    assert (first["order"], first["ZIP"]) == (1, "01234")
    assert sheet.freeze_panes == "A2" and sheet.auto_filter.ref == sheet.dimensions
    assert all(cell.font.bold for cell in sheet[1])
    columns = {cell.value: sheet.column_dimensions[cell.column_letter] for cell in sheet[1]}
    assert columns["date"].width > len("2027-03-02") and columns["Gate code"].width < 60
    assert [header for header, column in columns.items() if column.hidden] == ["as_exported"]


def test_any_names_make_a_workbook_that_reads_back(tmp_path, open_page):
    crews = ["a/b", "a-b", "A-B", "'t van'", "History", "🚐" * 20, "🚐" * 21, " =1", "007"]
    names = [*NAMES, "'s gate", "_x0041_", " blank"]
    config = town(names, calendar=CALENDAR | {"crews": crews})
    for site, crew in zip(config["sites"][1:], crews, strict=True):
        site["crew"] = [crew]
    result = train(tmp_path, config)
    book = exported_book(tmp_path)
    assert book.sheetnames == [
        *["a-b (2)", "a-b", "A-B (3)", "-t van-", "History (2)"],
        *["🚐" * 15, "🚐" * 13 + " (2)", "=1", "007"],
    ]
    cells = [row["site"] for sheet in book for row in rows_of(sheet)]
    assert [(cell.value, cell.data_type) for cell in cells] == [
        (name, "s") for name in [*names[:-1], "[ blank]"]
    ]
    assert evaluated(tmp_path, "rota.xlsx")["schedule"] == result["schedule"]
    page = open_page(exported_page(tmp_path, "--crew", crews[4]), PHONE)
    assert texts(page, ".visit h3") == [flat(names[4])]
    site = config["sites"][5]
    assert links(page, ".visit .navigate")[0].endswith(f"={site['lat']:.6f}%2C{site['lon']:.6f}")


def test_one_cell_moves_a_visit_for_evaluate_and_for_train(tmp_path):
    calendar = CALENDAR | {"crews": ["north", "south"], "shift": "8-16", "start": "2027-03-01"}
    train(tmp_path, town(list("abcd"), calendar=calendar))
    book = exported_book(tmp_path)
    sheet = max(book, key=lambda sheet: sheet.max_row)
    row = rows_of(sheet)[0]
    row["date"].value += timedelta(days=2 if row["date"].value.day < 5 else -2)
    book.create_sheet("Notes").append(["site", "date"])
    book.save(tmp_path / "edited.xlsx")
    words = ["train", tmp_path / "plan.json", "--from", tmp_path / "edited.xlsx", "--json"]
    brief = ["--set", "training.restarts=1", "--set", "search.effort=0.1"]
    later = json.loads(rondo(*words, *brief, "--out", tmp_path / "later"))
    for result in (evaluated(tmp_path, "edited.xlsx"), later):
        assert [
            shift["date"]
            for shift in result["schedule"]["shifts"]
            for visit in shift["visits"]
            if visit["site"] == row["site"].value
        ] == [f"{row['date'].value:%F}"]

    book["south"].sheet_state = "hidden"
    book.save(tmp_path / "edited.xlsx")
    assert '"south" is hidden' in evaluated(tmp_path, "edited.xlsx", code=2)


def test_new_row_on_a_crews_sheet_adds_a_visit(van):
    book = exported_book(van)
    headers = [cell.value for cell in book["north"][1]]
    for cell in book["north"][2][:-1]:  # The last cell is hidden, so it is not cleared.
        cell.value = None
    book["north"].append([{"date": "2027-03-02", "site": "clinic"}.get(key) for key in headers])
    book.save(van / "added.xlsx")
    assert evaluated(van, "added.xlsx")["schedule"] == evaluated(van, "rota.xlsx")["schedule"]


@pytest.mark.parametrize("agents", [1, 2])
def test_agents_get_one_sheet_that_reads_back(tmp_path, agents):
    result = train(tmp_path, town(NAMES, agents=agents))
    assert exported_book(tmp_path).sheetnames == ["Visits"]
    assert evaluated(tmp_path, "rota.xlsx")["value"] == pytest.approx(result["value"])
