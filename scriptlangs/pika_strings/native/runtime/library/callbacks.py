"""The twins that call a script's functions, or run its text."""

from scriptlangs.core.native.runtime import memory
from scriptlangs.pika_strings.native.runtime import (
    calls,
    frames,
    objects,
    operators,
    routines,
    tables,
)
from scriptlangs.pika_strings.native.runtime.calls import BEGUN, DECLINED
from scriptlangs.pika_strings.native.runtime.library import arguments, building, steps, texts
from scriptlangs.pika_strings.native.runtime.library.arguments import (
    is_small,
    string,
    value,
    variable,
)
from scriptlangs.pika_strings.native.runtime.library.steps import call_back, keep, number_of, slot
from scriptlangs.pika_strings.native.runtime.objects import (
    OMITTED,
    WIDTH,
    Code,
    characters,
    release,
    spelt,
    whole,
)
from scriptlangs.pika_strings.native.runtime.state import (
    READ,
    Activation,
    ask,
    has_room,
    peek,
    pop,
    push,
    replace,
    state,
)


def attempt() -> int:
    action = value(0)
    if not action:
        return DECLINED
    if steps.begin(number_of(_attempt_step)):
        activation = Activation(state.activation)
        activation.catches = 1
        keep(action)
        push(OMITTED)
    return BEGUN


def _attempt_step() -> None:
    if peek(0) == OMITTED:
        call_back(0, slot(0), 0)
    else:
        push(objects.empty())


def evaluate() -> int:
    """Python takes the text of a file, which it may yet find to decode UTF-8."""
    text, home = string(0), string(1) if value(1) else objects.shared(objects.EMPTY)
    if not text or (state.last_loaded and operators.is_same(text, state.last_loaded)):
        return DECLINED
    code = routines.compiled(routines.evaluated, characters(text))
    if not code or Code(code).kind != objects.INSTRUCTIONS or not has_room(Code(code).depth + 512):
        return DECLINED
    if steps.begin(number_of(_evaluate_step)):
        frame = frames.locate(state.frame, home)
        if frame:
            calls.begin(code, frame)
        else:
            ask(READ, home)
    return BEGUN


def _evaluate_step() -> None:
    push(building.fitted(pop()))


def foreach() -> int:
    """The stack gets the names and values as they are now, the first on top."""
    container, action = variable(0), value(1)
    if not (container and action):
        return DECLINED
    prefix = frames.element(container, objects.shared(objects.EMPTY))
    owner = frames.locate(state.frame, prefix)
    skipped = frames.name_in(prefix).size
    count = tables.list_under(frames.own(owner), frames.name_in(prefix))
    release(prefix)
    if not count:
        return objects.empty()
    if not has_room(16 * count + 512):
        return DECLINED
    if steps.begin(number_of(_foreach_step)):
        keep(action)
        keep(frames.label_of(owner))
        push(whole(skipped))
        for index in range(count - 1, -1, -1):
            keep(tables.listed(index).value)
            keep(tables.listed(index).key)
        push(OMITTED)
    return BEGUN


def _foreach_step() -> None:
    release(pop())
    if state.top == steps.slot_address(3):
        push(objects.empty())
        return
    name = pop()
    element = pop()
    push(name)
    push(objects.joined(slot(1), characters(name)))
    push(objects.part(name, memory.after(characters(name), slot(2) >> 1)))
    push(element)
    call_back(0, slot(0), 3)


def iterate() -> int:
    array, action = arguments.array(0), value(1)
    if not (array and action):
        return DECLINED
    front, end = (
        arguments.get(array, arguments.front_key()),
        arguments.get(array, arguments.count_key()),
    )
    if not is_small(end) or (front and not is_small(front)):
        return DECLINED
    if steps.begin(number_of(_iterate_step)):
        keep(action)
        keep(array)
        push(front | 1)
        push(end)
        push(OMITTED)
    return BEGUN


def _iterate_step() -> None:
    index = slot(2)
    if index >= slot(3):
        push(index)
        return
    steps.set_slot(2, (index >> 1) + 1)
    identifier = frames.element(slot(1), index)
    replace(0, identifier)
    element = frames.look_up(steps.caller(), identifier)
    push(frames.reference(steps.caller(), identifier))
    push(index)
    if element:
        keep(element)
    call_back(calls.shared_name(1), slot(0), 3 if element else 2)


def tokenize() -> int:
    if not arguments.are_given(2) or state.count > 3:
        return DECLINED
    source, action = string(0), value(1)
    delimiters = string(2) if value(2) else objects.shared(ord("\n"))
    if steps.begin(number_of(_tokenize_step)):
        keep(action)
        keep(source)
        keep(delimiters)
        push(objects.copy_of(spelt("func")))
        push(whole(0))
        push(OMITTED)
    return BEGUN


def _tokenize_step() -> None:
    start = slot(4) >> 1
    rest = memory.after(characters(slot(1)), start * WIDTH)
    if rest.size <= 0:
        push(objects.empty())
        return
    end = start + texts.first_where(rest, characters(slot(2)), True)
    steps.set_slot(4, end + 1)
    push(operators.between(slot(1), start, end))
    call_back(slot(3), slot(0), 1)


TWINS = {"try": attempt, **{each.__name__: each for each in (evaluate, foreach, iterate, tokenize)}}
STEPS = (_attempt_step, _evaluate_step, _foreach_step, _iterate_step, _tokenize_step)
