"""One instance of the interpreter, as Python sees it: its entries, its records and its values.

It runs in the run's own thread, and never for long without returning.
"""

import ctypes
import os
from collections.abc import Callable
from functools import cache
from typing import cast

from scriptlangs.core.native import mailbox
from scriptlangs.core.native.library import Compiled, Instance, Trap
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.values import layout
from scriptlangs.pika_strings.native.runtime.objects import OMITTED, UNREAD, WIDTH, String
from scriptlangs.pika_strings.native.runtime.state import State
from scriptlangs.pika_strings.runtime.support import Result, Unread
from scriptlangs.pika_strings.text.values import Value, text

_selector = cache(mailbox.selector)
_REQUEST, _WORDS = mailbox.REQUEST // 8, mailbox.WORDS // 8
_START, _SIZE = (layout(String)[name].offset // 4 for name in ("start", "size"))
# So many texts of such a size are remembered in both forms, since they tend to cross again.
_LONG, _REMEMBERED = 1000, 4
_PIECE = 1 << 14  # characters that cross at a time, so that a long text needs no third copy


class Module:
    def __init__(self, code: Compiled) -> None:
        """Raises `Unavailable`. It must be closed."""
        # Its only call is for want of memory, and a trap follows. No limit can land in `bool`.
        self._instance = Instance(code, cast("Callable[[], None]", bool))
        self.closed = False
        span = (ctypes.c_char * (1 << 32)).from_address(self._instance.base)
        self._bytes = memoryview(span).cast("B")
        self._halves, self.words = self._bytes.cast("I"), self._bytes.cast("q")
        self._long: dict[int, str] = {}  # each with a count
        self.words[mailbox.SEED // 8] = int.from_bytes(os.urandom(7))
        self.words[mailbox.HAS_FAILED // 8] = 1
        self.enter("prepare")
        self._state, self._printed, self._found = self.words[_WORDS : _WORDS + 3]

    def close(self) -> None:
        """Any later use is a `ValueError`."""
        if not self.closed:
            self.closed = True
            self._long.clear()
            for view in (self.words, self._halves, self._bytes):
                view.release()
            self._instance.close()

    def enter(self, entry: str, *arguments: int) -> int:
        words, place = self.words, _WORDS
        words[_REQUEST] = _selector(entry)
        for argument in arguments:
            words[place] = argument
            place += 1
        try:
            self._instance.enter()
        except Trap:
            if words[_REQUEST] == _selector(entry):
                raise
            raise MemoryError from None
        return words[_WORDS]

    def register(self, name: str) -> int:
        """The index in `words` of a field of the state."""
        return (self._state + layout(State)[name].offset) // 8

    def field(self, record: type, address: int, name: str) -> int:
        _, offset, size = layout(record)[name]
        return (self._halves if size == 4 else self.words)[(address + offset) // size]

    def set_half(self, record: type, address: int, name: str, number: int) -> None:
        self._halves[(address + layout(record)[name].offset) // 4] = number

    def found(self, count: int) -> list[int]:
        """The entries that have just been listed."""
        first = self.field(Buffer, self._found, "start") // 4
        return self._halves[first : first + count].tolist()

    def take_printed(self) -> bytes:
        start, end = self._halves[self._printed // 4], self._halves[self._printed // 4 + 1]
        self._halves[self._printed // 4 + 1] = start
        return self._bytes[start:end].tobytes() if end > start else b""

    def value(self, word: int) -> Value:
        """Of a borrowed word."""
        return word >> 1 if word & 1 else self.text(word)

    def text(self, string: int) -> str:
        start, size = self._halves[string // 4 + _START], self._halves[string // 4 + _SIZE]
        if size > _LONG * WIDTH and string in self._long:
            return self._long[string]
        characters = str(self._bytes[start : start + size], "utf-32-le", "surrogatepass")
        if size > _LONG * WIDTH:
            self._remember(string, characters)
        return characters

    def argument(self, word: int) -> Value | None:
        return None if word == OMITTED else self.value(word)

    def take(self, word: int) -> Result:
        """Of a word whose count the module has handed over."""
        if word & 1:
            return word >> 1
        characters = self.text(word & ~UNREAD)
        self.enter("drop", word)
        return Unread(characters) if word & UNREAD else characters

    def word(self, value: Result) -> int:
        """With a count, for an entry to take over."""
        if isinstance(value, int):
            return value << 1 | 1
        if isinstance(value, Unread):
            return self.word(value.identifier) | UNREAD
        characters = text(value)
        if len(characters) <= _LONG:
            return self.new_string(characters)
        for string, known in self._long.items():
            if known is characters:
                self._halves[string // 4] += 1
                return string
        self._remember(string := self.new_string(characters), characters)
        return string

    def new_string(self, characters: str) -> int:
        string = self.enter("new_string", len(characters) * WIDTH)
        position = self._halves[string // 4 + _START]
        for start in range(0, len(characters), _PIECE):
            data = characters[start : start + _PIECE].encode("utf-32-le", "surrogatepass")
            self._bytes[position : position + len(data)] = data
            position += len(data)
        return string

    def _remember(self, string: int, characters: str) -> None:
        if len(self._long) == _REMEMBERED:
            del self._long[oldest := next(iter(self._long))]
            self.enter("drop", oldest)
        self._halves[string // 4] += 1
        self._long[string] = characters
