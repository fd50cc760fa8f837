"""CF's times, which each file may count in its own unit and from its own date."""

import functools
import re
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from ..._containers.axes import Axis, axis_of, text_attribute
from ..._core.arrays import Array
from .decoding import VALID_RANGE

_SINCE = re.compile(r"\s*(\w+?)s?\s+since\s+(.+)", re.IGNORECASE)
#: The start of a clock. cftime reads as much of it as it can, and drops the rest without a word.
_START = re.compile(
    r"(?P<date>[-+]?\d+-\d\d?-\d\d?)"
    r"(?:(?:[-T_]|,?\s+)(?P<time>\d\d?(?::\d\d?(?::\d\d?(?:\.\d*)?)?)?))?\s*(?:Z|UTC|GMT)?"
    r"(?:(?(time)\s*|\s+)(?P<sign>[-+])(?P<hours>\d\d??):?(?P<minutes>\d\d)?|\s+0+:?0*)?"
    r"(?P<zone>\D*)",
    re.IGNORECASE,
)
#: Months and years are left out, since their lengths vary.
_SECONDS = {
    **dict.fromkeys(["day", "d"], 86400.0),
    **dict.fromkeys(["hour", "hr", "h"], 3600.0),
    **dict.fromkeys(["minute", "min"], 60.0),
    **dict.fromkeys(["second", "sec", "s"], 1.0),
    **{"millisecond": 1e-3, "microsecond": 1e-6, "nanosecond": 1e-9},
}
#: Calendars that agree on every day since 1582, or on all.
_SAME = {
    **dict.fromkeys(["gregorian", "proleptic_gregorian"], "standard"),
    **{"365_day": "noleap", "366_day": "all_leap"},
}
_EPOCH = "seconds since 1970-01-01"


class Clock(NamedTuple):
    """How a variable counts time."""

    units: str
    calendar: str

    @classmethod
    def of(cls, variable: xr.Variable) -> "Clock":
        calendar = text_attribute(variable, "calendar").strip().lower() or "standard"
        return cls(text_attribute(variable, "units"), calendar)

    @property
    def family(self) -> str:
        return _SAME.get(self.calendar, self.calendar)

    @property
    def scale(self) -> tuple[float, float] | None:
        """In seconds, its unit and its start after 1970. None if they cannot be told."""
        return _scale(self)

    @property
    def zone(self) -> str:
        """Any words after its start, such as "LST", but none that stand for UTC."""
        parts = _SINCE.fullmatch(self.units)
        start = parts and _START.fullmatch(parts[2])
        words = start["zone"].strip(" ()").upper() if start else ""
        return "" if words in ("Z", "UT", "UTC", "GMT") else words

    @property
    def duration(self) -> tuple[float, float] | None:
        """The same for one that counts from no date, as the step of a forecast does."""
        unit = _SECONDS.get(self.units.strip().lower().removesuffix("s") or self.units)
        return (unit, 0.0) if unit else None

    def moments(self, numbers: Any) -> Array:
        """Seconds since 1970, rounded so that any clock gives the same. Else its own numbers."""
        if self.scale is None:
            return np.asarray(numbers, float)
        return np.round(np.asarray(numbers, float) * self.scale[0] + self.scale[1], 3)

    def told(self, moment: float) -> str:
        if self.scale is None:
            return f"{moment:.12g} {self.units}".strip()
        return str(_date(moment, _EPOCH, self.calendar)).removesuffix(" 00:00:00")


def _date(number: Any, units: str, calendar: Any) -> Any:
    from netCDF4 import num2date

    return num2date(number, units, calendar)


@functools.lru_cache(maxsize=64)
def _scale(clock: Clock) -> tuple[float, float] | None:
    from netCDF4 import date2num

    parts = _SINCE.fullmatch(clock.units)
    if not parts or (unit := _SECONDS.get(parts[1].lower())) is None:
        return None
    if not (start := _START.fullmatch(parts[2])):
        return None
    calendar: Any = clock.calendar
    time = sum(float(x) * 60**-i for i, x in enumerate((start["time"] or "0").split(":"), -2))
    zone = 3600 * int(start["hours"] or 0) + 60 * int(start["minutes"] or 0)
    try:
        midnight = date2num(_date(0, f"seconds since {start['date']}", calendar), _EPOCH, calendar)
        return unit, float(midnight) + time + (zone if start["sign"] == "-" else -zone)
    except (ValueError, TypeError, OverflowError):
        return None


def is_time(variable: xr.Variable) -> bool:
    return variable.dtype.kind in "iuf" and bool(_SINCE.fullmatch(Clock.of(variable).units))


def time_among(variables: Mapping[Hashable, xr.Variable]) -> Hashable | None:
    """The one that says when the values hold. It has one dimension or none."""

    def rank(name: Hashable) -> tuple[bool, ...]:
        variable = variables[name]
        is_valid_time = variable.attrs.get("standard_name") == "time"
        is_axis = axis_of(name, variable) is Axis.T
        return variable.ndim == 1, is_valid_time, variable.dims == (name,), is_axis

    times = [
        name
        for name, v in variables.items()
        if v.ndim <= 1 and v.dtype.kind in "iuf"
        if is_time(v) or (v.dims == (name,) and axis_of(name, v) is Axis.T)
    ]
    return max(times, key=rank, default=None)


def recounted(variable: xr.Variable, own: Clock, new: Clock) -> xr.Variable:
    """A time or its bounds, by the `new` clock. Both clocks have a scale, or are durations."""
    before, after = own.scale or own.duration, new.scale or new.duration
    assert before is not None
    assert after is not None
    stored = variable.values
    numbers = (stored.astype(float) * before[0] + (before[1] - after[1])) / after[0]
    numbers = np.where(stored == variable.attrs.get("_FillValue"), stored, numbers)
    attrs = {key: x for key, x in variable.attrs.items() if key not in VALID_RANGE}
    attrs |= {key: x for key, x in new._asdict().items() if key in attrs}
    with np.errstate(invalid="ignore"):
        as_stored = numbers.astype(stored.dtype)
    values = as_stored if (as_stored == numbers).all() else numbers
    return xr.Variable(variable.dims, values, attrs, variable.encoding)
