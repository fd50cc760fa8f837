"""Moist air as a real gas: the virial model of IAPWS G11-15 (2015) and ASHRAE RP-1485 (2009).

The first half holds the sources' functions of temperature, in NumPy. The second tabulates them and
puts them together in formulas. Throughout, x is the mole fraction of water.
"""

import functools
import math

import numpy as np

from .._core.arrays import Array, Equation, polynomial, power_series
from .._core.constants import CRITICAL_TEMPERATURE, HOTTEST_AIR, ICE_POINT
from .._engine.cubics import CubicTable, exp
from .._engine.formula import (
    Value,
    at_least,
    at_most,
    clip,
    constant,
    horner,
    is_number,
    repeat,
    where,
)

MOLAR_GAS_CONSTANT = 8.314462618  # J/(mol K)
MOLAR_MASS_OF_WATER, MOLAR_MASS_OF_AIR = 0.018015268, 0.028966  # kg/mol
#: The temperatures of RP-1485, in K.
TEMPERATURES = (130.0, 623.15)
#: Below this the equation for the liquid's density collapses.
COLDEST_LIQUID = 223.15
#: The series has no root for a gas below this compressibility factor.
_LEAST_Z = 0.5

#: What the equations of air and of water are reduced by, in K and mol/m³.
_AIR_TEMPERATURE, _AIR_DENSITY = 132.6312, 10447.7
_WATER_DENSITY = 322 / MOLAR_MASS_OF_WATER


def coefficients(kelvin: Array) -> tuple[Array, ...]:
    """Baa, Baw and Bww in m³/mol, then Caaa, Caaw, Caww and Cwww in m⁶/mol².

    Those of the pure gases are the limits at zero density of Lemmon et al. (2000) and of IAPWS-95.
    """
    a, w, h = _AIR_TEMPERATURE / kelvin, CRITICAL_TEMPERATURE / kelvin, kelvin / 100
    b_aa = power_series(
        a,
        (0.118160747229, 0),
        (0.713116392079, 0.33),
        (-1.61824192067, 1.01),
        (-0.101365037912, 1.6),
        (-0.146629609713, 3.6),
        (0.0148287891978, 3.5),
    )
    c_aaa = power_series(a, (0.0714140178971, 0), (0.101365037912, 1.6))
    shared = power_series(
        w, (-0.66856572307965, 4), (0.20433810950965, 6), (-6.6212605039687e-5, 12)
    )
    b_ww = power_series(
        w,
        (0.012533547935523, -0.5),
        (7.8957634722828, 0.875),
        (-8.7803203303561, 1),
        (-0.10793600908932, 7),
    )
    c_www = power_series(
        w,
        (0.31802509345418, 0.5),
        (-0.26145533859358, 0.75),
        (0.017611491008752 - 0.19232721156002, 1),
        (-0.25709043003438, 5),
        (0.22132295167546, 9),
        (-0.40247669763528, 10),
    )
    return (
        b_aa / _AIR_DENSITY,
        1e-6 * power_series(h, (66.5687, -0.237), (-238.834, -1.048), (-176.755, -3.183)),
        (b_ww + shared) / _WATER_DENSITY,
        2 * c_aaa / _AIR_DENSITY**2,
        1e-12 * power_series(h, (482.737, 0), (1056.78, -1), (-6563.94, -2), (29444.2, -3),
                             (-31931.7, -4)),
        -1e-6 * np.exp(power_series(h, (-10.728876, 0), (34.7802, -1), (-38.3383, -2),
                                    (33.406, -3))),
        2 * (c_www - shared) / _WATER_DENSITY**2,
    )  # fmt: skip


def _ideal_enthalpies(kelvin: Array) -> tuple[Array, Array]:
    """Of air and of water, in J/mol. The constant makes real air zero at 0 °C and 101325 Pa."""
    a, w = _AIR_TEMPERATURE / kelvin, CRITICAL_TEMPERATURE / kelvin

    def vibrations(x: Array, *modes: tuple[float, float]) -> Array:
        return np.sum([n * theta * x / np.expm1(theta * x) for n, theta in modes], axis=0)

    air = power_series(a, (3.490888032, 0), (-3 * 6.057194e-8, -3), (2 * 2.10274769e-5, -2),
                       (1.58860716e-4, -1), (-1.5 * 1.9536342e-4, 1.5))  # fmt: skip
    air += vibrations(a, (0.791309509, 25.36365), (0.212236768, 16.90741))
    air -= 0.197938904 * 87.31279 * a / (1 + 2 / 3 * np.exp(-87.31279 * a))
    water = 4.00632 + 6.6832105275932 * w
    water += vibrations(w, (0.012436, 1.28728967), (0.97315, 3.53734222), (1.2795, 7.74073708),
                        (0.96956, 9.24437796), (0.24873, 27.5075105))  # fmt: skip
    return 11136.383 + 8.31451 * kelvin * air, 8.314371 * kelvin * water


_DENSITY_TERMS = ((1, 0), (1.99274064, 1), (1.09965342, 2), (-0.510839303, 5), (-1.75493479, 16),
                  (-45.5170352, 43), (-6.74694450e5, 110))  # fmt: skip


def liquid_density(kelvin: Array) -> Array:
    """At saturation, in kg/m³, by IAPWS SR1-86(1992)."""
    return 322 * power_series(np.cbrt(1 - kelvin / CRITICAL_TEMPERATURE), *_DENSITY_TERMS)


def liquid_density_slope(kelvin: Array) -> Array:
    terms = ((factor * power / 3, power - 3) for factor, power in _DENSITY_TERMS)
    root = np.cbrt(1 - kelvin / CRITICAL_TEMPERATURE)
    return -322 / CRITICAL_TEMPERATURE * power_series(root, *terms)


def _condensed(kelvin: Array, phase: str) -> tuple[Array, Array]:
    """The density in kg/m³, and the saturation pressure over Henry's constant for air."""
    if phase == "ice":  # The density is a fit of ours, good to 0.03 % from -100 to 0 °C.
        return polynomial(kelvin - ICE_POINT, (916.71, -0.1476, -2.49e-4)), np.zeros(kelvin.shape)
    r = np.maximum(kelvin, COLDEST_LIQUID - 1) / CRITICAL_TEMPERATURE
    s = 1 - r
    # The IAPWS guideline of 2004 for nitrogen, oxygen and argon.
    gases = (
        (0.7812, -9.67578, 4.72162, 11.70585),
        (0.2095, -9.44833, 4.43822, 11.42005),
        (0.0093, -8.40954, 4.29587, 10.52779),
    )
    dissolved = [
        share / np.exp(a / r + b * s**0.355 / r + c * r**-0.41 * np.exp(s))
        for share, a, b, c in gases
    ]
    density = liquid_density(np.maximum(kelvin, COLDEST_LIQUID - 1))
    return density, np.sum(dissolved, axis=0) / 1.01325  # The divisor is RP-1485's.


#: The tables count pressure in this unit, so that each term is as large as it can ever matter.
_PRESSURE_UNIT = 1e7


def _mixture(kelvin: Array) -> list[Array]:
    """B·d as a quadratic in x and C·d² as a cubic, with d the ideal density at unit pressure."""
    b_aa, b_aw, b_ww, c_aaa, c_aaw, c_aww, c_www = coefficients(kelvin)
    b = (b_aa, 2 * (b_aw - b_aa), b_aa - 2 * b_aw + b_ww)
    c = (
        *(c_aaa, 3 * (c_aaw - c_aaa), 3 * (c_aaa - 2 * c_aaw + c_aww)),
        c_www - 3 * c_aww + 3 * c_aaw - c_aaa,
    )
    d = _PRESSURE_UNIT / (MOLAR_GAS_CONSTANT * kelvin)
    return [*(term * d for term in b), *(term * d * d for term in c)]


def _factor_terms(kelvin: Array, phase: str) -> Array:
    """The terms of the vapour's ln φ = p (b0 + b2 x (x − 2)) + p² g(x), and of what condenses.

    The gas as a whole has G = B d + (C − B²) d²/2, and the water in it has G + (1 − x) dG/dx.
    """
    b0, b1, b2, c0, c1, c2, c3 = _mixture(kelvin)
    whole = (c0 - b0 * b0, c1 - 2 * b0 * b1, c2 - b1 * b1 - 2 * b0 * b2, c3 - 2 * b1 * b2, -b2 * b2)
    g = [((1 - k) * whole[k] + (k + 1) * (*whole, 0)[k + 1]) / 2 for k in range(5)]
    density, dissolved = _condensed(kelvin, phase)
    volume = MOLAR_MASS_OF_WATER / density * _PRESSURE_UNIT / (MOLAR_GAS_CONSTANT * kelvin)
    return np.array([b0 + b1, -b2, *g, volume, dissolved])


def _enthalpy_terms(kelvin: Array) -> Array:
    """In kJ/mol: the ideal enthalpies, then R T (B − T dB/dT) d and R T (C − T dC/dT/2) d²."""
    # An imaginary step gives a derivative with no cancellation.
    slopes = [kelvin * term.imag / 1e-30 for term in _mixture(kelvin + 1e-30j)]
    residual = np.array([*slopes[:3], *(each / 2 for each in slopes[3:])])
    return np.array([*_ideal_enthalpies(kelvin), *(-MOLAR_GAS_CONSTANT * kelvin * residual)]) / 1e3


class _Terms:
    """So many `functions` of temperature. Beyond `hottest` and the cold end they stay level.

    That serves a search alone, since an input's range is checked before.
    """

    def __init__(self, equation: Equation, functions: int, hottest: float) -> None:
        self._ends = TEMPERATURES[0] - 1, hottest + 1
        self._table = CubicTable(equation, self._ends, 11, 1e-9, functions, floor=1.0)

    def __call__(self, kelvin: Value) -> list[Value]:
        return [cubic.value() for cubic in self._table.near(clip(kelvin, *self._ends))]


_FACTOR = {
    phase: _Terms(functools.partial(_factor_terms, phase=phase), 9, TEMPERATURES[1])
    for phase in ("liquid", "ice")
}
_VOLUME = _Terms(lambda kelvin: np.array(_mixture(kelvin)), 7, HOTTEST_AIR)
_ENTHALPY = _Terms(_enthalpy_terms, 9, HOTTEST_AIR)


def log_fugacity(kelvin: Value, total: Value, x: Value, phase: str = "liquid") -> Value:
    """ln φ, where the vapour's fugacity is x P φ. `phase` only says which table is at hand."""
    b0, b2, *g, _, _ = _FACTOR[phase](kelvin)
    p = total * (1 / _PRESSURE_UNIT)
    return p * (b0 + b2 * x * (x - 2) + p * horner(x, g))


def enhancement_factor(
    phase: str, kelvin: Value, total: Value, pure: Value, vapor: Value | None
) -> Value:
    """f by eq 3.25 of RP-1485. It depends on the saturated air's own `vapor` pressure.

    If that is not known, it is found by substitution.
    """
    b0, b2, *g, volume, dissolved = _FACTOR[phase](kelvin)
    # The compressibility in 1/Pa. The liquid's is a fit of ours, good to 6 % from 0 to 200 °C.
    k = 1.1e-10 if phase == "ice" else horner(kelvin - ICE_POINT, (4.93e-10, -1.82e-12, 1.86e-14))
    excess, p, saturated = total - pure, pure * (1 / _PRESSURE_UNIT), pure / total
    poynting = volume * (1 / _PRESSURE_UNIT) * excess * (1 - 0.5 * k * excess)
    of_pure_water = poynting + p * (b0 - b2 + p * (g[0] + g[1] + g[2] + g[3] + g[4]))
    dissolved = dissolved / saturated

    def factor(x: Value) -> Value:
        x = at_most(x, 1.0)
        exponent = at_least(of_pure_water - log_fugacity(kelvin, total, x, phase), 0.0)
        return exp(exponent) if phase == "ice" else exp(exponent) * (1 - dissolved * (1 - x))

    def substitute(f: Value) -> tuple[Value, Value]:
        better = factor(f * saturated)
        return abs(better - f) > 1e-11 * f, better

    if vapor is None:
        (f,) = repeat(is_number(saturated), substitute, [1.0], 60)
    else:  # The cap is far from any root, and keeps a search that strays within the series' reach.
        f = factor(at_most(vapor, 20 * pure) / total)
    return where(excess > 0, f, constant(1, like=excess))


def compressibility(kelvin: Value, total: Value, x: Value) -> tuple[Value, Value]:
    """Z = 1 + B/v + C/v², and whether the gas has one. Air far beyond saturation has none."""
    terms, p = _VOLUME(kelvin), total * (1 / _PRESSURE_UNIT)

    def substitute(z: Value, _: Value) -> tuple[Value, Value, Value]:
        density = 1 / z
        better = at_least(1 + density * (b + density * c), _LEAST_Z)
        return abs(better - z) > 1e-13, better, better - z

    b, c = p * horner(x, terms[:3]), p * p * horner(x, terms[3:])
    z, change = repeat(is_number(b), substitute, [constant(1, like=b), math.nan], 200)
    return z, (abs(change) <= 1e-13) & (z > _LEAST_Z)


def molar_enthalpy(kelvin: Value, total: Value, x: Value, z: Value) -> Value:
    """In J/mol of the moist gas. Outside 0 to 1, where a search may go, it is linear in x."""
    air, water, *terms = _ENTHALPY(kelvin)
    density, real = total * (1 / _PRESSURE_UNIT) / z, clip(x, 0.0, 1.0)
    residual = density * (horner(real, terms[:3]) + density * horner(real, terms[3:]))
    return 1e3 * (air + x * (water - air) + residual)
