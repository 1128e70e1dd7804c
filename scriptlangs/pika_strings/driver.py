"""PikaScript for the command line."""

from collections.abc import Sequence

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver, Session, Stage
from scriptlangs.core.syntax.diagnostics import Diagnostic
from scriptlangs.core.syntax.lexing import list_tokens
from scriptlangs.core.syntax.nodes import dump
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.compiler import compile_file, python_text, script_start
from scriptlangs.pika_strings.program import Program, run_script, warnings_of
from scriptlangs.pika_strings.syntax.lexer import Lexer


class LanguageDriver(Driver):
    def check(self, source: Source) -> Sequence[Diagnostic]:
        return Program(source).warnings

    def show(self, source: Source, stage: Stage | None) -> str:
        if stage == "tokens":
            return list_tokens(Lexer(Report(source), script_start(source)))
        body = compile_file(source).body
        return dump(body.tree) if stage == "tree" else python_text(body)

    def run(self, source: Source, context: Context) -> int:
        script = compile_file(source)
        if context.wants_warnings:
            context.show_warnings(warnings_of(script))
        return run_script(script, context)

    def session(self, context: Context) -> Session:
        from scriptlangs.pika_strings.repl import PikaSession

        return PikaSession(context)
