"""Files of components, and binary files. Both hold values as `packing` sets them out."""

from scriptlangs.pascal.model.types import Type
from scriptlangs.pascal.runtime.failures import Failure, failing, trappable
from scriptlangs.pascal.runtime.files import File
from scriptlangs.pascal.runtime.packing import packer_of
from scriptlangs.pascal.runtime.values import Value, is_undefined


class TypedFile(File):
    """`_ahead` is read but not consumed; if `_is_loaded`, `_cell` holds it as a value."""

    __slots__ = ("_ahead", "_cell", "_is_loaded")

    def restart(self) -> None:
        self._ahead = b""
        self._is_loaded = False
        if hasattr(self, "_cell"):
            self._clear_buffer()
            return
        type = self.type.component
        self._cell = [self.machine.storage.maker(type)() if type and type.is_aggregate else None]

    def _clear_buffer(self) -> None:
        type, storage = self.type.component, self.machine.storage
        if not (type and type.is_aggregate):
            self._cell[0] = None
        elif self.machine.dialect.iso:
            storage.store(self._cell, 0, type, storage.maker(type)())

    def read_ahead(self) -> int:
        return len(self._ahead)

    def _peek(self, count: int) -> bytes:
        if self.reader is None:
            self.require_reader()
        if len(self._ahead) < count:
            try:
                self._ahead += self.reader.read(count - len(self._ahead))
            except OSError:
                with failing("ReadFailure", f"read {self}"):
                    raise
        return self._ahead[:count]

    def take(self, count: int) -> bytes:
        data = self._peek(count)
        self._ahead = self._ahead[count:]
        self._is_loaded = False
        return data

    def _decode(self, type: Type) -> Value:
        """The next value, which stays unread."""
        layout = packer_of(self.machine, type)
        data = self._peek(layout.size)
        if not data:
            raise self.past_the_end()
        if len(data) < layout.size:
            self.take(layout.size)
            message = (
                f"{self} ends within a value: {len(data)} of its {layout.size} bytes are there"
            )
            raise Failure("UnexpectedEOF", message, "was it written with another type?")
        return layout.unpack(data)

    @trappable(True, clears=False)
    def eof(self) -> bool:
        if self.reader is None:
            self.require_open()
            return True
        return not (self._ahead or self._peek(1))

    @trappable(clears=False)
    def _load(self) -> None:
        type = self.type.component
        if type and self.reader is not None and self._peek(1):
            self.machine.storage.store(self._cell, 0, type, self._decode(type))
            self._is_loaded = True

    def __getitem__(self, key: int) -> Value:
        if not self._is_loaded:
            self._load()
        return self._cell[0]

    def __setitem__(self, key: int, value: Value) -> None:
        self[0]
        self._cell[0] = value

    def read(self, type: Type) -> Value:
        """The next value; if that fails and the failure is trapped, a blank one."""
        value = self._read(type)
        return self.machine.storage.maker(type)() if value is None else value

    @trappable(clears=False)
    def _read(self, type: Type) -> Value:
        if self._is_loaded:
            value = self.machine.storage.cloner(type)(self._cell[0])
            self._clear_buffer()
        else:
            value = self._decode(type)
        self.take(packer_of(self.machine, type).size)
        return value

    @trappable(clears=False)
    def get(self) -> None:
        self._read(self._component())

    def _component(self) -> Type:
        if self.type.component is None:
            raise Failure("FileBufferIsEmpty", "a binary file has no buffer variable")
        return self.type.component

    @trappable(clears=False)
    def write(self, type: Type, value: Value) -> None:
        self.emit(packer_of(self.machine, type).pack(value))
        self._clear_buffer()

    @trappable(clears=False)
    def put(self) -> None:
        self.require_writer()
        type, value = self._component(), self._cell[0]
        if value is None or (self.machine.dialect.iso and is_undefined(value, type)):
            raise self.empty_buffer()
        self.write(type, value)
