"""A compressed file gives what the plain one gives, or is refused."""

import bz2
import gzip
import io
import lzma
import os
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xarray as xr
from hypothesis import HealthCheck, given, settings, strategies as st

from psat_plugin._files import limits

TABLE = ("time,Temp (°C),RH (%)\n" + "".join(f"{i},{i % 30},50\n" for i in range(300))).encode()
AT_20 = pytest.approx(2339.26, abs=0.005)


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name.replace("_", ".")), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


PACKERS = {
    "gz": lambda data: gzip.compress(data, mtime=0),
    "bz2": bz2.compress,
    "xz": lzma.compress,
    "zip": lambda data: zipped(data_csv=data),
}


def run(psat, data, *arguments, **options):
    Path("in").write_bytes(data)
    return psat("compute", "in", *arguments, **options)


@pytest.mark.parametrize("suffix", PACKERS)
def test_a_packed_table_gives_the_same_and_can_be_written_packed(psat, suffix):
    packed, plain = PACKERS[suffix](TABLE), run(psat, TABLE, "vpd").stdout
    assert run(psat, packed, "vpd").stdout == plain
    assert psat("compute", "-", "vpd", stdin=packed).stdout == plain
    run(psat, packed, "vpd", "-o", f"out.csv.{suffix}")
    written = Path(f"out.csv.{suffix}").read_bytes()
    if suffix == "zip":
        assert zipfile.ZipFile(io.BytesIO(written)).read("out.csv").decode() == plain
    else:
        assert {"gz": gzip, "bz2": bz2, "xz": lzma}[suffix].decompress(written).decode() == plain


def test_the_first_member_with_the_columns_sought(psat):
    data = zipped(
        logo_png=b"\x89PNG....",
        readme_txt=b"Measured in the garden.\n",
        sites_csv=b"id,height\n1,55\n",
        a_csv=b"T (C)\n20\n",
        b_csv=b"T1 (C)\n30\n",
    )
    assert "member 'a.csv'" in run(psat, data).stderr
    assert "member 'b.csv'" in run(psat, data, "--temperature", "T1").stderr
    assert "member 'b.csv'" in run(psat, data, "--member", "B*").stderr
    assert "Did you mean" in run(psat, data, "--member", "c.csv", status=1).stderr
    assert "a picture" in run(psat, data, "--member", "logo.png", status=1).stderr


def test_grids_and_workbooks_in_archives(psat):
    xr.Dataset({"tas": ("x", [20.0], {"units": "degC"})}).to_netcdf("air.nc")
    xr.Dataset({"tp": ("x", [1.0], {"units": "mm"})}).to_netcdf("rain.nc")
    air, rain = Path("air.nc").read_bytes(), Path("rain.nc").read_bytes()
    for data in (gzip.compress(air), zipped(readme_txt=b"Hello", rain_nc=rain, air_nc=air)):
        run(psat, data, "-o", "out.nc", "--force")
        assert xr.load_dataset("out.nc").saturation_vapor_pressure.item() == AT_20
    book = openpyxl.Workbook()
    book.active["A1"], book.active["A2"] = "T (C)", 20
    book.save("book.xlsx")
    run(psat, zipped(readme_txt=b"Hello", book_xlsx=Path("book.xlsx").read_bytes()), "-o", "o.xlsx")
    assert openpyxl.load_workbook("o.xlsx").active["B2"].value == AT_20


@pytest.mark.parametrize("suffix", PACKERS)
def test_the_limit_holds_to_the_byte(psat, monkeypatch, suffix):
    monkeypatch.setattr(limits, "UNPACKED_SIZE", len(TABLE))
    run(psat, PACKERS[suffix](TABLE))
    said = run(psat, PACKERS[suffix](TABLE + b"\n"), "-o", "out.csv", status=1).stderr
    assert "more than the limit" in said
    assert os.listdir() == ["in"]


@pytest.mark.skipif(not Path("/proc/self/statm").exists(), reason="it needs Linux's cap on memory")
def test_a_bomb_and_a_cut_off_file_are_refused_under_a_cap_on_memory(python, tmp_path):
    block = gzip.compress(b"1,20,50\n" * (1 << 21))
    bomb = gzip.compress(TABLE) + block * (limits.UNPACKED_FREELY // (8 << 21))
    (tmp_path / "bomb.gz").write_bytes(bomb)
    (tmp_path / "cut.gz").write_bytes(bomb[: len(block) // 2])
    said = python("""
        import resource
        from click.testing import CliRunner
        from psat_plugin._cli import main

        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + (200 << 20),) * 2)
        for name in ("bomb.gz", "cut.gz"):
            print(CliRunner().invoke(main, ["compute", name, "-o", "out.csv"]).stderr.strip())
    """)
    first, second = said.splitlines()
    assert "more than the limit of 256 MiB" in first
    assert "cut off" in second
    assert {path.suffix for path in tmp_path.iterdir()} == {".gz", ".py"}


@settings(max_examples=120, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.sampled_from(list(PACKERS)), st.floats(0, 1), st.none() | st.integers(1, 255))
def test_a_damaged_archive_gives_the_right_result_or_an_error(psat, suffix, place, flip):
    data = bytearray(PACKERS[suffix](TABLE))
    index = int(place * (len(data) - 1))
    data[index:] = b"" if flip is None else bytes([data[index] ^ flip]) + data[index + 1 :]
    result = run(psat, data, status=None)
    assert (result.exit_code, result.stdout) in ((1, ""), (0, run(psat, TABLE).stdout))


def test_of_members_whose_names_say_nothing_the_longest_is_shown(psat):
    data = zipped(sites_csv=b"id,height\n1,55\n", data_csv=b"id,xyz\n1,20\n1,21\n")
    assert "'xyz'" in run(psat, data, status=1).stderr
