"""The lines of a psychrometric chart, as numbers in the chart's units."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._calls.calculate import calculate
from .._core.arrays import Array, Interval
from .._core.errors import import_extra
from .._core.settings import SILENT
from .._quantities.catalogue import unit_for
from .chart import Chart, Line

#: For each system, the units of the chart, and the temperatures that it shows unless told.
UNITS = {
    "SI": {"temperature": "degC", "mixing_ratio": "g/kg", "enthalpy": "kJ/kg", "pressure": "kPa",
           "specific_volume": "m3/kg"},
    "IP": {"temperature": "degF", "mixing_ratio": "gr/lb", "enthalpy": "Btu/lb", "pressure": "psi",
           "specific_volume": "ft3/lb"},
}  # fmt: skip
_USUAL_TEMPERATURES = {"SI": (0.0, 50.0), "IP": (30.0, 120.0)}
#: The chart reaches up to the air that has this dew point in K: 30 g/kg at one atmosphere.
_TOP_DEW_POINT = 304.85
#: Further relative humidities in %, for a chart that reaches into the air of dryers.
_DRYERS = (1, 2, 5)


class ChartAir:
    """Air at the chart's pressure. A line just ends where it has no value."""

    def __init__(self, system: str, pressure: float, options: Mapping[str, Any]) -> None:
        self._usual, self.pressure, self._options = _USUAL_TEMPERATURES[system], pressure, options
        temperatures = dict.fromkeys(["wet_bulb", "dry_bulb"], UNITS[system]["temperature"])
        others = {"relative_humidity": "%", "mole_fraction": "1", "dewpoint": "K"}
        self.units = {**UNITS[system], **temperatures, **others}

    def __call__(self, wanted: str, **inputs: Any) -> Any:
        inputs["pressure"] = self.pressure
        units = {"units": {name: self.units[name] for name in inputs}, "to": self.units[wanted]}
        return calculate(wanted, {**inputs, **units, **self._options, "out_of_range": SILENT})

    def temperatures_around(self, x: Array) -> Interval:
        """The usual ones, and room for `x`. Points that are all colder get a chart of their own."""
        low, high = self._usual
        if x.size and x.max() < low:
            return x.min() - 0.2 * (high - low), x.max() + 0.2 * (high - low)
        return min(low, x.min(initial=np.inf) - 3), max(high, x.max(initial=-np.inf) + 3)

    def ratios_around(self, y: Array, warmest: float) -> Interval:
        tops = [
            self("mixing_ratio", dewpoint=_TOP_DEW_POINT),
            self("mixing_ratio", mole_fraction=0.25),  # In a vacuum, water boils below that.
            self._saturated(warmest),
        ]
        return 0.0, max(np.fmin.reduce(tops), 1.1 * y.max(initial=0))

    def chart(self, temperatures: Interval, ratios: Interval) -> Chart:
        t = np.linspace(*temperatures, 600)
        is_hot = temperatures[1] > 1.6 * self._usual[1]
        relative = [
            Line(rh, t, self("mixing_ratio", temperature=t, relative_humidity=rh))
            for rh in [*(_DRYERS if is_hot else ()), *range(10, 101, 10)]
        ]
        corners = {"temperature": np.array(temperatures), "mixing_ratio": np.array(ratios)}

        def values(name: str, most: int = 16) -> list[float]:
            low, high = self(name, **corners)
            return _round_numbers(low, high, most)

        return Chart(
            self.pressure,
            self.units | {"datum": self._options["datum"]},
            str(self._options["phase"]),
            temperatures,
            ratios,
            relative,
            [self._from_saturation("wet_bulb", value, value) for value in values("wet_bulb")],
            [
                self._from_saturation(
                    "enthalpy", value, self("dry_bulb", enthalpy=value, relative_humidity=100)
                )
                for value in values("enthalpy")
            ],
            [self._of_volume(value, corners) for value in values("specific_volume", 10)],
        )

    def _saturated(self, temperature: Any) -> Any:
        return self("mixing_ratio", temperature=temperature, relative_humidity=100)

    def _from_saturation(self, name: str, value: float, temperature: float) -> Line:
        """The air with that `value`, from where it is saturated at `temperature` to dry air."""
        ratio = np.linspace(self._saturated(temperature), 0, 50)
        return Line(value, self("dry_bulb", **{name: value}, mixing_ratio=ratio), ratio)

    def _of_volume(self, value: float, corners: Mapping[str, Array]) -> Line:
        """The volume is all but proportional to the kelvin, so a few corrections find them."""
        ratio = np.linspace(corners["mixing_ratio"][1], corners["mixing_ratio"][0], 400)
        to_si = unit_for("temperature", self.units["temperature"], "").to_si
        t = np.full(ratio.shape, corners["temperature"][1])
        for _ in range(5):
            volume = self("specific_volume", temperature=t, mixing_ratio=ratio)
            t = to_si.inverse()(to_si(t) * value / volume)
        is_clear = ~(ratio > self._saturated(t))
        return Line(value, t[is_clear], ratio[is_clear])


def _round_numbers(low: float, high: float, most: int) -> list[float]:
    ticker = import_extra("matplotlib.ticker", "plot", "Plotting")
    if not np.isfinite(low + high):
        return []
    values = ticker.MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high)
    return [float(value) for value in values if low < value < high]
