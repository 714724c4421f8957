"""Trains a config over the values of some keys. docs/compare.md explains the fields."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from .api import Device, Overrides, TimeLimit, changes, problem, run_of, text_of
from .calls import Listener, call
from .inputs import Document, Inputs, PathLike
from .results import Result

if TYPE_CHECKING:
    from pandas import DataFrame

    from .tables import Comparison


def as_typed(key: str, value: object) -> str:
    """Text stays as it is, so that "same" and "+north" mean what they do on the command line."""
    plain = Inputs().plain(key, value)
    return plain if isinstance(plain, str) else json.dumps(plain, ensure_ascii=False)


def compare(
    config: Document,
    vary: Mapping[str, str | Iterable[object]] | None = None,
    out: PathLike | None = None,
    *,
    seeds: int = 1,
    sites: "DataFrame | None" = None,
    overrides: Overrides = None,
    seed: int | None = None,
    time_limit: TimeLimit = None,
    start_from: PathLike | Result | None = None,
    overwrite: bool = False,
    device: Device = "auto",
    threads: int = 0,
    progress: bool | Listener = True,
) -> "Comparison":
    """Trains each combination of the values in `vary`, which are lists or text such as "3..5".

    It returns a pandas table. The runs, the table and the page go to `out`, or else to a new folder
    under runs/.
    """
    from .tables import Comparison

    request = problem(config, sites, changes(overrides, seed, None))
    request |= {"command": "compare", "seeds": seeds, "out": text_of(out), "overwrite": overwrite}
    request |= {"device": device, "threads": threads}
    request["vary"] = {
        key: values if isinstance(values, str) else [as_typed(key, value) for value in values]
        for key, values in (vary or {}).items()
    }
    request["time_limit"] = None if time_limit is None else as_typed("time_limit", time_limit)
    request["from"] = None if start_from is None else run_of(start_from)
    fields = call(request, progress)
    best = fields["variants"][fields["best"]]["name"] if "best" in fields else None
    return Comparison(best, Path(fields["folder"]), fields)
