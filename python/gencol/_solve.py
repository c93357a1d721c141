"""solve, barycenter and distances: problems from points, pictures or tables of costs."""

from __future__ import annotations

import os
import warnings
from typing import Any, Callable, Iterable, Iterator

import numpy as np

from ._arrays import Problem
from ._child import Message, call, directory
from ._frames import by_column_names
from ._options import encoded
from ._result import Barycenter, Floats, NotOptimalError, NotOptimalWarning, Result, describe, result_of

# More than the child accepts, so that it is the one to refuse.
_MOST_REPEATS = 10_000


def solve(*points: Any, masses: Iterable[Any] | None = None, images: Iterable[Any] | None = None,
          matrix: Any = None, **options: Any) -> Result:
    """Solves one problem, and has the answer checked. It warns if that is not proven optimal.

    Give one of:
        points  an array for each marginal, with a row for each point; or a list of such arrays
        images  a list of arrays whose entries are the masses of pixels one unit apart
        matrix  the costs, with an axis for each marginal; inf, or no entry in a sparse matrix, forbids
        family  an option that names a generated instance

    The names of files may stand for the points or the images. masses has a vector for each marginal, or None for
    equal masses. Their totals must be equal unless normalize is set, and are scaled to 1.

    The options are the flags of runbench solve, with _ for -: cost, power, terms, solver, time_limit in seconds, ...
    """
    reply = _call("solve", points, masses, images, matrix, options)
    result = result_of(reply)
    _warn_unless_optimal(result)
    return result


def barycenter(*points: Any, masses: Iterable[Any] | None = None, images: Iterable[Any] | None = None,
               weights: Any = None, **options: Any) -> Barycenter:
    """Returns the Wasserstein barycenter of point sets or images as (points, masses, result).

    The weights are equal unless given. The other arguments are those of solve. The points are free: they are not
    held to the marginals' own points or pixels.
    """
    if options.pop("cost", "barycenter") != "barycenter" or "matrix" in options:
        raise ValueError("a barycenter has its own cost; solve takes others")
    reply = _call("barycenter", points, masses, images, None, {**options, "cost": "barycenter", "weights": weights})
    result = result_of(reply)
    if "barycenter" not in reply.body:
        raise NotOptimalError(result)
    _warn_unless_optimal(result)
    support, carried = (reply.arrays[n] for n in reply.body["barycenter"])
    return Barycenter(support, carried, result)


def distances(*points: Any, masses: Iterable[Any] | None = None, images: Iterable[Any] | None = None,
              progress: Callable[[int, int], object] | None = None, **options: Any) -> Floats:
    """Returns the matrix of the optimal costs between all pairs of point sets or images, solved on all cores.

    Entry (i, j) is the objective of solve from i to j; no root is taken. A pair that fails is NaN, and a warning names
    it. progress is called now and then with the number of pairs that are done, and of all; it must not call this
    package. The other arguments are those of solve, and time_limit is that of one pair.
    """
    reply = _call("distances", points, masses, images, None, options, progress)
    failures = reply.body.get("failures", [])
    if failures:
        most_named = 10
        lines = [f"{failure['from']} to {failure['to']}: {failure['cause']}" for failure in failures[:most_named]]
        if len(failures) > most_named:
            lines.append(f"and {len(failures) - most_named} more")
        warnings.warn("\n  ".join(["pairs have failed, and their entries are NaN:", *lines]), NotOptimalWarning, 2)
    return reply.arrays[0]


def _warn_unless_optimal(result: Result) -> None:
    if result.status != "optimal" and result.summary.get("limit") != "gap":  # who asks for a gap expects one
        warnings.warn(describe(result), NotOptimalWarning, stacklevel=3)


def _call(do: str, points: tuple[Any, ...], masses: Iterable[Any] | None, images: Iterable[Any] | None, matrix: Any,
          options: dict[str, Any], progress: Callable[[int, int], object] | None = None) -> Message:
    given = [bool(points), images is not None, matrix is not None, "family" in options or "files" in options]
    if sum(given) != 1:
        raise ValueError("give exactly one of: the points of each marginal, images, matrix, or family")
    if "family" in options:  # its masses are an option, such as "equal"
        options["masses"], masses = masses, None
    problem = Problem()
    if matrix is not None:
        shape = problem.set_costs(matrix, "matrix")
        for k, vector in enumerate(_one_each(masses, len(shape))):
            problem.add_marginal(shape[k], vector, f"masses[{k}]")
    elif points or images is not None:
        _add_measures(problem, points, masses, images, options)
    if masses is not None and (images is not None or not problem.body["marginals"]):
        raise ValueError("masses belong to arrays of points or to a matrix; images and files have their own")
    with encoded(options) as plain:
        reply = call({"do": do, "directory": directory(), "options": plain, **problem.body}, problem.arrays, progress)
    for note in reply.body.get("notes", ()):
        warnings.warn(note, stacklevel=3)
    return reply


def _add_measures(problem: Problem, points: tuple[Any, ...], masses: Iterable[Any] | None,
                  images: Iterable[Any] | None, options: dict[str, Any]) -> None:
    """Adds arrays to the problem, or the names of files to the options."""
    if images is not None:
        measures = [images] if _is_path(images) else _as_list(images, "images")
    elif len(points) == 1 and _holds_measures(points[0], options.get("marginals")):
        measures = list(points[0])
    else:
        measures = list(points)
    if measures and all(map(_is_path, measures)):
        options.update(kind="points" if images is None else "images", files=measures)
        return
    repeats, marginals = 1, options.get("marginals")
    if len(measures) == 1 and isinstance(marginals, (int, np.integer)):
        repeats = min(int(marginals), _MOST_REPEATS)
    elif marginals not in (None, len(measures)):
        raise ValueError(f"marginals is {marginals!r}, but {len(measures)} are given; only one can be repeated")
    if len(measures) * repeats < 2:
        raise ValueError("give at least 2 marginals, or one and marginals=N to repeat it")
    if images is not None:
        problem.add_images(measures * repeats, volumes=_take_volume_layout(options))
    else:
        problem.add_points(by_column_names(measures, options.get("cost")), _one_each(masses, len(measures)))
        problem.body["marginals"] *= repeats


def _take_volume_layout(options: dict[str, Any]) -> bool:
    if options.get("layout") != "volume":
        return False
    del options["layout"]
    return True


def _is_path(given: Any) -> bool:
    return isinstance(given, (str, os.PathLike))


def _holds_measures(given: Any, marginals: Any) -> bool:
    """Tells a list of marginals from a single one. Rows are points, unless they are NumPy vectors in a list."""
    if not isinstance(given, (list, tuple)):
        return isinstance(given, Iterator) or np.ndim(given) == 3
    if all(_is_path(item) or np.ndim(item) == 2 for item in given):
        return True
    vectors = all(isinstance(item, np.ndarray) for item in given)
    if vectors and marginals == len(given):
        raise ValueError(f"a list of {marginals} vectors may be the marginals, or the points of one; "
                         "leave out marginals, or make one array of the points")
    return vectors and marginals is None


def _as_list(given: Iterable[Any], name: str) -> list[Any]:
    try:
        return list(given)
    except TypeError:
        raise ValueError(f"{name} must be a list, with an item for each marginal") from None


def _one_each(masses: Iterable[Any] | None, marginals: int) -> list[Any]:
    if masses is None:
        return [None] * marginals
    vectors = _as_list(masses, "masses")
    if len(vectors) != marginals:
        raise ValueError(f"masses has {len(vectors)} items for {marginals} marginals; give a vector or None for each")
    return vectors
