"""Where a curve holds, and flagging what falls outside."""

import enum
import functools
import math
import operator
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .._core.arrays import Interval
from .._core.constants import ICE_POINT
from .._core.remedies import Part
from .._core.settings import SILENT
from .._engine.formula import Value, flag, is_number, where

#: What `Finding.FOG` means.
FOG = (
    "Air with so little enthalpy for its water is fog, and warmer than this calculation says. For "
    "streams that meet, use psat_plugin.mix, which lets the water condense."
)


class Finding(enum.Enum):
    """What a formula flags besides a `Fault`."""

    #: Some air holds over four times the vapour that saturates it at its dry bulb.
    SUPERSATURATED = enum.auto()
    #: The same, but only once it is brought to another pressure or temperature.
    CONDENSES = enum.auto()
    #: A measure means less than no vapour.
    NEGATIVE = enum.auto()
    #: An enthalpy is too low for all the water to be vapour.
    FOG = enum.auto()
    #: A wet bulb is warmer than the dry one, by more than two thermometers disagree.
    SWAPPED = enum.auto()


class Zone(enum.Enum):
    VALID = enum.auto()
    EXTRAPOLATED = enum.auto()
    NO_ANSWER = enum.auto()


class Domain:
    """The number line, cut into zones. `valid` and `limits` are closed intervals.

    The rest is for messages: `water` is the phase of a saturation curve of water, `freezing` marks
    one below whose valid range it is supercooled, and `kind` says what range `valid` is. With a
    `refusal`, a value outside is a mistake: by default it raises, with that sentence, which is all
    that is said if there is no `subject`. `advice` is added to a warning.
    """

    def __init__(
        self,
        subject: str,
        limits: Sequence[Interval],
        limits_text: str,
        valid: Sequence[Interval] | None = None,
        valid_text: str = "",
        water: str = "",
        freezing: bool = False,
        refusal: str = "",
        advice: Part = "",
        kind: str = "valid",
    ) -> None:
        self.subject, self.limits_text, self.valid_text = subject, limits_text, valid_text
        self.limits, self.valid = limits, limits if valid is None else valid
        self.water, self.freezing, self.refusal = water, freezing, refusal
        self.kind, self.advice = kind, advice
        #: The domain that the policy "customary" goes by.
        self.customary = self
        self.span = (self.limits[0][0], self.limits[-1][1])
        #: Zone i runs from edge i - 1 up to, but not including, edge i.
        self.edges: list[float] = []
        self.zones = [Zone.NO_ANSWER]
        both = (*self.limits, *self.valid)
        for edge in sorted({e for low, high in both for e in (low, just_above(high))}):
            if (zone := self._zone_at(edge)) is not self.zones[-1]:
                self.edges.append(edge)
                self.zones.append(zone)

    def _zone_at(self, x: float) -> Zone:
        if not any(low <= x <= high for low, high in self.limits):
            return Zone.NO_ANSWER
        inside = any(low <= x <= high for low, high in self.valid)
        return Zone.VALID if inside else Zone.EXTRAPOLATED

    def zone(self, x: float) -> Zone:
        return self.zones[bisect_right(self.edges, x)]


class Fault(NamedTuple):
    """One kind of range fault: `name` (an input, or what was derived) in a zone of `domain`."""

    name: str
    domain: Domain
    zone_index: int

    @property
    def has_answer(self) -> bool:
        return self.domain.zones[self.zone_index] is not Zone.NO_ANSWER


def admit(name: str, domain: Domain, x: Value, policy: str | None, may_lack: bool = False) -> Value:
    """`x`, with NaN where the policy gives it no result, and a flag of each `Fault`.

    With no policy it extrapolates as far as the limits, and flags nothing. A value that `may_lack`
    an answer is flagged for that only if the policy is to raise.
    """
    if policy == "customary":
        domain, policy = domain.customary, "warn"
    answered = (Zone.VALID,) if policy == "nan" else (Zone.VALID, Zone.EXTRAPOLATED)
    kept = [i for i, zone in enumerate(domain.zones) if zone in answered]

    def within(index: int, x: Value, first: int, last: int) -> Value:
        """Whether `x` is in that zone, given that it is in one from `first` to `last`."""
        tests = [x >= domain.edges[index - 1]] if index > first else []
        tests += [x < domain.edges[index]] if index < last else []
        return functools.reduce(operator.and_, tests) if tests else is_number(x)

    if not kept:
        return x * math.nan
    first, last, end = kept[0], kept[-1], len(domain.edges)
    lost = [within(i, x, 0, end) for i in range(first, last) if i not in kept]
    lost += [x < domain.edges[first - 1]] if first else []
    lost += [x >= domain.edges[last]] if last < end else []
    admitted = where(functools.reduce(operator.or_, lost), math.nan, x) if lost else x
    is_told = policy == "raise" if may_lack else policy not in ("nan", SILENT, None)
    for i, zone in enumerate(domain.zones):
        if zone is Zone.NO_ANSWER and is_told:
            flag(Fault(name, domain, i), within(i, x, 0, end), x)
        elif zone is Zone.EXTRAPOLATED and policy in ("warn", "raise"):
            flag(Fault(name, domain, i), within(i, admitted, first, last))
    return admitted


def overlap(first: Interval, second: Interval) -> Interval:
    return max(first[0], second[0]), min(first[1], second[1])


def joined(intervals: Iterable[Interval]) -> list[Interval]:
    """Ascending intervals, without the empty ones, and with neighbours made one."""
    result: list[Interval] = []
    for low, high in intervals:
        if low > high:
            continue
        if result and low <= just_above(result[-1][1]):
            low = result.pop()[0]
        result.append((low, high))
    return result


def just_above(x: float) -> float:
    return math.nextafter(x, math.inf)


def temperatures_text(*intervals: Interval) -> str:
    """Ranges for a message: in °C if they are those of water, and otherwise in K."""
    shift, unit = (ICE_POINT, "°C") if intervals[-1][1] < 1000 else (0.0, "K")
    return " and ".join(
        f"{round(low - shift, 6):g} to {round(high - shift, 6):g} {unit}" for low, high in intervals
    )
