"""A smooth curve through the pH at several temperatures."""

from dataclasses import field
from typing import Any

import numpy as np
import xarray as xr

from ..._api.docstrings import documented
from ..._core.arrays import Array
from ..._core.constants import ICE_POINT
from ..._core.errors import ArgumentError
from ..._laboratory.least_squares import solve
from ..._laboratory.measured import Inputs, check_series
from ..._laboratory.records import Record
from ..._plots.papers import plot_smoothing
from .cells import CELSIUS_1948, RANGE


class Smoothing(Record):
    """The result of `smooth`: pH = a/T + b + c T, with T in kelvin on IPTS-48.

    Attributes
    ----------
    a, b, c : Quantity
        The coefficients: in K, dimensionless, and in 1/K.
    sd : Quantity
        The standard deviation of one pH about the curve.
    smoothed : Quantity
        The curve at each of the temperatures given, as in the paper's table 3.
    points : xarray.Dataset
        The ``temperature`` in °C on IPTS-48 and the ``ph`` that were fitted.
    """

    a: Any
    b: Any
    c: Any
    sd: Any
    smoothed: Any
    points: xr.Dataset = field(default=None, compare=False)  # type: ignore[assignment]

    def plot(self, ax: Any = None) -> Any:
        """Draw the pH against the temperature, with the curve, as in the paper's figure 2.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. The default is a new figure.

        Returns
        -------
        matplotlib.axes.Axes
        """
        if self.points is None:
            raise ArgumentError("This result holds no points to draw. Make it anew with smooth.")
        measured = self.points["temperature"].values
        celsius = np.linspace(measured.min(), measured.max(), 100)
        curve = _terms(celsius + ICE_POINT) @ [x.magnitude for x in (self.a, self.b, self.c)]
        return plot_smoothing(self.points, celsius, curve, ax)


def _terms(kelvin: Array) -> Array:
    return kelvin[:, None] ** np.array([-1.0, 0.0, 1.0])


@documented
def smooth(temperature: Any, ph: Any, *, scale: str | None = None, units: Any = None) -> Smoothing:
    """Fit a smooth curve to the pH at several temperatures, by unweighted least squares.

    With T in kelvin on IPTS-48:

        pH = a/T + b + c T

    The coefficients are strongly correlated, so compare two fits by their curves.

    Parameters
    ----------
    temperature : Quantity, DataArray or array_like
        At least four, from 0 to 50 °C.
    ph : array_like
        The pH at each, such as `from_emf` gives.
    {scale, units}

    Returns
    -------
    Smoothing
        The coefficients, the scatter, and the curve's pH at each temperature.

    References
    ----------
    Bower, Paabo and Bates (1961), doi:10.6028/jres.065A.031, eq 6.

    Examples
    --------
    >>> result = smooth([0, 10, 25, 40, 50], [7.534, 7.472, 7.414, 7.381, 7.367], units="degC")
    >>> result.smoothed.magnitude.round(3)
    array([7.532, 7.475, 7.414, 7.379, 7.368])
    """
    inputs = Inputs(units, temperature=temperature)
    kelvin = inputs.kelvin("temperature", scale, "IPTS-48", RANGE, "the paper's tables")
    values = inputs.unitless("ph", ph)
    check_series(4, "The smoothing", temperature=kelvin, ph=values)
    terms = _terms(kelvin)
    coefficients = solve(terms, values).coefficients
    smoothed = terms @ coefficients
    sd = np.linalg.norm(values - smoothed) / np.sqrt(values.size - 3)
    a, b, c = map(inputs.quantity, coefficients, ("K", "", "1/K"))
    points = {
        "temperature": ("point", kelvin - ICE_POINT, CELSIUS_1948),
        "ph": ("point", values.copy()),
    }
    return Smoothing(
        a, b, c, inputs.quantity(sd, ""), inputs.quantity(smoothed, ""), xr.Dataset(points)
    )
