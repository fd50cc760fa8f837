"""The saturation curve for a choice of phase: its pressure, slope, inverse and uncertainty."""

import functools
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._core.arrays import Array, Equation, Interval
from .._core.constants import ICE_POINT, ROUNDING, TRIPLE_POINT
from .._core.formulation import Formulation
from .._core.scales import Scale
from .._engine.calculus import solve_equation
from .._engine.cubics import CubicTable
from .._engine.formula import Numbers, Value, at_least, where
from .ranges import Domain, joined, just_above, overlap, temperatures_text
from .scaled_equation import RANGES, ScaledEquation

#: ``phase="auto"`` is ice up to here, so that float32 rounding cannot melt the triple point.
SWITCH = TRIPLE_POINT + ROUNDING
#: ``phase="mixed"`` is all ice up to here, and all liquid from the triple point.
ALL_ICE = 250.16
_BLEND_WIDTH = 23.0
#: So far from an end or a step, in K, a curve has a cell, and needs no call of its equation.
INSIDE = 0.1


class Curve(CubicTable):
    """An equation from SI units to SI units, and its domain. Beyond the limits it is NaN."""

    def __init__(self, equation: Equation, domain: Domain, bits: int, tolerance: float) -> None:
        super().__init__(equation, domain.span, bits, tolerance)
        self.domain = domain


def _blend_weight(kelvin: Numbers) -> Numbers:
    share = (kelvin - ALL_ICE) / _BLEND_WIDTH
    return share * share


def liquid_share(kelvin: Value) -> Value:
    """The weight of the liquid's curve in the mixed phase."""
    return where(kelvin >= TRIPLE_POINT, 1.0, _blend_weight(at_least(kelvin, ALL_ICE)))


class _Blend:
    """The IFS mixed phase, between its two ends."""

    def __init__(self, liquid: ScaledEquation, ice: ScaledEquation) -> None:
        self._liquid, self._ice = liquid, ice
        self.limits = overlap(liquid.limits, ice.limits)
        self.ranges = {
            name: overlap(liquid.ranges[name], _up_to_melting(ice.ranges[name])) for name in RANGES
        }

    def pressure(self, kelvin: Array) -> Array:
        w = _blend_weight(kelvin)
        return w * self._liquid.pressure(kelvin) + (1 - w) * self._ice.pressure(kelvin)

    def slope(self, kelvin: Array) -> Array:
        w, dw = _blend_weight(kelvin), 2 * (kelvin - ALL_ICE) / _BLEND_WIDTH**2
        step = self._liquid.pressure(kelvin) - self._ice.pressure(kelvin)
        slope: Array = w * self._liquid.slope(kelvin) + (1 - w) * self._ice.slope(kelvin)
        slope += dw * step
        return slope

    def uncertainty(self, kelvin: Array) -> Array:
        w = _blend_weight(kelvin)
        return w * self._liquid.uncertainty(kelvin) + (1 - w) * self._ice.uncertainty(kelvin)


class _Piece(NamedTuple):
    source: ScaledEquation | _Blend
    limits: Interval
    ranges: dict[str, Interval]


class Saturation:
    """Made by `saturation`, which keeps the tables between calls."""

    def __init__(
        self, main: Formulation, ice: Formulation | None, phase: str, scale: Scale | None
    ) -> None:
        self.main, self.ice, self.phase, self.scale = main, ice, phase, scale
        self.records = (main,) if ice is None else (main, ice)
        self._equations = [ScaledEquation(record, scale) for record in self.records]
        self._pieces = _pieces(phase, *self._equations)
        self._pressure = self._by_piece(lambda each: each.pressure)
        self.domain, pressures = self._domains("valid")
        if any(record.customary for record in self.records):
            wider = self._domains("customary")
            if wider[0].valid != self.domain.valid:
                self.domain.customary, pressures.customary = wider
        self.pressure = Curve(self._pressure, self.domain, 13, 1e-12)
        self.slope = Curve(self._by_piece(lambda each: each.slope), self.domain, 13, 5e-9)
        self.uncertainty = self._by_piece(lambda each: each.uncertainty)
        self.temperature = Curve(self._inverse, pressures, 8, 2e-13)

    def _domains(self, kind: str) -> tuple[Domain, Domain]:
        """That of the temperatures and that of the pressures, by one of `RANGES`."""
        main, phase, equations = self.main, self.phase, self._equations
        subject = main.name if self.ice is None else f'{main.name} with phase="{phase}"'
        if self.scale and any(e.stated["valid"] != e.record.valid for e in equations):
            subject += f" on {self.scale.name}"
        limits = joined(piece.limits for piece in self._pieces)
        valid = joined(piece.ranges[kind] for piece in self._pieces)
        limits_text = temperatures_text(*_stated(phase, [e.stated_limits for e in equations]))
        valid_text = temperatures_text(*_stated(phase, [e.stated[kind] for e in equations]))
        water = phase if main.substance == "water" else ""
        freezing = water in ("liquid", "mixed") and main.valid[0] <= TRIPLE_POINT
        marks: dict[str, Any] = {"water": water, "freezing": freezing, "kind": kind}

        def as_pressures(intervals: list[Interval], text: str) -> tuple[list[Interval], str]:
            ends = self._pressure(np.ravel(intervals)).tolist()
            pairs = list(zip(ends[::2], ends[1::2], strict=True))
            told = " and ".join(f"{low:.5g} to {high:.6g} Pa" for low, high in pairs)
            return pairs, f"{told} ({text})"

        in_pascal = *as_pressures(limits, limits_text), *as_pressures(valid, valid_text)
        return (
            Domain(subject, limits, limits_text, valid, valid_text, **marks),
            Domain(subject, *in_pascal, **marks),
        )

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return saturation, (self.main, self.ice, self.phase, self.scale)

    def pure(self, phase: str) -> "Saturation":
        """The curve over "liquid" or "ice" alone."""
        record = self.ice if phase == "ice" and self.ice else self.main
        return saturation(record, None, phase, self.scale)

    def _by_piece(
        self, pick: Callable[[ScaledEquation | _Blend], Callable[[Array], Array]]
    ) -> Callable[[Array], Array]:
        def equation(kelvin: Array) -> Array:
            result = np.full(kelvin.shape, np.nan)
            for source, (low, high), _ in self._pieces:
                here = (kelvin >= low) & (kelvin <= high)
                if here.any():
                    result[here] = pick(source)(kelvin[here])
            return result

        return equation

    def _inverse(self, pascal: Array) -> Array:
        """The coldest piece that reaches a pressure has its root; in a gap, the switch."""
        result = np.full(pascal.shape, np.nan)
        open_ = np.zeros(pascal.shape, dtype=bool)
        for low, high in self.temperature.domain.limits:
            open_ |= (pascal >= low) & (pascal <= high)
        for source, limits, _ in self._pieces:
            if not open_.any():
                break
            grid = np.linspace(*limits, 65)
            pressures = source.pressure(grid)
            gap = open_ & (pascal < pressures[0])
            result[gap] = math.nextafter(limits[0], 0)
            here = open_ & ~gap & (pascal <= pressures[-1])
            open_ &= ~(gap | here)
            if here.any():
                guess = np.interp(np.log(pascal[here]), np.log(pressures), grid)
                residual = functools.partial(_log_ratio, source)
                result[here] = solve_equation(residual, guess, 1e-3, limits, pascal[here])
        return result


@functools.lru_cache(maxsize=256)
def saturation(
    main: Formulation, ice: Formulation | None, phase: str, scale: Scale | None
) -> Saturation:
    """`main` alone, or with `ice` for "auto" and "mixed", for temperatures on `scale`."""
    return Saturation(main, ice, phase, scale)


def _log_ratio(source: ScaledEquation | _Blend, kelvin: Array, pascal: Array) -> Array:
    return np.log(source.pressure(kelvin) / pascal)


def _pieces(phase: str, main: ScaledEquation, ice: ScaledEquation | None = None) -> list[_Piece]:
    if ice is None:
        return [_Piece(main, main.limits, main.ranges)]
    ends: list[tuple[ScaledEquation | _Blend, float]] = [(ice, SWITCH), (main, math.inf)]
    if phase == "mixed":
        ends[:1] = [(ice, ALL_ICE), (_Blend(main, ice), TRIPLE_POINT)]
    pieces, start = [], 0.0
    for source, end in ends:
        ranges = {
            name: overlap(_up_to_melting(each) if source is ice else each, (start, end))
            for name, each in source.ranges.items()
        }
        piece = _Piece(source, overlap(source.limits, (start, end)), ranges)
        if piece.limits[0] < piece.limits[1]:
            pieces.append(piece)
        start = just_above(end)
    return pieces


def _stated(phase: str, ranges: list[Interval]) -> list[Interval]:
    """The sources' own ranges, liquid first, as the phase combines them."""
    if len(ranges) == 1:
        return ranges
    liquid, ice = ranges
    change = ALL_ICE if phase == "mixed" else TRIPLE_POINT
    return joined([overlap(_up_to_melting(ice), (0, change)), (max(liquid[0], change), liquid[1])])


def _up_to_melting(valid: Interval) -> Interval:
    """A range for ice that ends at 0 °C covers the last 10 mK to the switch too."""
    return (valid[0], max(valid[1], SWITCH)) if valid[1] >= ICE_POINT else valid
