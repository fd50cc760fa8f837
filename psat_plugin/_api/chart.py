"""The psychrometric chart and its points. `_plots` works out its lines and draws them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from .._calls.options import units_of
from .._containers.operand import Kind, Operand
from .._containers.state_dataset import result_in
from .._core.arrays import Array, Interval
from .._core.errors import ArgumentError, InputWarning, UnitError, VariableError, warn
from .._core.remedies import UNIT, Remedy
from .._plots.chart import FIGURE_SIZE, Marks, draw
from .._plots.chart_lines import UNITS, ChartAir
from .._plots.results import new_axes
from .._quantities.catalogue import unit_for
from .._quantities.result_units import system_named
from .state import MoistAir

_SYSTEM_OF_UNIT = {"degc": "SI", "degf": "IP"}
#: The results of `air` that place a point, or that tell the conventions it was computed with.
_READ = ("temperature", "vapor_pressure", "pressure", "relative_humidity", "vpd", "enthalpy")
_Points = Mapping[str, xr.DataArray]


class _Default(str):
    """A default that gives way to the states' own pressure, and can be told from one passed."""


_ONE_ATMOSPHERE = _Default("1 atm")


def psychrometric_chart(
    pressure: Any = _ONE_ATMOSPHERE,
    points: Any = None,
    ax: Any = None,
    *,
    to: Any = None,
    labels: Sequence[str] | None = None,
    connect: bool = False,
    temperature_range: Sequence[Any] | None = None,
    mixing_ratio_range: Sequence[Any] | None = None,
) -> Any:
    """Draw a psychrometric chart: the mixing ratio over the dry bulb, at one pressure.

    It has lines of relative humidity, thermodynamic wet bulb, enthalpy and specific volume, by the
    equations of the ASHRAE Handbook, Fundamentals (2017), chapter 1. It needs the extra ``plot``.

    Parameters
    ----------
    pressure
        One pressure with its unit. If the points are states, the default is theirs, and they
        may then be given in this place.
    points : MoistAir, list or dict of MoistAir, or xarray.Dataset, optional
        States, or a result of `air`, to be marked. A dict's keys are their labels. The chart grows
        to hold them, and takes over the first one's phase, enhancement and datum. Without points,
        the phase is ``"auto"``.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new figure.
    to : {"SI", "IP"}, optional
        The units: °C, g/kg and kJ/kg, or °F, gr/lb and Btu/lb with the zero at 0 °F. The default
        is ``"IP"`` only for points in °F.
    labels : list of str, optional
        One for each point.
    connect : bool
        Whether arrows lead from each point to the next.
    temperature_range, mixing_ratio_range : pair, optional
        The ends of each axis, such as ``("-30 degC", "0 degC")``. Bare numbers are in the chart's
        units.

    Returns
    -------
    matplotlib.axes.Axes
        Its data coordinates are in those units, so that you can draw more on it.

    Examples
    --------
    >>> room = MoistAir(temperature="75 degF", relative_humidity="50 %", pressure="1 atm")
    >>> steps = [room, room.at(temperature="55 degF")]
    >>> psychrometric_chart(points=steps, labels=["room", "coil"], connect=True).get_xlabel()
    'Dry bulb (°F)'
    """
    if points is None and _are_points(pressure):
        pressure, points = _ONE_ATMOSPHERE, pressure
    if isinstance(points, dict):
        points, labels = list(points.values()), list(points) if labels is None else labels
    states = _states(points)
    tables = [_results_of(x) for x in ([points] if isinstance(points, xr.Dataset) else states)]
    first = tables[0] if tables else {}
    system = _system(to, first, states)
    units = UNITS[system]
    total = _in_unit(pressure, "pressure", units["pressure"])
    own = _joined(
        _in_unit(x["pressure"], "pressure", units["pressure"]) for x in tables if "pressure" in x
    )
    if states and own.size and isinstance(pressure, _Default):
        total = np.nanmedian(own, keepdims=True)
    if total.size != 1 or not total.item() > 0:
        raise ArgumentError('A chart is for one pressure above zero, such as "1 atm".')

    air = ChartAir(system, total.item(), _conventions(first, system))
    _warn_of_other_pressures(own, air)
    marks = _marks(air, tables, labels, connect)
    x = _ends("temperature", temperature_range, units) or air.temperatures_around(marks.x)
    y = _ends("mixing_ratio", mixing_ratio_range, units) or air.ratios_around(marks.y, x[1])
    chart = air.chart(x, y)
    ax = ax or new_axes(FIGURE_SIZE)
    draw(chart, marks, ax)
    return ax


def _are_points(given: Any) -> bool:
    several = given if isinstance(given, list | tuple) else [given]
    return any(isinstance(each, MoistAir | xr.Dataset | dict) for each in several)


def _states(points: Any) -> list[MoistAir]:
    if points is None or isinstance(points, xr.Dataset):
        return []
    states = list(points) if isinstance(points, list | tuple) else [points]
    if not all(isinstance(state, MoistAir) for state in states):
        raise VariableError(
            "The points must be a MoistAir, a list or dict of those, or a result of air()."
        )
    return states


def _results_of(points: MoistAir | xr.Dataset) -> _Points:
    if isinstance(points, MoistAir):
        quiet = points._state.silenced()
        points = quiet.dataset(names=[x for x in quiet.names if x in _READ])
    table = {name: x for name in _READ if (x := result_in(points, name)) is not None}
    if not {"temperature", "vapor_pressure"} <= table.keys():
        raise VariableError("A Dataset of points must be a result of air(). Call that first.")
    return table


def _system(to: Any, points: _Points, states: Sequence[MoistAir]) -> str:
    if to is None and points:
        shown = units_of([Operand("temperature", points["temperature"])], None)["temperature"]
        given = states[0]._state.plainest.units["temperature"] if states else shown
        return "IP" if (given if shown.cf == "K" else shown).cf == "degF" else "SI"
    system = system_named(to or "SI") or _SYSTEM_OF_UNIT.get(str(to).casefold())
    if system is None:
        raise ArgumentError(f"A chart's units are 'SI' or 'IP', not {to!r}.")
    return system


def _conventions(points: _Points, system: str) -> dict[str, Any]:
    def recorded(name: str, option: str, default: str | None) -> Any:
        return points[name].attrs.get(option, default) if name in points else default

    # The points' enthalpy has the default datum unless it was asked for in the chart's unit.
    own_unit = unit_for("enthalpy", UNITS[system]["enthalpy"], "").cf
    is_alike = recorded("enthalpy", "units", "") == own_unit
    return {
        "formulation": "ashrae",
        "phase": recorded("relative_humidity", "phase", recorded("vpd", "phase", "auto")),
        "enhancement": recorded("vapor_pressure", "enhancement", None),
        "datum": recorded("enthalpy", "datum", system) if is_alike else system,
    }


def _warn_of_other_pressures(own: Array, air: ChartAir) -> None:
    if (abs(own / air.pressure - 1) > 0.05).any():
        typical = np.nanmedian(own)
        pressure = f"{typical:.4g} {air.units['pressure']}"
        remedy = Remedy("For a chart at their own pressure, use {}.", pressure=pressure)
        warn(
            InputWarning(
                "Some points are over 5 % from the chart's pressure. They are drawn at their "
                "relative humidity, but their mixing ratio is not the chart's.",
                remedy if abs(typical / air.pressure - 1) > 0.05 else "Give each pressure a chart.",
            )
        )


def _marks(air: ChartAir, tables: Sequence[_Points], labels: Any, connect: bool) -> Marks:
    """Each keeps its vapour pressure, and so its place among the lines of relative humidity."""
    pairs = [xr.broadcast(table["temperature"], table["vapor_pressure"]) for table in tables]
    t = _joined(_in_unit(x, "temperature", air.units["temperature"]) for x, _ in pairs)
    vapor = _joined(_in_unit(x, "vapor_pressure", air.units["pressure"]) for _, x in pairs)
    ratio = air("mixing_ratio", mole_fraction=vapor / air.pressure)
    texts = [] if labels is None else [labels] if isinstance(labels, str) else list(labels)
    if labels is not None and len(texts) != t.size:
        raise ArgumentError(
            f"There are {t.size} points but {len(texts)} labels. Give one for each."
        )
    is_placed = np.isfinite(t + ratio)
    texts = [str(text) for text, is_kept in zip(texts, is_placed, strict=False) if is_kept]
    return Marks(t[is_placed], ratio[is_placed], texts, connect)


def _joined(arrays: Iterable[Array]) -> Array:
    return np.concatenate([np.empty(0), *arrays])


def _ends(name: str, given: Any, units: Mapping[str, str]) -> Interval | None:
    if given is None:
        return None
    ends = [] if isinstance(given, str) or not np.iterable(given) else list(given)
    numbers = [
        float(end) if Operand(name, end).unit is None else _in_unit(end, name, units[name]).item()
        for end in ends
    ]
    least = 0 if name == "mixing_ratio" else -np.inf
    if len(numbers) != 2 or not least <= numbers[0] < numbers[1] < np.inf:
        raise ArgumentError(
            f"{name}_range must be its low end and then its high one, not {given!r}."
        )
    return numbers[0], numbers[1]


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
