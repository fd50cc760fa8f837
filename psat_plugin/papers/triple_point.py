"""The vapour pressure of water at its triple point, after Guildner, Johnson and Jones (1976).

It is the reading of a mercury manometer plus five corrections, averaged over five sets.

The result is for the water in the cell, which was continental water with 147 ppm of deuterium.
The paper calculates that ocean water (SMOW) has a pressure higher by 1.2 mPa, or 2 ppm. That
correction is not applied, in the paper or here.
"""

from typing import Any

import numpy as np
import xarray as xr
from scipy import stats

from .._api.docstrings import documented
from .._containers.operand import Operand
from .._core.arrays import Array
from .._core.errors import InputWarning, UnitError, VariableError, listed, warn
from .._laboratory.measured import Inputs, check_series
from .._laboratory.records import Record
from ._printed import check_form, printed, variable
from ._statistics import scatter_limit
from ._triple_point.capacitance import Capacitances, capacitances, capacitor, capacitor_zero
from ._triple_point.gas_line import (
    ZeroLine,
    diaphragm,
    diaphragm_zero,
    thermomolecular,
    vapor_head,
    zero_line,
)
from ._triple_point.manometer import manometer, manometer_zero, wringing
from ._triple_point.thermometer import thermometer

__all__ = [
    "Capacitances",
    "Reduction",
    "ZeroLine",
    "capacitances",
    "capacitor",
    "capacitor_zero",
    "diaphragm",
    "diaphragm_zero",
    "manometer",
    "manometer_zero",
    "printed_budget",
    "printed_readings",
    "reduce",
    "thermometer",
    "thermomolecular",
    "vapor_head",
    "wringing",
    "zero_line",
]

#: Each reading's unit, and its printed table and column.
_READINGS = {
    "height": ("m", "appendix2_prsure", "column_height_m"),
    "temperature": ("degC", "appendix2_prsure", "t_ref_degC"),
    "emf_upper": ("uV", "appendix2_prsure", "emf_upper_cell_uV"),
    "emf_mercury": ("uV", "appendix2_prsure", "emf_mercury_arm_uV"),
    "emf_left": ("uV", "appendix2_prsure", "emf_left_cell_uV"),
    "emf_right": ("uV", "appendix2_prsure", "emf_right_cell_uV"),
    "leak_left": ("mtorr/min", "table3_wringing", "leak_left_umHg_per_min"),
    "leak_right": ("mtorr/min", "table3_wringing", "leak_right_umHg_per_min"),
    "leak_upper": ("mtorr/min", "table3_wringing", "leak_upper_umHg_per_min"),
    "capacitor": ("pF", "table6_capacitor", "c_var_pF"),
    "diaphragm_temperature": ("degC", "table7_thermomolecular", "t_ave_degC"),
    "deflection": ("1", "table8_diaphragm", "mean_deflection_div"),
}
#: The paper's Student factor at 99 % for part B, whose items have nine or more degrees of freedom.
_PART_B_FACTOR = 3.2


class Reduction(Record):
    """The result of `reduce`.

    Attributes
    ----------
    pressure : Quantity
        The mean of the sets in Pa, for the water in the cell. Nothing corrects it to ocean water.
    uncertainty : Quantity
        In Pa at 99 % confidence, from `budget`. The systematic item is left out, as in the paper.
    standard_deviation : Quantity
        That of one set in Pa, from their scatter, as a check on part A of the budget.
    sets : xarray.Dataset
        For each set: the manometer's pressure, the five corrections and their total, in Pa.
    budget : xarray.Dataset
        The budget of errors that was used.
    """

    pressure: Any
    uncertainty: Any
    standard_deviation: Any
    sets: xr.Dataset
    budget: xr.Dataset


def printed_readings() -> xr.Dataset:
    """The paper's readings. Alter or replace them, and pass them to `reduce`.

    Returns
    -------
    xarray.Dataset
        Over the five values of ``set``: the inputs of `manometer` and of the corrections, each
        with its unit.

    Examples
    --------
    >>> printed_readings().height.units
    'm'
    """
    variables = {}
    for name, (unit, table, column) in _READINGS.items():
        rows = printed(f"guildner1976_{table}")
        scale = {"reference_scale": "IPTS-68"} if unit == "degC" else {}
        variables[name] = variable("set", rows[column][rows["set"] != "zero"], unit, **scale)
    return xr.Dataset(variables, coords={"set": np.arange(1, 6)})


def printed_budget() -> xr.Dataset:
    """The paper's budget of errors, its table 11. Alter or replace it, and pass it to `reduce`.

    Returns
    -------
    xarray.Dataset
        Over ``item``: the ``error`` in Pa, with its ``source``, ``kind`` and ``part``. The errors
        of part A are new in each set of readings, and those of part B are shared by all.

    Examples
    --------
    >>> sorted(set(printed_budget().part.values))
    ['A', 'B']
    """
    rows = printed("guildner1976_table11_errors")
    return xr.Dataset(
        {"error": variable("item", rows["value_Pa"], "Pa")},
        coords={name: ("item", rows[name].to_numpy(object)) for name in ("part", "kind")}
        | {"source": ("item", rows["item"].to_numpy(object))},
    )


@documented
def reduce(
    readings: xr.Dataset | None = None,
    budget: xr.Dataset | None = None,
    *,
    capacitor_zero: Any = None,
    leak_zero: Any = None,
    radius: Any = "0.1492 cm",
    cells: Capacitances | None = None,
    sensitivity: Any = "0.00536 Pa",
    scale: str | None = None,
) -> Reduction:
    """The vapour pressure of water at its triple point, from a manometer's readings.

    Each of n sets of readings gives the manometer's pressure plus five corrections, and the result
    is their mean. Its uncertainty comes from the budget alone. With A and B the root sums of
    squares of the budget's two parts, and t Student's factor at 99 %:

        U² = t² A²/n + (3.2 B)²

    Sets that scatter more than part A allows, by chi-square at 99 %, give an `InputWarning`.

    Parameters
    ----------
    readings : xarray.Dataset, optional
        At least two sets. The default is `printed_readings`, which shows the form.
    budget : xarray.Dataset, optional
        The errors. The default is `printed_budget`, which shows the form.
    capacitor_zero : Quantity or str, optional
        The variable capacitor's reading at zero level. This and the next four describe the
        apparatus. Their defaults are the paper's, and a value of yours must carry its unit.
    leak_zero : Quantity or sequence, optional
        The leak rates of the left, right and upper cells at zero level. Those of each set are in
        `readings`.
    radius : Quantity or str
        That of the tube which carries the helium, for `thermomolecular`.
    cells : Capacitances, optional
        The manometer's cells, from `capacitances`.
    sensitivity : Quantity or str
        The pressure for one division of the diaphragm's gauge.
    {scale}

    Returns
    -------
    Reduction
        The pressure and its uncertainty in Pa, and every term of every set.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, tables 9 and 11.

    Examples
    --------
    >>> result = reduce()
    >>> print(f"{result.pressure:.3f~} ± {result.uncertainty:.3f~}")
    611.657 Pa ± 0.010 Pa
    """
    r = printed_readings() if readings is None else readings
    budget = printed_budget() if budget is None else budget
    check_form("readings", r, _READINGS, "printed_readings()")
    check_form("budget", budget, ("error", "part", "kind"), "printed_budget()")
    _check_units(
        capacitor_zero=capacitor_zero, leak_zero=leak_zero, radius=radius, sensitivity=sensitivity
    )

    emfs = (r[f"emf_{place}"] for place in ("upper", "mercury", "left", "right"))
    terms = {"manometer": manometer(r["height"], r["temperature"], *emfs, scale=scale)}
    terms |= {
        "wringing": wringing(r["leak_left"], r["leak_right"], r["leak_upper"], zero=leak_zero),
        "capacitor": capacitor(r["capacitor"], zero=capacitor_zero, cells=cells),
        "thermomolecular": thermomolecular(
            r["diaphragm_temperature"], r["temperature"], radius=radius, scale=scale
        ),
        "diaphragm": diaphragm(r["deflection"], sensitivity=sensitivity),
        "vapor_head": vapor_head(terms["manometer"]),
    }
    columns = np.broadcast_arrays(*(term.magnitude for term in terms.values()))
    pascals = dict(zip(terms, columns, strict=True))
    check_series(2, "A reduction", **pascals)
    total = pascals["total"] = np.sum(columns, axis=0)

    part_a, part_b = _random_errors(budget)
    _check_scatter(total, part_a)
    student = stats.t.ppf(0.995, total.size - 1)
    uncertainty = np.hypot(student * part_a / np.sqrt(total.size), _PART_B_FACTOR * part_b)
    quantity = terms["manometer"].__class__
    return Reduction(
        pressure=quantity(float(total.mean()), "Pa"),
        uncertainty=quantity(float(uncertainty), "Pa"),
        standard_deviation=quantity(float(total.std(ddof=1)), "Pa"),
        sets=xr.Dataset(
            {name: variable("set", values, "Pa") for name, values in pascals.items()},
            coords={"set": r["set"].values} if "set" in r.coords else None,
        ),
        budget=budget,
    )


def _check_units(**apparatus: Any) -> None:
    """The corrections would offer ``units=`` for a bare number, and `reduce` has no such option."""
    for name, value in apparatus.items():
        parts = value if isinstance(value, list | tuple) else [value]
        if value is not None and any(Operand(name, part).unit is None for part in parts):
            raise UnitError(
                f"The {name} has no unit, and a unit is never guessed. Give a pint Quantity, or "
                'text such as "0.15 cm".'
            )


def _random_errors(budget: xr.Dataset) -> tuple[float, float]:
    """The items of part A and of part B, each added in quadrature, without the systematic ones."""
    errors = Inputs(None, error=budget["error"]).pascal("error", is_difference=True)
    parts, kinds = (
        np.char.upper(np.char.strip(budget[name].values.astype(str))) for name in ("part", "kind")
    )
    check_series(1, "A budget", error=errors, part=parts, kind=kinds)
    if strangers := sorted(set(parts.tolist()) - {"A", "B"}):
        raise VariableError(
            f"The budget has the part {listed(strangers)}. Use 'A' for an error that is new in "
            "each set, and 'B' for one that all sets share."
        )
    a, b = (np.linalg.norm(errors[(kinds != "SYSTEMATIC") & (parts == part)]) for part in "AB")
    return float(a), float(b)


def _check_scatter(totals: Array, part_a: float) -> None:
    scatter = totals.std(ddof=1)
    if scatter > scatter_limit(part_a, totals.size - 1, 0.99) and np.ptp(totals) > 0:
        warn(
            InputWarning(
                f"The sets scatter by {scatter:.2g} Pa, but part A of the budget expects "
                f"{part_a:.2g} Pa, so the uncertainty is too small. Look for a wrong reading in "
                "the result's sets, or give a budget for your own apparatus."
            )
        )
