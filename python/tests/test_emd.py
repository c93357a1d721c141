"""emd and emd2 against POT, and against closed forms where POT is wrong or has no answer."""

from __future__ import annotations

import pickle
from fractions import Fraction
from typing import Any, Callable

import numpy as np
import ot
import pytest
from scipy import sparse

import gencol

KINDS = ["plain", "empty points", "ties", "negative", "small totals", "large totals", "one point", "wide masses"]
MASKED: Any = np.eye(2).view(np.ma.MaskedArray)
MASKED[0, 1] = np.ma.masked


def draw(kind: str, seed: int) -> tuple[Any, Any, Any]:
    random = np.random.default_rng(seed)
    rows, columns = (1 if kind == "one point" else random.integers(2, 40)), random.integers(2, 40)
    a, b, costs = random.random(rows), random.random(columns), random.random((rows, columns))
    if kind == "empty points":
        a[1:] *= random.random(rows - 1) < 0.4
        b[:-1] *= random.random(columns - 1) < 0.4
    elif kind == "ties":
        a, b, costs = np.ones(rows), np.ones(columns), np.floor(3 * costs)
    elif kind == "negative":
        costs = 1e3 * (costs - 0.7)
    elif kind == "wide masses":
        a, b = a**20, b**20
    total = {"small totals": 1e-3, "large totals": 250}.get(kind, 1)
    return a / a.sum() * total, b / b.sum() * total, costs


@pytest.mark.parametrize("kind", KINDS)
def test_agrees_with_pot(kind: str) -> None:
    for seed in range(8):
        a, b, costs = draw(kind, seed)
        optimum = pytest.approx(ot.emd2(a, b, costs), rel=1e-9, abs=1e-13)
        assert gencol.emd2(a, b, costs) == optimum
        logged, log = gencol.emd(a, b, costs, log=True)
        for plan in logged, gencol.emd(a, b, costs):
            assert plan.min() >= 0 and np.vdot(plan, costs) == optimum
            np.testing.assert_allclose(plan.sum(axis=1), a, atol=1e-12 * a.sum())
            np.testing.assert_allclose(plan.sum(axis=0), b, atol=1e-12 * a.sum())
        assert log["cost"] == optimum and 2 * a @ log["u"] == optimum and 2 * b @ log["v"] == optimum
        assert (log["u"][:, None] + log["v"] - costs).max() <= 1e-9 * np.abs(costs).max()


def test_returns_what_pot_returns() -> None:
    a, b, costs = draw("plain", 0)
    (plan, log), (expected_plan, expected_log) = (module.emd(a, b, costs, log=True) for module in (gencol, ot))
    assert log.keys() == expected_log.keys()
    np.testing.assert_allclose(plan, expected_plan, atol=1e-14)
    for name in "u", "v", "cost", "result_code":
        np.testing.assert_allclose(log[name], expected_log[name], atol=1e-9)
    several = np.column_stack([b, b[::-1], np.roll(b, 1)])
    assert gencol.emd2(a, several, costs) == pytest.approx(ot.emd2(a, several, costs))
    for options in {"log": True}, {"return_matrix": True}:
        ours, theirs = (module.emd2(a, several, costs, **options) for module in (gencol, ot))
        for (cost, log), (expected, expected_log) in zip(ours, theirs):
            assert cost == pytest.approx(expected) and log.keys() == expected_log.keys()


@pytest.mark.parametrize("convert", [
    np.ndarray.tolist, np.asfortranarray, np.float32, np.float16, np.longdouble, np.uint8, np.int32, np.ma.array,
    lambda x: x.astype(">f8"), lambda x: np.repeat(x, 2, axis=-1)[..., ::2], np.frompyfunc(Fraction, 1, 1),
])
def test_takes_any_real_array(convert: Callable[[Any], Any]) -> None:
    a, b, costs = np.array([3.0, 1, 0]), np.array([2.0, 2]), np.array([[1.0, 4], [7, 2], [0, 0]])
    given = [convert(array) for array in (a, b, costs)]
    assert gencol.emd2(*given) == 8
    plan = gencol.emd(*given)
    assert plan.tolist() == [[2, 1], [0, 1], [0, 0]] and plan.dtype.kind == "f"


def test_types_and_totals() -> None:
    a, b, costs = draw("plain", 1)
    assert gencol.emd(a.astype(np.float32), b.astype(np.float32), costs).dtype == np.float32
    assert gencol.emd2([], [], costs) == pytest.approx(ot.emd2([], [], costs))
    assert gencol.emd2([], b, costs, numThreads=1) == pytest.approx(ot.emd2([], b, costs))
    assert gencol.emd2(a, 3 * b, costs, check_marginals=False) == pytest.approx(ot.emd2(a, b, costs))
    assert gencol.emd([], [], [[0, 1], [1, 0]]).tolist() == [[0.5, 0], [0, 0.5]]
    assert gencol.emd2([1, 1], [1, 1], [[0.25, 9], [9, 0.5]]) == 0.75  # POT truncates this to an integer


def test_a_matrix_larger_than_the_pipe() -> None:
    x = np.random.default_rng(0).random((2, 500))
    assert gencol.emd2([], [], np.subtract.outer(*x)**2) == pytest.approx(np.mean(np.subtract(*np.sort(x))**2))


@pytest.mark.parametrize("form", [sparse.coo_matrix, sparse.csr_matrix, sparse.csc_array])
def test_a_sparse_matrix_forbids_what_it_lacks(form: Callable[[Any], Any]) -> None:
    random = np.random.default_rng(0)
    allowed = (random.random((30, 30)) < 0.2) | np.eye(30, dtype=bool)
    costs = np.floor(5 * random.random((30, 30)))  # a stored 0 is a cost
    matrix = form(sparse.coo_matrix((costs[allowed], allowed.nonzero())))
    expected = pytest.approx(ot.emd2([], [], np.where(allowed, costs, 1e4)))
    plan: Any = gencol.emd([], [], matrix)
    assert sparse.issparse(plan) and not plan.toarray()[~allowed].any()
    assert np.vdot(plan.toarray(), costs) == expected
    assert gencol.emd2([], [], matrix) == gencol.emd2([], [], np.where(allowed, costs, np.inf)) == expected


def test_zeros_that_may_be_padding_are_refused() -> None:
    band = sparse.diags([[5.0], [0.0, 0.0], [5.0]], [-1, 0, 1])  # SciPy drops these zeros on conversion
    blocks = sparse.csr_matrix([[1.0, 0], [2, 3]]).tobsr((2, 2))  # and adds one here
    for matrix in band, blocks:
        with pytest.raises(ValueError, match="costs or padding"):
            gencol.emd2([], [], matrix)
    assert gencol.emd2([], [], sparse.diags([[5.0], [1.0, 2.0], [5.0]], [-1, 0, 1])) == 1.5
    assert gencol.emd2([], [], sparse.bsr_matrix([[1.0, 5], [5, 2]], blocksize=(2, 2))) == 1.5


@pytest.mark.parametrize("dtype", ["f2", ">f8"])
def test_a_sparse_plan_has_a_type_that_scipy_takes(dtype: str) -> None:
    plan: Any = gencol.emd(np.ones(2, dtype), [1, 1], sparse.csr_matrix(np.eye(2)))
    assert plan.toarray().tolist() == [[1, 0], [0, 1]]


def test_repeated_sparse_entries_are_summed_and_left_alone() -> None:
    matrix = sparse.coo_matrix((np.array([200, 100, 4], np.uint8), ([0, 0, 1], [0, 0, 1])))
    assert gencol.emd2([], [], matrix) == 152 and matrix.nnz == 3


@pytest.mark.parametrize("costs", [[[1, np.inf], [2, np.inf]], sparse.coo_matrix((2, 2))])
def test_no_plan_is_an_error(costs: Any) -> None:
    with pytest.raises(gencol.NotOptimalError, match="infeasible") as caught:
        gencol.emd2([], [], costs)
    assert pickle.loads(pickle.dumps(caught.value)).result.status == "infeasible"


@pytest.mark.parametrize("a, b, costs, message", [
    ([1, 1], [1, 2], np.eye(2), "total 2 in marginal 0 but 3"),
    ([1e-9, 0], [0, 2e-9], np.eye(2), "totals must be equal"),
    ([0, 0, 0, 2, -1], [1, 0], np.ones((5, 2)), "point 4 has mass -1"),
    ([np.nan, 1], [], np.eye(2), "point 0 has mass NaN"),
    ([np.inf, 1], [], np.eye(2), "must be finite"),
    ([0, 0], [0, 0], np.eye(2), "all masses are zero"),
    ([0, 1], [0, 0, 1], [[0, 0, 0], [0, 0, np.nan]], r"entry \[1, 2\]"),
    ([], [], sparse.coo_matrix([[0, -np.inf]]), r"entry \[0, 1\]"),
    ([1], [], np.eye(2), "does not fit"),
    ([], [], [1, 2], "must be a matrix"),
    ([], [], np.ones((0, 2)), "not empty"),
    ([], [], np.eye(2) * 1j, "real numbers"),
    (["1"], [], [[1]], "real numbers"),
    ([], [], MASKED, "masked"),
    ([], [], list(MASKED), "masked"),
])
def test_bad_input(a: Any, b: Any, costs: Any, message: str) -> None:
    for name in "emd", "emd2":
        with pytest.raises(ValueError, match=message):
            getattr(gencol, name)(a, b, costs)
