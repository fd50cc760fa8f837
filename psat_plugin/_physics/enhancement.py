"""Enhancement factors: how much more vapour saturates air than saturates a vacuum."""

import functools
import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from .._core.arrays import Interval
from .._core.constants import HOTTEST_AIR, ICE_POINT, ROUNDING, TRIPLE_POINT
from .._engine.cubics import exp
from .._engine.formula import Number, Value, at_least, either, horner, where
from . import virial
from .phases import blend_of
from .ranges import Domain, temperatures_text
from .scaled_equation import with_rounding


class Saturated(NamedTuple):
    """Air that is saturated over "liquid" or "ice"."""

    phase: str
    kelvin: Value
    total: Value
    #: The saturation pressure of the pure phase.
    pure: Value
    #: The air's own vapour pressure, if it is known already.
    vapor: Value | None

    @property
    def celsius(self) -> Value:
        return self.kelvin - ICE_POINT


Factor = Callable[[Saturated], Value]


#: The cubics in t for α and ln β.
_Cubics = tuple[tuple[Number, ...], tuple[Number, ...]]


def _greenspan(cubics: _Cubics, below_freezing: _Cubics | None = None) -> Factor:
    """f = exp(α (1 − e/P) + β (P/e − 1))"""

    def factor(air: Saturated) -> Value:
        t, total, pure, (of_alpha, of_beta) = air.celsius, air.total, air.pure, cubics
        if below_freezing:
            is_cold = t < -ROUNDING  # 0 °C itself is warm, however it was rounded.
            of_alpha = either(is_cold, below_freezing[0], of_alpha)
            of_beta = either(is_cold, below_freezing[1], of_beta)
        alpha, beta = horner(t, of_alpha), exp(horner(t, of_beta))
        exponent = alpha * (1 - pure / total) + beta * (total / pure - 1)
        return where(exponent <= 0, 1.0, exp(at_least(exponent, 0.0)))

    return factor


def _buck1996(a: float, b: float, c: float) -> Factor:
    return lambda air: 1 + 1e-4 * (a + air.total * 0.01 * (b + c * air.celsius * air.celsius))


def _buck1981(a: float, b: float) -> Factor:
    return lambda air: a + b * (air.total * 0.01)


def _wmo(air: Saturated) -> Value:
    hectopascal = air.total * 0.01
    return 1.0016 + 3.15e-6 * hectopascal - 0.074 / hectopascal


def _virial(air: Saturated) -> Value:
    return virial.enhancement_factor(*air)


class Enhancement(NamedTuple):
    name: str
    citation: str
    liquid: Factor
    ice: Factor
    #: The total pressures that it holds for.
    pressures: Domain
    #: For "liquid" and "ice", the temperatures that it holds for and its limits, as far as known.
    valid: Mapping[str, Interval] | None = None
    limits: Mapping[str, Interval] | None = None
    #: With a model of the real gas, the temperatures at which that holds.
    real_gas: Domain | None = None

    def __hash__(self) -> int:
        return hash(self.name)

    def __call__(
        self, phase: str, kelvin: Value, total: Value, pure: Value, vapor: Value | None = None
    ) -> Value:
        """The factor of air that is so `Saturated`. It is never below 1."""
        factor = self.ice if phase == "ice" else self.liquid
        return at_least(factor(Saturated(phase, kelvin, total, pure, vapor)), 1.0)

    def with_slope(
        self, phase: str, kelvin: Value, total: Value, pure: Value, rise: Value
    ) -> tuple[Value, Value]:
        """The factor and its slope by temperature, if the pure phase's pressure has that `rise`."""
        # The steps lead away from 0 °C, where the fits change their coefficients.
        step = where(kelvin - ICE_POINT < -ROUNDING, -0.01, 0.01)
        here, near, far = (
            self(phase, kelvin + n * step, total, pure + n * step * rise) for n in range(3)
        )
        return here, (4 * near - 3 * here - far) / (2 * step)

    def temperatures(self, phase: str) -> Domain | None:
        return _temperatures_over(self, phase)

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return _named, (self.name,)


def _named(name: str) -> Enhancement:
    return ENHANCEMENTS[name]


def _subject(name: str) -> str:
    return f'enhancement="{name}"'


def _pressures(name: str, valid: float, limit: float = math.inf) -> Domain:
    """Up to these pressures in Pa, with room for float32 rounding."""
    limits, valids = ([(-math.inf, most * (1 + 2e-7))] for most in (limit, valid))
    texts = [f"up to {most / 1e6:g} MPa" for most in (limit, valid)]
    return Domain(_subject(name), limits, texts[0], valids, texts[1])


def _temperatures(name: str, *valid: Interval, limits: Interval | None = None) -> Domain:
    return Domain(
        _subject(name),
        [with_rounding(limits) if limits else (-math.inf, math.inf)],
        temperatures_text(limits) if limits else "",
        [with_rounding(interval) for interval in valid],
        temperatures_text(*valid),
    )


@functools.cache
def _temperatures_over(factor: Enhancement, phase: str) -> Domain | None:
    if factor.valid is None:
        return None
    blend = blend_of(phase)
    valid = blend.covering(**factor.valid) if blend else [factor.valid[phase]]
    limits = factor.limits and factor.limits["ice" if blend else phase]
    return _temperatures(factor.name, *valid, limits=limits or None)


_FITTED = {"liquid": (223.15, 373.15), "ice": (173.15, TRIPLE_POINT)}
_COLDEST, _HOTTEST = virial.TEMPERATURES

# Greenspan's sets are for IPTS-68 and Hardy's for ITS-90. The choice of scale moves f by about
# 1e-6, a hundredth of its disagreement with later models, so each takes the temperature as it is.
# But for the virial model's, the pressures are those used here, and not quoted from the sources.
_ALL = (
    Enhancement(
        "greenspan1976",
        "Greenspan (1976), J. Res. NBS 80A(1)",
        _greenspan(
            ((3.53624e-4, 2.93228e-5, 2.61474e-7, 8.57538e-9),
             (-10.7588, 6.32529e-2, -2.53591e-4, 6.33784e-7)),
            ((3.62183e-4, 2.60553e-5, 3.86501e-7, 3.82449e-9),
             (-10.7604, 6.39725e-2, -2.63416e-4, 1.67254e-6)),
        ),
        _greenspan(((3.64449e-4, 2.93631e-5, 4.88635e-7, 4.36543e-9),
                    (-10.7271, 7.61989e-2, -1.74771e-4, 2.46721e-6))),
        _pressures("greenspan1976", 2e6),
        _FITTED,
    ),
    Enhancement(
        "hardy1998",
        "Hardy (1998), Proc. Third Int. Symp. on Humidity and Moisture, London",
        _greenspan(
            ((3.53624e-4, 2.9328363e-5, 2.6168979e-7, 8.5813609e-9),
             (-10.7588, 6.3268134e-2, -2.5368934e-4, 6.3405286e-7)),
            ((3.62183e-4, 2.6061244e-5, 3.8667770e-7, 3.8268958e-9),
             (-10.7604, 6.3987441e-2, -2.6351566e-4, 1.6725084e-6)),
        ),
        _greenspan(((3.64449e-4, 2.9367585e-5, 4.8874766e-7, 4.3669918e-9),
                    (-10.7271, 7.6215115e-2, -1.7490155e-4, 2.4668279e-6))),
        _pressures("hardy1998", 2e6),
        _FITTED,
    ),
    Enhancement("wmo", "WMO-No. 8 (2008, 2018), Annex 4.B", _wmo, _wmo, _pressures("wmo", 2e5)),
    Enhancement(
        "buck1981",
        "Buck (1981), J. Appl. Meteorol. 20, 1527-1532",
        _buck1981(1.0007, 3.46e-6),
        _buck1981(1.0003, 4.18e-6),
        _pressures("buck1981", 2e5),
    ),
    Enhancement(
        "buck1996",
        "Buck Research (1996), CR-1A hygrometer manual",
        _buck1996(7.2, 0.0320, 5.9e-6),
        _buck1996(2.2, 0.0383, 6.4e-6),
        _pressures("buck1996", 2e5),
    ),
    Enhancement(
        "virial",
        "Herrmann, Kretzschmar and Gatley (2009), ASHRAE RP-1485; IAPWS G11-15 (2015)",
        _virial,
        _virial,
        _pressures("virial", 5e6, 1e7),
        # Neither of its sources covers supercooled water.
        {"liquid": (ICE_POINT, _HOTTEST), "ice": (_COLDEST, TRIPLE_POINT)},
        {"liquid": (virial.COLDEST_LIQUID, _HOTTEST), "ice": virial.TEMPERATURES},
        _temperatures(
            "virial", virial.TEMPERATURES, limits=(virial.TEMPERATURES[0], HOTTEST_AIR)
        ),
    ),
)  # fmt: skip
ENHANCEMENTS = {enhancement.name: enhancement for enhancement in _ALL}
