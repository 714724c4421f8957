#!/usr/bin/env python3
"""The contractors' solver against plain induction, and the experiments of its paper."""

import argparse
import tempfile
from pathlib import Path
from statistics import mean

from programs import ROOT, build, call, generate, print_header, print_row, rondo, timed

ENCODINGS = ["enumeration", "action-chain", "activity-chain"]


def encodings(folder: Path) -> None:
    print_header("Contractors", *ENCODINGS, "Rondo", "Ratio", "`rondo solve`")
    for contractors in range(2, 8):
        config = generate(folder, "failures", "--contractors", contractors, "--horizon", 46)
        ours = call("bench_contractors", config, "rondo")
        result, seconds, memory = timed("solve", config, "--quiet")
        cells, ratio = [""] * len(ENCODINGS), ""
        if contractors <= 5:
            plain = [call("bench_contractors", config, way) for way in ENCODINGS]
            if any(abs(other["value"] - result["value"]) > 1e-9 for other in [ours, *plain]):
                raise SystemExit(f"the values differ: {ours}, {plain}")
            cells = [f"{other['seconds']:.3g} s ({other['actions']:,})" for other in plain]
            ratio = f"{plain[0]['seconds'] / ours['seconds']:.0f}"
        whole = f"{seconds:.2f} s, {memory:.2f} GB" if result["guaranteed"] else "past its limit"
        print_row([contractors, *cells, f"{ours['seconds']:.3g} s", ratio, whole])


def losses(folder: Path) -> None:
    print_header("Success", "Optimal cost", "Best response", "Alone")
    for chance in (0.2, 0.4, 0.6, 0.8, 1):
        shape = ["failures", "--contractors", 2, "--chance", chance]
        results = [
            rondo("solve", generate(folder, *shape, "--seed", seed), "-q") for seed in range(12)
        ]
        costs = [-mean(result["value"] for result in results)]
        for way in ("best_response", "alone"):
            costs.append(-mean(result["comparisons"][way]["value"] for result in results))
        print_row([chance, *(f"{cost:.2f}" for cost in costs)])


def portfolios(folder: Path) -> None:
    horizons = (6, 12, 24)
    print_header("Roads each", *(f"{horizon} periods" for horizon in horizons))
    for roads in range(1, 5):
        shape = ["portfolio", "--contractors", 5, "--roads", roads]
        cells = []
        for horizon in horizons:
            config = generate(folder, *shape, "--horizon", horizon)
            cells.append(f"{call('bench_contractors', config, 'responses')['seconds']:.2g} s")
        print_row([roads, *cells])


def bridges(_: Path) -> None:
    config = ROOT / "configs/bridges.yaml"
    print_header("Periods", "`once`", "Tables", "`rondo solve`", "Exact", "Best response loses")
    sizes = [(6, "true"), (8, "true"), (10, "true"), (12, "true"), (4, "false")]
    for horizon, once in sizes:
        keys = [f"horizon={horizon}", f"roads.defaults.once={once}"]
        tables = call("bench_contractors", config, "size", *keys)["bytes"] / 1e9
        result, seconds, memory = timed("solve", config, "-q", *(f"--set={key}" for key in keys))
        exact = "yes" if result["guaranteed"] else "no"
        loss = f"{result['comparisons']['best_response']['loss']:.1f}"
        cells = [f"{tables:,.0f} GB", f"{seconds:.1f} s, {memory:.2f} GB", exact]
        print_row([horizon, once, *cells, loss if result["guaranteed"] else f"at most {loss}"])


def main() -> None:
    parts = {"encodings": encodings, "losses": losses, "portfolios": portfolios, "bridges": bridges}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    part = parts[parser.parse_args().part]
    build("bench_contractors")
    with tempfile.TemporaryDirectory() as folder:
        part(Path(folder))


if __name__ == "__main__":
    main()
