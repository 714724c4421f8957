#!/usr/bin/env python3
"""Compares Rondo with PyVRP and OR-Tools at equal time. A peer that is not installed is skipped.

A routing solver cannot choose frequencies, so it is given them: the period is the longest gap that
any site allows, and a site that needs f visits in it becomes f stops, each in its own part of the
period. Where every site needs one visit, that is a plain tour. `rondo evaluate` scores the routes.
"""

import argparse
import json
import math
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from programs import build, call, configs_in, print_header, print_row, rondo, train


@dataclass
class Routing:
    """One vehicle's stops, of which the first is its depot."""

    ids: list[str]
    windows: list[tuple[int, int]]
    times: list[list[int]]
    timed: bool


def as_routing(config: Path) -> Routing:
    problem = call("bench_baselines", "describe", config)
    period = max(problem["due"])
    counts = [math.ceil(period / due) for due in problem["due"]]
    sites = sorted(range(len(counts)), key=lambda site: -counts[site])
    stops = [(site, visit) for site in sites for visit in range(counts[site])]
    moves = problem["move_times"]
    if any(moves[a][b] < 0 for a in sites for b in sites if a != b):
        raise SystemExit(f"{config}: some moves are missing, which the peers cannot express")
    # A site's stops may not follow each other, so that move is made as long as the period.
    times = [[moves[a][b] if a != b else period * (i != j) for b, j in stops] for a, i in stops]
    windows = [
        (visit * period // counts[site], (visit + 1) * period // counts[site])
        for site, visit in stops
    ]
    return Routing([problem["ids"][site] for site, _ in stops], windows, times, max(counts) > 1)


def by_pyvrp(routing: Routing, seconds: float) -> list[int]:
    import numpy as np
    import pyvrp

    places = [pyvrp.Location(0, 0) for _ in routing.ids]
    clients = [
        pyvrp.Client(stop, tw_early=early, tw_late=late) if routing.timed else pyvrp.Client(stop)
        for stop, (early, late) in enumerate(routing.windows[1:], 1)
    ]
    times = [np.array(routing.times)]
    vehicles = [pyvrp.VehicleType(1)]
    data = pyvrp.ProblemData(places, clients, [pyvrp.Depot(0)], vehicles, times, times)
    result = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed=1, display=False)
    return [0, *(1 + stop.idx for stop in result.best.routes()[0] if stop.is_client())]


def by_ortools(routing: Routing, seconds: float) -> list[int]:
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    manager = pywrapcp.RoutingIndexManager(len(routing.ids), 1, 0)
    model = pywrapcp.RoutingModel(manager)
    transit = model.RegisterTransitMatrix(routing.times)
    model.SetArcCostEvaluatorOfAllVehicles(transit)
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    if routing.timed:
        # Closing times are soft, or else it often finds no route at all.
        period = max(late for _, late in routing.windows)
        model.AddDimension(transit, period, 100 * period, True, "time")
        clock = model.GetDimensionOrDie("time")
        for stop, (early, late) in enumerate(routing.windows[1:], 1):
            clock.CumulVar(manager.NodeToIndex(stop)).SetMin(early)
            clock.SetCumulVarSoftUpperBound(manager.NodeToIndex(stop), late, 1)
        first = routing_enums_pb2.FirstSolutionStrategy
        parameters.first_solution_strategy = first.LOCAL_CHEAPEST_INSERTION
    methods = routing_enums_pb2.LocalSearchMetaheuristic
    parameters.local_search_metaheuristic = methods.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(int(1000 * seconds))
    solution = model.SolveWithParameters(parameters)
    order: list[int] = []
    index = model.Start(0)
    while solution is not None and not model.IsEnd(index):
        order.append(manager.IndexToNode(index))
        index = solution.Value(model.NextVar(index))
    return order


def value_of(config: Path, routing: Routing, order: list[int]) -> str:
    if not order:
        return "no route"
    ids = [routing.ids[stop] for stop in order]
    visits = [{"site": site} for at, site in enumerate(ids) if site != ids[at - 1]]
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump({"schedule": {"visits": visits}}, file)
        file.flush()
        return f"{rondo('evaluate', config, file.name)['value']:.6g}"


PEERS: dict[str, tuple[str, Callable[[Routing, float], list[int]]]] = {
    "PyVRP": ("pyvrp", by_pyvrp),
    "OR-Tools": ("ortools", by_ortools),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a folder of service configs")
    parser.add_argument("names", nargs="*", help="the configs to run (default: all)")
    parser.add_argument("--seconds", type=float, default=10)
    arguments = parser.parse_args()
    build()
    print_header("Case", "Rondo", *PEERS, "Bound")
    for config in configs_in(arguments.folder, arguments.names):
        # The peers use one thread, so Rondo gets one too.
        ours = train(config, arguments.seconds, 1, threads=1)
        routing = as_routing(config)
        theirs = [
            value_of(config, routing, solve(routing, arguments.seconds))
            if find_spec(package)
            else "not installed"
            for package, solve in PEERS.values()
        ]
        print_row([config.stem, f"{ours['value']:.6g}", *theirs, f"{ours['bound']:.6g}"])


if __name__ == "__main__":
    main()
