#!/usr/bin/env python3
"""Checks that every source file and header compiles alone: tools/compile_alone.py BUILD [FILE...]

The build compiles a folder as one unit, with a precompiled header, and both hide a missing include.
"""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def includes_of(file: Path) -> list[Path]:
    return [
        ROOT / name
        for name in re.findall(r'^#include "(.*)"', file.read_text(), re.MULTILINE)
    ]


def commands_by_source(build: Path) -> dict[Path, list[str]]:
    """The compiler and its flags for each source, without those that name input or output."""
    commands = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        unit = Path(entry["file"])
        if unit.suffix == ".cu" or "cmake_pch" in unit.name:
            continue
        command = shlex.split(
            re.sub(r" -include \S*cmake_pch\S*| -o .*", "", entry["command"])
        )
        for source in includes_of(unit) if unit.parent.name == "Unity" else [unit]:
            commands[source] = command
    return commands


def commands_by_header(sources: dict[Path, list[str]]) -> dict[Path, list[str]]:
    """Each header takes the flags of some file that includes it."""
    commands: dict[Path, list[str]] = {}
    pending = list(sources.items())
    while pending:
        file, command = pending.pop()
        for header in includes_of(file):
            if header.suffix == ".h" and header.is_file() and header not in commands:
                commands[header] = command
                pending.append((header, command))
    # A header that is the very first include of its source is checked along with that.
    for source in sources:
        first = re.search(r'^#include .(.*)[">]', source.read_text(), re.MULTILINE)
        if first:
            commands.pop(ROOT / first[1], None)
    return commands


def errors_in(file: Path, command: list[str], build: Path) -> str:
    done = subprocess.run(
        [*command, "-O0", "-w", "-fsyntax-only", "-x", "c++", "-"],
        input=f'#include "{file}"\n',
        cwd=build,
        capture_output=True,
        text=True,
        check=False,
    )
    return f"{file} does not compile alone:\n{done.stderr}" if done.returncode else ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "build", type=Path, help="a build folder that has been configured"
    )
    parser.add_argument("files", type=Path, nargs="*", help="default: all")
    arguments = parser.parse_args()
    sources = commands_by_source(arguments.build)
    commands = sources | commands_by_header(sources)
    if arguments.files:
        wanted = {file.resolve() for file in arguments.files}
        commands = {
            file: command for file, command in commands.items() if file in wanted
        }
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found = pool.map(
            lambda file: errors_in(file, commands[file], arguments.build), commands
        )
        errors = [error for error in found if error]
    print(
        *errors,
        f"{len(commands) - len(errors)} of {len(commands)} files compile alone",
        sep="\n",
    )
    return 1 if errors or not commands else 0


if __name__ == "__main__":
    sys.exit(main())
