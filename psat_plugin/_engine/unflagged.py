"""A formula cut down to the usual case, in which no flag is raised.

Much of a short formula's work is its range checks: one comparison for each fault, and a `where`
that makes a NaN of what has no answer. If no flag is raised, each such `where` changes nothing, and
of two comparisons with the same side of a range, the narrower is enough.
"""

from .formula import Formula, Number, Step, Value


def unflagged(formula: Formula) -> Formula:
    """The same results, but where a flag would be raised: there, a step "leave" gives up."""
    flagged = {step.operands[0] for step in formula.steps if step.operation == "flag"}
    false: set[Number] = set(flagged)
    same: dict[Number, Number] = {}
    steps = []
    for step in formula.steps:
        operation, given = step.operation, step.operands
        operands = tuple(same.get(x, x) for x in given)
        is_false = [x in false for x in given]
        if (operation == "or" and all(is_false)) or (operation == "and" and any(is_false)):
            false.update(step.results)
        if operation == "where" and is_false[0] and isinstance(operands[2], Value):
            same[step.results[0]] = operands[2]
        if operation != "flag":
            # A loop's body knows what it borrows by the old names.
            steps.append(step if operation == "repeat" else step._replace(operands=operands))

    outputs = tuple(same.get(x, x) for x in formula.outputs)
    tests = [step for step in steps if flagged.intersection(step.results)]
    kept = {t.results[0] for t in tests if not any(_implies(t, other) for other in tests)}
    return Formula(formula.inputs, _needed(_with_leaves(steps, kept), outputs), outputs)


def _with_leaves(steps: list[Step], conditions: set[Value]) -> list[Step]:
    """Each condition is tested as soon as it can be, and so not in a kernel's busiest stage."""
    ordered: list[Step] = []
    for step in steps:
        if not conditions.intersection(step.results):
            ordered.append(step)
            continue
        read = set(step.operands)
        ready = max(
            (i + 1 for i, x in enumerate(ordered) if read.intersection(x.results)), default=0
        )
        ordered[ready:ready] = step, Step("leave", step.results, (), None)
    return ordered


def _implies(test: Step, other: Step) -> bool:
    """Whether both compare one Value with a constant, and `other` holds wherever `test` does."""
    if not {test.operation, other.operation} <= {"<", "<="}:
        return False
    (left, right), (other_left, other_right) = test.operands, other.operands
    if left is other_left and isinstance(right, float) and isinstance(other_right, float):
        return right < other_right
    if right is other_right and isinstance(left, float) and isinstance(other_left, float):
        return left > other_left
    return False


def _needed(steps: list[Step], outputs: tuple[Number, ...]) -> tuple[Step, ...]:
    read, kept = set(outputs), []
    for step in reversed(steps):
        if step.operation == "leave" or read.intersection(step.results):
            kept.append(step)
            read.update(step.operands)
    return tuple(reversed(kept))
