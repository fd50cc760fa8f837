"""What happens to moist air. Water and enthalpy are for each mass of dry air.

A process first works out the "water" that the air then holds in all, and its "temperature" or its
"enthalpy". What exceeds saturation condenses, as ice where the phase says so.
"""

import math
from dataclasses import dataclass

from .._core.constants import ICE_POINT
from .._engine.formula import Value, at_least, at_most, clip, constant, nan_where, where
from .._engine.roots import find_root
from . import gas
from .air import Air, ratio_from_vapor, vapor_from_ratio
from .ranges import Domain, admit
from .saturation import INSIDE, Saturation
from .water import condensed_enthalpy


def _refusing(low: float, high: float, sentence: str) -> Domain:
    return Domain("", [(low, high)], "", refusal=sentence)


_LEFT = _refusing(-1e-15, 1e3, "More water is removed than the air holds. Check its sign and unit.")
_FLOW = _refusing(
    0, math.inf, "A mass or flow of dry air is negative. To take a part of a stream, give less."
)
_TOTAL_FLOW = _refusing(math.ulp(0), math.inf, "All the masses or flows of dry air are zero.")
#: One atmosphere is 14.7 psi or 101.3 kPa to the digits that people write.
_SAME_PRESSURE = _refusing(
    -1e-3,
    1e-3,
    "The streams are at different pressures. Bring them to one first, with .at(pressure=...).",
)


def enthalpy(air: Air) -> Value:
    """That of the gas, and of any condensate in it."""
    heat = air.inputs.get("condensate_enthalpy")
    return gas.enthalpy(air) if heat is None else gas.enthalpy(air) + heat


def condensate(air: Air) -> Value:
    return nan_where(air.inputs.get("condensate", constant(0, like=air.vapor)), air.vapor)


def absolute_pressure(air: Air) -> Value:
    return air.inputs["pressure"]


def total_water(air: Air) -> Value:
    """The inputs "mixing_ratio" and "condensate", and any that is "added"."""
    inputs = air.inputs
    water = inputs["mixing_ratio"] + inputs["condensate"] + inputs.get("added", 0.0)
    return at_least(admit("water", _LEFT, water, air.policy), 0.0)


def total_enthalpy(air: Air) -> Value:
    """The input "enthalpy", with any "heat" and with that of any water that is "added"."""
    inputs = air.inputs
    total = inputs["enthalpy"] + inputs.get("heat", 0.0)
    return total + inputs["added"] * inputs["water_enthalpy"] if "added" in inputs else total


@dataclass(frozen=True)
class Mean:
    """The formula for the mean of the inputs "value 0" and on, weighted by "dry_air 0" and on."""

    count: int
    #: Whether they are pressures, which must agree.
    are_pressures: bool = False

    def __call__(self, air: Air) -> Value:
        first, *_ = values = [air.inputs[f"value {i}"] for i in range(self.count)]
        flows = [air.admitted(f"dry_air {i}", _FLOW) for i in range(self.count)]
        total = admit("dry_air", _TOTAL_FLOW, sum(flows[1:], flows[0]), air.policy)
        mean = first
        for flow, value in zip(flows[1:], values[1:], strict=True):
            mean += flow / total * (value - first)
            if self.are_pressures:
                mean = nan_where(mean, admit("P", _SAME_PRESSURE, value / first - 1, air.policy))
        return nan_where(mean, total)


def _near_the_curve(air: Air) -> Air:
    """At a dry bulb beyond the curve, its end stands in: that is enough to know clear air."""
    low, high = air.conventions.curve(air.phase).domain.span
    return air.with_dry_bulb(clip(air.temperature, low + INSIDE, high - INSIDE), trial=True)


def _split(air: Air) -> tuple[Value, Value]:
    """The vapour pressure and the condensate, with no range policy for the curve."""
    water, total = air.inputs["water"], air.pressure
    all_vapor, saturated = vapor_from_ratio(water, total), _near_the_curve(air).saturation
    left = at_least(water - ratio_from_vapor(saturated, total), 0.0)
    return at_most(all_vapor, saturated), where(all_vapor > saturated, left, 0.0)


def vapor_left(air: Air) -> Value:
    """The curve's range matters only where water condenses, or may."""
    vapor, condensed = _split(air)
    curve = air.curve_at("temperature")
    matters = (condensed > 0) | ((air.temperature < curve.domain.span[0]) & (vapor > 0))
    kelvin = air.checked("temperature", curve, where(matters, air.temperature, math.nan))
    return nan_where(vapor, where(matters, kelvin, air.temperature))


def condensate_formed(air: Air) -> Value:
    return _split(air)[1]


def enthalpy_of_condensate(air: Air) -> Value:
    """Given the "enthalpy", it is what the gas lacks of that: at 0.01 °C, part may be frozen."""
    vapor, condensed = _split(air)
    if "enthalpy" in air.inputs:
        return where(
            condensed > 0, air.inputs["enthalpy"] - gas.enthalpy(air.but(vapor=vapor)), 0.0
        )
    return condensed * _of_each_mass(air)


def _of_each_mass(air: Air) -> Value:
    """The condensate's own enthalpy. The ideal one is the ASHRAE Handbook's."""
    kelvin, total = _near_the_curve(air).temperature, air.pressure
    is_real = air.real_gas() is not None

    def over(pure: Saturation) -> Value:
        if is_real:
            return condensed_enthalpy(pure, kelvin, total)
        t = kelvin - ICE_POINT
        return 2100 * t - 333_400 if pure.phase == "ice" else 4186 * t

    return air.conventions.curve(air.phase).blended(kelvin, over)


def temperature(air: Air) -> Value:
    """That at which the "water" and its air have the "enthalpy".

    Where the phase switches, the enthalpy steps by the heat of melting. The search finds that step,
    so the temperature stays there while the condensate freezes.
    """
    water, given = air.inputs["water"], air.inputs["enthalpy"]
    capacity = gas.HEAT_OF_DRY_AIR + gas.HEAT_OF_VAPOR * water

    def excess(kelvin: Value) -> tuple[Value, Value]:
        trial = air.with_dry_bulb(kelvin, trial=True)
        vapor, condensed = _split(trial)
        heat = gas.enthalpy(trial.but(vapor=vapor)) + condensed * _of_each_mass(trial)
        # Near saturation each kelvin evaporates about 6 % more vapour.
        evaporating = 0.06 * gas.LATENT_HEAT * where(condensed > 0, water - condensed, 0.0)
        return heat - given, capacity + evaporating

    if_clear = ICE_POINT + (given - gas.LATENT_HEAT * water) / capacity
    kelvin = find_root(excess, nan_where(if_clear, air.pressure), *air.believable.span)
    blend = air.conventions.curve(air.phase).blend
    if blend and blend.switch:
        kelvin = where(abs(kelvin - blend.switch) < 1e-8, blend.low, kelvin)
    return air.with_dry_bulb(kelvin).temperature
