"""Inputs that have an answer in their stated unit, though their values are those of another."""

import enum
import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from .._core.arrays import Array, Interval
from .._core.constants import HUGE
from .._quantities.catalogue import EVERYDAY, LARGEST_FRACTION, QUANTITIES, is_relative_humidity
from .._units.reading import Dimension, Unit

#: In kg/kg, what a sea's salinity comes to if its mass fraction is labelled as g/kg.
_SEA_FOR_FRESH = (5e-6, 42.3e-6)
#: In Pa. No air at the ground is so thin, and no fan so strong.
_STATIC_PRESSURE = (-25e3, 25e3)
#: In Pa, the air's pressure at the ground from Everest to the deepest mine, and at most places.
_ON_EARTH, _USUAL = (25e3, 160e3), (5e4, 11e4)


class Needs(enum.Enum):
    """How much of the data it takes to show a mix-up."""

    ONE_VALUE = enum.auto()
    #: Any part of an array that has a latitude.
    A_MAP = enum.auto()
    #: Any part of an input that is said to be at the ground.
    THE_SURFACE = enum.auto()
    #: All values, or else a chunk of such an input.
    ALL_VALUES = enum.auto()


class MixUp(NamedTuple):
    """If the input `name` has its largest value within `peak`, it may be in the unit `meant`."""

    name: str
    peak: Interval
    meant: str
    needs: Needs
    #: For a warning: what was found, and what it may mean.
    finding: str
    guess: str
    #: What no value but a zero may be as low as.
    floor: float = -math.inf
    #: Whether a small part of sound data can look so: one desert, one river or one flame.
    may_be_local: bool = True

    def shows_in(self, values: Array) -> bool:
        """Most arrays tell at a glance, by their first value."""
        low, high = self.peak
        if values.size < (2 if self.needs is Needs.ALL_VALUES else 1):
            return False
        first = 0.0 if (x := values.flat[0]) is np.ma.masked else float(x)
        if high < first < HUGE or (first and first <= self.floor):
            return False
        values = np.ma.filled(values, 0)
        if not low < float(np.max(values, initial=0, where=values < HUGE)) <= high:
            return False
        return not ((values <= self.floor) & (values != 0)).any()


def possible_mix_ups(units: Mapping[str, Unit]) -> Iterator[MixUp]:
    """Those that inputs in these `units` are prone to."""
    for name, unit in units.items():
        size = unit.to_si.factor
        if unit.cf == "degC":  # Steam and a kiln's air are so hot, but nothing with a latitude is.
            found = f"The {name} was taken in °C, but is above {EVERYDAY[0]:g} all over a map."
            guess = "These values look like kelvin"
            yield MixUp(name, EVERYDAY, "K", Needs.A_MAP, found, guess, EVERYDAY[0])
        elif unit.cf == "%" and is_relative_humidity(name):
            # One small value may be of dry gas, and one part of the data the stratosphere.
            taken = f"The {QUANTITIES[name].long_name} was taken in %"
            found, peak = f"{taken}, but never exceeds {LARGEST_FRACTION}.", (0.0, LARGEST_FRACTION)
            yield MixUp(name, peak, "1", Needs.ALL_VALUES, found, "It may be a fraction")
        elif unit.dimension is Dimension.SALINITY and size < 1:
            found = f"The {name} was taken in {unit.cf!r}, and so as that of fresh water."
            peak, guess = _in(size, _SEA_FOR_FRESH), "It may be the sea's, as a mass fraction"
            yield MixUp(name, peak, "kg/kg", Needs.ONE_VALUE, found, guess)
        elif len(units) > 1 and _is_total_in_water_column(name, unit):  # Alone, it is a vapour's.
            found = f"The {name} was taken as absolute, and so as less than a quarter atmosphere."
            guess = "It may be a duct's static pressure, above one standard atmosphere"
            peak, gauge = _in(size, _STATIC_PRESSURE), unit.as_gauge().cf
            yield MixUp(name, peak, gauge, Needs.ONE_VALUE, found, guess, may_be_local=False)
        elif name == "pressure" and not unit.is_gauge:
            yield from _of_a_surface_pressure(name, unit)


def _of_a_surface_pressure(name: str, unit: Unit) -> Iterator[MixUp]:
    """Arithmetic such as ``ps / 100`` leaves the unit as it was."""
    found = f"The {name} was taken in {unit.cf}, but no air at the Earth's surface has such values."
    least, most = _in(unit.to_si.factor, _ON_EARTH)
    units = {"Pa": 1.0, "hPa": 100.0, "kPa": 1000.0}
    guesses = [(_in(size, _USUAL), x, f"They look like {x}") for x, size in units.items()]
    guesses += [(peak, "", "Check its unit.") for peak in ((0.0, least), (most, float(HUGE)))]
    for peak, meant, guess in guesses:
        if peak[1] <= least or peak[0] >= most:
            floor = most if peak[0] >= most else -math.inf
            yield MixUp(name, peak, meant, Needs.THE_SURFACE, found, guess, floor)


def _is_total_in_water_column(name: str, unit: Unit) -> bool:
    return name in ("pressure", "at_pressure") and "H2O" in unit.pint and not unit.is_gauge


def _in(size: float, si: Interval) -> Interval:
    return si[0] / size, si[1] / size
