"""The manual's commands run as printed, but for their time limits, and its links all work."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from support import RONDO

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
# It stands in for rondo and for tools/run.
HURRIED = """#!/bin/bash
words=()
while (($#)); do
  if [[ $1 == --time-limit ]]; then shift 2; else words+=("$1") && shift; fi
done
case ${words[0]} in
  train | resume) words+=(--time-limit 1.5s) ;;
  compare) words+=(--time-limit 10s) ;;
esac
exec "$REAL_RONDO" "${words[@]}"
"""


def commands_of(page):
    """Blocks that only install or test Rondo are left out, as is a script for a cluster's queue."""
    blocks = [text for kind, text in BLOCK.findall(page.read_text()) if kind == "sh"]
    uses_rondo = re.compile(r"(^|\s)(rondo|tools/run) ")
    wanted = [text for text in blocks if uses_rondo.search(text) and "#SBATCH" not in text]
    return re.sub(r"^tools/test\b.*", "", "".join(wanted), flags=re.MULTILINE)


def tables_to_save(page):
    return re.findall(r"Save this as `([^`]+)`.*?```csv\n(.*?)```", page.read_text(), re.DOTALL)


@pytest.mark.parametrize("page", [*filter(commands_of, PAGES)], ids=lambda page: page.name)
def test_every_command_of_a_page_succeeds(page, tmp_path):
    commands = commands_of(page)
    if "mpirun " in commands and not shutil.which("mpirun"):
        pytest.skip("there is no mpirun")
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    for name, text in tables_to_save(page):
        (tmp_path / name).write_text(text)
    (tmp_path / "tools").mkdir()
    for name in ("rondo", "run"):
        (tmp_path / "tools" / name).write_text(HURRIED)
        (tmp_path / "tools" / name).chmod(0o755)
    environment = os.environ | {
        "PATH": f"{tmp_path / 'tools'}:{os.environ['PATH']}",
        "REAL_RONDO": str(RONDO),
        "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    }
    shell = ["bash", "-euxo", "pipefail", "-c", commands]
    done = subprocess.run(
        shell, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    # rondo act answers a bad line and goes on.
    assert '{"error"' not in done.stdout


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text()))
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors_of(target), f"{file}#{anchor}"
