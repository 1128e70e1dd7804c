"""A slot and its read position, and the slots that hold streams."""

import io
from collections.abc import Callable
from contextlib import ExitStack
from typing import NoReturn

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.streams import Output
from scriptlangs.stril.faults import Fault
from scriptlangs.stril.values import MAX_LENGTH

NEWLINE = ord("\n")

_BLOCK_SIZE = 1 << 16


class Slot:
    """An empty slot. Subclasses fetch the blocks that it reads from.

    `lines` is a buffer with the block's whole lines, so that compiled code reads without a call
    into Python. When it gives nothing, `read` or `read_byte` has the real answer.
    """

    # Equal for slots that hold the same file; None where there is no file.
    identity: object = None

    def __init__(self, number: int) -> None:
        self.number = number
        self.write: Callable[[bytes], object] = self.refuse
        self._block = b""
        self._start = 0
        self.lines = io.BytesIO()

    @property
    def is_empty(self) -> bool:
        return type(self) is Slot

    def refuse(self, data: bytes = b"") -> NoReturn:
        hint = f"open one first, as in d|a<name.txt,f|a<{self.number}"
        raise Fault("parameter", f"no file is open in slot {self.number}", hint)

    def _fetch(self, position: int) -> bytes:
        """Some of the bytes from `position` on; none only at the end."""
        self.refuse()

    def flush(self) -> None:
        pass

    def close(self) -> None:
        pass

    def tell(self) -> int:
        return self._start + self.lines.tell()

    def quick_reader(self, zone: int) -> Callable[[int], bytes]:
        """A `read` that takes the most bytes to give, and looks only in `lines`."""
        if zone == NEWLINE:
            return self.lines.readline
        read_line, seek = self.lines.readline, self.lines.seek

        def read_zone(most: int) -> bytes:
            line = read_line(most)
            if end := line.find(zone) + 1:
                seek(end - len(line), io.SEEK_CUR)
                return line[:end]
            return line

        return read_zone

    def read(self, zone: int) -> bytes:
        """What `r` takes: up to and with a newline or the zone separator, and 127 bytes at most."""
        while True:
            at = self.lines.tell()
            piece = self._block[at : at + MAX_LENGTH]
            piece = piece[: piece.find(zone) + 1 or None]
            piece = piece[: piece.find(NEWLINE) + 1 or None]
            complete = piece and (piece[-1] in (zone, NEWLINE) or len(piece) == MAX_LENGTH)
            if complete or not self._refill():
                self.lines.seek(at + len(piece))
                return piece

    def read_byte(self) -> bytes:
        if self.lines.tell() == len(self._block) and not self._refill():
            return b""
        at = self.lines.tell()
        self.lines.seek(at + 1)
        return self._block[at : at + 1]

    def _refill(self) -> bool:
        more = self._fetch(self._start + len(self._block))
        if more:
            self._hold(self.tell(), self._block[self.lines.tell() :] + more)
        return bool(more)

    def _hold(self, start: int, block: bytes) -> None:
        self._start, self._block = start, block
        # The buffer stays the same object, because running code holds its methods.
        io.BytesIO.__init__(self.lines, block[: block.rfind(NEWLINE) + 1])


class Stream(Slot):
    """A standard stream, a pipe or a device: it has no position to go to."""

    def __init__(
        self, number: int, reader: io.BufferedReader | None, output: Output | None
    ) -> None:
        super().__init__(number)
        self._reader = reader
        self._output = output
        if output:
            self.write = output.write

    def refuse(self, data: bytes = b"") -> NoReturn:
        raise Fault("parameter", f"the stream in slot {self.number} cannot be used that way")

    def _fetch(self, position: int) -> bytes:
        return self._reader.read1(_BLOCK_SIZE) if self._reader else self.refuse()


class StandardInput(Stream):
    """Slot 0. A terminal stays in single-key mode from a `k` until `release_terminal`.

    So keys that are typed between one `k` and the next are not echoed either.
    """

    def __init__(self, context: Context, shared: bool) -> None:
        """`shared` takes only a line at a time, which leaves the rest to another reader."""
        super().__init__(0, context.stdin, None)
        self._context = context
        self._is_terminal = context.stdin.isatty()
        self._by_line = shared and not self._is_terminal
        self._key_mode: ExitStack | None = None

    def _fetch(self, position: int) -> bytes:
        if self._by_line:
            return self._context.stdin.readline(_BLOCK_SIZE)
        return super()._fetch(position)

    def read(self, zone: int) -> bytes:
        if self._key_mode:
            self.release_terminal()
        return super().read(zone)

    def read_byte(self) -> bytes:
        self.expect_key()
        return super().read_byte()

    def return_unread(self) -> None:
        """Put what was read ahead back into the run's input, for another reader."""
        from scriptlangs.core.run.lookahead import put_back

        put_back(self._context, self._block[self.lines.tell() :])
        self._hold(self.tell(), b"")

    def expect_key(self) -> None:
        if self._is_terminal and not self._key_mode:
            from scriptlangs.core.run.terminal import single_keys

            self._key_mode = ExitStack()
            self._key_mode.enter_context(single_keys(self._context))

    def release_terminal(self) -> None:
        if self._key_mode:
            self._key_mode.close()
            self._key_mode = None
