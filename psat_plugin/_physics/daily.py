"""A day's mean vapour pressure and deficit from its extremes, by chapter 3 of FAO-56."""

import math

from .._core.constants import ROUNDING
from .._engine.formula import Value, nan_where
from .air import Air
from .humidity import RELATIVE_LIMITS
from .one_measure import held_to, vapor_of
from .ranges import Domain, admit

_SWAPPED = "A day's minimum exceeds its maximum: {0}min is above {0}max. Check if they are swapped."
_SPREAD = {
    "tmax - tmin": Domain("", [(-ROUNDING, math.inf)], "", refusal=_SWAPPED.format("t")),
    "rhmax - rhmin": Domain("", [(-1e-6, math.inf)], "", refusal=_SWAPPED.format("rh")),
}
_EQUATIONS = {"dewpoint": "eq 14", "relative_humidity": "eq 19"}


def daily_vapor_pressure(air: Air) -> Value:
    given = _day(air).as_measured()
    if given.measures:
        (name,) = given.measures
        vapor, method = vapor_of(given), _EQUATIONS.get(name, f"the day's mean {name}")
    else:
        rhmax = given.measured("rhmax", RELATIVE_LIMITS)
        vapor, method = given.saturated_at("tmin") * rhmax, "eq 18"
        if "rhmin" in air.inputs:
            rhmin = _in_order(air, "rhmax - rhmin", given.measured("rhmin", RELATIVE_LIMITS), rhmax)
            vapor, method = (vapor + given.saturated_at("tmax") * rhmin) / 2, "eq 17"
    air.labels["method"] = f"FAO-56, {method}"
    if given.measures:
        given.but(temperature_name="tmax", vapor=vapor).check_saturation()
    vapor = nan_where(vapor, given.inputs["temperature"])
    return held_to(_day(air).saturation, vapor) if air.conventions.clip else vapor


def daily_vpd(air: Air) -> Value:
    return _day(air).saturation - daily_vapor_pressure(air)


def _day(air: Air) -> Air:
    """Air at the mean temperature, whose saturation is the mean of the extremes' (eq 12)."""
    low, high = (air.admitted(name, air.believable) for name in ("tmin", "tmax"))
    low = _in_order(air, "tmax - tmin", low, high)
    return air.with_dry_bulb((low + high) / 2).but(saturation_names=("tmin", "tmax"))


def _in_order(air: Air, spread: str, low: Value, high: Value) -> Value:
    """`low`, which has no answer where it exceeds `high`."""
    return nan_where(low, admit(spread, _SPREAD[spread], high - low, air.policy))
