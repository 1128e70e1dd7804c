"""Calls of the program's routines."""

from collections.abc import Sequence

from scriptlangs.core.native import values
from scriptlangs.core.native.values import Operand, binary
from scriptlangs.pascal.backends.native.layouts import HANDLES, IN_MEMORY, Kind, kind_of
from scriptlangs.pascal.backends.native.lowering.access import Address
from scriptlangs.pascal.backends.native.lowering.parts import Values
from scriptlangs.pascal.backends.native.lowering.places import Places
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model.symbols import Routine, Variable
from scriptlangs.pascal.model.turbo import UNTYPED


class Calls:
    def __init__(self, expressions: Values, places: Places) -> None:
        self._values = expressions
        self._frame = expressions.frame
        self._unit = expressions.frame.unit
        self._places = places

    def routine_value(self, routine: Routine) -> Operand:
        """Its slot, and above that its link."""
        unit = self._unit
        if routine in unit.plan.owners:
            return self._values.storage.word(self._places.variable(routine))
        return binary(binary(self._link(routine), "<<", 32), "|", unit.slot_of(routine))

    def _link(self, routine: Routine) -> Operand:
        is_nested = routine.parent and self._unit.has_link(routine)
        return self._frame.frame_of(routine.parent) if routine.parent and is_nested else 0

    def call(self, node: form.Call) -> Operand:
        """A long string or a dynamic array comes as a new handle."""
        frame, unit, routine = self._frame, self._unit, node.routine
        callee = None
        if node.through:
            callee = frame.code.let(self._values.value(node.through))
        elif routine in unit.plan.owners:
            callee = frame.code.let(self.routine_value(routine))
        arguments = [
            self._argument(parameter, node.arguments[index], node.arguments[index + 1 :])
            for index, parameter in enumerate(routine.parameters)
        ]
        result = None
        if routine.result and kind_of(routine.type) in IN_MEMORY:
            result = frame.temporary(routine.type)
            arguments.insert(0, result.value)
        frame.makes_calls = True
        frame.note_call(node)
        if callee is None:
            link = [self._link(routine)] * unit.has_link(routine)
            call = unit.function_of(routine).call(frame.word, *link, *arguments)
        else:
            kinds, gives = unit.signature(routine, has_link=True)
            link = [binary(binary(callee, ">>", 32), "&", 0xFFFFFFFF)]
            given = list(map(values.coerce, [frame.word, *link, *arguments], kinds))
            call = unit.module.call_slot(callee, given, gives)
        if result is None:
            return call
        frame.code.do(call)
        return self._values.storage.read(result, routine.type)

    def _argument(
        self, parameter: Variable | Routine, node: form.Value, later: Sequence[form.Value]
    ) -> Operand:
        frame, expressions, type = self._frame, self._values, parameter.type
        if isinstance(parameter, Routine):
            return frame.atom(expressions.value(node))
        kind = kind_of(type)
        if kind is Kind.SPAN:
            node = form.load(node.place) if isinstance(node, form.Reference) else node
            return frame.atom(
                expressions.value(node) if type is UNTYPED else expressions.span(node)
            )
        if isinstance(node, form.Reference):
            return frame.atom(self._reference(node.place).value)
        if kind in HANDLES:
            return frame.atom(expressions.handle(node))
        if kind is Kind.SHORT_TEXT:
            return expressions.held(node, later)
        is_lent = kind is Kind.AGGREGATE and (parameter.is_constant or isinstance(node, form.Call))
        if kind in IN_MEMORY and not is_lent:
            expressions.store(copy := frame.temporary(type), type, node)
            return copy.value
        return frame.atom(expressions.real(node) if kind is Kind.REAL else expressions.value(node))

    def _reference(self, place: form.Place) -> Address:
        return self._places.address(place, is_written=True)
