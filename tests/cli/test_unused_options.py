"""No option is silently ignored."""

import re
from pathlib import Path

import pytest
import xarray as xr

#: The saturation pressure at 20 °C, in Pa.
AT_20 = 2339.26


@pytest.fixture(autouse=True)
def files(psat):
    Path("in.csv").write_text("T (degC),RH (%),Td (degC)\n20,100,20\n")
    psat("compute", "in.csv", "-o", "in.xlsx")
    air = {"t2m": (20.0, "degC"), "rh": (100.0, "%"), "vapor_pressure": (1.0, "Pa")}
    xr.Dataset({k: ("x", [x], {"units": unit}) for k, (x, unit) in air.items()}).to_netcdf("in.nc")


@pytest.mark.parametrize(
    ("command", "unused"),
    [
        ("compute in.csv", "--keep T --sheet a --group g --level-type x --member m"),
        ("compute in.xlsx", "--separator tab --encoding cp1250"),
        ("compute in.nc -o out.nc --force", "--results-only --sheet a --decimal comma --member m"),
        ("inspect in.nc", "--no-header"),
        ("inspect in.csv", "--group g"),
        ("compute in.csv vpd --dewpoint Td", "--relative-humidity RH"),
        ("compute in.csv dewpoint --relative-humidity RH", "--dewpoint Td"),
    ],
)
def test_an_option_without_effect_is_warned_of(psat, command, unused):
    plain, result = psat(*command.split()), psat(*command.split(), *unused.split())
    assert "Warning" not in plain.stderr
    assert result.stdout == plain.stdout
    warned = re.findall(r"Warning: (\S+) has no effect", result.stderr)
    assert sorted(warned) == sorted(re.findall(r"--\S+", unused))


def test_two_measures_may_each_serve_a_result(psat):
    named = ["--dewpoint", "Td", "--relative-humidity", "RH"]
    assert "Warning" not in psat("compute", "in.csv", "dewpoint", "vpd", *named).stderr


def test_a_variable_with_the_name_of_a_result_is_not_kept(psat):
    result = psat("compute", "in.nc", "vapor_pressure", "--keep", "vapor_pressure", "-o", "out.nc")
    assert "Warning: 'vapor_pressure' was not kept" in result.stderr
    assert xr.load_dataset("out.nc").vapor_pressure.item() == pytest.approx(AT_20, 1e-5)
