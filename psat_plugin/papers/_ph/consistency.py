"""Whether two assigned values of pH differ as a cell with a liquid junction finds."""

from typing import Any

import numpy as np

from ..._api.docstrings import documented
from ..._core.constants import ICE_POINT
from ..._core.errors import ArgumentError, RangeError
from ..._laboratory.measured import Inputs
from ..._laboratory.records import Record
from .cells import RANGE, Assignment, volts_per_ph

#: Differences of pH below this may change their sign by chance, and none exceeds the scale's span.
_SLIGHT, _WIDEST = 0.05, 14
#: In K. Over this much, the standard's pH changes by 0.001 at 25 °C.
_ONE_TEMPERATURE = 0.3


class Consistency(Record):
    """The result of `consistency`. All three are dimensionless.

    Attributes
    ----------
    assigned : Quantity
        The buffer's pH less the reference's, from cells without liquid junction.
    operational : Quantity
        The same difference, from the cell with a liquid junction.
    discrepancy : Quantity
        `operational` less `assigned`. The paper takes a few thousandths as agreement.
    """

    assigned: Any
    operational: Any
    discrepancy: Any


@documented
def consistency(
    buffer: Any,
    reference: Any,
    *,
    emf: Any = None,
    temperature: Any = None,
    operational: Any = None,
    scale: str | None = None,
    units: Any = None,
) -> Consistency:
    """Hold the assigned difference of pH between two buffers against a direct measurement of it.

    A hydrogen electrode stands in each buffer, and a bridge of saturated potassium chloride joins
    them. The emf E of that cell gives the operational difference:

        ΔpH = E F/(2.3026 R T)

    Parameters
    ----------
    buffer, reference : Assignment, float or array_like
        Two results of `from_emf`, or two values of pH. At one ionic strength, two acidity
        functions at no chloride serve as well. Both are for the temperature of the cell, within
        0.3 K, so several temperatures need a pair of values for each.
    emf : Quantity, str or array_like, optional
        The potential of the electrode in the reference less that in the buffer. It is positive if
        the buffer has the higher pH.
    temperature : Quantity, str or array_like, optional
        That of the cell, from 0 to 50 °C. It goes with `emf`.
    operational : float or array_like, optional
        The measured difference of pH, in place of `emf` and `temperature`.
    {scale, units}

    Returns
    -------
    Consistency
        The two differences, and how far they disagree.

    References
    ----------
    Bower, Paabo and Bates (1961), doi:10.6028/jres.065A.031, section 5.

    Examples
    --------
    >>> consistency(7.523, 6.972, operational=0.550)
    Consistency
      assigned: 0.551
      operational: 0.55
      discrepancy: -0.001
    """
    if isinstance(buffer, Assignment) != isinstance(reference, Assignment):
        raise ArgumentError(
            "One buffer is a result of from_emf and the other a number, which may be a pH or an "
            "acidity function. Pass the result's .ph or its .acidity_function to match."
        )
    temperatures = []
    if isinstance(buffer, Assignment):
        cells = (each.cells for each in (buffer, reference) if each.cells is not None)
        temperatures = [each["temperature"].item() for each in cells]
        buffer, reference = buffer.ph, reference.ph
    cell = {"emf": emf, "temperature": temperature, "operational": operational}
    cell = {name: value for name, value in cell.items() if value is not None}
    if set(cell) not in ({"emf", "temperature"}, {"operational"}):
        raise ArgumentError("Give either emf and temperature, or operational.")
    inputs = Inputs(units, **cell)
    ours, theirs = inputs.unitless("buffer", buffer), inputs.unitless("reference", reference)
    inputs.check_broadcast()
    assigned = ours - theirs
    if operational is None:
        kelvin = inputs.kelvin("temperature", scale, "IPTS-48", RANGE, "the paper's tables")
        measured = inputs.number("emf", "V") / volts_per_ph(kelvin)
        if 1 in (ours.size, theirs.size):
            temperatures += list(kelvin[np.isfinite(kelvin)] - ICE_POINT)
    else:
        measured = inputs.number("operational", "")
    if temperatures and np.ptp(temperatures) > _ONE_TEMPERATURE:
        raise ArgumentError(
            f"The temperatures run from {min(temperatures):.1f} to {max(temperatures):.1f} °C, but "
            "a pH holds at one. Give both buffers' pH at the temperature of each measurement."
        )
    if (np.abs(measured) > _WIDEST).any():
        raise RangeError(f"The measured difference exceeds {_WIDEST} in pH. An emf may be in mV.")
    if ((assigned * measured < 0) & (np.abs(assigned) > _SLIGHT)).any():
        raise RangeError(
            "The measured difference has the opposite sign to the assigned one. It is positive if "
            "the buffer has the higher pH: change its sign, or swap the two buffers."
        )
    return Consistency(*(inputs.quantity(x, "") for x in (assigned, measured, measured - assigned)))
