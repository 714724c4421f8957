"""Calls need no temporary file, and do not wait for each other."""

import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
import rondo

SITES = pd.DataFrame({"id": ["a", "b", "c"], "x": [0, 3, 9], "y": [0, 4, 0], "every": [30, 70, 70]})
CYCLE = {"problem": "service", "sites": SITES, "travel": {"metric": "euclidean"}}
FLEET = {
    "problem": "repair",
    "horizon": 10,
    "budget": 3,
    "assets": pd.DataFrame({"id": ["pump", "fan"], "shape": [2, 2], "scale": [20, 20]}),
    "ppo": {"rollout": 1000},
}
PATIENCE_SECONDS = 120


class EnoughError(Exception):
    pass


def test_dicts_and_tables_stay_in_memory(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    monkeypatch.chdir(tmp_path)
    plan = pd.DataFrame({"site": ["a", "b"], "time": [0, 5], "period": [30, 30]})
    assert rondo.check(CYCLE)["size"]["sites"] == 3
    assert rondo.evaluate(CYCLE, plan).schedule.period == 30
    assert not list(tmp_path.iterdir())


def test_a_run_keeps_the_tables_that_it_was_given(tmp_path):
    rondo.train(CYCLE, tmp_path / "run", overrides={"training.steps": 2}, progress=False)
    resumed = rondo.resume(tmp_path / "run", overrides={"training.steps": 4}, progress=False)
    assert {visit.site for visit in resumed.schedule.visits} == {"a", "b", "c"}


def test_two_calls_run_side_by_side_and_one_stops_alone(tmp_path):
    both_are_training = threading.Barrier(2, timeout=PATIENCE_SECONDS)
    first_has_ended = threading.Event()
    values_after_that = []

    def train(name, once_both_run):
        met = False

        def listen(update):
            nonlocal met
            if update.best_value is None:
                return
            if not met:
                both_are_training.wait()
                met = True
            once_both_run(update)

        rondo.train(FLEET, tmp_path / name, overrides={"training.steps": 10**9}, progress=listen)

    def stop_at_once(_update):
        raise EnoughError

    def stop_well_after_the_first(update):
        if first_has_ended.is_set():
            values_after_that.append(update.best_value)
        if len(values_after_that) == 5:
            raise EnoughError

    with ThreadPoolExecutor(2) as pool:
        first = pool.submit(train, "first", stop_at_once)
        second = pool.submit(train, "second", stop_well_after_the_first)
        first.add_done_callback(lambda _: first_has_ended.set())
        for call in (first, second):
            with pytest.raises(EnoughError):
                call.result()
    assert all(0 < value <= FLEET["horizon"] for value in values_after_that)
