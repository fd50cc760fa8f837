"""The engine by itself: each kind of step, in each of the three ways to run it."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from psat_plugin._engine import machine_code
from psat_plugin._engine.cubics import CubicTable, exp
from psat_plugin._engine.formula import (
    choose,
    clip,
    constant,
    flag,
    nan_where,
    repeat,
    sqrt,
    through_numpy,
    when,
    where,
)
from psat_plugin._engine.on_vectors import Kernel
from psat_plugin._engine.program import Program
from psat_plugin._engine.roots import find_root

RANDOM = np.random.default_rng(0)


def in_every_way(function, *arrays):
    """NumPy's result and flags, once the kernel and the floats are seen to agree."""
    program, flags = Program(function, len(arrays)), {}
    with np.errstate(all="ignore"):
        (expected,) = program.on_arrays(arrays, flags)
    out = np.empty(expected.size)
    left, flagged = Kernel(program.formula, "d" * (len(arrays) + 1))(arrays, [out])
    assert left.size < out.size / 2
    out[left] = expected[left]
    assert out.tobytes() == expected.tobytes()
    assert set(flagged) == set(flags)
    floats = np.ravel(
        [program.on_floats(row) or [math.nan] for row in np.transpose(arrays).tolist()]
    )
    answered = ~np.isnan(floats)
    assert answered.sum() > out.size / 2
    assert floats[answered].tobytes() == expected[answered].tobytes()
    return expected, flags


@pytest.fixture(autouse=True, params=["this processor", "no vector extensions"])
def _processor(request, monkeypatch):
    if request.param == "no vector extensions":
        monkeypatch.setattr(machine_code, "processor", lambda _: ("", ""))


def test_arithmetic_is_numpys_with_nothing_fused():
    def arithmetic(x, y, where=where):
        return where((x < y) & ~(x >= 0.5) | (y >= 2), abs(x * y + x) / y, 1 / x - (3 - y) * 0.1)

    x, y = RANDOM.normal(size=(2, 1003))
    x[:5], y[3:8] = 2 * [[0.0, -0.0, np.inf, np.nan, 5e-324]]
    with np.errstate(all="ignore"):
        assert_array_equal(in_every_way(arithmetic, x, y)[0], arithmetic(x, y, np.where))


@pytest.mark.parametrize(
    ("formula", "plainly"),
    [
        (lambda x: -x, np.negative),
        (lambda x: where(x == 0, 1.0, x), lambda x: np.where(x == 0, 1.0, x)),
        (lambda x: where(np.float64(2) == x, 1.0, x), lambda x: np.where(x == 2, 1.0, x)),
        (lambda x: where(x != abs(x), 1.0, 2.0), lambda x: np.where(x != abs(x), 1.0, 2.0)),
        (lambda x: x**1, lambda x: x),
        (lambda x: x**2.0, np.square),
        (lambda x: x**3, lambda x: x * x * x),
        (lambda x: -(x ** np.int64(-2)), lambda x: -1 / np.square(x)),
        (lambda x: x**0, lambda x: np.where(np.isfinite(x), 1.0, np.nan)),
        (sqrt, np.sqrt),
        (lambda x: constant(7, like=x), lambda x: np.where(np.isfinite(x), 7.0, np.nan)),
        (lambda x: nan_where(x, 1 / x), lambda x: np.where(np.isfinite(1 / x), x, np.nan)),
        (lambda x: where(x > 1, x * 0.0, x * -0.0), lambda x: x * np.where(x > 1, 0.0, -0.0)),
    ],
)
def test_operators_and_functions_to_the_last_bit(formula, plainly):
    x = np.append([0.0, -0.0, 2, np.inf, -np.inf, np.nan, 5e-324], RANDOM.normal(2, 2, 200))
    with np.errstate(all="ignore"):
        expected = plainly(x)
    expected = np.where(np.isnan(expected), np.nan, expected)
    assert in_every_way(formula, x)[0].tobytes() == expected.tobytes()


@pytest.mark.parametrize("exponent", [-7, 4, 5, 6, 13])
def test_higher_powers(exponent):
    x = RANDOM.normal(size=100)
    assert_allclose(in_every_way(lambda x: x**exponent, x)[0], x**exponent, 2e-15)


@pytest.mark.parametrize(
    ("formula", "advice"),
    [
        (lambda x: x if x > 0 else -x, "Use where"),
        (lambda x: x if x == 0 else -x, "Use where"),
        (lambda x: x if x in (0, 1) else -x, "Use where"),
        (lambda x: max(x, 0), "Use where"),
        (lambda x: x**0.5, "whole number"),
        (lambda x: x**math.inf, "whole number"),
        (lambda x: x**x, "whole number"),
        (lambda x: 10**x, "whole number"),
        (lambda x: x > 0, "needs a number"),
        (lambda x: (x > 0) + (x > 1), "needs a number"),
        (lambda x: where((x > 0) == (x > 1), x, 0), "needs a number"),
        (lambda x: when(x > 0, lambda: [x > 1], [0.0])[0], "needs a number"),
        (lambda x: where(x, 1, 0), "needs a comparison"),
        (lambda x: where(True, x, 0), "needs a comparison"),
        (lambda x: where(~x, 1, 0), "needs a comparison"),
        (lambda x: repeat(x > 0, lambda y: (y, y - 1), [x], 9)[0], "needs a comparison"),
        (lambda x: Program(lambda y: x + y, 1), "one formula"),
    ],
)
def test_what_a_formula_cannot_mean_is_refused(formula, advice):
    with pytest.raises(TypeError, match=advice):
        Program(formula, 1)


def test_each_value_leaves_nested_loops_by_itself():
    def halvings(x):
        def advance(x, before, count):
            (count,) = choose(x > 100, lambda: [count + 10], lambda: [count + 1])
            return x > 2, x * 0.5, x, count

        _, before, count = repeat(x > 1, advance, [x, 0.0, 0.0], 12)
        return before + count

    def plainly(x):
        before, count, rounds = 0.0, 0.0, 0
        while x > 1 and rounds < 12:
            x, before, count, rounds = x / 2, x, count + (10 if x > 100 else 1), rounds + 1
        return before + count

    x = 10 ** RANDOM.uniform(-1, 5, 501)
    assert in_every_way(halvings, x)[0].tolist() == [plainly(each) for each in x]


def test_a_note_keeps_examples_and_is_refused_in_a_loop():
    def noting(x):
        flag("large", x > 90, x)
        flag("negative", x < 0, x)
        return x + 1

    _, flags = in_every_way(noting, np.arange(100.0))
    assert {key: list(found) for key, found in flags.items()} == {"large": list(range(91, 100))}
    with pytest.raises(TypeError, match="before or after"):
        Program(lambda x: when(x > 0, lambda: [noting(x)], [0.0])[0], 1)


def test_a_table_of_several_functions_and_their_derivatives():
    table = CubicTable(lambda x: np.array([np.log(x), np.sin(x)]), (0.5, 8), 10, 1e-11, 2, floor=1)
    x = RANDOM.uniform(0.5, 8, 999)
    assert_allclose(in_every_way(table, x)[0], np.log(x), 0, 1e-11)
    assert_allclose(in_every_way(lambda x: table.near(x)[1].slope(), x)[0], np.cos(x), 0, 1e-7)
    assert_allclose(in_every_way(lambda x: table.near(x)[1].curvature(), x)[0], -np.sin(x), 0, 1e-4)


def test_what_misses_a_table_goes_to_its_equation_and_makes_no_false_note():
    table = CubicTable(lambda x: np.abs(x - 1.3), (1, 2), 8, 1e-12)

    def kinked(x):
        result = table(x)
        flag("no number", ~(result >= 0), x)
        return result

    x = np.append([1.3001, 1.2999, 0.5, -1, 0, 7, np.inf], RANDOM.uniform(1, 2, 500))
    result, flags = in_every_way(kinked, x)
    assert_allclose(result, np.abs(x - 1.3), 1e-12)
    assert not flags


def test_a_table_is_fitted_only_where_it_is_read():
    seen = []
    table = CubicTable(lambda x: seen.append(x) or np.sqrt(x), (1, 1024), 13, 1e-12)
    program = Program(table, 1)
    assert program.on_floats([9.0])[0] == pytest.approx(3, 1e-12)
    program.on_arrays([np.array([9.001])], {})
    (points,) = seen
    assert 8.7 < points.min() < points.max() < 9.3


def test_the_exponential():
    x = np.append([-700, 700, 40, -np.inf], RANDOM.uniform(-32, 32, 2000))
    assert_allclose(in_every_way(exp, x)[0], np.exp(x), 1e-13)


@pytest.mark.parametrize("roughness", [0.2, 1, 1.2])
def test_a_root_is_found_from_any_guess_with_a_rough_slope(roughness):
    def logarithm(y, guess):
        return find_root(lambda x: (exp(x) - y, roughness * exp(x)), guess, -20.0, 20.0)

    root, guess = RANDOM.uniform(-22, 22, (2, 2000))
    root[0] = np.nan
    expected = np.where(abs(root) > 20, root * np.inf, root)
    assert_allclose(in_every_way(logarithm, np.exp(root), guess)[0], expected, 0, 5e-8)


def test_with_no_slope_the_search_does_not_leap_to_an_end():
    def misleading_at_the_low_end(root):
        return find_root(
            lambda x: (where(x < -9, 1.0, x - root), 0.0), constant(5, like=root), -10, 10
        )

    root = RANDOM.uniform(-2, 2, 100)
    with np.errstate(all="ignore"):
        assert_allclose(
            Program(misleading_at_the_low_end, 1).on_arrays([root], {})[0], root, 0, 1e-9
        )


def test_the_root_at_a_step_is_the_step():
    def step_at(edge):
        return find_root(lambda x: (x + where(x > edge, 9.0, -9.0), 1.0), clip(edge, 0, 0), -5, 5)

    edge = RANDOM.uniform(-4, 4, 100)
    assert_allclose(in_every_way(step_at, edge)[0], edge, 0, 1e-10)


def test_floats_leave_a_division_by_zero_to_the_arrays():
    assert Program(lambda x: 1 / x, 1).on_floats([0.0]) is None


def test_a_step_through_numpy_is_left_to_arrays(kernel):
    program = Program(lambda x: when(x > 0, lambda: [through_numpy(np.cbrt, x)], [0.0])[0] + 1, 1)
    x, out = np.arange(-1.0, 16.0) ** 3, np.empty(17)
    program.expect(10**9)
    program.fill([x], [out], {}, [])
    assert_allclose(out, [1, *range(1, 17)], rtol=1e-15)
    assert program.on_floats([8.0]) is None
