import pickle
import subprocess
import sys
import warnings
from pathlib import Path

import gymnasium
import numpy as np
import pandas as pd
import pytest
import rondo
from gymnasium.error import ResetNeeded
from gymnasium.utils.env_checker import check_env
from gymnasium.vector import AutoresetMode, SyncVectorEnv
from rondo.gym import RepairEnv, RepairVectorEnv

EXAMPLES = Path(rondo.__file__).parent / "examples"
PLAIN = {
    "problem": "repair",
    "horizon": 30,
    "budget": 13,
    "crews": 2,
    "assets": [
        {"id": name, "shape": 1.3, "scale": scale, "cost": cost, "condition": 80}
        for name, scale, cost in zip("abcde", (9, 11, 8, 12, 6), (1, 2, 1, 0.5, 1), strict=True)
    ],
}
BANKED = PLAIN | {"setup_cost": 0.5, "banks": [{"assets": ["a", "b", "c"], "needs": 2}]}


def steady(*drops, **keys):
    """Each asset loses the same in every step."""
    assets = [{"drops": [0] * drop + [1]} for drop in drops]
    return {"problem": "repair", "horizon": 20, "budget": 100, "assets": assets} | keys


@pytest.mark.parametrize("config", [EXAMPLES / "robots.yaml", BANKED, PLAIN | {"budget": 0}])
def test_gymnasiums_checker_has_nothing_to_say(config):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        check_env(RepairEnv(config))
        check_env(gymnasium.make("rondo/Repair-v0", config=config).unwrapped)


@pytest.mark.parametrize("config", [PLAIN, BANKED])
def test_episodes_last_as_long_as_rondo_says(config):
    brief = {"training.steps": 0, "ppo.rollout": 20_000}
    baselines = rondo.train(config, overrides=brief, progress=False)["baselines"]
    fleets = RepairVectorEnv(config, 5000)
    for name in ("no_repairs", "worst_first"):
        expected = baselines[name]
        _, info = fleets.reset(seed=1)
        lives, spent = np.zeros(fleets.num_envs), np.zeros(fleets.num_envs)
        running = np.ones(fleets.num_envs, bool)
        while running.any():
            actions = info["conditions"] <= expected.get("threshold", -1)
            _, rewards, ended, _, info = fleets.step(actions)
            lives += rewards * running
            spent[running] = config["budget"] - info["budget"][running]
            running &= ~ended
        error = np.hypot(lives.std() / np.sqrt(len(lives)), expected["standard_error"])
        assert 0 < error < 0.1
        assert lives.mean() == pytest.approx(expected["value"], abs=4 * error)
        assert spent.mean() == pytest.approx(expected["spent"], abs=0.2)


def test_every_step_keeps_the_rules_and_ends_just_at_a_failure():
    fleets = RepairVectorEnv(BANKED | {"horizon": 12}, 300, autoreset_mode="Disabled")
    costs = np.array([asset["cost"] for asset in BANKED["assets"]])
    random = np.random.default_rng(2)
    _, before = fleets.reset(seed=3)
    failures = horizons = 0
    for _ in range(60):
        actions = random.random((300, 5)) < np.linspace(0, 0.8, 300)[:, None]
        observations, rewards, ended, truncated, info = fleets.step(actions)
        repaired, conditions = info["repaired"], info["conditions"]
        assert observations in fleets.observation_space
        assert (repaired <= actions).all() and repaired.sum(1).max() == 2
        paid = repaired @ costs + 0.5 * repaired.any(1)
        assert info["budget"] == pytest.approx(before["budget"] - paid, abs=1e-9)
        assert (conditions[repaired] == 100).all()
        assert (conditions <= before["conditions"])[~repaired].all()
        broken = ((conditions[:, :3] > 0).sum(1) < 2) | (conditions[:, 3:] == 0).any(1)
        assert (info["failed"] == broken).all() and (rewards == ~broken).all()
        assert (ended == broken | (info["step"] == 12)).all() and not truncated.any()
        failures, horizons = failures + broken.sum(), horizons + (ended & ~broken).sum()
        _, before = fleets.reset(options={"reset_mask": ended})
    assert failures > 100 and horizons > 10


def test_the_worst_assets_get_the_crews_and_the_money():
    fleet = RepairEnv(steady(10, 30, 20, crews=2, budget=3))
    fleet.reset()
    fleet.step([0, 0, 0])
    observation, reward, ended, _, info = fleet.step([1, 1, 1])
    assert info["conditions"].tolist() == [80, 100, 100] and (reward, ended) == (1, False)
    assert observation == pytest.approx([1.2, 2, 2, 18 / 20, 1 / 3])
    assert fleet.step([1, 1, 1])[4]["repaired"].tolist() == [True, False, False]
    assert not fleet.step([1, 1, 1])[4]["repaired"].any()


def test_a_bank_outlives_one_failure_and_that_asset_can_be_repaired():
    fleet = RepairEnv(steady(50, 25, banks=[{"assets": [1, 2], "needs": 1}]))
    fleet.reset()
    steps = [fleet.step([number == 2, 0]) for number in range(5)]
    conditions = [[50, 75], [0, 50], [100, 25], [50, 0], [0, 0]]
    assert [step[4]["conditions"].tolist() for step in steps] == conditions
    assert [step[1:3] for step in steps] == [(1, False)] * 4 + [(0, True)]
    with pytest.raises(ResetNeeded):
        fleet.step([0, 0])


def assert_same_info(ours, theirs):
    assert ours.keys() == theirs.keys()
    for key in (key for key in ours if not key.startswith("_")):
        mask = ours[f"_{key}"]
        assert (mask == theirs[f"_{key}"]).all()
        if key == "final_info":
            assert_same_info(ours[key], theirs[key])
        else:
            assert np.array_equal(list(ours[key][mask]), list(theirs[key][mask]))


@pytest.mark.parametrize("mode", list(AutoresetMode))
def test_the_batch_does_what_gymnasium_does_with_single_fleets(mode):
    ours = gymnasium.make_vec("rondo/Repair-v0", 4, config=BANKED, autoreset_mode=mode)
    theirs = SyncVectorEnv([lambda: RepairEnv(BANKED)] * 4, autoreset_mode=mode)
    assert isinstance(ours, RepairVectorEnv) and ours.metadata["autoreset_mode"] == mode
    assert (ours.observation_space, ours.action_space) == (
        theirs.observation_space,
        theirs.action_space,
    )

    def in_both(call):
        (*arrays, info), (*expected, expected_info) = call(ours), call(theirs)
        for array, other in zip(arrays, expected, strict=True):
            assert np.array_equal(array, other) and array.dtype == other.dtype
        assert_same_info(info, expected_info)
        return arrays

    random = np.random.default_rng(0)
    endings = 0
    for seed in (7, None, [1, None, 1, 2]):
        in_both(lambda fleets, seed=seed: fleets.reset(seed=seed))
        for actions in random.random((40, 4, 5)) < 0.1:
            ended = in_both(lambda fleets, actions=actions: fleets.step(actions))[2]
            endings += ended.sum()
            if mode == AutoresetMode.DISABLED and ended.any():
                in_both(lambda fleets, mask=ended: fleets.reset(options={"reset_mask": mask}))
    assert endings > 20


def test_the_seed_and_not_the_threads_decides_the_wear():
    table = pd.DataFrame({"shape": [2] * 500, "scale": 5})

    def worn(seed, threads):
        fleets = RepairVectorEnv(PLAIN | {"assets": table}, 100, threads=threads)
        fleets.reset(seed=seed)
        return fleets.step(np.zeros((100, 500)))[0]

    assert np.array_equal(worn(1, 1), worn(1, 3))
    assert not np.array_equal(worn(1, 1), worn(2, 1))
    assert len(np.unique(worn(1, 1), axis=0)) == 100


def test_a_fleet_can_be_sent_to_another_process():
    fleet = RepairEnv(PLAIN, overrides={"budget": 4})
    assert pickle.loads(pickle.dumps(fleet)).reset()[1]["budget"] == pytest.approx(4)
    assert fleet.assets == tuple("abcde")


def test_bad_input_is_named():
    for config, message in [
        (EXAMPLES / "museum.yaml", "problem: repair"),
        (EXAMPLES / "footbridges.yaml", "this is a programme"),
        (PLAIN | {"budget": -1}, "budget is -1"),
    ]:
        with pytest.raises(rondo.InputError, match=message):
            RepairEnv(config)
    for count in (0, 10**10):
        with pytest.raises(rondo.InputError, match=f'"num_envs" is {count}; it must be from 1'):
            RepairVectorEnv(PLAIN, count)
    fleets = RepairVectorEnv(PLAIN, 2)
    with pytest.raises(ResetNeeded):
        fleets.step(np.zeros((2, 5)))
    with pytest.raises(rondo.InputError, match="must have 2 items"):
        fleets.reset(seed=[1])
    fleets.reset()
    with pytest.raises(rondo.InputError, match=r"shape \(5, 2\); give one of shape \(2, 5\)"):
        fleets.step(np.zeros((5, 2)))
    with pytest.raises(rondo.InputError, match="1 for each asset"):
        fleets.step(np.full((2, 5), 0.7))


def test_the_package_loads_without_gymnasium_or_pandas():
    probe = "import sys, rondo; assert not {'gymnasium', 'pandas', 'torch'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", probe], check=True)
