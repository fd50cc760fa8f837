"""``psat list``"""

import click

from .._backends.registry import formulations
from .._physics.ranges import temperatures_text
from . import options
from .console import print_aligned, print_json

_FIELDS = (
    "name",
    "aliases",
    "substance",
    "phase",
    "scale",
    "valid",
    "valid_from_source",
    "customary",
    "limits",
    "ice",
    "citation",
)


@click.command("list", short_help="List the formulations.")
@options.as_json
def command(as_json: bool) -> None:
    """Every formulation, with its phase, scale, valid range and source.

    \b
    Example:
      psat list
    """
    records = formulations().values()
    if as_json:
        print_json([{field: getattr(record, field) for field in _FIELDS} for record in records])
        return
    rows = [("name", "substance", "phase", "scale", "range", "source")]
    for r in records:
        name = f"{r.name} ({', '.join(r.aliases)})" if r.aliases else r.name
        span = temperatures_text(r.valid) + ("" if r.valid_from_source else " *")
        rows.append((name, r.substance, r.phase, r.scale, span, r.citation))
    print_aligned(rows)
    click.echo(
        "\n* The range used here. The source gives none, another, or none that we could confirm."
    )
