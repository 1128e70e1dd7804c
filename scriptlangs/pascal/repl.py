"""The REPL: declarations, statements and expressions, without a program heading."""

import re
from collections import deque
from collections.abc import Iterable
from typing import Any

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Session
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.core.syntax.report import CompileError, Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal import nodes
from scriptlangs.pascal.checker.entries import EntryChecker
from scriptlangs.pascal.codegen import generate
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.lexer import IRIE_WORDS, STANDARD_WORDS, Lexer, marker
from scriptlangs.pascal.parser import Parser
from scriptlangs.pascal.runtime.machine import Machine

_DECLARERS = ("PROGRAM", "LABEL", "CONST", "TYPE", "VAR", "PROCEDURE", "FUNCTION")
_BARE_VARIABLES = re.compile(r"\s*[A-Za-z_]\w*(\s*,\s*\w+)*\s*:(?!=)")
_BARE_DEFINITION = re.compile(r"\s*([A-Za-z_]\w*)\s*=")


class _Reader:
    """An entry's tokens, which can be parsed in several ways until one fits."""

    def __init__(self, lexer: Lexer) -> None:
        self._lexer = lexer
        self.tokens = list(lexer)
        if [each.type for each in self.tokens[-2:]] == ["END", "."]:
            self.tokens.pop()
        lexer.report.raise_errors()
        self._errors: list[CompileError] = []

    def parse(self) -> Any:
        tokens = self.tokens
        if tokens[0].type not in _DECLARERS:
            tree = self._statements_from(0) or self._attempt(tokens, None)
        else:
            ended = tokens if tokens[-1].type == ";" else [*tokens, marker(";", tokens[-1])]
            tree = self._attempt(tokens, len(tokens)) or self._with_statements()
            errors = self._errors[:]
            tree, self._errors = tree or self._attempt(ended, len(ended)), errors
        if tree is None:
            raise max(self._errors, key=_reach)
        return tree

    def _with_statements(self) -> Any:
        """Statements start after the last semicolon that the declarations got past."""
        fault = self._lexer.history[-1]
        ends = [index + 1 for index, each in enumerate(self.tokens) if each.type == ";"]
        passed = [end for end in ends if self.tokens[end - 1].end <= fault.lexpos]
        return self._statements_from(passed[-1]) if passed else None

    def _statements_from(self, split: int) -> Any:
        """What follows the last semicolon can be an expression, to be shown."""
        tokens = self.tokens
        tree = self._attempt(tokens, split)
        ends = [index + 1 for index, each in enumerate(tokens[:-1]) if each.type == ";"]
        if tree or not ends or ends[-1] < split:
            return tree
        last = ends[-1]
        errors = self._errors[:]
        marked = [*tokens[:last], marker("EVALUATE", tokens[last - 1]), *tokens[last:]]
        tree, self._errors = self._attempt(marked, split), errors
        return tree

    def _attempt(self, tokens: list[Token], split: int | None) -> Any:
        """The tokens as an expression, or as declarations with statements from `split` on."""
        lexer = self._lexer
        start = marker("EVALUATE" if split is None else "DECLARE", tokens[0])
        start.lexpos = start.end = 0
        if split is not None:
            middle = marker("EXECUTE", tokens[split - 1] if split else start)
            tokens = [*tokens[:split], middle, *tokens[split:]]
        lexer.report, lexer.history = Report(lexer.source), []
        lexer.queue = deque([start, *tokens])
        try:
            return Parser(lexer, recovering=False).parse()
        except CompileError as error:
            self._errors.append(error)
            return None


def _reach(error: CompileError) -> tuple[int, ...]:
    """The reading that got furthest has the error most worth telling."""
    return error.incomplete, error.diagnostics[0].line, error.diagnostics[0].column


class PascalSession(Session):
    def __init__(self, context: Context, dialect: Dialect) -> None:
        self._context = context
        self._dialect = dialect
        self._machine = Machine(context, dialect, "<repl>")
        self._machine.prepare_for(frozenset({"wherex"}))
        self._checker = EntryChecker(Report(Source("")), dialect)
        self._globals = self._machine.namespace()
        self._section = ""  # the kind of section with which the last entry ended

    def is_complete(self, text: str) -> bool:
        source = Source(text)
        try:
            tree, lexer = self._parse(source, Report(source))
        except CompileError as error:
            return not error.incomplete
        if lexer.history and lexer.history[-1].type in ("DO", "THEN", "ELSE"):
            return False  # an empty statement is hardly what is meant
        declarations = tree.declarations if isinstance(tree, nodes.Block) else []
        has_labels = any(getattr(each, "kind", "") == "label" for each in declarations)
        if has_labels and lexer.history[-1].type == "EXECUTE":
            return False  # a label lasts only for its entry, so it waits for the statements
        bodies = {
            self._dialect.fold(each.heading.name): each.body
            for each in declarations
            if isinstance(each, nodes.RoutineDeclaration)
        }
        return all(bodies.values())  # a forward routine waits for its body

    def evaluate(self, source: Source) -> None:
        with compiling(source) as report:
            tree, lexer = self._parse(source, report)
            if tree is None:
                return
            with self._checker.entry(report) as checker:
                checked = checker.check(tree)
                unit, constants = generate(checked, source, self._dialect, lexer.switches)
        for warning in report.diagnostics:
            self._context.warn(warning.place, warning.message)
        last = checked.block.declarations[-1:] if not checked.block.body.statements else []
        self._section = last[0].kind if last and isinstance(last[0], nodes.Section) else ""
        machine = self._machine
        machine.start_entry()
        self._globals = unit.execute({**self._globals, **constants})
        try:
            machine.call(self._globals["main"])
        finally:
            machine.end_entry()

    def _parse(self, source: Source, report: Report) -> tuple[Any, Lexer]:
        lexer = Lexer(report, self._dialect, self._context.policy)
        reader = _Reader(lexer)
        if not reader.tokens:
            return None, lexer
        if word := self._continued_section(source.text):
            reader.tokens.insert(0, marker(word, reader.tokens[0]))
            reader.tokens[0].value = word
        return reader.parse(), lexer

    def _continued_section(self, text: str) -> str | None:
        """A section typed over several lines arrives as several entries."""
        if self._section == "var" and _BARE_VARIABLES.match(text):
            return "VAR"
        found = _BARE_DEFINITION.match(text)
        is_new = found and self._dialect.fold(found[1]) not in self._checker.visible_names()
        return self._section.upper() if is_new and self._section in ("const", "type") else None

    def names(self) -> Iterable[str]:
        words = STANDARD_WORDS if self._dialect.iso else STANDARD_WORDS + IRIE_WORDS
        return {*words, *self._checker.visible_names()}
