"""The functions of saturated air, of water itself, and of a day's extremes.

Each one's record is in `_quantities/catalogue.py`, and names its formula in `_physics`.
"""

from typing import Any, Unpack

from .._calls.calculate import calculate
from .docstrings import of_quantity
from .keywords import CurveOptions, Keywords, SaturatedOptions


@of_quantity
def saturation_specific_humidity(
    temperature: Any, pressure: Any, **options: Unpack[SaturatedOptions]
) -> Any:
    """The specific humidity of air that is saturated over `phase`.

    With eₛ the saturation pressure, P the total pressure and ε = 0.621945:

        qₛ = ε eₛ / (P − (1 − ε) eₛ)

    Where eₛ exceeds P, as high in the stratosphere, no air is saturated and the result is NaN.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In kg/kg, unless `to` names another unit.

    Examples
    --------
    >>> print(f"{saturation_specific_humidity('20 degC', '1 atm', to='g/kg'):.3f~P}")
    14.485 g/kg
    >>> sea = saturation_specific_humidity("20 degC", "1 atm", salinity="35 g/kg", to="g/kg")
    >>> print(f"{sea:.3f~P}")
    14.214 g/kg
    """
    inputs = {"temperature": temperature, "pressure": pressure}
    return calculate("saturation_specific_humidity", {**inputs, **options})


@of_quantity
def saturation_mixing_ratio(
    temperature: Any, pressure: Any, **options: Unpack[SaturatedOptions]
) -> Any:
    """The mixing ratio of air that is saturated over `phase`.

    With eₛ the saturation pressure, P the total pressure and ε = 0.621945:

        Wₛ = ε eₛ / (P − eₛ)

    Where eₛ reaches P, no air is saturated and the result is NaN.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In kg/kg, unless `to` names another unit.

    Examples
    --------
    >>> print(f"{saturation_mixing_ratio('20 degC', '1 atm', to='g/kg'):.3f~P}")
    14.698 g/kg
    """
    inputs = {"temperature": temperature, "pressure": pressure}
    return calculate("saturation_mixing_ratio", {**inputs, **options})


@of_quantity
def saturation_specific_humidity_slope(
    temperature: Any, pressure: Any, **options: Unpack[SaturatedOptions]
) -> Any:
    """How fast `saturation_specific_humidity` rises with temperature, at constant pressure.

    With eₛ the saturation pressure, P the total pressure and ε = 0.621945:

        dqₛ/dT = ε P (deₛ/dT) / (P − (1 − ε) eₛ)²

    It includes the slope of an enhancement factor, and that of a mixed phase's weight.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In kg/kg for each kelvin, unless `to` names another unit such as ``"g/kg/K"``.

    Examples
    --------
    >>> slope = saturation_specific_humidity_slope("20 degC", "1 atm", to="g/kg/K")
    >>> round(slope.magnitude, 4)
    0.9053
    """
    inputs = {"temperature": temperature, "pressure": pressure}
    return calculate("saturation_specific_humidity_slope", {**inputs, **options})


@of_quantity
def latent_heat(temperature: Any, **options: Unpack[CurveOptions]) -> Any:
    """The heat that turns liquid water into vapour, or with `phase` that which does so to ice.

    From the triple point to the critical point it is Clapeyron's equation, with the pressure e and
    the densities of IAPWS SR1-86(1992):

        L = T (de/dT) (1/ρ(vapour) − 1/ρ(liquid))

    For ice it is eq 5 of Murphy and Koop (2005), and for supercooled water their eq 9. That ends at
    236 K. Below, we take L from the slope of their saturation curve.

    Parameters
    ----------
    phase : {"liquid", "ice", "auto", "mixed"} or MixedPhase, optional
        What evaporates. A blend weighs the two heats as `psat` weighs the two pressures.
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In J/kg, unless `to` names another unit.

    Raises
    ------
    RangeError
        Above the critical point, unless `out_of_range` says otherwise.

    Examples
    --------
    >>> latent_heat([-20, 0.01, 20], units="degC", to="kJ/kg").round(1)
    array([2548.9, 2500.5, 2453.8])
    >>> round(latent_heat(-20, units="degC", phase="ice", to="kJ/kg"), 1)
    2837.9
    """
    return calculate("latent_heat", {"temperature": temperature, **options})


@of_quantity
def water_enthalpy(temperature: Any, **options: Unpack[CurveOptions]) -> Any:
    """The enthalpy of liquid water at saturation, or with `phase` that of ice.

    It counts from the liquid at the triple point, as does the water in the `enthalpy` of moist air.
    That of the liquid is from IAPWS SR1-86(1992). That of ice is for one atmosphere: a fit of ours
    to IAPWS R10-06, good to 71 J/kg from −100 to 0 °C.

    Parameters
    ----------
    phase : {"liquid", "ice", "auto", "mixed"} or MixedPhase, optional
        What the water is. A blend weighs the two enthalpies as `psat` weighs the two pressures.
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In J/kg, unless `to` names another unit.

    Examples
    --------
    >>> water_enthalpy([-10, 20], units="degC", phase="auto", to="kJ/kg").round(1)
    array([-354. ,   83.9])
    """
    return calculate("water_enthalpy", {"temperature": temperature, **options})


@of_quantity
def water_density(temperature: Any, **options: Unpack[CurveOptions]) -> Any:
    """The density of liquid water at saturation, by IAPWS SR1-86(1992).

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In kg/m³, unless `to` names another unit.

    Examples
    --------
    >>> round(water_density(20, units="degC"), 1)
    998.2
    """
    return calculate("water_density", {"temperature": temperature, **options})


@of_quantity
def daily_vapor_pressure(tmin: Any, tmax: Any, **keywords: Unpack[Keywords]) -> Any:
    """A day's mean vapour pressure, by chapter 3 of FAO Irrigation and Drainage Paper 56.

    Give `rhmin` with `rhmax`, or `rhmax` alone, or the day's mean of one measure. With e the
    saturation pressure and eₛ = (e(tmin) + e(tmax))/2:

    ================= ============================================= ==========
    Given             Vapour pressure                               ``method``
    ================= ============================================= ==========
    rhmin, rhmax      (e(tmin) rhmax + e(tmax) rhmin)/2             eq 17
    rhmax             e(tmin) rhmax                                 eq 18
    relative_humidity eₛ RH                                         eq 19
    dewpoint          e(dew point)                                  eq 14
    any other measure as for one reading, with eₛ and the mean of
                      tmin and tmax
    ================= ============================================= ==========

    ``formulation="fao56"`` gives the very numbers of that paper.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In Pa, unless `to` names another unit. A DataArray's attribute ``method`` names the
        equation.

    Raises
    ------
    RangeError
        If a minimum exceeds its maximum, unless `out_of_range` says otherwise.

    Examples
    --------
    >>> day = dict(rhmin="54 %", rhmax="82 %", formulation="fao56", to="kPa")
    >>> print(f"{daily_vapor_pressure('18 degC', '25 degC', **day):.2f~}")
    1.70 kPa
    """
    return calculate("daily_vapor_pressure", {"tmin": tmin, "tmax": tmax, **keywords})


@of_quantity
def daily_vpd(tmin: Any, tmax: Any, **keywords: Unpack[Keywords]) -> Any:
    """A day's mean vapour pressure deficit, by chapter 3 of FAO Irrigation and Drainage Paper 56.

    With e the saturation pressure, and eₐ the `daily_vapor_pressure` from the same inputs:

        VPD = (e(tmin) + e(tmax))/2 − eₐ

    The `vpd` at the day's mean temperature is too low, since the curve bends upward.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In Pa, unless `to` names another unit. A DataArray's attribute ``method`` names the
        equation of the vapour pressure.

    Raises
    ------
    RangeError
        If a minimum exceeds its maximum, unless `out_of_range` says otherwise.

    Examples
    --------
    >>> day = dict(rhmin="54 %", rhmax="82 %", formulation="fao56", to="kPa")
    >>> print(f"{daily_vpd('18 degC', '25 degC', **day):.2f~}")
    0.91 kPa
    """
    return calculate("daily_vpd", {"tmin": tmin, "tmax": tmax, **keywords})
