"""A formula as a compiled kernel that takes eight values at a time.

The text is LLVM's intermediate representation, in its portable vector types, which LLVM lowers
to whatever the processor has. No instruction carries a fast-math flag, so nothing is fused or
reordered. A kernel cannot call a table's equation. It lists the values that missed their cell or
that a step "leave" names, and leaves them to the caller, as it does the examples of a flag.

A look-up makes a long chain of waits: for the cell's number, for its row, and for the cubic. So
the kernel works on a batch of vectors in *stages*. A stage ends once it has found the cells of all
look-ups that it can, and later ones load their rows. The processor can then overlap the vectors
within each stage. The last stage asks for a later batch's inputs, so that the first need not wait
for memory.
"""

import array
import itertools
import operator
import struct
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence

import numpy as np

from .._core.arrays import Array
from .cubics import CubicTable
from .formula import Formula, Number, Step, Value
from .machine_code import MachineCode

LANES = 8
_BATCH = 16 * LANES
_REALS, _TRUTHS, _BITS, _CELLS = (f"<{LANES} x {kind}>" for kind in ("double", "i1", "i64", "i32"))
_NONE = "zeroinitializer"
_ALL = f"<{', '.join(['i1 true'] * LANES)}>"
#: Picks from two vectors, whose lanes are numbered on from the first through the second.
_EVEN, _LOW_PAIRS = (0, 8, 2, 10, 4, 12, 6, 14), (0, 1, 4, 5, 8, 9, 12, 13)
_NOWHERE = np.empty(0, np.intp)

_INSTRUCTIONS = {
    "+": f"fadd {_REALS} {{0}}, {{1}}",
    "-": f"fsub {_REALS} {{0}}, {{1}}",
    "*": f"fmul {_REALS} {{0}}, {{1}}",
    "/": f"fdiv {_REALS} {{0}}, {{1}}",
    "<": f"fcmp olt {_REALS} {{0}}, {{1}}",
    "<=": f"fcmp ole {_REALS} {{0}}, {{1}}",
    "==": f"fcmp oeq {_REALS} {{0}}, {{1}}",
    "and": f"and {_TRUTHS} {{0}}, {{1}}",
    "or": f"or {_TRUTHS} {{0}}, {{1}}",
    "not": f"icmp eq {_TRUTHS} {{0}}, {_NONE}",
    "negative": f"fneg {_REALS} {{0}}",
    "sqrt": f"call {_REALS} @llvm.sqrt.v{LANES}f64({_REALS} {{0}})",
    "abs": f"call {_REALS} @llvm.fabs.v{LANES}f64({_REALS} {{0}})",
    "where": f"select {_TRUTHS} {{0}}, {_REALS} {{1}}, {_REALS} {{2}}",
}

#: The one argument is a list of 64-bit words. {setup} reads them, once. A batch holds whole
#: vectors, so the last may overlap the one before it, rather than run past the end.
_KERNEL = """
declare {reals} @llvm.fabs.v{lanes}f64({reals})
declare {reals} @llvm.sqrt.v{lanes}f64({reals})
declare void @llvm.prefetch.p0i8(i8*, i32, i32, i32)

define i64 @kernel(i64* %words) nounwind {{
entry:
{setup}
  %last = sub i64 {size}, {lanes}
  br label %batch
batch:
  %base = phi i64 [0, %entry], [%following, %end]
  %rest = sub i64 {size}, %base
  %whole = and i64 %rest, -{lanes}
  %short = icmp slt i64 %whole, {batch}
  %length = select i1 %short, i64 %whole, i64 {batch}
{body}
  br label %end
end:
  %beyond = add i64 %base, %length
  %fits = icmp slt i64 %beyond, %last
  %following = select i1 %fits, i64 %beyond, i64 %last
  %more = icmp slt i64 %beyond, {size}
  br i1 %more, label %batch, label %exit
exit:
{finish}
}}
"""
#: The start and the end of a stage's loop over the batch. {at}.i is the place in the arrays.
_STAGE = """
  br label %{at}.before
{at}.before:
  br label %{at}
{at}:
  %{at}.k = phi i64 [0, %{at}.before], [%{at}.next, %{at}.end]
  %{at}.i = add i64 %base, %{at}.k
"""
_END_OF_STAGE = """
  br label %{at}.end
{at}.end:
  %{at}.next = add i64 %{at}.k, {lanes}
  %{at}.more = icmp slt i64 %{at}.next, %length
  br i1 %{at}.more, label %{at}, label %{at}.after
{at}.after:
"""


class Kernel:
    """For inputs and results of the given types, each "f" for float32 or "d" for float64.

    A capital marks an input that repeats one value, with a stride of zero.
    """

    lanes = LANES

    def __init__(self, formula: Formula, types: str) -> None:
        writer = _Writer()
        self.text = writer.kernel(formula, types)
        self._tables, self._keys = list(writer.tables), writer.keys
        self._results = len(formula.outputs)
        self._code = MachineCode(self.text)
        #: The tables' rows as they were last seen, and their addresses, which are slow to get.
        self._known: tuple[list[Array], list[int]] | None = None

    def __call__(
        self, arrays: Sequence[Array], outs: Sequence[Array]
    ) -> tuple[Array, list[Hashable]]:
        """Fill `outs`, and return the places that are still to be done and the keys of the flags.

        All arrays have the same length of at least `LANES`. All are contiguous, but for those
        that repeat.
        """
        size, tables = outs[0].size, self._current_tables()
        flags, misses = (np.empty(n, np.uint8) for n in (len(self._keys), -(-size // LANES)))
        inputs = [x if x.strides[0] else x[:LANES].copy() for x in arrays]
        held: list[Array] = [flags, misses, *outs, *inputs]
        words = [size, *[each.ctypes.data for each in held], *tables[1]]
        self._code(struct.pack(f"{len(words)}Q", *words))

        flagged = list(itertools.compress(self._keys, flags.tolist()))
        if not np.count_nonzero(misses):
            return _NOWHERE, flagged
        vectors = misses.nonzero()[0]
        rows, lanes = np.unpackbits(misses[vectors, None], axis=1, bitorder="little").nonzero()
        return np.minimum(vectors[rows] * LANES, size - LANES) + lanes, flagged

    def at(self, values: Sequence[float]) -> tuple[float, ...] | None:
        """The results for one float64 of each input, unless it misses. The formula has no flags."""
        tables = self._current_tables()
        # One piece of memory holds the report, and a vector of each result and input.
        beyond = 1 + LANES * self._results
        memory = array.array("d", bytes(8 * beyond))
        for x in values:
            memory.fromlist([x] * LANES)
        start = memory.buffer_info()[0]
        vectors = range(start + 8, start + 8 * len(memory), 8 * LANES)
        words = [LANES, 0, start, *vectors, *tables[1]]
        self._code(struct.pack(f"{len(words)}Q", *words))
        return None if any(memory[:1].tobytes()) else tuple(memory[1:beyond:LANES])

    def _current_tables(self) -> tuple[list[Array], list[int]]:
        """Hold on to this while the kernel runs, since another thread may replace a table."""
        rows, known = [table.rows for table in self._tables], self._known
        if known is None or any(map(operator.is_not, rows, known[0])):
            known = self._known = rows, [each.ctypes.data for each in rows]
        return known


class _Writer:
    """Writes the text of one kernel. Most methods return the name of what they worked out."""

    def __init__(self) -> None:
        self.tables: dict[CubicTable, str] = {}
        self.keys: list[Hashable] = []
        self._setup: list[str] = []
        self._lines: list[str] = []
        self._names: dict[Value, str] = {}
        self._count = self._words = 0
        #: The lanes that have missed a cell, and those that the loop at hand is running for.
        self._missed, self._running = _NONE, _ALL
        #: The stage at hand, how often each value is still to be read, and where it waits for that.
        self._stage = 0
        self._to_come: Counter[Number] = Counter()
        self._parked: dict[Value, str] = {}
        #: The look-ups outside loops, and by a look-up's first result, where its cells are stored.
        self._look_ups: list[Step] = []
        self._offsets: dict[Value, str] = {}
        #: The values that may rest on a table.
        self._looked_up: set[Value] = set()
        #: For each flag, the byte in which the lanes that had one are gathered.
        self._seen: list[str] = []

    def kernel(self, formula: Formula, types: str) -> str:
        count = len(formula.inputs)
        kinds = [{"f": "float", "d": "double"}[x] for x in types.lower()]
        size, flags, self._report = self._word(), self._word("i8"), self._word("i8")
        kinds, result_kinds = kinds[:count], kinds[count:]
        outs, sources = ([self._word(kind) for kind in each] for each in (result_kinds, kinds))
        inputs = list(zip(sources, kinds, map(str.isupper, types), strict=False))

        self._lines.append(_STAGE.format(at=self._at))
        for value, (source, kind, repeats) in zip(formula.inputs, inputs, strict=True):
            x = self._load(source, kind, "0" if repeats else f"%{self._at}.i", LANES)
            if kind == "float":
                x = self._do(f"fpext <{LANES} x float> {x} to {_REALS}")
            self._names[value] = x
        self._to_come = Counter(x for step in formula.steps for x in step.operands)
        self._to_come.update(formula.outputs)
        self._look_ups = [step for step in formula.steps if step.operation == "cubics"]
        for step in formula.steps:
            self._step(step)
            self._to_come.subtract(step.operands)
        for output, out, kind in zip(formula.outputs, outs, result_kinds, strict=True):
            result = self._name(output)
            if kind == "float":
                result = self._do(f"fptrunc {_REALS} {result} to <{LANES} x float>")
            self._store(result, out, kind, f"%{self._at}.i")
        for source, kind, repeats in inputs:
            if not repeats:
                self._prefetch(source, kind)

        self._store_byte(self._byte(self._missed), self._report, self._place_in_report())
        self._lines += [_END_OF_STAGE.format(at=self._at, lanes=LANES)]

        body, self._lines = self._lines, []
        for n, seen in enumerate(self._seen):
            self._store_byte(self._do(f"load i8, i8* {seen}"), flags, str(n))
        parts = {"setup": self._setup, "body": body, "finish": [*self._lines, "ret i64 0"]}
        return _KERNEL.format(
            **{name: "\n".join(lines) for name, lines in parts.items()},
            **{"size": size, "lanes": LANES, "batch": _BATCH, "reals": _REALS},
        )

    @property
    def _at(self) -> str:
        return f"stage{self._stage}"

    def _step(self, step: Step) -> None:
        special: dict[str, Callable[..., list[str]]]
        special = {"cubics": self._cubics, "repeat": self._repeat, "flag": self._flag}
        special["leave"] = self._leave
        operands = [self._name(x) for x in step.operands]
        if step.operation in special:
            results = special[step.operation](step, *operands)
        else:
            results = [self._operate(step.operation, *operands)]
        if step.operation in ("cubics", "repeat") or self._looked_up.intersection(step.operands):
            self._looked_up.update(step.results)
        self._names.update(zip(step.results, results, strict=True))

    def _next_stage(self) -> None:
        """Park what later steps will read, and end the loop over the batch."""
        live = [x for x in self._names if self._to_come[x]]
        for x in live:
            if x not in self._parked:
                self._parked[x] = self._park(self._names[x], x.is_truth)
        self._store_byte(self._byte(self._missed), self._report, self._place_in_report())
        self._lines.append(_END_OF_STAGE.format(at=self._at, lanes=LANES))
        self._stage += 1
        self._lines.append(_STAGE.format(at=self._at))
        self._names = {x: self._fetch(self._parked[x], x.is_truth) for x in live}
        byte = self._do(f"getelementptr i8, i8* {self._report}, i64 {self._place_in_report()}")
        self._missed = self._do(f"bitcast i8 {self._do(f'load i8, i8* {byte}')} to {_TRUTHS}")

    def _place_in_report(self) -> str:
        """The report has a byte for each vector, with a bit for each lane that missed."""
        end = self._do(f"add i64 %{self._at}.i, {LANES - 1}")
        return self._do(f"udiv i64 {end}, {LANES}")

    def _prefetch(self, source: str, kind: str) -> None:
        """It is only a hint, so the address may lie beyond the array."""
        ahead = self._do(f"add i64 %{self._at}.i, {2 * _BATCH}")
        place = self._do(f"getelementptr {kind}, {kind}* {source}, i64 {ahead}")
        address = self._do(f"bitcast {kind}* {place} to i8*")
        self._lines.append(f"call void @llvm.prefetch.p0i8(i8* {address}, i32 0, i32 3, i32 1)")

    def _park(self, name: str, is_truth: bool) -> str:
        kind = "i64" if is_truth else "double"
        room = self._room(kind, _BATCH)
        wide = self._do(f"sext {_TRUTHS} {name} to {_BITS}") if is_truth else name
        self._store(wide, room, kind, f"%{self._at}.k")
        return room

    def _fetch(self, room: str, is_truth: bool) -> str:
        x = self._load(room, "i64" if is_truth else "double", f"%{self._at}.k", LANES)
        return self._do(f"icmp slt {_BITS} {x}, {_NONE}") if is_truth else x

    def _room(self, kind: str, count: int) -> str:
        """Memory on the stack."""
        self._count += 1
        self._setup.append(f"%room{self._count} = alloca {kind}, i32 {count}, align 64")
        return f"%room{self._count}"

    def _flag(self, step: Step, condition: str, *example: str) -> list[str]:
        """A lane that has missed holds no true number, and makes no flag."""
        if step.operands[0] in self._looked_up:
            condition = self._operate("and", condition, self._operate("not", self._missed))
        self.keys.append(step.detail)
        self._seen.append(seen := self._room("i8", 1))
        self._setup.append(f"store i8 0, i8* {seen}")
        before, lanes = self._do(f"load i8, i8* {seen}"), self._byte(condition)
        self._lines.append(f"store i8 {self._do(f'or i8 {before}, {lanes}')}, i8* {seen}")
        return []

    def _leave(self, step: Step, condition: str) -> list[str]:
        self._missed = self._operate("or", self._missed, condition)
        return []

    def _repeat(self, step: Step, *operands: str) -> list[str]:
        """The loop goes on while any lane runs, and a lane that has stopped keeps its state."""
        loop, outer, at = step.detail, self._running, f"loop.{step.results[0].name}"
        first = [self._operate("and", operands[0], outer), self._missed, "0"]
        first += operands[1 : 1 + len(step.results)]
        kinds = [_TRUTHS, _TRUTHS, "i32", *[_REALS] * len(step.results)]
        running, missed, rounds, *state = current = [f"%{at}.{n}" for n in range(len(first))]

        self._lines += [f"br label %{at}.before", f"{at}.before:", f"br label %{at}", f"{at}:"]
        top = len(self._lines)
        allowed = self._do(f"icmp ult i32 {rounds}, {loop.most_rounds}")
        go = self._do(f"and i1 {allowed}, {self._any(running)}")
        self._lines += [f"br i1 {go}, label %{at}.body, label %{at}.after", f"{at}.body:"]

        self._running, self._missed = running, missed
        self._names.update(zip(loop.body.inputs, state, strict=True))
        for each in loop.body.steps:
            self._step(each)
        condition, *new = map(self._name, loop.body.outputs)
        following = [self._operate("and", running, condition), self._missed]
        following.append(self._do(f"add i32 {rounds}, 1"))
        following += [self._operate("where", running, *x) for x in zip(new, state, strict=True)]
        self._lines += [f"br label %{at}.again", f"{at}.again:", f"br label %{at}", f"{at}.after:"]

        self._lines[top:top] = [
            f"{name} = phi {kind} [{start}, %{at}.before], [{then}, %{at}.again]"
            for name, kind, start, then in zip(current, kinds, first, following, strict=True)
        ]
        self._running, self._missed = outer, missed
        return state

    def _find_cells(self, step: Step) -> str:
        """Store where each lane's row lies. That is quicker to read back than a register."""
        table: CubicTable = step.detail
        bits = self._do(f"bitcast {_REALS} {self._name(step.operands[0])} to {_BITS}")
        top = self._do(f"lshr {_BITS} {bits}, {_all('i64', table.shift)}")
        cell = self._do(f"trunc {_BITS} {top} to {_CELLS}")
        cell = self._do(f"sub {_CELLS} {cell}, {_all('i32', table.first)}")
        last = _all("i32", table.last_cell)
        inside = self._do(f"icmp ult {_CELLS} {cell}, {last}")
        cell = self._do(f"select {_TRUTHS} {inside}, {_CELLS} {cell}, {_CELLS} {last}")
        offset = self._do(f"mul {_CELLS} {cell}, {_all('i32', table.width)}")
        offsets = self._room("i32", _BATCH)
        self._store(offset, offsets, "i32", f"%{self._at}.k")
        return offsets

    def _cubics(self, step: Step, _: str) -> list[str]:
        table: CubicTable = step.detail
        if table not in self.tables:
            self.tables[table] = self._word("double")
        if self._running != _ALL:  # A loop's rounds stay within one stage.
            self._offsets[step.results[0]] = self._find_cells(step)
        elif step.results[0] not in self._offsets:
            for each in self._look_ups:
                if each.operands[0] in self._names and each.results[0] not in self._offsets:
                    self._offsets[each.results[0]] = self._find_cells(each)
            self._next_stage()
        x, offsets = self._name(step.operands[0]), self._offsets[step.results[0]]
        mine = self._do(f"getelementptr i32, i32* {offsets}, i64 %{self._at}.k")
        rows = []
        for lane in range(LANES):
            place = self._do(f"getelementptr i32, i32* {mine}, i64 {lane}")
            offset = self._do(f"zext i32 {self._do(f'load volatile i32, i32* {place}')} to i64")
            rows.append(
                self._do(f"getelementptr double, double* {self.tables[table]}, i64 {offset}")
            )
        bits = self._do(f"bitcast {_REALS} {x} to {_BITS}")
        start = self._do(f"and {_BITS} {bits}, {_all('i64', -1 << table.shift)}")
        distance = self._operate("-", x, self._do(f"bitcast {_BITS} {start} to {_REALS}"))

        columns = []
        for first in range(0, table.width, 4):
            columns += self._transposed([self._load(row, "double", str(first), 4) for row in rows])

        empty = self._do(f"fcmp uno {_REALS} {columns[0]}, {_NONE}")
        missed = self._operate("and", empty, self._do(f"fcmp ord {_REALS} {x}, {_NONE}"))
        missed = self._operate("and", missed, self._running)
        self._missed = self._operate("or", self._missed, missed)
        return [distance, *columns]

    def _transposed(self, cubics: list[str]) -> list[str]:
        """From each lane's four coefficients to each coefficient's eight lanes.

        Each shuffle is one instruction on a processor with wide vectors.
        """
        a, b, c, d = (self._shuffled(cubics[i], cubics[i + 2], 4, range(8)) for i in (0, 1, 4, 5))
        even, odd = (
            [self._shuffled(*pair, LANES, [i + shift for i in _EVEN]) for pair in ((a, b), (c, d))]
            for shift in (0, 1)
        )
        return [
            self._shuffled(first, second, LANES, [i + shift for i in _LOW_PAIRS])
            for shift in (0, 2)
            for first, second in (even, odd)
        ]

    def _shuffled(self, first: str, second: str, length: int, picks: Iterable[int]) -> str:
        kind, order = f"<{length} x double>", [f"i32 {pick}" for pick in picks]
        mask = f"<{len(order)} x i32> <{', '.join(order)}>"
        return self._do(f"shufflevector {kind} {first}, {kind} {second}, {mask}")

    def _word(self, pointing_to: str = "") -> str:
        """The next word of the kernel's argument, as a number or as an address."""
        name, n = f"%word{self._words}", self._words
        self._words += 1
        self._setup.append(f"{name}.at = getelementptr i64, i64* %words, i64 {n}")
        self._setup.append(f"{name} = load i64, i64* {name}.at, align 1")
        if pointing_to:
            self._setup.append(f"{name}.to = inttoptr i64 {name} to {pointing_to}*")
        return f"{name}.to" if pointing_to else name

    def _place(self, start: str, kind: str, index: str, count: int) -> str:
        place = self._do(f"getelementptr {kind}, {kind}* {start}, i64 {index}")
        return self._do(f"bitcast {kind}* {place} to <{count} x {kind}>*")

    def _load(self, start: str, kind: str, index: str, count: int) -> str:
        vector, place = f"<{count} x {kind}>", self._place(start, kind, index, count)
        return self._do(f"load {vector}, {vector}* {place}, align 4")

    def _store(self, value: str, start: str, kind: str, index: str) -> None:
        vector, place = f"<{LANES} x {kind}>", self._place(start, kind, index, LANES)
        self._lines.append(f"store {vector} {value}, {vector}* {place}, align 4")

    def _store_byte(self, byte: str, start: str, index: str) -> None:
        place = self._do(f"getelementptr i8, i8* {start}, i64 {index}")
        self._lines.append(f"store i8 {byte}, i8* {place}")

    def _byte(self, truths: str) -> str:
        """A bit for each lane."""
        return self._do(f"bitcast {_TRUTHS} {truths} to i8")

    def _any(self, truths: str) -> str:
        return self._do(f"icmp ne i8 {self._byte(truths)}, 0")

    def _operate(self, operation: str, *operands: str) -> str:
        return self._do(_INSTRUCTIONS[operation].format(*operands))

    def _do(self, instruction: str) -> str:
        self._count += 1
        self._lines.append(f"%t{self._count} = {instruction}")
        return f"%t{self._count}"

    def _name(self, x: Number) -> str:
        if isinstance(x, Value):
            return self._names[x]
        return _all("double", f"0x{struct.pack('>d', x).hex()}")


def _all(kind: str, constant: object) -> str:
    """A vector with `constant` in every lane."""
    return f"<{', '.join([f'{kind} {constant}'] * LANES)}>"
