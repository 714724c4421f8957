#!/usr/bin/env python3
"""The parking paper's Figures 2 to 6, and searches on a real map."""

import argparse
import json
import math
import random
import tempfile
from pathlib import Path
from statistics import mean

from programs import Json, build, call, generate, print_header, print_row, rondo, timed

METHODS = {
    "BRTDP, DS-MPI": ["upper_bound=ds-mpi"],
    "BRTDP, MEWT": ["method=brtdp"],
    "BRTDP, MEWT, ε = 0.005": ["prune=0.005"],
    "Default": [],
}


def small_town(folder: Path, spots: int, seed: int) -> Path:
    shape = ["--junctions", 204, "--streets", 339]
    return generate(folder, "town", *shape, "--spots", spots, "--seed", seed)


def bounds(folder: Path) -> None:
    config = generate(folder, "town", "--junctions", 2148, "--streets", 4057, "--spots", 5)
    print_header("Seconds", "10% of states", "50%", "90%", "All")
    for name, quantiles in call("bench_parking", config, "bounds").items():
        if name != "seconds":
            print_row([name, *(f"{time:,.0f}" for time in quantiles)])


def pruning(folder: Path) -> None:
    print_header("ε", "Transitions", "Error of values", "Actions changed", "BRTDP")
    for prune in (0, 0.001, 0.005, 0.02, 0.05, 0.1):
        runs = []
        for seed in range(3):
            config, key = small_town(folder, 6, seed), f"prune={prune}"
            errors = call("bench_parking", config, "pruning", key)
            runs.append(errors | call("bench_parking", config, "solve", key, "method=brtdp"))
        formats = {"transitions": "{:.1f}", "value_error": "{:.2f} s"}
        formats |= {"policy_error": "{:.2%}", "seconds": "{:.2f} s"}
        cells = [form.format(mean(run[key] for run in runs)) for key, form in formats.items()]
        print_row([prune, *cells])


def methods(folder: Path) -> None:
    print_header("Spots", "Plain value iteration", *METHODS, "Plain to default")
    for spots in (2, 4, 6, 8, 10):
        seconds: dict[str, list[float]] = {name: [] for name in ["plain", *METHODS]}
        for seed in range(3 if spots < 8 else 1):
            config = small_town(folder, spots, seed)
            plain = call("bench_parking", config, "plain")
            seconds["plain"].append(plain["seconds"])
            for name, keys in METHODS.items():
                if keys and spots > 8:
                    continue
                run = call("bench_parking", config, "solve", *keys)
                exact = "ε" not in name
                if run["stopped"] != "finished" or (
                    exact and abs(run["value"] - plain["value"]) > 0.05
                ):
                    raise SystemExit(f"{name} differs: {run} against {plain}")
                seconds[name].append(run["seconds"])
        cells = [f"{mean(times):.2g} s" if times else "" for times in seconds.values()]
        print_row([spots, *cells, f"{mean(seconds['plain']) / mean(seconds['Default']):,.0f}"])


def search_on(extract: Path, centre: list[float], seed: int) -> Json:
    """Twenty spots within 400 m of the centre, and a start 500 m from it."""
    draw = random.Random(seed)

    def around(metres: float) -> Json:
        angle, degrees = draw.uniform(0, math.tau), metres / 111_195
        east = degrees * math.sin(angle) / math.cos(math.radians(centre[0]))
        return {"lat": centre[0] + degrees * math.cos(angle), "lon": centre[1] + east}

    habits = {"free_for": 180, "taken_for": 420}
    spots = [around(400 * draw.random() ** 0.5) | {"free": draw.random() < 0.3} for _ in range(20)]
    return {
        "problem": "parking",
        "map": {"file": str(extract.resolve()), "snap_metres": 300},
        "spots": [spot | habits for spot in spots],
        "start": around(500),
        "destination": around(0),
    }


def real_map(folder: Path, extract: Path, centre: list[float]) -> None:
    print_header("Search", "First decision", "Memory", "Spots tracked", "Bounds", "Policy", "Saved")
    config = folder / "map.json"
    for seed in range(5):
        config.write_text(json.dumps(search_on(extract, centre, seed)))
        result, seconds, memory = timed("solve", config, "--quiet")
        trial = rondo("solve", config, "--quiet", "--set", "simulate=2000")["simulation"]
        row = [seed + 1, f"{seconds:.2f} s", f"{memory:.2f} GB", result["spots_tracked"]]
        row += [f"{result['lower']:.0f} to {result['upper']:.0f} s"]
        row += [
            "{seconds:.0f} ± {standard_error:.0f} s".format(**trial[k]) for k in ("policy", "saved")
        ]
        print_row(row)


def main() -> None:
    parts = {"bounds": bounds, "pruning": pruning, "methods": methods}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=[*parts, "map"])
    parser.add_argument("--extract", type=Path, help="for map: an OpenStreetMap file")
    parser.add_argument("--centre", type=float, nargs=2, help="for map: a latitude and a longitude")
    arguments = parser.parse_args()
    if arguments.part == "map" and not (arguments.extract and arguments.centre):
        parser.error("map needs --extract and --centre")
    build("bench_parking")
    with tempfile.TemporaryDirectory() as folder:
        if arguments.part == "map":
            real_map(Path(folder), arguments.extract, arguments.centre)
        else:
            parts[arguments.part](Path(folder))


if __name__ == "__main__":
    main()
