#!/usr/bin/env python3
"""Two ranks against one, at one thread each and equal time: tools/bench/cluster.py CONFIG..."""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from statistics import mean

from programs import BIN, Json, build, print_header, print_row


def on_ranks(ranks: int, config: Path, seconds: float, seed: int) -> Json:
    with tempfile.TemporaryDirectory() as folder:
        words = ["mpirun", "-n", ranks, BIN / "rondo", "train", config, "--out", folder, "--json"]
        words += ["--quiet", "--threads", 1, "--seed", seed, "--time-limit", seconds]
        result: Json = json.loads(subprocess.check_output(list(map(str, words))))
        return result


def summary(results: list[Json]) -> str:
    text = f"{mean(result['value'] for result in results):.6g}"
    if "training" in results[0]:
        steps = mean(result["training"]["simulated_steps"] for result in results)
        text += f" ({steps / 1e6:.2f} million steps)"
    return text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("configs", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    build()
    print_header("Case", "One rank", "Two ranks")
    for config in arguments.configs:
        cells = []
        for ranks in (1, 2):
            seeds = range(arguments.seeds)
            cells.append(summary([on_ranks(ranks, config, arguments.seconds, s) for s in seeds]))
        print_row([config.stem, *cells])


if __name__ == "__main__":
    main()
