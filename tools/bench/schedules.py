#!/usr/bin/env python3
"""Trains one agent's rounds, and prints their values beside their bounds.

tools/bench/schedules.py plain CONFIG:SECONDS...     the value and the bound
tools/bench/schedules.py binding CONFIG:SECONDS...   also the gap, and a run without the search
tools/bench/schedules.py memory CONFIG:SECONDS...    strategies with no memory and with the default
"""

import argparse
from pathlib import Path
from typing import NamedTuple

from programs import Json, build, print_header, print_row, train

SEED = 1
SECONDS_WITHOUT_SEARCH = 5
NO_SEARCH = "search.enabled=false"


class Case(NamedTuple):
    config: Path
    seconds: float


def case_of(text: str) -> Case:
    config, _, seconds = text.rpartition(":")
    return Case(Path(config), float(seconds))


def plain(cases: list[Case]) -> None:
    print_header("Case", "Time limit", "Value", "Bound")
    for config, seconds in cases:
        run = train(config, seconds, SEED)
        print_row([config.stem, f"{seconds:g} s", f"{run['value']:.5g}", f"{run['bound']:.5g}"])


def binding(cases: list[Case]) -> None:
    print_header("Case", "Time limit", "Gradient and sampling", "Value", "Bound", "Gap")
    for config, seconds in cases:
        sampled = train(config, SECONDS_WITHOUT_SEARCH, SEED, NO_SEARCH)["value"]
        run = train(config, seconds, SEED)
        values = [f"{value:.4g}" for value in (sampled, run["value"], run["bound"])]
        gap = 1 - run["value"] / run["bound"]
        print_row([config.stem, f"{seconds:g} s", *values, f"{gap:.1%}"])


def memory(cases: list[Case]) -> None:
    def cell(run: Json) -> str:
        return f"{run['strategy_value']:.3g}, {run['value']:.3g}"

    print_header("Case", "`training.memory: 1`", "Default", "Bound")
    for config, seconds in cases:
        without = train(config, seconds, SEED, NO_SEARCH, "training.memory=1", threads=1)
        usual = train(config, seconds, SEED, NO_SEARCH, threads=1)
        print_row([config.stem, cell(without), cell(usual), f"{usual['bound']:.3g}"])


def main() -> None:
    parts = {"plain": plain, "binding": binding, "memory": memory}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("part", choices=parts)
    parser.add_argument("cases", nargs="+", type=case_of, metavar="CONFIG:SECONDS")
    args = parser.parse_args()
    build("rondo")
    parts[args.part](args.cases)


if __name__ == "__main__":
    main()
