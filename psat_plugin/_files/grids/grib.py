"""Reading a GRIB file as one Dataset.

A GRIB file is a series of messages, each with one variable at one level and time. cfgrib can
combine only variables that share their levels and times, and those of a forecast never all do. So
one kind of level is chosen, cfgrib opens each variable on it separately, and they are merged here.
"""

from collections.abc import Collection, Hashable
from typing import Any

import numpy as np
import xarray as xr

from ..._core.errors import FileError, advice_among
from ..._core.remedies import Remedy
from ..archives import Source
from ..failures import explained
from .chunks import in_chunks
from .grib_fields import AIR, NEAR_SURFACE, ROLES, SURFACE, Field, Inventory

#: The order in which kinds of level are taken, if the user names none.
_PREFERRED = (NEAR_SURFACE, "isobaricInhPa", "hybrid")
#: A level's pressure follows from these, which themselves lie on no level of the air.
_SURFACE_PRESSURES = ("sp", "lnsp")
_AXES = ("number", "time", "step")
_CELL_METHODS = {"max": "time: maximum", "min": "time: minimum", "avg": "time: mean"}


class GribFile:
    """The fields of a GRIB file that lie on one kind of level, as `dataset`.

    That kind is `level_type` if it is given. Otherwise it is the kind that has the variables which
    the user `named`, or failing that the first of `_PREFERRED` with a temperature or a humidity.
    """

    def __init__(self, source: Source, level_type: str | None, named: Collection[str]) -> None:
        self._inventory = Inventory(source.as_file(), str(source))

        def rank(field: Field) -> tuple[Any, ...]:
            return (
                field.name not in named or field.short_name in _SURFACE_PRESSURES,
                not field.is_air,
                (*_PREFERRED, field.family).index(field.family),
                field.statistic != "",
                field.statistic != "mean",
                field.step_type != "instant",
                field.codes,
                (*AIR, field.short_name).index(field.short_name),
                field.height or 0,
            )

        fields = sorted(self._inventory.fields, key=rank)
        self._fields = self._on(level_type, fields)
        lead = self._fields[0]
        is_low = lead.family == NEAR_SURFACE and (level_type or "").casefold() != SURFACE
        #: The kind of level taken, in words.
        self.where = NEAR_SURFACE if is_low else f"of level type {lead.level_type!r}"
        taken = set(self._fields)
        others = [field for field in fields if field.is_air and field not in taken]
        #: The other kinds that have a temperature or a humidity.
        self.other_level_types = list(dict.fromkeys(field.level_type for field in others))
        #: The options that lead to the first of those.
        self.way_to_others = _way_to(others[0], self._fields) if others else {}
        if lead.level_type == "hybrid":
            self._fields += [f for f in fields if (f.short_name, f.level_type) == ("sp", SURFACE)]
            self._fields += [f for f in fields if f.short_name == "lnsp" and f not in self._fields]
        #: For each variable whose level the Dataset cannot hold, that level as a coordinate.
        self.own_levels: dict[Hashable, dict[Hashable, xr.Variable]] = {}
        #: The variables of which the file has several fields for one time and level.
        self.repeated: set[Hashable] = set()
        self.dataset = self._merged()

    @staticmethod
    def _on(level_type: str | None, fields: list[Field]) -> list[Field]:
        if level_type is None:
            return [field for field in fields if field.family == fields[0].family]
        found = [field for field in fields if field.level_type.casefold() == level_type.casefold()]
        if not found:
            advice = advice_among(level_type, sorted({field.level_type for field in fields}))
            raise FileError(f"The file has no level type {level_type!r}.{advice}")
        if found[0].level_type == SURFACE:
            return found
        # The 2 m fields are on heightAboveGround, but the pressure that goes with them is not.
        family = [field for field in fields if field.family == found[0].family]
        return sorted(family, key=lambda field: field != found[0])

    def _merged(self) -> xr.Dataset:
        """Every field on the grid, times and levels of the first. What it lacks there is NaN."""
        lead = self._fields[0]
        frame = self._open(lead)
        dataset = xr.Dataset(coords=frame.coords, attrs=frame.attrs)
        if lead.family == NEAR_SURFACE:
            dataset = dataset.drop_vars(lead.level_type, errors="ignore")
        variables: dict[Hashable, xr.Variable] = {}
        for field in self._fields:
            if field.parameter == 0 and field != lead:  # ecCodes does not know what it is.
                continue
            (array,) = (frame if field == lead else self._open(field)).data_vars.values()
            if field.grid != lead.grid and not _same_places(array, frame):
                continue
            name = _free_name(field, self._fields, {*dataset.variables, *variables})
            has_own_level = field.family == NEAR_SURFACE or field.short_name in _SURFACE_PRESSURES
            if has_own_level and field.level_type in array.dims:
                array = array.isel({field.level_type: 0})
                level = array[field.level_type].variable
                array.attrs["GRIB_level"] = level.values.item()
                self.own_levels[name] = {field.level_type: level}
            if (fitted := _fitted(array.reset_coords(drop=True), dataset)) is not None:
                fitted.attrs |= self._inventory.attrs[field]
                variables[name] = _described(fitted, field)
                if field in self._inventory.repeated:
                    self.repeated.add(name)
        dataset = dataset.assign(variables)
        single = (*_AXES, lead.level_type)
        return dataset.squeeze([dim for dim in single if dataset.sizes.get(dim) == 1])

    def _open(self, field: Field) -> xr.Dataset:
        advice = Remedy(
            "Convert the file to netCDF, or take other levels with {}.", level_type=None
        )
        with explained(f"The GRIB field {field.name!r} could not be read", advice):
            dataset = xr.open_dataset(
                self._inventory.fields[field],  # type: ignore[arg-type]
                engine="cfgrib",
                decode_times=False,
                decode_timedelta=False,
                cache=False,
                squeeze=False,
                errors="raise",
                read_keys=["pv"],
                # An ensemble's control differs in this from the other members.
                ignore_keys=["dataType"],
            )
        dataset.attrs.pop("history", None)  # It tells of this call, not of the file.
        for variable in dataset.data_vars.values():
            # A message is unpacked whole, whatever part of it is asked for.
            across = [dim for dim in variable.dims if dim not in (*_AXES, field.level_type)]
            variable.encoding["preferred_chunks"] = {dim: variable.sizes[dim] for dim in across}
        return dataset.assign(in_chunks(dataset, dataset.data_vars).reset_coords(drop=True))


def _way_to(field: Field, taken: list[Field]) -> dict[str, str]:
    """Heights of 2 m and of 80 m share a level type, so there it takes the field's name too."""
    is_shared = any(each.level_type == field.level_type for each in taken)
    role = ROLES.get(field.short_name) if is_shared else None
    return {"level_type": field.level_type, **({role: field.name} if role else {})}


def _same_places(array: xr.DataArray, frame: xr.Dataset) -> bool:
    """GRIB 1 and GRIB 2 write one grid in different bytes, and to different precision."""
    return all(
        name in array.coords
        and name in frame.coords
        and array[name].shape == frame[name].shape
        and np.allclose(array[name].values, frame[name].values, rtol=0, atol=1e-3)
        for name in ("latitude", "longitude")
    )


def _free_name(field: Field, fields: list[Field], taken: Collection[Hashable]) -> str:
    """cfgrib's name, and for a second field of that name what sets it apart.

    Of several percentiles none keeps the plain name, or it would be taken for the forecast.
    """
    height = "" if field.height is None else f"{field.height:g}m"
    step_type = "" if field.step_type == "instant" else field.step_type
    codes = "" if step_type else "_".join(f"code{code}" for _, code in field.codes)
    is_one_of_several = field.statistic not in ("", "mean") and any(
        each.name == field.name and each.statistic != field.statistic for each in fields
    )
    name = f"{field.name}_{field.statistic}" if is_one_of_several else field.name
    statistic = "" if is_one_of_several else field.statistic
    for suffix in filter(None, (statistic, step_type, codes, height, field.level_type)):
        if name in taken:
            name = f"{name}_{suffix}"
    while name in taken:
        name += "_"
    return name


def _fitted(array: xr.DataArray, dataset: xr.Dataset) -> xr.Variable | None:
    """`array` at the times and levels of `dataset`, or None if it has none of them."""
    for dim in [d for d in array.indexes if d not in ("latitude", "longitude")]:
        if dim in dataset.indexes:
            if not array.indexes[dim].isin(dataset.indexes[dim]).any():
                return None
            array = array.reindex({dim: dataset.indexes[dim]})
        elif array.sizes[dim] == 1:
            array = array.isel({dim: 0})
        else:
            return None
    return array.variable


def _described(variable: xr.Variable, field: Field) -> xr.Variable:
    """With CF's words for a statistic, so that a spread is not taken for a temperature."""
    methods = [
        _CELL_METHODS.get(field.step_type),
        field.statistic and f"realization: {field.statistic}",
    ]
    if any(methods):
        variable.attrs["cell_methods"] = " ".join(filter(None, methods))
    if field.statistic.startswith("percentile"):  # CF has no method for it.
        variable.attrs["long_name"] = f"{variable.attrs.get('long_name', '')} percentile"
    variable.encoding.pop("coordinates", None)
    return variable
