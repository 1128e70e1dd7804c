"""Hash tables from texts to sixteen bytes, in the order of insertion. All zeros is an empty one.

A slot holds a hash and the address of an entry, and entries never move. Keys that are small
numbers are not hashed: `row` has the address of the entry for each number below `row_size`, or 0.
"""

from scriptlangs.core.native import mailbox
from scriptlangs.core.native.runtime import digits, heap
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.runtime.memory import Text, end_of, same
from scriptlangs.core.native.subset import (
    U32,
    Record,
    below,
    fill,
    inline,
    load8,
    load32,
    load64,
    move,
    shift_right,
    size_of,
    store32,
    store64,
)

MIXER = 0x9E3779B97F4A7C15
_LOW_HALF = (1 << 32) - 1
_FIRST_SLOTS = 16
# The row grows for a number below this, plus four for each entry.
_FREE_ROW = 1024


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
    row: U32
    row_size: U32
    hashed_count: U32
    hashed_numbers: U32  # while there are any, the row cannot grow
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
        mixed = (mixed ^ load64(position)) * MIXER
        mixed ^= shift_right(mixed, 32)
        position += 8
    mixed = (mixed ^ load64(position) & (1 << 8 * (key.size & 7)) - 1) * MIXER
    return shift_right((mixed ^ shift_right(mixed, 32)) * MIXER, 32)


@inline
def _find(table: Table, key: Text, hashed: int) -> Entry:
    index = hashed
    while table.hashed_count:
        index &= table.mask
        slot = load64(table.slots + 8 * index)
        if not slot:
            break
        if shift_right(slot, 32) == hashed and same(key_of(Entry(slot & _LOW_HALF)), key):
            return Entry(slot & _LOW_HALF)
        index += 1
    return Entry(0)


@inline
def _number_in(key: Text) -> int:
    """-1 unless it is up to eight digits without a leading zero."""
    first = load8(key.start) - 48
    if not (below(key.size - 1, 8) and below(first, 10)):
        return -1
    word = digits.digit_word(key.start, key.size)
    return -1 if digits.non_digits(word) or (key.size > 1 and not first) else digits.value_of(word)


def find(table: Table, key: Text) -> Entry:
    """Its address is 0 if there is none."""
    number = _number_in(key)
    if below(number, table.row_size):
        return Entry(load32(table.row + 4 * number))
    return _find(table, key, _hash(key))


def entry_for(table: Table, key: Text) -> Entry:
    number = _number_in(key)
    if number >= 0 and (number < table.row_size or _grow_row(table, number)):
        if not load32(table.row + 4 * number):
            store32(table.row + 4 * number, _new_entry(table, key, 0).address)
        return Entry(load32(table.row + 4 * number))
    hashed = _hash(key)
    entry = _find(table, key, hashed)
    return entry if entry.address else _insert(table, key, hashed, number >= 0)


def _grow_row(table: Table, number: int) -> bool:
    if table.hashed_numbers or number >= _FREE_ROW + 4 * table.count:
        return False
    size, old_size = heap.rounded(8 * number + 64), 4 * table.row_size
    row = heap.allocate(size)
    move(row, table.row, old_size)
    fill(row + old_size, 0, size - old_size)
    if old_size:
        heap.free(table.row, old_size)
    table.row, table.row_size = row, size // 4
    return True


def _insert(table: Table, key: Text, hashed: int, is_number: bool) -> Entry:
    if 3 * table.hashed_count >= 2 * table.mask:
        _grow(table)
    entry = _new_entry(table, key, hashed)
    table.hashed_count += 1
    table.hashed_numbers += is_number
    _place(table, hashed << 32 | entry.address)
    return entry


def _new_entry(table: Table, key: Text, hashed: int) -> Entry:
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


def _free_slot(table: Table, entry: Entry) -> None:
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


def remove(table: Table, entry: Entry) -> None:
    """The caller has freed whatever the value owns."""
    number = _number_in(key_of(entry))
    if below(number, table.row_size):
        store32(table.row + 4 * number, 0)
    else:
        _free_slot(table, entry)
        table.hashed_count -= 1
        table.hashed_numbers -= number >= 0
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
