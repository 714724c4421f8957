"""Stable-Baselines3's PPO on Rondo's own simulator, through its Gymnasium environment."""

import sys
import time
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecEnv

from programs import BIN, build

if TYPE_CHECKING:
    from rondo.gym import RepairVectorEnv

SETTINGS: dict[str, dict[str, int]] = {
    "SB3, its defaults": {"n_steps": 32},
    "SB3, Rondo's batch sizes": {"n_steps": 128, "n_epochs": 1, "batch_size": 1024},
}
FLEETS = 64
TEST_FLEETS = 1000
TRAINING_SEED, TEST_SEED = 1, 10**6

Array: TypeAlias = NDArray[Any]


@cache
def environment_class() -> "type[RepairVectorEnv]":
    """It comes from this checkout's build, and not from an installed package."""
    build("python_package")
    sys.path.insert(0, str(BIN.parent / "python"))
    from rondo.gym import RepairVectorEnv

    return RepairVectorEnv


class Fleets(VecEnv):  # type: ignore[misc]
    """Adapts the batch to Stable-Baselines3's own interface for one."""

    def __init__(self, config: Path, count: int) -> None:
        self.inner = environment_class()(config, count, autoreset_mode="SameStep")
        spaces = self.inner.single_observation_space, self.inner.single_action_space
        super().__init__(count, *spaces)
        self.seconds = 0.0

    def reset(self) -> Array:
        observations, _ = self.inner.reset(seed=self._seeds)
        self._reset_seeds()
        return observations

    def step_async(self, actions: Array) -> None:
        self.actions = actions

    def step_wait(self) -> tuple[Array, Array, Array, list[dict[str, object]]]:
        # No episode is truncated, so PPO needs no last observations.
        start = time.monotonic()
        observations, rewards, terminated, _, _ = self.inner.step(self.actions)
        self.seconds += time.monotonic() - start
        return observations, rewards, terminated, [{} for _ in terminated]

    def get_attr(self, name: str, *_: object) -> list[object]:
        return [getattr(self.inner, name)] * self.inner.num_envs

    def unused(self, *_: object) -> None:
        """For the parts of the interface that training never calls."""

    close = set_attr = env_method = env_is_wrapped = unused


def survival(model: PPO, config: Path, deterministic: bool) -> float:
    fleets = environment_class()(config, TEST_FLEETS)
    view, _ = fleets.reset(seed=TEST_SEED)
    lives, running = 0.0, np.ones(TEST_FLEETS, dtype=bool)
    while running.any():
        view, alive, ended, _, _ = fleets.step(model.predict(view, deterministic=deterministic)[0])
        lives += alive[running].sum()
        running &= ~ended
    return float(lives / TEST_FLEETS)


class Learned(NamedTuple):
    steps_a_second: float
    survival: float
    """This is by the better of its two ways to act."""
    with_a_free_simulator: float
    """These are the steps a second if the environment took no time at all."""


def learn(config: Path, seconds: float, settings: dict[str, int]) -> Learned:
    fleets = Fleets(config, FLEETS)
    model = PPO("MlpPolicy", fleets, device="cpu", seed=TRAINING_SEED, **settings)
    start = time.monotonic()
    model.learn(10**12, callback=lambda *_: time.monotonic() - start < seconds)
    spent = time.monotonic() - start
    best = max(survival(model, config, way) for way in (True, False))
    return Learned(
        model.num_timesteps / spent, best, model.num_timesteps / (spent - fleets.seconds)
    )
