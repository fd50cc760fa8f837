"""The pH of a buffer from the emf of cells without liquid junction."""

import functools
from dataclasses import field
from typing import Any

import numpy as np
import xarray as xr

from ..._api.docstrings import documented
from ..._core.arrays import Array, polynomial
from ..._core.constants import ICE_POINT
from ..._core.errors import ArgumentError, RangeError, RangeWarning, warn
from ..._laboratory.measured import Inputs, check_positive, check_series
from ..._laboratory.records import Record
from ..._plots.papers import plot_extrapolation
from .._printed import printed, variable
from .._statistics import straight_line

RANGE = (ICE_POINT, ICE_POINT + 50)
CELSIUS_1948 = {"units": "degC", "reference_scale": "IPTS-48"}
#: R and F as the paper had them. Today's lower the pH by 0.0007.
_GAS_CONSTANT, _FARADAY = 8.3147, 96495.4
#: In mol/kg: the most at which the paper applies its convention, and the most that is taken here.
_DILUTE, STRONGEST = 0.1, 1.0


def printed_cells(celsius: float) -> xr.Dataset:
    """The paper's electrochemical cells at one temperature, from its table 1.

    Parameters
    ----------
    celsius : float
        The temperature in °C: a multiple of 5 from 0 to 50, or 38.

    Returns
    -------
    xarray.Dataset
        Over ``cell``: the ``emf`` in V and the added ``chloride`` in mol/kg. It also has the
        ``temperature``. These are the inputs of `from_emf`.

    Examples
    --------
    >>> list(printed_cells(25))
    ['emf', 'chloride', 'temperature']
    """
    rows = printed("bower1961_table1_emf").dropna(subset="emf_V")
    cells = rows[rows["t_degC"] == celsius]
    if cells.empty:
        known = ", ".join(map(str, sorted(set(rows["t_degC"]))))
        raise ArgumentError(f"The paper has no cells at {celsius} °C. Choose from {known}.")
    return xr.Dataset(
        {
            "emf": variable("cell", cells["emf_V"], "V"),
            "chloride": variable("cell", cells["m_KCl_mol_per_kg"], "mol/kg"),
            "temperature": ((), float(celsius), CELSIUS_1948),
        },
        coords={"cell": cells["cell"].to_numpy()},
    )


class Assignment(Record):
    """The result of `from_emf`. The three quantities are dimensionless.

    Attributes
    ----------
    ph : Quantity
        The pH of the buffer.
    acidity_function : Quantity
        −lg(a_H γ_Cl), extrapolated to no added chloride.
    sd : Quantity
        The standard deviation of that extrapolated value.
    cells : xarray.Dataset
        For each cell: the added ``chloride`` in mol/kg, its ``acidity_function``, and the value
        ``fitted`` by the line. It also has the ``temperature``.
    """

    ph: Any
    acidity_function: Any
    sd: Any
    cells: xr.Dataset = field(default=None, compare=False)  # type: ignore[assignment]

    def plot(self, ax: Any = None) -> Any:
        """Draw the cells and their extrapolation to no chloride, as in the paper's figure 1.

        The bar at no chloride is `sd`. For several temperatures, pass the same axes to each.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. The default is a new figure.

        Returns
        -------
        matplotlib.axes.Axes
        """
        if self.cells is None:
            raise ArgumentError("This result holds no cells to draw. Make it anew with from_emf.")
        return plot_extrapolation(self.cells, float(self.acidity_function), float(self.sd), ax)


@documented
def from_emf(
    emf: Any,
    chloride: Any,
    temperature: Any,
    *,
    ionic_strength: Any = "0.1 mol/kg",
    standard_potential: Any = None,
    scale: str | None = None,
    units: Any = None,
) -> Assignment:
    """The pH of a buffer, from the emf of hydrogen and silver chloride cells at one temperature.

    A cell with the emf E and the chloride molality m gives the acidity function:

        −lg(a_H γ_Cl) = (E − E°) F/(2.3026 R T) + lg m

    A straight line extrapolates that to m = 0. The Bates-Guggenheim convention, with the ionic
    strength I and the Debye-Hückel constant A, then takes out the chloride's activity coefficient:

        pH = −lg(a_H γ_Cl) − A √I/(1 + 1.5 √I)

    Parameters
    ----------
    emf : Quantity, DataArray or array_like
        That of each of at least three cells, already corrected to a partial pressure of 1 atm
        of hydrogen. Without that, the pH is too low by ½ lg(atm/p).
    chloride : Quantity, DataArray or array_like
        The molality of the chloride added to each.
    temperature : Quantity, str, DataArray or float
        That of all the cells, from 0 to 50 °C.
    ionic_strength : Quantity or str
        That of the buffer without the added chloride. The convention is meant for dilute
        solutions: above 0.1 mol/kg there is a warning, and above 1 mol/kg an error.
    standard_potential : Quantity or str, optional
        E°, that of the silver chloride electrode. The default is from Bates and Bower (1954).
    {scale, units}

    Returns
    -------
    Assignment
        The pH, and the extrapolated acidity function with its standard deviation.

    References
    ----------
    Bower, Paabo and Bates (1961), doi:10.6028/jres.065A.031, eqs 2 to 4.

    Examples
    --------
    >>> cells = printed_cells(25)
    >>> round(float(from_emf(cells.emf, cells.chloride, cells.temperature).ph), 3)
    7.414
    """
    own = {} if standard_potential is None else {"standard_potential": standard_potential}
    inputs = Inputs(
        units,
        emf=emf,
        chloride=chloride,
        temperature=temperature,
        ionic_strength=ionic_strength,
        **own,
    )
    volts, molality = inputs.number("emf", "V"), inputs.number("chloride", "mol/kg")
    check_series(3, "The extrapolation", emf=volts, chloride=molality)
    check_positive("chloride", molality)
    _check_volts("An emf", volts)
    _check_dilute("added chloride", molality)
    kelvins = np.unique(inputs.kelvin("temperature", scale, "IPTS-48", RANGE, "the paper's tables"))
    if kelvins.size != 1 or np.isnan(kelvin := float(kelvins[0])):
        raise ArgumentError("The cells must be at one temperature. Call this once for each.")
    check_positive("ionic_strength", strength := inputs.number("ionic_strength", "mol/kg"))
    _check_dilute("ionic strength", strength)

    zero = inputs.number("standard_potential", "V") if own else _standard_potential(kelvin)
    _check_volts("The standard potential", np.asarray(zero))
    acidity = (volts - zero) / volts_per_ph(kelvin) + np.log10(molality)
    error = "All cells hold the same chloride. The extrapolation needs two amounts."
    line = straight_line(molality, acidity, error)
    ph = line.intercept - chloride_term(kelvin, strength)
    cells = {
        "chloride": variable("cell", molality, "mol/kg"),
        "acidity_function": ("cell", acidity),
        "fitted": ("cell", line.intercept + line.slope * molality),
        "temperature": ((), kelvin - ICE_POINT, CELSIUS_1948),
    }
    sd = line.intercept_factor * line.scatter
    ph, intercept, sd = (inputs.quantity(x, "") for x in (ph, line.intercept, sd))
    return Assignment(ph, intercept, sd, xr.Dataset(cells))


def volts_per_ph(kelvin: Any) -> Any:
    return 2.3026 * _GAS_CONSTANT * kelvin / _FARADAY


def chloride_term(kelvin: Any, strength: Any) -> Any:
    """−lg γ_Cl at an ionic strength in mol/kg, by the Bates-Guggenheim convention (eq 4)."""
    return _debye_huckel(kelvin) * np.sqrt(strength) / (1 + 1.5 * np.sqrt(strength))


def _check_volts(subject: str, volts: Array) -> None:
    if (np.abs(volts) > 2).any():
        raise RangeError(f"{subject} is above 2 V, which no such cell gives. It may be in mV.")
    if (volts <= 0).any():
        raise RangeError(
            f"{subject} is not positive, but silver chloride is the positive pole of these cells. "
            "If the leads were reversed, change the sign."
        )


def _check_dilute(name: str, molality: Array) -> None:
    most = molality.max()
    reason = (
        f"The {name} is {most:g} mol/kg, but the Bates-Guggenheim convention is for dilute "
        f"solutions, and the paper applies it up to {_DILUTE:g} mol/kg."
    )
    if most > STRONGEST:
        raise RangeError(reason, "Check its unit: it may be in mmol/kg.")
    if round(most, 3) > _DILUTE:
        warn(RangeWarning(reason, "This pH is an extrapolation."))


def _standard_potential(kelvin: float) -> float:
    """Bates and Bower's tabulated values, with their smoothing equation's shape between them."""
    table = printed("bates_bower1954_e0")
    curve = functools.partial(polynomial, coefficients=(0.23659, -4.8564e-4, -3.4205e-6, 5.869e-9))
    t, nodes = np.array(kelvin - ICE_POINT), table["t_degC"].to_numpy(float)
    return float(curve(t) + np.interp(t, nodes, table["E0_V"] - curve(nodes)))


def _debye_huckel(kelvin: Any) -> Any:
    """A on the molal scale, with the permittivity of Malmberg and Maryott (1956)."""
    from CoolProp.CoolProp import PropsSI

    kelvin = np.asarray(kelvin)
    density, known = np.full(kelvin.shape, np.nan), ~np.isnan(kelvin)
    density[known] = [PropsSI("D", "T", t, "Q", 0, "Water") / 1000 for t in kelvin[known]]  # g/cm³
    permittivity = polynomial(np.array(kelvin - ICE_POINT), (87.740, -0.40008, 9.398e-4, -1.410e-6))
    return 1.8246e6 * np.sqrt(density) / (permittivity * kelvin) ** 1.5
