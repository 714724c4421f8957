#!/usr/bin/env python3
"""Measures travel on a map with Rondo and with OSRM, and compares the matrices and the time taken.

It needs the osrm-bindings package. The sites are drawn from the map's residential streets.
"""

import argparse
import json
import random
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import osrm_server
from programs import Json, build, print_header, print_row, timed

OSRM_PROFILES = {"car": "car", "bike": "bicycle", "foot": "foot"}
# On shorter trips, a few seconds or metres would make a large share.
LEAST_SECONDS = 60
LEAST_KM = 0.3

Place = tuple[float, float]


def draw_places(extract: Path, osmium: str, count: int) -> list[Place]:
    """Nodes of residential streets, which is where customers are."""
    words = [osmium, "tags-filter", "-f", "opl", "-o", "-", str(extract), "w/highway=residential"]
    lines = subprocess.run(words, check=True, capture_output=True, text=True).stdout.splitlines()
    nodes = [line.split()[-2:] for line in lines if line.startswith("n")]
    return [(float(y[1:]), float(x[1:])) for x, y in random.Random(1).sample(nodes, count)]


def errors(ours: Json, theirs: Json, keys: tuple[str, str], scale: float, least: float) -> str:
    """The median and the ninth decile of the relative error."""
    shares = [
        abs(own / (scale * other) - 1)
        for own_row, other_row in zip(ours[keys[0]], theirs[keys[1]], strict=True)
        for own, other in zip(own_row, other_row, strict=True)
        if own is not None and other is not None and scale * other > least
    ]
    return f"{statistics.median(shares):.1%}, {statistics.quantiles(shares, n=10)[-1]:.1%}"


def compare(extract: Path, places: list[Place], profile: str, folder: Path) -> list[object]:
    copy = Path(shutil.copy(extract, folder))
    start = time.monotonic()
    data = osrm_server.prepare(copy, OSRM_PROFILES[profile])
    with osrm_server.serving(data, len(places)) as url:
        theirs = osrm_server.table(url, places)
    their_seconds = time.monotonic() - start
    config = {
        "problem": "service",
        "unit": "second",
        "sites": [{"lat": lat, "lon": lon, "every": "1d"} for lat, lon in places],
        "travel": {"map": copy.name, "profile": profile},
    }
    (folder / "plan.json").write_text(json.dumps(config), encoding="utf-8")
    ours, seconds, memory = timed("travel", folder / "plan.json", "--quiet")
    disputed = sum(
        (own is None) != (other is None)
        for rows in zip(ours["times"], theirs["durations"], strict=True)
        for own, other in zip(*rows, strict=True)
    )
    return [
        profile,
        errors(ours, theirs, ("times", "durations"), 1, LEAST_SECONDS),
        errors(ours, theirs, ("km", "distances"), 1e-3, LEAST_KM),
        f"{disputed / len(places) ** 2:.2%}",
        f"{seconds:.1f} s",
        f"{their_seconds:.1f} s",
        f"{seconds / their_seconds:.2f}",
        f"{memory:.2f} GB",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extract", type=Path, help="an OpenStreetMap extract")
    parser.add_argument("--sites", type=int, default=1000)
    parser.add_argument("--profiles", nargs="+", choices=OSRM_PROFILES, default=list(OSRM_PROFILES))
    parser.add_argument("--osmium", default="osmium", help="the program that reads the extract")
    args = parser.parse_args()
    build("rondo")
    places = draw_places(args.extract, args.osmium, args.sites)
    print_header(
        *("Profile", "Error in time", "Error in distance", "Routes that only one finds"),
        *("Rondo", "OSRM", "Ratio", "Rondo's memory"),
    )
    for profile in args.profiles:
        with tempfile.TemporaryDirectory() as folder:
            print_row(compare(args.extract, places, profile, Path(folder)))


if __name__ == "__main__":
    main()
