import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import rondo
import torch
from rondo.gym import RepairVectorEnv

EXAMPLES = Path(rondo.__file__).parent / "examples"
SAMPLES = Path(__file__).parents[1] / "samples"
SITES = pd.DataFrame(
    {"id": list("abcd"), "x": [0, 3, 9, 4], "y": [0, 4, 0, 7], "every": [15, 30, 60, 60]}
)
ROUND = {
    "problem": "service",
    "sites": SITES,
    "travel": {"metric": "euclidean"},
    "search": {"effort": 0.05},
}
FLEET = {
    "problem": "repair",
    "horizon": 30,
    "budget": 14,
    "crews": 2,
    "assets": pd.DataFrame({"id": list("abcde"), "shape": 2, "scale": [9, 11, 8, 12, 6]}),
    "ppo": {"rollout": 20_000},
}


def trained(config, **training):
    overrides = {f"training.{key}": value for key, value in training.items()}
    return rondo.load(rondo.train(config, overrides=overrides, progress=False))


def strategy_in(table):
    """Works out a strategy for `evaluate` from the labels of one restart's moves."""
    odds = np.exp(table["logit"].astype(float))
    chances = odds / odds.groupby([table["source"], table["source_memory"]]).transform("sum")
    names = {"source": "from", "target": "to"}
    names |= {f"{key}_memory": f"{name}_memory" for key, name in names.items()}
    return table[list(names)].rename(columns=names).assign(probability=chances)


def test_a_rounds_logits_give_the_values_in_its_metrics():
    # The last step has a rate of 0, so the logits are still those that it reported on.
    run = trained(ROUND, steps=10, restarts=4, memory=2, gradient="exact", final_rate=0)
    logits = run.logits["region0.gradient"]
    assert logits.axes == ("restart", "part", "move") and logits.shape[:2] == (2, 2)
    assert list(logits.labels["restart"]["restart"]) == [2, 3]
    payoff = rondo.MeanPayoff(ROUND, overrides={"training.memory": 2})
    assert tuple(rondo.Move(*row) for row in logits.labels["move"].values) == payoff.moves
    last = run.strategy_metrics.query("first_restart == 2 and step == 10")
    assert payoff(logits.tensor).tolist() == pytest.approx(list(last["strategy_values"]), rel=0.02)
    row = logits.table().query("restart == 3 and part == 'wait'").iloc[5]
    assert row["logit"] == logits.tensor[1, 1, 5] and row["target"] == payoff.moves[5].target


@pytest.mark.filterwarnings("ignore:there is more work")
def test_the_likeliest_patterns_of_laps_make_the_cycles_in_the_metrics():
    sites = SITES.assign(every=[10, 12, 25, 50], required=[False, False, False, True])
    config = ROUND | {"sites": sites}
    run = trained(config, steps=40, restarts=1)
    (strategies,) = run.logits["region0.laps.wait"].shape
    logged = run.strategy_metrics.query("stage == 'laps'")["cycle_values"].tail(strategies)
    travel = rondo.travel(config)
    times = pd.DataFrame(travel["times"], travel["ids"], travel["ids"])
    matches = 0
    for strategy, value in enumerate(logged):
        table = run.logits[f"region0.laps.{strategy}"].table()
        assert table.query("logit == -inf")[["site", "laps"]].values.tolist() == [["d", ()]]
        chosen = table.loc[table.groupby("site")["logit"].idxmax()].explode("laps").dropna()
        route = list(chosen.sort_values(["laps", "position"])["site"])
        legs = [times.loc[a, b] for a, b in zip(route, route[1:] + route[:1], strict=True)]
        if np.isfinite(legs).all():
            starts = np.cumsum([0, *legs]).astype(int).tolist()
            plan = rondo.Schedule(starts[-1], tuple(map(rondo.Visit, route, starts)))
            matches += rondo.evaluate(config, plan).value == pytest.approx(value)
    # Rondo also tries a draw of the patterns, and waits, which may do better.
    assert matches > strategies / 2


def test_a_patrols_labelled_logits_are_the_strategies_that_it_scored():
    config = EXAMPLES / "museum.yaml"
    run = trained(config, steps=40, restarts=2, batch=2)
    logits = run.logits["patrol"]
    assert logits.axes == ("restart", "move")
    scored = run.strategy_metrics["strategy_values"].tail(2)
    for (_, table), value in zip(logits.table().groupby("restart"), scored, strict=True):
        likeliest = table.groupby(["source", "source_memory"])["logit"].transform("max")
        moves = strategy_in(table[table["logit"] >= likeliest + np.log(0.01)])
        plan = {"strategy": {"moves": moves.to_dict("records")}}
        assert value > 0
        assert rondo.evaluate(config, plan).value == pytest.approx(value, rel=1e-3)


def test_several_agents_have_the_logits_of_their_convoy():
    run = trained(ROUND | {"agents": 2}, steps=3, restarts=1)
    moves = run.logits["district0.convoy.gradient"].labels["move"]
    assert set(moves["source"]) == set("abcd")
    assert set(run.logits["district0.convoy.laps.0"].labels["site"]["site"]) == set("abcd")


def test_a_rotas_likeliest_patterns_share_the_one_trip_that_is_needed():
    sites = SITES.assign(every=[None, "1w", "1w", "1w"], days=[None, None, "wed", None])
    calendar = {"depot": "a", "workdays": "mon-fri", "shift": "8-16", "cycle": "2w"}
    run = trained(ROUND | {"unit": "minute", "sites": sites, "calendar": calendar}, steps=40)
    table = run.logits["patterns"].table()
    likeliest = table.loc[table.groupby("site")["logit"].idxmax()]
    assert likeliest[["site", "days"]].values.tolist() == [[site, (2, 9)] for site in "bcd"]
    assert [shift.day for shift in run.result.schedule.shifts] == [2, 9]
    assert table.query("site == 'b'")["days"].nunique() >= 5


@pytest.mark.parametrize("agent", [{}, {"prior": "none", "width": 8, "layers": 3}])
def test_the_actor_in_torch_gives_the_agents_logits_and_decisions(agent):
    run = trained(FLEET | {"agent": agent}, steps=80, learning_rate=0.03)
    actor = run.networks["agent.best.actor"]
    assert len(actor) == 2 * agent.get("layers", 2) + 1
    assert torch.equal(actor[2].weight, run.tensors["agent.best.actor.2.weight"])
    assert run.shapes().loc["agent.best.critic.2.weight", "axes"] == ("output", "input")
    conditions = np.random.default_rng(1).integers(1, 80, (40, 5))
    states = [{"step": 10, "budget": 10, "conditions": row} for row in conditions]
    repairs = corrections = 0
    for state, decision in zip(states, rondo.act(run.path, states), strict=True):
        view = run.view(state)
        logits = actor(view.inputs).detach() + view.prior
        assert torch.allclose(logits, view.logits, atol=1e-4)
        assert run.networks["agent.best.critic"](view.summary).isfinite()
        offers = view.offers.assign(logit=logits.numpy()[view.offers["row"], view.offers["output"]])
        if agent:
            offers = offers.sort_values("logit", ascending=False)
        assert list(offers.query("logit > 0")["asset"][:2]) == decision["repair"]
        repairs += len(decision["repair"])
        corrections += (view.logits - view.prior).abs().sum()
    assert repairs > 10 and (corrections > 1 or not agent)


def test_the_plain_ppo_acts_in_the_environment_as_it_did_in_rondo():
    run = trained(FLEET | {"baselines": {"plain_share": 0.5}}, steps=40)
    actor = run.networks["plain_ppo.best.actor"]
    fleets = RepairVectorEnv(FLEET, 3000)
    observations, _ = fleets.reset(seed=0)
    random, lives, running = np.random.default_rng(0), np.zeros(3000), np.ones(3000, bool)
    while running.any():
        chances = (actor(torch.from_numpy(observations)) - 2.5).sigmoid().detach().numpy()
        observations, rewards, ended, _, _ = fleets.step(random.random(chances.shape) < chances)
        lives += rewards * running
        running &= ~ended
    assert actor[4].weight.abs().sum() > 1
    assert lives.mean() == pytest.approx(run.result["baselines"]["plain_ppo"]["value"], abs=0.5)


@pytest.mark.parametrize("sample", sorted(path.name for path in SAMPLES.iterdir()))
def test_a_run_of_an_earlier_release_loads(sample):
    path = Path(shutil.copytree(SAMPLES / sample, "run"))
    before = {file: file.stat().st_mtime_ns for file in path.rglob("*")}
    run = rondo.load(path)
    assert run.result.value == json.loads((path / "result.json").read_text())["value"]
    log = path / "metrics.jsonl"
    lines = [json.loads(line) for line in log.read_text().splitlines()] if log.exists() else []
    assert list(run.metrics.index) == [line["unit"] for line in lines]
    lists = [line.get("strategy_values", line.get("estimates", [])) for line in lines]
    assert len(run.strategy_metrics) == sum(map(len, lists))
    # A rota of format 1 did not store what its logits stand for, and a path is only searched.
    has_none = not lines or sample in ("rota-format-1", "rota-auto-format-1", "path-format-3")
    assert bool(run.tensors) != has_none
    assert bool(run.networks) == sample.startswith("repair")
    assert list(run.shapes()["shape"]) == [tensor.shape for tensor in run.tensors.values()]
    for logits in run.logits.values():
        assert tuple(map(len, logits.labels.values())) == logits.shape
        assert len(logits.table()) == logits.tensor.numel() > 0
    assert before == {file: file.stat().st_mtime_ns for file in path.rglob("*")}


def test_what_a_run_lacks_is_named():
    with pytest.raises(rondo.InputError, match="there is no run here"):
        rondo.load("nowhere")
    with pytest.raises(rondo.InputError, match="this run has no agent"):
        rondo.load(SAMPLES / "run-format-3").view({})
    with pytest.raises(rondo.InputError, match="conditions is a list of 1"):
        rondo.load(SAMPLES / "repair-format-2").view({"step": 0, "budget": 1, "conditions": [5]})


def test_a_damaged_checkpoint_is_reported():
    run = trained(ROUND, steps=2, restarts=1)
    max((run.path / "checkpoints").iterdir()).write_text("torn")
    with pytest.warns(UserWarning, match="is damaged"):
        assert not rondo.load(run.path).tensors
