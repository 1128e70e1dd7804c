"""Cutting a text into a new dynamic array of strings. `option` is a `tstringsplitoptions`."""

import struct

from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import Text, between, end_of
from scriptlangs.core.native.subset import address_of, load8, load64, store64
from scriptlangs.pascal.backends.native.runtime import arrays, editing, shared
from scriptlangs.pascal.backends.native.runtime.shared import Span

KEEP_ALL, _EXCLUDE_EMPTY, _EXCLUDE_LAST_EMPTY = range(3)
# The shape of an element that is one handle.
_HANDLE = struct.pack("<6I", 8, 16, 0, 1, 0, 0)
_FIRST_ROOM = 8 * 8


def _with_part(parts: int, part: Text, option: int, is_last: bool) -> int:
    if not part.size and (option == _EXCLUDE_EMPTY or (option == _EXCLUDE_LAST_EMPTY and is_last)):
        return parts
    count = shared.span_of(parts).length
    if parts and 8 * (count + 1) <= shared.room_of(parts):
        shared.Shared(parts).length = count + 1
    elif parts:
        parts = arrays.resized(parts, count + 1, 8, address_of(_HANDLE))
    else:
        parts = shared.make(1, _FIRST_ROOM, address_of(_HANDLE))
    store64(shared.span_of(parts).start + 8 * count, shared.from_text(part))
    return parts


def at_text(text: Text, separator: Text, option: int) -> int:
    parts = 0
    while True:
        found = editing.position(separator, text, 0) - 1
        if found < 0:
            return _with_part(parts, text, option, True)
        parts = _with_part(parts, Text(text.start, found), option, False)
        text = memory.after(text, found + separator.size)


def at_chars(text: Text, chars: Span, option: int) -> int:
    parts, start = 0, text.start
    for address in range(text.start, end_of(text)):
        if editing.has_byte(Text(chars.start, chars.length), load8(address)):
            parts, start = _with_part(parts, between(start, address), option, False), address + 1
    return _with_part(parts, between(start, end_of(text)), option, True)


def _first_match(text: Text, separators: Span) -> int:
    """The size of the first separator that starts the text, or 0."""
    for index in range(separators.length):
        separator = shared.text_of(load64(separators.start + 8 * index))
        if 0 < separator.size <= text.size and memory.starts_with(text.start, separator):
            return separator.size
    return 0


def at_texts(text: Text, separators: Span, option: int) -> int:
    parts, start, address = 0, text.start, text.start
    while address < end_of(text):
        size = _first_match(between(address, end_of(text)), separators)
        if size:
            parts, start = _with_part(parts, between(start, address), option, False), address + size
        address += max(size, 1)
    return _with_part(parts, between(start, end_of(text)), option, True)
