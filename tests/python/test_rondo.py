import json
import os
import shutil
import signal
import subprocess
import sys
from datetime import timedelta
from pathlib import Path

import pandas as pd
import pytest
import rondo
import torch

EXAMPLES = Path(rondo.__file__).parent / "examples"
BRIEF = {"training.steps": 5, "training.restarts": 2, "search.effort": 0.2}


def sites():
    every = pd.to_timedelta(["30min", "70min", "70min", None])
    columns = {"x": [0, 3, 9, 1.5], "y": [0, 4, 0, 2.5], "every": every}
    return pd.DataFrame(
        columns, index=pd.Index(["=1+1", 'Žižkov, "north"', "007", "yard"], name="id")
    )


def round_of(table):
    return {
        "problem": "service",
        "unit": "minute",
        "sites": table,
        "travel": {"metric": "euclidean"},
    }


def command(*words, **environment):
    line = [sys.executable, "-m", "rondo", *map(str, words)]
    return subprocess.run(line, capture_output=True, text=True, env=os.environ | environment)


def test_the_main_job_from_a_table():
    config = round_of(sites())
    torch.set_num_threads(2)
    first = rondo.train(config, "run", overrides=BRIEF, seed=1)
    assert torch.get_num_threads() == 2
    result = rondo.resume(first, time_limit=timedelta(seconds=1))
    assert first.value <= result.value <= result.bound == pytest.approx(1 / 30 + 2 / 70)
    assert {visit.site for visit in result.schedule.visits} >= {"=1+1", 'Žižkov, "north"', "007"}
    assert json.loads(rondo.export(result))["value"] == result["value"]
    rondo.export("run", "plan.csv")
    for plan in ("plan.csv", result, result.schedule, pd.read_csv("plan.csv", dtype={"site": str})):
        assert rondo.evaluate(config, plan).value == pytest.approx(result.value)


def test_a_dict_gives_what_the_command_gives():
    sites().assign(every=[30, 70, 70, None]).to_csv("sites.csv")
    config = round_of({"file": "sites.csv"})
    Path("plan.json").write_text(json.dumps(config))
    flags = [word for key, value in BRIEF.items() for word in ("--set", f"{key}={value}")]
    by_command = json.loads(command("train", "plan.json", "--json", *flags).stdout)
    for result in (
        rondo.train(config, overrides=BRIEF),
        rondo.train("plan.json", sites=sites(), overrides=BRIEF),
    ):
        assert result["schedule"] == by_command["schedule"]


def test_a_rota_has_shifts():
    result = rondo.train(EXAMPLES / "coolers.yaml", time_limit=1, progress=False)
    assert result.schedule.shifts[0].visits[0].time > 0
    assert rondo.evaluate(EXAMPLES / "coolers.yaml", result.schedule).value == pytest.approx(
        result.value
    )
    assert "BEGIN:VEVENT" in rondo.export(result, format="ics", start="2027-01-04")
    page = rondo.export(result, format="html", crew="Small van", start="2027-03-04", days=1)
    assert page.count("<h2>") == 1 and "Thursday 4 March" in page
    assert rondo.export(result, "rota.xlsx") == Path("rota.xlsx").read_bytes()
    assert rondo.evaluate(EXAMPLES / "coolers.yaml", "rota.xlsx").value == pytest.approx(
        result.value
    )


def test_solves_and_acts():
    result = rondo.solve(EXAMPLES / "parking.yaml", "run")
    assert result.lower <= result.value <= result.upper <= result.lower + 0.01
    assert rondo.act(result, [{"street": "cinema", "free": ["door"]}]) == [{"take": "door"}]
    with pytest.raises(rondo.InputError, match="no street has this id"):
        rondo.act(result, [{"street": "nowhere", "free": []}])


def test_errors_have_the_commands_messages():
    config = EXAMPLES / "collection.yaml"
    with pytest.raises(rondo.InputError) as caught:
        rondo.solve(config, overrides={"start": "z"})
    assert f"error: {caught.value}\n" == command("solve", config, "--set", 'start="z"').stderr
    with pytest.raises(rondo.Infeasible, match="no endless path"):
        rondo.solve(config, overrides={"edges": [["a", "b"]]})
    with pytest.raises(rondo.InputError, match=r"^sites\.csv:3"):
        rondo.check(round_of(sites().assign(x=[0, "far", 1, 2])))


@pytest.fixture
def ctrl_c_is_heard():
    # A job that a shell starts in the background inherits an ignored SIGINT.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


def test_ctrl_c_saves_and_stops(ctrl_c_is_heard):
    def press_ctrl_c(update):
        if update.fraction is not None:
            signal.raise_signal(signal.SIGINT)

    long = {"training.restarts": 100_000}
    with pytest.raises(KeyboardInterrupt) as caught:
        rondo.train(
            EXAMPLES / "vending.yaml", "run", overrides=long, time_limit=60, progress=press_ctrl_c
        )
    assert caught.value.result.stopped == "interrupted"
    assert rondo.resume("run", time_limit=0.5).value >= caught.value.result.value


@pytest.mark.parametrize("memory", [1, 2])
def test_the_mean_payoff_has_the_right_value_and_gradient(memory):
    config = round_of(sites()[:3])
    payoff = rondo.MeanPayoff(config, overrides={"training.memory": memory})
    torch.manual_seed(memory)
    logits = torch.randn(2, *payoff.shape, dtype=torch.double, requires_grad=True)
    assert torch.autograd.gradcheck(payoff, logits)
    exact = rondo.evaluate(config, payoff.strategy(logits[1])).value
    assert payoff(logits)[1].item() == pytest.approx(exact, abs=1e-9)
    with pytest.raises(rondo.InputError, match="shape"):
        payoff(torch.zeros(3))


def test_the_mean_payoff_trains_inside_a_loss():
    payoff = rondo.MeanPayoff(EXAMPLES / "figure1.yaml")
    logits = torch.zeros(payoff.shape, requires_grad=True)
    before = payoff(logits).item()
    optimiser = torch.optim.Adam([logits], lr=0.3)
    for _ in range(40):
        optimiser.zero_grad()
        (1e-4 * logits.square().sum() - payoff(logits)).backward()
        optimiser.step()
    assert payoff(logits).item() > before + 0.05


def test_another_torch_is_named(tmp_path):
    copy = shutil.copytree(
        EXAMPLES.parent, tmp_path / "rondo", ignore=shutil.ignore_patterns("bin", "lib")
    )
    (copy / "build.json").write_text('{"version": "0", "torch": "1.2.0"}')
    done = command("--version", PYTHONPATH=str(tmp_path))
    assert done.returncode == 2
    assert "built for torch 1.2" in done.stderr
    assert torch.__version__.split("+")[0] in done.stderr


def test_plans_dates_from_a_table_of_visits_done(tmp_path):
    sites = [{"id": "yard", "x": 0, "y": 0}, {"id": "a", "x": 5, "y": 0, "max_gap": "9d"}]
    calendar = {"depot": "yard", "cycle": "1w", "shift": "8-16", "start": "2027-03-01"}
    config = {"problem": "service", "unit": "minute", "travel": {"metric": "manhattan"}}
    config |= {"sites": sites, "calendar": calendar}
    rota = tmp_path / "rota.json"
    rota.write_text('{"schedule": {"shifts": [{"day": 0, "crew": 0, "visits": ["a"]}]}}')
    done = pd.DataFrame({"site": ["a"], "date": pd.to_datetime(["2027-03-01"])})
    plan = rondo.plan(config, rota, tmp_path / "tue", start="2027-03-09", days=7, done=done)
    assert [(one["from"], one["to"]) for one in plan["changes"]] == [("2027-03-08", "2027-03-09")]
    with pytest.raises(rondo.Infeasible, match="2027-03-10"):
        rondo.plan(config, plan, tmp_path / "fri", start="2027-03-12", done=done)
    assert "2027-03-12" in rondo.export(tmp_path / "fri", format="csv")
