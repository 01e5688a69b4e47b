import io

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import gearopt


@pytest.fixture(scope="module")
def problem(small):
    return gearopt.Problem(small)


def test_the_optimum_evaluates_as_the_result_has_it(problem, lightest):
    table = pd.read_csv(io.StringIO(lightest.front.to_csv()))
    rated = problem.evaluate(table)
    assert list(problem.variables) == list(lightest.best.variables)
    assert list(rated) == [*lightest.best.metrics, "feasible", "violation"]
    assert rated.feasible.all() and (rated.violation == 0).all()
    assert rated.iloc[0].drop(["feasible", "violation"]).to_dict() == approx(lightest.best.metrics)


def test_rows_keep_their_index_across_chunks_and_column_types(problem):
    rng = np.random.default_rng(0)
    table = pd.DataFrame({name: rng.choice(values, 9000) for name, values in problem.variables.items()})
    table.index = rng.integers(0, 100, len(table))
    rated = problem.evaluate(table)
    assert rated.index.equals(table.index) and (rated.feasible == (rated.violation == 0)).all()
    assert np.isfinite(rated.violation).all() and not rated.feasible.all()
    pd.testing.assert_frame_equal(problem.evaluate(table.tail(5).astype("category")), rated.tail(5))
    assert list(problem.evaluate(table.head(0))) == list(rated)


def test_threads_change_neither_the_figures_nor_the_errors(small, problem):
    rng = np.random.default_rng(1)
    table = pd.DataFrame({name: rng.choice(values, 5001) for name, values in problem.variables.items()})
    one, two = (gearopt.Problem(small, threads=threads) for threads in (1, 2))
    pd.testing.assert_frame_equal(two.evaluate(table), one.evaluate(table), check_exact=True)
    table.loc[5000, "stage1.module_mm"] = 1.75
    with pytest.raises(gearopt.InputError, match=r"1\.75 is not allowed"):
        two.evaluate(table)


def test_the_violation_is_the_sum_of_what_the_checks_fail_by(small, problem, lightest):
    weak = lightest.best.variables | {"stage1.face_width_mm": problem.variables["stage1.face_width_mm"][0]}
    checks = gearopt.check(small, weak).checks
    assert problem.evaluate([weak]).violation[0] >= (checks.utilization[~checks.passed] - 1).sum() * (1 - 1e-9) > 0


def test_bad_tables_are_refused(small, problem, lightest):
    table = lightest.front
    for wrong, said in (
        (table.drop(columns="shaft1.bearing_a"), "lack shaft1.bearing_a"),
        (table.assign(**{"stage1.module_mm": 1.75}), "1.75 is not allowed"),
        (table.assign(**{"stage1.module_mm": np.nan}), "nan is not allowed"),
        (table.assign(**{"shaft1.bearing_a": None}), "None is not allowed"),
        (pd.concat([table, table["stage1.module_mm"]], axis=1), "two columns"),
        ("designs.csv", "DataFrame"),
    ):
        with pytest.raises(gearopt.InputError, match=said):
            problem.evaluate(wrong)
    with pytest.raises(gearopt.InputError, match=r"layout\.stages"):
        gearopt.Problem(small.replace({"layout.stages": [1, 2]}))
