"""The record that describes one saturation-pressure equation."""

import math
import uuid
from dataclasses import dataclass, field
from typing import Any

from .arrays import Equation, Interval
from .errors import FormulationError, listed
from .scales import find_scale

_PHASES = ("liquid", "ice", "condensed")


class _Checked(tuple[float, float]):
    """A customary range that has fitted a record. A copy with other ranges may drop it."""


@dataclass(frozen=True, eq=False)
class Formulation:
    """One equation for the saturation pressure. Units, scales and speed are added for you.

    Parameters
    ----------
    name
        What users pass as ``formulation=``.
    pressure
        Plain NumPy: a 1-D float64 array of kelvin on `scale`, to pascals. It must rise with
        temperature within `limits`, and keep no state: it is called from several threads.
    scale
        The temperature scale that the equation was written for.
    valid
        The range in kelvin that its source gives. Beyond it, a value is an extrapolation.
    citation
        That source.
    phase
        ``"liquid"``, ``"ice"``, or ``"condensed"`` for one curve across a melting point.
    substance
        Humidity functions take ``"water"`` only.
    limits
        The range in kelvin beyond which there is no answer. The default is `customary`, or `valid`.
    ice
        The name of the formulation that takes over for ice.
    aliases
        Further names.
    uncertainty
        Like `pressure`, but giving its standard uncertainty (k = 1) in pascals.
    valid_from_source
        False if `valid` is a choice made here: the source gives no range, or none was confirmed.
    customary
        A range in kelvin, wider than `valid`, over which a cited source uses the same curve. By
        default, an extrapolation within it draws no warning.
    """

    name: str
    pressure: Equation = field(repr=False)
    scale: str
    valid: tuple[float, float]
    citation: str
    phase: str = "liquid"
    substance: str = "water"
    limits: tuple[float, float] = None  # type: ignore[assignment]  # filled in below
    ice: str | None = None
    aliases: tuple[str, ...] = ()
    uncertainty: Equation | None = field(default=None, repr=False)
    valid_from_source: bool = True
    customary: tuple[float, float] | None = None
    # A function is a new object each time it is unpickled. This token is not, so a dask worker
    # recognises the record and builds its tables once.
    _token: int = field(default_factory=lambda: uuid.uuid4().int, init=False, repr=False)

    def __post_init__(self) -> None:
        valid = self._interval("valid", self.valid)
        customary = None if self.customary is None else self._interval("customary", self.customary)
        limits = (
            customary or valid if self.limits is None else self._interval("limits", self.limits)
        )
        if customary and not _holds(limits, customary) & _holds(customary, valid):
            if not isinstance(self.customary, _Checked):
                raise self._refusal(f"customary {customary} must hold valid and lie within limits")
            customary = None
        aliases = (self.aliases,) if isinstance(self.aliases, str) else tuple(self.aliases)
        if not all(isinstance(name, str) and name.strip() for name in (self.name, *aliases)):
            raise self._refusal("its name and aliases must be text that is not empty")
        if not callable(self.pressure):
            raise self._refusal("pressure must be a function from kelvin to pascals")
        if not (self.uncertainty is None or callable(self.uncertainty)):
            raise self._refusal("uncertainty must be a function from kelvin to pascals, or None")
        if self.phase not in _PHASES:
            raise self._refusal(f"phase must be {listed(_PHASES, 'or')}, not {self.phase!r}")
        if not _holds(limits, valid):
            raise self._refusal(f"limits {limits} must hold valid {valid}")
        scale = find_scale(self.scale).name
        tidied = {"valid": valid, "limits": limits, "aliases": aliases, "scale": scale}
        for name, value in (*tidied.items(), ("customary", customary and _Checked(customary))):
            object.__setattr__(self, name, value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formulation) and self._token == other._token

    def __hash__(self) -> int:
        return self._token

    def _interval(self, name: str, given: Any) -> Interval:
        try:
            low, high = map(float, given)
        except (TypeError, ValueError):
            low = high = math.nan
        if not 0 < low < high < math.inf:
            raise self._refusal(f"{name} must be (low, high) in kelvin above zero, not {given!r}")
        return low, high

    def _refusal(self, reason: str) -> FormulationError:
        return FormulationError(f"Formulation {self.name!r}: {reason}.")


def _holds(outer: Interval, inner: Interval) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]
