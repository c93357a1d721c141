"""Matches the columns of data frames by name, as the command does with the headers of files."""

from __future__ import annotations

import re
import warnings
from typing import Any, Callable, Sequence

# These match names such as "lat", "LNG", "pickup_longitude" and "startLat".
_LATITUDE = re.compile(r"(?i:latitud|(^|[^a-z])lats?([^a-z]|$))|Lat([^a-z]|$)")
_LONGITUDE = re.compile(r"(?i:longitud|(^|[^a-z])(lon|long|lng)s?([^a-z]|$))|(Lon|Long|Lng)([^a-z]|$)")
_UNIT = re.compile(r"\s*[(\[].*")
_AXES = {"x", "y", "z", "latitude", "longitude"}


def by_column_names(sets: Sequence[Any], cost: Any) -> list[Any]:
    """Puts the columns of data frames in one order. For haversine, latitude comes first."""
    orders: list[list[str]] = []
    ordered = []
    for k, given in enumerate(sets):
        names = list(getattr(given, "columns", ()))
        if names and all(isinstance(name, str) for name in names) and len(set(names)) == len(names):
            if str(cost).lower() == "haversine" and len(names) == 2:
                names = _latitude_first(names)
            given = given[_match(names, orders, k)]
        ordered.append(given)
    return ordered


def _meaning(name: str) -> str:
    """It is the same for all spellings of a name."""
    latitude, longitude = bool(_LATITUDE.search(name)), bool(_LONGITUDE.search(name))
    if latitude != longitude:
        return "latitude" if latitude else "longitude"
    bare = _UNIT.sub("", name).lower()
    return bare if bare in _AXES else name.lower()


def _latitude_first(names: list[str]) -> list[str]:
    ranks = [{"latitude": -1, "longitude": 1}.get(_meaning(name), 0) for name in names]
    if ranks[0] == ranks[1]:
        warnings.warn(f"{names[0]!r} is taken as the latitude and {names[1]!r} as the longitude", stacklevel=6)
    return names[::-1] if ranks[0] > ranks[1] else names


def _match(names: list[str], orders: list[list[str]], marginal: int) -> list[str]:
    """Returns the names in the one of the orders that has them. If none has, theirs is added."""
    rivals = [order for order in orders if len(order) == len(names)]
    spellings: list[Callable[[str], str]] = [str, _meaning]  # from_lat and to_lat have one meaning
    for spell in spellings:
        spelled = {spell(name): name for name in names}
        for order in rivals:
            if len(spelled) == len(names) and spelled.keys() == set(map(spell, order)):
                return [spelled[spell(name)] for name in order]
    for order in rivals:
        if _contradict(names, order):
            raise ValueError(f"marginal {marginal}: its columns {names} cannot be matched by name to {order}; "
                             "rename them, or use to_numpy() to take them by position")
    orders.append(names)
    return names


def _contradict(names: list[str], order: list[str]) -> bool:
    """Tells whether matching by position would part a name from itself, or pair two different axes."""
    wanted = [_meaning(name) for name in order]
    return any(ours != theirs and (ours in wanted or {ours, theirs} <= _AXES)
               for ours, theirs in zip(map(_meaning, names), wanted))
