#!/usr/bin/env python3
"""Measures a repair programme on real inspections: tools/bench/programme.py TABLE"""

import argparse
import tempfile
from pathlib import Path

from programs import Json, print_header, print_row, rondo, timed

FORECASTS = {
    "by_condition": "By condition, the median",
    "mean_by_condition": "By condition, the mean",
    "fitted": "A rate for each asset",
    "pooled_rate": "One pooled rate",
    "no_change": "No change",
}
BASELINES = ["worst_first", "quickest_gain", "no_repairs"]


def forecasts(fitted: Json) -> None:
    held_out = fitted["held_out"]
    print(f"{held_out['inspections']} held-out inspections, from {held_out['from']}")
    print_header("Forecast", "Mean absolute error", "Root mean square error")
    for key, name in FORECASTS.items():
        print_row([name, *(f"{error:.3f}" for error in held_out[key].values())])


def outcome(policy: Json) -> str:
    return f"{policy['value']:.4f} ({policy['good_share']:.1%})"


def programme(name: str, config: Path, *overrides: str) -> None:
    flags = [word for override in overrides for word in ("--set", override)]
    result, seconds, memory = timed("solve", config, "--quiet", *flags)
    others = [outcome(result["baselines"][baseline]) for baseline in BASELINES]
    others[0] += f", up to {result['baselines']['worst_first']['threshold']}"
    budget, bound = f"{result['budgets'][0]:g}", f"{result['bound']:.4f}"
    print_row([name, budget, outcome(result), bound, *others, f"{seconds:.1f}", f"{memory:.2f}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path, help="inspections, as rondo fit reads them")
    parser.add_argument("--size", help="a column to try as the cost, and then as the weight too")
    parser.add_argument("--target", default="90%", help="for rondo budget")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder) / "programme.yaml"
        fit = ("fit", arguments.table, "--programme", "-o", config)
        forecasts(rondo(*fit))
        found, seconds, _ = timed("budget", config, "--quiet", "--target", arguments.target)
        print(f"\n{arguments.target} needs {found['budget']:g} a step, found in {seconds:.1f} s\n")
        policies = ("Programme", "Bound", "Worst first", "Quickest gain", "No repairs")
        print_header("Case", "Budget", *policies, "Seconds", "GB")
        programme("As fitted", config)
        usual = rondo("solve", config, "--quiet")["budgets"][0]
        programme("A quarter of the budget", config, f"step_budget={usual // 4}")
        programme("Half the budget", config, f"step_budget={usual // 2}")
        programme("Twice the budget", config, f"step_budget={2 * usual}")
        if arguments.size:
            rondo(*fit, "--cost", arguments.size)
            programme("Cost by size", config)
            rondo(*fit, "--cost", arguments.size, "--weight", arguments.size)
            programme("Cost and weight by size", config)


if __name__ == "__main__":
    main()
