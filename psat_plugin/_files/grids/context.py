"""What goes into an output beside the results: whatever says where and when a value holds."""

import re
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence

import xarray as xr

from ..._containers.labels import SCALE_COORDINATE
from ..._core.names import folded
from .chunks import in_own_chunks

_STANDARD_NAMES = re.compile(
    r"time|forecast_(reference_time|period)|(grid_)?(latitude|longitude)|projection_._coordinate"
    r"|(surface_)?altitude|height(_above_.*)?|depth|model_level_number"
    r"|realization|region|platform_(id|name)|station_.*|wmo_platform_identifier"
)
#: For the many files without standard names. Separators and letter case are folded away.
_NAMES = re.compile(
    r"(x|base|obs|observation|valid|launch|release|forecast|ref|start|end|utc|local)?"
    r"(times?|date|datetime|timestamp)(obs|nominal|offset|utc|str|string)?"
    r"|datesec|year|month|day|hour|minute|second|doy|juld|yyyymmdd(hh)?"
    r"|(x|nav|station|stn|site|gps)?(lat|latitude|lon|long|longitude)(s|cell|rho)?"
    r"|easting|northing"
    r"|(station|stn|site|gps|geo)?(alt|altitude|elev|elevation|height|hgt)|depth|lev|level"
    r"|ids?|(station|stn|site|platform|wmo|wban|icao|buoy|profile|sonde|sounding|flight|trajectory)"
    r"(id|ids|name|names|number|num|no|code)?|stid|callsign"
)
_UNITS = re.compile(r"\w+ since .*|degrees?[ _]?(north|east|N|E|latitude|longitude)", re.IGNORECASE)
#: Attributes that name the variables which complete their own: CF's, and those of a UGRID mesh.
_REFERENCES = re.compile(
    r"bounds|climatology|formula_terms|grid_mapping|\w+_(coordinates|connectivity)"
)
_PRESSURES = ("p", "pres", "press", "pressure", "airpressure", "plev")


def with_context(
    results: xr.Dataset, stored: xr.Dataset, keep: Sequence[Hashable], history: str
) -> xr.Dataset:
    """`results`, with what locates them and the variables `keep`, all exactly as `stored`."""
    dims = _with_linked_dims({*results.dims, *(d for n in keep for d in stored[n].dims)}, stored)
    places = [
        name
        for name, variable in stored.variables.items()
        # An earlier result and its label of the scale give way to the new ones.
        if name not in (*results.data_vars, SCALE_COORDINATE)
        and set(variable.dims) <= dims
        and (name in stored.coords or name in results.coords or locates(name, variable))
    ]
    links = [name for name, v in stored.variables.items() if _links(v, dims)]
    names = _with_references([*places, *links, *keep], stored)
    copies = {n: in_own_chunks(stored.variables[n]) for n in names if n not in results.data_vars}
    for copy in copies.values():
        listed = [name for name in _coordinates(copy) if name in copies]
        copy.encoding["coordinates"] = " ".join(listed) or None
        copy.encoding["_FillValue"] = None  # xarray would add one. A stored one is an attribute.

    variables = {name: v.copy(deep=False) for name, v in results.variables.items()}
    for name, result in results.data_vars.items():
        reach = _with_linked_dims(result.dims, stored)
        own = [n for n in places if set(copies[n].dims) <= reach and n not in links]
        listed = [str(n) for n in dict.fromkeys([*result.coords, *own]) if n not in dims]
        # CF's list is separated by spaces, so it cannot hold a name with one.
        variables[name].encoding["coordinates"] = " ".join(n for n in listed if " " not in n)

    earlier = str(stored.attrs.get("history", "")).rstrip()
    attrs = stored.attrs | {"history": f"{earlier}\n{history}".lstrip()}
    output = xr.Dataset(variables | copies, attrs=attrs)
    unlimited = stored.encoding.get("unlimited_dims", ())
    output.encoding["unlimited_dims"] = {dim for dim in unlimited if dim in output.dims}
    return output


def unplaced(output: xr.Dataset, results: Collection[Hashable]) -> list[Hashable]:
    """The dimensions of the `results` along which nothing else in `output` runs."""
    placed = {dim for n, v in output.variables.items() if n not in results for dim in v.dims}
    return [dim for dim, size in output.sizes.items() if size > 1 and dim not in placed]


def locates(name: Hashable, variable: xr.Variable) -> bool:
    attrs = variable.attrs
    standard_name = str(attrs.get("standard_name", "")).strip()
    if {"cf_role", "axis", "_CoordinateAxisType"} & attrs.keys():
        return True
    if _STANDARD_NAMES.fullmatch(standard_name) or _UNITS.fullmatch(str(attrs.get("units"))):
        return True
    if standard_name in ("air_pressure", "geopotential_height") or folded(name) in _PRESSURES:
        return variable.ndim <= 2  # A sounding's, or a row of them. A model's is one more field.
    return any(_NAMES.fullmatch(folded(text)) for text in (name, attrs.get("long_name", "")))


def _coordinates(variable: xr.Variable) -> list[str]:
    return str(variable.encoding.get("coordinates") or "").split()


def _links(variable: xr.Variable, dims: set[Hashable]) -> set[Hashable]:
    """The dimensions to which `variable` ties `dims`, in CF's ragged and gathered arrays."""
    attrs = variable.attrs
    if str(attrs.get("sample_dimension")) in dims:
        return set(variable.dims)
    if set(variable.dims) <= dims:
        return {
            *str(attrs.get("instance_dimension", "")).split(),
            *str(attrs.get("compress", "")).split(),
        }
    return set()


def _with_linked_dims(start: Iterable[Hashable], stored: xr.Dataset) -> set[Hashable]:
    """An observation may belong to a profile, and that to a station."""
    dims = set(start)
    while more := set().union(*(_links(v, dims) for v in stored.variables.values())) - dims:
        dims |= more
    return dims


def _with_references(names: list[Hashable], stored: xr.Dataset) -> Iterator[Hashable]:
    """`names`, and the variables that complete them: cell bounds, a formula's terms, a mesh."""
    seen = set()
    for name in names:
        if name in stored.variables and name not in seen:
            seen.add(name)
            yield name
            variable = stored.variables[name]
            names += [*variable.dims, *completing(variable)]


def completing(variable: xr.Variable) -> list[str]:
    """The words of its attributes that may name other variables."""
    keys = filter(_REFERENCES.fullmatch, map(str, variable.attrs))
    return [word for key in keys for word in str(variable.attrs[key]).split()]
