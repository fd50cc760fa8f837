"""The corrections on the way from the manometer to the ice: helium, diaphragm and vapour."""

from typing import Any

import numpy as np

from ..._api.docstrings import documented
from ..._core.constants import ICE_POINT
from ..._core.errors import ArgumentError
from ..._laboratory.measured import Inputs, check_positive, check_series
from ..._laboratory.records import Record
from .._statistics import straight_line
from .manometer import GRAVITY, room_celsius


@documented
def thermomolecular(
    warm: Any,
    cold: Any,
    *,
    pressure: Any = "611.64 Pa",
    radius: Any = "0.1492 cm",
    factor: float = 0.76,
    scale: str | None = None,
    units: Any = None,
) -> Any:
    """The correction for helium in a tube with a warm and a cold end, by Weber's equation.

    The equation gives the difference X of the squares of the pressures at the two ends, from the
    gas's viscosity and mean free path. To first order:

        Δp = factor × X/(2 p)

    Parameters
    ----------
    warm, cold : Quantity, str or array_like
        The temperatures of the two ends.
    pressure : Quantity, str or array_like
        That of the helium.
    radius : Quantity, str or array_like
        That of the tube. The paper's text has 0.1512 cm, but its program has 0.1492 cm.
    factor : float
        What the authors measured, divided by what the equation gives.
    {scale, units}

    Returns
    -------
    Quantity
        The correction in Pa.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, appendix IV (program THERMP).

    Examples
    --------
    >>> print(f"{thermomolecular('25 degC', '20 degC'):.4f~}")
    0.0158 Pa
    """
    inputs = Inputs(units, warm=warm, cold=cold, pressure=pressure, radius=radius)
    # In CGS units, with temperatures over that of the ice point.
    t1, t2 = (room_celsius(inputs, name, scale) / ICE_POINT + 1 for name in ("warm", "cold"))
    p, r = 10 * inputs.pascal("pressure"), inputs.number("radius", "cm")
    observed = inputs.unitless("factor", factor)
    inputs.check_broadcast()
    check_positive("pressure", p)
    check_positive("radius", r)
    k1, k2, m, n = 1.36, 1.68, 1.25, 0.1866
    free_path, viscosity, density = 17.85, 1.86885e-4, 1.7846e-10

    s = (t1 / t2) ** (1 + n)
    e = 4 * k2 * free_path * t1 ** (1 + n) / r
    d = 3 * (m - 1 / (2 * (1 + n))) * k1 / (2 * np.pi * k2)
    q = 1 - 2 * e * (1 + s**2 / (s + 1)) / (3 * p) + (e / p) ** 2 * (1 + s**2) * (1 - d) / 2
    u = t1 ** (2 + 2 * n) - t2 ** (2 + 2 * n)
    delta = 6 * k1 * viscosity**2 * u * q / ((1 + n) * density * r**2) / (2 * p)
    return inputs.quantity(observed * delta * p / (p + delta / 2) / 10, "Pa")


class ZeroLine(Record):
    """The result of `zero_line`: the diaphragm's zero = intercept + slope × emf.

    Attributes
    ----------
    intercept : Quantity
        In divisions of the gauge's scale.
    slope : Quantity
        In divisions for each µV.
    sd : Quantity
        The standard deviation of one zero about the line, in divisions.
    """

    intercept: Any
    slope: Any
    sd: Any


@documented
def zero_line(emf: Any, zero: Any, *, units: Any = None) -> ZeroLine:
    """Fit a straight line to the drift of the diaphragm's zero with its temperature.

    Parameters
    ----------
    emf : Quantity, DataArray or array_like
        At least three voltages of the thermocouple on the diaphragm.
    zero : array_like
        At each, the gauge's reading with both of its sides evacuated, in divisions.
    {units}

    Returns
    -------
    ZeroLine
        The line and the scatter about it, for `diaphragm_zero`.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, section 5.

    Examples
    --------
    >>> print(f"{zero_line([980, 990, 1000], [160, 153, 145], units='uV').slope:.2f}")
    -0.75 / microvolt
    """
    inputs = Inputs(units, emf=emf)
    x, y = inputs.number("emf", "uV"), inputs.unitless("zero", zero)
    check_series(3, "The zero line", emf=x, zero=y)
    line = straight_line(x, y, "All zeros are at one emf, and a line needs at least two.")
    numbers = (line.intercept, line.slope, line.scatter)
    return ZeroLine(*map(inputs.quantity, numbers, ("", "1/uV", "")))


@documented
def diaphragm_zero(emf: Any, line: ZeroLine | None = None, *, units: Any = None) -> Any:
    """What the diaphragm's gauge reads without a difference of pressure, at its temperature.

    A reading less this is the deflection that `diaphragm` takes. The paper's line is:

        zero = 893.627 − 0.748503 emf/µV

    Parameters
    ----------
    emf : Quantity, str or array_like
        The voltage of the copper-constantan thermocouple on the diaphragm, against ice.
    line : ZeroLine, optional
        The line of your own gauge, from `zero_line`. The default is the paper's.
    {units}

    Returns
    -------
    Quantity
        The zero in divisions of the gauge's scale, which is dimensionless.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, section 5.

    Examples
    --------
    >>> round(float(diaphragm_zero("1 mV")), 3)
    145.124
    """
    if line is None:
        intercept, slope = 893.627, -0.748503
    elif isinstance(line, ZeroLine):
        intercept, slope = line.intercept.m_as(""), line.slope.m_as("1/uV")
    else:
        raise ArgumentError("line must be a result of zero_line().")
    inputs = Inputs(units, emf=emf)
    return inputs.quantity(intercept + slope * inputs.number("emf", "uV"), "")


def diaphragm(deflection: Any, *, sensitivity: Any = "0.00536 Pa") -> Any:
    """The correction for the deflection of the diaphragm between the vapour and the helium.

    It is in proportion:

        δP = sensitivity × deflection

    Parameters
    ----------
    deflection : float or array_like
        The gauge's mean deflection, in divisions of its scale, from the `diaphragm_zero`.
    sensitivity : Quantity or str
        The pressure for one division.

    Returns
    -------
    Quantity
        The correction in Pa.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, table 8.

    Examples
    --------
    >>> print(f"{diaphragm(-3.82):.4f~}")
    -0.0205 Pa
    """
    inputs = Inputs(None, deflection=deflection, sensitivity=sensitivity)
    inputs.check_broadcast()
    each = inputs.pascal("sensitivity", is_difference=True)
    return inputs.quantity(inputs.number("deflection", "") * each, "Pa")


@documented
def vapor_head(
    pressure: Any, *, temperature: Any = "290.0 K", scale: str | None = None, units: Any = None
) -> Any:
    """The correction for the weight of the vapour between the diaphragm and the ice.

    The vapour, of molar mass M, stands 0.244 m high at the temperature T, and 0.07 m in the ice
    bath:

        δP = P (g M/R) (0.244 m/T + 0.07 m/273.15 K)

    Parameters
    ----------
    pressure : Quantity, str or array_like
        The pressure P of the vapour.
    temperature : Quantity, str or array_like
        T. The paper does not print it; its printed coefficient implies the default.
    {scale, units}

    Returns
    -------
    Quantity
        The correction in Pa.

    References
    ----------
    Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, section 6.

    Examples
    --------
    >>> print(f"{vapor_head('611 Pa'):.4f~}")
    0.0142 Pa
    """
    inputs = Inputs(units, pressure=pressure, temperature=temperature)
    pascal = inputs.pascal("pressure")
    kelvin = room_celsius(inputs, "temperature", scale) + ICE_POINT
    inputs.check_broadcast()
    check_positive("pressure", pascal)
    per_metre = GRAVITY * 0.018015 / 8.314462618
    return inputs.quantity(pascal * per_metre * (0.244 / kelvin + 0.07 / ICE_POINT), "Pa")
