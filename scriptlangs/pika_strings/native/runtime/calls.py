"""Beginning and ending activations."""

from scriptlangs.core.native.runtime import heap
from scriptlangs.core.native.subset import hook, inline, load32, load64, static_bytes, store32
from scriptlangs.pika_strings.native.runtime import frames, objects, routines, tables
from scriptlangs.pika_strings.native.runtime.objects import OMITTED, Code, String, spelt, whole
from scriptlangs.pika_strings.native.runtime.state import (
    ACTIVATION_SIZE,
    CALL,
    TOO_DEEP,
    Activation,
    ask,
    drop_to,
    has_room,
    push,
    state,
)

MAX_DEPTH = 200_000
# What a twin gives in place of a value: Python must make the call; it has made the call a routine.
DECLINED, BEGUN = 0, 2

_POSITIONS = 32
_CALLEE, _COUNT = _POSITIONS, _POSITIONS + 1
_names = static_bytes(4 * (_POSITIONS + 2))  # of a frame's first variables


@hook
def run_twin(number: int) -> int: ...


def prepare() -> None:
    for position in range(_POSITIONS):
        store32(_names + 4 * position, _new_name(position))
    store32(_names + 4 * _CALLEE, objects.copy_of(spelt("$callee")))
    store32(_names + 4 * _COUNT, objects.copy_of(spelt("$n")))


def _new_name(position: int) -> int:
    return frames.element(objects.shared(frames.DOLLAR), whole(position))


def argument_name(position: int) -> int:
    return objects.kept(shared_name(position)) if position < _POSITIONS else _new_name(position)


@inline
def shared_name(position: int) -> int:
    """Borrowed, as are the next two."""
    return load32(_names + 4 * position)


@inline
def callee_name() -> int:
    return shared_name(_CALLEE)


@inline
def count_name() -> int:
    return shared_name(_COUNT)


def call(callee: int, function: int, count: int) -> None:
    """The stack has the arguments, and one value below them. The result takes their place."""
    state.callee, state.count, state.arguments = callee, count, state.top - 8 * count
    code, closure = routines.resolve(function)
    result = DECLINED
    if code and not state.is_tracing:
        if Code(code).kind == objects.TWIN:
            result = run_twin(Code(code).first)
        else:
            result = begin_call(code, closure)
    if result == DECLINED:
        ask(CALL, function)
    elif result != BEGUN:
        drop_to(state.arguments - 8)
        push(result)


def _add(frame: int, name: int, value: int) -> None:
    """It takes over the count of the name."""
    if not String(name).hash:
        frames.locate(frame, name)
    tables.add(frames.own(frame), name, String(name).hash, objects.kept(value))


def begin_call(code: int, closure: int) -> int:
    """Gives `BEGUN`. The arguments move from the stack to a new frame."""
    if state.depth >= MAX_DEPTH or not has_room(Code(code).depth):
        ask(TOO_DEEP, whole(0))
        return BEGUN
    frame = frames.create(state.frame, closure)
    if state.callee:
        _add(frame, objects.kept(callee_name()), state.callee)
    for position in range(state.count):
        value = load64(state.arguments + 8 * position)
        if value != OMITTED:
            _add(frame, argument_name(position), value)
    _add(frame, objects.kept(count_name()), whole(state.count))
    activation = begin(code, frame)
    drop_to(state.arguments - 8)
    activation.owns_frame, activation.base = 1, state.top
    return BEGUN


def begin(address: int, frame: int) -> Activation:
    activation, code = Activation(heap.allocate_here(ACTIVATION_SIZE)), Code(address)
    activation.parent, activation.code, activation.frame = state.activation, address, frame
    activation.base = state.top
    activation.owns_frame = activation.is_for_host = activation.catches = 0
    activation.next = state.next
    code.count += 1
    state.activation, state.frame, state.next = activation.address, frame, code.start
    state.depth += 1
    return activation


def end() -> None:
    """Drops all that the innermost activation has on the stack."""
    activation = Activation(state.activation)
    drop_to(activation.base)
    if activation.owns_frame:
        frames.leave(activation.frame)
    objects.release_code(Code(activation.code))
    state.activation, state.next = activation.parent, activation.next
    state.frame = Activation(activation.parent).frame if activation.parent else 0
    state.depth -= 1
    heap.free_here(activation.address, ACTIVATION_SIZE)


def can_catch() -> bool:
    """Whether a `try` is nearer than the host."""
    activation = Activation(state.activation)
    while not (activation.catches or activation.is_for_host):
        activation = Activation(activation.parent)
    return activation.catches != 0


def catch(message: int) -> None:
    """Make the nearest `try` give the message, whose count it takes over."""
    while not Activation(state.activation).catches:
        end()
    end()
    push(message)
