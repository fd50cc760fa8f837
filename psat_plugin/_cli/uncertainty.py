"""The option ``--uncertainty`` of ``psat air`` and ``psat compute``."""

import re
from collections.abc import Sequence

import click

from .._batch.request import Spread
from .options import Decorator

_EXAMPLE = 'temperature="0.05 K"'
_FORM = re.compile(r"\s*([^=:]+?)\s*(:[^=]+?)?\s*=\s*(\S.*?)(?:[\s,]+k\s*=\s*(\d+\.?\d*))?\s*")


def uncertainty_option(more_help: str = "") -> Decorator:
    return click.option(
        "--uncertainty",
        multiple=True,
        callback=lambda _, __, texts: _spreads(texts),
        metavar="NAME=VALUE",
        help=f"An input's standard uncertainty, as in {_EXAMPLE}, or an expanded one, as in "
        'temperature="0.1 K k=2". NAME may also be formulation, enhancement or psychrometer, with '
        f"a share in % or ppm.{more_help} Can be repeated.",
    )


def _spreads(texts: Sequence[str]) -> dict[str, Spread]:
    spreads: dict[str, Spread] = {}
    for text in texts:
        if not (parts := _FORM.fullmatch(text)):
            raise click.BadParameter(f"{text!r} is not NAME=VALUE, as in --uncertainty {_EXAMPLE}.")
        role, component, value, k = parts.groups("")
        # An input's name may be spelt as its option is. That of a component stays as it is.
        if (name := role.replace("-", "_") + component) in spreads:
            raise click.BadParameter(
                f"{name!r} is given twice. To combine several parts, name each, as in "
                f'--uncertainty "{role}: drift={value}".'
            )
        spreads[name] = Spread(value, float(k) if k else None)
    return spreads
