#!/usr/bin/env python3
"""Times each command on a small input, against loading LibTorch: tools/bench/startup.py"""

import argparse
import os
import random
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from programs import BIN, ROOT, build, print_header, print_row

ONE_STEP = "--set training.steps=1 --set training.restarts=1 --set search.enabled=false"
PREPARATIONS = (
    "generate fleet --assets 2 -o fleet.yaml",
    f"train vending.yaml --out round {ONE_STEP}",
    "export round -o round.csv",
    "export round --format strategy -o strategy.json",
    "train coolers.yaml --out rota --time-limit 2s",
    "solve parking.yaml --out driver",
)
COMMANDS = (
    "--help",
    "init vending.csv -o first.yaml --overwrite",
    "generate grid",
    "fit inspections.csv",
    "check coolers.yaml",
    "travel coolers.yaml",
    "evaluate vending.yaml round.csv",
    "export rota --format html",
    "plan coolers.yaml rota --days 7 --out week --overwrite",
    "solve figure1.yaml",
    "solve collection.yaml",
    "solve contractors.yaml",
    "solve parking.yaml",
    "solve fleet.yaml --set horizon=10",
    "solve footbridges.yaml --set horizon=2",
    "budget footbridges.yaml --set horizon=2 --target 70%",
    "act driver",
    "act round",
    "evaluate vending.yaml strategy.json",
    "resume round",
    f"train figure1.yaml --out one --overwrite {ONE_STEP}",
    f"compare figure1.yaml --vary training.memory=1,2 --out both --overwrite {ONE_STEP}",
)


def inspections() -> str:
    draw = random.Random(0)
    lines = ["id,date,condition"]
    for asset in range(20):
        condition = 100
        for year in range(2015, 2023):
            lines.append(f"a{asset},{year}-05-01,{condition}")
            condition -= draw.randint(1, 9)
    return "\n".join(lines) + "\n"


def milliseconds(command: str, folder: Path, preload: Path | None = None) -> float:
    environment = os.environ | ({"LD_PRELOAD": str(preload)} if preload else {})
    start = time.perf_counter()
    subprocess.run(
        [BIN / "rondo", *command.split()],
        cwd=folder,
        env=environment,
        input=b"",
        capture_output=True,
        check=True,
    )
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=7)
    repeats = range(parser.parse_args().repeats)
    build("rondo_torch")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(ROOT / "configs", folder, dirs_exist_ok=True)
        (folder / "inspections.csv").write_text(inspections())
        for command in PREPARATIONS:
            milliseconds(command, folder)
        module = BIN.parent / "tools/librondo_torch.so"
        baseline = min(milliseconds("--version", folder, module) for _ in repeats)
        print_header("Command", "ms", "Of the baseline")
        print_row(["Baseline: `--version` with LibTorch loaded", f"{baseline:.0f}", 1])
        for command in COMMANDS:
            least = min(milliseconds(command, folder) for _ in repeats)
            shown = command.split(" --out")[0].split(" -o ")[0]
            print_row([f"`{shown}`", f"{least:.0f}", f"{least / baseline:.2f}"])


if __name__ == "__main__":
    main()
