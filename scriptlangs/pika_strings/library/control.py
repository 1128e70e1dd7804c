"""Calls, arguments, errors and variables."""

from collections.abc import Callable

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.library.arrays import elements
from scriptlangs.pika_strings.library.containers import Container
from scriptlangs.pika_strings.library.reflection import is_reference
from scriptlangs.pika_strings.library.registry import (
    argument,
    arguments_from,
    as_given,
    binary,
    caller_of,
    check_count,
    optional,
    register,
    text_argument,
    with_frame,
)
from scriptlangs.pika_strings.library.system import adapt_source
from scriptlangs.pika_strings.runtime import operators
from scriptlangs.pika_strings.runtime.frames import Arguments, Frame, call
from scriptlangs.pika_strings.runtime.machine import as_script_error
from scriptlangs.pika_strings.text.values import Value, boolean, integer, sort_key, text


@with_frame("evaluate")
def _evaluate(frame: Frame) -> Value:
    home, _ = frame.locate(text(optional(frame, 1)))
    code, files = text_argument(frame, 0), frame.machine.files
    if files.may_guess and files.last_loaded and files.last_loaded[0] is code:
        adapt_source(frame.machine, Source(*files.last_loaded))
    value = frame.machine.evaluate(code, home)
    return files.fitted(value) if files.are_bytes and isinstance(value, str) else value


@with_frame("invoke")
def _invoke(frame: Frame) -> Value:
    callee, function = text(optional(frame, 0)), optional(frame, 1)
    arguments = argument_array(frame)
    return call(
        frame, callee or None, arguments, frame.read(callee) if function == "" else function
    )


def argument_array(frame: Frame) -> list[Value]:
    """What `$2`, `$3` and `$4` select: an array, an offset and a count."""
    array, offset = Container.given(frame, 2), integer(optional(frame, 3, 0))
    count = array.count - offset if optional(frame, 4) == "" else integer(argument(frame, 4))
    if count < 0:
        raise RunError("Too few array elements")
    return elements(array, offset, count)


@with_frame("throw")
def _throw(frame: Frame) -> Value:
    raise RunError(text_argument(frame, 0))


@with_frame("try")
def _try(frame: Frame) -> Value:
    try:
        call(frame, None, (), argument(frame, 0))
    except (RunError, KeyError) as error:
        return as_script_error(error).message
    return ""


def _exists(caller: Frame, arguments: Arguments) -> Value:
    if not arguments or arguments[0] is None:
        raise KeyError("$0")
    return "false" if caller.lookup(text(arguments[0])) is None else "true"


register("exists", _exists)


@with_frame("delete")
def _delete(frame: Frame) -> Value:
    return boolean(caller_of(frame).delete(text_argument(frame, 0)))


@with_frame("args")
def _args(frame: Frame) -> Value:
    caller, count = caller_of(frame), len(frame.arguments)
    if caller.own.get("$n") != count:
        check_count(integer(frame.read("^$n")), count, count)
    value: Value = ""
    for position in range(count):
        name = f"${position}"
        if name not in caller.own:
            raise KeyError(f"^{name}")
        value = caller.write(text_argument(frame, position), caller.own[name])
    return value


@with_frame("vargs")
def _vargs(frame: Frame) -> Value:
    """An omitted argument parts the required variables from the optional ones."""
    caller, count = caller_of(frame), len(frame.arguments)
    required = frame.arguments.index(None) if None in frame.arguments else count
    positions = [position for position in range(count) if position != required]
    check_count(integer(frame.read("^$n")), required, len(positions))
    for index, position in enumerate(positions):
        reference, value = text_argument(frame, position), caller.own.get(f"${index}")
        if value is not None:
            caller.write(reference, value)
        elif index >= required:
            caller.delete(reference)
    return len(positions)


@with_frame("defaults")
def _defaults(frame: Frame) -> Value:
    caller, given = caller_of(frame), arguments_from(frame, 0)
    result: Value = ""
    for reference, value in zip(map(text, given[::2]), given[1::2], strict=False):
        if caller.lookup(reference) is None:
            result = caller.write(reference, value)
    return result


@with_frame("coalesce")
def _coalesce(frame: Frame) -> Value:
    for position in range(len(frame.arguments)):
        value = argument(frame, position)
        if isinstance(value, str) and is_reference(value):
            if (found := caller_of(frame).lookup(value)) is not None:
                return found
        elif value != "":
            return value
    return ""


@with_frame("swap")
def _swap(frame: Frame) -> Value:
    caller, first, second = caller_of(frame), text_argument(frame, 0), text_argument(frame, 1)
    moved = caller.read(first)
    caller.write(first, caller.read(second))
    return caller.write(second, moved)


def _extreme(choose: Callable[..., Value]) -> Callable[[Frame], Value]:
    return lambda frame: choose([argument(frame, 0), *arguments_from(frame, 1)], key=sort_key)


def _compare(first: Value, second: Value) -> int:
    return operators.greater(first, second) - operators.less(first, second)


with_frame("max")(_extreme(max))
with_frame("min")(_extreme(min))
binary("compare", _compare, as_given, as_given)
