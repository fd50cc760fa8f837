"""Time against size from 1 to 10⁸ values, and speed against error. It needs about 8 GB.

The plot is saved under the name given as the argument, or as scaling.png.
"""

import sys
import warnings

import matplotlib.figure
import numpy as np
import peers
from harness import best_times, print_machine, print_table

SIZES = [10**power for power in range(9)]
#: CoolProp's time per value is level long before this, and more would take minutes.
COOLPROP_MOST = 10**6
LIBRARIES = {
    "psat-plugin": peers.ours,
    "earthkit-meteo": peers.by_earthkit,
    "MetPy": peers.by_metpy,
    "xclim": peers.by_xclim,
    "CoolProp IF97": peers.by_coolprop,
    "plain copy": lambda kelvin: kelvin.copy,
}
EQUATIONS = {
    "psat-plugin wexler1976": peers.ours,
    "psat-plugin iapws95": lambda kelvin: peers.ours(kelvin, "iapws95"),
    "earthkit-meteo": peers.by_earthkit,
    "MetPy": peers.by_metpy,
    "xclim tetens30": peers.by_xclim,
    "xclim sonntag90": lambda kelvin: peers.by_xclim(kelvin, "sonntag90"),
    "CoolProp IF97": peers.by_coolprop,
}


def temperatures(size: int) -> np.ndarray:
    return np.random.default_rng(0).uniform(273.16, 323.15, size)


def against_size(ax) -> None:
    times: dict[str, dict[int, float]] = {name: {} for name in LIBRARIES}
    for size in SIZES:
        kelvin = temperatures(size)
        names = [name for name in LIBRARIES if "CoolProp" not in name or size <= COOLPROP_MOST]
        for name, time in best_times({name: LIBRARIES[name](kelvin) for name in names}, 4).items():
            times[name][size] = time
    rows = [
        (
            f"{size:,}",
            *(f"{1e3 * each[size]:.3g}" if size in each else "" for each in times.values()),
        )
        for size in SIZES
    ]
    print_table(("Values; times in ms", *times), rows)
    for name, each in times.items():
        ax.loglog(list(each), [1e9 * time / size for size, time in each.items()], ".-", label=name)
    ax.set(xlabel="values in one call", ylabel="ns per value", title="Time against size")
    ax.legend()


def against_error(ax) -> None:
    kelvin = temperatures(10**7)
    times = best_times({name: make(kelvin) for name, make in EQUATIONS.items()})
    sample = kelvin[:20_000]
    reference, rows = peers.by_coolprop(sample, "Water")(), []
    for name, make in EQUATIONS.items():
        result = make(sample)()
        error = 1e6 * np.abs(np.asarray(getattr(result, "magnitude", result)) / reference - 1).max()
        speed = 1e9 * times[name] / kelvin.size
        rows.append((name, f"{speed:.3g}", f"{error:.3g}"))
        ax.loglog(speed, error, "o", label=name)
    print_table(("Equation", "ns per value", "largest deviation from IAPWS-95 in ppm"), rows)
    ax.set(xlabel="ns per value, on 10⁷ values", ylabel="largest deviation from IAPWS-95 (ppm)")
    ax.set_title("Speed against error, 0.01 to 50 °C")
    ax.legend(loc="lower right")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print_machine(*peers.PACKAGES)
    figure = matplotlib.figure.Figure((11, 4.5), layout="constrained")
    left, right = figure.subplots(1, 2)
    against_error(right)
    against_size(left)
    figure.savefig(sys.argv[1] if sys.argv[1:] else "scaling.png", dpi=100)
