"""The latitudes and longitudes of a curved grid, which each file may call by its own names."""

import itertools
from collections import defaultdict
from collections.abc import Hashable

import numpy as np
import xarray as xr

from ..._containers.axes import Axis, axis_of, text_attribute
from ..._core.errors import FileError
from .combining import Combined
from .parts import ONE_GRID, FilePart, described

#: In degrees. Files that do not share a name may not share their rounding either.
_NEAR = 0.01


def check_positions(files: Combined) -> None:
    """Refuse two files in which no latitude, or no longitude, on the same dimensions agrees."""
    kinds: dict[Hashable, dict[FilePart, list[Hashable]]] = defaultdict(dict)
    for name, found in files.occurrences.items():
        variable = found.decoded[0]
        if not found.joined and (axis := _direction(name, variable)):
            for part in found.parts:
                kinds[axis, frozenset(variable.dims)].setdefault(part, []).append(name)
    for by_part in kinds.values():
        distinct = {tuple(names): part for part, names in by_part.items()}
        for ours, theirs in itertools.combinations(distinct, 2):
            if set(ours) & set(theirs):  # Those of one name have been compared already.
                continue
            pairs = [
                (files.occurrences[a].decoded[0], files.occurrences[b].decoded[0])
                for a, b in itertools.product(ours, theirs)
            ]
            if not any(itertools.starmap(_agree, pairs)):
                here, there = map(described, pairs[0])
                raise FileError(
                    f"{distinct[ours]} has {here} in {ours[0]!r}, but {distinct[theirs]} has "
                    f"{there} in {theirs[0]!r}. {ONE_GRID}"
                )


def _direction(name: Hashable, variable: xr.Variable) -> Axis | None:
    """For a position in degrees that is no axis."""
    label = (text_attribute(variable, "units") or str(name)).lower()
    is_field = variable.ndim and name not in variable.dims and variable.dtype.kind in "iuf"
    axis = axis_of(name, variable) if is_field else None
    is_in_degrees = label.startswith(("degree", "lat", "lon"))
    return axis if is_in_degrees and axis in (Axis.X, Axis.Y) else None


def _agree(first: xr.Variable, second: xr.Variable) -> bool:
    """At most points, since one file may have masked the land."""
    apart = np.abs(((first.astype(float) - second).values + 180) % 360 - 180)
    return bool(np.count_nonzero(apart > _NEAR) <= np.count_nonzero(apart <= _NEAR))
