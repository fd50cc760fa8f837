"""The measures of humidity. Each is a way to the vapour pressure e, and a way back."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from .._core.constants import CRITICAL_PRESSURE
from .._engine.formula import Value, constant, where
from . import gas
from .air import EPSILON, Air, ratio_from_vapor, vapor_from_ratio
from .ranges import Domain

#: Stands in for a pressure that cancels, in Pa. Only the check of saturation depends on it: this
#: one raises no false alarm in thin air, and still notices g/kg that are taken for kg/kg.
_ANY_PRESSURE = 25_000.0


@dataclass(frozen=True)
class FromOneMeasure:
    """The formula that works out ``air.vapor`` from the one measure given, and then `formula`.

    With the input "at_pressure", the result is for the same gas brought to that pressure.
    """

    formula: Callable[[Air], Value]
    #: Whether `formula` reads the dry bulb, so that it can tell of air beyond saturation.
    reads_temperature: bool

    def __call__(self, air: Air) -> Value:
        ((name, measure),) = air.measures.items()
        if "pressure" in measure.needs and "pressure" not in air.inputs:
            any_pressure = constant(_ANY_PRESSURE, like=air.inputs[name])
            air = air.but(inputs={**air.inputs, "pressure": any_pressure})
        given = air.as_measured()
        vapor = measure.to_vapor(given)
        given.vapor = vapor = where(vapor < 0, math.nan, vapor)
        wanted, is_moved = air.but(vapor=vapor), "at_pressure" in air.inputs
        if is_moved:
            wanted.pressure_name = "at_pressure"
            moved = vapor * (wanted.pressure / air.pressure)
            wanted.vapor = air.only_if(vapor <= air.pressure, moved)
        result = self.formula(wanted)

        is_checked = measure.limits_saturation
        if self.reads_temperature and (is_moved or not is_checked):
            wanted.check_saturation()
            is_checked |= not is_moved
        if "temperature" in measure.needs and not is_checked:
            given.check_saturation()
        return result


def _believable(subject: str, most: float, text: str) -> Domain:
    # Models and sensors give slightly negative humidity. That has no answer, but is no mistake.
    return Domain(subject, [(-most, most)], f"up to {text}", not_negative=True)


_PRESSURE = _believable("a vapour pressure", CRITICAL_PRESSURE, "22.064 MPa")
_DEFICIT = Domain("a vapour pressure deficit", _PRESSURE.limits, _PRESSURE.limits_text)
_RELATIVE = _believable("a relative humidity", 4.0, "400 %")
_SPECIFIC = _believable("a specific humidity", 1.0, "1 kg/kg")
_RATIO = _believable("a mixing ratio", 1000.0, "1000 kg/kg")
_DENSITY = _believable("an absolute humidity", 5.0, "5 kg/m³")
_MOLE_FRACTION = _believable("a mole fraction", 1.0, "1 mol/mol")
_DEGREE = _believable("a degree of saturation", 4.0, "400 %")


def vapor_pressure(air: Air) -> Value:
    return air.vapor


def from_vapor_pressure(air: Air) -> Value:
    return air.admitted("vapor_pressure", _PRESSURE)


def relative_humidity(air: Air) -> Value:
    return air.vapor / air.saturation


def from_relative_humidity(air: Air) -> Value:
    return air.saturation * air.admitted("relative_humidity", _RELATIVE)


def vpd(air: Air) -> Value:
    return air.saturation - air.vapor


def from_vpd(air: Air) -> Value:
    return air.saturation - air.admitted("vpd", _DEFICIT)


def dewpoint(air: Air) -> Value:
    return air.saturation_temperature("the dew point", "liquid")


def from_dewpoint(air: Air) -> Value:
    return air.saturated_at("dewpoint", "liquid")


def frostpoint(air: Air) -> Value:
    return air.saturation_temperature("the frost point", "ice")


def from_frostpoint(air: Air) -> Value:
    return air.saturated_at("frostpoint", "ice")


def dew_or_frost_point(air: Air) -> Value:
    return air.saturation_temperature("the dew or frost point", "auto")


def from_dew_or_frost_point(air: Air) -> Value:
    return air.saturated_at("dew_or_frost_point", "auto")


def specific_humidity(air: Air) -> Value:
    e = where(air.vapor > air.pressure, math.nan, air.vapor)
    return EPSILON * e / (air.pressure - (1 - EPSILON) * e)


def from_specific_humidity(air: Air) -> Value:
    q = air.admitted("specific_humidity", _SPECIFIC)
    return air.pressure * q / (EPSILON + (1 - EPSILON) * q)


def mixing_ratio(air: Air) -> Value:
    return ratio_from_vapor(air.vapor, air.pressure)


def from_mixing_ratio(air: Air) -> Value:
    return vapor_from_ratio(air.admitted("mixing_ratio", _RATIO), air.pressure)


def mole_fraction(air: Air) -> Value:
    return air.only_if(air.vapor <= air.pressure, air.vapor / air.pressure)


def from_mole_fraction(air: Air) -> Value:
    return air.admitted("mole_fraction", _MOLE_FRACTION) * air.pressure


def absolute_humidity(air: Air) -> Value:
    return gas.vapor_density(air)


def from_absolute_humidity(air: Air) -> Value:
    return gas.from_vapor_density(air, air.admitted("absolute_humidity", _DENSITY))


def degree_of_saturation(air: Air) -> Value:
    saturated = ratio_from_vapor(air.saturation, air.pressure)
    return mixing_ratio(air) / saturated


def from_degree_of_saturation(air: Air) -> Value:
    saturated, total = air.saturation, air.pressure
    ratio = ratio_from_vapor(saturated, total)
    e = vapor_from_ratio(air.admitted("degree_of_saturation", _DEGREE) * ratio, total)
    # Above the boiling point it has no meaning, but a search needs it to go on rising.
    return air.only_if(saturated < total, where(saturated < total, e, saturated))
