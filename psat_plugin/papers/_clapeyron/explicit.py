"""From the integral to an explicit equation, by fitting the part that is due to the real gas."""

import numpy as np
from numpy.polynomial import Polynomial

from ..._backends.forms import LogSeries
from ..._backends.registry import find_formulation
from ..._core.arrays import Array
from ..._core.constants import ICE_POINT, TRIPLE_POINT
from ..._core.formulation import Formulation
from ..._laboratory.least_squares import solve
from .derivations import NODES, RANGE, Derivation, derivation_of, source

_EQ11 = LogSeries((-6043.6117, 18.9318833, -2.8238594e-2, 1.7241129e-5), log=2.858487)
#: The paper has "51 values at 2-kelvin intervals starting at the triple point". These give its
#: eq 9 within 0.5 ppm. If the triple point counts as the first, they give it only within 9 ppm.
_FITTED_1976 = TRIPLE_POINT + 2 * np.arange(1.0, 52)


def unadjusted_equation(paper: str = "wexler1976", *, refit: bool = False) -> Formulation:
    """The explicit equation that stands for the integral, before the paper adjusted it.

    The ideal gas's part of the integral is exact, and the rest is fitted by least squares. In 1976
    that gave eq 11, which was then adjusted to the steam point. In 1971 it gave eq 16, which was
    then adjusted to Stimson's measurements.

    Parameters
    ----------
    paper : {"wexler1976", "wexler1971"}
        Whose equation to give.
    refit : bool
        Repeat the integration and the fit, rather than take the printed coefficients.

    Returns
    -------
    Formulation
        To pass as ``formulation=``. It is valid from 0 to 100 °C.

    References
    ----------
    Wexler (1976), J. Res. NBS 80A, 775-785, eqs 9 to 11; Wexler and Greenspan (1971), J. Res. NBS
    75A, 213-230, eqs 14 to 16.

    Examples
    --------
    >>> from psat_plugin import psat
    >>> round(psat(100, unadjusted_equation(), units="degC", scale="IPTS-68"), 1)
    101328.9
    """
    derivation = derivation_of(paper)
    if paper == "wexler1971":
        if not refit:
            return find_formulation("wexler1971_eq16")
        name, equation, series = "wexler1971_eq16", "eq 16", _refit_1971(derivation)
    else:
        name, equation = "wexler1976_eq11_unadjusted", "eq 11 before its adjustment"
        series = _refit_1976(derivation) if refit else _EQ11
    return Formulation(
        name + "_refit" * bool(refit),
        series,
        scale=derivation.scale,
        valid=RANGE,
        citation=f"{source(derivation)}, {equation}" + ", fitted anew" * bool(refit),
    )


def _ideal(derivation: Derivation) -> LogSeries:
    """The integral for Z = 1, where γ is a cubic."""
    cubic = Polynomial.fit(NODES, derivation.gamma(NODES), 3).convert().coef
    a, b, c, d = np.asarray(cubic, float) / derivation.gas_constant
    kelvin, pascal = derivation.anchor
    constant = np.log(pascal) + a / kelvin - b * np.log(kelvin) - c * kelvin - d / 2 * kelvin**2
    return LogSeries((-a, constant, c, d / 2), log=b)


def _real_part(derivation: Derivation, kelvin: Array) -> Array:
    """What Z adds to ln p."""
    nodes = np.concatenate([NODES[:1], kelvin, [kelvin[-1] + 0.5]])
    return derivation.integrate(nodes)[1:-1] - np.log(_ideal(derivation)(kelvin))


def _plus(series: LogSeries, powers: Array, log: float = 0.0) -> LogSeries:
    """`series`, with more of each power from 1/T on, and of the logarithm."""
    total = Polynomial(series.a) + Polynomial(powers)
    return LogSeries(tuple(np.asarray(total.coef, float).tolist()), log=float(series.log + log))


def _refit_1971(derivation: Derivation) -> LogSeries:
    """Eq 15 is a polynomial of the fourth degree, fitted at each degree from 0 to 100 °C."""
    kelvin = ICE_POINT + np.arange(101.0)
    quartic = Polynomial.fit(kelvin, _real_part(derivation, kelvin), 4).convert().coef
    return _plus(_ideal(derivation), np.concatenate([[0], quartic]))


def _refit_1976(derivation: Derivation) -> LogSeries:
    """Eq 9 has the terms of the ideal part, each less its value at the triple point."""

    def terms(kelvin: Array) -> Array:
        return np.stack([1 / kelvin, kelvin, kelvin**2, np.log(kelvin)], axis=-1)

    start = terms(np.array(derivation.anchor[0]))
    b = solve(terms(_FITTED_1976) - start, _real_part(derivation, _FITTED_1976)).coefficients
    return _plus(_ideal(derivation), np.array([b[0], -start @ b, b[1], b[2]]), b[3])
