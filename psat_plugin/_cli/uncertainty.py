"""The options for uncertainties, of ``psat air`` and ``psat compute``."""

import dataclasses
from collections.abc import Mapping

import click

from .._batch.request import Request
from . import options


def uncertainty_option(more: str = "") -> options.Decorator:
    example = 'temperature="0.05 K"'
    words = (
        f"An input's standard uncertainty, as in {example}. NAME may also be formulation, "
        f"enhancement or psychrometer, with a share in % or ppm.{more}"
    )
    return options.pairs("--uncertainty", "NAME=VALUE", example, words)


of_a_table = options.together(
    uncertainty_option(" VALUE may be a column. Each result of a table then gets its uncertainty."),
    click.option(
        "--coverage",
        type=float,
        metavar="P",
        help="With --uncertainty: add the expanded uncertainty for this probability, such as 0.95.",
    ),
)


def as_u(pairs: Mapping[str, str]) -> dict[str, str]:
    """An input's name may be spelt as its option is. That of a component stays as it is."""
    parts = {name: name.partition(":") for name in pairs}
    return {a.replace("-", "_") + b + c: pairs[name] for name, (a, b, c) in parts.items()}


def added_to(request: Request, pairs: Mapping[str, str], coverage: float | None) -> Request:
    if coverage is not None and not pairs:
        raise click.UsageError("--coverage needs an uncertainty: add --uncertainty NAME=VALUE")
    return dataclasses.replace(request, uncertainties=as_u(pairs), coverage=coverage)
