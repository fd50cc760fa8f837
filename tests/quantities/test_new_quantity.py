"""A new quantity is a record, a function and a public name. All else follows from those."""

import json
import shutil
from pathlib import Path

import pytest

import psat_plugin as pp

ADDED = {
    "_quantities/catalogue.py": """
def _dry_pressure(air):
    return air.pressure - air.saturation

declare("dry_pressure", _D.PRESSURE, "Pa", "dry pressure", formula=_dry_pressure, takes=_BOTH)

def _from_dryness(air):
    return (1 - air.inputs["dryness"]) * air.saturation

def _dryness(air):
    return 1 - air.vapor / air.saturation

declare("dryness", _D.FRACTION, "%", "dryness", **as_measure(_dryness, _from_dryness, _T))
""",
    "_api/humidity.py": '''
@of_quantity
def dry_pressure(temperature, pressure, **options):
    """The partial pressure of the dry gas in saturated air.

    Parameters
    ----------
    {parameters}
    """
    return calculate("dry_pressure", {"temperature": temperature, "pressure": pressure, **options})
''',
    "__init__.pyi": "from ._api.humidity import dry_pressure as dry_pressure\n",
}
USED = """
    import io, json, pandas as pd, xarray as xr, psat_plugin as pp
    from click.testing import CliRunner
    from psat_plugin._cli import main

    def at_the_prompt(*words):
        return CliRunner().invoke(main, words, catch_exceptions=False).stdout

    old = {"scale": "IPTS-68"}
    ds = xr.Dataset({"t2m": ((), 25, {"units": "degC"}), "sp": ((), 1000, {"units": "hPa"})})
    frame = pd.DataFrame({"T (degC)": [25], "p (hPa)": [1000], "x (%)": [30]})
    frame.iloc[:, :2].to_csv("in.csv", index=False)
    text = at_the_prompt("compute", "in.csv", "dry_pressure", "--scale", "IPTS-68")
    u = {"pressure": "5 Pa"}
    budget = pp.budget("dry_pressure", u=u, temperature="25 degC", pressure="1 bar", **old)
    try:
        refusal = ds.rename(t2m="soil_temperature").psat.dry_pressure()
    except pp.VariableError as error:
        refusal = str(error)
    state = at_the_prompt("air", "--temperature", "20C", "--dryness", "30%", "--json")
    print(json.dumps({
        "results": [
            pp.dry_pressure("25 degC", "1 bar", **old).magnitude,
            ds.t2m.psat.dry_pressure("1 bar", **old).item(),
            ds.psat.dry_pressure(**old).item(),
            frame.psat.dry_pressure(**old).item(),
            xr.DataTree(ds).psat.dry_pressure(**old)["dry_pressure"].item(),
            budget.value.item(),
            pd.read_csv(io.StringIO(text))["dry_pressure (Pa)"].item(),
        ],
        "contributions": budget.contribution.to_series().to_dict(),
        "refusal": refusal,
        "help": pp.dry_pressure.__doc__,
        "as a measure": [
            pp.relative_humidity(temperature="20 degC", dryness="30 %").magnitude,
            frame.psat.relative_humidity(dryness="x (%)").item(),
            pp.air(temperature="20 degC", relative_humidity="30 %").dryness.item(),
            json.loads(state)["relative_humidity"]["value"],
        ],
    }))
"""


def test_three_files_make_a_function_methods_a_budget_and_a_command(python, tmp_path):
    package = shutil.copytree(Path(pp.__file__).parent, tmp_path / "psat_plugin")
    for name, lines in ADDED.items():
        with (package / name).open("a", encoding="utf-8") as file:
            file.write(lines)
    found = json.loads(python(USED))

    # Table 7 of Wexler (1976) has 3168.74 Pa, and its table 2 a scatter of 44 ppm.
    assert found["results"] == pytest.approx([1e5 - 3168.74] * 7, abs=0.01)
    expected = {"pressure": 5, "formulation": 44e-6 * 3168.74}
    assert found["contributions"] == pytest.approx(expected, rel=1e-4)
    assert "soil, not of the air" in found["refusal"]
    assert "out_of_range : " in found["help"]
    assert "_dry_pressure`` in ``psat_plugin/_quantities/catalogue.py" in found["help"]
    assert found["as a measure"] == pytest.approx([70] * 4)
