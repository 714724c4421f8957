#!/usr/bin/env python3
"""Compares the speed of each search in this build with its speed in a baseline build.

A counted run makes the same moves in any build that behaves the same, so the ratio of the two
times is that of the moves a second. The builds take turns on one thread, and each keeps its
quickest run, since other load on the machine can only add time.
"""

import argparse
import json
import random
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from programs import BIN, Json, build, print_header, print_row


def scattered(count: int, keys: Callable[[random.Random], Json], **settings: object) -> Json:
    draw = random.Random(count)
    sites = [
        {"id": f"s{number}", "x": draw.randrange(100), "y": draw.randrange(100), **keys(draw)}
        for number in range(count)
    ]
    return {"problem": "service", "sites": sites, "travel": {"metric": "euclidean"}, **settings}


def scarce_site(draw: random.Random) -> Json:
    return {"every": draw.choice([300, 600, 1200]), "pays": draw.randint(10, 99), "late": 0}


def window_site(draw: random.Random) -> Json:
    opens = draw.choice([100, 200, 400])
    return {"payoff": {"from": opens, "to": opens + 60, "pays": draw.randint(10, 99)}}


def customer(draw: random.Random) -> Json:
    keys = {"service": 30, "every": draw.choice(["7d", "14d", "28d"]), "pays": draw.randint(20, 90)}
    return {**keys, "open": "08:00-12:00"} if draw.random() < 0.1 else keys


def rota(count: int, crews: int) -> Json:
    calendar = {"depot": "yard", "crews": crews, "cycle": "4w", "workdays": "mon-fri"}
    config = scattered(count, customer, unit="minute", calendar={**calendar, "shift": "8-16"})
    config["sites"].append({"id": "yard", "x": 50, "y": 50})
    return config


# Each case has the effort that keeps its search to about two seconds.
CASES: dict[str, tuple[Json, float]] = {
    "Cycle, 150 sites, time is scarce": (scattered(150, scarce_site), 0.8),
    "Cycle, 40 sites with windows": (scattered(40, window_site), 3),
    "Cycle, a tour of 300 sites": (scattered(300, lambda _: {"every": 3000}), 0.4),
    "Rota, 200 sites, room to spare": (rota(200, 2), 12),
    "Rota, 300 sites, room is scarce": (rota(300, 1), 9),
}


def search_once(programs: Path, config: Path, effort: float) -> tuple[float, Json]:
    """The seconds that the search took after the gradient's one step, and what it found."""
    overrides = ["training.steps=1", "training.restarts=1", "search.walkers=1"]
    overrides.append(f"search.effort={effort}")
    flags = [word for override in overrides for word in ("--set", override)]
    with tempfile.TemporaryDirectory() as folder:
        words = ["train", str(config), "--out", folder, "--threads", "1", "--quiet", "--json"]
        output = subprocess.check_output([str(programs / "rondo"), *words, *flags])
        lines = Path(folder, "metrics.jsonl").read_text().splitlines()
    seconds = json.loads(lines[-1])["seconds"] - json.loads(lines[0])["seconds"]
    return seconds, json.loads(output)["schedule"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baseline", type=Path, help="the folder that holds the baseline's rondo")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    build("rondo")
    print_header("Case", "Baseline", "This build", "Moves a second, over the baseline's", "Plan")
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder, "case.json")
        for name, (case, effort) in CASES.items():
            config.write_text(json.dumps(case))
            runs = [
                search_once(programs, config, effort)
                for _ in range(arguments.repeats)
                for programs in (arguments.baseline, BIN)
            ]
            before, after = (min(seconds for seconds, _ in runs[side::2]) for side in (0, 1))
            same = all(plan == runs[0][1] for _, plan in runs)
            plans = "the same" if same else "differs, so the moves may too"
            print_row([name, f"{before:.2f} s", f"{after:.2f} s", f"{before / after:.3f}", plans])


if __name__ == "__main__":
    main()
