"""Buffered output, which crosses to the host in blocks.

Besides the main stream there are *events*: bytes for a numbered channel, each with its place in the
main stream. `machine.unpacked` reads them.
"""

from scriptlangs.core.native import mailbox
from scriptlangs.core.native.runtime import buffers, calls, measures, utf8
from scriptlangs.core.native.runtime.buffers import BUFFER_SIZE, Buffer, content, size_in
from scriptlangs.core.native.runtime.memory import Bytes, Text
from scriptlangs.core.native.subset import (
    U32,
    Record,
    effect,
    inline,
    load_flag,
    size_of,
    static,
    store8,
)

_FULL = 4 << 20


class _Event(Record):
    channel: U32
    place: U32
    size: U32


class _Progress(Record):
    unescaped: int  # how much of the main stream is final
    latest_event: int  # its offset
    in_files: int  # bytes
    era: int


_EVENT = size_of(_Event)
main = static(Buffer)
_other = static(Buffer)
events = static(Buffer)
_files = static(Buffer)  # a buffer for each channel
_progress = static(_Progress)


@effect
def deliver_output(main: Bytes, events: Bytes) -> None: ...


def _finish_main() -> None:
    if measures.seen.escapes:
        main.end = utf8.unescape(main.start + _progress.unescaped, main.end)
    _progress.unescaped = size_in(main)


def put_event(channel: int, text: Text, may_merge: bool) -> None:
    """With `may_merge`, it extends the event before it if that is of the same channel."""
    _finish_main()
    buffers.reserve(events, _EVENT + text.size)
    event = _Event(events.start + _progress.latest_event)
    if not (
        may_merge and size_in(events) and event.channel == channel and event.place == size_in(main)
    ):
        event = _Event(events.end)
        event.channel, event.place = channel, size_in(main)
        _progress.latest_event = size_in(events)
        events.end += _EVENT
    buffers.put(events, text)
    if measures.seen.escapes:
        events.end = utf8.unescape(events.end - text.size, events.end)
    event.size = events.end - event.address - _EVENT


def file_buffer(channel: int, size: int) -> Buffer:
    """For about `size` bytes whose order among other channels does not matter."""
    while size_in(_files) <= channel * BUFFER_SIZE:
        buffers.put_word(_files, 0)
        buffers.put_word(_files, 0)
    _progress.in_files += size
    return Buffer(_files.start + channel * BUFFER_SIZE)


def seal() -> None:
    """Make `main` and `events` ready for the host."""
    _finish_main()
    if _progress.in_files:
        _progress.in_files, _progress.era = 0, _progress.era + 1
        for address in range(_files.start, _files.end, BUFFER_SIZE):
            if size_in(Buffer(address)):
                put_event((address - _files.start) // BUFFER_SIZE, content(Buffer(address)), False)
                buffers.dispose(Buffer(address))


def start_afresh() -> None:
    buffers.clear(main)
    buffers.clear(events)
    _progress.unescaped = 0


def take_turns() -> None:
    """Start afresh in another buffer, so that the host can still read the last output."""
    buffers.swap(main, _other)
    _progress.era += 1
    start_afresh()


def deliver() -> None:
    seal()
    deliver_output(Bytes(main.start, size_in(main)), Bytes(events.start, size_in(events)))
    start_afresh()


@inline
def deliver_if_full() -> None:
    if size_in(main) > _FULL:
        deliver()


def deliver_if_any_is_full() -> None:
    if size_in(main) + size_in(events) + _progress.in_files > _FULL:
        deliver()


def deliver_if_any() -> None:
    if size_in(main) + size_in(events) + _progress.in_files:
        deliver()


def era() -> int:
    """While it stays the same, no file has been written and next to no time has passed."""
    if _progress.in_files:
        deliver()
    return _progress.era


@inline
def poll(site: int) -> None:
    """For whatever may go on for long. The host shows the output so far, or ends the run."""
    if load_flag(mailbox.ATTENTION):
        _attend(site)


def _attend(site: int) -> None:
    calls.note_site(site)
    store8(mailbox.ATTENTION, 0)
    _progress.era += 1
    deliver()
