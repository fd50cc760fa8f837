"""A pH standard for the physiological range, after Bower, Paabo and Bates (1961).

The buffer is 0.008695 mol/kg KH₂PO₄ and 0.03043 mol/kg Na₂HPO₄. Its pH was assigned from the
emf of hydrogen and silver chloride cells without liquid junction, at temperatures on IPTS-48.
"""

import functools
from typing import Any

import numpy as np

from .._api.docstrings import documented
from .._calls.calculate import calculate_unlisted
from .._containers.operand import Operand
from .._core.arrays import Array
from .._core.errors import RangeError, RangeWarning, warn
from .._core.scales import IPTS_48, convert
from .._core.settings import Policy
from .._engine.formula import Value, through_numpy
from .._laboratory.measured import Inputs, check_positive
from .._laboratory.records import Record
from .._physics.air import Air
from .._physics.scaled_equation import conversion_domain
from .._quantities.record import QuantityRecord, Subject
from .._units.reading import Dimension
from ._ph.cells import RANGE, STRONGEST, Assignment, chloride_term, from_emf, printed_cells
from ._ph.consistency import Consistency, consistency
from ._ph.smoothing import Smoothing, smooth

__all__ = [
    "Assignment",
    "Consistency",
    "Recipe",
    "Smoothing",
    "consistency",
    "from_emf",
    "from_molalities",
    "printed_cells",
    "recipe",
    "smooth",
    "standard",
]


def _smoothed(air: Air) -> Value:
    scale = air.conventions.scale or IPTS_48
    given = air.admitted("temperature", conversion_domain(scale, IPTS_48, RANGE, "the pH standard"))
    kelvin = through_numpy(functools.partial(convert, source=scale, target=IPTS_48), given)
    # Eq 6. The text has lost the minus sign.
    return 1592.07 / kelvin - 2.3392 + 0.014798 * kelvin


_STANDARD = QuantityRecord(
    "ph",
    Dimension.FRACTION,
    "1",
    "pH assigned to the phosphate buffer",
    formula=_smoothed,
    takes=("temperature",),
    of=Subject.ANYTHING,
    options=("scale", "units", "out_of_range"),
    attrs={
        "references": "Bower, Paabo and Bates (1961), J. Res. NBS 65A, doi:10.6028/jres.065A.031, "
        "eq 6"
    },
)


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
    options = {"scale": scale, "units": units, "out_of_range": out_of_range}
    return calculate_unlisted(_STANDARD, Operand("temperature", temperature), options)


#: The standard's molalities of KH₂PO₄ and Na₂HPO₄, in mol/kg.
_MOLALITIES = (0.008695, 0.03043)
#: The factor by which a buffer's ratio or ionic strength may differ from the standard's.
_SLIGHTLY = 1.25


@documented
def from_molalities(
    kh2po4: Any, na2hpo4: Any, temperature: Any, *, scale: str | None = None, units: Any = None
) -> Any:
    """The pH of a phosphate buffer whose composition differs slightly from the standard's.

    With m₁ and m₂ the two molalities, the buffer x has the ratio r = m₂/m₁ and the ionic strength
    m₁ + 3 m₂, which gives γ_Cl as in `from_emf`. For the `standard` s they are 3.5 and 0.1 mol/kg:

        pH(s) − pH(x) = lg(r(s)/r(x)) + 3 (lg γ_Cl(s) − lg γ_Cl(x))

    Only the last term is legible in our text of the paper. The rest is rebuilt from the law of
    mass action, on which the paper says that it rests. A ratio or an ionic strength that is off
    by more than a factor of 1.25 gives a `RangeWarning`; that limit is ours.

    Parameters
    ----------
    kh2po4, na2hpo4 : Quantity, str or array_like
        The molalities m₁ of KH₂PO₄ and m₂ of Na₂HPO₄.
    temperature : Quantity, str or array_like
        From 0 to 50 °C.
    {scale, units}

    Returns
    -------
    Quantity
        The pH, which is dimensionless.

    References
    ----------
    Bower, Paabo and Bates (1961), doi:10.6028/jres.065A.031, eq 5.

    Examples
    --------
    >>> round(float(from_molalities("9 mmol/kg", "30 mmol/kg", "25 degC")), 3)
    7.393
    """
    inputs = Inputs(units, kh2po4=kh2po4, na2hpo4=na2hpo4, temperature=temperature)
    acid, base = (inputs.number(name, "mol/kg") for name in ("kh2po4", "na2hpo4"))
    kelvin = inputs.kelvin("temperature", scale, "IPTS-48", RANGE, "the pH standard")
    inputs.check_broadcast()
    for name, molality in (("kh2po4", acid), ("na2hpo4", base)):
        check_positive(f"molality of {name}", molality)
    ratio, strength = _ratio_and_strength(acid, base)
    usual_ratio, usual_strength = _ratio_and_strength(*_MOLALITIES)
    if (strength > STRONGEST).any():
        raise RangeError(
            f"The ionic strength is {np.nanmax(strength):g} mol/kg, and the standard's is 0.1.",
            "Check the unit of the molalities: it may be mmol/kg.",
        )
    factors = np.stack([ratio / usual_ratio, strength / usual_strength])
    if (far := (np.abs(np.log(factors)) > np.log(_SLIGHTLY)).any(axis=0)).any():
        warn(
            RangeWarning(
                f"A buffer has the ratio {ratio[far][0]:.3g} and the ionic strength "
                f"{strength[far][0]:.3g} mol/kg, but the equation is for slight departures from "
                "3.5 and 0.1 mol/kg.",
                "This pH is an extrapolation.",
            )
        )
    activity = chloride_term(kelvin, usual_strength) - chloride_term(kelvin, strength)
    # A change of scale can put a temperature at the range's end just past it.
    usual = standard(np.clip(kelvin, *RANGE), units="K", scale="IPTS-48")
    return inputs.quantity(usual + np.log10(ratio / usual_ratio) + 3 * activity, "")


def _ratio_and_strength(acid: Any, base: Any) -> tuple[Array, Array]:
    return np.asarray(base / acid), np.asarray(acid + 3 * base)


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
    return Recipe(*(inputs.quantity(grams * litres, "g") for grams in (1.179, 4.303)))
