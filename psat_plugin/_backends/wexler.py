"""The NBS formulations for water: Wexler and Greenspan 1971, Wexler 1976 and Wexler 1977.

The docs' pages on these papers give the evidence for each corrected coefficient.
"""

import math

import numpy as np

from .._core.arrays import Array
from .._core.constants import ICE_POINT
from .._core.formulation import Formulation
from .forms import ICE_RANGE, LogSeries, celsius, ice, liquid
from .hooks import hookimpl

_1971 = "Wexler and Greenspan (1971), J. Res. NBS 75A, 213-230, doi:10.6028/jres.075A.022"
_1976 = "Wexler (1976), J. Res. NBS 80A, 775-785, doi:10.6028/jres.080A.071"
_1977 = "Wexler (1977), J. Res. NBS 81A, 5-20, doi:10.6028/jres.081A.003"

_EQ15 = LogSeries(
    (-2991.2729, -6017.0128, 18.87643854, -2.8354721e-2, 1.7838301e-5, -8.4150417e-10,
     4.4412543e-13),
    log=2.858487, lowest_power=-2,
)  # fmt: skip
#: As adjusted to the steam point, which is the version behind eq 15.
_EQ11 = LogSeries((-6043.6117, 18.93292601, -2.8244925e-2, 1.7250331e-5), log=2.858487)
_EQ16A = LogSeries((-6095.1748, 21.16173595, -2.7222404e-2, 1.6840790e-5), log=2.4505058)
_EQ16B = LogSeries((-6353.6311, 34.04926034, -1.9509874e-2, 1.2811805e-5))

_EQ23 = LogSeries(
    (-8.49922e3, -7.4231865e3, 96.1635147, 2.4917646e-2, -1.3160119e-5, -1.1460454e-8,
     2.1701289e-11, -3.610258e-15, 3.8504519e-18, -1.4317e-21),
    log=-12.150799, lowest_power=-2,
)  # fmt: skip
_EQ16 = LogSeries(
    (-7511.52, 96.5609269, 2.3701361e-2, -1.0145982e-5, -1.6189993e-8, 2.3816486e-11),
    log=-12.150799,
)
# The text gives the T² term an exponent of -3, which would make p about 1e-42 Pa.
_EQ17 = LogSeries(
    (-7511.52, 96.5389644, 2.3998970e-2, -1.1654551e-5, -1.2810336e-8, 2.0998405e-11),
    log=-12.150799,
)
# The logarithm's coefficient is lost from the text. This one is fitted to eq 17 with the other
# three held, and reproduces the paper's table 2.
_EQ18A = LogSeries((-7246.5822, 77.641232, 5.7447142e-3), log=-8.2470402)
_EQ18B = LogSeries((-6777.7203, 54.409359, -8.0404143e-3, 7.1544503e-6), log=-3.8358214)
# The text gives the logarithm's coefficient an exponent of 4 for 1.
_EQ18C = LogSeries((-7784.7207, 116.70432, 5.1177435e-2, -5.438695e-5, 3.189024e-8), log=-16.463576)
# The text has lost the minus sign of the T term.
_EQ24 = LogSeries((-6898.2434, 59.38385, -5.797662e-3, 6.2223854e-6), log=-4.7406885)

_ICE = LogSeries((-5865.3696, 22.241033, 1.3749042e-2, -3.4031775e-5, 2.6967687e-8), log=0.6918651)


def _uncertainty_1976(kelvin: Array) -> Array:
    """The standard deviations of the measurements in table 2, interpolated."""
    t = (0.01, 25, 40, 50, 60, 70, 80, 100)
    ppm = (5.3, 44, 20, 15, 8, 7, 11, 16)
    return _EQ15(kelvin) * 1e-6 * np.interp(kelvin - ICE_POINT, t, ppm)


def _uncertainty_1971(kelvin: Array) -> Array:
    """The maximum error of table 7, interpolated and read as a rectangular bound."""
    ppm = (1765, 1534, 1317, 1115, 925, 748, 579, 422, 273, 133, 0)
    bound: Array = _EQ23(kelvin) * 1e-6 * np.interp(kelvin - ICE_POINT, range(0, 101, 10), ppm)
    return bound / math.sqrt(3)


def _record(name: str, pressure: LogSeries, scale: str, source: str, **more: object) -> Formulation:
    return liquid(name, pressure, celsius(0, 100), source, scale=scale, ice="wexler1977", **more)


@hookimpl
def psat_formulations() -> list[Formulation]:
    return [
        # Hardy (1998) publishes the same curve, on ITS-90, from -100 °C.
        _record("wexler1976", _EQ15, "IPTS-68", f"{_1976}, eq 15",
                aliases=("wexler76",), uncertainty=_uncertainty_1976,
                customary=celsius(-100, 100)),
        _record("wexler1976_eq11", _EQ11, "TTS-1976", f"{_1976}, eq 11 as adjusted"),
        _record("wexler1976_eq16a", _EQ16A, "IPTS-68", f"{_1976}, eq 16a"),
        _record("wexler1976_eq16b", _EQ16B, "IPTS-68", f"{_1976}, eq 16b"),
        _record("wexler1971", _EQ23, "IPTS-68", f"{_1971}, eq 23",
                aliases=("wexler71",), uncertainty=_uncertainty_1971),
        _record("wexler1971_eq16", _EQ16, "IPTS-48", f"{_1971}, eq 16"),
        _record("wexler1971_eq17", _EQ17, "IPTS-48", f"{_1971}, eq 17"),
        _record("wexler1971_eq18a", _EQ18A, "IPTS-48", f"{_1971}, eq 18a"),
        _record("wexler1971_eq18b", _EQ18B, "IPTS-48", f"{_1971}, eq 18b"),
        _record("wexler1971_eq18c", _EQ18C, "IPTS-48", f"{_1971}, eq 18c"),
        _record("wexler1971_eq24", _EQ24, "IPTS-68", f"{_1971}, eq 24"),
        ice("wexler1977", _ICE, ICE_RANGE, _1977, scale="IPTS-68"),
    ]  # fmt: skip
