"""Calls of the host, and the record of the script's own calls."""

from typing import NoReturn

from scriptlangs.core.native import mailbox
from scriptlangs.core.native.runtime import arena, buffers, measures
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.runtime.memory import Text, copy
from scriptlangs.core.native.subset import (
    Known,
    call_host,
    host,
    inline,
    load32,
    load64,
    static,
    store32,
    store64,
    trap,
)

# What the host has sent ahead of a call.
inbox = static(Buffer)


@host
def nested_too_deeply() -> NoReturn: ...


def ask_host(description: Text) -> None:
    store64(mailbox.REQUEST, description.start | description.size << 32)
    call_host()
    if load64(mailbox.HAS_FAILED):
        trap()


def receive_text() -> Text:
    """The result of the latest call. A request without a description fetches a long one."""
    size = load64(mailbox.WORDS)
    measures.note_foreign(load64(mailbox.WORDS + 8) != 0)
    text = Text(arena.allocate(size), size)
    if size <= mailbox.END - mailbox.SHORT_TEXT:
        copy(text.start, Text(mailbox.SHORT_TEXT, size))
    else:
        store64(mailbox.WORDS, text.start)
        ask_host(Text(0, 0))
    return text


def open_inbox(size: int) -> int:
    """Where the host is to put that many bytes."""
    buffers.clear(inbox)
    inbox.end = buffers.reserve(inbox, size) + size
    measures.renew(buffers.content(inbox))
    return inbox.start


def next_in_inbox() -> Text:
    """One of the texts that `machine.packed` has put together."""
    header = load32(inbox.start)
    text = Text(inbox.start + 4, header >> 1)
    measures.note_foreign(header & 1 != 0)
    inbox.start = text.start + text.size
    return text


@inline
def note_site(offset: int) -> None:
    store64(mailbox.SITE, offset)


@inline
def enter_call(offset: int, most: Known[int]) -> None:
    depth = load64(mailbox.DEPTH)
    if depth >= most:
        note_site(offset)
        nested_too_deeply()
    store32(load64(mailbox.CALL_SITES) + 4 * depth, offset)
    store64(mailbox.DEPTH, depth + 1)


@inline
def leave_call() -> None:
    store64(mailbox.DEPTH, load64(mailbox.DEPTH) - 1)
