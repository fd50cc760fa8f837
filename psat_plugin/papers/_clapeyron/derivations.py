"""What each of Wexler's two papers puts into the Clapeyron equation, and its integration."""

import functools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

from ..._backends.registry import find_formulation
from ..._core.arrays import Array, Equation, polynomial
from ..._core.constants import ATMOSPHERE, ICE_POINT, STEAM_POINT, TRIPLE_POINT
from ..._core.errors import ArgumentError, FormulationError, listed
from ..._core.formulation import Formulation

RANGE = (ICE_POINT, STEAM_POINT)
COVERED = "the range of the papers' data"
#: The 1971 paper's step. The margin lets a range's end count on every scale.
NODES = np.arange(ICE_POINT - 0.5, STEAM_POINT + 0.6, 0.25)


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
class Derivation:
    paper: str
    scale: str
    gamma: Equation  # J/g
    gas_constant: float  # J/(g K)
    virials: Callable[[Array], tuple[Array, Array]]  # per Pa, and per Pa²
    anchor: tuple[float, float]  # K, Pa

    def integrate(self, nodes: Array = NODES) -> Array:
        """ln p at rising temperatures that reach past the anchor on both sides."""

        def rate(kelvin: float, log_p: Array) -> Array:
            # The solver's trial steps may overshoot the end.
            t, p = np.clip([kelvin], nodes[0], nodes[-1]), np.exp(log_p)
            b, c = self.virials(t)
            return self.gamma(t) / (self.gas_constant * t**2 * (1 + b * p + c * p**2))

        start, log_p = self.anchor[0], np.empty(nodes.size)
        for side, end in ((start >= nodes, nodes[0]), (start < nodes, nodes[-1])):
            with np.errstate(all="ignore"):
                path = solve_ivp(rate, (start, end), [np.log(self.anchor[1])], "DOP853",
                                 dense_output=True, rtol=1e-12, atol=1e-12)  # fmt: skip
            if not path.success:
                raise ArgumentError(
                    "The integration breaks down: the pressure grows past what the virial "
                    "coefficients describe. Check latent_heat, gas_constant and anchor."
                )
            log_p[side] = path.sol(nodes[side])[0]
        return log_p


PAPERS = {
    "wexler1971": Derivation(
        "wexler1971", "IPTS-48", _gamma_1971, 0.46151, _virials_1971, (STEAM_POINT, ATMOSPHERE)
    ),
    "wexler1976": Derivation(
        "wexler1976", "TTS-1976", _gamma_1976, 0.461520, _virials_1976, (TRIPLE_POINT, 611.657)
    ),
}


def derivation_of(paper: str) -> Derivation:
    if paper not in PAPERS:
        raise FormulationError(f"paper must be {listed(PAPERS, 'or')}, not {paper!r}.")
    return PAPERS[paper]


def source(derivation: Derivation) -> str:
    return find_formulation(derivation.paper).citation.partition(", eq")[0]


def _exponential(spline: Equation, kelvin: Array) -> Array:
    return np.exp(spline(kelvin))


@functools.lru_cache(maxsize=8)
def as_formulation(derivation: Derivation) -> Formulation:
    return Formulation(
        f"{derivation.paper}_clapeyron",
        functools.partial(_exponential, CubicSpline(NODES, derivation.integrate())),
        scale=derivation.scale,
        valid=RANGE,
        citation=f"Clapeyron integration after {source(derivation)}",
    )
