"""Refusing a calculation in which nothing has an answer."""

import warnings
from collections.abc import Callable

from .._core.errors import RangeError, RangeWarning


def refuse_if_beyond_limits(calculate: Callable[..., object]) -> None:
    """For a calculation that gave only NaN: if the limits are why, raise with the likely unit.

    `calculate` is run again with ``out_of_range="extrapolate"``, which warns of the limits alone.
    """
    with warnings.catch_warnings():
        warnings.simplefilter("error", RangeWarning)
        try:
            calculate(out_of_range="extrapolate")
        except RangeWarning as warning:
            reason = str(warning).splitlines()[0].replace(" and gave NaN", "")
            raise RangeError(f"No value has an answer. {reason}") from None
