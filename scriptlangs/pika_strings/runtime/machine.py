"""The state of one run, and the way from a string to the function that it stands for."""

import re
from collections.abc import Callable, Iterator
from itertools import count

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.core.syntax.source import Position
from scriptlangs.pika_strings.runtime.files import Files
from scriptlangs.pika_strings.runtime.frames import (
    Body,
    Code,
    Engine,
    Frame,
    Frameless,
    Level,
    Routine,
    call,
)
from scriptlangs.pika_strings.text.literals import escape
from scriptlangs.pika_strings.text.values import Value, boolean, text

_lambda_prefix = re.compile(r">((?::[^:]*:|:)?\^*)").match
# Lambdas and functions built at run time have no end, so only this many are remembered.
_MOST_ROUTINES = 4096
_SHORT_TEXT = 500


class Machine:
    def __init__(
        self,
        context: Context,
        variables: dict[str, Value],
        find_built_in: Callable[[Value], Routine | Frameless | None],
        compile_text: Callable[[str, str], Body],
        stepwise: Callable[[Body], Code] | None = None,
        by_shape: Callable[[str, Frame], Value | None] | None = None,
    ) -> None:
        """`compile_text` takes code and a file name, and raises `CompileError`. `stepwise` gives
        code that reports each of its steps to the tracer. `by_shape` runs a text without
        compiling it, or gives None.
        """
        self.context = context
        self.engine: Engine | None = None
        self.files = Files()
        self.globals = variables
        self.labels: Iterator[int] = count(1)
        self.root: Frame = Frame(self)
        self.frames: dict[str, Frame] = {self.root.label: self.root}
        self.routines: dict[Value | Routine, Routine | Frameless] = {}
        self._find_built_in = find_built_in
        self._compile_text = compile_text
        self._stepwise = stepwise
        self._by_shape = by_shape
        self._evaluated: set[str] = set()  # a text that comes again repays compiling
        # The literal that each function's text came from, so that errors point into the file.
        self.literals: dict[str, Body] = {}
        self._tracer: Value = ""
        self.trace_level = 0
        self.is_in_tracer = False

    def run(self, script: Body, frame: Frame) -> Value:
        if self.trace_level or script.sets_tracer:
            return self._traced(script)(frame)
        if self.engine and script.is_generated:
            self.engine.pin(frame)
        return script.code(frame)

    def evaluate(self, code: str, frame: Frame) -> Value:
        evaluated = self._evaluated
        if self._by_shape and not self.engine and len(code) < _SHORT_TEXT and code not in evaluated:
            if len(evaluated) > _MOST_ROUTINES:
                evaluated.clear()
            evaluated.add(code)
            is_plain = not self.trace_level and code not in (self.files.last_loaded or ())
            if is_plain and (value := self._by_shape(code, frame)) is not None:
                return value
        return self.run(self._compile(code), frame)

    def _compile(self, code: str, is_function: bool = False) -> Body:
        name = self.files.name_of(code)
        try:
            body = self.engine and self.engine.compile_text(code, name, is_function)
            return body or self._compile_text(code, name)
        except CompileError as error:
            raise as_script_error(error) from None

    def define(self, literal: Body) -> str:
        """The text of a function or lambda that is written in a script."""
        if self.literals.get(literal.text) is not literal:
            if len(self.literals) > _MOST_ROUTINES:
                self.literals.clear()
            elif literal.text in self.literals:  # the same text in another place
                self.routines.clear()
            self.literals[literal.text] = literal
            if self.engine:
                self.engine.define(literal)
        return literal.text

    def resolve(self, function: Value | Routine) -> Routine | Frameless:
        if isinstance(function, Routine):
            return function
        routine = self._find_built_in(function)
        if routine is None:
            routine = self._script_routine(text(function))
        elif self.trace_level and text(function).startswith("{"):  # natives are not traced
            routine = self._traced_built_in(routine, text(function))
        if len(self.routines) > _MOST_ROUTINES:
            self.routines.clear()
        self.routines[function] = routine
        return routine

    def _script_routine(self, function: str) -> Routine | Frameless:
        if function.startswith("{"):
            return self._routine(function, None)
        if prefix := _lambda_prefix(function):
            body = function[prefix.end() :]
            # A `$` picks the labelled frame itself, where any other name picks its closure.
            return self._routine(body, prefix[1] + "$" * body.startswith("$"))
        if function.startswith("<::") and (native := self._find_built_in(f"<{function[3:]}")):
            return native
        if function.startswith("<"):
            raise RunError(f"Unknown native function: {escape(function)}")
        raise RunError(f"Illegal call on: {escape(function)}")

    def _routine(self, function: str, home: str | None) -> Routine:
        body = self.literals.get(function) or self._compile(function, True)
        if self.trace_level or body.sets_tracer:
            return Routine(self._traced(body), home)

        def warm_up(frame: Frame) -> Value:
            if body.is_generated:
                if self.engine:  # an earlier run has generated it
                    self.engine.pin(frame)
                else:
                    routine.code = body.code
            return body.code(frame)

        is_final = body.is_generated and not self.engine
        routine = Routine(body.code if is_final else warm_up, home, False)
        return routine

    def set_tracer(self, tracer: Value, level: int) -> None:
        self._tracer, self.trace_level = tracer, level if tracer != "" else 0
        self.routines.clear()

    def _traced(self, body: Body) -> Code:
        return (
            self._stepwise(body.parsed())
            if self._stepwise
            else self._as_one_step(body.code, body.text)
        )

    def _traced_built_in(self, routine: Routine | Frameless, value: str) -> Routine:
        if isinstance(routine, Routine):
            return Routine(self._as_one_step(routine.code, value), routine.home)
        plain = Routine(lambda frame: routine(frame.caller or frame, frame.arguments))
        return self._traced_built_in(plain, value)

    def _as_one_step(self, code: Code, spelling: str) -> Code:
        """A tracer is told of the start, the end and an error, but of nothing in between."""

        def traced(frame: Frame) -> Value:
            self.report(frame, spelling, 0, "", Level.CALL, False)
            try:
                result = code(frame)
            except (RunError, KeyError) as fault:
                self.report_error(frame, spelling, len(spelling), fault)
                self.report(frame, spelling, len(spelling), "", Level.CALL, True)
                raise
            self.report(frame, spelling, len(spelling), result, Level.CALL, True)
            return result

        return traced

    def report_error(
        self, frame: Frame, code: str, offset: int, fault: RunError | KeyError
    ) -> None:
        if self.engine and frame.closure:
            self.engine.pin(frame)
        message = as_script_error(fault).message
        self.report(frame, code, offset, message, Level.ERROR, frame is self.root)

    def report(
        self,
        frame: Frame,
        code: str,
        offset: int,
        result: Value,
        level: int,
        is_exit: bool,
        is_variable: bool = False,
    ) -> None:
        if self.is_in_tracer or level > self.trace_level:
            return
        arguments = (code, offset, boolean(is_variable), result, level, boolean(is_exit))
        self.is_in_tracer = True
        try:
            call(frame, None, arguments, self._tracer)
        except (RunError, KeyError):
            self.set_tracer("", 0)
            raise
        finally:
            self.is_in_tracer = False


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
