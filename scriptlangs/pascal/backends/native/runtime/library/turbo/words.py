"""The string routines of `strutils`."""

from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import EMPTY, Text
from scriptlangs.core.native.subset import inline, load8, load64, store8
from scriptlangs.pascal.backends.native.runtime import (
    cells,
    editing,
    scratch,
    shared,
    splitting,
    texts,
)
from scriptlangs.pascal.backends.native.runtime.cells import Cell
from scriptlangs.pascal.backends.native.runtime.editing import ALL, CAPITALS
from scriptlangs.pascal.backends.native.runtime.library.turbo import strings
from scriptlangs.pascal.backends.native.runtime.shared import Span

_SPACE = ord(" ")
_TO_THE_END = -1
_SET_SIZE = 32

reverse = editing.backwards


@inline
def stuff(text: Text, start: int, count: int, part: Text) -> Text:
    return editing.spliced(text, max(start - 1, 0), count, part)


@inline
def contains(text: Text, part: Text) -> bool:
    return editing.position(part, text, 0) > 0


def contains_text(text: Text, part: Text) -> bool:
    mark = scratch.top()
    is_found = contains(editing.recased(text, CAPITALS), editing.recased(part, CAPITALS))
    scratch.release(mark)
    return is_found


def starts(part: Text, text: Text) -> bool:
    return memory.same(part, texts.cut(text, part.size))


def ends(part: Text, text: Text) -> bool:
    return memory.same(part, strings.right(text, part.size))


def starts_text(part: Text, text: Text) -> bool:
    return strings.same_text(part, texts.cut(text, part.size))


def ends_text(part: Text, text: Text) -> bool:
    return strings.same_text(part, strings.right(text, part.size))


def _index(text: Text, choices: Span, ignores_case: bool) -> int:
    for place in range(choices.length):
        choice = shared.text_of(load64(choices.start + 8 * place))
        if strings.same_text(text, choice) if ignores_case else memory.same(text, choice):
            return place
    return -1


@inline
def index(text: Text, choices: Span) -> int:
    return _index(text, choices, False)


@inline
def index_text(text: Text, choices: Span) -> int:
    return _index(text, choices, True)


@inline
def matches(text: Text, choices: Span) -> bool:
    return index(text, choices) >= 0


@inline
def matches_text(text: Text, choices: Span) -> bool:
    return index_text(text, choices) >= 0


@inline
def replace(text: Text, old: Text, new: Text) -> Text:
    return editing.replaced(text, old, new, ALL, False)


@inline
def replace_text(text: Text, old: Text, new: Text) -> Text:
    return editing.replaced(text, old, new, ALL, True)


def last_position(part: Text, text: Text, end: int = _TO_THE_END) -> int:
    if not part.size or end > text.size:
        return 0
    for offset in range((text.size if end == _TO_THE_END else end) - part.size, -1, -1):
        if memory.starts_with(text.start + offset, part):
            return offset + 1
    return 0


def nth_position(part: Text, text: Text, number: int) -> int:
    place = 0
    for _ in range(number):
        place = editing.position(part, text, place)
        if not place:
            break
    return place


def _surrounded(text: Text, char: int, before: int, after: int) -> Text:
    start = editing.run_of(char, before).start
    scratch.add(text)
    editing.run_of(char, after)
    return scratch.since(start)


@inline
def fill_left(char: int, text: Text, width: int) -> Text:
    return _surrounded(text, char, width - text.size, 0)


@inline
def fill_right(char: int, text: Text, width: int) -> Text:
    return _surrounded(text, char, 0, width - text.size)


@inline
def pad_left(text: Text, width: int, char: int = _SPACE) -> Text:
    return fill_left(char, text, width)


@inline
def pad_right(text: Text, width: int, char: int = _SPACE) -> Text:
    return fill_right(char, text, width)


def pad_center(text: Text, width: int) -> Text:
    if text.size >= width:
        return text
    blanks = width // 2 - text.size // 2
    return _surrounded(text, _SPACE, blanks, width - text.size - blanks)


@inline
def without(text: Text, char: int = _SPACE) -> Text:
    return replace(text, texts.character(char), EMPTY)


@inline
def before(text: Text, char: int = _SPACE) -> Text:
    return memory.between(text.start, memory.find_byte(text.start, memory.end_of(text), char))


def take_before(variable: Cell, char: int = _SPACE) -> Text:
    taken = scratch.copied(before(cells.text_of(variable), char))
    editing.splice(variable, 0, taken.size + 1, EMPTY)
    return taken


@inline
def _skip(text: Text, offset: int, delimiters: int, is_delimiter: bool) -> int:
    """The offset after a run of delimiters, or of other characters."""
    while offset < text.size:
        if editing.is_member(load8(text.start + offset), delimiters) != is_delimiter:
            break
        offset += 1
    return offset


@inline
def is_blank(text: Text, blanks: int) -> bool:
    return _skip(text, 0, blanks, True) == text.size


def _next_word(text: Text, offset: int, delimiters: int) -> int:
    return _skip(text, _skip(text, offset, delimiters, False), delimiters, True)


def count(text: Text, delimiters: int) -> int:
    found, offset = 0, _skip(text, 0, delimiters, True)
    while offset < text.size:
        found, offset = found + 1, _next_word(text, offset, delimiters)
    return found


def word_position(number: int, text: Text, delimiters: int) -> int:
    offset = _skip(text, 0, delimiters, True)
    while number > 1 and offset < text.size:
        number, offset = number - 1, _next_word(text, offset, delimiters)
    return offset + 1 if number == 1 and offset < text.size else 0


def word(number: int, text: Text, delimiters: int) -> Text:
    offset = word_position(number, text, delimiters) - 1
    if offset < 0:
        return EMPTY
    return memory.part(text, offset, _skip(text, offset, delimiters, False))


@inline
def split(text: Text, separator: Text) -> int:
    return splitting.at_text(text, separator, splitting.KEEP_ALL)


def field(number: int, text: Text, delimiters: int) -> Text:
    offset = 0
    while number > 1 and offset < text.size:
        number, offset = number - 1, _skip(text, offset, delimiters, False) + 1
    if number != 1:
        return EMPTY
    return memory.part(text, offset, _skip(text, offset, delimiters, False))


def _position_of_member(chars: int, text: Text, start: int = 1) -> int:
    offset = _skip(text, max(start - 1, 0), chars, False)
    return offset + 1 if offset < text.size else 0


def _position_of_char(chars: Text, text: Text, start: int = 1) -> int:
    for offset in range(max(start - 1, 0), text.size):
        if editing.has_byte(chars, load8(text.start + offset)):
            return offset + 1
    return 0


position_of_any = _position_of_member, _position_of_char


def _trim(text: Text, chars: int) -> Text:
    return _trim_right(_trim_left(text, chars), chars)


@inline
def _trim_left(text: Text, chars: int) -> Text:
    return memory.after(text, _skip(text, 0, chars, True))


def _trim_right(text: Text, chars: int) -> Text:
    size = text.size
    while size and editing.is_member(load8(text.start + size - 1), chars):
        size -= 1
    return Text(text.start, size)


def _as_set(chars: Span) -> int:
    members = editing.run_of(0, _SET_SIZE).start
    for address in range(chars.start, chars.start + chars.length):
        byte = members + (load8(address) >> 3)
        store8(byte, load8(byte) | 1 << (load8(address) & 7))
    return members


def _trim_listed(text: Text, chars: Span) -> Text:
    return _trim(text, _as_set(chars))


def _trim_listed_left(text: Text, chars: Span) -> Text:
    return _trim_left(text, _as_set(chars))


def _trim_listed_right(text: Text, chars: Span) -> Text:
    return _trim_right(text, _as_set(chars))


trim = _trim, _trim_listed
trim_left = _trim_left, _trim_listed_left
trim_right = _trim_right, _trim_listed_right
