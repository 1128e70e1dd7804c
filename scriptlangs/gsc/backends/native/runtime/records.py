"""Where records end, and how their lines did.

*Endings* are two kinds of line end in one integer: for a record's last newline, and for the others.
"""

from scriptlangs.core.native.runtime import buffers
from scriptlangs.core.native.runtime.buffers import Buffer, put, put_byte, scratch
from scriptlangs.core.native.runtime.memory import (
    Text,
    between,
    count_byte,
    end_of,
    ends_with,
    find_byte,
)
from scriptlangs.core.native.subset import inline, load8, load16, store8
from scriptlangs.gsc.backends.native.protocol import CR, CRLF, LF, NEWLINE, RETURN
from scriptlangs.gsc.backends.native.runtime import csv
from scriptlangs.gsc.backends.native.runtime.plan import plan

_BOTH = RETURN | NEWLINE << 8


@inline
def endings_of(inner: int, last: int) -> int:
    return inner << 2 | last


@inline
def last_of(endings: int) -> int:
    return endings & 3


@inline
def line_end(start: int, end: int) -> int:
    return min(find_byte(start, end, NEWLINE) + 1, end)


def blank_line_end(start: int, end: int) -> int:
    """`start` if the line is not blank."""
    position = start
    while position < end and load8(position) in (ord(" "), ord("\t")):
        position += 1
    if position == end or load8(position) == NEWLINE:
        return min(position + 1, end)
    return position + 2 if position + 1 < end and load16(position) == _BOTH else start


@inline
def is_gap(start: int, end: int) -> bool:
    """Whether the record there is the blank lines between paragraphs."""
    return plan.record == "paragraph" and blank_line_end(start, end) > start


def _paragraph_end(start: int, end: int, is_final: bool) -> int:
    position = start
    if is_gap(start, end):
        while is_gap(position, end):
            position = blank_line_end(position, end)
        return position
    while position < end and not is_gap(position, end):
        position = line_end(position, end)
    return position if position < end or is_final else start


@inline
def record_end(start: int, end: int, is_final: bool) -> int:
    """`start` if the record is not complete."""
    if plan.record == "line":
        return line_end(start, end)
    if plan.record == "csv":
        return csv.record_end(start, end)
    if plan.record == "paragraph":
        return _paragraph_end(start, end, is_final)
    return end if is_final else start


def unify(record: Text, forced: int, usual: int) -> tuple[Text, int]:
    """The record as a script sees it, and its endings. `forced` counts unless it is negative.

    It may overwrite the record's last CR with a newline.
    """
    has_newline = ends_with(record, NEWLINE)
    has_both = has_newline and record.size > 1 and load8(end_of(record) - 2) == RETURN
    body = Text(record.start, record.size - has_newline - has_both)
    last = CRLF if has_both else LF if has_newline else usual
    inner, text = LF if plan.record == "csv" else last, Text(record.start, record.size - has_both)
    if has_both:
        store8(end_of(body), NEWLINE)
    if plan.record != "line" and find_byte(body.start, end_of(body), NEWLINE) < end_of(body):
        _put_without_returns(body)
        is_uniform = body.size - buffers.size_in(scratch) == count_byte(body, NEWLINE)
        put(scratch, between(end_of(body), end_of(text)))
        unified = buffers.take(scratch)
        inner = CRLF if is_uniform else LF
        text = unified if is_uniform or forced >= 0 else text
    return text, endings_of(inner, last) if forced < 0 else forced


def _put_without_returns(text: Text) -> None:
    position, end = text.start, end_of(text)
    while position < end:
        newline = find_byte(position, end, NEWLINE)
        has_return = position < newline < end and load8(newline - 1) == RETURN
        put(scratch, between(position, newline - has_return))
        if newline < end:
            put_byte(scratch, NEWLINE)
        position = newline + 1


def put_restored(buffer: Buffer, text: Text, endings: int) -> None:
    position, end = text.start, end_of(text)
    while position < end:
        newline = find_byte(position, end, NEWLINE)
        put(buffer, between(position, newline))
        if newline < end:
            kind = last_of(endings) if newline + 1 == end else endings >> 2
            if kind != LF:
                put_byte(buffer, RETURN)
            if kind != CR:
                put_byte(buffer, NEWLINE)
        position = newline + 1
