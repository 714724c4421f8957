"""Rondo plans whom to visit, how often and in what order, for ever."""

from importlib import import_module
from typing import TYPE_CHECKING

from .api import act, budget, check, evaluate, export, load, plan, resume, solve, train, travel
from .comparison import compare
from .errors import Infeasible, InputError, Interrupted, RondoError
from .library import BUILD
from .payoff import MeanPayoff, Move, Protection
from .results import Budget, Result, Schedule, Shift, Update, Visit

if TYPE_CHECKING:
    from .runs import Logits, Run, View
    from .tables import Comparison

__version__: str = BUILD["version"]
__all__ = [
    "Budget",
    "Comparison",
    "Infeasible",
    "InputError",
    "Interrupted",
    "Logits",
    "MeanPayoff",
    "Move",
    "Protection",
    "Result",
    "RondoError",
    "Run",
    "Schedule",
    "Shift",
    "Update",
    "View",
    "Visit",
    "act",
    "budget",
    "check",
    "compare",
    "evaluate",
    "export",
    "load",
    "plan",
    "resume",
    "solve",
    "train",
    "travel",
]

# The command starts through this package too, and must not wait for pandas or torch.
_SLOW_MODULES = {"Comparison": ".tables", "Logits": ".runs", "Run": ".runs", "View": ".runs"}


def __getattr__(name: str) -> object:
    if name not in _SLOW_MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_SLOW_MODULES[name], __name__), name)
