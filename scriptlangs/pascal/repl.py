"""The REPL: declarations, statements and expressions, without a program heading."""

import re
from collections.abc import Iterable

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Session
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.lexing import made_up
from scriptlangs.core.syntax.outline import Outline, outline
from scriptlangs.core.syntax.report import CompileError, Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.backends.python.functions import generate
from scriptlangs.pascal.backends.running import Run
from scriptlangs.pascal.checker.entries import Entries
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.library.terminal import Screen
from scriptlangs.pascal.lowering import lower
from scriptlangs.pascal.model.builtins import Builtin
from scriptlangs.pascal.reference import keywords_of
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.entries import EntryReader
from scriptlangs.pascal.syntax.lexer import Lexer

_BARE_VARIABLES = re.compile(r"\s*[A-Za-z_]\w*(\s*,\s*\w+)*\s*:(?!=)")
_BARE_DEFINITION = re.compile(r"\s*([A-Za-z_]\w*)\s*=")


class PascalSession(Session):
    def __init__(self, context: Context, dialect: Dialect) -> None:
        self._context = context
        self._dialect = dialect
        self._run = Run(context, dialect, "<repl>", frozenset({"wherex"}))
        self._entries = Entries(dialect)
        self._globals = self._run.namespace()
        self._section = ""  # the word of the section with which the last entry ended

    def is_complete(self, text: str) -> bool:
        lexer = self._scan(text)
        try:
            script = self._parse(lexer)
        except CompileError as error:
            return not error.incomplete and not self._lacks_body(text)
        if script is None:
            return True
        declarations, last = script.block.declarations, lexer.history[-1].type
        words = [each.word for each in declarations if isinstance(each, nodes.Section)]
        if "label" in words and last == "EXECUTE":
            return False  # a label lasts only for its entry, so it waits for the statements
        bodies = {
            self._dialect.fold(each.heading.name.name): each.body
            for each in declarations
            if isinstance(each, nodes.RoutineDeclaration)
        }
        return all(bodies.values())  # a forward routine waits for its body

    def _lacks_body(self, text: str) -> bool:
        """The body of a faulty routine must not arrive as an entry of its own, and run."""
        kinds = [each.type for each in self._scan(text)]
        is_routine = kinds[:1] in (["PROCEDURE"], ["FUNCTION"])
        return is_routine and "BEGIN" not in kinds

    def outline(self, text: str) -> Outline:
        kinds = [each.type for each in self._scan(text)]
        return outline(kinds, ["BEGIN", "CASE", "RECORD", "REPEAT", "TRY"], ["END", "UNTIL"])

    def _scan(self, text: str) -> Lexer:
        return Lexer(Report(Source(text)), self._dialect, self._context.policy)

    def evaluate(self, source: Source) -> None:
        with compiling(source) as report:
            script = self._parse(lexer := Lexer(report, self._dialect, self._context.policy))
            if lexer.dialect != self._dialect:
                self._dialect = lexer.dialect
                self._entries.change_mode(lexer.dialect)
            if script is None:
                return
            with self._entries.check(script, report) as checked:
                unit, constants = generate(lower(checked), source, self._dialect)
        for warning in report.diagnostics:
            self._context.warn_of(warning)
        statements = checked.main.statements
        last = [] if statements and statements.statements else script.block.declarations[-1:]
        self._section = last[0].word if last and isinstance(last[0], nodes.Section) else ""
        machine = self._run.machine
        machine.quiet_depth = 0  # an error in the last entry may have left these half done
        machine.holds.release(0)
        self._globals = scope = unit.execute({**self._globals, **constants})
        try:
            self._run.call(scope["main"])
        finally:
            machine.before_line_input()
            if self._context.stdout.is_terminal:
                machine.service(Screen).start_line()

    def _parse(self, lexer: Lexer) -> nodes.Script | None:
        reader = EntryReader(lexer)
        if not reader.tokens:
            return None
        if word := self._continued_section(lexer.source.text):
            reader.tokens.insert(0, made_up(word, word, 0))
        return reader.parse()

    def _continued_section(self, text: str) -> str | None:
        """A section typed over several lines arrives as several entries."""
        if self._section == "var" and _BARE_VARIABLES.match(text):
            return "VAR"
        found = _BARE_DEFINITION.match(text)
        is_new = found and self._dialect.fold(found[1]) not in self._entries.scopes.visible()
        return self._section.upper() if is_new and self._section in ("const", "type") else None

    def names(self) -> Iterable[str]:
        words = [each.name for each in keywords_of(self._dialect)]
        return {*words, *self._entries.scopes.names()}

    def gives_meaning(self, word: str) -> bool:
        """The built-in `exit` alone would only end an entry that does nothing else."""
        symbol = self._entries.scopes.visible().get(word)
        return symbol is not None and not isinstance(symbol, Builtin)
