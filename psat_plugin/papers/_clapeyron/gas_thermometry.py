"""How far IPTS-68 lay from thermodynamic temperature, as Wexler (1976) knew it."""

from typing import Any

from ..._api.docstrings import documented
from ..._core.arrays import Array, polynomial
from ..._core.constants import ICE_POINT
from ..._core.scales import is_native
from ..._laboratory.measured import Inputs

_MEASURED = (ICE_POINT, 730.44)
#: In the text, the second and the fourth are broken by the end of a line.
_EQ12 = (1.192951052e5, -1.19917011e3, 4.27014907, -6.37942023e-3, 3.53749196e-6)


def _eq12(kelvin: Array) -> Array:
    return polynomial(kelvin, _EQ12) / kelvin**2


@documented
def scale_difference(temperature: Any, *, scale: str | None = None, units: Any = None) -> Any:
    """IPTS-68 less thermodynamic temperature, by the gas thermometry of Guildner and Edsinger.

    With T the thermodynamic temperature in kelvin:

        T₆₈ − T = α₀/T² + α₁/T + α₂ + α₃ T + α₄ T²

    Wexler fitted their lower points anew, and used that eq 14 in place of this equation. Eq 14 is
    the scale ``"TTS-1976"`` of `psat_plugin.convert_scale`, and today's knowledge is its scale
    ``"thermodynamic"``.

    Parameters
    ----------
    temperature : Quantity, str, DataArray or array_like
        From 273.15 to 730.44 K. With ``scale="native"`` it is T itself.
    {scale, units}

    Returns
    -------
    Quantity
        The difference in mK.

    References
    ----------
    Wexler (1976), J. Res. NBS 80A, 775-785, eq 12.

    Examples
    --------
    >>> print(f"{scale_difference('100 degC', scale='IPTS-68'):.1f~}")
    25.3 mK
    """
    inputs = Inputs(units, temperature=temperature)
    kelvin = inputs.kelvin("temperature", scale, "IPTS-68", _MEASURED, "the gas thermometry")
    if not is_native(scale):
        kelvin = kelvin - _eq12(kelvin)  # One step leaves the result within 0.01 µK.
    return inputs.quantity(1e3 * _eq12(kelvin), "mK")
