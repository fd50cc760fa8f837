"""What users stored with the first release opens whole, and serves as an input as it did."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import psat_plugin as pp

FOLDER = Path(__file__).parent / "released"
#: At 20 and 25 °C on IPTS-68, from Table 7 of Wexler (1976), and the humidities that were given.
SATURATION, HUMIDITY = np.array([2338.54, 3168.74]), np.array([0.5, 0.4])
GRIDS = ["command.nc", "command.zarr", "python.nc", "python.zarr"]


def load(path):
    """On Windows, xarray fails while it guesses the engine of a folder."""
    return xr.load_dataset(path, engine="zarr" if Path(path).suffix == ".zarr" else None)


def close(found, expected):
    np.testing.assert_allclose(found, expected, rtol=0, atol=0.005)


@pytest.mark.parametrize("name", GRIDS)
def test_a_grid_keeps_its_numbers_and_its_scale(name):
    stored = load(FOLDER / name)
    close(stored.saturation_vapor_pressure, SATURATION)
    assert stored.time.dt.hour.values.tolist() == [0, 1]
    assert stored.dewpoint.reference_scale == stored.temperature_scale == "IPTS-68"
    # Read as ITS-90, the dew point would give another pressure.
    close(pp.psat(stored.dewpoint), SATURATION * HUMIDITY)
    close(stored.psat.vapor_pressure(), SATURATION * HUMIDITY)


@pytest.mark.parametrize("output", ["out.nc", "out.zarr"])
@pytest.mark.parametrize("name", GRIDS)
def test_a_grid_is_an_input_of_the_command(psat, name, output):
    psat("compute", FOLDER / name, "vapor_pressure", "-o", output)
    result = load(output)
    close(result.vapor_pressure, SATURATION * HUMIDITY)
    assert result.temperature_scale == "IPTS-68"
    assert result.time.dt.hour.values.tolist() == [0, 1]


@pytest.mark.parametrize("name", ["command.csv", "command.xlsx"])
def test_a_table_is_an_input_of_the_command(psat, name):
    result = psat("compute", FOLDER / name, "vapor_pressure", "--dewpoint", "dewpoint")
    table = pd.read_csv(io.StringIO(result.stdout))
    assert list(table)[:3] == ["hour", "Temp (°C)", "RH (%)"]
    close(table["saturation_vapor_pressure (Pa)"], SATURATION)
    close(table["vapor_pressure (Pa)"], SATURATION * HUMIDITY)


def test_a_table_of_the_curve_is_an_input_of_the_command(psat):
    psat("compute", FOLDER / "table.nc", "-o", "out.nc")
    close(xr.load_dataset("out.nc").saturation_vapor_pressure, SATURATION)
    text = psat("compute", FOLDER / "table.csv", "--results-only").stdout
    close(np.loadtxt(text.splitlines()[1:]), SATURATION)
