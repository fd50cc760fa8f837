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
    roles = {candidate.name: role for role, candidate in search.taken.items()}
    terms = {
        term: candidate.name
        for candidate in reversed(search.taken.values())
        if candidate.derived
        for term in candidate.derived.terms
    }
    rivals = {rival for question in search.questions for rival in question.rivals}
    rows = {}
    for name, candidate in search.candidates.items():
        role = roles.get(name, candidate.role)
        if role is None and name not in terms:
            continue
        if name in roles:
            reason = _why_taken(search, roles[name], candidate)
        elif name in terms:
            reason = f"goes into {terms[name]!r}"
        elif candidate in rivals:
            reason = f"{candidate.reason}; another ranks as high"
        else:
            reason = search.verdicts.get(name) or _why_not(search, candidate)
        unit = search.unit_of(roles[name]) if name in roles else candidate.unit
        is_taken = name in roles and roles[name] in search.needed
        rows[name] = (role, None if unit is None else str(unit), is_taken, reason)
    order = sorted(rows, key=lambda name: (not rows[name][2], name not in terms))
    plain = pd.DataFrame(
        [rows[name] for name in order],
        index=pd.Index(order, name=search.noun, tupleize_cols=False),
        columns=["role", "unit", "taken", "reason"],
    ).astype({"taken": bool})
    table = Report(plain)
    error = error_of(search)
    table.attrs = {
        "error": error and str(error),
        "warnings": [str(warning) for warning in warnings_of(search)],
    }
    return table


def _why_taken(search: Search, role: str, candidate: Candidate) -> str:
    if role not in search.needed:
        return f"{candidate.reason}; it is not needed"
    if role not in search.named:
        is_placed = candidate.is_aloft is not None and not candidate.is_level
        is_excused = candidate.strange and role not in search.choice.doubts
        reason = candidate.grounds if is_excused else candidate.reason
        return reason + (f"; it is {candidate.place}" if is_placed else "")
    is_other = candidate.role is not None and candidate.fitness > Fitness.DOUBTFUL
    return "was named in the call" + (f", though it {candidate.reason}" if is_other else "")


def _why_not(search: Search, candidate: Candidate) -> str:
    role, ranking = str(candidate.role), search.ranking
    kind = MEASURES.keys() if role in MEASURES else {role}
    better = next((c for r, c in search.taken.items() if r in kind), None)
    lead = search.chooser.lead({r: c for r, c in search.taken.items() if r not in kind})
    if role == search.quantity.name and candidate.fitness < Fitness.DOUBTFUL:
        return f"is the {search.quantity.long_name} already"
    if objection := ranking.objection(candidate, lead):
        return objection
    if search.named & kind:
        return f"{candidate.reason}; another was named in the call"
    return (
        f"{candidate.reason}; {f'{better.name!r} serves better' if better else 'it is not needed'}"
    )
