"""A formulation fitted to measurements, with the uncertainty that they leave it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from .._backends.registry import find_formulation
from .._core.arrays import Array, Interval
from .._core.constants import TRIPLE_POINT
from .._core.errors import ArgumentError, InputWarning, RangeError, warn
from .._core.formulation import Formulation
from .._plots.results import plot_fit
from .fit_forms import DEFAULT_POWERS, Form, form_named
from .least_squares import solve
from .measured import check_series
from .points import Points, read_points
from .records import Record
from .residuals import residuals_of

#: Scatter that the stated uncertainties would give less often than this contradicts them.
_IMPROBABLE = 1e-4
#: How far the limits reach past the points, as a share of their range.
_MARGIN = 0.1


class Fit(Record, eq=False):
    """The result of `fit`.

    Attributes
    ----------
    equation : str
        The equation, with the names and the units that its coefficients assume.
    coefficients : xarray.DataArray
        Over ``term``, which holds their names. They nearly cancel, so keep all their digits.
    covariance : xarray.DataArray
        Of the coefficients, over ``term`` and ``other_term``.
    max_deviation : float
        The largest distance of a point from the curve, in ppm.
    degrees_of_freedom : int
        The number of points less that of the coefficients.
    birge_ratio : float
        The scatter over what the stated uncertainties predict; NaN if none were stated.
    formulation : Formulation
        The curve, for `register` or for any ``formulation=``.
    residuals : xarray.Dataset
        The points against the curve, as `residuals` gives them.
    """

    equation: str
    coefficients: xr.DataArray
    covariance: xr.DataArray
    max_deviation: float
    degrees_of_freedom: int
    birge_ratio: float
    formulation: Formulation
    residuals: xr.Dataset

    def plot(self, ax: Any = None) -> Any:
        """Draw the residuals and the curve's uncertainty, and return the matplotlib Axes."""
        return plot_fit(self.residuals, self.formulation, ax)


@dataclass(frozen=True, eq=False)
class _Curve:
    form: Form
    coefficients: Array
    #: Of the covariance: see `least_squares.Solution`.
    root: Array

    def pressure(self, kelvin: Array) -> Array:
        return np.exp(self.form.log_pressure(self.coefficients, kelvin))

    def uncertainty(self, kelvin: Array) -> Array:
        gradient = self.form.gradient(self.coefficients, kelvin)
        return self.pressure(kelvin) * np.linalg.norm(gradient @ self.root, axis=-1)

    def first_fall(self, span: Interval) -> float | None:
        """The lowest temperature in `span` at which the pressure does not rise."""
        kelvin = np.linspace(*span, 2049)
        with np.errstate(all="ignore"):
            pressure = self.pressure(kelvin)
            rises = (np.diff(pressure) > 1e-12 * pressure[1:]) & np.isfinite(pressure[1:])
        return None if rises.all() else float(kelvin[np.argmin(rises)])


def fit(
    temperature: Any,
    pressure: Any,
    form: str = "wexler",
    *,
    powers: Sequence[float] = DEFAULT_POWERS,
    log: bool = True,
    u_pressure: Any = None,
    u_temperature: Any = None,
    name: str = "fit",
    phase: str | None = None,
    substance: str | None = None,
    ice: str | None = None,
    scale: str | None = None,
    units: Any = None,
) -> Fit:
    """Fit an equation to measured vapour pressures, by least squares in ln p.

    The default is the form of eq 16a of Wexler (1976), with p in Pa and T in kelvin:

        ln p = c0/T + c1 + c2 T + c3 T² + c4 ln T

    Parameters
    ----------
    temperature, pressure
        One value of each for every point. There must be more points than coefficients.
    form
        ``"wexler"``; ``"magnus"`` for p = a exp(b t/(c + t)), with t in °C; or ``"antoine"`` for
        lg p = A − B/(T + C).
    powers, log
        For ``"wexler"``, the powers of T, and whether there is a term in ln T.
    u_pressure, u_temperature
        The points' standard uncertainties, as for `residuals`. They set the weights and the
        covariance. If the points scatter far more than they allow, the covariance is enlarged to
        match, with an `InputWarning`. Without them all points weigh the same in ln p, and the
        covariance comes from the scatter. Either way, the errors are taken as independent.
    name, ice
        Those of the `Formulation`: what it is called, and what takes over for ice.
    phase, substance
        Those of the `Formulation`. By default it is water if the points lie within a factor of two
        of water's curve, and ice if they are all frozen and nearer to the curve for ice.
    scale, units
        As for `residuals`. The temperatures are not converted: the fit is on their scale.

    Returns
    -------
    Fit
        Its ``formulation`` is valid over the range of the points, and has the standard
        uncertainty that the covariance gives.

    Examples
    --------
    >>> from psat_plugin import papers, psat
    >>> result = fit(**papers.measurements("stimson"), name="mine")
    >>> round(result.max_deviation)
    9
    >>> print(f"{psat('50 degC', result.formulation):.1f~}")
    12352.7 Pa
    """
    spreads = {"u_pressure": u_pressure, "u_temperature": u_temperature}
    points = read_points(temperature, pressure, scale, units, **spreads)
    model = form_named(form, powers, log, float(np.median(points.kelvin)))
    _check_enough(points, len(model.names))
    curve, birge_ratio = _least_squares(model, points)

    valid = (float(points.kelvin.min()), float(points.kelvin.max()))
    if (fall := curve.first_fall(valid)) is not None:
        raise RangeError(
            f"The fitted pressure does not rise with temperature at {fall:g} K, as a vapour "
            "pressure must. Look for a wrong point, or fit fewer terms."
        )
    margin = _MARGIN * min(valid[0], valid[1] - valid[0])
    limits = (valid[0] - margin, valid[1] + margin)
    water_phase = _phase_of_water(points)
    substance = substance or ("water" if water_phase else "unknown substance")
    record = Formulation(
        name,
        curve.pressure,
        points.scale,
        valid,
        f"A least-squares fit to {points.kelvin.size} points: {model.equation}",
        phase=phase or ((water_phase or "liquid") if substance == "water" else "condensed"),
        substance=substance,
        limits=limits if curve.first_fall(limits) is None else valid,
        ice=ice,
        uncertainty=curve.uncertainty,
    )
    pascal, names = curve.pressure(points.kelvin), list(model.names)
    slope = pascal * _log_slope(model, curve.coefficients, points.kelvin)
    residuals = residuals_of(points, {name: (pascal, slope)})
    return Fit(
        equation=model.equation,
        coefficients=xr.DataArray(curve.coefficients.copy(), {"term": names}, name="coefficients"),
        covariance=xr.DataArray(
            curve.root @ curve.root.T, {"term": names, "other_term": names}, name="covariance"
        ),
        max_deviation=float(abs(residuals["deviation"]).max()),
        degrees_of_freedom=points.kelvin.size - len(names),
        birge_ratio=birge_ratio,
        formulation=record,
        residuals=residuals,
    )


def _check_enough(points: Points, terms: int) -> None:
    """One point more than there are terms, so that the scatter can be seen."""
    series = {"temperature": points.kelvin, "pressure": points.pascal, **points.uncertainties}
    check_series(terms + 1, f"A fit of {terms} coefficients", **series)
    if (distinct := np.unique(points.kelvin).size) < max(terms, 2):
        raise ArgumentError(
            f"A fit of {terms} coefficients needs {max(terms, 2)} different temperatures, but "
            f"there are {distinct}. Measure at more, or fit fewer terms."
        )


def _least_squares(form: Form, points: Points) -> tuple[_Curve, float]:
    """The curve, and the Birge ratio."""
    from scipy.special import chdtrc

    kelvin, log_p = points.kelvin, np.log(points.pascal)
    # Clausius and Clapeyron's line gives a first slope, to carry u_temperature over to ln p.
    line = solve(np.stack([np.ones(kelvin.shape), -1 / kelvin], axis=-1), log_p).coefficients
    spreads = _spreads(points, line[1] / kelvin**2)
    coefficients = form.fitted(kelvin, log_p, spreads)
    if "u_temperature" in points.uncertainties:
        spreads = _spreads(points, _log_slope(form, coefficients, kelvin))
        coefficients = form.fitted(kelvin, log_p, spreads)
    misses = log_p - form.log_pressure(coefficients, kelvin)
    root = solve(form.gradient(coefficients, kelvin), misses, spreads).root

    freedom, chi_square = kelvin.size - coefficients.size, np.sum((misses / spreads) ** 2)
    ratio = float(np.sqrt(chi_square / freedom))
    if not points.uncertainties:
        return _Curve(form, coefficients, root * ratio), np.nan
    if chdtrc(freedom, chi_square) < _IMPROBABLE:
        warn(
            InputWarning(
                f"The points scatter {ratio:.3g} times as much as their uncertainties allow, so "
                "the fit's uncertainty was enlarged by that factor. A point may be wrong, the "
                "uncertainties too small, or the form too simple: look at the residuals."
            )
        )
        root = root * ratio
    return _Curve(form, coefficients, root), ratio


def _log_slope(form: Form, coefficients: Array, kelvin: Array) -> Array:
    above, below = (form.log_pressure(coefficients, kelvin + step) for step in (0.01, -0.01))
    return (above - below) / 0.02


def _spreads(points: Points, log_slope: Array) -> Array:
    """The uncertainties of ln p, or ones if none were stated."""
    if not points.uncertainties:
        return np.ones(log_slope.shape)
    stated = points.relative_uncertainty(log_slope)
    if not stated.all():
        raise RangeError(
            f"Point {np.argmin(stated) + 1} has an uncertainty of zero, which would give it all "
            "the weight. Give it one that is positive."
        )
    return stated


def _phase_of_water(points: Points) -> str | None:
    """None if the points are not of water, and so must not serve for humidity unnoticed."""

    def distance(name: str) -> float:
        record = find_formulation(name)
        kelvin = np.clip(points.kelvin, *record.limits)
        return float(np.median(np.abs(np.log(points.pascal / record.pressure(kelvin)))))

    distances = {"liquid": distance("iapws1992")}
    if points.kelvin.max() < TRIPLE_POINT + 0.01:
        distances["ice"] = distance("iapws2011")
    phase = min(distances, key=distances.__getitem__)
    return phase if distances[phase] < np.log(2) else None
