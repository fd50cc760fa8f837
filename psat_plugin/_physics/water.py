"""Water and ice where they meet their vapour: latent heats, enthalpy and density.

The equations take kelvin on ITS-90. Enthalpies are in J/kg, from the liquid at the triple point.
"""

import functools
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from .._backends.registry import find_formulation
from .._core.arrays import Array, Equation, Interval, polynomial, power_series
from .._core.constants import ATMOSPHERE, CRITICAL_TEMPERATURE, ICE_POINT, ROUNDING, TRIPLE_POINT
from .._core.scales import ITS_90, Scale, convert, shared_limits
from .._engine.cubics import CubicTable
from .._engine.formula import Value, clip
from .air import Air
from .phases import blend_of
from .ranges import Domain, overlap, temperatures_text
from .saturation import Saturation
from .scaled_equation import with_rounding
from .virial import (
    COLDEST_LIQUID,
    MOLAR_MASS_OF_WATER,
    TEMPERATURES,
    liquid_density,
    liquid_density_slope,
)

_IAPWS = "IAPWS SR1-86(1992), saturation properties of ordinary water substance"
_MURPHY_KOOP = "Murphy and Koop (2005), doi:10.1256/qj.04.94"
#: In J/(kg K).
_VAPOR_CONSTANT = 461.51805
#: Murphy and Koop's eq 9 ends here, in K. Further down it passes the heat of sublimation.
_END_OF_EQ_9 = 236.0
_SUPERCRITICAL = Domain(
    "liquid water",
    [(-np.inf, with_rounding((0, CRITICAL_TEMPERATURE))[1])],
    f"up to {CRITICAL_TEMPERATURE} K",
    refusal="Above the critical point there is no liquid. Check the unit, and mask fill values.",
)


def _slope_of(formulation: str, kelvin: Array) -> Array:
    """In Pa/K. An imaginary step gives a derivative with no cancellation."""
    return find_formulation(formulation).pressure(kelvin + 1e-30j).imag / 1e-30


def _vapor_density(kelvin: Array) -> Array:
    terms = ((-2.03150240, 2), (-2.68302940, 4), (-5.38626492, 8), (-17.2991605, 18),
             (-44.7586581, 37), (-63.9201063, 71))  # fmt: skip
    return 322 * np.exp(power_series((1 - kelvin / CRITICAL_TEMPERATURE) ** (1 / 6), *terms))


def liquid_enthalpy(kelvin: Array) -> Array:
    terms = ((-1135.905627715, 0), (-5.65134998e-8, -19), (2690.66631, 1), (127.287297, 4.5),
             (-135.003439, 5), (0.981825814, 54.5))  # fmt: skip
    alpha = 1000 * power_series(kelvin / CRITICAL_TEMPERATURE, *terms)
    return alpha + kelvin * _slope_of("iapws1992", kelvin) / liquid_density(kelvin)


def ice_enthalpy(kelvin: Array) -> Array:
    """At one atmosphere. It is a fit of ours to IAPWS R10-06, good to 71 J/kg from -100 to 0 °C."""
    return polynomial(kelvin - ICE_POINT, (-333403.0, 2091.7, 3.577))


def _heat_of_vaporization(kelvin: Array) -> Array:
    """Clapeyron's equation with the densities of IAPWS, and Murphy and Koop's when supercooled."""
    volumes = 1 / _vapor_density(kelvin) - 1 / liquid_density(kelvin)
    warm = kelvin * _slope_of("iapws1992", kelvin) * volumes
    eq_9 = (56579 - 42.212 * kelvin + np.exp(0.1149 * (281.6 - kelvin))) / MOLAR_MASS_OF_WATER
    # Our choice: Clausius and Clapeyron's equation for their curve, scaled so as to join eq 9.
    curve = "murphy_koop2005"
    log_slope = _slope_of(curve, kelvin) / find_formulation(curve).pressure(kelvin)
    coldest = 0.999557 * _VAPOR_CONSTANT * kelvin**2 * log_slope
    ranges = [kelvin < _END_OF_EQ_9 - ROUNDING, kelvin < TRIPLE_POINT - ROUNDING]
    return np.select(ranges, [coldest, eq_9], warm)


def _heat_of_sublimation(kelvin: Array) -> Array:
    """Murphy and Koop's eq 5."""
    molar = polynomial(kelvin, (46782.5, 35.8925, -0.07414))
    return (molar + 541.5 * np.exp(-((kelvin / 123.75) ** 2))) / MOLAR_MASS_OF_WATER


class _Property(NamedTuple):
    """Of one phase. Its ranges are in K."""

    equation: Equation
    valid: Interval
    limits: Interval
    source: str


_LIQUID = (ICE_POINT, CRITICAL_TEMPERATURE), (COLDEST_LIQUID, CRITICAL_TEMPERATURE)
_ALL_LIQUID = (123.0, CRITICAL_TEMPERATURE)
_PROPERTIES: Mapping[str, Mapping[str, _Property]] = {
    "the latent heat": {
        "liquid": _Property(
            _heat_of_vaporization, _ALL_LIQUID, _ALL_LIQUID, f"{_IAPWS}; {_MURPHY_KOOP}, eq 9"
        ),
        "ice": _Property(
            _heat_of_sublimation, (30.0, TRIPLE_POINT), (30.0, 373.15), f"{_MURPHY_KOOP}, eq 5"
        ),
    },
    "the enthalpy": {
        "liquid": _Property(liquid_enthalpy, *_LIQUID, _IAPWS),
        "ice": _Property(
            ice_enthalpy, (173.15, TRIPLE_POINT), (110.0, 373.15), "a fit to IAPWS R10-06"
        ),
    },
    "the density": {"liquid": _Property(liquid_density, *_LIQUID, _IAPWS)},
}


def _enthalpy_of_compression(kelvin: Array) -> Array:
    """v (1 − T β), by which the liquid's enthalpy rises with pressure, in J/kg for each GPa."""
    density = liquid_density(kelvin)
    return 1e9 * (1 + kelvin * liquid_density_slope(kelvin) / density) / density


def condensed_enthalpy(curve: Saturation, kelvin: Value, total: Value) -> Value:
    """That of the liquid or the ice of a pure `curve`, under the pressure of the air."""
    if curve.phase == "ice":
        return tabulated(ice_enthalpy, ITS_90)(kelvin) + 1.05e-3 * (total - ATMOSPHERE)
    near = clip(kelvin, COLDEST_LIQUID - 1, TEMPERATURES[1] + 1)  # A search may go beyond.
    excess = 1e-9 * (total - curve.pressure(kelvin))
    saturated = tabulated(liquid_enthalpy, ITS_90)(near)
    return saturated + excess * tabulated(_enthalpy_of_compression, ITS_90)(near)


def latent_heat(air: Air) -> Value:
    return _looked_up("the latent heat", air)


def water_enthalpy(air: Air) -> Value:
    return _looked_up("the enthalpy", air)


def water_density(air: Air) -> Value:
    return _looked_up("the density", air)


def _looked_up(name: str, air: Air) -> Value:
    scale, blend = air.conventions.scale or ITS_90, blend_of(air.phase)
    used = [each for phase, each in _PROPERTIES[name].items() if blend or phase == air.phase]
    air.labels.update(phase=air.phase, references="; ".join(each.source for each in used))
    if air.phase != "ice":
        air = air.with_dry_bulb(air.admitted("temperature", _SUPERCRITICAL))
    kelvin = air.admitted("temperature", _domain(name, air.phase, scale))

    def over(phase: str) -> Value:
        return tabulated(_PROPERTIES[name][phase].equation, scale)(kelvin)

    return blend.of(kelvin, over) if blend else over(air.phase)


@functools.cache
def tabulated(equation: Callable[[Array], Array], scale: Scale) -> CubicTable:
    """For temperatures on `scale`. The critical point stands for what rounding puts beyond it."""

    def on_scale(kelvin: Array) -> Array:
        with np.errstate(all="ignore"):
            return equation(np.minimum(convert(kelvin, scale, ITS_90), CRITICAL_TEMPERATURE))

    # Where an enthalpy passes zero, an error is not relative to it.
    return CubicTable(on_scale, (29.0, CRITICAL_TEMPERATURE + 1), 11, 1e-11, floor=100.0)


@functools.cache
def _domain(name: str, phase: str, scale: Scale) -> Domain:
    blend, parts = blend_of(phase), []
    for kind in ("limits", "valid"):
        ranges = {
            key: overlap(getattr(each, kind), shared_limits(scale, ITS_90))
            for key, each in _PROPERTIES[name].items()
        }
        intervals = blend.covering(**ranges) if blend else [ranges[phase]]
        parts.append(([with_rounding(each) for each in intervals], temperatures_text(*intervals)))
    subject = {"liquid": "liquid water", "ice": "ice"}.get(phase, "ice and liquid water")
    return Domain(f"{name} of {subject}", *parts[0], *parts[1])
