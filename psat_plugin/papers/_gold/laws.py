"""The heat of sublimation from one run, by the third law and by the second."""

from typing import Any, NamedTuple

import numpy as np

from ..._api.docstrings import documented
from ..._backends.gold import GAS_CONSTANT, TABULATED, free_energy_change
from ..._core.arrays import Array
from ..._core.constants import ATMOSPHERE
from ..._laboratory.measured import Inputs, check_positive, check_series
from ..._laboratory.records import Record
from .._statistics import straight_line

HEAT, ENTROPY = "cal/mol", "cal/mol/K"


class Run(NamedTuple):
    kelvin: Array
    atmospheres: Array
    y: Array
    inputs: Inputs

    def only(self, chosen: Array) -> "Run":
        return Run(self.kelvin[chosen], self.atmospheres[chosen], self.y[chosen], self.inputs)


def read_run(
    temperature: Any, pressure: Any, scale: str | None, units: Any, fewest: int, purpose: str
) -> Run:
    inputs = Inputs(units, temperature=temperature, pressure=pressure)
    kelvin = inputs.kelvin("temperature", scale, "IPTS-68", TABULATED, "the free energy tables")
    pascal = inputs.pascal("pressure")
    check_series(fewest, purpose, temperature=kelvin, pressure=pascal)
    check_positive("pressure", pascal)
    y = free_energy(kelvin) - GAS_CONSTANT * np.log(pascal / ATMOSPHERE)
    return Run(kelvin, pascal / ATMOSPHERE, y, inputs)


def free_energy(kelvin: Array) -> Array:
    # A change of scale can put a point that is at the table's end just past it.
    return free_energy_change(np.clip(kelvin, *TABULATED))


class ThirdLaw(Record):
    """The result of `third_law`.

    Attributes
    ----------
    heat : Quantity
        The heat of sublimation at 298.15 K, in cal/mol.
    s_fit : Quantity
        The standard deviation of the heats that the single points give, in cal/mol.
    standard_error : Quantity
        That of `heat`, from this scatter alone (eq 9), in cal/mol.
    degrees_of_freedom : int
        Those of `s_fit`, for `screen`.
    """

    heat: Any
    s_fit: Any
    standard_error: Any = None
    degrees_of_freedom: int | None = None


@documented
def third_law(
    temperature: Any, pressure: Any, *, scale: str | None = None, units: Any = None
) -> ThirdLaw:
    """The heat of sublimation of gold at 298.15 K, as the mean of what each point gives.

    With Δf the free energy function of the gas less that of the condensed phase:

        ΔH₂₉₈ = T (Δf − R ln(p/atm))

    Parameters
    ----------
    temperature, pressure : Quantity, DataArray or array_like
        At least two measured points, from 1200 to 2200 K.
    {scale, units}

    Returns
    -------
    ThirdLaw
        The heat and its scatter, in cal/mol.

    References
    ----------
    Paule and Mandel (1970), NBS Special Publication 260-19, eq 1.

    Examples
    --------
    >>> from psat_plugin.papers.gold import printed_run
    >>> run = printed_run(2, 1)
    >>> print(f"{third_law(run.temperature, run.pressure).heat:.0f~P}")
    88425 cal/mol
    """
    return third_law_of(read_run(temperature, pressure, scale, units, 2, "The third law"))


def third_law_of(run: Run) -> ThirdLaw:
    heats = run.kelvin * run.y
    heat, s_fit = (run.inputs.quantity(x, HEAT) for x in (heats.mean(), heats.std(ddof=1)))
    return ThirdLaw(heat, s_fit, s_fit / heats.size**0.5, heats.size - 1)


class SecondLaw(Record):
    """The result of `second_law`.

    Attributes
    ----------
    heat : Quantity
        The slope B, which is the heat of sublimation at 298.15 K, in cal/mol.
    intercept : Quantity
        A, in cal/(mol K). It is zero if the pressures and the free energy functions agree.
    s_fit : Quantity
        The standard deviation of the points about the line, in cal/(mol K).
    f1, f2 : Quantity
        The factors that turn `s_fit` into the standard errors of `intercept` and of `heat`. They
        depend on the temperatures alone. `f1` is a plain number, and `f2` is in K.
    standard_error : Quantity
        That of `heat`, from the scatter alone (eq 6), in cal/mol.
    intercept_standard_error : Quantity
        The same of `intercept` (eq 5), in cal/(mol K).
    degrees_of_freedom : int
        Those of `s_fit`, for `screen`.
    """

    heat: Any
    intercept: Any
    s_fit: Any
    f1: Any
    f2: Any
    standard_error: Any = None
    intercept_standard_error: Any = None
    degrees_of_freedom: int | None = None


@documented
def second_law(
    temperature: Any, pressure: Any, *, scale: str | None = None, units: Any = None
) -> SecondLaw:
    """The heat of sublimation of gold at 298.15 K, as the slope B of a line in 1/T.

    The fit is unweighted. Δf is as for `third_law`:

        Δf − R ln(p/atm) = A + B/T

    Parameters
    ----------
    temperature, pressure : Quantity, DataArray or array_like
        At least three measured points, from 1200 to 2200 K.
    {scale, units}

    Returns
    -------
    SecondLaw
        The heat in cal/mol and the intercept in cal/(mol K), with their standard errors.

    References
    ----------
    Paule and Mandel (1970), NBS Special Publication 260-19, eq 2.

    Examples
    --------
    >>> from psat_plugin.papers.gold import printed_run
    >>> run = printed_run(2, 1)
    >>> print(f"{second_law(run.temperature, run.pressure).heat:.0f~P}")
    87189 cal/mol
    """
    return second_law_of(read_run(temperature, pressure, scale, units, 3, "The second law"))


def second_law_of(run: Run) -> SecondLaw:
    error = "All points are at one temperature, and a slope needs at least two."
    intercept, heat, s_fit, f1, f2 = straight_line(1 / run.kelvin, run.y, error)
    quantity = run.inputs.quantity
    return SecondLaw(
        heat=quantity(heat, HEAT),
        intercept=quantity(intercept, ENTROPY),
        s_fit=quantity(s_fit, ENTROPY),
        f1=quantity(f1, ""),
        f2=quantity(f2, "K"),
        standard_error=quantity(f2 * s_fit, HEAT),
        intercept_standard_error=quantity(f1 * s_fit, ENTROPY),
        degrees_of_freedom=run.kelvin.size - 2,
    )
