"""The public functions of one temperature or pressure."""

from typing import Any, Unpack

from .._calls.calculate import calculate, carry_out
from .._calls.options import DEFAULT_FORMULATION
from .._calls.plan import planned
from .._calls.planning import plan_scale_change
from .._containers.operand import Operand
from .._core.formulation import Formulation
from .._core.settings import AS_SET, Policy
from .docstrings import documented, of_quantity
from .keywords import CurveOptions, SeaOptions


@of_quantity
def psat(
    temperature: Any,
    formulation: str | Formulation = DEFAULT_FORMULATION,
    **options: Unpack[SeaOptions],
) -> Any:
    """The saturation vapour pressure. By default that of liquid water, by eq 15 of Wexler (1976).

    The temperature is first converted to the scale that the formulation was written for. The
    default has p in Pa and T in kelvin on IPTS-68. It is valid from 0 to 100 °C, and is
    extended down to −100 °C as in Hardy (1998):

        ln p = g₀/T² + g₁/T + g₂ + g₃ T + g₄ T² + g₅ T³ + g₆ T⁴ + g₇ ln T

    The coefficients are on the manual's page "Equations".

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, DataArray or array_like
        The pressure in Pa, or in `to`. It is the same kind of thing as `temperature`; for a
        string, a Quantity. dask stays lazy. float32 gives float32, and all else float64.

    See Also
    --------
    tsat, slope, uncertainty, formulations

    References
    ----------
    Wexler (1976), J. Res. NBS 80A, 775-785, eq 15. Each other formulation has its source in
    ``formulations()[name].citation``.

    Examples
    --------
    >>> print(f"{psat('25 degC'):.3f~}")
    3169.920 Pa
    >>> psat([0, 25], units="degC", scale="IPTS-68", to="hPa").round(4)
    array([ 6.1121, 31.6874])
    """
    return calculate("psat", {"temperature": temperature, "formulation": formulation, **options})


@of_quantity
def tsat(
    pressure: Any,
    formulation: str | Formulation = DEFAULT_FORMULATION,
    **options: Unpack[CurveOptions],
) -> Any:
    """The saturation temperature: that at which water boils under `pressure`.

    It is the inverse of `psat`, found by solving the formulation itself for T:

        psat(T) = p

    With ``phase="auto"``, the curves for ice and liquid do not quite meet at 273.16 K. A pressure
    that both reach gives the temperature over ice, and one that neither reaches gives 273.16 K.

    Parameters
    ----------
    pressure : Quantity, str, DataArray or array_like
        The vapour pressure, in any of the forms that `psat` takes for a temperature.
    scale : str, optional
        The temperature scale of the result, from among those of `psat`. The default is the
        pressure's attribute ``reference_scale``, and otherwise ITS-90.
    {parameters}

    Returns
    -------
    Quantity, DataArray or array_like
        The temperature in K, or in `to`, as the same kind of thing as `pressure`.

    See Also
    --------
    psat, dewpoint, frostpoint

    References
    ----------
    The source is the formulation's: by default Wexler (1976), J. Res. NBS 80A, 775-785, eq 15.

    Examples
    --------
    >>> print(f"{tsat('101325 Pa', to='degC'):.3f~P}")
    99.974 °C
    """
    return calculate("tsat", {"pressure": pressure, "formulation": formulation, **options})


@of_quantity
def slope(
    temperature: Any,
    formulation: str | Formulation = DEFAULT_FORMULATION,
    **options: Unpack[SeaOptions],
) -> Any:
    """How fast the saturation vapour pressure rises with temperature.

    It is the derivative of `psat`, with T on the scale of the input:

        Δ = dp/dT

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, DataArray or array_like
        The slope in Pa/K, or in `to` such as ``"kPa/K"``, as the same kind of thing as
        `temperature`.

    References
    ----------
    Wexler (1976), J. Res. NBS 80A, 775-785, prints the slope of the default in table 7.

    Examples
    --------
    >>> round(slope(0, units="degC", scale="IPTS-68"), 3)
    44.4
    """
    return calculate("slope", {"temperature": temperature, "formulation": formulation, **options})


@of_quantity
def uncertainty(
    temperature: Any,
    formulation: str | Formulation = DEFAULT_FORMULATION,
    *,
    u_temperature: Any = None,
    **options: Unpack[CurveOptions],
) -> Any:
    """The standard uncertainty of `psat`: one standard deviation, or k = 1.

    It combines the formulation's own uncertainty u₀, that of the conversion of scale uₛ where one
    takes place, and that of your temperature u(T):

        u(p)² = u₀² + (dp/dT)² (uₛ² + u(T)²)

    Parameters
    ----------
    {parameters}
    u_temperature : Quantity, str, DataArray or array_like, optional
        The standard uncertainty of the temperature, such as ``"10 mK"``. A bare number is in
        `units`. By default the temperature is taken as exact.

    Returns
    -------
    Quantity, DataArray or array_like
        The uncertainty in Pa, or in `to`, as the same kind of thing as the inputs. It is NaN
        where the curve is extrapolated, and over ice if the curve for ice has no uncertainty.

    Raises
    ------
    FormulationError
        If the formulation has no uncertainty.

    See Also
    --------
    budget

    Notes
    -----
    Four of the built-in formulations have a u₀. Dividing a bound by √3 reads it as a rectangular
    distribution.

    ============== ==============================================================================
    ``wexler1976`` the scatter of eight measurements (its table 2), with no systematic error
    ``wexler1971`` a bound on the calculation before it was adjusted (its table 7), divided by √3
    ``iapws95``    the stated 0.025 %, divided by √3
    ``srm745``     the standard error of the heat of sublimation, 210 cal/mol
    ============== ==============================================================================

    The conversion between ITS-90 and IPTS-68 is good to 1 mK from 0 to 630 °C, and to 1.5 mK down
    to −200 °C. uₛ is that bound divided by √3. No figure is known for the other conversions.

    Examples
    --------
    >>> round(uncertainty(25, units="degC"), 2)
    0.18
    >>> print(f"{uncertainty('25 degC', u_temperature='10 mK'):.2f~}")
    1.90 Pa
    """
    inputs = {"temperature": temperature, "u_temperature": u_temperature}
    return calculate("uncertainty", {**inputs, "formulation": formulation, **options})


@documented
def convert_scale(
    temperature: Any,
    to_scale: str,
    *,
    scale: str | None = None,
    units: Any = None,
    out_of_range: Policy = AS_SET,
) -> Any:
    """What a thermometer calibrated on another temperature scale would read.

    The published difference D between the two scales is added. From IPTS-68 to ITS-90, for
    example, D is −26 mK at 100 °C:

        T₉₀ = T₆₈ + D(T₉₀)

    Parameters
    ----------
    {temperature}
    to_scale : str
        The scale of the result: ``"ITS-90"``, ``"IPTS-68"``, ``"IPTS-48"``, ``"thermodynamic"``
        or ``"TTS-1976"``.
    scale : str, optional
        The scale of the input. The default is its attribute ``reference_scale``, and otherwise
        ITS-90.
    {units}
    out_of_range : {"customary", "warn", "extrapolate", "nan", "raise"}
        As for `psat`, where the temperature is outside the range of either scale.

    Returns
    -------
    Quantity, DataArray or array_like
        The temperature in the input's unit, as the same kind of thing. A DataArray keeps its name
        and descriptive attributes, since it is the same variable.

    References
    ----------
    Rusby (1991) and Rusby, Hudson and Durieux (1994) for IPTS-68; Douglas (1969) for IPTS-48;
    Fischer et al. (2011) for thermodynamic temperature; eq 14 of Wexler (1976) for TTS-1976.

    Examples
    --------
    >>> round(convert_scale(100, "ITS-90", scale="IPTS-68", units="degC"), 4)
    99.9744
    """
    operands = [Operand("temperature", temperature)]
    options = {"scale": scale, "units": units, "out_of_range": out_of_range}
    return carry_out(planned(plan_scale_change, to_scale, operands, options), operands)
