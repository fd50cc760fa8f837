"""The vapour pressure of water from its latent heat and virial coefficients.

Wexler and Greenspan (1971) and Wexler (1976) integrate the Clapeyron equation

    d ln p/dT = γ/(R T² Z),    Z = 1 + B′p + C′p²

from one anchor point. γ is the latent heat as a calorimeter measures it, L v″/(v″ − v′), which
takes the volume of the liquid out of the equation.
"""

import functools
from dataclasses import replace
from typing import Any

import numpy as np

from .._api.docstrings import documented
from .._api.saturation import psat
from .._core.arrays import Array
from .._core.errors import ArgumentError, UnitError
from .._core.settings import AS_SET, Policy
from .._laboratory.measured import Inputs, check_positive
from ._clapeyron.derivations import COVERED, NODES, RANGE, as_formulation, derivation_of
from ._clapeyron.errors import ErrorBudget, error_budget
from ._clapeyron.explicit import unadjusted_equation
from ._clapeyron.gas_thermometry import scale_difference

__all__ = [
    "ErrorBudget",
    "error_budget",
    "latent_heat",
    "pressure",
    "scale_difference",
    "unadjusted_equation",
]


@documented
def pressure(
    temperature: Any,
    paper: str = "wexler1976",
    *,
    latent_heat: Any = None,
    gas_constant: Any = None,
    anchor: tuple[Any, Any] | None = None,
    scale: str | None = None,
    units: Any = None,
    to: Any = None,
    out_of_range: Policy = AS_SET,
) -> Any:
    """The vapour pressure of liquid water, by integrating the Clapeyron equation as Wexler did.

    γ is the latent heat as a calorimeter measures it, R the specific gas constant of water vapour,
    and B′ and C′ its virial coefficients:

        d ln p/dT = γ/(R T² Z),  Z = 1 + B′p + C′p²

    There is no answer outside 0 to 100 °C, where the virial coefficients do not hold.

    Parameters
    ----------
    {temperature}
    paper : {"wexler1976", "wexler1971"}
        Whose latent heat, virial coefficients, scale and starting point to take.
    latent_heat : Quantity, str or callable, optional
        Replaces γ: one quantity such as ``"2400 J/g"``, or a function that maps a Quantity of
        temperatures on the paper's scale to a Quantity.
    gas_constant : Quantity or str, optional
        Replaces R, such as ``"0.46152 J/(g K)"``.
    anchor : tuple, optional
        Replaces the starting point: a temperature on `scale`, and its pressure. The paper of 1976
        starts at the triple point, and that of 1971 at the steam point.
    {scale, units, to, out_of_range}

    Returns
    -------
    Quantity, DataArray or array_like
        The pressure in Pa, or in `to`, as the same kind of thing as `temperature`.

    References
    ----------
    Wexler and Greenspan (1971), J. Res. NBS 75A, 213-230; Wexler (1976), J. Res. NBS 80A, 775-785.

    Examples
    --------
    >>> round(pressure(100, "wexler1971", units="degC", scale="IPTS-48"), 3)
    101325.0
    """
    derivation = derivation_of(paper)
    if latent_heat is not None:
        derivation = replace(derivation, gamma=functools.partial(_own_gamma, latent_heat))
    if gas_constant is not None:
        value = _one(Inputs(None, gas_constant=gas_constant).number("gas_constant", "J/g/K"))
        check_positive("gas_constant", np.array(value))
        derivation = replace(derivation, gas_constant=value)
    if anchor is not None:
        derivation = replace(derivation, anchor=_own_anchor(anchor, scale, derivation.scale))
    curve = as_formulation(derivation)
    return psat(temperature, curve, scale=scale, units=units, to=to, out_of_range=out_of_range)


def _one(values: Array) -> float:
    if values.size != 1 or not np.isfinite(values).all():
        raise ArgumentError("gas_constant and the anchor's two parts must be single finite values.")
    return float(values.item())


def _own_gamma(given: Any, kelvin: Array) -> Array:
    value = given(Inputs(None).quantity(kelvin, "K")) if callable(given) else given
    if isinstance(value, int | float | np.number | np.ndarray):
        raise UnitError(
            "latent_heat gave a bare number, and a unit is never guessed. Give a Quantity."
        )
    gamma = Inputs(None, latent_heat=value).number("latent_heat", "J/g")
    if gamma.size != 1 or not gamma.item() > 0:
        raise ArgumentError("latent_heat must give one positive value for each temperature.")
    return gamma.reshape(1)


def _own_anchor(anchor: Any, scale: str | None, on: str) -> tuple[float, float]:
    if not isinstance(anchor, tuple | list) or len(anchor) != 2:
        raise ArgumentError('anchor must be a pair, such as ("273.16 K", "611.657 Pa").')
    inputs = Inputs(None, anchor_temperature=anchor[0], anchor_pressure=anchor[1])
    check_positive("anchor's pressure", pascal := inputs.pascal("anchor_pressure"))
    return _one(inputs.kelvin("anchor_temperature", scale, on, RANGE, COVERED)), _one(pascal)


@documented
def latent_heat(
    temperature: Any, paper: str = "wexler1976", *, scale: str = "native", units: Any = None
) -> Any:
    """The latent heat of water as a calorimeter measures it, by the paper's fit.

    It is the heat of vaporisation L times v″/(v″ − v′), where v″ and v′ are the specific volumes of
    the vapour and the liquid. With T in kelvin:

        γ = a₀ + a₁ T + a₂ T² + a₃ T³

    Parameters
    ----------
    temperature : Quantity, str, DataArray or array_like
        From 0 to 100 °C.
    paper : {"wexler1976", "wexler1971"}
        Whose fit to take.
    scale : str
        The scale of the temperature. The default is the paper's own, since that is how `pressure`
        passes temperatures to a function of yours.
    {units}

    Returns
    -------
    Quantity
        γ in J/g.

    Examples
    --------
    >>> print(f"{latent_heat('100 degC'):.1f~P}")
    2258.1 J/g
    """
    derivation, inputs = derivation_of(paper), Inputs(units, temperature=temperature)
    span = (float(NODES[0]), float(NODES[-1]))
    kelvin = inputs.kelvin(
        "temperature", scale, derivation.scale, span, f"{COVERED} with its margin"
    )
    return inputs.quantity(derivation.gamma(kelvin), "J/g")
