import numpy as np
import pandas as pd
import pytest
import xarray as xr

import psat_plugin as pp
from psat_plugin._physics.jobs import Job

HOURS = pd.date_range("2020", periods=4, freq="h")
T = xr.DataArray([10.0, 20, 30, 40], {"time": HOURS}, attrs={"units": "degC"})


def test_the_policy_holds_where_a_call_names_none():
    with pp.set_options(out_of_range="nan"):
        assert np.isnan(pp.psat(-5, units="degC"))
        assert np.isnan(pp.vapor_pressure(dewpoint=-5, units="degC"))
        lazy = (T - 50).assign_attrs(units="degC").chunk().psat()
        with pytest.warns(pp.RangeWarning):
            assert pp.psat(-5, units="degC", out_of_range="warn") == pytest.approx(421.8, abs=0.1)
    assert lazy.isnull().all()
    with pytest.warns(pp.RangeWarning):
        pp.psat(-5, units="degC")


def test_without_with_it_lasts():
    pp.set_options(out_of_range="raise")
    try:
        with pytest.raises(pp.RangeError):
            pp.table(-5, 5, 1)
    finally:
        pp.set_options(out_of_range="warn")


def test_without_the_scale_coordinate_regions_and_resampling_work(tmp_path):
    labelled = T.psat.with_scale("IPTS-68")
    with pp.set_options(scale_coordinate=False):
        result = labelled.psat()
        assert "temperature_scale" not in pp.compare().coords
    assert (list(result.coords), result.reference_scale) == (["time"], "IPTS-68")
    assert result.to_dataframe().resample("2h").mean().shape == (2, 1)
    (0 * result).to_zarr(tmp_path / "s.zarr", consolidated=False)
    result[2:].to_zarr(tmp_path / "s.zarr", region={"time": slice(2, 4)}, consolidated=False)
    stored = xr.load_dataarray(tmp_path / "s.zarr", engine="zarr", consolidated=False)
    assert stored.values.tolist() == [0, 0, *result.values[2:]]


def test_threads_reach_the_engine(monkeypatch):
    seen, run = [], Job.run
    monkeypatch.setattr(Job, "run", lambda job, *a: seen.append(a[-1]) or run(job, *a))
    with pp.set_options(threads=3):
        T.psat()
    T.psat()
    assert seen == [3, None]


@pytest.mark.parametrize(
    "options",
    [{"formulation": "ifs"}, {"phase": "ice"}, {"threads": 0}, {"threads": True},
     {"out_of_range": "clip"}, {"threads": 2, "scale_coordinate": "no"}],
)  # fmt: skip
def test_what_cannot_be_set_changes_nothing(options):
    before = dict(pp._core.settings.SETTINGS)
    with pytest.raises(pp.ArgumentError):
        pp.set_options(**options)
    assert before == pp._core.settings.SETTINGS
