"""Statements."""

from scriptlangs.core.intervals import lies_in, overlap
from scriptlangs.pascal.lowering import facts, form, turbo
from scriptlangs.pascal.lowering.expressions import Expressions
from scriptlangs.pascal.lowering.form import Block, apply, keep
from scriptlangs.pascal.lowering.input_output import InputOutput
from scriptlangs.pascal.lowering.ordinals import combine, fit
from scriptlangs.pascal.lowering.places import HOLD, settled
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.symbols import Label
from scriptlangs.pascal.model.types import INTEGER, UNKNOWN, Ordinal

_OUTERMOST_REGION = 1 << 30  # no sequence of the program has this number


class Statements:
    def __init__(self, expressions: Expressions) -> None:
        self._expressions = expressions
        self._value = expressions.value
        self._context = expressions.context
        self._places = expressions.places
        self._input_output = InputOutput(expressions)
        self._finally_depth = 0
        self._end: Label | None = None  # of the routine, if an `exit` goes there

    def lower(self, node: tree.Statement, is_last: bool = False) -> Block:
        """`is_last` says that nothing in the routine runs after this statement."""
        at = node.at
        match node:
            case tree.Assignment():
                return self._assignment(node, is_last)
            case tree.CallStatement(call=tree.BuiltinCall() as call) if call.type is UNKNOWN:
                statements = self._builtin(call)
                if call.at in self._context.switches.untrapped and call.builtin.name != "exit":
                    end = form.do(at, "machine.unhush", None, None)
                    return [form.do(at, "machine.hush"), *statements, end]
                return statements
            case tree.CallStatement():
                return [form.Do(at, self._value(node.call))]
            case tree.Compound():
                return self._sequence(node, is_last)
            case tree.If():
                return [self._if(node, is_last)]
            case tree.While():
                body = self._loop_body(node.body, node.condition)
                return [form.Loop(at, self._value(node.condition), body, None)]
            case tree.For():
                return self._for(node)
            case tree.Repeat():
                body = self._loop_body(node.body)
                return [form.Loop(at, None, body, self._value(node.condition))]
            case tree.Case():
                return self._case(node, is_last)
            case tree.With():
                return self._with(node, is_last)
            case tree.Leave():
                return [form.Goto(at, node.label) if node.label else form.Leave(at, node.is_break)]
            case tree.ForEach():
                items, item = self._value(node.collection), self._temporary(node.item)
                return [form.Each(at, item, items, self._loop_body(node.body))]
            case tree.Try():
                return [self._try(node)]
        assert isinstance(node, tree.Goto)
        return [form.Goto(at, node.label)]

    def _try(self, node: tree.Try) -> form.Statement:
        self._finally_depth += not node.caught
        body, caught = (
            self._loop_body(node.body),
            self._temporary(node.caught) if node.caught else None,
        )
        self._finally_depth -= not node.caught
        rest = self._loop_body(node.rest)
        return form.Try(
            node.at, body, caught, rest if caught else [self.guarded(node.at, rest, False)]
        )

    def routine(self, body: tree.Compound) -> Block:
        """All the statements of the routine in hand."""
        self._end = None
        block = self.lower(body, is_last=True)
        return [form.Labels(body.at, block, [(self._end, [])])] if self._end else block

    def _temporary(self, found: tree.WithRecord) -> form.Temporary:
        temporary = self._context.records[found] = form.Temporary(found.at, found.type)
        return temporary

    def guarded(self, at: int, closing: Block, after_halt: bool) -> form.Statement:
        return form.If(
            at, apply(at, types.BOOLEAN, "exceptions.may_finish", after_halt), closing, []
        )

    def finish(self, at: int) -> form.Statement:
        """Leave the routine, with its result if it has one."""
        routine = self._context.routine
        if routine.result is None:
            return form.Return(at, None)
        if self._finally_depth:  # the result is taken once each `finally` has had its say
            if self._end is None:
                self._end = Label("", at, routine)
                self._end.region, self._end.order = _OUTERMOST_REGION, 1
            return form.Goto(at, self._end)
        result = form.load(form.Named(at, routine.type, routine.result))
        if self._context.turbo:  # where the result is a variable like any other
            return form.Return(at, result)
        return form.Return(at, form.check(result, "defined", "checks.no_result", routine.name))

    def _assignment(self, node: tree.Assignment, is_last: bool) -> Block:
        target, context = node.target, self._context
        if isinstance(target, tree.Access) and target.variable.is_result and not context.turbo:
            value = self._expressions.copy(node.value)
            if is_last and target.variable.owner is context.routine:
                return [form.Return(node.at, value)]
            return [form.Bind(node.at, form.Named(node.at, target.type, target.variable), value)]
        calls, value = context.calls, self._value(node.value)
        calls = context.calls if context.turbo else calls  # which finds a plain target last
        place = self._places.target(target)
        return self._places.assign(place, value, first=calls != context.calls)

    def _builtin(self, node: tree.BuiltinCall) -> Block:
        at, expressions = node.at, self._expressions
        match node.builtin.name, node.arguments:
            case "write" | "writeln", _:
                return self._input_output.write(node)
            case "read" | "readln", _:
                return self._input_output.read(node)
            case "str" | "writestr", _:
                return self._input_output.to_string(node)
            case "inc" | "dec", _:
                return self._step(node)
            case "new" | "dispose" | "pack" | "unpack" as name, _:
                from scriptlangs.pascal.lowering.storage import allocation, packing

                return (packing if "pack" in name else allocation)(expressions, node)
            case "show", [value]:
                return [form.do(at, "display.show", self._value(value), value.type)]
            case "exit", []:
                return [self.finish(at)]
            case "exit", [result] if variable := self._context.routine.result:
                if self._context.turbo:  # a `finally` can still see it, and change it
                    place = form.Named(at, variable.type, variable)
                    return [*self._places.assign(place, self._value(result)), self.finish(at)]
                return [form.Return(at, expressions.copy(result))]
            case "exit", [status]:
                return [form.do(at, "system.set_exit_code", self._value(status)), self.finish(at)]
        return expressions.calls.procedure(node)

    def _step(self, node: tree.BuiltinCall) -> Block:
        at, (target, *given), statements = node.at, node.arguments, Block()
        type = target.type
        assert isinstance(type, Ordinal)
        place = settled(self._places.target(target), statements)
        steps = self._value(given[0]) if given else form.number(at, 1)
        moved = combine(at, form.load(place), "+" if node.builtin.name == "inc" else "-", steps)
        if self._context.turbo:
            moved = turbo.stepped(self._context, at, moved, type)
        elif type in (INTEGER, types.WORD):
            moved = self._expressions.ordinals.narrow(at, moved, type)
        return statements + self._places.assign(
            place, fit(at, moved, type, self._context.is_checked(at))
        )

    def _if(self, node: tree.If, is_last: bool) -> form.Statement:
        context, condition, branches = self._context, self._value(node.condition), []
        before, kept = context.facts, set(context.facts)
        for truth, branch in ((True, node.then), (False, node.otherwise)):
            if branch:
                context.facts = facts.given(node.condition, truth, before)
            branches.append(self.lower(branch, is_last) if branch else [])
            kept &= context.facts.keys()
        context.facts = {variable: before[variable] for variable in kept}
        return form.If(node.at, condition, *branches)

    def _loop_body(self, body: tree.Statement, guard: tree.Expression | None = None) -> Block:
        """What was known before the loop may not hold in a later round, and is forgotten."""
        self._context.facts = facts.given(guard, True, {}) if guard else {}
        statements = self.lower(body)
        self._context.facts = {}
        return statements

    def _for(self, node: tree.For) -> Block:
        at, context, variable, type = node.at, self._context, node.variable, node.variable.type
        assert isinstance(type, Ordinal)
        statements = Block()
        first, last = self._value(node.first), self._value(node.last)
        if context.turbo and (variable.changed_by or variable.is_aliased or variable.by_reference):
            return self._disturbed_for(node, first, last)
        limits = type.extent
        lowest, highest = (first, last) if node.step > 0 else (last, first)
        bounds = lowest.bounds[0], highest.bounds[1]
        if not lies_in(bounds, limits) and context.is_checked(at):
            first, last = keep(first, statements), keep(last, statements)
            statements.append(form.do(at, "checks.counted", first, last, node.step, type))
        low, high = overlap(bounds, limits)
        context.counters[variable] = (
            (low, high) if low <= high and not variable.changed_by else limits
        )
        counter = form.Named(at, type, variable)
        statements.append(
            form.Count(at, counter, first, last, node.step, self._loop_body(node.body))
        )
        del context.counters[variable]
        if context.iso:
            statements.append(form.Assign(at, counter, apply(at, type, "undefined")))
        return statements

    def _disturbed_for(self, node: tree.For, first: form.Value, last: form.Value) -> Block:
        """Other code may set the variable, and the loop then goes on from that value."""
        at, statements, step = node.at, Block(), form.number(node.at, node.step)
        counter = form.Named(at, node.variable.type, node.variable)
        first, last = keep(first, statements), keep(last, statements)
        beyond = ">=" if node.step > 0 else "<="
        body = [
            form.Assign(at, counter, combine(at, form.load(counter), "+", step)),
            *self._loop_body(node.body),
        ]
        loop = form.Loop(at, None, body, apply(at, types.BOOLEAN, beyond, form.load(counter), last))
        start = form.Assign(at, counter, combine(at, first, "-", step))
        return [
            *statements,
            form.If(at, apply(at, types.BOOLEAN, beyond, last, first), [start, loop], []),
        ]

    def _case(self, node: tree.Case, is_last: bool) -> Block:
        statements, selector = Block(), self._value(node.selector)
        if not (isinstance(selector, form.Load) and isinstance(selector.place, form.Named)):
            selector = keep(selector, statements)
        arms = [(ranges, self.lower(statement, is_last)) for ranges, statement in node.arms]
        failure = form.do(node.at, "checks.no_case", selector, node.selector.type)
        otherwise = self.lower(node.otherwise, is_last) if node.otherwise else [failure]
        return [*statements, form.Switch(node.at, selector, arms, otherwise)]

    def _with(self, node: tree.With, is_last: bool) -> Block:
        at, context, holds = node.at, self._context, self._context.holds
        name = self._temporary(node.found)
        found = form.Bind(at, name, form.load(self._places.place(node.record, HOLD)))
        if context.holds == holds:
            return [found, *self.lower(node.body, is_last)]
        context.holds, statements = holds, Block()
        depth = keep(apply(at, INTEGER, "held"), statements)
        # A goto that leaves the statement lets go where it arrives.
        return [*statements, found, *self.lower(node.body), form.do(at, "release", depth)]

    def _sequence(self, node: tree.Compound, is_last: bool) -> Block:
        body = node.statements
        if not any(isinstance(each, tree.Labelled) for each in body):
            return [it for each in body for it in self.lower(each, is_last and each is body[-1])]
        at, statements, arrival = node.at, Block(), Block()
        if self._context.iso:
            depth = keep(apply(at, INTEGER, "held"), statements)
            is_holding = apply(at, UNKNOWN, ">", apply(at, INTEGER, "held"), depth)
            arrival = [form.If(at, is_holding, [form.do(at, "release", depth)], [])]
        self._context.facts = {}
        start = stretch = Block()
        stretches: list[tuple[Label, Block]] = []
        for each in body:
            if isinstance(each, tree.Labelled):
                stretches.append((each.label, stretch := [*arrival]))
                each = each.statement
            stretch += self.lower(each)
        return [*statements, form.Labels(at, start, stretches)]
