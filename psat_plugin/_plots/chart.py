"""Drawing the lines of a psychrometric chart, and labelling them so that no labels overlap."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from .._core.arrays import Array, Interval
from .results import SYMBOLS

_RELATIVE = {"color": "#1f6fb2", "linewidth": 0.7}
_SATURATION = _RELATIVE | {"linewidth": 1.6}
_WET_BULB = {"color": "#1b7f4b", "linewidth": 0.7, "linestyle": (0, (5, 3))}
_ENTHALPY = {"color": "#b5541c", "linewidth": 0.6}
#: How far a line of enthalpy runs on past saturation, to its label, as a share of the axes.
_OVERHANG = 0.075


class Line(NamedTuple):
    """Air with one `value` of some measure. It begins at its cold end."""

    value: float
    x: Array
    y: Array


class Chart(NamedTuple):
    pressure: float
    #: By the names of the quantities, and the enthalpy's "datum".
    units: Mapping[str, str]
    temperatures: Interval
    top: float
    relative_humidity: list[Line]
    wet_bulb: list[Line]
    enthalpy: list[Line]
    points: tuple[Array, Array]


class _Canvas:
    """Axes on which a place is given as shares of their width and height."""

    def __init__(self, ax: Any, chart: Chart) -> None:
        self._ax, self._labels = ax, list[Any]()
        left, right = chart.temperatures
        self._origin, self._size = np.array([left, 0]), np.array([right - left, chart.top])

    def visible(self, line: Line) -> Array:
        """Places along the part of `line` that lies within the axes, a row for each.

        A line that only cuts a corner has none, since its label would be all that shows.
        """
        steps = np.linspace(0, line.x.size - 1, 2000)
        fine = [np.interp(steps, np.arange(line.x.size), each) for each in (line.x, line.y)]
        places = (np.transpose(fine) - self._origin) / self._size
        places = places[((places >= 0) & (places <= 1)).all(axis=1)]
        is_cut = len(places) and (places[0, 0] < 0.01 or places[0, 1] > 0.99)
        return places[:0] if is_cut and math.dist(places[0], places[-1]) < 0.05 else places

    def plot(self, places: Array, **style: Any) -> None:
        self._ax.plot(*(places * self._size + self._origin).T, **style)

    def label(self, text: str, place: Array, color: Any, **style: Any) -> None:
        style = {"ha": "center", "va": "center", "xytext": (0, 0), "fontsize": 8, **style}
        box = {"facecolor": "white", "edgecolor": "none", "pad": 0.6}
        text = text.replace("-", "−")
        label = self._ax.annotate(
            text, place, xycoords="axes fraction", textcoords="offset points", color=color, **style
        )
        label.set_bbox(box)
        self._labels.append(label)

    def thin_out(self) -> None:
        """Of labels that overlap, the first stays."""
        self._ax.figure.draw_without_rendering()
        taken = [text.get_window_extent() for text in (self._ax.title, *self._ax.get_xticklabels())]
        for label in self._labels:
            box = label.get_window_extent().padded(1)
            if box.count_overlaps(taken):
                label.remove()
            else:
                taken.append(box)


def draw(chart: Chart, ax: Any) -> None:
    _frame(chart, ax)
    canvas = _Canvas(ax, chart)
    _enthalpy(chart, canvas)
    _wet_bulb(chart, canvas)
    _relative_humidity(chart, canvas)
    x, y = chart.points
    if x.size:
        style = (
            {"markersize": 6, "markeredgecolor": "white"} if x.size < 100 else {"markersize": 1.5}
        )
        ax.plot(x, y, "o", color="black", zorder=4, rasterized=x.size > 5000, **style)
    canvas.thin_out()


def _frame(chart: Chart, ax: Any) -> None:
    from matplotlib.lines import Line2D
    from matplotlib.transforms import offset_copy

    units = chart.units
    degree, zero = SYMBOLS[units["temperature"]], {"SI": "0 °C", "IP": "0 °F"}[units["datum"]]
    ax.set(xlim=chart.temperatures, ylim=(0, chart.top), xlabel=f"Dry bulb ({degree})")
    ax.set_ylabel(f"Mixing ratio ({units['mixing_ratio']} of dry air)")
    ax.set_title(f"Moist air at {chart.pressure:.6g} {units['pressure']}", pad=20)
    ax.yaxis.tick_right()
    ax.yaxis.set_label_position("right")
    ax.spines[["left", "top"]].set_visible(False)
    ax.grid(color="0.92", linewidth=0.5)
    ax.set_axisbelow(True)
    keys: dict[str, Any] = {
        "Saturation": _SATURATION,
        "Relative humidity": _RELATIVE,
        f"Wet bulb ({degree})": _WET_BULB,
        f"Enthalpy ({units['enthalpy']} of dry air, zero at {zero})": _ENTHALPY,
    }
    handles = [Line2D([], [], label=words, **style) for words, style in keys.items()]
    # Below the axes, since on a chart for hot air no corner is free.
    below = offset_copy(ax.transAxes, ax.figure, y=-34, units="points")
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below}
    ax.legend(handles=handles, ncols=2, fontsize=9, frameon=False, **place)


def _enthalpy(chart: Chart, canvas: _Canvas) -> None:
    """Its scale stands off the saturation curve, which leaves room for that of the wet bulb."""
    for line in chart.enthalpy:
        if not len(places := canvas.visible(line)):
            continue
        start, back = places[0], places[0] - places[-1]
        back /= math.hypot(*back)
        room = min(start[0] / -back[0], (1 - start[1]) / back[1])
        end = start + back * min(_OVERHANG, room)
        canvas.plot(np.vstack([end, places]), **_ENTHALPY)
        side = (
            {"va": "bottom", "xytext": (0, 2)}
            if end[1] > 0.99
            else {"ha": "right", "xytext": (-2, 4)}
        )
        canvas.label(f"{line.value:g}", end, _ENTHALPY["color"], **side)


def _wet_bulb(chart: Chart, canvas: _Canvas) -> None:
    for line in chart.wet_bulb:
        if not len(places := canvas.visible(line)):
            continue
        canvas.plot(places, **_WET_BULB)
        text, start, color = f"{line.value:g}°", places[0], _WET_BULB["color"]
        if start[1] > 0.98:  # It comes in from above, where the enthalpy has its labels.
            canvas.label(text, places[np.argmin(abs(places[:, 1] - 0.965))], color)
        elif start[0] < 0.01:  # Likewise from the left.
            canvas.label(text, start, color, ha="right", va="top", xytext=(-2, -1))
        else:
            canvas.label(text, start, color, ha="right", va="bottom", xytext=(-2, 2))


def _relative_humidity(chart: Chart, canvas: _Canvas) -> None:
    """The labels lie on a diagonal that crosses all the curves."""
    for line in chart.relative_humidity[::-1]:
        if not len(places := canvas.visible(line)):
            continue
        canvas.plot(places, **_SATURATION if line.value == 100 else _RELATIVE)
        if line.value < 100:
            crossing = np.argmin(
                abs(places[:, 1] - (0.2 + 0.0065 * line.value)) + (places[:, 0] > 0.95)
            )
            canvas.label(f"{line.value:g} %", places[crossing], _RELATIVE["color"])
