#!/usr/bin/env python3
"""Measures rotas: against fixed days routed by PyVRP, and with and without the gradient.

tools/bench/rota.py peer [--sites 400 4000] [--seconds 45]
tools/bench/rota.py gradient CONFIG... [--seconds 4]
"""

import argparse
import json
import math
import random
import resource
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from programs import Json, build, print_header, print_row, rondo, timed, train

DAY = 1440
CYCLE = 28
SHIFT = (7 * 60, 15 * 60)
WORKDAYS = [day for day in range(CYCLE) if day % 7 < 5]


def firm(sites: int, crews: int) -> Json:
    """Customers due every one, two or four weeks, of whom a tenth open only in the morning."""
    draw = random.Random(sites)
    customers = [
        {
            "id": f"s{number}",
            "x": draw.uniform(-45, 45),
            "y": draw.uniform(-45, 45),
            "service": draw.choice([20, 30, 45]),
            "every": draw.choice([7, 14, 14, 28]) * DAY,
            "pays": draw.randint(20, 90),
            **({"open": "07:00-11:00"} if draw.random() < 0.1 else {}),
        }
        for number in range(sites)
    ]
    calendar = {"depot": "yard", "crews": crews, "cycle": "4w", "workdays": "mon-fri"}
    return {
        "problem": "service",
        "unit": "minute",
        "sites": [{"id": "yard", "x": 0, "y": 0}, *customers],
        "travel": {"metric": "euclidean"},
        "calendar": {**calendar, "shift": "07:00-15:00"},
    }


def fixed_days(customers: list[Json]) -> dict[int, list[Json]]:
    """Gives each weekday a sector of equal work, and each of its weeks a part of the sector."""
    by_angle = sorted(customers, key=lambda site: math.atan2(site["y"], site["x"]))
    days: dict[int, list[Json]] = {day: [] for day in WORKDAYS}
    for weeks in (1, 2, 4):
        alike = [site for site in by_angle if site["every"] == 7 * weeks * DAY]
        total, done = sum(site["service"] for site in alike), 0
        for site in alike:
            weekday, first_week = divmod(5 * weeks * done // total, weeks)
            done += site["service"]
            for week in range(first_week, 4, weeks):
                days[7 * week + weekday].append(site)
    return days


def route_day(config: Json, customers: list[Json], seconds: float) -> list[list[str]]:
    import numpy as np
    import pyvrp

    points = np.array([(site["x"], site["y"]) for site in [config["sites"][0], *customers]])
    travel = np.ceil(np.linalg.norm(points[:, None] - points, axis=2)).astype(int)
    np.fill_diagonal(travel, 0)
    clients = [
        pyvrp.Client(
            location=number,
            service_duration=site["service"],
            tw_late=11 * 60 if "open" in site else DAY,
            prize=100 * site["pays"],
            required=False,
        )
        for number, site in enumerate(customers, 1)
    ]
    vans = pyvrp.VehicleType(config["calendar"]["crews"], tw_early=SHIFT[0], tw_late=SHIFT[1])
    places = [pyvrp.Location(x, y) for x, y in points]
    data = pyvrp.ProblemData(places, clients, [pyvrp.Depot(0)], [vans], [travel], [travel])
    best = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed=1).best
    routes = best.routes() if best.is_feasible() else []
    return [[customers[stop.idx]["id"] for stop in route if stop.is_client()] for route in routes]


def route_each_day(config: Json, seconds: float) -> tuple[Json, float, float]:
    """The rota, the seconds that it took and the peak memory in GB."""
    start = time.monotonic()
    shifts = [
        {"day": day, "crew": crew, "visits": visits}
        for day, customers in fixed_days(config["sites"][1:]).items()
        for crew, visits in enumerate(route_day(config, customers, seconds / len(WORKDAYS)))
    ]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    return {"schedule": {"shifts": shifts}}, time.monotonic() - start, peak


def peer(sizes: list[int], seconds: float, folder: Path) -> None:
    print_header("Sites", "Crews", "Solver", "Value", "Late or left out", "Work", "Time", "Memory")
    for sites in sizes:
        crews = max(1, sites // 100)
        problem = firm(sites, crews)
        config, plan = folder / "firm.json", folder / "plan.json"
        config.write_text(json.dumps(problem))
        flags = ["--out", folder / "run", "--overwrite", "--quiet", "--threads", 1]
        own = timed("train", config, "--time-limit", f"{seconds}s", *flags)
        with ProcessPoolExecutor(1) as alone:
            rota, *costs = alone.submit(route_each_day, problem, seconds).result()
        plan.write_text(json.dumps(rota))
        theirs = (rondo("evaluate", config, plan), costs[0], costs[1])
        for name, (result, took, peak) in {"Rondo": own, "Fixed days, PyVRP": theirs}.items():
            summary = result["summary"]
            late = len(summary["left_out"]) + sum(site["late_by"] > 0 for site in summary["sites"])
            share = f"{result['value'] / own[0]['bound']:.1%} of the bound"
            hours = f"{result['work'] * CYCLE * 24:,.0f} h"
            print_row([sites, crews, name, share, late, hours, f"{took:.0f} s", f"{peak:.2f} GB"])


def gradient(configs: list[Path], seconds: float) -> None:
    variants = {
        "Gradient alone": ["search.enabled=false"],
        "Search alone": ["search.gradient=false"],
        "Both": [],
    }
    print_header("Case", *variants)
    for config in configs:
        cells = []
        for overrides in variants.values():
            try:
                runs = [train(config, seconds, seed, *overrides) for seed in range(3)]
            except subprocess.CalledProcessError as error:
                if error.returncode != 3:
                    raise
                cells.append("partial")
                continue
            value, work = (statistics.mean(run[key] for run in runs) for key in ("value", "work"))
            cells.append(f"{value:.6g} ({work:.4g})")
        print_row([config.stem, *cells])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["peer", "gradient"])
    parser.add_argument("configs", nargs="*", type=Path)
    parser.add_argument("--sites", nargs="+", type=int, default=[400, 4000])
    parser.add_argument("--seconds", type=float)
    arguments = parser.parse_args()
    build()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.part == "peer":
            peer(arguments.sites, arguments.seconds or 45, Path(folder))
        else:
            firms = {Path(folder) / f"firm{n}.json": firm(n, n // 100) for n in arguments.sites}
            for path, problem in firms.items():
                path.write_text(json.dumps(problem))
            gradient([*arguments.configs, *firms], arguments.seconds or 4)


if __name__ == "__main__":
    main()
