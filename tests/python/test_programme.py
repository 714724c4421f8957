from pathlib import Path

import pandas as pd
import pytest
import rondo

# Each asset falls out of good condition in one step, so a step's budget buys one good asset for 10.
PROGRAMME = {
    "problem": "repair",
    "objective": "good_time",
    "horizon": 3,
    "step_budget": 20,
    "good": 100,
    "wear": {"drops": [0, 1]},
    "assets": pd.DataFrame({"id": list("abcd"), "cost": 10}),
}


@pytest.mark.parametrize("target", [0.75, "75%", "0.75"])
def test_the_budget_for_a_target_is_found(target):
    needed = rondo.budget(PROGRAMME, target, progress=False)
    assert (needed.key, needed.budget, needed.good_share) == ("step_budget", 30, 0.75)
    tried = needed.table()["good_share"]
    assert tried.index.is_monotonic_increasing and tried[tried.index < 30].max() == 0.5
    result = rondo.train(PROGRAMME, overrides={needed.key: needed.budget}, progress=False)
    assert pd.DataFrame(result["works"]).groupby("step")["cost"].sum().tolist() == [30] * 3


def test_a_target_out_of_reach_is_infeasible():
    with pytest.raises(rondo.Infeasible, match="50"):
        rondo.budget(PROGRAMME | {"crews": 2}, 0.9, progress=False)


@pytest.mark.parametrize("target", [85, "most", float("nan"), None])
def test_a_bad_target_is_named(target):
    with pytest.raises(rondo.InputError, match='"target" is a share'):
        rondo.budget(PROGRAMME, target)


def test_only_a_programme_has_a_budget():
    with pytest.raises(rondo.InputError, match="only for a repair programme"):
        rondo.budget(Path(rondo.__file__).parent / "examples/robots.yaml", 0.5)
