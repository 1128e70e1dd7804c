"""What all the functions of one module share."""

import struct
from collections.abc import Callable, Hashable, Sequence
from functools import partial

from scriptlangs.core.native import Unavailable, mailbox, values
from scriptlangs.core.native import encoding as wasm
from scriptlangs.core.native.code import Code, Function
from scriptlangs.core.native.module import ModuleBuilder
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.values import FLOAT, INT, NEVER, NOTHING, Operand, Type, Value
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.layouts import IN_MEMORY, Kind, kind_of
from scriptlangs.pascal.backends.native.lowering.access import Address
from scriptlangs.pascal.backends.native.plan import Plan
from scriptlangs.pascal.backends.native.runtime import asking, exceptions, settings, shared
from scriptlangs.pascal.backends.native.runtime.shared import Span
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.symbols import Label, Routine, Variable
from scriptlangs.pascal.runtime.exceptions import for_number

TEXT = values.type_of(Text) or NOTHING
SPAN = values.type_of(Span) or NOTHING
_NEVER_FREED = 1 << 30


class Asking:
    """What the runtime has as `python`."""

    def __init__(self, module: ModuleBuilder) -> None:
        self._module = module

    def _ask(self, request: int, operands: Sequence[Operand], result: Operand = None) -> Operand:
        """A tuple among the operands must be an atom, and none of them may ask the host."""
        words = values.scalars_of([values.lift(each) for each in operands])
        if len(words) > protocol.MAX_WORDS:
            raise Unavailable("a call has too many arguments")
        code = b""
        for index, word in enumerate(words):
            slot = Address(protocol.WORDS + 8 * index)
            code += (
                slot.store_real(word, 8) if word.type is FLOAT else slot.store(_int(word))
            ).code
        code += self._module.call_function(asking.ask, request).code
        return Value(result.type, code + result.code) if result else Value(NOTHING, code)

    def integer(self, *operands: Operand) -> Operand:
        return self.serve(protocol.OPERATION, *operands)

    def truth(self, *operands: Operand) -> Operand:
        return values.truth(self.integer(*operands))

    def real(self, *operands: Operand) -> Operand:
        return self._ask(protocol.OPERATION, operands, Address(protocol.WORDS).load_real(8))

    def text(self, *operands: Operand) -> Operand:
        words = [Address(protocol.WORDS + offset).load() for offset in (0, 8)]
        return self._ask(protocol.OPERATION, operands, values.struct(TEXT, words))

    def do(self, *operands: Operand) -> Operand:
        return self._ask(protocol.OPERATION, operands)

    def refuse(self, *operands: Operand) -> Operand:
        return Value(NEVER, self.do(*operands).code + wasm.UNREACHABLE)

    def serve(self, request: int, *operands: Operand) -> Operand:
        return self._ask(request, operands, Address(protocol.WORDS).load())


def _int(word: Value) -> Value:
    return values.retyped(word, INT) if word.type.record else word


class Unit:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.layouts = plan.layouts
        self.turbo = plan.dialect.turbo
        self.module = module = ModuleBuilder(0)
        start = module.reserve(protocol.END - mailbox.END)
        assert start == mailbox.END
        self.python = Asking(module)
        self.site_numbers = {node: number for number, (node, _) in enumerate(plan.sites)}
        # Where each variable is: at an address, or at an offset in its routine's frame.
        self.homes: dict[Variable | Routine, int] = {}
        self.expand: Callable[..., Operand]  # `routines.expand`
        self.expanded = 0  # nodes, in all
        self.unlowered: list[Routine] = []
        self._functions: dict[Hashable, Function] = {}
        self._labels: dict[Label, int] = {}
        module.throws = plan.has_handlers
        module.bind(asking.python, self.python)
        module.bind(settings.is_unchanged, self._is_unchanged)
        unwinding = Value(NEVER, wasm.THROW if module.throws else wasm.UNREACHABLE)
        module.bind(asking.throw, partial(values.lift, unwinding))
        # So the empty handle is never a string's own, and no pointer fits the block of `nil`.
        module.preset(4, b"\xff" * 4)

    def unit_variable(self, name: str) -> Address:
        return Address(protocol.UNIT_VARIABLES + 8 * list(self.plan.unit_variables).index(name))

    def _is_unchanged(self, name: str) -> Operand:
        variable = self.plan.unit_variables.get(name)
        if not (variable and variable.default):
            return True
        return values.binary(self.unit_variable(name).load(), "==", variable.default.value)

    def has_link(self, routine: Routine) -> bool:
        """Whether it is given the frame of the routine around it."""
        return routine.parent not in (None, self.plan.main)

    def signature(self, routine: Routine, has_link: bool) -> tuple[list[Type], Type]:
        """After the caller's frame come the link, the address for a result, and the arguments."""
        kind = kind_of(routine.type) if routine.result else None
        hidden = [INT] * (1 + has_link + (kind in IN_MEMORY))
        result = NOTHING if kind is None or kind in IN_MEMORY else self.register(routine.type)
        return [*hidden, *map(self._passed_as, routine.parameters)], result

    def _passed_as(self, parameter: Variable | Routine) -> Type:
        if isinstance(parameter, Routine) or is_by_address(parameter):
            return INT
        return TEXT if kind_of(parameter.type) is Kind.SHORT_TEXT else self.register(parameter.type)

    def register(self, type: types.Type) -> Type:
        return {Kind.REAL: FLOAT, Kind.SPAN: SPAN}.get(kind_of(type), INT)

    def function_of(self, routine: Routine) -> Function:
        if routine not in self._functions:
            self._functions[routine] = self.module.function(
                *self.signature(routine, self.has_link(routine))
            )
            self.unlowered.append(routine)
        return self._functions[routine]

    def slot_of(self, routine: Routine) -> int:
        """A routine that is a value always takes a link."""
        function = self.function_of(routine)

        def pass_on(code: Code, frame: Value, link: Value, *rest: Value) -> None:
            code.emit(function.call(frame, *rest).code + wasm.RETURN)

        if not self.has_link(routine):
            function = self.helper((routine, "linked"), *self.signature(routine, True), pass_on)
        return self.module.slot_of(function)

    def helper(
        self, key: Hashable, parameters: list[Type], result: Type, write: Callable[..., None]
    ) -> Function:
        """A function that is written once, by `write(code, *parameters)`."""
        if key not in self._functions:
            self._functions[key] = function = self.module.function(parameters, result)
            write(function.body, *function.parameters)
        return self._functions[key]

    def failing(self, number: int) -> Function:
        """Takes what `asking.refuse` takes, and raises the exception for that run-time error."""
        [[name, message, _, ancestry, _]] = for_number(number)

        def write(code: Code, *given: Value) -> None:
            texts = name, protocol.class_names(*ancestry), message
            handles = [
                self.module.call(code, shared.retained, self.text_handle(it)) for it in texts
            ]
            pointer = self.module.call(code, exceptions.create, *handles)
            code.do(self.module.call(code, exceptions.fail, *given, pointer, number))

        return self.helper(("failing", number), [INT] * 4, NEVER, write)

    def shape(self, type: types.Type) -> int:
        described = self.layouts.handles(type)
        return self.module.constant(described) if described else 0

    def text_handle(self, text: bytes) -> int:
        """A long string that lasts."""
        header = struct.pack("<4I", 0, _NEVER_FREED, len(text), 0)
        return self.module.constant(header + text + b"\0") if text else 0

    def jump_to(self, label: Label) -> int:
        """The low half of what a goto to it throws."""
        number = self._labels.setdefault(label, len(self._labels))
        return number << protocol.KIND_BITS | protocol.JUMP


def is_by_address(variable: Variable | Routine) -> bool:
    """Whether its routine has only its address."""
    if isinstance(variable, Routine) or (kind := kind_of(variable.type)) is Kind.SPAN:
        return False
    if variable.is_result:
        return kind in IN_MEMORY
    is_large = kind in IN_MEMORY and kind is not Kind.SHORT_TEXT
    return variable.by_reference or (variable.is_parameter and is_large)
