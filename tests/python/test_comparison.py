import pickle

import pandas as pd
import pytest
import rondo

BRIEF = {"training.steps": 2, "training.restarts": 1, "search.effort": 0.05}


def firm():
    """A crew has two shifts in a week, and each has room for one of the three sites."""
    sites = pd.DataFrame({"id": ["yard", "a", "b", "c"], "x": [0, 30, 0, -30], "y": [0, 0, 30, 0]})
    calendar = {"depot": "yard", "workdays": "mon, thu", "shift": "8-13", "contracts": "hard"}
    return {
        "problem": "service",
        "unit": "minute",
        "sites": sites.assign(every="1w", service="3h"),
        "travel": {"metric": "euclidean"},
        "calendar": calendar,
    }


@pytest.mark.parametrize("values", [[1, 2], "1..2", ["same", "+1"]])
def test_a_comparison_gives_a_table(tmp_path, values):
    vary = {"calendar.crews": values}
    with pytest.warns(UserWarning, match="more work"):
        comparison = rondo.compare(firm(), vary, tmp_path, overrides=BRIEF, time_limit=60)
    table = comparison.table()
    assert list(table["outcome"]) == ["infeasible", "complete"]
    assert table.loc[comparison.best, "hours"] == 12
    assert 25 < comparison.fields["seconds_each"] < 30
    assert (comparison.folder / "comparison.html").exists()


def test_a_comparison_is_a_table_and_has_one_of_its_runs():
    vary = {"calendar.crews": [2, 3], "calendar.shift": ["8-13", "8-14"]}
    comparison = rondo.compare(firm(), vary, seeds=2, overrides=BRIEF, progress=False)
    assert isinstance(comparison, pd.DataFrame) and isinstance(comparison, rondo.Comparison)
    grid = comparison.pivot(index="vary.calendar.crews", columns="vary.calendar.shift")["hours"]
    assert list(grid.index) == [2, 3] and list(grid.columns) == ["8-13", "8-14"]
    runs = comparison.runs()
    assert len(runs) == 8
    means = runs.groupby("variant", sort=False)["hours"].mean()
    assert list(means) == pytest.approx(list(comparison["hours"]))
    assert rondo.export(runs["run"].iloc[-1], format="csv")
    assert comparison.best in repr(comparison) and comparison.best in comparison.to_html(
        escape=False
    )
    assert pickle.loads(pickle.dumps(comparison)).best == comparison.best


def test_a_bad_value_is_named(tmp_path):
    with pytest.raises(rondo.InputError, match=r'calendar\.shift is "soon"'):
        rondo.compare(firm(), {"calendar.crews": [2], "calendar.shift": ["soon"]}, tmp_path)
