import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest
import rondo
from tensorboard.backend.event_processing.event_accumulator import EventAccumulator

EXAMPLES = Path(rondo.__file__).parent / "examples"
ROUND = EXAMPLES / "figure1.yaml"
BRIEF = {"training.steps": 4, "training.restarts": 2}


def train(config=ROUND, overrides=BRIEF, **more):
    return rondo.train(config, "run", overrides=overrides, progress=False, **more)


def resume(restarts, **more):
    return rondo.resume("run", overrides={"training.restarts": restarts}, progress=False, **more)


def new_reader():
    return EventAccumulator("run/tensorboard", size_guidance={"scalars": 0})


def assert_events_match_the_log(reader=None):
    """The reader checks each record's CRC, and stops at a bad one."""
    reader = (reader or new_reader()).Reload()
    run = rondo.load("run")
    curves = {}
    for stage, lines in run.metrics.groupby("stage"):
        for key, values in lines.select_dtypes("number").drop(columns="seconds").items():
            name = key if key.startswith("best_") else f"{stage}/{key}"
            curves[name] = (run.metrics[key] if name == key else values).dropna()
    if len(run.strategy_metrics):
        for stage, lines in run.strategy_metrics.groupby("stage"):
            for key in set(lines) - set(run.metrics):
                for way in ("max", "mean"):
                    curves[f"{stage}/{key}/{way}"] = lines[key].groupby("unit").agg(way).dropna()
    curves = {name: curve for name, curve in curves.items() if len(curve)}
    assert set(reader.Tags()["scalars"]) == set(curves) and len(curves) > 3
    for name, curve in curves.items():
        events = pd.DataFrame(reader.Scalars(name))
        assert list(events["step"]) == list(curve.index)
        assert list(events["value"]) == pytest.approx(list(curve), rel=1e-6)
        began = events["wall_time"] - run.metrics["seconds"][curve.index].values
        assert began.max() - began.min() < 1e-3 and abs(began.max() - time.time()) < 600


@pytest.mark.parametrize(
    ("config", "overrides"),
    [
        ("figure1.yaml", BRIEF | {"training.steps": 100, "training.checkpoint_every": "0.01s"}),
        ("museum.yaml", BRIEF),
        ("warehouse.yaml", BRIEF | {"search.effort": 0.01}),
        ("coolers.yaml", {"training.steps": 4, "search.effort": 0.01}),
        ("robots.yaml", {"training.steps": 3, "ppo.rollout": 5000}),
    ],
)
def test_tensorboard_reads_every_figure_of_the_log(config, overrides):
    train(EXAMPLES / config, overrides, tensorboard=True)
    assert_events_match_the_log()


def test_a_reader_that_stays_open_follows_a_resumed_run():
    train(tensorboard=True)
    reader = new_reader().Reload()
    before = len(reader.Scalars("best_value"))
    resume(4)
    assert_events_match_the_log(reader)
    assert len(reader.Scalars("best_value")) > before
    assert len(list(Path("run/tensorboard").iterdir())) == 1


def test_events_that_are_asked_for_late_cover_the_whole_run():
    train()
    assert not Path("run/tensorboard").exists()
    rondo.resume("run", tensorboard=True, progress=False)
    assert_events_match_the_log()
    resume(4, tensorboard=False)
    resume(6, tensorboard=True)
    assert_events_match_the_log()


@pytest.mark.parametrize("spoil", [lambda old: old[:-7], lambda old: old[:60] + b"?" * 90])
def test_a_torn_file_is_mended(spoil):
    train(tensorboard=True)
    (file,) = Path("run/tensorboard").iterdir()
    file.write_bytes(spoil(file.read_bytes()))
    resume(4)
    assert_events_match_the_log()


def test_work_that_is_done_again_is_shown_once():
    train(tensorboard=True)
    max(Path("run/checkpoints").iterdir()).write_text("torn")
    with pytest.warns(UserWarning, match="is damaged"):
        resume(2)
    assert_events_match_the_log()


def test_a_new_run_replaces_the_events():
    train(tensorboard=True)
    train(overrides=BRIEF | {"training.steps": 2}, tensorboard=True, overwrite=True)
    assert_events_match_the_log()
    train(overwrite=True)
    assert not Path("run/tensorboard").exists()


def test_the_command_has_the_flag():
    for words in (["train", ROUND, "--out", "run"], ["resume", "run"]):
        flags = ["--tensorboard", "--set", "training.restarts=1", "--quiet"]
        subprocess.run([sys.executable, "-m", "rondo", *words, *flags], check=True)
        assert_events_match_the_log()
        next(Path("run/tensorboard").iterdir()).unlink()
