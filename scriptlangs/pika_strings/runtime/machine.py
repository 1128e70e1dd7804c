"""The state of one run, and the way from a string to the function that it stands for."""

import re
from itertools import count
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.pika_strings.runtime.frames import Code, Frame, Frameless, Routine, call
from scriptlangs.pika_strings.text.literals import escape
from scriptlangs.pika_strings.text.values import Value, boolean, text

if TYPE_CHECKING:
    from scriptlangs.pika_strings.compiler import Body, Script

TRACE_ERRORS, TRACE_CALLS = 1, 2

_LAMBDA_PREFIX = r">((?::[^:]*:|:)?\^*)"
# Lambdas and functions built at run time have no end, so only this many are remembered.
_MOST_ROUTINES = 4096


class LoadedFile(NamedTuple):
    text: str
    path: str


class Machine:
    def __init__(
        self,
        context: Context,
        variables: dict[str, Value],
        natives: dict[Value, Routine | Frameless],
    ) -> None:
        self.context = context
        self.globals = variables
        self.root = Frame(self)
        self.labels = count(1)
        # The active frames that have a label.
        self.frames = {self.root.label: self.root}
        self.routines: dict[Value | Routine, Routine | Frameless] = {}
        # Where a file that is not in the working folder is looked for.
        self.script_folder = ""
        # Kept so that errors in a file that is loaded and then evaluated can name it.
        self.last_loaded: LoadedFile | None = None
        # The encoding and byte-order mark of each loaded file, for saving it again.
        self.file_encodings: dict[str, tuple[str, bytes]] = {}
        self.loads_bytes = False
        self.input_ended = False
        # The rest of the input, once it has turned out to be UTF-16.
        self.recoded_input: BinaryIO | None = None
        self._natives = natives
        # The literal that each function's text came from, so that errors point into the file.
        self._literals: dict[str, Body] = {}
        self._tracer: Value = ""
        self._trace_level = 0
        self._is_tracing = False

    def run(self, script: "Script", frame: Frame) -> Value:
        self.loads_bytes |= script.decodes_utf8
        if self._trace_level:
            return self._traced(script.body)(frame)
        return script.body.code(frame)

    def evaluate(self, code: str, frame: Frame) -> Value:
        return self.run(self._compile(code), frame)

    def _compile(self, code: str) -> "Script":
        from scriptlangs.pika_strings.compiler import compile_text

        file = self.last_loaded
        try:
            return compile_text(code, file.path if file and code == file.text else "<evaluated>")
        except CompileError as error:
            raise as_script_error(error) from None

    def define(self, literal: "Body") -> str:
        """The text of a function or lambda that is written in a script."""
        if self._literals.get(literal.text) is not literal:
            if len(self._literals) > _MOST_ROUTINES:
                self._literals.clear()
            elif literal.text in self._literals:  # the same text in another place
                self.routines.clear()
            self._literals[literal.text] = literal
        return literal.text

    def resolve(self, function: Value | Routine) -> Routine | Frameless:
        if isinstance(function, Routine):
            return function
        routine = self._natives.get(function) or self._script_routine(text(function))
        if len(self.routines) > _MOST_ROUTINES:
            self.routines.clear()
        self.routines[function] = routine
        return routine

    def _script_routine(self, function: str) -> Routine:
        if function.startswith("{"):
            return Routine(self._code(function))
        if prefix := re.match(_LAMBDA_PREFIX, function):
            body = function[prefix.end() :]
            # A `$` picks the labelled frame itself, where any other name picks its closure.
            return Routine(self._code(body), prefix[1] + "$" * body.startswith("$"))
        if function.startswith("<"):
            raise RunError(f"Unknown native function: {escape(function)}")
        raise RunError(f"Illegal call on: {escape(function)}")

    def _code(self, function: str) -> Code:
        body = self._literals.get(function) or self._compile(function).body
        return self._traced(body) if self._trace_level else body.code

    def set_tracer(self, tracer: Value, level: int) -> None:
        self._tracer, self._trace_level = tracer, level if tracer != "" else 0
        self.routines.clear()

    def _traced(self, body: "Body") -> Code:
        def code(frame: Frame) -> Value:
            self._trace(frame, body.text, "", TRACE_CALLS, False)
            result: Value = ""
            try:
                result = body.code(frame)
            except (RunError, KeyError) as error:
                self._trace(frame, body.text, as_script_error(error).message, TRACE_ERRORS, False)
                self._trace(frame, body.text, "", TRACE_CALLS, True)
                raise
            self._trace(frame, body.text, result, TRACE_CALLS, True)
            return result

        return code

    def _trace(self, frame: Frame, source: str, value: Value, level: int, leaving: bool) -> None:
        if self._is_tracing or level > self._trace_level:
            return
        arguments = (source, len(source) * leaving, "false", value, level, boolean(leaving))
        self._is_tracing = True
        try:
            call(frame, None, arguments, self._tracer)
        except (RunError, KeyError):
            self.set_tracer("", 0)
            raise
        finally:
            self._is_tracing = False


def as_script_error(fault: RunError | CompileError | KeyError) -> RunError:
    """The error that a script can catch. A `KeyError` is a variable that does not exist."""
    if isinstance(fault, RunError):
        return fault
    if isinstance(fault, KeyError):
        return RunError(f"Undefined: {escape(fault.args[0])}")
    from scriptlangs.core.syntax.source import Position

    first = fault.diagnostics[0]
    position = Position(first.filename, first.line, first.column, first.source_line)
    return RunError(first.message, first.hint, position if first.line else None)


def explain(fault: Exception) -> RunError | None:
    """For `Context.call`: an undefined variable, with the nearest name that was in sight."""
    if not isinstance(fault, KeyError):
        return None
    error = as_script_error(fault)
    frame, traceback = None, fault.__traceback__
    while traceback:
        frame = traceback.tb_frame.f_locals.get("frame", frame)
        traceback = traceback.tb_next
    if isinstance(frame, Frame):
        tables = (frame.own, frame.locals, frame.machine.globals)
        name = fault.args[0]
        if any(name in table for table in tables):
            error.hint = f"to change the global variable, write ::{name}"
        elif name.startswith("$") and name[1:].isdigit():
            error.hint = "the call lacks this argument; $0 is the first"
        else:
            known = (each for table in tables for each in list(table)[:1000])
            error.hint = did_you_mean(name, known)
    return error
