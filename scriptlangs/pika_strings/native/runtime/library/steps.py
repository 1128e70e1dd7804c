"""For a twin that calls back. It has a frame of its own, and is run a step at a time.

The twin calls `begin`, and pushes what its steps are to know; `slot` reads that. Each step finds on
top of the stack the result of its last `call_back`, or at first `OMITTED`. One that makes no call
pushes the twin's result.
"""

from scriptlangs.core.native.subset import hook, load32, load64, static_bytes, store32, store64
from scriptlangs.pika_strings.native.runtime import calls, emitter, objects, operations
from scriptlangs.pika_strings.native.runtime.objects import INSTRUCTION_SIZE, Code, whole
from scriptlangs.pika_strings.native.runtime.state import Activation, Frame, push, state

MOST_KINDS = 64

_codes = static_bytes(4 * MOST_KINDS)


@hook
def number_of(step: object) -> int: ...


def begin(number: int) -> bool:
    """False if the stack is full. The arguments stay alive, in the new frame."""
    place = _codes + 4 * number
    if not load32(place):
        emitter.write(operations.STEP_OF_TWIN, 0, whole(number))
        code = Code(emitter.finish(0, 0, False))
        code.kind, code.depth, code.first = objects.TWIN, 256, 0
        store32(place, code.address)
    depth = state.depth
    calls.begin_call(load32(place), 0)
    return state.depth > depth


def caller() -> int:
    return Frame(state.frame).caller


def slot_address(index: int) -> int:
    return Activation(state.activation).base + 8 * index


def slot(index: int) -> int:
    """Borrowed."""
    return load64(slot_address(index))


def set_slot(index: int, number: int) -> None:
    """For one that holds an integer."""
    store64(slot_address(index), whole(number))


def integer(index: int) -> int:
    return slot(index) >> 1


def replace_slot(index: int, value: int) -> None:
    """It takes over the count."""
    objects.release(slot(index))
    store64(slot_address(index), value)


def keep(value: int) -> None:
    push(objects.kept(value))


def again() -> None:
    """The next instruction is this step once more."""
    state.next -= INSTRUCTION_SIZE


def call_back(callee: int, function: int, count: int) -> None:
    """The stack has the arguments, and any one value below them."""
    again()
    calls.call(callee, function, count)
