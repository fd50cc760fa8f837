"""How the command talks: results to standard output, and all else to standard error."""

import contextlib
import io
import json
import math
import re
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import click
import xarray as xr

from .._adapters.operand import split_text
from .._core.errors import PsatError, PsatWarning, UnitError

_NEGATIVE = re.compile(r"-\.?\d.*", re.DOTALL)
#: For each input's role, the user's name for it, which a message about its unit needs.
_NAMES_KEY = "psat.names"


class Program(click.Group):
    """Turns errors into one message, and shows each warning once."""

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="replace")  # An old console cannot show "°".
        try:
            with _warnings_as_lines(ctx), _terminate_like_ctrl_c():
                return super().invoke(ctx)
        except BrokenPipeError:
            raise  # click ends quietly.
        except (PsatError, OSError) as error:
            raise click.ClickException(in_command_terms(_reason(error), ctx)) from error
        except MemoryError:
            raise click.ClickException("Out of memory. Take a smaller part at a time.") from None


class NumbersCommand(click.Command):
    """A command whose arguments may be negative numbers, which click would take for options."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, [f" {a}" if _NEGATIVE.fullmatch(a) else a for a in args])


def _reason(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
    return str(error)


@contextlib.contextmanager
def _warnings_as_lines(ctx: click.Context) -> Iterator[None]:
    """They are held back until the end, so that a failure gives one message only."""
    lines: dict[str, None] = {}

    def remember(message: Warning | str, *_: Any, **__: Any) -> None:
        lines.update(dict.fromkeys(str(message).splitlines()))

    with warnings.catch_warnings():
        warnings.simplefilter("always", PsatWarning)
        warnings.showwarning = remember
        yield
    for line in lines:
        click.echo(f"Warning: {in_command_terms(line, ctx)}", err=True)


@contextlib.contextmanager
def _terminate_like_ctrl_c() -> Iterator[None]:
    """So that a batch system's signal also removes unfinished output."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    earlier = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, earlier)


def value_with_unit(words: Sequence[str]) -> xr.DataArray:
    """The arguments VALUE UNIT, whether they were typed apart or in quotes."""
    number, unit = split_text(" ".join(words).strip(), "value")
    if unit is None:
        raise UnitError(
            f"{number:g} has no unit, and a unit is never guessed. Add one, such as degC."
        )
    return xr.DataArray(number, attrs={"units": unit})


def remember_names(names: dict[str, Any]) -> None:
    click.get_current_context().meta.setdefault(_NAMES_KEY, {}).update(names)


def in_command_terms(text: str, ctx: click.Context) -> str:
    """A message written for Python, with its keywords as options."""
    names = ctx.meta.get(_NAMES_KEY, {})

    def unit_fix(found: re.Match[str]) -> str:
        if found[2] not in names:
            return found[0]
        return f"{found[1]}use --units {_shell_word(f'{names[found[2]]}={found[3]}')}"

    def option(found: re.Match[str]) -> str:
        value = "" if found[2] is None else f" {_shell_word(found[2])}"
        return f"--{found[1].replace('_', '-')}{value}"

    text = re.sub(r"(Some values of (\w+) .*)their unit should be '(.+?)'", unit_fix, text)
    text = re.sub(r'(?<=[ (])([a-z_]+)=(?:"([^"]*)"|(?=[ )]))', option, text)
    return " ".join(text.splitlines())


def _shell_word(text: str) -> str:
    return text if re.fullmatch(r"[\w.=/%-]+", text) else f'"{text}"'


def note(text: str) -> None:
    click.echo(f"Note: {text}", err=True)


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


def progress_bar(total: int | None, unit: str) -> Any:
    """It shows on a terminal only, and only once the work has taken a second."""
    from tqdm import tqdm

    return tqdm(total=total, unit=unit, unit_scale=True, delay=1, leave=False, disable=None)
