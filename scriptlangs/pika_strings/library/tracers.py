"""`debug.pika` and its tracers: three that print, a debugger and a profiler."""

import time
from collections.abc import Callable
from typing import NamedTuple

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings import extras
from scriptlangs.pika_strings.builtins import FUNCTIONS
from scriptlangs.pika_strings.library.debug import (
    ask,
    columns,
    describe_call,
    in_brief,
    limit_length,
    outside,
    say,
    show_calls,
    show_variables,
    single_line,
)
from scriptlangs.pika_strings.library.reflection import to_source
from scriptlangs.pika_strings.library.registry import (
    ROUTINES,
    caller_of,
    check_count,
    from_file,
    optional,
    text_argument,
    with_frame,
)
from scriptlangs.pika_strings.runtime.frames import Frame, Level, Routine, call
from scriptlangs.pika_strings.runtime.machine import as_script_error
from scriptlangs.pika_strings.runtime.operators import substring
from scriptlangs.pika_strings.text.values import Value, boolean, integer, text, truth

_DEBUGGER = extras.FUNCTIONS["debug.tracer"].value
_COMMANDS = """\
Enter  run this step        =  the function's variables
>      go into calls        :  the globals
<      leave the function   (  the calls under way
^      run on               {  the function's text
!      stop the script
Anything else is evaluated in the function."""


@from_file("debug.pika")
def _define(frame: Frame) -> Value:
    variables = frame.machine.globals
    for each in FUNCTIONS.values():
        if each.topic in ("debug", "tracers"):
            variables[each.name] = each.value
    variables.update(extras.functions_of("debug") | extras.DEBUG_CONSTANTS)
    variables["help"] = "{ run('help.pika'); invoke('help', , @$) }"
    return ""


class _Event(NamedTuple):
    """What a tracer is called with."""

    source: str
    offset: int
    is_variable: bool
    result: str
    level: int
    is_exit: bool

    @classmethod
    def given(cls, frame: Frame) -> "_Event":
        check_count(len(frame.arguments), 6, 6)
        source, offset, is_variable, result, level, is_exit = (
            text_argument(frame, position) for position in range(6)
        )
        return cls(
            source, integer(offset), truth(is_variable), result, integer(level), truth(is_exit)
        )

    def around(self, mark: str, reach: int) -> str:
        """The code on both sides of the offset."""
        source, offset = self.source, self.offset
        line = f"{substring(source, offset - reach, reach)} {mark} {source[offset:][:reach]}"
        before, after = "... " * (offset > reach), " ..." * (offset + reach < len(source))
        return before + single_line(line) + after


def _tracer(name: str) -> Callable[[Callable[[Frame, _Event], None]], str]:
    """Declare a tracer as the function `name`, which is also what the definition gives."""

    def declare(action: Callable[[Frame, _Event], None]) -> str:
        def routine(frame: Frame) -> Value:
            action(frame, _Event.given(frame))
            return ""

        ROUTINES[name] = Routine(routine)
        return name

    return declare


def _start(frame: Frame, tracer: str, level: int, action: Callable[[], Value] = str) -> Value:
    """Set the tracer and do the `action`. The tracer also learns of the end of this call."""
    machine = frame.machine
    is_traced = machine.trace_level > 0  # and so its end will be reported anyway
    machine.set_tracer(tracer, level)
    result = action()
    if not is_traced:
        machine.report(frame, "", 0, result, Level.CALL, True)
    return result


def _is_left_out(frame: Frame, owner: str) -> bool:
    callee = caller_of(frame).own.get("$callee")
    return callee is not None and f"{owner}.filter.{text(callee)}" in frame.machine.globals


def _add(frame: Frame, name: str, change: int) -> int:
    variables = frame.machine.globals
    total = variables[name] = integer(variables.get(name, 0)) + change
    return total


@_tracer("<traceErrors.tracer>")
def _print_error(frame: Frame, event: _Event) -> None:
    place = event.around("<!!!!>", columns(frame) // 4)
    say(frame, f"   ! {describe_call(frame, outside(frame))} !   {place}")
    if event.is_exit:
        say(frame, "")


with_frame("traceErrors")(lambda frame: _start(frame, _print_error, Level.ERROR))


@_tracer("<traceCalls.tracer>")
def _print_call(frame: Frame, event: _Event) -> None:
    if _is_left_out(frame, "traceCalls"):
        return
    if event.level == Level.ERROR:
        say(frame, f" !!!! {event.result}")
        return
    line = describe_call(frame, outside(frame))
    if event.is_exit:
        line += f" = {in_brief(event.result, columns(frame) // 4)}"
    say(frame, " " * _add(frame, "traceCalls.depth", -1 if event.is_exit else 1) + line)


@with_frame("traceCalls")
def _trace_calls(frame: Frame) -> Value:
    variables = frame.machine.globals
    variables["traceCalls.depth"] = 0
    variables.update({f"traceCalls.filter.{it}": "true" for it in ("args", "vargs", "defaults")})
    return _start(frame, _print_call, Level.CALL)


@_tracer("<traceVerbose.tracer>")
def _print_step(frame: Frame, event: _Event) -> None:
    if _is_left_out(frame, "traceVerbose"):
        return
    width = columns(frame) // 4
    result = in_brief(event.result, width)
    if event.level == Level.CALL:
        called = describe_call(frame, outside(frame))
        say(frame, f"}}-- {called} = {result}" if event.is_exit else f"--{{ {called}")
        return
    behind = substring(event.source, event.offset - 4, 4).ljust(4)
    ahead = substring(event.source, event.offset, width).ljust(width)
    step = f"({'<' if event.is_exit else '>'}{event.level})"
    place = single_line(f" {behind} <> {ahead}")
    say(frame, f"{place} | {step} {event.result if event.is_variable else result}")


@from_file("traceVerbose")
def _trace_verbose(frame: Frame) -> Value:
    return _start(frame, _print_step, integer(optional(frame, 0, Level.CALL)))


# The debugger stops where `debug.callDepth`, the calls below the one being stepped, is not above 0.


@from_file("debug")
def _debug(frame: Frame) -> Value:
    machine, has_function = frame.machine, "$0" in frame.own
    machine.globals.update({"debug.lastWasExit": "false", "debug.callDepth": 1 - 2 * has_function})
    if has_function:
        return _start(frame, _DEBUGGER, Level.CALL, lambda: call(frame, "$0", (), frame.own["$0"]))
    say(frame, "*** DEBUGGER BREAK ***")
    return _start(frame, _DEBUGGER, Level.CALL)


@_tracer(_DEBUGGER)
def _step(frame: Frame, event: _Event) -> None:
    variables = frame.machine.globals
    if event.level == Level.ERROR:
        say(frame, f" !!!! {event.result}")
        variables["debug.callDepth"] = 0
    is_exit, is_call = event.is_exit and event.level != Level.ERROR, event.level == Level.CALL
    depth = _add(frame, "debug.callDepth", is_call * (-1 if is_exit else 1))
    is_resumed = False
    if depth <= 0 and is_exit:
        if variables.get("debug.lastWasExit") != "true":
            value = limit_length(to_source(event.result), columns(frame) // 4).replace("\n", " ")
            say(frame, f" ({event.result if event.is_variable else value})")
        if depth < 0 and is_call:
            say(frame, " <<<<")
    elif depth <= 0:
        command = _converse(frame, event)
        variables = frame.machine.globals  # what was typed may have started the native engine
        is_resumed = command == "^"
        depth = variables["debug.callDepth"] = {"": 0, ">": -1, "<": 1}.get(command, depth)
    variables["debug.lastWasExit"] = boolean(is_exit)
    level = Level.ERROR if is_resumed else Level.CALL if depth > 0 else Level.BODY
    frame.machine.set_tracer(_DEBUGGER, level)


def _converse(frame: Frame, event: _Event) -> str:
    """Answers questions, and gives the first command that lets the script go on."""
    source, offset = event.source, event.offset
    ahead = source[offset : offset + 81].partition("\n")[0].replace("\t", " ")
    while True:
        if event.level == Level.CALL:
            say(frame, f" ===> {describe_call(frame, outside(frame))}")
        else:
            say(frame, f" >>>> {limit_length(ahead, columns(frame))}")
        match command := ask(frame, "debug> "):
            case "" | ">" | "<" | "^":
                return command
            case "!":
                raise RunError("Debugger stop")
            case "?":
                say(frame, _COMMANDS)
            case "=" | ":":
                show_variables(frame, outside(frame) if command == "=" else "::")
            case "(":
                show_calls(frame, outside(frame), "")
            case "{":
                say(frame, f"{source[:offset]} <####> {source[offset:]}")
            case _:
                try:
                    answer = text(frame.machine.evaluate(command, caller_of(frame)))
                except (RunError, KeyError) as fault:
                    answer = as_script_error(fault).message
                say(frame, answer)


@_tracer("<profiler.tracer>")
def _sample(frame: Frame, event: _Event) -> None:
    """Once a second, counts the function that is running and shows where it stands."""
    variables, now = frame.machine.globals, int(time.time())
    callee = caller_of(frame).own.get("$callee")
    if callee is None or variables.get("profiler.last") == now:
        return
    variables["profiler.last"] = now
    count = _add(frame, f"profiler.counters.{text(callee)}", 1)
    say(frame, f"\n   @ {text(callee)}: {count}")
    say(frame, f"     {event.around('<####>', columns(frame) // 3)}")
    show_calls(frame, outside(frame), "     ")
    say(frame, "")


@from_file("profile")
def _profile(frame: Frame) -> Value:
    variables = frame.machine.globals
    variables["profiler.dump"] = "{ dump(@::profiler.counters) }"
    variables["profiler.reset"] = "{ prune(@::profiler.counters) }"
    variables["profiler.last"] = int(time.time())
    say(frame, "Profiling: profiler.dump() shows the counts, profiler.reset() clears them,")
    say(frame, "and trace() stops.")
    return _start(frame, _sample, Level.STATEMENT)
