"""The algebraic forms and default ranges that the formulations for water share."""

from typing import Any

import numpy as np

from .._core.arrays import Array, Equation, Interval, polynomial
from .._core.constants import ICE_POINT, TRIPLE_POINT
from .._core.formulation import Formulation


def celsius(low: float, high: float) -> Interval:
    return round(low + ICE_POINT, 6), round(high + ICE_POINT, 6)


#: The ranges used here where a source gives none.
LIQUID_RANGE = celsius(-100, 60)
ICE_RANGE = celsius(-100, 0.01)


class LogSeries:
    """ln p = Σ aᵢ T^(lowest_power + i) + log · ln T"""

    def __init__(self, a: tuple[float, ...], log: float = 0.0, lowest_power: int = -1) -> None:
        self.a, self.log, self.lowest_power = a, log, lowest_power

    def __repr__(self) -> str:
        return f"LogSeries(a={self.a}, log={self.log}, lowest_power={self.lowest_power})"

    def __call__(self, kelvin: Array) -> Array:
        series = polynomial(kelvin, self.a) / kelvin**-self.lowest_power
        return np.exp(series + self.log * np.log(kelvin))


class Magnus:
    """p = a exp((b − t/d) t/(c + t)), with t in °C. Only Buck's later forms have d."""

    def __init__(self, a: float, b: float, c: float, d: float = np.inf) -> None:
        self.a, self.b, self.c, self.d = a, b, c, d

    def __call__(self, kelvin: Array) -> Array:
        t = kelvin - ICE_POINT
        return self.a * np.exp((self.b - t / self.d) * t / (self.c + t))


class Tetens:
    """p = a exp(b (T − 273.16)/(T − c)), which is the Magnus form about the triple point."""

    def __init__(self, a: float, b: float, c: float) -> None:
        self.a, self.b, self.c = a, b, c

    def __call__(self, kelvin: Array) -> Array:
        return self.a * np.exp(self.b * (kelvin - TRIPLE_POINT) / (kelvin - self.c))


def liquid(
    name: str, pressure: Equation, valid: Interval, citation: str, **fields: Any
) -> Formulation:
    """A record for liquid water, on ITS-90 and with the usual limits unless `fields` differ."""
    fields.setdefault("scale", "ITS-90")
    fields.setdefault("limits", (min(150.0, valid[0]), max(423.15, valid[1])))
    return Formulation(name, pressure, valid=valid, citation=citation, **fields)


def ice(
    name: str, pressure: Equation, valid: Interval, citation: str, **fields: Any
) -> Formulation:
    """The same for ice."""
    limits = (min(110.0, valid[0]), 373.15)
    return liquid(name, pressure, valid, citation, phase="ice", limits=limits, **fields)


def pair(
    name: str,
    citation: str,
    over_liquid: tuple[Equation, Interval],
    over_ice: tuple[Equation, Interval],
    scale: str = "ITS-90",
    aliases: tuple[str, ...] = (),
    lowest: float | None = None,
    our_ranges: tuple[str, ...] = (),
) -> list[Formulation]:
    """A source's records for liquid water and, as ``<name>_ice``, for ice.

    `our_ranges` names the phases whose valid range is not known to be the source's.
    """
    limits: dict[str, Any] = {} if lowest is None else {"limits": (lowest, 423.15)}
    partner = f"{name}_ice"
    return [
        liquid(
            name,
            *over_liquid,
            citation,
            scale=scale,
            ice=partner,
            aliases=aliases,
            valid_from_source="liquid" not in our_ranges,
            **limits,
        ),
        ice(
            partner,
            *over_ice,
            citation,
            scale=scale,
            aliases=[f"{a}_ice" for a in aliases],
            valid_from_source="ice" not in our_ranges,
        ),
    ]
