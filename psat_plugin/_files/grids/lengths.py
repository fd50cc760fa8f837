"""How long a netCDF file should be.

The netCDF library opens a classic file that was cut off without complaint, and reads the lost part
as zeros. Of a netCDF-4 file it says only "HDF error". The headers show the cause, and no library
exposes them.
"""

import math
from pathlib import Path
from typing import IO

from ..._core.errors import FileError
from ..failures import FETCH_AGAIN

#: Bytes in one value, by type number.
_SIZES = dict(enumerate((1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8), start=1))


def check_complete(path: Path) -> None:
    with path.open("rb") as stream:
        magic = stream.read(4)
        if magic[:3] != b"CDF" and magic != b"\x89HDF":
            return
        try:
            is_classic = magic[:3] == b"CDF"
            needed = _Header(stream, magic[3]).file_size() if is_classic else _hdf5_size(stream)
        except (EOFError, LookupError, OverflowError, ValueError):
            raise FileError(f"The header of {path} is cut off or damaged.", FETCH_AGAIN) from None
    if (size := path.stat().st_size) < needed:
        raise FileError(
            f"{path} is cut off: it has {size} of the {needed} bytes that its header describes.",
            FETCH_AGAIN,
        )


def _hdf5_size(stream: IO[bytes]) -> int:
    """The address of the file's end, which is the third in HDF5's superblock."""
    block = b"\x89HDF" + stream.read(124)
    if (version := block[8]) > 3:
        return 0
    width, first = (block[13], 24 + 4 * version) if version < 2 else (block[9], 12)
    end = block[first + 2 * width : first + 3 * width]
    if len(end) < width:
        raise EOFError
    return int.from_bytes(end, "little")


def _padded(size: int) -> int:
    return size + -size % 4


class _Header:
    def __init__(self, stream: IO[bytes], version: int) -> None:
        self._stream = stream
        self._count_width = 8 if version == 5 else 4
        self._offset_width = 4 if version == 1 else 8

    def file_size(self) -> int:
        records = self._count()
        if records == 256**self._count_width - 1:  # Still being streamed: the number is unknown.
            records = 0
        lengths = [self._dimension() for _ in self._list()]
        self._skip_attributes()
        variables = [self._variable(lengths) for _ in self._list()]

        ends = [begin + size for begin, size, recurs in variables if not recurs]
        sizes = [size for _, size, recurs in variables if recurs]
        if records and sizes:
            # A lone record variable is stored without padding.
            record = sum(map(_padded, sizes)) if len(sizes) > 1 else sizes[0]
            last = (records - 1) * record
            ends += [begin + last + size for begin, size, recurs in variables if recurs]
        return max(ends, default=0)

    def _integer(self, width: int) -> int:
        data = self._stream.read(width)
        if len(data) < width:
            raise EOFError
        return int.from_bytes(data, "big")

    def _count(self) -> int:
        return self._integer(self._count_width)

    def _list(self) -> range:
        self._integer(4)  # Its tag.
        return range(self._count())

    def _skip(self, item_size: int = 1) -> None:
        """Pass over a name or an attribute's values."""
        self._stream.seek(_padded(item_size * self._count()), 1)

    def _dimension(self) -> int:
        self._skip()
        return self._count()

    def _skip_attributes(self) -> None:
        for _ in self._list():
            self._skip()
            self._skip(_SIZES[self._integer(4)])

    def _variable(self, lengths: list[int]) -> tuple[int, int, bool]:
        """Where it begins, its size (in one record), and whether it has records."""
        self._skip()
        shape = [lengths[self._count()] for _ in range(self._count())]
        self._skip_attributes()
        size = _SIZES[self._integer(4)] * math.prod(length or 1 for length in shape)
        self._count()  # The stored size, which overflows for large variables.
        return self._integer(self._offset_width), size, 0 in shape[:1]
