#!/usr/bin/env python3
"""Repeats the paper's experiment: prints Table 1 beside ours, and writes the data of Figure 2."""

import argparse
import csv
import json
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import mean, pstdev

from programs import ROOT, build, print_header, print_row, rondo

# Table 1 of Klaška, Kučera, Musil and Řehák (IJCAI 2023): for each k, the randomised value, the
# periodic value, and the seconds for a gradient step and for its sampling.
PUBLISHED = {
    2: ("0.24 ± 0.12", "1.42 ± 0.51", 0.01 + 11.44),
    4: ("0.65 ± 0.16", "3.55 ± 0.69", 0.08 + 9.34),
    6: ("1.17 ± 0.04", "6.00 ± 0.00", 0.28 + 8.62),
    8: ("1.55 ± 0.07", "7.89 ± 0.29", 0.65 + 6.94),
    10: ("1.99 ± 0.01", "9.83 ± 0.30", 1.28 + 7.33),
    12: ("2.40 ± 0.01", "11.08 ± 0.25", 2.21 + 7.04),
    14: ("2.79 ± 0.06", "12.40 ± 0.65", 3.49 + 6.81),
    16: ("3.19 ± 0.06", "13.09 ± 0.33", 5.14 + 6.22),
    18: ("3.61 ± 0.01", "13.91 ± 0.49", 7.40 + 5.61),
    20: ("4.01 ± 0.01", "15.09 ± 0.84", 10.14 + 5.64),
}
KINDS = ("strategy_values", "cycle_values")

# For each kind of value, for each restart, the value at each step.
Curves = dict[str, dict[int, list[float]]]


def train_grid(k: int, seed: int, folder: Path) -> tuple[Curves, float]:
    """Trains a new grid with the paper's settings. Also returns the seconds for each step."""
    settings = (ROOT / "configs/paper.yaml").read_text(encoding="utf-8").split("\nproblem:")[0]
    config = folder / f"grid{k}.yaml"
    grid = rondo("generate", "grid", "-k", k, "--seed", seed)["config"]
    config.write_text(f"{settings}\n{grid}", encoding="utf-8")
    run = Path(rondo("train", config, "--quiet", "--seed", seed, "--out", folder / str(k))["run"])
    lines = [json.loads(line) for line in (run / "metrics.jsonl").read_text().splitlines()]
    curves: Curves = {kind: defaultdict(list) for kind in KINDS}
    for line in lines:
        for kind in KINDS:
            for restart, value in enumerate(line[kind], line["first_restart"]):
                curves[kind][restart].append(value)
    return curves, lines[-1]["seconds"] / sum(len(line[KINDS[0]]) for line in lines)


def best_of_each(restarts: dict[int, list[float]]) -> str:
    bests = [max(values) for values in restarts.values()]
    return f"{mean(bests):.2f} ± {pstdev(bests):.2f}"


def figure_rows(k: int, curves: Curves) -> list[list[float]]:
    by_step = [zip(*curves[kind].values(), strict=True) for kind in KINDS]
    return [
        [k, step, mean(strategies), pstdev(strategies), mean(cycles), pstdev(cycles)]
        for step, (strategies, cycles) in enumerate(zip(*by_step, strict=True), 1)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--k", type=int, nargs="+", choices=PUBLISHED, default=list(PUBLISHED))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--figure", type=Path, default=Path("figure2.csv"))
    arguments = parser.parse_args()
    build()
    print_header("k", "Strategy", "Paper", "Sampled cycle", "Paper", "Seconds a step", "Paper")
    with tempfile.TemporaryDirectory() as folder, arguments.figure.open("w", newline="") as file:
        figure = csv.writer(file)
        figure.writerow(["k", "step", "strategy_mean", "strategy_sd", "cycle_mean", "cycle_sd"])
        for k in arguments.k:
            curves, seconds = train_grid(k, arguments.seed, Path(folder))
            strategy, cycle = (best_of_each(curves[kind]) for kind in KINDS)
            theirs = PUBLISHED[k]
            print_row(
                [k, strategy, theirs[0], cycle, theirs[1], f"{seconds:.3f}", f"{theirs[2]:.2f}"]
            )
            figure.writerows(figure_rows(k, curves))


if __name__ == "__main__":
    main()
