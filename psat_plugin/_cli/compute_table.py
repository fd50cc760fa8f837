"""``psat compute`` on delimited text and xlsx."""

import dataclasses
import functools
import itertools
from collections.abc import Hashable, Iterator, Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from .._core.arrays import Array
from .._core.errors import FileError
from .._files.cells import title, unit_text
from .._files.grids import GRID_SUFFIXES
from .._files.kinds import FileKind
from .._files.layout import Role, Row
from .._files.sheet_patch import has_uncalculated_formulas
from .._files.tables import Extended, TableOptions, is_workbook, write_rows
from .answers import refuse_if_beyond_limits
from .calculation import Calculation, Order, inputs_of, say_what_was_taken
from .console import note, progress_bar
from .table_inputs import TableInputs

Data = dict[Hashable, xr.DataArray]


def compute_table(
    path: Path,
    kind: FileKind,
    options: TableOptions,
    order: Order,
    output: Path | None,
    force: bool,
    results_only: bool,
) -> None:
    if output and output.suffix.lower() in (*GRID_SUFFIXES, ".xls", ".ods"):
        raise FileError(
            f"A table is written as text or xlsx. End the name {output} in one of those."
        )
    inputs = TableInputs(path, kind, options, order.inputs, order.units)
    order = dataclasses.replace(order, inputs=inputs.inputs)
    calculations = order.calculations(inputs.as_dataset(), "column")
    if not all(each.names for each in calculations):
        raise FileError("No input comes from the file. Name a column, not a value.")
    units = inputs.use(inputs_of(calculations))
    # Calculating no rows at all checks the options, and describes the results.
    described = [each(inputs.read([])) for each in calculations]

    rows = _extended_rows(inputs, calculations, described)
    if results_only:
        header = [title(str(result.name), result.attrs) for result in described]
        results = (cells for _, role, cells in rows if role is Role.DATA)
        write_rows(itertools.chain([header], results), output, force)
    else:
        inputs.table.write(rows, len(calculations), output, force)

    say_what_was_taken(calculations, units)
    inputs.say_what_was_assumed()
    if kind is FileKind.WORKBOOK and has_uncalculated_formulas(path):
        note(
            "The workbook has formulas without stored values, which read as empty cells. It must "
            "be recalculated: open it in a spreadsheet and save it."
        )
    if kind is FileKind.WORKBOOK and not results_only and not is_workbook(output):
        note("Text holds this sheet's values only. To keep all of the workbook, use -o NAME.xlsx.")


def _extended_rows(
    inputs: TableInputs, calculations: Sequence[Calculation], described: Sequence[xr.DataArray]
) -> Iterator[Extended]:
    """The checks at the end run before the writer sees that end, so a failure leaves nothing."""
    source = inputs.table.source
    answered: set[int] = set()
    #: For a calculation that has no answer so far, a batch with numbers that can show why.
    witnesses: dict[int, Data] = {}

    def calculate(rows: list[Row]) -> list[Array]:
        data = inputs.read(rows)
        results = [each(data).values for each in calculations]
        for i, (each, values) in enumerate(zip(calculations, results, strict=True)):
            if not np.isnan(values).all():
                answered.add(i)
            elif all(data[name].notnull().any() for name in each.names.values()):
                witnesses.setdefault(i, data)
        bar.update(source.position - bar.n)
        return results

    with progress_bar(source.size, "B" if source.size else " rows") as bar:
        headings = [(str(result.name), unit_text(result.attrs)) for result in described]
        yield from inputs.table.extended(headings, calculate)
    inputs.check_cells()
    for i, data in witnesses.items():
        if i not in answered:
            refuse_if_beyond_limits(functools.partial(calculations[i], data))
