"""The IAPWS formulations. IAPWS-95 and IF97 come from CoolProp, which is loaded on first use."""

import math

import numpy as np

from .._core.arrays import Array
from .._core.constants import CRITICAL_PRESSURE, CRITICAL_TEMPERATURE, ICE_POINT, TRIPLE_POINT
from .._core.formulation import Formulation
from .forms import ice, liquid
from .hooks import hookimpl

_TO_CRITICAL = (TRIPLE_POINT, CRITICAL_TEMPERATURE)
_IF97_RANGE = (ICE_POINT, CRITICAL_TEMPERATURE)


def _coolprop(fluid: str, kelvin: Array, lowest: float, highest: float) -> Array:
    """CoolProp's value, and NaN where it would raise or give inf."""
    from CoolProp.CoolProp import PropsSI

    pressure = np.full(kelvin.shape, np.nan)
    inside = (kelvin >= lowest) & (kelvin <= CRITICAL_TEMPERATURE)
    if inside.any():
        pressure[inside] = PropsSI("P", "T", np.minimum(kelvin[inside], highest), "Q", 0, fluid)
    return pressure


def _iapws95(kelvin: Array) -> Array:
    # CoolProp's numerical critical point lies 1.3e-11 K below the defined one, which it refuses.
    # Its supercooled liquid turns negative at 214 K; the record's limits end well before that.
    return _coolprop("Water", kelvin, 230.0, CRITICAL_TEMPERATURE - 2e-11)


def _iapws95_uncertainty(kelvin: Array) -> Array:
    """The stated 0.025 %, read as a rectangular bound."""
    return _iapws95(kelvin) * (0.025e-2 / math.sqrt(3))


def _if97(kelvin: Array) -> Array:
    return _coolprop("IF97::Water", kelvin, *_IF97_RANGE)


def _iapws1992(kelvin: Array) -> Array:
    v = 1 - kelvin / CRITICAL_TEMPERATURE
    terms = ((-7.85951783, 1), (1.84408259, 1.5), (-11.7866497, 3), (22.6807411, 3.5),
             (-15.9618719, 4), (1.80122502, 7.5))  # fmt: skip
    series = sum(a * v**power for a, power in terms)
    return CRITICAL_PRESSURE * np.exp(CRITICAL_TEMPERATURE / kelvin * series)


def _iapws2011(kelvin: Array) -> Array:
    r = kelvin / TRIPLE_POINT
    terms = ((-21.2144006, 0.333333333e-2), (27.3203819, 1.20666667), (-6.10598130, 1.70333333))
    return 611.657 * np.exp(sum(a * r**b for a, b in terms) / r)


@hookimpl
def psat_formulations() -> list[Formulation]:
    journal = "J. Phys. Chem. Ref. Data"
    return [
        liquid("iapws95", _iapws95, _TO_CRITICAL,
               f"Wagner and Pruss (2002), {journal} 31, 387-535, doi:10.1063/1.1461829",
               limits=(235.0, CRITICAL_TEMPERATURE), ice="iapws2011",
               uncertainty=_iapws95_uncertainty),
        liquid("if97", _if97, _IF97_RANGE, "IAPWS (2007), revised release on IF97, eq 30",
               limits=_IF97_RANGE, ice="iapws2011"),
        liquid("iapws1992", _iapws1992, _TO_CRITICAL,
               f"Wagner and Pruss (1993), {journal} 22, 783-787, doi:10.1063/1.555926",
               ice="iapws2011"),
        ice("iapws2011", _iapws2011, (50.0, TRIPLE_POINT),
            f"Wagner, Riethmann, Feistel and Harvey (2011), {journal} 40, 043103, "
            "doi:10.1063/1.3657937"),
    ]  # fmt: skip
