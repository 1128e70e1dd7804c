"""Frames, and the identifiers that name variables in them.

An identifier is an optional frame label (`::` or `:7:`), any number of `^`, and a name. Elements
are ordinary variables with dots in their names. A reference is an identifier with a label.

Reading a variable that does not exist raises `KeyError`, which costs running code nothing;
`machine.as_script_error` turns it into the script's error.
"""

import re
from bisect import bisect_left, insort
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any, Protocol

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.runtime.files import Files
from scriptlangs.pika_strings.syntax.nodes import For
from scriptlangs.pika_strings.text.literals import escape
from scriptlangs.pika_strings.text.values import Value

# An omitted argument is None.
Arguments = Sequence[Value | None]

_has_no_name = re.compile(r"(?::[^:]*:)?\^*\$?").fullmatch
_starts_plainly = re.compile("[A-Za-z0-9_]").match


def element(base: str, key: str) -> str:
    """The identifier of `base[key]`."""
    return base + key if base[-1:] in ":^$" and _has_no_name(base) else f"{base}.{key}"


class Frame:
    """One call. `own` holds its variables; but a lambda keeps only its `$` variables there, and
    the others in the frame that is its `closure`. `locals` is where those others are.
    """

    __slots__ = (
        "_label", "_sorted", "address", "arguments", "caller", "closure", "locals", "machine",
        "own",
    )  # fmt: skip

    address: int  # only once the native engine has it

    def __init__(self, machine: "Host") -> None:
        """The root frame, which holds the globals. `enter` makes all others."""
        self.own = self.locals = machine.globals
        self.closure: Frame | None = None
        self.caller: Frame | None = None
        self.arguments: Arguments = ()
        self.machine = machine
        self._label = "::"
        self._sorted: list[str] | None = None

    @property
    def label(self) -> str:
        if not self._label:
            label = self._label = f":{next(self.machine.labels)}:"
            self.machine.frames[label] = self
            return label
        return self._label

    def leave(self) -> None:
        """The call has ended. Only for a frame with a label."""
        del self.machine.frames[self._label]

    def locate(self, identifier: str) -> tuple["Frame", str]:
        """The frame whose `own` has the variable, and its name there."""
        first = identifier[:1]
        frame, name = self, identifier
        if first == ":":
            end = identifier.find(":", 1) + 1
            labelled = self.machine.frames.get(identifier[:end])
            if labelled is None:
                raise _bad_label(identifier, end)
            frame, name = labelled, identifier[end:]
            first = name[:1]
        while first == "^":
            if frame.caller is None:
                raise RunError("Frame does not exist")
            frame, name = frame.caller, name[1:]
            first = name[:1]
        return (frame if first == "$" else frame.closure or frame), name

    # A label and a name that its frame has are the commonest identifier, so these try that first.

    def read(self, identifier: str, or_global: bool = True) -> Value:
        label, colon, name = identifier.rpartition(":")
        frame = self.machine.frames.get(label + colon) if colon else self
        if frame is not None and (value := frame.own.get(name)) is not None:
            return value
        frame, name = self.locate(identifier)
        if name in frame.own:
            return frame.own[name]
        if or_global and _starts_plainly(identifier):
            return self.machine.globals[identifier]
        raise KeyError(identifier)

    def lookup(self, identifier: str) -> Value | None:
        frame, name = self.locate(identifier)
        return frame.own.get(name)

    def write(self, identifier: str, value: Value) -> Value:
        label, colon, name = identifier.rpartition(":")
        frame = self.machine.frames.get(label + colon) if colon else self
        if frame is None or name not in frame.own:
            frame, name = self.locate(identifier)
            if not name:
                raise RunError(f"Cannot modify: {escape(identifier)}", "this names no variable")
        frame.own[name] = value
        return value

    def reference(self, identifier: str) -> str:
        frame, name = self.locate(identifier)
        return frame.label + name

    def delete(self, identifier: str) -> bool:
        frame, name = self.locate(identifier)
        return frame.erase(name)

    def erase(self, name: str) -> bool:
        """Remove one of `own`. Every removal must come here, to keep the sorted names right."""
        if name not in self.own:
            return False
        if self._sorted is not None:
            names = self._sorted_names()
            del names[bisect_left(names, name)]
        del self.own[name]
        return True

    def erase_under(self, prefix: str) -> int:
        doomed = self.names_under(prefix)
        names = self._sorted_names()
        start = bisect_left(names, prefix)
        del names[start : start + len(doomed)]
        for name in doomed:
            del self.own[name]
        return len(doomed)

    def names_under(self, prefix: str) -> list[str]:
        """The names in `own` that start with `prefix`, in order."""
        names = self._sorted_names()
        start = bisect_left(names, prefix)
        end = bisect_left(names, True, start, key=lambda name: not name.startswith(prefix))
        return names[start:end]

    def _sorted_names(self) -> list[str]:
        """Kept between uses. A dictionary has its newest keys last, so assignment pays nothing."""
        if self._sorted is None:
            self._sorted = []
        names = self._sorted
        missing = len(self.own) - len(names)
        if missing > 16:
            names += islice(reversed(self.own), missing)
            names.sort()
        elif missing:
            for name in islice(reversed(self.own), missing):
                insort(names, name)
        return names


def _bad_label(identifier: str, end: int) -> RunError:
    if not end:
        return RunError(f"Invalid identifier: {escape(identifier)}")
    hint = "a reference or a lambda was used after the call that made it had ended"
    return RunError(f"Frame does not exist: {escape(identifier[:end])}", hint)


Code = Callable[[Frame], Value]
# A library function that needs no frame of its own gets the caller's, and the arguments.
Frameless = Callable[[Frame, Arguments], Value]


class Routine:
    """What a function's text stands for. For a lambda, `home` is an identifier in its closure.

    Only the library's routines can count on their frame's `arguments`.
    """

    __slots__ = ("code", "home", "is_library")

    def __init__(self, code: Code, home: str | None = None, is_library: bool = True) -> None:
        self.code = code
        self.home = home
        self.is_library = is_library


class Body(Protocol):
    """A script, function or lambda, as the compiler hands it over."""

    text: str
    sets_tracer: bool

    @property
    def code(self) -> Code:
        """It may be replaced by faster code, once that `is_generated`."""

    @property
    def is_generated(self) -> bool: ...

    @property
    def parsed(self) -> "Callable[[], Body]":
        """Gives the same with its tree."""


class Engine(Protocol):
    """What runs code in Python's place. Where it gives None, Python walks or parses that itself."""

    def run(self, body: Body, frame: Frame) -> Value | None: ...
    def loop_code(self, body: Body, loop: For) -> Callable[[Frame, Any, Any], Any] | None: ...
    def compile_file(self, source: Source, title: str) -> Body | None: ...
    def compile_text(self, code: str, name: str, is_function: bool) -> Body | None: ...
    def define(self, literal: Body) -> None: ...
    def pin(self, frame: Frame) -> None:
        """Take the frame's variables now: generated code is about to hold its dictionaries, or a
        hint may need those of its closure after that has ended.
        """


class Level:
    """The kinds of step that a tracer is told of. It gets those up to its own level."""

    ERROR, CALL, LOOP, STATEMENT, BODY, ARGUMENT, BRACKET, ASSIGNMENT = range(1, 9)
    PREFIX = 20


class Host(Protocol):
    """What can be asked, through a frame, of the `Machine` that it belongs to."""

    context: Context
    engine: Engine | None
    files: Files
    globals: dict[str, Value]  # the native engine replaces it, so keep it across no call
    root: Frame
    labels: Iterator[int]
    frames: dict[str, Frame]  # the active ones that have a label
    routines: dict[Value | Routine, Routine | Frameless]  # what `resolve` has given
    trace_level: int  # 0 without a tracer
    is_in_tracer: bool

    def resolve(self, function: Value | Routine) -> Routine | Frameless: ...
    def define(self, literal: Body) -> str: ...
    def run(self, script: Body, frame: Frame) -> Value: ...
    def evaluate(self, code: str, frame: Frame) -> Value: ...
    def set_tracer(self, tracer: Value, level: int) -> None: ...
    def report(
        self,
        frame: Frame,
        code: str,
        offset: int,
        result: Value,
        level: int,
        is_exit: bool,
        is_variable: bool = False,
    ) -> None: ...
    def report_error(
        self, frame: Frame, code: str, offset: int, fault: RunError | KeyError
    ) -> None: ...


def call(
    caller: Frame, callee: str | None, arguments: Arguments, function: Value | Routine
) -> Value:
    """Call `function` by the name `callee`."""
    machine = caller.machine
    routine = machine.routines.get(function) or machine.resolve(function)
    if not isinstance(routine, Routine):
        return routine(caller, arguments)
    own: dict[str, Value] = {"$n": 0} if callee is None else {"$callee": callee}
    position = 0
    for argument in arguments:
        if argument is not None:
            own[ARGUMENTS[position] if position < 10 else f"${position}"] = argument
        position += 1
    own["$n"] = position
    return enter(caller, own, function, arguments)


def enter(
    caller: Frame, own: dict[str, Value], function: Value | Routine, arguments: Arguments = ()
) -> Value:
    """A call whose first variables are ready. Nearly all come here, so it is written for speed."""
    machine = caller.machine
    routine = machine.routines.get(function) or machine.resolve(function)
    if not isinstance(routine, Routine):
        return routine(caller, _arguments_in(own))
    frame = _allocate(Frame)
    frame.own = frame.locals = own
    frame.closure = frame._sorted = None
    frame.caller = caller
    frame.arguments = arguments or _arguments_in(own) if routine.is_library else arguments
    frame.machine = machine
    frame._label = ""
    if (home := routine.home) is not None:
        closure = machine.frames.get(home)
        if closure is None or closure.closure:
            closure = frame.locate(home)[0]
        frame.closure = closure
        frame.locals = closure.own
    code = routine.code
    try:
        return code(frame)
    finally:
        if frame._label:
            frame.leave()


def _arguments_in(own: dict[str, Value]) -> Arguments:
    return [own.get(f"${position}") for position in range(int(own["$n"]))]


ARGUMENTS = tuple(f"${position}" for position in range(10))
_allocate = object.__new__
