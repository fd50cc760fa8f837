"""The measures of humidity. Each is a way to the vapour pressure e, and a way back."""

import math
from collections.abc import Callable
from typing import NamedTuple

from .._core.constants import CRITICAL_PRESSURE
from .._engine.formula import Value, at_most, clip, constant, nan_where, where
from .air import EPSILON, Air, ratio_from_vapor, vapor_from_ratio
from .ranges import Domain, Finding
from .saturation import INSIDE

#: Stands in for a pressure that cancels, in Pa. Only the check of saturation depends on it: this
#: one raises no false alarm in thin air, and still notices g/kg that are taken for kg/kg.
_ANY_PRESSURE = 25_000.0


class FromOneMeasure(NamedTuple):
    """The formula that works out ``air.vapor`` from the one measure given, and then `formula`.

    With the inputs "at_pressure" and "at_temperature", the result is for the same gas there.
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
        given.vapor = vapor_of(given)
        here = air.but(vapor=given.vapor)
        there = _moved(_clipped(here))
        is_moved = bool(air.inputs.keys() & {"at_pressure", "at_temperature"})
        result = self.formula(_clipped(there) if is_moved else there)

        # A wrong unit must not hide behind `clip`, so the check is of the air as it was given.
        is_clipped = air.conventions.clip and "temperature" in air.inputs
        if not measure.limits_saturation:
            if is_clipped or (self.reads_temperature and not is_moved):
                here.check_saturation()
            elif "temperature" in measure.needs:
                given.check_saturation()
        if self.reads_temperature and is_moved and not air.conventions.clip:
            there.check_saturation(Finding.CONDENSES)
        return result


def vapor_of(given: Air) -> Value:
    """From the one measure that was given."""
    (measure,) = given.measures.values()
    vapor = measure.to_vapor(given)
    return given.not_negative(vapor) if measure.looseness else vapor


def _clipped(air: Air) -> Air:
    if not air.conventions.clip or air.temperature_name not in air.inputs:
        return air
    return air.but(vapor=held_to(air.saturation, air.vapor))


def held_to(saturation: Value, vapor: Value) -> Value:
    """Where the bound is not known, neither is the result."""
    return nan_where(at_most(vapor, saturation), saturation)


def _moved(air: Air) -> Air:
    """The same share of vapour at the other pressure and the other dry bulb, as far as given."""
    if "at_temperature" in air.inputs:
        air = air.but(temperature_name="at_temperature")
    if "at_pressure" not in air.inputs:
        return air
    other = air.but(pressure_name="at_pressure")
    other.vapor = air.only_if(
        air.vapor <= air.pressure, air.vapor * (other.pressure / air.pressure)
    )
    return other


def _limits(subject: str, least: float, most: float, text: str) -> Domain:
    """Models and sensors give a humidity a little below zero. Below `least` it is a fill value."""
    return Domain(subject, [(least, most)], f"0 to {text}")


_PRESSURE = _limits("a vapour pressure", -900, CRITICAL_PRESSURE, "22.064 MPa")
_DEFICIT = Domain(
    "a vapour pressure deficit", [(-CRITICAL_PRESSURE, CRITICAL_PRESSURE)], "up to 22.064 MPa"
)
RELATIVE_LIMITS = _limits("a relative humidity", -0.6, 4.0, "400 %")
_SPECIFIC = _limits("a specific humidity", -0.05, 1.0, "1 kg/kg")
_RATIO = _limits("a mixing ratio", -0.05, 1000.0, "1000 kg/kg")
_MOLE_FRACTION = _limits("a mole fraction", -0.05, 1.0, "1 mol/mol")
_DRY_MOLE_FRACTION = _limits("a mole fraction of the dry gas", -0.05, 1600.0, "1600 mol/mol")
_DEPRESSION = Domain("a dew point depression", [(-50.0, 800.0)], "-50 to 800 K")
_DEGREE = _limits("a degree of saturation", -0.6, 4.0, "400 %")


def vapor_pressure(air: Air) -> Value:
    return air.vapor


def from_vapor_pressure(air: Air) -> Value:
    return air.measured("vapor_pressure", _PRESSURE)


def relative_humidity(air: Air) -> Value:
    return air.vapor / air.saturation


def from_relative_humidity(air: Air) -> Value:
    return air.saturation * air.measured("relative_humidity", RELATIVE_LIMITS)


def vpd(air: Air) -> Value:
    return air.saturation - air.vapor


def from_vpd(air: Air) -> Value:
    return air.saturation - air.admitted("vpd", _DEFICIT)


def dewpoint(air: Air) -> Value:
    return air.saturation_temperature("the dew point", "liquid")


def from_dewpoint(air: Air) -> Value:
    return air.saturated_at("dewpoint", "liquid")


def dewpoint_depression(air: Air) -> Value:
    return air.temperature - dewpoint(air)


def from_dewpoint_depression(air: Air) -> Value:
    kelvin = air.temperature - air.admitted("dewpoint_depression", _DEPRESSION)
    if air.policy is None:  # A search for the dry bulb needs an answer wherever it strays.
        low, high = air.conventions.curve("liquid").domain.span
        kelvin = clip(kelvin, low + INSIDE, high - INSIDE)
    air = air.but(temperature_name="the dew point").with_dry_bulb(kelvin)
    return air.saturated_at("the dew point", "liquid")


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
    q = air.measured("specific_humidity", _SPECIFIC)
    return air.pressure * q / (EPSILON + (1 - EPSILON) * q)


def mixing_ratio(air: Air) -> Value:
    return ratio_from_vapor(air.vapor, air.pressure)


def from_mixing_ratio(air: Air) -> Value:
    return vapor_from_ratio(air.measured("mixing_ratio", _RATIO), air.pressure)


def mole_fraction(air: Air) -> Value:
    return air.only_if(air.vapor <= air.pressure, air.vapor / air.pressure)


def from_mole_fraction(air: Air) -> Value:
    return air.measured("mole_fraction", _MOLE_FRACTION) * air.pressure


def dry_mole_fraction(air: Air) -> Value:
    return air.only_if(air.vapor < air.pressure, air.vapor / (air.pressure - air.vapor))


def from_dry_mole_fraction(air: Air) -> Value:
    ratio = air.measured("dry_mole_fraction", _DRY_MOLE_FRACTION)
    return air.pressure * ratio / (1 + ratio)


def degree_of_saturation(air: Air) -> Value:
    saturated = ratio_from_vapor(air.saturation, air.pressure)
    return mixing_ratio(air) / saturated


def from_degree_of_saturation(air: Air) -> Value:
    saturated, total = air.saturation, air.pressure
    ratio = ratio_from_vapor(saturated, total)
    e = vapor_from_ratio(air.measured("degree_of_saturation", _DEGREE) * ratio, total)
    # Above the boiling point it has no meaning, but a search needs it to go on rising.
    return air.only_if(saturated < total, where(saturated < total, e, saturated))
