"""Making, reading, writing and copying variables of each kind."""

from scriptlangs.core.native import subset, values
from scriptlangs.core.native.code import Code
from scriptlangs.core.native.module import instruction
from scriptlangs.core.native.values import INT, NOTHING, Operand, Value, binary
from scriptlangs.pascal.backends.native.layouts import STATE_SIZE, Kind, Shape, kind_of, parts_of
from scriptlangs.pascal.backends.native.lowering.access import Address, Spot, pieces
from scriptlangs.pascal.backends.native.lowering.frame import Frame
from scriptlangs.pascal.backends.native.lowering.unit import SPAN, TEXT, Unit
from scriptlangs.pascal.backends.native.runtime import files, shared, texts
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.types import NO_VARIANT, Type, VariantPart

# Up to this many bytes are copied and cleared in line.
_SHORT = 256


def initial_value(type: Shape) -> int:
    return min(max(0, type.extent[0]), type.extent[1]) if isinstance(type, types.Ordinal) else 0


class Storage:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._unit = frame.unit
        self._layouts = frame.unit.layouts

    def read(self, spot: Spot, type: Type) -> Operand:
        """A string gives its text, an aggregate or a set its address, and a file its record."""
        frame, kind = self._frame, kind_of(type)
        if kind is Kind.LONG_TEXT:
            return frame.call(shared.text_of, self.word(spot))
        if not isinstance(spot, Address):
            return values.lower(spot)
        if isinstance(type, types.Ordinal):
            value = spot.load(self._layouts.size(type), self._layouts.is_signed(type))
            is_raw = type.host is types.BOOLEAN and not self._layouts.is_compact
            return values.truth(value) if is_raw else value
        match kind:
            case Kind.REAL:
                return spot.load_real(self._layouts.size(type))
            case Kind.SHORT_TEXT:
                assert isinstance(type, types.String)
                spot, prefix = frame.pin(spot), self._layouts.length_size(type)
                return values.struct(TEXT, [(spot + prefix).value, self.length(spot, type)])
            case Kind.SPAN:
                spot = frame.pin(spot)
                return values.struct(SPAN, [spot.load(), (spot + 8).load()])
            case Kind.FILE:
                return values.retyped(frame.call(files.in_variable, spot.value), INT)
            case Kind.SET | Kind.AGGREGATE:
                return spot.value
        return spot.load()

    def word(self, spot: Spot) -> Operand:
        return spot.load() if isinstance(spot, Address) else spot

    def length(self, address: Address, type: types.String) -> Operand:
        """That of a cstring is its whole buffer's."""
        if type.terminated:
            return type.capacity
        length = address.load(self._layouts.length_size(type))
        if self._layouts.is_compact or type.capacity == 255:
            return length
        length = self._frame.atom(length)
        return instruction(subset.select, length, type.capacity, binary(length, "<", type.capacity))

    def write(self, spot: Spot, type: Type, value: Operand) -> None:
        """For what is not a set. A handle must be the caller's to give, and a text must fit."""
        frame, kind = self._frame, kind_of(type)
        if kind in (Kind.LONG_TEXT, Kind.DYNAMIC):
            spot = frame.pin(spot) if isinstance(spot, Address) else spot
            old = frame.code.let(self.word(spot))
            self.set_word(spot, value)
            frame.do(shared.release, old)
        elif not isinstance(spot, Address):
            frame.code.assign(spot, value)
        elif kind is Kind.REAL:
            frame.code.do(spot.store_real(value, self._layouts.size(type)))
        elif kind is Kind.WORD:
            frame.code.do(spot.store(value, self._layouts.size(type)))
        elif kind is Kind.SPAN:
            for index, part in enumerate(frame.parts(value)):
                frame.code.do((spot + 8 * index).store(part))
        elif isinstance(type, types.String):
            self._write_text(frame.pin(spot), type, value)
        elif shape := self._unit.shape(type):
            frame.do(shared.assign, spot.value, value, shape)
        else:
            self.copy_bytes(frame.pin(spot), Address(frame.atom(value)), self._layouts.size(type))

    def set_word(self, spot: Spot, value: Operand) -> None:
        if isinstance(spot, Address):
            self._frame.code.do(spot.store(value))
        else:
            self._frame.code.assign(spot, value)

    def _write_text(self, address: Address, type: types.String, text: Operand) -> None:
        frame, prefix = self._frame, self._layouts.length_size(type)
        start, size = frame.parts(text)
        if isinstance(size, int) and size <= 32:
            self.copy_bytes(address + prefix, Address(start), size)
        else:
            frame.do(texts.copy_exactly, (address + prefix).value, (start, size))
        if type.terminated:
            rest = binary(type.capacity + 1, "-", size)
            frame.do(subset.fill, address.moved(size).value, 0, rest)
        else:
            frame.code.do(address.store(size, prefix))

    def copy_bytes(self, target: Address, source: Address, size: int) -> None:
        """Both must be pinned."""
        code = self._frame.code
        if size > _SHORT:
            code.do(instruction(subset.move, target.value, source.value, size))
        for at, width in pieces(size) if size <= _SHORT else ():
            if width == 16:
                code.do((target + at).store_vector((source + at).load_vector()))
            else:
                code.do((target + at).store((source + at).load(width), width))

    def initialise(self, address: Address, type: Shape, is_clear: bool = False) -> None:
        """A new variable. A lone string gets only its length."""
        frame = self._frame
        address = frame.pin(address)
        if is_clear:
            pass
        elif isinstance(type, types.String) and self._layouts.length_size(type):
            frame.code.do(address.store(0, self._layouts.length_size(type)))
        else:
            clear(frame.code, address, self._layouts.size(type))
        _set_initial_values(self._unit, frame.code, address, type)

    def set_tag(self, body: Address, part: VariantPart, offsets: list[int], value: Operand) -> None:
        """`offsets` are those of the tag and of the variant part."""
        frame, value = self._frame, self._frame.atom(value)
        body = frame.pin(body)
        if isinstance(value, int):
            numbers = [(part.variant_for(value), True)]
        else:
            numbers = [
                (number, values.both(binary(value, ">=", low), binary(value, "<=", high)))
                for low, high, number in part.ranges
            ] + [(part.otherwise, True)]
        with frame.code.block() as done:
            for number, test in numbers:
                with frame.code.if_(test):
                    with frame.code.if_(self.is_inactive(body + offsets[1], number)):
                        self.activate(
                            body + offsets[1], part, number, self._unit.plan.dialect.checks
                        )
                    frame.code.branch(done)
        frame.code.do((body + offsets[0]).store(value, self._layouts.size(part.tag_type)))

    def is_inactive(self, part: Address, number: int) -> Operand:
        return binary(part.load(STATE_SIZE), "!=", number + 1)

    def activate(self, address: Address, part: VariantPart, number: int, is_fresh: bool) -> None:
        self._frame.code.do(address.store(number + 1, STATE_SIZE))
        if is_fresh and number != NO_VARIANT:
            self.initialise(address + self._layouts.variants_start(part), part.variants[number])

    def scrub(self, address: Address, type: Type) -> None:
        """Clear what lies beyond the length of each string, before it goes into a file."""
        if any(isinstance(each, types.String) for each in self._layouts.inside(type)):
            _scrub(self._unit, self._frame.code, self._frame.pin(address), type)


def clear(code: Code, address: Address, size: int) -> None:
    if size > _SHORT:
        code.do(instruction(subset.fill, address.value, 0, size))
    for at, width in pieces(size) if size <= _SHORT else ():
        if width == 16:
            code.do((address + at).store_vector(instruction(subset.splat, 0)))
        else:
            code.do((address + at).store(0, width))


def _each_part(unit: Unit, code: Code, address: Address, shape: Shape, job: str) -> None:
    """Do a job on each field outside the variants, or on each element, in a function."""
    act = _scrub if job == "scrub" else _set_initial_values

    def write(code: Code, start: Value) -> None:
        if not isinstance(shape, types.Array):
            for part, offset in zip(parts_of(shape), unit.layouts.of(shape).offsets, strict=True):
                if not isinstance(part, VariantPart):
                    act(unit, code, Address(start, offset), part)
            return
        end = code.let(binary(start, "+", unit.layouts.size(shape)))
        with code.loop() as again:
            act(unit, code, Address(start), shape.element)
            code.assign(start, binary(start, "+", unit.layouts.size(shape.element)))
            code.branch(again, binary(start, "<", end))

    code.do(unit.helper((job, shape), [INT], NOTHING, write).call(address.value))


def _set_initial_values(unit: Unit, code: Code, address: Address, shape: Shape) -> None:
    """Those that are not zero."""
    if isinstance(shape, types.Ordinal):
        if value := initial_value(shape):
            code.do(address.store(value, unit.layouts.size(shape)))
    elif any(map(initial_value, unit.layouts.inside(shape))):
        _each_part(unit, code, address, shape, "initialise")


def _scrub(unit: Unit, code: Code, address: Address, shape: Shape) -> None:
    if not isinstance(shape, types.String):
        if any(isinstance(each, types.String) for each in unit.layouts.inside(shape)):
            _each_part(unit, code, address, shape, "scrub")
    elif prefix := unit.layouts.length_size(shape):
        length = code.let(address.load(prefix))
        with code.if_(binary(length, "<", shape.capacity)):
            rest = binary(shape.capacity, "-", length)
            code.do(instruction(subset.fill, (address + prefix).moved(length).value, 0, rest))
