"""What the check against a second measure adds: python benchmarks/cross_check.py [--toy]

The check is timed where it runs, inside a real call of `vpd`. It then meets the caches as that call
has left them, which after large data is cold. The difference between a call with the check and
one without would be mostly noise, where each takes 30 ms. The figures are the median and the ninth
decile of the thread's CPU time in choosing the second measure, sampling, comparing and warning.
"""

import time
import warnings
from unittest import mock

import numpy as np
import pandas as pd
import xarray as xr
from harness import TOY, print_machine, print_table

import psat_plugin as pp
from psat_plugin._api.accessors import searching

#: The largest first, before many calls have had the check's own formulas compiled.
SHAPES = [(10, 10)] if TOY else [(20, 500, 1000), (1000, 1000), (100, 100), (10, 10)]
#: The phase of the second measure. One over ice disagrees, so that every other reading is tried.
CASES = {"agrees": "liquid", "is over ice": "auto"}
#: All that a method does for the check.
STEPS = ("inputs_to_check", "cross_check", "warn")
#: For each row.
CALLS = 3 if TOY else 15


def air(shape, phase):
    rng = np.random.default_rng(0)
    dims = ("time", "lat", "lon")[-len(shape) :]
    t = xr.DataArray(rng.uniform(235, 300, shape), dims=dims, attrs={"units": "K"})
    td = t.copy(data=t.values - rng.uniform(5, 15, shape))
    rh = pp.relative_humidity(temperature=t, dewpoint=td, phase=phase)
    return xr.Dataset({"t2m": t, "d2m": td, "rh": (dims, rh.values, {"units": "%"})})


def as_frame(ds):
    return pd.DataFrame({f"{name} ({x.units})": x.values.ravel() for name, x in ds.items()})


def milliseconds_in_check(call):
    spent = []

    def timed(step):
        def run(*args, **keywords):
            start = time.thread_time()
            result = step(*args, **keywords)
            spent.append(time.thread_time() - start)
            return result

        return run

    with mock.patch.multiple(searching, **{x: timed(getattr(searching, x)) for x in STEPS}):
        call()
    assert len(spent) >= 2, "The call no longer checks by these steps."
    return 1e3 * sum(spent)


def row(container, shape, case):
    ds = air(shape, CASES[case])
    psat = (as_frame(ds) if container == "DataFrame" else ds).psat
    assert psat.check().agrees.item() == (case == "agrees")
    psat.vpd()
    times = np.quantile([milliseconds_in_check(psat.vpd) for _ in range(CALLS)], [0.5, 0.9])
    return [container, f"{np.prod(shape):,}", case, *(f"{each:.2f}" for each in times)]


if __name__ == "__main__":
    warnings.simplefilter("ignore", pp.InputWarning)
    print_machine("xarray", "pandas")
    header = ["container", "values", "the second measure", "median, ms", "ninth decile, ms"]
    containers = ("Dataset", "DataFrame")
    print_table(
        header, [row(c, shape, case) for shape in SHAPES for c in containers for case in CASES]
    )
