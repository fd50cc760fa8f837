"""Phases that are ice in the cold and liquid above. A phase travels as its name."""

import functools
from collections.abc import Callable
from typing import NamedTuple

from .._core.arrays import Array, Interval
from .._core.constants import ICE_POINT, ROUNDING, TRIPLE_POINT
from .._engine.formula import Value, choose, clip, through_numpy, when, where
from .ranges import joined, overlap

#: ``phase="auto"`` is ice up to here, so that float32 rounding cannot melt the triple point.
SWITCH = TRIPLE_POINT + ROUNDING


class Blend(NamedTuple):
    """All ice up to `low` and all liquid from `high`, in K. If they are equal, it is a switch."""

    low: float
    high: float
    power: float = 1

    @property
    def name(self) -> str:
        own = f"MixedPhase({self.low:.12g} K, {self.high:.12g} K, {self.power:.12g})"
        return next((name for name, blend in _NAMED.items() if blend == self), own)

    @property
    def switch(self) -> float | None:
        """If it is a switch, the temperature up to which it is ice."""
        return self.low + ROUNDING if self.low == self.high else None

    @property
    def _width(self) -> float:
        return round(self.high - self.low, 9)

    def weight(self, kelvin: Array) -> Array:
        """That of the liquid, between the two ends."""
        return ((kelvin - self.low) / self._width) ** self.power

    def weight_slope(self, kelvin: Array) -> Array:
        return self.power * (kelvin - self.low) ** (self.power - 1) / self._width**self.power

    def of(self, kelvin: Value, over: Callable[[str], Value]) -> Value:
        """The blend of what `over` gives for "liquid" and for "ice", each only where it counts."""
        liquid, ice = (lambda: [over("liquid")]), (lambda: [over("ice")])
        if self.switch:
            return choose(kelvin > self.switch, liquid, ice)[0]
        share = where(kelvin >= self.high, 1.0, self._between(Blend.weight, kelvin))
        over_liquid = share * when(kelvin > self.low, liquid, [0.0])[0]
        return over_liquid + (1 - share) * when(kelvin < self.high, ice, [0.0])[0]

    def slope_of_weight(self, kelvin: Value, over: Callable[[str], Value]) -> Value | float:
        """What the changing weight adds to the slope of `of`."""
        if self.switch:
            return 0.0

        def added() -> list[Value]:
            return [self._between(Blend.weight_slope, kelvin) * (over("liquid") - over("ice"))]

        return when((kelvin > self.low) & (kelvin <= self.high), added, [0.0])[0]

    def _between(self, function: Callable[..., Array], kelvin: Value) -> Value:
        """A formula can do whole powers by itself."""
        kelvin, own = clip(kelvin, self.low, self.high), functools.partial(function, self)
        return own(kelvin) if float(self.power).is_integer() else through_numpy(own, kelvin)  # type: ignore[return-value]

    def covering(self, liquid: Interval, ice: Interval) -> list[Interval]:
        """Where the blend holds, if the liquid and the ice each hold over these ranges."""
        ice = up_to_melting(ice)
        both = overlap(overlap(liquid, ice), (self.low, self.high))
        return joined([overlap(ice, (0, self.low)), both, (max(liquid[0], self.high), liquid[1])])


_NAMED = {"auto": Blend(TRIPLE_POINT, TRIPLE_POINT), "mixed": Blend(250.16, TRIPLE_POINT, 2)}


@functools.cache
def blend_of(phase: str) -> Blend | None:
    """None for a pure phase."""
    numbers = phase.partition("(")[2].removesuffix(")").replace(" K", "")
    return Blend(*map(float, numbers.split(","))) if numbers else _NAMED.get(phase)


def up_to_melting(valid: Interval) -> Interval:
    """A range for ice that ends at 0 °C covers the last 10 mK to the switch too."""
    return (valid[0], max(valid[1], SWITCH)) if valid[1] >= ICE_POINT else valid
