"""The saturation curve for a choice of phase: its pressure, slope, inverse and uncertainty."""

import functools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._core.arrays import Array, Equation, Interval, piecewise
from .._core.constants import TRIPLE_POINT
from .._core.formulation import Formulation
from .._core.scales import Scale
from .._engine.calculus import solve_equation
from .._engine.cubics import CubicTable
from .._engine.formula import Value
from .phases import Blend, blend_of, up_to_melting
from .ranges import Domain, joined, just_above, overlap, temperatures_text
from .scaled_equation import RANGES, ScaledEquation

#: So far from an end or a step, in K, a curve has a cell, and needs no call of its equation.
INSIDE = 0.1


class Curve(CubicTable):
    """An equation from SI units to SI units, and its domain. Beyond the limits it is NaN."""

    def __init__(self, equation: Equation, domain: Domain, bits: int, tolerance: float) -> None:
        super().__init__(equation, domain.span, bits, tolerance)
        self.domain = domain


class _Blended:
    """The two curves between the ends of a `Blend`."""

    def __init__(self, blend: Blend, liquid: ScaledEquation, ice: ScaledEquation) -> None:
        self._blend, self._liquid, self._ice = blend, liquid, ice
        self.limits = overlap(liquid.limits, ice.limits)
        self.ranges = {
            name: overlap(liquid.ranges[name], up_to_melting(ice.ranges[name])) for name in RANGES
        }

    def pressure(self, kelvin: Array) -> Array:
        w = self._blend.weight(kelvin)
        return w * self._liquid.pressure(kelvin) + (1 - w) * self._ice.pressure(kelvin)

    def slope(self, kelvin: Array) -> Array:
        w, dw = self._blend.weight(kelvin), self._blend.weight_slope(kelvin)
        step = self._liquid.pressure(kelvin) - self._ice.pressure(kelvin)
        slope: Array = w * self._liquid.slope(kelvin) + (1 - w) * self._ice.slope(kelvin)
        slope += dw * step
        return slope

    def uncertainty(self, kelvin: Array) -> Array:
        w = self._blend.weight(kelvin)
        return w * self._liquid.uncertainty(kelvin) + (1 - w) * self._ice.uncertainty(kelvin)


class _Piece(NamedTuple):
    source: ScaledEquation | _Blended
    limits: Interval
    ranges: dict[str, Interval]


class Saturation:
    """Made by `saturation`, which keeps the tables between calls."""

    def __init__(
        self, main: Formulation, ice: Formulation | None, phase: str, scale: Scale | None
    ) -> None:
        self.main, self.ice, self.phase, self.scale = main, ice, phase, scale
        self.blend = blend_of(phase)
        self.records = (main,) if ice is None else (main, ice)
        self._equations = [ScaledEquation(record, scale) for record in self.records]
        self._pieces = _pieces(self.blend, *self._equations)
        self._pressure = self._by_piece(lambda each: each.pressure)
        self.domain = self._domain("valid")
        if any(record.customary for record in self.records):
            wider = self._domain("customary")
            if wider.valid != self.domain.valid:
                self.domain.customary = wider
        self.pressure = Curve(self._pressure, self.domain, 13, 1e-12)
        self.slope = Curve(self._by_piece(lambda each: each.slope), self.domain, 13, 5e-9)
        self.uncertainty = self._by_piece(lambda each: each.uncertainty)

    @functools.cached_property
    def temperature(self) -> Curve:
        """The inverse of `pressure`."""
        pressures = self._in_pascal(self.domain)
        if self.domain.customary is not self.domain:
            pressures.customary = self._in_pascal(self.domain.customary)
        return Curve(self._inverse, pressures, 8, 2e-13)

    def _domain(self, kind: str) -> Domain:
        """That of the temperatures, by one of `RANGES`."""
        main, phase, equations = self.main, self.phase, self._equations
        subject = main.name if self.ice is None else f'{main.name} with phase="{phase}"'
        if self.scale and any(e.stated["valid"] != e.record.valid for e in equations):
            subject += f" on {self.scale.name}"
        limits = joined(piece.limits for piece in self._pieces)
        valid = joined(piece.ranges[kind] for piece in self._pieces)
        limits_text = temperatures_text(*self._stated([e.stated_limits for e in equations]))
        valid_text = temperatures_text(*self._stated([e.stated[kind] for e in equations]))
        water = phase if main.substance == "water" else ""
        has_cold_liquid = self.blend.low < TRIPLE_POINT if self.blend else phase == "liquid"
        freezing = bool(water) and has_cold_liquid and main.valid[0] <= TRIPLE_POINT
        return Domain(subject, limits, limits_text, valid, valid_text, water, freezing, kind=kind)

    def _in_pascal(self, domain: Domain) -> Domain:
        def as_pressures(intervals: Sequence[Interval], text: str) -> tuple[list[Interval], str]:
            ends = self._pressure(np.ravel(intervals)).tolist()
            pairs = list(zip(ends[::2], ends[1::2], strict=True))
            told = " and ".join(f"{low:.5g} to {high:.6g} Pa" for low, high in pairs)
            return pairs, f"{told} ({text})"

        limits = as_pressures(domain.limits, domain.limits_text)
        valid = as_pressures(domain.valid, domain.valid_text)
        marks = domain.water, domain.freezing
        return Domain(domain.subject, *limits, *valid, *marks, kind=domain.kind)

    def _stated(self, ranges: list[Interval]) -> list[Interval]:
        """The sources' own ranges, liquid first, as the phase combines them."""
        return self.blend.covering(*ranges) if self.blend else ranges

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return saturation, (self.main, self.ice, self.phase, self.scale)

    def pure(self, phase: str) -> "Saturation":
        """The curve over "liquid" or "ice" alone."""
        record = self.ice if phase == "ice" and self.ice else self.main
        return saturation(record, None, phase, self.scale)

    def blended(self, kelvin: Value, of: Callable[["Saturation"], Value]) -> Value:
        """What `of` makes of each pure curve, put together as the phase says."""
        return self.blend.of(kelvin, lambda phase: of(self.pure(phase))) if self.blend else of(self)

    def _by_piece(
        self, pick: Callable[[ScaledEquation | _Blended], Callable[[Array], Array]]
    ) -> Callable[[Array], Array]:
        pieces = [(limits, pick(source)) for source, limits, _ in self._pieces]
        return lambda kelvin: piecewise(kelvin, *pieces)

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
    """`main` alone, or with `ice` for a blend, for temperatures on `scale`."""
    return Saturation(main, ice, phase, scale)


def _log_ratio(source: ScaledEquation | _Blended, kelvin: Array, pascal: Array) -> Array:
    return np.log(source.pressure(kelvin) / pascal)


def _pieces(blend: Blend | None, main: ScaledEquation, *partner: ScaledEquation) -> list[_Piece]:
    if blend is None:
        return [_Piece(main, main.limits, main.ranges)]
    (ice,) = partner
    ends: list[tuple[ScaledEquation | _Blended, float]] = [(main, math.inf)]
    if blend.switch:
        ends.insert(0, (ice, blend.switch))
    else:
        ends[:0] = [(ice, blend.low), (_Blended(blend, main, ice), blend.high)]
    pieces, start = [], 0.0
    for source, end in ends:
        ranges = {
            name: overlap(up_to_melting(each) if source is ice else each, (start, end))
            for name, each in source.ranges.items()
        }
        piece = _Piece(source, overlap(source.limits, (start, end)), ranges)
        if piece.limits[0] < piece.limits[1]:
            pieces.append(piece)
        start = just_above(end)
    return pieces
