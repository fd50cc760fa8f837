"""What the check against a second measure adds: python benchmarks/cross_check.py [--toy]

Each call is timed with a second measure in the data, and with that one under a name that says
nothing, so that the search has as many variables to judge. The call's own arithmetic would drown
the difference for large data, so there the check is also timed by itself.
"""

import numpy as np
import pandas as pd
import xarray as xr
from harness import TOY, best_times, print_machine, print_table

import psat_plugin as pp
from psat_plugin._calls.cross_check import checked_inputs, cross_check
from psat_plugin._quantities.catalogue import RESULTS

SHAPES = [(10, 10)] if TOY else [(10, 10), (100, 100), (1000, 1000), (20, 500, 1000)]
#: The phase of the second measure. One over ice disagrees, so that every other reading is tried.
CASES = {"agrees": "liquid", "is over ice": "auto"}


def air(shape, phase):
    rng = np.random.default_rng(0)
    dims = ("time", "lat", "lon")[-len(shape) :]
    t = xr.DataArray(rng.uniform(235, 300, shape), dims=dims, attrs={"units": "K"})
    td = t.copy(data=t.values - rng.uniform(5, 15, shape))
    rh = pp.relative_humidity(temperature=t, dewpoint=td, phase=phase)
    return xr.Dataset({"t2m": t, "d2m": td, "rh": (dims, rh.values, {"units": "%"})})


def as_frame(ds):
    return pd.DataFrame({f"{name} ({x.units})": x.values.ravel() for name, x in ds.items()})


def row(container, shape, case):
    ds = air(shape, CASES[case])
    checked, unchecked = ds, ds.rename(rh="abc").assign(abc=ds.rh.assign_attrs(units="m"))
    if container == "DataFrame":
        checked, unchecked = as_frame(checked), as_frame(unchecked)
    psat = checked.psat
    assert psat.check().agrees.item() == (case == "agrees")
    search = psat._search(RESULTS["vpd"], {})
    data = psat._data(search, checked_inputs(search))
    calls = {
        "with": psat.vpd,
        "without": unchecked.psat.vpd,
        "alone": lambda: cross_check(search, data),
    }
    ms = {name: 1e3 * each for name, each in best_times(calls, 4).items()}
    times = (ms["without"], ms["with"], ms["with"] - ms["without"], ms["alone"])
    return [container, f"{np.prod(shape):,}", case, *(f"{each:.2f}" for each in times)]


if __name__ == "__main__":
    print_machine("xarray", "pandas")
    header = ["container", "values", "the second measure", "ms without", "with", "added", "alone"]
    containers = ("Dataset", "DataFrame")
    print_table(
        header, [row(c, shape, case) for c in containers for shape in SHAPES for case in CASES]
    )
