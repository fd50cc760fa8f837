import pandas as pd
import pint
import pint_pandas  # noqa: F401
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp


@pytest.mark.parametrize(
    ("columns", "units"),
    [
        (["Temp (°C)", "Rel Hum (%)"], None),
        (["t_degC", "RH [%]"], None),
        (pd.MultiIndex.from_tuples([("Temp", "°C"), ("RH", "%")]), None),
        (["Temp", "RH"], {"Temp": "degC", "RH": "%"}),
        (["Temp (mean)", "RH"], {"temperature": "degC", "relative_humidity": "%"}),
        (["Temp", "RH (%)"], "degC"),
    ],
)
def test_units_from_headers_columns_or_roles(columns, units):
    df = pd.DataFrame([[25, 50], [25, 100]], index=["a", "a"], columns=columns)
    found = df.psat.vpd(units=units)
    assert (type(found), found.name, list(found.index)) == (pd.Series, "vpd", ["a", "a"])
    assert_allclose(found, [1585, 0], atol=0.05)


def test_pint_columns_give_a_pint_column():
    df = pd.DataFrame(
        {"tair": pd.Series([77.0], dtype="pint[degF]"), "rh": pd.Series([50.0], dtype="pint[%]")}
    )
    assert df.psat.vpd(to="kPa")[0].m_as("Pa") == pytest.approx(1585, abs=0.05)


def test_a_frame_goes_through_the_same_search():
    df = pd.DataFrame({"site": ["x"], "Soil temp (°C)": [20], "T (IPTS-68, degC)": [25]})
    assert df.psat.wexler76().item() == pytest.approx(3168.74, abs=0.005)
    assert df.psat(temperature="Soil temp").item() == pytest.approx(2339.3, abs=0.05)
    assert df.psat.inputs().taken.to_dict() == {"T (IPTS-68, degC)": True, "Soil temp (°C)": False}
    with pytest.raises(pp.UnitError, match="units= says"):
        df.psat(units="K")


def test_a_soundings_index_is_its_pressure():
    df = pd.DataFrame({"dewpoint (degC)": [20.0]}, pd.Index([1000], name="pressure (hPa)"))
    assert_allclose(df.psat.mixing_ratio(), 0.621945 * 2339.26 / (1e5 - 2339.26), 1e-5)


def test_a_number_that_is_a_label_means_its_column():
    df = pd.DataFrame([[20.0, 50]])
    assert df.psat(temperature=0, units="degC").item() == pytest.approx(2339.3, abs=0.05)


def test_a_level_in_the_index_comes_before_the_surface_pressure():
    df = pd.DataFrame({"q": [0.001], "sp": [1e5]}, pd.Index([500], name="level"))
    found = df.psat.vapor_pressure(units={"q": "kg/kg", "level": "hPa", "sp": "Pa"})
    assert_allclose(found, 50 / (0.621945 + 0.378055e-3))


def test_a_unit_for_one_node_leaves_the_others_alone(dataset):
    tree = xr.DataTree.from_dict({"a": dataset(t2m=(293.15, "K")), "b": dataset(T=(20, None))})
    for node in tree.psat(units={"T": "degC"}).leaves:
        assert_allclose(node["saturation_vapor_pressure"], 2339.3, atol=0.05)


@pytest.mark.parametrize("header", ["p [bar(g)]", "Pressure (bar(g))", "Pressure (barg)"])
def test_a_gauge_in_a_header(header):
    assert pd.DataFrame({header: [1]}).psat.tsat("iapws95").item() == pytest.approx(
        393.57, abs=0.005
    )


@pytest.mark.parametrize(
    "headers",
    [["P_g (bar)"], ["Pressure (bar) (g)"], ["Steam Pressure (bar)", "Air Pressure (bar)"]],
)
def test_a_pressure_that_may_be_another_is_asked_about(headers):
    with pytest.raises(pp.VariableError):
        pd.DataFrame(dict.fromkeys(headers, (1,))).psat.tsat()


def test_repeated_columns_are_asked_about():
    df = pd.DataFrame([[20, 25]], columns=["T (°C)", "T (°C)"])
    with pytest.raises(pp.VariableError, match="#2"):
        df.psat()
    assert df.psat(temperature="T (°C)#2").item() == pytest.approx(3169.9, abs=0.05)


def test_a_tree_has_a_result_in_each_node_with_the_inputs(dataset):
    tree = xr.DataTree.from_dict(
        {
            "/": xr.Dataset(coords={"x": [10, 20]}),
            "obs": dataset(temp=(25, "degC"), rh=(50, "%")),
            "obs/wind": dataset(u=(3, "m/s")),
            "model/run": dataset(tas=(298.15, "K"), hurs=(100, "%")).chunk(),
        }
    )
    found = tree.psat.vpd()
    assert found.isomorphic(tree)
    assert [node.path for node in found.subtree if node.data_vars] == ["/obs", "/model/run"]
    assert_allclose(found["obs/vpd"].sel(x=20), 1585, atol=0.05)
    assert found["model/run/vpd"].chunks
    assert tree.psat.inputs("vpd").taken["obs"].all()
    assert list(tree["model"].psat.wexler76()["run"].data_vars) == ["saturation_vapor_pressure"]


def test_a_tree_says_which_node_is_in_doubt_or_lacks_an_input(dataset):
    good = dataset(t=(290, "K"), rh=(50, "%"), p=(1e5, "Pa"))
    with pytest.raises(pp.VariableError, match=r"In node 'b'.*'x1' or 'x2'"):
        xr.DataTree.from_dict({"a": good, "b": dataset(x1=(1, "K"), x2=(1, "K"))}).psat()
    with pytest.warns(pp.InputWarning, match=r"'b' gets no result.*no pressure"):
        xr.DataTree.from_dict({"a": good, "b": good.drop_vars("p")}).psat.wet_bulb()
    with pytest.raises(pp.VariableError, match="No node has the inputs"):
        xr.DataTree.from_dict({"a": dataset(u=(3, "m/s"))}).psat()


def test_the_table_of_inputs_is_shown_with_every_reason_whole():
    ds = xr.Dataset({name: ((), 290, {"units": "K"}) for name in ("t2m", "d2m", "skt")})
    for data in (ds, xr.DataTree.from_dict({"run": ds})):
        table = data.psat.inputs("vpd")
        with pd.option_context("display.width", 40, "display.max_colwidth", 20):
            for shown in (str(table), table._repr_html_()):
                assert all(text in shown for text in ["taken", *table.reason])
    assert "Empty" in str(xr.Dataset().psat.inputs())


def test_a_unit_that_is_defined_after_a_header_was_read_is_seen():
    df = pd.DataFrame({"pressure (own_bar)": [1.01325]})
    with pytest.raises(pp.VariableError):
        df.psat.tsat()
    pint.get_application_registry().define("own_bar = 1000 hPa")
    assert_allclose(df.psat.tsat(), 373.124, atol=0.002)
