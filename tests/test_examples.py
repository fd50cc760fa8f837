"""Every example in the README and the manual runs, and prints what it shows.

A ``pycon`` block is a doctest, a ``python`` block is run, and so is each ``$ psat`` line of a
``console`` block. The blocks of one page share their names and a folder that holds the files of
`make_files`. Run as a script, this checks the pages named, with nothing but the package.
"""

import doctest
import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import xarray as xr

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def make_files():
    """Small stand-ins for the user's own files that the pages mention."""
    t2m = np.linspace(280, 305, 24, dtype=np.float32).reshape(2, 3, 4)
    fields = {"t2m": (t2m, "K"), "d2m": (t2m - 5, "K"), "sp": (0 * t2m + 1e5, "Pa")}
    dims = ("time", "latitude", "longitude")
    xr.Dataset({k: (dims, x, {"units": u}) for k, (x, u) in fields.items()}).to_netcdf("era5.nc")
    Path("cmip").mkdir(exist_ok=True)
    days = np.array(["2015-01-01", "2015-01-02"], "datetime64[ns]")
    extremes = {"tasmin": t2m - 9, "tasmax": t2m, "hursmin": t2m - 260, "hursmax": t2m - 205}
    for name, x in extremes.items():
        attrs = {"units": "K" if name.startswith("tas") else "%"}
        xr.DataArray(x, {"time": days}, dims, name, attrs).to_netcdf(f"cmip/{name}_day_2015.nc")
    Path("station.csv").write_text("time,Temp (°C),RH (%)\n09:00,20,50\n10:00,25,40\n", "utf-8")
    Path("log.txt").write_text("T1 T2\n68.0 70.1\n")

    from psat_plugin.papers import gold

    gold.printed_run(2, 1).to_pandas().to_csv("run.csv", header=["T (K)", "p (atm)"], index=False)


def check_page(page):
    text, names = page.read_text(encoding="utf-8"), {"__name__": "example"}
    make_files()
    for block in re.finditer(
        r"^```(pycon|python|console)\n(.*?)^```", text, re.DOTALL | re.MULTILINE
    ):
        kind, code, line = block[1], block[2], text.count("\n", 0, block.start(2))
        if kind == "python":
            exec(code, names)
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), line)
            result = doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False)
            assert result.attempted
            assert not result.failed
            names = test.globs
        else:
            for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", code, re.MULTILINE):
                program, *arguments = shlex.split(command, comments=True)
                assert program == "psat"
                done = subprocess.run(
                    [sys.executable, "-m", "psat_plugin", *arguments],
                    capture_output=True,
                    encoding="utf-8",
                )
                assert done.returncode == 0, done.stderr
                assert not shown or doctest.OutputChecker().check_output(
                    shown, done.stdout, FLAGS
                ), done.stdout


def pytest_generate_tests(metafunc):
    if "page" in metafunc.fixturenames:
        with_examples = [
            page for page in PAGES if re.search("```(py|console)", page.read_text("utf-8"))
        ]
        metafunc.parametrize("page", with_examples, ids=lambda page: page.stem)


def test_page(page, tmp_path, monkeypatch, clean_registry):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONUTF8", "1")
    check_page(page)
    # The pictures in a folder named after the page are those that its code draws.
    shown = re.findall(rf"\]\({page.stem}/(\S+\.png)\)", page.read_text("utf-8"))
    assert [name for name in shown if not (tmp_path / name).exists()] == []


def test_quickstart(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    make_files()
    for arguments, shown in (([], "'latitude': 5"), (["era5.nc"], "'longitude': 4")):
        output = subprocess.check_output(
            [sys.executable, ROOT / "examples" / "quickstart.py", *arguments], text=True
        )
        assert all(words in output for words in ("3169.920 Pa", "3168.739 Pa", "917 ppm", shown))


if __name__ == "__main__":
    for name in sys.argv[1:]:
        check_page(Path(name))
