"""A machine that traces each text that it runs back to the file where it is written."""

from collections import Counter
from types import TracebackType

from scriptlangs.core.debug.adapter import Probe
from scriptlangs.core.debug.calls import standing_at_fault
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import Abort, RunError
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.builtins import GLOBALS
from scriptlangs.pika_strings.codegen.builder import FRAME
from scriptlangs.pika_strings.compiler import Body, compile_text
from scriptlangs.pika_strings.debugging.probing import Marks, ProbedBody
from scriptlangs.pika_strings.library import find_built_in
from scriptlangs.pika_strings.runtime import frames
from scriptlangs.pika_strings.runtime.frames import Frame, Frameless, Routine
from scriptlangs.pika_strings.runtime.hints import explain
from scriptlangs.pika_strings.runtime.machine import Machine
from scriptlangs.pika_strings.syntax.lexer import Lexer
from scriptlangs.pika_strings.syntax.parser import parse
from scriptlangs.pika_strings.syntax.verbatim import verbatim
from scriptlangs.pika_strings.text.values import Value

_NO_FILE = verbatim("").filename


class ProbedMachine(Machine):
    """Code that is in no file has no probes, so the debugger steps over it.

    Nothing is walked: the debugger reads its call stack from generated code.
    """

    def __init__(self, context: Context, main: Body, probe: Probe) -> None:
        super().__init__(context, dict(GLOBALS), find_built_in, self._trace_back)
        self._main = main
        self._probe = probe
        self._files: dict[tuple[str, str], Body] = {}  # by name and text
        self._quoted: dict[str, Body] = {}  # code that a file has as a string
        # By the id of its text, which stays one object on its way through variables and calls.
        self._written: dict[int, frames.Body] = {}
        self._places = Counter[str]()  # how many of those have each text
        self._probed(main)

    def run(self, script: frames.Body, frame: Frame) -> Value:
        assert isinstance(script, Body)
        try:
            return super().run(self._probed(script), frame)
        except (Exception, Abort) as fault:
            if script is self._main:
                self._revive(fault.__traceback__)
                if isinstance(fault, RunError | KeyError):
                    self._probe.fail(explain(fault), fault)
            raise

    def define(self, literal: frames.Body) -> str:
        if isinstance(literal, ProbedBody) and id(literal.text) not in self._written:
            self._written[id(literal.text)] = literal
            self._places[literal.text] += 1
        elif type(literal) is Body:
            literal.generate()
        return super().define(literal)

    def resolve(self, function: Value | Routine) -> Routine | Frameless:
        """Two functions with the same text are one value, but each has its own place."""
        if literal := self._written.get(id(function)):
            self.define(literal)
        routine = super().resolve(function)
        if isinstance(function, str) and self._places[function] > 1:
            del self.routines[function]
        return routine

    def _probed(self, body: Body) -> Body:
        source = body.source
        if isinstance(body, ProbedBody) or source.filename == _NO_FILE:
            return body
        key = source.filename, source.text
        if key not in self._files:
            marks = Marks(source, body.tree, self._probe)
            self._files[key] = ProbedBody(source, body.tree, body.text, body.title, marks)
        return self._files[key]

    def _trace_back(self, code: str, filename: str) -> Body:
        body = compile_text(code, filename)
        if filename != _NO_FILE:
            return self._probed(body)
        body.generate()
        if code not in self._quoted and (place := self._find_quoted(code)):
            source, start = place
            with compiling(verbatim(source.text[: start + len(code)])) as report:
                tree = parse(Lexer(report, "text", start))
            marks = Marks(source, tree, self._probe)
            self._quoted[code] = ProbedBody(source, tree, code, body.title, marks)
        return self._quoted.get(code, body)

    def _find_quoted(self, code: str) -> tuple[Source, int] | None:
        """The file and offset of the only string that spells this code."""
        places = [
            (file.source, offset + 1)
            for file in self._files.values()
            for quoted in (f"'{code}'", f'"{code}"')
            for offset in {file.text.find(quoted), file.text.rfind(quoted)} - {-1}
        ]
        return places[0] if len(places) == 1 else None

    def _revive(self, traceback: TracebackType | None) -> None:
        """The calls that an error has ended get their labels back, so that references work."""
        seen = set[Frame]()
        for python, _ in standing_at_fault(traceback):
            frame: Frame | None = python.f_locals.get(FRAME)
            while frame and frame not in seen:
                seen.add(frame)
                self.frames[frame.label] = frame
                frame = frame.caller
