"""A pH standard for the physiological range, after Bower, Paabo and Bates (1961).

The buffer is 0.008695 mol/kg KH₂PO₄ and 0.03043 mol/kg Na₂HPO₄. Its pH was assigned from the
emf of hydrogen and silver chloride cells without liquid junction, on the scale of 1948.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .._api.docstrings import documented
from .._calls.call import Call, planned
from .._calls.options import Policy
from .._calls.plan import Plan
from .._containers.labels import ResultLabels
from .._containers.operand import Operand
from .._core.arrays import IDENTITY, Array
from .._core.scales import IPTS_48, Scale, convert
from .._laboratory.measured import Inputs, check_positive, plain
from .._laboratory.records import Record
from .._physics.jobs import Job, scale_domain
from .._physics.ranges import Domain, FaultLog
from .._quantities.kinds import cf_attributes
from ._ph.cells import RANGE as _RANGE, Assignment, from_emf, printed_cells
from ._ph.smoothing import Smoothing, smooth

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
