"""Temperature scales and the conversions between them, in kelvin.

The scales form a tree around IPTS-68, because that is how the differences were published::

    IPTS-48 ── IPTS-68 ── ITS-90 ── thermodynamic
                  └────── TTS-1976
"""

import functools
import math
import re
from typing import NamedTuple

import numpy as np

from .arrays import Array, Equation, Interval, piecewise, polynomial
from .constants import ICE_POINT, ROUNDING, TRIPLE_POINT
from .errors import ScaleError, listed
from .names import folded, pattern


def _t90_minus_t68(t90: Array) -> Array:
    """Rusby 1991, with the 1994 revision above 630.615 °C by Rusby, Hudson and Durieux."""
    a = (-0.005903, 0.008174, -0.061924, -0.193388, 1.490793, 1.252347, -9.835868, 1.411912,
         25.277595, -19.183815, -18.437089, 27.000895, -8.716324)  # fmt: skip
    b = (0.0, -0.148759, -0.267408, 1.080760, 1.269056, -4.089591, -1.871251, 7.438081, -3.536296)
    c = (78.687209, -0.47135991, 1.0954715e-3, -1.2357884e-6, 6.7736583e-10, -1.4458081e-13)
    return _piecewise(
        t90,
        # The first two fits overlap from 73 to 84 K, and cross at 77.42 K.
        (77.42, lambda t: polynomial((t - 40) / 40, a)),
        (903.765, lambda t: polynomial((t - ICE_POINT) / 630, b)),
        (1337.33, lambda t: polynomial(t - ICE_POINT, c)),
        (math.inf, lambda t: -0.25 * (t / 1337.33) ** 2),
    )


def _t68_minus_t48(t68: Array) -> Array:
    """Douglas 1969. From 0 to 630.74 °C this is eqs 20 and 21 of Wexler and Greenspan 1971."""

    def platinum(kelvin: Array) -> Array:
        t = kelvin - ICE_POINT
        phi = 0.045 * (t / 100) * (t / 100 - 1) * (t / 419.58 - 1) * (t / 630.74 - 1)
        return 4.904e-7 * t * (t - 100) / (1 - 2.939e-4 * t) + phi

    def thermocouple(kelvin: Array) -> Array:
        t = kelvin - ICE_POINT
        return polynomial(t, (-1.3145, 1.5016e-3, 1.5625e-6)) / (1 + 4.101e-4 * t)

    def radiation(kelvin: Array) -> Array:
        return 5.56e-4 * kelvin + 3.84e-7 * (1 - np.exp(-22135 / kelvin)) * kelvin**2

    return _piecewise(
        t68,
        (ICE_POINT, lambda t: t - _invert(_t68_from_cold_t48, t)),
        (ICE_POINT + 630.74, platinum),
        (ICE_POINT + 1064.43, thermocouple),
        (math.inf, radiation),
    )


def _t68_from_cold_t48(t48: Array) -> Array:
    """Below 0 °C, through the resistance ratio of a platinum thermometer on both scales."""
    reference_function = (
        ICE_POINT, 250.8462096788033, 135.0998699649997, 52.78567590085172, 27.67685488541052,
        39.10532053766837, 65.56132305780693, 80.80358685598667, 70.52421182340520,
        44.78475896389657, 21.25256535560578, 7.679763581708458, 2.136894593828500,
        0.4598433489280693, 7.636146292316480e-2, 9.693286203731213e-3, 9.230691540070075e-4,
        6.381165909526538e-5, 3.022932378746192e-6, 8.775513913037602e-8, 1.177026131254774e-9,
    )  # fmt: skip
    t = t48 - ICE_POINT
    ratio = 1 + t * (3.984517e-3 - 5.85502e-7 * t + 4.35716e-12 * (100 - t) * t * t)
    return polynomial(np.log(ratio), reference_function)


def _thermodynamic_minus_t90(t90: Array) -> Array:
    """Fischer et al. 2011, whose coefficients are in millikelvin."""
    b = (0.0, 44.2457, -176.311, -1539.85, -3636.85, -4198.98, -2613.19, -841.922, -110.322)
    c = (0.0497, -0.3032, 1.0254, -1.2895, 0.5176)
    return 1e-3 * _piecewise(
        t90,
        (8.0, np.zeros_like),
        (TRIPLE_POINT, lambda t: polynomial(np.log10(t / TRIPLE_POINT), b)),
        (math.inf, lambda t: t * polynomial((TRIPLE_POINT / t) ** 2, c)),
    )


def _t68_minus_tts(tts: Array) -> Array:
    """Wexler 1976, eq 14."""
    return polynomial(tts, (0.4949479, -4.6352557e-3, 1.3852156e-5, -1.2872954e-8))


def _piecewise(x: Array, *pieces: tuple[float, Equation]) -> Array:
    """Apply each equation up to and including its bound."""
    lows = [-math.inf, *(math.nextafter(upper, math.inf) for upper, _ in pieces)]
    return piecewise(x, *(((low, high), f) for low, (high, f) in zip(lows, pieces, strict=False)))


def _invert(convert: Equation, target: Array) -> Array:
    """Undo a conversion. Its slope is within 0.3 % of one, so six steps reach full precision."""
    x = target
    for _ in range(6):
        x = x + (target - convert(x))
    return x


def _link(forward: Equation) -> tuple[Equation, Equation]:
    return forward, lambda t: _invert(forward, t)


#: For each scale but IPTS-68: its neighbour on the way there, and the maps to it and back.
_TOWARD_1968: dict[str, tuple[str, tuple[Equation, ...]]] = {
    "ITS-90": ("IPTS-68", _link(lambda t: t - _t90_minus_t68(t))),
    "IPTS-48": ("IPTS-68", _link(lambda t: t - _t68_minus_t48(t))[::-1]),
    "TTS-1976": ("IPTS-68", _link(lambda t: t + _t68_minus_tts(t))),
    "thermodynamic": ("ITS-90", _link(lambda t: t + _thermodynamic_minus_t90(t))[::-1]),
}


class Scale(NamedTuple):
    """A temperature scale, and the range in kelvin over which it can be converted."""

    name: str
    limits: Interval
    #: What the user called it, where that alias has narrower limits.
    alias: str | None = None
    #: Where its conversion was fitted, if that is less than `limits`.
    fitted: Interval = (0.0, math.inf)

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return find_scale, (self.alias or self.name,)


# Douglas's differences end at 10,000 K, and no scale is carried further.
ITS_90 = Scale("ITS-90", (0.65, 1e4))
IPTS_68 = Scale("IPTS-68", (13.81, 1e4))
IPTS_48 = Scale("IPTS-48", (90.18, 1e4))
_NAMED = (
    *(ITS_90, IPTS_68, IPTS_48),
    Scale("thermodynamic", (2.0, 1357.77)),
    Scale("TTS-1976", (150.0, 423.15), fitted=(ICE_POINT, 373.16)),
)


_BY_SPELLING = {folded(scale.name): scale for scale in _NAMED} | {
    "its68": IPTS_68,
    "its48": IPTS_48,
    "its27": Scale("IPTS-48", (90.18, ICE_POINT + 630.5), alias="ITS-27"),
}
#: The year of a scale in "Temp_IPTS68", or in a name such as t68 or Sea-Bird's t068C.
_YEAR_OF_SCALE = pattern(
    r"(?<![a-z])ip?ts[-_ ]?(?:19)?(90|68|48|27)(?!\d)|^t(?:emp)?_?[01]?(68)[cf]?(?!\w)",
    re.IGNORECASE,
)
#: A scale that the numbers are not on, or no longer.
FORMER_SCALE = pattern(
    r"(?:(?:converted|corrected) from|\bnot(?: on)?) (?:the )?ip?ts[-_ ]?\d+", re.IGNORECASE
)


def find_scale(name: object) -> Scale:
    """The scale called `name`, whatever its letter case and separators."""
    try:
        return _BY_SPELLING[folded(name)]
    except KeyError:
        known = listed((scale.name for scale in _NAMED), "or")
        raise ScaleError(f"{name!r} is not a temperature scale. Use {known}.") from None


def is_native(option: object) -> bool:
    """Whether a ``scale=`` option asks for no conversion at all."""
    return option is not None and folded(option) == "native"


def is_undeclared(attribute: object) -> bool:
    """Whether a ``reference_scale`` attribute says nothing."""
    return attribute is None or folded(attribute) in ("", "unknown")


@functools.lru_cache(maxsize=256)
def old_scale_in(text: str) -> str | None:
    """The latest scale before ITS-90 that a name or a description suggests, also beside others."""
    old = {"68": "IPTS-68", "48": "IPTS-48", "27": "ITS-27"}
    if not any(year in text for year in old):
        return None
    years = {match[1] or match[2] for match in _YEAR_OF_SCALE.finditer(FORMER_SCALE.sub("", text))}
    return next((name for year, name in old.items() if year in years), None)


def _route(name: str) -> list[str]:
    return [name, *_route(_TOWARD_1968[name][0])] if name in _TOWARD_1968 else []


def convert(kelvin: Array, source: Scale, target: Scale) -> Array:
    """The same hotness as read on `target`. The caller minds `shared_limits`."""
    up, down = _route(source.name), _route(target.name)
    for name in up:
        if name not in down:
            kelvin = _TOWARD_1968[name][1][0](kelvin)
    for name in reversed(down):
        if name not in up:
            kelvin = _TOWARD_1968[name][1][1](kelvin)
    return kelvin


def shared_limits(source: Scale, target: Scale) -> Interval:
    """The range over which the two scales can be converted into each other."""
    return max(source.limits[0], target.limits[0]), min(source.limits[1], target.limits[1])


def within_fit(interval: Interval, source: Scale, target: Scale) -> Interval:
    """The part of `interval` where the conversion was fitted, or else its nearest end."""
    if source.name == target.name:
        return interval
    fitted = max(source.fitted[0], target.fitted[0]), min(source.fitted[1], target.fitted[1])
    low, high = np.clip(fitted, *interval).tolist()
    return low, high


def conversion_uncertainty(kelvin: Array, source: Scale, target: Scale) -> Array:
    """The standard uncertainty that `convert` adds, in K, as far as a source states one.

    Only the step between ITS-90 and IPTS-68 has a statement, from −200 to 630 °C: Rusby's fit is
    good to 1.5 mK below 0 °C and to 1 mK above. Each is read as a rectangular bound.
    """
    if ("ITS-90" in _route(source.name)) == ("ITS-90" in _route(target.name)):
        return np.zeros(kelvin.shape)
    bound = np.where(kelvin < ICE_POINT - ROUNDING, 1.5e-3, 1e-3)
    is_stated = (kelvin >= ICE_POINT - 200) & (kelvin <= ICE_POINT + 630)
    return bound * is_stated / math.sqrt(3)
