"""The commands that answer at the prompt."""

import io
import json
import re
import sys

import pandas as pd
import pytest
import xarray as xr

import psat_plugin as pp
from psat_plugin._cli import main


@pytest.mark.parametrize(
    ("arguments", "value", "units"),
    [
        (["25", "degC"], 3169.920, "Pa"),
        (["77 degF", "--scale", "IPTS-68", "--to", "hPa"], 31.68739, "hPa"),
        (["-20", "C", "--phase", "ice", "--formulation", "hardy1998"], 103.232288, "Pa"),
        (["--phase", "ice", "-4 Fahrenheit", "--formulation", "hardy1998"], 103.232288, "Pa"),
        (["101325", "Pa", "--formulation", "iapws95"], 373.124296, "K"),
    ],
)
def test_at(psat, arguments, value, units):
    answer = json.loads(psat("at", *arguments, "--json").stdout)
    assert (answer["value"], answer["units"]) == (pytest.approx(value, rel=2e-7), units)
    assert {"formulation", "scale"} <= set(answer)
    number, unit, *_ = psat("at", *arguments).stdout.split()
    assert (float(number), unit) == (pytest.approx(value, rel=1e-6), units)


def test_a_warning_goes_to_standard_error_and_names_options(psat):
    result = psat("at", -110, "C")
    assert "--phase auto" in result.stderr
    assert "Warning" not in result.stdout


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("at 25", 1, "no unit"),
        ("at 25 furlongs", 1, "not a temperature"),
        ("at 298 C", 1, "look like kelvin"),
        ("at 298 C --out-of-range nan", 1, "look like kelvin"),
        ("at 25 C --formulation wexlr", 1, "Did you mean"),
        ("at 25 C --fase ice", 2, "--phase"),
        ("table 0 100 1e-6", 1, "limit is 10000000"),
        ("table 0 nan 1", 1, "finite"),
        ("table 280 300 1", 1, "look like kelvin"),
        ("compare --plot a.doc", 1, ".png"),
        ("compare -o nowhere/a.csv", 1, "does not exist"),
        ("compute a.csv dewpiont", 2, "Did you mean 'dewpoint'"),
        ("compute a.csv --units T", 2, "NAME=UNIT"),
        ("reproduce silver", 2, "no paper"),
        ("ph 80 C", 1, "0 to 50"),
    ],
)
def test_bad_input_gets_one_message(psat, arguments, status, words):
    result = psat(*arguments.split(), status=status)
    assert words in result.stderr
    assert not result.stdout


def test_ph_proposes_no_option_that_it_lacks(psat):
    said = psat("ph", 55, "degC", status=1).stderr
    assert "0 to 50" in said
    assert not re.search("--|out.of.range", said)


def test_list(psat):
    assert [row["name"] for row in json.loads(psat("list", "--json").stdout)] == list(
        pp.formulations()
    )
    assert "wexler1976 (wexler76) water liquid IPTS-68 0 to 100 °C" in " ".join(
        psat("list").stdout.split()
    )


def test_list_marks_the_ranges_that_are_not_the_sources(psat):
    rows = json.loads(psat("list", "--json").stdout)
    ours = {row["name"] for row in rows if not row["valid_from_source"]}
    assert {"ifs", "fao56", "bolton1980", "buck1996_ice", "huang2018", "sonntag1990"} <= ours
    assert not {"wexler1976", "iapws95", "wmo", "hardy1998", "sonntag1990_ice", "srm745"} & ours
    *lines, legend = psat("list").stdout.splitlines()
    assert {line.split()[0] for line in lines if "°C *" in line} == ours
    assert legend.startswith("* The range used here")


def test_table_keeps_its_scale_in_every_format(psat):
    rows = pd.read_csv(io.StringIO(psat("table", 0, 100, 0.1, "--scale", "IPTS-68").stdout))
    assert len(rows) == 1001
    assert rows.iloc[250, :2].tolist() == pytest.approx([25, 3168.74], abs=0.005)
    for name in ("t.csv", "t.xlsx", "t.tsv", "t.nc"):
        psat("table", 25, 25, 1, "--scale", "IPTS-68", "-o", name)
    for name in ("t.csv", "t.xlsx", "t.tsv"):
        again = psat("compute", name, "--results-only").stdout.split()[-1]
        assert float(again) == pytest.approx(3168.74, abs=0.005)
    assert xr.load_dataset("t.nc").psat().item() == pytest.approx(3168.74, abs=0.005)


def test_compare_names_the_curve_that_stands_in_over_ice(psat):
    assert (
        "wexler1971 (wexler1977 over ice)" in psat("compare", "wexler1971", "--phase", "ice").stdout
    )


def test_compare(psat, tmp_path):
    assert "-917.0 ppm at 100" in psat("compare", "--plot", "d.png", "-o", "d.csv").stdout
    assert (tmp_path / "d.png").read_bytes()[:4] == b"\x89PNG"
    assert round(pd.read_csv("d.csv")["wexler1976_deviation (ppm)"].max()) == 60


@pytest.mark.parametrize(
    ("arguments", "module", "extra"),
    [
        ("compare --plot a.png", "matplotlib.figure", "plot"),
        ("table 1 2 1 -o a.xlsx", "openpyxl", "excel"),
        ("table 1 2 1 -o a.zarr", "zarr", "zarr"),
    ],
)
def test_a_missing_extra_is_named(psat, monkeypatch, tmp_path, arguments, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    assert f'pip install ".[{extra}]"' in psat(*arguments.split(), status=1).stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", main.list_commands(None))
def test_help_shows_an_example(psat, name):
    assert f"  psat {name}" in psat(name, "--help").stdout.partition("Example")[2]


def test_python_m_and_version(python):
    code = """
        import runpy, sys
        sys.argv[1:] = ["--version"]
        runpy.run_module("psat_plugin", run_name="__main__")
    """
    assert python(code) == f"psat, version {pp.__version__}"


@pytest.mark.parametrize(
    "words", [["at", "25", "degC"], ["air", "--temperature", "25 degC", "--dewpoint", "9 degC"]]
)
def test_one_value_waits_for_no_heavy_library(python, words):
    code = f"""
        import sys
        from psat_plugin._cli import main
        main({words}, standalone_mode=False)
        print(sorted({{"dask", "llvmlite", "matplotlib", "pint", "scipy"}} & set(sys.modules)))
    """
    assert python(code).endswith("\n[]")


def test_one_value_waits_for_no_reader_of_files(python):
    code = """
        import sys
        from psat_plugin._cli import main
        main(["at", "25", "degC"], standalone_mode=False)
        rooms = "_search", "_laboratory", "_files.tables", "_files.grids", "_files.kinds"
        print([room for room in rooms if f"psat_plugin.{room}" in sys.modules])
    """
    assert python(code).endswith("\n[]")
