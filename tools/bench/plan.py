#!/usr/bin/env python3
"""Measures a week's plan on real dates, beside training the rota again from itself.

tools/bench/plan.py [--firms 400x5 400x4 4000x50] [--seconds 20]
"""

import argparse
import json
import random
import subprocess
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

from programs import BIN, Json, build, print_header, print_row, rondo, timed
from rota import DAY, firm

MONDAY = date(2027, 3, 1)
SLACK_DAYS = 4
MISSED_SHARE = 0.2


def dated_firm(sites: int, crews: int) -> Json:
    """Every third customer has a hard gap, a few days longer than the one that it asks for."""
    problem = firm(sites, crews)
    for site in problem["sites"][1::3]:
        site["max_gap"] = site["every"] + SLACK_DAYS * DAY
    problem["calendar"]["start"] = str(MONDAY)
    return problem


def setbacks(shifts: list[Json], folder: Path) -> dict[str, tuple[int, list[str]]]:
    """For each thing that may go wrong in the second week, the visits lost and the flags."""
    on_wednesday = [shift for shift in shifts if shift["day"] == 9]
    wednesday = MONDAY + timedelta(9)
    draw = random.Random(1)
    first_week = [(visit["site"], s) for s in shifts if s["day"] < 7 for visit in s["visits"]]
    made = [(site, s) for site, s in first_week if s["day"] < 4 or draw.random() > MISSED_SHARE]
    done = folder / "done.csv"
    done.write_text("site,date\n" + "".join(f"{site},{s['date']}\n" for site, s in made))
    sick = on_wednesday[0]
    return {
        "A sick day": (
            len(sick["visits"]),
            ["--set", f"calendar.away={{crew: {sick['crew']}, date: {wednesday}}}"],
        ),
        "Missed visits": (len(first_week) - len(made), ["--done", str(done)]),
        "A holiday": (
            sum(len(shift["visits"]) for shift in on_wednesday),
            ["--set", f"calendar.holidays={wednesday}"],
        ),
    }


def plan(config: Path, rota: Path, flags: list[str]) -> tuple[Json, float]:
    """The plan and its seconds. One that breaks a hard rule counts too."""
    out = rota.with_name("plan")
    words: list[object] = [BIN / "rondo", "plan", config, rota, "--out", out, "--overwrite"]
    words += ["--start", str(MONDAY + timedelta(7)), "--days", "7", "--quiet", "--json", *flags]
    start = time.monotonic()
    done = subprocess.run(list(map(str, words)), capture_output=True, check=False)
    if done.returncode != 3:
        done.check_returncode()
    return json.loads(done.stdout), time.monotonic() - start


def measure(sites: int, crews: int, seconds: float, folder: Path) -> None:
    config, rota = folder / "firm.json", folder / "rota"
    config.write_text(json.dumps(dated_firm(sites, crews)))
    quietly = ["--overwrite", "--quiet"]
    trained = rondo("train", config, "--out", rota, "--time-limit", f"{seconds}s", *quietly)
    _, again, _ = timed("train", config, "--from", rota, "--out", folder / "again", *quietly)
    fill = f"{1 - trained['summary']['time_shares']['waiting']:.0%}"
    for name, (lost, flags) in setbacks(trained["schedule"]["shifts"], folder).items():
        result, took = plan(config, rota, flags)
        changes = result["changes"]
        cancelled = sum(change["to"] is None for change in changes)
        broken = len(result.get("unmet", []))
        times = [f"{took:.1f} s", f"{again / took:.0f} times"]
        print_row([sites, crews, fill, name, lost, len(changes), cancelled, broken, *times])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--firms", nargs="+", default=["400x5", "400x4", "4000x50"])
    parser.add_argument("--seconds", type=float, default=20, help="for training each rota")
    arguments = parser.parse_args()
    build("rondo")
    counts = ["Lost", "Changed", "Cancelled", "Broken rules"]
    print_header("Sites", "Crews", "Fill", "Setback", *counts, "Time", "Quicker than training")
    for size in arguments.firms:
        sites, crews = map(int, size.split("x"))
        with tempfile.TemporaryDirectory() as folder:
            measure(sites, crews, arguments.seconds, Path(folder))


if __name__ == "__main__":
    main()
