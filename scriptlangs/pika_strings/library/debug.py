"""Assertions, tracing and looking at variables."""

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.builtins import GLOBALS
from scriptlangs.pika_strings.library.reflection import classify, to_source, variables_at
from scriptlangs.pika_strings.library.registry import (
    ROUTINES,
    argument,
    binary,
    caller_of,
    optional,
    text_argument,
    unary,
    with_frame,
)
from scriptlangs.pika_strings.library.system import write
from scriptlangs.pika_strings.runtime.frames import Frame, Routine, call
from scriptlangs.pika_strings.runtime.machine import TRACE_CALLS, TRACE_ERRORS
from scriptlangs.pika_strings.text.values import Value, integer, text, truth

_LONGEST_ARGUMENT = 30


@with_frame("assert")
def _assert(frame: Frame) -> Value:
    claim = text_argument(frame, 0)
    if not truth(call(frame, "$0", (), claim) if classify(claim) == "function" else claim):
        raise RunError(f"Assertion failure: {text(optional(frame, 1, claim))}")
    return ""


@with_frame("trace")
def _trace(frame: Frame) -> Value:
    frame.machine.set_tracer(optional(frame, 0), integer(optional(frame, 1, TRACE_CALLS)))
    return ""


def _limit_length(string: str, limit: int) -> str:
    return string if len(string) <= limit else string[: max(limit - 3, 0)] + "..."


def _single_line(string: str) -> str:
    return string.replace("\n", " ").replace("\r", " ").replace("\t", " ")


binary("limitLength", _limit_length, text, integer)
unary("singleLine", _single_line, text)


def _describe_call(frame: Frame) -> str:
    shown = (
        ""
        if each is None
        else _limit_length(_single_line(to_source(text(each))), _LONGEST_ARGUMENT)
        for each in frame.arguments
    )
    return f"{text(frame.own.get('$callee', '(unknown)'))}({', '.join(shown)})"


def _say(frame: Frame, line: str) -> None:
    write(frame.machine, line + "\n")


with_frame("describeCall")(
    lambda frame: _describe_call(caller_of(frame).locate(text_argument(frame, 0))[0])
)


@with_frame("callstack")
def _callstack(frame: Frame) -> Value:
    active = caller_of(frame)
    while active.caller is not None:
        _say(frame, _describe_call(active))
        active = active.caller
    return ""


@with_frame("dump")
def _dump(frame: Frame) -> Value:
    for name, value in variables_at(frame, text(optional(frame, 0))):
        if name not in GLOBALS or text(GLOBALS[name]) != value:
            _say(frame, f"{name} = {to_source(value)}")
    return ""


def _report_event(frame: Frame) -> Value:
    traced, value = _describe_call(caller_of(frame)), to_source(text_argument(frame, 3))
    if argument(frame, 4) == TRACE_ERRORS:
        _say(frame, f"{traced} fails with {value}")
    else:
        _say(frame, f"{traced} gives {value}" if truth(argument(frame, 5)) else f"{traced} starts")
    return ""


ROUTINES["<tracer>"] = Routine(_report_event)


def _start_tracing(frame: Frame, level: int) -> Value:
    frame.machine.set_tracer("<tracer>", level)
    return ""


with_frame("traceErrors")(lambda frame: _start_tracing(frame, TRACE_ERRORS))
with_frame("traceCalls")(lambda frame: _start_tracing(frame, TRACE_CALLS))
