"""What is said once all values have been seen, and none has an answer."""

import itertools
import warnings
from collections.abc import Callable

from .._calls.faults import in_parts
from .._core.errors import PsatWarning, RangeError, RangeWarning, warn
from .._core.remedies import Outcome


def refuse_if_beyond_limits(calculate: Callable[..., object]) -> None:
    """For a calculation that gave only NaN: raise if the limits are why, and otherwise warn.

    `calculate` is run again with ``out_of_range="extrapolate"``, which warns of the limits alone.
    """
    with in_parts(), warnings.catch_warnings():
        warnings.simplefilter("error", RangeWarning)
        try:
            calculate(out_of_range="extrapolate")
        except RangeWarning as warning:
            first = itertools.takewhile(lambda part: part != "\n", warning.parts)
            reason = (part for part in first if not isinstance(part, Outcome))
            raise RangeError("No value has an answer.", *reason) from None
    warn(
        PsatWarning(
            "No value has an answer: each lacks an input, is out of range, or is impossible, as a "
            "vapour pressure above the air pressure is. Check the inputs and their units."
        )
    )
