"""The vapour pressure of water from its latent heat and virial coefficients.

Wexler and Greenspan (1971) and Wexler (1976) integrate the Clapeyron equation

    d ln p/dT = γ/(R T² Z),    Z = 1 + B′p + C′p²

from one anchor point. γ is the latent heat as a calorimeter measures it, L v″/(v″ − v′), which
takes the volume of the liquid out of the equation.
"""

import functools
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

from .._api.docstrings import documented
from .._api.saturation import psat
from .._backends.registry import find_formulation
from .._calls.options import Policy
from .._core.arrays import Array, Equation, polynomial
from .._core.constants import ATMOSPHERE, ICE_POINT, STEAM_POINT, TRIPLE_POINT
from .._core.errors import ArgumentError, FormulationError, UnitError, listed
from .._core.formulation import Formulation
from .._core.settings import AS_SET
from .._laboratory.measured import Inputs, check_broadcast, check_positive, plain
from .._laboratory.records import Record

__all__ = ["ErrorBudget", "error_budget", "latent_heat", "pressure"]

_RANGE = (ICE_POINT, STEAM_POINT)
_COVERED = "the range of the papers' data"
#: The 1971 paper's step. The margin lets a range's end count on every scale.
_NODES = np.arange(ICE_POINT - 0.5, STEAM_POINT + 0.6, 0.25)


def _gamma_1971(kelvin: Array) -> Array:
    international_joule = 1.000165
    fit = polynomial(kelvin, (3466.0697, -5.6067899, 1.0963233e-2, -1.2366148e-5))
    return international_joule * fit


def _virials_1971(kelvin: Array) -> tuple[Array, Array]:
    """Eqs 12 and 13."""
    x = 0.4086 / kelvin - 665.19 / kelvin**2 * 10 ** (72000 / kelvin**2)
    return 1e-5 * x, 2.374e-8 * x**3


def _gamma_1976(kelvin: Array) -> Array:
    return polynomial(kelvin, (3423.8440, -5.2277204, 9.855719e-3, -1.1305118e-5))


def _virials_1976(kelvin: Array) -> tuple[Array, Array]:
    """Eqs 7 and 8. The text has −ln C′ for ln(−C′)."""
    b = 0.44687 / kelvin - 565.965 / kelvin**2 * 10 ** (100800 / (34900 + kelvin**2))
    return 1e-5 * b, -np.exp(polynomial(1 / kelvin, (311.018, -3.49634e5, 1.16994e8, -1.26779e10)))


@dataclass(frozen=True)
class _Derivation:
    paper: str
    scale: str
    gamma: Equation  # J/g
    gas_constant: float  # J/(g K)
    virials: Callable[[Array], tuple[Array, Array]]  # per Pa, and per Pa²
    anchor: tuple[float, float]  # K, Pa

    def integrate(self) -> Array:
        """ln p at `_NODES`."""

        def rate(kelvin: float, log_p: Array) -> Array:
            # The solver's trial steps may overshoot the end.
            t, p = np.clip([kelvin], _NODES[0], _NODES[-1]), np.exp(log_p)
            b, c = self.virials(t)
            return self.gamma(t) / (self.gas_constant * t**2 * (1 + b * p + c * p**2))

        start, log_p = self.anchor[0], np.empty(_NODES.size)
        for side, end in ((start >= _NODES, _NODES[0]), (start < _NODES, _NODES[-1])):
            with np.errstate(all="ignore"):
                path = solve_ivp(rate, (start, end), [np.log(self.anchor[1])], "DOP853",
                                 dense_output=True, rtol=1e-12, atol=1e-12)  # fmt: skip
            if not path.success:
                raise ArgumentError(
                    "The integration breaks down: the pressure grows past what the virial "
                    "coefficients describe. Check latent_heat, gas_constant and anchor."
                )
            log_p[side] = path.sol(_NODES[side])[0]
        return log_p


_PAPERS = {
    "wexler1971": _Derivation(
        "wexler1971", "IPTS-48", _gamma_1971, 0.46151, _virials_1971, (STEAM_POINT, ATMOSPHERE)
    ),
    "wexler1976": _Derivation(
        "wexler1976", "TTS-1976", _gamma_1976, 0.461520, _virials_1976, (TRIPLE_POINT, 611.657)
    ),
}


def _derivation(paper: str) -> _Derivation:
    if paper not in _PAPERS:
        raise FormulationError(f"paper must be {listed(_PAPERS, 'or')}, not {paper!r}.")
    return _PAPERS[paper]


def _exponential(spline: Equation, kelvin: Array) -> Array:
    return np.exp(spline(kelvin))


@functools.lru_cache(maxsize=8)
def _as_formulation(derivation: _Derivation) -> Formulation:
    source = find_formulation(derivation.paper).citation.partition(", eq")[0]
    return Formulation(
        f"{derivation.paper}_clapeyron",
        functools.partial(_exponential, CubicSpline(_NODES, derivation.integrate())),
        scale=derivation.scale,
        valid=_RANGE,
        citation=f"Clapeyron integration after {source}",
    )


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
    derivation = _derivation(paper)
    if latent_heat is not None:
        derivation = replace(derivation, gamma=functools.partial(_own_gamma, latent_heat))
    if gas_constant is not None:
        value = _one(Inputs(None, gas_constant=gas_constant).number("gas_constant", "J/g/K"))
        check_positive("gas_constant", np.array(value))
        derivation = replace(derivation, gas_constant=value)
    if anchor is not None:
        derivation = replace(derivation, anchor=_own_anchor(anchor, scale, derivation.scale))
    options: Mapping[str, Any] = {"scale": scale, "units": units, "to": to}
    return psat(temperature, _as_formulation(derivation), out_of_range=out_of_range, **options)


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
    return _one(inputs.kelvin("anchor_temperature", scale, on, _RANGE, _COVERED)), _one(pascal)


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
    derivation, inputs = _derivation(paper), Inputs(units, temperature=temperature)
    span = (float(_NODES[0]), float(_NODES[-1]))
    kelvin = inputs.kelvin(
        "temperature", scale, derivation.scale, span, f"{_COVERED} with its margin"
    )
    return inputs.quantity(plain(derivation.gamma(kelvin)), "J/g")


@dataclass(frozen=True, repr=False)
class ErrorBudget(Record):
    """The result of `error_budget`.

    Attributes
    ----------
    latent_heat, gas_constant, compressibility : Quantity
        The relative error of the pressure that each of these causes, in ppm.
    total : Quantity
        Their plain sum, in ppm.
    maximum_error : Quantity
        The total as a pressure, in Pa.
    """

    latent_heat: Any
    gas_constant: Any
    compressibility: Any
    total: Any
    maximum_error: Any


@documented
def error_budget(
    temperature: Any,
    *,
    u_latent_heat: Any = "0.23 J/g",
    u_gas_constant: Any = "2.3e-5 J/(g K)",
    u_compressibility: float = 2e-4,
    scale: str | None = None,
    units: Any = None,
) -> ErrorBudget:
    """The largest error of the pressure that was integrated in 1971, by its source.

    The errors are taken as systematic, so their magnitudes add. With γ = 2400 J/g and Z = 1:

        Δp/p = (γ/R) (1/T − 1/373.15 K) (Δγ/γ + ΔR/R + ΔZ/Z)

    Parameters
    ----------
    temperature : Quantity, str, DataArray or array_like
        From 0 to 100 °C.
    u_latent_heat, u_gas_constant : Quantity or str
        The errors Δγ and ΔR. The defaults are the paper's.
    u_compressibility : float
        The error ΔZ. The default is the paper's.
    {scale, units}

    Returns
    -------
    ErrorBudget
        The three parts and their sum in ppm, and that sum in Pa.

    References
    ----------
    Wexler and Greenspan (1971), J. Res. NBS 75A, 213-230, eqs 27 to 29 and table 7.

    Examples
    --------
    >>> print(f"{error_budget('0 degC').total:.0f}")
    1764 ppm
    """
    inputs = Inputs(
        units,
        temperature=temperature,
        u_latent_heat=u_latent_heat,
        u_gas_constant=u_gas_constant,
    )
    kelvin = inputs.kelvin("temperature", scale, "IPTS-48", _RANGE, _COVERED)
    gamma, gas_constant = 2400.0, _PAPERS["wexler1971"].gas_constant
    log_ratio = np.abs(gamma / gas_constant * (1 / kelvin - 1 / STEAM_POINT))
    bare = Inputs(None, u_compressibility=u_compressibility)
    relative = {
        "u_latent_heat": inputs.number("u_latent_heat", "J/g") / gamma,
        "u_gas_constant": inputs.number("u_gas_constant", "J/g/K") / gas_constant,
        "u_compressibility": bare.number("u_compressibility", ""),
    }
    check_broadcast(temperature=kelvin, **relative)
    parts = [log_ratio * np.abs(each) for each in relative.values()]
    # The curve itself, since 100 °C on today's scale lies just past the paper's range.
    pascal = _as_formulation(_PAPERS["wexler1971"]).pressure(kelvin)
    ppm = [inputs.quantity(plain(1e6 * part), "ppm") for part in (*parts, sum(parts))]
    return ErrorBudget(
        ppm[0], ppm[1], ppm[2], ppm[3], inputs.quantity(plain(sum(parts) * pascal), "Pa")
    )
