"""Assertions, and looking at calls and variables. The layouts are PikaCmd's."""

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings import extras
from scriptlangs.pika_strings.library.containers import Container
from scriptlangs.pika_strings.library.reflection import classify, to_source
from scriptlangs.pika_strings.library.registry import (
    argument,
    binary,
    caller_of,
    check_count,
    from_file,
    optional,
    text_argument,
    unary,
    with_frame,
)
from scriptlangs.pika_strings.runtime.frames import Frame, Level, call
from scriptlangs.pika_strings.text.strings import tokenize
from scriptlangs.pika_strings.text.values import Value, integer, text, truth


@with_frame("assert")
def _assert(frame: Frame) -> Value:
    claim = text_argument(frame, 0)
    if not truth(call(frame, "$0", (), claim) if classify(claim) == "function" else claim):
        raise RunError(f"Assertion failure: {text(optional(frame, 1, claim))}")
    return ""


@with_frame("trace")
def _trace(frame: Frame) -> Value:
    frame.machine.set_tracer(optional(frame, 0), integer(optional(frame, 1, Level.CALL)))
    return ""


def limit_length(string: str, limit: int) -> str:
    return string if len(string) <= limit else string[: max(limit - 3, 0)] + "..."


def single_line(string: str) -> str:
    return string.replace("\n", " ").replace("\r", " ").replace("\t", " ")


binary("limitLength", limit_length, text, integer)
unary("singleLine", single_line, text)


def say(frame: Frame, line: str) -> None:
    """Through the global `print`, which a script may have replaced; `ask` does likewise."""
    call(frame, "print", (line,), frame.read("::print"))


def ask(frame: Frame, prompt: str) -> str:
    return text(call(frame, "input", (prompt,), frame.read("::input")))


def _setting(frame: Frame, name: str) -> int:
    return integer(frame.machine.globals.get(name, extras.DEBUG_CONSTANTS[name]))


def columns(frame: Frame) -> int:
    return _setting(frame, "CONSOLE_COLS")


def in_brief(value: Value, limit: int) -> str:
    return limit_length(single_line(to_source(text(value))), limit)


def outside(frame: Frame) -> str:
    """`@^` in `frame`: the reference to the variables of its caller."""
    return frame.reference("^")


def describe_call(frame: Frame, reference: str) -> str:
    """The call as its `$` variables have it now. What is no frame has none."""
    variables, width = Container(frame, reference), columns(frame)
    given = (variables.get(f"${position}") for position in range(integer(variables.get("$n") or 0)))
    shown = ", ".join("" if each is None else in_brief(each, width) for each in given)
    callee = variables.get("$callee")
    return f"{'(unknown)' if callee is None else text(callee)}({shown})"


with_frame("describeCall")(lambda frame: describe_call(frame, text_argument(frame, 0)))


def show_calls(frame: Frame, reference: str, prefix: str) -> None:
    """A lambda's call counts as that of the function that made it."""
    active = frame.locate(reference)[0]
    say(frame, prefix + describe_call(frame, active.label))
    while active.caller is not None:
        active = active.caller.closure or active.caller
        say(frame, prefix + describe_call(frame, active.label))


@with_frame("callstack")
def _callstack(frame: Frame) -> Value:
    check_count(len(frame.arguments), 0, 2)
    show_calls(frame, text(optional(frame, 0, outside(frame))), text(optional(frame, 1)))
    return ""


def show_variables(frame: Frame, reference: str) -> None:
    say(frame, f"Dumping {reference} of {describe_call(frame, reference)}\n========")
    own, width = caller_of(frame).lookup(reference), columns(frame)
    found = Container(frame, reference).items()
    for name, value in found if own is None else [(reference, own), *found]:
        say(frame, f"{name} = {in_brief(value, width - len(name) - 3)}")


@with_frame("dump")
def _dump(frame: Frame) -> Value:
    check_count(len(frame.arguments), 0, 1)
    show_variables(frame, text(optional(frame, 0, outside(frame))))
    return ""


@from_file("more")
def _more(frame: Frame) -> Value:
    check_count(len(frame.arguments), 1, 1)
    lines: list[str] = []
    tokenize(text_argument(frame, 0), lines.append)
    rows = max(_setting(frame, "CONSOLE_ROWS"), 1)
    for count, line in enumerate(lines, 1):
        say(frame, line)
        if count % rows == 0 and ask(frame, "---- more (yes)? ").startswith(("n", "N")):
            break
    return ""


@from_file("clock")
def _clock(frame: Frame) -> Value:
    from time import perf_counter

    check_count(len(frame.arguments), 1, 1)
    say(frame, "----- Clocking...")
    start = perf_counter()
    call(frame, "func", (), argument(frame, 0))
    say(frame, f"----- Clocked: {perf_counter() - start:.6f} secs")
    return ""
