"""Statements."""

import ast

from scriptlangs.pascal import nodes
from scriptlangs.pascal.codegen import facts
from scriptlangs.pascal.codegen.base import Bounded
from scriptlangs.pascal.codegen.scanning import Scanner
from scriptlangs.pascal.codegen.transput import GATHERED, Transput
from scriptlangs.pascal.codegen.variables import HOLD, WRITE
from scriptlangs.pascal.nodes import Statement
from scriptlangs.pascal.runtime import checks
from scriptlangs.pascal.types import Ordinal

# A case with more arms than this looks its arm up in a table, if that stays small.
_MAX_CHAINED_ARMS = 5
_MAX_TABLE_SIZE = 4096


class Statements(Transput):
    scanner: Scanner
    _thrown: set[nodes.Compound]  # the sequences that a goto reaches from inside a loop

    def finish(self) -> list[ast.stmt]:
        """Leave the routine, with its result if it has one."""
        raise NotImplementedError

    def statement(self, node: Statement, is_last: bool = False) -> list[ast.stmt]:
        """`is_last` says that nothing in the routine runs after this statement."""
        build = self.build
        build.offset = node.at
        match node:
            case nodes.Assignment():
                return self._assignment(node, is_last)
            case nodes.CallStatement(call=nodes.BuiltinCall() as call):
                statements = self._builtin_statement(call)
                if call.at in self.switches.untrapped and call.builtin.name != "exit":
                    hush, nothing = build.method("machine", "hush"), build.constant(None)
                    unhush = build.method("machine", "unhush", nothing, nothing)
                    return [build.do(hush), *statements, build.do(unhush)]
                return statements
            case nodes.CallStatement(call=nodes.RoutineCall() as routine_call):
                return [build.do(self.call(routine_call))]
            case nodes.Compound():
                return self._sequence(node, is_last)
            case nodes.If():
                return [self._if(node, is_last)]
            case nodes.While():
                return self._while(node)
            case nodes.Repeat():
                body = self._loop_body(node.body)
                body.append(build.if_(self.value(node.condition), [build.break_()]))
                return [build.while_(build.constant(True), body)]
            case nodes.For():
                return self._for(node)
            case nodes.Case():
                return self._case(node, is_last)
            case nodes.With():
                return self._with(node, is_last)
        assert isinstance(node, nodes.Goto)
        return self._goto(node)

    def _assignment(self, node: nodes.Assignment, is_last: bool) -> list[ast.stmt]:
        target = node.target
        variable = target.variable if isinstance(target, nodes.Access) else None
        if variable and variable.is_result:
            value = self.clone(node.value)
            if is_last and variable.owner is self.function.routine:
                return [self.build.return_(value)]
            self.note_assignment(variable)
            return [self.build.assign(self.name_of(variable), value)]
        value = self.value(node.value)
        return self.store(target, value, settle=self.calls_routine(node))

    def _builtin_statement(self, node: nodes.BuiltinCall) -> list[ast.stmt]:
        match node.builtin.name:
            case "write" | "writeln":
                return self.write(node)
            case "read" | "readln":
                return self.read(node)
            case "inc" | "dec":
                return self.step(node)
            case "new":
                return self.new(node)
            case "dispose":
                return self.dispose(node)
            case "pack" | "unpack":
                return self.packing(node)
            case "str":
                return self.to_string(node)
            case "show":
                from scriptlangs.pascal.library.display import show

                value, type = self.value(node.arguments[0]), self.refer(node.arguments[0].type)
                return [self.build.do(self.invoke(show, "machine", value, type))]
            case "exit" if not node.arguments:
                return self.finish()
            case "exit" if self.function.routine.result:
                return [self.build.return_(self.clone(node.arguments[0]))]
            case "exit":
                status = self.build.index("v0_exitcode", 0)
                return [self.build.assign(status, self.value(node.arguments[0])), *self.finish()]
        return self.library_procedure(node)

    def _if(self, node: nodes.If, is_last: bool) -> ast.stmt:
        test, before, branches = self.value(node.condition), self.facts, []
        kept = set(before)
        for truth, branch in ((True, node.then), (False, node.otherwise)):
            self.facts = facts.given(node.condition, truth, before)
            branches.append(self.statement(branch, is_last) if branch else [])
            kept &= self.facts.keys()
        self.facts = {variable: before[variable] for variable in kept}
        self.build.offset = node.at
        return self.build.if_(test, *branches)

    def _loop_body(self, body: Statement, guard: nodes.Expression | None = None) -> list[ast.stmt]:
        """What was known before the loop may not hold in a later round, and is forgotten."""
        offset = self.build.offset
        self.facts = facts.given(guard, True, {}) if guard else {}
        self.function.loops.append(None)
        statements = self.statement(body)
        self.function.loops.pop()
        self.facts = {}
        self.build.offset = offset
        return statements

    def _while(self, node: nodes.While) -> list[ast.stmt]:
        build = self.build
        scan = None if node.at in self.switches.untrapped else self.scanner.find(node)
        if scan is None:
            body = self._loop_body(node.body, node.condition)
            return [build.while_(self.value(node.condition), body)]
        method = "rest_of_line" if scan.until == "eoln" else "rest_of_file"
        characters = build.method(self.file(scan.file), method)
        self.note_assignment(scan.character.variable)
        place = self.place(scan.character)
        if scan.sink is None or self.switches.untrapped:
            return [build.for_(place, characters, self._loop_body(scan.rest))]
        self.is_gathering = True
        loop = build.for_(place, characters, self._loop_body(scan.rest))
        self.is_gathering = False
        written = build.method(self.file(scan.sink), "write", self.invoke(bytes, GATHERED))
        return [
            build.assign(GATHERED, self.invoke(bytearray)),
            build.try_([loop], finally_=[build.if_(GATHERED, [build.do(written)])]),
        ]

    def _for(self, node: nodes.For) -> list[ast.stmt]:
        build, control, type = self.build, node.variable, node.variable.type
        assert isinstance(control, nodes.Access)
        assert isinstance(type, Ordinal)
        first, last = self.ordinal(node.first), self.ordinal(node.last)
        low, high = (first.low, last.high) if node.step > 0 else (last.low, first.high)
        step = build.constant(node.step)
        if (low < type.low or high > type.high) and self.is_checked(node):
            values = self.invoke(checks.counted, first.code, last.code, step, self.refer(type))
        else:
            stop = self.combine(last, "+", Bounded(step, node.step, node.step)).code
            values = self.invoke(range, first.code, stop, *([step] if node.step < 0 else []))
        self.note_assignment(control.variable)
        place = self.place(control, WRITE)
        low, high = max(low, type.low), min(high, type.high)
        is_trusted = low <= high and not control.variable.changed_by
        self.counters[control.variable] = (low, high) if is_trusted else (type.low, type.high)
        loop = build.for_(place, values, self._loop_body(node.body))
        del self.counters[control.variable]
        return [loop, build.assign(place, build.constant(None))] if self.iso else [loop]

    def _case(self, node: nodes.Case, is_last: bool) -> list[ast.stmt]:
        build = self.build
        statements: list[ast.stmt] = []
        selector = self.value(node.selector)
        if not isinstance(selector, ast.Name):
            selector = self.keep(selector, statements)
        bodies = [self.statement(arm.statement, is_last) for arm in node.arms]
        build.offset = node.at
        failure = self.invoke(checks.no_case, selector, self.refer(node.selector.type))
        rest = self.statement(node.otherwise, is_last) if node.otherwise else [build.do(failure)]
        build.offset = node.at
        size = sum(high - low + 1 for arm in node.arms for low, high in arm.ranges)
        if len(bodies) <= _MAX_CHAINED_ARMS or size > max(_MAX_TABLE_SIZE, 4 * len(bodies)):
            for arm, body in reversed(list(zip(node.arms, bodies, strict=True))):
                rest = [build.if_(self._matches(selector, arm), body, rest)]
            return statements + rest
        table = {
            value: number
            for number, arm in enumerate(node.arms)
            for low, high in arm.ranges
            for value in range(low, high + 1)
        }
        number = build.method(self.refer(table), "get", selector, build.constant(len(bodies)))
        number = self.keep(number, statements)
        return statements + self._choose(number, [*bodies, rest], 0)

    def _matches(self, selector: ast.expr, arm: nodes.CaseArm) -> ast.expr:
        build = self.build
        singles = [low for low, high in arm.ranges if low == high]
        tests = [
            build.compare(build.constant(low), "<=", selector, "<=", build.constant(high))
            for low, high in arm.ranges
            if low < high
        ]
        if len(singles) == 1:
            tests.append(build.compare(selector, "==", build.constant(singles[0])))
        elif singles:
            tests.append(build.compare(selector, "in", build.constant(frozenset(singles))))
        return build.any_of(*tests)

    def _choose(self, number: ast.expr, bodies: list[list[ast.stmt]], first: int) -> list[ast.stmt]:
        """A binary search for the body with this number."""
        if len(bodies) == 1:
            return bodies[0]
        half = len(bodies) // 2
        lower = self._choose(number, bodies[:half], first)
        upper = self._choose(number, bodies[half:], first + half)
        test = self.build.compare(number, "<", self.build.constant(first + half))
        return [self.build.if_(test, lower, upper)]

    def _with(self, node: nodes.With, is_last: bool) -> list[ast.stmt]:
        build, record = self.build, node.record
        assert isinstance(record, nodes.WithRecord)
        holds = self.holds
        found = build.assign(self.record_name(record), self.place(record.record, HOLD))
        if self.holds == holds:
            return [found, *self.statement(node.body, is_last)]
        self.holds = holds
        statements: list[ast.stmt] = []
        depth = self.keep(self.held_depth(), statements)
        release = build.do(build.call(self.prepared("heap.release"), depth))
        # A goto that leaves the statement lets go where it arrives.
        return [*statements, found, *self.statement(node.body), release]

    def _sequence(self, node: nodes.Compound, is_last: bool) -> list[ast.stmt]:
        if any(isinstance(each, nodes.Labelled) for each in node.statements):
            return self._dispatcher(node)
        body = node.statements[:]
        while body and isinstance(body[-1], nodes.Compound) and not body[-1].statements:
            body.pop()
        return [
            code for each in body for code in self.statement(each, is_last and each is body[-1])
        ]

    def _dispatcher(self, node: nodes.Compound) -> list[ast.stmt]:
        """A loop over the stretches between labels; a goto sets where it goes on."""
        build = self.build
        position, region = f"_label{node.at}", f"_region{node.at}"
        stretches: list[tuple[int, list[ast.stmt]]] = [(0, [])]
        self.facts = {}
        self.function.loops.append(node)
        for each in node.statements:
            if isinstance(each, nodes.Labelled) and each.label:
                stretches.append((each.label.order, []))
                if each.label.is_left_for:
                    self._thrown.add(node)
                    if each.label.owner is self.program.main:
                        self.function.globals.add(region)
                each = each.statement
            stretches[-1][1].extend(self.statement(each))
        self.function.loops.pop()
        build.offset = node.at
        statements = [build.assign(position, build.constant(0))]
        body = [
            build.if_(build.compare(position, "<=", build.constant(order)), stretch)
            for order, stretch in stretches[:-1]
            if stretch
        ]
        body += [*stretches[-1][1], build.break_()]
        if self.iso:
            depth = self.keep(self.held_depth(), statements)
            release = build.do(build.call(self.prepared("heap.release"), depth))
            body.insert(0, build.if_(self.prepared("heap.held"), [release]))
        if node in self._thrown:
            statements.append(build.assign(region, build.list_of()))
            is_passing = build.compare(build.attribute("_jump", "region"), "is not", region)
            arrival = [
                build.if_(is_passing, [build.raise_()]),
                build.assign(position, build.attribute("_jump", "order")),
            ]
            body = [build.try_(body, (self.refer(checks.Jump), "_jump", arrival))]
        return [*statements, build.while_(build.constant(True), body)]

    def _goto(self, node: nodes.Goto) -> list[ast.stmt]:
        build, label = self.build, node.label
        assert label
        assert label.region
        order = build.constant(label.order)
        if self.function.loops[-1:] == [label.region]:
            return [build.assign(f"_label{label.region.at}", order), build.continue_()]
        self._thrown.add(label.region)
        return [build.raise_(self.invoke(checks.Jump, f"_region{label.region.at}", order))]
