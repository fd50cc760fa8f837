"""The enhancement factor by itself."""

import dataclasses
import functools
from typing import Any

from ..._calls.call import Call, planned
from ..._calls.conventions import conventions_of
from ..._calls.options import DEFAULT_FORMULATION, Policy
from ..._calls.plan import Plan
from ..._containers.operand import Operand
from ..._core.formulation import Formulation
from ..._core.settings import AS_SET
from ..._physics.humidity import EnhancementFactor
from ..docstrings import documented
from .planning import result_scale


@documented
def enhancement_factor(
    temperature: Any,
    pressure: Any,
    enhancement: str | None = "hardy1998",
    *,
    formulation: str | Formulation = DEFAULT_FORMULATION,
    phase: str | None = None,
    scale: str | None = None,
    units: Any = None,
    to: Any = None,
    out_of_range: Policy = AS_SET,
) -> Any:
    """The factor by which air raises the saturation pressure. It is never taken below 1.

    With xₛ the mole fraction of water in saturated air, and eₛ the pressure of the pure vapour:

        f = xₛ P / eₛ

    Parameters
    ----------
    temperature
        That of the saturated air. It may be anything that `psat` takes.
    pressure
        The total pressure P.
    enhancement : {"hardy1998", "virial", "greenspan1976", "wmo", "buck1996"}
        The source. ``"virial"`` is the model of IAPWS G11-15 and ASHRAE RP-1485, and holds to
        5 MPa. The fits of Hardy (1998) and Greenspan (1976) are used to 2 MPa, and those of
        WMO-No. 8 and Buck (1996) to 200 kPa.
    {formulation, phase, scale, units, to, out_of_range}

    Returns
    -------
    Quantity, array, Series or DataArray
        The factor, a plain number.

    Examples
    --------
    >>> round(float(enhancement_factor("20 degC", "1 atm")), 6)
    1.003991
    """
    operands = [Operand("temperature", temperature), Operand("pressure", pressure)]
    options = (formulation, phase, scale, units, to, out_of_range)
    return planned(_plan_factor, enhancement, operands, *options).run(operands)


def _plan_factor(call: Call, enhancement: str | None) -> Plan:
    conventions, attrs = conventions_of(call, "enhancement_factor", enhancement)
    scale = result_scale(call)
    curve = call.curve(scale)
    job = functools.partial(EnhancementFactor, conventions=conventions, curve=curve)
    plan = call.plan(job, "enhancement_factor", scale, [curve], None, **attrs)
    return dataclasses.replace(plan, is_for_air=True)
