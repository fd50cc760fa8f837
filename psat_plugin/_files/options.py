"""What the user says of how a file is to be read, and which of it has no effect."""

from dataclasses import dataclass

from .._core.errors import PsatWarning, warn
from .._core.remedies import Remedy


@dataclass(frozen=True)
class ReadOptions:
    """Each is named as its flag is, and settles what a file may leave in doubt."""

    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header_line: int | None = None
    no_header: bool = False
    sheet: str | None = None
    group: str | None = None
    level_type: str | None = None
    member: str | None = None

    def warn_of_unused(self, what: str, *names: str) -> None:
        warn_of_unused(what, **{name: getattr(self, name) for name in names})


OF_TABLES = ("separator", "decimal", "encoding", "header_line", "no_header", "sheet")
OF_GRIDS = ("group", "level_type")


def warn_of_unused(what: str, **options: object) -> None:
    """Of each of these `options` that was given, though it is not meant for `what` the file is."""
    for name, value in options.items():
        if value:
            warn(PsatWarning(Remedy(f"{{}} has no effect on {what}.", **{name: None})))
