"""Values by name. A table that has been asked for names in order also keeps them in a treap."""

from scriptlangs.core.native import mailbox
from scriptlangs.core.native.runtime import buffers, heap, memory
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import (
    U32,
    Record,
    inline,
    load32,
    load64,
    shift_right,
    size_of,
    static,
    store32,
)
from scriptlangs.pika_strings.native.runtime import fuel, objects
from scriptlangs.pika_strings.native.runtime.objects import characters

_FIRST_BUCKETS = 8
_CACHED_BUCKETS = 1024  # a larger table is at most half full, as each link may miss the cache
_SCRAMBLER = 0x2545F4914F6CDD1D


class Entry(Record):
    value: int
    key: U32
    hash: U32  # also its rank in the treap
    next: U32
    left: U32
    right: U32
    unused: U32


class Table(Record):
    buckets: U32
    mask: U32
    count: U32
    is_ordered: U32
    tree: int


ENTRY_SIZE, TABLE_SIZE = size_of(Entry), size_of(Table)
found = static(Buffer)  # the addresses of entries, in 32 bits


def hash_of(text: Text) -> int:
    """Never 0."""
    result, position = load64(mailbox.SEED) + text.size, text.start
    last = text.start + text.size - 4
    while position < last:
        result = (result ^ load64(position)) * _SCRAMBLER
        result, position = result ^ shift_right(result, 29), position + 8
    if position == last:
        result ^= load32(position)
    return shift_right(result * _SCRAMBLER, 33) | 1 << 31


def _new_buckets(table: Table, count: int) -> None:
    table.buckets, table.mask = heap.allocate(4 * count), count - 1
    for index in range(count):
        store32(table.buckets + 4 * index, 0)


def initialise(table: Table) -> None:
    _new_buckets(table, _FIRST_BUCKETS)
    table.count = table.is_ordered = table.tree = 0


def dispose(table: Table) -> None:
    for index in range(table.mask + 1):
        address = load32(table.buckets + 4 * index)
        while address:
            entry = Entry(address)
            address = entry.next
            _free(entry)
    heap.free(table.buckets, 4 * table.mask + 4)


def _free(entry: Entry) -> None:
    objects.release(entry.key)
    objects.release(entry.value)
    heap.free_here(entry.address, ENTRY_SIZE)


@inline
def _bucket(table: Table, hash: int) -> int:
    return table.buckets + 4 * (hash & table.mask)


def find(table: Table, name: Text, hash: int) -> int:
    """The entry, or 0."""
    return find_here(table, name, hash)


@inline
def find_here(table: Table, name: Text, hash: int) -> int:
    address = load32(_bucket(table, hash))
    while address:
        entry = Entry(address)
        if entry.hash == hash and memory.same(characters(entry.key), name):
            break
        address = entry.next
    return address


def add(table: Table, key: int, hash: int, value: int) -> None:
    """The key must be new. The table takes over the counts of both."""
    if table.count > table.mask >> (table.mask > _CACHED_BUCKETS):
        _grow(table)
    entry = Entry(heap.allocate_here(ENTRY_SIZE))
    entry.value, entry.key, entry.hash = value, key, hash
    _link(table, entry)
    table.count += 1
    if table.is_ordered:
        table.tree = _inserted(table.tree, entry)


@inline
def _link(table: Table, entry: Entry) -> None:
    bucket = _bucket(table, entry.hash)
    entry.next = load32(bucket)
    store32(bucket, entry.address)


def _grow(table: Table) -> None:
    old, count = table.buckets, table.mask + 1
    _new_buckets(table, 4 * count)
    for index in range(count):
        address = load32(old + 4 * index)
        while address:
            entry = Entry(address)
            address = entry.next
            _link(table, entry)
    heap.free(old, 4 * count)


@inline
def assign(entry: Entry, value: int) -> None:
    old, entry.value = entry.value, value
    objects.release_here(old)


def remove(table: Table, entry: Entry) -> None:
    bucket = _bucket(table, entry.hash)
    before = Entry(load32(bucket))
    if before.address == entry.address:
        store32(bucket, entry.next)
    else:
        while before.next != entry.address:
            before = Entry(before.next)
        before.next = entry.next
    table.count -= 1
    if table.is_ordered:
        table.tree = _without(Entry(table.tree), entry)
    _free(entry)


def _precedes(entry: Entry, other: Entry) -> bool:
    return objects.difference(characters(entry.key), characters(other.key)) < 0


def _inserted(tree: int, entry: Entry) -> int:
    if not tree:
        entry.left = entry.right = 0
        return entry.address
    root = Entry(tree)
    if _precedes(entry, root):
        root.left = _inserted(root.left, entry)
        if root.left == entry.address and entry.hash > root.hash:
            root.left, entry.right = entry.right, tree
            return entry.address
    else:
        root.right = _inserted(root.right, entry)
        if root.right == entry.address and entry.hash > root.hash:
            root.right, entry.left = entry.left, tree
            return entry.address
    return tree


def _without(root: Entry, entry: Entry) -> int:
    if root.address == entry.address:
        return _merged(root.left, root.right)
    if _precedes(entry, root):
        root.left = _without(Entry(root.left), entry)
    else:
        root.right = _without(Entry(root.right), entry)
    return root.address


def _merged(left: int, right: int) -> int:
    if not left or not right:
        return left | right
    low, high = Entry(left), Entry(right)
    if low.hash > high.hash:
        low.right = _merged(low.right, right)
        return left
    high.left = _merged(left, high.left)
    return right


def list_all(table: Table) -> int:
    """Puts the entries in `found`, in no order, and gives their count."""
    buffers.clear(found)
    for index in range(table.mask + 1):
        address = load32(table.buckets + 4 * index)
        while address:
            _note(address)
            address = Entry(address).next
    return table.count


def list_under(table: Table, prefix: Text) -> int:
    """The same in order, for the names that start with `prefix`."""
    if not table.is_ordered:
        table.is_ordered = 1
        for index in range(list_all(table)):
            table.tree = _inserted(table.tree, listed(index))
    buffers.clear(found)
    _collect(table.tree, prefix)
    count = buffers.size_in(found) >> 2
    fuel.for_elements(count)
    return count


def listed(index: int) -> Entry:
    return Entry(load32(found.start + 4 * index))


def _note(entry: int) -> None:
    place = buffers.reserve(found, 4)
    store32(place, entry)
    found.end = place + 4


def _collect(tree: int, prefix: Text) -> None:
    while tree:
        entry = Entry(tree)
        if objects.begins(characters(entry.key), prefix):
            _collect(entry.left, prefix)
            _note(tree)
            tree = entry.right
        else:
            tree = (
                entry.left if objects.difference(characters(entry.key), prefix) > 0 else entry.right
            )
