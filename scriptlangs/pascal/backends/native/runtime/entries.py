"""What the host can call, also while it serves a request."""

from scriptlangs.core.native.runtime import heap
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import hook, store64
from scriptlangs.pascal.backends.native.runtime import lists, pointers, shared


@hook
def program() -> None: ...


def run_program() -> None:
    program()


def allocate(size: int) -> int:
    return heap.allocate(size)


def free(block: int, size: int) -> None:
    heap.free(block, size)


def make_shared(length: int, room: int, shape: int) -> int:
    return shared.make(length, room, shape)


def make_text(start: int, size: int) -> int:
    return shared.from_text(Text(start, size))


def release(handle: int) -> None:
    shared.release(handle)


def make_variable(size: int) -> int:
    return pointers.cleared(size)


def refill_list(address: int, size: int) -> int:
    """Empty a list. Unless `size` is 0 it gets one item, whose address is given."""
    items = lists.List(address)
    lists.delete(items, 0, items.length, lists.UNMANAGED)
    if not size:
        return 0
    item = pointers.cleared(size)
    store64(lists.open_gap(items, 0), item)
    return pointers.address_in(item)
