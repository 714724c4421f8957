"""Rondo plans whom to visit, how often and in what order, for ever."""

from .api import act, check, evaluate, export, plan, resume, solve, train, travel
from .comparison import Comparison, compare
from .errors import Infeasible, InputError, Interrupted, RondoError
from .library import BUILD
from .payoff import MeanPayoff, Move, Protection
from .results import Result, Schedule, Shift, Update, Visit

__version__: str = BUILD["version"]
__all__ = [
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
