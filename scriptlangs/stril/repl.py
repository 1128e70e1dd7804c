"""The REPL. Each entry is a main program; variables, settings and open files carry over."""

from collections.abc import Iterable, Sequence

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import ReplCommand, Session
from scriptlangs.core.syntax.analysis import check_source
from scriptlangs.core.syntax.outline import Outline
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.stril.analysis import analyse
from scriptlangs.stril.commands import JUMP_POINTS, constant_argument
from scriptlangs.stril.explaining import explain
from scriptlangs.stril.lexer import Lexer
from scriptlangs.stril.listing import program_bytes
from scriptlangs.stril.nodes import Command
from scriptlangs.stril.parser import parse
from scriptlangs.stril.runtime.files import Memory
from scriptlangs.stril.runtime.machine import MAIN, Machine
from scriptlangs.stril.runtime.script import Script
from scriptlangs.stril.runtime.tracing import Tracer, describe_state
from scriptlangs.stril.values import NAMES


class StrilSession(Session):
    def __init__(self, context: Context, trace: bool) -> None:
        self._context = context
        self._machine = Machine(context, shares_input=True)
        self._line_is_open = False
        if context.stdout.is_terminal:
            self._machine.slots[1].write = self._write_to_terminal
        if trace:
            self._machine.tracer = Tracer(self._machine, context.stderr)

    def is_complete(self, text: str) -> bool:
        """An entry goes on while it has a jump point that no later jump leads to."""
        open_loops: set[str] = set()
        for statement in parse(Lexer(Report(Source(text)))).statements:
            if isinstance(statement, Command) and statement.letter in JUMP_POINTS:
                open_loops.add(statement.letter)
            elif isinstance(statement, Command) and statement.letter == "j":
                target = constant_argument(statement)
                open_loops -= set(JUMP_POINTS if target is None else str(target))
        return not open_loops

    def outline(self, text: str) -> Outline:
        return Outline()  # Stril has no blocks

    def evaluate(self, source: Source) -> None:
        check_source(source)
        if self._context.stdout.is_terminal:
            self._advise(source)
        try:
            self._machine.run(Memory(MAIN, Script(program_bytes(source.content), source.filename)))
        finally:
            if self._line_is_open:  # the prompt would overwrite it
                self._write_to_terminal(b"\n")

    def _advise(self, source: Source) -> None:
        """For a person: a variable alone is only a comment, and a slip is mostly silent."""
        name = source.text.strip()
        if name.startswith("|") and name[1:] in set(NAMES):
            shown = describe_state(self._machine).get(name, '""')
            self._context.stdout.write_text(f"{name} = {shown}\n")
        for each in analyse(source).diagnostics:
            if each.severity == "warning":
                self._context.warn_of(each)

    def _write_to_terminal(self, data: bytes) -> None:
        if data:
            self._line_is_open = not data.endswith(b"\n")
            self._context.stdout.write(data)

    def names(self) -> Iterable[str]:
        """The variables that hold something."""
        return [f"|{name}" for name in NAMES if self._machine.variables[int(name, 36)]]

    def commands(self) -> Sequence[ReplCommand]:
        return [
            ReplCommand("vars", "Show the variables, the settings and the open files.", self._vars),
            ReplCommand("explain CODE", "Say in plain words what the code does.", self._explain),
            ReplCommand("trace", "Turn the trace of each statement on or off.", self._trace),
        ]

    def _vars(self, argument: str) -> None:
        for name, value in describe_state(self._machine).items():
            self._context.stdout.write_text(f"{name} = {value}\n")

    def _explain(self, code: str) -> None:
        script = analyse(Source(code), strict=False).checked()
        self._context.stdout.write_text(explain(script) + "\n")

    def _trace(self, argument: str) -> None:
        machine = self._machine
        machine.tracer = None if machine.tracer else Tracer(machine, self._context.stderr)
        self._context.stdout.write_text(f"the trace is {'on' if machine.tracer else 'off'}\n")
