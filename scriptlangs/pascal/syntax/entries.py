"""Reads an entry of the REPL: declarations, statements and an expression, each optional."""

from collections import deque

from scriptlangs.core.syntax.lexing import Token, made_up
from scriptlangs.core.syntax.report import CompileError, Report
from scriptlangs.pascal.syntax.lexer import DECLARERS, Lexer
from scriptlangs.pascal.syntax.nodes import CallStatement, Expression, Script
from scriptlangs.pascal.syntax.parser import Parser


class _ImpatientParser(Parser):
    def syntax_error(self, token: Token | None, expected: set[str]) -> None:
        super().syntax_error(token, expected)
        self.report.fail()


def _after(token: Token, kind: str) -> Token:
    return made_up(kind, kind, token.end)


class EntryReader:
    """An entry's tokens, which can be parsed in several ways until one fits.

    Both this and `parse` raise `CompileError`.
    """

    def __init__(self, lexer: Lexer) -> None:
        self._lexer = lexer
        self.tokens = list(lexer)
        if [each.type for each in self.tokens[-2:]] == ["END", "."]:
            self.tokens.pop()
        lexer.report.raise_errors()
        self._errors: list[CompileError] = []

    def parse(self) -> Script:
        tokens = self.tokens
        if tokens[0].type not in (*DECLARERS, "USES"):
            tree = self._statements_from(0) or self._attempt(tokens, None)
        else:
            ended = tokens if tokens[-1].type == ";" else [*tokens, _after(tokens[-1], ";")]
            tree = self._attempt(tokens, len(tokens)) or self._with_statements()
            errors = self._errors[:]
            tree, self._errors = tree or self._attempt(ended, len(ended)), errors
        if tree is None:
            raise max(self._errors, key=_reach)
        return tree

    def expression(self) -> Expression:
        """The tokens as one expression, and in no other way."""
        if (tree := self._attempt(self.tokens, None)) is None:
            raise self._errors[0]
        shown = tree.block.body.statements[0]
        assert isinstance(shown, CallStatement)
        return shown.call

    def _with_statements(self) -> Script | None:
        """Statements start after the last semicolon that the declarations got past."""
        fault = self._lexer.history[-1]
        ends = [index + 1 for index, each in enumerate(self.tokens) if each.type == ";"]
        passed = [end for end in ends if self.tokens[end - 1].end <= fault.lexpos]
        return self._statements_from(passed[-1]) if passed else None

    def _statements_from(self, split: int) -> Script | None:
        """What follows the last semicolon can be an expression, to be shown."""
        tokens = self.tokens
        tree = self._attempt(tokens, split)
        ends = [index + 1 for index, each in enumerate(tokens[:-1]) if each.type == ";"]
        if tree or not ends or ends[-1] < split:
            return tree
        last = ends[-1]
        errors = self._errors[:]
        marked = [*tokens[:last], _after(tokens[last - 1], "EVALUATE"), *tokens[last:]]
        tree, self._errors = self._attempt(marked, split), errors
        return tree

    def _attempt(self, tokens: list[Token], split: int | None) -> Script | None:
        """The tokens as an expression, or as declarations with statements from `split` on."""
        lexer = self._lexer
        start = made_up("EVALUATE" if split is None else "DECLARE", "", 0)
        if split is not None:
            middle = _after(tokens[split - 1] if split else start, "EXECUTE")
            tokens = [*tokens[:split], middle, *tokens[split:]]
        lexer.report, lexer.history = Report(lexer.source), []
        lexer.report.tokens.append(tokens)
        lexer.queue = deque([start, *tokens])
        try:
            script: Script = _ImpatientParser(lexer).parse()
            lexer.report.raise_errors()
        except CompileError as error:
            self._errors.append(error)
            return None
        return script


def _reach(error: CompileError) -> tuple[int, ...]:
    """The reading that got furthest has the error most worth telling."""
    return error.incomplete, error.diagnostics[0].line, error.diagnostics[0].column
