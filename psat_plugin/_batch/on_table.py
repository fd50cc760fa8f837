"""``psat compute`` on a table."""

import contextlib
import functools
import gc
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from .._calls.faults import in_parts
from .._core.errors import VariableError
from .._files.kinds import kind_by_name
from .._files.options import ReadOptions
from .._files.reporting import progress_bar
from .._files.table_file import write_columns, write_table
from .._files.tables.cells import title, unit_text
from .._files.tables.table import Results
from .answers import refuse_if_beyond_limits
from .new_files import check_table_name
from .request import Calculation, Request, inputs_of, say_what_was_taken
from .second_measures import of_table, warn_of_disagreement, warn_of_fractions
from .table_inputs import TableInputs
from .uncertainties import Uncertainties
from .unfit_tables import ask_for_columns, open_inputs


def compute_table(
    path: Path,
    options: ReadOptions,
    request: Request,
    output: Path | None,
    force: bool,
    results_only: bool,
) -> None:
    if output:
        check_table_name(output, refuse=True)
    inputs, request, fault = open_inputs(path, options, request)
    if fault:
        raise fault
    try:
        calculations = request.calculations(inputs.as_dataset(), "column", inputs.span_for_advice)
    except VariableError as error:
        asked = ask_for_columns(inputs, request) if options.no_header else []
        raise VariableError(*error.parts, *asked) from None
    spreads = Uncertainties(inputs.uncertainties, calculations, request)
    inputs.use(inputs_of(calculations))
    # Calculating no rows at all checks the options, and describes the results.
    described = spreads.added_to([each(inputs.read()) for each in calculations], inputs.read())

    headings = [(str(result.name), unit_text(result.attrs)) for result in described]
    table = inputs.table
    whole_rows = not results_only and table.needs_whole_rows(kind_by_name(output))
    searches = [each.search for each in calculations]
    check = of_table(inputs, searches)
    results = _results(inputs, calculations, spreads, whole_rows)
    with _seldom_collecting():
        if results_only:
            titles = [title(*heading) for heading in headings]
            write_columns(titles, table.results_alone(results), output, force)
        else:
            write_table(table, inputs.needed, results, headings, output, force)

    warn_of_disagreement(check, searches)
    say_what_was_taken(calculations)
    spreads.say_what_they_mean()
    inputs.say_what_was_assumed()
    if not results_only:
        table.say_what_was_written(headings, output)


@contextlib.contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Rows form no cycles, but each batch of them would set off the garbage collector."""
    thresholds = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def _results(
    inputs: TableInputs,
    calculations: Sequence[Calculation],
    spreads: Uncertainties,
    whole_rows: bool,
) -> Results:
    """The checks at the end run before the writer sees that end, so a failure leaves nothing."""
    answered: set[int] = set()
    #: For a calculation that has no answer so far, a batch with numbers that can show why.
    witnesses: dict[int, xr.Dataset] = {}
    with progress_bar(inputs.table.size, inputs.table.progress_unit) as bar:
        for batch in inputs.batches(inputs.needed, whole_rows):
            data = inputs.read(batch)
            with in_parts():
                results = [each(data) for each in calculations]
                columns = [each.values for each in spreads.added_to(results, data)]
            for i, (each, result) in enumerate(zip(calculations, results, strict=True)):
                if not np.isnan(result.values).all():
                    answered.add(i)
                elif i not in witnesses or all(
                    data[name].notnull().any() for name in inputs_of([each])
                ):
                    witnesses[i] = data
            bar.update(inputs.table.position - bar.n)
            yield batch, columns
    warn_of_fractions(calculations, inputs.largest)
    inputs.check_cells()
    for i, data in witnesses.items():
        if i not in answered:
            refuse_if_beyond_limits(functools.partial(calculations[i], data))
