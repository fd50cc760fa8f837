import importlib.util
import itertools
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import dask
import hypothesis
import numpy as np
import pytest
from click.testing import CliRunner

import psat_plugin as pp
from psat_plugin._backends import registry
from psat_plugin._cli import main

hypothesis.settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
hypothesis.settings.load_profile("seeded")


@pytest.fixture(scope="session")
def samples():
    """The folder of providers' files, which are not part of the project."""
    folder = os.environ.get("PSAT_SAMPLE_DATA")
    if not folder:
        pytest.skip("set PSAT_SAMPLE_DATA to the folder of providers' sample files")
    return Path(folder).resolve()


@pytest.fixture
def clean_registry(monkeypatch):
    """Whatever the test registers is forgotten afterwards."""
    pp.formulations()
    monkeypatch.setattr(registry._registry, "records", dict(registry._registry.records))


@pytest.fixture
def psychrolib(monkeypatch):
    """A copy of PsychroLib that finds no numba, with which it would compile for minutes."""
    monkeypatch.setitem(sys.modules, "numba", None)
    spec = importlib.util.find_spec("psychrolib")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture
def no_computing():
    """A context in which any dask computation fails the test."""

    def refuse(*args, **kwargs):
        raise AssertionError("dask computed something")

    return lambda: dask.config.set(scheduler=refuse)


@pytest.fixture
def python(tmp_path):
    """Run code in a fresh interpreter, and return what it printed."""
    numbers = itertools.count()

    def run(code, **environment):
        script = tmp_path / f"script{next(numbers)}.py"
        script.write_text(textwrap.dedent(code), encoding="utf-8")
        env = {k: str(v) for k, v in (os.environ | environment).items() if v is not None}
        done = subprocess.run(
            [sys.executable, script],
            env=env,
            cwd=tmp_path,
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    return run


@pytest.fixture
def psat(tmp_path, monkeypatch):
    """Run the command in an empty folder, and check its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0, stdin=None):
        result = CliRunner().invoke(main, list(map(str, arguments)), stdin, catch_exceptions=False)
        assert status in (None, result.exit_code), result.output
        if result.exit_code:
            assert result.stderr.count("Error:") == 1
        return result

    return run


@pytest.fixture
def stored():
    """A netCDF variable's type, dimensions, raw numbers and attributes."""
    import netCDF4

    def read(path, name):
        with netCDF4.Dataset(path) as file:
            file.set_auto_maskandscale(False)
            file.set_auto_chartostring(False)
            variable = file[name]
            attrs = {k: repr(v) for k, v in vars(variable).items() if k != "coordinates"}
            return variable.dtype, variable.dimensions, np.asarray(variable[...]).tobytes(), attrs

    return read
