"""Calls of the commonest built-ins from generated code, without the general way's cost.

Each is given the arguments and then the function, as the script found them. Unless that is still
the built-in, and the case is a plain one, it makes the call as any other is made. That also goes
for a function of the library while a tracer is set, which is told of those but not of natives.
"""

from collections.abc import Callable

from scriptlangs.pika_strings.builtins import GLOBALS
from scriptlangs.pika_strings.runtime.frames import ARGUMENTS, Frame, call
from scriptlangs.pika_strings.runtime.operators import substring
from scriptlangs.pika_strings.text import strings
from scriptlangs.pika_strings.text.values import Value

_ARGS, _MIN, _MAX, _ABS = (GLOBALS[name] for name in ("args", "min", "max", "abs"))
_LONG = 2048
# Each gives the length of the text if it reaches the end.
_SCANS: dict[Value, Callable[[str, str], int]] = {
    "<find>": strings.find,
    "<span>": strings.span,
    "<search>": strings.search,
}


def call_length(frame: Frame, callee: str, string: Value, function: Value) -> Value:
    if function == "<length>" and type(string) is str:
        return len(string)
    return call(frame, callee, (string,), function)


def call_ordinal(frame: Frame, callee: str, character: Value, function: Value) -> Value:
    is_one = type(character) is str and len(character) == 1
    if function == "<ordinal>" and is_one and (code := ord(str(character))) < 0x80:
        return code
    return call(frame, callee, (character,), function)


def call_exists(frame: Frame, callee: str, reference: Value, function: Value) -> Value:
    if function == "<exists>" and type(reference) is str:
        return "false" if frame.lookup(reference) is None else "true"
    return call(frame, callee, (reference,), function)


def call_abs(frame: Frame, callee: str, value: Value, function: Value) -> Value:
    is_plain = function == _ABS and not frame.machine.trace_level
    if is_plain and type(value) is int and -1e9 < value < 1e9:
        return abs(value)
    return call(frame, callee, (value,), function)


def call_span(frame: Frame, callee: str, string: Value, chars: Value, function: Value) -> Value:
    if function == "<span>" and type(string) is str and type(chars) is str:
        return strings.span(string, chars) if len(string) != 1 else int(string in chars)
    return call(frame, callee, (string, chars), function)


def call_find(frame: Frame, callee: str, string: Value, chars: Value, function: Value) -> Value:
    if function == "<find>" and type(string) is str and type(chars) is str:
        return strings.find(string, chars)
    return call(frame, callee, (string, chars), function)


def rest_of(subject: Value, start: Value) -> str | tuple[str, int]:
    """`subject{start:}` for `call_scan`. A long text comes with the offset, and is not copied."""
    if type(subject) is str and type(start) is int and 0 <= start < len(subject) - _LONG:
        return subject, start
    return substring(subject, start)


def call_scan(
    frame: Frame, callee: str, rest: str | tuple[str, int], sought: Value, function: Value
) -> Value:
    """`find`, `span` or `search` from an offset, in time that depends on how far it goes."""
    scan = _SCANS.get(function)
    if scan is None or type(sought) is not str:
        whole = rest if isinstance(rest, str) else rest[0][rest[1] :]
        return call(frame, callee, (whole, sought), function)
    if isinstance(rest, str):
        return scan(rest, sought)
    (string, start), size = rest, 64 + len(sought)
    while (offset := scan(string[start : start + size], sought)) == size:
        size *= 8
    return offset


def call_min(frame: Frame, callee: str, first: Value, second: Value, function: Value) -> Value:
    is_plain = function == _MIN and not frame.machine.trace_level
    if is_plain and type(first) is int and type(second) is int:
        return first if first < second else second
    return call(frame, callee, (first, second), function)


def call_max(frame: Frame, callee: str, first: Value, second: Value, function: Value) -> Value:
    is_plain = function == _MAX and not frame.machine.trace_level
    if is_plain and type(first) is int and type(second) is int:
        return first if first > second else second
    return call(frame, callee, (first, second), function)


def call_args(frame: Frame, callee: str, names: tuple[str, ...], function: Value) -> Value:
    """`args(@a, @b)`, given the plain names. The frame gets its label, as it would from `@`."""
    own, home = frame.own, frame.closure or frame
    label, variables = home.label, home.own
    if function == _ARGS and own.get("$n") == len(names) and not frame.machine.trace_level:
        position = 0
        for name in names:
            if (value := own.get(ARGUMENTS[position])) is None:
                break
            variables[name] = value
            position += 1  # noqa: SIM113
        else:
            return variables[names[-1]]
    return call(frame, callee, [label + name for name in names], function)


# By the built-in's name and the count of the arguments.
SHORTCUTS: dict[tuple[str, int], Callable[..., Value]] = {
    ("length", 1): call_length,
    ("ordinal", 1): call_ordinal,
    ("exists", 1): call_exists,
    ("abs", 1): call_abs,
    ("span", 2): call_span,
    ("find", 2): call_find,
    ("min", 2): call_min,
    ("max", 2): call_max,
}
