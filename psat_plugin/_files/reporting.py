"""What the work tells of itself. The command decides how that is shown."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

from .._core.remedies import Message, Part, Remedy
from .archives import Source


class Note(Message, Exception):
    """Something that was chosen or assumed. It is never raised."""


#: What shows a note. Nothing does unless the command is running.
SHOW_NOTE: ContextVar[Callable[[Note], None] | None] = ContextVar("show_note", default=None)


def note(*parts: Part) -> None:
    if show := SHOW_NOTE.get():
        show(Note(*parts))


def say_which_member(source: Source) -> None:
    if source.member:
        note(f"The member {source.member!r} was read.", Remedy("See {}.", member=None))


def progress_bar(total: int | None, unit: str) -> Any:
    """It shows on a terminal only, and only once the work has taken a second."""
    from tqdm import tqdm

    return tqdm(total=total, unit=unit, unit_scale=True, delay=1, leave=False, disable=None)
