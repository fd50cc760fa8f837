"""A Dataset's variables as candidates: each with its meaning, its place and its unit."""

import functools
import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import xarray as xr

from .._containers.axes import Axis, axis_of, formula_terms, unit_of_variable
from .._containers.xarray_internals import coordinate_names, coordinates, held_by, is_in_memory
from .._core.arrays import Array, is_lazy
from .._quantities.catalogue import QUANTITIES
from .._quantities.spans import Span, span_of
from .._units.reading import fits
from . import vocabulary
from .description import describe
from .levels import Derived, wrf_inputs
from .meaning import Evidence, Fitness, Meaning, aside, surely_fits
from .places import Place, VerticalGrid, is_model_level, is_pressure_level

#: The key in a variable's encoding for a column's name without its unit.
PLAIN_NAME = "plain_name"
_NO_NUMBERS = "holds text or objects, not numbers. A mark for gaps, such as M, can cause that"
_NOWHERE = Place(frozenset(), frozenset(), None)


@dataclass(eq=False)
class Candidate:
    name: Hashable
    meaning: Meaning
    place: Place
    #: Its own, or the one that was declared for it; None if there is neither.
    unit: Any
    attrs: Mapping[Any, Any]
    is_coordinate: bool = False
    #: Whether it is the coordinate of pressure levels.
    is_level: bool = False
    derived: Derived | None = None
    #: For a DataArray that was passed, its numbers if they are a plain array in memory.
    values: Array | None = None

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
    unit = unit_of_variable(array.variable) if unit is None else unit
    meaning = describe(array.name, array.attrs, unit)
    place = (
        VerticalGrid(coordinates(array)).place(array.variable.sizes, meaning)
        if placed
        else _NOWHERE
    )
    is_level = array.name in coordinates(array) and is_pressure_level(array.name, array.variable)
    name = "the DataArray given" if array.name is None else array.name
    data = array.data if is_in_memory(array.variable) else None
    values = data if type(data) is np.ndarray else None
    return Candidate(name, meaning, place, unit, array.attrs, is_level, is_level, None, values)


def of_derived(derived: Derived, model: Candidate) -> Candidate:
    meaning = Meaning(derived.role, Fitness.OURS, Evidence.CLEAR_WORDS, derived.reason)
    unit = "Pa" if derived.role == "pressure" else "K"
    place = model.place._replace(is_aloft=True)
    return Candidate(derived.name, meaning, place, unit, {}, derived=derived)


def of_dataset(
    dataset: xr.Dataset, units: Any, takes: tuple[str, ...]
) -> tuple[dict[Hashable, Candidate], bool]:
    """The candidates by name, and whether the data show any sign of levels.

    `units` is what the call declares: one unit, or a mapping from roles or from variables.
    """
    is_daily = any(QUANTITIES[role].extreme_of for role in takes)
    coords = {name: dataset.variables[name] for name in dataset.coords}
    column = VerticalGrid(coords, "hybm" in dataset.variables and not _runs_along_levels(dataset))
    found = {
        name: _candidate(name, variable, name in coords, column, units, is_daily)
        for name, variable in dataset.variables.items()
    }
    for name, variable in dataset.variables.items():
        for term, holder in formula_terms(variable).items():
            if holder in found and holder != name:
                found[holder] = _as_term(found[holder], term)
    derived = wrf_inputs(dataset)
    for part in {term for each in derived for term in each.terms}:
        reason = f"is only a part of WRF's {'temperature' if part == 'T' else 'pressure'}"
        found[part].meaning = aside(found[part].meaning, reason)

    air = [c for c in found.values() if c.meaning.fitness < Fitness.DOUBTFUL]
    has_lost_level = bool(derived) or "QVAPOR" in found or _has_twin_temperatures(air)
    for each in air if has_lost_level else ():
        if each.place.is_aloft is None and _is_named_as_on_levels(each):
            each.place = each.place._replace(is_aloft=True)
    found |= {each.name: of_derived(each, found[each.model]) for each in derived}
    is_aloft = any(c.place.is_aloft and not c.place.label for c in air)
    return found, has_lost_level or is_aloft or column.selected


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


def _as_term(candidate: Candidate, term: str) -> Candidate:
    """A term of a formula for levels is no pressure on them. Only one is a pressure of any air."""
    place = candidate.place._replace(is_aloft=False)
    meaning = candidate.meaning._replace(at_surface=True)
    if term != "ps":
        meaning = aside(candidate.meaning, f"is the term {term} of the formula for model levels")
    return replace(candidate, meaning=meaning, place=place, is_level=False)


def _runs_along_levels(dataset: xr.Dataset) -> bool:
    """CAM's coefficient stays when its level's coordinate is dropped. Joining files adds time."""
    return any(axis_of(dim, None) is not Axis.T for dim in dataset.variables["hybm"].dims)


def _candidate(
    name: Hashable,
    variable: xr.Variable,
    is_coordinate: bool,
    column: VerticalGrid,
    units: Any,
    is_daily: bool,
) -> Candidate:
    unit = unit_of_variable(variable)
    plain_name = variable.encoding.get(PLAIN_NAME, name)
    meaning = describe(plain_name, variable.attrs, unit, is_daily)
    if isinstance(unit, str) and not unit.strip() and meaning.role is not None:
        unit = unit if fits(unit, QUANTITIES[meaning.role].dimension) else None
    if (declared := _declared(units, name, meaning.role, unit)) is not None:
        # A gauge's unit also settles a name such as "gauge pressure".
        unit, meaning = declared, describe(plain_name, variable.attrs, declared, is_daily)
    is_level = is_coordinate and is_pressure_level(name, variable, declared)
    if variable.dtype.kind not in "iuf":
        meaning = meaning._replace(fitness=Fitness.ASIDE, reason=_NO_NUMBERS)
    elif is_level:
        reason = "is the coordinate of pressure levels"
        meaning = Meaning("pressure", Fitness.CLEAR, Evidence.STANDARD_NAME, reason)
    elif is_coordinate and meaning.role == "pressure" and is_model_level(name, variable):
        reason = "labels model levels, and is not their pressure"
        meaning = meaning._replace(fitness=Fitness.ASIDE, reason=reason)
    elif str(name).upper() in ("P0", "P00") and not variable.ndim:
        meaning = meaning._replace(fitness=Fitness.ASIDE, reason="is a constant of the model")
    elif plain_name == "P0" and not variable.attrs.get("long_name"):
        # No constant then. In DWD's tables it is the station's pressure, and P that at sea level.
        reason = "may be the pressure at the station by its name"
        meaning = Meaning("pressure", Fitness.CLEAR, Evidence.USUAL_NAME, reason, None, "p0")
    elif unit is None and variable.dims == (name,) and _may_be_pressures(name, variable):
        reason = "has no unit. If it holds pressures, it serves once it is given one"
        meaning = Meaning("pressure", Fitness.DOUBTFUL, Evidence.UNIT, reason)
    elif is_coordinate and meaning.role and axis_of(name, variable) is Axis.Z:
        meaning = meaning if meaning.fitness < Fitness.DOUBTFUL else meaning._replace(role=None)
    elif is_coordinate and unit is None and len(str(name)) == 1:
        meaning = meaning._replace(role=None)  # Such as t, for the time.
    place = column.place(variable.sizes, meaning)
    return Candidate(name, meaning, place, unit, dict(variable.attrs), is_coordinate, is_level)


def unit_as(candidate: Candidate, role: str, units: Any) -> Any:
    """Its unit once it has `role`, which the user may have given it against its own words."""
    unit = candidate.unit
    is_blank = isinstance(unit, str) and not unit.strip()
    if is_blank and not fits(unit, QUANTITIES[role].dimension):
        unit = None
    declared = _declared(units, candidate.name, role, unit)
    return unit if declared is None else declared


def _may_be_pressures(name: Hashable, coordinate: xr.Variable) -> bool:
    is_named_so = re.fullmatch(r"p?lev(el)?s?", str(name)) is not None
    return is_named_so and not is_model_level(name, coordinate)


def _declared(units: Any, name: Hashable, role: str | None, own: Any) -> Any:
    """A key such as "pressure" means that role, also where another variable has that name."""
    is_a_role = name in vocabulary.ROLES and name != role
    if isinstance(units, Mapping) and name in units and not is_a_role:
        return units[name]
    if units is None or role is None or own is not None:
        return None
    if isinstance(units, Mapping):
        return units.get(role)
    return units if fits(units, QUANTITIES[role].dimension) else None


def _is_named_as_on_levels(candidate: Candidate) -> bool:
    return candidate.meaning.usual_name in vocabulary.NAMES_ON_LEVELS.split()


def _has_twin_temperatures(air: list[Candidate]) -> bool:
    """``t`` beside ``t2m`` is a sign of a level whose coordinate was dropped.

    ``T`` beside ``T2`` is not: those may be two sensors.
    """
    temperatures = [c for c in air if c.meaning.role == "temperature"]
    at_two_metres = {
        c.place.dims
        for c in temperatures
        if c.meaning.fitness is Fitness.CLEAR
        and c.place.is_aloft is False
        and (c.place.metres == 2 or c.meaning.usual_name not in ("", "t2"))
    }
    plain = (c for c in temperatures if c.place.is_aloft is None and _is_named_as_on_levels(c))
    return any(c.place.dims in at_two_metres for c in plain)
