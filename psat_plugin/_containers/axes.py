"""Which way a dimension or a coordinate runs: north, east, up or through time."""

import enum
import functools
import re
from collections.abc import Hashable, Mapping

import xarray as xr

from .._core.arrays import is_lazy
from .._core.names import folded, pattern
from .._units.reading import Dimension, is_known, known_unit
from .xarray_internals import coordinates, held_by


class Axis(enum.Enum):
    X = "longitude or x"
    Y = "latitude or y"
    Z = "levels"
    T = "time"


#: For folded names. Staggered and numbered axes, such as ``lat_0``, are among them.
_NAMES = {
    Axis.X: r"[nr]?lon(g|s|gitudes?)?|x|westeast|gridxt?",
    Axis.Y: r"[nr]?lat(s|itudes?)?|y|southnorth|gridyt?",
    Axis.Z: r"[ipmn]?lev(el)?s?|(pressure|model|vertical|nvert)levels?(number)?|isobaric.*|lv.*"
    r"|height.*|alt(itude)?|n?z|depth|bottomtop|hybrid|sigma|eta|layers?|p(full|half)"
    r"|generalvertical.*|vertical",
    Axis.T: r"(valid)?times?|date(time)?",
}
_PATTERNS = {axis: pattern(f"({names})(stag|\\d*)") for axis, names in _NAMES.items()}
_STANDARD_NAMES = {
    **dict.fromkeys(["longitude", "grid_longitude", "projection_x_coordinate"], Axis.X),
    **dict.fromkeys(["latitude", "grid_latitude", "projection_y_coordinate"], Axis.Y),
    **dict.fromkeys(["model_level_number", "height", "altitude"], Axis.Z),
    "time": Axis.T,
}


def axis_of(name: Hashable, coordinate: xr.Variable | None) -> Axis | None:
    """By CF's attributes, or else by the name. A dimension may have no `coordinate`."""
    if coordinate is None:
        return _by_name(name)
    attrs = coordinate.attrs
    if coordinate.dtype.kind == "M":
        return Axis.T
    if "positive" in attrs or formula_terms(coordinate):
        return Axis.Z
    by_attributes = _by_attributes(
        str(attrs.get("axis")), str(attrs.get("standard_name")), str(unit_of_variable(coordinate))
    )
    return by_attributes or _by_name(name)


def is_map(array: xr.DataArray) -> bool:
    """Whether a dimension or a coordinate runs north."""
    known = coordinates(array)
    return any(axis_of(name, known.get(name)) is Axis.Y for name in {*array.dims, *known})


def decoded(attribute: object) -> object:
    """Some readers give the text of an attribute as bytes."""
    return attribute.decode(errors="replace") if isinstance(attribute, bytes) else attribute


def text_attribute(variable: xr.Variable | xr.DataArray, name: str) -> str:
    """An attribute that xarray may have moved to the encoding, or "" if it is absent or no text."""
    for place in (variable.attrs, variable.encoding):
        if name in place and isinstance(text := decoded(place[name]), str) and text:
            return text
    return ""


def formula_terms(coordinate: xr.Variable) -> dict[str, str]:
    """CF's terms, each with its variable. ``decode_coords="all"`` moves them to the encoding."""
    text = text_attribute(coordinate, "formula_terms")
    return {term.lower(): name for term, name in re.findall(r"(\w+)\s*:\s*(\S+)", text)}


def unit_of_variable(variable: xr.Variable) -> object:
    """Only a wrapper such as a pint Quantity has units. Asking for ``.data`` would load a file."""
    unit = getattr(data := held_by(variable), "units", None)
    if unit is None and is_lazy(data):
        unit = getattr(data._meta, "units", None)
    unit = variable.attrs.get("units") if unit is None else unit
    return misnamed_unit(variable.attrs) if unit is None else decoded(unit)


def misnamed_unit(attrs: Mapping[Hashable, object]) -> str | None:
    """The unit in an attribute that is not CF's ``units``, but surely means it."""
    for key in ("unit", "Units", "Unit", "UNITS", "UNIT"):
        if key in attrs and (unit := str(decoded(attrs[key])).strip()) and is_known(unit):
            return unit
    return None


@functools.lru_cache(maxsize=1024)
def _by_attributes(axis: str, standard_name: str, unit: str) -> Axis | None:
    if axis in Axis.__members__:
        return Axis[axis]
    if standard_name.startswith("atmosphere_") or known_unit(unit, Dimension.PRESSURE):
        return Axis.Z
    if compass := re.fullmatch(r"degrees?_?(?:(n|north)|e|east)", unit.lower()):
        return Axis.Y if compass[1] else Axis.X
    return _STANDARD_NAMES.get(standard_name)


@functools.lru_cache(maxsize=1024)
def _by_name(name: Hashable) -> Axis | None:
    return next((axis for axis, names in _PATTERNS.items() if names.fullmatch(folded(name))), None)
