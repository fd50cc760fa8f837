"""The NBS mercury manometer, and the five corrections to its reading at the triple point.

The constants describe the apparatus of Guildner, Johnson and Jones (1976). Each function gives a
pressure in Pa, and takes single values or arrays.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import newton

from .._api.docstrings import documented
from .._core.arrays import Array
from .._core.constants import ICE_POINT
from .._core.errors import ArgumentError, RangeError
from .._laboratory.measured import Inputs, check_broadcast, check_positive, plain
from ._printed import printed

_GRAVITY = 9.801022  # m/s²
#: Pa for each µm of mercury.
MERCURY_HEAD = 0.132763
#: Pa for each kelvin between the lower and the upper cells, and between the upper cell and 20 °C.
_LOWER_LINES, _UPPER_LINE = 0.8079, 0.0147
_ROOM = (ICE_POINT, ICE_POINT + 50)


def _celsius(inputs: Inputs, name: str, scale: str | None) -> Array:
    return inputs.kelvin(name, scale, "IPTS-68", _ROOM, "the range of a laboratory") - ICE_POINT


def _pascals(inputs: Inputs, values: Array) -> Any:
    return inputs.quantity(plain(values), "Pa")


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
    h, block = inputs.number("height", "m"), _celsius(inputs, "temperature", scale)
    microvolts = {name: inputs.number(name, "uV") for name in emfs}
    check_broadcast(height=h, temperature=block, **microvolts)
    upper, mercury, left, right = (
        block + emf / sensitivity
        for emf, sensitivity in zip(microvolts.values(), (486, 1013, 405, 486), strict=True)
    )
    # The running text subtracts 20 °C twice here; the program does not.
    lines = _LOWER_LINES * ((left + right) / 2 - upper) + _UPPER_LINE * (upper - 20) + 0.171
    helium_head = 4.07e-3 * 4.0026e-3 * 5.176
    density = 13545.82 * (1 - 1.7255e-4 * (mercury - 20) + 2.27e-6 * h - 2.5e-7 - helium_head)
    return _pascals(inputs, lines + density * _GRAVITY * h)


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
    microvolts = {name: inputs.number(name, "uV") for name in emfs}
    check_broadcast(**microvolts)
    upper, left, right = microvolts.values()
    # This program has 485 µV/K for the right cell, and its printed outputs were made with that.
    difference = (left / 405 + right / 485) / 2 - upper / 486
    return _pascals(inputs, (_LOWER_LINES - _UPPER_LINE) * difference)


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
    if zero is None:
        at_zero = printed("guildner1976_table3_wringing").iloc[0]
        zero = [
            f"{at_zero[f'leak_{c}_umHg_per_min']} mtorr/min" for c in ("left", "right", "upper")
        ]
    zero = list(zero) if np.iterable(zero) and not isinstance(zero, str) else []
    if len(zero) != 3:
        raise ArgumentError("zero must be a list of three leak rates: left, right and upper.")
    cells = {"left": left, "right": right, "upper": upper}
    inputs = Inputs(
        units, **cells, **dict(zip(("zero_left", "zero_right", "zero_upper"), zero, strict=True))
    )
    tilts = {
        cell: _wedge(ratio * inputs.number(cell, "mtorr/min"))
        - _wedge(ratio * inputs.number(f"zero_{cell}", "mtorr/min"))
        for cell, ratio in zip(cells, (0.579, 0.620, 0.523), strict=True)
    }
    check_broadcast(**tilts)
    nanometres = 12.05 * (tilts["upper"] - (tilts["left"] + tilts["right"]) / 2)
    return _pascals(inputs, MERCURY_HEAD * 1e-3 * nanometres)


def _wedge(rate: Array) -> Array:
    """The angle φ in µrad for which 0.42 φ² + 0.022 φ³ is the leak rate."""
    check_positive("leak rate", rate)
    return _inverse(lambda phi: (0.42 + 0.022 * phi) * phi**2, rate, np.sqrt(rate / 0.42))


def _inverse(function: Callable[[Array], Array], values: Array, guess: Array) -> Array:
    """Where `function` has these values. A gap gives NaN."""
    found, known = np.full(np.shape(values), np.nan), np.isfinite(values)
    if known.any():
        targets, start = np.asarray(values)[known], np.asarray(guess)[known]
        found[known] = newton(lambda x: function(x) - targets, start, tol=1e-12)
    return found


def capacitor_zero() -> float:
    """The variable capacitor's reading at zero level in pF, from the ten readings of table 2."""
    emfs = printed("guildner1976_appendix3_zpres")
    columns = (emfs[f"emf_{cell}_cell_uV"] for cell in ("upper", "left", "right"))
    nanometres = manometer_zero(*columns, units="uV").magnitude / (MERCURY_HEAD * 1e-3)
    readings = printed("guildner1976_table2_manometer_zero")["c_var_pF"] + 1e-5 * nanometres
    calibration = 0.00031
    return round(float(readings.mean()) + calibration, 5)  # To the capacitor's last digit.


@documented
def capacitor(reading: Any, *, zero: Any = None, units: Any = None) -> Any:
    """The correction for the fall of the mercury in the lower cells, measured by capacitance.

    Each of the two cells has the capacitance C across a gap S. The fall d solves:

        Σ C d/(S + d) = reading + 0.75 zero

    Parameters
    ----------
    reading : Quantity, str or array_like
        That of the variable capacitor.
    zero : Quantity, str or float, optional
        Its reading at zero level. The default comes from the paper's table 2.
    {units}

    Returns
    -------
    Quantity
        The correction in Pa.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, tables 5 and 6.

    Examples
    --------
    >>> from psat_plugin.papers.triple_point import printed_readings
    >>> print(f"{capacitor(printed_readings().capacitor.sel(set=1)):.4f~}")
    0.7953 Pa
    """
    inputs = Inputs(units, reading=reading, zero=f"{capacitor_zero()} pF" if zero is None else zero)
    given = {name: inputs.number(name, "pF") for name in ("reading", "zero")}
    check_broadcast(**given)
    decrease = given["reading"] + 0.75 * given["zero"]
    cells = printed("guildner1976_table5_cells").set_index("cell").loc[["left", "right"]]
    level = cells["capacitance_pF"].to_numpy()
    if (np.abs(decrease) > level.sum() / 2).any():
        raise RangeError("The reading is more than half the cells' capacitance. Check its unit.")
    # C = 1.11267 A/(4π S) with lengths in cm; S here is in µm.
    gaps = 1e4 * 1.11267 * cells["effective_diameter_cm"].to_numpy() ** 2 / 16 / level

    def lost(fall: Array) -> Array:
        # The printed equation has the opposite sign to the paper's table 6.
        return np.sum([c * fall / (gap + fall) for c, gap in zip(level, gaps, strict=True)], axis=0)

    return _pascals(inputs, MERCURY_HEAD * _inverse(lost, decrease, 0 * decrease))


@documented
def thermomolecular(
    warm: Any,
    cold: Any,
    *,
    pressure: Any = "611.64 Pa",
    radius: Any = "0.1492 cm",
    factor: float = 0.76,
    scale: str | None = None,
    units: Any = None,
) -> Any:
    """The correction for helium in a tube with a warm and a cold end, by Weber's equation.

    The equation gives the difference X of the squares of the pressures at the two ends, from the
    gas's viscosity and mean free path. To first order:

        Δp = factor × X/(2 p)

    Parameters
    ----------
    warm, cold : Quantity, str or array_like
        The temperatures of the two ends.
    pressure : Quantity, str or array_like
        That of the helium.
    radius : Quantity, str or array_like
        That of the tube. The paper's text has 0.1512 cm, but its program has 0.1492 cm.
    factor : float
        What the authors measured, divided by what the equation gives.
    {scale, units}

    Returns
    -------
    Quantity
        The correction in Pa.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, appendix IV (program THERMP).

    Examples
    --------
    >>> print(f"{thermomolecular('25 degC', '20 degC'):.4f~}")
    0.0158 Pa
    """
    inputs = Inputs(units, warm=warm, cold=cold, pressure=pressure, radius=radius)
    # In CGS units, with temperatures over that of the ice point.
    t1, t2 = (_celsius(inputs, name, scale) / ICE_POINT + 1 for name in ("warm", "cold"))
    p, r = 10 * inputs.pascal("pressure"), inputs.number("radius", "cm")
    check_broadcast(warm=t1, cold=t2, pressure=p, radius=r)
    check_positive("pressure", p)
    check_positive("radius", r)
    k1, k2, m, n = 1.36, 1.68, 1.25, 0.1866
    free_path, viscosity, density = 17.85, 1.86885e-4, 1.7846e-10

    s = (t1 / t2) ** (1 + n)
    e = 4 * k2 * free_path * t1 ** (1 + n) / r
    d = 3 * (m - 1 / (2 * (1 + n))) * k1 / (2 * np.pi * k2)
    q = 1 - 2 * e * (1 + s**2 / (s + 1)) / (3 * p) + (e / p) ** 2 * (1 + s**2) * (1 - d) / 2
    u = t1 ** (2 + 2 * n) - t2 ** (2 + 2 * n)
    delta = 6 * k1 * viscosity**2 * u * q / ((1 + n) * density * r**2) / (2 * p)
    return _pascals(inputs, factor * delta * p / (p + delta / 2) / 10)


def diaphragm(deflection: Any, *, sensitivity: Any = "0.00536 Pa") -> Any:
    """The correction for the deflection of the diaphragm between the vapour and the helium.

    It is in proportion:

        δP = sensitivity × deflection

    Parameters
    ----------
    deflection : float or array_like
        The gauge's mean deflection, in divisions of its scale.
    sensitivity : Quantity or str
        The pressure for one division.

    Returns
    -------
    Quantity
        The correction in Pa.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, table 8.

    Examples
    --------
    >>> print(f"{diaphragm(-3.82):.4f~}")
    -0.0205 Pa
    """
    inputs = Inputs(None, deflection=deflection, sensitivity=sensitivity)
    return _pascals(inputs, inputs.number("deflection", "") * inputs.pascal("sensitivity"))


@documented
def vapor_head(
    pressure: Any, *, temperature: Any = "290.0 K", scale: str | None = None, units: Any = None
) -> Any:
    """The correction for the weight of the vapour between the diaphragm and the ice.

    The vapour, of molar mass M, stands 0.244 m high at the temperature T, and 0.07 m in the ice
    bath:

        δP = P (g M/R) (0.244 m/T + 0.07 m/273.15 K)

    Parameters
    ----------
    pressure : Quantity, str or array_like
        The pressure P of the vapour.
    temperature : Quantity, str or array_like
        T. The paper does not print it; its printed coefficient implies the default.
    {scale, units}

    Returns
    -------
    Quantity
        The correction in Pa.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, section 6.

    Examples
    --------
    >>> print(f"{vapor_head('611 Pa'):.4f~}")
    0.0142 Pa
    """
    inputs = Inputs(units, pressure=pressure, temperature=temperature)
    pascal, kelvin = inputs.pascal("pressure"), _celsius(inputs, "temperature", scale) + ICE_POINT
    check_broadcast(pressure=pascal, temperature=kelvin)
    check_positive("pressure", pascal)
    per_metre = _GRAVITY * 0.018015 / 8.314462618
    return _pascals(inputs, pascal * per_metre * (0.244 / kelvin + 0.07 / ICE_POINT))
