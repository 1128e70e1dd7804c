"""Routines: as functions, or expanded in their callers'."""

from scriptlangs.core.native import encoding as wasm
from scriptlangs.core.native import subset
from scriptlangs.core.native.code import Code
from scriptlangs.core.native.module import instruction
from scriptlangs.core.native.values import INT, NOTHING, Operand, Value, binary, coerce
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.layouts import HANDLES, IN_MEMORY, kind_of
from scriptlangs.pascal.backends.native.lowering.access import Address, Spot
from scriptlangs.pascal.backends.native.lowering.expressions import Expressions
from scriptlangs.pascal.backends.native.lowering.frame import LINK, Frame
from scriptlangs.pascal.backends.native.lowering.statements import Statements
from scriptlangs.pascal.backends.native.lowering.storage import clear, initial_value
from scriptlangs.pascal.backends.native.lowering.unit import Unit, is_by_address
from scriptlangs.pascal.backends.native.runtime import asking, scratch, shared
from scriptlangs.pascal.model.symbols import Routine, Variable

# A function with this many variables takes a further share of wasmtime's own stack.
_VARIABLES_A_LEVEL = 48


def define(unit: Unit, routine: Routine) -> None:
    function = unit.function_of(routine)
    frame = Frame(unit, routine, function)
    function.body.return_(_Routine(frame, function.parameters).lower(function.body))


def expand(caller: Frame, routine: Routine, given: list[Operand]) -> Operand:
    """As the call of its function. It has a frame all the same, so errors show the call."""
    unit, function = caller.unit, caller.function
    unit.expanded += unit.plan.lengths[routine]
    kinds, _ = unit.signature(routine, unit.has_link(routine))
    parameters = [caller.code.let(coerce(*pair)) for pair in zip(given, kinds, strict=True)]
    frame = Frame(unit, routine, function, caller)
    result = _Routine(frame, parameters).lower(caller.code)
    caller.makes_calls |= frame.makes_calls or frame.has_loops
    return result


class _Routine:
    def __init__(self, frame: Frame, parameters: list[Value]) -> None:
        self._unit = frame.unit
        self._routine = frame.routine
        self._lowered = frame.unit.plan.functions[frame.routine]
        self._function = frame.function
        self._parameters = parameters
        self._frame = frame
        self._values = Expressions(frame)

    def lower(self, code: Code) -> Value | None:
        """Gives the result. The start is written last, once the size of the frame is known."""
        frame, function = self._frame, self._function
        statements = Statements(self._values)
        if (result := self._unit.signature(self._routine, has_link=False)[1]) is not NOTHING:
            statements.result = function.temporary(result)
        self._declare()
        frame.keep()
        statements.routine(self._lowered)
        body, frame.code = frame.code.finish(), Code(function)
        if self._routine is not self._unit.plan.main:
            self._release()
        ending, frame.code = frame.code.finish(), code
        self._enter()
        if ending and self._unit.module.throws:
            with code.block() as done:
                with code.block() as caught:
                    with code.catching(caught):
                        code.emit(body)
                    code.branch(done)
                code.emit(ending + wasm.THROW)
        else:
            code.emit(body)
        code.emit(ending)
        return statements.result

    def _release(self) -> None:
        frame = self._frame
        for spot, shape in frame.owned:
            if shape:
                assert isinstance(spot, Address)
                frame.do(shared.visit_all, spot.value, 1, shape, False)
            else:
                frame.do(shared.release, self._values.storage.word(spot))

    def _enter(self) -> None:
        frame, code, caller = self._frame, self._frame.code, self._parameters[0]
        is_expanded = len(frame.expanding) > 1
        levels = 1 if is_expanded else 1 + len(self._function.scalars) // _VARIABLES_A_LEVEL
        if frame.size > protocol.SMALL_FRAME:
            room = binary(binary(caller, "&", 0xFFFFFFFF), "-", Address(protocol.STACK_END).load())
            with code.if_(binary(room, "<", frame.size)):
                frame.do(asking.interrupt, caller, True)
        code.assign(frame.word, binary(caller, "-", (levels << 32) + frame.size))
        if frame.makes_calls and (frame.has_loops or not is_expanded):
            with code.if_(binary(frame.word, "<", instruction(subset.load64, protocol.FLOOR))):
                frame.do(asking.interrupt, caller, False)
        code.assign(frame.address, binary(frame.word, "&", 0xFFFFFFFF))
        code.assign(frame.size_word, frame.size << 32)
        if frame.scratch_mark:
            code.assign(frame.scratch_mark, frame.call(scratch.top))
        # An exception may come before any of them has its value.
        for spot, shape in frame.owned:
            if isinstance(spot, Address) and spot.base is frame.address:
                clear(code, spot, frame.sizes[spot.offset] if shape else 8)
            elif not isinstance(spot, Address):
                code.assign(spot, 0)

    def _declare(self) -> None:
        frame, routine, unit = self._frame, self._routine, self._unit
        given = self._parameters[1:]
        if unit.has_link(routine):
            frame.link = given.pop(0)
            if self._lowered.inner:
                assert frame.allocate(8).offset == LINK
                frame.code.do(Address(frame.address, LINK).store(frame.link))
        result = routine.result
        if result and is_by_address(result):
            self._values.storage.set_word(self._home(result), address := given.pop(0))
            if unit.turbo:
                self._values.storage.initialise(Address(address), result.type)
        for parameter, argument in zip(routine.parameters, given, strict=True):
            self._receive(parameter, argument)
        for variable in dict.fromkeys([*routine.variables, *filter(None, [result])]):
            if not is_by_address(variable):
                self._start(variable)

    def _home(self, variable: Variable | Routine) -> Spot:
        frame, unit, type = self._frame, self._unit, variable.type
        is_word = isinstance(variable, Routine) or is_by_address(variable)
        has_flag = isinstance(variable, Variable) and variable.is_result and not unit.turbo
        if variable not in unit.plan.in_memory and (is_word or kind_of(type) not in IN_MEMORY):
            frame.locals[variable] = frame.function.temporary(
                INT if is_word else unit.register(type)
            )
            if has_flag:
                frame.result_flag = frame.code.let(0)
            return frame.locals[variable]
        size = 16 if has_flag else 8 if is_word else unit.layouts.size(type)
        if self._routine is unit.plan.main:
            unit.homes[variable] = unit.module.reserve(size)
            return Address(unit.homes[variable])
        address = frame.allocate(size)
        unit.homes[variable], frame.sizes[address.offset] = address.offset, size
        if has_flag:
            frame.code.do((address + 8).store(0))
        return address

    def _own(self, spot: Spot, variable: Variable) -> None:
        if kind_of(variable.type) in HANDLES:
            self._frame.owned.append((spot, 0))
        elif shape := self._unit.shape(variable.type):
            self._frame.owned.append((spot, shape))

    def _receive(self, parameter: Variable | Routine, argument: Value) -> None:
        storage, spot = self._values.storage, self._home(parameter)
        if isinstance(parameter, Routine) or is_by_address(parameter):
            storage.set_word(spot, argument)
        elif kind_of(parameter.type) in HANDLES:
            storage.set_word(spot, argument)
            self._own(spot, parameter)
        else:
            storage.write(spot, parameter.type, argument)

    def _start(self, variable: Variable) -> None:
        spot: Operand = self._home(variable)
        self._own(spot, variable)
        if isinstance(spot, Address):
            is_clear = self._routine is self._unit.plan.main or self._unit.layouts.is_managed(
                variable.type
            )
            self._values.storage.initialise(spot, variable.type, is_clear)
        else:
            self._frame.code.assign(spot, initial_value(variable.type))
