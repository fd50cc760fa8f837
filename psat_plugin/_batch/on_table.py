"""``psat compute`` on delimited text and xlsx."""

import contextlib
import dataclasses
import functools
import gc
import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from .._core.errors import VariableError, listed
from .._files.reporting import note, progress_bar
from .._files.table_file import Results, asks_for_tabs, is_workbook, write_rows
from .._files.tables.cells import title, unit_text
from .._files.tables.header import NoTable
from .._files.tables.table import TableOptions
from .._files.text.text_table import TextTable
from .._files.workbooks import macros
from .._files.workbooks.sheet_table import SheetTable
from .answers import in_parts, refuse_if_beyond_limits
from .new_files import check_table_name
from .request import Calculation, Request, inputs_of, say_what_was_taken
from .table_inputs import TableInputs
from .unnamed_columns import ask_for_columns


def compute_table(
    path: Path,
    options: TableOptions,
    request: Request,
    output: Path | None,
    force: bool,
    results_only: bool,
) -> None:
    if output:
        check_table_name(output, refuse=True)
    inputs, request = open_table(path, options, request)
    try:
        calculations = request.calculations(inputs.as_dataset(), "column", inputs.span_of)
    except VariableError as error:
        asked = ask_for_columns(inputs, request) if options.no_header else []
        raise VariableError(*error.parts, *asked) from None
    inputs.use(inputs_of(calculations))
    # Calculating no rows at all checks the options, and describes the results.
    described = [each(inputs.read()) for each in calculations]

    whole_rows = not (results_only or inputs.table.keeps_text(output))
    results = _results(inputs, calculations, whole_rows)
    with _seldom_collecting():
        if results_only:
            header = [title(str(result.name), result.attrs) for result in described]
            write_rows(itertools.chain([header], inputs.table.result_rows(results)), output, force)
        else:
            headings = [(str(result.name), unit_text(result.attrs)) for result in described]
            inputs.table.write(results, headings, output, force)

    say_what_was_taken(calculations)
    inputs.say_what_was_assumed()
    if not results_only and not inputs.table.layout.header:
        added = (title(str(result.name), result.attrs) for result in described)
        note(f"The table has no row of names. Added at the end of each row: {listed(added)}.")
    source = inputs.table.source
    if isinstance(source, SheetTable) and not results_only:
        _say_what_was_left_out(source, output)
    keeps_separator = isinstance(source, TextTable) and not results_only
    if keeps_separator and asks_for_tabs(output) and source.separator != "\t":
        note(f"Text keeps its separator, so {output} is not separated by tabs.")


def open_table(path: Path, options: TableOptions, request: Request) -> tuple[TableInputs, Request]:
    """The table, ready to be searched, and the request with each column under its key."""
    try:
        inputs = TableInputs(path, options, request.inputs, request.units)
    except NoTable as error:
        if not any("no_header" in remedy.options for remedy in error.remedies):
            raise
        unnamed = dataclasses.replace(options, no_header=True, header_line=None)
        asked = ask_for_columns(TableInputs(path, unnamed, {}, {}), request)
        raise NoTable(*error.parts, *asked) from None
    request = dataclasses.replace(request, inputs=inputs.inputs)
    inputs.pass_over_empty_columns(lambda dataset: request.searches(dataset, "column", None))
    return inputs, request


def _say_what_was_left_out(source: SheetTable, output: Path | None) -> None:
    if output is None or not is_workbook(output):
        note("Text holds this sheet's values only. To keep all of the workbook, use -o NAME.xlsx.")
    elif macros.are_in(source.path) and not macros.are_allowed(output):
        note("An xlsx cannot hold the workbook's macros. To keep them, use -o NAME.xlsm.")


@contextlib.contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Rows form no cycles, but each batch of them would set off the garbage collector."""
    thresholds = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def _results(inputs: TableInputs, calculations: Sequence[Calculation], whole_rows: bool) -> Results:
    """The checks at the end run before the writer sees that end, so a failure leaves nothing."""
    source = inputs.table.source
    answered: set[int] = set()
    #: For a calculation that has no answer so far, a batch with numbers that can show why.
    witnesses: dict[int, xr.Dataset] = {}
    with progress_bar(inputs.table.size, "B" if inputs.table.size else " rows") as bar:
        for batch in inputs.batches(whole_rows):
            data = inputs.read(batch)
            with in_parts():
                columns = [each(data).values for each in calculations]
            for i, (each, values) in enumerate(zip(calculations, columns, strict=True)):
                if not np.isnan(values).all():
                    answered.add(i)
                elif i not in witnesses or all(
                    data[name].notnull().any() for name in inputs_of([each])
                ):
                    witnesses[i] = data
            bar.update(source.position - bar.n)
            yield batch, columns
    inputs.check_cells()
    for i, data in witnesses.items():
        if i not in answered:
            refuse_if_beyond_limits(functools.partial(calculations[i], data))
