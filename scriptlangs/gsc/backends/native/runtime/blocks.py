"""The loop over the records of one block of input, which is in the inbox."""

from scriptlangs.core.native.runtime import arena, buffers, calls, measures, memory, output, utf8
from scriptlangs.core.native.runtime.buffers import Buffer, content, put, size_in
from scriptlangs.core.native.runtime.memory import EMPTY, Text, between, end_of, ends_with, literal
from scriptlangs.core.native.subset import (
    Record,
    add_bytes,
    equal_bytes,
    hook,
    inline,
    load8,
    load_vector,
    splat,
    static,
    static_bytes,
    store8,
    store_vector,
    top_bits,
)
from scriptlangs.gsc.backends.native.patterns.probes import Probe
from scriptlangs.gsc.backends.native.protocol import (
    CRLF,
    INVALID_BYTES,
    LF,
    NEWLINE,
    NOT_FORCED,
    RETURN,
)
from scriptlangs.gsc.backends.native.runtime import (
    diff,
    flow,
    inputs,
    line,
    matches,
    records,
    scanning,
    writing,
)
from scriptlangs.gsc.backends.native.runtime.line import current
from scriptlangs.gsc.backends.native.runtime.plan import plan
from scriptlangs.gsc.backends.native.runtime.writing import destination, sink

# So much that no lane of a vector counts beyond 255.
_STRETCH = 16 * 254
_MAX_PAUSE = 64
_NOWHERE = 1 << 32


class _Block(Record):
    text: Text
    newlines: int
    has_returns: bool
    is_escaped: bool
    first_escape: int  # its address, until the warning is given
    first_line: int
    forced_endings: int  # or `NOT_FORCED`, which is negative
    usual_ending: int
    is_dropping_gap: bool
    record: Text  # the current one, as it was read
    pause: int  # how many lines go by before the next search ahead


_block = static(_Block)
_escaped = static(Buffer)
_lanes = static_bytes(16)


@hook
def run_rules() -> None: ...


@hook
def may_skip() -> bool:
    """False while a range is open."""


def survey(size: int) -> int:
    """Prepare the block, and count its newlines."""
    text = Text(calls.inbox.start, size)
    store_vector(end_of(text), splat(0))
    _block.newlines, _block.is_escaped, _block.has_returns = 0, False, False
    checked = text.start
    for start in range(text.start, end_of(text), _STRETCH):
        end = min(start + _STRETCH, end_of(text))
        if _survey_stretch(start, end) and not _block.is_escaped:
            measures.seen.beyond_ascii = True
            # A character may lie across the end, so the check goes on to a newline.
            beyond = records.line_end(end - 1, end_of(text)) if checked < end else checked
            checked = utf8.first_invalid(max(checked, start), beyond)
            _block.is_escaped = checked < beyond
    if _block.is_escaped:
        utf8.escape(text, _escaped)
    _block.text = content(_escaped) if _block.is_escaped else text
    _block.first_escape = (
        checked - text.start + _block.text.start if _block.is_escaped else _NOWHERE
    )
    return _block.newlines


def _survey_stretch(start: int, end: int) -> bool:
    """Whether it goes beyond ASCII."""
    counts, returns, union = splat(0), splat(0), splat(0)
    for position in range(start, end, 16):
        chunk = load_vector(position)
        counts = add_bytes(counts, equal_bytes(chunk, splat(NEWLINE)))
        returns |= equal_bytes(chunk, splat(RETURN))
        union |= chunk
    store_vector(_lanes, counts)
    for lane in range(16):
        _block.newlines += -load8(_lanes + lane) & 0xFF
    _block.has_returns |= top_bits(returns) != 0
    return top_bits(union) != 0


def start_work(has_line: bool, is_file: bool, line_number: int) -> None:
    """Whatever an earlier failure has left is cleared."""
    output.take_turns()
    arena.reset()
    for buffer in (buffers.scratch, flow.created, writing.afters):
        buffers.clear(buffer)
    line.forget_edits()
    matches.end()
    current.exists, inputs.state.line_number = has_line, line_number
    flow.state.stop, flow.state.status, flow.state.is_leaving = 0, -1, False
    sink.is_file, sink.endings = is_file, writing.plain_endings()
    _block.record = EMPTY


def take_block(
    first_line: int,
    is_final: bool,
    holds_last: bool,
    forced_inner: int,
    forced_last: int,
    usual_ending: int,
    is_dropping_gap: bool,
) -> tuple[int, int, int, bool]:
    """Gives the bytes that are left, the next line's number, and the last two arguments anew.

    With `holds_last`, the last record is left too.
    """
    position, end, mark = _block.text.start, end_of(_block.text), arena.mark()
    _block.first_line = inputs.state.line_number = first_line
    _block.forced_endings = NOT_FORCED
    if forced_last != NOT_FORCED:
        _block.forced_endings = records.endings_of(forced_inner, forced_last)
    _block.usual_ending, _block.is_dropping_gap = usual_ending, is_dropping_gap
    is_plain = not _block.has_returns and _block.forced_endings < 0
    is_plain &= usual_ending == LF or ends_with(_block.text, NEWLINE)
    next_search = position if _block.forced_endings < 0 or plan.is_quiet else end
    while position < end and not flow.state.stop:
        if plan.gate and position >= next_search and may_skip():
            position, next_search = _skip(position, end, plan.gate)
            if position == end:
                break
        record = between(position, records.record_end(position, end, is_final))
        if plan.record != "line" and not record.size:
            break
        if plan.looks_ahead:
            is_last = _is_last(end_of(record), end, is_final)
            if is_last and holds_last and not records.is_gap(position, end):
                break
            has_open_quote = plan.record == "csv" and end_of(record) < end
            inputs.state.is_last = is_last and is_final and not has_open_quote
        _block.record = record
        _warn_of_escapes_before(end_of(record))
        _take(record, is_plain)
        position = end_of(record)
        arena.release(mark)
    if is_plain and position > _block.text.start:
        _block.usual_ending = LF
    return _leave(between(position, end))


@inline
def _warn_of_escapes_before(position: int) -> None:
    if _block.first_escape < position:
        _block.first_escape = _NOWHERE
        output.put_event(INVALID_BYTES, EMPTY, False)


def _leave(rest: Text) -> tuple[int, int, int, bool]:
    _warn_of_escapes_before(rest.start)
    taken = between(_block.text.start, rest.start)
    lines = _block.newlines - memory.count_byte(rest, NEWLINE)
    lines += taken.size > 0 and not ends_with(taken, NEWLINE)
    end = utf8.unescape(rest.start, end_of(rest)) if _block.is_escaped else end_of(rest)
    return end - rest.start, _block.first_line + lines, _block.usual_ending, _block.is_dropping_gap


def _is_last(position: int, end: int, is_final: bool) -> bool:
    if plan.record == "line" or position == end:
        return position == end
    if records.is_gap(position, end):
        position = records.record_end(position, end, is_final)
    return position == end or records.record_end(position, end, is_final) == position


def _skip(position: int, end: int, gate: Probe) -> tuple[int, int]:
    """Pass the lines that no block wants. Gives where they end, and where to search next."""
    candidate = min(scanning.find_candidate(position, end, gate), end)
    passed = between(position, memory.after_last(position, candidate, NEWLINE))
    if not passed.size:
        _block.pause = min(2 * _block.pause + 1, _MAX_PAUSE)
        return position, candidate + 128 * (_block.pause >> 2)
    _block.pause = 0
    if plan.counts_lines:
        inputs.state.line_number += memory.count_byte(passed, NEWLINE)
    if not plan.is_quiet:
        put(destination(), passed)
    if plan.is_diff:
        diff.pair(passed)
    has_return = passed.size > 1 and load8(end_of(passed) - 2) == RETURN
    _block.usual_ending = CRLF if has_return else LF
    return end_of(passed), candidate


@inline
def _take(record: Text, is_plain: bool) -> None:
    text = record
    covered = 0  # the byte that `unify` may overwrite
    if not is_plain:
        covered = load8(end_of(record) - 2)
        text, sink.endings = records.unify(record, _block.forced_endings, _block.usual_ending)
        _block.usual_ending = records.last_of(sink.endings)
    if records.is_gap(record.start, end_of(record)):
        # The blank lines after a paragraph go where it goes.
        _write_line(EMPTY if _block.is_dropping_gap else text)
    else:
        line.load(text)
        if plan.edits:
            flow.state.generation, flow.state.is_deleted = 0, False
        while True:
            _run_line(record)
            if not (plan.edits and size_in(flow.created) and _go_on_with_created()):
                break
        if plan.record == "paragraph":
            _block.is_dropping_gap = flow.state.is_deleted
    if covered == RETURN:
        store8(end_of(record) - 2, RETURN)
    if plan.counts_lines:
        inner = 0 if plan.record == "line" else _inner_newlines(record)
        inputs.state.line_number += 1 + inner
    if plan.is_diff:
        diff.pair(record)
    if plan.edits:
        output.deliver_if_full()


def _go_on_with_created() -> bool:
    output.poll(0)
    output.deliver_if_full()
    return flow.load_created()


def _inner_newlines(record: Text) -> int:
    return memory.count_byte(Text(record.start, record.size - 1), NEWLINE)


@inline
def _run_line(record: Text) -> None:
    if not (plan.edits and flow.state.stop):
        run_rules()
    _write_line(current.tail)
    if plan.has_afters and size_in(writing.afters):
        _write_afters(not ends_with(record, NEWLINE))


@inline
def _write_line(text: Text) -> None:
    if not plan.is_quiet:
        writing.put_with(destination(), text, sink.endings)


def _write_afters(lacks_newline: bool) -> None:
    text = current.tail
    if lacks_newline and text.size and not ends_with(text, NEWLINE):
        _write_line(literal(b"\n"))
    put(destination(), content(writing.afters))
    buffers.clear(writing.afters)


def finish_work() -> tuple[Text, Text, int, int]:
    """The output, the events, why to stop, and the status."""
    output.seal()
    return content(output.main), content(output.events), flow.state.stop, flow.state.status


def failed_record() -> tuple[int, Text]:
    """Its line, and its text."""
    before = between(_block.text.start, _block.record.start)
    return _block.first_line + memory.count_byte(before, NEWLINE), _block.record
