"""Comparing names as people write them."""

import re


def folded(name: object) -> str:
    """In lower case and without separators."""
    return re.sub(r"[\W_]", "", str(name)).casefold()
