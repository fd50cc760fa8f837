"""The saturation curve for a choice of phase: its pressure, slope, inverse and uncertainty."""

import functools
import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from .._core.arrays import Array, Equation, Interval
from .._core.constants import ICE_POINT, ROUNDING, TRIPLE_POINT
from .._core.formulation import Formulation
from .._core.scales import Scale
from .._engine.calculus import solve_equation
from .._engine.cubics import CubicTable
from .._engine.formula import Numbers, Value, at_least, where
from .ranges import Domain, just_above, temperatures_text
from .scaled_equation import ScaledEquation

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
        self.limits = _overlap(liquid.limits, ice.limits)
        self.valid = _overlap(liquid.valid, _up_to_melting(ice.valid))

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
    valid: Interval


class Saturation:
    """Made by `saturation`, which keeps the tables between calls."""

    def __init__(
        self, main: Formulation, ice: Formulation | None, phase: str, scale: Scale | None
    ) -> None:
        self.main, self.ice, self.phase, self.scale = main, ice, phase, scale
        self.records = (main,) if ice is None else (main, ice)
        branches = [ScaledEquation(record, scale) for record in self.records]
        self._pieces = _pieces(phase, *branches)

        subject = main.name if ice is None else f'{main.name} with phase="{phase}"'
        if scale and any(branch.stated_valid != branch.record.valid for branch in branches):
            subject += f" on {scale.name}"
        limits = _joined(piece.limits for piece in self._pieces)
        valid = _joined(piece.valid for piece in self._pieces)
        texts = [
            temperatures_text(*_stated(phase, ranges))
            for ranges in ([b.stated_limits for b in branches], [b.stated_valid for b in branches])
        ]
        water = main.substance == "water"
        freezing = water and phase in ("liquid", "mixed") and main.valid[0] <= TRIPLE_POINT
        self.domain = Domain(subject, limits, texts[0], valid, texts[1], water, freezing)
        self.pressure = Curve(self._by_piece(lambda s: s.pressure), self.domain, 13, 1e-12)
        self.slope = Curve(self._by_piece(lambda s: s.slope), self.domain, 13, 5e-9)
        self.uncertainty = self._by_piece(lambda s: s.uncertainty)

        limits, valid = self._as_pressures(limits), self._as_pressures(valid)
        texts = [
            " and ".join(f"{low:.5g} to {high:.6g} Pa" for low, high in ranges) + f" ({text})"
            for ranges, text in zip((limits, valid), texts, strict=True)
        ]
        domain = Domain(subject, limits, texts[0], valid, texts[1], water, freezing)
        self.temperature = Curve(self._inverse, domain, 8, 2e-13)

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

    def _as_pressures(self, intervals: list[Interval]) -> list[Interval]:
        ends = self.pressure.equation(np.ravel(intervals)).tolist()
        return list(zip(ends[::2], ends[1::2], strict=True))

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
        return [_Piece(main, main.limits, main.valid)]
    ends: list[tuple[ScaledEquation | _Blend, float]] = [(ice, SWITCH), (main, math.inf)]
    if phase == "mixed":
        ends[:1] = [(ice, ALL_ICE), (_Blend(main, ice), TRIPLE_POINT)]
    pieces, start = [], 0.0
    for source, end in ends:
        valid = _up_to_melting(ice.valid) if source is ice else source.valid
        piece = _Piece(source, _overlap(source.limits, (start, end)), _overlap(valid, (start, end)))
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
    return _joined(
        [_overlap(_up_to_melting(ice), (0, change)), (max(liquid[0], change), liquid[1])]
    )


def _up_to_melting(valid: Interval) -> Interval:
    """A range for ice that ends at 0 °C covers the last 10 mK to the switch too."""
    return (valid[0], max(valid[1], SWITCH)) if valid[1] >= ICE_POINT else valid


def _overlap(first: Interval, second: Interval) -> Interval:
    return max(first[0], second[0]), min(first[1], second[1])


def _joined(intervals: Iterable[Interval]) -> list[Interval]:
    """Ascending intervals, without the empty ones, and with neighbours made one."""
    joined: list[Interval] = []
    for low, high in intervals:
        if low > high:
            continue
        if joined and low <= just_above(joined[-1][1]):
            low = joined.pop()[0]
        joined.append((low, high))
    return joined
