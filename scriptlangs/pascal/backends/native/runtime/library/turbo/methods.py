"""The methods of strings for which no routine does the same. They count from 0."""

from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import EMPTY, Text
from scriptlangs.core.native.subset import inline, load64
from scriptlangs.pascal.backends.native.runtime import cells, editing, scratch, shared, splitting
from scriptlangs.pascal.backends.native.runtime.cells import Cell
from scriptlangs.pascal.backends.native.runtime.editing import ALL
from scriptlangs.pascal.backends.native.runtime.library.turbo import words
from scriptlangs.pascal.backends.native.runtime.shared import Span


@inline
def length(text: Text) -> int:
    return text.size


@inline
def is_empty(text: Text) -> bool:
    return not text.size


@inline
def starts_with(text: Text, part: Text, ignores_case: bool) -> bool:
    return words.starts_text(part, text) if ignores_case else words.starts(part, text)


@inline
def ends_with(text: Text, part: Text, ignores_case: bool) -> bool:
    return words.ends_text(part, text) if ignores_case else words.ends(part, text)


@inline
def index(text: Text, part: Text, start: int) -> int:
    return editing.position(part, text, max(start, 0)) - 1


@inline
def last_index(text: Text, part: Text) -> int:
    return words.last_position(part, text, text.size) - 1


count = memory.count_byte


@inline
def substring(text: Text, start: int, count: int = ALL) -> Text:
    return editing.sliced(text, max(start, 0), count)


def remove(text: Text, start: int, count: int = ALL) -> Text:
    return editing.spliced(text, start, count, EMPTY) if start >= 0 and count > 0 else text


def insert(variable: Cell, place: int, part: Text) -> Text:
    editing.splice(variable, max(place, 0), 0, part)
    return scratch.copied(cells.text_of(variable))


def join(_: Text, separator: Text, parts: Span) -> Text:
    start = scratch.top()
    for place in range(parts.length):
        scratch.add(separator if place else EMPTY)
        scratch.add(shared.text_of(load64(parts.start + 8 * place)))
    return scratch.since(start)


split, split_at, split_at_chars = splitting.at_texts, splitting.at_text, splitting.at_chars
