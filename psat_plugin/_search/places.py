"""Where a variable's air is, and whether two variables are of the same air."""

import enum
import re
from collections.abc import Hashable, Mapping

import xarray as xr

from .._containers.axes import Axis, axis_of, formula_terms, unit_of_variable
from .._containers.xarray_internals import held_by
from .._core.arrays import is_lazy
from .._core.names import folded, pattern
from .._units.reading import Dimension, known_unit
from .description import describe
from .meaning import Fitness, Place
from .vocabulary import MAST

#: Levels that end below this many metres are those of a tower, not of a model.
_TOWER = 350.0
_LENGTH = pattern(r"k?m|(kilo)?met(re|er)s?|ft|feet")
_HEIGHT = pattern(r"height|alt|z$|depth")
_TIME = pattern(r".*time.*|step|date|day|month|year|season")
_MODEL_LEVEL = pattern(r"hybrid|sigma|model.?level|ln.pressure|\beta\b|ref\w* (full|half)")


class Match(enum.IntEnum):
    SAME = enum.auto()
    #: Nothing says that they differ, but the data hold several kinds of air.
    UNSURE = enum.auto()
    OTHER = enum.auto()


def is_model_level(name: Hashable, coordinate: xr.Variable) -> bool:
    """CAM's and GFDL's levels are labelled in hPa, but that is only their nominal pressure."""
    attrs = coordinate.attrs
    words = f"{name} {attrs.get('standard_name', '')} {attrs.get('long_name', '')}".lower()
    return bool(formula_terms(coordinate) or _MODEL_LEVEL.search(words))


def is_pressure_level(name: Hashable, coordinate: xr.Variable, declared: object = None) -> bool:
    unit = unit_of_variable(coordinate) if declared is None else declared
    if unit is None or not known_unit(str(unit), Dimension.PRESSURE):
        return False
    meaning = describe(name, coordinate.attrs, unit)
    is_other = meaning.fitness in (Fitness.ASIDE, Fitness.OURS) or meaning.role != "pressure"
    at_surface = meaning.at_surface and coordinate.dims != (name,)
    return not (is_other or at_surface or is_model_level(name, coordinate))


class VerticalGrid:
    """The vertical structure of a Dataset or a DataArray, from its coordinates."""

    def __init__(self, coords: Mapping[Hashable, xr.Variable], is_cut: bool = False) -> None:
        """`is_cut` says that a level was selected, though no coordinate shows it."""
        self._coords = coords
        #: Whether a level was selected, which leaves a scalar that every variable shares.
        scalars = (name for name, coordinate in coords.items() if not coordinate.dims)
        self._selected = is_cut or any(map(self._is_level, scalars))

    def place(self, sizes: Mapping[Hashable, int], said: Place) -> Place:
        """Of a variable with these dimensions, whose words put it at `said`."""
        dims = frozenset(dim for dim, size in sizes.items() if size != 1)
        if levels := frozenset(d for d in dims if axis_of(d, self._coords.get(d)) is Axis.Z):
            return Place(True, None, self._top_of_mast(levels), None, dims, levels)
        single = (self._is_level(dim, True) for dim in sizes.keys() - dims if dim in self._coords)
        if said.is_aloft is None and (self._selected or any(single)):
            return Place(True, side=said.side, dims=dims)
        return said._replace(dims=dims)

    def _top_of_mast(self, levels: frozenset[Hashable]) -> float | None:
        heights = self._coords.get(next(iter(levels)))
        if heights is None or heights.dtype.kind not in "iuf" or not heights.size:
            return None
        is_mast = str(unit_of_variable(heights)) == "m" and heights.values.max() <= _TOWER
        return float(heights.values.max()) if is_mast else None

    def _is_level(self, name: Hashable, surely: bool = False) -> bool:
        """For a coordinate with one value. Files give that to their surface fields too."""
        coordinate = self._coords[name]
        if coordinate.dtype.kind not in "iuf":
            return False
        if is_model_level(name, coordinate) or is_pressure_level(name, coordinate):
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


def compare(lead: Place, other: Place, layered: bool) -> Match:
    """Whether `other` is of the air of `lead`. `layered`: the data show signs of levels."""
    if lead.levels != other.levels or {lead.is_aloft, other.is_aloft} == {True, False}:
        return Match.OTHER
    if lead.side and other.side and lead.side != other.side:
        return Match.OTHER
    if lead.label != other.label:
        return Match.OTHER if lead.label and other.label else Match.UNSURE
    if lead.metres and other.metres and abs(lead.metres - other.metres) > 1:
        return Match.UNSURE
    return Match.UNSURE if layered and lead.is_aloft != other.is_aloft else Match.SAME


def covers(lead: Place, other: Place, is_coordinate: bool) -> bool:
    """Whether `other` has a value for each point of `lead`. A field may be constant in time."""
    if not other.dims <= lead.dims:
        return False
    is_profile = bool(other.levels) and other.dims == other.levels  # Such as p(z).
    lacks_only_time = all(_TIME.fullmatch(folded(dim)) for dim in lead.dims - other.dims)
    return is_coordinate or is_profile or not other.dims or lacks_only_time
