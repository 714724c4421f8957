#!/usr/bin/env python3
"""Compares gradient and sampling alone, the search alone, and both, at equal time."""

import argparse
from collections.abc import Callable
from pathlib import Path
from statistics import mean

from programs import Json, build, call, configs_in, print_header, print_row, train

# What `rondo` keeps back from a time limit in order to start and to save.
MARGIN_SECONDS = 0.4

VARIANTS: dict[str, Callable[[Path, float, int], Json]] = {
    "Gradient and sampling": lambda *run: train(*run, "search.enabled=false"),
    "Search alone": lambda config, seconds, seed: call(
        "bench_baselines", "search", config, seconds - MARGIN_SECONDS, seed
    ),
    # The exact solver would settle small cases by itself, and hide the difference.
    "Both": lambda *run: train(*run, "search.exact=false"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a folder of service configs")
    parser.add_argument("names", nargs="*", help="the configs to run (default: all)")
    parser.add_argument("--seconds", type=float, nargs="+", default=[1, 10, 60])
    parser.add_argument("--seeds", type=int, default=5)
    arguments = parser.parse_args()
    build()
    print_header("Case", "Seconds", *VARIANTS, "Bound")
    for config in configs_in(arguments.folder, arguments.names):
        for seconds in arguments.seconds:
            cells = [config.stem, f"{seconds:g}"]
            for variant in VARIANTS.values():
                results = [variant(config, seconds, seed) for seed in range(arguments.seeds)]
                value, work = (mean(result[key] for result in results) for key in ("value", "work"))
                cells.append(f"{value:.6g} ({work:.1%})")
            print_row([*cells, f"{mean(result['bound'] for result in results):.6g}"])


if __name__ == "__main__":
    main()
