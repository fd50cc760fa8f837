"""``psat gold``"""

from pathlib import Path
from typing import Any

import click

from .._batch.measured_points import read_curves
from . import measured, options
from .console import print_aligned, print_json
from .outputs import Outputs

#: For each test of the check: its name, its unit, and the decimals shown.
_TESTS = {
    "third_law": ("third-law heat", "cal/mol", 0),
    "second_law": ("second-law heat", "cal/mol", 0),
    "intercept": ("intercept", "cal/(mol K)", 2),
    "scatter": ("scatter S_fit", "cal/(mol K)", 3),
}
_FIELDS = ("value", "standard_error", "lower", "upper")


@click.command("gold", short_help="Check a measured curve against that of gold.")
@click.argument("file", type=options.PATH, nargs=-1, required=True)
@measured.columns
@options.scale
@options.reading
@options.plot
@options.force
@options.as_json
def command(file: tuple[Path, ...], scale: str | None, as_json: bool, **given: Any) -> None:
    """Check a measured curve in the table FILE against the certificate of gold, SRM 745.

    Several files are several curves of one laboratory, whose means are checked. The exit status is
    0 whether they pass or fail, since either is an answer.

    \b
    Example:
      psat gold run.csv --scale IPTS-68 --plot run.png
    """
    from ..papers import gold  # It loads SciPy.

    outputs = Outputs(given, *file)
    result = gold.check(**read_curves(file, *measured.how_to_read(given), scale))
    outputs.draw(result.plot)

    tests = {key: _figures(getattr(result, key), unit) for key, (_, unit, _) in _TESTS.items()}
    if as_json:
        counts = {"points": result.points.sizes["point"], "curves": len(file)}
        print_json({"passed": result.passed, **counts, **tests})
        return
    rows = [_row(key, figures) for key, figures in tests.items()]
    print_aligned([("", "value", "standard error", "95 % limits", "unit", ""), *rows])
    subject = "The curve" if len(file) == 1 else f"The mean of the {len(file)} curves"
    click.echo(f"{subject} {'passed' if result.passed else 'failed'}.")


def _figures(test: Any, unit: str) -> dict[str, Any]:
    numbers = {key: float(getattr(test, key).magnitude) for key in _FIELDS if hasattr(test, key)}
    return numbers | {"units": unit, "passed": test.passed}


def _row(key: str, figures: dict[str, Any]) -> tuple[str, ...]:
    name, unit, decimals = _TESTS[key]
    value, error, lower, upper = (
        f"{figures[field]:.{decimals}f}" if field in figures else "" for field in _FIELDS
    )
    verdict = "within" if figures["passed"] else "OUTSIDE"
    if figures["passed"] and figures["value"] < figures["lower"]:
        verdict = "below, which does not fail"
    return name, value, error, f"{lower} to {upper}", unit, verdict
