"""A message names only a cause that was seen."""

import errno
import gzip
import os
import re
from pathlib import Path

import netCDF4
import numpy as np
import pytest
import xarray as xr

from psat_plugin._files import failures

GUESSES = "damaged|cut off|disk|room|memory"


@pytest.fixture(autouse=True)
def grid(psat):
    values = np.random.default_rng(0).uniform(280, 300, 5000)
    dataset = xr.Dataset({"t2m": ("x", values, {"units": "K"})})
    dataset.to_netcdf("in.nc", encoding={"t2m": {"zlib": True}})


def failing(error):
    def fail(*_, **__):
        raise error

    return fail


STAGES = {
    "opening": "xarray.open_dataset",
    "reading": "xarray.backends.netCDF4_.NetCDF4ArrayWrapper._getitem",
    "writing": "xarray.Dataset.to_netcdf",
}


@pytest.mark.parametrize("stage", STAGES)
@pytest.mark.parametrize(
    "error", [MemoryError(), OSError(errno.ENOMEM, "no"), RuntimeError("NetCDF: HDF error")]
)
def test_running_out_of_memory_is_said(psat, monkeypatch, stage, error):
    monkeypatch.setattr(STAGES[stage], failing(error))
    if isinstance(error, RuntimeError):  # It shows only when more is asked for.
        monkeypatch.setattr(failures, "_MEMORY_PROBE", 1 << 62)
    assert "Out of memory" in psat("compute", "in.nc", "-o", "out.nc", status=1).stderr
    assert os.listdir() == ["in.nc"]


@pytest.mark.parametrize("stage", STAGES)
def test_an_unknown_failure_has_the_librarys_words_and_no_guess(psat, monkeypatch, stage):
    monkeypatch.setattr(STAGES[stage], failing(RuntimeError("NetCDF: Filter error")))
    said = psat("compute", "in.nc", "-o", "out.nc", status=1).stderr
    assert "(NetCDF: Filter error)" in said
    assert ("out.nc" if stage == "writing" else "in.nc") in said
    assert not re.search(GUESSES, said)


def test_values_that_cannot_be_read_are_not_blamed_on_the_output(psat):
    data = Path("in.nc").read_bytes()
    Path("in.nc").write_bytes(data[:-5000] + bytes(1000) + data[-4000:])
    said = psat("compute", "in.nc", "-o", "out.nc", status=1).stderr
    assert "'t2m' in in.nc could not be read" in said


def test_a_failing_disk_is_no_damaged_archive(psat, monkeypatch):
    Path("in.gz").write_bytes(gzip.compress(b"T (degC)\n20\n"))
    monkeypatch.setattr(gzip.GzipFile, "read", failing(OSError(errno.EIO, "Input/output error")))
    said = psat("compute", "in.gz", status=1).stderr
    assert "Input/output error" in said
    assert not re.search(GUESSES, said)


@pytest.mark.parametrize("paths", [("Données/in.nc", "out.nc"), ("in.nc", "Données/out.nc")])
def test_a_path_beyond_ascii_works_or_is_named_as_the_cause(psat, monkeypatch, paths):
    Path("Données").mkdir()
    Path("Données/in.nc").write_bytes(Path("in.nc").read_bytes())
    arguments = ["compute", paths[0], "-o", paths[1], "--force"]
    first = psat(*arguments, status=None if os.name == "nt" else 0)

    class AsOnWindows(netCDF4.Dataset):
        def __init__(self, path, *more, **options):
            if not str(path).isascii():
                raise OSError(errno.EACCES, "Permission denied", str(path))
            super().__init__(path, *more, **options)

    if first.exit_code == 0:
        monkeypatch.setattr(netCDF4, "Dataset", AsOnWindows)
    said = psat(*arguments, status=1).stderr
    assert "letters beyond ASCII, 'é'" in said
    assert not re.search(GUESSES, said)
