"""Turns input, however it was saved, into blocks of whole lines in UTF-8 with "\\n"."""

import codecs
import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

from scriptlangs.core.encodings import encode, find_mark, may_become_mark
from scriptlangs.core.errors import RunError, UsageError

BLOCK_SIZE = 1 << 17
# Input is taken to end its lines with CR alone once this much has had CR and no LF.
_CR_EVIDENCE = 1 << 20
_RUNS = rb"(?:[^\n]*+(?<=\r)\n)++|(?:[^\n]*+(?<!\r)\n)++"
_WITHOUT_MARK = {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}


class Block(NamedTuple):
    """Lines that all ended in `ending`. A last line without a newline is a block of its own."""

    data: bytes
    ending: bytes
    is_valid: bool  # as UTF-8


def check_encoding(name: str | None) -> str:
    try:
        encoding = codecs.lookup(name or "utf-8").name
        "a".encode(encoding, "surrogateescape").decode(encoding)
    except (LookupError, ValueError):
        message = f"unknown encoding '{name}'; some known ones are cp1252, latin-1 and utf-16-be"
        raise UsageError(message) from None
    return _WITHOUT_MARK.get(encoding, encoding)


class Reader:
    """One input. A byte-order mark overrides `encoding`."""

    def __init__(
        self,
        read: Callable[[int], bytes],
        name: str,
        encoding: str,
        warn: Callable[[str, str], None],
    ) -> None:
        self.name = name
        self._read = read
        self._warn = warn
        self._warned = False
        # Given the UTF-8 of each piece that had to be decoded from another encoding.
        self.on_decoded: Callable[[bytes], object] = lambda data: None
        start = more = read(BLOCK_SIZE)
        while more and may_become_mark(start):
            start += (more := read(BLOCK_SIZE))
        self.size_read = len(start)
        self.mark, marked = find_mark(start)
        self.encoding = marked or encoding
        self._start = start[len(self.mark) :]
        self._at_end = not more
        if self.encoding == "utf-8" and _looks_like_utf16(start[:256]):
            order = "le" if start[0] else "be"
            self._warn_once(
                f"this looks like UTF-16; to read it so, give --encoding utf-16-{order}"
            )

    def blocks(self) -> Iterator[Block]:
        """Each as soon as its lines have arrived."""
        held: list[bytes] = []
        held_size = 0
        ending = b"\n"
        seen_newline = False
        for chunk in self._chunks():
            cut = chunk.rfind(b"\n") + 1
            if cut:
                seen_newline = True
                data = b"".join([*held, memoryview(chunk)[:cut]])
                held = [chunk[cut:]]
                for lines, ending in _by_ending(data):
                    yield self._block(lines, ending)
                continue
            held.append(chunk)
            held_size += len(chunk)
            if not seen_newline and held_size > _CR_EVIDENCE:
                # The last CR may yet turn out to have an LF after it.
                cut = chunk.rfind(b"\r", 0, -1) + 1
                if cut:
                    data = b"".join([*held[:-1], chunk[:cut]])
                    held = [chunk[cut:]]
                    yield self._block(data.replace(b"\r", b"\n"), ending := b"\r")
        rest = b"".join(held)
        del held
        if not seen_newline and (cut := rest.rfind(b"\r") + 1):
            yield self._block(rest[:cut].replace(b"\r", b"\n"), ending := b"\r")
            rest = rest[cut:]
        if rest:
            yield self._block(rest, ending)

    def _block(self, data: bytes, ending: bytes) -> Block:
        try:
            if not data.isascii():
                data.decode()
        except UnicodeDecodeError:
            self._warn_once(
                f"some bytes are not valid {self.encoding.upper()} and pass through unchanged; "
                "name the encoding with --encoding"
            )
            return Block(data, ending, False)
        return Block(data, ending, True)

    def _warn_once(self, message: str) -> None:
        if not self._warned:
            self._warned = True
            self._warn(self.name, message)

    def _raw_chunks(self) -> Iterator[bytes]:
        if self._start:
            yield self._start
        while not self._at_end and (chunk := self._read(BLOCK_SIZE)):
            self.size_read += len(chunk)
            yield chunk

    def _chunks(self) -> Iterator[bytes]:
        if self.encoding == "utf-8":
            yield from self._raw_chunks()
            return
        errors = "strict" if self.encoding.startswith("utf") else "surrogateescape"
        decoder = codecs.getincrementaldecoder(self.encoding)(errors)
        for chunk in chain(self._raw_chunks(), [b""]):
            try:
                data = encode(decoder.decode(chunk, final=not chunk))
            except UnicodeError as error:
                reason = getattr(error, "reason", error)
                message = f"'{self.name}' is not valid {self.encoding.upper()}: {reason}"
                raise RunError(message) from None
            self.on_decoded(data)
            yield data


def _by_ending(data: bytes) -> list[tuple[bytes, bytes]]:
    """Whole lines as runs that end alike, each with "\\n" for its line ends."""
    if b"\r" not in data:
        return [(data, b"\n")]
    unified = data.replace(b"\r\n", b"\n")
    if len(unified) == len(data):
        return [(data, b"\n")]
    if len(data) - len(unified) == data.count(b"\n"):
        return [(unified, b"\r\n")]
    return [
        (run.replace(b"\r\n", b"\n"), b"\r\n") if run.endswith(b"\r\n") else (run, b"\n")
        for run in re.findall(_RUNS, data)
    ]


def _looks_like_utf16(start: bytes) -> bool:
    nuls = max(start[0::2].count(0), start[1::2].count(0))
    return len(start) >= 10 and nuls > len(start) * 0.45 and b"\0\0" not in start
