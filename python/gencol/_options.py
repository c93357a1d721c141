"""Turns keyword arguments into JSON. Only the child knows which there are, and checks them."""

from __future__ import annotations

import contextlib
import datetime
import math
import numbers
import os
import tempfile
from typing import Any, Iterator, Mapping

import numpy as np

from ._arrays import floats
from ._result import Floats, Plan


@contextlib.contextmanager
def encoded(options: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """Yields the options but those that are None. Where the command takes a file, they may hold its content."""
    with contextlib.ExitStack() as files:
        def save(array: Floats) -> str:
            path = os.path.join(files.enter_context(tempfile.TemporaryDirectory(prefix="gencol-")), "array.npy")
            np.save(path, array)
            return path

        def encode(value: Any, name: str) -> Any:
            if hasattr(value, "__array__"):  # NumPy's arrays and scalars, and a Series
                value = np.asarray(value).tolist()
            if isinstance(value, (str, int)):
                return value
            if isinstance(value, numbers.Real) and math.isfinite(value):
                number = float(value)
                return int(number) if number.is_integer() else number  # 1e6 will do for an integer
            if isinstance(value, os.PathLike):
                return os.fsdecode(value)
            if isinstance(value, datetime.timedelta):
                return value.total_seconds()
            if isinstance(value, Plan):
                return save(np.column_stack([value.indices, value.masses]))
            if isinstance(value, Mapping):
                return {str(key): encode(item, name) for key, item in value.items()}
            if _is_table_term(value):
                return f"{value[0]}: @{save(floats(value[1], name))}"
            if isinstance(value, (list, tuple, range)):
                return [encode(item, name) for item in value]
            raise ValueError(f"option {name}: {value!r} is no finite number, string or list of those")

        yield {name: encode(value, name) for name, value in options.items() if value is not None}


def _is_table_term(value: Any) -> bool:
    """Recognises a pair (WHERE, array)."""
    return (isinstance(value, tuple) and len(value) == 2
            and isinstance(value[0], str) and isinstance(value[1], np.ndarray))
