#!/usr/bin/env python3
"""Measures agents that learn from nothing, beside the tuned rules and the bound.

tools/bench/meta.py unseen [--components building-components.csv] [--seconds 60]
tools/bench/meta.py structure [--seconds 30]
"""

import argparse
import csv
import json
import math
import random
import statistics
import tempfile
from pathlib import Path

from programs import ROOT, Json, build, print_header, print_row, rondo, train
from repair import swarm

HORIZON = 100
PAPER_SIZES = [(2, 1), (10, 3), (100, 30), (1000, 300)]
POOLED = ["--set", "agent.budget_split=pooled", "--set", "agent.reward=survival"]
FIXED = ["--set", "agent.budget_split=fixed"]
RULES = ["worst_first", "riskiest_first", "opportunistic", "without_spares"]


def asset(shape: float, scale: float, cost: float = 1) -> Json:
    return {"shape": shape, "scale": scale, "cost": cost}


def fleet(assets: list[Json], crews: int, share: float) -> Json:
    """Its budget is this share of what it would cost to repair each asset just as it fails."""
    drops = (one["scale"] * math.gamma(1 + 1 / one["shape"]) - 0.5 for one in assets)
    needed = sum(one["cost"] * drop for one, drop in zip(assets, drops, strict=True))
    budget = round(share * needed * HORIZON / 100)
    keys = {"horizon": HORIZON, "budget": budget, "crews": crews}
    return {"problem": "repair", **keys, "assets": assets}


def robots(count: int, draw: random.Random) -> list[Json]:
    return [asset(draw.uniform(1.4, 3), draw.uniform(3, 12)) for _ in range(count)]


def random_fleet(seed: int) -> Json:
    draw = random.Random(seed)
    size = round(3 * 20 ** draw.random())
    return fleet(robots(size, draw), max(1, round(size / draw.uniform(2, 6))), draw.uniform(0.6, 1))


def building(table: Path) -> Json:
    """The table has Weibull lives. A component's yearly wear gets that shape and mean life."""
    assets = []
    with table.open(newline="") as lines:
        for row in csv.DictReader(lines):
            shape = float(row["shape"])
            mean = math.gamma(1 + 1 / shape)
            drop = 100 / (float(row["scale"]) * mean)
            assets.append(asset(shape, (drop + 0.5) / mean, float(row["replacement_cost"])))
    return fleet(assets, 6, 0.6)


def written(folder: Path, name: str, problem: Json) -> Path:
    config = folder / f"{name}.json"
    config.write_text(json.dumps(problem))
    return config


def unseen(folder: Path, seconds: float, components: Path | None) -> None:
    quietly = ["--quiet", "--overwrite", "--set", "baselines.plain_share=0"]
    alone = ["--set", "baselines.enabled=false"]
    for name, flags in {"pooled": POOLED, "paper": []}.items():
        limit = ["--time-limit", f"{seconds}s", "--out", folder / name]
        rondo("train", ROOT / "configs/meta.yaml", *limit, *quietly, *alone, *flags)

    def figures(config: Path) -> list[float]:
        def untrained(agent: str, *flags: str) -> Json:
            start = ["--from", folder / agent, "--out", folder / "run", "--set", "training.steps=0"]
            return rondo("train", config, *start, "--set", "ppo.rollout=3e5", *quietly, *flags)

        pooled, paper = untrained("pooled"), untrained("paper", *FIXED)
        rules = (result["baselines"]["riskiest_first"]["value"] for result in (pooled, paper))
        return [pooled["bound"], pooled["value"], next(rules), paper["value"], next(rules)]

    def report(name: str, values: list[float]) -> None:
        print_row([name, *(f"{value:.1f}" for value in values)])

    print_header("Fleet", "Bound", "Agent", "Rule", "Agent, fixed split", "Rule, fixed split")
    drawn = [figures(written(folder, "drawn", random_fleet(seed))) for seed in range(20)]
    report(
        "20 random fleets, mean", [statistics.mean(column) for column in zip(*drawn, strict=True)]
    )
    report("The agent's worst of those", min(drawn, key=lambda row: row[1] / row[2]))
    for size, crews in PAPER_SIZES:
        report(f"{size:,} robots, {crews} crews", figures(swarm(folder, size, crews)))
    if components:
        report("A building", figures(written(folder, "building", building(components))))


def structure(folder: Path, seconds: float) -> None:
    def banks(size: int, needs: int) -> list[Json]:
        starts = range(1, 13, size)
        return [{"assets": list(range(first, first + size)), "needs": needs} for first in starts]

    plain = fleet(robots(12, random.Random(1)), 12, 0.7)
    # With so long a tail, an asset may fail from any condition, and a spare is worth keeping.
    sudden = {"assets": [asset(0.6, one["scale"] / 2) for one in plain["assets"]]}
    setup, two_of_three = {"setup_cost": 3}, {"banks": banks(3, 2)}
    # Each budget is a multiple of the plain fleet's, and leaves every rule short of the horizon.
    cases: dict[str, tuple[Json, float]] = {
        "A set-up of 3 repairs": (setup, 2),
        "Four banks, 2 of 3": (two_of_three, 0.5),
        "Three banks, 2 of 4": ({"banks": banks(4, 2)}, 0.3),
        "The set-up, and 2 of 3": (setup | two_of_three, 1),
        "Sudden wear, 2 of 3": (sudden | two_of_three, 0.7),
        "Sudden wear, the set-up, and 2 of 3": (sudden | setup | two_of_three, 1.4),
    }
    rules = (f"`{rule}`" for rule in RULES)
    print_header("Twelve robots with", "Agent", *rules, "Lead")
    for name, (keys, share) in cases.items():
        config = written(folder, "case", plain | keys | {"budget": share * plain["budget"]})
        result = train(config, seconds, 1, "baselines.plain_share=0")
        values = {rule: figures["value"] for rule, figures in result["baselines"].items()}
        lead = f"{result['value'] / max(values.values()) - 1:+.1%}"
        cells = (f"{values[rule]:.1f}" if rule in values else "" for rule in RULES)
        print_row([name, f"{result['value']:.1f}", *cells, lead])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["unseen", "structure"])
    parser.add_argument("--components", type=Path, help="the paper's authors' table of a building")
    parser.add_argument("--seconds", type=float)
    arguments = parser.parse_args()
    build("rondo")
    with tempfile.TemporaryDirectory() as folder:
        if arguments.part == "unseen":
            unseen(Path(folder), arguments.seconds or 60, arguments.components)
        else:
            structure(Path(folder), arguments.seconds or 30)


if __name__ == "__main__":
    main()
