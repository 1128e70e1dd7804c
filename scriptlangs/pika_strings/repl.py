"""The interactive session: each entry's value is shown, and kept in `_`."""

from collections.abc import Iterable, Sequence

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import ReplCommand, Session
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings import library
from scriptlangs.pika_strings.compiler import compile_file
from scriptlangs.pika_strings.library.reflection import to_source
from scriptlangs.pika_strings.runtime.frames import call
from scriptlangs.pika_strings.runtime.machine import explain
from scriptlangs.pika_strings.syntax.lexer import CONSTANTS, KEYWORDS
from scriptlangs.pika_strings.text.values import text


class PikaSession(Session):
    def __init__(self, context: Context) -> None:
        self._context = context
        self._machine = library.new_machine(context)
        self._frame = self._machine.root

    def is_complete(self, text: str) -> bool:
        try:
            compile_file(Source(text))
        except CompileError as error:
            return not error.incomplete
        return True

    def evaluate(self, source: Source) -> None:
        script = compile_file(source)
        value = self._context.call(lambda: self._machine.run(script, self._frame), explain)
        if value != "":
            self._machine.globals["_"] = value
            self._context.stdout.write_text(text(value) + "\n")

    def names(self) -> Iterable[str]:
        return [*KEYWORDS, *CONSTANTS, *self._machine.globals]

    def commands(self) -> Sequence[ReplCommand]:
        return [
            ReplCommand("load FILE", "Run a script, and keep what it defines.", self._load),
            ReplCommand("vars", "List the variables that the entries have set.", self._variables),
        ]

    def _load(self, path: str) -> None:
        self._context.call(
            lambda: call(self._frame, "run", [path], library.GLOBALS["run"]), explain
        )

    def _variables(self, argument: str) -> None:
        for name, value in sorted(self._machine.globals.items()):
            if name != "_" and library.GLOBALS.get(name) != value:
                self._context.stdout.write_text(f"{name} = {to_source(text(value))}\n")
