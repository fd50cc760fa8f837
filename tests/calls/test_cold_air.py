"""Below 0 °C a first call is right and quiet, and a warning's advice is safe to follow."""

import dataclasses

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp

COLD = xr.DataArray(np.linspace(-100, 0, 21), dims="x", attrs={"units": "degC"})


def test_the_default_is_quiet_as_far_as_hardy_publishes_the_curve():
    result = COLD.psat(formulation="wexler1976")
    assert_allclose(result, COLD.psat.hardy1998(), rtol=1e-7)
    assert "extended below 0 °C" in result.comment
    assert_allclose(result.psat.tsat(to="degC"), COLD, atol=1e-9)
    assert "comment" not in COLD.psat(phase="auto").attrs
    with pytest.warns(pp.RangeWarning, match="customary range of wexler1976, -100 to 100 °C"):
        pp.psat("-101 degC")
    with pytest.warns(pp.RangeWarning, match="iapws95"):
        pp.psat("101 degC")


@pytest.mark.parametrize(("celsius", "percent", "digits"), [(-40, 0.6, 1), (-80, 12, 0)])
def test_how_far_the_manual_says_it_lies_from_murphy_and_koop(celsius, percent, digits):
    ratio = pp.psat(celsius, units="degC") / pp.psat(celsius, "murphy_koop2005", units="degC")
    assert round(100 * (ratio - 1), digits) == percent


def test_a_policy_that_is_named_holds_to_the_valid_range():
    with pytest.warns(pp.RangeWarning, match="valid range of wexler1976, 0 to 100 °C"):
        assert (COLD.psat(out_of_range="warn") == COLD.psat()).all()
    with pp.set_options(out_of_range="warn"), pytest.warns(pp.RangeWarning):
        COLD.psat()
    assert COLD.psat(out_of_range="nan").count() == 1
    with pytest.raises(pp.RangeError):
        COLD.psat(out_of_range="raise")


def test_an_uncertainty_that_is_missing_there_is_still_warned_of():
    with pytest.warns(pp.RangeWarning):
        assert COLD.psat.uncertainty().count() == 1


def test_a_formulation_of_ones_own_may_have_a_customary_range():
    def record(**ranges):
        return pp.Formulation("own", np.square, "ITS-90", (280, 300), "A manual", **ranges)

    assert pp.psat(310, record(customary=(270, 320)), units="K") == pytest.approx(310**2)
    for ranges in ({"customary": (290, 320)}, {"customary": (270, 320), "limits": (275, 400)}):
        with pytest.raises(pp.FormulationError, match="customary"):
            record(**ranges)
    narrower = dataclasses.replace(pp.formulations()["wexler1976"], limits=(273.15, 373.15))
    assert narrower.customary is None
