"""The command holds a file's humidity against its other measures."""

import json
import re

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from CoolProp.HumidAirProp import HAPropsSI

KELVIN, FRACTION = np.linspace(280, 305, 12), np.linspace(0.8, 0.3, 12)
UNITS = {"tas": "K", "hurs": "%", "huss": "1", "ps": "Pa"}


def written(name, by_mass):
    """`huss` is true if it is `by_mass`, and otherwise holds a mole fraction."""
    w, x = (HAPropsSI(key, "T", KELVIN, "R", FRACTION, "P", 1e5) for key in ("W", "psi_w"))
    columns = {"tas": KELVIN, "hurs": 100 * FRACTION, "huss": w / (1 + w) if by_mass else x}
    columns["ps"] = np.full(12, 1e5)
    if name.endswith(".nc"):
        xr.Dataset({n: ("x", v, {"units": UNITS[n]}) for n, v in columns.items()}).to_netcdf(name)
    else:
        table = pd.DataFrame({f"{n} ({UNITS[n]})": v for n, v in columns.items()})
        table.to_csv(name, index=False)
    return name


@pytest.mark.parametrize("name", ["in.nc", "in.csv"])
def test_compute_warns_once_and_its_remedy_gives_the_right_number(psat, name):
    out = name.replace("in", "out")
    arguments = "compute", written(name, by_mass=False), "dewpoint", "vpd", "-o", out, "--force"
    told = psat(*arguments).stderr
    assert told.count("disagrees") == 1
    remedy = re.search(r"If so, use (--\S+) (\w+)", told).groups()
    assert "Warning" not in psat(*arguments, *remedy).stderr
    found = xr.load_dataset(out).dewpoint if name.endswith(".nc") else pd.read_csv(out).iloc[:, 4]
    assert np.allclose(found, HAPropsSI("Tdp", "T", KELVIN, "R", FRACTION, "P", 1e5), atol=0.1)


@pytest.mark.parametrize("name", ["in.nc", "in.csv"])
@pytest.mark.parametrize("is_sound", [True, False])
def test_inspect_shows_the_comparison(psat, name, is_sound):
    arguments = "inspect", written(name, by_mass=is_sound), "dewpoint"
    found = json.loads(psat(*arguments, "--json").stdout)
    (row,) = found["checks"]
    assert (row["name"], row["against"], row["agrees"]) == ("hurs", "huss", is_sound)
    assert row["ratio"] == pytest.approx(1 if is_sound else 0.622, rel=0.02)
    assert bool(found["warnings"]) is not is_sound
    assert re.search(f"hurs +huss +[.0-9]+ +{'yes' if is_sound else 'no'}", psat(*arguments).stdout)


def test_a_column_that_only_the_check_reads_may_hold_anything(psat, tmp_path):
    rows = "T (degC),Td (degC),RH (%)\n20,9.3,broken\n21,9.5,50\n"
    (tmp_path / "in.csv").write_text(rows)
    assert "Warning" not in psat("compute", "in.csv", "vpd", "--results-only").stderr
