"""`fill`, `move` and `addr`."""

from scriptlangs.pascal import types
from scriptlangs.pascal.library.extents import Extent
from scriptlangs.pascal.runtime.checks import bad_pointer
from scriptlangs.pascal.runtime.machine import Machine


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
        machine.memory.read(origin, count)
        if isinstance(origin, int)
        else origin.read(machine, count)
    )
    if isinstance(target, int):
        machine.memory.write(target, data)
    else:
        target.write(machine, data)


def address_of(machine: Machine, variable: Extent) -> int:
    return machine.memory.address_of(variable)
