"""The further quantities of moist air, against the equations of the ASHRAE Handbook."""

import json
from pathlib import Path

import pytest
import xarray as xr

AIR = "T (C),RH (%),p (hPa),line pressure (barg)\n20,50,1000,1\n"
E, P, T = 1169.63, 1e5, 293.15
W = 0.621945 * E / (P - E)
H = 1006 * 20 + W * (2501e3 + 1860 * 20)
V = 287.042 * T / (P - E)


def results(psat, *arguments, text=AIR):
    Path("in.csv").write_text(text)
    row = psat("compute", "in.csv", *arguments, "--results-only").stdout.splitlines()[-1]
    return pytest.approx([float(cell) for cell in row.split(",")], 2e-5)


@pytest.mark.parametrize(
    ("quantity", "expected"),
    [
        ("enthalpy", H),
        ("mole_fraction", E / P),
        ("specific_volume", V),
        ("density", (1 + W) / V),
        ("virtual_temperature", T * (1 + W / 0.621945) / (1 + W)),
        ("degree_of_saturation", 50 * (P - 2 * E) / (P - E)),
    ],
)
def test_each_on_a_table_and_on_a_grid(psat, quantity, expected):
    assert results(psat, quantity) == [expected]
    air = {"t2m": (T, "K"), "rh": (50.0, "%"), "sp": (P, "Pa")}
    xr.Dataset({k: ("x", [v], {"units": u}) for k, (v, u) in air.items()}).to_netcdf("in.nc")
    psat("compute", "in.nc", quantity, "-o", "out.nc")
    assert xr.load_dataset("out.nc")[quantity].item() == pytest.approx(expected, 2e-5)


def test_the_dry_bulb_takes_two_measures(psat):
    text = "dew point (C),RH (%),a (Pa)\n20,100,1169.63\n"
    assert results(psat, "dry_bulb", text=text) == [T]
    rows = json.loads(psat("inspect", "in.csv", "dry_bulb", "--json").stdout)["inputs"]
    assert {row["name"] for row in rows if row["taken"]} == {"dew point", "RH"}
    named = ["--vapor-pressure", "a", "--relative-humidity", "50 %"]
    assert results(psat, "dry_bulb", *named, text=text) == [T]


@pytest.mark.parametrize("other", ["201325 Pa", "line pressure"])
def test_at_another_pressure(psat, other):
    found = results(psat, "psat", "vapor_pressure", "--at-pressure", other)
    assert found == [2 * E, E * 2.01325]


def test_btu_needs_a_datum(psat):
    arguments = ["enthalpy", "--to", "Btu/lb"]
    assert results(psat, *arguments, "--datum", "SI") == [H / 2326]
    assert results(psat, *arguments, "--datum", "ip") == [H / 2326 + 0.240 * 32]
    assert "--datum IP" in psat("compute", "in.csv", *arguments, status=1).stderr


def test_a_psychrometers_reading(psat):
    text = "T (C),wet bulb (C),p (hPa)\n30,20,1000\n"
    found = results(psat, "vapor_pressure", "--psychrometer", "8e-4", text=text)
    assert found == [2 * E - 8e-4 * P * 10]


def test_a_unit_serves_each_kind_of_ratio_that_it_suits(psat):
    assert results(psat, "mole_fraction", "mixing_ratio", "--to", "%") == [100 * E / P, 100 * W]


@pytest.mark.parametrize(
    ("option", "value", "unit"),
    [
        ("--mole-fraction", E / P, "mol/mol"),
        ("--absolute-humidity", E / (461.52 * T), "kg/m3"),
        ("--degree-of-saturation", 50 * (P - 2 * E) / (P - E), "%"),
        ("--enthalpy", H, "J/kg"),
    ],
)
def test_each_measure_can_be_named(psat, option, value, unit):
    text = f"T (C),RH (%),p (hPa),x ({unit})\n20,90,1000,{value}\n"
    assert results(psat, "vapor_pressure", option, "x", text=text) == [E]


@pytest.mark.parametrize("option", ["--frostpoint", "--dew-or-frost-point"])
def test_a_frost_point_is_over_ice(psat, option):
    found = results(
        psat, "vapor_pressure", option, "x", "--formulation", "iapws95", text="x (K)\n230\n"
    )
    assert found == [8.94735]  # The check value of IAPWS R14-08.


def test_the_enhancement_factor(psat):
    factor = 1.0016 + 3.15e-6 * 1000 - 0.074 / 1000  # WMO-No. 8, Annex 4.B.
    assert results(psat, "vapor_pressure", "--enhancement", "wmo") == [E * factor]


def test_a_value_is_asked_for_its_unit_in_a_way_that_works(psat):
    Path("in.csv").write_text(AIR)
    said = psat("compute", "in.csv", "density", "--pressure", "1000", status=1).stderr
    assert '--pressure "1000 UNIT"' in said


def test_compare_takes_another_reference(psat):
    assert " +0.0 ppm" in psat("compare", "wexler1976", "--reference", "wexler1976").stdout
