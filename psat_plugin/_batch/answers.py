"""What is said once all values have been seen: that none has an answer, or that % is doubtful."""

import itertools
import warnings
from collections.abc import Callable, Hashable, Iterable

from .._calls.faults import in_parts
from .._calls.mix_ups import possible_mix_ups
from .._core.errors import InputWarning, PsatWarning, RangeError, RangeWarning, warn
from .._core.remedies import Outcome, Remedy
from .._quantities.catalogue import QUANTITIES, unit_for
from .request import Calculation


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


def warn_of_fractions(
    calculations: Iterable[Calculation], largest_of: Callable[[Hashable], float]
) -> None:
    """Once for each variable or column, given its largest value in the whole file."""
    (rule,) = possible_mix_ups({"relative_humidity": unit_for("relative_humidity", "%", "")})
    low, high = rule.peak
    for name, role in {n: r for each in calculations for r, n in each.percents.items()}.items():
        if low < (largest := largest_of(name)) <= high:
            taken = f"The {QUANTITIES[role].long_name} {name!r} was taken in %"
            fix = Remedy("If it is a fraction, use {}.", relabel={name: rule.meant})
            warn(InputWarning(f"{taken}, but never exceeds {largest:.3g}.", fix))
