"""The ``psat`` command. Each subcommand has a file, and calls the public functions.

Results go to standard output, and all else to standard error.
"""

import contextlib
import importlib
import io
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import click

from .._core.errors import PsatError, PsatWarning
from .._core.names import OUR_WORDS, folded
from .._core.version import __version__
from .._files.output import all_or_none
from .._files.reporting import SHOW_NOTE
from .._files.scratch import take_over_signals
from .wording import at_the_prompt

_COMMANDS = (
    *("air", "at", "compare", "compute", "fit", "gold", "inspect", "list", "ph", "reproduce"),
    *("residuals", "table"),
)


class _Program(click.Group):
    """It imports only the command that is run, and turns any error into one message."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        # With all of them loaded, click can tell what a misspelt name was meant to be.
        for each in [name] if name in _COMMANDS else _COMMANDS:
            module = "listing" if each == "list" else each
            self.add_command(importlib.import_module(f".{module}", __name__).command)
        return super().get_command(ctx, name)

    def main(self, args: Sequence[str] | None = None, *more: Any, **options: Any) -> Any:
        if args is None and threading.current_thread() is threading.main_thread():
            take_over_signals()  # Given arguments, it is the guest of another program.
        return super().main(args, *more, **options)

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="replace")  # An old console cannot show "°".
        try:
            with all_or_none(), _messages_as_lines(ctx):
                return super().invoke(ctx)
        except BrokenPipeError:
            raise  # click ends quietly.
        except click.NoSuchOption as error:
            ours = OUR_WORDS.get(folded(error.option_name), "")
            if ours not in [option.name for option in (error.ctx or ctx).command.params]:
                raise
            flag = f"--{ours.replace('_', '-')}"
            raise click.UsageError(
                f"There is no {error.option_name}. Use {flag}.", error.ctx
            ) from None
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
def _messages_as_lines(ctx: click.Context) -> Iterator[None]:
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


@click.group(cls=_Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="psat")
def main() -> None:
    """The vapour pressure of water, and humidity, at the prompt and for your files.

    \b
    Examples:
      psat at 25 degC
      psat compute station.csv dewpoint vpd -o out.csv
    """
