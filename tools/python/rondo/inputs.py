"""Turns dicts and tables into JSON and CSV in memory, so that they are read as any file is."""

import json
import os
from collections.abc import Mapping
from dataclasses import asdict, is_dataclass
from datetime import date, timedelta
from typing import TYPE_CHECKING, Any, TypeGuard

from .errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame

PathLike = str | os.PathLike[str]
Document = PathLike | Mapping[str, Any]


def is_table(value: object) -> "TypeGuard[DataFrame]":
    return hasattr(value, "to_csv") and hasattr(value, "columns")


class Inputs:
    """The inputs of one call. It keeps the text of each table that they hold."""

    def __init__(self) -> None:
        self.tables: dict[str, dict[str, str]] = {}

    def document(self, document: Document, name: str) -> dict[str, str]:
        """A file's name, or a name for messages with the text that stands in for the file."""
        if not isinstance(document, Mapping):
            return {"name": os.fspath(document)}
        plain = {key: self.plain(key, value) for key, value in document.items()}
        if isinstance(plain.get("from"), str):
            plain["from"] = os.path.abspath(str(plain["from"]))
        return {"name": f"{name}.json", "text": json.dumps(plain, indent=1, ensure_ascii=False)}

    def csv(self, table: "DataFrame", name: str) -> dict[str, str]:
        table = table.reset_index(drop=not any(table.index.names))
        for column in table.select_dtypes("timedelta"):
            table[column] = table[column].dropna().map(lambda time: self.plain(name, time))
        return {"name": f"{name}.csv", "text": table.to_csv(index=False)}

    def table(self, table: "DataFrame", name: str) -> str:
        """The path by which a config names it. No file on disk is likely to have that path."""
        path = f"<table {len(self.tables) + 1}>/{name}.csv"
        self.tables[path] = self.csv(table, name)
        return path

    def plain(self, key: str, value: object) -> object:
        """As JSON can hold it. Paths in a dict start from the working folder."""
        if is_table(value):
            return {"file": self.table(value, key)}
        if isinstance(value, Mapping):
            plain = {
                str(name): self.plain(name, item) for name, item in value.items() if name != "file"
            }
            if (file := value.get("file")) is not None:
                plain["file"] = self.table(file, key) if is_table(file) else os.path.abspath(file)
            return plain
        if is_dataclass(value) and not isinstance(value, type):
            return self.plain(
                key, {name: item for name, item in asdict(value).items() if item != ()}
            )
        if isinstance(value, list | tuple):
            return [self.plain(key, item) for item in value]
        if isinstance(value, timedelta):
            return f"{value.total_seconds():f}s"
        if isinstance(value, date | os.PathLike):
            return str(value)
        if hasattr(value, "tolist"):
            return self.plain(key, value.tolist())
        if value is None or isinstance(value, str | int | float):
            return value
        raise InputError(
            f"{key} holds a {type(value).__name__}; give text, numbers, lists or dicts"
        )

    def overrides(self, changes: Mapping[str, object]) -> list[str]:
        return [
            f"{key}={json.dumps(self.plain(key, value), ensure_ascii=False)}"
            for key, value in changes.items()
        ]
