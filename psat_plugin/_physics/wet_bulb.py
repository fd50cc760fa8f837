"""The thermodynamic wet bulb, by the energy balance of the ASHRAE Handbook, Fundamentals."""

from typing import NamedTuple

import numpy as np

from .._core.arrays import Array
from .._core.constants import ICE_POINT
from .._core.scales import convert
from .air import EPSILON, Air
from .saturation import SWITCH, Saturation

#: Heat capacities in kJ/(kg K).
_DRY_AIR, _VAPOR = 1.006, 1.86


class _Bulb(NamedTuple):
    """W (L + 1.86 t − c w) = (L − (c − 1.86) w) Ws − 1.006 (t − w), with t and w in °C."""

    latent_heat: float  # L, in kJ/kg at 0 °C
    heat_capacity: float  # c

    def terms(self, dry: Array, wet: Array) -> tuple[Array, Array, Array]:
        """The factors of W and Ws, and the heat that the dry air gives up."""
        depression = dry - wet
        evaporation = self.latent_heat - (self.heat_capacity - _VAPOR) * (wet - ICE_POINT)
        return evaporation + _VAPOR * depression, evaporation, _DRY_AIR * depression


_BULBS = {"liquid": _Bulb(2501.0, 4.186), "ice": _Bulb(2830.0, 2.1)}


def ratio_from_vapor(vapor: Array, total: Array) -> Array:
    """The mixing ratio, which has no value once the vapour pressure reaches the total."""
    dry = total - vapor
    np.putmask(dry, dry <= 0, np.nan)
    return EPSILON * vapor / dry


def vapor_from_ratio(ratio: Array, total: Array) -> Array:
    return total * ratio / (EPSILON + ratio)


def from_wet_bulb(air: Air, curve: Saturation, result_curve: Saturation) -> Array:
    """The vapour pressure. The two curves differ if the bulbs were read on different scales."""
    saturated = ratio_from_vapor(air.saturated_at("wet_bulb", curve), air.pressure)
    dry, wet = air.temperature, air.to_si["wet_bulb"](air.blocks["wet_bulb"])
    frozen = wet <= SWITCH
    if curve.scale and result_curve.scale:
        wet = convert(wet, curve.scale, result_curve.scale)

    def ratio(phase: str) -> Array:
        moist, evaporation, sensible = _BULBS[phase].terms(dry, wet)
        return (evaporation * saturated - sensible) / moist

    if curve.phase == "auto":
        return vapor_from_ratio(np.where(frozen, ratio("ice"), ratio("liquid")), air.pressure)
    return vapor_from_ratio(ratio(curve.phase), air.pressure)


def to_wet_bulb(air: Air, curve: Saturation, vapor: Array) -> Array:
    state = (air.temperature, ratio_from_vapor(vapor, air.pressure), air.pressure)
    if curve.phase != "auto":
        wet = _balance(air, curve, *state)
    else:
        # Just above freezing both bulbs can balance, and then it is the liquid one.
        wet = _balance(air, curve.pure("liquid"), *state)
        frozen = wet <= SWITCH
        if frozen.any():
            ice = _balance(air, curve.pure("ice"), *(values[frozen] for values in state))
            wet[frozen] = np.minimum(ice, SWITCH)
    return air.checked("the wet bulb", curve, wet)


def _balance(air: Air, curve: Saturation, dry: Array, ratio: Array, total: Array) -> Array:
    bulb = _BULBS[curve.phase]

    def excess(wet: Array, dry: Array, ratio: Array, total: Array) -> Array:
        # In pressures rather than mixing ratios, which have a pole at the boiling point.
        moist, evaporation, sensible = bulb.terms(dry, wet)
        needed = vapor_from_ratio((ratio * moist + sensible) / evaporation, total)
        return air.enhanced(curve, wet, total) - needed

    return air.solve(excess, curve, dry, -5.0, dry, ratio, total)
