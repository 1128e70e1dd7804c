"""The commands and functions on text."""

from typing import NoReturn

from scriptlangs.core.native.runtime import arena, buffers, heap, measures, memory, tables, utf8
from scriptlangs.core.native.runtime.buffers import Buffer, content, put, scratch
from scriptlangs.core.native.runtime.measures import length, offset_of
from scriptlangs.core.native.runtime.memory import (
    EMPTY,
    Text,
    after,
    between,
    copy,
    end_of,
    find_byte,
    part,
)
from scriptlangs.core.native.runtime.tables import Table
from scriptlangs.core.native.subset import below, host, inline, load8, move, store8
from scriptlangs.gsc.backends.native.runtime import searching
from scriptlangs.gsc.backends.native.runtime.plan import Matcher
from scriptlangs.gsc.model.texts import DELETE, EVERY, REPLACE, SETCHAR


@host
def refuse_span(size: int, first: int, last: int) -> NoReturn: ...


@host
def refuse_edit(verb: int, index: int, count: int, new: Text, size: int) -> NoReturn: ...


@host
def refuse_occurrence(number: int) -> NoReturn: ...


@inline
def check_span(size: int, first: int, last: int) -> None:
    if first < 0 or last >= size or last < first - 1:
        refuse_span(size, first, last)


@inline
def substr(text: Text, first: int, last: int) -> Text:
    if measures.seen.beyond_ascii:
        return _wide_substr(text, first, last)
    check_span(text.size, first, last)
    return part(text, first, last + 1)


def _wide_substr(text: Text, first: int, last: int) -> Text:
    size = length(text)
    check_span(size, first, last)
    if size == text.size:
        return part(text, first, last + 1)
    return part(text, offset_of(text, first), offset_of(text, last + 1))


def removed_by(verb: int, index: int, count: int, new: Text, size: int) -> int:
    """How many characters a command takes out of a text of `size`."""
    removed = count if verb == DELETE else verb == SETCHAR
    needed = max(removed, verb in (SETCHAR, DELETE))
    if index < 0 or removed < 0 or index + needed > size or (verb == SETCHAR and not new.size):
        refuse_edit(verb, index, count, new, size)
    return min(length(new), size - index) if verb == REPLACE else removed


def _edited_span(verb: int, index: int, count: int, new: Text, text: Text) -> tuple[int, int]:
    removed = removed_by(verb, index, count, new, length(text))
    return offset_of(text, index), offset_of(text, index + removed)


def edited(verb: int, index: int, count: int, new: Text, text: Text) -> Text:
    start, end = _edited_span(verb, index, count, new, text)
    return arena.joined(arena.joined(part(text, 0, start), new), after(text, end))


def edit_variable(verb: int, index: int, count: int, new: Text, variable: Buffer) -> None:
    start, end = _edited_span(verb, index, count, new, content(variable))
    buffers.splice(variable, start, end - start, new)


def edit_entry(table: Table, key: Text, verb: int, index: int, count: int, new: Text) -> None:
    edit_variable(verb, index, count, new, tables.buffer_of(tables.entry_for(table, key)))


def reverse(text: Text) -> Text:
    result = Text(arena.allocate(text.size), text.size)
    position, target = text.start, end_of(result)
    while position < end_of(text):
        width = utf8.width_at(position)
        target -= width
        for offset in range(width):
            store8(target + offset, load8(position + offset))
        position += width
    return result


def repeat(text: Text, count: int) -> Text:
    if count <= 0 or not text.size:
        return EMPTY
    if count > heap.MAX_SIZE:
        heap.out_of_memory()
    size, done = text.size * count, text.size
    start = arena.allocate(size)
    copy(start, text)
    while done < size:
        move(start + done, start, min(done, size - done))
        done *= 2
    return Text(start, size)


def find_text(text: Text, sought: Text) -> int:
    offset = memory.find(text, sought)
    return offset if offset <= 0 else measures.index_at(text, offset)


def find_pattern(text: Text, matcher: Matcher) -> int:
    if not searching.matches(text, matcher):
        return -1
    return measures.index_at(text, searching.found(matcher).start - text.start)


@inline
def occurrence(number: int) -> int:
    if number < 1:
        refuse_occurrence(number)
    return number


def _finish_replacing(text: Text, done: int) -> Text:
    if done == text.start and not buffers.size_in(scratch):
        return text
    put(scratch, between(done, end_of(text)))
    return buffers.take(scratch)


def replace_text(text: Text, old: Text, new: Text, which: int) -> Text:
    done, rest, count = text.start, text, 0
    while old.size and (which == EVERY or count < which):
        offset = memory.find(rest, old)
        if offset < 0:
            break
        rest, count = after(rest, offset + old.size), count + 1
        if which in (EVERY, count):
            put(scratch, between(done, rest.start - old.size))
            put(scratch, new)
            done = rest.start
    return _finish_replacing(text, done)


def replace_pattern(text: Text, matcher: Matcher, new: Text, which: int, has_groups: bool) -> Text:
    done, count = text.start, 0
    searching.begin(matcher, text)
    while (which == EVERY or count < which) and searching.next_match(matcher):
        count += 1
        if which in (EVERY, count):
            found = searching.found(matcher)
            put(scratch, between(done, found.start))
            put(scratch, _put_groups(new, matcher.marks) if has_groups else new)
            done = end_of(found)
    return _finish_replacing(text, done)


def _put_groups(template: Text, marks: int) -> Text:
    """Gives what follows the last group that the template names."""
    done, position, last = template.start, template.start, end_of(template) - 1
    while True:
        position = find_byte(position, last, ord("\\")) + 1
        if position > last:
            return between(done, last + 1)
        if below(load8(position) - ord("0"), 10):
            put(scratch, between(done, position - 1))
            put(scratch, searching.group_at(marks, load8(position) - ord("0")))
            done = position + 1
