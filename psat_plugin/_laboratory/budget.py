"""The uncertainty budget of a result, to first order, as in the GUM."""

import functools
import itertools
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .._api.saturation import psat, uncertainty
from .._api.state import air
from .._backends.registry import find_formulation, ice_partner
from .._calls.calculate import readings_of
from .._calls.conventions import CONDITIONS
from .._calls.options import DEFAULT_FORMULATION, is_temperature, scale_of, units_of
from .._calls.state import State
from .._containers.labels import check_metadata
from .._containers.operand import Kind, Operand
from .._core.errors import ArgumentError, UnitError
from .._core.remedies import Remedy
from .._physics.air import Reading
from .._physics.dry_bulb import looseness
from .._physics.phases import blend_of
from .._quantities.believable import UNIT
from .._quantities.catalogue import MEASURES, QUANTITIES, RESULTS
from .._quantities.inputs import changes_itself
from .._quantities.record import Subject
from .._units.reading import Dimension, fits, parse_unit
from .budget_inputs import Function, as_data_arrays, check_names, correlation_matrix, function_named
from .sensitivities import Recalculation, raised_by_one_ppm
from .spreads import checked_spread, share_of, spelling_of, spread_factor

_RESULT = "the result"


class _Source(NamedTuple):
    #: Its standard uncertainty, in `unit`.
    spread: xr.DataArray
    unit: str
    #: In the result's unit, for each `unit`.
    sensitivity: xr.DataArray


def budget(
    quantity: str,
    *,
    u: Mapping[str, Any],
    correlation: Mapping[tuple[str, str], float] | None = None,
    **inputs: Any,
) -> xr.Dataset:
    """A result with its standard uncertainty (k = 1), and what each input contributes to that.

    This is the law of propagation of the Guide to the Expression of Uncertainty in Measurement
    (GUM), with the sensitivities cᵢ = ∂y/∂xᵢ and the correlation coefficients rᵢⱼ:

        u(y)² = Σᵢ Σⱼ cᵢ u(xᵢ) rᵢⱼ cⱼ u(xⱼ)

    Parameters
    ----------
    quantity
        The name of the function: ``"psat"``, ``"tsat"``, or any function of humidity.
    u
        Standard uncertainties by the inputs' names, such as ``{"temperature": "0.05 K"}``. They
        may be arrays. A bare number is in the unit that ``units=`` declares for its input. For a
        pressure, ``"0.1 %"`` is a share of the reading; for a relative humidity, ``"1 %"`` is one
        percentage point. ``{"formulation": "50 ppm"}`` replaces the curve's own uncertainty.
    correlation
        Coefficients from −1 to 1 by pairs of names: ``{("temperature", "dewpoint"): 0.8}``.
    **inputs
        The function's own inputs and options, by keyword.

    Returns
    -------
    xarray.Dataset
        ``value`` and ``uncertainty``, in the result's unit. Over ``source``: its
        ``standard_uncertainty`` in ``source_units``, the ``sensitivity`` of the result to one such
        unit, and the ``contribution``, which is the size of their product. The formulation is a
        source where its curve is read at one temperature only and has an uncertainty. The attribute
        ``not_included`` names all that was left out. dask stays lazy.

    Examples
    --------
    >>> u = {"temperature": "0.05 K", "dewpoint": "0.05 K"}
    >>> result = budget("relative_humidity", u=u, temperature="20 degC", dewpoint="10 degC")
    >>> print(f"{result.value:.2f} ± {result.uncertainty:.2f} {result.value.units}")
    52.50 ± 0.24 %
    """
    return _budget(function_named(quantity), quantity, u, correlation, inputs)


def budgets_of_air(u: Mapping[str, Any], inputs: Mapping[str, Any]) -> dict[str, xr.Dataset]:
    """The budget of each variable that `air` gives for `inputs`."""

    def budget_of(name: str) -> xr.Dataset:
        @functools.wraps(air)
        def variable(**keywords: Any) -> xr.DataArray:
            return State(keywords).dataset(keywords.get("to"), [name])[name]

        return _budget(variable, name, u, None, inputs)

    if "formulation" in u:
        raise ArgumentError(
            "Only some quantities of the air can have the formulation as a source. Leave it out, "
            "or make the budget of one quantity with psat_plugin.budget."
        )
    return {name: budget_of(name) for name in State(inputs).names}


def _budget(
    function: Function,
    quantity: str,
    u: Mapping[str, Any],
    correlation: Mapping[tuple[str, str], float] | None,
    inputs: Mapping[str, Any],
) -> xr.Dataset:
    inputs = {k: x for k, x in inputs.items() if x is not None or k not in QUANTITIES}
    operands = {k: Operand(k, x) for k, x in inputs.items() if k in QUANTITIES}
    options = {k: x for k, x in inputs.items() if k not in QUANTITIES}
    check_names(function, inputs, list(operands), u)
    uncertain = [name for name in u if name != "formulation"]
    matrix = correlation_matrix(correlation, uncertain)
    units = units_of(list(operands.values()), options.pop("units", None))
    for name, operand in operands.items():
        if operand.kind is Kind.SERIES:  # The function will see neither its name nor its attrs.
            scale = scale_of(operand, options.get("scale")).name if is_temperature(name) else None
            check_metadata(operand, units[name], scale, options.get("scale") is None)
    spreads = {name: Operand(f"u of {name}", given) for name, given in u.items()}

    every = as_data_arrays([*operands.values(), *spreads.values()])
    arrays = {
        name: array.assign_attrs(units=spelling_of(operands[name], units[name]))
        for name, array in zip(operands, every, strict=False)
    }
    value = function(**arrays, **options)
    again = Recalculation(function, arrays, options, value)
    numbers = {
        name: again.aligned_spread(array.copy(data=checked_spread(spread)), spread.label)
        for (name, spread), array in zip(spreads.items(), every[len(operands) :], strict=True)
    }

    sources = {}
    for name in uncertain:
        unit, spread = units[name], spreads[name]
        # A bare number is in the unit that was declared, and never in one that the input carries.
        declared = unit.cf if spread.unit is None and operands[name].unit is None else None
        remedy = _give_a_unit(u, name, spread)
        own = numbers[name] * spread_factor(spread, declared, unit, again.inputs[name], remedy)
        sources[name] = _Source(own, (unit.absolute or unit).cf, again.derivative(name, own, unit))
    omitted = [f"the {name}, which was given no uncertainty" for name in operands if name not in u]

    ppm = _in_ppm(spreads["formulation"], numbers["formulation"]) if "formulation" in u else None
    curve, remark = _curve_as_source(quantity, again, ppm)
    sources |= {"formulation": curve} if curve else {}
    omitted += [remark] if remark else []
    if not sources:
        raise ArgumentError(
            'Nothing has an uncertainty. Give one, as in u={"temperature": "1 mK"}.'
        )
    if "enhancement" in value.attrs:
        omitted.append("the enhancement factor, for which we know no stated uncertainty")
    if "psychrometer" in value.attrs:
        omitted.append("the psychrometer's coefficient")
    if QUANTITIES[quantity].of is not Subject.ANYTHING:
        omitted.append("the model of moist air and its constants")
    result = _dataset(value, sources, matrix)
    return result.assign_attrs(quantity=quantity, not_included="; ".join(omitted))


def _give_a_unit(u: Mapping[str, Any], name: str, spread: Operand) -> Remedy:
    if type(spread.values) is not float:
        return Remedy("Pass it as a pint Quantity, or as a DataArray with the attribute units.")
    return Remedy("Write one after the number: {}.", u={**u, name: f"{spread.values} {UNIT}"})


def _in_ppm(spread: Operand, numbers: xr.DataArray) -> xr.DataArray:
    if (share := share_of(spread.unit)) is None:
        raise UnitError('The u of the formulation is relative. Give it as in "50 ppm" or "0.1 %".')
    return numbers * (1e6 * share)


def _readings(quantity: str, again: Recalculation) -> dict[str, str]:
    """The temperatures at which the curve is read, by name, each with its phase."""
    keywords = {**again.inputs, **again.options, "to": None}
    measures = [name for name in again.inputs if name in MEASURES]
    is_changed = quantity in MEASURES and changes_itself(quantity, again.inputs, again.options)
    if quantity in again.inputs and not is_changed:
        return {}
    readings: list[Reading] = []
    if len(measures) == 2:  # The dry bulb is found first, and any other quantity from that.
        readings += readings_of(
            "dry_bulb", {k: x for k, x in keywords.items() if k not in CONDITIONS}
        )
        del keywords[max(measures, key=lambda name: looseness(MEASURES[name]))]
        keywords["temperature"] = "20 degC"
    if quantity in RESULTS and RESULTS[quantity].measures != (2,):
        readings += readings_of(quantity, keywords)
    own = ["temperature"] if quantity in ("dry_bulb", "temperature") else []
    return {
        place if place in QUANTITIES and place not in own else _RESULT: curve.phase
        for place, curve, *_ in readings
    }


def _curve_as_source(
    quantity: str, again: Recalculation, ppm: xr.DataArray | None
) -> tuple[_Source | None, str]:
    """The formulation as a source, if it can be one, and what of it is not included."""
    readings = _readings(quantity, again)
    if len(readings) != 1:
        if ppm is not None:
            raise ArgumentError(
                f"u names the formulation, but this calculation reads its curve {len(readings)} "
                "times, and it is a source only where that is once. Leave it out."
            )
        remark = (
            "the formulation and any conversion of scale, since the curve is read at two "
            "temperatures, whose errors partly cancel by an amount that no source states"
        )
        return None, remark if readings else ""

    ((place, phase),) = readings.items()
    if place not in (_RESULT, *again.inputs):
        return None, "the formulation, which is read at a dry bulb that is itself a result"
    temperature = again.result if place == _RESULT else again.inputs[place]
    record = find_formulation(again.options.get("formulation", DEFAULT_FORMULATION))
    record = ice_partner(record) if phase == "ice" else record
    remark = ""
    if ppm is None:
        if record.uncertainty is None:
            return None, f"the formulation, since {record.name} has no stated uncertainty"
        options = {"phase": phase, "scale": again.options.get("scale"), "out_of_range": "nan"}
        own, pressure = (f(temperature, record, **options) for f in (uncertainty, psat))  # type: ignore[arg-type]
        ppm = again.aligned(1e6 * own / pressure, "formulation")
        remark = "the formulation where its contribution is NaN, as it is outside its valid range"

    sensitivity = again(formulation=raised_by_one_ppm(record), phase=phase) - again.result
    if blend := blend_of(phase):  # Below its warm end another curve takes over.
        factor, offset = units_of([Operand("temperature", temperature)], None)["temperature"].to_si
        sensitivity = sensitivity.where(temperature * factor + offset > blend.high)
        remark = "the formulation where its contribution is NaN: over ice, or out of its range"
    contribution = ppm * sensitivity
    has_no_gap = contribution.chunks is None and contribution.count() == again.result.count()
    return _Source(ppm, "ppm", sensitivity), "" if has_no_gap else remark


def _without_gauge(spelling: str) -> str:
    """An uncertainty is a difference, which does not count from the atmosphere."""
    if not fits(spelling, Dimension.PRESSURE):
        return spelling
    absolute = parse_unit(spelling, Dimension.PRESSURE, "").absolute
    return absolute.cf if absolute else spelling


def _dataset(value: xr.DataArray, sources: dict[str, _Source], matrix: Any) -> xr.Dataset:
    """`matrix` correlates the first of `sources`: all but the formulation."""
    signed = [source.sensitivity * source.spread for source in sources.values()]
    terms = [
        x.fillna(0) if name == "formulation" else x for name, x in zip(sources, signed, strict=True)
    ]
    variance: Any = sum(term**2 for term in terms)
    for i, j in itertools.combinations(range(len(matrix)), 2):
        if matrix[i, j]:
            variance = variance + 2 * matrix[i, j] * terms[i] * terms[j]
    # Errors that cancel entirely may leave a variance that rounding made negative.
    total = (variance.clip(min=0) ** 0.5).where(value.notnull().variable)

    def described(array: xr.DataArray, long_name: str, **attrs: str) -> xr.DataArray:
        array = array.reset_coords(drop=True).transpose(..., *value.dims).copy(deep=False)
        array.attrs = {"long_name": long_name, **attrs}
        return array

    def by_source(arrays: list[xr.DataArray]) -> xr.DataArray:
        return xr.concat(
            [x.reset_coords(drop=True).broadcast_like(total) for x in arrays], "source"
        )

    unit = {"units": _without_gauge(value.attrs["units"])}
    if "units_metadata" in value.attrs:
        unit["units_metadata"] = "temperature: difference"
        unit["units"] = {"degC": "K", "degF": "degR"}.get(unit["units"], unit["units"])
    each = list(sources.values())
    variables = {
        "value": value,
        "uncertainty": described(total, "combined standard uncertainty", **unit),
        "standard_uncertainty": described(
            by_source([s.spread for s in each]), "standard uncertainty, in source_units"
        ),
        "sensitivity": described(
            by_source([s.sensitivity for s in each]),
            f"change of the value in {unit['units']}, for one of source_units",
        ),
        "contribution": described(
            abs(by_source(signed)), "contribution to the uncertainty", **unit
        ),
    }
    coords = {
        "source": np.array(list(sources), object),
        "source_units": ("source", np.array([s.unit for s in each], object)),
    }
    return xr.Dataset(variables, coords)
