"""A formula without its flags gives the same numbers, and leaves just the flagged values."""

import math

import numpy as np
import pytest

from psat_plugin._engine.formula import flag, trace, when, where
from psat_plugin._engine.on_arrays import ArrayFunction
from psat_plugin._engine.on_floats import float_function
from psat_plugin._engine.on_vectors import Kernel
from psat_plugin._engine.unflagged import unflagged


def nested_ranges(x, y):
    inside = where((x < -3) | (x >= 3), math.nan, x)
    for i, condition in enumerate((x < -3, inside < -1, inside >= 2, x >= 3)):
        flag(i, condition)
    return [inside * y]


def with_a_branch(x, y):
    positive = where(y < 0, math.nan, y)
    flag("negative", y < 0)
    flag("both", (x > 2) & (positive > 2))
    return [*when(x > 0, lambda: [positive + 1], [positive]), where((x > 2) & (y < 0), y, 7.0)]


def partly_flagged(x, y):
    flag("low", x < -2)
    flag("other", y < -1)
    flag("between", x < y - 4)
    return [where((x < -2) | (x > 2), math.nan, x), where(x < -2, x, y), where(~(y < -1), x, y)]


@pytest.mark.parametrize("function", [nested_ranges, with_a_branch, partly_flagged])
def test_against_the_whole_formula(function):
    whole = trace(function, 2)
    short, numbers = unflagged(whole), [*np.arange(-4.0, 4.5, 0.5), math.nan, math.inf]
    arrays = [x.ravel() for x in np.meshgrid(numbers, numbers)]
    outs = list(np.empty((len(whole.outputs), arrays[0].size)))
    left, _ = Kernel(short, "d" * (2 + len(outs)))(arrays, outs)
    on_floats = float_function(short)
    for i, row in enumerate(np.transpose(arrays)):
        flags = {}
        with np.errstate(all="ignore"):
            expected = np.ravel(ArrayFunction(whole)(row[:, None], flags))
        found = on_floats(row.tolist())
        assert (i in left) == (found is None) == bool(flags)
        if not flags:
            np.testing.assert_array_equal(found, expected)
            np.testing.assert_array_equal([out[i] for out in outs], expected)


def test_of_nested_ranges_only_the_narrowest_is_tested():
    steps = unflagged(trace(nested_ranges, 2)).steps
    assert sorted(step.operation for step in steps) == ["*", "<", "<=", "leave", "leave"]
