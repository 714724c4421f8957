"""The results that are pandas tables. Importing pandas is slow, so this is loaded on demand."""

import re
from pathlib import Path
from typing import ClassVar

import pandas as pd

from .results import Json


class Comparison(pd.DataFrame):  # type: ignore[misc]
    """A row for each variant, with its value of each varied key, its outcome and its means.

    `best` is the name of a variant, and `fields` has all of the command's JSON. A table that is
    worked out from this one is a plain DataFrame.
    """

    _metadata: ClassVar[list[str]] = ["best", "folder", "fields"]

    def __init__(self, best: str | None, folder: Path, fields: Json) -> None:
        rows = [
            {**keys_of(variant), "outcome": variant["outcome"], **variant["mean"]}
            for variant in fields["variants"]
        ]
        names = [variant["name"] for variant in fields["variants"]]
        super().__init__(rows, pd.Index(names, name="variant"))
        self.best, self.folder, self.fields = best, folder, fields

    def table(self) -> pd.DataFrame:
        """The outcomes and the means alone."""
        return self.drop(columns=list(keys_of(self.fields["variants"][0])))

    def runs(self) -> pd.DataFrame:
        """A row for each variant and seed, with that run's own outcome, figures and folder."""
        rows = [
            {"variant": variant["name"], "seed": run["seed"], **keys_of(variant)}
            | {"outcome": run["outcome"], **run["figures"], "run": run.get("run")}
            for variant in self.fields["variants"]
            for run in variant["runs"]
        ]
        return pd.DataFrame(rows).set_index(["variant", "seed"])


def keys_of(variant: Json) -> Json:
    """A varied key such as `crews` may have the name of a figure, so those are set apart."""
    return {f"vary.{key}": number_or_text(text) for key, text in variant["values"].items()}


def number_or_text(text: str) -> float | str:
    """A value with a plus sign is a change to the config's own, and so stays text."""
    if not re.fullmatch(r"-?\d+(\.\d+)?(e[-+]?\d+)?", text):
        return text
    number: float = pd.to_numeric(text)
    return number
