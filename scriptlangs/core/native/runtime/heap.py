"""Memory that its owner frees. Sizes are rounded up to classes, each with a list of free blocks."""

from typing import NoReturn

from scriptlangs.core.native import mailbox
from scriptlangs.core.native.runtime.memory import READ_SLACK
from scriptlangs.core.native.subset import (
    grow_memory,
    host,
    inline,
    leading_zeros,
    load32,
    load64,
    memory_pages,
    static_bytes,
    store32,
    store64,
)

MAX_SIZE = 1 << 31
_SMALL = 256
_LAST_PAGE = 65535

_free_lists = static_bytes(4 * 256)


@host
def out_of_memory() -> NoReturn: ...


@inline
def rounded(size: int) -> int:
    """The size that `allocate` really gives: steps of 8, then four steps to each doubling."""
    step = 8 if size <= _SMALL else 1 << 61 - leading_zeros(size - 1)
    return size + step - 1 & -step


@inline
def _free_list(size: int) -> int:
    if size <= _SMALL:
        return _free_lists + (size + 7 >> 3) * 4
    power = 61 - leading_zeros(size - 1)
    return _free_lists + (8 + 4 * power + (size - 1 >> power)) * 4


def allocate(size: int) -> int:
    """`size` is positive. The bytes are not cleared."""
    if size > MAX_SIZE:
        out_of_memory()
    head = _free_list(size)
    block = load32(head)
    if block:
        store32(head, load32(block))
        return block
    block = load64(mailbox.HEAP_END)
    end = block + rounded(size)
    pages = (end + READ_SLACK >> 16) + 1
    if pages > memory_pages():
        wanted = min(pages + min(pages >> 3, 64), _LAST_PAGE)
        if pages > _LAST_PAGE or grow_memory(wanted - memory_pages()) > _LAST_PAGE:
            out_of_memory()
    store64(mailbox.HEAP_END, end)
    return block


@inline
def allocate_here(size: int) -> int:
    """The same, and quicker where the size is known."""
    head = _free_list(size)
    block = load32(head)
    if not block:
        return allocate(size)
    store32(head, load32(block))
    return block


def free(block: int, size: int) -> None:
    free_here(block, size)


@inline
def free_here(block: int, size: int) -> None:
    head = _free_list(size)
    store32(block, load32(head))
    store32(head, block)
