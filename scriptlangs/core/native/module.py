"""Builds a module from a lowering's own functions, and from what they reach of the runtime."""

from collections import Counter
from collections.abc import Callable, Sequence
from types import FunctionType
from typing import Any

from scriptlangs.core.native import Unavailable, mailbox, subset, translator, values
from scriptlangs.core.native import encoding as wasm
from scriptlangs.core.native.code import Code, Function
from scriptlangs.core.native.runtime import calls
from scriptlangs.core.native.runtime.memory import Bytes, Text, literal
from scriptlangs.core.native.subset import Instruction, Static, load64, store64
from scriptlangs.core.native.translator import Definition, definition_of
from scriptlangs.core.native.values import (
    BOOL,
    FLOAT,
    INT,
    NOTHING,
    VECTOR,
    Operand,
    Type,
    Value,
    coerce,
)

# What the validator takes for one function.
_MAX_VARIABLES = 50_000
_MAX_BODY = 7_000_000
# In bytes of code.
_SHORT_EXPANSION, _MAX_EXPANDED = 30, 1500
_TYPES = {"i": INT, "a": INT, "b": BOOL, "f": FLOAT, "v": VECTOR, "": NOTHING}
_LETTERS = {int: "i", bool: "b", Text: "t", Bytes: "r"}


class ModuleBuilder:
    def __init__(self, max_depth: int) -> None:
        """`max_depth` bounds the calls that the script has active."""
        self._signatures = {wasm.signature(b"", b""): 0}
        self._functions: list[Function] = []
        self._instances: dict[tuple[Any, ...], Function] = {}
        self._pending: list[tuple[Definition, Function, list[Operand]]] = []
        self._expanded: Counter[FunctionType] = Counter()
        self._bound: dict[int, Operand] = {}
        self._constants: dict[bytes, int] = {}
        self._table: dict[Function, int] = {}
        self._presets: list[tuple[int, bytes]] = []
        self.throws = False
        self._free = mailbox.END
        self._call_sites = self.reserve(4 * max_depth)
        self._entry = self.function([], NOTHING)
        self.export(calls.open_inbox)

    def function(self, parameters: Sequence[Type], result: Type) -> Function:
        index = len(self._functions) + 1
        self._functions.append(Function(index, parameters, result, self._block_type))
        return self._functions[-1]

    def _signature(self, parameters: bytes, results: bytes) -> int:
        return self._signatures.setdefault(
            wasm.signature(parameters, results), len(self._signatures)
        )

    def _block_type(self, result: Type) -> bytes:
        if len(result.scalars) > 1:
            return wasm.signed(self._signature(b"", result.scalars))
        return result.scalars or wasm.NO_RESULT

    def slot_of(self, function: Function) -> int:
        """The number, never 0, by which `call_slot` calls it."""
        return self._table.setdefault(function, len(self._table) + 1)

    def call_slot(self, slot: Operand, arguments: Sequence[Value], result: Type) -> Value:
        """It traps unless the function there has just these types."""
        self.slot_of(self._entry)  # so that there is a table
        scalars = b"".join([each.type.scalars for each in arguments])
        code = b"".join([each.code for each in arguments]) + values.narrowed(slot)
        signature = wasm.unsigned(self._signature(scalars, result.scalars))
        return Value(result, code + wasm.CALL_INDIRECT + signature + b"\0")

    def bind(self, placeholder: object, meaning: Operand) -> None:
        """Say what a hook or a `supplied` object is."""
        self._bound[id(placeholder)] = meaning

    def reserve(self, size: int) -> int:
        """The address of zeros."""
        address, self._free = self._free, self._free + (size + 15 & -16)
        return address

    def preset(self, address: int, data: bytes) -> None:
        """What some reserved memory holds at the start."""
        self._presets.append((address, data))

    def record(self, record: Any) -> Value:
        kind = values.type_of(record)
        assert kind
        return values.constant(self.reserve(values.size_of(record)), kind)

    def constant(self, data: bytes) -> int:
        if data not in self._constants:
            self._constants[data] = self.reserve(len(data))
        return self._constants[data]

    def resolve(self, found: Any) -> Operand:
        if isinstance(found, Static) and id(found) not in self._bound:
            self.bind(
                found, self.record(found.record) if found.record else self.reserve(found.size)
            )
        return self._bound.get(id(found), found)

    def call(self, code: Code, callee: Any, *arguments: Operand) -> Operand:
        """An expression for the function that `code` belongs to; `code` itself is not changed."""
        if isinstance(callee, Instruction):
            return instruction(callee, *arguments)
        if isinstance(callee, Function):
            return callee.call(*arguments)
        if callee is subset.address_of:
            return self.constant(arguments[0])
        if callee is subset.vector_of:
            return Value(VECTOR, b"\xfd\x0c" + arguments[0])
        if isinstance(callee, FunctionType):
            return self._call_runtime(code, callee, arguments)
        if isinstance(callee, type) and (kind := values.type_of(callee)):
            if kind.members:
                return values.struct(kind, arguments)
            return values.retyped(coerce(arguments[0], INT), kind)
        return callee(*arguments)

    def _call_runtime(self, code: Code, callee: FunctionType, given: Sequence[Operand]) -> Operand:
        assert "is_hook" not in callee.__dict__, f"{callee.__name__} is not bound"
        definition = definition_of(callee)
        if "is_inline" in callee.__dict__:
            return translator.expand(self, definition, code, given)
        return self._call_instance(definition, given)

    def call_function(self, callee: Any, *arguments: Operand) -> Operand:
        """A call of a function of the runtime, which is not expanded even if it is inline."""
        return self._call_instance(definition_of(callee), arguments)

    def instance_of(self, callee: Any) -> Function:
        """Of a function of the runtime that has no parameters."""
        self.call_function(callee)
        return self._instances[callee,]

    def call_sparingly(self, code: Code, callee: Any, *arguments: Operand) -> Operand:
        """As `call`, but a long inline function that has often been expanded is now called."""
        if not (isinstance(callee, FunctionType) and "is_inline" in callee.__dict__):
            return self.call(code, callee, *arguments)
        if self._expanded[callee] > _MAX_EXPANDED:
            return self.call_function(callee, *arguments)
        result = self.call(code, callee, *arguments)
        if isinstance(result, Value) and len(result.code) > _SHORT_EXPANSION:
            self._expanded[callee] += len(result.code)
        return result

    def _call_instance(self, definition: Definition, given: Sequence[Operand]) -> Operand:
        pairs = list(zip(definition.parameters.values(), given, strict=True))
        key = (definition.function, *[argument for kind, argument in pairs if not kind])
        if key not in self._instances:
            function = self.function([kind for kind, _ in pairs if kind], definition.result)
            parameters = iter(function.parameters)
            bound = [next(parameters) if kind else argument for kind, argument in pairs]
            self._instances[key] = function
            self._pending.append((definition, function, bound))
        return self._instances[key].call(*[argument for kind, argument in pairs if kind])

    def _define_host_call(self, definition: Definition, function: Function) -> None:
        """The description tells the machine which method to call, and how to convert."""
        code, callee = function.body, definition.function
        letters = [_LETTERS.get(each, "") for each in callee.__annotations__.values()]
        description = (
            f"{callee.__name__} {''.join(letters[:-1])} {letters[-1]} {callee.__dict__['host']}"
        )
        self._put_words(code, function.parameters)
        code.do(self.call(code, calls.ask_host, self.call(code, literal, description.encode())))
        if letters[-1] in ("t", "r"):
            code.return_(self.call(code, calls.receive_text))
        elif letters[-1]:
            code.return_(self._take_word(code, 0, definition.result))

    def _put_words(self, code: Code, atoms: Sequence[Value]) -> None:
        for index, scalar in enumerate(values.scalars_of(atoms)):
            code.do(self.call(code, store64, mailbox.WORDS + 8 * index, scalar))

    def _take_word(self, code: Code, index: int, kind: Type | None) -> Operand:
        word = self.call(code, load64, mailbox.WORDS + 8 * index)
        return values.truth(word) if kind is BOOL else word

    def export(self, callee: Callable[..., object]) -> None:
        """Let the machine call a function of the runtime, which takes and gives only integers."""
        assert isinstance(callee, FunctionType)
        code, kinds = self._entry.body, definition_of(callee).parameters.values()
        request = self.call(code, load64, mailbox.REQUEST)
        with code.if_(values.binary(request, "==", mailbox.selector(callee.__name__))):
            given = [self._take_word(code, *each) for each in enumerate(kinds)]
            result = self.call(code, callee, *given)
            if result.type.scalars:
                self._put_words(code, [code.atom(result)])
            else:
                code.do(result)
            code.return_()

    def translate_reached(self) -> None:
        while self._pending:
            definition, function, bound = self._pending.pop()
            if "host" in definition.function.__dict__:
                self._define_host_call(definition, function)
            else:
                translator.translate(self, definition, function.body, bound)

    def finish(self) -> bytes:
        self.translate_reached()
        functions = [
            (self._signature(each.parameter_scalars, each.result.scalars), each.encode())
            for each in self._functions
        ]
        most_variables = max(len(each.scalars) for each in self._functions)
        if most_variables > _MAX_VARIABLES or max(len(body) for _, body in functions) > _MAX_BODY:
            raise Unavailable("one of its blocks or functions is too large")
        data = [(address, content) for content, address in self._constants.items()] + self._presets
        words = {mailbox.CALL_SITES: self._call_sites, mailbox.HEAP_END: self._free}
        data += [(address, word.to_bytes(8, "little")) for address, word in words.items()]
        pages = self._free // wasm.PAGE + 2
        if pages >= 1 << 16:
            raise Unavailable("its variables take more memory than the engine has")
        table, signatures = [each.index for each in self._table], list(self._signatures)
        return wasm.module(
            signatures, functions, data, pages, self._entry.index, table, self.throws
        )


def instruction(chosen: Any, *arguments: Operand) -> Value:
    """One of those that `subset` has."""
    code = b""
    for letter, argument in zip(chosen.operands, arguments, strict=True):
        value = coerce(argument, _TYPES[letter])
        code += values.narrowed(value) if letter == "a" else value.code
    code += chosen.code + wasm.WIDEN * (chosen.result == "a")
    return Value(_TYPES[chosen.result], code)
