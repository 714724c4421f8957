#!/usr/bin/env python3
"""Trains on Regstar's offices and on San Francisco, and prints our figures beside the published.

The folder holds the offices as .blin files, and RoSSO's graph as san-francisco.json.
"""

import argparse
import json
import tempfile
from pathlib import Path
from typing import NamedTuple

from programs import Json, build, print_header, print_row, timed


class Case(NamedTuple):
    file: str
    memory: int | None
    published: float
    seconds: int


# The offices' figures are the best of all runs in Klaška, Kučera, Musil and Řehák (UAI 2021).
# San Francisco's is from John, Hughes, Díaz-García, Marden and Bullo's RoSSO. Where Rondo chooses
# the memory, the figure is the best for any memory here.
CASES = (
    Case("office-1-floor.blin", 1, 27.703, 3),
    Case("office-1-floor.blin", 4, 47.125, 8),
    Case("office-1-floor.blin", 8, 52.408, 15),
    Case("office-1-floor.blin", None, 52.408, 20),
    Case("office-1-floor-tight.blin", 4, 100, 5),
    Case("office-3-floors.blin", 8, 56.788, 30),
    Case("office-3-floors.blin", None, 56.788, 30),
    Case("san-francisco.json", 1, 0.102, 3),
    Case("san-francisco.json", None, 0.102, 10),
)


def office(text: str) -> Json:
    """A .blin file has counts, three lists for the targets, and a matrix with -1 for no move."""
    lines = [line.split() for line in text.splitlines() if line.strip() and line[0] != "#"]
    (count,), _, times, worths, blindness, *matrix = lines
    sites: list[Json] = [{"id": number} for number in range(int(count))]
    for site, time, worth, blind in zip(sites, times, worths, blindness, strict=False):
        site |= {"attack_time": int(time), "worth": float(worth), "detection": 1 - float(blind)}
    travel = [[None if int(cell) < 0 else int(cell) for cell in row] for row in matrix]
    return {"problem": "patrol", "sites": sites, "travel": {"matrix": travel}}


def city(text: str) -> Json:
    graph = json.loads(text)
    return {
        "problem": "patrol",
        "sites": [{"worth": 1, "attack_time": time} for time in graph["attack_times"]],
        "travel": {"matrix": graph["travel_minutes"]},
        "intruder": {"sees": "position"},
    }


def seconds_to_reach(run: Path, value: float) -> str:
    """By the run's own log, whose clock starts with the command."""
    for text in (run / "metrics.jsonl").read_text(encoding="utf-8").splitlines():
        line = json.loads(text)
        if line["best_value"] >= value:
            return f"{line['seconds']:.1f} s"
    return "not reached"


def measure(case: Case, data: Path, seed: int, folder: Path) -> list[object]:
    file = data / case.file
    config = (office if file.suffix == ".blin" else city)(file.read_text(encoding="utf-8"))
    config["training"] = {"memory": case.memory, "time_limit": case.seconds, "seed": seed}
    (folder / "patrol.json").write_text(json.dumps(config), encoding="utf-8")
    result, seconds, memory = timed("train", folder / "patrol.json", "--out", folder / "run", "-q")
    baselines = result["baselines"]
    values = (result["bound"], baselines["fixed_round"]["value"], baselines["random_walk"]["value"])
    return [
        file.stem,
        case.memory or f"its own: {sum(result['memory'].values())} states",
        case.published,
        seconds_to_reach(folder / "run", case.published),
        f"{result['value']:.4g}",
        f"{seconds:.0f} s",
        *(f"{value:.4g}" for value in values),
        f"{memory:.2f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder")
    parser.add_argument("names", nargs="*", help="only these files in it")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    build("rondo")
    print_header(
        *("Graph", "Memory", "Published", "Reached after", "Rondo", "Whole run", "Bound"),
        *("Fixed round", "Random walk", "GB"),
    )
    for case in CASES:
        if not args.names or case.file in args.names:
            with tempfile.TemporaryDirectory() as folder:
                print_row(measure(case, args.data, args.seed, Path(folder)))


if __name__ == "__main__":
    main()
