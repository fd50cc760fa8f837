"""How all the papers' methods pair up and read their inputs."""

import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr

import psat_plugin as pp
from psat_plugin.papers import clapeyron, gold, measurements, ph, triple_point

MEASURED = measurements("stimson").isel(point=slice(4))


def labelled(values, unit, labels):
    return xr.DataArray(values, {"x": list(labels)}, attrs={"units": unit})


@pytest.mark.parametrize(
    "call",
    [
        lambda x: clapeyron.error_budget(labelled([10, 20], "degC", "ab"), u_compressibility=x),
        lambda x: triple_point.thermomolecular(labelled([25, 26], "degC", "ab"), "20 C", factor=x),
        lambda x: ph.consistency(x, 7, operational=labelled([-6.5, -6.5], "1", "ab")),
    ],
)
def test_a_plain_number_is_held_to_the_others_labels(call):
    call(pd.Series([0.1, 0.2], list("ab")))
    with pytest.raises(pp.ArgumentError, match="different labels"):
        call(pd.Series([0.2, 0.1], list("ba")))


def test_the_curves_are_held_to_the_labels_of_the_pressure():
    run = gold.printed_run(2, 1)
    points = np.arange(run.sizes["point"])
    pressure, curve = run.pressure.assign_coords(point=points), pd.Series("a", points[::-1])
    with pytest.raises(pp.ArgumentError, match="different labels"):
        gold.check(run.temperature, pressure, curve=curve)


def test_a_leak_rate_must_be_as_long_as_its_zero():
    with pytest.raises(pp.ArgumentError, match=r"left \(3,\), zero_left \(2,\)"):
        triple_point.wringing([1, 2, 3], 1, 1, zero=[[1, 2], 1, 1], units="mtorr/min")


def test_grids_are_not_paired_against_their_labels():
    def grid(values):
        return xr.DataArray(values, {"x": [0, 1], "y": [0, 1]}, attrs={"units": "mmol/kg"})

    acid, base = grid([[8.695, 9], [8.5, 8.8]]), grid([[30.43, 31], [29, 30]])
    for fitting in (base, base.isel(x=0)):  # Table 3 has the first buffer.
        assert ph.from_molalities(acid, fitting, "25 degC").m[0, 0] == pytest.approx(
            7.413, abs=5e-4
        )
    for misfit in (base.T, base.isel(y=0), base.isel(x=[1, 0])):
        with pytest.raises(pp.ArgumentError, match="in another order"):
            ph.from_molalities(acid, misfit, "25 degC")


@pytest.mark.parametrize("container", [list, lambda items: pd.Series(np.fromiter(items, object))])
@pytest.mark.parametrize(
    "call",
    [
        lambda u: gold.screen(u, [5] * 4).pooled.m_as("K"),
        lambda u: gold.within_laboratories([1, 3, 0, 9], list("aabb"), u, 9, units="K").f,
        lambda u: clapeyron.error_budget("20 degC", u_temperature=u).temperature.m,
        lambda u: pp.residuals(**MEASURED, u_temperature=u).u_deviation.values,
        lambda u: budget_of(u),
        lambda u: budget_of(pp.Component(u, k=2)),
    ],
)
def test_an_error_in_degrees_is_a_difference_also_among_kelvins(call, container):
    quantity = pint.get_application_registry().Quantity
    mixed = [quantity(*x) for x in ((0.1, "K"), (0.1, "degC"), (0.18, "degF"), (100, "mK"))]
    expected = call(quantity([0.1] * 4, "K"))
    assert call(container(mixed)) == pytest.approx(expected)
    assert call(container(mixed[1:] + mixed[:1])) == pytest.approx(expected)


def budget_of(u):
    result = pp.budget("psat", temperature=MEASURED["temperature"], u={"temperature": u})
    return result.uncertainty.values


def test_a_temperature_beyond_its_scale_is_refused():
    with pytest.raises(pp.RangeError, match="1700 K is beyond the end of its scale"):
        gold.third_law(
            [1700, 1800], labelled([2e-5, 8e-5], "atm", "ab"), units="K", scale="TTS-1976"
        )


def test_a_difference_of_pressure_does_not_count_from_the_atmosphere():
    assert triple_point.diaphragm(2, sensitivity="1e-7 barg").m_as("Pa") == pytest.approx(0.02)
    budget = triple_point.printed_budget()
    budget["error"] = (budget.error / 1e5).assign_attrs(units="barg")
    assert triple_point.reduce(budget=budget).uncertainty.m_as("Pa") == pytest.approx(
        0.01, abs=5e-4
    )
