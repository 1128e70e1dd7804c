"""The twin of `gc`."""

from scriptlangs.core.native.runtime import buffers, memory
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.runtime.memory import Text
from scriptlangs.core.native.subset import load32, load64, static
from scriptlangs.pika_strings.native.runtime import frames, fuel, numbers, objects, tables
from scriptlangs.pika_strings.native.runtime.calls import BEGUN, DECLINED
from scriptlangs.pika_strings.native.runtime.library import containers, methods, steps, texts
from scriptlangs.pika_strings.native.runtime.objects import (
    OMITTED,
    WIDTH,
    characters,
    release,
    spelt,
    whole,
)
from scriptlangs.pika_strings.native.runtime.state import Frame, has_room, peek, pop, push, state
from scriptlangs.pika_strings.native.runtime.tables import Entry, Table

# The slots. The objects to destroy are the last, with the first of them on top.
_COUNT, _CALLEE, _OBJECTS = range(3)

_unreached = static(Table)  # its keys are the references of objects
_pending = static(Buffer)  # values that may lead to one, borrowed


def _before_dot(text: Text) -> Text:
    return Text(text.start, texts.first_place(text, spelt(".")) * WIDTH)


def _owner_in(name: Text) -> Text:
    """The number of the object that a variable belongs to; else empty."""
    position, end = name.start, memory.end_of(name)
    while position < end and numbers.is_digit(load32(position)):
        position += WIDTH
    is_whole_part = position == end or load32(position) == frames.DOT
    return memory.between(name.start, position if is_whole_part else name.start)


def _follow(value: int) -> None:
    if value and not objects.is_whole(value) and objects.first_of(value) == frames.COLON:
        buffers.put_word(_pending, value)


def _survey(frame: int) -> None:
    count = tables.list_all(frames.own(frame))
    fuel.for_elements(count)
    for index in range(count):
        owner = _owner_in(characters(tables.listed(index).key))
        if not owner.size:
            _follow(tables.listed(index).value)
            continue
        reference = objects.joined(frames.label_of(frame), owner)
        hash = tables.hash_of(characters(reference))
        if tables.find(_unreached, characters(reference), hash):
            release(reference)
        else:
            tables.add(_unreached, reference, hash, whole(0))


def _reach(reference: Text) -> None:
    entry = Entry(tables.find(_unreached, reference, tables.hash_of(reference)))
    if entry.address:
        _follow(frames.look_up(state.frame, entry.key))
        for index in range(containers.list_elements(entry.key)):
            _follow(tables.listed(index).value)
        tables.remove(_unreached, entry)


def gc() -> int:
    tables.initialise(_unreached)
    frame = state.frame
    while frame:
        _survey(frame)
        frame = Frame(frame).caller
    while buffers.size_in(_pending):
        _pending.end -= 8
        _reach(_before_dot(characters(load64(_pending.end))))
    count = tables.list_under(_unreached, memory.EMPTY)
    fits = has_room(8 * count + 512)
    if fits and steps.begin(steps.number_of(_step)):
        push(whole(count))
        push(OMITTED)
        for index in range(count - 1, -1, -1):
            steps.keep(tables.listed(index).key)
        push(OMITTED)
    tables.dispose(_unreached)
    return BEGUN if fits else DECLINED


def _step() -> None:
    """An object's destructor has run if a value other than `OMITTED` is on top of it."""
    answer = pop()
    if state.top == steps.slot_address(_OBJECTS):
        push(steps.slot(_COUNT))
        return
    function = methods.destructor(peek(0)) if answer == OMITTED else 0
    release(answer)
    if function:
        steps.replace_slot(_CALLEE, methods.member(peek(0), spelt("destruct")))
        push(OMITTED)
        steps.call_back(steps.slot(_CALLEE), function, 0)
    else:
        containers.erase_all(peek(0))
        release(pop())
        push(OMITTED)
        steps.again()


TWINS = {"gc": gc}
STEPS = (_step,)
