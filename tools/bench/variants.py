#!/usr/bin/env python3
"""Compares gradient and sampling alone, the search alone, and both, at equal time."""

import argparse
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean, stdev
from subprocess import CalledProcessError
from typing import NamedTuple

from programs import Json, build, call, configs_in, print_header, print_row, train

# What `rondo` keeps back from a time limit in order to start and to save.
MARGIN_SECONDS = 0.4
# This is how `rondo` exits if the time is up before it has an answer.
NO_ANSWER = 3


class Run(NamedTuple):
    config: Path
    seconds: float
    seed: int
    threads: int

    def train(self, *overrides: str) -> Json:
        return train(self.config, self.seconds, self.seed, *overrides, threads=self.threads)

    def search(self) -> Json:
        seconds = self.seconds - MARGIN_SECONDS
        return call("bench_baselines", "search", self.config, seconds, self.seed, self.threads)


VARIANTS: dict[str, Callable[[Run], Json]] = {
    "Gradient and sampling": lambda run: run.train("search.enabled=false"),
    "Search alone": Run.search,
    # The exact solver would settle small cases, and the flow bound would take time from both.
    "Both": lambda run: run.train("search.exact=false", "search.flow_bound=false"),
}


def value_of(variant: Callable[[Run], Json], run: Run) -> float | None:
    try:
        return float(variant(run)["value"])
    except CalledProcessError as error:
        if error.returncode != NO_ANSWER:
            raise
        return None


def summary(values: list[float | None]) -> str:
    found = [value for value in values if value is not None]
    if len(found) < len(values):
        return "no answer"
    return f"{mean(found):.5g}" + (f" ± {stdev(found):.2g}" if len(found) > 1 else "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a folder of service configs")
    parser.add_argument("names", nargs="*", help="the configs to run (default: all)")
    parser.add_argument("--seconds", type=float, nargs="+", default=[1, 10, 60])
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--threads", type=int, default=1, help="for each run; runs fill the cores")
    args = parser.parse_args()
    build()
    print_header("Case", "Seconds", "Seeds", *VARIANTS)
    with ThreadPoolExecutor(max(1, len(os.sched_getaffinity(0)) // args.threads)) as pool:
        rows = {
            (config.stem, f"{seconds:g}", args.seeds): [
                [
                    pool.submit(value_of, variant, Run(config, seconds, seed, args.threads))
                    for seed in range(args.seeds)
                ]
                for variant in VARIANTS.values()
            ]
            for config in configs_in(args.folder, args.names)
            for seconds in args.seconds
        }
        for heads, cells in rows.items():
            print_row([*heads, *(summary([job.result() for job in cell]) for cell in cells)])


if __name__ == "__main__":
    main()
