"""The NBS mercury manometer: the pressure of its column, and the joints under its cells."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import newton

from ..._api.docstrings import documented
from ..._core.arrays import Array
from ..._core.constants import ICE_POINT
from ..._core.errors import ArgumentError
from ..._laboratory.measured import Inputs, check_positive
from .._printed import printed

GRAVITY = 9.801022  # m/s²
#: Pa for each µm of mercury.
MERCURY_HEAD = 0.132763
#: Pa for each kelvin between the lower and the upper cells, and between the upper cell and 20 °C.
_LOWER_LINES, _UPPER_LINE = 0.8079, 0.0147
_ROOM = (ICE_POINT, ICE_POINT + 50)


def room_celsius(inputs: Inputs, name: str, scale: str | None) -> Array:
    return inputs.kelvin(name, scale, "IPTS-68", _ROOM, "the range of a laboratory") - ICE_POINT


@documented
def manometer(
    height: Any,
    temperature: Any,
    emf_upper: Any,
    emf_mercury: Any,
    emf_left: Any,
    emf_right: Any,
    *,
    scale: str | None = None,
    units: Any = None,
) -> Any:
    """The pressure that the manometer's column of mercury balances.

    The mercury's density ρ is corrected for its temperature and compression, and for the helium
    above it. δ is the effect of uneven temperatures in the pressure lines:

        P = ρ g h + δ

    Parameters
    ----------
    height : Quantity, str or array_like
        The height h of the column.
    temperature : Quantity, str or array_like
        That of the block against which the thermocouples are read.
    emf_upper, emf_mercury, emf_left, emf_right : Quantity, str or array_like
        The thermocouples' voltages: on the upper cell, the mercury arm and the two lower cells.
    {scale, units}

    Returns
    -------
    Quantity
        The pressure in Pa.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, appendix II (program PRSURE).

    Examples
    --------
    >>> print(f"{manometer('4.6 mm', '20 degC', '0 uV', '0 uV', '0 uV', '0 uV'):.2f~}")
    610.83 Pa
    """
    emfs = {"emf_upper": emf_upper, "emf_mercury": emf_mercury}
    emfs |= {"emf_left": emf_left, "emf_right": emf_right}
    inputs = Inputs(units, height=height, temperature=temperature, **emfs)
    h, block = inputs.number("height", "m"), room_celsius(inputs, "temperature", scale)
    inputs.check_broadcast()
    upper, mercury, left, right = (
        block + inputs.number(name, "uV") / per_kelvin
        for name, per_kelvin in zip(emfs, (486, 1013, 405, 486), strict=True)
    )
    # The running text subtracts 20 °C twice here; the program does not.
    lines = _LOWER_LINES * ((left + right) / 2 - upper) + _UPPER_LINE * (upper - 20) + 0.171
    helium_head = 4.07e-3 * 4.0026e-3 * 5.176
    density = 13545.82 * (1 - 1.7255e-4 * (mercury - 20) + 2.27e-6 * h - 2.5e-7 - helium_head)
    return inputs.quantity(lines + density * GRAVITY * h, "Pa")


@documented
def manometer_zero(emf_upper: Any, emf_left: Any, emf_right: Any, *, units: Any = None) -> Any:
    """The pressure that uneven temperatures cause while the manometer's cells are level.

    From the temperatures of the upper cell and, as a mean, of the two lower cells:

        P = 0.7932 Pa/K × (t_lower − t_upper)

    Parameters
    ----------
    emf_upper, emf_left, emf_right : Quantity, str or array_like
        The voltages of the thermocouples on the upper cell and the two lower cells.
    {units}

    Returns
    -------
    Quantity
        The pressure in Pa.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, appendix III (program ZPRES).

    Examples
    --------
    >>> print(f"{manometer_zero(-4.86, 0, 0, units='uV'):.6f~}")
    0.007932 Pa
    """
    emfs = {"emf_upper": emf_upper, "emf_left": emf_left, "emf_right": emf_right}
    inputs = Inputs(units, **emfs)
    inputs.check_broadcast()
    upper, left, right = (inputs.number(name, "uV") for name in emfs)
    # This program has 485 µV/K for the right cell, and its printed outputs were made with that.
    difference = (left / 405 + right / 485) / 2 - upper / 486
    return inputs.quantity((_LOWER_LINES - _UPPER_LINE) * difference, "Pa")


@documented
def wringing(left: Any, right: Any, upper: Any, *, zero: Any = None, units: Any = None) -> Any:
    """The correction for the wedge of air under each cell, from the rate at which its joint leaks.

    A cell's wedge has the angle φ in µrad. With Δφ its change from zero level, and the leak rate
    in µmHg/min scaled by the cell's volume ratio, the column's height changes by δh:

        rate = 0.42 φ² + 0.022 φ³,  δh = 12.05 nm × (Δφ_upper − (Δφ_left + Δφ_right)/2)

    Parameters
    ----------
    left, right, upper : Quantity, str or array_like
        The leak rates of the three cells, as pressures per time. The paper's µmHg/min is
        ``"mtorr/min"``.
    zero : sequence, optional
        The same three rates at zero level. The default is the paper's.
    {units}

    Returns
    -------
    Quantity
        The correction in Pa.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, table 3.

    Examples
    --------
    >>> from psat_plugin.papers.triple_point import printed_readings
    >>> last = printed_readings().sel(set=5)
    >>> print(f"{wringing(last.leak_left, last.leak_right, last.leak_upper):.4f~}")
    0.0036 Pa
    """
    cells = {"left": left, "right": right, "upper": upper}
    if zero is None:
        at_zero = printed("guildner1976_table3_wringing").iloc[0]
        zero = [f"{at_zero[f'leak_{cell}_umHg_per_min']} mtorr/min" for cell in cells]
    zero = list(zero) if np.iterable(zero) and not isinstance(zero, str) else []
    if len(zero) != 3:
        raise ArgumentError("zero must be a list of three leak rates: left, right and upper.")
    zeros = {f"zero_{cell}": rate for cell, rate in zip(cells, zero, strict=True)}
    inputs = Inputs(units, **cells, **zeros)
    inputs.check_broadcast()
    tilts = {
        cell: _wedge(ratio * inputs.number(cell, "mtorr/min"))
        - _wedge(ratio * inputs.number(f"zero_{cell}", "mtorr/min"))
        for cell, ratio in zip(cells, (0.579, 0.620, 0.523), strict=True)
    }
    nanometres = 12.05 * (tilts["upper"] - (tilts["left"] + tilts["right"]) / 2)
    return inputs.quantity(MERCURY_HEAD * 1e-3 * nanometres, "Pa")


def _wedge(rate: Array) -> Array:
    """The angle φ in µrad for which 0.42 φ² + 0.022 φ³ is the leak rate."""
    check_positive("leak rate", rate)
    return inverse(lambda phi: (0.42 + 0.022 * phi) * phi**2, rate, np.sqrt(rate / 0.42))


def inverse(function: Callable[[Array], Array], values: Array, guess: Array) -> Array:
    """Where `function` has these values. A gap gives NaN."""
    found, known = np.full(np.shape(values), np.nan), np.isfinite(values)
    if known.any():
        targets, start = np.asarray(values)[known], np.asarray(guess)[known]
        found[known] = newton(lambda x: function(x) - targets, start, tol=1e-12)
    return found
