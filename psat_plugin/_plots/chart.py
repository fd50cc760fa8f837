"""Drawing the lines of a psychrometric chart, and labelling them so that no labels overlap."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._core.arrays import Array, Interval
from .results import SYMBOLS

_RELATIVE = {"color": "#1f6fb2", "linewidth": 0.7}
_SATURATION = _RELATIVE | {"linewidth": 1.6}
_WET_BULB = {"color": "#1b7f4b", "linewidth": 0.7, "linestyle": (0, (5, 3))}
_ENTHALPY = {"color": "#b5541c", "linewidth": 0.6}
_VOLUME = {"color": "#7a5aa6", "linewidth": 0.6, "linestyle": (0, (6, 2, 1, 2))}
_BACKGROUND = {"facecolor": "white", "edgecolor": "none", "pad": 0.6}
#: In inches. On a smaller figure, labels that would overlap are left out.
FIGURE_SIZE = (9, 6.5)
#: Where a point's label may stand, from the best down: to the right, above, to the left and below.
_AROUND = [(1, 1), (1, -1), (1, 0), (-1, 1), (-1, -1), (0, 1), (0, -1), (-1, 0)]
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
    phase: str
    temperatures: Interval
    ratios: Interval
    relative_humidity: list[Line]
    wet_bulb: list[Line]
    enthalpy: list[Line]
    specific_volume: list[Line]


class Marks(NamedTuple):
    x: Array
    y: Array
    #: One for each, or none.
    labels: list[str]
    are_connected: bool


class _Canvas:
    """Axes on which a place is given as shares of their width and height."""

    def __init__(self, ax: Any, chart: Chart) -> None:
        self._ax, self._labels = ax, list[Any]()
        self._origin, end = np.transpose([chart.temperatures, chart.ratios])
        self._size = end - self._origin

    def visible(self, lines: Iterable[Line]) -> Iterator[tuple[float, Array]]:
        """Each line's value, and places along its part within the axes, a row for each.

        A line that only cuts a corner is left out, since its label would be all that shows.
        """
        for value, x, y in (line for line in lines if line.x.size):
            steps = np.linspace(0, x.size - 1, 2000)
            fine = [np.interp(steps, np.arange(x.size), each) for each in (x, y)]
            places = (np.transpose(fine) - self._origin) / self._size
            if len(places := places[((places >= 0) & (places <= 1)).all(axis=1)]):
                is_cut = places[0, 0] < 0.01 or places[0, 1] > 0.99
                if not (is_cut and math.dist(places[0], places[-1]) < 0.05):
                    yield value, places

    def plot(self, places: Array, **style: Any) -> None:
        self._ax.plot(*(places * self._size + self._origin).T, **style)

    def label(self, text: str, place: Array, color: Any, **style: Any) -> None:
        style = {"ha": "center", "va": "center", "xytext": (0, 0), "fontsize": 8, **style}
        text = text.replace("-", "−")
        label = self._ax.annotate(
            text, place, xycoords="axes fraction", textcoords="offset points", color=color, **style
        )
        label.set_bbox(_BACKGROUND)
        self._labels.append(label)

    def thin_out(self, marks: Marks) -> None:
        """Label the points. Of the other labels, those stay that overlap none before them."""
        self._ax.figure.draw_without_rendering()
        taken = [text.get_window_extent() for text in (self._ax.title, *self._ax.get_xticklabels())]
        taken += self._label_points(marks)
        for label in self._labels:
            box = label.get_window_extent().padded(1)
            if box.count_overlaps(taken):
                label.remove()
            else:
                taken.append(box)

    def _label_points(self, marks: Marks) -> list[Any]:
        """Each takes the first place around its point that is free. It gives the room they take."""
        from matplotlib.transforms import Bbox

        if not marks.labels:
            return []
        dots = self._ax.transData.transform(np.transpose([marks.x, marks.y]))
        taken = [Bbox([dot - 5, dot + 5]) for dot in dots]
        path = np.linspace(dots[:-1], dots[1:], 60).reshape(-1, 2) if marks.are_connected else dots
        for text, x, y in zip(marks.labels, marks.x, marks.y, strict=True):
            label = self._ax.annotate(
                text, (x, y), (0, 0), textcoords="offset points", fontsize=9, fontweight="bold"
            )
            # A user's dollar signs are no mathematics.
            label.set(parse_math=False, zorder=5, bbox=_BACKGROUND)

            def placed(side: tuple[int, int], label: Any = label) -> Any:
                across, up = ("center", "left", "right"), ("center", "bottom", "top")
                label.set(position=(7 * side[0], 6 * side[1]), ha=across[side[0]], va=up[side[1]])
                return label.get_window_extent().padded(1)

            def clashes(side: tuple[int, int]) -> tuple[int, int]:
                box = placed(side)
                return box.padded(3).count_overlaps(taken), box.count_contains(path)

            taken.append(placed(min(_AROUND, key=clashes)).expanded(1.3, 1))
        return taken


def draw(chart: Chart, marks: Marks, ax: Any) -> None:
    _frame(chart, ax)
    canvas = _Canvas(ax, chart)
    _enthalpy(chart, canvas)
    _wet_bulb(chart, canvas)
    _relative_humidity(chart, canvas)
    _volume(chart, canvas)
    if marks.x.size:
        _points(marks, ax)
    canvas.thin_out(marks)


def _points(marks: Marks, ax: Any) -> None:
    from matplotlib.patches import FancyArrowPatch

    x, y, is_few = marks.x, marks.y, marks.x.size < 100
    if marks.are_connected:
        ax.plot(x, y, color="black", linewidth=1.4 if is_few else 0.5, zorder=3)
        head: dict[str, Any] = {"arrowstyle": "-|>", "color": "black", "linewidth": 0, "shrinkB": 3}
        for start, end in itertools.pairwise(zip(x, y, strict=True)) if is_few else ():
            ax.add_artist(FancyArrowPatch(start, end, mutation_scale=14, zorder=3, **head))
    style = {"markersize": 6, "markeredgecolor": "white"} if is_few else {"markersize": 1.5}
    ax.plot(x, y, "o", color="black", zorder=4, rasterized=x.size > 5000, **style)


def _frame(chart: Chart, ax: Any) -> None:
    from matplotlib.lines import Line2D
    from matplotlib.transforms import offset_copy

    units = chart.units
    degree, zero = SYMBOLS[units["temperature"]], {"SI": "0 °C", "IP": "0 °F"}[units["datum"]]
    ax.set(xlim=chart.temperatures, ylim=chart.ratios, xlabel=f"Dry bulb ({degree})")
    ax.set_ylabel(f"Mixing ratio ({units['mixing_ratio']} of dry air)")
    title = f"Moist air at {chart.pressure:.6g} {units['pressure']}"
    if chart.temperatures[0] < (0 if units["temperature"] == "degC" else 30):
        over = {"liquid": "liquid water", "ice": "ice", "auto": "ice below freezing"}
        title += f", saturated over {over.get(chart.phase, 'a mixed phase')}"
    ax.set_title(title, pad=20)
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
        f"Volume ({units['specific_volume'].replace('3', '³')} of dry air)": _VOLUME,
    }
    handles = [Line2D([], [], label=words, **style) for words, style in keys.items()]
    # Below the axes, since on a chart for hot air no corner is free.
    below = offset_copy(ax.transAxes, ax.figure, y=-34, units="points")
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below}
    ax.legend(handles=handles, ncols=3, fontsize=9, frameon=False, **place)


def _enthalpy(chart: Chart, canvas: _Canvas) -> None:
    """Its scale stands off the saturation curve, which leaves room for that of the wet bulb."""
    for value, places in canvas.visible(chart.enthalpy):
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
        canvas.label(f"{value:g}", end, _ENTHALPY["color"], **side)


def _wet_bulb(chart: Chart, canvas: _Canvas) -> None:
    for value, places in canvas.visible(chart.wet_bulb):
        canvas.plot(places, **_WET_BULB)
        text, start, color = f"{value:g}°", places[0], _WET_BULB["color"]
        if start[1] > 0.98:  # It comes in from above, where the enthalpy has its labels.
            canvas.label(text, places[np.argmin(abs(places[:, 1] - 0.965))], color)
        elif start[0] < 0.01:  # Likewise from the left.
            canvas.label(text, start, color, ha="right", va="top", xytext=(-2, -1))
        else:
            canvas.label(text, start, color, ha="right", va="bottom", xytext=(-2, 2))


def _relative_humidity(chart: Chart, canvas: _Canvas) -> None:
    """The labels lie on a diagonal that crosses all the curves."""
    for value, places in canvas.visible(chart.relative_humidity[::-1]):
        canvas.plot(places, **_SATURATION if value == 100 else _RELATIVE)
        if value < 100:
            crossing = np.argmin(abs(places[:, 1] - (0.2 + 0.0065 * value)) + (places[:, 0] > 0.95))
            canvas.label(f"{value:g} %", places[crossing], _RELATIVE["color"])


def _volume(chart: Chart, canvas: _Canvas) -> None:
    """The labels stand near the foot of the lines, below those of the relative humidity."""
    for value, places in canvas.visible(chart.specific_volume):
        canvas.plot(places, **_VOLUME)
        place = places[np.argmin(abs(places[:, 1] - 0.025) + (places[:, 0] > 0.975))]
        canvas.label(f"{value:g}", place, _VOLUME["color"])
