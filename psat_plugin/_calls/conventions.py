"""The options that say what the numbers of moist air mean, and their record in a result."""

import contextlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import xarray as xr

from .._backends.registry import find_formulation, ice_partner
from .._containers.labels import is_our_result
from .._containers.numbers import is_quantity
from .._containers.operand import Kind, Operand
from .._core.errors import ArgumentError, FormulationError, InputWarning, did_you_mean, listed, warn
from .._core.remedies import Part, Remedy
from .._core.scales import Scale, is_native
from .._core.settings import SILENT
from .._physics.air import Conventions, Measure, Reading
from .._quantities.catalogue import MEASURES, QUANTITIES
from .._quantities.record import QuantityRecord, Subject
from .._quantities.result_units import system_named
from .._units.reading import Unit
from .job import Job
from .options import DEFAULT_FORMULATION, Options, checked_phase
from .plan import Plan

if TYPE_CHECKING:
    from .._physics.psychrometers import Psychrometer

DATUMS = ("SI", "IP")
#: The inputs that say where else the same gas is wanted.
CONDITIONS = ("at_pressure", "at_temperature")
#: In 1/K. The instruments that we know lie from 5.75e-4 to 1.2e-3, so this only catches a number
#: that is something else, such as the psychrometric constant in kPa/K.
_COEFFICIENTS = (1e-4, 1e-2)


def conventions_of(
    record: QuantityRecord,
    options: Options,
    units: Mapping[str, Unit],
    unit: Unit,
    scale: Scale,
    scales: Mapping[str, Scale],
) -> tuple[Conventions, dict[str, str]]:
    """The options, checked, and the attributes for those that bear on the inputs or the result.

    `units` and `scales` are the inputs', and `unit` and `scale` the result's.
    """
    formulation, ice = find_formulation(options.formulation), None
    phase = checked_phase(formulation, options.phase)
    input_phase = phase
    if options.input_phase is not None:
        input_phase = checked_phase(formulation, options.input_phase, "input_phase")
    is_water = formulation.substance == "water" and formulation.phase != "condensed"
    if (record.of is not Subject.ANYTHING or "salinity" in units) and not is_water:
        raise FormulationError(
            f"{formulation.name} is for {formulation.phase} {formulation.substance}, but this "
            f'needs a formulation for liquid water or ice, such as "{DEFAULT_FORMULATION}".'
        )
    with contextlib.suppress(FormulationError):  # It is raised again if ice is asked for.
        ice = ice_partner(formulation)
    if options.clip not in (True, False, None):
        raise ArgumentError(f"clip must be True or False, not {options.clip!r}.")
    conventions = Conventions(formulation, ice, phase, input_phase, None, clip=bool(options.clip))
    if not is_native(options.scale):
        others = tuple((name, own) for name, own in scales.items() if own is not scale)
        conventions = conventions._replace(scale=scale, other_scales=others)

    names = {*units, record.name}
    attrs = {"clip": "vapor pressure held between zero and saturation"} if options.clip else {}
    if options.enhancement is not None:
        from .._physics.enhancement import ENHANCEMENTS

        factor = ENHANCEMENTS[_choice("enhancement", options.enhancement, ENHANCEMENTS)]
        conventions = conventions._replace(enhancement=factor)
        attrs |= {"enhancement": factor.name, "references": factor.citation}
    datum = None if options.datum is None else _choice("datum", options.datum, DATUMS)
    if "enthalpy" in names:
        attrs["datum"] = datum or _default_datum(units.get("enthalpy"), unit, options.to)
        conventions = conventions._replace(datum=attrs["datum"])
    if options.psychrometer is not None:
        name, instrument = instrument_named(options.psychrometer)
        if "wet_bulb" in names:
            conventions, attrs["psychrometer"] = conventions._replace(psychrometer=instrument), name
        if record.name == "wet_bulb":
            attrs["long_name"] = "wet-bulb temperature of a psychrometer"
    return conventions, attrs


def idle_options(
    record: QuantityRecord, options: Options, job: Job, readings: Sequence[Reading]
) -> Iterator[tuple[Part, ...]]:
    """Warnings of a phase that was named, though the result is the same without it."""
    if job.policy == SILENT or "formulation" not in record.options:
        return
    given = [name for name, _ in job.measures]
    inputs_follow = any(each.is_for_input and each.is_chosen for each in readings)
    phase, input_phase = job.conventions.phase, job.conventions.input_phase
    if options.input_phase is not None and input_phase != "liquid" and not inputs_follow:
        idle = f'input_phase="{input_phase}" has no effect:'
        leave_out = Remedy("Leave out {}.", input_phase=None)
        if any(each.is_for_input and each.curve.phase == "liquid" for each in readings):
            other = "frostpoint" if input_phase == "ice" else "dew_or_frost_point"
            fix = f"One that is over ice below 0 °C is the input {other}."
            yield f"{idle} a dew point is always over liquid water.", fix, leave_out
        elif input_phase == "ice":
            yield f"{idle} the {_words(given)} means the same over any phase.", leave_out
    if options.phase is None or phase == "liquid":
        return
    is_itself = record.name in given and len({each.curve for each in readings}) == 1
    if is_itself and inputs_follow and options.input_phase is None and not job.changes_air:
        over = "ice" if phase == "ice" else "that phase"
        yield (
            f'phase="{phase}" has no effect: the {_words(given)} was taken to be over {over} '
            "already, and comes back as it was.",
            Remedy("If it was reported over liquid water, use {}.", input_phase="liquid"),
        )
    elif phase == "ice" and not any(each.curve.phase in ("ice", "auto") for each in readings):
        reason = "the result does not depend on it."
        if any(not each.is_chosen for each in readings):
            reason = "a dew point is always over liquid water. Over ice it is the frost point."
        yield f'phase="ice" has no effect, since {reason}', Remedy("Leave out {}.", phase=None)


def _words(names: Sequence[str]) -> str:
    return " and the ".join(name.replace("_", " ") for name in names)


def _choice(option: str, word: Any, choices: Collection[str], besides: str = "") -> str:
    for choice in choices:
        if isinstance(word, str) and word.casefold() == choice.casefold():
            return choice
    raise ArgumentError(
        f"{option} must be {besides}{listed(choices, 'or')}, not {word!r}."
        f"{did_you_mean(word, choices)}"
    )


def _default_datum(given: Unit | None, result: Unit, to: Any) -> str:
    """`given` is the unit of an enthalpy among the inputs."""
    if not (is_btu(given) or is_btu(result)):
        return "SI"
    if system_named(to) == "IP" and (given is None or is_btu(given)):
        return "IP"
    fahrenheit: Part = Remedy("For dry air at 0 °F, as in I-P tables, use {}.", datum="IP")
    if given and not is_btu(given):
        fahrenheit = "The zero that you name holds for the input too."
    raise ArgumentError(
        "An enthalpy in Btu/lb has two usual zeros, which are 7.68 Btu/lb apart.",
        fahrenheit,
        Remedy("For dry air at 0 °C, as in a value converted from kJ/kg, use {}.", datum="SI"),
    )


def is_btu(unit: Unit | None) -> bool:
    return unit is not None and ("british_thermal_unit" in unit.pint or "Btu" in unit.cf)


def instrument_named(given: Any) -> tuple[str, "Psychrometer"]:
    """Its name in an attribute, which can be passed again, and its coefficients."""
    from .._physics.psychrometers import PSYCHROMETERS, with_coefficient

    try:
        coefficient = float(given.m_as("1/K") if is_quantity(given.__class__) else given)
    except (TypeError, ValueError):
        name = _choice("psychrometer", given, PSYCHROMETERS, "one coefficient in 1/K, or ")
        return name, PSYCHROMETERS[name]
    if not _COEFFICIENTS[0] <= coefficient <= _COEFFICIENTS[1]:
        raise ArgumentError(
            f"No psychrometer has a coefficient of {coefficient:g} per kelvin: a ventilated one "
            "has about 6.6e-4. Divide a psychrometric constant, in kPa/K, by the pressure in kPa."
        )
    return repr(coefficient), with_coefficient(coefficient)


def with_other_conditions(result: Any, plan: Plan, operands: Sequence[Operand]) -> Any:
    """A plan holds no data, so `at_pressure` and `at_temperature` are recorded afterwards."""
    for operand in operands if isinstance(result, xr.DataArray) else ():
        if operand.name in CONDITIONS and operand.name in plan.units:
            result.attrs[operand.name] = _as_attribute(operand, plan.units[operand.name])
    return result


def _as_attribute(operand: Operand, unit: Unit) -> str:
    """The one value, or else the variable's name."""
    if type(operand.values) is float:
        return f"{unit.to_si.of(operand.values):.7g} {QUANTITIES[operand.name].unit}"
    return operand.variable_name


def check_read_back(plan: Plan, operands: Sequence[Operand]) -> None:
    """Warn if one of our own results is read under other conventions than it was computed with."""
    by_name = {operand.name: operand for operand in operands}
    for name, operand in by_name.items():
        if (kind := _measure_of(name)) and name in plan.units and operand.kind is Kind.DATA_ARRAY:
            own = operand.source.attrs
            if is_our_result(own):
                read = {r.place: r.curve.phase for r in plan.recording.readings if r.is_for_input}
                phase = read.get(name) or read.get("temperature") or read.get("tmin", "")
                _check_options(operand, kind, own, {**plan.result.attrs, "phase": phase})
                is_real = name == "enthalpy" and own.get("enhancement") == "virial"
                moves = {
                    "pressure": is_real or not QUANTITIES[name].is_of_share,
                    "temperature": "temperature" in kind.needs,
                }
                for key in filter(moves.get, moves.keys() & plan.units.keys()):
                    if then := own.get(f"at_{key}"):
                        _check_condition(operand, str(then), by_name[key], plan.units[key])


def _measure_of(name: str) -> Measure | None:
    """Also for a day's extreme of one."""
    return MEASURES.get((QUANTITIES[name].extreme_of or (name,))[0])


def _check_options(
    measure: Operand, kind: Measure, own: Mapping[str, Any], now: Mapping[str, str]
) -> None:
    def differs(option: str, effect: str, keyword: str = "") -> None:
        then, new = (
            f'{option}="{x[option]}"' if option in x else f"no {option}" for x in (own, now)
        )
        how = "use" if option in own else "leave out"
        warn(
            InputWarning(
                f"The {measure.label} was computed with {then}, but is now read with "
                f"{new}. {effect}",
                Remedy(
                    f"To read it as it was meant, {how} {{}}.",
                    **{keyword or option: own.get(option)},
                ),
            )
        )

    name = measure.name
    if kind.depends_on_phase and own.get("phase") not in (None, now["phase"]):
        differs("phase", "Below 0 °C that changes its meaning.", "input_phase")
    if name == "wet_bulb" and own.get("psychrometer") != now.get("psychrometer"):
        differs("psychrometer", "Each kind of wet bulb reads differently in the same air.")
    if name == "enthalpy" and own.get("datum", now["datum"]) != now["datum"]:
        differs("datum", "Their zeros are 17.9 kJ/kg apart.")
    if name == "enthalpy" and [x.get("enhancement") for x in (own, now)].count("virial") == 1:
        differs("enhancement", "The real gas has another enthalpy than the ideal one.")


def _check_condition(measure: Operand, own: str, now: Operand, unit: Unit) -> None:
    """`now` is the pressure or the temperature that the measure is read at."""
    attrs = now.source.attrs if now.kind is Kind.DATA_ARRAY else {}
    if own in (_as_attribute(now, unit), attrs.get(f"at_{now.name}")):
        return
    warn(
        InputWarning(
            f"The {measure.label} holds for the gas at another {now.name} ({own}), but is now read "
            f"at the {now.label}.",
            Remedy("To read it as it was meant, use {}.", **{now.name: own})
            if own.endswith((" Pa", " K"))
            else f"Pass that other {now.name} with it.",
        )
    )
