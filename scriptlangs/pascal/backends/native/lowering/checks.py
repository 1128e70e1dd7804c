"""The checks that the lowered form spells out. The host says what has failed."""

from scriptlangs.core.native import values
from scriptlangs.core.native.values import Operand, binary, negation
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.lowering.access import Address
from scriptlangs.pascal.backends.native.lowering.numbers import Numbers, as_integer
from scriptlangs.pascal.backends.native.lowering.parts import Values
from scriptlangs.pascal.backends.native.lowering.places import Places
from scriptlangs.pascal.backends.native.runtime import files, pointers
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.symbols import Procedural, Variable

# These give a value to go on with, where they do not raise an error.
_MENDING = ("checks.shift_count", "formatting.odd_width")


def result_flag(expressions: Values, result: Variable) -> Address | values.Value:
    """Irie's word that tells whether a function has its result. It follows the result's own."""
    frame = expressions.frame
    if result in frame.locals and frame.result_flag:
        return frame.result_flag
    assert result.owner
    return Address(frame.frame_of(result.owner), frame.unit.homes[result] + 8)


class Checks:
    def __init__(self, expressions: Values, places: Places, numbers: Numbers) -> None:
        self._values = expressions
        self._frame = expressions.frame
        self._places = places
        self._numbers = numbers

    def check(self, node: form.Check) -> Operand:
        frame = self._frame
        if node.test == "range":
            return self._range(node)
        if node.test == "defined":
            return self._defined(node)
        value = frame.atom(self._values.value(node.operand))
        if node.test == "length":
            size = frame.parts(value)[1]
            frame.refuse(binary(size, ">", node.limits[1]), node, size)
        elif node.test == "finite":
            frame.refuse(self._numbers.is_infinite(value), node)
        elif isinstance(node.type, Procedural):
            frame.refuse(negation(value), node, value)
        else:
            self.require_target(node, value)
        return value

    def require_target(self, node: form.Check, pointer: Operand) -> None:
        frame, type = self._frame, node.type
        is_bad = negation(frame.call(pointers.is_live, pointer))
        if not (frame.unit.plan.has_loose_pointers and isinstance(type, types.Pointer)):
            frame.refuse(is_bad, node, pointer)
            return
        is_array = isinstance(type.target, types.Array)  # of which only some elements need exist
        size = 1 if is_array else frame.unit.layouts.size(type.target)
        with frame.code.if_(is_bad):
            frame.refuse(negation(frame.call(pointers.is_usable, pointer)), node, pointer)
            has_left = binary(frame.call(pointers.room, pointer, size), "<", size)
            frame.refuse(has_left, node, pointer, True)

    def _range(self, node: form.Check) -> Operand:
        frame = self._frame
        low, high, is_outside = self._numbers.within(node.operand, node.limits)
        halves = as_integer(low) if high is None else (low, high)
        if node.fault not in _MENDING or is_outside is False:
            frame.refuse(is_outside, node, *halves)
            return low
        result = frame.code.let(values.coerce(low, values.INT))
        with frame.code.if_(is_outside):
            frame.note(node)
            frame.code.assign(result, frame.unit.python.integer(*halves))
        return result

    def _defined(self, node: form.Check) -> Operand:
        frame, operand = self._frame, node.operand
        place = operand.place if isinstance(operand, form.Load) else None
        if isinstance(place, form.Named) and place.variable.is_result:
            flag = self._values.storage.word(result_flag(self._values, place.variable))
            frame.refuse(negation(flag), node)
        value = frame.atom(self._values.value(operand))
        if isinstance(place, form.Buffer):
            file = frame.call(files.File, self._values.value(form.load(place.file)))
            frame.refuse(binary(frame.code.member(file, "state"), "==", protocol.UNDEFINED), node)
        elif node.type.is_reference:
            frame.refuse(negation(value), node)
        return value

    def guard_terminator(self, node: form.Statement, place: form.Character, code: Operand) -> None:
        """Nothing but a zero can stand in a cstring's last place."""
        type = place.base.type
        if isinstance(type, types.String) and type.terminated:
            is_last = binary(self._values.value(place.index), ">", type.capacity)
            self._frame.refuse(values.both(is_last, code), node)
