"""The equations that `fit` offers. Each is a model of ln p, with p in Pa and T in kelvin.

A form has the ``names`` of its coefficients, its ``equation`` as text, and three methods:

- ``log_pressure`` is the model.
- ``gradient`` has its derivatives by the coefficients, with a row for each temperature.
- ``fitted`` finds the coefficients by least squares. ``spreads`` are the uncertainties of ln p.

Stored fits hold these classes, so their names and fields must stay.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._core.arrays import Array
from .._core.constants import ICE_POINT
from .._core.errors import ArgumentError
from .._core.remedies import Remedy
from .least_squares import solve
from .measured import check_choice

DEFAULT_POWERS = (-1, 0, 1, 2)
FORMS = ("wexler", "magnus", "antoine")


@dataclass(frozen=True)
class Series:
    """Powers of T and perhaps its logarithm, as in both of Wexler's papers."""

    powers: tuple[float, ...]
    log: bool
    #: A temperature among the points, about which the series is summed.
    middle: float

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(f"c{i}" for i in range(len(self.powers) + self.log))

    @property
    def equation(self) -> str:
        terms = [{0.0: "", 1.0: " T", -1.0: "/T"}.get(k, f" T^{k:g}") for k in self.powers]
        terms += [" ln T"] * self.log
        series = " + ".join(name + term for name, term in zip(self.names, terms, strict=True))
        return f"ln(p/Pa) = {series}, with T in K"

    def _terms(self, kelvin: Array) -> Array:
        return np.stack([kelvin**k for k in self.powers] + [np.log(kelvin)] * self.log, axis=-1)

    def log_pressure(self, coefficients: Array, kelvin: Array) -> Array:
        # Over a narrow range the terms are huge and nearly cancel. Summing only their changes from
        # the middle keeps the rounding small, and so the curve smooth enough to have a slope.
        at_middle = self._terms(np.array(self.middle))
        log_ratio = np.log1p((kelvin - self.middle) / self.middle)
        changes = [self.middle**k * np.expm1(k * log_ratio) for k in self.powers]
        changes += [log_ratio] * self.log
        pairs = zip(coefficients, changes, strict=True)
        change: Any = sum(c * each for c, each in pairs)
        return math.fsum(coefficients * at_middle) + change

    def gradient(self, coefficients: Array, kelvin: Array) -> Array:
        return self._terms(kelvin)

    def fitted(self, kelvin: Array, log_p: Array, spreads: Array) -> Array:
        return solve(self._terms(kelvin), log_p, spreads).coefficients


@dataclass(frozen=True)
class Magnus:
    names = ("a", "b", "c")
    equation = "p/Pa = a exp(b t/(c + t)), with t in degC"

    def log_pressure(self, coefficients: Array, kelvin: Array) -> Array:
        (a, b, c), t = coefficients, kelvin - ICE_POINT
        return np.log(a) + b * t / (c + t)

    def gradient(self, coefficients: Array, kelvin: Array) -> Array:
        (a, b, c), t = coefficients, kelvin - ICE_POINT
        return np.stack([np.full(t.shape, 1 / a), t / (c + t), -b * t / (c + t) ** 2], axis=-1)

    def fitted(self, kelvin: Array, log_p: Array, spreads: Array) -> Array:
        level, bend, pole = _hyperbola(kelvin, log_p, spreads)
        c = ICE_POINT - pole
        return np.array([np.exp(level - bend / c), bend / c, c])


@dataclass(frozen=True)
class Antoine:
    names = ("A", "B", "C")
    equation = "log10(p/Pa) = A - B/(T + C), with T in K"

    def log_pressure(self, coefficients: Array, kelvin: Array) -> Array:
        a, b, c = coefficients
        return np.log(10) * (a - b / (kelvin + c))

    def gradient(self, coefficients: Array, kelvin: Array) -> Array:
        (_, b, c), ones = coefficients, np.ones(kelvin.shape)
        return np.log(10) * np.stack([ones, -1 / (kelvin + c), b / (kelvin + c) ** 2], axis=-1)

    def fitted(self, kelvin: Array, log_p: Array, spreads: Array) -> Array:
        level, bend, pole = _hyperbola(kelvin, log_p, spreads)
        return np.array([level / np.log(10), bend / np.log(10), -pole])


Form = Series | Magnus | Antoine


def _hyperbola(kelvin: Array, log_p: Array, spreads: Array) -> tuple[float, float, float]:
    """Fit ln p = level − bend/(T − pole), which is both Magnus's form and Antoine's.

    It is sought as α + β x/(1 + γ x), with x from −1 to 1 over the points. For each γ that is a
    straight line, and any γ between −1 and 1 keeps the pole away from the points.
    """
    from scipy.optimize import least_squares

    middle, half = (kelvin.max() + kelvin.min()) / 2, np.ptp(kelvin) / 2
    x = (kelvin - middle) / half

    def terms(gamma: float) -> Array:
        return np.stack([np.ones(x.shape), x / (1 + gamma * x)], axis=-1)

    def line(gamma: float) -> Array:
        return solve(terms(gamma), log_p, spreads).coefficients

    def misses(gamma: Array) -> Array:
        return (terms(gamma[0]) @ line(gamma[0]) - log_p) / spreads

    # The start is Clausius and Clapeyron's curve, whose pole is at 0 K.
    found = least_squares(
        misses, [half / middle], "3-point", (-1, 1), xtol=1e-15, ftol=1e-15, gtol=None
    )
    gamma = float(found.x[0])
    if not found.success or not 1e-9 < abs(gamma) < 0.999:
        raise ArgumentError(
            "The points do not bend as this form does, so it has no best fit.",
            Remedy("Look for a wrong point, or use {}.", form="wexler"),
        )
    alpha, beta = line(gamma)
    return alpha + beta / gamma, beta * half / gamma**2, middle - half / gamma


def form_named(name: str, powers: Any, log: bool, middle: float) -> Form:
    check_choice("The form", folded := str(name).casefold(), FORMS)
    exponents = _exponents(powers)
    if folded == "wexler":
        return Series(exponents, bool(log), middle)
    if exponents != DEFAULT_POWERS or not log:
        raise ArgumentError(
            f"The form {folded!r} has three fixed terms, and takes no powers or logarithm.",
            Remedy("To choose the terms, use {}.", form="wexler"),
        )
    return Magnus() if folded == "magnus" else Antoine()


def _exponents(powers: Any) -> tuple[float, ...]:
    try:
        exponents = () if isinstance(powers, str) else tuple(map(float, powers))
    except (TypeError, ValueError):
        exponents = ()
    if (
        not exponents
        or len(set(exponents)) < len(exponents)
        or not all(abs(k) <= 20 for k in exponents)
    ):
        raise ArgumentError(
            f"The powers must be different numbers from -20 to 20, such as {DEFAULT_POWERS}, not "
            f"{powers!r}."
        )
    return exponents
