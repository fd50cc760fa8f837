"""How errors, warnings and notes reach standard error while a command runs."""

import contextlib
import warnings
from collections.abc import Iterator
from typing import Any

import click

from .._core.errors import PsatError, PsatWarning
from .._core.names import OUR_WORDS, folded
from .._files.reporting import SHOW_NOTE
from .wording import at_the_prompt


@contextlib.contextmanager
def errors_as_messages(ctx: click.Context) -> Iterator[None]:
    """An error that the user can mend gives one message, and no traceback."""
    try:
        yield
    except BrokenPipeError:
        raise  # click ends quietly.
    except click.NoSuchOption as error:
        ours = OUR_WORDS.get(folded(error.option_name), "")
        if ours not in [option.name for option in (error.ctx or ctx).command.params]:
            raise
        flag = f"--{ours.replace('_', '-')}"
        raise click.UsageError(f"There is no {error.option_name}. Use {flag}.", error.ctx) from None
    except (PsatError, OSError) as error:
        raise click.ClickException(at_the_prompt(_reason(error), ctx)) from error
    except MemoryError:
        advice = "Allow the command more, or take a smaller part at a time."
        raise click.ClickException(f"Out of memory. {advice}") from None


def _reason(error: Exception) -> object:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
    return error


@contextlib.contextmanager
def warnings_as_lines(ctx: click.Context) -> Iterator[None]:
    """Notes are shown at once. Warnings wait for the end, so that a failure gives one message."""
    lines: dict[str, None] = {}

    def remember(message: Warning | str, *_: Any, **__: Any) -> None:
        lines.update(dict.fromkeys(at_the_prompt(message, ctx).splitlines()))

    token = SHOW_NOTE.set(lambda note: click.echo(f"Note: {at_the_prompt(note, ctx)}", err=True))
    try:
        with warnings.catch_warnings(action="always", category=PsatWarning):
            warnings.showwarning = remember
            yield
    finally:
        SHOW_NOTE.reset(token)
    for line in lines:
        click.echo(f"Warning: {line}", err=True)
