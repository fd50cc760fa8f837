"""The analysis of errors in section 4.2 of Wexler and Greenspan (1971)."""

from typing import Any

import numpy as np

from ..._api.docstrings import documented
from ..._core.constants import STEAM_POINT
from ..._laboratory.measured import Inputs
from ..._laboratory.records import Record
from .derivations import COVERED, PAPERS, RANGE, as_formulation


class ErrorBudget(Record):
    """The result of `error_budget`.

    Attributes
    ----------
    latent_heat, gas_constant, compressibility : Quantity
        The relative error of the pressure that each of these causes, in ppm.
    total : Quantity
        The plain sum of these three and the last two, in ppm.
    maximum_error : Quantity
        The total as a pressure, in Pa.
    temperature, anchor_temperature : Quantity
        The relative errors from those of the two temperatures, in ppm.
    """

    latent_heat: Any
    gas_constant: Any
    compressibility: Any
    total: Any
    maximum_error: Any
    temperature: Any = None
    anchor_temperature: Any = None


@documented
def error_budget(
    temperature: Any,
    *,
    u_latent_heat: Any = "0.23 J/g",
    u_gas_constant: Any = "2.3e-5 J/(g K)",
    u_compressibility: float = 2e-4,
    u_temperature: Any = "0 K",
    u_anchor_temperature: Any = "0 K",
    scale: str | None = None,
    units: Any = None,
) -> ErrorBudget:
    """The largest error of the pressure that was integrated in 1971, by its source.

    The errors are taken as systematic, so their magnitudes add. With γ = 2400 J/g, Z = 1, and
    the anchor T₀ = 373.15 K:

        Δp/p = (γ/R) ((1/T − 1/T₀) (Δγ/γ + ΔR/R + ΔZ/Z) + ΔT/T² + ΔT₀/T₀²)

    Parameters
    ----------
    temperature : Quantity, str, DataArray or array_like
        From 0 to 100 °C.
    u_latent_heat, u_gas_constant : Quantity or str
        The errors Δγ and ΔR. The defaults are the paper's.
    u_compressibility : float
        The error ΔZ. The default is the paper's.
    u_temperature, u_anchor_temperature : Quantity or str
        The errors ΔT and ΔT₀, such as ``"1 mK"``. The paper takes both as zero.
    {scale, units}

    Returns
    -------
    ErrorBudget
        The five parts and their sum in ppm, and that sum in Pa.

    References
    ----------
    Wexler and Greenspan (1971), J. Res. NBS 75A, 213-230, eqs 27 to 31 and table 7.

    Examples
    --------
    >>> print(f"{error_budget('0 degC').total:.0f}")
    1764 ppm
    """
    inputs = Inputs(
        units,
        temperature=temperature,
        u_latent_heat=u_latent_heat,
        u_gas_constant=u_gas_constant,
        u_temperature=u_temperature,
        u_anchor_temperature=u_anchor_temperature,
    )
    kelvin = inputs.kelvin("temperature", scale, "IPTS-48", RANGE, COVERED)
    gamma, gas_constant = 2400.0, PAPERS["wexler1971"].gas_constant
    shares = {
        "latent_heat": inputs.number("u_latent_heat", "J/g") / gamma,
        "gas_constant": inputs.number("u_gas_constant", "J/g/K") / gas_constant,
        "compressibility": inputs.unitless("u_compressibility", u_compressibility),
    }
    inputs.check_broadcast()
    log_ratio = np.abs(gamma / gas_constant * (1 / kelvin - 1 / STEAM_POINT))
    parts = {name: log_ratio * np.abs(share) for name, share in shares.items()}
    anchor = np.full_like(kelvin, STEAM_POINT)
    for name, at in (("temperature", kelvin), ("anchor_temperature", anchor)):
        parts[name] = gamma / gas_constant * np.abs(inputs.difference(f"u_{name}", "K")) / at**2
    parts["total"] = sum(parts.values())
    # The curve itself, since 100 °C on today's scale lies just past the paper's range.
    pascal = as_formulation(PAPERS["wexler1971"]).pressure(kelvin)
    ppm = {name: inputs.quantity(1e6 * part, "ppm") for name, part in parts.items()}
    return ErrorBudget(**ppm, maximum_error=inputs.quantity(parts["total"] * pascal, "Pa"))
