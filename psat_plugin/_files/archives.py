"""Files inside gzip, bzip2, xz and zip, read as they are unpacked."""

import bz2
import collections
import contextlib
import fnmatch
import gzip
import io
import lzma
import shutil
import weakref
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath
from typing import IO, Any

from .._core.errors import FileError, advice_among
from . import limits, scratch
from .failures import damaged, explained

ZIP = b"PK\x03\x04"
#: By the bytes that each begins with. Those of bzip2 go on to its first block, since they are text.
_STREAMS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ": lzma.open,
    **{b"BZh%d1AY&SY" % level: bz2.open for level in range(1, 10)},
}
COMPRESSED = tuple(_STREAMS)
_BY_SUFFIX: dict[str, Callable[..., Any]] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}
_BLOCK = 1 << 20


class Source:
    """A file as it lies on the disk. Its subclasses are those that lie in an archive."""

    is_packed = False

    def __init__(self, path: Path) -> None:
        self.path = path
        #: Its name within a zip archive.
        self.member: str | None = None

    def __str__(self) -> str:
        return f"{self.member} in {self.path}" if self.member else str(self.path)

    def open(self) -> contextlib.AbstractContextManager[IO[bytes]]:
        return self.path.open("rb")

    def start(self, size: int) -> bytes:
        with self.open() as stream:
            return stream.read(size)

    def end(self, size: int) -> bytes:
        with self.open() as stream:
            if not self.is_packed:
                stream.seek(max(0, self.checked_size() - size))
            blocks = collections.deque(iter(lambda: stream.read(_BLOCK), b""), 2)
        return b"".join(blocks)[-size:]

    def checked_size(self) -> int:
        """Its bytes. An archive is unpacked once for this, so that a bad one is refused early."""
        return self.path.stat().st_size

    def as_file(self) -> Path:
        """For a library that needs to move about in it."""
        return self.path


class _Packed(Source):
    is_packed = True
    #: Where it lies unpacked, once a library has needed that.
    _copy: Path | None = None

    @contextlib.contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        with _damage_refused(self.path):
            stream = self._open()
        with stream, io.BufferedReader(_Unpacking(self, stream), 1 << 16) as unpacked:
            yield unpacked

    def _open(self) -> IO[bytes]:
        start = Source(self.path).start(16)
        (opener,) = (each for mark, each in _STREAMS.items() if start.startswith(mark))
        return opener(self.path)

    def checked_size(self) -> int:
        with self.open() as stream:
            return sum(map(len, iter(lambda: stream.read(_BLOCK), b"")))

    def as_file(self) -> Path:
        if self._copy is None:
            self.checked_size()  # Before anything is put on the disk.
            folder = scratch.new_folder()
            weakref.finalize(self, scratch.remove, folder)
            # Some of xarray's engines go by the suffix.
            suffix = PurePosixPath(self.member or self.path.stem).suffix
            self._copy = Path(folder, "unpacked" + (suffix if suffix[1:].isalnum() else ""))
            with self.open() as stream, self._copy.open("wb") as sink:
                shutil.copyfileobj(stream, sink, _BLOCK)
        return self._copy


class _Zipped(_Packed):
    def __init__(self, path: Path, archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> None:
        super().__init__(path)
        self.member, self._archive, self._info = info.filename, archive, info

    def _open(self) -> IO[bytes]:
        if self._info.flag_bits & 1:
            raise FileError(f"{self} is encrypted. Unpack it first.")
        # zipfile unpacks the other methods without a bound on what one block may grow to.
        if self._info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise FileError(f"{self} is packed by another method than deflate. Unpack it first.")
        return self._archive.open(self._info)

    def checked_size(self) -> int:
        _check_size(self, self._info.file_size)
        return super().checked_size()


class _Unpacking(io.RawIOBase):
    """A stream that stops at the limit, and fails with our own errors."""

    def __init__(self, source: Source, stream: Any) -> None:
        self._source, self._stream, self._position = source, stream, 0

    def readable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def readinto(self, buffer: Any) -> int:
        with _damage_refused(self._source.path):
            count = self._stream.readinto(buffer)
        self._position += count
        _check_size(self._source, self._position)
        return count


def _check_size(source: Source, size: int) -> None:
    packed = source.path.stat().st_size
    limit = min(limits.UNPACKED_SIZE, max(limits.UNPACKED_FREELY, limits.UNPACKED_RATIO * packed))
    if size > limit:
        raise FileError(
            f"{source} unpacks to more than the limit of {limit >> 20} MiB for an archive of its "
            "size. If you trust it, unpack it first: a plain file may have any size."
        )


@contextlib.contextmanager
def _damage_refused(path: Path) -> Iterator[None]:
    with explained(f"{path} could not be unpacked"):
        try:
            yield
        except (EOFError, OSError, lzma.LZMAError, zipfile.BadZipFile, zlib.error) as error:
            if getattr(error, "errno", None):  # The system failed, not gzip or bzip2.
                raise
            raise damaged(path, error) from None


@contextlib.contextmanager
def known_as(copy: Path, name: str) -> Iterator[None]:
    """In this block, an error calls a temporary `copy` by the `name` that the user knows."""
    try:
        yield
    except FileError as error:
        parts = (p.replace(str(copy), name) if isinstance(p, str) else p for p in error.parts)
        raise type(error)(*parts) from error


def open_zip(path: Path) -> zipfile.ZipFile:
    with _damage_refused(path):
        return zipfile.ZipFile(path)


def members(path: Path, name: str | None = None) -> list[Source]:
    """What the archive holds, or the members that match `name`, which may have a * in it."""
    if Source(path).start(len(ZIP)) != ZIP:
        return [_Packed(path)]
    archive = open_zip(path)  # It closes itself when the last member is dropped.
    # Folders have no size, and macOS adds hidden files.
    infos = [i for i in archive.infolist() if i.file_size and not _base(i).startswith(".")]
    if name is not None:
        names = [info.filename for info in infos]
        infos = [info for info in infos if info.filename == name] or [
            info for info in infos if fnmatch.fnmatchcase(_base(info).casefold(), name.casefold())
        ]
        if not infos:
            raise FileError(f"{path} has no member {name!r}.{advice_among(name, names)}")
    return [_Zipped(path, archive, info) for info in infos]


def _base(info: zipfile.ZipInfo) -> str:
    return PurePosixPath(info.filename).name


def plain_name(path: Path) -> Path:
    """The name without a suffix that asks for compression."""
    return path.with_suffix("") if path.suffix.lower() in (*_BY_SUFFIX, ".zip") else path


@contextlib.contextmanager
def packing(draft: Path, name: Path) -> Iterator[IO[bytes]]:
    """A stream to `draft`, compressed if the suffix of its final `name` says so."""
    if name.suffix.lower() != ".zip":
        with _BY_SUFFIX.get(name.suffix.lower(), open)(draft, "wb") as stream:
            yield stream
        return
    inner = name.stem if Path(name.stem).suffix else f"{name.stem}.txt"
    with (
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open(inner, "w", force_zip64=True) as member,
    ):
        yield member
