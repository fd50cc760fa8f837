"""What a script pays that calls once: the import and the first call, in a fresh process.

The process has xarray loaded and its data made before the clock starts.
"""

import compileall
import importlib.util
import subprocess
import sys

from harness import TOY, print_machine, print_table

#: An array with a name is also checked for being a temperature, which loads the search.
FIELDS = [(1000, None)] if TOY else [(10**4, None), (10**6, None), (10**6, "t2m"), (10**7, None)]
RUNS = 1 if TOY else 15
CONTENDERS = {
    "psat-plugin": ("import psat_plugin", "field.psat()"),
    "earthkit-meteo": (
        "from earthkit.meteo import thermo",
        "thermo.saturation_vapour_pressure(field, phase='water')",
    ),
}
SCRIPT = """
import time, warnings
import numpy as np, xarray as xr
warnings.simplefilter("ignore")
kelvin = np.random.default_rng(0).uniform(233.15, 323.15, {size})
field = xr.DataArray(kelvin, name={name!r}, attrs=dict(units="K"))
start = time.perf_counter()
{importing}
imported = time.perf_counter()
result = {call}
print(imported - start, time.perf_counter() - imported)
"""


def seconds(size: int, name: str | None, importing: str, call: str) -> list[float]:
    """For the import, and for the call."""
    script = SCRIPT.format(size=size, name=name, importing=importing, call=call)
    return list(map(float, subprocess.check_output([sys.executable, "-c", script]).split()))


if __name__ == "__main__":
    print_machine("xarray", "earthkit-meteo")
    # An installed package comes with its bytecode, and a checkout may have none.
    (folder,) = importlib.util.find_spec("psat_plugin").submodule_search_locations
    compileall.compile_dir(folder, quiet=1)
    rows = []
    for size, label in FIELDS:
        # They take turns, so that a busy spell falls on both alike.
        turns = [[seconds(size, label, *code) for code in CONTENDERS.values()] for _ in range(RUNS)]
        best = [min(runs, key=sum) for runs in zip(*turns, strict=True)]
        for name, times in zip(CONTENDERS, best, strict=True):
            milliseconds = (f"{1e3 * time:.0f}" for time in (*times, sum(times)))
            values = f"{size:,}" + (f", named {label}" if label else "")
            rows.append((values, name, *milliseconds, f"{sum(times) / sum(best[-1]):.2f}"))
    print_table(("Values", "", "import, ms", "call, ms", "both, ms", "times earthkit-meteo"), rows)
