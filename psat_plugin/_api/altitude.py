"""The pressure of the standard atmosphere."""

from typing import Any

from .._calls.call import Call, planned
from .._calls.options import Policy
from .._calls.plan import Plan
from .._containers.labels import ResultLabels
from .._containers.operand import Operand
from .._core.scales import ITS_90
from .._core.settings import AS_SET
from .._physics.altitude import PressureAtAltitude
from .._quantities.kinds import cf_attributes
from .docstrings import documented


@documented
def pressure_at_altitude(
    altitude: Any, *, units: Any = None, to: Any = None, out_of_range: Policy = AS_SET
) -> Any:
    """The pressure of the standard atmosphere. The day's pressure may differ by several percent.

    As in the ASHRAE Handbook, Fundamentals (2017), chapter 1, with the altitude z in metres:

        P = 101325 Pa × (1 − 2.25577·10⁻⁵ z)^5.2559

    Parameters
    ----------
    altitude
        Above sea level, from −5 to 11 km. It may be any kind of thing that `psat` takes.
    {units, to, out_of_range}

    Returns
    -------
    Quantity, array, Series or DataArray
        The pressure, in Pa unless `to` names another unit.

    Examples
    --------
    >>> print(f"{pressure_at_altitude('5000 ft', to='psi'):.2f~}")
    12.23 psi
    """
    operands = [Operand("altitude", altitude)]
    plan = planned(_plan, None, operands, units=units, to=to, out_of_range=out_of_range)
    return plan.run(operands)


def _plan(call: Call, _: None) -> Plan:
    unit = call.result_unit("pressure")
    job = PressureAtAltitude({"altitude": call.units["altitude"].to_si}, unit.to_si.inverse())
    attrs = cf_attributes("pressure") | {
        "comment": "That of the standard atmosphere, and no measurement.",
        "references": "ASHRAE Handbook, Fundamentals (2017), chapter 1",
    }
    return Plan(
        job, call.policy, call.units, {}, ResultLabels("pressure", unit, ITS_90.name, attrs)
    )
