"""Keeps the built-in variables, of which the module has copies, in step with the library's."""

from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.host.marshalling import Marshalling
from scriptlangs.pascal.backends.native.host.memory import Memory
from scriptlangs.pascal.backends.native.plan import Plan
from scriptlangs.pascal.model.builtins import ERROR
from scriptlangs.pascal.model.turbo import CARDINAL
from scriptlangs.pascal.model.types import Type
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import Value

_LIST_SIZE = 16


class _Copy:
    """`word` and `value` are as they were when the two last agreed."""

    def __init__(self, address: int, type: Type, box: list[Value]) -> None:
        self.address = address
        self.type = type
        self.box = box
        self.word = 0
        self.value: Value = None


class UnitVariables:
    def __init__(
        self, plan: Plan, machine: Machine, memory: Memory, marshalling: Marshalling
    ) -> None:
        self._machine = machine
        self._memory = memory
        self._marshalling = marshalling
        self._error_size = plan.layouts.size(ERROR)
        self._copies: list[_Copy] = []
        self._errors = 0  # the address of the variable
        self._latest_errors: Value = None
        for index, (name, variable) in enumerate(plan.unit_variables.items()):
            address = protocol.UNIT_VARIABLES + 8 * index
            if name == "errors":
                self._errors = address
            elif variable and not variable.default:
                self._copies.append(_Copy(address, variable.type, machine.exitcode))
            elif variable and variable.default:
                box = machine.variable(name, variable.default.value)
                self._copies.append(_Copy(address, variable.type, box))
            elif any(each.startswith("turbo.chance.") for each in plan.operations):
                self._copies.append(_Copy(address, CARDINAL, machine.variable(name, 0)))

    def before(self) -> None:
        """Before the library runs."""
        words = self._memory.words
        self._machine.quiet_depth = words[protocol.QUIET // 8]
        for each in self._copies:
            if words[each.address // 8] != each.word or each.type.holds_handle:
                each.word = words[each.address // 8]
                each.box[0] = each.value = self._marshalling.load(each.address, each.type)

    def after(self) -> None:
        """After it has run, and at the start."""
        machine = self._machine
        self._memory.words[protocol.HAS_ERROR // 8] = bool(machine.io_error or machine.last_error)
        for each in self._copies:
            if each.box[0] != each.value:
                self._marshalling.store(each.address, each.type, each.box[0])
                each.word, each.value = self._memory.words[each.address // 8], each.box[0]
        if self._errors and self._machine.errors[0] != self._latest_errors:
            self._show_errors()

    def _show_errors(self) -> None:
        memory, self._latest_errors = self._memory, self._machine.errors[0]
        pointer = memory.number(self._errors) or memory.enter("make_variable", _LIST_SIZE)
        memory.set_number(self._errors, pointer)
        items, size = (pointer & 0xFFFFFFFF) + protocol.CELL_HEADER, self._error_size
        if item := memory.enter("refill_list", items, size if self._latest_errors else 0):
            self._marshalling.store(item, ERROR, self._latest_errors[0])
