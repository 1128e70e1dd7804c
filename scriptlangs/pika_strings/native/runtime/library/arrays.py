"""Twins of `library.arrays`."""

from scriptlangs.core.native.subset import leading_zeros
from scriptlangs.pika_strings.native.runtime import frames, objects
from scriptlangs.pika_strings.native.runtime.calls import DECLINED
from scriptlangs.pika_strings.native.runtime.library import arguments, tasks
from scriptlangs.pika_strings.native.runtime.library.arguments import (
    ODD,
    count_key,
    count_of,
    integer,
    is_small,
    put,
    reference,
    string,
    value,
    variable,
)
from scriptlangs.pika_strings.native.runtime.objects import kept, whole
from scriptlangs.pika_strings.native.runtime.state import state


def append() -> int:
    array = arguments.array(0)
    if not (array and arguments.are_given(state.count)):
        return DECLINED
    count = arguments.get(array, count_key())
    if count and not is_small(count):
        return DECLINED
    for position in range(1, state.count):
        put(array, whole((count >> 1) + position - 1), value(position))
    put(array, count_key(), whole((count >> 1) + state.count - 1))
    return kept(array)


def compose() -> int:
    array = arguments.array(0)
    if not array:
        return DECLINED
    for position in range(1, state.count):
        if value(position):
            put(array, whole(position - 1), value(position))
    put(array, count_key(), whole(state.count - 1))
    return kept(array)


def decompose() -> int:
    array = arguments.array(0)
    for position in range(1, state.count):
        if value(position) and not (
            array and variable(position) and arguments.get(array, whole(position - 1))
        ):
            return DECLINED
    for position in range(1, state.count):
        if value(position):
            frames.store(state.frame, string(position), arguments.get(array, whole(position - 1)))
    return objects.empty() if array else DECLINED


def _count(array: int) -> int:
    """`ODD` also for no array, and for a negative one."""
    count = count_of(array) if array else ODD
    return ODD if count < 0 else count


def _count_or_zero(array: int) -> int:
    return 0 if array and not arguments.get(array, count_key()) else _count(array)


def _write(kind: int, array: int, first: int, count: int, new_count: int) -> int:
    tasks.add(kind, array, first, count)
    tasks.add(tasks.SET_COUNT, array, new_count, 1)
    return tasks.run(array)


def copy() -> int:
    source, target, count, index = reference(0), reference(3), integer(2), integer(4)
    size = _count_or_zero(target)
    if not source or max(max(integer(1), count), max(index, size)) == ODD:
        return DECLINED
    tasks.start()
    tasks.add(tasks.TAKE, source, integer(1), count)
    return _write(tasks.WRITE, target, index, count, max(size, index + count))


def fill() -> int:
    array, offset, count = reference(0), integer(1), integer(2)
    size = _count_or_zero(array)
    if not value(3) or max(max(offset, count), size) == ODD:
        return DECLINED
    tasks.start()
    tasks.hold(value(3))
    return _write(tasks.FILL, array, offset, count, max(size, offset + count))


def _insert_taken(array: int, offset: int, count: int) -> int:
    size = _count(array)
    if not 0 <= offset <= size < ODD:
        return DECLINED
    tasks.add(tasks.TAKE, array, offset, size - offset)
    return _write(tasks.WRITE, array, offset, count + size - offset, size + count)


def inject() -> int:
    if not reference(0) or max(integer(1), integer(2)) == ODD:
        return DECLINED
    tasks.start()
    tasks.add(tasks.TAKE, string(0), integer(1), integer(2))
    return _insert_taken(reference(3), integer(4), max(integer(2), 0))


def insert() -> int:
    if not arguments.are_given(state.count):
        return DECLINED
    tasks.start()
    for position in range(2, state.count):
        tasks.hold(value(position))
    return _insert_taken(reference(0), integer(1), state.count - 2)


def remove() -> int:
    array, offset, count = reference(0), integer(1), integer(2) if value(2) else 1
    size = _count(array)
    if max(max(offset, count), size) == ODD:
        return DECLINED
    start, end = max(offset, 0), min(offset + count, size)
    if start >= end:
        return kept(array)
    remaining = size - (end - start)
    tasks.start()
    tasks.add(tasks.TAKE, array, end, size - end)
    tasks.add(tasks.WRITE, array, start, size - end)
    return _write(tasks.ERASE, array, remaining, end - start, remaining)


def equal() -> int:
    size, other_size = _count(reference(0)), _count(reference(1))
    if max(size, other_size) == ODD:
        return DECLINED
    if size != other_size:
        return objects.boolean(False)
    tasks.start()
    tasks.hold(string(1))
    tasks.add(tasks.COMPARE, string(0), 0, size)
    return tasks.run(objects.shared(objects.TRUE))


def _sorted(direction: int) -> int:
    array = reference(0)
    size = _count(array)
    if size == ODD or state.count > 1:
        return DECLINED
    tasks.start()
    tasks.add(tasks.TAKE, array, 0, size)
    tasks.add(direction, array, 0, 64 - leading_zeros(max(size - 1, 0)))
    tasks.add(tasks.WRITE, array, 0, size)
    return tasks.run(array)


def sort() -> int:
    return _sorted(tasks.ASCEND)


def rsort() -> int:
    return _sorted(tasks.DESCEND)


TWINS = {
    each.__name__: each
    for each in (append, compose, decompose, copy, fill, inject, insert, remove, equal, sort, rsort)
}
