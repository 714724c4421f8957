"""Runs the built programs for the benchmark scripts."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("RONDO_BUILD", ROOT / "build")) / "bin"

Json = dict[str, Any]


def build(program: str = "bench_baselines") -> None:
    subprocess.run([ROOT / "tools/build", "rondo", program], check=True)


def call(program: str, *arguments: object) -> Json:
    words = [str(word) for word in (BIN / program, *arguments)]
    answer: Json = json.loads(subprocess.run(words, check=True, stdout=subprocess.PIPE).stdout)
    return answer


def rondo(*arguments: object) -> Json:
    return call("rondo", *arguments, "--json")


def generate(folder: Path, *arguments: object) -> Path:
    config = folder / "generated.yaml"
    rondo("generate", *arguments, "--output", config)
    return config


def timed(*arguments: object) -> tuple[Json, float, float]:
    return measured("rondo", *arguments, "--json")


def measured(program: str, *arguments: object) -> tuple[Json, float, float]:
    """A program's result, its seconds and its peak memory in GB."""
    start = time.monotonic()
    words = [str(word) for word in (BIN / program, *arguments)]
    with tempfile.TemporaryFile() as out:
        child = subprocess.Popen(words, stdout=out)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            raise subprocess.CalledProcessError(child.returncode, words)
        out.seek(0)
        return json.load(out), time.monotonic() - start, usage.ru_maxrss / 1e6


def train(config: Path, seconds: float, seed: int, *overrides: str, threads: int = 0) -> Json:
    flags = [word for override in overrides for word in ("--set", override)]
    flags += ["--quiet", "--seed", str(seed), "--time-limit", f"{seconds}s"]
    if threads:
        flags += ["--threads", str(threads)]
    with tempfile.TemporaryDirectory() as folder:
        return rondo("train", config, "--out", folder, *flags)


def print_row(cells: Iterable[object]) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*cells: str) -> None:
    print_row(cells)
    print("|" + "---|" * len(cells))


def configs_in(folder: Path, names: list[str]) -> list[Path]:
    """The named configs, or else every one in the folder."""
    if names:
        return [folder / name for name in names]
    return sorted(path for path in folder.iterdir() if path.suffix in (".yaml", ".json"))
