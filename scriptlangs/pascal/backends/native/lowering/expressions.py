"""Values of every type, and assignments of them."""

from collections.abc import Sequence

from scriptlangs.core.native import Unavailable, values
from scriptlangs.core.native.values import BOOL, Operand, binary, negation
from scriptlangs.core.syntax.nodes import Node, children
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.layouts import HANDLES, Kind, kind_of
from scriptlangs.pascal.backends.native.lowering.access import Address, Spot
from scriptlangs.pascal.backends.native.lowering.calls import Calls
from scriptlangs.pascal.backends.native.lowering.checks import Checks
from scriptlangs.pascal.backends.native.lowering.frame import Frame
from scriptlangs.pascal.backends.native.lowering.numbers import COMPARISONS, Numbers
from scriptlangs.pascal.backends.native.lowering.operations import Operations
from scriptlangs.pascal.backends.native.lowering.parts import operands_of
from scriptlangs.pascal.backends.native.lowering.places import Places, standard_file
from scriptlangs.pascal.backends.native.lowering.sets import LARGE_SET, SMALL_SET, Sets
from scriptlangs.pascal.backends.native.lowering.storage import Storage
from scriptlangs.pascal.backends.native.lowering.strings import Strings
from scriptlangs.pascal.backends.native.lowering.unit import SPAN, TEXT
from scriptlangs.pascal.backends.native.plan import is_contents
from scriptlangs.pascal.backends.native.runtime import lists, scratch, shared, texts
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.turbo import LONG_STRING, POINTER, UNTYPED

_TEXTS = Kind.SHORT_TEXT, Kind.LONG_TEXT
_ARITHMETIC = frozenset({
    "+", "-", "*", "/", "div", "mod", "rem", "&", "|", "^", "~", "<<", ">>", "negate", "abs", "sqr",
    "real",
})  # fmt: skip
_ON_TEXT = (
    "+",
    "join",
    "character",
    "characters",
    "decimal",
    "pad",
    "cut",
    "before zero",
    "choose",
)


class Expressions:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.storage = Storage(frame)
        self.places = Places(self)
        self.numbers = Numbers(self)
        self.sets = Sets(self)
        self.calls = Calls(self, self.places)
        self.operations = Operations(self, self.places, self.sets)
        self.strings = Strings(self)
        self._checks = Checks(self, self.places, self.numbers)
        self._unit = frame.unit
        self._changing: dict[Node, bool] = {}

    def value(self, node: form.Value) -> Operand:
        """As `Storage.read` gives it. A handle is only lent, until the statement ends."""
        match node:
            case form.Load():
                return self._load(node)
            case form.Constant():
                return self._constant(node)
            case form.Apply():
                result = self._apply(node)
            case form.Check():
                return self._checks.check(node)
            case form.Narrow():
                return self.numbers.narrow(node)
            case form.Call():
                result = self.calls.call(node)
            case form.After():
                return self.value(self._after(node))
            case form.Bytes():
                return self.places.as_bytes(node)
            case form.RoutineValue():
                return self.calls.routine_value(node.routine)
            case _:
                raise Unavailable(f"it has a {type(node).__name__} where that is not expected")
        if not self._is_new_handle(node):
            return result
        return self.storage.read(self.frame.own(result), node.type)

    def _is_new_handle(self, node: form.Value) -> bool:
        """Whether what makes the value gives a handle that someone must release."""
        kind = kind_of(node.type)
        if isinstance(node, form.Apply):
            return kind is Kind.DYNAMIC and node.operation != "machine.unhush"
        return kind in HANDLES and isinstance(node, form.Call)

    def _after(self, node: form.After) -> form.Value:
        for temporary, value in node.bindings:
            self.bind(temporary, value)
        return node.value

    def _type_of(self, place: form.Place) -> types.Type:
        return self.frame.temporaries[place][1] if isinstance(place, form.Temporary) else place.type

    def _load(self, node: form.Load) -> Operand:
        place = node.place
        if isinstance(place, form.Named) and (record := standard_file(place.variable)):
            return record
        spot = self.spot(place)
        if isinstance(node.type, types.List) and is_contents(node) and isinstance(spot, Address):
            return spot.value
        return self.storage.read(spot, self._type_of(place))

    def _constant(self, node: form.Constant) -> Operand:
        value = node.value
        if isinstance(value, bytes):
            address = self._unit.module.constant(value)
            is_array = isinstance(node.type, types.Array)
            return address if is_array else values.struct(TEXT, [address, len(value)])
        if value is None:
            return 0 if self._unit.turbo or node.type is types.ADDRESS else protocol.IRIE_NIL
        return value

    def _apply(self, node: form.Apply) -> Operand:
        name, kind = node.operation, kind_of(node.type)
        if name in _ON_TEXT and kind in _TEXTS:
            return self.strings.apply(node)
        if name in _ARITHMETIC:
            return (self.numbers.on_reals if kind is Kind.REAL else self.numbers.on_ordinals)(node)
        if name in COMPARISONS:
            kind = kind_of(operands_of(node)[0].type)
            part = (
                self.strings if kind in _TEXTS else self.sets if kind is Kind.SET else self.numbers
            )
            return part.compare(node)
        match name, operands_of(node):
            case "and" | "or", operands:
                return self._logic(name == "and", operands)
            case "not", [operand]:
                return negation(self.value(operand))
            case "is" | "is not", [left, right]:
                first = self.frame.atom(self.value(left))
                return binary(first, "==" if name == "is" else "!=", self.value(right))
            case "assigned", [operand]:
                is_span = kind_of(operand.type) is Kind.SPAN
                return values.truth(self._length(operand) if is_span else self.value(operand))
            case "length", [operand]:
                return self._length(operand)
            case "in", _:
                return self.sets.contains(node)
            case "among", _:
                return self.sets.is_among(node)
            case "undefined", _:
                return 0
            case "copy", [operand]:
                return self.value(operand)  # whoever takes it makes the copy
        return self.operations.apply(node)

    def _length(self, node: form.Value) -> Operand:
        frame = self.frame
        if isinstance(node.type, types.List):
            return frame.code.member(frame.call(lists.List, self.value(node)), "length")
        is_array = isinstance(node.type, types.DynamicArray)
        return frame.parts(self.span(node) if is_array else self.text(node))[1]

    def _logic(self, is_and: bool, operands: list[form.Value]) -> Operand:
        code, result = self.frame.code, self.frame.function.temporary(BOOL)
        with code.block() as done:
            for each in operands:
                code.assign(result, values.truth(self.value(each)))
                if each is not operands[-1]:
                    code.branch(done, negation(result) if is_and else result)
        return result

    def real(self, node: form.Value) -> Operand:
        return self.numbers.as_real(node)

    def text(self, node: form.Value) -> Operand:
        value = self.value(node)
        if isinstance(node.type, types.Array):
            return values.struct(TEXT, [value, node.type.length])
        return self.frame.call(texts.character, value) if types.is_char(node.type) else value

    def span(self, node: form.Value) -> Operand:
        """The elements of any array, or the characters of a string."""
        kind, value = kind_of(node.type), self.value(node)
        if isinstance(node.type, types.Array):
            return values.struct(SPAN, [value, node.type.length])
        if kind is Kind.DYNAMIC or node.type is types.NIL:
            return self.frame.call(shared.span_of, value)
        return values.coerce(value, SPAN)

    def handle(self, node: form.Value) -> Operand:
        """One of a long string or a dynamic array, which the caller must release."""
        frame, kind = self.frame, kind_of(node.type)
        if isinstance(node, form.After):
            return self.handle(self._after(node))
        if self._is_new_handle(node):
            return self.calls.call(node) if isinstance(node, form.Call) else self._apply(node)  # type: ignore[arg-type]
        if isinstance(node, form.Load) and kind_of(self._type_of(node.place)) in HANDLES:
            return frame.call(shared.retained, self.storage.word(self.spot(node.place)))
        if kind is Kind.DYNAMIC or node.type is types.NIL:
            return frame.call(shared.retained, self.value(node))
        if isinstance(node.type, types.DynamicArray):
            return self.operations.copy_of(self.span(node), node.type.element)
        return self.strings.handle(node)

    def _has_handle(self, node: form.Value) -> bool:
        """Whether a text is there as a long string already."""
        is_held = isinstance(node, form.Load | form.Call) and kind_of(node.type) is Kind.LONG_TEXT
        return is_held or isinstance(node, form.Constant)

    def held(self, node: form.Value, later: Sequence[form.Operand]) -> Operand:
        """An atom that keeps its value while the `later` operands are evaluated."""
        frame, kind = self.frame, kind_of(node.type)
        if isinstance(node, form.Constant | form.Bytes) or not self.may_change(*later):
            return frame.atom(self.value(node))
        if kind is Kind.DYNAMIC or (kind is Kind.LONG_TEXT and self._has_handle(node)):
            return frame.atom(self.storage.read(frame.own(self.handle(node)), node.type))
        if kind not in _TEXTS:
            return frame.atom(self.value(node))
        frame.take_scratch()
        return frame.atom(frame.call(scratch.copied, self.value(node)))

    def may_change(self, *nodes: form.Operand) -> bool:
        """Whether evaluating them may change a variable."""
        return any(isinstance(each, Node) and self._may_change(each) for each in nodes)

    def _may_change(self, node: Node) -> bool:
        if node not in self._changing:
            self._changing[node] = isinstance(node, form.Call | form.Cell | form.Bytes) or any(
                map(self._may_change, children(node))
            )
        return self._changing[node]

    def spot(self, place: form.Place) -> Spot:
        return self.places.spot(place)

    def bind(self, temporary: form.Temporary, node: form.Value) -> None:
        """It holds until the statement ends, or for a `Bind`, the block."""
        frame, type, kind = self.frame, node.type, kind_of(node.type)
        spot: Spot
        if kind in _TEXTS:
            spot, type = frame.own(self.handle(node)), LONG_STRING
        elif kind is Kind.AGGREGATE and isinstance(node, form.Load):
            address = self.places.address(node.place)
            is_known = isinstance(address.base, int)
            spot = address if is_known else Address(frame.code.let(address.base), address.offset)
        elif kind in (Kind.SET, Kind.AGGREGATE):
            if kind is Kind.SET:
                type = SMALL_SET if self.sets.is_small(node) else LARGE_SET
            self.store(spot := frame.temporary(type), type, node)
        elif type is types.VARIANT:
            raise Unavailable("it keeps a field of a database for later")
        else:
            value = self.value(node)
            spot = frame.code.let(values.coerce(value, self._unit.register(type)))
            type = types.ADDRESS if is_contents(node) else type
        frame.temporaries[temporary] = spot, type

    def bind_exception(self, temporary: form.Temporary, pointer: Operand) -> None:
        self.frame.temporaries[temporary] = self.frame.code.let(pointer), POINTER

    def _prepared(self, node: form.Value, type: types.Type) -> Operand:
        """What `_put` takes."""
        match kind_of(type):
            case Kind.SET:
                assert isinstance(type, types.Set)
                return self.sets.prepared(node, type)
            case Kind.REAL:
                value = self.real(node)
            case Kind.DYNAMIC:
                value = self.handle(node)
            case Kind.LONG_TEXT if self._has_handle(node):
                value = self.handle(node)
            case Kind.SHORT_TEXT | Kind.LONG_TEXT:
                value = self.text(node)
            case Kind.SPAN:
                value = self.value(node) if type is UNTYPED else self.span(node)
            case _:
                value = self.value(node)
        return self.frame.atom(value)

    def _put(self, spot: Spot, type: types.Type, value: Operand) -> None:
        frame, storage = self.frame, self.storage
        if isinstance(type, types.Set):
            assert isinstance(spot, Address)
            self.sets.store(spot, type, value)
        elif kind_of(type) is Kind.LONG_TEXT and values.lift(value).type.members:
            spot = frame.pin(spot) if isinstance(spot, Address) else spot
            storage.set_word(spot, frame.call(shared.replaced, storage.word(spot), value))
        else:
            storage.write(spot, type, value)

    def store(self, spot: Spot, type: types.Type, node: form.Value) -> None:
        """`spot` must be pinned."""
        self._put(spot, type, self._prepared(node, type))

    def assign(self, node: form.Assign) -> None:
        frame, place, type = self.frame, node.place, node.place.type
        if isinstance(type, types.Set) and self.sets.change_in_place(node):
            return
        if isinstance(type, types.String) and self.strings.resize_in_place(node):
            return
        if isinstance(type, types.String) and (pieces := self.strings.appended(node)):
            spot = self.spot(place)
            self.strings.append(
                node, frame.pin(spot) if isinstance(spot, Address) else spot, pieces
            )
            return
        self.assign_value(node, place, node.value)

    def assign_value(self, node: form.Statement, place: form.Place, given: form.Value) -> None:
        type = place.type
        if kind_of(type) in _TEXTS and self._may_change(place):
            value = self.held(given, [form.load(place)])
        else:
            value = self._prepared(given, type)
        spot = self.places.spot(place, is_written=True)
        if kind_of(type) in HANDLES:
            self.frame.note(node)
        if isinstance(place, form.Character):
            self._checks.guard_terminator(node, place, value)
        self._put(spot, type, value)
