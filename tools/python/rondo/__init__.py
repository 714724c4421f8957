"""Rondo plans whom to visit, how often and in what order, for ever."""

from typing import TYPE_CHECKING

from .api import act, budget, check, evaluate, export, plan, resume, solve, train, travel
from .comparison import compare
from .errors import Infeasible, InputError, Interrupted, RondoError
from .library import BUILD
from .payoff import MeanPayoff, Move, Protection
from .results import Budget, Result, Schedule, Shift, Update, Visit

if TYPE_CHECKING:
    from .tables import Comparison

__version__: str = BUILD["version"]
__all__ = [
    "Budget",
    "Comparison",
    "Infeasible",
    "InputError",
    "Interrupted",
    "MeanPayoff",
    "Move",
    "Protection",
    "Result",
    "RondoError",
    "Schedule",
    "Shift",
    "Update",
    "Visit",
    "act",
    "budget",
    "check",
    "compare",
    "evaluate",
    "export",
    "plan",
    "resume",
    "solve",
    "train",
    "travel",
]


def __getattr__(name: str) -> object:
    """The command starts through this package too, and must not wait for pandas."""
    if name != "Comparison":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .tables import Comparison

    return Comparison
