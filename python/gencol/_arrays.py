"""Turns what users pass into the arrays of a call. The shapes are checked here, and the values by the child."""

from __future__ import annotations

import sys
from typing import Any, Sequence

import numpy as np
from numpy.typing import NDArray

from ._result import Floats


def real_array(given: Any, name: str) -> NDArray[Any]:
    """Returns an array of real numbers, without a copy if given is one."""
    if type(given) is np.ndarray and given.dtype.kind in "fiub":
        return given
    parts = given if isinstance(given, (list, tuple)) else [given]
    if any(isinstance(part, np.ma.MaskedArray) and part.mask.any() for part in parts):
        raise ValueError(f"{name} has masked entries; fill them, as with inf for a forbidden pair or 0 for no mass")
    try:
        array = np.asarray(given)
        if array.dtype.kind == "O":  # such as fractions
            array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} is no array of real numbers: {error}") from None
    if array.dtype.kind not in "fiub":
        raise ValueError(f"{name} must hold real numbers, and its dtype is {array.dtype}")
    return array


def floats(given: Any, name: str) -> Floats:
    return np.asarray(real_array(given, name), dtype=np.float64, order="C")


def is_sparse(matrix: Any) -> bool:
    """Whoever has a sparse matrix has imported SciPy."""
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(matrix))


class Problem:
    """The part of a call that describes marginals and costs."""

    def __init__(self) -> None:
        self.body: dict[str, Any] = {"marginals": []}
        self.arrays: list[NDArray[Any]] = []
        self._positions: dict[int, int] = {}

    def _attach(self, array: NDArray[Any]) -> int:
        """Returns the array's position. One that several marginals share is sent once."""
        if id(array) not in self._positions:
            self._positions[id(array)] = len(self.arrays)
            self.arrays.append(array)
        return self._positions[id(array)]

    def add_marginal(self, size: int, masses: Any, name: str, points: Floats | None = None) -> None:
        """Masses of None are equal."""
        marginal = {}
        if points is not None:
            marginal["points"] = self._attach(points)
        if masses is not None:
            vector = floats(masses, name)
            if vector.shape != (size,):
                raise ValueError(f"{name} has the shape {vector.shape}, but its marginal has {size} points")
            marginal["masses"] = self._attach(vector)
        self.body["marginals"].append(marginal)

    def add_points(self, sets: Sequence[Any], masses: Sequence[Any]) -> None:
        """A set has a row for each point, or is a vector of points on a line."""
        for k, given in enumerate(sets):
            points = floats(given, f"marginal {k}")
            if points.ndim not in (1, 2) or points.size == 0:
                raise ValueError(f"marginal {k} has the shape {points.shape}; it needs a row for each point")
            points = points.reshape(len(points), -1)
            self.add_marginal(len(points), masses[k], f"masses[{k}]", points)

    def add_images(self, images: Sequence[Any], volumes: bool) -> None:
        """A pixel is at (column, row), and a voxel at (column, row, layer)."""
        self.body["pixels"] = True
        grids: dict[tuple[int, ...], Floats] = {}
        axes = None
        for k, given in enumerate(images):
            image = floats(given, f"image {k}")
            axes = axes or image.ndim
            if image.ndim not in (2, 3) or image.ndim != axes or image.size == 0:
                raise ValueError(f"image {k} has the shape {image.shape}; all need 2 axes, or all 3")
            if image.ndim == 3 and image.shape[2] <= 4 and not volumes:
                raise ValueError(f"image {k} has the shape {image.shape}, as one in colour has; "
                                 "convert it to grey, or give layout='volume'")
            if image.shape not in grids:
                positions = np.indices(image.shape).reshape(image.ndim, -1)
                grids[image.shape] = floats(positions[::-1].T, "the grid")
            self.add_marginal(image.size, image.reshape(-1), f"image {k}", grids[image.shape])

    def set_costs(self, costs: Any, name: str) -> tuple[int, ...]:
        """Returns their shape. A sparse matrix forbids the pairs that it does not store."""
        if not is_sparse(costs):
            table = floats(costs, name)
            if table.ndim < 2 or table.size == 0:
                raise ValueError(f"{name} has the shape {table.shape}; it needs an axis for each marginal, none empty")
            self.body["costs"] = self._attach(table)
            return table.shape
        if len(costs.shape) != 2 or not 0 < min(costs.shape) <= max(costs.shape) <= np.iinfo(np.int32).max:
            raise ValueError(f"{name} has the shape {costs.shape}; a sparse one needs 2 axes of 1 to 2**31 - 1 points")
        entries = costs.tocoo(copy=True)
        entries.data = floats(entries.data, name)
        if costs.format in ("bsr", "dia") and np.count_nonzero(entries.data) < costs.nnz:
            raise ValueError(f"{name} stores zeros in the format {costs.format}, where they may be costs or padding; "
                             "build a coo or csr matrix of the allowed pairs")
        entries.sum_duplicates()
        self.body["costs"] = self._attach(floats(entries.data, name))
        self.body["pairs"] = {
            "shape": [int(side) for side in costs.shape],
            "from": self._attach(np.ascontiguousarray(entries.row, np.int32)),
            "to": self._attach(np.ascontiguousarray(entries.col, np.int32)),
        }
        return tuple(costs.shape)
