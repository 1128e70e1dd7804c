"""A script's tables. An entry holds a `Buffer` or a `Number`."""

from scriptlangs.core.native.runtime import arena, buffers, memory, sorting, tables
from scriptlangs.core.native.runtime.buffers import content, put, scratch
from scriptlangs.core.native.runtime.memory import EMPTY, Text
from scriptlangs.core.native.runtime.sorting import ITEM_SIZE, Item
from scriptlangs.core.native.runtime.tables import Entry, Table, buffer_of
from scriptlangs.core.native.subset import U32, Known, Record, inline, size_of, store64
from scriptlangs.gsc.backends.native.runtime import numbers, numerals
from scriptlangs.gsc.backends.native.runtime.numbers import LIMIT, ZERO, Number


class Slot(Record):
    """A variable or an entry that holds a number."""

    number: Number


class _Key(Record):
    """For a `for` loop. `number` is what it is sorted by, if that is a number."""

    start: U32
    size: U32
    number: Number
    entry: int


_KEY_SIZE = size_of(_Key)


@inline
def store_number(slot: Slot, number: Number) -> None:
    slot.number = numbers.owned(slot.number, number)


@inline
def key_of_words(first: int, second: int) -> Text:
    start = arena.allocate(16)
    store64(start, first)
    store64(start + 8, second)
    return Text(start, 16)


@inline
def size(table: Table) -> int:
    return table.count


@inline
def has_entry(key: Text, table: Table) -> bool:
    return tables.find(table, key).address != 0


@inline
def text_entry(table: Table, key: Text) -> Text:
    entry = tables.find(table, key)
    return content(buffer_of(entry)) if entry.address else EMPTY


@inline
def number_entry(table: Table, key: Text) -> Number:
    entry = tables.find(table, key)
    return Slot(entry.address).number if entry.address else ZERO


def set_text_entry(table: Table, key: Text, text: Text) -> Entry:
    entry = tables.entry_for(table, key)
    if text.size:
        buffers.assign(buffer_of(entry), text)
    else:
        buffers.clear(buffer_of(entry))
    return entry


@inline
def set_number_entry(table: Table, key: Text, number: Number) -> None:
    store_number(Slot(tables.entry_for(table, key).address), number)


@inline
def extend_entry(table: Table, key: Text, text: Text) -> None:
    buffers.append(buffer_of(tables.entry_for(table, key)), text)


@inline
def add_to_entry(table: Table, key: Text, number: Number) -> None:
    slot = Slot(tables.entry_for(table, key).address)
    store_number(slot, numbers.add(slot.number, number))


def add_text_to_entry(table: Table, key: Text, text: Text) -> None:
    if not numerals.is_blank(text):
        add_to_entry(table, key, numerals.to_number(text))


def discard(table: Table, entry: Entry, has_texts: Known[bool]) -> None:
    if has_texts:
        buffers.dispose(buffer_of(entry))
    else:
        store_number(Slot(entry.address), ZERO)
    tables.remove(table, entry)


def remove_entry(table: Table, key: Text, has_texts: Known[bool]) -> None:
    entry = tables.find(table, key)
    if entry.address:
        discard(table, entry, has_texts)


def clear_table(table: Table, has_texts: Known[bool]) -> None:
    while table.count:
        discard(table, Entry(table.last), has_texts)


def join_values(table: Table, separator: Text, has_texts: Known[bool]) -> Text:
    entry, mark = Entry(table.first), arena.mark()
    while entry.address:
        if has_texts:
            put(scratch, content(buffer_of(entry)))
        else:
            put(scratch, numerals.number_text(Slot(entry.address).number))
            arena.release(mark)
        entry = Entry(entry.later)
        if entry.address:
            put(scratch, separator)
    return buffers.take(scratch)


@inline
def key_at(item: int) -> Text:
    return _key_text(Item(item).subject)


def keys_in_order(
    table: Table, order: Known[str], descending: bool, has_texts: Known[bool]
) -> Text:
    """An array of items for `key_at`, which no change to the table affects."""
    items = Text(arena.allocate(table.count * ITEM_SIZE), table.count * ITEM_SIZE)
    is_backward = order == "insertion" and descending
    entry = Entry(table.last if is_backward else table.first)
    for item in range(items.start, memory.end_of(items), ITEM_SIZE):
        text = arena.copied(tables.key_of(entry))
        key = _Key(arena.allocate(8 if order == "insertion" else _KEY_SIZE))
        key.start, key.size = text
        if order != "insertion":
            key.entry = entry.address
        Item(item).subject = key.address
        entry = Entry(entry.earlier if is_backward else entry.later)
    if order != "insertion":
        _sort(items, -1 if descending else 1, order == "key", has_texts)
    return items


@inline
def _key_text(subject: int) -> Text:
    return Text(_Key(subject).start, _Key(subject).size)


@inline
def _value_text(subject: int) -> Text:
    return content(buffer_of(Entry(_Key(subject).entry)))


def _sort(items: Text, sign: int, is_by_key: Known[bool], has_texts: Known[bool]) -> None:
    count, end, places = items.size // ITEM_SIZE, memory.end_of(items), 0
    for item in range(items.start, end, ITEM_SIZE):
        key = _Key(Item(item).subject)
        if is_by_key or has_texts:
            key.number = numerals.parse((_key_text if is_by_key else _value_text)(key.address))
            if key.number.scale == numerals.NO_NUMBER:
                sorting.sort_texts(
                    items.start, count, sign, _key_text if is_by_key else _value_text
                )
                return
        else:
            key.number = Slot(key.entry).number
        places = max(places, numbers.places_of(key.number))
    is_ranked = True
    for item in range(items.start, end, ITEM_SIZE):
        Item(item).rank = numbers.units_at(_Key(Item(item).subject).number, places)
        is_ranked &= Item(item).rank != LIMIT
    if is_ranked:
        sorting.sort(items.start, count, sign, sorting.by_rank_alone)
        return
    for item in range(items.start, end, ITEM_SIZE):
        Item(item).rank = 0
    sorting.sort(items.start, count, sign, _by_number)


def _by_number(left: int, right: int) -> int:
    mark = arena.mark()
    found = numbers.difference(_Key(left).number, _Key(right).number)
    arena.release(mark)
    return found
