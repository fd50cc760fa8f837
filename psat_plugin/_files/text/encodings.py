"""Which encoding a text file is in."""

import codecs
import re
from typing import NamedTuple

from ..._core.errors import FileError
from ..tables.cells import STRAY_BYTES

#: UTF-32's marks come first, since one of them begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
#: The degree sign tells these apart. The first stands for every Latin page of Windows and ISO.
_PAGES = ("cp1252", "cp850", "mac_roman", "gbk", "cp932", "cp949", "cp950")


class Encoding(NamedTuple):
    name: str
    byte_order_mark: bytes = b""
    #: Whether it is a code page that the bytes do not prove.
    guessed: bool = False

    @property
    def errors(self) -> str:
        """A byte that does not decode is carried through, so that it is written back as it was."""
        return "surrogatepass" if self.name[:6] in ("utf-16", "utf-32") else "surrogateescape"


UTF_8 = Encoding("utf-8")


def find_encoding(start: bytes, declared: str | None) -> Encoding:
    for mark, name in _MARKS.items():
        if start.startswith(mark):
            return Encoding(name, mark)
    if declared is not None:
        try:
            "".encode(declared)
            name = codecs.lookup(declared).name
        except LookupError:
            raise FileError(
                f"{declared!r} is no text encoding. Use a name such as utf-8, cp1252 or latin-2."
            ) from None
        if name not in ("utf-16", "utf-8-sig"):
            return Encoding(name)
    # UTF-16 has its zeros in every other byte. A damaged stretch has them in all.
    head = start[:2000]
    if abs(surplus := head[1::2].count(0) - head[::2].count(0)) > len(head) / 5:
        return Encoding("utf-16-le" if surplus > 0 else "utf-16-be")
    text = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode(start)
    stray = sum(map(len, STRAY_BYTES.findall(text)))
    if stray <= len(re.findall("[^\x00-\x7f]", text)) / 2:
        return UTF_8
    pages = (page for page in _PAGES if _has_degree_sign(start, page))
    return Encoding(next(pages, "cp1252"), guessed=True)


def _has_degree_sign(start: bytes, page: str) -> bool:
    return re.search(r'(?m)(^|[(\[（ ,;\t"])(°[CF]\b|℃)', start.decode(page, "replace")) is not None
