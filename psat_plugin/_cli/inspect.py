"""``psat inspect``"""

import math
from pathlib import Path
from typing import Any

import click

from .._batch.inspection import Considered, inspect_grid, inspect_table
from .._calls.cross_check import Comparison
from . import options, requesting
from .console import print_aligned, print_json
from .wording import at_the_prompt


@click.command("inspect", short_help="Show which inputs `psat compute` would take, and why.")
@click.argument("file", type=options.PATH, metavar="FILE...")
@click.argument("words", nargs=-1, metavar="[QUANTITY]")
@requesting.calculation
@options.as_json
@click.pass_context
def command(
    ctx: click.Context, /, file: Path, words: tuple[str, ...], as_json: bool, **given: Any
) -> None:
    """Show which variables or columns of FILE `psat compute` would take for QUANTITY, and why.

    It takes the options of `psat compute` that choose the inputs, and writes nothing. Any
    other measure of humidity in the file is compared with the one that is taken. The exit status
    is 0 even if an input is missing.

    \b
    Examples:
      psat inspect era5.nc relative_humidity
      psat inspect log.txt --no-header
    """
    files, (quantity, *more) = requesting.files_and_quantities(file, words)
    if more:
        raise click.UsageError("Inspect one quantity at a time.")
    reading = options.read_options(given)
    request = requesting.request([quantity], given)
    with requesting.readable(files, reading.member) as (paths, are_grids):
        if are_grids:
            found = inspect_grid(paths, reading, request)
        else:
            found = inspect_table(paths[0], reading, request)

    error = found.error and at_the_prompt(found.error, ctx.find_root())
    warnings = [at_the_prompt(warning, ctx.find_root()) for warning in found.warnings]
    if as_json:
        rows = [row._asdict() for row in found.rows]
        checks = [row._asdict() for row in found.comparisons]
        told = {"checks": checks, "error": error, "warnings": warnings}
        print_json({"quantity": quantity, "inputs": rows, **told})
        return
    header = (found.noun, "role", "unit", "taken", "values", "reason")
    print_aligned([header, *map(_cells, found.rows)])
    if found.comparisons:
        click.echo()
        header_of_checks = (found.noun, "against", "ratio", "agrees", "reason")
        print_aligned([header_of_checks, *map(_compared, found.comparisons)])
    if error:
        click.echo(f"\nTo compute {quantity}, this must be settled:\n{error}")
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)


def _cells(row: Considered) -> tuple[str, ...]:
    values = "none" if row.minimum is None else f"{row.minimum:.6g} to {row.maximum:.6g}"
    taken = "yes" if row.taken else "no"
    return row.name, row.role or "-", row.unit or "-", taken, values, row.reason


def _compared(row: Comparison) -> tuple[str, ...]:
    ratio = "-" if math.isnan(row.ratio) else f"{row.ratio:.3f}"
    agrees = {True: "yes", False: "no", None: "-"}[row.agrees]
    return str(row.name), str(row.against), ratio, agrees, row.reason
