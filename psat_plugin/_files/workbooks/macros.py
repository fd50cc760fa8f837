"""xlsx or xlsm: Excel opens a workbook only if what it declares agrees with its suffix."""

import re
import zipfile
from pathlib import Path

#: The parts that say what kind of workbook this is, and what belongs to it.
INDEXES = ("[Content_Types].xml", "xl/_rels/workbook.xml.rels")
_PLAIN = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_ENABLED = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_KIND = re.compile(rb"application/vnd\.[\w.-]+\.(?:sheet|template)(?:\.macroEnabled)?\.main\+xml")
_ENTRY = re.compile(rb"<(?:\w+:)?(?:Override|Relationship)\b[^>]*vba(?:Project|Data)[^>]*/>")


def are_allowed(output: Path | None) -> bool:
    return output is not None and output.suffix.lower() == ".xlsm"


def content_type(with_macros: bool) -> str:
    return _ENABLED if with_macros else _PLAIN


def is_macro_part(name: str) -> bool:
    return name.rpartition("/")[2].startswith(("vbaProject", "vbaData"))


def are_in(path: Path) -> bool:
    with zipfile.ZipFile(path) as archive:
        return any(map(is_macro_part, archive.namelist()))


def declared(index: bytes, with_macros: bool) -> bytes:
    """One of `INDEXES`, for a workbook of that kind."""
    index = _KIND.sub(content_type(with_macros).encode(), index)
    return index if with_macros else _ENTRY.sub(b"", index)
