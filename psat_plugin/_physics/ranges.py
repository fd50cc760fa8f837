"""Where a curve holds, and the record of what fell outside in one call."""

import enum
import functools
import math
import operator
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from .._core.arrays import IDENTITY, Array, Interval, Linear
from .._core.constants import ICE_POINT
from .._engine.formula import Value, flag, is_number, where
from .._engine.on_arrays import Flags
from .._engine.program import Postponed, Program

#: The key of the flag behind `FaultLog.supersaturated`.
SUPERSATURATED = "supersaturated"


class Zone(enum.Enum):
    VALID = enum.auto()
    EXTRAPOLATED = enum.auto()
    NO_ANSWER = enum.auto()
    #: No answer either, but nobody's mistake, so it is never reported.
    UNDEFINED = enum.auto()


class Domain:
    """The number line, cut into zones. `valid` and `limits` are closed intervals.

    The texts and two flags are for messages: `water` marks a saturation curve of water, and
    `freezing` one below whose valid range it is supercooled. With `not_negative`, what lies below
    zero within the limits is undefined.
    """

    def __init__(
        self,
        subject: str,
        limits: Sequence[Interval],
        limits_text: str,
        valid: Sequence[Interval] | None = None,
        valid_text: str = "",
        water: bool = False,
        freezing: bool = False,
        not_negative: bool = False,
    ) -> None:
        self.subject, self.limits_text, self.valid_text = subject, limits_text, valid_text
        self.limits, self.valid = limits, limits if valid is None else valid
        self.water, self.freezing, self._not_negative = water, freezing, not_negative
        self.span = (self.limits[0][0], self.limits[-1][1])
        #: Zone i runs from edge i - 1 up to, but not including, edge i.
        self.edges: list[float] = []
        self.zones = [Zone.NO_ANSWER]
        both = (*self.limits, *self.valid)
        for edge in sorted({0.0, *(e for low, high in both for e in (low, just_above(high)))}):
            if (zone := self._zone_at(edge)) is not self.zones[-1]:
                self.edges.append(edge)
                self.zones.append(zone)

    def _zone_at(self, x: float) -> Zone:
        if not any(low <= x <= high for low, high in self.limits):
            return Zone.NO_ANSWER
        if x < 0 and self._not_negative:
            return Zone.UNDEFINED
        inside = any(low <= x <= high for low, high in self.valid)
        return Zone.VALID if inside else Zone.EXTRAPOLATED

    def zone(self, x: float) -> Zone:
        return self.zones[bisect_right(self.edges, x)]


class Fault(NamedTuple):
    """One kind of range fault: `name` (an input, or what was derived) in a zone of `domain`."""

    name: str
    domain: Domain
    zone_index: int


class FaultLog:
    """One call's ``out_of_range`` policy, and the faults that the call met."""

    def __init__(self, policy: str) -> None:
        self.policy = policy
        self.flags: Flags = {}
        self.later: Postponed = []

    @property
    def faults(self) -> dict[Fault, Array | None]:
        """For values without an answer, a few of them in SI units, and otherwise None."""
        return {
            key: examples if key.domain.zones[key.zone_index] is Zone.NO_ANSWER else None
            for key, examples in self.flags.items()
            if isinstance(key, Fault)
        }

    @property
    def supersaturated(self) -> bool:
        """Whether some air holds over four times the vapour that saturates it at its dry bulb."""
        return SUPERSATURATED in self.flags

    def admit(self, name: str, domain: Domain, x: Array, to_si: Linear = IDENTITY) -> Array:
        """`admit` for a job that works on arrays. It gives a new one, in SI units."""
        return _admission(name, domain, self.policy).on_arrays([to_si(x)], self.flags)


def admit(name: str, domain: Domain, x: Value, policy: str | None) -> Value:
    """`x`, with NaN where the policy gives it no result, and a flag of each `Fault`.

    With no policy it extrapolates as far as the limits, and flags nothing.
    """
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
    for i, zone in enumerate(domain.zones):
        if zone is Zone.NO_ANSWER and policy not in ("nan", None):
            flag(Fault(name, domain, i), within(i, x, 0, end), x)
        elif zone is Zone.EXTRAPOLATED and policy in ("warn", "raise"):
            flag(Fault(name, domain, i), within(i, admitted, first, last))
    return admitted


@functools.lru_cache(maxsize=64)
def _admission(name: str, domain: Domain, policy: str) -> Program:
    return Program(lambda x: admit(name, domain, x, policy), 1)


def just_above(x: float) -> float:
    return math.nextafter(x, math.inf)


def temperatures_text(*intervals: Interval) -> str:
    """Ranges for a message: in °C if they are those of water, and otherwise in K."""
    shift, unit = (ICE_POINT, "°C") if intervals[-1][1] < 1000 else (0.0, "K")
    return " and ".join(
        f"{round(low - shift, 6):g} to {round(high - shift, 6):g} {unit}" for low, high in intervals
    )
