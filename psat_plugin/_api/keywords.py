"""The keywords that functions share: their types, and the words that describe them."""

from typing import Any, TypedDict

from .._core.formulation import Formulation
from .._core.settings import Policy


class CurveOptions(TypedDict, total=False):
    """Those of `psat`. These classes serve type checkers; a call goes by the quantity's record."""

    phase: Any
    scale: str | None
    units: Any
    to: Any
    out_of_range: Policy


class Options(CurveOptions, total=False):
    formulation: str | Formulation


class SeaOptions(CurveOptions, total=False):
    salinity: Any


class SaturatedOptions(Options, total=False):
    salinity: Any
    enhancement: str | None


class Keywords(Options, total=False):
    """Those of the functions of moist air."""

    temperature: Any
    pressure: Any
    at_pressure: Any
    at_temperature: Any
    dewpoint: Any
    specific_humidity: Any
    mixing_ratio: Any
    vapor_pressure: Any
    relative_humidity: Any
    frostpoint: Any
    absolute_humidity: Any
    vpd: Any
    wet_bulb: Any
    mole_fraction: Any
    enthalpy: Any
    degree_of_saturation: Any
    dew_or_frost_point: Any
    dewpoint_depression: Any
    dry_mole_fraction: Any
    rhmin: Any
    rhmax: Any
    input_phase: Any
    enhancement: str | None
    datum: str | None
    psychrometer: Any
    clip: bool


#: For each keyword, its entry in a docstring's section "Parameters".
DESCRIBED = {
    "temperature": """Quantity, str, DataArray or array_like
    A pint Quantity, a string such as ``"25 degC"``, or a DataArray with a unit. With `units`,
    also a number, a list, a NumPy, masked or dask array, or a pandas Series.""",
    "formulation": """str or Formulation
    The equation for the saturation pressure: a name or an alias from `formulations`, or a
    `Formulation`. The default is eq 15 of Wexler (1976).""",
    "phase": """{"liquid", "ice", "auto", "mixed"} or MixedPhase, optional
    What the vapour is saturated over. ``"auto"`` is ice at and below 273.16 K, and ``"mixed"``
    is ECMWF's blend from 250.16 to 273.16 K. The default is the formulation's own phase. For ice,
    a formulation for liquid water hands over to its partner for ice.""",
    "input_phase": """str or MixedPhase, optional
    The phase over which a given relative humidity, VPD, degree of saturation or wet bulb was
    reported, from among those of `phase`. The default is `phase`.""",
    "scale": """str, optional
    The scale on which the temperatures were measured: ``"ITS-90"``, ``"IPTS-68"``,
    ``"IPTS-48"``, ``"thermodynamic"`` or ``"TTS-1976"``. They are converted to the scale that
    the equation was written for; ``"native"`` skips that, as legacy code does. The default is
    the attribute ``reference_scale``, and otherwise ITS-90.""",
    "units": """str or mapping, optional
    The unit of an input that carries none, such as ``"degC"``. For several inputs, give a mapping
    from their names. A unit is never guessed.""",
    "to": """str or pint unit, optional
    The unit of the result.""",
    "out_of_range": """{"customary", "warn", "extrapolate", "nan", "raise"}
    What to do outside the formulation's valid range: extrapolate with a `RangeWarning`,
    extrapolate silently, give NaN, or raise `RangeError`. ``"customary"`` is ``"warn"``, but silent
    as far as the curve is in common use, which for the default is down to −100 °C. Beyond the wider
    limits there is no answer: the result is NaN, silently only with ``"nan"``. `set_options`
    changes the default.""",
    "pressure": """Quantity, str, DataArray or array_like
    The total pressure. It is absolute, unless its unit is a gauge's, such as ``barg``.""",
    "at_pressure": """optional
    Give the result for the same gas at this other pressure. Its dry bulb and its mole fraction of
    water stay as they are, so nothing condenses.""",
    "at_temperature": """optional
    Give the result for the same gas at this other dry bulb, such as that of a leaf, a cold wall or
    a heated probe. Its vapour pressure stays as it is.""",
    "salinity": """optional
    That of seawater, which lowers the curve of the liquid but not that of ice. It is in g/kg, or
    as ocean files spell it: ``"psu"`` or ``"1e-3"``. Outside 0 to 42 psu it raises `RangeError`,
    unless `out_of_range` says otherwise.""",
    "tmin": """Quantity, str, DataArray or array_like
    The day's lowest air temperature. Each input may be anything that `psat` takes.""",
    "tmax": """Quantity, str, DataArray or array_like
    Its highest.""",
    "rhmin": """optional
    The day's lowest relative humidity.""",
    "rhmax": """optional
    Its highest.""",
    "clip": """bool
    Hold the vapour pressure between zero and saturation over `phase`, before the result is made.
    The upper bound needs a dry bulb. Otherwise a negative humidity gives NaN, with a warning.""",
    "enhancement": """str, optional
    Multiply every saturation pressure by this `enhancement_factor`, which needs `pressure`:
    ``"virial"``, ``"hardy1998"``, ``"greenspan1976"``, ``"wmo"``, ``"buck1981"`` or ``"buck1996"``.
    With ``"virial"``, volume, density, enthalpy and wet bulb are those of the real gas too.""",
    "datum": """{"SI", "IP"}, optional
    Where the enthalpy of dry air is zero: at 0 °C or at 0 °F. The default is ``"SI"``, but an
    enthalpy in Btu/lb has no default.""",
    "psychrometer": """str or float, optional
    Take the wet bulb as an instrument's reading: ``"assmann"``, ``"sprung"``, ``"ferrel"``,
    ``"fao56_natural"``, ``"fao56_unventilated"``, or its coefficient in 1/K. The default is the
    thermodynamic wet bulb.""",
}
#: The same for the functions that take a measure of humidity.
DESCRIBED_FOR_AIR = DESCRIBED | {
    "temperature": """optional
    The dry bulb, where the calculation needs it. Each input may be anything that `psat` takes.
    Inputs broadcast, and the richest array among them sets the kind of the result.""",
    "pressure": """optional
    The total pressure, where the calculation needs it. It is absolute, unless its unit is a
    gauge's, such as ``barg``.""",
}
