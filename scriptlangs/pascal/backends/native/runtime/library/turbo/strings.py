"""The string routines of `system` and `sysutils`."""

from scriptlangs.core.integers import INT32_MAX
from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import EMPTY, Text
from scriptlangs.core.native.subset import below, inline, load8, move
from scriptlangs.pascal.backends.native.runtime import editing, scratch, texts
from scriptlangs.pascal.backends.native.runtime.asking import python
from scriptlangs.pascal.backends.native.runtime.cells import Cell
from scriptlangs.pascal.backends.native.runtime.editing import ALL, CAPITALS, SMALL_LETTERS

_REPLACE_ALL, _IGNORE_CASE = range(2)
_SPACE, _QUOTE = b" '"


def repeated(text: Text, count: int) -> Text:
    size = text.size * max(count, 0)
    if size > INT32_MAX:
        python.refuse(text, count)
    start, done = scratch.allocate(size), min(text.size, size)
    memory.copy(start, Text(text.start, done))
    while done < size:
        move(start + done, start, min(done, size - done))
        done *= 2
    return Text(start, size)


@inline
def of_char(char: int, count: int) -> Text:
    if count > INT32_MAX:
        python.refuse(char, count)
    return editing.run_of(char, count)


@inline
def spaces(count: int) -> Text:
    return editing.run_of(_SPACE, count)


@inline
def copy(text: Text, start: int, count: int = ALL) -> Text:
    return editing.sliced(text, max(start, 1) - 1, count)


@inline
def left(text: Text, count: int) -> Text:
    return texts.cut(text, max(count, 0))


@inline
def right(text: Text, count: int) -> Text:
    return memory.after(text, text.size - left(text, count).size)


@inline
def position(part: Text, text: Text, start: int = 1) -> int:
    return editing.position(part, text, start - 1) if start > 0 else 0


@inline
def insert(part: Text, variable: Cell, place: int) -> None:
    editing.splice(variable, max(place, 1) - 1, 0, part)


@inline
def delete(variable: Cell, start: int, count: int) -> None:
    if start > 0 and count > 0:
        editing.splice(variable, start - 1, count, EMPTY)


@inline
def append(variable: Cell, text: Text) -> None:
    editing.splice(variable, ALL, 0, text)


@inline
def upper(text: Text) -> Text:
    return editing.recased(text, SMALL_LETTERS)


@inline
def lower(text: Text) -> Text:
    return editing.recased(text, CAPITALS)


@inline
def upper_char(char: int) -> int:
    return editing.recased_char(char, SMALL_LETTERS)


@inline
def lower_char(char: int) -> int:
    return editing.recased_char(char, CAPITALS)


def trim(text: Text) -> Text:
    return trim_right(trim_left(text))


@inline
def trim_left(text: Text) -> Text:
    return editing.trimmed_left(text, 0, _SPACE)


@inline
def trim_right(text: Text) -> Text:
    return editing.trimmed_right(text, 0, _SPACE)


@inline
def order(a: Text, b: Text) -> int:
    return editing.sign_of(memory.difference(a, b))


@inline
def order_of_text(a: Text, b: Text) -> int:
    return editing.sign_of(editing.recased_difference(a, b, CAPITALS))


def difference(a: Text, b: Text) -> int:
    shorter = min(a.size, b.size)
    found = memory.difference(Text(a.start, shorter), Text(b.start, shorter))
    return found if found else editing.sign_of(a.size - b.size)


@inline
def difference_of_text(a: Text, b: Text) -> int:
    return editing.recased_difference(a, b, SMALL_LETTERS)


same = memory.same


@inline
def same_text(a: Text, b: Text) -> bool:
    return a.size == b.size and not difference_of_text(a, b)


def replace(text: Text, old: Text, new: Text, flags: int) -> Text:
    most = ALL if editing.is_member(_REPLACE_ALL, flags) else 1
    return editing.replaced(text, old, new, most, editing.is_member(_IGNORE_CASE, flags))


def quoted(text: Text, char: int = _QUOTE) -> Text:
    start = scratch.top()
    scratch.add_byte(char)
    for address in range(text.start, memory.end_of(text)):
        scratch.add_byte(load8(address))
        if load8(address) == char:
            scratch.add_byte(char)
    scratch.add_byte(char)
    return scratch.since(start)


is_in_set = editing.is_member


def is_delimiter(delimiters: Text, text: Text, place: int) -> bool:
    if not below(place - 1, text.size):
        return False
    return editing.has_byte(delimiters, load8(text.start + place - 1))


def last_delimiter(delimiters: Text, text: Text) -> int:
    place = text.size
    while place and not is_delimiter(delimiters, text, place):
        place -= 1
    return place
