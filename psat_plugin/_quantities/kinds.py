"""What each input and result measures, and what CF calls it."""

from typing import Any, NamedTuple

from .._core.errors import UnitError
from .._units.reading import Dimension, Unit, parse_unit


class Quantity(NamedTuple):
    dimension: Dimension
    #: The unit of a result, unless ``to=`` names another.
    unit: str
    long_name: str
    #: A result gets the first. There is none where CF has none.
    standard_names: tuple[str, ...] = ()
    #: A difference of pressures has no gauge unit.
    is_difference: bool = False


_T, _P = Dimension.TEMPERATURE, Dimension.PRESSURE

QUANTITIES = {
    "temperature": Quantity(_T, "K", "air temperature", ("air_temperature",)),
    "pressure": Quantity(_P, "Pa", "air pressure", ("air_pressure", "surface_air_pressure")),
    "dewpoint": Quantity(_T, "K", "dew point temperature", ("dew_point_temperature",)),
    "specific_humidity": Quantity(
        Dimension.MASS_RATIO, "kg kg-1", "specific humidity", ("specific_humidity",)
    ),
    "mixing_ratio": Quantity(
        Dimension.MASS_RATIO, "kg kg-1", "humidity mixing ratio", ("humidity_mixing_ratio",)
    ),
    "vapor_pressure": Quantity(
        _P, "Pa", "water vapor partial pressure",
        ("water_vapor_partial_pressure_in_air", "water_vapor_pressure"),
    ),
    "relative_humidity": Quantity(
        Dimension.FRACTION, "%", "relative humidity", ("relative_humidity",)
    ),
    "frostpoint": Quantity(_T, "K", "frost point temperature"),
    "absolute_humidity": Quantity(
        Dimension.DENSITY, "kg m-3", "absolute humidity",
        ("mass_concentration_of_water_vapor_in_air",),
    ),
    "vpd": Quantity(
        _P, "Pa", "vapor pressure deficit", ("water_vapor_saturation_deficit_in_air",),
        is_difference=True,
    ),
    "wet_bulb": Quantity(_T, "K", "thermodynamic wet-bulb temperature", ("wet_bulb_temperature",)),
    "mole_fraction": Quantity(
        Dimension.MOLE_FRACTION, "mol mol-1", "mole fraction of water vapor",
        ("mole_fraction_of_water_vapor_in_air",),
    ),
    "enthalpy": Quantity(
        Dimension.ENTHALPY, "J kg-1", "specific enthalpy of moist air",
        ("specific_enthalpy_of_air",),
    ),
    "degree_of_saturation": Quantity(Dimension.FRACTION, "%", "degree of saturation of moist air"),
    "dew_or_frost_point": Quantity(_T, "K", "dew or frost point temperature"),
    "density": Quantity(Dimension.DENSITY, "kg m-3", "density of moist air", ("air_density",)),
    "specific_volume": Quantity(Dimension.VOLUME, "m3 kg-1", "volume per mass of dry air"),
    "virtual_temperature": Quantity(_T, "K", "virtual temperature", ("virtual_temperature",)),
    "dry_bulb": Quantity(_T, "K", "air temperature", ("air_temperature",)),
    "at_pressure": Quantity(_P, "Pa", "air pressure"),
    "altitude": Quantity(Dimension.LENGTH, "m", "altitude"),
    "u_temperature": Quantity(Dimension.DIFFERENCE, "K", "standard uncertainty of temperature"),
    "saturation_vapor_pressure": Quantity(_P, "Pa", "saturation vapor pressure"),
    "saturation_temperature": Quantity(_T, "K", "saturation temperature"),
    "saturation_vapor_pressure_slope": Quantity(
        Dimension.SLOPE, "Pa K-1", "slope of saturation vapor pressure with temperature"
    ),
    "saturation_vapor_pressure_uncertainty": Quantity(
        _P, "Pa", "standard uncertainty of saturation vapor pressure", is_difference=True
    ),
    "enhancement_factor": Quantity(Dimension.FRACTION, "1", "water vapor enhancement factor"),
    "ph": Quantity(Dimension.FRACTION, "1", "pH assigned to the phosphate buffer"),
}  # fmt: skip


def unit_for(name: str, unit: Any, label: str) -> Unit:
    """Read `unit` for the quantity `name`. `label` says in messages whose unit it is."""
    found = parse_unit(unit, QUANTITIES[name].dimension, label)
    if found.is_gauge and QUANTITIES[name].is_difference:
        plain = f", such as {found.absolute.cf!r}" if found.absolute else ""
        raise UnitError(
            f"The unit of {label} is {found.cf!r}, a gauge pressure, but the "
            f"{QUANTITIES[name].long_name} is a difference. Use a unit without an offset{plain}."
        )
    if found.per_dry_air and name == "specific_humidity":
        raise UnitError(
            f"The unit of {label} is {str(unit)!r}, which is per mass of dry air. That is a mixing "
            "ratio; a specific humidity is per mass of moist air."
        )
    return found


def cf_attributes(name: str) -> dict[str, str]:
    quantity = QUANTITIES[name]
    attrs = {"long_name": quantity.long_name}
    if quantity.standard_names:
        attrs["standard_name"] = quantity.standard_names[0]
    if quantity.dimension is Dimension.TEMPERATURE:
        attrs["units_metadata"] = "temperature: on_scale"
    elif quantity.dimension is Dimension.SLOPE:
        attrs["units_metadata"] = "temperature: difference"
    return attrs
