"""Statements."""

from collections.abc import Callable
from contextlib import ExitStack

from scriptlangs.core.native import subset, values
from scriptlangs.core.native.code import Label
from scriptlangs.core.native.values import INT, Operand, Value, binary
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.layouts import HANDLES, IN_MEMORY, Kind, kind_of
from scriptlangs.pascal.backends.native.lowering.access import Address, Spot
from scriptlangs.pascal.backends.native.lowering.branches import Branches
from scriptlangs.pascal.backends.native.lowering.checks import result_flag
from scriptlangs.pascal.backends.native.lowering.exits import Exit, Exits
from scriptlangs.pascal.backends.native.lowering.expressions import Expressions
from scriptlangs.pascal.backends.native.lowering.numbers import is_unsigned
from scriptlangs.pascal.backends.native.lowering.parts import operands_of
from scriptlangs.pascal.backends.native.runtime import exceptions, shared
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import symbols, types

# A counted loop of up to this many rounds leaves polling to the loops around it.
_BRIEF_LOOP = 1 << 12


class Statements:
    def __init__(self, expressions: Expressions) -> None:
        self._values = expressions
        self._frame = expressions.frame
        self._code = expressions.frame.code
        self._unit = expressions.frame.unit
        self._branches = Branches(expressions)
        self.exits = Exits(self._frame, expressions.operations.pending)
        self.result: Value | None = None
        self._end: Exit | None = None
        self._loops: list[tuple[Exit, Exit]] = []  # for `break` and `continue`
        # For a label that has been passed, also the variable and the number that lead to it.
        self._labels: dict[symbols.Label, tuple[Exit, Value | None, int]] = {}

    def routine(self, function: form.Function) -> None:
        def body() -> None:
            with self._code.block() as end:
                self._end = self.exits.to(end)
                self.block(function.body)

        if function.cleanup:
            self.exits.finishing(body, lambda: self._closing(function.cleanup))
        else:
            body()

    def _closing(self, cleanup: form.Block) -> None:
        with self._code.block() as end:
            self._end = self.exits.to(end)
            self.block(cleanup)

    def block(self, statements: form.Block) -> None:
        frame, kept = self._frame, []
        with frame.reusing():
            for each in statements:
                if isinstance(each, form.Bind) and isinstance(each.place, form.Temporary):
                    self._values.bind(each.place, each.value)
                    kept += frame.keep()
                    continue
                with frame.reusing():
                    getattr(self, f"_on_{type(each).__name__}")(each)
                    frame.settle()
            frame.release(kept)

    def _on_Assign(self, node: form.Assign) -> None:
        self._values.assign(node)

    def _on_Do(self, node: form.Do) -> None:
        if isinstance(node.value.type, types.Set):
            self._values.sets.ranges(node.value)
        else:
            self._code.do(self._values.value(node.value))

    def _on_Bind(self, node: form.Bind) -> None:
        """That of Irie's result."""
        assert isinstance(node.place, form.Named)
        self._values.assign_value(node, node.place, node.value)
        self._values.storage.set_word(result_flag(self._values, node.place.variable), 1)

    def _on_Return(self, node: form.Return) -> None:
        routine, value = self._frame.routine, node.value
        if value and routine.result:
            inner = value.operand if isinstance(value, form.Check) else value
            is_there = (
                isinstance(inner, form.Load)
                and getattr(inner.place, "variable", None) is routine.result
            )
            kind = kind_of(routine.type)
            if kind in IN_MEMORY and is_there:
                self._code.do(self._values.value(value))
            elif kind in IN_MEMORY:
                self._values.assign_value(
                    node, form.Named(node.at, routine.type, routine.result), value
                )
            else:
                assert self.result
                take = self._values.handle if kind in HANDLES else self._values.value
                self._code.assign(
                    self.result, self._values.real(value) if kind is Kind.REAL else take(value)
                )
        elif value:
            self._code.do(self._values.value(value))
        self._frame.settle()
        assert self._end
        self.exits.take(self._end)

    def _on_Receive(self, node: form.Receive) -> None:
        is_done = self._values.strings.edit_in_place(node)
        if is_done is False:
            self._receive(node)
            return
        self._frame.settle()
        with self._code.if_(values.negation(is_done)):
            self._receive(node)
            self._frame.settle()

    def _receive(self, node: form.Receive) -> None:
        frame = self._frame
        has_results, results = self._values.operations.library.receive(node)
        for temporary, result in zip(node.results, results, strict=True):
            frame.temporaries[temporary] = frame.code.let(result), types.ADDRESS
        with self._code.if_(has_results):
            for each in node.then:
                getattr(self, f"_on_{type(each).__name__}")(each)

    def _on_If(self, node: form.If) -> None:
        code = self._code
        if self._branches.choose(node):
            return
        with code.block() as done:
            while True:  # along a chain of `else if`, which can be long
                with code.block() as otherwise:
                    self._branches.branch(node.condition, False, otherwise)
                    self.block(node.then)
                    code.branch(done, bool(node.otherwise))
                if len(node.otherwise) != 1 or not isinstance(node.otherwise[0], form.If):
                    break
                node = node.otherwise[0]
            self.block(node.otherwise)

    def _round(self, body: form.Block, end: Label) -> None:
        self._frame.has_loops = True
        with self._code.block() as next_round:
            self._loops.append((self.exits.to(end), self.exits.to(next_round)))
            self._frame.loop_depth += 1
            self.block(body)
            self._frame.loop_depth -= 1
            self._loops.pop()

    def _on_Loop(self, node: form.Loop) -> None:
        code = self._code
        with code.block() as end, code.loop() as again:
            self._frame.loop_depth += 1
            if node.while_:
                self._branches.branch(node.while_, False, end)
            self._frame.loop_depth -= 1
            self._frame.poll(node)
            self._round(node.body, end)
            if node.until:
                self._branches.branch(node.until, False, again)
            else:
                code.branch(again)

    def _on_Count(self, node: form.Count) -> None:
        frame, code, variable = self._frame, self._code, node.counter.variable
        counter = code.let(values.coerce(self._values.value(node.first), INT))
        last = code.let(values.coerce(self._values.value(node.last), INT))
        frame.settle()
        low, high = (counter, last) if node.step > 0 else (last, counter)
        has_no_sign = is_unsigned(node.first) or is_unsigned(node.last)
        is_empty = frame.call(subset.below, high, low) if has_no_sign else binary(low, ">", high)
        ends = *node.first.bounds, *node.last.bounds
        is_brief = max(ends) - min(ends) <= _BRIEF_LOOP and not any(
            isinstance(each, form.Count) for each in walk(*node.body)
        )
        with code.block() as end:
            code.branch(end, is_empty)
            code.assign(last, binary(last, "+", node.step))
            with code.loop() as again:
                self._values.storage.write(self._values.spot(node.counter), variable.type, counter)
                if not is_brief:
                    frame.poll(node)
                with self._values.places.counting(variable, counter):
                    self._round(node.body, end)
                code.assign(counter, binary(counter, "+", node.step))
                code.branch(again, binary(counter, "!=", last))

    def _on_Each(self, node: form.Each) -> None:
        frame, code, items, type = self._frame, self._code, node.items, node.item.type
        name = items.operation if isinstance(items, form.Apply) else ""
        if isinstance(items, form.Apply) and name == "span":
            low, high = items.operands
            assert isinstance(low, int) and isinstance(high, int)
            self._walk(node, low, high + 1, 1, lambda number: number, [])
        elif isinstance(items, form.Apply) and name == "sorted":
            runs = frame.own(
                frame.call(shared.from_text, self._values.sets.ranges(operands_of(items)[0]))
            )
            kept, (position, size) = frame.keep(), frame.parts(frame.call(shared.text_of, runs))
            self._walk_runs(node, code.let(position), code.let(binary(position, "+", size)))
            frame.release(kept)
        else:
            size = self._unit.layouts.size(type)
            while isinstance(items, form.Apply) and items.operation == "turbo.arrays.flattened":
                items = operands_of(items)[0]
            if kind_of(items.type) in (*HANDLES, Kind.SHORT_TEXT):
                span = frame.call(shared.span_of, frame.own(self._values.handle(items)))
            else:
                self._values.bind(held := form.Temporary(node.at, items.type), items)
                span = self._values.span(form.load(held))
            start, count = frame.parts(span)
            stride = self._unit.layouts.size(getattr(items.type, "element", types.CHAR))
            end = binary(start, "+", binary(count, "*", stride))
            self._walk(node, start, end, size, Address, frame.keep())

    def _walk(
        self, node: form.Each, start: Operand, end: Operand, step: int,
        spot_of: Callable[[Value], Spot], kept: list[tuple[Spot, int]],
    ) -> None:  # fmt: skip
        code = self._code
        position, end = code.let(start), code.let(end)
        self._frame.temporaries[node.item] = spot_of(position), node.item.type
        with code.block() as done, code.loop() as again:
            code.branch(done, binary(position, "==", end))
            self._frame.poll(node)
            self._round(node.body, done)
            code.assign(position, binary(position, "+", step))
            code.branch(again)
        self._frame.release(kept)

    def _walk_runs(self, node: form.Each, run: Value, end: Value) -> None:
        code = self._code
        member = code.let(Address(run).load())
        self._frame.temporaries[node.item] = member, node.item.type
        with code.block() as done, code.loop() as again:
            code.branch(done, binary(run, "==", end))
            self._round(node.body, done)
            code.assign(member, binary(member, "+", 1))
            code.branch(again, binary(member, "<", Address(run, 8).load()))
            code.assign(run, binary(run, "+", 16))
            code.assign(member, Address(run).load())
            code.branch(again)

    def _on_Leave(self, node: form.Leave) -> None:
        self.exits.take(self._loops[-1][not node.is_break])

    def _on_Try(self, node: form.Try) -> None:
        def handle() -> None:
            assert node.caught
            self._frame.note_frame()
            self._values.bind_exception(
                node.caught, self._frame.call(exceptions.caught, self._frame.address)
            )
            self.block(node.rest)

        if node.caught:
            self.exits.catching(lambda: self.block(node.body), handle)
        else:
            self.exits.finishing(lambda: self.block(node.body), lambda: self.block(node.rest))

    def _on_Switch(self, node: form.Switch) -> None:
        code = self._code
        selector = code.let(values.coerce(self._values.value(node.selector), INT))
        with code.block() as done, ExitStack() as stack:
            blocks = self._branches.blocks(len(node.arms) + 1, stack)
            cases = [
                (it, label)
                for (ranges, _), (label, _) in zip(node.arms, blocks, strict=False)
                for it in ranges
            ]
            cases.sort(key=lambda case: case[0][0] + (1 << 63) & (1 << 64) - 1)
            self._branches.dispatch(selector, cases, blocks[-1][0])
            bodies = [*(body for _, body in node.arms), node.otherwise]
            for body, (_, ending) in zip(bodies, blocks, strict=True):
                ending.close()
                self.block(body)
                code.branch(done)

    def _on_Labels(self, node: form.Labels) -> None:
        """A goto forward is a branch. Any other sets `position`, and starts the loop again."""
        frame, code, position = self._frame, self._code, self._code.let(0)
        labels = [label for label, _ in node.stretches]

        def stretches() -> None:
            with ExitStack() as stack:
                blocks = self._branches.blocks(len(labels) + 1, stack)
                code.branch_among(position, [label for label, _ in blocks], blocks[0][0])
                for label, (block, _) in zip(labels, blocks[1:], strict=True):
                    self._labels[label] = self.exits.to(block), None, 0
                for number, body in enumerate([node.start, *(it for _, it in node.stretches)]):
                    blocks[number][1].close()
                    if number:
                        self._labels[labels[number - 1]] = start, position, number
                    self.block(body)

        def arrive() -> None:
            pending = code.let(Address(protocol.PENDING).load())
            for number, label in enumerate(labels, 1):
                with code.if_(label.is_left_for and binary(pending, "==", self._jump(label))):
                    code.do(Address(protocol.PENDING).store(0))
                    code.assign(position, number)
                    frame.poll(node)
                    code.branch(again)
            self.exits.throw(pending)

        with code.loop() as again:
            start = self.exits.to(again)
            if self._unit.plan.has_handlers and any(each.is_left_for for each in labels):
                self.exits.catching(stretches, arrive)
            else:
                stretches()

    def _jump(self, label: symbols.Label) -> Operand:
        is_main = label.owner is self._unit.plan.main
        owner = 0 if is_main else self._frame.frame_of(label.owner)
        return binary(binary(owner, "<<", 32), "|", self._unit.jump_to(label))

    def _on_Goto(self, node: form.Goto) -> None:
        if node.label.owner is not self._frame.routine:
            self.exits.throw(self._jump(node.label))
            return
        exit, position, number = self._labels[node.label]
        if position:
            self._frame.poll(node)
            self._code.assign(position, number)
        self.exits.take(exit)
