"""The interactive session: each entry's value is shown, and kept in `_`."""

from collections.abc import Iterable, Sequence

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import ReplCommand, Session
from scriptlangs.core.syntax.outline import Outline, outline
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings import library
from scriptlangs.pika_strings.analysis import analyse
from scriptlangs.pika_strings.builtins import GLOBALS
from scriptlangs.pika_strings.compiler import compile_file, compile_script
from scriptlangs.pika_strings.library.reflection import to_source
from scriptlangs.pika_strings.library.system import adapt_source, write
from scriptlangs.pika_strings.program import call_with_hints
from scriptlangs.pika_strings.runtime.frames import call
from scriptlangs.pika_strings.syntax.lexer import CONSTANTS, KEYWORDS, Lexer
from scriptlangs.pika_strings.text.values import text


class PikaSession(Session):
    def __init__(self, context: Context, as_bytes: bool | None = None) -> None:
        self._machine = library.new_machine(context)
        self._machine.files.configure(as_bytes)
        self._frame = self._machine.root

    def is_complete(self, text: str) -> bool:
        return not analyse(Source(text)).is_incomplete

    def outline(self, text: str) -> Outline:
        kinds = [each.type for each in Lexer(Report(Source(text)))]
        return outline(kinds, ["{", "SUBSTRING"], ["}"])

    def evaluate(self, source: Source) -> None:
        script, _ = compile_script(source)
        if (adapted := adapt_source(self._machine, source)) is not source:
            script = compile_file(adapted, "")
        value = call_with_hints(self._machine, lambda: self._machine.run(script, self._frame))
        if value != "":
            self._machine.globals["_"] = value
            write(self._machine, text(value) + "\n")

    def names(self) -> Iterable[str]:
        return [*KEYWORDS, *CONSTANTS, *self._machine.globals]

    def commands(self) -> Sequence[ReplCommand]:
        return [
            ReplCommand("load FILE", "Run a script, and keep what it defines.", self._load),
            ReplCommand("vars", "List the variables that the entries have set.", self._variables),
        ]

    def _load(self, path: str) -> None:
        name = self._machine.files.from_host(path)
        call_with_hints(self._machine, lambda: call(self._frame, "run", [name], GLOBALS["run"]))

    def _variables(self, argument: str) -> None:
        given = GLOBALS | self._machine.files.predefined
        for name, value in sorted(self._machine.globals.items()):
            if name != "_" and given.get(name) != value:
                write(self._machine, f"{name} = {to_source(text(value))}\n")
