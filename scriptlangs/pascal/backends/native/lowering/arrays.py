"""Dynamic and open arrays, and variables taken as bytes."""

from scriptlangs.core.native import subset, values
from scriptlangs.core.native.values import Operand, binary
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.layouts import ITEM_SIZE, Kind, kind_of
from scriptlangs.pascal.backends.native.lowering.access import Address, Spot
from scriptlangs.pascal.backends.native.lowering.library import Library
from scriptlangs.pascal.backends.native.lowering.parts import Values, operands_of
from scriptlangs.pascal.backends.native.lowering.places import Places, is_outside
from scriptlangs.pascal.backends.native.lowering.unit import SPAN
from scriptlangs.pascal.backends.native.runtime import arrays, shared
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.turbo import UNTYPED

_ALL = 1 << 40
_FILLS = {"fill_bytes": 1, "fill_words": 2, "fill_dwords": 4, "fill_qwords": 8}


def _element_of(node: form.Value) -> types.Type:
    type = node.type
    return type.element if isinstance(type, types.Array | types.DynamicArray) else types.CHAR


class Arrays:
    """What gives a dynamic array gives a new handle, and what gives an open one a span."""

    def __init__(self, expressions: Values, places: Places, library: Library) -> None:
        self._values = expressions
        self._frame = expressions.frame
        self._storage = expressions.storage
        self._unit = expressions.frame.unit
        self._layouts = self._unit.layouts
        self._places = places
        self._library = library

    def _described(self, element: types.Type) -> tuple[int, int]:
        return self._layouts.size(element), self._unit.shape(element)

    def _result(self, node: form.Apply, handle: Operand) -> Operand:
        if kind_of(node.type) is Kind.DYNAMIC:
            return handle
        return self._frame.call(shared.span_of, self._frame.own(handle))

    def copy_of(self, span: Operand, element: types.Type) -> Operand:
        return self._frame.call(arrays.copied, span, 0, _ALL, *self._described(element))

    def literal(self, node: form.Apply) -> Operand:
        frame, items, element = self._frame, operands_of(node), _element_of(node)
        size, shape = self._described(element)
        if kind_of(node.type) is Kind.DYNAMIC or shape:
            frame.note(node)
            handle = frame.own(frame.call(arrays.resized, 0, len(items), size, shape))
            start = Address(handle, protocol.SHARED_HEADER)
        else:
            start = frame.allocate(size * len(items))
        for index, item in enumerate(items):
            if element is UNTYPED:
                self._tagged(start + index * ITEM_SIZE, item, items[index + 1 :])
            else:
                self._values.store(start + index * size, element, item)
        if kind_of(node.type) is Kind.DYNAMIC:
            return frame.call(shared.retained, handle)
        return values.struct(SPAN, [start.value, len(items)])

    def _tagged(self, address: Address, pair: form.Value, later: list[form.Value]) -> None:
        assert isinstance(pair, form.Apply)
        frame, [item] = self._frame, operands_of(pair)
        value = self._values.held(item, later)
        frame.code.do(address.store(protocol.ITEM_KINDS.index(str(pair.operands[0]))))
        kind = item.type
        stored = UNTYPED if isinstance(kind, types.String) else types.ADDRESS
        self._storage.write(
            address + 8, types.REAL if isinstance(kind, types.Real) else stored, value
        )

    def copied(self, node: form.Apply) -> Operand:
        frame, (source, *numbers), element = self._frame, operands_of(node), node.operands[1]
        assert isinstance(element, types.Type)
        span = frame.atom(self._values.span(source))
        given = [frame.atom(self._values.value(each)) for each in numbers]
        frame.note(node)
        limits = [*given, *[0, _ALL][len(given) :]]
        return self._result(
            node, frame.call(arrays.copied, span, *limits, *self._described(element))
        )

    def joined(self, node: form.Apply) -> Operand:
        frame, (left, right), element = self._frame, operands_of(node), _element_of(node)
        first = frame.own(self._values.handle(left))
        span = frame.atom(self._values.span(right))
        frame.note(node)
        details = span, _ALL, *self._described(element)
        return self._result(
            node, frame.call(arrays.inserted, frame.call(shared.retained, first), *details)
        )

    def same(self, node: form.Apply) -> Operand:
        (one, count), (other, more) = [
            self._frame.parts(self._values.span(it)) for it in operands_of(node)
        ]
        return values.either(binary(one, "==", other), values.negation(binary(count, "|", more)))

    def _cell(self, node: form.Value) -> Address:
        assert isinstance(node, form.Cell)
        return self._frame.pin(self._places.address(node.place, is_written=True))

    def resize(self, node: form.Apply) -> None:
        frame, (cell, *sizes) = self._frame, operands_of(node)
        address, type = self._cell(cell), cell.type
        lengths = [frame.atom(self._values.value(each)) for each in sizes]
        for length in lengths:
            assert isinstance(type, types.DynamicArray)
            type = type.element
            is_bad = is_outside(length, types.MAX_CELLS // type.cells + 1)
            self._library.refuse(is_bad, node, [address.value, 0, *lengths])
        frame.note(node)
        self._resize(address, _element_of(cell), lengths)

    def _resize(self, address: Address, element: types.Type, lengths: list[Operand]) -> None:
        frame, code = self._frame, self._frame.code
        details = lengths[0], *self._described(element)
        handle = code.let(frame.call(arrays.resized, address.load(), *details))
        code.do(address.store(handle))
        if len(lengths) > 1:
            assert isinstance(element, types.DynamicArray)
            end = code.let(binary(handle, "+", binary(lengths[0], "*", 8)))
            with code.block() as done, code.loop() as again:
                code.branch(done, binary(handle, "==", end))
                self._resize(Address(handle, protocol.SHARED_HEADER), element.element, lengths[1:])
                code.assign(handle, binary(handle, "+", 8))
                code.branch(again)

    def _change(self, node: form.Apply, change: object, spot: Spot, *details: Operand) -> None:
        frame = self._frame
        frame.note(node)
        changed = self._unit.module.call(frame.code, change, self._storage.word(spot), *details)
        self._storage.set_word(spot, changed)

    def insert(self, node: form.Apply) -> None:
        items, cell, index = operands_of(node)
        span, address = self._frame.atom(self._values.span(items)), self._cell(cell)
        position = self._frame.atom(self._values.value(index))
        self._change(
            node, arrays.inserted, address, span, position, *self._described(_element_of(cell))
        )

    def delete(self, node: form.Apply) -> None:
        cell, *numbers = operands_of(node)
        address = self._cell(cell)
        given = [self._frame.atom(self._values.value(each)) for each in numbers]
        self._change(node, arrays.deleted, address, *given, *self._described(_element_of(cell)))

    def part(self, node: form.Apply) -> Operand:
        frame, operands = self._frame, self._library.operands(node)
        (start, length), first, last, origin = frame.parts(operands[0]), *operands[1:]
        skipped = frame.atom(binary(first, "-", origin))
        count = frame.atom(binary(binary(last, "-", first), "+", 1))
        is_beyond = values.either(
            binary(skipped, "<", 0), binary(binary(skipped, "+", count), ">", length)
        )
        self._library.refuse(values.both(binary(count, ">", 0), is_beyond), node, operands)
        start = binary(start, "+", binary(skipped, "*", self._layouts.size(_element_of(node))))
        return values.struct(
            SPAN, [start, frame.call(subset.select, count, 0, binary(count, ">", 0))]
        )

    def around(self, node: form.Apply) -> Operand:
        return values.struct(SPAN, [self._cell(operands_of(node)[0]).value, 1])

    def one_of(self, node: form.Apply) -> Operand:
        from scriptlangs.pascal.backends.native.runtime.library.turbo import chance

        frame, operands = self._frame, self._library.operands(node)
        start, length = frame.parts(operands[0])
        self._library.refuse(values.negation(length), node, operands)
        distance = binary(
            frame.call(chance.below_int64, length), "*", self._layouts.size(node.type)
        )
        return self._storage.read(Address(start).moved(distance), node.type)

    def transfer(self, node: form.Apply) -> None:
        """`pack` or `unpack`."""
        frame, operands = self._frame, self._library.operands(node)
        _, start, _, loose, tight, is_packing = operands
        ends = [frame.parts(it)[0] if self._unit.turbo else it for it in operands[:3:2]]
        skipped, size = (
            frame.atom(binary(start, "-", loose.index.low)),
            self._layouts.size(loose.element),
        )
        self._library.refuse(
            is_outside(skipped, max(loose.length - tight.length + 1, 0)), node, operands
        )
        ends[0] = binary(ends[0], "+", binary(skipped, "*", size))
        target, source = ends[::-1] if is_packing else ends
        if shape := self._unit.shape(loose.element):
            frame.do(arrays.move_values, target, source, tight.length, size, shape)
        else:
            frame.do(subset.move, target, source, tight.length * size)

    def fill(self, node: form.Apply) -> Operand:
        frame, operands, variable = self._frame, self._library.operands(node), operands_of(node)[0]
        assert isinstance(variable, form.Bytes)
        start, room = frame.parts(operands[0])
        if self._unit.turbo:
            width, (count, value) = _FILLS[node.operation.rpartition(".")[2]], operands[1:]
        elif self._layouts.is_plain(variable.whole.type):
            width, count, value = 1, self._layouts.size(variable.type), operands[1]
        else:
            return self._library.ask(node, operands)
        with frame.code.if_(binary(count, ">", 0)):
            self._library.refuse(binary(count, ">", binary(room, "//", width)), node, operands)
            frame.do(arrays.fill_with, start, count, value, width)
        return None

    def move(self, node: form.Apply) -> Operand:
        frame, operands, given = self._frame, self._library.operands(node), operands_of(node)[:2]
        wholes = [each.whole.type for each in given if isinstance(each, form.Bytes)]
        if not (self._unit.turbo or all(map(self._layouts.is_plain, wholes))):
            return self._library.ask(node, operands)
        (source, room), (target, other_room) = map(frame.parts, operands[:2])
        count = frame.atom(
            operands[2] if self._unit.turbo else binary(operands[2], "&", types.MAX_WORD)
        )
        type = given[0].type
        while isinstance(type, types.Array):
            type = type.element
        with frame.code.if_(binary(count, ">", 0)):
            is_beyond = values.either(binary(count, ">", room), binary(count, ">", other_room))
            self._library.refuse(is_beyond, node, operands)
            if (shape := self._unit.shape(type)) and self._layouts.is_managed(given[1].type):
                size = self._layouts.size(type)
                frame.do(arrays.move_values, target, source, binary(count, "//", size), size, shape)
            else:
                frame.do(subset.move, target, source, count)
        return None
