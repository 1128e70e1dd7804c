"""The heap, and pointers.

A pointer is the address of a `Block`, whose variable follows it, and above that a mark. For what
`new` made the mark is the block's serial number, which is odd. A pointer into the middle of
something has no block; its mark is `SINGLE`, or the address of the `_Region` that it may move in.
"""

from scriptlangs.core.native.runtime import heap
from scriptlangs.core.native.subset import (
    U32,
    Record,
    below,
    fill,
    inline,
    load32,
    shift_right,
    size_of,
    static,
    static_bytes,
    store32,
)
from scriptlangs.pascal.backends.native.protocol import CELL_HEADER
from scriptlangs.pascal.backends.native.runtime import shared

SINGLE = 2
_ADDRESS = 0xFFFFFFFF
_BUCKETS = 1 << 16


class Block(Record):
    size: U32
    serial: U32


class _Region(Record):
    """If it is on the heap, `serial` is that of its block."""

    start: U32
    size: U32
    serial: U32
    next: U32


class _Counter(Record):
    serial: int


_REGION_SIZE = size_of(_Region)
_latest = static(_Counter)
_regions = static_bytes(4 * _BUCKETS)


@inline
def address_in(pointer: int) -> int:
    return (pointer & _ADDRESS) + CELL_HEADER


@inline
def is_live(pointer: int) -> bool:
    """Never for `nil`: the word that it leads to is no mark."""
    return Block(pointer).serial == shift_right(pointer, 32)


@inline
def new(size: int) -> int:
    """The bytes are not cleared."""
    block = Block(heap.allocate_here(size + CELL_HEADER))
    serial = _latest.serial + 2 & 0x7FFFFFFF | 0x40000001
    _latest.serial = block.serial = serial
    block.size = size
    return block.address | serial << 32


def cleared(size: int) -> int:
    pointer = new(size)
    fill(address_in(pointer), 0, size)
    return pointer


def dispose(pointer: int) -> None:
    block = Block(pointer & _ADDRESS)
    block.serial = 0
    heap.free_here(block.address, block.size + CELL_HEADER)


def within(start: int, size: int, address: int) -> int:
    """A pointer to the address, which can move within those bytes."""
    return address - CELL_HEADER & _ADDRESS | _region(start, size, 0) << 32


@inline
def single(address: int) -> int:
    return address - CELL_HEADER | SINGLE << 32


def _region(start: int, size: int, serial: int) -> int:
    head = _regions + 4 * ((start * 0x9E3779B1 + size >> 16) & _BUCKETS - 1)
    region = _Region(load32(head))
    while region.address and not (
        region.start == start and region.size == size and (region.serial == 0) == (serial == 0)
    ):
        region = _Region(region.next)
    if not region.address:
        region = _Region(heap.allocate(_REGION_SIZE))
        region.start, region.size, region.next = start, size, load32(head)
        store32(head, region.address)
    region.serial = serial
    return region.address


def is_usable(pointer: int) -> bool:
    """Whether what it points into still exists."""
    mark = shift_right(pointer, 32)
    if mark & 1 or mark <= SINGLE:
        return mark == SINGLE or is_live(pointer)
    region = _Region(mark)
    return not region.serial or Block(region.start - CELL_HEADER).serial == region.serial


def room(pointer: int, size: int) -> int:
    """The bytes from a usable pointer on; `size` if it points to one variable."""
    mark = shift_right(pointer, 32)
    if mark == SINGLE:
        return size
    if mark & 1:
        return Block(pointer).size
    region = _Region(mark)
    offset = address_in(pointer) - region.start
    return region.size - offset if below(offset, region.size) else 0


def moved(pointer: int, distance: int, size: int) -> int:
    mark = shift_right(pointer, 32)
    if mark & 1 or mark == SINGLE:
        mark = _region(address_in(pointer), room(pointer, size), mark if mark & 1 else 0)
    return pointer + distance & _ADDRESS | mark << 32


def as_made(pointer: int) -> int:
    """What `new` gave for the block that a usable pointer points into, or else 0."""
    mark = shift_right(pointer, 32)
    if mark & 1 or mark == SINGLE:
        return pointer * (mark & 1)
    region = _Region(mark)
    return region.start - CELL_HEADER | region.serial << 32 if region.serial else 0


def release_contents(pointer: int, shape: int) -> None:
    """Of a block that is about to be disposed."""
    shared.visit_all(address_in(pointer), Block(pointer).size // load32(shape), shape, False)
