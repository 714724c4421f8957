"""The commands, as functions.

A config is a path or a dict. In a dict, a pandas table may stand wherever a table's file does.
`overrides` changes dotted keys of the config. `progress` is True for lines on standard error,
False for none, or a function that gets each Update. Ctrl-C saves, and raises Interrupted.
Calls on several threads run side by side.
"""

import json
import math
import os
from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from typing import TYPE_CHECKING, Literal

from .calls import Listener, call
from .errors import InputError
from .inputs import Document, Inputs, PathLike, is_table
from .library import loaded_torch
from .results import Budget, Json, Result, Schedule

if TYPE_CHECKING:
    from pandas import DataFrame

    from .runs import Run

Device = Literal["auto", "cpu", "cuda"]
Format = Literal["json", "csv", "xlsx", "html", "ics", "geojson", "strategy"]
Overrides = Mapping[str, object] | None
TimeLimit = float | str | timedelta | None


def text_of(path: PathLike | None) -> str | None:
    return None if path is None else os.fspath(path)


def changes(
    overrides: Overrides, seed: int | None, time_limit: TimeLimit, tensorboard: bool | None = None
) -> dict[str, object]:
    flags = {
        "training.seed": seed,
        "training.time_limit": time_limit,
        "training.tensorboard": tensorboard,
    }
    return dict(overrides or {}) | {key: flag for key, flag in flags.items() if flag is not None}


def problem(config: Document, sites: "DataFrame | None", overrides: Overrides) -> Json:
    inputs = Inputs()
    settings = inputs.overrides(overrides or {})
    if sites is not None:
        settings.insert(0, "sites.file=" + json.dumps(inputs.table(sites, "sites")))
    document = inputs.document(config, "config")
    return {"config": document, "tables": inputs.tables, "overrides": settings}


def run_of(run: PathLike | Result) -> str:
    if not isinstance(run, Result):
        return os.fspath(run)
    if run.run is None:
        raise InputError("this result was kept in no run folder; give solve an `out`")
    return str(run.run)


def share_in(target: float | str) -> float:
    """Whatever is no finite number becomes 0, which the C++ refuses with advice."""
    text = str(target).strip()
    try:
        share = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        return 0
    return share if math.isfinite(share) else 0


def train(
    config: Document,
    out: PathLike | None = None,
    *,
    sites: "DataFrame | None" = None,
    overrides: Overrides = None,
    seed: int | None = None,
    time_limit: TimeLimit = None,
    start_from: PathLike | Result | None = None,
    overwrite: bool = False,
    device: Device = "auto",
    threads: int = 0,
    progress: bool | Listener = True,
    tensorboard: bool | None = None,
) -> Result:
    """Finds the best schedule, patrol or repair policy. Without `out`, the run goes under runs/."""
    request = problem(config, sites, changes(overrides, seed, time_limit, tensorboard))
    request |= {"command": "train", "out": text_of(out), "overwrite": overwrite}
    request |= {"device": device, "threads": threads}
    request["from"] = None if start_from is None else run_of(start_from)
    return Result.read(call(request, progress))


def resume(
    run: PathLike | Result,
    *,
    overrides: Overrides = None,
    time_limit: TimeLimit = None,
    device: Device = "auto",
    threads: int = 0,
    progress: bool | Listener = True,
    tensorboard: bool | None = None,
) -> Result:
    """Goes on from the last checkpoint. A time limit or a higher count extends a finished run."""
    request: Json = {
        "command": "resume",
        "run": run_of(run),
        "device": device,
        "threads": threads,
    }
    request["overrides"] = Inputs().overrides(changes(overrides, None, time_limit, tensorboard))
    return Result.read(call(request, progress))


def solve(
    config: Document,
    out: PathLike | None = None,
    *,
    sites: "DataFrame | None" = None,
    overrides: Overrides = None,
    seed: int | None = None,
    time_limit: TimeLimit = None,
    overwrite: bool = False,
    threads: int = 0,
    progress: bool | Listener = True,
) -> Result:
    """Solves exactly, or with proved bounds. Without `out`, no run is kept."""
    request = problem(config, sites, changes(overrides, seed, time_limit))
    request |= {
        "command": "solve",
        "out": text_of(out),
        "overwrite": overwrite,
        "threads": threads,
    }
    return Result.read(call(request, progress))


def budget(
    config: Document,
    target: float | str,
    *,
    overrides: Overrides = None,
    seed: int | None = None,
    time_limit: TimeLimit = None,
    threads: int = 0,
    progress: bool | Listener = True,
) -> Budget:
    """The least budget with which a repair programme keeps `target` in good condition.

    `target` is a share, such as 0.85 or "85%". If no budget is enough, it raises Infeasible.
    """
    request = problem(config, None, changes(overrides, seed, time_limit))
    request |= {"command": "budget", "target": share_in(target), "threads": threads}
    return Budget.read(call(request, progress))


def plan(
    config: Document,
    rota: PathLike | Result,
    out: PathLike | None = None,
    *,
    start: date | str | None = None,
    days: int | str | None = None,
    done: "PathLike | DataFrame | None" = None,
    freeze: int | str | None = None,
    pinned: "PathLike | DataFrame | None" = None,
    start_from: PathLike | Result | None = None,
    sites: "DataFrame | None" = None,
    overrides: Overrides = None,
    seed: int | None = None,
    time_limit: TimeLimit = None,
    overwrite: bool = False,
    threads: int = 0,
    progress: bool | Listener = True,
) -> Result:
    """Lays a rota, or an earlier plan, on real dates.

    If a hard rule cannot be kept, it raises Infeasible, and the run keeps the best plan.
    """
    keys: dict[str, object] = {"start": start, "days": days, "freeze": freeze}
    for key, table in {"done": done, "pinned": pinned}.items():
        keys[key] = None if table is None else {"file": table}
    asked = {f"plan.{key}": value for key, value in keys.items() if value is not None}
    request = problem(config, sites, asked | changes(overrides, seed, time_limit))
    request |= {"command": "plan", "rota": run_of(rota), "out": text_of(out)}
    request |= {"overwrite": overwrite, "threads": threads}
    request["from"] = None if start_from is None else run_of(start_from)
    return Result.read(call(request, progress))


def evaluate(
    config: Document,
    plan: "Document | Schedule | DataFrame",
    *,
    sites: "DataFrame | None" = None,
    overrides: Overrides = None,
) -> Result:
    """Scores a schedule or a strategy, whoever made it. A broken rule raises InputError."""
    request = problem(config, sites, overrides) | {"command": "evaluate"}
    if is_table(plan):
        request["plan"] = Inputs().csv(plan, "plan")
    else:
        request["plan"] = Inputs().document(
            {"schedule": {"agents": plan.agents} if plan.agents else plan}
            if isinstance(plan, Schedule)
            else plan,
            "plan",
        )
    return Result.read(call(request))


def check(
    config: Document, *, sites: "DataFrame | None" = None, overrides: Overrides = None
) -> Json:
    """The problem's size and warnings. Its InputError lists all that is wrong."""
    request = problem(config, sites, overrides) | {"command": "check"}
    return call(request)


def travel(
    config: Document, *, sites: "DataFrame | None" = None, overrides: Overrides = None
) -> Json:
    """The `ids`, `times` and, where known, `km` that a config gives. No move is None."""
    request = problem(config, sites, overrides) | {"command": "travel"}
    matrices: Json = json.loads(call(request)["text"])
    return matrices


def export(
    run: PathLike | Result,
    file: PathLike | None = None,
    *,
    format: Format | None = None,
    start: date | str | None = None,
    time_zone: str | None = None,
    crew: str | None = None,
    days: int | None = None,
    table: Literal["changes", "groups", "survival", "targets", "works", "next", "forecast"]
    | None = None,
    duration: float | str | timedelta | None = None,
    seed: int | None = None,
    tiles: str | None = None,
    attribution: str | None = None,
    overwrite: bool = False,
) -> str | bytes:
    """A run's best result, also written to `file`, whose name sets the default format.

    It is text, but for a workbook, which is bytes. With `crew`, a rota's page is the one for that
    crew's phone, and shows so many `days` from `start`.

    One of the run's inputs is replaced only with `overwrite`. A patrol's route lasts `duration`,
    and is a new one each time unless it has a `seed`. A page's map loads `tiles` from a server,
    such as "https://tiles.example/{z}/{x}/{y}.png", and credits them with `attribution`.
    """
    if isinstance(duration, timedelta):
        duration = f"{duration.total_seconds():f}s"
    request: Json = {
        "command": "export",
        "run": run_of(run),
        "file": text_of(file),
        "format": format,
    }
    request |= {"start": str(start or ""), "time_zone": time_zone, "crew": crew, "table": table}
    request |= {"duration": None if duration is None else str(duration), "seed": seed}
    request |= {"tiles": tiles, "attribution": attribution}
    answer = call({**request, "days": days, "overwrite": overwrite})
    return bytes(answer["bytes"]) if "bytes" in answer else str(answer["text"])


def load(run: PathLike | Result) -> "Run":
    """A run's logits, networks and metrics, as named tensors and tables. It changes no file."""
    loaded_torch()
    from .runs import Run

    return Run(run_of(run))


def act(
    run: PathLike | Result, states: Iterable[Mapping[str, object]], *, seed: int | None = None
) -> list[Json]:
    """The policy's decision in each state. Each call loads the policy, so give many at once.

    `seed` fixes a strategy's draws. Without one, a guard's come from the system's randomness, but a
    round's start from seed 0 in each call.
    """
    lines = "".join(json.dumps(Inputs().plain("state", state)) + "\n" for state in states)
    request = {"command": "act", "run": run_of(run), "states": lines, "seed": seed}
    answers = call(request)["text"].split("\n")
    decisions = [json.loads(line) for line in answers if line]
    if errors := [decision["error"] for decision in decisions if "error" in decision]:
        raise InputError("\n".join(errors))
    return decisions
