"""Asking for a unit, with the usual units in which the values could be true."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._core.arrays import is_lazy
from .._core.constants import FILL_VALUES
from .._core.errors import listed
from .._core.remedies import Part, Remedy
from .._units.reading import parse_unit
from .catalogue import QUANTITIES
from .record import Usual

#: Stands in a remedy for the unit that only the user can choose.
UNIT = "UNIT"


class Span(NamedTuple):
    """The least and the greatest of some values, and whether all of them are whole numbers."""

    low: float
    high: float
    is_whole: bool


class Unitless(NamedTuple):
    """An input that lacks a unit."""

    role: str
    #: What messages call it, and its key in ``units=``.
    label: str
    key: Hashable
    #: None if its values would have to be read or computed.
    span: Span | None


def span_of(values: Any) -> Span | None:
    """That of values in memory, without gaps and fill values."""
    if values is None or is_lazy(values):
        return None
    numbers = np.ma.filled(np.ma.asarray(values, np.float64), np.nan).ravel()
    fills = np.array(FILL_VALUES)
    real = numbers[(np.abs(numbers) < 1e20) & ~np.isin(numbers, [*fills, *fills.astype("f4")])]
    if not real.size:
        return None
    return Span(float(real.min()), float(real.max()), bool((real == real.round()).all()))


def joined_span(spans: Iterable[Span | None]) -> Span | None:
    """That of all values, from the span of each part that has any."""
    if not (parts := [span for span in spans if span]):
        return None
    lows, highs, are_whole = zip(*parts, strict=True)
    return Span(min(lows), max(highs), all(are_whole))


def believable_units(role: str, span: Span) -> list[str]:
    """The usual units in which values of `role` over `span` could be true."""
    usual, dimension = _usual(role), QUANTITIES[role].dimension

    def could_be(spelling: str) -> bool:
        low, high = parse_unit(spelling, dimension, role).to_si(np.array([span.low, span.high]))
        return low >= usual.least and usual.largest[0] <= high <= usual.largest[1]

    fitting = list(filter(could_be, usual.units))
    # Whole numbers from 200 to 290 are as often tenths of a degree Celsius as they are kelvins.
    may_be_tenths = fitting in ([], ["degF"]) or (span.is_whole and span.low < span.high)
    return fitting + list(filter(could_be, usual.tenths)) if may_be_tenths else fitting


def ask_for_units(
    inputs: Sequence[Unitless], declared: Any = None, alone: bool = False
) -> list[Part]:
    """One question for all `inputs`. The remedy holds a unit only where no other would fit.

    It keeps what is `declared` already. For a call's only input, `alone`, it needs no mapping.
    """
    parts: list[Part] = []
    units = dict(declared or {})
    for each in inputs:
        sentence, units[each.key] = _advice(each)
        parts.append(f"The {each.label} has no unit. {sentence}")
    which = "it" if len(inputs) == 1 else "them"
    remedy = Remedy(
        f"A unit is never guessed: declare {which} with {{}}.",
        units=units[inputs[0].key] if alone else units,
    )
    return [*parts, remedy]


def _usual(role: str) -> Usual:
    return QUANTITIES[role].usual or Usual(QUANTITIES[role].dimension.examples)


def _advice(each: Unitless) -> tuple[str, str]:
    usual = _usual(each.role)
    the_usual = f"The usual units are {listed(usual.units)}."
    if each.span is None:
        return the_usual, UNIT
    low, high, _ = each.span
    values = f"Its value is {low:g}" if low == high else f"Its values run from {low:g} to {high:g}"
    fitting = believable_units(each.role, each.span) if usual.subject else []
    if not fitting:
        return f"{values}. {the_usual}", UNIT
    if len(fitting) > 1:
        return f"{values}, which could be {listed(fitting, 'or')}.", UNIT
    return f"{values}. For {usual.subject}, only {fitting[0]!r} fits that.", fitting[0]
