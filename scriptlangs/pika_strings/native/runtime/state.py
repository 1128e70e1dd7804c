"""The registers, the stack of values, and the requests with which the interpreter returns."""

from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.subset import (
    U32,
    Record,
    inline,
    load64,
    size_of,
    static,
    static_bytes,
    store64,
)
from scriptlangs.pika_strings.native.runtime.objects import kept, release_here

STACK_SIZE = 16 << 20
ROOT = -1  # as a label; 0 is none

# What the host began has ended; time to look up; Python must make this call; the stack is full.
DONE, PAUSE, CALL, TOO_DEEP = range(1, 5)
# Faults. Python does the same to the `subject`, and so raises the error in its own words.
NUMBER, INTEGER, TRUTH, READ, READ_OWN, WRITE, LVALUE, DIVISION = range(5, 13)
# The `first` of the code of `bake`, and the slots in which an error finds its place.
BAKING, TEMPLATE_SLOT, EXPRESSION_SLOT = -3, 0, 5


class Frame(Record):
    """Its `Table` follows it."""

    caller: U32
    closure: U32  # where its variables without a `$` are: mostly in itself
    spelling: U32  # of the label
    next: U32  # among the labelled
    label: int


class Activation(Record):
    """Code at work in a frame: a call, an `evaluate`, or what the host has begun."""

    parent: U32
    code: U32
    frame: U32
    base: U32  # of its part of the stack
    next: U32  # the instruction at which its parent goes on
    owns_frame: U32
    is_for_host: U32
    catches: U32


class State(Record):
    top: int  # of the stack: the address after the last value
    next: int  # the instruction
    activation: int
    frame: int
    root: int
    depth: int
    labels: int  # the next one to give
    request: int
    subject: int
    callee: int  # of a `CALL`; 0 if it has no name
    arguments: int  # the address of the first
    count: int
    # What the host has set:
    is_tracing: int
    are_bytes: int
    last_loaded: int
    lines_ahead: int  # a string, or 0; `input` counts the characters that it takes
    lines_taken: int


FRAME_SIZE, ACTIVATION_SIZE = size_of(Frame), size_of(Activation)
state = static(State)
stack = static_bytes(STACK_SIZE)
printed = static(Buffer)  # bytes that the host is yet to write


def ask(request: int, subject: int) -> None:
    """The first request of an instruction counts. The instruction must change nothing more."""
    if not state.request:
        state.request, state.subject = request, kept(subject)


@inline
def push(value: int) -> None:
    top = state.top
    store64(top, value)
    state.top = top + 8


@inline
def pop() -> int:
    top = state.top - 8
    state.top = top
    return load64(top)


@inline
def peek(depth: int) -> int:
    """Borrowed; 0 is the top."""
    return load64(state.top - 8 - 8 * depth)


def replace(depth: int, value: int) -> None:
    release_here(peek(depth))
    store64(state.top - 8 - 8 * depth, value)


def drop_to(address: int) -> None:
    while state.top > address:
        release_here(pop())


def has_room(size: int) -> bool:
    return state.top + size < stack + STACK_SIZE - 1024
