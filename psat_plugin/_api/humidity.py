"""One function for each quantity of moist air.

Its record is in `_quantities/catalogue.py`, and names its formula in `_physics`.
"""

from typing import Any, Unpack

from .._calls.calculate import calculate, calculate_unlisted
from .._containers.operand import Operand
from .._core.settings import AS_SET, Policy
from .._quantities.catalogue import PRESSURE_AT_ALTITUDE
from .docstrings import documented, of_quantity
from .keywords import Keywords, Options


@of_quantity
def vapor_pressure(**keywords: Unpack[Keywords]) -> Any:
    """The partial pressure of the water vapour.

    With x the mole fraction of water and P the total pressure:

        e = x P

    The definitions of the measures are those of the ASHRAE Handbook, Fundamentals (2017), chapter
    1.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In Pa, unless `to` names another unit.

    Examples
    --------
    >>> print(f"{vapor_pressure(dewpoint='20 degC'):.1f~}")
    2339.3 Pa
    """
    return calculate("vapor_pressure", keywords)


@of_quantity
def relative_humidity(**keywords: Unpack[Keywords]) -> Any:
    """The relative humidity. Without `clip` it can exceed 100 %.

    With e the vapour pressure, and eₛ the saturation pressure over `phase` at the dry bulb t
    (ASHRAE Handbook, Fundamentals (2017), chapter 1):

        RH = e / eₛ(t)

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In %, unless `to` names another unit.

    Examples
    --------
    >>> round(relative_humidity(temperature=30, dewpoint=20, units="degC"), 2)
    55.08
    """
    return calculate("relative_humidity", keywords)


@of_quantity
def dewpoint(**keywords: Unpack[Keywords]) -> Any:
    """The dew point, always over liquid water. Dry air has none, and gives NaN.

    It is the temperature at which the saturation pressure eₛ over liquid water, by `formulation`,
    equals the vapour pressure e:

        eₛ(dew point) = e

    For ice see `frostpoint` and `dew_or_frost_point`. With `at_pressure` it is a pressure dew
    point.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In K, unless `to` names another unit.

    Examples
    --------
    >>> print(f"{dewpoint(vapor_pressure='20 hPa'):.2f~}")
    290.65 K
    """
    return calculate("dewpoint", keywords)


@of_quantity
def dewpoint_depression(**keywords: Unpack[Keywords]) -> Any:
    """By how much the `dewpoint` lies below the dry bulb.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        A difference of temperatures, in K unless `to` names another unit.

    Examples
    --------
    >>> print(f"{relative_humidity(temperature='20 degC', dewpoint_depression='5 K'):.2f~}")
    72.92 %
    >>> round(dewpoint_depression(temperature=68, dewpoint=59, units="degF", to="degF"), 6)
    9.0
    """
    return calculate("dewpoint_depression", keywords)


@of_quantity
def frostpoint(**keywords: Unpack[Keywords]) -> Any:
    """The frost point, always over ice. Dry air has none, and gives NaN.

    It is the temperature at which the saturation pressure eᵢ over ice, by `formulation` or its
    partner for ice, equals the vapour pressure e:

        eᵢ(frost point) = e

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In K, unless `to` names another unit.

    Examples
    --------
    >>> round(frostpoint(vapor_pressure=100, units="Pa"), 3)
    252.819
    """
    return calculate("frostpoint", keywords)


@of_quantity
def dew_or_frost_point(**keywords: Unpack[Keywords]) -> Any:
    """The frost point at and below 0.01 °C, and the dew point above that.

    The ASHRAE Handbook, Fundamentals (2017), chapter 1, PsychroLib and CoolProp call this the dew
    point. With e the vapour pressure, and eₛ the saturation pressure for the phase "auto":

        eₛ(dew or frost point) = e

    Under pressure, with an enhancement factor, the same gas can saturate over ice just below 0.01
    °C and over liquid water just above. The answer is then the one over ice.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In K, unless `to` names another unit.

    Examples
    --------
    >>> line = dict(dew_or_frost_point="3 degC", pressure="7 barg", enhancement="virial")
    >>> print(f"{dew_or_frost_point(**line, at_pressure='1 atm', to='degC'):.1f~P}")
    -20.5 °C
    """
    return calculate("dew_or_frost_point", keywords)


@of_quantity
def specific_humidity(**keywords: Unpack[Keywords]) -> Any:
    """The mass of vapour in a mass of moist air.

    With e the vapour pressure, P the total pressure, and the ratio of molar masses ε = 0.621945
    (ASHRAE Handbook, Fundamentals (2017), chapter 1):

        q = ε e / (P − (1 − ε) e)

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In kg/kg, unless `to` names another unit.

    Examples
    --------
    >>> round(specific_humidity(mixing_ratio=250, units="g/kg"), 9)
    0.2
    """
    return calculate("specific_humidity", keywords)


@of_quantity
def mixing_ratio(**keywords: Unpack[Keywords]) -> Any:
    """The mass of vapour for each mass of dry air, which engineers call the humidity ratio.

    With e the vapour pressure, P the total pressure, and the ratio of molar masses ε = 0.621945
    (ASHRAE Handbook, Fundamentals (2017), chapter 1):

        W = ε e / (P − e)

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In kg/kg, unless `to` names another unit.

    Examples
    --------
    >>> round(mixing_ratio(vapor_pressure=1, pressure=2, units="bar"), 6)
    0.621945
    """
    return calculate("mixing_ratio", keywords)


@of_quantity
def mole_fraction(**keywords: Unpack[Keywords]) -> Any:
    """The share of water among all molecules of the moist gas. In millionths it is called ppmv.

    With e the vapour pressure and P the total pressure (ASHRAE Handbook, Fundamentals (2017),
    chapter 1):

        x = e / P

    Some instruments give ppmv of the dry gas, which is the `dry_mole_fraction`.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In mol/mol, unless `to` names another unit.

    Examples
    --------
    >>> x = mole_fraction(frostpoint="-40 degC", pressure="7 barg", enhancement="virial", to="ppmv")
    >>> print(f"{x:.1f~}")
    16.7 ppm
    """
    return calculate("mole_fraction", keywords)


@of_quantity
def dry_mole_fraction(**keywords: Unpack[Keywords]) -> Any:
    """The moles of vapour for each mole of dry air, as gas analysers and chemistry models give it.

    With e the vapour pressure and P the total pressure:

        χ = e / (P − e)

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In mol/mol, unless `to` names another unit.

    Examples
    --------
    >>> round(dry_mole_fraction(mole_fraction=20, units="%", to="%"), 9)
    25.0
    """
    return calculate("dry_mole_fraction", keywords)


@of_quantity
def absolute_humidity(**keywords: Unpack[Keywords]) -> Any:
    """The mass of vapour in a volume of moist air.

    With e the vapour pressure, T the dry bulb in K, and Rᵥ = 461.52 J/(kg K):

        ρᵥ = e / (Z Rᵥ T)

    The compressibility Z is 1, as for the ideal gas of the ASHRAE Handbook, Fundamentals (2017),
    chapter 1, unless ``enhancement="virial"``.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In kg/m³, unless `to` names another unit.

    Examples
    --------
    >>> round(absolute_humidity(temperature=20, dewpoint=20, units="degC", to="g/m3"), 2)
    17.29
    """
    return calculate("absolute_humidity", keywords)


@of_quantity
def vpd(**keywords: Unpack[Keywords]) -> Any:
    """The vapour pressure deficit.

    With e the vapour pressure, and eₛ the saturation pressure over `phase` at the dry bulb t, as in
    FAO Irrigation and Drainage Paper 56:

        VPD = eₛ(t) − e

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In Pa, unless `to` names another unit.

    Examples
    --------
    >>> round(vpd(temperature=30, dewpoint=20, units="degC", to="kPa"), 3)
    1.908
    """
    return calculate("vpd", keywords)


@of_quantity
def degree_of_saturation(**keywords: Unpack[Keywords]) -> Any:
    """The mixing ratio as a share of that of saturated air.

    With W the mixing ratio, and Wₛ that at saturation over `phase`, at the same dry bulb and
    pressure (ASHRAE Handbook, Fundamentals (2017), chapter 1):

        μ = W / Wₛ

    At and above the boiling point no air is saturated, and the result is NaN.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In %, unless `to` names another unit.

    Examples
    --------
    >>> air = dict(temperature="30 degC", relative_humidity="50 %", pressure="1 atm")
    >>> print(f"{degree_of_saturation(**air):.1f~}")
    48.9 %
    """
    return calculate("degree_of_saturation", keywords)


@of_quantity
def wet_bulb(**keywords: Unpack[Keywords]) -> Any:
    """The thermodynamic wet bulb, or with `psychrometer` the reading of that instrument.

    The thermodynamic wet bulb w solves the heat balance of the ASHRAE Handbook, Fundamentals
    (2017), chapter 1. With t the dry bulb, both in °C, W the mixing ratio, and Wₛ that of air
    saturated at w, it is for a liquid bulb:

        W (2501 + 1.86 t − 4.186 w) = Wₛ (2501 − 2.326 w) − 1.006 (t − w)

    That holds up to 200 °C. With ``enhancement="virial"`` the balance has the enthalpies of the
    real gas and of compressed water instead, as in ASHRAE RP-1485.

    An instrument with the coefficient A obeys the psychrometer equation (WMO-No. 8, Annex 4.B):

        e = eₛ(w) − A P (t − w)

    The bulb is ice only as `phase` says, and "mixed" counts as "auto".

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In K, unless `to` names another unit.

    Examples
    --------
    >>> air = dict(temperature="30 degC", relative_humidity="50 %", pressure="1 atm")
    >>> print(f"{wet_bulb(**air, to='degC'):.1f~P}")
    22.0 °C
    """
    return calculate("wet_bulb", keywords)


@of_quantity
def enthalpy(**keywords: Unpack[Keywords]) -> Any:
    """The enthalpy of moist air, for each mass of dry air.

    With t the dry bulb in °C and W the mixing ratio, that of the ideal gas is, in kJ/kg and up to
    200 °C (ASHRAE Handbook, Fundamentals (2017), chapter 1):

        h = 1.006 t + W (2501 + 1.86 t)

    ``datum="IP"`` adds 7.68 Btu/lb, which moves the zero from dry air at 0 °C to dry air at 0 °F.
    With ``enhancement="virial"`` it is the enthalpy of the real gas, by ASHRAE RP-1485.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In J/kg, unless `to` names another unit.

    Examples
    --------
    >>> air = dict(temperature="30 degC", relative_humidity="50 %", pressure="1 atm")
    >>> print(f"{enthalpy(**air, to='kJ/kg'):.1f~P}")
    64.2 kJ/kg
    >>> print(f"{enthalpy(**air, to='Btu/lb', datum='IP'):.1f~P}")
    35.3 Btu/lb
    """
    return calculate("enthalpy", keywords)


@of_quantity
def specific_volume(**keywords: Unpack[Keywords]) -> Any:
    """The volume of moist air for each mass of dry air. So it is not 1 / `density`.

    With T the dry bulb in K, P the total pressure, e the vapour pressure and R = 287.042 J/(kg K):

        v = Z R T / (P − e)

    The compressibility Z is 1, as for the ideal gas of the ASHRAE Handbook, Fundamentals (2017),
    chapter 1, unless ``enhancement="virial"``.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In m³/kg, unless `to` names another unit.

    Examples
    --------
    >>> air = dict(temperature="30 degC", relative_humidity="50 %", pressure="1 atm")
    >>> round(specific_volume(**air).magnitude, 4)
    0.8772
    """
    return calculate("specific_volume", keywords)


@of_quantity
def density(**keywords: Unpack[Keywords]) -> Any:
    """The mass of dry air and vapour together, in a volume.

    With W the mixing ratio and v the `specific_volume` (ASHRAE Handbook, Fundamentals (2017),
    chapter 1):

        ρ = (1 + W) / v

    With ``enhancement="virial"`` it is the density of the real gas, by ASHRAE RP-1485.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In kg/m³, unless `to` names another unit.

    Examples
    --------
    >>> air = dict(temperature="30 degC", relative_humidity="50 %", pressure="1 atm")
    >>> round(density(**air).magnitude, 4)
    1.1552
    """
    return calculate("density", keywords)


@of_quantity
def virtual_temperature(**keywords: Unpack[Keywords]) -> Any:
    """The temperature at which dry air would be as dense as this air, at the same pressure.

    By the law of ideal gases, with T the dry bulb in K, W the mixing ratio and ε = 0.621945:

        Tᵥ = T (1 + W/ε) / (1 + W)

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In K, unless `to` names another unit.

    Examples
    --------
    >>> print(f"{virtual_temperature(temperature='30 degC', mixing_ratio='20 g/kg'):.2f~}")
    306.76 K
    """
    return calculate("virtual_temperature", keywords)


@of_quantity
def dry_bulb(**keywords: Unpack[Keywords]) -> Any:
    """The temperature of the air, from two measures of its humidity.

    It is the temperature t at which both mean the same vapour pressure e, each by the equation that
    its own function gives:

        e(first measure, t) = e(second measure, t)

    A pair that does not fix the temperature, such as a dew point and a mixing ratio, raises
    `VariableError`. Readings that no air can have, such as a dew point well above the wet bulb,
    give NaN.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        In K, unless `to` names another unit.

    Examples
    --------
    >>> print(f"{dry_bulb(dewpoint='20 degC', relative_humidity='55.08 %', to='degC'):.1f~P}")
    30.0 °C
    """
    return calculate("dry_bulb", keywords)


@of_quantity
def enhancement_factor(
    temperature: Any,
    pressure: Any,
    enhancement: str | None = "hardy1998",
    **options: Unpack[Options],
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
    enhancement : {"hardy1998", "virial", "greenspan1976", "wmo", "buck1981", "buck1996"}
        The source. ``"virial"`` is the model of IAPWS G11-15 and ASHRAE RP-1485, and holds to
        5 MPa. The fits of Hardy (1998) and Greenspan (1976) are used to 2 MPa, and those of
        WMO-No. 8 and Buck (1981, 1996) to 200 kPa.
    {parameters}

    Returns
    -------
    Quantity, array, Series or DataArray
        The factor, a plain number.

    Examples
    --------
    >>> round(float(enhancement_factor("20 degC", "1 atm")), 6)
    1.003991
    """
    inputs = {"temperature": temperature, "pressure": pressure}
    return calculate("enhancement_factor", {**inputs, "enhancement": enhancement, **options})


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
    options = {"units": units, "to": to, "out_of_range": out_of_range}
    return calculate_unlisted(PRESSURE_AT_ALTITUDE, Operand("altitude", altitude), options)
