"""A model's own blend of ice and liquid, as users give it."""

import math
import numbers
import re
from dataclasses import dataclass
from typing import Any

from .._containers.operand import Operand
from .._core.errors import ArgumentError, UnitError
from .._core.names import pattern
from .._physics.phases import Blend
from .._units.reading import Dimension, parse_unit

#: A `MixedPhase` as text. Its name and brackets may be left out.
_AS_TEXT = pattern(r"(?:mixed(?:_?phase)?\s*[(:=]?)?([^,]*\d[^,]*(?:,[^,)]+){1,2})\)?", re.I)
#: In K. Beyond these, one of the two phases does not exist.
_ENDS = (123.0, 300.0)


@dataclass(frozen=True)
class MixedPhase:
    """A value for `phase` and `input_phase`: ice in the cold, liquid above, and a blend between.

    Between the two ends Tᵢ and Tₗ, the liquid's saturation pressure has the weight w:

        w = ((T − Tᵢ)/(Tₗ − Tᵢ))^power,    e = w e(liquid) + (1 − w) e(ice)

    ``"mixed"`` is ``MixedPhase("250.16 K", "273.16 K", 2)``, as in ECMWF's IFS. A result's label is
    text such as ``"MixedPhase(253.15 K, 273.15 K, 1)"``, which serves as a phase too.

    Parameters
    ----------
    ice_below, liquid_above : str or Quantity
        The two ends, each with its unit. Equal ends make a switch, with ice at that temperature.
    power : float
        The exponent of the weight, above zero.

    Examples
    --------
    >>> from psat_plugin import psat
    >>> cam = MixedPhase("-20 degC", "0 degC")
    >>> round(psat(263, "ifs", phase=cam, units="K"), 3)
    269.24
    """

    ice_below: Any
    liquid_above: Any
    power: float = 1

    def __post_init__(self) -> None:
        low, high = _kelvin("ice_below", self.ice_below), _kelvin("liquid_above", self.liquid_above)
        if low > high:
            raise ArgumentError(
                f"The ends of the MixedPhase are reversed: ice_below is {low:g} K, and "
                f"liquid_above {high:g} K. Give the colder first."
            )
        if not (isinstance(self.power, numbers.Real) and 0 < float(self.power) < math.inf):
            raise ArgumentError(f"The power of a MixedPhase must be above 0, not {self.power!r}.")
        object.__setattr__(self, "ice_below", f"{low:.12g} K")
        object.__setattr__(self, "liquid_above", f"{high:.12g} K")
        object.__setattr__(self, "power", self.power if low < high else 1)

    def __str__(self) -> str:
        ends = (float(end.removesuffix(" K")) for end in (self.ice_below, self.liquid_above))
        return Blend(next(ends), next(ends), float(self.power)).name


def _kelvin(name: str, given: Any) -> float:
    operand, example = Operand(name, given), 'as in MixedPhase("-23 degC", "0 degC")'
    if operand.unit is None:
        raise UnitError(f"{name} has no unit, and none is guessed. Give one, {example}.")
    if type(operand.values) is not float:
        raise ArgumentError(f"{name} must be one temperature, {example}.")
    kelvin: float = parse_unit(operand.unit, Dimension.TEMPERATURE, name).to_si.of(operand.values)
    if not _ENDS[0] <= kelvin <= _ENDS[1]:
        raise ArgumentError(
            f"{name} is {kelvin:g} K, but water freezes between {_ENDS[0]:g} and {_ENDS[1]:g} K in "
            "any model. Check its unit."
        )
    return round(kelvin, 9)


def mixed_phase_in(text: str) -> MixedPhase | None:
    """The one that `text` spells, such as ``MixedPhase(-20 degC, 0 degC, 1)``."""
    if not (found := _AS_TEXT.fullmatch(text.strip())):
        return None
    low, high, *power = (part.rpartition("=")[2].strip(" '\"") for part in found[1].split(","))
    try:
        return MixedPhase(low, high, *map(float, power))
    except ValueError as error:
        if isinstance(error, ArgumentError | UnitError):
            raise
        return None  # The power is no number.
