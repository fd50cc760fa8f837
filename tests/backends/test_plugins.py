import dataclasses
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import psat_plugin as pp

EXAMPLE = Path(__file__).parents[2] / "examples" / "psat-antoine"
MINE = pp.Formulation("mine", lambda t: np.exp(t / 20), "IPTS-68", (273.15, 373.15), "a test")

pytestmark = pytest.mark.usefixtures("clean_registry")


def test_a_record_gets_everything():
    pp.register(dataclasses.replace(MINE, aliases=["ours"], uncertainty=np.ones_like))
    t = xr.DataArray([24.993748], attrs={"units": "degC"})  # 25 °C on IPTS-68
    assert t.psat.ours().item() == pytest.approx(np.exp(298.15 / 20))
    assert t.psat.slope("mine", scale="native").item() == pytest.approx(
        np.exp(298.143748 / 20) / 20
    )
    assert t.psat.uncertainty("mine", scale="native").item() == 1
    assert pp.tsat(np.exp(15), "mine", units="Pa", scale="IPTS-68") == pytest.approx(300, abs=1e-9)


def test_an_equation_that_ends_at_its_limits_still_answers_there_on_any_scale():
    def strict(t):
        if ((t < 273.15) | (t > 373.15)).any():
            raise ValueError
        return np.exp(t / 20)

    found = pp.psat(100, dataclasses.replace(MINE, pressure=strict), units="degC")
    assert found == pytest.approx(np.exp((373.15 + 0.025647) / 20), rel=1e-7)


def test_a_plug_in_is_added_whole_or_not_at_all():
    class Plugin:
        def __init__(self, *names):
            self.names = names

        @pp.hookimpl
        def psat_formulations(self):
            return [dataclasses.replace(MINE, name=name) for name in self.names]

    with pytest.raises(pp.FormulationError, match="'Wexler76' is already taken"):
        pp.register(Plugin("first", "Wexler76"))
    assert "first" not in pp.formulations()
    pp.register(Plugin("first"))
    assert "first" in pp.formulations()
    with pytest.raises(pp.FormulationError, match="hookimpl"):
        pp.register(object())


@pytest.mark.parametrize(
    "change",
    [
        {"valid": (100, 0)},
        {"valid": None},
        {"limits": (280, 400)},
        {"phase": "gas"},
        {"pressure": 3},
        {"name": ""},
        {"scale": "ITS-99"},
    ],
)
def test_a_malformed_record(change):
    with pytest.raises(pp.PsatError):
        dataclasses.replace(MINE, **change)


@pytest.mark.parametrize(
    "equation", [lambda t: 1 / t, lambda t: 5.0, lambda t: t.nothing, lambda t: t - 300]
)
def test_a_faulty_equation_is_named(equation):
    with pytest.raises(pp.FormulationError, match="of mine"):
        pp.psat("300 K", dataclasses.replace(MINE, pressure=equation))


def test_the_example_installs_and_is_found_beside_a_broken_plug_in(python, tmp_path):
    site = tmp_path / "site"
    options = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--target", site]
    subprocess.run([sys.executable, "-m", "pip", "install", *options, EXAMPLE], check=True)
    (broken := site / "broken-1.dist-info").mkdir()
    (broken / "METADATA").write_text("Name: broken\nVersion: 1\n")
    (broken / "entry_points.txt").write_text("[psat_plugin]\nbroken = no_such_module\n")
    assert python(
        """
        import warnings, psat_plugin as pp
        with warnings.catch_warnings(record=True) as caught:
            print(round(pp.psat(50, "antoine", units="degC"), 1))
        print([(w.category.__name__, "'broken'" in str(w.message)) for w in caught])
    """,
        PYTHONPATH=site,
    ).split("\n") in ([p, "[('PluginWarning', True)]"] for p in ("12351.9", "12352.0"))


def test_a_plug_in_may_be_a_dataclass_or_use_specname():
    @dataclasses.dataclass
    class Plugin:
        name: str

        @pp.hookimpl(specname="psat_formulations")
        def psat_mine(self):
            return [dataclasses.replace(MINE, name=self.name)]

    pp.register(Plugin("first"))
    pp.register(Plugin("second"))
    assert {"first", "second"} <= set(pp.formulations())


def test_a_plug_in_that_calls_us_as_it_is_imported_is_loaded(python, tmp_path):
    (info := tmp_path / "eager-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: eager\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[psat_plugin]\neager = eager\n")
    (tmp_path / "eager.py").write_text(
        "import dataclasses, psat_plugin as pp\n"
        "BASE = pp.formulations()['ifs']\n"
        "@pp.hookimpl\n"
        "def psat_formulations(): return [dataclasses.replace(BASE, name='eager')]\n"
    )
    for first in ("eager", "psat_plugin"):
        code = f"import {first}, psat_plugin as pp; print('eager' in pp.formulations())"
        assert python(code, PYTHONWARNINGS="error::UserWarning") == "True"
