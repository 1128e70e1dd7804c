"""A module's memory, as the host sees it. No address that a program can make leads outside it."""

from scriptlangs.core.native import mailbox
from scriptlangs.core.native.machine import Machine
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.runtime.checks import bad_access


class Memory:
    def __init__(self, machine: Machine) -> None:
        self.enter = machine.enter
        self._machine = machine
        self._bytes = machine.memory()
        fixed = self._bytes[: protocol.END]
        # Those at the addresses of `protocol`, by an eighth of the address.
        self.words, self.reals = fixed.cast("q"), fixed.cast("d")

    def whole(self) -> memoryview:
        if self.words[mailbox.HEAP_END // 8] > len(self._bytes):
            self._bytes = self._machine.memory()
        return self._bytes

    def view(self, address: int, size: int) -> memoryview:
        if address + size > len(self._bytes):
            self._bytes = self._machine.memory()
        if not 0 <= address <= address + size <= len(self._bytes):
            raise bad_access()
        return self._bytes[address : address + size]

    def read(self, address: int, size: int) -> bytes:
        return self.view(address, size).tobytes()

    def write(self, address: int, data: bytes) -> None:
        self.view(address, len(data))[:] = data

    def number(self, address: int, size: int = 8, is_signed: bool = False) -> int:
        return int.from_bytes(self.view(address, size), "little", signed=is_signed)

    def set_number(self, address: int, value: int, size: int = 8) -> None:
        self.write(address, (value % 256**size).to_bytes(size, "little"))

    def scratch(self, data: bytes) -> int:
        """The address of a copy that lasts until the statement ends."""
        start = self.words[protocol.SCRATCH_TOP // 8]
        if start + len(data) > self.words[protocol.SCRATCH_END // 8]:
            raise MemoryError
        self.words[protocol.SCRATCH_TOP // 8] = start + len(data)
        self.write(start, data)
        return start

    def text_of(self, handle: int) -> bytes:
        return self.read(handle + protocol.SHARED_HEADER, self.number(handle + 8, 4))

    def new_text(self, text: bytes) -> int:
        return self.enter("make_text", self.scratch(text), len(text)) if text else 0


def as_word(number: int) -> int:
    return (number + (1 << 63)) % (1 << 64) - (1 << 63)
