"""`--diff`: each record beside its result, as hunks in the main output. It mirrors `io.diff`."""

from scriptlangs.core.native.runtime import buffers, digits, memory, output
from scriptlangs.core.native.runtime.buffers import Buffer, content, put, put_byte, size_in
from scriptlangs.core.native.runtime.memory import (
    EMPTY,
    Text,
    after,
    between,
    copy,
    end_of,
    ends_with,
    literal,
    part,
)
from scriptlangs.core.native.subset import Record, inline, load8, static, store8
from scriptlangs.gsc.backends.native import protocol
from scriptlangs.gsc.backends.native.protocol import NEWLINE
from scriptlangs.gsc.backends.native.runtime import records
from scriptlangs.gsc.io.diff import CONTEXT

# The host holds the rest of a longer hunk.
_MAX_HELD = 1 << 18


class _Hunks(Record):
    is_open: bool
    is_held: bool  # the host has some of the added lines
    has_spilled: bool  # it has some of the hunk
    kept: int  # lines
    old_start: int
    new_start: int
    old_count: int
    new_count: int


heading = static(Buffer)
result = static(Buffer)
_old = static(Buffer)
_body = static(Buffer)
_added = static(Buffer)
_kept = static(Buffer)
_hunks = static(_Hunks)


def begin() -> None:
    for buffer in (result, _old, _body, _added, _kept):
        buffers.clear(buffer)
    _hunks.is_open = _hunks.is_held = _hunks.has_spilled = False
    _hunks.kept = _hunks.old_count = _hunks.new_count = 0


def pair(old: Text) -> None:
    """What is in `result` takes the place of `old`."""
    is_whole = ends_with(old, NEWLINE) and (
        not size_in(result) or ends_with(content(result), NEWLINE)
    )
    if size_in(_old) or not is_whole:
        put(_old, old)
        old = content(_old)
    if is_whole:
        _compare(old)


def finish() -> None:
    _compare(content(_old))
    _close()


def _compare(old: Text) -> None:
    new = content(result)
    if memory.same(old, new):
        _keep(old)
    else:
        start = end = 0
        if not (_is_one_line(old) and _is_one_line(new)):
            start, end = _common_lines(old, new)
            _keep(part(old, 0, start))
        _change(part(old, start, old.size - end), part(new, start, new.size - end))
        _keep(after(old, old.size - end))
    buffers.clear(_old)
    buffers.clear(result)


@inline
def _is_one_line(text: Text) -> bool:
    return records.line_end(text.start, end_of(text)) == end_of(text)


@inline
def _line_before(start: int, end: int) -> Text:
    return between(memory.after_last(start, end - 1, NEWLINE), end)


def _common_lines(old: Text, new: Text) -> tuple[int, int]:
    """The size of the equal lines at the start, and of those at the end."""
    shorter, end = min(old.size, new.size), 0
    equal = min(memory.common_size(old.start, new.start, shorter), shorter)
    start = memory.after_last(old.start, old.start + equal, NEWLINE) - old.start
    while start + end < shorter:
        last = _line_before(old.start + start, end_of(old) - end)
        if not memory.same(last, _line_before(new.start + start, end_of(new) - end)):
            break
        end += last.size
    return start, end


def _keep(lines: Text) -> None:
    if lines.size:
        count = memory.count_byte(part(lines, 0, lines.size - 1), NEWLINE) + 1
        _hunks.old_count += count
        _hunks.new_count += count
        _hunks.kept += count
        put(_kept, lines)
        if _hunks.kept > 2 * CONTEXT and (_hunks.is_open or size_in(_kept) > 1 << 14):
            _close()
            _trim_kept()


def _trim_kept() -> None:
    start, _hunks.kept = _kept.end, min(_hunks.kept, CONTEXT)
    for _ in range(_hunks.kept):
        start = _line_before(_kept.start, start).start
    buffers.splice(_kept, 0, start - _kept.start, EMPTY)


def _change(old: Text, new: Text) -> None:
    if not _hunks.is_open:
        _trim_kept()
        _hunks.is_open = True
        _hunks.old_start = _hunks.old_count - _hunks.kept
        _hunks.new_start = _hunks.new_count - _hunks.kept
    if _hunks.kept:
        _join_added()
        _put_marked(_body, ord(" "), content(_kept))
        buffers.clear(_kept)
        _hunks.kept = 0
    _hunks.old_count += _put_marked(_body, ord("-"), old)
    _hunks.new_count += _put_marked(_added, ord("+"), new)
    if size_in(_body) + size_in(_added) > _MAX_HELD:
        _hunks.is_held = _hunks.has_spilled = True
        _hand_over()


def _hand_over() -> None:
    output.put_event(protocol.HOLD_HUNK, content(_body), False)
    output.put_event(protocol.HOLD_ADDED, content(_added), False)
    buffers.clear(_body)
    buffers.clear(_added)


def _join_added() -> None:
    if _hunks.is_held:
        _hand_over()
        output.put_event(protocol.JOIN_ADDED, EMPTY, False)
        _hunks.is_held = False
    put(_body, content(_added))
    buffers.clear(_added)


def _put_marked(buffer: Buffer, sign: int, lines: Text) -> int:
    """Gives their number."""
    count = 0
    while lines.size:
        first = between(lines.start, records.line_end(lines.start, end_of(lines)))
        target = buffers.reserve(buffer, first.size + 1)
        store8(target, sign)
        copy(target + 1, first)
        buffer.end = target + 1 + first.size
        lines, count = after(lines, first.size), count + 1
    if count and load8(lines.start - 1) != NEWLINE:
        put(buffer, literal(b"\n\\ No newline at end of file\n"))
    return count


def _put_span(sign: Text, start: int, end: int) -> None:
    put(output.main, sign)
    put(output.main, digits.integer_text(start + (end > start)))
    if end - start != 1:
        put_byte(output.main, ord(","))
        put(output.main, digits.integer_text(end - start))


def _close() -> None:
    if not _hunks.is_open:
        return
    _hunks.is_open = False
    end, beyond = _kept.start, max(_hunks.kept - CONTEXT, 0)
    for _ in range(_hunks.kept - beyond):
        end = records.line_end(end, _kept.end)
    _join_added()
    _put_marked(_body, ord(" "), between(_kept.start, end))
    put(output.main, content(heading))
    _put_span(literal(b"@@ -"), _hunks.old_start, _hunks.old_count - beyond)
    _put_span(literal(b" +"), _hunks.new_start, _hunks.new_count - beyond)
    put(output.main, literal(b" @@\n"))
    if _hunks.has_spilled:
        _hunks.has_spilled = False
        output.put_event(protocol.WRITE_HUNK, EMPTY, False)
    put(output.main, content(_body))
    buffers.clear(heading)
    buffers.clear(_body)
