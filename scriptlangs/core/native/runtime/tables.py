"""Hash tables from texts to sixteen bytes, in the order of insertion. All zeros is an empty one.

A slot holds a hash and the address of an entry, and entries never move.
"""

from scriptlangs.core.native import mailbox
from scriptlangs.core.native.runtime import heap
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.runtime.memory import Text, end_of, same
from scriptlangs.core.native.subset import (
    U32,
    Record,
    fill,
    inline,
    load64,
    shift_right,
    size_of,
    store64,
)

_MIXER = 0x9E3779B97F4A7C15
_LOW_HALF = (1 << 32) - 1
_FIRST_SLOTS = 16


class Entry(Record):
    """It starts with its value, zeros at first, and the key follows it."""

    value: tuple[int, int]
    earlier: U32
    later: U32
    hash: U32
    key_size: U32


class Table(Record):
    slots: U32
    mask: U32
    count: U32
    first: U32
    last: int
    changes: int  # counts insertions and removals
    checkpoint: int  # where a client may remember `changes`


_ENTRY = size_of(Entry)


@inline
def key_of(entry: Entry) -> Text:
    return Text(entry.address + _ENTRY, entry.key_size)


@inline
def buffer_of(entry: Entry) -> Buffer:
    return Buffer(entry.address)


@inline
def _hash(key: Text) -> int:
    mixed, position = load64(mailbox.SEED) + key.size, key.start
    while position + 8 <= end_of(key):
        mixed = (mixed ^ load64(position)) * _MIXER
        mixed ^= shift_right(mixed, 32)
        position += 8
    mixed = (mixed ^ load64(position) & (1 << 8 * (key.size & 7)) - 1) * _MIXER
    return shift_right((mixed ^ shift_right(mixed, 32)) * _MIXER, 32)


@inline
def _find(table: Table, key: Text, hashed: int) -> Entry:
    index = hashed
    while table.count:
        index &= table.mask
        slot = load64(table.slots + 8 * index)
        if not slot:
            break
        if shift_right(slot, 32) == hashed and same(key_of(Entry(slot & _LOW_HALF)), key):
            return Entry(slot & _LOW_HALF)
        index += 1
    return Entry(0)


def find(table: Table, key: Text) -> Entry:
    """Its address is 0 if there is none."""
    return _find(table, key, _hash(key))


def entry_for(table: Table, key: Text) -> Entry:
    hashed = _hash(key)
    entry = _find(table, key, hashed)
    return entry if entry.address else _insert(table, key, hashed)


def _insert(table: Table, key: Text, hashed: int) -> Entry:
    if 3 * table.count >= 2 * table.mask:
        _grow(table)
    entry = Entry(heap.allocate(_ENTRY + key.size))
    entry.value = 0, 0
    entry.earlier, entry.later, entry.hash, entry.key_size = table.last, 0, hashed, key.size
    for offset in range(0, key.size, 8):
        store64(entry.address + _ENTRY + offset, load64(key.start + offset))
    if table.last:
        Entry(table.last).later = entry.address
    else:
        table.first = entry.address
    table.last = entry.address
    table.count += 1
    table.changes += 1
    _place(table, hashed << 32 | entry.address)
    return entry


@inline
def _place(table: Table, slot: int) -> None:
    index = shift_right(slot, 32) & table.mask
    while load64(table.slots + 8 * index):
        index = index + 1 & table.mask
    store64(table.slots + 8 * index, slot)


def _grow(table: Table) -> None:
    old, old_size = table.slots, 8 * (table.mask + 1)
    size = max(2 * old_size, 8 * _FIRST_SLOTS)
    table.slots, table.mask = heap.allocate(size), size // 8 - 1
    fill(table.slots, 0, size)
    if old:
        for address in range(old, old + old_size, 8):
            if load64(address):
                _place(table, load64(address))
        heap.free(old, old_size)


def remove(table: Table, entry: Entry) -> None:
    """The caller has freed whatever the value owns."""
    slots, mask = table.slots, table.mask
    gap = entry.hash & mask
    while load64(slots + 8 * gap) & _LOW_HALF != entry.address:
        gap = gap + 1 & mask
    index = gap + 1 & mask
    while load64(slots + 8 * index):
        slot = load64(slots + 8 * index)
        if index - shift_right(slot, 32) & mask >= index - gap & mask:
            store64(slots + 8 * gap, slot)
            gap = index
        index = index + 1 & mask
    store64(slots + 8 * gap, 0)
    if entry.earlier:
        Entry(entry.earlier).later = entry.later
    else:
        table.first = entry.later
    if entry.later:
        Entry(entry.later).earlier = entry.earlier
    else:
        table.last = entry.earlier
    table.count -= 1
    table.changes += 1
    heap.free(entry.address, _ENTRY + entry.key_size)
