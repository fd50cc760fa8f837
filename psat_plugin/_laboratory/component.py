"""One line of an uncertainty budget, and the distributions that it may have."""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

import numpy as np

from .._containers.numbers import as_differences
from .._containers.operand import Operand
from .._core.arrays import Array
from .._core.errors import ArgumentError, RangeError
from .._core.names import folded
from .measured import check_choice, is_number
from .spreads import checked_spread


class Bounded(NamedTuple):
    """A symmetric distribution from -1 to 1."""

    #: Its half-width over its standard deviation.
    divisor: float
    #: Turns a rectangular variable from -1 to 1 into one of this distribution, and keeps the order.
    from_rectangular: Callable[[Array], Array]

    def errors(self, rectangular: Array) -> Array:
        """The same, scaled to a standard deviation of 1."""
        return self.divisor * self.from_rectangular(rectangular)


BOUNDED = {
    "rectangular": Bounded(math.sqrt(3), lambda x: x),
    "triangular": Bounded(math.sqrt(6), lambda x: np.copysign(1 - np.sqrt(1 - abs(x)), x)),
    "arcsine": Bounded(math.sqrt(2), lambda x: np.sin(np.pi / 2 * x)),
}
_OTHER_NAMES = {"gaussian": "normal", "uniform": "rectangular", "ushaped": "arcsine"}


@dataclass(frozen=True, eq=False)
class Component:
    """An uncertainty as a certificate or a data sheet states it, for the ``u`` of `budget`.

    Parameters
    ----------
    value
        Anything that ``u`` takes, such as ``"0.06 K"`` or an array. For a normal distribution it
        is the standard uncertainty times `k`. For the others it is the half-width.
    distribution : {"normal", "rectangular", "triangular", "arcsine"}
        The last three divide the half-width by √3, √6 and √2. ``"gaussian"``, ``"uniform"`` and
        ``"u-shaped"`` are other names for three of them.
    k
        The coverage factor that `value` was stated with. Only a normal distribution has one.
    dof
        The degrees of freedom, such as n − 1 for the mean of n readings.
    relative
        Whether `value`, in % or ppm, is a share of the reading in the reading's own unit. At 50 %
        relative humidity, ``"2 %"`` is then one percentage point.

    Examples
    --------
    >>> Component("0.06 K", k=2).divisor
    2.0
    >>> round(Component("0.02 K", "rectangular", dof=8).divisor, 3)
    1.732
    """

    value: Any
    distribution: str = "normal"
    _: KW_ONLY
    k: float = 1
    dof: float = math.inf
    relative: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.distribution, str):
            name = folded(self.distribution)
            object.__setattr__(self, "distribution", _OTHER_NAMES.get(name, name))
        check_choice("distribution", self.distribution, ("normal", *BOUNDED))
        if not is_number(self.k) or not 0 < self.k < math.inf:
            raise RangeError(f"k must be one number above 0, such as 2, not {self.k!r}.")
        if self.k != 1 and self.distribution in BOUNDED:
            raise ArgumentError(
                f"The value of a {self.distribution} component is its half-width, which has no "
                "coverage factor. Leave out k, or the distribution."
            )
        if not is_number(self.dof) or not self.dof >= 1:
            raise RangeError(
                f"dof must be one number from 1, not {self.dof!r}. For an uncertainty that is "
                "known well, leave it out."
            )
        if not isinstance(self.relative, bool | np.bool_):
            raise ArgumentError(f"relative must be True or False, not {self.relative!r}.")
        checked_spread(Operand("value of a Component", as_differences(self.value)))

    @property
    def divisor(self) -> float:
        """What `value` is divided by to give the standard uncertainty."""
        bounded = BOUNDED.get(self.distribution)
        return bounded.divisor if bounded else float(self.k)
