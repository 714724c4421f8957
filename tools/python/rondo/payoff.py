"""A randomised strategy's mean payoff, and its protection, as differentiable functions."""

import json
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from .api import Overrides, problem
from .calls import answer_in
from .errors import InputError
from .inputs import Document
from .library import loaded_torch
from .results import Json

if TYPE_CHECKING:
    from pandas import DataFrame
    from torch import Tensor


@dataclass(frozen=True)
class Move:
    source: str
    target: str
    source_memory: int
    target_memory: int


class Strategies:
    """The strategies over a config's moves, as logits of shape [..., *shape]."""

    def __init__(self, reply: str, rows: tuple[int, ...]) -> None:
        self._moves: list[Json] = answer_in(reply)["strategy"]["moves"]
        self.moves = tuple(
            Move(move["from"], move["to"], move.get("from_memory", 0), move.get("to_memory", 0))
            for move in self._moves
        )
        self.shape = (*rows, len(self.moves))

    def _batch(self, logits: "Tensor") -> "Tensor":
        fits = logits.shape[-len(self.shape) :] == self.shape
        if not fits or not logits.is_floating_point() or not logits.numel():
            raise InputError(
                f"the logits have shape {list(logits.shape)} and type {logits.dtype}; "
                f"give floats of shape [..., {', '.join(map(str, self.shape))}]"
            )
        return logits.cpu().double().reshape(-1, *self.shape).contiguous()

    def _expect_one(self, logits: "Tensor") -> None:
        if logits.dim() != len(self.shape):
            raise InputError(f"the logits have shape {list(logits.shape)}; give one strategy's")


class MeanPayoff(Strategies):
    """The exact value of a single agent's strategies, from logits of shape [..., 2, moves].

    Row 0 holds the moves' logits, under a softmax over those of one state. Row 1 holds the logits
    of waiting one more unit. The config's training.memory and training.candidates set the moves.
    It is worked out in doubles on the CPU, and has first derivatives only.
    """

    def __init__(
        self, config: Document, *, sites: "DataFrame | None" = None, overrides: Overrides = None
    ) -> None:
        self._objective = loaded_torch().classes.rondo.Objective()
        super().__init__(self._objective.load(json.dumps(problem(config, sites, overrides))), (2,))

    def __call__(self, logits: "Tensor") -> "Tensor":
        values = self._objective.value(self._batch(logits))
        return values.reshape(logits.shape[:-2]).to(logits)

    def chances(self, logits: "Tensor") -> "tuple[Tensor, Tensor]":
        """Each move's probability, and its chance of waiting one more unit: [..., moves] each."""
        shape = (*logits.shape[:-2], len(self.moves))
        probability, wait = self._objective.chances(self._batch(logits))
        return probability.reshape(shape).to(logits), wait.reshape(shape).to(logits)

    def strategy(self, logits: "Tensor") -> Json:
        """One strategy, in the form that `evaluate` reads."""
        self._expect_one(logits)
        probabilities, waits = (row.tolist() for row in self.chances(logits.double()))
        moves = zip(self._moves, probabilities, waits, strict=True)
        return {
            "strategy": {"moves": [move | {"probability": p, "wait": w} for move, p, w in moves]}
        }


class Protection(Strategies):
    """The exact protection of a guard's strategies, from logits of shape [..., moves].

    A softmax over the logits of one state gives its moves' probabilities. The config's
    training.memory and training.candidates set the moves. It is worked out in doubles on the CPU,
    and has first derivatives only.
    """

    def __init__(
        self, config: Document, *, sites: "DataFrame | None" = None, overrides: Overrides = None
    ) -> None:
        self._objective = loaded_torch().classes.rondo.Protection()
        super().__init__(self._objective.load(json.dumps(problem(config, sites, overrides))), ())

    def __call__(self, logits: "Tensor", temperature: float = 0) -> "Tensor":
        """Above 0, `temperature` gives the soft form that training climbs, in units of worth.

        There every attack has a part in the gradient, and weighs as much as its move is made.
        """
        if not 0 <= temperature < math.inf:
            raise InputError(f"the temperature is {temperature}; it must be finite, and 0 or more")
        values = self._objective.value(self._batch(logits), float(temperature))
        return values.reshape(logits.shape[:-1]).to(logits)

    def chances(self, logits: "Tensor", prune: float = 0) -> "Tensor":
        """Each move's probability. It is 0 below `prune` times that of its state's likeliest."""
        if not 0 <= prune <= 1:
            raise InputError(f"prune is {prune}; it must be from 0 to 1")
        chances = self._objective.chances(self._batch(logits), float(prune))
        return chances.reshape(logits.shape).to(logits)

    def strategy(self, logits: "Tensor", prune: float = 0) -> Json:
        """One strategy, in the form that `evaluate` reads."""
        self._expect_one(logits)
        moves = zip(self._moves, self.chances(logits.double(), prune).tolist(), strict=True)
        return {"strategy": {"moves": [move | {"probability": p} for move, p in moves if p > 0]}}
