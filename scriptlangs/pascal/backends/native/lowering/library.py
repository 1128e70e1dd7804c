"""Calls of the library: of an operation's native twin, or else of Python."""

from scriptlangs.core.native import Unavailable, values
from scriptlangs.core.native.values import BOOL, Operand
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.layouts import Kind, kind_of
from scriptlangs.pascal.backends.native.lowering.access import Address
from scriptlangs.pascal.backends.native.lowering.parts import Values
from scriptlangs.pascal.backends.native.lowering.places import Places
from scriptlangs.pascal.backends.native.lowering.sets import SMALL_SET, Sets
from scriptlangs.pascal.backends.native.lowering.unit import TEXT
from scriptlangs.pascal.backends.native.twins import parameters_of, twin_of, types_for
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types

_NEVER_RETURN = frozenset({
    "checks.no_case", "checks.too_large", "system.halt", "turbo.process.halt",
})  # fmt: skip
_NEED_ADDRESSES = ("memory.pointer_to", "memory.address_in")


class Library:
    def __init__(self, expressions: Values, places: Places, sets: Sets) -> None:
        self._values = expressions
        self._frame = expressions.frame
        self._unit = expressions.frame.unit
        self._places = places
        self._sets = sets

    def operands(self, node: form.Apply) -> list[Operand]:
        """As atoms, in the form that `runtime.library` describes. Only values are changed."""
        given = node.operands
        return [
            self._operand(each, list(given[index + 1 :])) if isinstance(each, form.Value) else each
            for index, each in enumerate(given)
        ]

    def _operand(self, node: form.Value, later: list[form.Operand]) -> Operand:
        frame, type, layouts = self._frame, node.type, self._unit.layouts
        if isinstance(node, form.Cell):
            size = type.capacity if isinstance(type, types.String) else layouts.size(type)
            is_signed = isinstance(type, types.Ordinal) and layouts.is_signed(type)
            address = self._places.address(node.place, is_written=True)
            return frame.atom((address.value, -size if is_signed else size))
        if isinstance(node, form.Bytes):
            return frame.atom(self._values.value(node))
        if isinstance(type, types.Set):
            if not self._unit.turbo:
                return self._sets.ranges(node)
            self._values.store(address := frame.temporary(SMALL_SET), SMALL_SET, node)
            return frame.atom(address.value)
        if isinstance(type, types.DynamicArray) or (
            isinstance(type, types.Array) and type.is_structural
        ):
            return frame.atom(self._values.span(node))
        if isinstance(type, types.Real):
            return frame.code.atom(self._values.real(node))
        # A variable that the operation itself changes is changed last.
        return self._values.held(node, [it for it in later if not isinstance(it, form.Cell)])

    def call(self, node: form.Apply) -> Operand:
        operands, frame = self.operands(node), self._frame
        if (twin := twin_of(node)) is None:
            return self.ask(node, operands)
        kinds, defaults = parameters_of(twin), twin.__defaults__ or ()
        padded = [None] * (len(kinds) - len(defaults)) + [*defaults]
        padded[: len(operands)] = [
            default if each is None else values.truth(each) if kind is BOOL else each
            for each, kind, default in zip(operands, kinds, padded, strict=False)
        ]
        if any(kind_of(it.type) is not Kind.WORD and kind_of(it.type) is not Kind.REAL
               for it in (node, *node.operands) if isinstance(it, form.Value)):  # fmt: skip
            frame.take_scratch()
        frame.note(node)
        return frame.call(twin, *padded, *types_for(twin, node))

    def ask(self, node: form.Apply, operands: list[Operand]) -> Operand:
        """The result of an aggregate or a set is its address."""
        frame, python, kind = self._frame, self._unit.python, kind_of(node.type)
        self._require_possible(node)
        words = [each for each in operands if isinstance(each, values.Value | int)]
        frame.take_scratch()
        frame.note(node)
        if node.operation in _NEVER_RETURN:
            frame.code.do(python.refuse(*words))
            return 0
        if node.type is types.UNKNOWN:
            return python.do(*words)
        if kind in (Kind.SHORT_TEXT, Kind.LONG_TEXT):
            return python.text(*words)
        result = (python.real if kind is Kind.REAL else python.integer)(*words)
        if kind not in (Kind.AGGREGATE, Kind.SET) or not self._unit.shape(node.type):
            return result
        result, kept = frame.atom(result), frame.temporary(node.type)
        self._values.storage.copy_bytes(kept, Address(result), self._unit.layouts.size(node.type))
        return kept.value

    def refuse(self, when: Operand, node: form.Apply, operands: list[Operand]) -> None:
        """For operands with which Python's version of the operation raises an error."""
        frame = self._frame
        if values.truth(when) is not False:
            with frame.code.if_(when):
                frame.note(node)
                words = [each for each in operands if isinstance(each, values.Value | int)]
                frame.code.do(self._unit.python.refuse(*words))

    def _require_possible(self, node: form.Apply) -> None:
        given = [each for each in (node, *node.operands) if isinstance(each, form.Value)]
        has_pointer = any(isinstance(each.type, types.Pointer) for each in given)
        if node.operation in _NEED_ADDRESSES or (
            has_pointer and node.operation in ("external.call", "memory.move")
        ):
            raise Unavailable("it turns pointers into addresses, or addresses into pointers")
        for each in given:
            if isinstance(each, form.Bytes) and self._unit.turbo:
                type = each.whole.type
                type = type.element if isinstance(type, types.DynamicArray) else type
                inside = self._unit.layouts.inside(type)
                if any(isinstance(it, types.Real) and it.size > 8 for it in inside):
                    raise Unavailable("it takes the bytes of an extended")

    def receive(self, node: form.Receive) -> tuple[Operand, list[Operand]]:
        """Whether there are results, and what they are."""
        frame, call = self._frame, node.call
        assert isinstance(call, form.Apply)
        result = self.call(call)
        if twin_of(call):
            result = frame.code.atom(result)
            return True, list(result.parts or ()) if len(node.results) > 1 else [result]
        frame.code.do(result)
        found, word = [], Address(protocol.WORDS)
        for each in node.results:
            if isinstance(each.type, types.String):
                found.append(frame.atom(values.struct(TEXT, [word.load(), (word + 8).load()])))
                word += 8
            else:
                found.append(
                    frame.atom(word.load_real(8) if each.type is types.REAL else word.load())
                )
            word += 8
        return Address(protocol.HAS_RESULTS).load(), found
