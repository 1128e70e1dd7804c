"""`new` and `dispose`, Irie's lists, and the Turbo dialect's pointers."""

from scriptlangs.core.native import values
from scriptlangs.core.native.values import Operand, binary, negation, size_of
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.lowering.access import Address
from scriptlangs.pascal.backends.native.lowering.library import Library
from scriptlangs.pascal.backends.native.lowering.parts import Values, operands_of
from scriptlangs.pascal.backends.native.lowering.places import Places, is_boxed, is_outside
from scriptlangs.pascal.backends.native.lowering.storage import clear
from scriptlangs.pascal.backends.native.runtime import lists, pointers
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.turbo import UNTYPED

# Larger variables are cleared by a call.
_SMALL_BLOCK = 128


def _target_of(pointer: form.Value) -> types.Type:
    return pointer.type.target if isinstance(pointer.type, types.Pointer) else UNTYPED


class Heap:
    def __init__(self, expressions: Values, places: Places, library: Library) -> None:
        self._values = expressions
        self._frame = expressions.frame
        self._storage = expressions.storage
        self._unit = expressions.frame.unit
        self._layouts = self._unit.layouts
        self._places = places
        self._library = library

    def _new(self, node: form.Apply, size: int) -> tuple[Operand, Address]:
        frame = self._frame
        frame.note(node)
        is_small = size <= _SMALL_BLOCK
        pointer = frame.atom(frame.call(pointers.new if is_small else pointers.cleared, size))
        address = frame.pin(Address(binary(pointer, "&", 0xFFFFFFFF), protocol.CELL_HEADER))
        if is_small:
            clear(frame.code, address, size)
        return pointer, address

    def allocate(self, node: form.Apply) -> Operand:
        [contents] = operands_of(node)
        if not isinstance(node.type, types.Pointer):
            is_list = isinstance(node.type, types.List)
            made = 0 if is_list else self._frame.atom(self._values.value(contents))
            pointer, address = self._new(node, size_of(lists.List))
            self._frame.code.do(address.store(made))
            return pointer
        pointer, address = self._new(node, self._layouts.size(contents.type))
        self._storage.initialise(address, contents.type, is_clear=True)
        return pointer

    def new_with_tags(self, node: form.Apply) -> Operand:
        record, tags = node.operands
        assert isinstance(record, types.Record) and isinstance(tags, tuple)
        pointer, address = self._new(node, self._layouts.size(record))
        self._storage.initialise(address, record, is_clear=True)
        body = record.body
        for tag in tags:
            assert body.part and isinstance(tag, int)
            part, offsets = body.part, self._layouts.of_body(record, body).offsets
            if self._layouts.has_state(part):
                self._storage.set_tag(address, part, list(offsets[-2:]), tag)
            elif part.tag:
                self._storage.write(address + offsets[-2], part.tag_type, tag)
            address += offsets[-1] + self._layouts.variants_start(part)
            body = part.variants[part.variant_for(tag)]
        return pointer

    def dispose(self, node: form.Apply) -> None:
        frame, [given] = self._frame, operands_of(node)
        pointer = frame.atom(self._values.value(given))
        self._library.refuse(negation(frame.call(pointers.is_live, pointer)), node, [pointer])
        if isinstance(given.type, types.Object) or _target_of(given).holds_file:
            frame.code.do(self._library.ask(node, [pointer]))
        if isinstance(given.type, types.List):
            items = frame.call(lists.List, frame.call(pointers.address_in, pointer))
            frame.do(lists.end, items, self._item_shape(given.type))
        self._release(pointer, given)

    def _release(self, pointer: Operand, given: form.Value) -> None:
        frame, target = self._frame, _target_of(given)
        if shape := self._unit.shape(target):
            frame.do(pointers.release_contents, pointer, shape)
        frame.do(pointers.dispose, pointer)

    def free(self, node: form.Apply) -> None:
        frame, [given] = self._frame, operands_of(node)
        pointer = frame.code.let(self._values.value(given))
        with frame.code.if_(pointer):
            is_loose = self._unit.plan.has_loose_pointers
            is_good = frame.call(pointers.is_usable if is_loose else pointers.is_live, pointer)
            self._library.refuse(negation(is_good), node, [pointer])
            if is_loose:
                frame.code.assign(pointer, frame.call(pointers.as_made, pointer))
            with frame.code.if_(pointer):
                self._release(pointer, given)

    def get_memory(self, node: form.Apply) -> Operand:
        frame, target = self._frame, node.operands[0]
        assert isinstance(target, types.Type)
        element = target.element if isinstance(target, types.Array) else target
        size, wanted = (
            self._layouts.size(element) or 1,
            frame.atom(self._values.value(operands_of(node)[0])),
        )
        count = frame.atom(binary(binary(wanted, "+", size - 1), "//", size))
        self._library.refuse(binary(count, ">", types.MAX_CELLS // element.cells), node, [wanted])
        frame.note(node)
        room = frame.code.choice(binary(count, ">", 1), values.lift(binary(count, "*", size)), size)
        return frame.call(pointers.cleared, room)

    def address_of(self, node: form.Apply) -> Operand:
        frame, [cell] = self._frame, operands_of(node)
        assert isinstance(cell, form.Cell)
        place, size = cell.place, self._layouts.size(cell.type)
        if isinstance(place, form.Target) and not isinstance(place.pointer, form.Check):
            return self._values.value(place.pointer)
        if not isinstance(place, form.Element | form.Item | form.Character):
            return frame.call(pointers.single, self._places.address(place, True).value)
        address = frame.atom(self._places.address(place, True).value)
        whole = place.items if isinstance(place, form.Item) else form.load(place.base)
        if self._values.may_change(whole):
            return frame.call(pointers.single, address)
        if isinstance(whole.type, types.String) and not whole.type.holds_handle:
            start, count = self._places.address(place.base).value, whole.type.capacity + 1  # type: ignore[union-attr]
        else:
            start, count = frame.parts(self._values.span(whole))
        return frame.call(pointers.within, start, binary(count, "*", size), address)

    def viewed(self, node: form.Apply) -> Operand:
        start, room = self._frame.parts(self._library.operands(node)[0])
        return self._frame.call(pointers.within, start, room, start)

    def moved(self, node: form.Apply) -> Operand:
        frame, (pointer, steps) = self._frame, self._library.operands(node)
        self._library.refuse(
            negation(frame.call(pointers.is_usable, pointer)), node, [pointer, steps]
        )
        target = _target_of(node)
        size = 1 if target is UNTYPED else self._layouts.size(target)
        return frame.call(pointers.moved, pointer, binary(steps, "*", size), size)

    def same(self, node: form.Apply) -> Operand:
        left, right = self._library.operands(node)
        return negation(binary(binary(left, "^", right), "&", 0xFFFFFFFF))

    def number(self, node: form.Apply) -> Operand:
        [pointer] = self._library.operands(node)
        return self._frame.code.choice(
            pointer, values.lift(self._frame.call(pointers.address_in, pointer)), 0
        )

    def _item_shape(self, type: types.List) -> int:
        return (self._unit.shape(type.element) or lists.UNMANAGED) if is_boxed(type.element) else 0

    def insert(self, node: form.Apply) -> None:
        frame, (item, target, *place) = self._frame, operands_of(node)
        assert isinstance(target.type, types.List)
        element = target.type.element
        if is_boxed(element):
            value, address = self._new(node, self._layouts.size(element))
            self._values.store(address, element, item)
        else:
            take = self._values.real if isinstance(element, types.Real) else self._values.value
            value = frame.atom(take(item))
        items = frame.call(lists.List, frame.atom(self._values.value(target)))
        position = frame.atom(self._values.value(place[0])) if place else None
        index = length = frame.atom(frame.code.member(items, "length"))
        if position is not None:
            index = frame.atom(binary(position, "-", 1))
            frame.refuse(is_outside(index, binary(length, "+", 1)), node, position, length)
        frame.note(node)
        gap = Address(frame.atom(frame.call(lists.open_gap, items, index)))
        self._storage.write(gap, types.ADDRESS if is_boxed(element) else element, value)

    def delete(self, node: form.Apply) -> None:
        frame, type = self._frame, operands_of(node)[0].type
        assert isinstance(type, types.List)
        items, start, *count = self._library.operands(node)
        frame.refuse(binary(start, "<", 1), node, start)
        details = binary(start, "-", 1), [*count, 1 << 40][0], self._item_shape(type)
        frame.do(lists.delete, frame.call(lists.List, items), *details)
