"""Twins of `library.arrays`."""

from scriptlangs.pika_strings.native.runtime.calls import DECLINED
from scriptlangs.pika_strings.native.runtime.library import arguments
from scriptlangs.pika_strings.native.runtime.library.arguments import (
    count_key,
    is_small,
    put,
    value,
    variable,
)
from scriptlangs.pika_strings.native.runtime.objects import kept, whole
from scriptlangs.pika_strings.native.runtime.state import state


def append() -> int:
    array = variable(0)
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
    array = variable(0)
    if not array:
        return DECLINED
    for position in range(1, state.count):
        if value(position):
            put(array, whole(position - 1), value(position))
    put(array, count_key(), whole(state.count - 1))
    return kept(array)


TWINS = {each.__name__: each for each in (append, compose)}
