"""The level of the mercury in the manometer's cells, measured by capacitance."""

from typing import Any

import numpy as np
import xarray as xr

from ..._api.docstrings import documented
from ..._core.arrays import Array
from ..._core.errors import ArgumentError, RangeError
from ..._laboratory.measured import Inputs, check_positive, check_series
from ..._laboratory.records import Record
from .._printed import printed
from .manometer import MERCURY_HEAD, inverse, manometer_zero


class Capacitances(Record):
    """The result of `capacitances`: the manometer's cells at zero level.

    Attributes
    ----------
    c_t : Quantity
        The paper's C_T in pF, which adds to the cells while the centre tap is not grounded.
    upper, left, right : Quantity
        The capacitance of each cell, in pF.
    upper_gap, left_gap, right_gap : Quantity
        The distance in each between the plate and the mercury, in µm.
    """

    c_t: Any
    upper: Any
    left: Any
    right: Any
    upper_gap: Any
    left_gap: Any
    right_gap: Any


@documented
def capacitances(
    readings: Any = None, *, standard: Any = "8.2046 pF", diameters: Any = None, units: Any = None
) -> Capacitances:
    """The capacitance and the gap of each of the manometer's cells, from three bridge balances.

    With c, e and f the variable capacitor's readings in the circuits of figures 3c, 3e and 3f:

        C_T = c,  C_T + upper = standard

        C_T + left + right = ¾ (upper + e),  C_T + right + f = left

    A plate with the area A in cm² then lies S cm from the mercury, where in pF:

        C = 1.11267 A/(4π S)

    Parameters
    ----------
    readings : Quantity or array_like, optional
        c, e and f, each with the correction from the capacitor's calibration. The default is the
        paper's.
    standard : Quantity, str or float
        The capacitance of the standard capacitors I and II, which are equal.
    diameters : Quantity or array_like, optional
        The effective diameters of the upper, left and right plates. The default is the paper's.
    {units}

    Returns
    -------
    Capacitances
        The capacitances in pF and the gaps in µm. `capacitor` and `reduce` take it as ``cells``.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, tables 4 and 5.

    Examples
    --------
    >>> cells = capacitances()
    >>> print(f"{cells.left:.5f~P} across {cells.left_gap:.2f}")
    3.07540 pF across 803.36 micrometer
    """
    if readings is None:
        rows = printed("guildner1976_table4_bridge")
        readings = _with_unit(rows["c_var_pF"] + rows["calibration_pF"], "pF")
    if diameters is None:
        diameters = _with_unit(printed("guildner1976_table5_cells")["effective_diameter_cm"], "cm")
    inputs = Inputs(units, readings=readings, standard=standard, diameters=diameters)
    balances, plates = inputs.number("readings", "pF"), inputs.number("diameters", "cm")
    fixed = inputs.number("standard", "pF")
    if (balances.shape, plates.shape, fixed.shape) != ((3,), (3,), ()):
        raise ArgumentError("Give three readings, three diameters, and one value for standard.")
    check_series(3, "The bridge", reading=balances, diameter=plates)
    check_positive("diameter", plates)
    c_t, at_level, between = balances
    upper = fixed - c_t
    lower, excess = 0.75 * (upper + at_level) - c_t, c_t + between
    cells = np.array([upper, (lower + excess) / 2, (lower - excess) / 2])
    if not (cells > 0).all():
        raise RangeError("The readings leave a cell no capacitance. Check their unit and order.")
    return Capacitances(
        *(inputs.quantity(x, "pF") for x in (c_t, *cells)),
        *(inputs.quantity(x, "um") for x in _gaps(cells, plates)),
    )


def _with_unit(column: Any, unit: str) -> xr.DataArray:
    return xr.DataArray(column.to_numpy(), attrs={"units": unit})


def _gaps(picofarads: Array, centimetres: Array) -> Array:
    """In µm, for plates of these diameters."""
    return 1e4 * 1.11267 * centimetres**2 / 16 / picofarads


def _lower_cells(cells: Capacitances | None) -> tuple[Array, Array]:
    """Their capacitances in pF and their gaps in µm."""
    if cells is None:
        rows = printed("guildner1976_table5_cells").set_index("cell").loc[["left", "right"]]
        level = rows["capacitance_pF"].to_numpy()
        return level, _gaps(level, rows["effective_diameter_cm"].to_numpy())
    if not isinstance(cells, Capacitances):
        raise ArgumentError("cells must be a result of capacitances().")
    return (
        np.array([x.m_as("pF") for x in (cells.left, cells.right)]),
        np.array([x.m_as("um") for x in (cells.left_gap, cells.right_gap)]),
    )


@documented
def capacitor_zero(
    reading: Any, emf_upper: Any, emf_left: Any, emf_right: Any, *, units: Any = None
) -> Any:
    """The variable capacitor's reading at zero level, had the manometer been at one temperature.

    Each reading gains 10⁻⁵ pF for each nanometre of mercury that `manometer_zero` gives, and the
    result is their mean.

    Parameters
    ----------
    reading : Quantity, DataArray or array_like
        The readings at zero level, with the correction from the capacitor's calibration.
    emf_upper, emf_left, emf_right : Quantity, DataArray or array_like
        At each, the voltages of the thermocouples on the upper cell and the two lower cells.
    {units}

    Returns
    -------
    Quantity
        The zero in pF, for `capacitor` and `reduce`.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, table 2.

    Examples
    --------
    >>> print(f"{capacitor_zero('0.02323 pF', '-16 uV', '-5 uV', '-21 uV'):.5f~}")
    0.02353 pF
    """
    emfs = {"emf_upper": emf_upper, "emf_left": emf_left, "emf_right": emf_right}
    inputs = Inputs(units, reading=reading, **emfs)
    picofarads = inputs.number("reading", "pF")
    microvolts = {name: inputs.number(name, "uV") for name in emfs}
    check_series(1, "The zero", reading=picofarads, **microvolts)
    nanometres = manometer_zero(**microvolts, units="uV").magnitude / (MERCURY_HEAD * 1e-3)
    return inputs.quantity(np.mean(picofarads + 1e-5 * nanometres), "pF")


def printed_zero() -> float:
    """The paper's zero in pF, from the ten readings of table 2."""
    rows, calibration = printed("guildner1976_table2_manometer_zero"), 0.00031
    emfs = (_with_unit(rows[f"emf_{cell}_cell_uV"], "uV") for cell in ("upper", "left", "right"))
    zero = capacitor_zero(rows["c_var_pF"] + calibration, *emfs, units="pF")
    return round(zero.magnitude, 5)  # To the capacitor's last digit.


@documented
def capacitor(
    reading: Any, *, zero: Any = None, cells: Capacitances | None = None, units: Any = None
) -> Any:
    """The correction for the fall of the mercury in the lower cells, measured by capacitance.

    Each of the two cells has the capacitance C across a gap S. The fall d solves:

        Σ C d/(S + d) = reading + 0.75 zero

    Parameters
    ----------
    reading : Quantity, str or array_like
        That of the variable capacitor.
    zero : Quantity, str or float, optional
        Its reading at zero level, as from `capacitor_zero`. The default is the paper's.
    cells : Capacitances, optional
        C and S, from `capacitances`. The default is the paper's table 5.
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
    inputs = Inputs(units, reading=reading, zero=f"{printed_zero()} pF" if zero is None else zero)
    inputs.check_broadcast()
    decrease = inputs.number("reading", "pF") + 0.75 * inputs.number("zero", "pF")
    level, gaps = _lower_cells(cells)
    if (np.abs(decrease) > level.sum() / 2).any():
        raise RangeError("The reading is more than half the cells' capacitance. Check its unit.")

    def lost(fall: Array) -> Array:
        # The printed equation has the opposite sign to the paper's table 6.
        return np.sum([c * fall / (gap + fall) for c, gap in zip(level, gaps, strict=True)], axis=0)

    return inputs.quantity(MERCURY_HEAD * inverse(lost, decrease, 0 * decrease), "Pa")
