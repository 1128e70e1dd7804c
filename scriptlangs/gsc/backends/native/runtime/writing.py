"""`print`, `prerr` and `after`, and the other things that reach the outside world."""

from scriptlangs.core.native.runtime import arena, buffers, output, tables
from scriptlangs.core.native.runtime.buffers import Buffer, put
from scriptlangs.core.native.runtime.memory import Text, end_of, ends_with, literal
from scriptlangs.core.native.runtime.tables import Table
from scriptlangs.core.native.subset import Record, effect, host, inline, static, store8
from scriptlangs.gsc.backends.native.protocol import NEWLINE
from scriptlangs.gsc.backends.native.runtime import diff, entries, records
from scriptlangs.gsc.backends.native.runtime.plan import plan
from scriptlangs.gsc.io.files import STDERR, STDOUT


class _Sink(Record):
    is_file: bool
    endings: int  # of the current record


class _Reading(Record):
    era: int  # in which `_contents` were read


_SMALL_FILE = 1 << 16
_MAX_REMEMBERED = 256
_reading = static(_Reading)
_contents = static(Table)
sink = static(_Sink)
afters = static(Buffer)
_channels = static(Table)


@effect
def open_channel(name: Text) -> int: ...


@effect
def content_of_file(name: Text) -> Text: ...


@host
def is_regular_file(name: Text) -> bool: ...


@inline
def destination() -> Buffer:
    return diff.result if plan.is_diff and sink.is_file else output.main


@inline
def plain_endings() -> int:
    return records.endings_of(plan.line_ends, plan.line_ends)


@inline
def put_with(buffer: Buffer, text: Text, endings: int) -> None:
    if endings:
        records.put_restored(buffer, text, endings)
    else:
        put(buffer, text)


def _as_line(text: Text) -> Text:
    return text if ends_with(text, NEWLINE) else arena.joined(text, literal(b"\n"))


@inline
def open_print(size: int) -> int:
    """Where to put what is printed, before `close_print`."""
    return buffers.reserve(destination(), size + 1)


def close_print(text: Text) -> None:
    store8(end_of(text), NEWLINE)
    whole = Text(text.start, text.size + (not ends_with(text, NEWLINE)))
    endings = sink.endings if sink.is_file else plain_endings()
    if endings:
        records.put_restored(destination(), arena.copied(whole), endings)
    else:
        destination().end = end_of(whole)
    output.deliver_if_full()


def write_prerr(text: Text) -> None:
    output.put_event(STDERR, _as_line(text), True)
    output.deliver_if_any_is_full()


def write_after(text: Text) -> None:
    put_with(afters, _as_line(text), sink.endings)


def write_file(text: Text, name: Text) -> None:
    entry = tables.find(_channels, name)
    if not entry.address:
        output.deliver_if_any()
        opened = open_channel(name)
        entry = tables.entry_for(_channels, name)
        entry.value = opened, 0
    channel, _ = entry.value
    if channel == STDERR:
        write_prerr(text)
    elif channel == STDOUT and sink.is_file:
        put_with(buffers.scratch, _as_line(text), plain_endings())
        output.put_event(STDOUT, buffers.take(buffers.scratch), True)
    else:
        buffer = output.main if channel == STDOUT else output.file_buffer(channel, text.size + 1)
        put_with(buffer, _as_line(text), plain_endings())
    output.deliver_if_any_is_full()


def read_file(name: Text) -> Text:
    if _reading.era != output.era() or _contents.count > _MAX_REMEMBERED:
        _reading.era = output.era()
        entries.clear_table(_contents, True)
    entry = tables.find(_contents, name)
    if entry.address:
        return arena.copied(buffers.content(tables.buffer_of(entry)))
    output.deliver_if_any()
    text = content_of_file(name)
    if text.size < _SMALL_FILE and is_regular_file(name):
        entries.set_text_entry(_contents, name, text)
    return text
