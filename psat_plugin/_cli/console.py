"""How the command talks: results to standard output, and all else to standard error."""

import contextlib
import io
import json
import math
import re
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import click
import numpy as np
import xarray as xr

from .._containers.operand import split_text
from .._containers.xarray_internals import new_array, new_variable
from .._core.errors import PsatError, PsatWarning, UnitError
from .._core.names import OUR_WORDS, folded
from .._files.output import all_or_none
from .._files.reporting import SHOW_NOTE
from .._files.scratch import take_over_signals
from .wording import at_the_prompt

_NEGATIVE = re.compile(r"-\.?\d.*", re.DOTALL)


class Program(click.Group):
    """Turns errors into one message, and shows each warning once."""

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


class NumbersCommand(click.Command):
    """A command whose arguments may be negative numbers, which click would take for options."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, [f" {a}" if _NEGATIVE.fullmatch(a) else a for a in args])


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


def value_with_unit(words: Sequence[str], name: str = "value") -> xr.DataArray:
    """A number and its unit, whether they were typed apart or in quotes."""
    number, unit = split_text(" ".join(words).strip(), name)
    if unit is None:
        raise UnitError(
            f"The {name} {number:g} has no unit, and a unit is never guessed. Put the number and "
            'its unit in quotes, as in "30 degC" or "1013 hPa".'
        )
    return new_array(new_variable((), np.asarray(number), {"units": unit}))


def print_json(value: Any) -> None:
    def without_nan(item: Any) -> Any:
        if isinstance(item, dict):
            return {key: without_nan(each) for key, each in item.items()}
        if isinstance(item, list):
            return [without_nan(each) for each in item]
        return None if isinstance(item, float) and not math.isfinite(item) else item

    click.echo(json.dumps(without_nan(value), indent=2))


def print_aligned(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())
