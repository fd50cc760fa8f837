"""What the user says where a table is ambiguous."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TableOptions:
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header_line: int | None = None
    no_header: bool = False
    sheet: str | None = None
    member: str | None = None
