"""The command holds a file's humidity against its other measures."""

import json
import re

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from CoolProp.HumidAirProp import HAPropsSI

from psat_plugin._files.parquet import parquet_table
from psat_plugin._files.tables import row_table
from psat_plugin._files.text.text_table import TextTable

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


def station(is_faulty):
    """Air of 20 °C and 50 % has a dew point of 9.3 °C. The faulty rows say 2 °C."""
    dewpoint = np.where(is_faulty, 2.0, 9.3)
    return pd.DataFrame({"RH (%)": 50.0, "T (degC)": 20.0, "Td (degC)": dewpoint})


@pytest.mark.parametrize("name", ["in.csv", "in.xlsx", "in.parquet"])
@pytest.mark.parametrize(("faulty", "share"), [(slice(2100, None), 30), (slice(150), 5)])
def test_all_rows_of_a_table_count_alike(psat, monkeypatch, name, faulty, share):
    monkeypatch.setattr(row_table, "_BATCH_SIZE", 20_000)
    monkeypatch.setattr(parquet_table, "GROUP_ROWS", 200)
    is_faulty = np.zeros(3000, bool)
    is_faulty[faulty] = True
    writer = {"in.csv": "to_csv", "in.xlsx": "to_excel", "in.parquet": "to_parquet"}[name]
    getattr(station(is_faulty), writer)(name, index=False)
    found = json.loads(psat("inspect", name, "vpd", "--json").stdout)
    assert found["checks"][0]["reason"].startswith(f"{share} % of the values")
    assert len(found["warnings"]) == (share > 10)
    for how in (["--results-only"], ["-o", name.replace("in", "out")]):
        told = psat("compute", name, "vpd", *how).stderr
        assert re.findall("Warning: (.*)", told) == found["warnings"]


def test_stations_that_take_turns_are_all_in_the_sample(psat):
    station(np.arange(8000) % 4 == 1).to_csv("in.csv", index=False)
    assert "25 % of the values" in psat("compute", "in.csv", "vpd").stderr


@pytest.mark.parametrize("command", ["compute", "inspect"])
def test_the_check_takes_no_reading_of_its_own(psat, monkeypatch, command):
    readings, batches = [], TextTable.batches
    monkeypatch.setattr(TextTable, "batches", lambda *x: readings.append(x) or batches(*x))
    station([True] * 9).to_csv("in.csv", index=False)
    assert "disagrees" in psat(command, "in.csv", "vpd").stderr
    assert len(readings) == 1


def test_a_column_that_only_the_check_reads_begins_no_further_table(psat, tmp_path):
    rows = "day,T (degC),Td (degC),{}\n1,20,9.3,50\n"
    (tmp_path / "in.csv").write_text(rows.format("RH (%)") + rows.format("cloud (%)"))
    first, _, second = psat("compute", "in.csv", "vpd", "--results-only").stdout.split()[1:][-3:]
    assert first == second


@pytest.mark.parametrize("periods", [1, 5])
@pytest.mark.parametrize("command", [["compute", "-o", "out.nc"], ["inspect"]])
def test_all_times_of_a_grid_count(psat, periods, command):
    days = np.arange(100)
    rows = station(days >= 70).to_numpy().T[:, :, None, None] * np.ones((20, 20))
    names = {"hurs": "%", "tas": "degC", "tdps": "degC"}
    grid = xr.Dataset(
        {n: (("time", "y", "x"), x, {"units": names[n]}) for n, x in zip(names, rows, strict=True)},
        {"time": ("time", days, {"units": "days since 2001-01-01"})},
    )
    for i, part in enumerate(np.split(days, periods)):
        grid.isel(time=part).to_netcdf(f"in{i}.nc")
    assert "30 % of the values" in psat(*command, "in*.nc", "vpd").stderr


@pytest.mark.parametrize("command", [["compute", "-o", "out.nc"], ["inspect"]])
@pytest.mark.parametrize("days", [range(12), range(0, 12, 2), range(1, 13)], ids=str)
def test_a_second_measure_in_a_file_of_its_own_counts_at_the_same_times(psat, command, days):
    def write(name, value, units, days):
        time = {"time": ("time", list(days), {"units": "days since 2001-01-01"})}
        variable = "time", [value] * len(days), {"units": units}
        xr.Dataset({name: variable}, time).to_netcdf(f"in_{name}.nc")

    write("tas", 20.0, "degC", range(12))
    write("tdps", 2.0, "degC", range(12))
    write("hurs", 50.0, "%", days)
    write("uas", 3.0, "m s-1", range(40))
    told = psat(*command, "in_*.nc", "vpd").stderr
    assert "No input is in 'in_hurs.nc' or 'in_uas.nc'" in told
    assert told.count("Warning") == told.count("disagrees") == (days == range(12))
    if "out.nc" in command:
        assert xr.load_dataset("out.nc").vpd.size == 12


def test_a_column_that_only_the_check_reads_stops_nothing(psat, tmp_path):
    """As an input, this column would be refused: its last cell seems to begin another table."""
    (tmp_path / "in.csv").write_text("T (degC),Td (degC),RH (%)\n20,9.3,50\n20,9.3,T (degC)\n")
    assert psat("compute", "in.csv", "vpd").stdout.count(",1167.") == 2
