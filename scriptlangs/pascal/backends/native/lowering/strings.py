"""Strings. One in an expression is a `Text` that owns nothing."""

from collections.abc import Iterator

from scriptlangs.core.native import subset, values
from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.values import Operand, binary
from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.pascal.backends.native.layouts import Kind, kind_of
from scriptlangs.pascal.backends.native.lowering.access import Address, Spot
from scriptlangs.pascal.backends.native.lowering.numbers import COMPARISONS, is_unsigned
from scriptlangs.pascal.backends.native.lowering.parts import Values, is_same, operands_of
from scriptlangs.pascal.backends.native.lowering.unit import TEXT
from scriptlangs.pascal.backends.native.runtime import arrays, editing, scratch, shared, texts
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types

_EDITS = ("strings.insert", "strings.delete")


def pieces_of(node: form.Value) -> Iterator[form.Value]:
    pending = [node]
    while pending:
        piece = pending.pop()
        if isinstance(piece, form.Apply) and piece.operation in ("+", "join"):
            pending += reversed(operands_of(piece))
        else:
            yield piece


def character_of(piece: form.Value) -> form.Value | None:
    """Its code, if it is one character."""
    match piece:
        case form.Apply(operation="character"):
            return operands_of(piece)[0]
        case form.Constant(value=bytes(text)) if len(text) == 1:
            return form.number(piece.at, text[0])
    return None


class Strings:
    def __init__(self, expressions: Values) -> None:
        self._values = expressions
        self._frame = expressions.frame
        self._storage = expressions.storage

    def apply(self, node: form.Apply) -> Operand:
        frame, name, operands = self._frame, node.operation, operands_of(node)
        if name in ("+", "join"):
            return self._joined(list(pieces_of(node)))
        if name == "character":
            return frame.call(texts.character, self._values.value(operands[0]))
        if name == "choose":
            test = frame.atom(self._values.value(operands[0]))
            return frame.code.choice(test, *(self._values.text(each) for each in operands[1:]))
        if name == "decimal":
            return self._decimal(node, form.number(node.at, 0))
        first = operands[0]
        if name == "pad" and isinstance(first, form.Apply) and first.operation == "decimal":
            return self._decimal(first, operands[1])
        if name == "pad":
            frame.take_scratch()
            text = self._values.held(first, operands[1:])
            return frame.call(texts.padded, text, self._values.value(operands[1]))
        text = self._values.text(first)
        if name == "cut":
            return frame.call(texts.cut, text, node.operands[1])
        return frame.call(texts.before_zero, text) if name == "before zero" else text

    def _decimal(self, node: form.Apply, width: form.Value) -> Operand:
        frame, [number] = self._frame, operands_of(node)
        frame.take_scratch()
        value = frame.atom(self._values.value(number))
        return frame.call(texts.decimal, value, self._values.value(width), not is_unsigned(number))

    def _joined(self, pieces: list[form.Value]) -> Operand:
        frame = self._frame
        if len(pieces) == 1:
            return self._values.text(pieces[0])
        is_restless = self._values.may_change(*pieces)
        held = [
            self._values.held(each, pieces[index + 1 :] if is_restless else ())
            for index, each in enumerate(pieces)
        ]
        frame.take_scratch()
        start = frame.atom(frame.call(scratch.top))
        for text in held:
            address, size = frame.parts(text)
            if size == 1:
                frame.do(scratch.add_byte, Address(address).load(1))
            else:
                frame.do(scratch.add, text)
        return frame.call(scratch.since, start)

    def compare(self, node: form.Apply) -> Operand:
        frame, (first, second) = self._frame, operands_of(node)
        left, right = self._values.held(first, [second]), self._values.held(second, ())
        if node.operation in ("=", "<>"):
            same = frame.call(memory.same, left, right)
            return same if node.operation == "=" else values.negation(same)
        return binary(frame.call(memory.difference, left, right), COMPARISONS[node.operation], 0)

    def handle(self, node: form.Value) -> Operand:
        """A new one, for a value that has none."""
        if isinstance(node, form.Constant) and isinstance(node.value, bytes):
            return self._frame.call(shared.retained, self._frame.unit.text_handle(node.value))
        return self._frame.call(shared.from_text, self._values.text(node))

    def resize_in_place(self, node: form.Assign) -> bool:
        """Lower `setlength` of a long string, if it is that."""
        frame, value = self._frame, node.value
        if not (isinstance(value, form.Apply) and value.operation == "turbo.characters.resized"):
            return False
        if not node.place.type.holds_handle:
            return False
        old, wanted = operands_of(value)
        if not (isinstance(old, form.Load) and is_same(old.place, node.place)):
            return False
        length = frame.atom(self._values.value(wanted))
        spot = self._values.spot(node.place)
        spot = frame.pin(spot) if isinstance(spot, Address) else spot
        frame.note(value)
        with frame.code.if_(binary(length, ">", 1 << 31)):
            frame.code.do(frame.unit.python.refuse(0, 0, length))
        self._storage.set_word(
            spot, frame.call(arrays.resized_text, self._storage.word(spot), length)
        )
        return True

    def edit_in_place(self, node: form.Receive) -> Operand:
        """Try Irie's `insert` or `delete` where a long string lies. Gives whether that did it."""
        frame, call = self._frame, node.call
        if not (isinstance(call, form.Apply) and call.operation in _EDITS):
            return False
        operands = operands_of(call)
        piece = operands.pop(0) if call.operation == "strings.insert" else None
        old, *numbers = operands
        type = old.type
        if not (isinstance(old, form.Load) and isinstance(type, types.String)):
            return False
        if type.capacity < 256 or kind_of(type) is not Kind.SHORT_TEXT:
            return False
        if self._values.may_change(call) or not all(map(_can_be_repeated, walk(call))):
            return False
        part = frame.atom(self._values.text(piece)) if piece else values.struct(TEXT, [0, 0])
        spot = self._values.spot(old.place)
        assert isinstance(spot, Address)
        spot, prefix = frame.pin(spot), frame.unit.layouts.length_size(type)
        text = values.struct(TEXT, [(spot + prefix).value, self._storage.length(spot, type)])
        given = [frame.atom(self._values.value(it)) for it in numbers]
        start, count, *_ = *given, editing.ALL, editing.ALL
        details = binary(start, "-", 1), 0 if piece else count, part
        size = frame.atom(frame.call(editing.splice_within, text, type.capacity, *details))
        is_done = frame.atom(binary(size, ">=", 0))
        with frame.code.if_(is_done):
            frame.code.do(spot.store(size, prefix))
        return is_done

    def appended(self, node: form.Assign) -> list[form.Value]:
        """The pieces that `s := s + ...` adds, if it can add them where `s` is."""
        value, type = node.value, node.place.type
        assert isinstance(type, types.String)
        is_long = kind_of(type) is Kind.LONG_TEXT
        while not is_long and (inner := _uncut(value, type.capacity)):
            value = inner
        first, *rest = pieces_of(value)
        is_own = isinstance(first, form.Load) and is_same(first.place, node.place)
        return rest if is_own and not self._values.may_change(*rest) else []

    def append(self, node: form.Assign, spot: Spot, pieces: list[form.Value]) -> None:
        frame, storage, type = self._frame, self._storage, node.place.type
        assert isinstance(type, types.String)
        code = character_of(pieces[0]) if len(pieces) == 1 else None
        added = frame.atom(self._values.value(code) if code else self._joined(pieces))
        if kind_of(type) is Kind.LONG_TEXT:
            frame.note(node)
            extend = shared.with_character if code else shared.appended
            storage.set_word(spot, frame.call(extend, storage.word(spot), added))
            return
        assert isinstance(spot, Address)
        prefix = frame.unit.layouts.length_size(type)
        length = frame.atom(storage.length(spot, type))
        start, size = (0, 1) if code else frame.parts(added)
        total, end = frame.atom(binary(length, "+", size)), (spot + prefix).moved(length)
        is_too_long = binary(total, ">", type.capacity)
        if isinstance(node.value, form.Check):
            frame.refuse(is_too_long, node.value, total)
        else:
            total = frame.atom(frame.call(subset.select, type.capacity, total, is_too_long))
        if code:
            with frame.code.if_(binary(length, "<", type.capacity)):
                frame.code.do(end.store(added, 1))
        else:
            fitting = values.struct(TEXT, [start, binary(total, "-", length)])
            frame.do(texts.copy_exactly, end.value, fitting)
        frame.code.do(spot.store(total, prefix))


def _can_be_repeated(node: Node) -> bool:
    if isinstance(node, form.Apply):
        return node.operation.rpartition(".")[0] in ("", "strings")
    return not isinstance(node, form.Buffer)


def _uncut(value: form.Value, capacity: int) -> form.Value | None:
    match value:
        case form.Check(test="length"):
            return value.operand
        case form.Apply(operation="cut", operands=[form.Value() as text, int(most)]):
            return text if most >= capacity else None
    return None
