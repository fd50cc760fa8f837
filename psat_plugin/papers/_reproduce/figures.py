"""A printed figure beside its recomputed value, and a paper's list of them."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np


class Figure(NamedTuple):
    what: str
    #: A number that stands in the paper, and never one that we computed from its equations.
    printed: float
    recomputed: float
    tolerance: float
    unit: str

    @property
    def passed(self) -> bool:
        return abs(self.recomputed - self.printed) <= self.tolerance


def figure(what: str, as_printed: Any, recomputed: Any, tolerance: Any, unit: str = "") -> Figure:
    """One figure; of several, the one that comes closest to missing."""
    values = np.broadcast_arrays(
        as_printed, getattr(recomputed, "magnitude", recomputed), tolerance
    )
    expected, found, allowed = (np.ravel(each).astype(float) for each in values)
    worst = np.argmax(np.abs(found - expected) / allowed)  # NaN counts as the worst.
    what += f", worst of {expected.size}" if expected.size > 1 else ""
    return Figure(what, float(expected[worst]), float(found[worst]), float(allowed[worst]), unit)


class Paper(NamedTuple):
    title: str
    aliases: tuple[str, ...]
    figures: Callable[[], Iterator[Figure]]
    #: What the figures start from.
    inputs: str
    not_reproduced: tuple[str, ...]
    #: Which data were dropped or repaired, and what depends on that.
    notes: tuple[str, ...]
