"""Sends each named operation to the part that lowers it; the rest go to the library."""

from collections.abc import Callable

from scriptlangs.core.native import subset, values
from scriptlangs.core.native.values import Operand, binary, negation
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.layouts import IN_MEMORY, Kind, kind_of
from scriptlangs.pascal.backends.native.lowering.access import Address
from scriptlangs.pascal.backends.native.lowering.arrays import Arrays
from scriptlangs.pascal.backends.native.lowering.heap import Heap
from scriptlangs.pascal.backends.native.lowering.input_output import InputOutput
from scriptlangs.pascal.backends.native.lowering.library import Library
from scriptlangs.pascal.backends.native.lowering.parts import Values, operands_of
from scriptlangs.pascal.backends.native.lowering.places import Places, is_outside
from scriptlangs.pascal.backends.native.lowering.sets import Sets
from scriptlangs.pascal.backends.native.lowering.storage import initial_value
from scriptlangs.pascal.backends.native.lowering.unit import TEXT
from scriptlangs.pascal.backends.native.runtime import exceptions, pointers, shared, texts
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types


class Operations:
    def __init__(self, expressions: Values, places: Places, sets: Sets) -> None:
        self._values = expressions
        self._frame = expressions.frame
        self._unit = expressions.frame.unit
        self._places = places
        self.library = library = Library(expressions, places, sets)
        self.pending: list[Operand] = []  # what each `finally` now open will throw on
        self._files = InputOutput(expressions, library)
        heap, arrays = Heap(expressions, places, library), Arrays(expressions, places, library)
        self.copy_of = arrays.copy_of
        self._lowerings: dict[str, Callable[[form.Apply], Operand]] = {
            "fresh": self._fresh,
            "set tag": self._set_tag,
            "array": arrays.literal,
            "allocate": heap.allocate,
            "heap.new": heap.new_with_tags,
            "heap.dispose": heap.dispose,
            "heap.transfer": arrays.transfer,
            "lists.insert": heap.insert,
            "lists.delete": heap.delete,
            "memory.fill": arrays.fill,
            "memory.move": arrays.move,
            "machine.hush": self._hush,
            "machine.unhush": self._unhush,
            "checks.counted": self._counted,
            "checks.character_at": self._character_at,
            "system.check": self._assert,
            "exceptions.create": self._create,
            "exceptions.throw": self._throw,
            "exceptions.is_a": self._is_a,
            "exceptions.as_a": self._as_a,
            "exceptions.may_finish": self._may_finish,
            "turbo.process.check": self._assert,
            "turbo.characters.character_at": self._character_at,
            "turbo.characters.as_array": self._as_array,
            "turbo.characters.resized": self._resized,
            "turbo.pointers.allocate": heap.get_memory,
            "turbo.views.viewed": heap.viewed,
            "turbo.chance.one_of": arrays.one_of,
            "turbo.memory.move": arrays.move,
            **{
                f"turbo.memory.fill_{unit}": arrays.fill
                for unit in ("bytes", "words", "dwords", "qwords")
            },
            **{
                f"turbo.pointers.{name}": getattr(heap, name)
                for name in ("free", "address_of", "moved", "same", "number")
            },
            **{
                f"turbo.arrays.{name}": getattr(arrays, name)
                for name in (
                    "copied",
                    "joined",
                    "same",
                    "resize",
                    "insert",
                    "delete",
                    "part",
                    "around",
                )
            },
        }

    def apply(self, node: form.Apply) -> Operand:
        if node.operation.startswith("file."):
            return self._files.apply(node)
        return self._lowerings.get(node.operation, self.library.call)(node)

    def _fresh(self, node: form.Apply) -> Operand:
        kind = kind_of(node.type)
        if kind in (Kind.SHORT_TEXT, Kind.LONG_TEXT):
            return values.struct(TEXT, [0, 0])
        if kind not in IN_MEMORY:
            return initial_value(node.type)
        self._values.storage.initialise(address := self._frame.temporary(node.type), node.type)
        return address.value

    def _set_tag(self, node: form.Apply) -> None:
        part, (fields, value) = node.operands[0], operands_of(node)
        assert isinstance(part, types.VariantPart)
        body = Address(self._frame.atom(self._values.value(fields)))
        offsets = self._unit.layouts.of_body(fields.type, part.body).offsets
        self._values.storage.set_tag(body, part, list(offsets[-2:]), self._values.value(value))

    def _add_quiet(self, step: Operand) -> None:
        quiet = Address(protocol.QUIET)
        self._frame.code.do(quiet.store(binary(quiet.load(), "+", step)))

    def _hush(self, node: form.Apply) -> None:
        self._add_quiet(1)

    def _unhush(self, node: form.Apply) -> Operand:
        result = None
        for each in operands_of(node):
            result = self._values.value(each)
            if each.type is types.UNKNOWN:
                self._frame.code.do(result)
                result = None
            result = self._frame.atom(result)
        self._add_quiet(binary(0, "-", binary(Address(protocol.QUIET).load(), ">", 0)))
        return result

    def _counted(self, node: form.Apply) -> None:
        operands = first, last, step, type = self.library.operands(node)
        is_outside_range: Operand = False
        for end in (first, last):
            is_beyond = is_outside(
                binary(end, "-", type.low), min(type.high - type.low + 1, (1 << 64) - 1)
            )
            is_outside_range = values.either(is_outside_range, is_beyond)
        runs = binary(first, "<=" if step > 0 else ">=", last)
        self.library.refuse(values.both(runs, is_outside_range), node, operands)

    def _character_at(self, node: form.Apply) -> Operand:
        frame, operands = self._frame, self.library.operands(node)
        (start, length), number = frame.parts(operands[0]), frame.atom(binary(operands[1], "-", 1))
        result = frame.function.temporary(values.INT)
        with frame.code.if_(is_outside(number, length)):
            frame.code.assign(result, self.library.ask(node, operands))
            frame.code.else_()
            frame.code.assign(result, Address(start).moved(number).load(1))
        return result

    def _assert(self, node: form.Apply) -> None:
        operands = self.library.operands(node)
        self.library.refuse(negation(operands[0]), node, operands)

    def _as_array(self, node: form.Apply) -> Operand:
        frame, (text, length) = self._frame, self.library.operands(node)
        address = frame.allocate(length).value
        frame.do(subset.fill, address, 0, length)
        frame.do(texts.copy_exactly, address, frame.call(texts.cut, text, length))
        return address

    def _resized(self, node: form.Apply) -> Operand:
        """A short string keeps what lies beyond its length."""
        frame, operands = self._frame, self.library.operands(node)
        text, length, type = operands
        if kind_of(type) is Kind.SHORT_TEXT:
            return frame.call(texts.with_length, text, length, type.capacity)
        return self.library.ask(node, operands)

    def _create(self, node: form.Apply) -> Operand:
        frame, ancestry, [message] = self._frame, node.operands[0], operands_of(node)
        assert isinstance(ancestry, tuple)
        names = str(ancestry[0]).encode(), protocol.class_names(*ancestry)
        handles = [frame.call(shared.retained, self._unit.text_handle(it)) for it in names]
        return frame.call(exceptions.create, *handles, frame.atom(self._values.handle(message)))

    def _throw(self, node: form.Apply) -> None:
        frame, [pointer] = self._frame, self.library.operands(node)
        self.library.refuse(negation(frame.call(pointers.is_live, pointer)), node, [pointer])
        frame.note(node)
        frame.do(exceptions.throw, pointer, frame.address)

    def _is_a(self, node: form.Apply, pointer: Operand = None) -> Operand:
        pointer = self.library.operands(node)[0] if pointer is None else pointer
        name = protocol.class_names(node.operands[1])
        return self._frame.call(
            exceptions.is_a, pointer, (self._unit.module.constant(name), len(name))
        )

    def _as_a(self, node: form.Apply) -> Operand:
        pointer = self.library.operands(node)[0]
        self._frame.refuse(values.both(pointer, negation(self._is_a(node, pointer))), node)
        return pointer

    def _may_finish(self, node: form.Apply) -> Operand:
        last = protocol.HALT if node.operands[0] else protocol.RAISED
        return binary(binary(self.pending[-1], "&", protocol.KIND_MASK), "<=", last)
