"""The state of one run, and the way from a string to the function that it stands for."""

import re
from collections.abc import Callable, Iterator
from itertools import count

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.core.syntax.source import Position
from scriptlangs.pika_strings.runtime.files import Files
from scriptlangs.pika_strings.runtime.frames import Body, Code, Frame, Frameless, Routine, call
from scriptlangs.pika_strings.text.literals import escape
from scriptlangs.pika_strings.text.values import Value, boolean, text

TRACE_ERRORS, TRACE_CALLS = 1, 2

_lambda_prefix = re.compile(r">((?::[^:]*:|:)?\^*)").match
# Lambdas and functions built at run time have no end, so only this many are remembered.
_MOST_ROUTINES = 4096


class Machine:
    def __init__(
        self,
        context: Context,
        variables: dict[str, Value],
        find_built_in: Callable[[Value], Routine | Frameless | None],
        compile_text: Callable[[str, str], Body],
    ) -> None:
        """`compile_text` takes code and a file name, and raises `CompileError`."""
        self.context = context
        self.files = Files()
        self.globals = variables
        self.labels: Iterator[int] = count(1)
        self.root: Frame = Frame(self)
        self.frames: dict[str, Frame] = {self.root.label: self.root}
        self.routines: dict[Value | Routine, Routine | Frameless] = {}
        self._find_built_in = find_built_in
        self._compile_text = compile_text
        # The literal that each function's text came from, so that errors point into the file.
        self._literals: dict[str, Body] = {}
        self._tracer: Value = ""
        self._trace_level = 0
        self._is_tracing = False

    def run(self, script: Body, frame: Frame) -> Value:
        return (self._traced(script) if self._trace_level else script.code)(frame)

    def evaluate(self, code: str, frame: Frame) -> Value:
        return self.run(self._compile(code), frame)

    def _compile(self, code: str) -> Body:
        try:
            return self._compile_text(code, self.files.name_of(code))
        except CompileError as error:
            raise as_script_error(error) from None

    def define(self, literal: Body) -> str:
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
        routine = self._find_built_in(function) or self._script_routine(text(function))
        if len(self.routines) > _MOST_ROUTINES:
            self.routines.clear()
        self.routines[function] = routine
        return routine

    def _script_routine(self, function: str) -> Routine:
        if function.startswith("{"):
            return self._routine(function, None)
        if prefix := _lambda_prefix(function):
            body = function[prefix.end() :]
            # A `$` picks the labelled frame itself, where any other name picks its closure.
            return self._routine(body, prefix[1] + "$" * body.startswith("$"))
        if function.startswith("<"):
            raise RunError(f"Unknown native function: {escape(function)}")
        raise RunError(f"Illegal call on: {escape(function)}")

    def _routine(self, function: str, home: str | None) -> Routine:
        body = self._literals.get(function) or self._compile(function)
        if self._trace_level:
            return Routine(self._traced(body), home)

        def warm_up(frame: Frame) -> Value:
            if body.is_generated:
                routine.code = body.code
            return body.code(frame)

        routine = Routine(body.code if body.is_generated else warm_up, home, False)
        return routine

    def set_tracer(self, tracer: Value, level: int) -> None:
        self._tracer, self._trace_level = tracer, level if tracer != "" else 0
        self.routines.clear()

    def _traced(self, body: Body) -> Code:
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
    first = fault.diagnostics[0]
    position = Position(first.filename, first.line, first.column, first.source_line)
    error = RunError(first.message, first.hint, position if first.line else None)
    error.spelling = first.spelling
    return error
