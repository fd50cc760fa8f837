"""The uncertainty of a deviation is how far the deviation moves with its inputs."""

import pytest

import psat_plugin as pp

UNITS = {"temperature": "degC", "pressure": "Pa"}


def residuals(celsius, pascal, **uncertainties):
    return pp.residuals([celsius], [pascal], "wexler1976", units=UNITS, **uncertainties)


@pytest.mark.parametrize("pascal", [2000.0, 4000.0])  # The curve has 3169 Pa.
@pytest.mark.parametrize(
    ("given", "dt", "dp"), [({"u_pressure": "2 Pa"}, 0, 2), ({"u_temperature": "1 mK"}, 1e-3, 0)]
)
def test_also_for_a_point_far_from_the_curve(pascal, given, dt, dp):
    low, high = (residuals(25 + s * dt, pascal + s * dp).deviation.item() for s in (-0.5, 0.5))
    found = residuals(25, pascal, **given).u_deviation.item()
    assert found == pytest.approx(abs(high - low), rel=1e-5)
