"""@match, and the edits of the line that it has to follow.

A block that only replaces its matches finds each when it gets to it. One that edits elsewhere too
has them all queued first, since an edit drops the matches that it touches.
"""

from typing import NoReturn

from scriptlangs.core.native.runtime import buffers
from scriptlangs.core.native.runtime.buffers import Buffer, content, size_in
from scriptlangs.core.native.runtime.memory import Text, between, end_of
from scriptlangs.core.native.subset import (
    Known,
    Record,
    below,
    host,
    inline,
    load64,
    size_of,
    static,
)
from scriptlangs.gsc.backends.native.runtime import line, searching, texts
from scriptlangs.gsc.backends.native.runtime.line import current
from scriptlangs.gsc.backends.native.runtime.plan import Matcher, plan

# What has happened to the current match. Outside a regex block there is none.
_NONE, _INTACT, _REPLACED, _DROPPED = range(4)
_GONE = -1 << 62


class _Match(Record):
    state: int
    offset: int  # once it is dropped, the index at which it stood
    size: int
    marks: int
    groups: int
    is_last: bool


class _Waiting(Record):
    """A queued match; its marks follow. An edit before it leaves its distance as it is."""

    distance: int  # from the end of the line, less the queue's `bias`


class _Queue(Record):
    stride: int
    bias: int


_WAITING = size_of(_Waiting)
_match = static(_Match)
_dropped_text = static(Buffer)
_waiting = static(Buffer)
_queue = static(_Queue)


@host
def refuse_group(number: int, groups: int) -> NoReturn: ...


@inline
def begin(matcher: Matcher, is_queued: Known[bool]) -> None:
    searching.begin(matcher, current.tail)
    _match.is_last = False
    if is_queued:
        _fill_queue(matcher)


def _fill_queue(matcher: Matcher) -> None:
    marks = Text(matcher.marks, 16 * (matcher.groups + 1))
    buffers.clear(_waiting)
    _queue.stride, _queue.bias = _WAITING + marks.size, 0
    while searching.next_match(matcher):
        buffers.put_word(_waiting, end_of(current.tail) - searching.found(matcher).start)
        buffers.put(_waiting, marks)


@inline
def advance(matcher: Matcher, is_queued: Known[bool]) -> bool:
    """Make the next match the current one."""
    if is_queued:
        return not _match.is_last and _dequeue(matcher.groups)
    if _match.is_last or not searching.next_match(matcher):
        return False
    distance = end_of(matcher.search.text) - searching.found(matcher).start
    _visit(matcher.marks, matcher.groups, distance)
    return True


@inline
def _span(marks: int) -> Text:
    return between(load64(marks), load64(marks + 8))


@inline
def _visit(marks: int, groups: int, distance: int) -> None:
    _match.state, _match.marks, _match.groups = _INTACT, marks, groups
    _match.offset, _match.size = line.size() - distance, _span(marks).size


def _dequeue(groups: int) -> bool:
    while size_in(_waiting):
        first = _Waiting(_waiting.start)
        _waiting.start += _queue.stride
        if first.distance != _GONE:
            _visit(first.address + _WAITING, groups, first.distance + _queue.bias)
            return True
    return False


@inline
def end() -> None:
    _match.state = _NONE
    if plan.edits:
        _waiting.start = _waiting.end


@inline
def match_text() -> Text:
    return _span(_match.marks) if _match.state == _INTACT else _changed_text()


def _changed_text() -> Text:
    if _match.state == _REPLACED:
        return line.piece(_match.offset, _match.offset + _match.size)
    return content(_dropped_text) if _match.state else line.line_content()


def match_start() -> int:
    if _match.state == _DROPPED:
        return _match.offset
    return line.index_at(_match.offset) if _match.state else 0


def group(number: int) -> Text:
    groups = _match.groups if _match.state else 0
    if below(groups, number):
        refuse_group(number, groups)
    return searching.group_at(_match.marks, number) if _match.state else line.line_content()


def set_match(text: Text) -> None:
    if not _match.state:
        set_content(text)
    elif _match.state == _DROPPED:
        buffers.assign(_dropped_text, text)
    else:
        line.splice(_match.offset, _match.size, text)
        _match.state, _match.size, current.fields_cut = _REPLACED, text.size, -1


def _drop() -> None:
    if _match.state in (_INTACT, _REPLACED):
        buffers.assign(_dropped_text, match_text())
        _match.offset, _match.state = match_start(), _DROPPED


def set_line(text: Text) -> None:
    if _match.state:
        _drop()
        _match.is_last = True
    elif not line.is_edited() and (text.start == current.tail.start and text.size == line.size()):
        return
    line.replace_all(text)


def set_content(text: Text) -> None:
    edit(0, line.line_content().size, text)
    current.fields_cut = -1


def edit_line(verb: int, index: int, count: int, new: Text) -> None:
    removed = texts.removed_by(verb, index, count, new, line.line_length())
    offset = line.offset_of(index)
    edit(offset, line.offset_of(index + removed) - offset, new)
    current.fields_cut = -1


def edit(offset: int, count: int, new: Text) -> None:
    """The caller sees to the fields."""
    if _match.state and (count or new.size):
        _follow_edit(offset, offset + count, new.size - count)
    line.splice(offset, count, new)


def _follow_edit(start: int, end: int, growth: int) -> None:
    if _match.state != _DROPPED:
        if _match.offset >= end:
            _match.offset += growth
        elif _match.offset + _match.size > start:
            _drop()
    if not size_in(_waiting):
        return
    base, address = line.size() - _queue.bias, _waiting.start
    last = _Waiting(_waiting.end - _queue.stride)
    if last.distance != _GONE and base - last.distance + _span(last.address + 8).size < start:
        _queue.bias += growth
        return
    while address < _waiting.end:
        waiting = _Waiting(address)
        if waiting.distance != _GONE:
            offset = base - waiting.distance
            if offset >= end:
                return
            is_touched = offset + _span(address + _WAITING).size > start
            waiting.distance = _GONE if is_touched else waiting.distance + growth
        address += _queue.stride
