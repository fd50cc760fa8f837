"""Sorting the messages of a GRIB file into fields, each of which makes one variable."""

import contextlib
import functools
import logging
import math
import os
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TextIO

from ..._core.errors import FileError, PsatWarning, import_extra, warn
from ..failures import damaged, explained

NEAR_SURFACE = "near the surface"
_HEIGHT, SURFACE = "heightAboveGround", "surface"
#: In metres: the height of an anemometer, above which air is no longer "at the surface".
_MAST = 10
#: Air's temperature and humidity by their short names, in the order in which they lead.
_AT_TWO_METRES = ("2t", "2d", "2r", "2sh", "mx2t", "mn2t")
ROLES = {"t": "temperature", "dpt": "dewpoint", "r": "relative_humidity", "q": "specific_humidity"}
AIR = (*_AT_TWO_METRES, *ROLES)
#: In GRIB 2's code table 4.7, the products of an ensemble, as CF's cell methods.
_PRODUCTS = {
    **dict.fromkeys((0, 1, 6), "mean"),
    **dict.fromkeys((2, 3, 4), "standard_deviation"),
    **{7: "range", 8: "minimum", 9: "maximum"},
}
#: GRIB 1 has ECMWF's type of data in their place.
_DATA_TYPES = {"em": "mean", "es": "standard_deviation"}
#: The keys that say what was done to the values, each with those codes which all say "nothing":
#: an analysis, an initialisation or a forecast. The steps of one run may differ in these.
_CODES = {
    "typeOfStatisticalProcessing": (),
    "typeOfGeneratingProcess": (0, 1, 2, 4),
    "timeRangeIndicator": (0, 1, 10),
}
#: Messages may be padded to a multiple of one of these, or have a heading of fewer bytes than this.
_BLOCKS, _HEADING = (120, 512, 1024, 2048, 4096), 128


class Field(NamedTuple):
    """What the messages of one variable have in common."""

    name: str
    short_name: str
    parameter: int
    level_type: str
    #: The height of a field near the surface, where each height makes a variable of its own.
    height: float | None
    step_type: str
    #: As CF's cell method, what it tells of an ensemble. Empty for a member or a plain forecast.
    statistic: str
    grid: str
    #: Those of its `_CODES` that say more than "nothing".
    codes: tuple[tuple[str, int], ...]

    @property
    def family(self) -> str:
        is_low = self.level_type == SURFACE or self.height is not None
        return NEAR_SURFACE if is_low else self.level_type

    @property
    def is_air(self) -> bool:
        """At the surface, "t" is the ground's. GRIB 1 puts the 2 m fields there too."""
        return self.short_name in (_AT_TWO_METRES if self.level_type == SURFACE else AIR)


class _Messages(Mapping[Any, Any]):
    """Some of a file's messages by their offsets, which cfgrib takes in place of a file."""

    def __init__(self, stream: Any) -> None:
        self._stream, self.offsets = stream, list[Any]()

    def __getitem__(self, offset: Any) -> Any:
        return self._stream[offset]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.offsets)

    def __len__(self) -> int:
        return len(self.offsets)


class Inventory:
    """The fields of a file. Reading it unpacks no values."""

    def __init__(self, path: Path, name: str) -> None:
        """`name` is what the user calls the file."""
        cfgrib = _quiet_cfgrib()
        self._stream = cfgrib.FileStream(str(path), errors="raise")
        self.fields: dict[Field, _Messages] = defaultdict(lambda: _Messages(self._stream))
        #: By its offset, the length of each message.
        self._extents: dict[int, int] = {}
        #: Those with several messages for one time and level.
        self.repeated: set[Field] = set()
        #: The attributes of each, by its first message.
        self.attrs: dict[Field, dict[str, Any]] = {}
        with explained(f"{path} could not be read as GRIB"), _damage_refused(path):
            self._scan()
            lost = _lost_stretches(path, self._extents)
        if lost:
            start, end = lost[0]
            warn(
                PsatWarning(
                    f"{name} has {sum(b - a for a, b in lost)} bytes that belong to no GRIB "
                    f"message, first from byte {start} to {end}. Any times or fields that stood "
                    "there are missing from the results. Check the times, or fetch the file again."
                )
            )
        if not self.fields:
            raise FileError(
                f"{path} holds spherical harmonics only. Have them interpolated to a grid first."
            )

    def _scan(self) -> None:
        seen = set()
        for offset, message in self._stream.items():
            self._extents.setdefault(message["offset:int"], message["totalLength"])
            if message["gridType"] == "sh":  # These numbers are coefficients, not values.
                continue
            level_type, level = message.get("typeOfLevel", "unknown"), message.get("level:float")
            name = message.get("cfVarName", "unknown")
            codes = {key: code for key in _CODES if (code := _own_code(message, key)) is not None}
            field = Field(
                name=message["shortName"] if name == "unknown" else name,
                short_name=message["shortName"],
                parameter=message["paramId"],
                level_type=level_type,
                height=level if level_type == _HEIGHT and level <= _MAST else None,
                step_type=_known(message, "stepType") or "instant",
                statistic=_statistic(message),
                grid=message.get("md5GridSection", ""),
                codes=tuple((key, code) for key, code in codes.items() if code not in _CODES[key]),
            )
            attrs = {"stepType": field.step_type, **codes}
            self.attrs.setdefault(field, {f"GRIB_{key}": each for key, each in attrs.items()})
            keys = ("number", "dataDate", "dataTime", "endStep")
            place = (field, level, *(_known(message, key) for key in keys))
            if place in seen:
                self.repeated.add(field)
            seen.add(place)
            self.fields[field].offsets.append(offset)


@functools.cache
def _nowhere() -> TextIO:
    """It must live as long as the process, or ecCodes would write to a stream that was freed."""
    return open(os.open(os.devnull, os.O_WRONLY), "w", closefd=False)


@functools.cache
def _quiet_cfgrib() -> Any:
    try:
        cfgrib = import_extra("cfgrib", "grib", "Reading GRIB")
    except RuntimeError as error:
        raise FileError(f"Reading GRIB needs the ecCodes library ({error}). Install it.") from error
    import eccodes

    logging.getLogger("cfgrib").setLevel(logging.CRITICAL + 1)
    eccodes.codes_context_set_logging(_nowhere())
    return cfgrib


@contextlib.contextmanager
def _damage_refused(path: Path) -> Iterator[None]:
    import eccodes

    try:
        yield
    except eccodes.MemoryAllocationError as error:
        raise MemoryError from error
    except (EOFError, eccodes.PrematureEndOfFileError, eccodes.WrongLengthError) as error:
        raise damaged(path, error) from error


def _lost_stretches(path: Path, lengths: Mapping[int, int]) -> list[tuple[int, int]]:
    """Where messages seem to have stood. ecCodes passes over all that does not begin as one."""
    size, ends = path.stat().st_size, [0]
    with path.open("rb") as stream:
        for offset, length in lengths.items():
            # Of a GRIB 2 message with several fields, ecCodes gives the length of one.
            stream.seek(offset + 7)
            head = stream.read(9)
            ends.append(offset + (int.from_bytes(head[1:]) if head[0] == 2 else length))
        stream.seek(size - 3)
        if stream.read().endswith((b"G", b"GR", b"GRI")):
            raise EOFError("it ends where a message begins")
    starts = [*lengths, size]
    blocks = (block for block in _BLOCKS if math.gcd(*starts) % block == 0)
    least = max([min(_HEADING, *lengths.values()), *blocks])
    return [(end, start) for end, start in zip(ends, starts, strict=True) if start - end >= least]


def _own_code(message: Any, key: str) -> int | None:
    """For GRIB 2, ecCodes makes up the time range of GRIB 1."""
    is_made_up = key == "timeRangeIndicator" and message["edition"] != 1
    return None if is_made_up else _known(message, f"{key}:int")


def _known(message: Any, key: str) -> Any:
    """None if it lacks the key, or if ecCodes cannot work it out, as for a centre's own code."""
    import eccodes

    try:
        return message.get(key)
    except (eccodes.FunctionNotImplementedError, eccodes.DecodingError):
        return None


def _statistic(message: Any) -> str:
    if (derived := message.get("derivedForecast:int")) is not None:
        return _PRODUCTS.get(derived, f"statistic_{derived}")
    if (kind := message.get("dataType")) in _DATA_TYPES:
        return _DATA_TYPES[kind]
    if (percentile := message.get("percentileValue")) is not None:
        return f"percentile_{percentile}"
    return "" if message.get("probabilityType") is None else "probability"
