"""The repair simulator as Gymnasium environments. docs/experiments.md describes them.

Importing this registers "rondo/Repair-v0". It needs: pip install 'gymnasium>=1.1'
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import gymnasium
import numpy as np
from gymnasium.error import ResetNeeded
from gymnasium.spaces import Box, MultiBinary
from gymnasium.utils import EzPickle, seeding
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike

from .api import Overrides
from .episodes import Array, Episodes, States
from .errors import InputError
from .inputs import Document

ID = "rondo/Repair-v0"
INFO_KEYS = ("step", "budget", "conditions", "repaired", "failed")

Info = dict[str, Any]


def spaces_of(episodes: Episodes) -> tuple[Box, MultiBinary]:
    """An observation has the conditions from -2 to 2, and the shares of time and budget left."""
    assets = len(episodes.assets)
    low = np.array([-2] * assets + [0, 0], np.float32)
    high = np.array([2] * assets + [1, 1], np.float32)
    return Box(low, high), MultiBinary(assets)


def vector_info(states: States, holders: Array) -> Info:
    """Each key comes with a mask, which says which of the fleets have it."""
    masks = {f"_{key}": holders.copy() for key in INFO_KEYS}
    return {key: getattr(states, key) for key in INFO_KEYS} | masks


class RepairEnv(gymnasium.Env, EzPickle):  # type: ignore[misc]
    """One fleet, which earns 1 for each step that it completes.

    An action flags the assets to repair. The worst of them are, as far as the crews and the budget
    go. An episode terminates at a failure, and at the horizon, since the time left is observed.
    """

    def __init__(
        self, config: Document, *, overrides: Overrides = None, render_mode: None = None
    ) -> None:
        EzPickle.__init__(self, config, overrides=overrides)
        if render_mode is not None:
            raise TypeError(f"render_mode is {render_mode!r}, but a fleet draws nothing")
        self._episodes = Episodes(config, overrides, 1)
        self._running = False
        self.assets = self._episodes.assets
        self.observation_space, self.action_space = spaces_of(self._episodes)
        self.spec = replace(gymnasium.spec(ID), kwargs={"config": config, "overrides": overrides})

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Array, Info]:
        super().reset(seed=seed)
        self._episodes.restart({0: self.np_random})
        return self._look()

    def step(self, action: ArrayLike) -> tuple[Array, float, bool, bool, Info]:
        if not self._running:
            raise ResetNeeded("no episode is under way; call reset")
        self._episodes.step(action, self.action_space.shape)
        observation, info = self._look()
        return observation, float(not info["failed"]), not self._running, False, info

    def _look(self) -> tuple[Array, Info]:
        states = self._episodes.states()
        self._running = not states.ended[0]
        rows = {key: getattr(states, key)[0] for key in INFO_KEYS}
        info = {key: row if row.ndim else row.item() for key, row in rows.items()}
        return self._episodes.observations()[0], info


class RepairVectorEnv(VectorEnv):  # type: ignore[misc]
    """Many fleets, which take each step in one call of the C++.

    It gives just what Gymnasium's SyncVectorEnv would give for so many of RepairEnv.
    """

    def __init__(
        self,
        config: Document,
        num_envs: int = 1,
        *,
        overrides: Overrides = None,
        autoreset_mode: AutoresetMode | str = AutoresetMode.NEXT_STEP,
        threads: int = 0,
    ) -> None:
        self._episodes = Episodes(config, overrides, num_envs, threads)
        self._generators: dict[int, np.random.Generator] = {}
        self._ended = np.ones(num_envs, bool)
        self.assets = self._episodes.assets
        self.num_envs = num_envs
        self.autoreset_mode = AutoresetMode(autoreset_mode)
        self.metadata = {"autoreset_mode": self.autoreset_mode, "render_modes": []}
        self.single_observation_space, self.single_action_space = spaces_of(self._episodes)
        self.observation_space = batch_space(self.single_observation_space, num_envs)
        self.action_space = batch_space(self.single_action_space, num_envs)

    def reset(
        self, *, seed: int | Sequence[int | None] | None = None, options: Info | None = None
    ) -> tuple[Array, Info]:
        """Fleet i gets `seed` + i. `options["reset_mask"]` keeps the reset to some of them."""
        if isinstance(seed, int | np.integer):
            super().reset(seed=int(seed))
            seed = range(seed, seed + self.num_envs)
        seeds = [None] * self.num_envs if seed is None else seed
        chosen = np.asarray((options or {}).get("reset_mask", [True] * self.num_envs), bool)
        if len(seeds) != self.num_envs or chosen.shape != (self.num_envs,):
            raise InputError(f"a list of seeds, or a reset_mask, must have {self.num_envs} items")
        for fleet, its_seed in enumerate(seeds):
            if chosen[fleet] and (its_seed is not None or fleet not in self._generators):
                self._generators[fleet] = seeding.np_random(its_seed)[0]
        self._restart(chosen)
        return self._episodes.observations(), vector_info(self._episodes.states(), chosen)

    def step(self, actions: ArrayLike) -> tuple[Array, Array, Array, Array, Info]:
        waiting = self._ended
        by_hand = self.autoreset_mode == AutoresetMode.DISABLED
        if len(self._generators) < self.num_envs or (by_hand and waiting.any()):
            raise ResetNeeded("some fleets have no episode under way; call reset")
        self._episodes.step(actions, self.action_space.shape)
        self._restart(waiting)
        states = self._episodes.states()
        self._ended = states.ended.copy()
        rewards, terminated = (~states.failed & ~waiting).astype(float), states.ended
        info = {}
        if self.autoreset_mode == AutoresetMode.SAME_STEP and terminated.any():
            info = self._final_info(states)
            self._restart(terminated)
            states = self._episodes.states()
        info |= vector_info(states, np.ones_like(terminated))
        return self._episodes.observations(), rewards, terminated, np.zeros_like(terminated), info

    def _restart(self, chosen: Array) -> None:
        if fleets := np.flatnonzero(chosen).tolist():
            self._episodes.restart({fleet: self._generators[fleet] for fleet in fleets})
            self._ended = self._ended & ~chosen

    def _final_info(self, states: States) -> Info:
        observations, finals = self._episodes.observations(), np.full(self.num_envs, None)
        for fleet in np.flatnonzero(states.ended):
            finals[fleet] = observations[fleet]
        info = {"final_obs": finals, "final_info": vector_info(states, states.ended)}
        return info | {f"_{key}": states.ended.copy() for key in info}


gymnasium.register(
    ID, entry_point=f"{__name__}:RepairEnv", vector_entry_point=f"{__name__}:RepairVectorEnv"
)
