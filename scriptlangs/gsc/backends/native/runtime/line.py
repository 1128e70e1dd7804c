"""The text of the current record: an edited `head`, and then a `tail` that is still as it was read.

Edits from left to right, the usual order, therefore only append. Offsets are in bytes.
"""

from typing import NoReturn

from scriptlangs.core.native.runtime import arena, buffers, measures, utf8
from scriptlangs.core.native.runtime.buffers import Buffer, content, size_in
from scriptlangs.core.native.runtime.memory import Text, after, end_of, ends_with, part
from scriptlangs.core.native.subset import Record, host, inline, static
from scriptlangs.gsc.backends.native.protocol import NEWLINE
from scriptlangs.gsc.backends.native.runtime import texts
from scriptlangs.gsc.backends.native.runtime.plan import plan

_UNKNOWN, _ASCII, _WIDE = range(3)


class _Line(Record):
    original: Text  # as the current block found it
    tail: Text
    fields_cut: int  # how many are known; -1 before the first cut
    width: int  # of its characters
    exists: bool
    is_edited: bool


current = static(_Line)
_head = static(Buffer)
_settled = static(Buffer)


@host
def refuse_no_line() -> NoReturn: ...


@inline
def need_line() -> None:
    if not current.exists:
        refuse_no_line()


@inline
def is_edited() -> bool:
    return plan.edits and current.is_edited


@inline
def load(text: Text) -> None:
    """It must not be edited."""
    current.tail, current.fields_cut, current.width = text, -1, _UNKNOWN
    if plan.edits:
        current.original = text


def load_copy(text: Text) -> None:
    buffers.assign(_settled, text)
    load(content(_settled))


@inline
def forget_edits() -> None:
    buffers.clear(_head)
    current.is_edited = False


def settle() -> None:
    """Make an edited line one text again."""
    _pull(size())
    buffers.swap(_head, _settled)
    forget_edits()
    load(content(_settled))


@inline
def size() -> int:
    return current.tail.size + (size_in(_head) if plan.edits else 0)


def _pull(offset: int) -> None:
    """Make the head reach this far. It has room for the tail, so it does not move."""
    count = offset - size_in(_head)
    if count > 0:
        buffers.append_other(_head, part(current.tail, 0, count))
        current.tail = after(current.tail, count)


@inline
def piece(start: int, end: int) -> Text:
    return _edited_piece(start, end) if is_edited() else part(current.tail, start, end)


def _edited_piece(start: int, end: int) -> Text:
    if start >= size_in(_head):
        return Text(current.tail.start + start - size_in(_head), end - start)
    _pull(end)
    return part(content(_head), start, end)


@inline
def line_text() -> Text:
    return _edited_piece(0, size()) if is_edited() else current.tail


@inline
def line_content() -> Text:
    text = line_text()
    return Text(text.start, text.size - ends_with(text, NEWLINE))


def splice(offset: int, count: int, new: Text) -> None:
    if buffers.holds(_head, new):
        new = arena.copied(new)
    current.is_edited = True
    if current.width == _ASCII and not utf8.is_ascii(new):
        current.width = _WIDE
    buffers.reserve(_head, new.size + current.tail.size)
    if offset >= size_in(_head):
        _pull(offset)
        buffers.append_other(_head, new)
        current.tail = after(current.tail, count)
    else:
        inside = min(count, size_in(_head) - offset)
        buffers.splice(_head, offset, inside, new)
        current.tail = after(current.tail, count - inside)
        buffers.reserve(_head, current.tail.size)


def replace_all(new: Text) -> None:
    current.is_edited, current.fields_cut, current.width = True, -1, _UNKNOWN
    buffers.assign(_head, new)
    current.tail = Text(end_of(current.original), 0)


@inline
def _is_ascii() -> bool:
    if measures.seen.beyond_ascii and current.width == _UNKNOWN:
        _find_width()
    return not measures.seen.beyond_ascii or current.width == _ASCII


def _find_width() -> None:
    is_ascii = utf8.is_ascii(content(_head)) and utf8.is_ascii(current.tail)
    current.width = _ASCII if is_ascii else _WIDE


@inline
def line_length() -> int:
    return size() if _is_ascii() else _wide_length()


def _wide_length() -> int:
    if not is_edited():
        return measures.length(current.tail)
    gone = measures.index_at(current.original, current.original.size - current.tail.size)
    return measures.length(content(_head)) + measures.length(current.original) - gone


def index_at(offset: int) -> int:
    if _is_ascii():
        return offset
    return measures.index_at(piece(0, offset), offset)


@inline
def offset_of(index: int) -> int:
    """The character exists, or is the one after the last."""
    return index if _is_ascii() else _wide_offset_of(index)


def _wide_offset_of(index: int) -> int:
    if not (is_edited() and size_in(_head)):
        return measures.offset_of(current.tail, index)
    missing = index + 1 - measures.length(content(_head))
    _pull(size_in(_head) + min(4 * missing, current.tail.size))
    return measures.offset_of(content(_head), index)


def line_substr(first: int, last: int) -> Text:
    texts.check_span(line_length(), first, last)
    return piece(offset_of(first), offset_of(last + 1))
