#!/usr/bin/env python3
"""Measures rotas against the best known solutions of public routing problems.

tools/bench/routing.py periodic FOLDER [NAME...]   Cordeau's files, with best-known.tsv beside them
tools/bench/routing.py skills FOLDER [NAME...]     site-dependent .vrp and .sol files, beside PyVRP
"""

import argparse
import json
import math
import statistics
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import pairwise
from pathlib import Path

from programs import Json, build, print_header, print_row, timed

DAY = 86_400
# A file's unit of distance becomes this many seconds, so that rounding changes little.
SECONDS_IN_PERIODIC_UNIT = 100
SECONDS_IN_SKILLS_UNIT = 60
# This is longer than any shift. With its own, far greater length, PyVRP 0.14.1 may never stop.
BARRED_MOVE = 10**7


def clock(seconds: float) -> str:
    whole = round(seconds)
    return f"{whole // 3600:02}:{whole // 60 % 60:02}:{whole % 60:02}"


def config_of(sites: list[Json], calendar: Json) -> Json:
    travel = {"metric": "euclidean", "round": "nearest", "cost_per_time": 1}
    return {
        "problem": "service",
        "unit": "second",
        "sites": sites,
        "travel": travel,
        "calendar": calendar,
    }


def periodic_config(path: Path) -> tuple[Json, float]:
    """The config, and its seconds for a unit of the file."""
    rows = [
        [float(word) for word in line.split()]
        for line in path.read_text().splitlines()
        if line.strip()
    ]
    _, crews, _, days = map(int, rows[0])
    longest, capacity = rows[1]
    depot, *customers = rows[1 + days :]
    # One of p11's customers has patterns, but a frequency of 0, and so asks for no visit.
    places = [depot, *(customer for customer in customers if customer[5] > 0)]
    # Without a limit on its length, a route must still fit into a day.
    reach = max(math.dist(place[1:3], places[0][1:3]) for place in places)
    scale = min(SECONDS_IN_PERIODIC_UNIT, DAY / (longest or 8 * reach))
    sites: list[Json] = [
        {"id": int(place[0]), "x": place[1] * scale, "y": place[2] * scale} for place in places
    ]
    for site, place in zip(sites[1:], places[1:], strict=True):
        patterns = [
            [day for day in range(days) if int(bits) >> (days - 1 - day) & 1] for bits in place[7:]
        ]
        site.update(service=round(place[3] * scale), load=place[4], patterns=patterns)
    shift = f"00:00-{clock(longest * scale or DAY)}"
    calendar = {
        "depot": 0,
        "crews": crews,
        "cycle": f"{days}d",
        "shift": shift,
        "capacity": capacity,
    }
    return config_of(sites, calendar), scale


def skills_config(path: Path) -> Json:
    heads: dict[str, str] = {}
    sections: dict[str, list[list[float]]] = {}
    for line in path.read_text().splitlines():
        if ":" in line:
            key, value = line.split(":", 1)
            heads[key.strip()] = value
        elif line.strip().endswith("_SECTION"):
            rows = sections.setdefault(line.strip().removesuffix("_SECTION"), [])
        elif line.strip()[:1].isdigit():
            rows.append([float(word) for word in line.split()[1:]])
    scale = SECONDS_IN_SKILLS_UNIT
    hours = [
        f"{clock(early * scale)}-{clock(late * scale)}" for early, late in sections["TIME_WINDOW"]
    ]
    sites: list[Json] = [
        {"id": number, "x": x * scale, "y": y * scale}
        for number, (x, y) in enumerate(sections["NODE_COORD"])
    ]
    for number, site in enumerate(sites[1:], 1):
        site.update(
            service=sections["SERVICE_TIME"][number][0] * scale,
            load=sections["DEMAND"][number][0],
            open=hours[number],
            crew=[
                van
                for van, allowed in enumerate(sections["VEHICLES_ALLOWED_CLIENTS"])
                if number + 1 in allowed
            ],
            required=True,
        )
    return config_of(
        sites,
        {
            "depot": 0,
            "cycle": "1d",
            "shift": hours[0],
            "longest_shift": float(heads["VEHICLES_MAX_DURATION"]) * scale,
            "crews": [{"capacity": capacity} for (capacity,) in sections["CAPACITY"]],
        },
    )


def distance_of(config: Json, result: Json) -> float:
    """The length of the routes in the config's seconds, without rounding."""
    places = {str(site["id"]): (site["x"], site["y"]) for site in config["sites"]}
    return sum(
        math.dist(places[one], places[other])
        for shift in result["schedule"]["shifts"]
        for one, other in pairwise(["0", *(visit["site"] for visit in shift["visits"]), "0"])
    )


def by_rondo(config: Json, arguments: argparse.Namespace, seed: int) -> tuple[Json, float]:
    """The result and the peak memory in GB."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "config.json"
        path.write_text(json.dumps(config))
        flags = [
            "--quiet",
            "--seed",
            seed,
            "--threads",
            arguments.threads,
            "--out",
            Path(folder) / "run",
        ]
        result, _, peak = timed("train", path, "--time-limit", f"{arguments.seconds}s", *flags)
    return result, peak


def by_pyvrp(path: Path, seconds: float, seed: int) -> float:
    """The length of PyVRP's routes, in thousandths of the file's unit."""
    import numpy as np
    import pyvrp

    data = pyvrp.read(path, round_func="exact")
    data = data.replace(
        distance_matrices=[np.minimum(table, BARRED_MOVE) for table in data.distance_matrices()],
        duration_matrices=[np.minimum(table, BARRED_MOVE) for table in data.duration_matrices()],
    )
    return float(pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed=seed).cost())


def periodic_row(arguments: argparse.Namespace, path: Path) -> list[float]:
    config, scale = periodic_config(path)
    table = (path.parent / "best-known.tsv").read_text().splitlines()
    best = next(float(line.split()[1]) for line in table if line.split()[0] == path.stem) * scale
    runs = [by_rondo(config, arguments, seed) for seed in range(1, arguments.seeds + 1)]
    gap = statistics.mean(distance_of(config, result) / best - 1 for result, _ in runs)
    result, peak = runs[0]
    return [100 * gap, 100 * (1 + result["bound"] * result["schedule"]["period"] / best), peak]


def skills_row(arguments: argparse.Namespace, path: Path) -> list[float]:
    config = skills_config(path)
    # The solutions count thousandths of a unit.
    best = float(path.with_suffix(".sol").read_text().split()[-1])
    seeds = range(1, arguments.seeds + 1)
    runs = [by_rondo(config, arguments, seed)[0] for seed in seeds]
    own = [1000 * distance_of(config, run) / SECONDS_IN_SKILLS_UNIT for run in runs]
    theirs = [by_pyvrp(path, arguments.seconds, seed) for seed in seeds]
    return [100 * (statistics.mean(lengths) / best - 1) for lengths in (own, theirs)]


def print_table(row_of: Callable[[Path], list[float]], paths: list[Path], jobs: int) -> None:
    rows = []
    with ProcessPoolExecutor(jobs) as pool:
        for path, row in zip(paths, pool.map(row_of, paths), strict=True):
            print_row([path.stem, *(f"{figure:.2f}" for figure in row)])
            rows.append(row)
    for name, summary in (("Mean", statistics.mean), ("Worst", max)):
        print_row([name, *(f"{summary(column):.2f}" for column in zip(*rows, strict=True))])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("part", choices=["periodic", "skills"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--threads", type=int, default=1, help="Rondo's; PyVRP has only one")
    parser.add_argument("--jobs", type=int, default=1, help="instances that run side by side")
    arguments = parser.parse_args()
    build()
    periodic = arguments.part == "periodic"
    paths = sorted(arguments.folder.glob("*.txt" if periodic else "*.vrp"))
    paths = [path for path in paths if path.stem in (arguments.names or [path.stem])]
    if periodic:
        print_header("Instance", "Over the best known, %", "Bound under it, %", "Memory, GB")
    else:
        print_header("Instance", "Rondo over the best known, %", "PyVRP, %")
    print_table(partial(periodic_row if periodic else skills_row, arguments), paths, arguments.jobs)


if __name__ == "__main__":
    main()
