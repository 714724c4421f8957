#!/usr/bin/env python3
"""Measures fleet repair on swarms from `rondo generate`: tools/bench/repair.py [PART...]"""

import argparse
import json
import math
import statistics
import subprocess
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from programs import BIN, Json, build, print_header, print_row, rondo, timed, train

# Robots, crews, and the paper's Table 1 for its assignment and for random groups.
TABLE_1 = [
    (10, 3, 28.13, 25.67),
    (20, 6, 41.51, 37.70),
    (50, 15, 44.93, 43.59),
    (100, 30, 50.73, 48.39),
    (300, 90, 47.78, 49.20),
    (500, 150, 48.42, 48.40),
    (1000, 300, 47.51, 47.51),
]
ALONE = "baselines.enabled=false"


def swarm(folder: Path, robots: int, crews: int, seed: int = 1) -> Path:
    config = folder / f"swarm{robots}-{crews}-{seed}.yaml"
    rondo("generate", "fleet", "--assets", robots, "--crews", crews, "--seed", seed, "-o", config)
    return config


def diversity(folder: Path, _: float) -> None:
    print_header("Robots", "Crews", "Assignment", "Random", "Gain", "The paper's gain")
    for robots, crews, paper, paper_random in TABLE_1:
        found = [
            train(swarm(folder, robots, crews, seed), 0.1, seed, ALONE)["diversity"]
            for seed in range(5)
        ]
        own, random = (statistics.mean(x[key] for x in found) for key in found[0])
        gains = (f"{own / random - 1:+.0%}", f"{paper / paper_random - 1:+.0%}")
        print_row([robots, crews, f"{own:.1f}", f"{random:.1f}", *gains])


def methods(folder: Path, seconds: float) -> None:
    sizes = [(2, 1), (10, 3), (40, 3), (100, 30), (1000, 300)]
    configs = [swarm(folder, *size) for size in sizes]
    results = [train(config, seconds, 1, "baselines.plain_share=0.5") for config in configs]
    results[0]["baselines"]["optimum"] = rondo("solve", configs[0], "--quiet")

    def cell(policy: Json | None) -> str:
        return f"{policy['value']:.2f} ({policy['repairs']:.0f})" if policy else ""

    print_header("Robots, crews", *(f"{robots}, {crews}" for robots, crews in sizes))
    print_row(["The agent", *map(cell, results)])
    for name in results[0]["baselines"]:
        print_row([f"`{name}`", *(cell(result["baselines"].get(name)) for result in results)])
    print_row(["The agent's standard error", *(f"{x['standard_error']:.2f}" for x in results)])


def scaling(folder: Path, _: float) -> None:
    print_header("Robots", "Training, 20 updates", "Peak memory", "`act`, 100 steps")
    for robots in (10, 100, 1000, 10000):
        run = folder / f"scaling{robots}"
        flags = ["--out", run, "--quiet", "--set", "training.steps=20", "--set", ALONE]
        _result, seconds, peak = timed("train", swarm(folder, robots, robots * 3 // 10), *flags)
        conditions = [20 + 37 * robot % 80 for robot in range(robots)]
        line = json.dumps({"step": 50, "budget": 2 * robots, "conditions": conditions}) + "\n"
        start = time.monotonic()
        act = [str(BIN / "rondo"), "act", str(run)]
        subprocess.run(act, input=100 * line, text=True, check=True, capture_output=True)
        acting = time.monotonic() - start
        print_row([robots, f"{seconds:.1f} s", f"{peak:.2f} GB", f"{acting:.2f} s"])


def transfer(folder: Path, _: float) -> None:
    def exams(config: Path, steps: int, *flags: object) -> list[Json]:
        run = folder / f"{config.stem}-{steps}"
        settings = ["--set", f"training.steps={steps}", "--set", ALONE]
        rondo("train", config, "--out", run, "--overwrite", "--quiet", *settings, *flags)
        lines = map(json.loads, (run / "metrics.jsonl").read_text().splitlines())
        return [line for line in lines if "survival" in line]

    print_header("Trained on", "Started on", "Cold", "Warm", "Cold, 60 updates", "Updates saved")
    for source, target in [((2, 1), (3, 1)), ((40, 3), (40, 3)), ((40, 3), (100, 7))]:
        earlier = swarm(folder, *source, seed=1)
        exams(earlier, 100)
        config = swarm(folder, *target, seed=2)
        cold = exams(config, 60)
        warm = exams(config, 0, "--from", folder / f"{earlier.stem}-100")[0]["earlier_agent"]
        saved = next((x["update"] for x in cold if x["survival"] >= warm), "over 60")
        values = (cold[0]["survival"], warm, cold[-1]["best_value"])
        print_row([source, target, *(f"{value:.2f}" for value in values), saved])


def risk_aversion(folder: Path, _: float) -> None:
    def cell(config: Path, aversion: float) -> str:
        keys = ["training.steps=20", f"risk_aversion={aversion}", ALONE]
        flags = [word for key in keys for word in ("--set", key)]
        run = rondo("train", config, "--out", folder / "risk", "--overwrite", "--quiet", *flags)
        return f"{run['value']:.2f} ({run['spread']:.2f})"

    sizes = [(10, 3), (40, 3), (100, 30), (1000, 300)]
    print_header("Robots, crews", *(f"{robots}, {crews}" for robots, crews in sizes))
    for aversion in (0, 0.2):
        print_row([aversion, *(cell(swarm(folder, *size), aversion) for size in sizes)])


def steps_a_second(run: Path, learner: str, robots: int) -> float:
    """Counts the updates that end in no exam, since the peer only trains.

    A step of a smaller team counts as its share of the robots.
    """
    lines = map(json.loads, (run / "metrics.jsonl").read_text().splitlines())
    own = [
        (line["asset_steps"], line["seconds"] - before["seconds"])
        for before, line in pairwise(lines)
        if line["stage"] == learner and "survival" not in line
    ]
    asset_steps, seconds = map(math.fsum, zip(*own, strict=True))
    return asset_steps / robots / seconds


def peer(folder: Path, seconds: float) -> None:
    try:
        from stable_baselines import SETTINGS, learn
    except ImportError as missing:
        print(f"Left out, since {missing.name} is not installed: pip install stable-baselines3")
        return
    print_header("Robots", "Trainer", "Steps a second", "Ratio to equal batches", "Survival")
    for robots, crews in [(10, 3), (100, 30)]:
        config, run = swarm(folder, robots, crews), folder / f"peer{robots}"
        halves = ["--time-limit", f"{2 * seconds}s", "--set", "baselines.plain_share=0.5"]
        result = rondo("train", config, "--out", run, "--quiet", *halves)
        plain = result["baselines"]["plain_ppo"]["value"]
        peers = {name: learn(config, seconds, settings) for name, settings in SETTINGS.items()}
        equal = list(peers.values())[-1]
        rows = {
            "Rondo's agent": (steps_a_second(run, "agent", robots), result["value"]),
            "Rondo's `plain_ppo`": (steps_a_second(run, "plain_ppo", robots), plain),
            **{name: (one.steps_a_second, one.survival) for name, one in peers.items()},
            "The last, less its simulator's time": (equal.with_a_free_simulator, equal.survival),
        }
        for name, (rate, survival) in rows.items():
            ratio = rate / equal.steps_a_second
            print_row([robots, name, f"{rate:,.0f}", f"{ratio:.2f}", f"{survival:.1f}"])


def main() -> None:
    every_part = (diversity, methods, scaling, transfer, risk_aversion, peer)
    parts = {part.__name__: part for part in every_part}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument("--seconds", type=float, default=20)
    arguments = parser.parse_args()
    build()
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.parts or parts:
            print(f"\n{name}\n")
            parts[name](Path(folder), arguments.seconds)


if __name__ == "__main__":
    main()
