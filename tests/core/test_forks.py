"""A process that forks while another thread is in a first call."""

import os

import pytest

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")

#: Each call is the first to import its module, in the midst of which the main thread forks.
FORKS_IN_FIRST_CALLS = """
import os, signal, sys, threading, time
import xarray as xr
import psat_plugin as pp

class SlowImport:
    def find_spec(self, name, *_):
        if name.startswith(slow) and not begun.is_set():
            begun.set()
            time.sleep(0.2)

slow, begun = "nothing", threading.Event()
sys.meta_path.insert(0, SlowImport())
warm = xr.DataArray([20.0], attrs={"units": "degC"})
for slow, call in [
    ("psat_plugin._physics.", lambda: pp.dewpoint(vapor_pressure=2339.0, units="Pa")),
    ("psat_plugin._api.accessors.", lambda: warm.psat()),
    ("psat_plugin._backends.gold", pp.formulations),
    ("pint.", lambda: pp.psat("20 degC")),
]:
    begun.clear()
    thread = threading.Thread(target=call)
    thread.start()
    assert begun.wait(20), slow
    if not os.fork():
        signal.alarm(20)
        call()
        os._exit(0)
    print(os.wait()[1])
    thread.join()
"""


def test_the_child_does_not_hang_in_an_import(python):
    assert python(FORKS_IN_FIRST_CALLS).split() == ["0"] * 4
