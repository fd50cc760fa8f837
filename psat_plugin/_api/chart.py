"""The psychrometric chart: its lines as numbers. `chart_drawing` puts them on the axes."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from .._calls.calculate import calculate
from .._calls.options import units_of
from .._containers.operand import Kind, Operand
from .._containers.state_dataset import result_in
from .._core.arrays import Array
from .._core.errors import (
    ArgumentError,
    InputWarning,
    PsatWarning,
    UnitError,
    VariableError,
    import_extra,
    warn,
)
from .._core.remedies import Remedy
from .._plots.chart import Chart, Line, draw
from .._plots.results import new_axes
from .._quantities.believable import UNIT
from .._quantities.catalogue import unit_for
from .._quantities.result_units import system_named

#: For each system, the units of the chart, and the temperatures that it shows at the least.
_UNITS = {
    "SI": {"temperature": "degC", "mixing_ratio": "g/kg", "enthalpy": "kJ/kg", "pressure": "kPa"},
    "IP": {"temperature": "degF", "mixing_ratio": "gr/lb", "enthalpy": "Btu/lb", "pressure": "psi"},
}
_USUAL_TEMPERATURES = {"SI": (0.0, 50.0), "IP": (30.0, 120.0)}
_SYSTEM_OF_UNIT = {"degc": "SI", "degf": "IP"}
#: The chart reaches up to the air that has this dew point, which is 30 g/kg at one atmosphere.
_TOP_DEW_POINT = "31.7 degC"
#: Further relative humidities in %, for a chart that reaches into the air of dryers.
_DRYERS = (1, 2, 5)
#: In inches. On a smaller figure, labels that would overlap are left out.
FIGURE_SIZE = (9, 6.5)
#: The results of `air` that place a point, or that tell the conventions it was computed with.
_READ = ("temperature", "vapor_pressure", "pressure", "relative_humidity", "vpd", "enthalpy")
_Points = Mapping[str, xr.DataArray]


def psychrometric_chart(
    pressure: Any = "1 atm", points: xr.Dataset | None = None, ax: Any = None, *, to: Any = None
) -> Any:
    """Draw a psychrometric chart: the mixing ratio over the dry bulb, at one pressure.

    It has lines of relative humidity, thermodynamic wet bulb and enthalpy, by the equations of the
    ASHRAE Handbook, Fundamentals (2017), chapter 1. It needs the extra ``plot``.

    Parameters
    ----------
    pressure
        One pressure with its unit.
    points : xarray.Dataset, optional
        A result of `air`, to be marked. The chart grows to hold it, and takes over its phase,
        enhancement and datum. Without points, the phase is ``"auto"``.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new figure.
    to : {"SI", "IP"}, optional
        The units: °C, g/kg and kJ/kg, or °F, gr/lb and Btu/lb with the zero at 0 °F. The default
        is ``"IP"`` only for points in °F.

    Returns
    -------
    matplotlib.axes.Axes
        Its data coordinates are in those units, so that you can draw more on it.

    Examples
    --------
    >>> from psat_plugin import air
    >>> room = air(temperature="75 degF", relative_humidity="50 %", pressure="1 atm", to="degF")
    >>> psychrometric_chart(points=room).get_xlabel()
    'Dry bulb (°F)'
    """
    state = {} if points is None else _quantities(points)
    system = _system(to, state)
    units = _UNITS[system]
    total = _in_unit(pressure, "pressure", units["pressure"])
    if total.size != 1 or not total.item() > 0:
        raise ArgumentError('A chart is for one pressure above zero, such as "1 atm".')
    air = _Air(total.item(), units, _conventions(state, system))
    marks = air.marks(state) if state else (np.empty(0), np.empty(0))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PsatWarning)  # A line just ends where it has no value.
        chart = air.chart(_USUAL_TEMPERATURES[system], *marks)
    if ax is None:
        ax = new_axes()
        ax.figure.set_size_inches(FIGURE_SIZE)
    draw(chart, ax)
    return ax


def _quantities(points: Any) -> _Points:
    if isinstance(points, xr.Dataset):
        state = {name: x for name in _READ if (x := result_in(points, name)) is not None}
        if {"temperature", "vapor_pressure"} <= state.keys():
            return state
    raise VariableError("The points must be a result of air(). Call that first.")


def _system(to: Any, points: _Points) -> str:
    if to is None:
        temperature = Operand("temperature", points["temperature"]) if points else None
        is_fahrenheit = temperature and units_of([temperature], None)["temperature"].cf == "degF"
        return "IP" if is_fahrenheit else "SI"
    system = system_named(to) or _SYSTEM_OF_UNIT.get(str(to).casefold())
    if system is None:
        raise ArgumentError(f"A chart's units are 'SI' or 'IP', not {to!r}.")
    return system


def _conventions(points: _Points, system: str) -> dict[str, Any]:
    def recorded(name: str, option: str, default: str | None) -> Any:
        return points[name].attrs.get(option, default) if name in points else default

    # The points' enthalpy has the default datum unless it was asked for in the chart's unit.
    is_alike = (
        recorded("enthalpy", "units", "") == unit_for("enthalpy", _UNITS[system]["enthalpy"], "").cf
    )
    return {
        "formulation": "ashrae",
        "phase": recorded("relative_humidity", "phase", recorded("vpd", "phase", "auto")),
        "enhancement": recorded("vapor_pressure", "enhancement", None),
        "datum": recorded("enthalpy", "datum", system) if is_alike else system,
        "out_of_range": "extrapolate",
    }


def _in_unit(given: Any, name: str, unit: str) -> Array:
    operand = Operand(name, given)
    if operand.unit is None:
        fix = Remedy("Give it one with {}.", relabel={operand.variable_name: UNIT})
        if operand.kind < Kind.SERIES:
            fix = Remedy(
                'Write one after the number, as in "1 atm": {}.',
                **{name: f"{operand.values} {UNIT}"},
            )
        raise UnitError(f"The {name} has no unit, and none is guessed.", fix)
    si = units_of([operand], None)[name].to_si(np.asarray(operand.values))
    return np.ravel(unit_for(name, unit, name).to_si.inverse()(si))


class _Air:
    """Air at the chart's pressure, as bare numbers in the chart's units."""

    def __init__(self, pressure: float, units: Mapping[str, str], options: dict[str, Any]) -> None:
        self._pressure, self._options = pressure, options
        temperatures = dict.fromkeys(["wet_bulb", "dry_bulb"], units["temperature"])
        self._units = {**units, **temperatures, "relative_humidity": "%", "mole_fraction": "1"}

    def __call__(self, wanted: str, **inputs: Any) -> Any:
        inputs["pressure"] = self._pressure
        units = {name: self._units[name] for name in inputs if not isinstance(inputs[name], str)}
        return calculate(
            wanted, {**inputs, "units": units, "to": self._units[wanted], **self._options}
        )

    def marks(self, points: _Points) -> tuple[Array, Array]:
        """Each keeps its vapour pressure, and so its place among the lines of relative humidity."""
        if "pressure" in points:
            own = _in_unit(points["pressure"], "pressure", self._units["pressure"])
            if (abs(own / self._pressure - 1) > 0.05).any():
                typical = f"{np.nanmedian(own):.4g} {self._units['pressure']}"
                warn(
                    InputWarning(
                        "Some points are over 5 % from the chart's pressure. They are drawn at "
                        "their relative humidity, but their mixing ratio is not the chart's.",
                        Remedy("For a chart at their own pressure, use {}.", pressure=typical),
                    )
                )
        temperature, vapor = xr.broadcast(points["temperature"], points["vapor_pressure"])
        share = _in_unit(vapor, "vapor_pressure", self._units["pressure"]) / self._pressure
        x = _in_unit(temperature, "temperature", self._units["temperature"])
        y = self("mixing_ratio", mole_fraction=share)
        return x[np.isfinite(x + y)], y[np.isfinite(x + y)]

    def chart(self, usual: tuple[float, float], x: Array, y: Array) -> Chart:
        left, right = (
            min(usual[0], x.min(initial=np.inf) - 3),
            max(usual[1], x.max(initial=-np.inf) + 3),
        )
        top = float(Operand("top", self("mixing_ratio", dewpoint=_TOP_DEW_POINT)).values)
        # In a vacuum, water boils below that dew point.
        top = max(np.fmin(top, self("mixing_ratio", mole_fraction=0.25)), 1.1 * y.max(initial=0))
        t = np.linspace(left, right, 600)
        is_hot = right > 1.6 * usual[1]
        relative = [
            Line(rh, t, self("mixing_ratio", temperature=t, relative_humidity=rh))
            for rh in [*(_DRYERS if is_hot else ()), *range(10, 101, 10)]
        ]

        def family(name: str) -> list[Line]:
            """Each runs from dry air up to saturation."""
            ends = self(name, temperature=np.array([left, right]), mixing_ratio=np.array([0, top]))
            lines = []
            for value in _round_numbers(ends[0], ends[1]):
                end = value
                if name != "wet_bulb":
                    end = self("dry_bulb", **{name: value}, relative_humidity=100)
                ratio = np.linspace(
                    self("mixing_ratio", temperature=end, relative_humidity=100), 0, 50
                )
                lines.append(
                    Line(value, self("dry_bulb", **{name: value}, mixing_ratio=ratio), ratio)
                )
            return lines

        families = relative, family("wet_bulb"), family("enthalpy")
        units = self._units | {"datum": self._options["datum"]}
        return Chart(self._pressure, units, (left, right), top, *families, (x, y))


def _round_numbers(low: float, high: float) -> list[float]:
    ticker = import_extra("matplotlib.ticker", "plot", "Plotting")
    if not np.isfinite(low + high):
        return []
    values = ticker.MaxNLocator(16, steps=[1, 2, 5, 10]).tick_values(low, high)
    return [float(value) for value in values if low < value < high]
