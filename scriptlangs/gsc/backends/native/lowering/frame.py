"""One function of the module while it is written: its code and its variables."""

from collections.abc import Callable

from scriptlangs.core.native import values
from scriptlangs.core.native.code import Function, Label
from scriptlangs.core.native.runtime import buffers, calls
from scriptlangs.core.native.values import Operand, Value
from scriptlangs.gsc import tree
from scriptlangs.gsc.backends.native.lowering.storage import TYPES, Storage
from scriptlangs.gsc.backends.native.runtime import entries, numbers
from scriptlangs.gsc.tree import Kind


class Frame:
    """A block's locals have fixed homes, as globals do. A function's are in `locals`.

    There a text that is ever set is a `Buffer`, and anything else is the value itself.
    """

    exit: Label

    def __init__(self, storage: Storage, function: Function, is_rule: bool) -> None:
        self.storage = storage
        self.code = function.body
        self.is_rule = is_rule
        self.locals: dict[tree.Variable, Value] = {}
        self.result: Value | None = None
        self._owned: list[tree.Variable] = []

    def call(self, callee: Callable[..., object] | Function, *arguments: Operand) -> Operand:
        """An expression that has yet to be placed."""
        return self.storage.module.call_sparingly(self.code, callee, *arguments)

    def get(self, callee: Callable[..., object] | Function, *arguments: Operand) -> Operand:
        """Call it now."""
        result = self.call(callee, *arguments)
        if isinstance(result, Value) and not result.type.scalars:
            self.code.do(result)
            return None
        return values.lower(self.code.atom(result))

    def do(self, callee: Callable[..., object] | Function, *arguments: Operand) -> None:
        self.code.do(self.call(callee, *arguments))

    def note_site(self, offset: int) -> None:
        self.do(calls.note_site, offset)

    def own(self, variable: tree.Variable, first: Value | None) -> None:
        """Give a function's variable memory of its own, until `free_all`."""
        self._owned.append(variable)
        if variable.kind is Kind.TEXT:
            self.locals[variable] = self.get(buffers.create)
        else:
            self.locals[variable] = self.code.function.variable(TYPES[variable.kind])
        if first:
            self.write(variable, first)

    def free_all(self) -> None:
        for variable in self._owned:
            if variable.kind is Kind.TEXT:
                self.do(buffers.destroy, self.locals[variable])
            elif variable.kind is Kind.NUMBER:
                self.write(variable, numbers.ZERO)

    def home(self, variable: tree.Variable) -> Value:
        return self.locals.get(variable) or self.storage.home(variable)

    def read(self, variable: tree.Variable) -> Operand:
        home, code = self.home(variable), self.code
        if not home.type.record:
            return home
        if variable.kind is Kind.TEXT:
            return self.get(buffers.content, home)
        number = code.member(home, "number")
        if variable.kind is not Kind.NUMBER:
            number = code.member(number, "units")
        return code.atom(values.truth(number) if variable.kind is Kind.TRUTH else number)

    def write(self, variable: tree.Variable, value: Operand) -> None:
        home, code = self.home(variable), self.code
        if variable.kind is Kind.TEXT:
            self.do(buffers.assign, home, value)
        elif not home.type.record:
            is_number = variable.kind is Kind.NUMBER
            code.assign(home, self.call(numbers.owned, home, value) if is_number else value)
        elif variable.kind is Kind.NUMBER:
            self.do(entries.store_number, home, value)
        else:
            code.set_member(home, "number", (value, 0))
