"""`fill`, `move`, and the ways between variables, pointers and addresses."""

from typing import TYPE_CHECKING

from scriptlangs.pascal.library.extents import Extent
from scriptlangs.pascal.model import types
from scriptlangs.pascal.runtime.checks import bad_pointer
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import Value

if TYPE_CHECKING:
    from scriptlangs.pascal.library.addresses import Memory


def _memory(machine: Machine) -> "Memory":
    """It is slow to import, and `fill` and `move` mostly do without it."""
    from scriptlangs.pascal.library.addresses import Memory

    return machine.service(Memory)


def fill(machine: Machine, variable: Extent, value: int) -> None:
    variable.write(machine, bytes([value & 255]) * variable.size)


def _operand(machine: Machine, variable: Extent) -> Extent | int:
    """The variable itself, or the address that it holds."""
    type = variable.type
    if type is not types.ADDRESS and not isinstance(type, types.Pointer):
        return variable
    address = int.from_bytes(variable.read(machine, variable.size), "little")
    return address or bad_pointer(False, "an argument of 'move'")


def move(machine: Machine, source: Extent, destination: Extent, count: int) -> None:
    origin, target = _operand(machine, source), _operand(machine, destination)
    count &= types.MAX_WORD
    if not count:
        return
    data = (
        _memory(machine).read(origin, count)
        if isinstance(origin, int)
        else origin.read(machine, count)
    )
    if isinstance(target, int):
        _memory(machine).write(target, data)
    else:
        target.write(machine, data)


def address_of(machine: Machine, variable: Extent) -> int:
    return _memory(machine).address_of(variable)


def address_in(machine: Machine, pointer: Value, type: types.Pointer) -> int:
    return _memory(machine).address_in(pointer, type)


def pointer_to(machine: Machine, address: int, type: types.Pointer) -> Value:
    return _memory(machine).pointer_to(address, type)
