"""Arrays: the elements 0, 1, 2... of a container, and their count in its element `n`."""

from collections.abc import Callable, Sequence

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.library.containers import Container
from scriptlangs.pika_strings.library.registry import (
    argument,
    arguments_from,
    caller_of,
    check_count,
    optional,
    with_frame,
)
from scriptlangs.pika_strings.runtime import operators
from scriptlangs.pika_strings.runtime.frames import Frame, call
from scriptlangs.pika_strings.text.values import (
    Value,
    boolean,
    integer,
    number,
    sort_key,
    text,
    whole,
)


def _integers(frame: Frame, *positions: int) -> list[int]:
    """Whole numbers, however they are written."""
    given = (argument(frame, position) for position in positions)
    return [integer(operators.normalize(each)) for each in given]


def elements(array: Container, offset: int, count: int) -> list[Value]:
    return [array[index] for index in range(offset, offset + count)]


def _put(array: Container, offset: int, values: Sequence[Value]) -> None:
    for index, value in enumerate(values, offset):
        array[index] = value


def _grow(array: Container, end: int) -> Value:
    count = array.get("n")
    array["n"] = whole(max(0 if count is None else integer(count), end))
    return array.reference


def _insert_values(array: Container, offset: int, read: Callable[[], list[Value]]) -> Value:
    if not 0 <= offset <= array.count:
        raise RunError("Insertion index out of bounds")
    count, values = array.count, read()
    _put(array, offset, values + elements(array, offset, count - offset))
    return _grow(array, count + len(values))


@with_frame("append")
def _append(frame: Frame) -> Value:
    array, values = Container.given(frame), arguments_from(frame, 1)
    end = 0 if array.get("n") is None else array.count
    _put(array, end, values)
    array["n"] = whole(end + len(values))
    return array.reference


@with_frame("compose")
def _compose(frame: Frame) -> Value:
    array = Container.given(frame)
    for index, value in enumerate(frame.arguments[1:]):
        if value is not None:
            array[index] = value
    array["n"] = len(frame.arguments) - 1
    return array.reference


@with_frame("decompose")
def _decompose(frame: Frame) -> Value:
    array = Container.given(frame)
    for index, reference in enumerate(frame.arguments[1:]):
        if reference is not None:
            caller_of(frame).write(text(reference), array[index])
    return ""


@with_frame("copy")
def _copy(frame: Frame) -> Value:
    offset, count, index = _integers(frame, 1, 2, 4)
    target = Container.given(frame, 3)
    _put(target, index, elements(Container.given(frame), offset, count))
    return _grow(target, index + count)


@with_frame("fill")
def _fill(frame: Frame) -> Value:
    array, (offset, count) = Container.given(frame), _integers(frame, 1, 2)
    value = argument(frame, 3)
    for index in range(offset, offset + count):
        array[index] = value
    return _grow(array, offset + count)


@with_frame("inject")
def _inject(frame: Frame) -> Value:
    offset, count, index = _integers(frame, 1, 2, 4)
    source, target = Container.given(frame), Container.given(frame, 3)
    return _insert_values(target, index, lambda: elements(source, offset, count))


@with_frame("insert")
def _insert(frame: Frame) -> Value:
    array, (offset,) = Container.given(frame), _integers(frame, 1)
    return _insert_values(array, offset, lambda: arguments_from(frame, 2))


@with_frame("remove")
def _remove(frame: Frame) -> Value:
    array, (offset,) = Container.given(frame), _integers(frame, 1)
    count, removed = array.count, integer(operators.normalize(optional(frame, 2, 1)))
    start, end = max(offset, 0), min(offset + removed, count)
    if start < end:
        _put(array, start, elements(array, end, count - end))
        remaining = count - (end - start)
        for index in range(remaining, count):
            array.discard(index)
        array["n"] = whole(remaining)
    return array.reference


@with_frame("equal")
def _equal(frame: Frame) -> Value:
    first, second = Container.given(frame), Container.given(frame, 1)
    count = second.count
    return boolean(
        first.count == count
        and all(operators.equal(first[index], second[index]) for index in range(count))
    )


@with_frame("iterate")
def _iterate(frame: Frame) -> Value:
    """A queue starts at its front. For an element that is missing, the value is left out."""
    array, action = Container.given(frame), argument(frame, 1)
    front, end = integer(array.get("m") or 0), array.count
    for index in range(front, end):
        place, value = (array.reference_to(index), whole(index)), array.get(str(index))
        call(frame, "$1", place if value is None else (*place, value), action)
    return whole(max(front, end))


def _sort_array(frame: Frame, descending: bool) -> Value:
    check_count(len(frame.arguments), 1, 1)
    array = Container.given(frame)
    _put(array, 0, sorted(elements(array, 0, array.count), key=sort_key, reverse=descending))
    return array.reference


with_frame("sort")(lambda frame: _sort_array(frame, False))
with_frame("rsort")(lambda frame: _sort_array(frame, True))


@with_frame("qsort")
def _qsort(frame: Frame) -> Value:
    comparer, swapper = argument(frame, 2), argument(frame, 3)

    def compare(first: int, second: int) -> float:
        return number(call(frame, "$2", (first, second), comparer))

    def swap(first: int, second: int) -> None:
        if first < second:
            call(frame, "$3", (first, second), swapper)

    start, end = _integers(frame, 0, 1)
    pending = [(start, end - 1)]
    while pending:
        low, high = pending.pop()
        if low < high:
            pivot = _partition(low, high, compare, swap)
            pending += [(pivot + 1, high), (low, pivot - 1)]
    return ""


def _partition(
    low: int, high: int, compare: Callable[[int, int], float], swap: Callable[[int, int], None]
) -> int:
    """Put the middle item in its final place, and give that. Ends whatever `compare` answers."""
    swap(low, (low + high) // 2)
    left, right = low + 1, high
    while True:
        while left <= right and compare(left, low) < 0:
            left += 1
        while left <= right and compare(right, low) > 0:
            right -= 1
        if left >= right:
            swap(low, right)
            return right
        swap(left, right)
        left, right = left + 1, right - 1
