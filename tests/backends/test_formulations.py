import ast
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from CoolProp.HumidAirProp import HAProps_Aux
from numpy.testing import assert_allclose

import psat_plugin as pp

CHECKS = pd.read_csv(Path(__file__).parents[1] / "tables" / "check_values.csv")
ALL = sorted(pp.formulations())
AS_WRITTEN = {"units": "K", "scale": "native", "out_of_range": "extrapolate"}


@pytest.mark.parametrize("name", CHECKS.formulation.unique())
def test_check_values(name):
    rows = CHECKS[CHECKS.formulation == name]
    half_digit = 0.51 * 10 ** (np.floor(np.log10(rows.p_Pa)) - 6)
    assert (abs(pp.psat(rows.t_degC + 273.15, name, **AS_WRITTEN) - rows.p_Pa) <= half_digit).all()


def test_every_formulation_has_check_values_or_a_printed_table():
    printed = {name for name in ALL if name.startswith(("wexler1971", "wexler1976", "srm745"))}
    assert set(ALL) == printed | set(CHECKS.formulation)


@pytest.mark.parametrize("name", ALL)
def test_curve_rises_within_its_limits(name):
    pressure = pp.psat(np.linspace(*pp.formulations()[name].limits, 5000), name, **AS_WRITTEN)
    assert pressure[0] > 0
    assert (np.diff(pressure) > 0).all()


def test_iapws95_matches_its_release():
    found = pp.psat([275, 450, 625], "iapws95", units="K")
    assert_allclose(found, [698.451167, 932203.564, 16908269.3], rtol=2e-9)


@pytest.mark.parametrize(("name", "fluid"), [("iapws95", "Water"), ("if97", "IF97::Water")])
def test_coolprop(name, fluid):
    kelvin = np.linspace(273.16, 647, 999)
    assert_allclose(
        pp.psat(kelvin, name, units="K"), PropsSI("P", "T", kelvin, "Q", 0, fluid), 1e-12
    )


def test_coolprop_over_ice():
    kelvin = np.linspace(100, 273.16, 99)
    expected = [HAProps_Aux("p_ws", t, 1e5, 0)[0] for t in kelvin]
    assert_allclose(pp.psat(kelvin, "iapws95", phase="ice", units="K"), expected, 1e-12)


def test_iapws95_where_coolprop_alone_fails():
    with pytest.warns(pp.RangeWarning, match="limits"):
        found = pp.psat([[np.nan, 214], [647.096, 300]], "iapws95", units="K")
    assert_allclose(found, [[np.nan, np.nan], [22.064e6, 3536.806752]], 1e-9)
    assert np.isnan(pp.psat([np.nan], "iapws95", units="K")).all()
    assert pp.psat(np.float32(647.096), "iapws95", units="K") == pytest.approx(22.064e6)
    assert pp.tsat(22.064e6, "iapws95", units="Pa") == pytest.approx(647.096, abs=1e-8)


@pytest.mark.filterwarnings("ignore")
class TestPeers:
    kelvin = np.linspace(233, 323, 91)

    def ours(self, name, phase):
        return pp.psat(self.kelvin, name, phase=phase, **AS_WRITTEN)

    @pytest.mark.parametrize(
        ("phase", "theirs"), [("liquid", "water"), ("ice", "ice"), ("mixed", "mixed")]
    )
    def test_earthkit(self, phase, theirs):
        from earthkit.meteo import thermo

        expected = thermo.saturation_vapour_pressure(self.kelvin, phase=theirs)
        assert_allclose(self.ours("ifs", phase), expected, 1e-11)

    @pytest.mark.parametrize(("phase", "theirs"), [("liquid", "liquid"), ("ice", "solid")])
    def test_metpy(self, phase, theirs):
        from metpy import calc, units

        expected = calc.saturation_vapor_pressure(self.kelvin * units.units.K, phase=theirs)
        assert_allclose(self.ours("ambaum2020_metpy", phase), expected.m_as("Pa"), 1e-11)

    @pytest.mark.parametrize("phase", ["liquid", "ice"])
    @pytest.mark.parametrize(
        ("name", "method"),
        [("sonntag1990", "sonntag90"), ("hardy1998", "its90"), ("murray1967", "tetens30")],
    )
    def test_xclim(self, name, method, phase, python):
        # In a process of its own, since importing xclim replaces pint's application registry.
        # It has Sonntag's constant terms for hPa, and Murray's 17.2693882 without its last digit.
        rounding = {
            ("sonntag90", "liquid"): 21.2409642 - 16.635794 - np.log(100),
            ("sonntag90", "ice"): 29.32707 - 24.7219 - np.log(100),
            ("tetens30", "liquid"): 2e-7 * (self.kelvin - 273.16) / (self.kelvin - 35.86),
        }
        theirs = np.array(xclim_values(python)[method, phase])
        expected = theirs * np.exp(rounding.get((method, phase), 0))
        assert_allclose(self.ours(name, phase), expected, 1e-11)

    def test_psychrolib(self):
        import psychrolib

        psychrolib.SetUnitSystem(psychrolib.SI)
        expected = [psychrolib.GetSatVapPres(t - 273.15) for t in self.kelvin]
        assert_allclose(self.ours("ashrae", "auto"), expected, 1e-11)


_xclim = {}


def xclim_values(python):
    if not _xclim:
        _xclim.update(
            ast.literal_eval(
                python("""
            import numpy as np, xarray as xr
            from xclim.indices import saturation_vapor_pressure as svp
            t = xr.DataArray(np.linspace(233, 323, 91), attrs={"units": "K"})
            print({
                (method, phase): svp(t, ice_thresh=limit, method=method).values.tolist()
                for method in ("sonntag90", "its90", "tetens30")
                for phase, limit in (("liquid", None), ("ice", "400 K"))
            })
        """)
            )
        )
    return _xclim


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(pp.FormulationError, match="Did you mean 'wexler1976'"):
        pp.psat("300 K", "wexlr1976")


def test_the_mapping_is_read_only():
    with pytest.raises(TypeError):
        pp.formulations()["mine"] = None
