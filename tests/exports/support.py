"""Runs Rondo on small made-up towns."""

import json
import os
import random
import subprocess
from pathlib import Path

RONDO = Path(os.environ.get("RONDO_BUILD", Path(__file__).parents[2] / "build")) / "bin/rondo"
NAMES = [
    "=1+1",
    "</script><img src=x onerror=alert(1)>",
    "a;b,c\\n",
    "ž" * 70,
    'two\n"lines"',
    "007",
]
CALENDAR = {"depot": "yard", "crews": ["../a", "=b"], "cycle": "1w", "shift": "08:00-09:10"}
DESKTOP = 1280
PHONE = 390


def rondo(*words, code=0, **options):
    done = subprocess.run([RONDO, *map(str, words)], capture_output=True, check=False, **options)
    assert done.returncode == code, done.stderr
    return done.stdout if code == 0 else done.stderr.decode()


def train(folder, config, *flags, name="plan"):
    (folder / f"{name}.json").write_text(json.dumps(config))
    words = ["train", folder / f"{name}.json", "--out", folder / "run", "--overwrite", "--json"]
    return json.loads(rondo(*words, "--time-limit", "1.5s", *flags))


def town(names, lon=14.4, **more):
    draw = random.Random(1)
    sites = [
        {"id": name, "lat": 50 + draw.random() / 50, "lon": lon + draw.random() / 50}
        for name in ["yard", *names]
    ]
    sites = [{**site, "every": "7d", "service": 10} for site in sites]
    travel = {"speed": "30 km/h"}
    return {"problem": "service", "unit": "minute", "sites": sites, "travel": travel, **more}


def flat(text):
    """A page shows a line break in a name as a blank."""
    return text.replace("\n", " ")


def exported_page(folder, *flags):
    """Writes the page of the run that `train` left in the folder."""
    rondo("export", folder / "run", "-o", folder / "page.html", *flags)
    return folder / "page.html"


def sideways_scroll(page):
    """By so many pixels an open page is wider than its window."""
    return page.evaluate("document.documentElement.scrollWidth") - page.viewport_size["width"]
