"""Matching in linear time with `regex.automaton`, whose states the host makes on demand."""

from scriptlangs.core.native.runtime import arena, buffers, heap, tables, utf8
from scriptlangs.core.native.runtime.buffers import Buffer, content
from scriptlangs.core.native.runtime.memory import EMPTY, Bytes, Text, end_of, ends_with
from scriptlangs.core.native.runtime.tables import Entry, Table
from scriptlangs.core.native.subset import (
    U32,
    Record,
    fill,
    host,
    inline,
    load8,
    load32,
    size_of,
    store32,
    store64,
)
from scriptlangs.gsc.backends.native.protocol import NEWLINE
from scriptlangs.gsc.backends.native.runtime import entries

_MAX_REMEMBERED = 30_000
_END_OF_MATCH = 0xFFFFFFFF


class Walk(Record):
    """One search. `path` has the state at each byte of the text, once `is_ready`."""

    spelling: Text
    classes: int  # for each ASCII character, one with the same states before it
    slots: int
    states: Table
    answers: Table
    path: Buffer
    last_state: int
    is_ready: bool


class _State(Record):
    """The states before it follow, by ASCII character."""

    side: U32
    may_start: U32
    entry: int


_HEADER = size_of(_State)
_STATE = _HEADER + 4 * 128


@host
def packed_state(pattern: Text, later: Bytes, character: Text) -> Bytes: ...


@host
def packed_move(pattern: Text, state: Bytes, step: int, before: int, may_end: bool) -> Bytes: ...


@inline
def _packed(state: _State) -> Bytes:
    key = tables.key_of(Entry(state.entry))
    return Bytes(key.start, key.size)


def _state_for(walk: Walk, later: Bytes, character: Text) -> int:
    mark = arena.mark()
    packed = packed_state(walk.spelling, later, character)
    entry = tables.entry_for(walk.states, Text(packed.start, packed.size))
    if not tables.buffer_of(entry).base:
        state = _State(buffers.reserve(tables.buffer_of(entry), _STATE))
        fill(state.address, 0, _STATE)
        state.side, state.may_start = load32(packed.start), load32(packed.start + 4)
        state.entry = entry.address
    arena.release(mark)
    return tables.buffer_of(entry).base


def _state_before(walk: Walk, state: _State, position: int) -> int:
    byte = load8(position)
    if byte < 0x80:
        alike = state.address + _HEADER + 4 * load8(walk.classes + byte)
        if not load32(alike):
            store32(alike, _state_for(walk, _packed(state), Text(position, 1)))
        store32(state.address + _HEADER + 4 * byte, load32(alike))
        return load32(alike)
    mark = arena.mark()
    key = entries.key_of_words(-state.address, utf8.code_at(position))
    answer = tables.buffer_of(tables.entry_for(walk.answers, key))
    if not answer.base:
        character = Text(position, utf8.width_at(position))
        buffers.put_word(answer, _state_for(walk, _packed(state), character))
    arena.release(mark)
    return load32(answer.start)


def _move(walk: Walk, state: _State, step: int, before: int, may_end: bool) -> Text:
    mark = arena.mark()
    key = entries.key_of_words(state.address, step << 4 | before << 1 | may_end)
    answer = tables.buffer_of(tables.entry_for(walk.answers, key))
    if not answer.base:
        move = packed_move(walk.spelling, _packed(state), step, before, may_end)
        buffers.put(answer, Text(move.start, move.size))
    arena.release(mark)
    return content(answer)


def _trace(walk: Walk, text: Text) -> None:
    if walk.states.count + walk.answers.count > _MAX_REMEMBERED:
        entries.clear_table(walk.states, True)
        entries.clear_table(walk.answers, True)
        walk.last_state = 0
    if not walk.last_state:
        walk.last_state = _state_for(walk, Bytes(0, 0), EMPTY)
    if text.size > heap.MAX_SIZE >> 2:
        heap.out_of_memory()
    path, state = buffers.reserve(walk.path, 4 * text.size + 4), walk.last_state
    store32(path + 4 * text.size, state)
    for offset in range(text.size - 1, -1, -1):
        byte = load8(text.start + offset)
        known = load32(state + _HEADER + 4 * byte) if byte < 0x80 else 0
        if known:
            state = known
        elif byte & 0xC0 != 0x80:
            state = _state_before(walk, _State(state), text.start + offset)
        store32(path + 4 * offset, state)
    walk.is_ready = True


def next_match(walk: Walk, text: Text, position: int, no_empty_at: int, marks: int) -> bool:
    if not walk.is_ready:
        _trace(walk, text)
    path = walk.path.start - 4 * text.start
    while position <= end_of(text) - ends_with(text, NEWLINE):
        is_likely = _State(load32(path + 4 * position)).may_start or position == text.start
        if is_likely and _follow(walk, text, position, position != no_empty_at, marks):
            return True
        position += utf8.width_at(position) if position < end_of(text) else 1
    return False


def _follow(walk: Walk, text: Text, position: int, may_end: bool, marks: int) -> bool:
    path, step, before = walk.path.start - 4 * text.start, 0, 0
    if position > text.start:
        before = _State(load32(path + 4 * utf8.previous(position))).side
    for slot in range(walk.slots):
        store64(marks + 8 * slot, -1)
    store64(marks, position)
    while True:
        state = _State(load32(path + 4 * position))
        move = _move(walk, state, step, before, may_end)
        if not move.size:
            return False
        for address in range(move.start + 4, end_of(move), 4):
            store64(marks + 8 * load32(address), position)
        step, before, may_end = load32(move.start), state.side, True
        if step == _END_OF_MATCH:
            store64(marks + 8, position)
            return True
        position += utf8.width_at(position)
