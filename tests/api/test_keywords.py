"""Each keyword of the functions of saturation changes the result as an outside value says."""

import contextlib
import inspect
import math
import warnings

import numpy as np
import pint
import pytest

import psat_plugin as pp

# Table 7 of Wexler (1976), at 25 °C on IPTS-68, in Pa and Pa/K.
P25, SLOPE25 = 3168.74, 188.88
# Table 8 of the release on IAPWS-95, at 275 K.
P275 = 698.451167
# The check values of Murphy and Koop (2005) at 240 K.
LIQUID240, ICE240 = 37.667, 27.272
# The derivative of their equation for ice.
ICE_SLOPE240 = ICE240 * (5723.265 / 240**2 + 3.53068 / 240 - 0.00728332)
# FAO-56, eq 13, at 25 °C.
FAO_SLOPE25 = 4098 * 610.8 * math.exp(17.27 * 25 / 262.3) / 262.3**2
# Table 2 of Wexler (1976) has 44 ppm at 25 °C.
U25 = 44e-6 * P25
NAN = math.nan

UREG = pint.UnitRegistry()
pp.add_context(UREG)


def context(value, unit, target, **options):
    return UREG.Quantity(value, unit).to(target, "psat", **options)


def first(variable):
    return lambda result: result[variable].values.flat[0]


def last(variable):
    return lambda result: result[variable].values.flat[-1]


OLD = {"scale": "IPTS-68"}
MURPHY = {"formulation": "murphy_koop2005"}
P, SLOPE = "saturation_vapor_pressure", "saturation_vapor_pressure_slope"


def case(function, arguments, keyword, expected, within=0.0, others=(), read=None):
    """With `keyword`, and not without it, `read(result)` is `expected`."""
    name = f"{function.__name__}-{next(iter(keyword))}"
    return pytest.param(function, arguments, keyword, dict(others), read, expected, within, id=name)


CASES = [
    case(pp.psat, ["275 K"], {"formulation": "iapws95"}, P275, 1e-6),
    case(pp.psat, ["240 K"], {"phase": "ice"}, ICE240, 5e-4, MURPHY),
    case(pp.psat, ["25 degC"], OLD, P25, 5e-3),
    case(pp.psat, [77], {"units": "degF"}, P25, 5e-3, OLD),
    case(pp.psat, ["25 degC"], {"to": "hPa"}, P25 / 100, 5e-5, OLD),
    case(pp.psat, ["25 degC"], {"salinity": "35 g/kg"}, 0.9814 * P25, 0.5, OLD),
    case(pp.slope, ["25 degC"], {"salinity": "35 g/kg"}, 0.9814 * 188.88, 0.05, OLD),
    case(pp.psat, ["-1 degC"], {"out_of_range": "nan"}, NAN),
    case(pp.tsat, [f"{P275} Pa"], {"formulation": "iapws95"}, 275, 1e-6),
    case(pp.tsat, [f"{ICE240} Pa"], {"phase": "ice"}, 240, 2e-4, MURPHY),
    case(pp.tsat, [f"{P25} Pa"], OLD, 298.15, 3e-5),
    case(pp.tsat, [P25 / 100], {"units": "hPa"}, 298.15, 3e-5, OLD),
    case(pp.tsat, [f"{P25} Pa"], {"to": "degF"}, 77, 5e-5, OLD),
    case(pp.tsat, ["600 Pa"], {"out_of_range": "nan"}, NAN),
    case(pp.slope, ["25 degC"], {"formulation": "fao56"}, FAO_SLOPE25, 0.01),
    case(pp.slope, ["240 K"], {"phase": "ice"}, ICE_SLOPE240, 1e-4, MURPHY),
    case(pp.slope, ["25 degC"], OLD, SLOPE25, 5e-3),
    case(pp.slope, [77], {"units": "degF"}, SLOPE25, 5e-3, OLD),
    case(pp.slope, ["25 degC"], {"to": "kPa/K"}, SLOPE25 / 1000, 5e-6, OLD),
    case(pp.slope, ["-1 degC"], {"out_of_range": "nan"}, NAN),
    case(pp.uncertainty, ["275 K"], {"formulation": "iapws95"}, 0.025e-2 * P275 / 3**0.5, 1e-8),
    # No uncertainty is known for ice. At the first temperature the liquid has one.
    case(pp.uncertainty, [[0.005, 25]], {"phase": "auto"}, NAN, 0, {"units": "degC"},
         lambda u: u[0]),
    case(pp.uncertainty, ["25 degC"], OLD, U25, 1e-6),
    case(pp.uncertainty, [77], {"units": "degF"}, U25, 1e-6, OLD),
    case(pp.uncertainty, ["25 degC"], {"to": "hPa"}, U25 / 100, 1e-8, OLD),
    case(pp.uncertainty, ["-1 degC"], {"out_of_range": "raise"}, pp.RangeError),
    case(pp.uncertainty, ["25 degC"], {"u_temperature": "1 mK"},
         math.hypot(U25, SLOPE25 / 1000), 1e-5, OLD),
    # The published differences from ITS-90 at 100 °C and at 50 °C.
    case(pp.convert_scale, ["100 degC", "ITS-90"], OLD, 100 - 0.026, 5e-4),
    case(pp.convert_scale, ["50 degC", "ITS-90"], {"scale": "IPTS-48"}, 50 - 0.023, 5e-4),
    case(pp.convert_scale, [212, "ITS-90"], {"units": "degF"}, 212 - 1.8 * 0.026, 9e-4, OLD),
    case(pp.convert_scale, ["5 K", "IPTS-68"], {"out_of_range": "raise"}, pp.RangeError),
    # The abstract of Wexler (1976) gives both papers' pressures at the triple point.
    case(pp.compare, [], {"formulations": "wexler1971"}, 611.196, 5e-4, (), first("pressure")),
    case(pp.compare, ["wexler1971"], {"reference": "wexler1976"}, 1e6 * (611.196 / 611.657 - 1), 2,
         (), first("deviation")),
    case(pp.compare, [], {"temperature": "275 K"}, P275, 1e-6, (), first("reference")),
    case(pp.compare, ["murphy_koop2005"], {"phase": "ice"}, ICE240, 5e-4,
         {"temperature": "240 K"}, first("pressure")),
    case(pp.compare, [], OLD, P25, 5e-3, {"temperature": "25 degC"}, first("pressure")),
    case(pp.compare, [], {"units": "degF"}, P25, 5e-3, {"temperature": 77, **OLD},
         first("pressure")),
    case(pp.compare, [], {"to": "hPa"}, P275 / 100, 1e-8, {"temperature": "275 K"},
         first("reference")),
    case(pp.compare, [], {"out_of_range": "nan"}, NAN, 0, {"temperature": "101 degC"},
         first("deviation")),
    case(pp.table, ["275 K", "276 K", 1], {"formulation": "iapws95"}, P275, 1e-6, (), first(P)),
    case(pp.table, [32, 77, 45], {"units": "degF"}, P25, 5e-3, OLD, last(P)),
    case(pp.table, ["240 K", "241 K", 1], {"phase": "ice"}, ICE_SLOPE240, 1e-4, MURPHY,
         first(SLOPE)),
    case(pp.table, [0, 25, 25], OLD, P25, 5e-3, (), last(P)),
    case(pp.table, [0, 25, 25], {"to": "hPa"}, SLOPE25 / 100, 5e-5, OLD, last(SLOPE)),
    case(pp.table, [-1, 0, 1], {"out_of_range": "nan"}, NAN, 0, (), first(SLOPE)),
    case(context, [240, "K", "Pa"], MURPHY, LIQUID240, 5e-4),
    case(context, [240, "K", "Pa"], {"phase": "ice"}, ICE240, 5e-4, MURPHY),
    case(context, [25, "degC", "Pa"], OLD, P25, 5e-3),
    case(context, [-1, "degC", "Pa"], {"out_of_range": "nan"}, NAN),
    case(context, [LIQUID240, "Pa", "K"], MURPHY, 240, 2e-4),
    case(context, [ICE240, "Pa", "K"], {"phase": "ice"}, 240, 2e-4, MURPHY),
    case(context, [P25, "Pa", "K"], OLD, 298.15, 3e-5),
    case(context, [600, "Pa", "K"], {"out_of_range": "nan"}, NAN),
]  # fmt: skip


@pytest.mark.parametrize(
    ("function", "arguments", "keyword", "others", "read", "expected", "within"), CASES
)
def test_a_keyword_has_its_effect(function, arguments, keyword, others, read, expected, within):
    def number(**options):
        result = function(*arguments, **others, **options)
        return read(result) if read else getattr(result, "magnitude", result)

    if expected is pp.RangeError:
        with pytest.raises(expected):
            number(**keyword)
        with pytest.warns(pp.RangeWarning):
            assert np.isnan(number())
        return
    assert number(**keyword) == pytest.approx(expected, abs=within, nan_ok=True)
    with warnings.catch_warnings(action="ignore"), contextlib.suppress(pp.UnitError):
        assert number() != pytest.approx(expected, abs=within, nan_ok=True)


@pytest.mark.parametrize(
    "function", [pp.psat, pp.tsat, pp.slope, pp.uncertainty, pp.convert_scale, pp.compare, pp.table]
)
def test_every_keyword_has_a_case(function):
    parameters = inspect.signature(function).parameters.values()
    tried = {name for each in CASES if each.values[0] is function for name in each.values[2]}
    assert tried == {p.name for p in parameters if p.default is not p.empty}
