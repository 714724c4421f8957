"""The mean payoff of a randomised strategy, as a differentiable function."""

import json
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


class MeanPayoff:
    """The exact value of a single agent's strategies, from logits of shape [..., 2, moves].

    Row 0 holds the moves' logits, under a softmax over those of one state. Row 1 holds the logits
    of waiting one more unit. The config's training.memory and training.candidates set the moves.
    It is worked out in doubles on the CPU, and has first derivatives only.
    """

    def __init__(
        self, config: Document, *, sites: "DataFrame | None" = None, overrides: Overrides = None
    ) -> None:
        self._objective = loaded_torch().classes.rondo.Objective()
        request = json.dumps(problem(config, sites, overrides))
        self._moves: list[Json] = answer_in(self._objective.load(request))["strategy"]["moves"]
        self.moves = tuple(
            Move(move["from"], move["to"], move.get("from_memory", 0), move.get("to_memory", 0))
            for move in self._moves
        )
        self.shape = (2, len(self.moves))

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
        if logits.dim() != 2:
            raise InputError(f"the logits have shape {list(logits.shape)}; give one strategy's")
        probabilities, waits = (row.tolist() for row in self.chances(logits.double()))
        moves = zip(self._moves, probabilities, waits, strict=True)
        return {
            "strategy": {"moves": [move | {"probability": p, "wait": w} for move, p, w in moves]}
        }

    def _batch(self, logits: "Tensor") -> "Tensor":
        if logits.shape[-2:] != self.shape or not logits.is_floating_point() or not logits.numel():
            raise InputError(
                f"the logits have shape {list(logits.shape)} and type {logits.dtype}; "
                f"give floats of shape [..., 2, {len(self.moves)}]"
            )
        return logits.cpu().double().reshape(-1, *self.shape).contiguous()
