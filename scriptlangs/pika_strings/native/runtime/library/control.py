"""Twins of `library.control`."""

from scriptlangs.pika_strings.native.runtime import calls, frames, objects, operators
from scriptlangs.pika_strings.native.runtime.calls import BEGUN, DECLINED
from scriptlangs.pika_strings.native.runtime.library import arguments
from scriptlangs.pika_strings.native.runtime.library.arguments import string, value, variable
from scriptlangs.pika_strings.native.runtime.library.reflection import is_reference
from scriptlangs.pika_strings.native.runtime.objects import boolean, kept, whole
from scriptlangs.pika_strings.native.runtime.state import state


def exists() -> int:
    return boolean(frames.look_up(state.frame, string(0)) != 0) if variable(0) else DECLINED


def delete() -> int:
    return boolean(frames.erase(state.frame, string(0))) if variable(0) else DECLINED


def throw() -> int:
    if not (value(0) and calls.can_catch()):
        return DECLINED
    calls.catch(kept(string(0)))
    return BEGUN


def _callers_count() -> int:
    """Negative if it is no small number."""
    count = frames.look_up(state.frame, calls.count_name())
    return count >> 1 if arguments.is_small(count) else -1


def args() -> int:
    if _callers_count() != state.count or not arguments.are_variables(0, state.count):
        return DECLINED
    for position in range(state.count):
        if not arguments.of_frame(position):
            return DECLINED
    given = objects.shared(objects.EMPTY)
    for position in range(state.count):
        given = arguments.of_frame(position)
        frames.store(state.frame, string(position), given)
    return kept(given)


def vargs() -> int:
    required = 0
    while value(required):
        required += 1
    count = state.count - (required < state.count)
    if not (required <= _callers_count() <= count and arguments.are_variables(0, required)):
        return DECLINED
    if not arguments.are_variables(required + 1, state.count):
        return DECLINED
    for index in range(count):
        given, reference = arguments.of_frame(index), string(index + (index >= required))
        if given:
            frames.store(state.frame, reference, given)
        elif index >= required:
            frames.erase(state.frame, reference)
    return whole(count)


def defaults() -> int:
    if not arguments.are_given(state.count):
        return DECLINED
    for position in range(0, state.count - 1, 2):
        if not variable(position):
            return DECLINED
    result = objects.shared(objects.EMPTY)
    for position in range(0, state.count - 1, 2):
        if not frames.look_up(state.frame, string(position)):
            result = value(position + 1)
            frames.store(state.frame, string(position), result)
    return kept(result)


def coalesce() -> int:
    for position in range(state.count):
        given = value(position)
        if given and not objects.is_whole(given) and is_reference(objects.characters(given)):
            if not frames.locate(state.frame, given):
                return DECLINED
            given = frames.look_up(state.frame, given)
            if given:
                return kept(given)
        elif not given:
            return DECLINED
        elif not arguments.is_void(given):
            return kept(given)
    return objects.empty()


def swap() -> int:
    if not arguments.are_variables(0, 2):
        return DECLINED
    first, second = frames.find(state.frame, string(0)), frames.find(state.frame, string(1))
    if not (first and second):
        return DECLINED
    kept(first)
    frames.store(state.frame, string(0), second)
    frames.store(state.frame, string(1), first)
    return first


def _extreme(sign: int) -> int:
    if not (state.count and arguments.are_given(state.count)):
        return DECLINED
    best = value(0)
    for position in range(1, state.count):
        if sign * operators.order(value(position), best) > 0:
            best = value(position)
    return kept(best)


def largest() -> int:
    return _extreme(1)


def smallest() -> int:
    return _extreme(-1)


def compare() -> int:
    if not arguments.are_given(2):
        return DECLINED
    return whole(max(min(operators.order(value(0), value(1)), 1), -1))


TWINS = {
    "max": largest,
    "min": smallest,
    **{
        each.__name__: each
        for each in (exists, delete, throw, args, vargs, defaults, coalesce, swap, compare)
    },
}
