"""The ``psat`` command. Each subcommand has a file, and calls the public functions.

Results go to standard output, and all else to standard error.
"""

import importlib
import io
import sys
import threading
from collections.abc import Sequence
from typing import Any

import click

from .._core.version import __version__
from .._files.output import all_or_none
from .._files.scratch import take_over_signals
from .messages import errors_as_messages, warnings_as_lines

_COMMANDS = (
    *("air", "at", "compare", "compute", "fit", "gold", "inspect", "list", "ph", "reproduce"),
    *("residuals", "table"),
)


class _Program(click.Group):
    """It imports only the command that is run."""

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
        with errors_as_messages(ctx), all_or_none(), warnings_as_lines(ctx):
            return super().invoke(ctx)


@click.group(cls=_Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="psat")
def main() -> None:
    """The vapour pressure of water, and humidity, at the prompt and for your files.

    \b
    Examples:
      psat at 25 degC
      psat compute station.csv dewpoint vpd -o out.csv
    """
