"""``psat inspect``"""

import json
import re
from pathlib import Path

import numpy as np
import xarray as xr

from psat_plugin._files.grids import chunks


def inspect(psat, text, *arguments):
    Path("in.csv").write_text(text, encoding="utf-8")
    return psat("inspect", "in.csv", *arguments)


def test_inspect_shows_what_is_taken_and_why(psat):
    text = "Temp (°C),soil temperature (°C),RH,wind\n20,8,50,3\n25,9,40,4\n"
    found = json.loads(inspect(psat, text, "vpd", "--json").stdout)
    rows = {row.pop("name"): row for row in found["inputs"]}
    assert {name: row["taken"] for name, row in rows.items()} == {
        "Temp": True,
        "RH": True,
        "soil temperature": False,
    }
    assert (rows["RH"]["unit"], rows["RH"]["minimum"], rows["RH"]["maximum"]) == (None, 40, 50)
    assert "soil" in rows["soil temperature"]["reason"]
    assert found["error"] in psat("compute", "in.csv", "vpd", status=1).stderr

    shown = inspect(psat, text, "vpd", "--units", "RH=%").stdout
    assert re.search(r"RH +relative_humidity +% +yes +40 to 50", shown)
    assert "must be settled" not in shown


def test_inspect_shows_the_columns_of_a_table_without_names(psat):
    shown = inspect(psat, "1,20.5\n2,21\n", "--no-header").stdout
    assert re.search(r"#2 .* 20.5 to 21", shown)


def test_inspect_on_a_grid_shows_values_as_they_are_read(psat):
    dataset = xr.Dataset({"t2m": ("x", [280, 290, np.nan], {"units": "K"})})
    packing = {"dtype": "i2", "scale_factor": 0.5, "_FillValue": -1}
    dataset.to_netcdf("in.nc", encoding={"t2m": packing})
    assert re.search(r"t2m +temperature +K +yes +280 to 290", psat("inspect", "in.nc").stdout)


def test_inspect_reads_a_large_grid_by_some_of_its_chunks(psat, monkeypatch):
    monkeypatch.setattr(chunks, "_CHUNK", 10)
    xr.Dataset({"t2m": ("x", np.linspace(280, 290, 1000), {"units": "K"})}).to_netcdf("in.nc")
    assert "280 to 290" in psat("inspect", "in.nc").stdout


def test_inspect_shows_the_pressure_on_model_levels(psat):
    levels = ("lev", [0.5, 1.0], {"formula_terms": "sigma: lev ps: ps"})
    fields = {"hus": (("lev", "x"), [[0.001], [0.005]], {"units": "kg/kg"})}
    xr.Dataset(fields | {"ps": ("x", [9e4], {"units": "Pa"})}, {"lev": levels}).to_netcdf("in.nc")
    assert "45000 to 90000" in psat("inspect", "in.nc", "vapor_pressure").stdout
