"""Turns input, however it was saved, into blocks of whole lines in UTF-8."""

import codecs
import os
import re
import stat
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from scriptlangs.core.encodings import encode, find_mark, may_become_mark
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.run.streams import widen_pipe

BLOCK_SIZE = 1 << 17
# Input is taken to end its lines with CR alone once this much has had CR and no LF.
_CR_EVIDENCE = 1 << 20
# What comes back as too short is offered again only at twice the size, once it is this long.
_PATIENCE = 1 << 20
_LONG_STREAM = 1 << 20
# Where a span may end: before a further record, which starts within this many bytes.
_BOUNDARIES = {"line": rb"\n(?=(?s:.))", "paragraph": rb"\n[ \t]*\r?\n(?=[ \t]*\S)"}
_BOUNDARY_REACH = 1 << 14


class Block(NamedTuple):
    """Whole lines. Only a block that ends the input can lack the last newline."""

    data: bytes
    is_final: bool
    had_cr: bool = False  # its lines ended in CR alone, and now end in LF


class Source(NamedTuple):
    read: Callable[[int], bytes]  # what is there, up to a size; waits only if that is nothing
    descriptor: int | None = None
    size: int | None = None
    is_direct: bool = False  # `read` gives the file behind `descriptor`, and buffers nothing
    close: Callable[[], None] = lambda: None


class Span(NamedTuple):
    """Whole lines of a file in UTF-8, which any thread can read for itself."""

    descriptor: int
    offset: int
    size: int
    is_final: bool

    def read_into(self, buffer: memoryview) -> int:
        return os.preadv(self.descriptor, [buffer], self.offset)

    def last_bytes(self, count: int) -> bytes:
        return os.pread(self.descriptor, count, self.offset + self.size - count)


def file_size(descriptor: int | None) -> int | None:
    """The size of a regular file; None for a pipe or a terminal."""
    status = None if descriptor is None else os.fstat(descriptor)
    return status.st_size if status and stat.S_ISREG(status.st_mode) else None


class Reader:
    """One input. A byte-order mark overrides `encoding`."""

    def __init__(
        self, source: Source, name: str, encoding: str, warn: Callable[[str, str], None]
    ) -> None:
        self.name = name
        self.size = source.size
        self.close = source.close
        self._source = source
        self.is_csv = False
        self.has_lf_in_cells = False  # while the records end in CR alone
        self._warn = warn
        self._warned = False
        # Given the UTF-8 of each piece that had to be decoded from another encoding.
        self.on_decoded: Callable[[bytes], object] = lambda data: None
        self.on_read: Callable[[], object] = lambda: None
        start = more = source.read(BLOCK_SIZE)
        while more and may_become_mark(start):
            start += (more := source.read(BLOCK_SIZE))
        self.size_read = len(start)
        self.mark, marked = find_mark(start)
        self.encoding = marked or encoding
        is_wide = self.encoding.startswith(("utf-16", "utf-32"))
        self.is_binary = b"\0" in start[:8192] and not (self.mark or is_wide)
        self._start = start[len(self.mark) :]
        self._source_is_done = not more
        self._held: list[bytes] = []  # the start of a line
        self._returned: list[Block] = []
        self._too_short = b""
        self._seen_newline = self._had_cr = self._ever_had_cr = self._is_done = False
        errors = "strict" if self.encoding.startswith("utf") else "surrogateescape"
        self._decoder = codecs.getincrementaldecoder(self.encoding)(errors)
        if self.encoding == "utf-8" and _looks_like_utf16(start[:256]):
            order = "le" if start[0] else "be"
            self._warn_once(
                f"this looks like UTF-16; to read it so, give --encoding utf-16-{order}"
            )

    def read(self, size: int = BLOCK_SIZE) -> Block | None:
        """The next block, as soon as a line has arrived; None at the end."""
        pieces, self._too_short = [self._too_short], b""
        length = len(pieces[0])
        least = 2 * length if length > _PATIENCE else length + 1
        block = None
        while length < least and not (block and block.is_final):
            if not (block := self._returned.pop() if self._returned else self._next_block(size)):
                break
            pieces.append(block.data)
            length += len(block.data)
        if not length:
            return None
        if block and not pieces[0] and len(pieces) == 2:
            return block
        return Block(b"".join(pieces), not block or block.is_final, self._had_cr)

    def claim(self, size: int, record: str) -> Span | None:
        """About `size` bytes of such records, passed over unread, where the input allows that."""
        descriptor = self._source.descriptor
        is_as_saved = self.encoding == "utf-8" and self._seen_newline and not self._ever_had_cr
        if descriptor is None or not (self._source.is_direct and is_as_saved):
            return None
        if self._start or self._source_is_done:
            return None
        waiting = [self._too_short, *[block.data for block in self._returned], *self._held]
        with suppress(OSError):
            position = os.lseek(descriptor, 0, os.SEEK_CUR)
            start = position - sum(map(len, waiting))
            if record == "file":
                end = file_size(descriptor) or 0
            else:
                end = _boundary_after(descriptor, start + size + 2 * len(self._too_short), record)
            if end > start:
                self.size_read += os.lseek(descriptor, end, os.SEEK_SET) - position
                self._too_short, self._returned, self._held = b"", [], []
                self._is_done = self._source_is_done = record == "file"
                self.on_read()
                return Span(descriptor, start, end - start, self._is_done)
        return None

    def gather(self, size: int, may_wait: bool) -> Block | None:
        """All the lines that have arrived, up to about `size` bytes."""
        first = self.read(size) if may_wait else self._arrived(size)
        if not first or len(first.data) > size // 2:
            return first
        last, pieces, length = first, [first.data], len(first.data)
        while length <= size // 2 and not last.is_final and (more := self._arrived(size - length)):
            if more.had_cr != first.had_cr:
                self.give_back(more)
                break
            last, length = more, length + len(more.data)
            pieces.append(more.data)
        return last._replace(data=b"".join(pieces))

    def _arrived(self, size: int) -> Block | None:
        return self._returned.pop() if self._returned else self._next_block(size, may_wait=False)

    @property
    def has_more(self) -> bool:
        """True only if something follows the latest block."""
        return bool(self._returned or any(self._held))

    def give_back(self, block: Block) -> None:
        """Make `block` the next one again."""
        if self._too_short:
            self._returned.append(Block(self._too_short, False, self._had_cr))
            self._too_short = b""
        if block.data:
            self._returned.append(block)

    def ask_for_more(self, unfinished: bytes) -> None:
        """The next block starts with `unfinished`, and is longer or final."""
        self._too_short = unfinished

    def is_ready(self) -> bool:
        """Whether more input is there, or its end, so that reading on will not have to wait."""
        descriptor = self._source.descriptor
        if self._returned or self._source_is_done or self.size is not None:
            return True
        if descriptor is None or os.name == "nt":
            return False
        import select

        return bool(select.select([descriptor], [], [], 0)[0])

    def warn_of_invalid_bytes(self) -> None:
        self._warn_once(
            f"some bytes are not valid {self.encoding.upper()} and pass through unchanged; "
            "name the encoding with --encoding"
        )

    def _warn_once(self, message: str) -> None:
        if not self._warned:
            self._warned = True
            self._warn(self.name, message)

    def _next_block(self, size: int, may_wait: bool = True) -> Block | None:
        held = self._held
        while not self._is_done:
            if not (may_wait or self._start or self.is_ready()):
                return None
            chunk = self._next_chunk(size)
            if self.is_csv and not (self._seen_newline or self.has_lf_in_cells) and b"\n" in chunk:
                self.has_lf_in_cells = self._ever_had_cr or _starts_as_mac_csv([*held, chunk])
            if cut := 0 if self.has_lf_in_cells else chunk.rfind(b"\n") + 1:
                self._seen_newline, self._had_cr = True, False
            elif self.has_lf_in_cells or (not self._seen_newline and self.size_read > _CR_EVIDENCE):
                # The last CR may yet turn out to have an LF after it.
                cut = chunk.rfind(b"\r", 0, -1) + 1
            if cut and not self._is_done:
                data = b"".join([*held, memoryview(chunk)[:cut]])
                held[:] = [chunk[cut:]]
                return self._block(data, False)
            held.append(chunk)
        data = b"".join(held)
        held.clear()
        return self._block(data, True) if data else None

    def _block(self, data: bytes, is_final: bool) -> Block:
        if not self._seen_newline and b"\r" in data:
            data, self._had_cr, self._ever_had_cr = data.replace(b"\r", b"\n"), True, True
        return Block(data, is_final, self._had_cr)

    def _next_chunk(self, size: int) -> bytes:
        """UTF-8, and perhaps empty. Sets `_is_done` with the last."""
        chunk, self._start = self._start, b""
        if not chunk and not self._source_is_done:
            chunk = self._source.read(size)
            if self.size is None and self.size_read < _LONG_STREAM <= self.size_read + len(chunk):
                widen_pipe(self._source.descriptor)
            self.size_read += len(chunk)
            self.on_read()
        self._is_done = self._source_is_done = not chunk
        if self.encoding == "utf-8":
            return chunk
        try:
            data = encode(self._decoder.decode(chunk, final=not chunk))
        except UnicodeError as error:
            reason = getattr(error, "reason", error)
            message = f"'{self.name}' is not valid {self.encoding.upper()}: {reason}"
            raise RunError(message) from None
        self.on_decoded(data)
        return data


def _boundary_after(descriptor: int, offset: int, record: str) -> int:
    """0 if none is near."""
    pattern = _BOUNDARIES.get(record, _BOUNDARIES["line"])
    found = re.search(pattern, os.pread(descriptor, _BOUNDARY_REACH, offset))
    return offset + found.end() if found else 0


def _starts_as_mac_csv(pieces: list[bytes]) -> bool:
    """Whether the first LF is inside quotes, after a CR that is outside them."""
    before = b"".join(pieces).partition(b"\n")[0].split(b'"')
    return len(before) % 2 == 0 and any(b"\r" in each for each in before[::2])


def _looks_like_utf16(start: bytes) -> bool:
    nuls = max(start[0::2].count(0), start[1::2].count(0))
    return len(start) >= 10 and nuls > len(start) * 0.45 and b"\0\0" not in start
