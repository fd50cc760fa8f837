"""Every quantity, declared once."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .._engine.formula import Value
from .._physics import curve
from .._physics.air import Air, Measure
from .._physics.one_measure import FromOneMeasure
from .._units.reading import Dimension, Unit
from .deferred import DeferredModule
from .record import CURVE_OPTIONS, QuantityRecord, Subject, Usual

if TYPE_CHECKING:
    from .._physics import daily, dry_bulb, gas, humidity, water, wet_bulb
else:
    daily, dry_bulb, gas, humidity, water, wet_bulb = map(
        DeferredModule, ("daily", "dry_bulb", "gas", "humidity", "water", "wet_bulb")
    )

#: By name, in the order in which a call holds its inputs.
QUANTITIES: dict[str, QuantityRecord] = {}
#: Those that give the humidity, in the order in which a Dataset's variables are preferred.
MEASURES: dict[str, Measure] = {}
#: Those that can be computed.
RESULTS: dict[str, QuantityRecord] = {}

_HUMIDITY_OPTIONS = (*CURVE_OPTIONS, "input_phase", "enhancement", "datum", "psychrometer", "clip")
_D = Dimension
_T, _P, _BOTH = ("temperature",), ("pressure",), ("temperature", "pressure")


def declare(name: str, *described: Any, **fields: Any) -> None:
    """Add a `QuantityRecord` with these fields."""
    record = QUANTITIES[name] = QuantityRecord(name, *described, **fields)
    if record.measure:
        MEASURES[name] = record.measure
    if record.formula:
        RESULTS[name] = record


def of_moist_air(formula: Callable[[Air], Value], takes: tuple[str, ...] = ()) -> dict[str, Any]:
    """The fields of a result that any one measure gives. `formula` reads ``air.vapor``."""
    return {
        "formula": FromOneMeasure(formula, "temperature" in takes),
        "takes": takes,
        "may_take": ("temperature", "pressure", "at_pressure", "at_temperature"),
        "measures": (1,),
        "options": _HUMIDITY_OPTIONS,
        "is_in_state": True,
    }


def as_measure(
    formula: Callable[[Air], Value],
    to_vapor: Callable[[Air], Value],
    takes: tuple[str, ...] = (),
    **more: Any,
) -> dict[str, Any]:
    """The same for one that is a measure too. `more` are further fields of its `Measure`."""
    return of_moist_air(formula, takes) | {"measure": Measure(to_vapor, takes, **more)}


def unit_for(name: str, unit: Any, label: str) -> Unit:
    """Read `unit` for the quantity `name`. `label` says in messages whose unit it is."""
    return QUANTITIES[name].read_unit(unit, label)


def is_relative_humidity(name: str) -> bool:
    """Whether it is that, or a day's extreme of it."""
    return name in QUANTITIES and QUANTITIES[name].usual is _PERCENT


#: The temperatures of air, in K, and the most in % at which an RH is more likely a fraction.
EVERYDAY, LARGEST_FRACTION = (170, 374), 1.5
_CELSIUS = Usual(
    ("degC", "K", "degF"), EVERYDAY[0], EVERYDAY, "temperatures from -100 to 100 °C", ("0.1 degC",)
)
_VAPOR = Usual(("Pa", "hPa", "kPa"), largest=(-math.inf, 1e4), subject="air below 45 °C")
_MASSES = Usual(("kg/kg", "g/kg"), largest=(0, 0.2), subject="air below 60 °C")
_PERCENT = Usual(("%", "1"), largest=(LARGEST_FRACTION / 100, 1.5), subject="an RH of 1.5 to 150 %")
_RELATIVE = {"is_relative": True, "depends_on_phase": True}

# fmt: off

# Inputs alone.

declare("temperature", _D.TEMPERATURE, "K", "air temperature", ("air_temperature",), usual=_CELSIUS)
declare(
    "pressure", _D.PRESSURE, "Pa", "air pressure", ("air_pressure", "surface_air_pressure"),
    usual=Usual(
        ("Pa", "hPa", "kPa", "bar", "atm", "inHg", "mmHg", "psi"), largest=(45e3, 112e3),
        subject="open air near the ground", tenths=("0.1 hPa",),
    ),
)
declare(
    "at_pressure", _D.PRESSURE, "Pa", "air pressure",
    usual=Usual(("Pa", "kPa", "bar", "barg", "psi", "psig")),
)
declare("at_temperature", _D.TEMPERATURE, "K", "air temperature", usual=_CELSIUS)
declare("u_temperature", _D.DIFFERENCE, "K", "standard uncertainty of temperature")
declare("salinity", _D.SALINITY, "g kg-1", "sea water salinity")
declare(
    "tmin", _D.TEMPERATURE, "K", "day's lowest air temperature",
    usual=_CELSIUS, extreme_of=("temperature", "minimum"),
)
declare(
    "tmax", _D.TEMPERATURE, "K", "day's highest air temperature",
    usual=_CELSIUS, extreme_of=("temperature", "maximum"),
)
declare(
    "rhmin", _D.FRACTION, "%", "day's lowest relative humidity",
    usual=_PERCENT, extreme_of=("relative_humidity", "minimum"),
)
declare(
    "rhmax", _D.FRACTION, "%", "day's highest relative humidity",
    usual=_PERCENT, extreme_of=("relative_humidity", "maximum"),
)
declare("condensate", _D.MASS_RATIO, "kg kg-1", "condensed water per mass of dry air")
declare("condensate_enthalpy", _D.ENTHALPY, "J kg-1", "enthalpy of the condensed water")
declare("altitude", _D.LENGTH, "m", "altitude")

# The saturation curve.

declare(
    "psat", _D.PRESSURE, "Pa", "saturation vapor pressure",
    formula=curve.psat, takes=_T, may_take=("salinity",), of=Subject.ANYTHING,
    result_name="saturation_vapor_pressure",
)
declare(
    "slope", _D.SLOPE, "Pa K-1", "slope of saturation vapor pressure with temperature",
    formula=curve.slope, takes=_T, may_take=("salinity",), of=Subject.ANYTHING,
    result_name="saturation_vapor_pressure_slope",
)
declare(
    "tsat", _D.TEMPERATURE, "K", "saturation temperature",
    formula=curve.tsat, takes=_P, of=Subject.ANYTHING, result_name="saturation_temperature",
)
declare(
    "uncertainty", _D.PRESSURE, "Pa", "standard uncertainty of saturation vapor pressure",
    formula=curve.uncertainty, takes=_T, may_take=("u_temperature",), of=Subject.ANYTHING,
    is_difference=True, has_budget=False, result_name="saturation_vapor_pressure_uncertainty",
)
declare(
    "enhancement_factor", _D.FRACTION, "1", "water vapor enhancement factor",
    formula=curve.enhancement_factor, takes=_BOTH,
    options=(*CURVE_OPTIONS, "enhancement"), defaults={"enhancement": "hardy1998"},
)

# Saturated air, and water itself.

_SATURATED: dict[str, Any] = {
    "takes": _BOTH, "may_take": ("salinity",), "of": Subject.AIR_OR_SURFACE,
    "options": (*CURVE_OPTIONS, "enhancement"),
}
_WATER: dict[str, Any] = {
    "takes": _T, "of": Subject.AIR_OR_SURFACE,
    "options": ("phase", "scale", "units", "to", "out_of_range"),
}
declare(
    "saturation_specific_humidity", _D.MASS_RATIO, "kg kg-1", "saturation specific humidity",
    formula=humidity.saturation_specific_humidity, **_SATURATED, is_per_moist_air=True,
)
declare(
    "saturation_mixing_ratio", _D.MASS_RATIO, "kg kg-1", "saturation mixing ratio",
    formula=humidity.saturation_mixing_ratio, **_SATURATED,
)
declare(
    "saturation_specific_humidity_slope", _D.RATIO_SLOPE, "kg kg-1 K-1",
    "slope of saturation specific humidity with temperature",
    formula=humidity.saturation_specific_humidity_slope, **_SATURATED,
)
declare(
    "latent_heat", _D.ENTHALPY, "J kg-1", "latent heat of water's change into vapor",
    formula=water.latent_heat, **_WATER,
)
declare(
    "water_enthalpy", _D.ENTHALPY, "J kg-1", "specific enthalpy of condensed water",
    formula=water.water_enthalpy, **_WATER,
)
declare(
    "water_density", _D.DENSITY, "kg m-3", "density of saturated liquid water",
    formula=water.water_density, **_WATER | {"options": _WATER["options"][1:]},
)

# The measures of humidity.

declare(
    "dewpoint", _D.TEMPERATURE, "K", "dew point temperature", ("dew_point_temperature",),
    **as_measure(humidity.dewpoint, humidity.from_dewpoint), usual=_CELSIUS,
)
declare(
    "specific_humidity", _D.MASS_RATIO, "kg kg-1", "specific humidity", ("specific_humidity",),
    **as_measure(humidity.specific_humidity, humidity.from_specific_humidity, _P),
    usual=_MASSES, is_of_share=True, is_per_moist_air=True,
)
declare(
    "mixing_ratio", _D.MASS_RATIO, "kg kg-1", "humidity mixing ratio", ("humidity_mixing_ratio",),
    **as_measure(humidity.mixing_ratio, humidity.from_mixing_ratio, _P),
    usual=_MASSES, is_of_share=True,
)
declare(
    "vapor_pressure", _D.PRESSURE, "Pa", "water vapor partial pressure",
    ("water_vapor_partial_pressure_in_air", "water_vapor_pressure"),
    **as_measure(humidity.vapor_pressure, humidity.from_vapor_pressure), usual=_VAPOR,
)
declare(
    "relative_humidity", _D.FRACTION, "%", "relative humidity", ("relative_humidity",),
    **as_measure(
        humidity.relative_humidity, humidity.from_relative_humidity, _T,
        **_RELATIVE, limits_saturation=True,
    ),
    usual=_PERCENT,
)
declare(
    "frostpoint", _D.TEMPERATURE, "K", "frost point temperature",
    **as_measure(humidity.frostpoint, humidity.from_frostpoint), usual=_CELSIUS,
)
declare(
    "absolute_humidity", _D.DENSITY, "kg m-3", "absolute humidity",
    ("mass_concentration_of_water_vapor_in_air",),
    **as_measure(gas.absolute_humidity, gas.from_absolute_humidity, _T),
    usual=Usual(("kg/m3", "g/m3"), largest=(0, 0.2), subject="air below 65 °C"),
)
declare(
    "vpd", _D.PRESSURE, "Pa", "vapor pressure deficit", ("water_vapor_saturation_deficit_in_air",),
    **as_measure(humidity.vpd, humidity.from_vpd, _T, **_RELATIVE, looseness=1),
    usual=_VAPOR, is_difference=True,
)
declare(
    "wet_bulb", _D.TEMPERATURE, "K", "thermodynamic wet-bulb temperature",
    ("wet_bulb_temperature",),
    **as_measure(
        wet_bulb.wet_bulb, wet_bulb.from_wet_bulb, _BOTH, depends_on_phase=True, looseness=2
    ),
    usual=_CELSIUS,
)
declare(
    "mole_fraction", _D.MOLE_FRACTION, "mol mol-1", "mole fraction of water vapor",
    ("mole_fraction_of_water_vapor_in_air",),
    **as_measure(humidity.mole_fraction, humidity.from_mole_fraction, _P), is_of_share=True,
)
declare(
    "enthalpy", _D.ENTHALPY, "J kg-1", "specific enthalpy of moist air",
    ("specific_enthalpy_of_air",),
    **as_measure(gas.enthalpy, gas.from_enthalpy, _BOTH, looseness=3, excess=gas.excess_enthalpy),
    is_of_share=True,
)
declare(
    "degree_of_saturation", _D.FRACTION, "%", "degree of saturation of moist air",
    **as_measure(
        humidity.degree_of_saturation, humidity.from_degree_of_saturation, _BOTH, **_RELATIVE
    ),
)
declare(
    "dew_or_frost_point", _D.TEMPERATURE, "K", "dew or frost point temperature",
    **as_measure(humidity.dew_or_frost_point, humidity.from_dew_or_frost_point), usual=_CELSIUS,
)
declare(
    "dewpoint_depression", _D.DIFFERENCE, "K", "dew point depression", ("dew_point_depression",),
    **as_measure(
        humidity.dewpoint_depression, humidity.from_dewpoint_depression, _T, is_relative=True
    ) | {"is_in_state": False},
)
declare(
    "dry_mole_fraction", _D.MOLE_FRACTION, "mol mol-1", "moles of water vapor per mole of dry air",
    **as_measure(
        humidity.dry_mole_fraction, humidity.from_dry_mole_fraction, _P
    ) | {"is_in_state": False},
    is_of_share=True,
)

# Further properties of moist air.

declare(
    "density", _D.DENSITY, "kg m-3", "density of moist air", ("air_density",),
    **of_moist_air(gas.density, _BOTH),
)
declare(
    "specific_volume", _D.VOLUME, "m3 kg-1", "volume per mass of dry air",
    **of_moist_air(gas.specific_volume, _BOTH),
)
declare(
    "virtual_temperature", _D.TEMPERATURE, "K", "virtual temperature", ("virtual_temperature",),
    **of_moist_air(gas.virtual_temperature, _BOTH), is_of_share=True,
)
declare(
    "dry_bulb", _D.TEMPERATURE, "K", "air temperature", ("air_temperature",),
    formula=dry_bulb.dry_bulb, may_take=_P, measures=(2,), options=_HUMIDITY_OPTIONS,
)

# A day's means, from its extremes.

_DAILY: dict[str, Any] = {
    "takes": ("tmin", "tmax"), "may_take": _P, "measures": (1,),
    "instead": (("rhmin", "rhmax"), ("rhmax",)), "options": _HUMIDITY_OPTIONS,
}
declare(
    "daily_vapor_pressure", _D.PRESSURE, "Pa", "daily mean water vapor partial pressure",
    QUANTITIES["vapor_pressure"].standard_names, formula=daily.daily_vapor_pressure, **_DAILY,
)
declare(
    "daily_vpd", _D.PRESSURE, "Pa", "daily mean vapor pressure deficit",
    QUANTITIES["vpd"].standard_names, formula=daily.daily_vpd, **_DAILY, is_difference=True,
)
# fmt: on

#: No file holds its input, so it is no method of the accessors and no quantity of the command.
PRESSURE_AT_ALTITUDE = replace(
    QUANTITIES["pressure"],
    formula=gas.pressure_at_altitude,
    takes=("altitude",),
    of=Subject.ANYTHING,
    options=("units", "to", "out_of_range"),
    attrs={
        "comment": "That of the standard atmosphere, and no measurement.",
        "references": "ASHRAE Handbook, Fundamentals (2017), chapter 1",
    },
)
#: What `air` takes. Its results have their own records.
STATE = replace(QUANTITIES["absolute_humidity"], name="air", measure=None, measures=(1, 2))
#: The pairs of measures that depend on the dry bulb and yet do not fix it, and why.
ALIKE = {
    frozenset(("wet_bulb", "enthalpy")): "their lines on a psychrometric chart are almost parallel",
    frozenset(("relative_humidity", "degree_of_saturation")): "they say almost the same thing",
    frozenset(("vpd", "degree_of_saturation")): "most such pairs fit two temperatures",
    frozenset(("relative_humidity", "dewpoint_depression")): "they say almost the same thing",
    frozenset(("degree_of_saturation", "dewpoint_depression")): "they say almost the same thing",
}
