"""The twin of `qsort`. It makes the same calls as Python's, in the same order."""

from scriptlangs.pika_strings.native.runtime import calls, numbers, objects
from scriptlangs.pika_strings.native.runtime.calls import BEGUN, DECLINED
from scriptlangs.pika_strings.native.runtime.library import arguments, steps
from scriptlangs.pika_strings.native.runtime.library.steps import integer, keep, set_slot, slot
from scriptlangs.pika_strings.native.runtime.objects import OMITTED, whole
from scriptlangs.pika_strings.native.runtime.state import TOO_DEEP, ask, has_room, pop, push, state

# The slots. After them come the ranges that are yet to be sorted, as their first and last indexes.
_COMPARER, _SWAPPER, _PHASE, _LOW, _HIGH, _LEFT, _RIGHT, _PENDING = range(8)
# What the last call was for.
_BETWEEN_RANGES, _SWAPPING, _RISING, _FALLING = range(4)


def qsort() -> int:
    start, end = arguments.integer(0), arguments.integer(1)
    comparer, swapper = arguments.value(2), arguments.value(3)
    if not (comparer and swapper) or max(start, end) == arguments.ODD:
        return DECLINED
    if steps.begin(steps.number_of(_step)):
        keep(comparer)
        keep(swapper)
        for _ in range(_PHASE, _PENDING):
            push(whole(_BETWEEN_RANGES))
        _put_off(start, end - 1)
        push(OMITTED)
    return BEGUN


def _put_off(low: int, high: int) -> None:
    if not has_room(512):
        ask(TOO_DEEP, whole(0))
    elif low < high:
        push(whole(low))
        push(whole(high))


def _call(phase: int, first: int, second: int) -> None:
    is_swap = phase < _RISING
    set_slot(_PHASE, phase)
    push(OMITTED)
    if state.request or (is_swap and first >= second):
        steps.again()
        return
    push(whole(first))
    push(whole(second))
    steps.call_back(calls.shared_name(2 + is_swap), slot(_SWAPPER if is_swap else _COMPARER), 2)


def _step() -> None:
    answer, phase = pop(), integer(_PHASE)
    order = numbers.number(answer) if phase >= _RISING else 0.0
    objects.release(answer)
    if phase != _BETWEEN_RANGES:
        _partition(phase, order)
    elif state.top == steps.slot_address(_PENDING):
        push(objects.empty())
    else:
        high = pop() >> 1
        low = pop() >> 1
        set_slot(_LOW, low)
        set_slot(_HIGH, high)
        set_slot(_LEFT, low + 1)
        set_slot(_RIGHT, high)
        _call(_SWAPPING, low, low + high >> 1)


def _partition(phase: int, order: float) -> None:
    low, left, right = integer(_LOW), integer(_LEFT), integer(_RIGHT)
    rises = phase == _SWAPPING or (phase == _RISING and order < 0.0)
    falls = phase != _FALLING or order > 0.0
    left += phase == _RISING and rises
    right -= phase == _FALLING and falls
    is_swapping = left < right and not falls
    set_slot(_LEFT, left + is_swapping)
    set_slot(_RIGHT, right - is_swapping)
    if left <= right and falls:
        _call(_RISING if rises else _FALLING, left if rises else right, low)
    elif is_swapping:
        _call(_SWAPPING, left, right)
    else:
        _put_off(right + 1, integer(_HIGH))
        _put_off(low, right - 1)
        _call(_BETWEEN_RANGES, low, right)


TWINS = {"qsort": qsort}
STEPS = (_step,)
