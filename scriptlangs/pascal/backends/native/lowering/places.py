"""Finding variables, with the checks that this takes."""

from collections.abc import Iterator
from contextlib import contextmanager

from scriptlangs.core.native import Unavailable, subset, values
from scriptlangs.core.native.module import instruction
from scriptlangs.core.native.values import INT, Operand, binary, negation
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.layouts import STATE_SIZE, Kind, kind_of
from scriptlangs.pascal.backends.native.lowering.access import Address, Spot
from scriptlangs.pascal.backends.native.lowering.parts import Values
from scriptlangs.pascal.backends.native.lowering.unit import SPAN, is_by_address
from scriptlangs.pascal.backends.native.plan import STANDARD_FILES
from scriptlangs.pascal.backends.native.runtime import files, lists, pointers, shared
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.layout import layout_of
from scriptlangs.pascal.model.symbols import Routine, Variable


def is_outside(index: Operand, length: Operand) -> Operand:
    if isinstance(index, int) and isinstance(length, int):
        return not 0 <= index < length
    return negation(instruction(subset.below, index, length))


def standard_file(variable: Variable) -> int | None:
    """The address of its record."""
    if variable.owner is not None or variable.type is not types.TEXT:
        return None
    return protocol.STANDARD_FILES + protocol.FILE_SIZE * STANDARD_FILES.index(
        variable.name.lower()
    )


class Places:
    def __init__(self, expressions: Values) -> None:
        self._values = expressions
        self._frame = expressions.frame
        self._storage = expressions.storage
        self._unit = expressions.frame.unit
        self._layouts = self._unit.layouts
        self._plan = self._unit.plan

    def spot(self, place: form.Place, is_written: bool = False) -> Spot:
        match place:
            case form.Named():
                return self.variable(place.variable)
            case form.Temporary():
                return self._frame.temporaries[place][0]
            case form.Element():
                return self._element(place)
            case form.Field():
                layout = self._layouts.of_body(place.base.type, place.field.body)
                return self.address(place.base) + layout.offsets[place.field.number]
            case form.Target():
                return self._target(place)
            case form.Item():
                return self._item(place)
            case form.Character():
                return self._character(place, is_written)
            case form.Variant():
                return self._variant(place)
            case form.Buffer():
                return self._buffer(place, is_written)
        assert isinstance(place, form.Holder)
        self._values.bind(name := form.Temporary(place.at, place.type), place.value)
        return self.spot(name)

    def address(self, place: form.Place, is_written: bool = False) -> Address:
        spot = self.spot(place, is_written)
        assert isinstance(spot, Address)
        return spot

    def variable(self, variable: Variable | Routine) -> Spot:
        frame, unit = self._frame, self._unit
        home: Spot | None = frame.counters.get(variable) or frame.locals.get(variable)
        if home is None:
            owner = (
                variable.owner if isinstance(variable, Variable) else self._plan.owners[variable]
            )
            if owner is None:
                assert isinstance(variable, Variable)
                return self._built_in(variable)
            home = Address(0 if owner is self._plan.main else frame.frame_of(owner))
            home += unit.homes[variable]
        return Address(self._storage.word(home)) if is_by_address(variable) else home

    @contextmanager
    def counting(self, variable: Variable, counter: values.Value) -> Iterator[None]:
        """Within its loop, a variable that nothing else can change is read from `counter`."""
        if not (variable.changed_by or variable.is_aliased or variable.by_reference):
            self._frame.counters[variable] = counter
        yield
        self._frame.counters.pop(variable, None)

    def _built_in(self, variable: Variable) -> Address:
        if record := standard_file(variable):
            return Address(self._unit.module.constant(record.to_bytes(8, "little")))
        return self._unit.unit_variable(variable.name.lower())

    def _element(self, place: form.Element) -> Address:
        frame, array = self._frame, place.base.type
        assert isinstance(array, types.Array)
        size, room = self._layouts.size(array.element), None
        if isinstance(place.base, form.Target) and self._may_be_short(place.base):
            start, room = self.extent(place.base)
        else:
            start = frame.pin(self.address(place.base))
        number = binary(self._values.value(place.index), "-", array.index.low)
        if not (self._plan.trusts_types or isinstance(place.index, form.Check)):
            number = frame.atom(number)
            frame.refuse(is_outside(number, array.length), place)
        if room is not None:
            number = frame.atom(number)
            left = frame.atom(binary(room, "-", binary(number, "*", size)))
            is_cast = isinstance(place.base, form.Target) and _viewed(place.base) is not None
            frame.refuse(binary(left, "<", size), place, left, is_cast)
        return start.moved(binary(number, "*", size))

    def _may_be_short(self, place: form.Target) -> bool:
        """Whether there may be less of the variable than its type says."""
        is_allocated = "turbo.pointers.allocate" in self._plan.operations
        return is_allocated or self._plan.has_loose_pointers

    def _target(self, place: form.Target) -> Address:
        if view := _viewed(place):
            start, room = self._frame.parts(self._values.value(view))
            if not isinstance(place.type, types.Array):
                self._frame.refuse(binary(room, "<", self._layouts.size(place.type)), place, room)
            return Address(start)
        pointer = self._values.value(place.pointer)
        return Address(binary(pointer, "&", 0xFFFFFFFF), protocol.CELL_HEADER)

    def extent(self, place: form.Target) -> tuple[Address, Operand]:
        """With the bytes that there are from there on."""
        frame = self._frame
        if view := _viewed(place):
            start, room = frame.parts(self._values.value(view))
            return Address(start), room
        pointer = frame.atom(self._values.value(place.pointer))
        address = Address(frame.atom(binary(pointer, "&", 0xFFFFFFFF)), protocol.CELL_HEADER)
        if not self._plan.has_loose_pointers:
            return address, frame.atom((address + -protocol.CELL_HEADER).load(4))
        size = self._layouts.size(place.type)
        return address, frame.atom(frame.call(pointers.room, pointer, size))

    def _item(self, place: form.Item) -> Address:
        frame, index = self._frame, None
        if self._values.may_change(place.index) and isinstance(place.items, form.Load):
            index = frame.atom(self._values.value(place.index))  # it may move the elements
        items = frame.atom((self._values.value if place.first else self._values.span)(place.items))
        if index is None:
            index = frame.atom(self._values.value(place.index))
        if place.first:
            record = frame.call(lists.List, items)
            items = tuple(frame.code.member(record, name) for name in ("start", "length"))
        start, length = frame.parts(items)
        number = frame.atom(binary(index, "-", place.first))
        frame.refuse(is_outside(number, length), place, index, length)
        if not place.first:
            return Address(start).moved(binary(number, "*", self._layouts.size(place.type)))
        item = Address(start).moved(binary(number, "*", 8))
        return Address(item.load(4), protocol.CELL_HEADER) if is_boxed(place.type) else item

    def _character(self, place: form.Character, is_written: bool) -> Address:
        frame, type = self._frame, place.base.type
        assert isinstance(type, types.String)
        spot = self.spot(place.base, is_written)
        spot = frame.pin(spot) if isinstance(spot, Address) else spot
        index = frame.atom(self._values.value(place.index))
        is_long = kind_of(type) is Kind.LONG_TEXT or not isinstance(spot, Address)
        if is_long and is_written:
            frame.note(place)
            self._storage.set_word(spot, frame.call(shared.own_text, self._storage.word(spot)))
        if is_long:
            start, length = frame.parts(frame.call(shared.text_of, self._storage.word(spot)))
        else:
            assert isinstance(spot, Address)
            start = (spot + self._layouts.length_size(type)).value
            length = type.capacity + 1
            if self._unit.turbo:
                frame.refuse(is_outside(index, length), place, index, 0)
                return spot.moved(index)
            if not type.terminated:
                length = frame.atom(self._storage.length(spot, type))
        return self.character_in(place, (start, length), index, is_long and self._unit.turbo)

    def character_in(
        self, site: form.Place | form.Value, text: Operand, index: Operand, has_end: bool
    ) -> Address:
        """With `has_end`, the zero after a text that is not empty can be reached too."""
        frame, (start, length) = self._frame, text
        number = frame.atom(binary(index, "-", 1))
        with frame.code.if_(is_outside(number, length)):
            is_end = has_end and values.both(binary(number, "==", length), length)
            frame.refuse(negation(is_end), site, index, length)
        return Address(start).moved(number)

    def _variant(self, place: form.Variant) -> Address:
        frame, part, storage = self._frame, place.part, self._storage
        offsets = self._layouts.of_body(place.base.type, part.body).offsets
        if not self._layouts.has_state(part):
            return self.address(place.base) + offsets[-1]
        body = frame.pin(self.address(place.base))
        address, tag = body + offsets[-1], body + offsets[-2]
        with frame.code.if_(storage.is_inactive(address, place.number)):
            if place.use != "unchecked":
                old = frame.atom(storage.read(tag, part.tag_type))
                frame.refuse(address.load(STATE_SIZE), place, old)
                self._follow(tag, old, part, place.number)
            storage.activate(address, part, place.number, place.use != "unchecked")
        return address + self._layouts.variants_start(part)

    def _follow(self, tag: Address, old: Operand, part: types.VariantPart, number: int) -> None:
        """A tag that was never set follows the first field that is used."""
        own = [(low, high) for low, high, variant in part.ranges if variant == number]
        fits: Operand = not own
        for low, high in own:
            fits = values.either(fits, values.both(binary(old, ">=", low), binary(old, "<=", high)))
        if own:
            with self._frame.code.if_(negation(fits)):
                self._storage.write(tag, part.tag_type, own[0][0])

    def _buffer(self, place: form.Buffer, is_written: bool) -> Address:
        frame, layouts = self._frame, self._layouts
        if layouts.is_managed(place.type):
            raise Unavailable("it uses the buffer variable of a file of very large sets")
        file = frame.call(files.File, frame.atom(self._values.value(form.load(place.file))))
        frame.note(place)
        if is_written:
            return Address(frame.call(files.assigned_buffer, file))
        size = layouts.size(place.type) if layouts.is_plain(place.type) else 0
        return Address(frame.call(files.buffer, file, size, place.file.type is types.TEXT))

    def as_bytes(self, node: form.Bytes) -> Operand:
        """Its address, and the room from there to the end of the whole."""
        frame, whole = self._frame, node.whole
        type = whole.type
        kind, is_part = kind_of(type), node.type is not type
        start: Operand
        if isinstance(type, types.DynamicArray) and (type.is_open or is_part):
            start, count = frame.parts(self._values.span(form.load(whole)))
            room = binary(count, "*", self._layouts.size(type.element))
        elif kind is Kind.LONG_TEXT and is_part:
            spot = self.spot(whole)
            spot = frame.pin(spot) if isinstance(spot, Address) else spot
            self._storage.set_word(spot, frame.call(shared.own_text, self._storage.word(spot)))
            start, room = frame.parts(self._storage.read(spot, type))
        elif kind is Kind.SPAN:
            start, room = frame.parts(self._values.value(form.load(whole)))
        elif isinstance(whole, form.Target) and self._unit.turbo:
            address, room = self.extent(whole)
            start = address.value
        else:
            start, room = self.address(whole, True).value, layout_of(type, self._unit.turbo).size
        start, room = frame.atom(start), frame.atom(room)
        offset = frame.atom(self._values.value(node.offset))
        left = binary(room, "-", offset)
        if self._unit.turbo:
            left = frame.code.choice(is_outside(offset, room), values.coerce(0, INT), left)
        return values.struct(SPAN, [binary(start, "+", offset), left])


def is_boxed(element: types.Type) -> bool:
    """Whether a list has a pointer to each such item."""
    return kind_of(element) not in (Kind.WORD, Kind.REAL)


def _viewed(place: form.Target) -> form.Value | None:
    """The bytes, if the variable is a cast of them."""
    match place.pointer:
        case form.Check(operand=form.Apply(operation="turbo.views.viewed") as cast):
            viewed = cast.operands[0]
            return viewed if isinstance(viewed, form.Value) else None
    return None
