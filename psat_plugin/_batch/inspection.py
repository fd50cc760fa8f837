"""``psat inspect``: what the search makes of a file, without calculating anything."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from .._calls.cross_check import Comparison, Findings
from .._core.errors import FileError, InputWarning, PsatError
from .._files.grids.chunks import in_chunks
from .._files.options import ReadOptions
from .._quantities.spans import Span, span_of
from .._search.choice import Search
from .._search.questions import error_of, warnings_of
from .._search.report import as_table
from .grid_inputs import open_grids, outline_of
from .request import Request
from .second_measures import Check, of_grid, of_table
from .unfit_tables import open_inputs


class Considered(NamedTuple):
    name: str
    role: str | None
    unit: str | None
    taken: bool
    minimum: float | None
    maximum: float | None
    reason: str


class Inspection(NamedTuple):
    #: "variable" or "column".
    noun: str
    rows: list[Considered]
    #: What ``psat compute`` would ask for, and warn of.
    error: PsatError | None
    warnings: list[InputWarning]
    #: The further measures of humidity, against the one that is taken.
    comparisons: list[Comparison]


def inspect_table(path: Path, options: ReadOptions, request: Request) -> Inspection:
    inputs, request, fault = open_inputs(path, options, request)
    (search,) = request.searches(inputs.as_dataset(), "column", inputs.span_for_advice)
    found = _inspection(search, inputs.spans, of_table(inputs, [search]))
    inputs.say_what_was_assumed()
    return found._replace(error=fault or found.error)


def inspect_grid(paths: Sequence[Path], options: ReadOptions, request: Request) -> Inspection:
    with open_grids(paths, options, request) as inputs:
        source = inputs.values

        def span_in_file(name: Hashable) -> Span | None:
            if derived := search.candidates[name].derived:
                chunked = in_chunks(source, [derived.model, *derived.terms])
                return span_of(outline_of(derived.built(chunked, None).variable))
            return span_of(outline_of(source.variables[name]))

        (search,) = request.searches(source, "variable", inputs.span_for_advice)
        found = _inspection(search, lambda names: {n: span_in_file(n) for n in names}, of_grid)
        used = [each.name for each in search.taken.values()]
        inputs.say_what_was_chosen(used)
        try:
            inputs.check(used, [])
        except FileError as mismatch:
            found = found._replace(error=found.error or mismatch)
    return found


def _inspection(
    search: Search,
    spans_of: Callable[[list[Hashable]], Mapping[Hashable, Span | None]],
    check: Check,
) -> Inspection:
    table = as_table(search).astype(object)
    rows = {name: rest for name, *rest in table.where(table.notna(), None).itertuples()}
    if any(not question.is_choice for question in search.questions):
        # What is missing may be under a name that says nothing, and its values may give it away.
        for name, variable in search.dataset.data_vars.items():
            if variable.dtype.kind in "iuf":
                reason = search.candidates[name].reason
                rows.setdefault(name, [None, variable.attrs.get("units"), False, reason])
    spans = spans_of(list(rows))
    considered = []
    for name, (role, unit, taken, reason) in rows.items():
        low, high, *_ = spans[name] or (None, None)
        considered.append(Considered(str(name), role, unit and str(unit), taken, low, high, reason))
    error = error_of(search)
    checked = Findings([], []) if error else check(search)
    warnings = [*warnings_of(search), *checked.warnings]
    return Inspection(search.noun, considered, error, warnings, checked.comparisons)
