"""Lowers expressions. Each is evaluated at once, and gives an operand that is free to use."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

from scriptlangs.core.integers import format_integer
from scriptlangs.core.native import values
from scriptlangs.core.native.runtime import arena, calls, measures, memory
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.values import Operand, binary
from scriptlangs.gsc import tree
from scriptlangs.gsc.backends.native.lowering.effects import Place
from scriptlangs.gsc.backends.native.lowering.frame import Frame
from scriptlangs.gsc.backends.native.lowering.operations import BY_KIND_OF_TABLE, OPERATIONS
from scriptlangs.gsc.backends.native.patterns.bytesets import encoded
from scriptlangs.gsc.backends.native.runtime import (
    embedding,
    flow,
    formatting,
    inputs,
    numbers,
    writing,
)
from scriptlangs.gsc.backends.native.runtime.numbers import Number
from scriptlangs.gsc.regex.pattern import Pattern
from scriptlangs.gsc.state import MAX_CALL_DEPTH
from scriptlangs.gsc.tree import Kind

_LIMB_DIGITS = 9
# With more parts than this, a text is put together by calls, which take less code.
_INLINE_PARTS = 12


class Expressions:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._code = frame.code
        self._storage = frame.storage

    def value(self, node: tree.Expression) -> Operand:
        mark = self._code.function.mark()
        result = self._evaluate(node)
        self._code.function.release(mark, result)
        return result

    def _evaluate(self, node: tree.Expression) -> Operand:
        frame, code = self._frame, self._code
        match node:
            case tree.Constant(_, _, constant):
                return self._constant(constant)
            case tree.Read(_, _, variable):
                return frame.read(variable)
            case tree.Apply():
                return self._apply(node)
            case tree.Call():
                return self._call(node)
            case tree.HostCall():
                return self._host_call(node)
            case tree.Join(_, _, parts):
                return self._joined(self.values(parts), arena.allocate)
            case tree.Compare(_, _, left, sign, right):
                return self._compare(left.kind, sign, *self.values([left, right]))
            case tree.Logic(_, _, left, operator, right):
                result = code.let(self.value(left))
                with code.if_(result if operator == "and" else values.negation(result)):
                    code.assign(result, self.value(right))
                return result
        assert isinstance(node, tree.Not)
        return values.lower(code.atom(values.negation(self.value(node.operand))))

    def values(self, nodes: Sequence[tree.Expression], then: set[Place] | None = None) -> list[Any]:
        """From left to right. They stay valid while what is in `then` changes."""
        effects, changing = self._storage.effects, [then or set()]
        for node in reversed(nodes[1:]):
            changing.append(changing[-1] | effects.writes(node))
        found = []
        for node in nodes:
            value = self.value(node)
            if effects.borrows(node, changing.pop()) and node.kind in (Kind.TEXT, Kind.NUMBER):
                copier = arena.copied if node.kind is Kind.TEXT else numbers.copied
                value = self._frame.get(copier, value)
            found.append(value)
        return found

    def text(self, text: str) -> Operand:
        if not text.isascii():
            seen = self._storage.module.resolve(measures.seen)
            self._code.set_member(seen, "beyond_ascii", True)
            if any("\udc80" <= each <= "\udcff" for each in text):
                self._code.set_member(seen, "escapes", True)
        return self._frame.get(memory.literal, encoded(text))

    def _constant(self, value: object) -> Operand:
        if isinstance(value, str):
            return self.text(value)
        if isinstance(value, tree.Table):
            return self._storage.home(value)
        if not isinstance(value, tree.Numeral):
            return value
        scale = 0 if value.places is None else value.places + 1
        if abs(value.units) < numbers.LIMIT:
            return values.lift(Number(value.units, scale))
        digits = format_integer(abs(value.units))
        ends = range(len(digits), 0, -_LIMB_DIGITS)
        limbs = [int(digits[max(end - _LIMB_DIGITS, 0) : end]) for end in ends]
        data = b"".join([each.to_bytes(4, "little") for each in (len(limbs), *limbs)])
        address = self._storage.module.constant(data)
        return values.lift(Number(-address if value.units < 0 else address, ~scale))

    def _compare(self, kind: Kind, sign: str, left: Operand, right: Operand) -> Operand:
        call = self._frame.call
        if kind is Kind.TEXT and sign in ("==", "!="):
            found = binary(call(memory.same, left, right), sign, True)
        else:
            difference = memory.difference if kind is Kind.TEXT else numbers.difference
            found = binary(call(difference, left, right), sign, 0)
        return values.lower(self._code.atom(found))

    def _joined(self, parts: list[Operand], allocate: Callable[[int], int]) -> Operand:
        frame, code = self._frame, self._code
        sizes = [code.member(each, "size") for each in parts]
        size = code.atom(reduce(lambda total, each: binary(total, "+", each), sizes))
        start = frame.get(allocate, size)
        position = code.let(start)
        for each in parts:
            write = memory.copy_on if len(parts) <= _INLINE_PARTS else memory.copy_on_by_call
            code.assign(position, frame.call(write, position, each))
        return values.lift(Text(start, size))  # type: ignore[arg-type]

    def _apply(self, node: tree.Apply) -> Operand:
        frame, name = self._frame, node.operation
        if name == "write_print":
            text = node.arguments[0]
            parts = self.values(text.parts if isinstance(text, tree.Join) else [text])
            return frame.get(writing.close_print, self._joined(parts, writing.open_print))
        match name, node.arguments:
            case "number_text", [tree.Constant(_, _, tree.Numeral(units, None))]:
                return self.text(format_integer(units))
        function, can_fail, guard = OPERATIONS[name]
        given = self.values(node.arguments, self._storage.effects.own_writes(node))
        given = [self._matcher(node, each) if isinstance(each, Pattern) else each for each in given]
        if can_fail or (guard and not frame.is_rule):
            frame.note_site(node.at)
        if guard and not frame.is_rule:
            frame.do(guard)
        match name, node.arguments:
            case "format_computed", _:
                given = [self._array(given), len(given)]
            case "field_number", [tree.Constant()]:
                function = inputs.constant_field_number
                given.append(self._storage.module.record(inputs.NamedField))
            case _, [tree.Constant(_, _, tree.Table() as table), *_] if name in BY_KIND_OF_TABLE:
                given.append(table.kind is Kind.TEXT)
        return frame.get(function, *given)

    def _matcher(self, node: tree.Apply, pattern: Pattern) -> object:
        if node.operation == "matches":
            return self._storage.matcher(pattern, "operation", "truth")
        last = node.arguments[-1]
        wants_groups = isinstance(last, tree.Constant) and last.value is True
        return self._storage.matcher(pattern, "operation", "groups" if wants_groups else "place")

    def _array(self, texts: list[Operand]) -> Operand:
        frame, size = self._frame, formatting.ARGUMENT_SIZE
        start = frame.get(arena.allocate, size * len(texts))
        for index, text in enumerate(texts):
            argument = frame.get(formatting.Argument, binary(start, "+", size * index))
            self._code.set_member(argument, "text", text)
        return start

    def _call(self, node: tree.Call) -> Operand:
        frame, storage = self._frame, self._storage
        given = self.values(node.arguments, storage.effects.own_writes(node))
        frame.do(calls.enter_call, node.at, MAX_CALL_DEPTH)
        result = frame.get(storage.function(node.name), *given)
        frame.do(calls.leave_call)
        if storage.may_leave(node.name):
            self._code.branch(frame.exit, frame.call(flow.is_leaving))
        return result

    def _host_call(self, node: tree.HostCall) -> Operand:
        frame, given = self._frame, self.values(node.arguments)
        for argument, value in zip(node.arguments, given, strict=True):
            is_text = argument.kind is Kind.TEXT
            frame.do(embedding.pass_text if is_text else embedding.pass_number, value)
        frame.note_site(node.at)
        ask = embedding.text_from if node.kind is Kind.TEXT else embedding.number_from
        return frame.get(ask, self.text(node.name))
