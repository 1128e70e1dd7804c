"""The loop over the instructions."""

from scriptlangs.core.native.subset import hook, inline, store64
from scriptlangs.pika_strings.native.runtime import (
    calls,
    frames,
    fuel,
    numbers,
    objects,
    operations,
    operators,
    routines,
)
from scriptlangs.pika_strings.native.runtime.objects import (
    INSTRUCTION_SIZE,
    UNREAD,
    Instruction,
    kept,
    release,
    whole,
)
from scriptlangs.pika_strings.native.runtime.state import (
    DONE,
    LVALUE,
    PAUSE,
    READ,
    Activation,
    ask,
    peek,
    pop,
    push,
    replace,
    state,
)


@hook
def step_twin(number: int) -> None: ...


def resume() -> int:
    """Gives the request."""
    fuel.refill()
    while not state.request:
        instruction = Instruction(state.next)
        operand = instruction.operand
        state.next += INSTRUCTION_SIZE
        match instruction.operation:
            case operations.CONSTANT:
                push(objects.kept_here(operand))
            case operations.READ_NAME:
                push(frames.read(operand, True))
            case operations.WRITE_NAME:
                frames.write(operand, peek(0))
            case operations.FUNCTION:
                routines.define(operand)
                push(kept(operand))
            case operations.LAMBDA:
                push(routines.make_lambda(state.frame, operand))
            case operations.STEP_OF_TWIN:
                if fuel.is_spent():
                    return _pause()
                step_twin(operand >> 1)
            case operations.DROP:
                objects.release_here(pop())
            case operations.COPY:
                push(kept(peek(operand)))
            case operations.SWAP:
                upper, lower = peek(0), peek(1)
                store64(state.top - 8, lower)
                store64(state.top - 16, upper)
            case operations.SETTLE:
                if _is_unread(peek(operand)):
                    replace(operand, frames.read(peek(operand) - UNREAD, True))
            case operations.JUMP:
                if fuel.is_spent() and operand < 0:
                    return _pause()
                state.next += operand
            case operations.JUMP_UNLESS:
                if not operators.truth(peek(0)) and not state.request:
                    state.next += operand
                release(pop())
            case operations.RETURN:
                _return()
            case operations.CALL:
                if fuel.is_spent():
                    return _pause()
                _call(operand)
            case operations.AS_TEXT:
                replace(0, numbers.text(peek(0)))
            case operations.AS_UNREAD:
                push(pop() | UNREAD)
            case operations.AS_IDENTIFIER:
                if _is_unread(peek(0)):
                    push(pop() - UNREAD)
                else:
                    ask(LVALUE, peek(0))
            case operations.ELEMENT:
                _give(frames.element(peek(1), peek(0)))
            case operations.READ:
                replace(0, frames.read(peek(0), operand != 0))
            case operations.WRITE:
                frames.write(peek(1), peek(0))
                _give(kept(peek(0)))
            case operations.REFERENCE:
                _refer()
            case operations.STEP_BEFORE | operations.STEP_AFTER:
                _step(operand, instruction.operation == operations.STEP_AFTER)
            case operations.TRUTH:
                replace(0, objects.boolean(operators.truth(peek(0)) == (not operand)))
            case operations.CHARACTER:
                _give(operators.character(peek(1), peek(0)))
            case operations.SUBSTRING:
                _give(operators.substring(peek(2), peek(1), peek(0)))
                _give(kept(peek(0)))
            case operations.UNARY:
                replace(0, operators.unary(operand, peek(0)))
            case operations.BINARY:
                _binary(operand, peek(1), peek(0))
    return state.request


def _pause() -> int:
    state.next -= INSTRUCTION_SIZE
    ask(PAUSE, whole(0))
    return PAUSE


def _is_unread(value: int) -> bool:
    return value & 3 == UNREAD


def _give(result: int) -> None:
    """In place of two operands."""
    objects.release_here(pop())
    objects.release_here(pop())
    push(result)


@inline
def _binary(operator: int, left: int, right: int) -> None:
    result = operators.of_small_integers(operator, left, right)
    if result:
        state.top -= 16
        push(result)
    else:
        _give(operators.binary(operator, left, right))


def _return() -> None:
    result, is_for_host = pop(), Activation(state.activation).is_for_host
    calls.end()
    if is_for_host:
        state.request, state.subject = DONE, result
    else:
        push(result)


def _call(count: int) -> None:
    function, callee = peek(count), 0
    if _is_unread(function):
        callee = function - UNREAD
        function = frames.find(state.frame, callee)
    if function:
        calls.call(callee, function, count)
    else:
        ask(READ, callee)


def _refer() -> None:
    reference = frames.reference(state.frame, peek(0))
    if reference:
        replace(0, reference)
    else:
        ask(READ, peek(0))


def _step(change: int, is_after: bool) -> None:
    old = frames.read(peek(0), False)
    size = numbers.integer(old)
    new = (
        numbers.quantize(float(size) + float(change)) if is_after else numbers.signed(size + change)
    )
    frames.write(peek(0), new)
    replace(0, old if is_after else new)
    release(new if is_after else old)
