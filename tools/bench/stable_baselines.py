"""A generated swarm as a batched environment for Stable-Baselines3's PPO."""

import re
import time
from pathlib import Path
from typing import TypeAlias

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecEnv

SETTINGS: dict[str, dict[str, int]] = {
    "SB3, its defaults": {"n_steps": 32},
    "SB3, Rondo's batch sizes": {"n_steps": 128, "n_epochs": 1, "batch_size": 1024},
}
FLEETS = 64

Array: TypeAlias = NDArray[np.generic]


class Swarms(VecEnv):  # type: ignore[misc]
    """Of the robots asked for, the worst are repaired, as far as the crews and the budget go."""

    def __init__(self, config: Path, count: int) -> None:
        text = config.read_text()

        def numbers(key: str) -> Array:
            return np.array(re.findall(key + r": ([0-9.]+)", text), dtype=float)

        self.shape, self.scale = numbers("shape"), numbers("scale")
        self.horizon, self.funds, self.crews = (
            numbers(k)[0] for k in ("horizon", "budget", "crews")
        )
        self.random = np.random.default_rng(1)
        robots = len(self.shape)
        self.conditions = np.zeros((count, robots))
        self.steps, self.budget = np.zeros(count), np.zeros(count)
        self.render_mode = None
        super().__init__(count, spaces.Box(-2, 2, (robots + 2,)), spaces.MultiBinary(robots))

    def renew(self, which: Array | slice) -> Array:
        self.conditions[which], self.steps[which], self.budget[which] = 100, 0, self.funds
        view = [self.conditions / 25 - 2, 1 - self.steps / self.horizon, self.budget / self.funds]
        return np.column_stack(view).astype(np.float32)

    def reset(self) -> Array:
        return self.renew(slice(None))

    def step_async(self, actions: Array) -> None:
        self.asked = actions > 0

    def step_wait(self) -> tuple[Array, Array, Array, list[dict[str, object]]]:
        rank = np.where(self.asked, self.conditions, np.inf).argsort(1).argsort(1)
        repaired = self.asked & (rank < np.minimum(self.crews, self.budget)[:, None])
        drops = np.floor(self.scale * self.random.weibull(self.shape, self.conditions.shape))
        self.conditions = np.where(repaired, 100, self.conditions - drops)
        self.budget -= repaired.sum(1)
        self.steps += 1
        alive = self.conditions.min(1) > 0
        done = ~alive | (self.steps >= self.horizon)
        return self.renew(done), alive.astype(np.float32), done, [{} for _ in done]

    def get_attr(self, name: str, *_: object) -> list[object]:
        return [getattr(self, name)] * len(self.steps)

    def unused(self, *_: object) -> None:
        """For the parts of the interface that training never calls."""

    close = set_attr = env_method = env_is_wrapped = unused


def survival(model: PPO, swarms: Swarms, deterministic: bool) -> float:
    view, lives, running = swarms.reset(), 0.0, np.ones(swarms.num_envs, dtype=bool)
    while running.any():
        view, alive, done, _ = swarms.step(model.predict(view, deterministic=deterministic)[0])
        lives += alive[running].sum()
        running &= ~done
    return float(lives / swarms.num_envs)


def learn(config: Path, seconds: float, settings: dict[str, int]) -> tuple[float, float]:
    """The simulated steps a second, and the survival by the better of its two ways to act."""
    model = PPO("MlpPolicy", Swarms(config, FLEETS), device="cpu", seed=1, **settings)
    start = time.monotonic()
    model.learn(10**12, callback=lambda *_: time.monotonic() - start < seconds)
    rate = model.num_timesteps / (time.monotonic() - start)
    return rate, max(survival(model, Swarms(config, 1000), way) for way in (True, False))
