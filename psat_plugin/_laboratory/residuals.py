"""Measurements held against formulations."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray as xr

from .._api.saturation import psat, slope
from .._calls.options import DEFAULT_FORMULATION, formulations_among
from .._core.arrays import Array
from .._core.errors import FormulationError
from .._core.formulation import Formulation
from .._core.settings import AS_SET, Policy
from .points import Points, read_points


def residuals(
    temperature: Any,
    pressure: Any,
    formulations: str | Formulation | Iterable[str | Formulation] | None = None,
    *,
    u_pressure: Any = None,
    u_temperature: Any = None,
    phase: str | None = None,
    scale: str | None = None,
    units: Any = None,
    out_of_range: Policy = AS_SET,
) -> xr.Dataset:
    """How far measured vapour pressures lie from formulations.

    The deviation of a point is p/p_s(T) − 1, as in tables 5 and 6 of Wexler (1976). Divided by
    d ln p_s/dT, it is the error of temperature that would explain it.

    Parameters
    ----------
    temperature, pressure
        One value of each for every point. A point with NaN gets no result.
    formulations
        One or several names, or `Formulation` records. The default is ``wexler1976`` and
        ``iapws95``.
    u_pressure, u_temperature
        Standard uncertainties (k = 1), for each point or one for all, such as ``"0.2 Pa"`` and
        ``"1 mK"``. That of the pressure may be relative, as ``"20 ppm"`` is.
    units
        For bare numbers: ``{"temperature": "degC", "pressure": "Pa"}``. A bare uncertainty is in
        the unit declared for its input, unless it has an entry of its own.
    phase, scale, out_of_range
        As for `psat`.

    Returns
    -------
    xarray.Dataset
        Over ``formulation`` and ``point``: ``deviation`` in ppm, ``deviation_temperature`` in mK,
        the ``sensitivity`` in ppm/mK that relates them, and ``u_deviation`` in ppm if an
        uncertainty was given. Over ``formulation``: the unweighted mean ``bias`` and the root mean
        square ``rms`` in ppm, of the ``count`` points that have a result. Draw it with
        ``result.psat.plot()``.

    See Also
    --------
    fit, compare, psat_plugin.papers.measurements

    Examples
    --------
    >>> result = residuals("25 degC", "3170.0 Pa", "wexler1976")
    >>> round(result.deviation.item()), round(result.deviation_temperature.item(), 2)
    (25, 0.42)
    """
    spreads = {"u_pressure": u_pressure, "u_temperature": u_temperature}
    points = read_points(temperature, pressure, scale, units, **spreads)
    if formulations is None:
        formulations = [DEFAULT_FORMULATION, "iapws95"]
    records = formulations_among(formulations)
    if len({record.name for record in records}) < len(records):
        raise FormulationError("Two of the formulations have one name. Give each its own.")
    options = {"phase": phase, "scale": scale}
    return residuals_of(points, dict(_read(r, points, out_of_range, options) for r in records))


def _read(
    record: Formulation, points: Points, policy: Policy, options: dict[str, Any]
) -> tuple[str, tuple[Array, Array]]:
    """The name of the curve, which over ice is the partner's, and its pressures and slopes."""
    calculated = psat(points.temperature, record, out_of_range=policy, **options)
    # The range has been reported once, and what has no pressure needs no slope.
    answered = points.temperature.copy(data=points.temperature.where(calculated.notnull()).data)
    rise = slope(answered, record, out_of_range="extrapolate", **options)
    return calculated.attrs["formulation"], (calculated.values, rise.values)


def residuals_of(points: Points, curves: dict[str, tuple[Array, Array]]) -> xr.Dataset:
    """`curves` has, by name, each one's pressures in Pa and slopes in Pa/K at the points."""
    pascal, rises = np.transpose(list(curves.values()), (1, 0, 2))
    ratio, log_slope = points.pascal / pascal, rises / pascal

    def at_points(values: Array, units: str, long_name: str) -> xr.Variable:
        attrs = {"units": units, "long_name": long_name}
        return xr.Variable(("formulation", "point"), values, attrs)

    def summary(values: Any, units: str, long_name: str) -> xr.Variable:
        return xr.Variable("formulation", values.values, {"units": units, "long_name": long_name})

    deviation = at_points(1e6 * (ratio - 1), "ppm", "measured over calculated pressure, less 1")
    variables = {
        "deviation": deviation,
        "deviation_temperature": at_points(
            1e3 * (ratio - 1) / log_slope, "mK", "deviation as a difference of temperature"
        ),
        "sensitivity": at_points(1e3 * log_slope, "ppm mK-1", "relative slope of the curve"),
        "bias": summary(deviation.mean("point"), "ppm", "mean deviation"),
        "rms": summary((deviation**2).mean("point") ** 0.5, "ppm", "root mean square deviation"),
        "count": summary(deviation.count("point"), "1", "number of points with a result"),
    }
    variables["deviation_temperature"].attrs["units_metadata"] = "temperature: difference"
    if points.uncertainties:
        relative = points.relative_uncertainty(log_slope)
        words = "standard uncertainty of the deviation, from the measurement alone"
        variables["u_deviation"] = at_points(1e6 * ratio * relative, "ppm", words)
    coords = {
        **points.temperature.coords,
        "formulation": np.array(list(curves), object),
        "temperature": points.temperature.variable,
        "pressure": ("point", points.pascal, {"units": "Pa", "long_name": "measured pressure"}),
    }
    return xr.Dataset(variables, {k: v for k, v in coords.items() if k not in variables})
