"""Calls of the program's routines."""

from collections.abc import Sequence

from scriptlangs.core.native import values
from scriptlangs.core.native.values import Operand, binary
from scriptlangs.pascal.backends.native.layouts import HANDLES, IN_MEMORY, Kind, kind_of
from scriptlangs.pascal.backends.native.lowering.parts import Values
from scriptlangs.pascal.backends.native.lowering.places import Places
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model.symbols import Routine, Variable
from scriptlangs.pascal.model.turbo import UNTYPED

# In nodes: the routines that are expanded in place of a call, and all that this may add.
_MOST_IN_LOOP, _MOST_ELSEWHERE, _MOST_EXPANDED = 120, 60, 2500
_MOST_LEVELS = 3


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
        parent = routine.parent
        return self._frame.frame_of(parent) if parent and self._unit.has_link(routine) else 0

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
        frame.note_call(node)
        link = [self._link(routine)] * (callee is None and unit.has_link(routine))
        if callee is None and self._is_worth_expanding(routine):
            call = unit.expand(frame, routine, [frame.word, *link, *arguments])
        elif callee is None:
            frame.makes_calls = True
            call = unit.function_of(routine).call(frame.word, *link, *arguments)
        else:
            frame.makes_calls = True
            kinds, gives = unit.signature(routine, has_link=True)
            link = [binary(binary(callee, ">>", 32), "&", 0xFFFFFFFF)]
            given = list(map(values.coerce, [frame.word, *link, *arguments], kinds))
            call = unit.module.call_slot(callee, given, gives)
        if result is None:
            return call
        frame.code.do(call)
        return self._values.storage.read(result, routine.type)

    def _is_worth_expanding(self, routine: Routine) -> bool:
        """A call costs as much as a few statements, which matters where it is repeated."""
        frame, unit = self._frame, self._unit
        function, length = unit.plan.functions[routine], unit.plan.lengths[routine]
        is_repeated = frame.loop_depth or frame.expanding[0] is not unit.plan.main
        most = _MOST_IN_LOOP if frame.loop_depth else _MOST_ELSEWHERE
        is_simple = not (function.inner or function.cleanup) and length <= most
        is_deep = len(frame.expanding) > _MOST_LEVELS or frame.expanding.count(routine) > 1
        return bool(is_repeated) and is_simple and not is_deep and unit.expanded < _MOST_EXPANDED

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
            return frame.atom(self._places.address(node.place, is_written=True).value)
        if kind in HANDLES:
            return frame.atom(expressions.handle(node))
        if kind is Kind.SHORT_TEXT:
            return expressions.held(node, later)
        is_lent = kind is Kind.AGGREGATE and (parameter.is_constant or isinstance(node, form.Call))
        if kind in IN_MEMORY and not is_lent:
            expressions.store(copy := frame.temporary(type), type, node)
            return copy.value
        return frame.atom(expressions.real(node) if kind is Kind.REAL else expressions.value(node))
