"""A comparison of formulations with a reference."""

import functools
from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray as xr

from .._backends.registry import find_formulation
from .._calls.faults import Report
from .._calls.options import checked_phase, formulations_among, scale_of, units_of
from .._containers.labels import check_metadata
from .._containers.operand import Kind, Operand
from .._core.errors import ArgumentError, FormulationError, listed
from .._core.formulation import Formulation
from .._core.settings import AS_SET, Policy, checked_policy
from .._physics.phases import blend_of
from .._units.reading import Dimension, Unit, parse_unit
from .docstrings import documented
from .table import evaluated, temperature_axis, with_temperature


@documented
def compare(
    formulations: str | Formulation | Iterable[str | Formulation] | None = None,
    reference: str | Formulation | None = None,
    *,
    temperature: Any = None,
    phase: str | None = None,
    scale: str | None = None,
    units: Any = None,
    to: Any = None,
    out_of_range: Policy = AS_SET,
) -> xr.Dataset:
    """How far formulations lie from a reference, in parts per million (ppm).

    Each is evaluated at the same temperatures, converted to its own scale:

        deviation = 10⁶ (p/p_reference − 1)

    Parameters
    ----------
    formulations : str, Formulation or list, optional
        The default is ``wexler1976`` and ``wexler1971``, or ``wexler1977`` over ice.
    reference : str or Formulation, optional
        The default is ``iapws95``, or ``iapws2011`` over ice.
    temperature : Quantity, str, DataArray or array_like, optional
        As for `psat`. The default is 0.01 °C and every degree to 100 °C, or over ice from −100
        to 0.01 °C. A DataArray keeps its own dimensions and stays lazy.
    {phase, scale, units}
    to : str or pint unit, optional
        The unit of the pressures in the result.
    {out_of_range}

    Returns
    -------
    xarray.Dataset
        Over ``formulation`` and the temperatures: ``pressure`` and ``reference`` in Pa or in `to`,
        ``deviation`` in ppm, and ``deviation_unconverted``, which is what ignoring the temperature
        scale would give. Draw it with ``result.psat.plot()``. With ``phase="ice"`` a formulation
        for liquid water hands over to its partner for ice, which several may share. The coordinate
        ``formulation_used`` then names those partners.

    See Also
    --------
    residuals

    Examples
    --------
    >>> result = compare().sel(formulation="wexler1976")
    >>> round(float(abs(result.deviation).max()))
    60
    >>> round(float(result.deviation_unconverted.min()))
    -917
    """
    records, standard, over_ice = _contestants(formulations, reference, phase)
    policy = checked_policy(out_of_range)
    # At our own temperatures, the deviations show what an extrapolation is worth.
    is_quiet = temperature is None and policy == "customary"
    if temperature is None:
        temperature, units = _default_temperatures(standard, over_ice, phase), None
    given = Operand("temperature", temperature)
    unit, taken = units_of([given], units)["temperature"], scale_of(given, scale)
    check_metadata(given, unit, taken.name, scale is None)
    axis = _as_data_array(given, unit).assign_attrs(reference_scale=taken.name)
    # float32 would round the deviations to a tenth of a ppm.
    pressure = functools.partial(evaluated, "psat", axis.astype(np.float64), phase=phase, to=to)
    report = Report()
    base, *each = (
        pressure(x, report, scale=scale, out_of_range=policy) for x in (standard, *records)
    )
    if not is_quiet:
        report.tell(lacking=["formulation", "relabel"])
    quietly = "nan" if policy == "nan" else "extrapolate"
    unconverted = [pressure(x, Report(), scale="native", out_of_range=quietly) for x in records]
    result = _comparison(records, base, each, unconverted)
    if axis.dtype == np.float32:
        result = result.astype(np.float32)
    return with_temperature(result, axis, taken.name)


def _contestants(
    formulations: Any, reference: str | Formulation | None, phase: str | None
) -> tuple[list[Formulation], Formulation, bool]:
    over_ice = phase == "ice" or (reference is not None and _is_ice(reference))
    if formulations is None:
        formulations = ["wexler1977"] if over_ice else ["wexler1976", "wexler1971"]
    records = formulations_among(formulations)
    over_ice = over_ice or all(map(_is_ice, records))
    standard = find_formulation(reference or ("iapws2011" if over_ice else "iapws95"))
    if others := [record.name for record in records if record.substance != standard.substance]:
        raise FormulationError(
            f"The reference {standard.name} is for {standard.substance}, unlike {listed(others)}. "
            "Name a reference for the same substance."
        )
    return records, standard, over_ice


def _is_ice(formulation: str | Formulation) -> bool:
    return find_formulation(formulation).phase == "ice"


def _default_temperatures(standard: Formulation, over_ice: bool, phase: str | None) -> xr.DataArray:
    if standard.substance != "water":
        steps, unit = np.linspace(*standard.valid, 101), "K"
    else:
        cold = range(-100, 0) if over_ice or blend_of(checked_phase(standard, phase)) else ()
        steps, unit = np.array([*cold, 0.01, *(() if over_ice else range(1, 101))]), "degC"
    return temperature_axis(steps, parse_unit(unit, Dimension.TEMPERATURE, "temperature"))


def _as_data_array(given: Operand, unit: Unit) -> xr.DataArray:
    if given.kind is Kind.DATA_ARRAY:
        if "formulation" in given.source.dims:
            raise ArgumentError("The temperature has a dimension 'formulation'. Rename it first.")
        array: xr.DataArray = given.source.copy(deep=False, data=given.values)
        return array.drop_vars("formulation", errors="ignore").assign_attrs(units=unit.cf)
    values = given.values
    if isinstance(values, np.ma.MaskedArray):
        values = np.ma.filled(values.astype(np.float64), np.nan)
    if np.ndim(values) > 1:
        return xr.DataArray(values, name="temperature", attrs={"units": unit.cf})
    return temperature_axis(np.atleast_1d(values), unit)


def _comparison(
    records: list[Formulation],
    base: xr.DataArray,
    each: list[xr.DataArray],
    unconverted: list[xr.DataArray],
) -> xr.Dataset:
    # A gauge pressure counts from the atmosphere, and a ratio needs absolute ones.
    vacuum = -parse_unit(base.attrs["units"], Dimension.PRESSURE, "").to_si.inverse().offset

    def stacked(arrays: list[xr.DataArray]) -> xr.Variable:
        return xr.Variable.concat([array.variable for array in arrays], "formulation")

    def described(variable: xr.Variable, units: str, long_name: str) -> xr.Variable:
        kept = {k: v for k, v in base.attrs.items() if k in ("reference_scale", "grid_mapping")}
        variable.attrs = {"units": units, "long_name": long_name, **kept}
        return variable

    def deviation(arrays: list[xr.DataArray], words: str) -> xr.Variable:
        ppm = ((stacked(arrays) + vacuum) / (base.variable + vacuum) - 1) * 1e6
        return described(ppm, "ppm", f"deviation from {base.attrs['formulation']}{words}")

    def texts(values: Iterable[str], long_name: str) -> xr.Variable:
        return xr.Variable("formulation", np.array([*values], object), {"long_name": long_name})

    names, used = [record.name for record in records], [x.attrs["formulation"] for x in each]
    partners = {} if used == names else {"formulation_used": texts(used, "formulation evaluated")}
    return xr.Dataset(
        {
            "pressure": described(stacked(each), base.attrs["units"], base.attrs["long_name"]),
            "reference": base,
            "deviation": deviation(each, ""),
            "deviation_unconverted": deviation(unconverted, " if the scale is ignored"),
        },
        coords={
            "formulation": texts(names, "formulation"),
            **partners,
            "formulation_scale": texts(
                (array.attrs["formulation_scale"] for array in each), "scale of the formulation"
            ),
        },
        attrs={"reference": base.attrs["formulation"]},
    )
