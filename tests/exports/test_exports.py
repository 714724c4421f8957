"""Checks the files that go in and out against other people's programs."""

import csv
import json
import random
import re
import subprocess
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import icalendar
import openpyxl
import pytest
from dateutil.rrule import rrulestr

from support import CALENDAR, NAMES, RONDO, exported_page, flat, rondo, sideways_scroll, town, train


@pytest.fixture(scope="module", params=["single", "rota"])
def plan(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    more = {"calendar": CALENDAR} if request.param == "rota" else {}
    return folder, train(folder, town(NAMES, **more))


def test_page_keeps_names_as_text_and_loads_nothing(plan, open_page):
    page = open_page(exported_page(plan[0]))
    sites = page.locator("#gaps tbody td:first-child").all_text_contents()
    assert set(sites) >= set(map(flat, NAMES))
    assert (page.locator("img").count(), page.locator(".curve").count()) == (0, 2)
    assert sideways_scroll(page) == 0


def test_page_holds_a_thousand_sites(tmp_path, open_page):
    calendar = {**CALENDAR, "crews": 6, "shift": "08:00-16:00"}
    train(tmp_path, town([f"s{number}" for number in range(1000)], calendar=calendar))
    assert open_page(exported_page(tmp_path)).locator("#gaps tbody tr").count() == 1000


def test_page_shows_survival_against_the_baselines(tmp_path, open_page):
    assets = [{"id": name, "shape": 2, "scale": 9} for name in NAMES]
    result = train(tmp_path, {"problem": "repair", "horizon": 20, "budget": 4, "assets": assets})
    page = open_page(exported_page(tmp_path))
    assert page.locator(".curve").count() > len(result["baselines"])
    assert page.locator("img").count() == 0


@pytest.mark.parametrize(
    "zone", ["Europe/Prague", "America/Santiago", "Asia/Kolkata", "Asia/Jerusalem"]
)
def test_calendar_keeps_the_time_of_day_across_clock_changes(plan, zone):
    folder, result = plan
    raw = rondo("export", folder / "run", "-f", "ics", "--start", "2027-03-22", "--time-zone", zone)
    assert all(len(line.decode().encode()) <= 75 for line in raw.split(b"\r\n"))
    calendar = icalendar.Calendar.from_ical(raw)
    own_zone = calendar.walk("VTIMEZONE")[0].to_tz(lookup_tzid=False)
    shifts = result["schedule"].get("shifts", [{"day": 0, **result["schedule"]}])
    expected = [
        (visit["site"], datetime(2027, 3, 22) + timedelta(shift["day"], minutes=visit["time"]))
        for shift in shifts
        for visit in shift["visits"]
    ]
    events = calendar.walk("VEVENT")
    found = [(str(event["SUMMARY"]), event.start.replace(tzinfo=None)) for event in events]
    assert sorted(found) == sorted(expected)
    assert len({event["UID"] for event in events}) == len(events)
    noon = found[0][1].replace(hour=12)
    repeats = rrulestr(events[0]["RRULE"].to_ical().decode(), dtstart=noon)[:300]
    assert repeats[1] - repeats[0] == timedelta(minutes=result["schedule"]["period"])
    for moment in repeats:
        ours, real = (moment.replace(tzinfo=z).astimezone(UTC) for z in (own_zone, ZoneInfo(zone)))
        assert ours == real


def test_calendars_keep_their_ids_and_split_by_crew(tmp_path):
    def ids(raw):
        return {
            (str(e["UID"]), str(e["SUMMARY"]))
            for e in icalendar.Calendar.from_ical(raw).walk("VEVENT")
        }

    train(tmp_path, town(NAMES, calendar={**CALENDAR, "workdays": "mon"}))
    first = ids(rondo("export", tmp_path / "run", "-f", "ics"))
    files = (
        rondo("export", tmp_path / "run", "--each-crew", "-o", tmp_path / "crew.ics")
        .decode()
        .split()
    )
    assert [Path(file).parent for file in files] == [tmp_path, tmp_path]
    parts = [ids(Path(file).read_bytes()) for file in files]
    assert parts[0] | parts[1] == first and not parts[0] & parts[1]
    again = town(NAMES, calendar={**CALENDAR, "workdays": "tue"})
    again["sites"].reverse()
    train(tmp_path, again, name="renamed")
    assert ids(rondo("export", tmp_path / "run", "-f", "ics", "--start", "2028-01-01")) == first
    train(tmp_path, town(NAMES, lon=16.6, calendar={**CALENDAR, "workdays": "mon"}))
    assert not ids(rondo("export", tmp_path / "run", "-f", "ics")) & first


def test_calendar_has_a_higher_sequence_each_time(plan):
    def sequence(start):
        raw = rondo("export", plan[0] / "run", "-f", "ics", "--start", start)
        return int(icalendar.Calendar.from_ical(raw).walk("VEVENT")[0]["SEQUENCE"])

    assert sequence("2027-03-08") < sequence("2027-03-01") < sequence("2027-03-15")


@pytest.mark.parametrize(("minutes", "recurs"), [(17 * 60, True), (90, True), (1019, False)])
def test_calendar_has_no_rule_by_the_hour(tmp_path, minutes, recurs):
    config = town(["a"])
    config["sites"] = [{**site, "every": minutes} for site in config["sites"]]
    schedule = train(tmp_path, config)["schedule"]
    assert schedule["period"] == minutes
    flags = ["--start", "2027-03-22", "--time-zone", "Europe/Prague"]
    words = [RONDO, "export", tmp_path / "run", "-f", "ics", *flags]
    done = subprocess.run(words, capture_output=True, check=True)
    assert (b"one by one and end on 2028-03-22" in done.stderr) != recurs
    events = icalendar.Calendar.from_ical(done.stdout).walk("VEVENT")
    assert len({event["UID"] for event in events}) == len(events)
    start = datetime(2027, 3, 21, 23, tzinfo=UTC)
    end = start + timedelta(days=100)
    found = []
    for event in events:
        rule = event["RRULE"].to_ical().decode() if recurs else "FREQ=DAILY;COUNT=1"
        assert ("RRULE" in event) == recurs and re.match("FREQ=(DAILY|WEEKLY)", rule)
        moments = rrulestr(rule, dtstart=event.start).between(start, end, inc=True)
        found += [(moment, str(event["SUMMARY"])) for moment in moments]
    expected = [
        (start + timedelta(minutes=lap + visit["time"]), visit["site"])
        for lap in range(0, 101 * 1440, minutes)
        for visit in schedule["visits"]
    ]
    assert sorted(found) == [visit for visit in sorted(expected) if visit[0] <= end]


def test_geojson_is_longitude_first_and_cut_at_the_antimeridian(tmp_path):
    train(tmp_path, town(NAMES, lon=179.99))
    features = json.loads(rondo("export", tmp_path / "run", "-f", "geojson"))["features"]
    assert [feature["id"] for feature in features[1:-1]] == NAMES
    assert features[-1]["geometry"]["type"] == "MultiLineString"
    for line in features[-1]["geometry"]["coordinates"]:
        assert len(line) >= 2 and len({lon > 0 for lon, _ in line}) == 1
        assert all(179.9 < abs(lon) <= 180 and 50 <= lat < 51 for lon, lat in line)


def test_csv_holds_no_formula_and_reads_back_from_a_workbook(plan):
    folder, result = plan
    rondo("export", folder / "run", "-o", folder / "plan.csv", "--start", "2027-03-24")
    with (folder / "plan.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    assert not any(cell.startswith("=") for row in rows for cell in row)

    def as_excel_takes_it(cell):
        for parse in (int, date.fromisoformat, time.fromisoformat):
            try:
                return parse(cell)
            except ValueError:
                continue
        return cell

    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([as_excel_takes_it(cell) for cell in row])
    book.save(folder / "plan.xlsx")
    for name in ("plan.csv", "plan.xlsx"):
        again = json.loads(rondo("evaluate", folder / "plan.json", folder / name, "--json"))
        assert (again["value"], again["work"]) == (result["value"], result["work"])


def test_failed_export_leaves_the_old_file(plan):
    old = plan[0] / "old.ics"
    old.write_text("old")
    assert "Mars/Base" in rondo(
        "export", plan[0] / "run", "-o", old, "--time-zone", "Mars/Base", code=2
    )
    assert old.read_text() == "old"


def test_workbook_goes_from_init_to_a_rota(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Customers")
    sheet.append(["Our customers"])
    sheet.append(["Customer No", "Latitude", "Longitude", "Every (days)", "Service", "Last visit"])
    sheet.append([7, 50.081, 14.43, 7, timedelta(minutes=90), date(2026, 12, 30)])
    sheet.append([8, None, 14.44, 7, time(0, 20), None])
    sheet.append([9, 50.09, 14.45, 14, 20, None, None, "a remark"])
    for row in (3, 4, 5):
        sheet.cell(row, 1).number_format = "000"
    book.save(tmp_path / "sites.xlsx")
    found = json.loads(rondo("init", "sites.xlsx", "--json", cwd=tmp_path))
    assert len(found["warnings"]) == 1 and "sites.xlsx:4" in found["warnings"][0]
    assert "--overwrite" in rondo("init", "sites.xlsx", code=2, cwd=tmp_path)
    flags = ["--json", "--time-limit", "1s", "--set", "calendar.start=2027-01-07"]
    result = json.loads(rondo("train", "sites.yaml", *flags, cwd=tmp_path))
    assert [(s["site"], s["visits"]) for s in result["summary"]["sites"]] == [
        ("007", 2),
        ("009", 1),
    ]
    assert result["overdue"][0]["due"] == "2027-01-06"
    assert result["summary"]["time_shares"]["serving"] == pytest.approx(200 / 4800)

    sheet["B4"] = "=B3"
    book.save(tmp_path / "sites.xlsx")
    assert "B4" in rondo("check", "sites.yaml", code=2, cwd=tmp_path)


def test_damaged_workbooks_are_read_or_refused(tmp_path):
    book = openpyxl.Workbook()
    for row in (["lat", "lon"], [1, 2], [3, 4]):
        book.active.append(row)
    book.save(tmp_path / "whole.xlsx")
    draw = random.Random(1)
    codes = set()
    for _ in range(20):
        data = bytearray((tmp_path / "whole.xlsx").read_bytes())
        data[draw.randrange(len(data))] ^= 255
        (tmp_path / "hurt.xlsx").write_bytes(data)
        words = [RONDO, "init", "hurt.xlsx", "--overwrite"]
        codes.add(subprocess.run(words, cwd=tmp_path, capture_output=True, check=False).returncode)
    assert codes == {0, 2}


def test_check_warns_of_swaps_and_of_too_much_work(tmp_path):
    config = town(NAMES, calendar={**CALENDAR, "crews": 1, "workdays": "mon", "shift": "8:00-8:45"})
    config["sites"][1].update(lat=14.4, lon=50)
    (tmp_path / "plan.json").write_text(json.dumps(config))
    found = json.loads(rondo("check", tmp_path / "plan.json", "--json"))
    assert found["size"]["sites"] == 7
    assert all(
        words in " ".join(found["warnings"]) for words in ("swap", "out of reach", "more work")
    )
