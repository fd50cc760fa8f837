"""The name, attributes and scale label of a DataArray result."""

import functools
import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .._core.errors import InputWarning, ScaleError, ScaleWarning, UnitError, warn
from .._core.names import folded
from .._core.remedies import Remedy
from .._core.scales import ITS_90, find_scale, is_undeclared, old_scale_in
from .._core.settings import SETTINGS
from .._units.reading import Unit, fits, reads_as
from .axes import text_attribute
from .operand import Kind, Operand
from .xarray_internals import coordinates, new_array, new_variable, set_scalar

SCALE_COORDINATE = "temperature_scale"
#: Tells our coordinate, which is only a label, from one that a user made.
_OUR_LABEL = "temperature scale of the result computed by psat-plugin"
#: These describe stored numbers, and are wrong once the numbers change.
_ABOUT_THE_NUMBERS = frozenset(
    "actual_range valid_range valid_min valid_max scale_factor add_offset _FillValue "  # noqa: SIM905
    "missing_value least_significant_digit precision".split()
)


class ResultLabels(NamedTuple):
    """What a result is. Without a `name` it is the input variable, on another scale."""

    name: str | None
    unit: Unit
    scale: str
    attrs: Mapping[str, str]

    def name_for(self, lead: Operand) -> Hashable:
        if self.name or lead.kind is not Kind.SERIES or lead.source.name is None:
            return self.name or lead.source.name
        from .._units.headings import restated

        # A Series has only its name to say its unit and scale, and a DataFrame's accessor reads it.
        return restated(lead.source.name, self.unit, self.scale, lead.is_searched)


def labelled(
    frame: xr.DataArray,
    data: Any,
    lead: Operand,
    operands: Sequence[Operand],
    description: ResultLabels,
) -> xr.DataArray:
    """`data` on the coordinates of `frame`, described afresh."""
    source = lead.source
    attrs: dict[Hashable, Any] = {} if lead.quantity else {"units": description.unit.cf}
    if description.name is None:
        attrs |= {k: v for k, v in source.attrs.items() if k not in _ABOUT_THE_NUMBERS}
        if "units" in attrs and not str(attrs["units"] or "").strip():  # It was declared instead.
            attrs["units"] = description.unit.cf
    attrs.update(description.attrs.items())
    if description.name is not None:
        attrs["input_variables"] = " ".join(operand.variable_name for operand in operands)
    attrs["reference_scale"] = description.scale
    if mapping := grid_mapping(source):
        attrs["grid_mapping"] = mapping

    result = new_array(new_variable(frame.dims, data, attrs), frame, description.name_for(lead))
    put_scale_label(result, description.scale)
    return result


def temperature_attributes(units: str, scale: str) -> dict[str, str]:
    """For a coordinate of temperatures."""
    return {
        "units": units,
        "long_name": "temperature",
        "units_metadata": "temperature: on_scale",
        "reference_scale": scale,
    }


def grid_mapping(array: xr.DataArray) -> str:
    return text_attribute(array, "grid_mapping")


def with_grid_mapping(array: xr.DataArray, dataset: xr.Dataset) -> xr.DataArray:
    """`array`, with the variables that its ``grid_mapping`` names as coordinates."""
    if not (mapping := grid_mapping(array)):
        return array
    names = [word for word in re.split(r"[\s:]+", mapping) if word in dataset.data_vars]
    scalars = {name: dataset[name].variable for name in names if dataset[name].ndim == 0}
    return array.assign_coords(scalars) if scalars else array


def put_scale_label(array: xr.DataArray, scale: str) -> None:
    """Set the scalar coordinate of a new array in place, unless it has become a dimension."""
    if SCALE_COORDINATE in array.dims:
        return
    inherited = coordinates(array).get(SCALE_COORDINATE)
    if SETTINGS["scale_coordinate"]:
        set_scalar(array, SCALE_COORDINATE, _scale_label(scale).copy(deep=False))
    elif inherited is not None and inherited.attrs.get("long_name") == _OUR_LABEL:
        set_scalar(array, SCALE_COORDINATE, None)


@functools.cache
def _scale_label(scale: str) -> xr.Variable:
    """As an object, since Zarr 3 has no fixed-width strings.

    All results share the one array, which is how ``xarray.merge`` sees that they agree.
    """
    label = np.array(scale, dtype=object)
    label.flags.writeable = False
    return new_variable((), label, {"long_name": _OUR_LABEL})


def check_metadata(
    operand: Operand, unit: Unit | None, scale: str | None = None, is_assumed: bool = False
) -> None:
    """Object if an input says otherwise than that it is in `unit`, and a temperature on `scale`.

    The scale `is_assumed` if the call names none.
    """
    if operand.hinted_unit is not None and unit is not None:
        _check_hinted_unit(operand, operand.hinted_unit, unit)
    if scale is None or operand.kind < Kind.SERIES:
        return
    if is_assumed:
        _check_scale_words(operand)
    if operand.kind is not Kind.DATA_ARRAY:
        return
    if "difference" in str(operand.source.attrs.get("units_metadata")):
        raise UnitError(
            f"The {operand.label} is a difference, not a temperature, by its attribute "
            "units_metadata. Add it to the temperature that it is measured from."
        )
    _check_scale_label(operand, scale)


def _check_hinted_unit(operand: Operand, hint: str, unit: Unit) -> None:
    if not reads_as(hint, unit) and fits(hint, unit.dimension):
        warn(
            InputWarning(
                f"The {operand.label} was read in {unit.cf!r}, but its attrs say {hint!r}. "
                "Correct whichever is wrong."
            )
        )


def _check_scale_label(operand: Operand, taken: str) -> None:
    """Warn if the user's own ``temperature_scale`` coordinate names another scale.

    It is never obeyed: a Dataset shares its scalar coordinates among all its variables.
    """
    label = coordinates(operand.source).get(SCALE_COORDINATE)
    if label is None or label.attrs.get("long_name") == _OUR_LABEL or label.size != 1:
        return
    named = str(label.values.item())
    try:
        agrees = is_undeclared(named) or find_scale(named).name == taken
    except ScaleError:
        return
    if not agrees:
        warn(
            ScaleWarning(
                f"The {operand.label} has a coordinate {SCALE_COORDINATE}={named!r}, but was taken "
                f"to be on {taken}: that coordinate is only a label. Declare the scale with "
                f"da.psat.with_scale({named!r})."
            )
        )


def _check_scale_words(operand: Operand) -> None:
    """Without ``scale=``, warn if a name or a Series' attribute says another scale than ITS-90.

    pandas hands attributes on to all columns and through arithmetic, so they may be stale.
    """
    if not is_undeclared(operand.scale):
        return
    attrs = operand.source.attrs
    if is_undeclared(stated := attrs.get("reference_scale")):
        old = old_scale_in(f"{operand.source.name} {attrs.get('long_name', '')}")
        source = "name or description"
    else:
        old = None if folded(stated) == folded(ITS_90.name) else str(stated)
        source = "attribute reference_scale, which is only a hint on a Series,"
    if old:
        warn(
            ScaleWarning(
                f"The {operand.label} was taken to be on ITS-90, but its {source} suggests {old}.",
                Remedy("If it is on that scale, use {}.", scale=old),
                Remedy("If it is not, use {}.", scale="ITS-90"),
            )
        )


def is_our_result(attrs: Mapping[Hashable, Any]) -> bool:
    return "reference_scale" in attrs and "input_variables" in attrs
