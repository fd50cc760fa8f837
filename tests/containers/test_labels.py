import dataclasses

import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import psat_plugin as pp


def field(value, units, dims=("x",), **attrs):
    return dims, np.full([2] * len(dims), float(value)), {"units": units, **attrs}


@pytest.fixture
def model():
    """Fields at the surface and on levels, side by side."""
    aloft = ("level", "x")
    return xr.Dataset(
        {
            "t2m": field(300, "K"), "d2m": field(290, "K"), "sp": field(1e5, "Pa"),
            "msl": field(101325, "Pa"), "t": field(290, "K", aloft),
            "q": field(0.008, "kg kg**-1", aloft),
        },
        coords={"level": ("level", [850, 700], {"units": "millibars"}),
                "x": ("x", [10.0, 20.0], {"units": "degrees_north"})},
    )  # fmt: skip


@pytest.mark.parametrize(
    ("variables", "taken"),
    [
        ({"a": field(300, "K", standard_name="air_temperature"), "t2m": field(300, "K")}, "a"),
        ({n: field(300, "K", standard_name="air_temperature") for n in ("tasmax", "tas")}, "tas"),
        ({"T2": field(300, "K"), "TSK": field(300, "K")}, "T2"),
        (
            {
                "T2": field(300, "K"),
                "T": field(9, "K", description="perturbation potential temperature"),
            },
            "T2",
        ),
    ],
)
def test_finding_the_temperature(variables, taken):
    assert xr.Dataset(variables).psat().input_variables == taken


@pytest.mark.parametrize(
    "other",
    [
        {},
        {"b": field(290, "K", long_name="Dew point")},
        {"t": field(1, "s")},
        {"temp": field(300, "K", standard_name="soil_temperature")},
    ],
)
def test_a_variable_that_has_only_its_unit_is_taken_with_a_warning(other):
    ds = xr.Dataset({"abc": field(293.15, "K"), **other})
    with pytest.warns(pp.InputWarning, match='confirm it with temperature="abc"'):
        assert_allclose(ds.psat(), 2339.26, atol=0.005)
    assert ds.psat(temperature="abc").input_variables == "abc"


@pytest.mark.parametrize(
    ("variables", "options", "words"),
    [
        ({"a": field(300, "K"), "b": field(300, "K")}, {}, "'a' or 'b'"),
        ({"d2m": field(300, "K")}, {}, "no temperature.*'d2m'"),
        ({"t2m": field(300, "K")}, {"temperature": "t2n"}, "Did you mean 't2m'"),
        ({}, {}, "no temperature"),
    ],
)
def test_doubt_names_the_candidates(variables, options, words):
    with pytest.raises(pp.VariableError, match=words):
        xr.Dataset(variables).psat(**options)


def test_a_coordinate_can_be_the_temperature():
    ds = xr.Dataset(
        coords={"temp": ("temp", [25.0], {"units": "degC", "reference_scale": "IPTS-68"})}
    )
    assert ds.psat().item() == pytest.approx(3168.74, abs=0.005)


def test_surface_and_levels_are_never_mixed(model):
    for ds in (model, model.sel(level=850)):
        assert ds.psat.wet_bulb(temperature="t2m").input_variables == "t2m sp d2m"
        assert ds.psat.wet_bulb(temperature="t").input_variables == "t level q"
        with pytest.raises(pp.VariableError, match="no measure"):
            ds.drop_vars("q").psat.relative_humidity(temperature="t")
        with pytest.raises(pp.VariableError, match="no measure"):
            ds.drop_vars("d2m").psat.relative_humidity(temperature="t2m")
    result = model.psat.vapor_pressure(temperature="t")
    assert result.dims == ("level", "x")
    assert_allclose(result[:, 0], np.array([85000, 70000]) * 0.008 / (0.621945 + 0.378055 * 0.008))


def test_model_levels_do_not_take_the_surface_pressure(model):
    with pytest.raises(pp.VariableError, match="no pressure"):
        model.drop_vars("level").rename(level="k").psat.relative_humidity(temperature="t")


def test_an_input_given_as_a_value_has_the_same_companions(model):
    assert model.psat.relative_humidity(temperature=model.t).input_variables == "t level q"
    assert model.psat.specific_humidity(dewpoint=model.d2m).input_variables == "sp d2m"


def test_a_level_that_has_lost_its_pressure_takes_nothing_from_the_surface(model):
    sigma = model.assign_coords(level=("level", [0.9, 0.5], {"axis": "Z"}))
    for ds in (sigma.isel(level=1).drop_vars("t2m"), model.sel(level=700, drop=True)):
        with pytest.raises(pp.VariableError, match="no pressure"):
            ds.psat.relative_humidity(temperature="t")


@pytest.mark.parametrize(
    ("name", "words"), [("es", ""), ("PB", "BASE STATE PRESSURE"), ("a", "Tropopause pressure")]
)
def test_not_every_pressure_is_the_airs(name, words):
    ds = xr.Dataset({"td": field(290, "K"), name: field(2340, "Pa", long_name=words)})
    with pytest.raises(pp.VariableError, match="no pressure"):
        ds.psat.mixing_ratio()


def test_our_own_result_over_another_phase_is_warned_of(model):
    rh = pp.relative_humidity(temperature=model.t2m, dewpoint=model.d2m, phase="auto")
    with pytest.warns(pp.PsatWarning, match='use input_phase="auto"'):
        pp.vpd(temperature=model.t2m, relative_humidity=rh)


def test_a_named_measure_chooses_its_temperature(model):
    assert model.psat.relative_humidity(specific_humidity="q").input_variables == "t level q"


def test_our_results_rank_last_and_the_one_asked_for_is_never_taken():
    ds = xr.Dataset({"t": field(300, "K"), "rh": field(50, "%")})
    ds["dew"], ds["boil"] = ds.psat.dewpoint(), ds.psat().psat.tsat()
    assert ds.psat.vpd().input_variables == "t rh"
    assert ds.psat.relative_humidity().input_variables == "t dew"
    assert_allclose(ds.psat.relative_humidity(), 50)


def test_a_value_may_stand_for_a_name(model):
    ds = model[["t2m", "d2m"]]
    assert_allclose(
        ds.psat.mixing_ratio(pressure="1000 hPa"), model.psat.mixing_ratio(temperature="t2m")
    )


def test_every_formulation_is_a_method(model):
    assert {"wexler76", "ashrae", "ifs", "slope"} <= set(dir(model.t2m.psat))
    assert model.t2m.psat.ashrae().formulation == "hyland_wexler1983"
    assert "wexler71" in dir(pp.DatasetAccessor)
    with pytest.raises(AttributeError, match="wexler76"):
        _ = model.psat.wexler67


def test_a_result_is_described_afresh(model):
    t = model.t2m.assign_attrs(standard_name="air_temperature", valid_range=[0, 1], GRIB_name="t")
    t.encoding = {"dtype": "int16", "scale_factor": 0.01}
    before = t.copy(deep=True)
    result = t.psat(to="mb")
    assert (result.name, result.encoding) == ("saturation_vapor_pressure", {})
    assert result.attrs == {
        "units": "mbar", "long_name": "saturation vapor pressure", "formulation": "wexler1976",
        "phase": "liquid", "references": pp.formulations()["wexler1976"].citation,
        "formulation_scale": "IPTS-68", "input_variables": "t2m", "reference_scale": "ITS-90",
        "comment": "The curve of wexler1976 is extended below 0 °C, as is customary.",
    }  # fmt: skip
    assert result.x.attrs == {"units": "degrees_north"}
    xr.testing.assert_identical(t, before)
    dew = model.psat.dewpoint(temperature="t")
    assert (dew.standard_name, dew.units_metadata) == (
        "dew_point_temperature",
        "temperature: on_scale",
    )
    assert dew.x.attrs == {"units": "degrees_north"}


@pytest.mark.parametrize("decode_coords", [True, "all"])
def test_grid_mapping_survives(decode_coords, tmp_path):
    crs = ((), 0, {"grid_mapping_name": "latitude_longitude"})
    fields = {name: field(290, "K", grid_mapping="crs") for name in ("t2m", "d2m")}
    xr.Dataset({**fields, "crs": crs}).to_netcdf(tmp_path / "in.nc")
    ds = xr.load_dataset(tmp_path / "in.nc", decode_coords=decode_coords)
    for result in (ds.psat(), ds.psat.vpd()):
        assert result[result.grid_mapping].grid_mapping_name == "latitude_longitude"


@pytest.mark.parametrize("kind", ["nc", "zarr"])
def test_results_read_back_unchanged(kind, model, tmp_path):
    packed = model[["t2m"]].copy()
    packed.t2m.attrs["valid_range"] = [0, 32767]
    packed.to_netcdf(
        tmp_path / "in.nc",
        encoding={"t2m": {"dtype": "int16", "scale_factor": 0.01, "_FillValue": -1}},
    )
    result = xr.load_dataset(tmp_path / "in.nc").psat().to_dataset()
    for i, ds in enumerate([result, pp.table(0, 9, 1), pp.compare()]):
        path = tmp_path / f"{i}.{kind}"
        options = {"consolidated": False} if kind == "zarr" else {}
        engine = "zarr" if kind == "zarr" else None
        (ds.to_zarr if kind == "zarr" else ds.to_netcdf)(path, **options)
        xr.testing.assert_identical(xr.load_dataset(path, engine=engine, **options), ds)


def test_table():
    rows = pp.table(0, 100, 0.1, scale="IPTS-68", to="hPa")
    assert rows.sizes == {"temperature": 1001}
    assert rows.temperature.reference_scale == "IPTS-68"
    assert rows.saturation_vapor_pressure.sel(temperature=0.3) == pytest.approx(6.2466, abs=1e-4)
    assert rows.saturation_vapor_pressure_slope[0] == pytest.approx(0.44400, abs=1e-5)
    assert pp.table("50 degF", "273.15 K", "-9 degF").temperature.values.tolist() == [10, 5, 0]
    assert pp.table(0, 1, np.float32(0.1)).temperature[-1] == 1
    old = xr.DataArray(100.0, attrs={"units": "degC", "reference_scale": "IPTS-68"})
    assert pp.table(old, 100, 1).saturation_vapor_pressure == pytest.approx(101324.99, abs=0.005)
    with pytest.warns(pp.RangeWarning) as caught:
        pp.table(-5, 5, 1, out_of_range="warn")
    assert len(caught) == 1


@pytest.mark.parametrize(
    "arguments", [(0, 9, 0), (0, 9, -1), (0, np.inf, 1), (0, 9, 1e-12), ([0], 9, 1)]
)
def test_a_table_that_cannot_be(arguments):
    with pytest.raises(pp.ArgumentError):
        pp.table(*arguments)


def test_compare_with_iapws95():
    result = pp.compare()
    assert result.deviation.dims == ("formulation", "temperature")
    assert result.formulation.values.tolist() == ["wexler1976", "wexler1971"]
    assert result.reference[[0, -1]].values == pytest.approx([611.654771, 101417.9967])
    dense = pp.compare("wexler1976", temperature=np.linspace(0.01, 100, 9999), units="degC")
    assert 60 < abs(dense.deviation).max() < 61
    assert round(float(dense.deviation_unconverted.min())) == -917


def test_compare_over_ice():
    coldest = pp.compare(phase="ice").sel(formulation="wexler1977", temperature=-100)
    assert (round(float(coldest.deviation)), round(float(coldest.deviation_unconverted))) == (
        -2122,
        675,
    )


def test_compare_keeps_a_data_arrays_dimensions(model):
    result = model.t.psat.compare("ifs")
    assert result.deviation.dims == ("formulation", "level", "x")
    assert result.temperature.reference_scale == "ITS-90"


def test_compare_refuses_another_substance():
    with pytest.raises(pp.FormulationError, match="same substance"):
        pp.compare("gold")


def test_plot(model):

    result = pp.compare(["wexler1976", "hardy1998"])
    lines = {line.get_label(): line for line in result.psat.plot(Figure().subplots()).lines[1:]}
    assert list(lines) == ["wexler1976", "wexler1976, scale ignored", "hardy1998"]
    assert_allclose(lines["hardy1998"].get_ydata(), result.deviation[1])
    assert len(model.t.psat.compare().isel(formulation=0).psat.plot(Figure().subplots()).lines) == 3


def test_a_comparison_over_ice_names_the_curves_that_it_used():
    result = pp.compare(["wexler1976", "wexler1971"], phase="ice")
    assert result.sel(formulation="wexler1971").formulation_used == "wexler1977"
    legend = result.psat.plot(Figure().subplots()).get_legend_handles_labels()[1]
    assert "wexler1971 (over ice: wexler1977)" in legend
    assert "formulation_used" not in pp.compare(phase="ice").coords


def test_two_formulations_of_one_name_are_both_drawn():
    twins = [dataclasses.replace(pp.formulations()[x], name="mine") for x in ("iapws95", "if97")]
    ax = pp.compare(twins).psat.plot(Figure().subplots(), unconverted=False)
    same, other = (abs(line.get_ydata()).max() for line in ax.get_legend_handles_labels()[0])
    assert same < 1e-3 < other  # The first is the reference itself.


@pytest.mark.parametrize("attribute", ["units", "formula_terms", "grid_mapping"])
def test_numbers_where_a_coordinate_should_have_text_do_no_harm(attribute):
    data = xr.Dataset(
        {"air_temperature": field(20, "degC", ["lev"]), "dewpoint": field(20, "degC", ["lev"])},
        coords={"lev": ("lev", [1.0, 2.0], {attribute: np.array([1.0, 2.0])})},
    )
    assert_allclose(data.psat.relative_humidity(), 100)
