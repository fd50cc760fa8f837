"""Inputs that have an answer in their stated unit, though all of them lie where another's do."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from .._core.arrays import Array
from .._physics.air import SEA_FOR_FRESH
from .._quantities.believable import EVERYDAY, LARGEST_FRACTION
from .._quantities.catalogue import QUANTITIES, is_relative_humidity
from .._units.reading import Dimension, Unit

_SALINITY = Dimension.SALINITY


class MixUp(NamedTuple):
    """The input `name` may be in the unit `meant`. The other two are sentences that say why."""

    name: str
    meant: str
    finding: str
    guess: str


def mix_ups(
    units: Mapping[str, Unit],
    inputs: Mapping[str, Array],
    is_map: Callable[[str], bool],
    is_whole: bool,
) -> Iterator[MixUp]:
    """Unless it `is_whole`, this is one part of the data."""
    for name, unit in units.items():
        values = inputs[name]
        # Steam and a kiln's air can be so hot, but nothing that has a latitude is.
        if unit.cf == "degC" and _are_within(values, *EVERYDAY) and is_map(name):
            finding = f"The {name} was taken in °C, but is above {EVERYDAY[0]:g} all over a map."
            yield MixUp(name, "K", finding, "These values look like kelvin")
        elif unit.cf == "%" and is_whole and is_relative_humidity(name):
            # One small value may be dry gas, and one part the stratosphere.
            if values.size > 1 and _peaks_within(values, 0, LARGEST_FRACTION):
                told = f"The {QUANTITIES[name].long_name} was taken in %"
                finding = f"{told}, but never exceeds {LARGEST_FRACTION}."
                yield MixUp(name, "1", finding, "It may be a fraction")
        elif unit.dimension is _SALINITY and _is_nearly_fresh(values, unit):
            finding = f"The {name} was taken in {unit.cf!r}, and so as that of fresh water."
            yield MixUp(name, "kg/kg", finding, "It may be the sea's, as a mass fraction")


def _is_nearly_fresh(salinity: Array, unit: Unit) -> bool:
    size = unit.to_si.factor
    return size < 1 and _peaks_within(salinity, *(x / size for x in SEA_FOR_FRESH))


def _peaks_within(values: Array, low: float, high: float) -> bool:
    """Most arrays tell at a glance, by their first value."""
    if not values.size or values.flat[0] > high:
        return False
    return bool(low < np.fmax.reduce(np.ma.filled(values, 0), axis=None) <= high)


def _are_within(values: Array, low: float, high: float) -> bool:
    if not values.size or values.flat[0] < low:
        return False
    return _peaks_within(values, low, high) and not (values <= low).any()
