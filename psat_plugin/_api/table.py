"""A table of one formulation, over evenly spaced temperatures."""

import math
from decimal import Decimal
from typing import Any

import numpy as np
import xarray as xr

from .._calls.calculate import carry_out
from .._calls.faults import Report
from .._calls.options import DEFAULT_FORMULATION, scale_of, unit_of
from .._calls.plan import planned
from .._calls.planning import plan_quantity
from .._containers.labels import temperature_attributes
from .._containers.operand import Operand
from .._core.arrays import Array
from .._core.errors import ArgumentError
from .._core.formulation import Formulation
from .._core.scales import is_native
from .._core.settings import AS_SET, Policy
from .._quantities.catalogue import RESULTS
from .._units.reading import Dimension, Unit, parse_unit
from .docstrings import documented


@documented
def table(
    start: Any,
    stop: Any,
    step: Any,
    formulation: str | Formulation = DEFAULT_FORMULATION,
    *,
    units: Any = "degC",
    phase: str | None = None,
    scale: str | None = None,
    to: Any = None,
    out_of_range: Policy = AS_SET,
) -> xr.Dataset:
    """The saturation pressure and its slope at evenly spaced temperatures.

    With ``table(0, 100, 0.1, scale="IPTS-68")`` it is table 7 of Wexler (1976).

    Parameters
    ----------
    start, stop : float, str or Quantity
        The first and the last temperature. `stop` is included if a step lands on it.
    step : float, str or Quantity
        The spacing. It is negative for a falling table.
    {formulation}
    units : str or pint unit
        The unit of the table's temperatures, and of those of `start`, `stop` and `step` that are
        bare numbers.
    {phase, scale}
    to : str or pint unit, optional
        The unit of the pressure.
    {out_of_range}

    Returns
    -------
    xarray.Dataset
        Over ``temperature``: ``saturation_vapor_pressure`` in Pa or in `to`, and
        ``saturation_vapor_pressure_slope`` in that unit per kelvin.

    See Also
    --------
    psat, slope

    Examples
    --------
    >>> rows = table(0, 100, 50, scale="IPTS-68")
    >>> rows.saturation_vapor_pressure.values.round(2).tolist()
    [611.21, 12344.78, 101324.99]
    """
    unit = parse_unit(units, Dimension.TEMPERATURE, "the table")
    steps = _steps(*limits_of_table(start, stop, step, unit))
    for end in (Operand("temperature", start), Operand("temperature", stop)):
        if end.scale and not is_native(scale):
            scale = scale_of(end, scale).name
    axis = temperature_axis(steps, unit)
    options = {"phase": phase, "scale": scale, "out_of_range": out_of_range}
    pressure = evaluated("psat", axis, formulation, None, to=to, **options)
    pressure_unit = parse_unit(pressure.attrs["units"], Dimension.PRESSURE, "the table")
    per_kelvin = f"{(pressure_unit.absolute or pressure_unit).cf}/K"
    # The slope's faults are those of the pressure, so they go to a report that is never told.
    slope = evaluated("slope", axis, formulation, Report(), to=per_kelvin, **options)
    result = xr.Dataset({pressure.name: pressure, slope.name: slope})
    return with_temperature(result, axis, pressure.attrs["reference_scale"])


def limits_of_table(start: Any, stop: Any, step: Any, unit: Unit) -> tuple[Decimal, Decimal, int]:
    """The first temperature and the step, as the decimals that were meant, and the row count."""
    first, last = (_decimal("temperature", end, unit) for end in (start, stop))
    stride = _decimal("step", step, unit)
    if stride == 0 or (last - first) / stride < 0:
        raise ArgumentError(
            f"A step of {step} does not lead from {start} to {stop}. Give a step that is not "
            "zero, and negative only for a falling table."
        )
    return first, stride, math.floor((last - first) / stride + Decimal("1e-9")) + 1


def _decimal(name: str, given: Any, unit: Unit) -> Decimal:
    operand = Operand(name, given)
    if np.ndim(operand.values) or not np.isfinite(operand.values):
        raise ArgumentError(f"start, stop and step must be single finite numbers, not {given!r}.")
    number = float(str(operand.values))  # The shortest decimal, also of a float32.
    if operand.unit is not None:
        dimension = Dimension.DIFFERENCE if name == "step" else Dimension.TEMPERATURE
        factor, offset = unit_of(operand, None, False, dimension).to_si
        offset -= unit.to_si.offset if name == "temperature" else 0.0
        number = round((number * factor + offset) / unit.to_si.factor, 11)
    return Decimal(repr(number))


def _steps(first: Decimal, stride: Decimal, count: int) -> Array:
    """Rounded to the digits given, so that ``sel(temperature=0.3)`` finds its row."""
    if count > 10**9:
        raise ArgumentError(f"The table would have {count:.2g} rows. Take a larger step.")
    digits = max(-int(number.as_tuple().exponent) for number in (first, stride))
    steps = float(first) + float(stride) * np.arange(count)
    return steps.round(max(digits, 0)) if digits <= 11 else steps


def evaluated(
    name: str, temperature: xr.DataArray, formulation: Any, report: Report | None, **options: Any
) -> xr.DataArray:
    """What the function `name` gives. Its faults go to `report`, if there is one."""
    operands = [Operand("temperature", temperature)]
    options = {"formulation": formulation, **options}
    return carry_out(planned(plan_quantity, RESULTS[name], operands, options), operands, report)


def temperature_axis(values: Array, unit: Unit) -> xr.DataArray:
    return xr.DataArray(values, dims="temperature", name="temperature", attrs={"units": unit.cf})


def with_temperature(result: xr.Dataset, temperature: xr.DataArray, scale: str) -> xr.Dataset:
    """Attach the temperatures as a coordinate that says which scale they are on."""
    attrs = temperature_attributes(temperature.attrs["units"], scale)
    if "temperature" not in result.dims or temperature.dims == ("temperature",):
        # CF allows no fill value on an axis.
        encoding = {"_FillValue": None} if "temperature" in result.dims else None
        coordinate = xr.Variable(temperature.dims, temperature.data, attrs, encoding)
        result = result.assign_coords(temperature=coordinate)
    return result
