"""The public names. Each is imported from its module when it is first used."""

from ._api.accessors.array import DataArrayAccessor as DataArrayAccessor
from ._api.accessors.dataset import DatasetAccessor as DatasetAccessor
from ._api.accessors.frame import DataFrameAccessor as DataFrameAccessor
from ._api.accessors.tree import DataTreeAccessor as DataTreeAccessor
from ._api.chart import psychrometric_chart as psychrometric_chart
from ._api.climate import (
    daily_vapor_pressure as daily_vapor_pressure,
    daily_vpd as daily_vpd,
    latent_heat as latent_heat,
    saturation_mixing_ratio as saturation_mixing_ratio,
    saturation_specific_humidity as saturation_specific_humidity,
    saturation_specific_humidity_slope as saturation_specific_humidity_slope,
    water_density as water_density,
    water_enthalpy as water_enthalpy,
)
from ._api.compare import compare as compare
from ._api.context import add_context as add_context
from ._api.humidity import (
    absolute_humidity as absolute_humidity,
    degree_of_saturation as degree_of_saturation,
    density as density,
    dew_or_frost_point as dew_or_frost_point,
    dewpoint as dewpoint,
    dewpoint_depression as dewpoint_depression,
    dry_bulb as dry_bulb,
    dry_mole_fraction as dry_mole_fraction,
    enhancement_factor as enhancement_factor,
    enthalpy as enthalpy,
    frostpoint as frostpoint,
    mixing_ratio as mixing_ratio,
    mole_fraction as mole_fraction,
    pressure_at_altitude as pressure_at_altitude,
    relative_humidity as relative_humidity,
    specific_humidity as specific_humidity,
    specific_volume as specific_volume,
    vapor_pressure as vapor_pressure,
    virtual_temperature as virtual_temperature,
    vpd as vpd,
    wet_bulb as wet_bulb,
)
from ._api.saturation import (
    convert_scale as convert_scale,
    psat as psat,
    slope as slope,
    tsat as tsat,
    uncertainty as uncertainty,
)
from ._api.state import MoistAir as MoistAir, air as air, mix as mix
from ._api.table import table as table
from ._backends.hooks import hookimpl as hookimpl
from ._backends.registry import formulations as formulations, register as register
from ._calls.mixed_phase import MixedPhase as MixedPhase
from ._core.errors import (
    ArgumentError as ArgumentError,
    FormulationError as FormulationError,
    InputTypeError as InputTypeError,
    InputWarning as InputWarning,
    MissingExtraError as MissingExtraError,
    PluginWarning as PluginWarning,
    PsatError as PsatError,
    PsatWarning as PsatWarning,
    RangeError as RangeError,
    RangeWarning as RangeWarning,
    ScaleError as ScaleError,
    ScaleWarning as ScaleWarning,
    UnitError as UnitError,
    VariableError as VariableError,
)
from ._core.formulation import Formulation as Formulation
from ._core.settings import set_options as set_options
from ._core.version import __version__ as __version__
from ._laboratory.budget import budget as budget
from ._laboratory.component import Component as Component
from ._laboratory.fit import Fit as Fit, fit as fit
from ._laboratory.residuals import residuals as residuals
