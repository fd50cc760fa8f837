"""The calibrations of the triple point's apparatus, and one's own in `reduce`."""

import numpy as np
import pint
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin.papers import triple_point
from psat_plugin.papers._printed import printed

A, B = 3.9855387e-3, -5.8755669e-7


def test_the_thermometer_at_the_fixed_points_and_between():
    # IPTS-68 is t′ itself at its fixed points, and the correction is −9.1 mK at 50 °C.
    t = np.array([0, 50, 100, 419.58, 630.74])
    ohms = 25.556279 * (1 + A * t + B * t**2)
    found = triple_point.thermometer(1000 * ohms, units="mohm")
    assert_allclose(found - t, [0, -0.00912, 0, 0, 0], atol=1e-5)


def test_table_1_is_as_far_off_as_the_manual_says():
    rows = printed("guildner1976_table1_manometer")
    excess = triple_point.thermometer(rows.prt_ohm, units="ohm").values - rows.t_cap_degC
    assert_allclose(excess, 0.0018, atol=1e-4)
    with_resistor = triple_point.thermometer(
        rows.prt_ohm, at_triple_point=25.557275 * 1.0000067, units="ohm"
    )
    assert_allclose(with_resistor, rows.t_cap_degC, 0, 1e-4)
    rows = printed("guildner1976_table2_manometer_zero")
    stated = printed("guildner1976_appendix3_zpres").t_ref_degC.values
    off = np.sort(abs(triple_point.thermometer(rows.prt_ohm, units="ohm").values - stated))
    assert (off[5] < 0.0031, *off[[6, 9]].round(2)) == (True, 0.12, 0.15)


def test_the_thermometer_chains_into_reduce_with_its_scale():
    readings = triple_point.printed_readings()
    ohms = printed("guildner1976_table1_manometer").prt_ohm.values
    readings["temperature"] = triple_point.thermometer(
        xr.DataArray(ohms, readings.coords, attrs={"units": "ohm"})
    )
    change = triple_point.reduce(readings).sets.manometer - triple_point.reduce().sets.manometer
    assert_allclose(change, 0.00183 * (0.0147 - 1.7255e-4 * 610.7), 0.04)


def test_another_thermometer_is_told_its_offset():
    with pytest.raises(pp.RangeError, match=r'offset="0\.003986 ohm"'):
        triple_point.thermometer("100 ohm", at_triple_point="100 ohm")
    found = triple_point.thermometer("100 ohm", at_triple_point="100 ohm", offset="0.003986 ohm")
    assert float(found) == pytest.approx(0.01, abs=1e-5)


def test_table_4_and_ones_own_balances():
    cells = triple_point.capacitances()
    found = [x.m_as("pF") for x in (cells.c_t, cells.upper, cells.left, cells.right)]
    assert_allclose(found, [0.04368, 8.16092, 3.07540, 3.01945], 0, 5e-6)
    own = triple_point.capacitances(
        [0, 0, 1000], standard=8000, diameters=pint.Quantity([40, 20, 20], "mm"), units="fF"
    )
    assert_allclose([x.m_as("pF") for x in (own.upper, own.left, own.right)], [8, 3.5, 2.5])
    # A plate capacitor has C = ε₀ A/S.
    assert own.left_gap.m_as("m") == pytest.approx(8.8542e-12 * np.pi * 1e-4 / 3.5e-12, rel=1e-4)


def test_the_capacitors_zero_is_that_of_table_2():
    for row in printed("guildner1976_table2_manometer_zero").itertuples():
        emfs = (row.emf_upper_cell_uV, row.emf_left_cell_uV, row.emf_right_cell_uV)
        found = triple_point.capacitor_zero(f"{row.c_var_pF} pF", *emfs, units="uV")
        assert found.m_as("pF") == pytest.approx(row.c_var_corrected_pF, abs=6e-6)


def test_the_zero_line():
    emf = np.array([980.0, 990, 1000, 1010])
    zeros = 893.627 - 0.748503 * emf
    assert_allclose(triple_point.diaphragm_zero(emf / 1000, units="mV").m, zeros)
    # These residuals have no mean and no slope.
    line = triple_point.zero_line(emf / 1000, zeros + np.array([11, 9, 9, 11]), units="mV")
    found = (line.intercept.m, line.slope.m_as("1/uV"), line.sd.m)
    assert found == pytest.approx((903.627, -0.748503, 2**0.5))
    assert_allclose(triple_point.diaphragm_zero(emf, line, units="uV").m, zeros + 10)


@pytest.mark.parametrize(
    ("own", "term", "change", "tolerance"),
    [
        # By table 6, 0.044703 pF are 0.79532 Pa. Three quarters of the zero count.
        ({"capacitor_zero": "25.35 fF"}, "capacitor", 0.00075 * 0.79532 / 0.044703, 0.01),
        # With the last set's rates as the zero, its printed correction goes.
        ({"leak_zero": pint.Quantity([16, 40, 22], "mtorr/min")}, "wringing", -0.00357, 0.003),
        ({"leak_zero": [f"{x} mtorr/min" for x in (16, 40, 22)]}, "wringing", -0.00357, 0.003),
        # The effect goes nearly as 1/r², so the text's radius takes 0.4 mPa off 15.4 mPa.
        ({"radius": "1.512 mm"}, "thermomolecular", -0.0004, 0.05 / 0.4),
        ({"sensitivity": "5.896 mPa"}, "diaphragm", 0.00048, 0.01),
        # Plates of twice the area have twice the gap, and the mercury falls twice as far.
        (
            {
                "cells": triple_point.capacitances(
                    diameters=pint.Quantity([3.07838, 1.88488, 1.88509], "cm") * 2**0.5
                )
            },
            "capacitor",
            0.77502,
            1e-4,
        ),
    ],
)
def test_reduce_takes_ones_own_apparatus(own, term, change, tolerance):
    difference = (triple_point.reduce(**own).sets - triple_point.reduce().sets).sel(set=5)
    assert float(difference[term]) == pytest.approx(change, rel=tolerance)
    assert float(difference.total) == pytest.approx(float(difference[term]))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: triple_point.reduce(radius=0.15), "radius has no unit.*or text"),
        (lambda: triple_point.reduce(leak_zero=[15, 39, 5]), "leak_zero has no unit"),
        (lambda: triple_point.reduce(capacitor_zero="1 m"), "Give it in pF"),
        (lambda: triple_point.reduce(sensitivity=pint.Quantity([1, 2], "Pa")), "length"),
        (lambda: triple_point.reduce(cells=[1, 2, 3]), "result of capacitances"),
        (lambda: triple_point.thermometer("0.2758 ohm"), "outside 0 to 630.74"),
        (lambda: triple_point.thermometer("90 ohm"), "outside 0 to 630.74"),
        (lambda: triple_point.thermometer("27 ohm", b=5.9e-7), "platinum has"),
        (lambda: triple_point.thermometer("27 ohm", a=[4e-3] * 2), "single finite"),
        (lambda: triple_point.capacitances([1, 2], units="pF"), "three readings"),
        (lambda: triple_point.capacitances([44, 24, 12], units="pF"), "Check their unit"),
        (lambda: triple_point.zero_line([1, 1, 1], [1, 2, 3], units="mV"), "one emf"),
        (lambda: triple_point.diaphragm_zero("1 mV", (1, 2)), "result of zero_line"),
    ],
)
def test_errors(call, words):
    with pytest.raises(pp.PsatError, match=words):
        call()
