"""Work on rows of elements, which goes on in steps if there is much of it.

A twin lists its tasks and calls `run`. Those that read come first, and put the values in a row; so
a missing element is a fault before anything has changed. The arrays are named by references.
"""

from scriptlangs.core.native.runtime import buffers
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.subset import Record, load64, size_of, static, static_bytes, store64
from scriptlangs.pika_strings.native.runtime import frames, fuel, objects, operators
from scriptlangs.pika_strings.native.runtime.calls import BEGUN
from scriptlangs.pika_strings.native.runtime.library import arguments, steps
from scriptlangs.pika_strings.native.runtime.objects import kept, release, whole
from scriptlangs.pika_strings.native.runtime.state import READ, ask, push, state

# `FILL` writes the row's first value throughout. `COMPARE` is with the array which that
# names. The two sorts count their passes, and `SET_COUNT` gives `n` its first index.
TAKE, WRITE, FILL, ERASE, COMPARE, ASCEND, DESCEND, SET_COUNT = range(8)
_MOST_TASKS = 5
_PIECE = 50_000


class _Task(Record):
    kind: int
    array: int
    first: int
    count: int


class _Progress(Record):
    task: int
    beyond: int
    done: int
    result: int  # borrowed


_SIZE = size_of(_Task)
_tasks = static_bytes(_SIZE * _MOST_TASKS)
_progress = static(_Progress)
_row, _merged = static(Buffer), static(Buffer)


def start() -> None:
    for place in range(_row.start, _row.end, 8):
        if load64(place):
            release(load64(place))
    buffers.clear(_row)
    _progress.task = _progress.beyond = _tasks
    _progress.done = 0


def hold(value: int) -> None:
    buffers.put_word(_row, kept(value))


def add(kind: int, array: int, first: int, count: int) -> None:
    task = _Task(_progress.beyond)
    task.kind, task.array, task.first, task.count = kind, array, first, count
    _progress.beyond += _SIZE


def run(result: int) -> int:
    """What the twin is to give. The result is borrowed from the arguments."""
    _progress.result = result
    if _carry_on():
        return kept(_progress.result)
    steps.begin(steps.number_of(_step))
    return BEGUN


def _step() -> None:
    if _carry_on():
        push(kept(_progress.result))
    else:
        steps.again()


def _carry_on() -> bool:
    """Whether all is done, or has failed."""
    work = 0
    while _progress.task < _progress.beyond and not state.request:
        if work > _PIECE:
            fuel.for_elements(work)
            return False
        task = _Task(_progress.task)
        if _progress.done < task.count:
            work += _do(task, _progress.done)
            _progress.done += 1
        else:
            _progress.task, _progress.done = task.address + _SIZE, 0
    start()
    fuel.for_elements(work)
    return True


def _do(task: _Task, index: int) -> int:
    """Gives a measure of the work."""
    kind, key, place = task.kind, whole(task.first + index), _row.start + 8 * index
    if kind in (ASCEND, DESCEND):
        _merge_runs(8 << index, 1 if kind == ASCEND else -1)
        return buffers.size_in(_row) >> 5
    identifier = frames.element(task.array, arguments.count_key() if kind == SET_COUNT else key)
    if kind == WRITE:
        frames.store(state.frame, identifier, load64(place))
        release(load64(place))
        store64(place, 0)
    elif kind in (FILL, SET_COUNT):
        frames.store(state.frame, identifier, load64(_row.start) if kind == FILL else key)
    elif kind == ERASE:
        frames.erase(state.frame, identifier)
    else:
        found = _element(identifier)
        if kind == TAKE:
            hold(found)
        else:
            _compare(found, frames.element(load64(_row.start), key))
    release(identifier)
    return 1


def _element(identifier: int) -> int:
    found = frames.look_up(state.frame, identifier)
    if not found:
        ask(READ, identifier)
    return found if found else whole(0)


def _compare(found: int, other: int) -> None:
    if operators.order(found, _element(other)):
        _progress.result, _progress.beyond = objects.shared(objects.FALSE), _tasks
    release(other)


def _merge_runs(size: int, sign: int) -> None:
    """One pass of a stable sort, over runs of so many bytes."""
    buffers.clear(_merged)
    target, left = buffers.reserve(_merged, buffers.size_in(_row)), _row.start
    while left < _row.end:
        middle, end = min(left + size, _row.end), min(left + 2 * size, _row.end)
        right = middle
        while left < middle or right < end:
            if left == middle or (
                right < end and sign * operators.order(load64(left), load64(right)) > 0
            ):
                store64(target, load64(right))
                right += 8
            else:
                store64(target, load64(left))
                left += 8
            target += 8
        left = end
    _merged.end = target
    buffers.swap(_row, _merged)


STEPS = (_step,)
