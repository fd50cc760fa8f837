"""One odd value never decides a unit."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, strategies as st

import psat_plugin as pp
from psat_plugin._quantities.spans import outline, span_of


@pytest.mark.parametrize("values", [[11.3, -200, 30.7], [11, -200], [290.5, 0, 291]], ids=str)
def test_no_unit_is_filled_in(psat, values):
    frame = pd.DataFrame({"Tair": values})
    frame.to_csv("in.csv", index=False)
    xr.Dataset({"Tair": ("x", values)}).to_netcdf("in.nc")
    for name in ("in.csv", "in.nc"):
        said = psat("compute", name, "-o", f"out{name[2:]}", status=1).stderr
        assert "--units Tair=UNIT" in said
    for call in (frame.psat, frame.to_xarray().psat, lambda: pp.psat(values)):
        with pytest.raises(pp.UnitError, match="UNIT"):
            call()


def test_with_its_unit_the_odd_value_has_no_result(psat):
    text = "T,RH\n11.3,56.8\n-200,-200\n30.7,40.1\n"
    units = ["--units", "T=degC", "--units", "RH=%"]
    rows = psat("compute", "-", "dewpoint", *units, stdin=text).stdout.splitlines()
    assert float(rows[1].split(",")[-1]) == pytest.approx(276.20, abs=0.005)
    assert rows[2] == "-200,-200,"


@given(st.lists(st.lists(st.integers(-50, 50) | st.floats(-50, 50), max_size=6), max_size=4))
def test_an_outline_has_the_span_of_all_values(parts):
    arrays = [np.array(part, float) for part in [*parts, []]]
    assert span_of(outline(arrays)) == span_of(np.concatenate(arrays))
