"""Addresses for variables, and pointers for addresses.

A variable whose address is taken gets a block of real memory. The variable itself stays the truth:
the block is filled from it just before a native call, and read back just after.
"""

import ctypes
import io
import os
import sys
from bisect import bisect_right, insort
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.library import arena
from scriptlangs.pascal.library.extents import Extent
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.layout import layout_of, offset_of
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.packing import packer_of
from scriptlangs.pascal.runtime.values import Value, padding_of

_PIPE_CAPACITY = 4096
_FIRST_SWEEP = 1024
# Zeros after a variable end a string that fills it, and show a routine that writes too far.
_SPARE = bytes(256)


class _Block:
    def __init__(self, variable: Extent, owner: object, is_cell: bool, space: arena.Arena) -> None:
        self.variable = variable.at(0, variable.whole)
        self.owner = owner  # the object whose identity stands for the variable
        self.is_cell = is_cell
        self.size = self.variable.size
        self.buffer = space.allocate(self.size + len(_SPARE))
        self.start = arena.address_of(self.buffer)


class Memory:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self.turbo = machine.dialect.turbo
        self._arena = arena.Arena()
        self._blocks: dict[int, _Block] = {}
        self._starts: list[int] = []
        self._by_variable: dict[tuple[int, int | None], _Block] = {}
        self._views: dict[tuple[int, types.Type], View] = {}
        self._sweep_at = _FIRST_SWEEP
        self._noticed: list[int] | None = None
        # Only native code can hand out addresses that are not those of variables.
        self._has_native_memory = False
        # Between native calls C's `errno` is kept here, since Python changes the real one.
        self.errno = bytearray(4)
        self.errno_address: int | None = None

    def address_of(self, variable: Extent, is_cell: bool = False) -> int:
        container, key = variable.container, variable.key
        if isinstance(container, View):
            return container.address + variable.offset
        owner = container[key] if variable.whole.is_aggregate else container
        identity = (id(owner), None if variable.whole.is_aggregate else key)
        if identity not in self._by_variable:
            if len(self._blocks) >= self._sweep_at:
                self._sweep()
            block = self._by_variable[identity] = _Block(variable, owner, is_cell, self._arena)
            self._blocks[block.start] = block
            insort(self._starts, block.start)
        block = self._by_variable[identity]
        if is_cell:
            block.variable.container, block.is_cell = container, True
        return block.start + variable.offset

    def _sweep(self) -> None:
        """Free the blocks of variables that have ended, to which nothing else refers."""
        for identity, block in list(self._by_variable.items()):
            # Our own references are `owner`, the extent's, and the argument here.
            is_over = not block.variable.container or sys.getrefcount(block.owner) <= 3
            if (
                is_over
                and not (block.is_cell and block.variable.container)
                and (identity[1] is not None or sys.getrefcount(block.variable.container) <= 2)
            ):
                del self._by_variable[identity], self._blocks[block.start]
                self._arena.release(block.buffer)
        self._starts = sorted(self._blocks)
        self._sweep_at = max(_FIRST_SWEEP, 2 * len(self._blocks))

    def address_in(self, pointer: Value, type: types.Pointer) -> int:
        if not pointer:
            return 0
        variable = Extent(pointer, 0, type.target, 0, type.target, self.turbo)
        return self.address_of(variable, is_cell=True)

    def pointer_to(self, address: int, type: types.Pointer) -> Value:
        if not address:
            return False
        block = self._blocks.get(address)
        if block and block.is_cell and block.variable.whole is type.target:
            return block.variable.container
        if (address, type.target) not in self._views:
            self._views[address, type.target] = View(self, address, type.target)
        return self._views[address, type.target]

    def _block_at(self, address: int) -> _Block | None:
        index = bisect_right(self._starts, address) - 1
        block = self._blocks[self._starts[index]] if index >= 0 else None
        return block if block and address <= block.start + block.size else None

    def variable_at(self, address: int, type: types.Type = types.BYTE) -> Extent | None:
        block = self._block_at(address)
        if block and not block.variable.container:
            raise RunError("the address is that of a variable that has been disposed")
        return block.variable.at(address - block.start, type) if block else None

    def read(self, address: int, count: int) -> bytes:
        if variable := self.variable_at(address):
            return variable.read(self._machine, count)
        if address == self.errno_address and count <= len(self.errno):
            return bytes(self.errno[:count])
        with self._native(address) as (reading_end, writing_end):
            pieces = []
            for start in range(0, count, _PIPE_CAPACITY):
                size = min(count - start, _PIPE_CAPACITY)
                source = (ctypes.c_char * size).from_address(address + start)
                if os.write(writing_end, source) < size:
                    raise OSError
                pieces.append(os.read(reading_end, size))
            return b"".join(pieces)

    def write(self, address: int, data: bytes) -> None:
        if variable := self.variable_at(address):
            variable.write(self._machine, data)
            return
        if address == self.errno_address and len(data) <= len(self.errno):
            self.errno[: len(data)] = data
            return
        with self._native(address) as (reading_end, writing_end):
            for start in range(0, len(data), _PIPE_CAPACITY):
                size = os.write(writing_end, data[start : start + _PIPE_CAPACITY])
                target = (ctypes.c_char * size).from_address(address + start)
                if io.FileIO(reading_end, closefd=False).readinto(target) != size:
                    raise OSError

    @contextmanager
    def _native(self, address: int) -> Iterator[tuple[int, int]]:
        """A pipe to copy through: the system refuses a bad address, where we would crash."""
        fault = RunError(f"there is no variable at the address ${address:X}")
        if not self._has_native_memory or self._arena.holds(address) or not 0 < address < 2**63:
            raise fault
        ends = os.pipe()
        try:
            yield ends
        except OSError:
            raise fault from None
        finally:
            for end in ends:
                os.close(end)

    def read_string(self, address: int) -> bytes:
        """The bytes up to the first zero."""
        if variable := self.variable_at(address):
            return variable.read(self._machine, variable.room).partition(b"\0")[0]
        text = b""
        while b"\0" not in text:
            text += self.read(address + len(text), 64 - (address + len(text)) % 64)
        return text.partition(b"\0")[0]

    def value_at(self, address: int, type: types.Type) -> Value:
        if type.is_aggregate:
            return Window(self, address, type)
        packer = packer_of(self._machine, type)
        if isinstance(type, types.String) and type.terminated:
            return self.read_string(address)[: type.capacity]
        return packer.unpack(self.read(address, packer.size))

    def store_at(self, address: int, type: types.Type, value: Value) -> None:
        data = packer_of(self._machine, type).pack(value)
        if isinstance(type, types.String) and type.terminated:
            data = data[: len(value) + 1]
        self.write(address, data)

    def notice(self, address: int) -> None:
        """An address is on its way to native code."""
        if self._noticed is not None:
            self._noticed.append(address)

    @contextmanager
    def shared(self, addresses: list[int]) -> Iterator[None]:
        """Within this, the variables that can be reached from `addresses` are in their blocks."""
        self._has_native_memory = True
        filled: dict[_Block, bytes] = {}
        self._noticed = pending = list(addresses)
        try:
            while pending:
                block = self._block_at(pending.pop())
                if block and block not in filled and block.variable.container:
                    filled[block] = data = block.variable.read(self._machine, block.size)
                    block.buffer[: block.size + len(_SPARE)] = data + _SPARE
        finally:
            self._noticed = None
        yield
        for block, before in filled.items():
            after = bytes(block.buffer[: block.size + len(_SPARE)])
            if not after.endswith(_SPARE):
                raise RunError(f"the routine wrote beyond a variable of {block.size} bytes")
            if after[: block.size] != before:
                block.variable.write(self._machine, after[: block.size])


class View:
    """A pointer made from an address. As in a pointer's cell, its item 0 is the variable."""

    def __init__(self, memory: Memory, address: int, type: types.Type) -> None:
        self._memory = memory
        self.address = address
        self._type = type

    def _component(self) -> tuple[Value, int] | None:
        variable = self._memory.variable_at(self.address, self._type)
        return variable.find() if variable else None

    def __getitem__(self, key: int) -> Value:
        if found := self._component():
            return found[0][found[1]]
        return self._memory.value_at(self.address, self._type)

    def __setitem__(self, key: int, value: Value) -> None:
        if found := self._component():
            found[0][found[1]] = value
        else:
            self._memory.store_at(self.address, self._type, value)


class Window:
    """Bytes in memory, with the slots that the list of an array or a record would have."""

    def __init__(self, memory: Memory, address: int, type: types.Type) -> None:
        self._memory = memory
        self._address = address
        self._type = type

    def __len__(self) -> int:
        type = self._type
        if isinstance(type, types.Array):
            return padding_of(type) + type.length
        assert isinstance(type, types.Record)
        return len(type.body.fields) + bool(type.body.part)

    def _locate(self, slot: int) -> tuple[int, types.Type] | None:
        type = self._type
        if not 0 <= slot < len(self):
            raise IndexError
        if isinstance(type, types.Array):
            offset = (slot - padding_of(type)) * layout_of(type.element, self._memory.turbo).size
            return (self._address + offset, type.element) if offset >= 0 else None
        assert isinstance(type, types.Record)
        field = type.body.fields[slot] if slot < len(type.body.fields) else _no_variants()
        return self._address + offset_of(type, field, self._memory.turbo), field.type

    def __getitem__(self, key: int | slice) -> Value:
        if isinstance(key, slice):
            return [self[slot] for slot in range(len(self))[key]]
        place = self._locate(key)
        return place and self._memory.value_at(*place)

    def __setitem__(self, key: int | slice, value: Value) -> None:
        if isinstance(key, slice):
            for slot, each in zip(range(len(self))[key], list(value), strict=True):
                self[slot] = each
        elif place := self._locate(key):
            self._memory.store_at(*place, value)


def _no_variants() -> NoReturn:
    hint = "copy the record to a variable with move"
    raise RunError("a variant part cannot be used through a pointer to other memory", hint)
