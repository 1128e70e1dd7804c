"""External routines, called through ctypes."""

import ctypes
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import cast

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.library.addresses import Memory
from scriptlangs.pascal.library.extents import Extent
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.symbols import Routine, Variable
from scriptlangs.pascal.runtime.failures import shown
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.packing import number_code, packer_of
from scriptlangs.pascal.runtime.values import Value

_SOCKET_LIBRARIES = (b"ws2_32.dll", b"wsock32.dll")
_STRING_ROUTINES = (b"kernel32.dll", b"lstr")
_CType = type[ctypes._SimpleCData]  # type: ignore[type-arg]
_C_TYPES: dict[str, _CType] = {
    "B": ctypes.c_uint8, "h": ctypes.c_int16, "H": ctypes.c_uint16, "i": ctypes.c_int32,
    "I": ctypes.c_uint32, "f": ctypes.c_float, "d": ctypes.c_double,
}  # fmt: skip


def _c_type(variable: Variable) -> _CType:
    if variable.by_reference:
        return ctypes.c_void_p
    if code := number_code(variable.type):
        return _C_TYPES[code]
    return ctypes.c_int32 if types.is_boolean(variable.type) else ctypes.c_void_p


class Libraries:
    """The routines that one run has bound."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._bound: dict[Routine, Callable[..., Value]] = {}

    def function(self, routine: Routine) -> Callable[..., Value]:
        if routine not in self._bound:
            self._bound[routine] = self._bind(routine)
        return self._bound[routine]

    def _bind(self, routine: Routine) -> Callable[..., Value]:
        assert routine.external
        machine, (name, symbol) = self._machine, routine.external
        if name.lower() in _SOCKET_LIBRARIES or (name.lower(), symbol[:4]) == _STRING_ROUTINES:
            machine.context.policy.require("using the network")
            from scriptlangs.pascal.library.sockets import Sockets

            return machine.service(Sockets).function(symbol, len(routine.parameters))
        machine.context.policy.require("calling native code")
        path = machine.locate(name) if b"/" in name else os.fsdecode(name)
        try:
            library = ctypes.CDLL(path, use_errno=True, use_last_error=True)
            function = library[os.fsdecode(symbol)]
        except (OSError, ValueError) as error:
            is_foreign = name.lower().endswith(b".dll") and sys.platform != "win32"
            hint = "a Windows DLL cannot be used here" if is_foreign else None
            raise RunError(f"cannot load the library {shown(name)}: {error}", hint) from None
        except AttributeError:
            hint = "letter case matters; name='...' gives the exact name"
            raise RunError(f"{shown(name)} has no routine {shown(symbol)}", hint) from None
        c_types = [_c_type(each) for each in routine.parameters if isinstance(each, Variable)]
        # A whole register, so that an integer also serves for C's long and size_t.
        function.argtypes = [
            ctypes.c_ssize_t if each is ctypes.c_int32 else each for each in c_types
        ]
        function.restype = _c_type(routine.result) if routine.result else None
        is_address = [each is ctypes.c_void_p for each in c_types]

        memory = machine.service(Memory)

        def keeping_errno(values: tuple[Value, ...]) -> Value:
            memory.errno_address = _errno_finder()()
            errno = memoryview(memory.errno).cast("i")
            ctypes.set_errno(errno[0])
            result = function(*values)
            errno[0] = ctypes.get_errno()
            return result

        def invoke(*values: Value) -> Value:
            addresses = [value for value, wanted in zip(values, is_address, strict=True) if wanted]
            with memory.shared(addresses):
                result = machine.context.wait(lambda: keeping_errno(values))
            _flush_c_streams()
            return result

        return invoke


@cache
def _errno_finder() -> Callable[[], int | None]:
    """C's function for the address of the calling thread's `errno`."""
    library = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
    for name in ("__errno_location", "__error", "__errno", "_errno"):
        if finder := getattr(library, name, None):
            finder.restype = ctypes.c_void_p
            return cast(Callable[[], int], finder)
    return lambda: None


def _flush_c_streams() -> None:
    """Keeps what C prints in order with the program's own output."""
    with suppress(OSError, AttributeError, TypeError):
        ctypes.pythonapi.fflush(None)


def call(machine: Machine, routine: Routine, *arguments: Value) -> Value:
    """A var argument arrives as an `Extent`, or as 0 for `null`."""
    function, memory = machine.service(Libraries).function(routine), machine.service(Memory)
    values, copies = [], []
    for parameter, value in zip(routine.parameters, arguments, strict=True):
        assert isinstance(parameter, Variable)
        type = parameter.type
        if not parameter.by_reference and isinstance(type, types.String | types.Array):
            type = types.String("", len(value), True) if isinstance(type, types.String) else type
            copies.append(cell := [value])  # kept, so that its block outlives the call
            value = Extent(cell, 0, type, 0, type)
        if isinstance(value, Extent):
            value = memory.address_of(value)
        elif isinstance(type, types.Pointer):
            value = memory.address_in(value, type)
        values.append(value)
    return _result(machine, routine, function(*values) or 0)


def _result(machine: Machine, routine: Routine, value: Value) -> Value:
    type = routine.result.type if routine.result else None
    if isinstance(type, types.Pointer):
        return machine.service(Memory).pointer_to(value, type)
    if isinstance(type, types.String):
        return machine.service(Memory).read_string(value)[: type.capacity] if value else b""
    if isinstance(type, types.Real):
        return float(value)
    if isinstance(type, types.Ordinal):
        if type.host is types.BOOLEAN:
            return value != 0
        value = packer_of(machine, type).unpack(packer_of(machine, type).pack(value))
        if not type.low <= value <= type.high:
            raise RunError(f"the result {value} of '{routine.name}' is outside {type.bounds}")
    return value
