"""What the functions return. docs/results.md explains the fields."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame

Json = dict[str, Any]


@dataclass(frozen=True)
class Update:
    """How a command is going. A note has no fraction, and only training has a best value."""

    message: str
    fraction: float | None = None
    best_value: float | None = None


@dataclass(frozen=True)
class Visit:
    site: str
    time: int


@dataclass(frozen=True)
class Shift:
    day: int
    crew: int
    visits: tuple[Visit, ...]


@dataclass(frozen=True)
class Schedule:
    """A single agent's has `visits`, and a rota has `shifts`.

    That of several agents has a schedule for each in `agents`, and no period of its own.
    """

    period: int = 0
    visits: tuple[Visit, ...] = ()
    shifts: tuple[Shift, ...] = ()
    agents: tuple["Schedule", ...] = ()

    @staticmethod
    def read(fields: Json) -> "Schedule":
        def visits(holder: Json) -> tuple[Visit, ...]:
            return tuple(Visit(visit["site"], visit["time"]) for visit in holder.get("visits", ()))

        if "agents" in fields:
            return Schedule(agents=tuple(map(Schedule.read, fields["agents"])))
        shifts = (Shift(its["day"], its["crew"], visits(its)) for its in fields.get("shifts", ()))
        return Schedule(fields["period"], visits(fields), tuple(shifts))


@dataclass(frozen=True)
class Result(Mapping[str, Any]):
    """The common fields as attributes, and every field of the command's JSON by its key."""

    problem: str
    value: float
    bound: float | None
    lower: float | None
    upper: float | None
    stopped: str | None
    run: Path | None
    schedule: Schedule | None = field(repr=False)
    fields: Json = field(repr=False)

    @staticmethod
    def read(fields: Json) -> "Result":
        return Result(
            problem=fields["problem"],
            value=fields["value"],
            bound=fields.get("bound"),
            lower=fields.get("lower"),
            upper=fields.get("upper"),
            stopped=fields.get("stopped"),
            run=Path(fields["run"]) if "run" in fields else None,
            schedule=Schedule.read(fields["schedule"]) if "schedule" in fields else None,
            fields=fields,
        )

    def __getitem__(self, key: str) -> Any:  # noqa: ANN401
        return self.fields[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self.fields)

    def __len__(self) -> int:
        return len(self.fields)


@dataclass(frozen=True)
class Budget:
    """The `budget` that a target needs, as a value of the config's `key`, and what it buys."""

    key: str
    budget: float
    good_share: float
    last_good_share: float
    stopped: str
    fields: Json = field(repr=False)

    @staticmethod
    def read(fields: Json) -> "Budget":
        names = ("key", "budget", "good_share", "last_good_share", "stopped")
        return Budget(**{name: fields[name] for name in names}, fields=fields)

    def table(self) -> "DataFrame":
        """The same shares for each budget that was tried, from the smallest up."""
        import pandas as pd

        return pd.DataFrame(self.fields["tried"]).set_index("budget")
