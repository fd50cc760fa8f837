"""A pH standard for the physiological range, after Bower, Paabo and Bates (1961).

The buffer is 0.008695 mol/kg KH₂PO₄ and 0.03043 mol/kg Na₂HPO₄. Its pH was assigned from the
emf of hydrogen and silver chloride cells without liquid junction, on the scale of 1948.
"""

import functools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr
from scipy import stats

from .._api.docstrings import documented
from .._calls.call import Call, planned
from .._calls.options import Policy
from .._calls.plan import Plan
from .._containers.labels import ResultLabels
from .._containers.operand import Operand
from .._core.arrays import IDENTITY, Array, polynomial
from .._core.constants import ICE_POINT
from .._core.errors import ArgumentError, RangeError, RangeWarning, warn
from .._core.scales import IPTS_48, Scale, convert
from .._laboratory.least_squares import solve
from .._laboratory.measured import Inputs, check_labels, check_positive, check_series, plain
from .._laboratory.records import Record
from .._physics.jobs import Job, scale_domain
from .._physics.ranges import Domain, FaultLog
from .._quantities.kinds import cf_attributes
from ._printed import printed

__all__ = [
    "Assignment",
    "Recipe",
    "Smoothing",
    "from_emf",
    "printed_cells",
    "recipe",
    "smooth",
    "standard",
]

_RANGE = (ICE_POINT, ICE_POINT + 50)
#: R and F as the paper had them. Today's lower the pH by 0.0007.
_GAS_CONSTANT, _FARADAY = 8.3147, 96495.4
#: In mol/kg: the most at which the paper applies its convention, and the most that is taken here.
_DILUTE, _STRONGEST = 0.1, 1.0


@dataclass(frozen=True)
class _Smoothed(Job):
    scale: Scale
    domain: Domain

    def __call__(self, blocks: Mapping[str, Array], out: Array, log: FaultLog) -> None:
        given = log.admit(
            "temperature", self.domain, blocks["temperature"], self.to_si["temperature"]
        )
        kelvin = convert(given, self.scale, IPTS_48)
        # Eq 6. The text has lost the minus sign.
        out[:] = 1592.07 / kelvin - 2.3392 + 0.014798 * kelvin


@documented
def standard(
    temperature: Any, *, scale: str | None = None, units: Any = None, out_of_range: Policy = "raise"
) -> Any:
    """The pH that the paper assigns to its phosphate buffer, from 0 to 50 °C.

    With T in kelvin on IPTS-48:

        pH = 1592.07/T − 2.3392 + 0.014798 T

    Parameters
    ----------
    {temperature, scale, units}
    out_of_range : {"raise", "warn", "extrapolate", "nan"}
        What to do outside 0 to 50 °C, where there is no answer. ``"raise"`` raises `RangeError`,
        ``"nan"`` gives NaN, and the other two give NaN with a `RangeWarning`.

    Returns
    -------
    Quantity, DataArray or array_like
        The pH, as the same kind of thing as `temperature`.

    References
    ----------
    Bower, Paabo and Bates (1961), doi:10.6028/jres.065A.031, eq 6.

    Examples
    --------
    >>> round(standard(25, units="degC"), 3)
    7.413
    """
    operands = [Operand("temperature", temperature)]
    options: dict[str, Any] = {"scale": scale, "units": units, "out_of_range": out_of_range}
    return planned(_plan_standard, None, operands, **options).run(operands)


def _plan_standard(call: Call, _: None) -> Plan:
    unit, scale = call.units["temperature"], call.scales["temperature"]
    read_on = IPTS_48 if call.native else scale
    domain = scale_domain(read_on, IPTS_48, _RANGE, "the pH standard")
    source = "Bower, Paabo and Bates (1961), J. Res. NBS 65A, doi:10.6028/jres.065A.031, eq 6"
    attrs = cf_attributes("ph") | {"references": source}
    return Plan(
        _Smoothed({"temperature": unit.to_si}, IDENTITY, read_on, domain),
        call.policy,
        {"temperature": unit},
        {"temperature": scale.name},
        ResultLabels("ph", call.result_unit("ph"), scale.name, attrs),
    )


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
            "emf": ("cell", cells["emf_V"].to_numpy(copy=True), {"units": "V"}),
            "chloride": (
                "cell",
                cells["m_KCl_mol_per_kg"].to_numpy(copy=True),
                {"units": "mol/kg"},
            ),
            "temperature": ((), float(celsius), {"units": "degC", "reference_scale": "IPTS-48"}),
        },
        coords={"cell": cells["cell"].to_numpy()},
    )


@dataclass(frozen=True, repr=False)
class Assignment(Record):
    """The result of `from_emf`. All three are dimensionless.

    Attributes
    ----------
    ph : Quantity
        The pH of the buffer.
    acidity_function : Quantity
        −lg(a_H γ_Cl), extrapolated to no added chloride.
    sd : Quantity
        The standard deviation of that extrapolated value.
    """

    ph: Any
    acidity_function: Any
    sd: Any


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
        That of each of at least three cells, corrected to 1 atm of hydrogen.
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
    if np.ptp(molality) == 0:
        raise ArgumentError(
            "All cells hold the same chloride. The extrapolation needs two amounts."
        )
    _check_volts("An emf", volts)
    _check_dilute("added chloride", molality)
    kelvins = np.unique(
        inputs.kelvin("temperature", scale, "IPTS-48", _RANGE, "the paper's tables")
    )
    if kelvins.size != 1 or np.isnan(kelvin := float(kelvins[0])):
        raise ArgumentError("The cells must be at one temperature. Call this once for each.")
    check_positive("ionic_strength", strength := inputs.number("ionic_strength", "mol/kg"))
    _check_dilute("ionic strength", strength)

    zero = inputs.number("standard_potential", "V") if own else _standard_potential(kelvin)
    _check_volts("The standard potential", np.asarray(zero))
    acidity = (volts - zero) * _FARADAY / (2.3026 * _GAS_CONSTANT * kelvin) + np.log10(molality)
    line = stats.linregress(molality, acidity)
    # The Bates-Guggenheim convention for −lg γ_Cl.
    chloride_term = _debye_huckel(kelvin) * np.sqrt(strength) / (1 + 1.5 * np.sqrt(strength))
    results = (line.intercept - chloride_term, line.intercept, line.intercept_stderr)
    return Assignment(*(inputs.quantity(plain(value), "") for value in results))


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
    if most > _STRONGEST:
        raise RangeError(reason, "Check its unit: it may be in mmol/kg.")
    if round(most, 3) > _DILUTE:
        warn(RangeWarning(reason, "This pH is an extrapolation."))


def _standard_potential(kelvin: float) -> float:
    """Bates and Bower's tabulated values, with their smoothing equation's shape between them."""
    table = printed("bates_bower1954_e0")
    curve = functools.partial(polynomial, coefficients=(0.23659, -4.8564e-4, -3.4205e-6, 5.869e-9))
    t, nodes = np.array(kelvin - ICE_POINT), table["t_degC"].to_numpy(float)
    return float(curve(t) + np.interp(t, nodes, table["E0_V"] - curve(nodes)))


def _debye_huckel(kelvin: float) -> float:
    """A on the molal scale, with the permittivity of Malmberg and Maryott (1956)."""
    from CoolProp.CoolProp import PropsSI

    density = PropsSI("D", "T", kelvin, "Q", 0, "Water") / 1000  # g/cm³
    permittivity = polynomial(np.array(kelvin - ICE_POINT), (87.740, -0.40008, 9.398e-4, -1.410e-6))
    return float(1.8246e6 * np.sqrt(density) / (permittivity * kelvin) ** 1.5)


@dataclass(frozen=True, repr=False)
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
    """

    a: Any
    b: Any
    c: Any
    sd: Any
    smoothed: Any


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
    check_labels(temperature=temperature, ph=ph)
    inputs = Inputs(units, temperature=temperature)
    kelvin = inputs.kelvin("temperature", scale, "IPTS-48", _RANGE, "the paper's tables")
    values = Inputs(None, ph=ph).number("ph", "")
    check_series(4, "The smoothing", temperature=kelvin, ph=values)
    terms = kelvin[:, None] ** np.array([-1.0, 0.0, 1.0])
    coefficients = solve(terms, values).coefficients
    smoothed = terms @ coefficients
    sd = np.linalg.norm(values - smoothed) / np.sqrt(values.size - 3)
    parts = zip((*coefficients, sd, smoothed), ("K", "", "1/K", "", ""), strict=True)
    return Smoothing(*(inputs.quantity(plain(value), unit) for value, unit in parts))


@dataclass(frozen=True, repr=False)
class Recipe(Record):
    """The result of `recipe`.

    Attributes
    ----------
    kh2po4, na2hpo4 : Quantity
        The masses of KH₂PO₄ and Na₂HPO₄ in g, as weighed in air.
    """

    kh2po4: Any
    na2hpo4: Any


@documented
def recipe(volume: Any = "1 L", *, units: Any = None) -> Recipe:
    """The salts to dissolve in ammonia-free water, to make the paper's buffer.

    Parameters
    ----------
    volume : Quantity, str or float
        The volume to which the solution is diluted at 25 °C.
    {units}

    Returns
    -------
    Recipe
        The two masses in g.

    References
    ----------
    Bower, Paabo and Bates (1961), doi:10.6028/jres.065A.031, footnote 3.

    Examples
    --------
    >>> recipe("500 mL")
    Recipe
      kh2po4: 0.5895 g
      na2hpo4: 2.1515 g
    """
    inputs = Inputs(units, volume=volume)
    check_positive("volume", litres := inputs.number("volume", "L"))
    # The abstract's 1.303 g is damaged; footnote 3 and the molality both give 4.303 g.
    return Recipe(*(inputs.quantity(plain(grams * litres), "g") for grams in (1.179, 4.303)))
