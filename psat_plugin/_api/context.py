"""A pint context in which a temperature converts to its saturation pressure, and back."""

import contextlib
from collections.abc import Callable
from typing import Any

from .._calls.options import DEFAULT_FORMULATION
from .._core.settings import AS_SET
from .saturation import psat, tsat

_OPTIONS = {
    "formulation": DEFAULT_FORMULATION,
    "phase": None,
    "scale": None,
    "out_of_range": AS_SET,
}


def add_context(ureg: Any) -> None:
    """Let a pint registry convert a temperature to its saturation pressure, and back.

    This adds the context ``"psat"``, which calls `psat` and `tsat`. The context takes their options
    `formulation`, `phase`, `scale` and `out_of_range`. A second call changes nothing.

    Parameters
    ----------
    ureg : pint.UnitRegistry
        The registry, which is changed in place.

    Examples
    --------
    >>> import pint
    >>> ureg = pint.UnitRegistry()
    >>> add_context(ureg)
    >>> print(f"{ureg.Quantity(25, 'degC').to('hPa', 'psat', formulation='iapws95'):.4f~}")
    31.6993 hPa
    """
    import pint

    def through(function: Callable[..., Any]) -> Any:
        # pint passes on the options of the other active contexts too.
        return lambda _, value, **options: function(value, **{k: options[k] for k in _OPTIONS})

    context = pint.Context("psat", defaults=_OPTIONS)
    context.add_transformation("[temperature]", "[pressure]", through(psat))
    context.add_transformation("[pressure]", "[temperature]", through(tsat))
    with contextlib.suppress(KeyError):
        ureg.remove_context("psat")
    ureg.add_context(context)
