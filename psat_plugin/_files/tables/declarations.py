"""Formats that declare or fix their columns: ICARTT, BADC-CSV, PANGAEA, NSRDB and EPW."""

import csv
import itertools
import re
from collections.abc import Iterator, Sequence

from .cells import heading_of, read_number
from .layout import Row
from .legend import Entry

#: What the first line says.
_ICARTT, _BADC = "1001", ["Conventions", "G", "BADC-CSV"]
#: In ICARTT, the lines of the scale factors and of the missing codes, counted from 0.
_FACTORS, _CODES = 10, 11
_BEYOND_LIMITS = re.compile(r"[LU]LOD_FLAG\s*:", re.IGNORECASE)
_PARAMETER = re.compile(r"(?:Parameter\(s\):)?\t(.+?)(?: \[[^\]]*\])? \(([^*]+?)\)(?: \*.*)?")
#: EnergyPlus weather files have no names. The fields after these, such as wind, stay unnamed.
EPW_NAMES = (
    "year", "month", "day", "hour", "minute", "flags",
    "dry_bulb_temperature", "dew_point_temperature", "relative_humidity", "station_pressure",
)  # fmt: skip
EPW_LEGEND = {
    6: Entry("dry bulb temperature", "degC", (99.9,)),
    7: Entry("dew point temperature", "degC", (99.9,)),
    8: Entry("relative humidity", "%", (999.0,)),
    9: Entry("station pressure", "Pa", (999999.0,)),
}
_EPW_HEAD = 30


def first_line_of_epw(rows: Sequence[Row]) -> int | None:
    """None unless these rows begin an EPW file, whose head runs from LOCATION to DATA PERIODS."""
    head = [(row.line, cells[0].upper()) for row in rows[:_EPW_HEAD] if (cells := row.filled())]
    if "LOCATION" not in [keyword for _, keyword in head[:2]]:  # Excel may put "sep=," first.
        return None
    return next((line + 1 for line, keyword in head if keyword == "DATA PERIODS"), None)


def line_of_names(rows: Sequence[Row]) -> int | None:
    """Where the format says that the names are. Its declarations may look more like them."""
    first = rows[0].filled() if rows else []
    if first[1:2] == [_ICARTT] and first[0].isdecimal() and len(first[0]) < 6:
        return int(first[0])
    if first[:3] == _BADC:
        return next((row.line + 1 for row in rows if row.filled() == ["data"]), None)
    return None


def declared_columns(lines: Sequence[str], names: Sequence[str]) -> dict[int, Entry]:
    """By their index, the columns that the `lines` above their `names` declare."""
    lines = [line[:10_000].rstrip() for line in lines]
    rows = [[cell.strip() for cell in _cells(line)] for line in lines]
    entries = dict(itertools.chain(_icartt(rows), _badc(rows), _pangaea(lines), _nsrdb(rows)))
    spellings = [(name, heading_of(name).name) for name in names] if entries else []
    return {i: entries[x] for i, each in enumerate(spellings) for x in each if x in entries}


def _cells(line: str) -> list[str]:
    try:
        return next(csv.reader([line])) or [""]
    except csv.Error:
        return [line]


def _icartt(rows: list[list[str]]) -> Iterator[tuple[str, Entry]]:
    """NASA's format 1001 for aircraft. Each variable has a line with its name and unit."""
    if len(rows) > _CODES and rows[0][1:2] == [_ICARTT]:
        # The codes for values beyond the limits of detection, for all variables or for each.
        flags = (",".join(row).partition(":")[2] for row in rows if _BEYOND_LIMITS.match(row[0]))
        beyond = tuple(
            x for text in flags for cell in text.split(",") for x in _numbers(cell.strip())
        )
        for row, factor, code in zip(
            rows[_CODES + 1 :], rows[_FACTORS], rows[_CODES], strict=False
        ):
            if len(row) > 1:
                description = row[-1] if len(row) > 2 else ""
                fills = (*_numbers(code), *beyond)
                yield row[0], Entry(description, row[1], fills, *_numbers(factor))


def _badc(rows: list[list[str]]) -> Iterator[tuple[str, Entry]]:
    """As the Met Office's MIDAS: ``long_name,dewpoint,Dewpoint temperature,degC``."""
    if rows and rows[0][:3] == _BADC:
        said = {(row[0], row[1]): row[2] for row in rows if len(row) > 2}
        for _, name, description, unit, *_ in (r for r in rows if r[0] == "long_name" and r[3:]):
            if any(_numbers(said.get(("add_offset", name), ""))):
                unit = ""  # The numbers are not in it, and the user is asked.
            code, factor = (said.get((key, name), "") for key in ("missing_value", "scale_factor"))
            yield name, Entry(description, unit or None, _numbers(code), *_numbers(factor))


def _pangaea(lines: list[str]) -> Iterator[tuple[str, Entry]]:
    """Its column "Temp" is the water's: ``Temperature, water [°C] (Temp) * PI: ...``."""
    if lines and lines[0].startswith("/* DATA DESCRIPTION"):
        below = itertools.dropwhile(lambda line: not line.startswith("Parameter(s):"), lines)
        for parts in filter(None, map(_PARAMETER.fullmatch, below)):
            yield parts[2], Entry(" ".join(reversed(parts[1].split(", "))))


def _nsrdb(rows: list[list[str]]) -> Iterator[tuple[str, Entry]]:
    """A row with "Temperature Units" and the like, and below it a row with those units."""
    if len(rows) == 2:
        for label, unit in zip(*rows, strict=False):
            if label.endswith(" Units") and unit:
                yield label.removesuffix(" Units"), Entry("", "degC" if unit == "c" else unit)


def _numbers(cell: str) -> tuple[float, ...]:
    return (number.value,) if (number := read_number(cell)) else ()
