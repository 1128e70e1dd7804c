"""The Turbo dialect's exceptions. The latest few thousand are kept, since nothing frees one."""

from typing import NoReturn

from scriptlangs.core.native.runtime.memory import Text, find, literal
from scriptlangs.core.native.subset import (
    Record,
    load32,
    load64,
    size_of,
    static,
    static_bytes,
    store64,
)
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.protocol import KIND_BITS, KIND_MASK, PENDING, RAISED
from scriptlangs.pascal.backends.native.runtime import asking, pointers, shared
from scriptlangs.pascal.backends.native.runtime.asking import python

_KEPT = 4096


class Instance(Record):
    """The first three are the fields that a program sees."""

    class_name: int
    message: int
    code: int
    ancestry: int  # the names of its classes, each between blanks
    fault: int  # what the host threw, if it stands for that
    trace: int  # the sites of the frames that it has left
    frame: int  # the next one
    pointer: int
    # If it stands for a check that has failed: the site, and the words for the host.
    site: int
    first: int
    second: int


class _Counter(Record):
    count: int


_SIZE = size_of(Instance)
_made = static(_Counter)
_latest = static_bytes(8 * _KEPT)


def create(class_name: int, ancestry: int, message: int) -> int:
    """It takes over the three handles."""
    slot = _latest + 8 * (_made.count % _KEPT)
    if load64(slot):
        old = Instance(pointers.address_in(load64(slot)))
        shared.release(old.class_name)
        shared.release(old.message)
        shared.release(old.ancestry)
        shared.release(old.trace)
        pointers.dispose(load64(slot))
    pointer = pointers.cleared(_SIZE)
    new = Instance(pointers.address_in(pointer))
    new.class_name, new.message, new.ancestry, new.pointer = class_name, message, ancestry, pointer
    store64(slot, pointer)
    _made.count += 1
    return pointer


def is_a(pointer: int, name: Text) -> bool:
    instance = Instance(pointers.address_in(pointer))
    return pointers.is_live(pointer) and find(shared.text_of(instance.ancestry), name) >= 0


def throw(pointer: int, frame: int) -> NoReturn:
    """One that its own handler raises again keeps the place where it began."""
    instance = Instance(pointers.address_in(pointer))
    if instance.frame != frame + load32(frame + 4):
        instance.trace, instance.frame = shared.replaced(instance.trace, Text(0, 0)), frame
    store64(PENDING, instance.fault if instance.fault else instance.address << KIND_BITS | RAISED)
    asking.throw()


def fail(frame: int, site: int, first: int, second: int, pointer: int, number: int) -> NoReturn:
    """As `asking.refuse`. The host is asked only if no handler takes the exception."""
    instance = Instance(pointers.address_in(pointer))
    instance.code, instance.site = number, site & 0xFFFFFFFF
    instance.first, instance.second = first, second
    store64(frame, site)
    throw(pointer, frame)


def refuse_conversion(message: Text) -> NoReturn:
    name = shared.from_text(literal(b"EConvertError"))
    ancestry = shared.from_text(literal(b" EConvertError Exception "))
    throw(create(name, ancestry, shared.from_text(message)), load64(protocol.FRAME))


def take_pending(frame: int) -> int:
    """What is being thrown, as it passes a routine that goes on to run statements."""
    pending = load64(PENDING)
    store64(PENDING, 0)
    if pending & KIND_MASK == RAISED:
        instance = Instance(pending >> KIND_BITS)
        while instance.frame <= frame:
            instance.trace = shared.appended(instance.trace, Text(instance.frame, 4))
            instance.frame += load32(instance.frame + 4)
    return pending


def caught(frame: int) -> int:
    """What no program may handle goes on."""
    store64(protocol.QUIET, 0)
    if load64(PENDING) & KIND_MASK == RAISED:
        return Instance(take_pending(frame) >> KIND_BITS).pointer
    return python.serve(protocol.CAUGHT)
