"""A file is known by its contents, and an error calls it by the name that the user knows."""

import gzip
import io
import tarfile
import zipfile
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"", "is empty"), (b"\x89PNG\r\n\x1a\n", "a picture"), (b"\x1f\x8b\x08", "cut off"),
     (bytes(range(256)), "not text"), (b"\n\n", "no table"), (None, "no file")],
)  # fmt: skip
def test_what_is_no_data(psat, content, words):
    if content is not None:
        Path("in.csv").write_bytes(content)
    assert words in psat("compute", "in.csv", status=1).stderr


@pytest.mark.parametrize("data", [b"", b"%PDF-1", b"\x1f\x8b\x08", b"CDF\x01\0\0"])
def test_an_error_names_standard_input_and_not_its_copy(psat, data):
    assert "<stdin> is" in psat("compute", "-", "-o", "out.nc", stdin=data, status=1).stderr


def test_an_error_names_an_archive_and_not_its_unpacked_copy(psat):
    Path("cut.nc.gz").write_bytes(gzip.compress(b"CDF\x01\0\0"))
    assert "cut.nc.gz is cut off" in psat("compute", "cut.nc.gz", "-o", "out.nc", status=1).stderr


@pytest.mark.parametrize(
    ("member", "method", "words"),
    [
        ("inner.gz", zipfile.ZIP_STORED, "further archive"),
        ("store/zarr.json", zipfile.ZIP_STORED, "zipped Zarr"),
        ("mimetype", zipfile.ZIP_STORED, "office document"),
        ("in.csv", zipfile.ZIP_BZIP2, "another method than deflate"),
    ],
)
def test_a_zip_that_cannot_be_read_as_it_is(psat, member, method, words):
    with zipfile.ZipFile("in.zip", "w", method) as archive:
        archive.writestr(member, gzip.compress(b"T (K)\n290\n"))
    assert words in psat("compute", "in.zip", status=1).stderr


def test_a_tar_archive_and_a_plain_folder(psat):
    with tarfile.open("in.tar", "w") as archive:
        archive.addfile(tarfile.TarInfo("in.csv"), io.BytesIO())
    Path("folder").mkdir()
    assert "tar archive" in psat("compute", "in.tar", status=1).stderr
    assert "no Zarr store" in psat("compute", "folder", status=1).stderr
