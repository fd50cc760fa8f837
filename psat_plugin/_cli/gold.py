"""``psat gold``"""

from pathlib import Path
from typing import Any

import click
import xarray as xr

from .._api.inputs import Chooser
from .._core.errors import FileError
from .._files.kinds import FileKind, kind_of, readable_twice
from . import options
from .console import note, print_aligned, print_json
from .saving import axes_for, save_plot
from .table_inputs import TableInputs

_VERDICTS = {
    "third_law": "third-law heat",
    "second_law": "second-law heat",
    "intercept": "intercept",
}


@click.command("gold")
@click.argument("file", type=options.PATH)
@click.option("--temperature", metavar="NAME", help="Its column.")
@click.option("--pressure", metavar="NAME", help="Its column.")
@options.scale
@options.reading
@options.plot
@options.force
@options.as_json
def command(
    file: Path, scale: str | None, plot: Path | None, force: bool, as_json: bool, **given: Any
) -> None:
    """Check a measured curve in the table FILE against the certificate of gold, SRM 745.

    The exit status is 0 whether it passes or fails, since either is an answer.

    \b
    Example:
      psat gold run.csv --scale IPTS-68 --plot run.png
    """
    from ..papers import gold  # It loads SciPy.

    axes = axes_for(plot, force, file) if plot else None
    result = gold.check(**_read_points(file, given), scale=scale)
    if plot:
        save_plot(result.plot(axes), plot, force)

    verdicts = {key: getattr(result, key) for key in _VERDICTS}
    numbers = {
        key: {field: float(getattr(v, field).magnitude) for field in ("value", "lower", "upper")}
        for key, v in verdicts.items()
    }
    units = {"third_law": "cal/mol", "second_law": "cal/mol", "intercept": "cal/(mol K)"}
    if as_json:
        parts = {
            k: numbers[k] | {"units": units[k], "passed": v.passed} for k, v in verdicts.items()
        }
        print_json({"passed": result.passed, "points": result.points.sizes["point"], **parts})
        return
    rows = [("", "value", "95 % limits", "unit", "")]
    for key, words in _VERDICTS.items():
        value, lower, upper = (
            f"{x:.{2 if key == 'intercept' else 0}f}" for x in numbers[key].values()
        )
        rows.append(
            (
                words,
                value,
                f"{lower} to {upper}",
                units[key],
                "within" if verdicts[key].passed else "OUTSIDE",
            )
        )
    print_aligned(rows)
    click.echo(f"The curve {'passed' if result.passed else 'failed'}.")


def _read_points(file: Path, given: dict[str, Any]) -> dict[str, xr.DataArray]:
    reading, units = options.table_options(given), given.pop("units")
    with readable_twice(file) as path:
        if (kind := kind_of(path)) is FileKind.GRID:
            raise FileError(
                f"{file} is a grid. Give a text or xlsx table with one row for each point."
            )
        named = {role: name for role, name in given.items() if name is not None}
        inputs = TableInputs(path, kind, reading, named, units)
        names = (
            Chooser(inputs.as_dataset(), inputs.inputs, "column").temperature().any_pressure().names
        )
        if len(names) < 2:
            raise FileError("--temperature and --pressure take the name of a column, not a value.")
        taken = inputs.use({name: role for role, name in names.items()})
        data = xr.concat([xr.Dataset(inputs.read(batch)) for batch in inputs.batches()], "row")
    inputs.check_cells()
    note(
        "Took "
        + ", ".join(f"{role} {name!r} ({taken[name]})" for role, name in names.items())
        + "."
    )
    inputs.say_what_was_assumed()
    whole = data[names["temperature"]].notnull() & data[names["pressure"]].notnull()
    if lacking := int((~whole).sum()):
        note(f"Left out {lacking} rows that lack a temperature or a pressure.")
    return {role: data[name][whole] for role, name in names.items()}
