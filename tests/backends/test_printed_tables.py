"""Every surviving cell of the NBS tables, through the public functions."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import psat_plugin as pp

TABLES = Path(pp.__file__).parent / "papers" / "data"


def read(name):
    return pd.read_csv(TABLES / f"{name}.csv", dtype=str)


def last_digit(cells):
    return np.array([10.0 ** -len(cell.partition(".")[2]) for cell in cells])


@pytest.mark.parametrize(
    ("name", "function", "formulation", "scale", "cells", "tolerance"),
    [
        ("wexler1976_table7_pressure", pp.psat, "wexler1976", "IPTS-68", 1000, 0.51),
        ("wexler1976_table7_derivative", pp.slope, "wexler1976", "IPTS-68", 100, 0.51),
        ("wexler_greenspan1971_table5_ipts48", pp.psat, "wexler1971_eq17", "IPTS-48", 953, 0.51),
        ("wexler_greenspan1971_table6_ipts68", pp.psat, "wexler1971", "IPTS-68", 956, 1),
        ("wexler1976_table4_tts_vs_ipts68", pp.psat, "wexler1976_eq11", "TTS-1976", None, 1),
    ],
)
def test_table(name, function, formulation, scale, cells, tolerance):
    table = read(name)
    if cells is None:
        table = table[table.iloc[:, 0] != "5"]  # A misprint, by the row's own difference.
    else:
        assert len(table) == cells
    t, printed = table.iloc[:, 0].to_numpy(float), table.iloc[:, 1]
    found = function(t, formulation, units="degC", scale=scale)
    assert (abs(found - printed.to_numpy(float)) / last_digit(printed)).max() <= tolerance


@pytest.mark.parametrize("equation", ["eq16", "eq17", "eq18a", "eq18b", "eq18c"])
def test_1971_table_2(equation):
    table = read("wexler_greenspan1971_table2_stimson")
    found = pp.psat(
        table.t48_degC.to_numpy(float), f"wexler1971_{equation}", units="degC", scale="ITS-48"
    )
    printed = table[f"{equation}_minus_obs_Pa"]
    difference = found - table.p_Pa.to_numpy(float)
    assert (abs(difference - printed.to_numpy(float)) <= last_digit(printed)).all()


@pytest.mark.parametrize(
    ("short", "full", "ppm"),
    [
        ("wexler1971_eq18a", "wexler1971_eq17", 53),
        ("wexler1971_eq18b", "wexler1971_eq17", 10),
        ("wexler1971_eq18c", "wexler1971_eq17", 4),
        ("wexler1971_eq24", "wexler1971", 9),
        ("wexler1971_eq17", "wexler1971", 0.5),
        ("wexler1976_eq11", "wexler1976", 0.5),
        ("wexler1976_eq16a", "wexler1976", 0.4),
        ("wexler1976_eq16b", "wexler1976", 27),
        ("hardy1998", "wexler1976", 0.5),
        ("hardy1998_ice", "wexler1977", 0.5),
    ],
)
def test_equations_agree_across_scales_as_their_sources_say(short, full, ppm):
    assert abs(pp.compare(short, full, scale="IPTS-68").deviation).max() <= ppm


def test_headline_values():
    assert pp.psat("25 degC").m_as("Pa") == pytest.approx(3169.920, abs=5e-4)
    assert pp.psat("25 degC", scale="IPTS-68").m_as("Pa") == pytest.approx(3168.739, abs=5e-4)
