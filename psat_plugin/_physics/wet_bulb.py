"""The wet bulb: the thermodynamic one of the ASHRAE Handbook, or a psychrometer's reading."""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

from .._core.constants import ICE_POINT, STEAM_POINT
from .._core.scales import Scale, convert, shared_limits
from .._engine.cubics import CubicTable
from .._engine.formula import (
    Number,
    Value,
    at_most,
    choose,
    clip,
    constant,
    either,
    is_number,
    repeat,
    where,
)
from .._engine.roots import find_root
from .air import EPSILON, Air, ratio_from_vapor, vapor_from_ratio
from .gas import HEAT_OF_DRY_AIR, HEAT_OF_VAPOR, LATENT_HEAT
from .phases import SWITCH
from .saturation import INSIDE, Saturation

#: Heat capacities in kJ/(kg K).
_DRY_AIR, _VAPOR = HEAT_OF_DRY_AIR / 1000, HEAT_OF_VAPOR / 1000


class _Balance(NamedTuple):
    """A bulb is steady where its saturation pressure times `weight` equals `load`.

    In this form, unlike in mixing ratios, there is no pole at the boiling point.
    """

    weight: Number
    load: Value
    #: Their derivatives by the bulb's temperature.
    d_weight: Number
    d_load: Value

    def excess(self, saturated: Value, slope: Value, *curvature: Value) -> tuple[Value, ...]:
        """From the saturation pressure and its first derivatives, as many of its own."""
        return (
            saturated * self.weight - self.load,
            slope * self.weight + (saturated * self.d_weight - self.d_load),
            *(each * self.weight + 2 * self.d_weight * slope for each in curvature),
        )


class _Thermodynamic(NamedTuple):
    """W (L + 1.86 t − c w) = (L − (c − 1.86) w) Ws − 1.006 (t − w), with t and w in °C."""

    latent_heat: Number  # L, in kJ/kg at 0 °C
    heat_capacity: Number  # c

    def _terms(self, dry: Value, wet: Value) -> tuple[Value, Value, Value]:
        """The factors of W and Ws, and the heat that the dry air gives up."""
        depression = dry - wet
        evaporation = self.latent_heat - (self.heat_capacity - _VAPOR) * (wet - ICE_POINT)
        return evaporation + _VAPOR * depression, evaporation, _DRY_AIR * depression

    def vapor(self, dry: Value, wet: Value, saturated: Value, total: Value) -> Value:
        moist, evaporation, sensible = self._terms(dry, wet)
        ratio = (evaporation * ratio_from_vapor(saturated, total) - sensible) / moist
        return vapor_from_ratio(ratio, total)

    def balance(self, dry: Value, wet: Value, vapor: Value, total: Value) -> _Balance:
        moist, evaporation, sensible = self._terms(dry, wet)
        ratio = ratio_from_vapor(vapor, total)
        heat, d_heat = ratio * moist + sensible, -_DRY_AIR - ratio * self.heat_capacity
        d_weight = d_heat - EPSILON * (self.heat_capacity - _VAPOR)
        return _Balance(EPSILON * evaporation + heat, total * heat, d_weight, total * d_heat)


class _Instrument(NamedTuple):
    """e = e_s(w) − a (1 + b w) P (t − w), with t and w in °C."""

    a: Number
    b: Number

    def _per_kelvin(self, wet: Value, total: Value) -> Value:
        return total * self.a * (1 + self.b * (wet - ICE_POINT))

    def vapor(self, dry: Value, wet: Value, saturated: Value, total: Value) -> Value:
        return saturated - self._per_kelvin(wet, total) * (dry - wet)

    def balance(self, dry: Value, wet: Value, vapor: Value, total: Value) -> _Balance:
        per_kelvin, depression = self._per_kelvin(wet, total), dry - wet
        d_load = total * self.a * self.b * depression - per_kelvin
        return _Balance(1.0, vapor + per_kelvin * depression, 0.0, d_load)


def _bulb(air: Air, frozen: Value | bool) -> _Thermodynamic | _Instrument:
    instrument = air.conventions.psychrometer
    kind = _Instrument if instrument else _Thermodynamic
    liquid, ice = instrument or ((LATENT_HEAT / 1000, 4.186), (2830.0, 2.1))
    if isinstance(frozen, Value):
        return kind(*either(frozen, ice, liquid))
    return kind(*(ice if frozen else liquid))


def _unmixed(air: Air) -> Air:
    """A bulb is either liquid or frozen."""
    return air if air.phase in ("liquid", "ice") else air.but(phase="auto")


def from_wet_bulb(air: Air) -> Value:
    air = _unmixed(air)
    curve, scale = air.curve_at("wet_bulb"), air.conventions.scale
    saturated = air.saturated_at("wet_bulb")
    wet = air.admitted("wet_bulb", curve.domain)
    bulb = _bulb(air, wet <= SWITCH if curve.phase == "auto" else curve.phase == "ice")
    if curve.scale and scale and curve.scale.name != scale.name:  # Onto that of the dry bulb.
        wet = _change_of_scale(curve.scale, scale)(wet)
    return bulb.vapor(air.temperature, wet, saturated, air.pressure)


@functools.cache
def _change_of_scale(source: Scale, target: Scale) -> CubicTable:
    equation = functools.partial(convert, source=source, target=target)
    return CubicTable(equation, shared_limits(source, target), 10, 1e-14)


def wet_bulb(air: Air) -> Value:
    curve = _unmixed(air).curve_at("the wet bulb")
    dry, total, vapor = air.temperature, air.enhanced_pressure, air.vapor
    is_air = is_number(ratio_from_vapor(vapor, total))
    vapor = where(is_air, vapor, math.nan) if air.conventions.psychrometer else vapor

    low: Number
    high: Number
    if curve.phase == "auto":
        # Just above freezing both bulbs can balance, and then it is the liquid one.
        ice, liquid = curve.pure("ice"), curve.pure("liquid")
        coldest = max(SWITCH, liquid.domain.span[0])
        switch = constant(coldest, like=dry)
        unfrozen = _bulb(air, False).balance(dry, switch, vapor, total)
        frozen = unfrozen.excess(*air.saturated(liquid, switch, total))[0] >= 0
        bulb, (low, high) = _bulb(air, frozen), either(frozen, ice.domain.span, liquid.domain.span)
    else:
        bulb, (low, high) = _bulb(air, curve.phase == "ice"), curve.domain.span

    def excess(
        wet: Value, read: Callable[[Saturation], tuple[Value, ...]], count: int
    ) -> tuple[Value, ...]:
        if curve.phase == "auto":
            saturated = choose(frozen, lambda: read(ice), lambda: read(liquid), count)
        else:
            saturated = read(curve)
        return bulb.balance(dry, wet, vapor, total).excess(*saturated)

    def halley(wet: Value) -> tuple[Value, Value]:
        def unenhanced(pure: Saturation) -> tuple[Value, ...]:
            (cubic,) = pure.pressure.near(wet)
            return cubic.value(), cubic.slope(), cubic.curvature()

        f, slope, curvature = excess(wet, unenhanced, 3)
        step = f * slope / (slope * slope - 0.5 * f * curvature)
        return abs(step) > 0.03, clip(wet - step, low + INSIDE, high - INSIDE)

    def residual(wet: Value) -> tuple[Value, Value]:
        f, slope = excess(wet, lambda pure: air.saturated(pure, wet, total), 2)
        return f, slope

    # Halley's method is quick but not sure, and knows no enhancement. The search that follows is
    # sure, and mostly has only to confirm the result.
    guess = clip(at_most(dry, STEAM_POINT), low + INSIDE, high - INSIDE)
    (guess,) = repeat(is_air, halley, [guess], 8)
    wet = find_root(residual, guess, low, high)
    if curve.phase == "auto" and coldest == SWITCH:
        wet = where(frozen, at_most(wet, SWITCH), wet)
    return air.checked("the wet bulb", curve, wet)
