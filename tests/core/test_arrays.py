import numpy as np
import pytest
from numpy.testing import assert_array_equal

from psat_plugin._core.arrays import piecewise

PIECES = ((0.0, 1.0), np.negative), ((2.0, 3.0), np.square)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ([], []),
        ([0, 1], [0, -1]),
        ([[2], [3]], [[4], [9]]),
        ([1, 1.5, 2, 4], [-1, np.nan, 4, np.nan]),
        ([np.nan, 3], [np.nan, 9]),
        (3, 9),
    ],
)
def test_each_value_takes_the_equation_of_its_own_interval(given, expected):
    assert_array_equal(piecewise(np.array(given, float), *PIECES), np.array(expected), strict=False)
