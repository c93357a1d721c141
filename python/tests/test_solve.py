"""solve, barycenter, distances and records."""

from __future__ import annotations

import csv
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import ot
import pandas
import pytest
from scipy.spatial.distance import cdist

import gencol

RANDOM = np.random.default_rng(0)
X, Y = RANDOM.random((30, 3)), RANDOM.random((20, 3))
A, B = RANDOM.dirichlet(np.ones(30)), RANDOM.dirichlet(np.ones(20))
PICTURES = RANDOM.random((4, 5, 7)) * (RANDOM.random((4, 5, 7)) < 0.6)
PIXELS = np.array([(column, row) for row in range(5) for column in range(7)])
LINES = list(RANDOM.random((4, 6)))


def runbench(*arguments: str) -> str:
    environment = {**os.environ, "PYTHONPATH": str(Path(gencol.__file__).parents[1])}
    return subprocess.check_output([sys.executable, "-m", "gencol", *arguments], env=environment, text=True)


@pytest.mark.parametrize("options, costs", [
    ({}, cdist(X, Y, "sqeuclidean")),
    ({"cost": "cityblock", "solver": "netsimplex"}, cdist(X, Y, "cityblock")),
    ({"cost": "euclidean", "power": np.float32(1.5), "beta": 4, "threads": np.int64(1)}, cdist(X, Y)**1.5),
    ({"cost": "cosine", "seed": 3, "time_limit": 60, "rule": None}, cdist(X, Y, "cosine")),
    ({"term": "0,1: abs(a[0] - 2*b[1])"}, abs(X[:, :1] - 2 * Y[:, 1])),
    ({"terms": ["pairs: dist(a, b)", ("0,1", np.outer(A, B))]}, cdist(X, Y) + np.outer(A, B)),
])
def test_points_agree_with_pot(options: dict[str, Any], costs: Any) -> None:
    result = gencol.solve(X, Y, masses=[5 * A, 5 * B], **options)
    optimum = pytest.approx(ot.emd2(A, B, costs), rel=1e-9)
    assert result.status == "optimal" and result.objective == optimum and result.lower_bound == optimum
    assert result.plan and result.potentials
    assert np.vdot(result.plan.toarray(), costs) == optimum
    np.testing.assert_allclose(result.plan.tocoo().sum(axis=1).flat, A)
    assert A @ result.potentials[0] + B @ result.potentials[1] == optimum


def test_terms_join_points_of_different_dimensions() -> None:
    result = gencol.solve(X, Y[:, 0], term="0,1: abs(a[2] - b[0])")
    assert result.objective == pytest.approx(ot.emd2([], [], abs(X[:, 2:] - Y[:, 0])))


def test_a_plan_is_a_start() -> None:
    best = gencol.solve(X, Y)
    with pytest.warns(gencol.NotOptimalWarning):
        stopped = gencol.solve(X, Y, solver="gencol-paper", max_solves=1, start_plan=best.plan)
    assert stopped.objective == pytest.approx(best.objective)
    with pytest.raises(ValueError, match="for a single problem"):
        gencol.distances(X, Y, start_plan=best.plan)


def test_pictures_are_numbered_by_rows() -> None:
    a, b = (picture.ravel() / picture.sum() for picture in PICTURES[:2])
    result = gencol.solve(images=PICTURES[:2], term="0,1: (a[0] - b[0])^2 + 3*(a[1] - b[1])^2")
    assert result.objective == pytest.approx(ot.emd2(a, b, ot.dist(PIXELS * [1, 3**0.5], PIXELS * [1, 3**0.5])))
    assert result.plan
    np.testing.assert_allclose(result.plan.toarray().sum(axis=0), b, atol=1e-15)
    corners = np.eye(8)[[0, 7]].reshape(2, 2, 2, 2)
    assert gencol.solve(images=corners, layout="volume").objective == 3


def test_the_barycenter_on_a_line_averages_the_quantiles() -> None:
    weights = np.array([0.1, 0.2, 0.3, 0.4])
    points, masses, result = gencol.barycenter(iter(LINES), weights=pandas.Series(weights))
    expected = weights @ np.sort(LINES)
    np.testing.assert_allclose(points[:, 0], expected)
    np.testing.assert_allclose(masses, 1 / 6)
    assert result.objective == pytest.approx(weights @ np.mean((np.sort(LINES) - expected)**2, axis=1))


def test_a_tensor_and_a_repeated_marginal_agree() -> None:
    x = LINES[0]
    repulsion = 1 / np.hypot(0.1, x[:, None] - x)
    tensor = repulsion[:, :, None] + repulsion[:, None, :] + repulsion
    expected = pytest.approx(gencol.solve(matrix=tensor).objective)
    assert gencol.solve(x, marginals=3, cost="coulomb").objective == expected


def test_a_list_of_vectors_is_never_guessed_at() -> None:
    vectors = [np.array([0, 1]), np.array([3, 4])]
    assert gencol.solve(vectors, marginals=None).objective == 9
    assert gencol.solve(vectors, marginals=3).objective == 0
    with pytest.raises(ValueError, match="may be the marginals, or the points of one"):
        gencol.solve(vectors, marginals=2)


def test_files_are_found_in_the_present_directory(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    expected = gencol.solve(X[:, :2], Y[:, :2]).objective  # the child has started elsewhere
    monkeypatch.chdir(tmp_path)
    np.save("x.npy", X)
    np.save("y.npy", Y)
    assert gencol.solve("x.npy", Path("y.npy"), columns=[1, 2], picture="plan.svg").objective == expected
    assert gencol.distances(["x.npy", "y.npy"], columns="1,2")[0, 1] == pytest.approx(expected)
    assert "<svg" in Path("plan.svg").read_text()
    with pytest.raises(ValueError, match="standard input|^-"):
        gencol.solve("x.npy", "-")


def test_every_flag_of_a_key_is_an_option() -> None:
    flags = re.split(r"\nOutput", runbench("solve", "family", "--help"))[0]
    names = set(re.findall(r"^ +--([a-z-]+)", flags, re.MULTILINE)) - {"version", "param"}
    assert {"beta", "term", "time-limit"} <= names
    for name in names:
        options: dict[str, Any] = {name.replace("-", "_"): {"wrong": "type"}}
        with pytest.raises(ValueError, match=r"option \w+: it takes"):
            gencol.solve(family="cloud", **options)


def test_a_gap_is_kept_and_said() -> None:
    x, y = np.random.default_rng(1).random((2, 400, 3))
    optimum = ot.emd2([], [], ot.dist(x, y))
    options: dict[str, Any] = {"gap": 0.5, "start": "northwest"}
    result = gencol.solve(x, y, **options)
    assert (result.status, result.summary["limit"]) == ("limit", "gap")
    assert result.lower_bound and result.objective and result.lower_bound <= optimum <= result.objective <= 2 * optimum
    with pytest.warns(UserWarning, match="1 of 3 pairs are not proven optimal"):
        assert optimum <= gencol.distances(x, y, **options)[0, 1] <= 2 * optimum


def test_what_is_not_optimal_warns() -> None:
    with pytest.warns(gencol.NotOptimalWarning, match=r"limit \(solves\)"):
        result = gencol.solve(X, Y, solver="gencol-paper", max_solves=1.0)
    assert result.status == "limit" and result.objective and result.objective > ot.emd2([], [], ot.dist(X, Y))
    with pytest.warns(gencol.NotOptimalWarning, match="infeasible"):
        result = gencol.solve(matrix=[[np.inf]])
    assert result.objective is None and result.plan is None
    with pytest.warns(UserWarning, match="epsilon has no effect"):
        gencol.solve(X, Y, epsilon=0.1)


@pytest.mark.parametrize("points, options, message", [
    ([X], {}, "at least 2"),
    ([], {}, "exactly one"),
    ([X, Y], {"images": PICTURES}, "exactly one"),
    ([X, Y], {"marginals": 3}, "only one can be repeated"),
    ([X, Y[:, :2]], {}, "marginal 1 has 2 dimensions"),
    ([X, Y * np.nan], {}, "^marginal 1, point 0"),
    ([X, Y], {"masses": [A, A]}, r"masses\[1\]"),
    ([X, Y], {"masses": A}, "30 items for 2"),
    ([X, Y], {"masses": [A, 2 * B]}, "totals must be equal"),
    ([X, Y], {"cots": "euclidean"}, '"cost"'),
    ([X, Y], {"cost": "euclidian"}, '"euclidean"'),
    ([X, Y], {"cost": "euclidean", "power": 0}, "cannot be 0"),
    ([X, Y], {"beta": np.nan}, "option beta"),
    ([X, Y], {"weights": [1, 2]}, "barycenter"),
    ([X, Y], {"params": {"scale": 2}}, "no parameters"),
    ([X, Y], {"term": "0,1: a[0] +"}, "column"),
    ([], {"images": PICTURES[:2], "invert": True}, "does not apply to arrays"),
    ([], {"images": np.ones((2, 5, 5, 3))}, "colour"),
    ([], {"images": PICTURES[:2], "masses": [A, B]}, "their own"),
])
def test_bad_input(points: list[Any], options: dict[str, Any], message: str) -> None:
    for function in gencol.solve, gencol.distances:
        with pytest.raises(ValueError, match=message):
            function(*points, **options)


def test_distances_agree_with_pot() -> None:
    reports = []
    table = gencol.distances(images=PICTURES, cost="euclidean", progress=lambda *report: reports.append(report))
    masses = [picture.ravel() / picture.sum() for picture in PICTURES]
    expected = [[ot.emd2(a, b, cdist(PIXELS, PIXELS)) for b in masses] for a in masses]
    np.testing.assert_allclose(table, expected, rtol=1e-9, atol=1e-14)
    assert reports[-1] == (10, 10)


def test_a_failed_pair_spoils_no_other() -> None:
    with pytest.warns(gencol.NotOptimalWarning, match="1 to 0: infeasible"):
        table = gencol.distances([0, 1], [2, 3], term="0,1: a[0] > b[0] ? inf : b[0] - a[0]")
    np.testing.assert_equal(table, [[0, 2], [np.nan, 0]])
    with pytest.warns(gencol.NotOptimalWarning, match="measure 1: all masses are zero"):
        table = gencol.distances(images=[[[1, 0]], [[0, 0]], [[0, 9]]])
    np.testing.assert_equal(table, [[0, np.nan, 1], [np.nan] * 3, [1, np.nan, 0]])


def test_records_are_those_of_the_export(tmp_path: Path) -> None:
    folder = next((Path(__file__).parents[2] / "cmd/runbench/testdata").rglob("records.jsonl")).parent
    frame = pandas.DataFrame(gencol.records(folder)).set_index(["experiment", "key"])
    exported = list(csv.DictReader(runbench("export", str(folder)).splitlines()))
    assert len(frame) == len(exported) > 0
    for line in exported:
        row = frame.loc[line["experiment"], line["key"]]
        for name in "instance", "solver", "solver_name", "status", "commit":
            assert row[name] == line[name]
        for name in "size", "seed", "objective", "seconds", "pivots", "peak_columns":
            np.testing.assert_equal(float(row[name]), float(line[name] or "nan"))
    with pytest.raises(ValueError, match="no records"):
        gencol.records(tmp_path)


def test_the_columns_of_frames_are_matched_by_name() -> None:
    xy = pandas.DataFrame({"x": [0.0, 1], "y": [5.0, 7]})
    assert gencol.solve(xy, xy[["y", "x"]]).objective == 0
    west, east = (pandas.DataFrame({"lon": [degrees], "lat": [60.0]}) for degrees in (10.0, 11.0))
    half_a_degree = 6371 * np.pi / 360
    assert gencol.solve(west, east, cost="haversine").objective == pytest.approx(half_a_degree, rel=1e-4)
    with pytest.warns(UserWarning, match="'x' is taken as the latitude") as caught:
        gencol.solve(xy, xy, cost="haversine")
    assert caught[0].filename == __file__


@pytest.mark.parametrize("first, second", [
    (["x", "y"], ["Y", "X"]),
    (["x [m]", "y [m]"], ["y", "x"]),
    (["lon", "lat"], ["Latitude", "Longitude"]),
    (["from_lat", "to_lat"], ["to_lat", "from_lat"]),
])
def test_the_spelling_of_a_column_does_not_matter(first: list[str], second: list[str]) -> None:
    frames = pandas.DataFrame([[1, 5]], columns=first), pandas.DataFrame([[5, 1]], columns=second)
    assert gencol.solve(*frames).objective == 0


def test_other_columns_go_by_position_unless_they_contradict() -> None:
    xy, uv, vu, yz, xz = (pandas.DataFrame([[1, 5]], columns=list(names)) for names in ("xy", "uv", "vu", "yz", "xz"))
    assert gencol.distances(xy, uv, vu)[0].tolist() == [0, 0, 32]
    for other in yz, xz:
        with pytest.raises(ValueError, match="marginal 1: .* cannot be matched by name"):
            gencol.solve(xy, other)
