"""What kind of file this is, by its contents and not its name."""

import contextlib
import enum
import shutil
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from .._core.errors import FileError
from .output import is_zarr_store


class FileKind(enum.Enum):
    GRID = enum.auto()
    WORKBOOK = enum.auto()
    TEXT = enum.auto()


_GRIDS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF", b"\x0e\x03\x13\x01", b"GRIB\x00")
_READABLE = "Give a netCDF, Zarr, xlsx or delimited text file."
_OTHERS = {
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"): f"a picture, not data. {_READABLE}",
    (b"%PDF",): f"a PDF document. {_READABLE}",
    (b"\xd0\xcf\x11\xe0",): "an old or encrypted Excel file. Save it as a plain xlsx or as CSV.",
    (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"): "compressed. Unpack it first.",
}


@contextlib.contextmanager
def readable_twice(path: Path) -> Iterator[Path]:
    """`path` itself, or for a pipe or "-" (standard input) a temporary copy."""
    if str(path) != "-" and not path.is_fifo():
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "input")
        with copy.open("wb") as sink, contextlib.ExitStack() as stack:
            source = sys.stdin.buffer if str(path) == "-" else stack.enter_context(path.open("rb"))
            shutil.copyfileobj(source, sink)
        yield copy


def kind_of(path: Path) -> FileKind:
    if not path.exists():
        raise FileError(f"There is no file {path}. Check its name and folder.")
    if path.is_dir():
        if is_zarr_store(path):
            return FileKind.GRID
        raise FileError(f"{path} is a folder, but no Zarr store. Name one file in it at a time.")
    with path.open("rb") as stream:
        start = stream.read(4096)
    if not start:
        raise FileError(f"{path} is empty. Save or download it again.")
    if start.startswith(_GRIDS):
        return FileKind.GRID
    if start.startswith(b"PK\x03\x04"):
        return _zipped(path)
    for marks, what in _OTHERS.items():
        if start.startswith(marks):
            raise FileError(f"{path} is {what}")
    # Zero bytes are left out, since UTF-16 is full of them.
    controls = sum(0 < byte < 9 or 13 < byte < 26 for byte in start)
    is_utf16 = start.startswith((b"\xff\xfe", b"\xfe\xff"))
    if (controls > len(start) / 50 and not is_utf16) or not start.strip(b"\0"):
        if _xarray_knows(path):
            return FileKind.GRID
        raise FileError(f"{path} is not text, nor any format that xarray opens here. {_READABLE}")
    return FileKind.TEXT


def _zipped(path: Path) -> FileKind:
    try:
        with zipfile.ZipFile(path) as archive:
            names = archive.namelist()
    except zipfile.BadZipFile:
        raise FileError(f"{path} is cut off or damaged. Save or download it again.") from None
    if not any(name.startswith("xl/") and name.endswith(".xml") for name in names):
        raise FileError(f"{path} is an archive, but no xlsx. Unpack it, or save it as xlsx or CSV.")
    return FileKind.WORKBOOK


def _xarray_knows(path: Path) -> bool:
    from xarray.backends import list_engines

    return any(engine.guess_can_open(path) for engine in list_engines().values())
