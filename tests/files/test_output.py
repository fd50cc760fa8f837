import os
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

from psat_plugin._files.output import all_or_none, replacing

TEXT = "n,T (C)\n" + "1,20.5\n" * 60_000
PAIRS = [("in.csv", "out.csv"), ("in.csv", "out.xlsx"), ("in.nc", "out.nc"), ("in.nc", "out.zarr")]


def snapshot():
    return {
        path: path.is_file() and path.read_bytes()
        for path in Path().rglob("*")
        if path.suffix != ".py"
    }


@pytest.fixture
def earlier(psat):
    """Inputs, and an earlier output of each kind."""
    Path("in.csv").write_text(TEXT)
    xr.Dataset({"t": ("x", np.linspace(280, 300, 99_999), {"units": "K"})}).to_netcdf("in.nc")
    for _, output in PAIRS:
        psat("table", 1, 2, 1, "-o", output)
    return snapshot()


@pytest.mark.parametrize(("given", "output"), PAIRS)
def test_an_output_is_replaced_only_with_force(psat, earlier, given, output):
    assert "--force" in psat("compute", given, "-o", output, status=1).stderr
    assert snapshot() == earlier
    Path("in.csv").write_text(TEXT[:50])
    psat("compute", given, "-o", output, "--force")
    assert {p.parts[0] for p, data in snapshot().items() if earlier.get(p) != data} == {
        "in.csv",
        output,
    }


def test_force_never_replaces_the_input_or_a_folder(psat, earlier):
    os.link("in.csv", "twin.csv")
    Path("keep.zarr").mkdir()
    before = snapshot()
    for given, output in (
        ("in.csv", "in.csv"),
        ("in.csv", "twin.csv"),
        ("in.nc", "keep.zarr"),
        ("out.zarr", "out.zarr/a.nc"),
    ):
        psat("compute", given, "-o", output, "--force", status=1)
    assert snapshot() == before


def test_a_late_failure_leaves_nothing(psat, earlier):
    Path("in.csv").write_text(TEXT + "1,-5\n")
    before = snapshot()
    for output in ([], ["-o", "out.csv", "--force"]):
        assert not psat("compute", "in.csv", "--out-of-range", "raise", *output, status=1).stdout
    assert snapshot() == before


@pytest.mark.skipif(os.name != "posix", reason="it reads POSIX permissions")
def test_a_draft_lies_in_a_folder_with_the_usual_permissions(psat):
    """On Windows a file keeps those of the folder that it was made in."""
    Path("usual").mkdir()
    with replacing(Path("out.csv"), force=False) as draft:
        assert draft.parent.stat().st_mode == Path("usual").stat().st_mode
        draft.touch()


@pytest.mark.skipif(os.name != "posix", reason="it reads POSIX permissions")
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_replaced_output_keeps_its_permissions(psat, mode):
    Path("out.csv").write_text("private")
    Path("out.csv").chmod(mode)
    psat("table", 1, 2, 1, "-o", "out.csv", "--force")
    assert Path("out.csv").read_text().startswith("temperature")
    assert Path("out.csv").stat().st_mode & 0o777 == mode


@pytest.mark.skipif(os.name != "posix", reason="it needs POSIX limits")
def test_a_lack_of_room_is_named_and_leaves_nothing(python, earlier):
    said = python(f"""
        import resource
        from click.testing import CliRunner
        from psat_plugin._cli import main

        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))
        for given, output in {PAIRS}:
            arguments = ["compute", given, "-o", output, "--force"]
            result = CliRunner().invoke(main, arguments, catch_exceptions=False)
            print(result.exit_code, result.stderr.strip())
    """)
    assert said.splitlines() == [
        f"1 Error: {output} was not written: File too large. Make room, or write elsewhere."
        for _, output in PAIRS
    ]
    assert snapshot() == earlier


def test_of_two_outputs_neither_appears_if_one_fails(psat):
    with pytest.raises(ZeroDivisionError), all_or_none():  # noqa: PT012
        with replacing(Path("first.csv"), force=False) as draft:
            draft.touch()
        raise ZeroDivisionError
    assert os.listdir() == []


@pytest.mark.parametrize(
    "words", [["compute", "-"], ["compare", "--plot", "new.png"], ["compute", "lost.csv"]]
)
def test_an_output_is_replaced_beside_a_name_that_is_no_file(psat, tmp_path, words):
    (tmp_path / "out.csv").write_text("old")
    result = psat(*words, "-o", "out.csv", "--force", stdin="T (degC)\n20\n", status=None)
    if "lost.csv" in words:
        assert "There is no file lost.csv" in result.stderr
    assert ((tmp_path / "out.csv").read_text() == "old") == ("lost.csv" in words)
