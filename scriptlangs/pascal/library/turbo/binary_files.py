"""Typed and untyped files as Free Pascal has them: rows of records of one size."""

import io

from scriptlangs.pascal.library.turbo.io_errors import checked
from scriptlangs.pascal.model import types
from scriptlangs.pascal.runtime.failures import Failure, failing
from scriptlangs.pascal.runtime.files import File
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.packing import packer_of
from scriptlangs.pascal.runtime.values import Value

_UNTYPED_RECORD = 128


class BinaryFile(File):
    __slots__ = ("record_size",)

    def __init__(self, machine: Machine, type: types.File) -> None:
        super().__init__(machine, type)
        self.choose_record_size(None)

    def choose_record_size(self, size: int | None) -> None:
        if size is None:
            component = self.type.component
            size = packer_of(self.machine, component).size or 1 if component else _UNTYPED_RECORD
        self.record_size: int = size

    def restart(self) -> None:
        """Nothing is read ahead."""

    def read_ahead(self) -> int:
        return 0

    def take(self, count: int) -> bytes:
        self.require_reader()
        try:
            data: bytes = self.reader.read(count)
        except OSError:
            with failing("ReadFailure", f"read {self}"):
                raise
        return data

    def emit(self, data: bytes) -> None:
        if self.is_standard:
            self.machine.context.flush()  # what `output` has gathered comes first
        super().emit(data)

    def position(self) -> int:
        with failing("FilePosFailure", f"tell the position in {self}"):
            return self.seekable().tell() // self.record_size

    def count(self) -> int:
        with failing("FileSizeFailure", f"tell the size of {self}"):
            stream = self.seekable()
            here, end = stream.tell(), stream.seek(0, io.SEEK_END)
            stream.seek(here)
            return end // self.record_size

    @checked(False)
    def eof(self) -> bool:
        if self.reader is not None:
            with failing("ReadFailure", "read the file"):
                ahead = len(self.reader.peek(self.record_size))
            if ahead >= self.record_size or not self.reader.seekable():
                return not ahead
        return self.position() >= self.count()

    def read(self, type: types.Type) -> Value:
        """The next value; if that fails under `{$I-}`, a blank one."""
        value = self._read(type)
        return self.machine.storage.maker(type)() if value is None else value

    @checked()
    def _read(self, type: types.Type) -> Value:
        packer = packer_of(self.machine, type)
        data = self.take(packer.size)
        if len(data) < packer.size:
            raise self.cut_short(len(data) % self.record_size)
        return packer.unpack(data)

    def cut_short(self, spare_bytes: int) -> Failure:
        if not spare_bytes:
            return self.past_the_end()
        state = f"{spare_bytes} of its {self.record_size} bytes are there"
        return Failure("UnexpectedEOF", f"{self} ends within a record: {state}")

    @checked()
    def write(self, type: types.Type, value: Value) -> None:
        self.emit(packer_of(self.machine, type).pack(value))
