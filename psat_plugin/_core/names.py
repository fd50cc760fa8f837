"""Comparing names as people write them."""

import re
from typing import Any, cast

#: Our keywords, by what others call them. The closest spelling to a dry bulb is the wet one.
OUR_WORDS = {
    "drybulb": "temperature",
    "humidityratio": "mixing_ratio",
    "rh": "relative_humidity",
}


def folded(name: object) -> str:
    """In lower case and without separators."""
    return "".join(filter(str.isalnum, str(name))).casefold()


class _Uncompiled:
    def __init__(self, text: str, flags: int) -> None:
        self._arguments = text, flags

    def __getattr__(self, name: str) -> Any:
        vars(self)[name] = found = getattr(re.compile(*self._arguments), name)
        return found


def pattern(text: str, flags: int = 0) -> re.Pattern[str]:
    """Like `re.compile`, but it waits for the first use. A first call needs few of our patterns."""
    return cast("re.Pattern[str]", _Uncompiled(text, flags))
