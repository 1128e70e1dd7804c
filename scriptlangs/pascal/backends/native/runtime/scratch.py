"""Memory for the values inside a statement. It is taken in order, and given back at its end."""

from scriptlangs.core.native.runtime import heap
from scriptlangs.core.native.runtime.memory import Text, copy
from scriptlangs.core.native.subset import below, inline, load64, store8, store64
from scriptlangs.pascal.backends.native.protocol import SCRATCH_END, SCRATCH_TOP


@inline
def allocate(size: int) -> int:
    """Up to 256 bytes past it may be written too, as long as nothing else is allocated."""
    block = load64(SCRATCH_TOP)
    if below(load64(SCRATCH_END) - block, size):
        heap.out_of_memory()
    store64(SCRATCH_TOP, block + size)
    return block


@inline
def top() -> int:
    """What is allocated from now on follows here without gaps, so `since` gives it as one text."""
    return load64(SCRATCH_TOP)


@inline
def since(start: int) -> Text:
    return Text(start, load64(SCRATCH_TOP) - start)


@inline
def release(start: int) -> None:
    store64(SCRATCH_TOP, start)


def add(text: Text) -> None:
    copy(allocate(text.size), text)


@inline
def add_byte(byte: int) -> None:
    store8(allocate(1), byte)


@inline
def copied(text: Text) -> Text:
    start = top()
    add(text)
    return Text(start, text.size)
