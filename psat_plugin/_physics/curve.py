"""The formulas of the saturation curve, and of a change of scale or unit."""

from typing import NamedTuple

import numpy as np

from .._core.arrays import Array, Linear
from .._core.scales import Scale, convert
from .._engine.formula import Value, through_numpy
from .air import Air
from .ranges import Domain
from .saturation import Saturation
from .scaled_equation import conversion_domain

_U_TEMPERATURE = Domain("a standard uncertainty", [(0.0, 1000.0)], "0 to 1000 K")


def psat(air: Air) -> Value:
    return air.saturation


def slope(air: Air) -> Value:
    curve = air.curve_at("temperature")
    kelvin = air.checked("temperature", curve, air.inputs["temperature"])
    if air.is_pure:
        return curve.slope(kelvin)
    lowered, total = air.over_seawater(), air.enhanced_pressure if air.enhancement else None

    def pressure_and_slope(pure: Saturation) -> tuple[Value, Value]:
        e = air.pure_pressure(pure, kelvin)
        rise = air.with_error("formulation", pure.phase, pure.slope(kelvin))
        if air.enhancement and total is not None:
            f, df = air.enhancement.with_slope(pure.phase, kelvin, total, e, rise)
            f, df = (air.with_error("enhancement", pure.phase, x) for x in (f, df))
            e, rise = f * e, f * rise + df * e
        return lowered(pure, e), lowered(pure, rise)

    result = curve.blended(kelvin, lambda pure: pressure_and_slope(pure)[1])
    if curve.blend:
        result += curve.blend.slope_of_weight(
            kelvin, lambda x: pressure_and_slope(curve.pure(x))[0]
        )
    return result


def tsat(air: Air) -> Value:
    curve = air.curve_at("the saturation temperature")
    return air.pure_temperature("pressure", curve, air.inputs["pressure"])


def uncertainty(air: Air) -> Value:
    if air.policy == "customary":  # No source gives an uncertainty beyond its valid range.
        air = air.but(policy="warn")
    curve = air.curve_at("temperature")
    own = through_numpy(curve.uncertainty, air.admitted("temperature", curve.domain))
    if "u_temperature" not in air.inputs:
        return own
    return through_numpy(np.hypot, own, slope(air) * air.admitted("u_temperature", _U_TEMPERATURE))


def enhancement_factor(air: Air) -> Value:
    curve = air.curve_at("temperature")
    saturated = air.but(curve_cancels=True).saturation
    return saturated / curve.pressure(air.admitted("temperature", curve.domain))


class ScaleChange(NamedTuple):
    """The formula for the input "temperature" on `target`. Both are in the unit of `to_si`."""

    source: Scale
    target: Scale
    to_si: Linear

    def __call__(self, air: Air) -> Value:
        given = air.inputs["temperature"]
        if self.source.name == self.target.name:
            return given
        in_si = air.with_dry_bulb(self.to_si.of(given))
        kelvin = in_si.admitted("temperature", conversion_domain(self.source, self.target))
        # Adding the small difference spares the value a round trip through kelvin.
        return given + through_numpy(self._shift, kelvin) * self.to_si.inverse().factor

    def _shift(self, kelvin: Array) -> Array:
        return convert(kelvin, self.source, self.target) - kelvin


class Echo(NamedTuple):
    """The formula for the input `name` itself, from its own unit to that of the result."""

    name: str
    to_si: Linear
    from_si: Linear

    def __call__(self, air: Air) -> Value:
        given = air.inputs[self.name]
        is_same_unit = self.to_si.inverse() == self.from_si
        return given if is_same_unit else self.from_si.of(self.to_si.of(given))
