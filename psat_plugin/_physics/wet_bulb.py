"""The wet bulb: the thermodynamic one of the ASHRAE Handbook, or a psychrometer's reading."""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

from .._core.constants import ICE_POINT, STEAM_POINT
from .._core.scales import Scale, convert, shared_limits
from .._core.settings import SILENT
from .._engine.cubics import CubicTable
from .._engine.formula import (
    Number,
    Value,
    at_most,
    choose,
    clip,
    constant,
    either,
    flag,
    is_number,
    repeat,
    where,
)
from .._engine.roots import find_root
from .air import EPSILON, Air, ratio_from_vapor, vapor_from_ratio
from .gas import (
    HEAT_OF_DRY_AIR,
    HEAT_OF_VAPOR,
    LATENT_HEAT,
    enthalpy_times_dry_share,
    ideal_temperature,
)
from .phases import SWITCH
from .ranges import Finding
from .saturation import INSIDE, Saturation
from .water import condensed_enthalpy

#: Heat capacities in kJ/(kg K).
_DRY_AIR, _VAPOR = HEAT_OF_DRY_AIR / 1000, HEAT_OF_VAPOR / 1000
#: In K. The errors of two thermometers in fog explain no wet bulb further above the dry one.
_MOST_ABOVE_DRY = 2.0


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
    air: Air

    def _per_kelvin(self, wet: Value, total: Value) -> Value:
        per_kelvin = total * self.a * (1 + self.b * (wet - ICE_POINT))
        return self.air.with_error("psychrometer", "", per_kelvin)

    def vapor(self, dry: Value, wet: Value, saturated: Value, total: Value) -> Value:
        return saturated - self._per_kelvin(wet, total) * (dry - wet)

    def balance(self, dry: Value, wet: Value, vapor: Value, total: Value) -> _Balance:
        per_kelvin, depression = self._per_kelvin(wet, total), dry - wet
        d_load = total * self.a * self.b * depression - per_kelvin
        return _Balance(1.0, vapor + per_kelvin * depression, 0.0, d_load)


def _is_real(air: Air) -> bool:
    """Whether the bulb is the thermodynamic one of the real gas."""
    return not air.conventions.psychrometer and air.real_gas() is not None


class _RealBulb(NamedTuple):
    """h(t, W) + (Ws − W) h(water) = h(w, Ws), with the enthalpies of ASHRAE RP-1485."""

    #: The air at its dry bulb, and what is of saturated air at the bulb: its share of vapour, its
    #: enthalpy times its dry share, and the enthalpy of the bulb's water.
    air: Air
    share: Value
    heat: Value
    water: Value

    @classmethod
    def at(cls, air: Air, wet: Value, saturated: Value, water: Value) -> "_RealBulb":
        heat = enthalpy_times_dry_share(air.with_dry_bulb(wet, trial=True), saturated)
        return cls(
            air.with_dry_bulb(air.temperature, trial=True), saturated / air.pressure, heat, water
        )

    def excess(self, vapor: Value) -> Value:
        """The right side less the left, in J/kg, times both dry shares so that it has no pole."""
        x, own = vapor / self.air.pressure, enthalpy_times_dry_share(self.air, vapor)
        return (
            self.heat * (1 - x) - own * (1 - self.share) - EPSILON * (self.share - x) * self.water
        )

    def vapor(self, guess: Value) -> Value:
        per_ppm = 1e-6 * self.air.pressure  # In ppm, since the search's tolerance is absolute.

        def residual(ppm: Value) -> tuple[Value, float]:
            return -self.excess(ppm * per_ppm), 1e-6 * EPSILON * LATENT_HEAT

        return per_ppm * find_root(residual, guess / per_ppm, -2e6, 2e6)


def _bulb(air: Air, frozen: Value | bool) -> _Thermodynamic | _Instrument:
    instrument = air.conventions.psychrometer
    kind = functools.partial(_Instrument, air=air) if instrument else _Thermodynamic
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
    if air.policy not in (SILENT, None) and len(air.measures) == 1:  # A dry bulb was given.
        flag(Finding.SWAPPED, wet - air.temperature > _MOST_ABOVE_DRY)
    if not _is_real(air):
        dry = air.temperature if air.conventions.psychrometer else ideal_temperature(air)
        return bulb.vapor(dry, wet, saturated, air.pressure)
    water = curve.blended(wet, lambda pure: condensed_enthalpy(pure, wet, air.pressure))
    guess = bulb.vapor(air.temperature, wet, saturated, air.pressure)
    vapor = _RealBulb.at(air, wet, saturated, water).vapor(guess)
    # The wet bulb of dry air must not mean less than no vapour by rounding.
    return where(abs(vapor) < 1e-13 * air.pressure, 0.0, vapor)


@functools.cache
def _change_of_scale(source: Scale, target: Scale) -> CubicTable:
    equation = functools.partial(convert, source=source, target=target)
    return CubicTable(equation, shared_limits(source, target), 10, 1e-14)


def wet_bulb(air: Air) -> Value:
    curve = _unmixed(air).curve_at("the wet bulb")
    is_real, total, vapor = _is_real(air), air.enhanced_pressure, air.vapor
    dry = air.temperature if is_real or air.conventions.psychrometer else ideal_temperature(air)
    is_air = is_number(ratio_from_vapor(vapor, total))
    vapor = where(is_air, vapor, math.nan) if air.conventions.psychrometer else vapor

    def residual_over(pure: Saturation, wet: Value) -> tuple[Value, ...]:
        """It rises through zero at the wet bulb. With it comes its slope, roughly."""
        saturated, slope = air.saturated(pure, wet, total)
        balance = _bulb(air, pure.phase == "ice").balance(dry, wet, vapor, total)
        f, slope = balance.excess(saturated, slope)
        if is_real:  # In the unit of the ideal balance, whose slope then serves.
            real = _RealBulb.at(air, wet, saturated, condensed_enthalpy(pure, wet, total))
            f = real.excess(vapor) * total / (1000 * (1 - vapor / total))
        return f, slope

    low: Number
    high: Number
    if curve.phase == "auto":
        # Just above freezing both bulbs can balance, and then it is the liquid one.
        ice, liquid = curve.pure("ice"), curve.pure("liquid")
        coldest = max(SWITCH, liquid.domain.span[0])
        frozen = residual_over(liquid, constant(coldest, like=dry))[0] >= 0
        bulb, (low, high) = _bulb(air, frozen), either(frozen, ice.domain.span, liquid.domain.span)
    else:
        bulb, (low, high) = _bulb(air, curve.phase == "ice"), curve.domain.span

    def over_bulb(read: Callable[[Saturation], tuple[Value, ...]], count: int) -> tuple[Value, ...]:
        if curve.phase != "auto":
            return read(curve)
        return choose(frozen, lambda: read(ice), lambda: read(liquid), count)

    def halley(wet: Value) -> tuple[Value, Value]:
        def unenhanced(pure: Saturation) -> tuple[Value, ...]:
            (cubic,) = pure.pressure.near(wet)
            return cubic.value(), cubic.slope(), cubic.curvature()

        f, slope, curvature = bulb.balance(dry, wet, vapor, total).excess(*over_bulb(unenhanced, 3))
        step = f * slope / (slope * slope - 0.5 * f * curvature)
        return abs(step) > 0.03, clip(wet - step, low + INSIDE, high - INSIDE)

    def residual(wet: Value) -> tuple[Value, Value]:
        f, slope = over_bulb(lambda pure: residual_over(pure, wet), 2)
        return f, slope

    # Halley's method is quick but not sure, and knows only the ideal gas. The search that follows
    # is sure, and mostly has only to confirm the result.
    guess = clip(at_most(dry, STEAM_POINT), low + INSIDE, high - INSIDE)
    (guess,) = repeat(is_air, halley, [guess], 8)
    wet = find_root(residual, guess, low, high)
    if curve.phase == "auto" and coldest == SWITCH:
        wet = where(frozen, at_most(wet, SWITCH), wet)
    return air.checked("the wet bulb", curve, wet)
