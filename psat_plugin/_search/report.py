"""A search as a table: each variable that was considered, and what became of it."""

from typing import Any

import pandas as pd

from .._quantities.catalogue import MEASURES
from .candidates import Candidate
from .choice import Search
from .meaning import Fitness
from .questions import error_of, warnings_of


class Report(pd.DataFrame):  # type: ignore[misc]  # pandas has no annotations here.
    """A DataFrame that is shown whole. pandas would cut the reasons short, or leave them out."""

    def __repr__(self) -> str:
        if self.empty or "reason" not in self:
            return str(super().__repr__())
        width = max(len(str(reason)) for reason in self["reason"])
        text = self.to_string(justify="left", formatters={"reason": lambda x: f"{x!s:<{width}}"})
        return "\n".join(line.rstrip() for line in text.splitlines())

    def _repr_html_(self) -> str:
        return str(self.to_html())


def as_table(search: Search) -> Any:
    """The variables taken come first. ``attrs`` has the search's error and its warnings."""
    taken, read = {c.name: role for role, c in search.taken.items()}, search.read()
    derived = (c.derived for c in reversed(search.taken.values()) if c.derived)
    terms = {term: f"goes into {each.name!r}" for each in derived for term in each.terms}
    rivals = {c: f"{c.reason}; another ranks as high" for q in search.questions for c in q.rivals}
    rows = {}
    for name, each in search.candidates.items():
        if role := taken.get(name):
            unit, reason = search.unit_of(role), _why_taken(search, role, each)
        elif each.role or name in terms:
            unit, reason = each.unit, terms.get(name) or rivals.get(each) or _why_not(search, each)
        else:
            continue
        rows[name] = role or each.role, None if unit is None else str(unit), role in read, reason
    order = sorted(rows, key=lambda name: (not rows[name][2], name not in terms))
    index = pd.Index(order, name=search.noun, tupleize_cols=False)
    plain = pd.DataFrame([rows[name] for name in order], index, ["role", "unit", "taken", "reason"])
    table, error = Report(plain.astype({"taken": bool})), error_of(search)
    table.attrs = {"error": error and str(error), "warnings": [*map(str, warnings_of(search))]}
    return table


def _why_taken(search: Search, role: str, each: Candidate) -> str:
    if role not in search.needed:
        return f"{each.reason}; it is not needed"
    if role in search.named:
        is_other = each.role and each.fitness > Fitness.DOUBTFUL
        return "was named in the call" + (f", though it {each.reason}" if is_other else "")
    reason = each.grounds if each.strange and role not in search.choice.doubts else each.reason
    return reason if each.is_aloft is None or each.is_level else f"{reason}; it is {each.place}"


def _why_not(search: Search, each: Candidate) -> str:
    kind = MEASURES.keys() if each.role in MEASURES else {each.role}
    better = next((c for r, c in search.taken.items() if r in kind), None)
    lead = search.chooser.lead({r: c for r, c in search.taken.items() if r not in kind})
    if each.role == search.quantity.name and each.fitness < Fitness.DOUBTFUL:
        return f"is the {search.quantity.long_name} already"
    if objection := search.ranking.objection(each, lead):
        return objection
    if search.named & kind:
        return f"{each.reason}; another was named in the call"
    return f"{each.reason}; {f'{better.name!r} serves better' if better else 'it is not needed'}"
