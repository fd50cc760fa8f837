"""The measures of humidity. Each is a way to the vapour pressure e, and a way back.

Those of saturated air come last.
"""

import math

from .._core.constants import CRITICAL_PRESSURE
from .._engine.formula import Value, clip, where
from .air import EPSILON, Air, ratio_from_vapor, vapor_from_ratio
from .curve import slope
from .ranges import Domain
from .saturation import INSIDE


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


def saturation_specific_humidity(air: Air) -> Value:
    return specific_humidity(air.but(vapor=air.saturation))


def saturation_mixing_ratio(air: Air) -> Value:
    return mixing_ratio(air.but(vapor=air.saturation))


def saturation_specific_humidity_slope(air: Air) -> Value:
    e, total = air.saturation, air.pressure
    return air.only_if(e <= total, EPSILON * total * slope(air) / (total - (1 - EPSILON) * e) ** 2)
