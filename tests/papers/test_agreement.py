import numpy as np
import pint
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import psat_plugin as pp
from psat_plugin.papers import gold

LABS = list("aaabbbccc")
VALUES = np.array([1.0, 2, 4, 3, 5, 6, 9, 9.5, 20])


def test_the_f_test_against_a_table_of_f():
    result = gold.within_laboratories(VALUES, LABS, 1, 10, rejected="c")
    assert_allclose(result.laboratories.f, VALUES.reshape(3, 3).var(axis=1, ddof=1))
    # The 5 % points of F(2, 10) and F(4, 10), and the 1 % point of the first.
    assert_allclose([result.laboratories.limit[0], result.limit], [4.10, 3.48], atol=0.005)
    strict = gold.within_laboratories(VALUES, LABS, 1, 10, confidence=0.99)
    assert strict.laboratories.limit[0] == pytest.approx(7.56, abs=0.005)
    assert (result.f, result.passed, strict.passed) == (pytest.approx(7 / 3), True, False)
    assert result.laboratories.passed.values.tolist() == [True, True, False]
    # For two degrees of freedom the tail has a closed form.
    assert_allclose(result.laboratories.probability, (1 + result.laboratories.f / 5) ** -5)


def test_sound_laboratories_with_unequal_errors_have_a_mean_f_of_one():
    errors = np.tile([1.0, 2, 3], 4000)
    values = np.random.default_rng(1).normal(5, errors)
    result = gold.within_laboratories(values, np.arange(errors.size) // 3, errors, 1e6)
    assert result.f == pytest.approx(1, abs=0.05)
    assert float(result.laboratories.passed.mean()) == pytest.approx(0.95, abs=0.02)


def test_students_test_of_two_equal_laboratories_is_the_usual_one():
    result = gold.between_laboratories(VALUES, LABS, rejected=["c"])
    # Each lies half their difference from the consensus.
    usual = stats.ttest_ind(VALUES[:3], VALUES[3:6])
    assert_allclose(result.laboratories.t[:2], usual.statistic / 2**0.5 * np.array([1, -1]))
    assert (result.degrees_of_freedom, result.limit) == (4, pytest.approx(2.776, abs=5e-4))
    assert result.consensus.mean.m == pytest.approx(3.5)
    assert result.laboratories.passed.values.tolist() == [True, True, False]
    probability = float(result.laboratories.probability[0])
    at_its_edge = gold.between_laboratories(
        VALUES, LABS, rejected={"c"}, confidence=1 - probability
    )
    assert at_its_edge.limit == pytest.approx(abs(result.laboratories.t[0]))


def test_the_papers_verdicts_on_its_rejected_laboratories():
    runs = gold.printed_results("second")
    result = gold.within_laboratories(
        runs.heat,
        runs.laboratory,
        0.020**0.5 * runs.f2.values,
        113,
        rejected=[9, 10, 11],
        units="cal/mol",
    )
    # Section 6.1: the variation of laboratories 10 and 11 was especially large.
    assert result.laboratories.sortby("f").laboratory.values[-2:].tolist() == [11, 10]
    assert result.passed


def test_units_of_values_and_errors():
    celsius = pint.Quantity(VALUES, "degC")
    for error in ("500 mK", "0.5 degC", pint.Quantity(0.9, "delta_degF")):
        assert gold.within_laboratories(celsius, LABS, error, 10, rejected="c").f == pytest.approx(
            28 / 3
        )
    table = gold.between_laboratories(celsius, LABS).laboratories
    assert (table.average.units, table.deviation.units) == (
        "degree_Celsius",
        "delta_degree_Celsius",
    )
    with pytest.raises(pp.UnitError, match="never guessed"):
        gold.within_laboratories(pint.Quantity(VALUES, "%"), LABS, 0.5, 10)
    with pytest.raises(pp.UnitError, match="Give it in"):
        gold.within_laboratories(celsius, LABS, "1 Pa", 10)


def test_a_laboratory_with_one_run_has_a_t_but_no_f():
    values, labs = [1, 2, 3, 5, 4], list("aabbc")
    assert list(gold.within_laboratories(values, labs, 1, 9).laboratories.laboratory) == ["a", "b"]
    assert np.isfinite(gold.between_laboratories(values, labs).laboratories.t).all()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: gold.within_laboratories([1, 2], ["a", "b"], 1, 9), "at least two runs"),
        (lambda: gold.within_laboratories(VALUES, LABS, [1, 1], 9), "differ in length"),
        (lambda: gold.within_laboratories(VALUES, LABS, 0, 9), "positive"),
        (lambda: gold.within_laboratories(VALUES, LABS, 1, [9, 8]), "one positive number"),
        (lambda: gold.within_laboratories(VALUES, LABS, 1, 9, confidence=95), "such as 0.95"),
        (lambda: gold.between_laboratories(VALUES, LABS, rejected=["d"]), "rejected names 'd'"),
        (lambda: gold.between_laboratories(VALUES, LABS, rejected=VALUES > 8), "True or False"),
        (lambda: gold.between_laboratories(VALUES, LABS, rejected=["a", "b"]), "two accepted"),
        (lambda: gold.between_laboratories([1, 1, 2, 2], list("aabb")), "identical"),
        (lambda: gold.between_laboratories([1, np.nan, 2, 3], list("aabb")), "Point 2"),
    ],
)
def test_errors(call, words):
    with pytest.raises(pp.PsatError, match=words):
        call()
