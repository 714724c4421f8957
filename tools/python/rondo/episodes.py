"""Lives of one fleet in the C++ simulator, as arrays with a row for each."""

import json
import operator
import warnings
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .api import Overrides, problem
from .calls import answer_in
from .errors import InputError
from .inputs import Document
from .library import loaded_torch

Array: TypeAlias = NDArray[Any]


class States(NamedTuple):
    step: Array
    budget: Array
    conditions: Array
    repaired: Array
    failed: Array
    ended: Array


class Episodes:
    """One that has ended stays as it is until it is restarted."""

    def __init__(
        self, config: Document, overrides: Overrides, count: int, threads: int = 0
    ) -> None:
        self._torch = loaded_torch()
        self._simulator = self._torch.classes.rondo.Episodes()
        request = problem(config, None, overrides) | {
            "count": operator.index(count),
            "threads": threads,
        }
        answer = answer_in(self._simulator.load(json.dumps(request)))
        for warning in answer["warnings"]:
            warnings.warn(warning, stacklevel=3)
        self.assets: tuple[str, ...] = tuple(answer["assets"])

    def restart(self, generators: Mapping[int, np.random.Generator]) -> None:
        """Begins each of the numbered episodes again, with luck from its generator."""
        seeds = [int(generator.integers(2**63)) for generator in generators.values()]
        self._simulator.restart(list(generators), seeds)

    def step(self, actions: ArrayLike, shape: tuple[int, ...]) -> None:
        given = np.asarray(actions)
        if given.shape != shape:
            raise InputError(f"the action has shape {given.shape}; give one of shape {shape}")
        wanted = given == 1
        if not (wanted | (given == 0)).all():
            raise InputError("an action has 1 for each asset to repair, and 0 for every other")
        self._simulator.step(self._torch.from_numpy(wanted))

    def observations(self) -> Array:
        rows: Array = self._simulator.observations().numpy()
        return rows

    def states(self) -> States:
        return States(*(tensor.numpy() for tensor in self._simulator.states()))
