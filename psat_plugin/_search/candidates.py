"""Variables as candidates: what their words say, and what their units and coordinates add."""

import functools
import re
from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any

import xarray as xr

from .._containers.axes import Axis, axis_of, formula_terms, unit_of_variable
from .._containers.xarray_internals import coordinates, held_by
from .._core.arrays import is_lazy
from .._core.errors import listed
from .._core.names import folded, pattern
from .._quantities.catalogue import QUANTITIES
from .._units.reading import Dimension, fits, known_unit
from .description import describe
from .meaning import Evidence, Fitness, Meaning
from .texts import surely_fits
from .vocabulary import MAST, ROLES

if TYPE_CHECKING:
    from .derived import Derived

#: The keys in a column's encoding for its name without its unit, and for whether it has no value.
PLAIN_NAME, IS_EMPTY = "plain_name", "is_empty"
_NO_NUMBERS = "holds text or objects, not numbers. A mark for gaps, such as M, can cause that"
#: Levels that end below this many metres are those of a tower, not of a model.
_TOWER = 350.0
_LENGTH, _HEIGHT = pattern(r"k?m|(kilo)?met(re|er)s?|ft|feet"), pattern(r"height|alt|z$|depth")
_MODEL_LEVEL = pattern(r"hybrid|sigma|model.?level|ln.pressure|\beta\b|ref\w* (full|half)")
_Coordinates = Mapping[Hashable, xr.Variable]


class Candidate(Meaning):
    """A variable with its own copy of a `meaning`. `unit` is its own, a declared one or None."""

    #: Its dimensions, but for those of length one; and those of them that are vertical.
    dims: frozenset[Hashable] = frozenset()
    levels: frozenset[Hashable] = frozenset()
    #: Whether it is a coordinate, and whether that of pressure levels.
    is_coordinate = is_level = False
    derived: "Derived | None" = None

    def __init__(self, name: Hashable, meaning: Meaning, unit: Any, attrs: Any) -> None:
        vars(self).update(vars(meaning))
        self.name, self.unit, self.attrs = name, unit, attrs

    @functools.cached_property
    def has_fitting_unit(self) -> bool:
        if self.unit is None or self.role is None:
            return False
        if self.fitness < Fitness.DOUBTFUL or not isinstance(self.unit, str):
            return fits(self.unit, QUANTITIES[self.role].dimension)
        return surely_fits(self.unit, self.role)

    @property
    def place(self) -> str:
        if self.side:
            return self.side
        if self.levels:
            return f"on the levels of {listed(self.levels)}"
        if self.named_level or self.metres:
            return f"at {self.named_level or f'{self.metres:g} m'}"
        return {True: "on a level", False: "at the surface", None: "on no level"}[self.is_aloft]

    def is_apart_from(self, other: "Candidate") -> bool:
        """Whether their places contradict each other."""
        aspects = "is_aloft", "levels", "named_level", "side"
        return any(len({getattr(self, x), getattr(other, x)} - {None}) > 1 for x in aspects)


def of_array(array: xr.DataArray, unit: Any = None, placed: bool = True) -> Candidate:
    """A DataArray that stands alone, as one passed to a function does. Its place costs time."""
    variable, coords = array.variable, coordinates(array)
    unit = unit_of_variable(variable) if unit is None else unit
    name = "the DataArray given" if array.name is None else array.name
    found = Candidate(name, describe(array.name, array.attrs, unit), unit, array.attrs)
    found.is_coordinate = found.is_level = name in coords and _is_pressure_level(name, variable)
    if placed:
        _locate(found, variable, coords, _has_selected_level(coords))
    return found


def of_dataset(dataset: xr.Dataset, units: Any, is_daily: bool) -> dict[Hashable, Candidate]:
    """`units` is what the call declares: one unit, or a mapping from roles or from variables."""
    coords, found = {name: dataset.variables[name] for name in dataset.coords}, {}
    # CAM's coefficient stays when its level's coordinate is dropped. Joining files adds time.
    hybm = dataset.variables.get("hybm")
    is_cut = hybm is not None and all(axis_of(dim, None) is Axis.T for dim in hybm.dims)
    is_cut = is_cut or _has_selected_level(coords)
    for name, variable in dataset.variables.items():
        plain_name, own = variable.encoding.get(PLAIN_NAME, name), unit_of_variable(variable)
        meaning = describe(plain_name, variable.attrs, own, is_daily)
        unit = unit_as(name, own, meaning.role, units)
        if is_level := name in coords and _is_pressure_level(name, variable, unit):
            reason = "is the coordinate of pressure levels"
            meaning = Meaning("pressure", Evidence.STANDARD_NAME, reason)
        elif plain_name == "P0" and not variable.attrs.get("long_name"):
            # In DWD's tables it is the station's pressure, and P the sea level's.
            reason = "may be the pressure at the station by its name"
            meaning = Meaning("pressure", Evidence.USUAL_NAME, reason)
            meaning.usual_name = "p0"
        elif unit is not own and unit is not None:  # It may settle a name such as "gauge pressure".
            meaning = describe(plain_name, variable.attrs, unit, is_daily)
        found[name] = each = Candidate(name, meaning, unit, dict(variable.attrs))
        each.is_coordinate, each.is_level = name in coords, is_level
        is_constant = str(name).upper() in ("P0", "P00") and not variable.ndim
        if variable.dtype.kind not in "iuf":
            is_empty = variable.encoding.get(IS_EMPTY)
            each.demote(Fitness.ASIDE, "has no value in any row" if is_empty else _NO_NUMBERS)
        elif is_constant and (hybm is not None or not is_level):
            each.demote(Fitness.ASIDE, "is a constant of the model")
        elif name in coords and not is_level:
            _judge_coordinate(each, variable)
        _locate(each, variable, coords, is_cut)
    return found


def unit_as(name: Hashable, own: Any, role: str | None, units: Any) -> Any:
    """A variable's unit if it has `role`, which the user may have given it against its words.

    A key such as "pressure" in `units` means that role, also where another variable has that name.
    """
    is_a_role = name in ROLES and name != role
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


def _judge_coordinate(each: Candidate, variable: xr.Variable) -> None:
    """For one that is not known to be of pressure levels."""
    name, is_of_model = each.name, is_model_level(each.name, variable)
    may_be_levels = variable.dims == (name,) and re.fullmatch(r"p?lev(el)?s?", str(name))
    if is_of_model and each.role == "pressure":
        each.demote(Fitness.ASIDE, "labels model levels, and is not their pressure")
    elif each.unit is None and may_be_levels and not is_of_model:
        each.role, each.evidence, each.fitness = "pressure", Evidence.UNIT, Fitness.DOUBTFUL
        each.reason = "has no unit. If it holds pressures, it serves once it is given one"
    elif axis_of(name, variable) is Axis.Z:
        each.role = each.role if each.fitness < Fitness.DOUBTFUL else None
    elif each.unit is None and len(str(name)) == 1:  # Such as t, for the time.
        each.role = None


def is_model_level(name: Hashable, coordinate: xr.Variable) -> bool:
    """CAM's and GFDL's levels are labelled in hPa, but that is only their nominal pressure."""
    attrs = coordinate.attrs
    words = f"{name} {attrs.get('standard_name', '')} {attrs.get('long_name', '')}".lower()
    return bool(formula_terms(coordinate) or _MODEL_LEVEL.search(words))


def _is_pressure_level(name: Hashable, coordinate: xr.Variable, declared: object = None) -> bool:
    unit = unit_of_variable(coordinate) if declared is None else declared
    if unit is None or not known_unit(str(unit), Dimension.PRESSURE):
        return False
    meaning = describe(name, coordinate.attrs, unit)
    is_other = meaning.fitness is Fitness.OURS or meaning.fitness >= Fitness.ASIDE
    at_surface = meaning.at_surface and coordinate.dims != (name,)
    is_plain = meaning.role == "pressure" and not (is_other or at_surface)
    return is_plain and not is_model_level(name, coordinate)


def _locate(each: Candidate, variable: xr.Variable, coords: _Coordinates, is_cut: bool) -> None:
    """Its dimensions outrank its words. `is_cut` says that the data are of one selected level."""
    each.dims = frozenset(dim for dim, size in variable.sizes.items() if size != 1)
    each.levels = frozenset(dim for dim in each.dims if axis_of(dim, coords.get(dim)) is Axis.Z)
    single = (_is_level(d, coords[d], True) for d in {*variable.dims} - each.dims if d in coords)
    if each.levels:
        each.is_aloft, each.named_level, each.side = True, None, None
        each.metres = _top_of_mast(coords.get(next(iter(each.levels))))
    elif each.is_aloft is None and (is_cut or any(single)):
        each.is_aloft, each.named_level = True, None


def _top_of_mast(heights: xr.Variable | None) -> float | None:
    if heights is None or heights.dtype.kind not in "iuf" or not heights.size:
        return None
    is_mast = str(unit_of_variable(heights)) == "m" and heights.values.max() <= _TOWER
    return float(heights.values.max()) if is_mast else None


def _has_selected_level(coords: _Coordinates) -> bool:
    """That leaves a scalar, which every variable shares."""
    return any(_is_level(name, each) for name, each in coords.items() if not each.dims)


def _is_level(name: Hashable, coordinate: xr.Variable, surely: bool = False) -> bool:
    """For a coordinate with one value. Files give that to their surface fields too."""
    if coordinate.dtype.kind not in "iuf":
        return False
    if is_model_level(name, coordinate) or _is_pressure_level(name, coordinate):
        return True
    unit = unit_of_variable(coordinate)
    if axis_of(name, coordinate) is not Axis.Z or known_unit(str(unit), Dimension.PRESSURE):
        return False
    is_numbered = unit is None and "axis" in coordinate.attrs  # ICON's levels are "height".
    if is_numbered or not (_LENGTH.fullmatch(folded(unit)) or _HEIGHT.match(folded(name))):
        return not surely
    # An altitude is more likely that of a station, and a small height that of its sensors.
    is_height = coordinate.attrs.get("standard_name") == "height" or "ground" in folded(name)
    is_of_site = re.search("station|sea.?level", str(coordinate.attrs.get("long_name")).lower())
    if not is_height or is_of_site or is_lazy(held_by(coordinate)):
        return False
    return float(coordinate.values.item()) * (1000 if unit == "km" else 1) > MAST
