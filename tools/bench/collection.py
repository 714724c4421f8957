#!/usr/bin/env python3
"""Reward collection against Storm (pip install stormpy pyyaml), and train on large graphs."""

import argparse
import json
import random
import tempfile
import time
from collections import deque
from pathlib import Path

import yaml

from programs import Json, build, generate, measured, print_header, print_row, rondo, train

# Nodes, chords and depth.
GRAPHS = [(10, 2, 10), (12, 2, 12), (14, 2, 13), (18, 2, 16)]
# Nodes, chords, the steps of the longest edge, and the horizon.
TRIPS = [
    (200, 2, 1, 100),
    (200, 2, 1, 1000),
    (200, 20, 1, 1000),
    (200, 5, 5, 1000),
    (2000, 5, 1, 10_000),
]


def graph(folder: Path, nodes: int, chords: int) -> Path:
    return generate(folder, "graph", "--nodes", nodes, "--chords", chords)


def steps_from(exits: list[list[int]], start: int) -> dict[int, int]:
    steps, queue = {start: 0}, deque([start])
    while queue:
        node = queue.popleft()
        for target in exits[node]:
            if target not in steps:
                steps[target] = steps[node] + 1
                queue.append(target)
    return steps


def prism_model(config: Json, depth: int) -> str:
    """The age graph that Rondo builds, state for state."""
    nodes = config["nodes"]
    number = {node["id"]: at for at, node in enumerate(nodes)}
    exits: list[list[int]] = [[] for _ in nodes]
    for source, target in config["edges"]:
        exits[number[source]].append(number[target])
    oldest = [
        [
            0 if u == v else max(0, depth - steps)
            for u, steps in sorted(steps_from(exits, v).items())
        ]
        for v in range(len(nodes))
    ]
    start = number[config["start"]]
    lines = ["mdp", "module robot", f"at : [0..{len(nodes) - 1}] init {start};"]
    lines += [f"a{u} : [0..{depth}] init {age};" for u, age in enumerate(oldest[start])]
    rewards = []
    for to, node in enumerate(nodes):
        guard = " | ".join(f"at={v}" for v in range(len(nodes)) if to in exits[v])
        ages = " & ".join(f"(a{u}'=min(a{u}+1,{age}))" for u, age in enumerate(oldest[to]))
        lines.append(f"[to{to}] {guard} -> (at'={to}) & {ages};")
        rate, survival = node["rate"], node["survival"]
        rewards.append(f"[to{to}] true : {rate}*(1-pow({survival},a{to}+1))/(1-{survival});")
    return "\n".join([*lines, "endmodule", "rewards", *rewards, "endrewards"])


def storm(config: Path, depth: int) -> Json:
    import stormpy

    model_file = config.with_suffix(".prism")
    model_file.write_text(prism_model(yaml.safe_load(config.read_text()), depth))
    start = time.monotonic()
    program = stormpy.parse_prism_program(str(model_file))
    [question] = stormpy.parse_properties("Rmax=? [LRA]", program)
    model = stormpy.build_model(program, [question])
    value = stormpy.model_checking(model, question).get_value(model.initial_states[0])
    return {"value": value, "states": model.nr_states, "seconds": time.monotonic() - start}


def against_storm(folder: Path, most_states: int) -> None:
    print_header("Nodes", "Depth", "States", "Value", "Rondo", "Memory", "Storm", "Ratio")
    # A child's peak memory includes its parent's, so Rondo runs before Storm is loaded.
    runs = [measured("bench_collection", graph(folder, *shape), depth) for *shape, depth in GRAPHS]
    for (nodes, chords, depth), (ours, _, memory) in zip(GRAPHS, runs, strict=True):
        config = graph(folder, nodes, chords)
        row = [nodes, depth, f"{ours['states']:,}", f"{ours['value']:.5f}"]
        row += [f"{ours['seconds']:.2f} s", f"{memory:.2f} GB"]
        if ours["states"] > most_states:
            print_row([*row, "", ""])
            continue
        theirs = storm(config, depth)
        if theirs["states"] != ours["states"] or abs(theirs["value"] / ours["value"] - 1) > 1e-5:
            raise SystemExit(f"Storm differs: {theirs} against {ours}")
        ratio = theirs["seconds"] / ours["seconds"]
        print_row([*row, f"{theirs['seconds']:.1f} s", f"{ratio:.0f}"])


def large_graphs(folder: Path, seconds: float) -> None:
    print_header("Nodes", "Edges", "`train`", "Bound", "Gap", "`solve`, as far as it gets")
    for chords in (2, 5, 20):
        config = graph(folder, 200, chords)
        trained = train(config, seconds, 1)
        solved = rondo("solve", config, "--quiet", "--time-limit", f"{seconds}s")
        value, bound = trained["value"], trained["bound"]
        gap = f"{1 - value / bound:.1%}"
        row = [f"{value:.2f}", f"{bound:.2f}", gap, f"{solved['lower']:.2f}"]
        print_row([200, f"{200 * (chords + 1):,}", *row])


def trip(folder: Path, nodes: int, chords: int, longest_edge: int, horizon: int, seed: int) -> Path:
    """A generated graph with a horizon, whose edges take from one step to `longest_edge`."""
    generated = generate(folder, "graph", "--nodes", nodes, "--chords", chords, "--seed", seed)
    config = yaml.safe_load(generated.read_text())
    draw = random.Random(seed)
    edges = [[*edge, draw.randint(1, longest_edge)] for edge in config["edges"]]
    file = folder / "trip.json"
    file.write_text(json.dumps({**config, "edges": edges, "horizon": horizon}))
    return file


def long_trips(folder: Path, seconds: float) -> None:
    header = ["Nodes", "Edges", "Steps of an edge", "Horizon", "`train`", "Gap"]
    print_header(*header, "First path", "`solve`, as far as it gets")
    for nodes, chords, longest_edge, horizon in TRIPS:
        config = trip(folder, nodes, chords, longest_edge, horizon, 1)
        trained = train(config, seconds, 1)
        first = train(config, seconds, 1, "search.enabled=false")
        solved = rondo("solve", config, "--quiet", "--time-limit", f"{seconds}s")
        value = trained["value"]
        steps = f"1 to {longest_edge}" if longest_edge > 1 else 1
        row = [f"{nodes:,}", f"{nodes * (chords + 1):,}", steps, f"{horizon:,}", f"{value:,.0f}"]
        row.append(f"{trained['gap'] / trained['bound']:.1%}")
        print_row([*row, *(f"{other['value'] / value - 1:+.1%}" for other in (first, solved))])


def short_trips(folder: Path, graphs: int = 20) -> None:
    """The search and its bound, without the exact solver, against the optimum."""
    shortfalls, excesses = [], []
    for seed in range(graphs):
        config = trip(folder, 14, 2, *((1, 14) if seed % 2 else (3, 26)), seed)
        solved = rondo("solve", config, "--quiet")
        trained = train(config, 0.8, 1, "search.exact=false")
        if solved["stopped"] != "finished" or trained["bound"] < solved["value"] - 1e-9:
            raise SystemExit(f"graph {seed} is not solved, or its bound is false")
        shortfalls.append(1 - trained["value"] / solved["value"])
        excesses.append(trained["bound"] / solved["value"] - 1)
    print(f"optimal on {sum(short < 1e-9 for short in shortfalls)} of {graphs}")
    print(f"at worst {max(shortfalls):.2%} short; bound {sum(excesses) / graphs:.1%} above")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["storm", "train", "horizon", "optimum"])
    parser.add_argument("--storm-states", type=int, default=2_000_000, help="Storm's largest")
    parser.add_argument("--seconds", type=float, default=10)
    arguments = parser.parse_args()
    build("bench_collection")
    with tempfile.TemporaryDirectory() as folder:
        if arguments.part == "storm":
            against_storm(Path(folder), arguments.storm_states)
        elif arguments.part == "train":
            large_graphs(Path(folder), arguments.seconds)
        elif arguments.part == "horizon":
            long_trips(Path(folder), arguments.seconds)
        else:
            short_trips(Path(folder))


if __name__ == "__main__":
    main()
