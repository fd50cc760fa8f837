"""A Dataset's variables as candidates: each with its meaning, its place and its unit."""

import functools
import re
from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import xarray as xr

from .._containers.axes import Axis, axis_of, unit_of_variable
from .._containers.xarray_internals import coordinate_names, coordinates, held_by, is_in_memory
from .._core.arrays import is_lazy
from .._quantities.catalogue import QUANTITIES
from .._quantities.spans import Span, span_of
from .._units.reading import fits
from . import vocabulary
from .description import describe
from .meaning import Evidence, Fitness, Meaning, Place
from .places import VerticalGrid, is_model_level, is_pressure_level
from .roles import surely_fits

if TYPE_CHECKING:
    from .derived import Derived

#: The key in a variable's encoding for a column's name without its unit.
PLAIN_NAME = "plain_name"
_NO_NUMBERS = "holds text or objects, not numbers. A mark for gaps, such as M, can cause that"


class Candidate:
    """`unit` is its own, or the one that was declared for it; None if there is neither."""

    #: Whether it is a coordinate, and whether that of pressure levels.
    is_coordinate = is_level = False
    derived: "Derived | None" = None

    def __init__(
        self, name: Hashable, meaning: Meaning, place: Place, unit: Any, attrs: Any
    ) -> None:
        self.name, self.meaning, self.place = name, meaning, place
        self.unit, self.attrs = unit, attrs

    @functools.cached_property
    def has_fitting_unit(self) -> bool:
        role = self.meaning.role
        if self.unit is None or role is None:
            return False
        if self.meaning.fitness < Fitness.DOUBTFUL or not isinstance(self.unit, str):
            return fits(self.unit, QUANTITIES[role].dimension)
        return surely_fits(self.unit, role)


def of_array(array: xr.DataArray, unit: Any = None, placed: bool = True) -> Candidate:
    """A DataArray that stands alone, as one passed to a function does. Its place costs time."""
    variable, coords = array.variable, coordinates(array)
    unit = unit_of_variable(variable) if unit is None else unit
    meaning = describe(array.name, array.attrs, unit)
    place = VerticalGrid(coords).place(variable.sizes, meaning.place) if placed else Place()
    name = "the DataArray given" if array.name is None else array.name
    found = Candidate(name, meaning, place, unit, array.attrs)
    found.is_coordinate = found.is_level = name in coords and is_pressure_level(name, variable)
    return found


def of_dataset(dataset: xr.Dataset, units: Any, is_daily: bool) -> dict[Hashable, Candidate]:
    """`units` is what the call declares: one unit, or a mapping from roles or from variables."""
    coords = {name: dataset.variables[name] for name in dataset.coords}
    # CAM's coefficient stays when its level's coordinate is dropped. Joining files adds time.
    hybm = dataset.variables.get("hybm")
    is_cut = hybm is not None and all(axis_of(dim, None) is Axis.T for dim in hybm.dims)
    grid, found = VerticalGrid(coords, is_cut), {}
    for name, variable in dataset.variables.items():
        plain_name, own = variable.encoding.get(PLAIN_NAME, name), unit_of_variable(variable)
        meaning = describe(plain_name, variable.attrs, own, is_daily)
        unit = _unit(name, own, meaning.role, units)
        if unit is not own and unit is not None:  # It may settle a name such as "gauge pressure".
            meaning = describe(plain_name, variable.attrs, unit, is_daily)
        is_level = name in coords and is_pressure_level(name, variable, unit)
        if variable.dtype.kind not in "iuf":
            meaning = meaning.aside(_NO_NUMBERS, True)
        elif is_level:
            reason = "is the coordinate of pressure levels"
            meaning = Meaning("pressure", Fitness.CLEAR, Evidence.STANDARD_NAME, reason)
        elif str(name).upper() in ("P0", "P00") and not variable.ndim:
            meaning = meaning.aside("is a constant of the model", True)
        elif plain_name == "P0" and not variable.attrs.get("long_name"):
            # No constant then. In DWD's tables it is the station's pressure, and P the sea level's.
            reason = "may be the pressure at the station by its name"
            meaning = Meaning("pressure", Fitness.CLEAR, Evidence.USUAL_NAME, reason, None, "p0")
        elif name in coords:
            meaning = _as_coordinate(name, variable, meaning, unit)
        place = grid.place(variable.sizes, meaning.place)
        found[name] = each = Candidate(name, meaning, place, unit, dict(variable.attrs))
        each.is_coordinate, each.is_level = name in coords, is_level
    return found


def _as_coordinate(name: Hashable, variable: xr.Variable, meaning: Meaning, unit: Any) -> Meaning:
    """For one that is not known to be of pressure levels."""
    if is_model_level(name, variable):
        if meaning.role == "pressure":
            return meaning.aside("labels model levels, and is not their pressure", True)
    elif unit is None and variable.dims == (name,) and re.fullmatch(r"p?lev(el)?s?", str(name)):
        reason = "has no unit. If it holds pressures, it serves once it is given one"
        return Meaning("pressure", Fitness.DOUBTFUL, Evidence.UNIT, reason)
    if meaning.role and axis_of(name, variable) is Axis.Z:
        return meaning if meaning.fitness < Fitness.DOUBTFUL else meaning._replace(role=None)
    is_letter = unit is None and len(str(name)) == 1  # Such as t, for the time.
    return meaning._replace(role=None) if is_letter else meaning


def unit_as(candidate: Candidate, role: str, units: Any) -> Any:
    """Its unit once it has `role`, which the user may have given it against its own words."""
    return _unit(candidate.name, candidate.unit, role, units)


def _unit(name: Hashable, own: Any, role: str | None, units: Any) -> Any:
    """A key such as "pressure" means that role, also where another variable has that name."""
    is_a_role = name in vocabulary.ROLES and name != role
    if isinstance(units, Mapping) and units.get(name) is not None and not is_a_role:
        return units[name]
    if role is None:
        return own
    dimension, is_blank = QUANTITIES[role].dimension, isinstance(own, str) and not own.strip()
    if own is not None and (not is_blank or fits(own, dimension)):
        return own
    if isinstance(units, Mapping):
        return units.get(role)
    return units if units is not None and fits(units, dimension) else None


def span_in_memory(dataset: xr.Dataset, name: Hashable) -> Span | None:
    """A variable's least and greatest value. Of what is still in a file, only a coordinate's."""
    variable = dataset.variables[name]
    is_at_hand = is_in_memory(variable) or (
        name in dataset.coords and not is_lazy(held_by(variable))
    )
    return span_of(getattr(variable.data, "magnitude", variable.data)) if is_at_hand else None


def outline_of(dataset: xr.Dataset) -> tuple[Any, ...] | None:
    """All that the candidates depend on. None if a pint unit, which must not be kept, is in it."""
    coords = coordinate_names(dataset)
    parts: list[Any] = [frozenset(coords)]
    for name, variable in dataset.variables.items():
        unit, attrs, encoding = unit_of_variable(variable), variable.attrs, variable.encoding
        if unit is not None and type(unit) is not str:
            return None
        parts += name, unit, variable.dims, variable.shape, variable.dtype, *attrs
        parts += (len(x) if type(x) is np.ndarray and x.ndim else str(x) for x in attrs.values())
        parts += encoding.get(PLAIN_NAME), encoding.get("formula_terms")
        may_be_height = variable.size == 1 or (unit == "m" and variable.ndim == 1)
        if name in coords and may_be_height and variable.dtype.kind in "iuf":
            parts.append(None if is_lazy(held_by(variable)) else variable.values.tobytes())
    return tuple(parts)
