"""Errors and warnings."""

import importlib
import sys
import warnings
from collections.abc import Collection, Iterable
from types import FrameType, ModuleType

from .names import OUR_WORDS, folded
from .remedies import Message


class PsatError(Message, Exception):
    """Base of every error that this package raises. `remedies` has the fixes that it offers."""


class UnitError(PsatError, ValueError):
    """A unit is missing, unknown, contradictory or of the wrong kind."""


class ScaleError(PsatError, ValueError):
    """A temperature scale is unknown, or contradicts the data's own."""


class RangeError(PsatError, ValueError):
    """A value lies outside the range in which there is an answer."""


class FormulationError(PsatError, ValueError):
    """A formulation is unknown or malformed, or has no curve for the phase."""


class VariableError(PsatError, ValueError):
    """An input is missing, or it is unclear which variable is meant."""


class ArgumentError(PsatError, ValueError):
    """An option has no such value, or the inputs do not fit together."""


class InputTypeError(PsatError, TypeError):
    """An input is not a kind of object that holds real numbers."""


class FileError(PsatError, ValueError):
    """A file cannot be read or written as asked."""


class MissingExtraError(PsatError, ImportError):
    """An optional dependency is not installed."""


class PsatWarning(Message, UserWarning):
    """Base of every warning that this package gives. `remedies` has the fixes that it offers."""


class InputWarning(PsatWarning):
    """An input may not be what was meant: another variable, other air, or another phase."""


class RangeWarning(PsatWarning):
    """Values were extrapolated, or have no answer and became NaN."""


class ScaleWarning(PsatWarning):
    """The data seem to name another temperature scale than the one taken."""


class PluginWarning(PsatWarning):
    """An installed plug-in could not be loaded."""


def warn(warning: PsatWarning) -> None:
    """Give `warning` at the first line of the call stack that is not ours."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("psat_plugin."):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


def did_you_mean(word: object, choices: Iterable[object]) -> str:
    """A sentence, with a leading space, that offers the closest choices; empty if none is."""
    import difflib

    by_folded = {str(choice).casefold(): choice for choice in choices}
    ours = OUR_WORDS.get(folded(word))
    close = (
        [ours] if ours in by_folded else difflib.get_close_matches(str(word).casefold(), by_folded)
    )
    return f" Did you mean {listed((by_folded[c] for c in close), 'or')}?" if close else ""


def advice_among(name: object, known: Collection[object]) -> str:
    """The same, or if none is close, all that are `known`."""
    return did_you_mean(name, known) or f" There are {listed(known) or 'none'}."


def unexpected_keyword(function: str, key: str, known: Collection[str]) -> TypeError:
    """Python's own error, with advice."""
    advice = did_you_mean(key, known)
    if key in ("altitude", "elevation") and "pressure" in known:
        advice = " For the standard atmosphere, pass pressure=pressure_at_altitude(...)."
    return TypeError(f"{function}() got an unexpected keyword argument {key!r}.{advice}")


def listed(items: Iterable[object], conjunction: str = "and", most: int = 12) -> str:
    """Quoted items as running text: ``'a', 'b' and 'c'``."""
    quoted = [repr(item) for item in items]
    if len(quoted) > most:
        quoted[most - 2 :] = [f"{len(quoted) - most + 2} more"]
    if len(quoted) < 2:
        return "".join(quoted)
    return f"{', '.join(quoted[:-1])} {conjunction} {quoted[-1]}"


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"{purpose} needs {module.partition('.')[0]}. Install the extra psat-plugin[{extra}]: "
            f'in the project\'s folder, run python -m pip install ".[{extra}]"'
        ) from error
