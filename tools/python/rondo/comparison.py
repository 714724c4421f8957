"""Trains a config over the values of some keys. docs/compare.md explains the fields."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from .api import Device, Overrides, TimeLimit, changes, problem, run_of, text_of
from .calls import Listener, call
from .inputs import Document, Inputs, PathLike
from .results import Json, Result

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Comparison:
    """`best` is the name of a variant, and `fields` has all of the command's JSON."""

    best: str | None
    folder: Path
    fields: Json = field(repr=False)

    def table(self) -> "DataFrame":
        """A row for each variant, with its outcome and its means. It needs pandas."""
        import pandas as pd

        variants = self.fields["variants"]
        rows = [{"outcome": variant["outcome"], **variant["mean"]} for variant in variants]
        return pd.DataFrame(rows, pd.Index([each["name"] for each in variants], name="variant"))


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
) -> Comparison:
    """Trains each combination of the values in `vary`, which are lists or text such as "3..5".

    The runs, the table and the page go to `out`, or else to a new folder under runs/.
    """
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
