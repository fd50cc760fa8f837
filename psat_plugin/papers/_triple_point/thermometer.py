"""The platinum resistance thermometer in the manometer's reference block."""

from typing import Any

import numpy as np
import xarray as xr

from ..._api.docstrings import documented
from ..._core.errors import ArgumentError, RangeError
from ..._laboratory.measured import Inputs, check_positive

#: In °C, the end of the range in which IPTS-68 is defined by these equations.
_ANTIMONY_POINT = 630.74


@documented
def thermometer(
    resistance: Any,
    *,
    at_triple_point: Any = "25.557275 ohm",
    offset: Any = "0.000996 ohm",
    a: float = 3.9855387e-3,
    b: float = -5.8755669e-7,
    units: Any = None,
) -> xr.DataArray:
    """The temperature of a platinum resistance thermometer on IPTS-68, from 0 to 630.74 °C.

    With the temperatures t′ and t in °C:

        resistance/(at_triple_point − offset) = 1 + a t′ + b t′²

        t = t′ + 0.045 (t′/100) (t′/100 − 1) (t′/419.58 − 1) (t′/630.74 − 1)

    The defaults are the paper's thermometer. With them all five temperatures of its table 1 come
    out 1.8 mK high. The paper gives the resistance at the triple point only as a ratio to a
    standard resistor, which is taken here as exactly 100 Ω.

    Parameters
    ----------
    resistance : Quantity, str, DataArray or array_like
        The thermometer's reading.
    at_triple_point : Quantity or str
        Its resistance at the triple point of water.
    offset : Quantity or str
        How much lower its resistance is at 0 °C. The default suits a thermometer of about 25 Ω,
        and for another the error tells what to give.
    a, b : float
        Its calibration constants, per °C and per °C².
    {units}

    Returns
    -------
    xarray.DataArray
        The temperature in °C. It carries its scale, so `manometer` and `reduce` take it as it is.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, appendix I (program BRIDGE).

    Examples
    --------
    >>> t = thermometer("27.582052 ohm")
    >>> round(float(t), 4), t.reference_scale
    (19.9407, 'IPTS-68')
    """
    inputs = Inputs(units, resistance=resistance, at_triple_point=at_triple_point, offset=offset)
    calibration = [inputs.number(name, "ohm") for name in ("at_triple_point", "offset")]
    calibration += [inputs.unitless("a", a), inputs.unitless("b", b)]
    if any(x.ndim or not np.isfinite(x) for x in calibration):
        raise ArgumentError("at_triple_point, offset, a and b must be single finite values.")
    check_positive("resistance at the triple point", calibration[0])
    triple, drop, a, b = map(float, calibration)
    if not (3e-3 < a < 5e-3 and -1e-6 < b < 0):
        raise RangeError(
            f"a is {a:g} and b is {b:g}, but platinum has about 3.98e-3 and -5.9e-7. Correct them."
        )
    # The triple point lies 10 mK above 0 °C. A tenth of that is let pass.
    if abs(drop / (expected := 0.01 * a * triple) - 1) > 0.1:
        raise RangeError(
            f"The offset is {drop:g} ohm, but a thermometer of {triple:g} ohm loses {expected:.4g} "
            f'ohm from the triple point to 0 °C. Give offset="{expected:.4g} ohm".'
        )

    ohms = inputs.number("resistance", "ohm")
    rise = ohms / (triple - drop) - 1
    low, high = ((a + b * t) * t for t in (-0.001, _ANTIMONY_POINT + 0.001))
    outside = (rise < low) | (rise > high)
    if outside.any():
        raise RangeError(
            f"A resistance of {ohms[outside][0]:g} ohm is outside 0 to {_ANTIMONY_POINT} °C, where "
            "these equations hold. Check its unit, and at_triple_point."
        )
    t = 2 * rise / (a + np.sqrt(a**2 + 4 * b * rise))
    t = t + 0.045 * (t / 100) * (t / 100 - 1) * (t / 419.58 - 1) * (t / _ANTIMONY_POINT - 1)
    like = resistance if isinstance(resistance, xr.DataArray) else xr.DataArray(ohms)
    attrs = {"units": "degC", "reference_scale": "IPTS-68"}
    return xr.DataArray(t, like.coords, like.dims, "temperature", attrs)
