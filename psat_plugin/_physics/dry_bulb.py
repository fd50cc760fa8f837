"""The dry bulb at which two measures of humidity mean the same air."""

import math

from .._core.settings import SILENT
from .._engine.formula import Number, Value, clip, constant, either, flag, nan_where, where
from .._engine.roots import find_root
from .air import Air, Measure
from .phases import SWITCH
from .ranges import FOG, Domain, Finding, admit
from .saturation import INSIDE

#: Such a pair as a dew point above the wet bulb has a solution, but it is no air. The limit leaves
#: room for the errors of readings in fog.
_IMPLIED_SATURATION = Domain("air", [(-math.inf, 1.1)], "up to 110 %")
_THICK_FOG = Domain("clear air", _IMPLIED_SATURATION.limits, "up to 110 %", advice=FOG)
#: Beyond this, rounded readings of saturated air do not explain a saturation.
_SURELY_FOG = 1.01
#: Air that is saturated over supercooled water holds up to this many times that over ice.
_LIQUID_OVER_ICE = 2.0
#: Above this temperature in K, a curve for water bends too sharply to have cells.
_SUBCRITICAL = 645.0


def looseness(measure: Measure) -> tuple[bool, int]:
    """The lower, the better the measure fixes the vapour pressure."""
    return "temperature" in measure.needs, measure.looseness


def dry_bulb(air: Air) -> Value:
    """Where ice just below a switch and liquid just above it both fit, it gives the colder."""
    air = air.as_measured()
    curve = air.conventions.curve(air.phase)
    # The measure that fixes the vapour pressure best gives it, and the other is held to it.
    source, check = sorted(air.measures.values(), key=looseness)
    fixed = None if "temperature" in source.needs else source.to_vapor(air)

    def vapor_and_excess(air: Air, over_ice: bool = False) -> tuple[Value, Value]:
        def read(measure: Measure) -> Value:
            on_ice = over_ice and measure.is_relative
            return measure.to_vapor(air.but(phase="ice", readings=[]) if on_ice else air)

        vapor = read(source) if fixed is None else fixed
        return vapor, check.excess(air.but(vapor=vapor)) if check.excess else vapor - read(check)

    def excess(kelvin: Value, over_ice: bool = False) -> Value:
        return vapor_and_excess(air.with_dry_bulb(kelvin, trial=True), over_ice)[1]

    def everywhere(kelvin: float) -> Value:
        return constant(kelvin, like=air.inputs[next(iter(air.measures))])

    relative = source.is_relative or check.is_relative
    coldest, hottest = curve.domain.span if relative else air.believable.span
    # The sign at the hot end tells whether the excess rises or falls. If it is zero, as for dry
    # air with no relative humidity, then every temperature fits.
    at_the_end = excess(everywhere(min(hottest - INSIDE, _SUBCRITICAL) if relative else hottest))
    sign = where(at_the_end > 0, 1.0, where(at_the_end < 0, -1.0, math.nan))
    low: Number
    high: Number
    frozen, low, high = None, coldest, hottest
    if switch := relative and curve.blend and curve.blend.switch:
        frozen = sign * excess(everywhere(switch), over_ice=True) >= 0
        low, high = either(frozen, (low, switch), (switch, high))

    def residual(kelvin: Value) -> tuple[Value, Value]:
        here, step = excess(kelvin), where(kelvin > low + 1, -1e-5, 1e-5)
        return sign * here, abs((excess(kelvin + step) - here) / step)

    kelvin = find_root(residual, clip(everywhere(290), low + INSIDE, high - INSIDE), low, high)
    if switch and frozen is not None:  # A root at the switch is no end of the curve.
        kelvin = where(frozen & (kelvin > switch) | ~frozen & (kelvin < switch), switch, kelvin)

    # Reading both measures once more, at the result, applies the range policy to it all.
    air = air.with_dry_bulb(kelvin)
    air.vapor, rest = vapor_and_excess(air)
    kelvin = where(air.vapor >= 0, nan_where(kelvin, rest), math.nan)
    if relative:
        air.check_saturation()
        return kelvin
    implied = _saturation_ratio(air)
    if curve.phase != "liquid":
        implied = where(kelvin <= SWITCH, implied * (1 / _LIQUID_OVER_ICE), implied)
    implied = where(implied > 0, implied, 0.0)  # Beyond the curve it cannot be told.
    limits = _THICK_FOG if check.excess else _IMPLIED_SATURATION
    believed = admit("the relative humidity", limits, implied, air.policy)
    if check.excess and air.policy != SILENT:
        # Clear air may be beyond saturation over ice.
        over_liquid = _saturation_ratio(air.but(phase=air.conventions.formulation.phase))
        flag(Finding.FOG, nan_where(over_liquid, believed) > _SURELY_FOG)
    return nan_where(kelvin, believed)


def _saturation_ratio(air: Air) -> Value:
    near = air.with_dry_bulb(air.within(air.conventions.curve(air.phase)), trial=True)
    return air.vapor / near.but(readings=[]).saturation
