"""Lends a module bytes to read and room to write, so that it seldom has to ask."""

import io
import struct
from contextlib import suppress

from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.host.marshalling import Marshalling
from scriptlangs.pascal.backends.native.host.memory import Memory
from scriptlangs.pascal.backends.native.layouts import Layouts
from scriptlangs.pascal.library.turbo.io_errors import checked
from scriptlangs.pascal.model import types
from scriptlangs.pascal.runtime.failures import Failure, trappable
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.text import StandardFiles, TextFile
from scriptlangs.pascal.runtime.values import Value

# The fields of a `runtime.files.File`.
_POSITION, _LIMIT, _END, _STOP, _CELL, _STATE, _WHOLE, _UNIT, _LOG, _LOGGED, _MOST = range(11)
_PAIR = struct.Struct("<2I")
_LEAST_WINDOW, _MOST_WINDOW = 1 << 8, 1 << 16
_ROOM = 1 << 16
_SLACK = 32
# A file that is much moved about in is lent whole, once that costs less than the moves so far.
_MOST_WHOLE, _LEAST_SEEKS, _BYTES_A_SEEK = 1 << 26, 8, 1 << 14
_LOG_SIZE = 8 * protocol.MAX_LOGGED


class _Port:
    """The host's side of the record at `address`."""

    def __init__(self, memory: Memory, address: int, file: Value) -> None:
        self.address = address
        self.fields = memory.view(address, protocol.FILE_SIZE).cast("I")
        self.file = file
        self.window = self.window_size = self.lent = 0
        self.wanted = _LEAST_WINDOW  # it grows while whole windows are used up
        self.room = self.sent = self.quiet_depth = 0
        self.had_room = False  # before the operation in hand
        self.cell = self.cell_size = 0
        self.loaded = b""
        self.seeks = self.log = 0


def _unit_of(file: Value) -> int:
    """The bytes that positions count in. Fewer than that at the end of the file are ignored."""
    return getattr(file, "record_size", 1)


def _emit_items(file: Value, data: bytes) -> None:
    file.emit(data)


class Windows:
    def __init__(self, machine: Machine, memory: Memory, layouts: Layouts) -> None:
        self._machine = machine
        self._memory = memory
        self._layouts = layouts
        self.marshalling = Marshalling(machine, memory, layouts, self.file_at)
        self._emit_items = (checked() if layouts.turbo else trappable(clears=False))(_emit_items)
        self._ports: dict[int, _Port] = {}
        self._writers: dict[_Port, None] = {}
        self._wholes: dict[_Port, None] = {}
        machine.before_stalling = self.settle_all
        self.touched: list[_Port] = []  # by the operation in hand
        standard = machine.service(StandardFiles)
        for index, name in enumerate(("input", "output", "error")):
            address = protocol.STANDARD_FILES + index * protocol.FILE_SIZE
            self._ports[address] = _Port(self._memory, address, getattr(standard, name, None))
        self._input, self._output, _ = self._ports.values()

    def _port(self, address: int, type: types.Type) -> _Port:
        if address not in self._ports:
            self._ports[address] = _Port(self._memory, address, self._machine.storage.maker(type)())
        return self._ports[address]

    def file_at(self, address: int, type: types.Type) -> Value:
        """Python's file, once it has taken back all that it has lent."""
        self.touched.append(port := self._port(address, type))
        port.had_room = port in self._writers
        self._settle(port)
        return port.file

    def _settle(self, port: _Port) -> None:
        if port in self._writers:
            del self._writers[port]
            try:
                self._send(port)
            finally:
                port.fields[_END] = port.fields[_STOP] = 0
        if port in self._wholes:
            self._write_back(port)
            del self._wholes[port]
            port.fields[_WHOLE] = port.fields[_UNIT] = 0
            port.fields[_LOG] = port.fields[_LOGGED] = 0
        if port.lent:
            used, lent, port.lent = port.fields[_POSITION] - port.window, port.lent, 0
            port.fields[_POSITION] = port.fields[_LIMIT] = 0
            port.wanted = min(4 * port.wanted, _MOST_WINDOW) if 2 * used > lent else _LEAST_WINDOW
            port.file.skip(used)
        if port.cell and (state := port.fields[_STATE]):
            port.fields[_STATE] = protocol.NOT_LOADED
            is_changed = self._memory.read(port.cell, port.cell_size) != port.loaded
            if state == protocol.ASSIGNED or (state == protocol.LOADED and is_changed):
                type = port.file.type.component
                self._machine.storage.store(
                    port.file, 0, type, self.marshalling.load(port.cell, type)
                )

    def settle_input(self) -> None:
        self._settle(self._input)

    def settle_all(self) -> None:
        for port in self._ports.values():
            self._settle(port)

    def _send(self, port: _Port) -> None:
        start, port.sent = port.sent, port.fields[_END]
        if start < port.sent:
            self._emit(port, self._memory.read(start, port.sent - start))

    def _emit(self, port: _Port, data: bytes) -> None:
        """A failure is also trapped if it would have been when the room was lent."""
        machine, file = self._machine, port.file
        usual = machine.quiet_depth
        machine.quiet_depth = usual or port.quiet_depth
        try:
            if isinstance(file, TextFile):
                file.write(data)
                file.flush_pending()
            else:
                self._emit_items(file, data)
        finally:
            machine.quiet_depth = usual

    def drain(self) -> None:
        """Before anything that could notice what has been written."""
        self.touched.clear()
        for port in [*self._wholes]:  # a write that fails settles every port
            self._write_back(port)
        for port in [*self._writers]:
            if port in self._writers and port.fields[_END] != port.room:
                self._send(port)
                port.sent = port.fields[_END] = port.room if port in self._writers else 0

    def _write_back(self, port: _Port) -> None:
        log, count = port.fields[_LOG], port.fields[_LOGGED]
        port.fields[_LOGGED] = 0
        writes = [(port.window, port.fields[_LIMIT] - port.window)]
        if count <= protocol.MAX_LOGGED:
            writes = sorted({*_PAIR.iter_unpack(self._memory.read(log, 8 * count))})
        for address, size in writes:
            port.file.reader.seek(address - port.window)
            port.file.emit(self._memory.read(address, size))
        if writes:
            port.file.reader.seek(0)

    def note_seek(self, port: _Port) -> None:
        file, machine = port.file, self._machine
        port.seeks += 1
        if port.seeks % _LEAST_SEEKS or isinstance(file, TextFile) or file.reader is None:
            return
        if machine.io_error or machine.errors[0] or file.read_ahead() or file.is_standard:
            return
        position, size = file.reader.tell(), file.reader.seek(0, io.SEEK_END)
        is_due = max(position, 1) <= size <= min(_MOST_WHOLE, port.seeks * _BYTES_A_SEEK)
        is_due &= not size % _unit_of(file)
        file.reader.seek(0 if is_due else position)
        if not is_due:
            return
        self._lend(port, file.look_ahead(size), position, spare=size // 2 + _ROOM)
        port.seeks, self._wholes[port] = 0, None
        port.fields[_WHOLE], port.fields[_UNIT] = port.window, _unit_of(file)
        if file.writer is not None and "a" not in getattr(file.writer, "mode", ""):
            port.log = port.log or self._memory.enter("allocate", _LOG_SIZE)
            port.fields[_LOG], port.fields[_LOGGED] = port.log, 0
            port.fields[_MOST] = port.window + port.window_size

    def show_output(self) -> None:
        """Unlike the rest, it can be called while the module runs."""
        if self._output in self._writers:
            self._send(self._output)

    def lend_room(self, port: _Port) -> None:
        """After a write that has gone well."""
        file = port.file
        is_gathered = not file.is_standard or port is self._output
        if is_gathered and file.writer is not None and not self._machine.io_error:
            port.room = port.sent = port.room or self._memory.enter("allocate", _ROOM + _SLACK)
            port.fields[_END], port.fields[_STOP] = port.room, port.room + _ROOM
            self._writers[port], port.quiet_depth = None, self._machine.quiet_depth
            self._memory.words[protocol.WRITES_FILES // 8] |= port is not self._output

    def return_room(self) -> None:
        for port in self.touched:
            if port.had_room and not port.file.has_failed:
                self.lend_room(port)

    def write(self, address: int, text: bytes) -> None:
        self.drain()
        file = self.file_at(address, types.TEXT)
        file.write(text)
        file.flush_pending()
        self.lend_room(self._ports[address])

    def refill(self, address: int) -> int:
        """How many bytes there are to read. If none, the operation itself says why."""
        if (port := self._ports.get(address)) is None:
            return 0
        self.drain()
        self._settle(port)
        data, component, unit = b"", port.file.type.component, _unit_of(port.file)
        size = max(self._layouts.size(component) if component else 1, unit)
        if port.file.reader is not None and not self._machine.io_error:
            with suppress(Failure, OSError):
                data = port.file.look_ahead(-(-port.wanted // size) * size)
        self._lend(port, data[: len(data) - len(data) % unit], 0)
        return port.lent

    def _lend(self, port: _Port, data: bytes, position: int, spare: int = 0) -> None:
        if len(data) + spare > port.window_size:
            self._free(port.window, port.window_size)
            port.window_size = max(len(data) + spare, 2 * port.window_size)
            port.window = self._memory.enter("allocate", port.window_size)
        self._memory.write(port.window, data)
        port.lent = len(data)
        port.fields[_POSITION], port.fields[_LIMIT] = (
            port.window + position,
            port.window + port.lent,
        )

    def load_buffer(self, address: int, type: types.File) -> None:
        assert type.component
        self.drain()
        port = self._port(address, type)
        had_room = port in self._writers
        self._settle(port)
        if not port.cell:
            port.cell_size = self._layouts.size(type.component)
            port.cell = self._memory.enter("allocate", port.cell_size + 1)
        self._memory.write(port.cell, bytes(port.cell_size))
        if (value := port.file[0]) is not None:
            self.marshalling.store(port.cell, type.component, value)
        port.loaded = self._memory.read(port.cell, port.cell_size)
        port.fields[_CELL] = port.cell
        port.fields[_STATE] = protocol.UNDEFINED if value is None else protocol.LOADED
        if had_room:
            self.lend_room(port)

    def forget_touched(self) -> None:
        """Their variables have ended."""
        for port in self.touched:
            del self._ports[port.address]
            self._free(port.window, port.window_size)
            self._free(port.room, _ROOM + _SLACK)
            self._free(port.log, _LOG_SIZE)
            self._free(port.cell, port.cell_size + 1)
            self._free(port.address, protocol.FILE_SIZE)
        self.touched.clear()

    def _free(self, block: int, size: int) -> None:
        if block:
            self._memory.enter("free", block, size)
