"""A signal from another process ends the command, and leaves neither an output nor a draft."""

import gzip
import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX signals")

SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"]
#: Only a command that hangs takes this many seconds, however busy the machine is.
HANGING = 60


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    field = np.broadcast_to(np.linspace(275, 300, 1000, dtype="f4"), (24, 500, 1000))
    xr.Dataset({"t2m": (("time", "y", "x"), field, {"units": "K"})}).to_netcdf(folder / "in.nc")
    text = b"n,T (degC)\n" + b"1,20.5\n" * 1_000_000
    (folder / "in.csv").write_bytes(text)
    (folder / "in.nc.gz").write_bytes(gzip.compress((folder / "in.nc").read_bytes(), 1))
    pd.DataFrame({"T (degC)": np.linspace(1, 30, 3_000_000)}).to_parquet(folder / "in.parquet")
    return folder


@pytest.fixture
def start(tmp_path):
    """Start Python in an empty folder, which is also its temporary one, and wait for a draft."""
    started = []

    def run(*arguments, ignoring=None, **options):
        def as_at_a_terminal():
            for name in SIGNALS:
                action = signal.SIG_IGN if name == ignoring else signal.SIG_DFL
                signal.signal(getattr(signal, name), action)

        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)],
            cwd=tmp_path,
            env=os.environ | {"TMPDIR": str(tmp_path)},
            preexec_fn=as_at_a_terminal,
            **options,
        )
        started.append(process)
        while not any(tmp_path.glob(".psat-*/*")):
            assert process.poll() is None
            time.sleep(0.002)
        return process

    yield run
    for process in started:
        with process:
            process.kill()


@pytest.mark.parametrize(
    ("seed", "given", "output"),
    [
        (0, "in.nc", "out.nc"),
        (1, "in.nc", "out.nc"),
        (2, "in.nc.gz", "out.nc"),
        (3, "in.nc", "out.zarr"),
        (4, "in.csv", "out.csv"),
        (5, "in.csv", "out.csv.gz"),
        (6, "in.csv", "out.xlsx"),
        (7, "in.parquet", "out.parquet"),
    ],
)
def test_a_signal_at_a_random_moment(start, inputs, tmp_path, seed, given, output):
    number = getattr(signal, SIGNALS[seed % 3])
    # The command waits at its end, so that on no machine is it done before the signal comes.
    code = (
        "import time; from psat_plugin._files import scratch; from psat_plugin._cli import main;"
        "scratch.finish_regardless = lambda: time.sleep(600); main()"
    )
    process = start("-c", code, "compute", inputs / given, "psat", "slope", "-o", output)
    time.sleep(random.Random(seed).uniform(0, 0.4))
    process.send_signal(number)
    process.send_signal(number)
    assert process.wait(HANGING) == -number
    assert os.listdir(tmp_path) == []


def test_a_signal_while_standard_input_is_awaited(start, tmp_path):
    process = start("-m", "psat_plugin", "compute", "-", stdin=subprocess.PIPE)
    process.terminate()
    assert process.wait(HANGING) == -signal.SIGTERM
    assert os.listdir(tmp_path) == []


def test_a_library_that_never_returns_delays_no_signal(start, tmp_path):
    code = (
        "import hashlib, runpy, sys; scratch = runpy.run_path(sys.argv[1]);"
        "scratch['take_over_signals'](); (scratch['new_folder']() / 'draft').touch();"
        "hashlib.pbkdf2_hmac('sha512', b'', b'', 2**31 - 1)"
    )
    process = start("-c", code, Path(__file__).parents[2] / "psat_plugin/_files/scratch.py")
    time.sleep(0.1)
    process.terminate()
    assert process.wait(HANGING) == -signal.SIGTERM
    assert os.listdir(tmp_path) == []


def test_under_nohup_a_hangup_is_ignored(start, inputs, tmp_path):
    arguments = ["compute", inputs / "in.nc", "-o", "out.nc"]
    process = start("-m", "psat_plugin", *arguments, ignoring="SIGHUP")
    process.send_signal(signal.SIGHUP)
    assert process.wait(HANGING) == 0
    assert os.listdir(tmp_path) == ["out.nc"]
