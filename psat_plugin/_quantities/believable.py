"""What counts as a believable value, and the advice on units that follows from it.

A quantity's record has the values that it usually takes, and its formula the limits of an answer.
"""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._core.errors import listed
from .._core.remedies import UNIT, Part, Remedy
from .._units.reading import Dimension, parse_unit
from .catalogue import QUANTITIES
from .record import Usual
from .spans import Span


def _usual_of(role: str) -> Usual:
    return QUANTITIES[role].usual or Usual(QUANTITIES[role].dimension.examples)


#: In SI, what no measurement exceeds: past the critical point, or four times saturated.
BEYOND_BELIEF = {
    Dimension.TEMPERATURE: 1100.0,
    Dimension.PRESSURE: 2.3e7,
    Dimension.FRACTION: 4.0,
    Dimension.MASS_RATIO: 1.0,
    Dimension.MOLE_FRACTION: 1.0,
    Dimension.DENSITY: 1.0,
}
#: In SI, up to where a positive fill value could also be a measurement.
POSSIBLE = BEYOND_BELIEF | {
    Dimension.TEMPERATURE: 650.0,
    Dimension.MASS_RATIO: 0.5,
    Dimension.DENSITY: 0.5,
}
COLDEST = 100.0  # K
#: Units that get mistaken for one another, the likeliest first, and their names in a sentence.
MIX_UPS = {
    Dimension.TEMPERATURE: {"K": "kelvin", "degC": "degrees Celsius"},
    Dimension.PRESSURE: {"Pa": "pascals", "hPa": "hectopascals", "kPa": "kilopascals"},
    Dimension.FRACTION: {"%": "percent"},
    Dimension.MASS_RATIO: {"g/kg": "g/kg"},
    Dimension.DENSITY: {"g/m3": "g/m3"},
    Dimension.SALINITY: {"psu": "a practical salinity"},
}


class Unitless(NamedTuple):
    """An input that lacks a unit."""

    role: str
    #: What messages call it, and its key in ``units=``.
    label: str
    key: Hashable
    #: None if its values would have to be read or computed.
    span: Span | None


def believable_units(role: str, span: Span) -> list[str]:
    """The usual units in which values of `role` over `span` could be true."""
    usual, dimension = _usual_of(role), QUANTITIES[role].dimension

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


def _advice(each: Unitless) -> tuple[str, str]:
    usual = _usual_of(each.role)
    the_usual = f"The usual units are {listed(usual.units)}."
    if each.span is None:
        return the_usual, UNIT
    span = each.span
    low, high = span.low, span.high
    values = f"Its value is {low:g}" if low == high else f"Its values run from {low:g} to {high:g}"
    fitting = believable_units(each.role, span) if usual.subject else []
    # One odd value, such as a logger's -200, never decides a unit.
    others = span._replace(low=span.next_low), span._replace(high=span.next_high)
    is_odd = len(fitting) == 1 and any(
        {*believable_units(each.role, x)} - {*fitting} for x in others
    )
    if not fitting or is_odd:
        return f"{values}. {the_usual}", UNIT
    if len(fitting) > 1:
        return f"{values}, which could be {listed(fitting, 'or')}.", UNIT
    return f"{values}. For {usual.subject}, only {fitting[0]!r} fits that.", fitting[0]
