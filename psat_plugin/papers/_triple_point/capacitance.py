"""The level of the mercury in the manometer's cells, measured by capacitance."""

from typing import Any

import numpy as np

from ..._api.docstrings import documented
from ..._core.arrays import Array
from ..._core.errors import RangeError
from ..._laboratory.measured import Inputs, check_broadcast
from .._printed import printed
from .manometer import MERCURY_HEAD, inverse, manometer_zero, pascals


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

    return pascals(inputs, MERCURY_HEAD * inverse(lost, decrease, 0 * decrease))
