"""Rows that are no measurements: prose above a table, a footer, a total or a mean."""

import re
from collections.abc import Sequence

from .cells import heading_of

#: Words that join a sentence, and that no column is called. Those of the second set may be a name.
_JOINING = frozenset(
    "the and of for with was were is are this these by which "  # noqa: SIM905
    "und der die das von mit für les une avec pour het een van".split()
)
_MAY_JOIN = frozenset(("at", "in", "on", "from", "de", "la", "am", "im"))
_SUMS = (
    "totals?|subtotal|sums?|means?|averages?|avg|annual|summe|gesamt|mittel(?:wert)?|durchschnitt"
    "|moyenne|somme|promedio|totaal|totale|gemiddelde?|合计|合計|平均"
)
_STATISTICS = r"min(?:imum)?|max(?:imum)?|median|count|st(?:andard)?d?\.? ?dev(?:iation)?|std"


def _any_of(words: str) -> str:
    """Every row of a text is tried, and a look at the first letter spares most of that work."""
    initials = "".join(sorted({word[0] for word in words.split("|")}))
    return f"(?=[{initials}{initials.upper()}])(?i:{words})"


#: The start of a cell such as "Total", "Monthly mean" or "Max.", as a pattern.
SUMMARY_START = rf"(?:[^ ]++ {_any_of(_SUMS)}|{_any_of(f'{_SUMS}|{_STATISTICS}')})\b"
_SUMMARY = re.compile(rf"{SUMMARY_START}[.:]*(?: \(.*\)| [\d/–-]+| (?:of|for|values?)\b.*)?:?")
#: The start of a cell such as "Source: the weather service", as a pattern.
CREDIT_START = r"(?:©|[^\W\d]++(?: [^\W\d]++)*+:(?![\w/]))"
_CREDIT = re.compile(CREDIT_START)


def is_summary(cell: str, among_numbers: bool = False) -> bool:
    """Among names, "Mean Creek" is one more. Among numbers or dates, "Mean wind" is a label."""
    return (_SUMMARY.match if among_numbers else _SUMMARY.fullmatch)(cell) is not None


def is_credit(cell: str) -> bool:
    return _CREDIT.match(cell) is not None


def is_copyright(cell: str) -> bool:
    return re.search(r"©| \(c\) \w|[Cc]opyright", cell) is not None


def is_prose(cells: Sequence[str]) -> bool:
    """Whether these are the pieces of a sentence, which was cut at its spaces or commas."""
    starts = [cell.partition(" ")[0] for cell in cells]
    is_joined = (
        starts[0] in ("The", "This", "These")
        or not _JOINING.isdisjoint(starts[1:])
        or len(_MAY_JOIN.intersection(starts[1:])) > 1
    )
    ends_sentence = len(cells[-1].split()) > 2 and re.search(r"[^\W\d]{5}[.:]$", cells[-1])
    return bool(is_joined or ends_sentence) and not any(heading_of(c).unit for c in cells)
