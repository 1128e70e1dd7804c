"""Lowers statements, and the blocks and functions that hold them."""

from collections.abc import Sequence

from scriptlangs.core.native import values
from scriptlangs.core.native.code import Label
from scriptlangs.core.native.runtime import arena, buffers, output
from scriptlangs.core.native.runtime.sorting import ITEM_SIZE
from scriptlangs.core.native.values import Operand, binary
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.gsc import tree
from scriptlangs.gsc.backends.native.lowering.effects import LINE, written_by
from scriptlangs.gsc.backends.native.lowering.expressions import Expressions
from scriptlangs.gsc.backends.native.lowering.frame import Frame
from scriptlangs.gsc.backends.native.lowering.operations import ABOUT_THE_MATCH, SPLICING
from scriptlangs.gsc.backends.native.runtime import (
    entries,
    flow,
    line,
    matches,
    numbers,
    searching,
    texts,
)
from scriptlangs.gsc.call_graph import operations, reached
from scriptlangs.gsc.tree import Kind


class Statements:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._code = frame.code
        self._storage = frame.storage
        self._expressions = Expressions(frame)
        self._loops: list[tuple[Label, Label]] = []  # for `break` and `continue`

    def function(self, function: tree.Function) -> None:
        frame, code = self._frame, self._code
        changed = written_by(walk(function))
        frame.do(output.poll, function.at)
        mark = frame.get(arena.mark)
        for parameter, given in zip(function.parameters, code.function.parameters, strict=True):
            frame.locals[parameter] = given
            if parameter in changed:
                frame.own(parameter, given)
        for variable in function.body.variables:
            frame.own(variable, None)
        result = frame.result = code.function.variable(code.function.result)
        with code.block() as frame.exit:
            self.sequence(function.body.statements)
        keep = arena.release_keeping if function.kind is Kind.TEXT else numbers.release_keeping
        code.assign(result, frame.call(keep, mark, result))
        frame.free_all()
        code.return_(result)

    def rule(self, rule: tree.Rule) -> None:
        frame, code, value = self._frame, self._code, self._expressions.value
        if isinstance(rule, tree.MatchRule):
            self._match_rule(rule)
        elif isinstance(rule, tree.RangeRule):
            is_open = tree.Read(rule.at, Kind.TRUTH, rule.is_open)
            with code.if_(value(tree.Logic(rule.at, Kind.TRUTH, is_open, "or", rule.first))):
                frame.write(rule.is_open, values.negation(value(rule.last)))
                self.sequence(rule.body.statements)
        else:
            assert isinstance(rule, tree.ConditionRule)
            with code.if_(value(rule.condition)):
                self.sequence(rule.body.statements)
        if LINE in written_by(reached(self._storage.script, [rule])):
            frame.note_site(rule.at)
            code.branch(frame.exit, frame.call(flow.end_block, self._expressions.text(rule.title)))

    def _match_rule(self, rule: tree.MatchRule) -> None:
        frame, code = self._frame, self._code
        used = operations(self._storage.script, [rule])
        if not (rule.is_global or used & ABOUT_THE_MATCH):
            matcher = self._storage.matcher(rule.pattern, "block", "truth")
            with code.if_(frame.call(searching.matches, frame.get(line.line_text), matcher)):
                self.sequence(rule.body.statements)
            return
        matcher = self._storage.matcher(
            rule.pattern, "block", "groups" if "group" in used else "place"
        )
        is_queued = rule.is_global and bool(used & SPLICING)
        frame.do(matches.begin, matcher, is_queued)
        mark = frame.get(arena.mark)
        with code.block() as end, code.loop() as again:
            code.branch(end, values.negation(frame.call(matches.advance, matcher, is_queued)))
            self.sequence(rule.body.statements)
            if rule.is_global:
                self._begin_round(rule.at, mark)
                code.branch(again)
        frame.do(matches.end)

    def sequence(self, statements: Sequence[tree.Statement]) -> None:
        for statement in statements:
            mark = self._code.function.mark()
            self._statement(statement)
            self._code.function.release(mark)

    def _statement(self, node: tree.Statement) -> None:
        frame, code, value = self._frame, self._code, self._expressions.value
        match node:
            case tree.Do():
                value(node.value)
            case tree.Set(
                _, variable, tree.Apply(_, _, "substr" | "trim", [tree.Read() as it, *_])
            ) if it.variable == variable:
                frame.do(buffers.narrow, frame.home(variable), value(node.value))
            case tree.Set():
                frame.write(node.variable, value(node.value))
            case tree.Extend(_, variable, at_front):
                added = value(node.value)
                frame.note_site(node.at)
                frame.do(
                    buffers.prepend if at_front else buffers.append, frame.home(variable), added
                )
            case tree.Edit(at, variable, arguments):
                given = self._expressions.values(arguments)
                frame.note_site(at)
                frame.do(texts.edit_variable, *given, frame.home(variable))
            case tree.If(_, condition, then, otherwise):
                with code.if_(value(condition)):
                    self.sequence(then)
                    if otherwise:
                        code.else_()
                        self.sequence(otherwise)
            case tree.While() | tree.For():
                self._loop(node)
            case tree.Return():
                assert frame.result
                code.assign(frame.result, value(node.value))
                code.branch(frame.exit)
            case tree.Leave():
                if frame.result:
                    frame.do(flow.set_leaving, True)
                code.branch(frame.exit)
            case _:
                code.branch(self._loops[-1][isinstance(node, tree.Continue)])

    def _begin_round(self, at: int, mark: Operand) -> None:
        self._frame.do(arena.release, mark)
        self._frame.do(output.poll, at)

    def _loop(self, node: tree.While | tree.For) -> None:
        frame, code = self._frame, self._code
        if isinstance(node, tree.For):
            table, has_texts = self._storage.home(node.table), node.table.kind is Kind.TEXT
            keys = frame.get(entries.keys_in_order, table, node.order, node.descending, has_texts)
            item = code.let(code.member(keys, "start"))
            beyond = code.let(binary(item, "+", code.member(keys, "size")))
        mark = frame.get(arena.mark)
        with code.block() as end, code.loop() as again:
            self._begin_round(node.at, mark)
            if isinstance(node, tree.While):
                code.branch(end, values.negation(self._expressions.value(node.condition)))
            else:
                code.branch(end, binary(item, "==", beyond))
                frame.write(node.variable, frame.call(entries.key_at, item))
                code.assign(item, binary(item, "+", ITEM_SIZE))
            self._loops.append((end, again))
            self.sequence(node.body)
            self._loops.pop()
            code.branch(again)
