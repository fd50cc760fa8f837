"""From the keywords of a humidity function to its `Plan`, and on to its result."""

import dataclasses
import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import xarray as xr

from ..._backends.registry import find_formulation
from ..._calls.call import Call, planned
from ..._calls.conventions import check_read_back, conventions_of, other_pressure
from ..._calls.options import DEFAULT_FORMULATION, is_temperature
from ..._calls.plan import Plan
from ..._containers.operand import Kind, Operand
from ..._core.errors import VariableError, listed
from ..._core.remedies import Remedy
from ..._core.scales import Scale
from ..._core.settings import AS_SET
from ..._physics.dry_bulb import DryBulb, needs_pressure, why_not_fixed
from ..._physics.humidity import (
    MEASURES,
    RESULTS,
    Conversion,
    Curves,
    needed_inputs,
    pressure_cancels,
)
from .keywords import operands_of

#: What is wanted, and the options `enhancement`, `datum` and `psychrometer`.
Choice = tuple[str, Any, Any, Any]


def convert(wanted: str, keywords: Mapping[str, Any]) -> Any:
    """Carry out a call of the function `wanted`, which takes one measure."""
    operands = operands_of(wanted, keywords)
    count = len(operands)
    # The measures come last, so two looks tell that there is exactly one.
    if (
        not count
        or operands[-1].name not in MEASURES
        or (count > 1 and operands[-2].name in MEASURES)
    ):
        raise _not_one_measure(wanted, measures_among(operands))
    return _carried_out(plan_for(plan_conversion, wanted, operands, keywords), operands, keywords)


def find_dry_bulb(keywords: Mapping[str, Any]) -> Any:
    operands = operands_of("dry_bulb", keywords)
    check_pair("dry_bulb", measures_among(operands))
    return _carried_out(plan_for(plan_dry_bulb, "dry_bulb", operands, keywords), operands, keywords)


def measures_among(operands: Sequence[Operand]) -> list[str]:
    return [operand.name for operand in operands if operand.name in MEASURES]


def plan_for(
    planner: Callable[[Call, Choice], Plan],
    wanted: str,
    operands: list[Operand],
    keywords: Mapping[str, Any],
) -> Plan:
    get = keywords.get
    return planned(
        planner,
        (wanted, get("enhancement"), get("datum"), get("psychrometer")),
        operands,
        get("formulation", DEFAULT_FORMULATION),
        get("phase"),
        get("scale"),
        get("units"),
        get("to"),
        get("out_of_range", AS_SET),
    )


def _carried_out(plan: Plan, operands: list[Operand], keywords: Mapping[str, Any]) -> Any:
    for operand in operands:
        if operand.kind is Kind.DATA_ARRAY:
            check_read_back(plan, operands, phase_of(keywords))
            return with_other_pressure(plan.run(operands), plan, operands)
    return plan.run(operands)


def phase_of(keywords: Mapping[str, Any]) -> str:
    formulation = keywords.get("formulation", DEFAULT_FORMULATION)
    return keywords.get("phase") or find_formulation(formulation).phase


def with_other_pressure(result: Any, plan: Plan, operands: list[Operand]) -> Any:
    """A plan holds no data, so the value of `at_pressure` is recorded afterwards."""
    if "at_pressure" in plan.units and isinstance(result, xr.DataArray):
        other = next(operand for operand in operands if operand.name == "at_pressure")
        result.attrs["at_pressure"] = other_pressure(other, plan.units["at_pressure"])
    return result


def _not_one_measure(wanted: str, given: list[str]) -> VariableError:
    if not given:
        others = [name for name in MEASURES if name != wanted]
        return VariableError(f"{wanted} needs one measure of humidity: {_all(others)}.")
    return VariableError(
        f"{wanted} takes exactly one measure of humidity, but got {listed(given)}. Keep one."
    )


def _all(names: Sequence[str]) -> str:
    """`listed` would cut so long a list short."""
    return f"{', '.join(map(repr, names[:-1]))} or {names[-1]!r}"


def check_pair(function: str, given: list[str]) -> None:
    if len(given) != 2:
        raise VariableError(
            f"{function} takes exactly two measures of humidity, but got "
            f"{listed(given) or 'none'}. They can be {_all(list(MEASURES))}."
        )
    if reason := why_not_fixed(*given):
        others = [
            name for name in MEASURES if name != given[0] and not why_not_fixed(given[0], name)
        ]
        raise VariableError(
            f"{listed(given)} do not fix the temperature: {reason}. With {given[0]!r}, give "
            f"{listed(others, 'or')} instead."
        )


def plan_conversion(call: Call, choice: Choice) -> Plan:
    wanted, given = choice[0], next(name for name in call.units if name in MEASURES)
    conventions, attrs = conventions_of(call, *choice)
    needs = needs_of(call, given, wanted, conventions.enhancement is not None)
    how = " with an enhancement factor" if conventions.enhancement else ""
    how = " at another pressure" if "at_pressure" in needs else how
    require(call, needs, f"{wanted} from {given}{how}")

    scale = result_scale(call)
    curves, curve = (
        _curves(call, given, scale),
        call.curve(scale, RESULTS[wanted].phase(call.phase)),
    )
    job = functools.partial(
        Conversion,
        conventions=conventions,
        given=given,
        given_curves=curves,
        wanted=wanted,
        wanted_curve=curve,
    )
    plan = call.plan(job, wanted, scale, [curve, curves.own], [*needs, given], **attrs)
    assumes_liquid = not call.names_phase and wanted != "relative_humidity"
    return dataclasses.replace(plan, is_for_air=True, assumes_liquid=assumes_liquid)


def needs_of(call: Call, given: str, wanted: str, enhanced: bool) -> list[str]:
    """The inputs that are read besides the measure."""
    is_moved = "at_pressure" in call.units
    needs = needed_inputs(given, wanted, enhanced or is_moved)
    if pressure_cancels(given, wanted, enhanced or is_moved) and "pressure" not in call.units:
        needs.remove("pressure")
    return [*needs, "at_pressure"] if is_moved else needs


def plan_dry_bulb(call: Call, choice: Choice) -> Plan:
    first, second = given = [name for name in call.units if name in MEASURES]
    conventions, attrs = conventions_of(call, *choice)
    needs = ["pressure"] * needs_pressure(first, second, conventions.enhancement is not None)
    require(call, needs, f"The dry bulb from {first} and {second}")

    scale = call.scales[next(filter(is_temperature, given), second)]
    curve, pairs = call.curve(scale), tuple((name, _curves(call, name, scale)) for name in given)
    job = functools.partial(DryBulb, conventions=conventions, given=pairs, curve=curve)
    read = [curve, *(curves.own for _, curves in pairs)]
    plan = call.plan(job, "dry_bulb", scale, read, [*needs, *given], **attrs)
    return dataclasses.replace(plan, is_for_air=True, assumes_liquid=not call.names_phase)


def _curves(call: Call, given: str, scale: Scale) -> Curves:
    own_scale = call.scales[given] if is_temperature(given) else scale
    phase = MEASURES[given].phase(call.phase)
    return Curves(call.curve(own_scale, phase), call.curve(scale, phase))


def result_scale(call: Call) -> Scale:
    """That of the temperature, or else of the measure, which is the last input."""
    return call.scales.get("temperature") or next(reversed(call.scales.values()))


def require(call: Call, needs: Sequence[str], subject: str) -> None:
    if missing := [name for name in needs if name not in call.units]:
        raise VariableError(
            f"{subject} needs the {' and the '.join(missing)} too.", _example(call, missing)
        )


def _example(call: Call, missing: list[str]) -> Remedy:
    """Among bare numbers it is a bare number too, or the result would turn into a Quantity."""
    examples = {"temperature": (20, "degC"), "pressure": (1013.25, "hPa")}
    chosen = {name: examples[name] for name in missing}
    words = " and ".join(f"{value} {unit}" for value, unit in chosen.values())
    text = f"For {words}, as an example, add {{}}."
    if not call.is_bare:
        return Remedy(text, **{name: f"{value} {unit}" for name, (value, unit) in chosen.items()})
    units = call.declared | {name: unit for name, (_, unit) in chosen.items()}
    return Remedy(text, **{name: value for name, (value, _) in chosen.items()}, units=units)
