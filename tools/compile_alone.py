#!/usr/bin/env python3
"""Checks that every source file and header compiles alone: tools/compile_alone.py BUILD [FILE...]

The build compiles a folder as one unit, with a precompiled header, and both hide a missing include.
tools/lint runs this with the build's commands rewritten for Clang, which can instantiate a library's
templates once for many files.
"""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# Parsing libraries takes most of the time. So files are grouped by which of these they include, and
# what all files of a group include anyway is precompiled. That hides nothing.
SLOW_HEADERS = (
    "torch/library.h",
    "ATen/ATen.h",
    "ATen/core/Tensor.h",
    "gtest/gtest.h",
    "nlohmann/json.hpp",
    "filesystem",
    "fmt/format.h",
    "chrono",
    "functional",
    "algorithm",
)
FEWEST_FILES_TO_PRECOMPILE = 4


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


@cache
def library_headers_of(file: Path) -> frozenset[str]:
    """Those that it includes, by itself or through the project's headers."""
    own = re.findall(r"^#include <(.*)>", file.read_text(), re.MULTILINE)
    headers = [
        header
        for header in includes_of(file)
        if header.suffix == ".h" and header.is_file()
    ]
    # Highway's headers expect a macro that names the file which includes them.
    return frozenset(name for name in own if not name.startswith("hwy/")).union(
        *map(library_headers_of, headers)
    )


def lacks_algorithm_header(file: Path) -> bool:
    """A new standard library hides this fault from the compiler, and GCC 12's does not."""
    uses_ranges = re.search(r"std::ranges::\w+\(", file.read_text())
    return bool(uses_ranges) and "algorithm" not in library_headers_of(file)


def grouped(files: list[Path], headers: tuple[str, ...]) -> list[list[Path]]:
    """Splits by each header in turn, where enough files include it for precompiling to pay."""
    if not headers:
        return [files] if files else []
    having = [file for file in files if headers[0] in library_headers_of(file)]
    if len(having) < FEWEST_FILES_TO_PRECOMPILE:
        return grouped(files, headers[1:])
    others = [file for file in files if file not in having]
    return grouped(having, headers[1:]) + grouped(others, headers[1:])


def errors_in(files: list[Path], command: list[str], build: Path) -> list[str]:
    def compile_with(
        *words: str | Path, text: str = ""
    ) -> subprocess.CompletedProcess[str]:
        all_words = [*command, "-O0", "-w", *words]
        return subprocess.run(
            all_words,
            input=text,
            cwd=build,
            capture_output=True,
            text=True,
            check=False,
        )

    with tempfile.TemporaryDirectory() as folder:
        flags = ["-fsyntax-only", "-x", "c++", "-"]
        if len(files) >= FEWEST_FILES_TO_PRECOMPILE:
            prefix = Path(folder) / "prefix.h"
            shared = frozenset.intersection(*map(library_headers_of, files))
            prefix.write_text(
                "".join(f"#include <{header}>\n" for header in sorted(shared))
            )
            compiled = f"{prefix}.pch"
            compile_with(
                "-fpch-instantiate-templates",
                "-x",
                "c++-header",
                prefix,
                "-o",
                compiled,
            ).check_returncode()
            flags += ["-include-pch", compiled]
        runs = {
            file: compile_with(*flags, text=f'#include "{file}"\n') for file in files
        }
    return [
        f"{file} does not compile alone:\n{run.stderr or 'it needs <algorithm>'}"
        for file, run in runs.items()
        if run.returncode or lacks_algorithm_header(file)
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "build", type=Path, help="a folder with a compile_commands.json for Clang"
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
    files_by_command: dict[tuple[str, ...], list[Path]] = defaultdict(list)
    for file, command in commands.items():
        files_by_command[tuple(command)].append(file)
    groups = [
        (list(command), group)
        for command, files in files_by_command.items()
        for group in grouped(files, SLOW_HEADERS)
    ]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        jobs = [
            pool.submit(errors_in, files, command, arguments.build)
            for command, files in sorted(groups, key=lambda group: -len(group[1]))
        ]
        errors = [error for job in jobs for error in job.result()]
    print(
        *errors,
        f"{len(commands) - len(errors)} of {len(commands)} files compile alone",
        sep="\n",
    )
    return 1 if errors or not commands else 0


if __name__ == "__main__":
    sys.exit(main())
