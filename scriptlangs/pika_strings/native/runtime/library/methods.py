"""Twins of `library.objects`, and the others that make one call for the script."""

from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.pika_strings.builtins import FUNCTIONS
from scriptlangs.pika_strings.native.runtime import calls, frames, fuel, objects, operators
from scriptlangs.pika_strings.native.runtime.calls import BEGUN, DECLINED
from scriptlangs.pika_strings.native.runtime.library import arguments, containers, reflection, steps
from scriptlangs.pika_strings.native.runtime.library.arguments import ODD, string, value, variable
from scriptlangs.pika_strings.native.runtime.library.steps import call_back, keep, number_of, slot
from scriptlangs.pika_strings.native.runtime.objects import (
    OMITTED,
    WIDTH,
    characters,
    is_whole,
    release,
    spelt,
    whole,
)
from scriptlangs.pika_strings.native.runtime.state import Frame, has_room, peek, pop, push, state

# The slots of `_call_step`. The arguments follow them, after one that the result is to replace.
_CALLEE, _FUNCTION, _RESULT, _FIRST_ARGUMENT = 0, 1, 2, 4
_ASSERT = FUNCTIONS["assert"].value


def _dot_in(callee: int) -> int:
    """Negative if it names no method."""
    return containers.last_dot(characters(callee)) if callee and not is_whole(callee) else -1


def _owner(callee: int, frame: int) -> int:
    """The reference, or 0."""
    if _dot_in(callee) < 0:
        return 0
    name = objects.copy_of(Text(characters(callee).start, _dot_in(callee)))
    reference = frames.reference(frame, name)
    release(name)
    return reference


def this() -> int:
    caller = Frame(state.frame).caller
    callee = frames.look_up(state.frame, calls.callee_name())
    return _owner(callee, caller) if caller else DECLINED


def method() -> int:
    callee = frames.look_up(state.frame, calls.callee_name())
    if _dot_in(callee) < 0:
        return DECLINED
    return objects.part(callee, memory.after(characters(callee), _dot_in(callee) + WIDTH))


def elevate() -> int:
    owner = _owner(state.callee, state.frame)
    if not owner:
        return DECLINED
    function = frames.look_up(state.frame, owner)
    release(owner)
    if not function or is_whole(function) or objects.first_of(function) == ord("<"):
        return DECLINED
    calls.call(state.callee, function, state.count)
    return BEGUN


def member(container: int, name: Text) -> int:
    key = objects.copy_of(name)
    identifier = frames.element(container, key)
    release(key)
    return identifier


def _begin_call(callee: int, function: int, result: int) -> bool:
    """It takes over the count of the name. The caller pushes the arguments, and then `OMITTED`."""
    if not steps.begin(number_of(_call_step)):
        release(callee)
        return False
    push(callee)
    keep(function)
    keep(result)
    push(OMITTED)
    return True


def _call_step() -> None:
    if peek(0) == OMITTED:
        pop()
        callee = 0 if arguments.is_void(slot(_CALLEE)) else slot(_CALLEE)
        call_back(callee, slot(_FUNCTION), state.top - steps.slot_address(_FIRST_ARGUMENT) >> 3)
    elif slot(_RESULT) != OMITTED:
        keep(slot(_RESULT))


def _can_build(position: int) -> bool:
    return value(position) != 0 and has_room(8 * state.count + 512)


def _build(reference: int, position: int) -> int:
    """The constructor is at that position, and gets the arguments after it."""
    count = state.count
    if _begin_call(member(reference, spelt("construct")), value(position), reference):
        for index in range(position + 1, count):
            given = arguments.of_frame(index)
            keep(given if given else OMITTED)
        push(OMITTED)
    return BEGUN


def destructor(reference: int) -> int:
    """Borrowed, or 0."""
    identifier = member(reference, spelt("destruct"))
    function = frames.look_up(state.frame, identifier)
    release(identifier)
    return function


def construct() -> int:
    if not (variable(0) and _can_build(1)) or destructor(string(0)):
        return DECLINED
    containers.erase_all(string(0))
    return _build(string(0), 1)


def _allocate(heap: int) -> int:
    counter = objects.copy_of(spelt("_alloc"))
    count = frames.look_up(heap, counter)
    number, result = arguments.as_integer(count) if count else 0, DECLINED
    if number < ODD and _can_build(0):
        frames.store(heap, counter, whole(number + 1))
        reference = operators.join(frames.label_of(heap), whole(number))
        result = _build(reference, 0)
        release(reference)
    release(counter)
    return result


def new() -> int:
    return _allocate(state.root)


def new_local() -> int:
    return _allocate(Frame(state.frame).closure)


def destruct() -> int:
    target = variable(0)
    if not (target and arguments.reference(0)):
        return DECLINED
    function = destructor(target)
    if not function:
        return whole(containers.erase_all(target))
    if steps.begin(number_of(_destruct_step)):
        keep(target)
        push(frames.reference(state.frame, target))
        steps.replace_slot(1, member(slot(1), spelt("destruct")))
        keep(function)
        push(OMITTED)
    return BEGUN


def _destruct_step() -> None:
    if peek(0) == OMITTED:
        call_back(slot(1), slot(2), 0)
    else:
        push(whole(containers.erase_all(slot(0))))


def _invoke(callee: int, function: int) -> int:
    """With the elements that the arguments from the third on select."""
    array, offset = arguments.reference(2), arguments.integer(3) if value(3) else 0
    if not (array and function) or offset == ODD:
        return DECLINED
    size = arguments.count_of(array)
    is_all = arguments.is_void(value(4))
    count = size - offset if is_all else arguments.integer(4)
    if count < 0 or (is_all and size == ODD) or not has_room(8 * count + 512):
        return DECLINED
    fuel.for_elements(count)
    for index in range(offset, offset + count):
        if not arguments.get(array, whole(index)):
            return DECLINED
    if _begin_call(objects.kept(callee), function, OMITTED):
        for index in range(offset, offset + count):
            keep(arguments.get(array, whole(index)))
        push(OMITTED)
    return BEGUN


def invoke() -> int:
    callee, function = string(0) if value(0) else objects.shared(objects.EMPTY), value(1)
    if arguments.is_void(function):
        first = objects.first_of(callee)
        is_global = first == frames.COLON or frames.is_plain(first)
        function = frames.look_up(state.root, callee) if is_global else 0
    return _invoke(callee, function)


def invoke_method() -> int:
    if not arguments.are_given(2):
        return DECLINED
    callee = frames.element(string(0), value(1))
    result = _invoke(callee, frames.find(state.frame, callee))
    release(callee)
    return result


def check() -> int:
    claim = string(0)
    if not claim or reflection.kind_of(claim) != reflection.FUNCTION:
        return objects.empty() if claim and _is_true(claim) else DECLINED
    description = value(1) if value(1) else claim
    if steps.begin(number_of(_check_step)):
        keep(claim)
        keep(description)
        push(OMITTED)
    return BEGUN


def _is_true(claim: int) -> bool:
    return operators.is_same(claim, objects.shared(objects.TRUE))


def _check_step() -> None:
    """A claim that has turned out false is made again as that, for Python to report."""
    if peek(0) == OMITTED:
        call_back(calls.shared_name(0), slot(0), 0)
    elif operators.truth(peek(0)) or state.request:
        push(objects.empty())
    else:
        steps.replace_slot(0, objects.copy_of(spelt(_ASSERT)))
        push(objects.boolean(False))
        keep(slot(1))
        call_back(0, slot(0), 2)


TWINS = {
    "newLocal": new_local,
    "invokeMethod": invoke_method,
    "assert": check,
    **{each.__name__: each for each in (this, method, elevate, construct, new, destruct, invoke)},
}
STEPS = (_call_step, _destruct_step, _check_step)
