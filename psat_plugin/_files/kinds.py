"""What kind of file this is, by its contents if it is read, and by its name if it is written."""

import contextlib
import enum
import re
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from .._core.errors import FileError
from . import archives, scratch
from .archives import Source
from .output import ZARR_MARKS, is_zarr_store


class FileKind(enum.Enum):
    GRID = "a grid"
    WORKBOOK = "a workbook"
    PARQUET = "a Parquet file"
    TEXT = "a text file"
    #: A compressed file or a zip archive. `contents` gives its members in its place.
    ARCHIVE = "an archive"


_BY_SUFFIX = {
    **dict.fromkeys((".xlsx", ".xlsm"), FileKind.WORKBOOK),
    **dict.fromkeys((".parquet", ".parq", ".pq"), FileKind.PARQUET),
}
#: A byte of binary data follows its mark, as none does in a header such as "PAR1,PAR2".
_PARQUET = re.compile(rb"PAR1[^ -~\t\r\n]")
_GRIDS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF", b"\x0e\x03\x13\x01")
#: Its eighth byte is the edition. A bulletin's heading may stand before it.
_GRIB = re.compile(rb"GRIB...[\x01\x02]", re.DOTALL)
_START = 4096
_READABLE = "Give a netCDF, Zarr, GRIB, Parquet, xlsx or delimited text file."
_OTHERS = {
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"): f"a picture, not data. {_READABLE}",
    (b"ARROW1\0\0", b"FEA1\0"): "an Arrow or Feather file. Save it as Parquet.",
    (b"%PDF",): f"a PDF document. {_READABLE}",
    (b"\xd0\xcf\x11\xe0",): "an old or encrypted Excel file. Save it as a plain xlsx or as CSV.",
    (b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf", b"Rar!\x1a", b"\x1f\x9d"): "packed by another method "
    "than gzip, bzip2, xz or zip. Unpack it first.",
}


@contextlib.contextmanager
def readable_twice(path: Path) -> Iterator[Path]:
    """`path` itself, or for a pipe or "-" (standard input) a temporary copy."""
    if str(path) != "-" and not path.is_fifo():
        yield path
        return
    copy = scratch.new_folder() / "input"
    try:
        with copy.open("wb") as sink, contextlib.ExitStack() as stack:
            source = sys.stdin.buffer if str(path) == "-" else stack.enter_context(path.open("rb"))
            shutil.copyfileobj(source, sink)
        with archives.known_as(copy, "<stdin>" if str(path) == "-" else str(path)):
            yield copy
    finally:
        scratch.remove(copy.parent)


def kind_by_name(output: Path | None) -> FileKind:
    """The format in which a table is written there. None is standard output."""
    return _BY_SUFFIX.get(output.suffix.lower(), FileKind.TEXT) if output else FileKind.TEXT


def asks_for_tabs(output: Path | None) -> bool:
    return output is not None and archives.plain_name(output).suffix.lower() == ".tsv"


def holds_grid(path: Path, member: str | None = None) -> bool:
    """Whether it is a grid, or an archive with one. Otherwise it holds tables."""
    return any(kind is FileKind.GRID for _, kind in contents(path, member))


def contents(path: Path, member: str | None = None) -> list[tuple[Source, FileKind]]:
    """The file itself, or those members of an archive that can be read, each with its kind."""
    if not path.exists():
        raise FileError(f"There is no file {path}. Check its name and folder.")
    file = Source(path)
    if path.is_dir():
        if is_zarr_store(path):
            return [(file, FileKind.GRID)]
        raise FileError(f"{path} is a folder, but no Zarr store. Name one file in it at a time.")
    if (kind := _kind(file, file.start(_START))) is not FileKind.ARCHIVE:
        return [(file, kind)]
    found: list[tuple[Source, FileKind]] = []
    failures = []
    for source in archives.members(path, member):
        start = source.start(_START)  # A damaged member is never just passed over.
        try:
            if (kind := _kind(source, start)) is FileKind.ARCHIVE:
                raise FileError(f"{source} holds a further archive. Unpack it first.")
            found.append((source, kind))
        except FileError as failure:
            failures.append(failure)
    if not found:
        raise failures[0] if failures else FileError(f"{path} is an empty archive.")
    return found


def _kind(source: Source, start: bytes) -> FileKind:
    if not start:
        raise FileError(f"{source} is empty. Save or download it again.")
    if start.startswith(archives.ZIP):
        return _zipped(source)
    if start.startswith(archives.COMPRESSED):
        return FileKind.ARCHIVE
    if _PARQUET.match(start):
        return FileKind.PARQUET
    if start[257:262] == b"ustar":
        raise FileError(f"{source} is a tar archive. Unpack it first.")
    for marks, what in _OTHERS.items():
        if start.startswith(marks):
            raise FileError(f"{source} is {what}")
    if start.startswith(_GRIDS) or _GRIB.search(start):
        return FileKind.GRID
    # Zero bytes are left out, since UTF-16 is full of them.
    controls = sum(0 < byte < 9 or 13 < byte < 26 for byte in start)
    is_utf16 = start.startswith((b"\xff\xfe", b"\xfe\xff"))
    if (controls > len(start) / 50 and not is_utf16) or not start.strip(b"\0"):
        if not source.is_packed and _xarray_knows(source.path):
            return FileKind.GRID
        raise FileError(f"{source} is not text, nor any format that xarray opens here. {_READABLE}")
    return FileKind.TEXT


def is_grib(path: Path) -> bool:
    start = Source(path).start(_START) if path.is_file() else b""
    return not start.startswith(_GRIDS) and _GRIB.search(start) is not None


def _zipped(source: Source) -> FileKind:
    if source.is_packed:  # Its list of members is at its end, so the name has to do.
        is_workbook = kind_by_name(Path(source.member or source.path.stem)) is FileKind.WORKBOOK
        return FileKind.WORKBOOK if is_workbook else FileKind.ARCHIVE
    with archives.open_zip(source.path) as archive:
        names = archive.namelist()
    if any(name.startswith("xl/") and name.endswith(".xml") for name in names):
        return FileKind.WORKBOOK
    if any(name.endswith(ZARR_MARKS) for name in names):
        raise FileError(f"{source} is a zipped Zarr store. Unpack it first.")
    if {"mimetype", "[Content_Types].xml"} & set(names):
        raise FileError(f"{source} is an office document, but no xlsx. Save it as xlsx or CSV.")
    return FileKind.ARCHIVE


def _xarray_knows(path: Path) -> bool:
    from xarray.backends import list_engines

    return any(engine.guess_can_open(path) for engine in list_engines().values())
