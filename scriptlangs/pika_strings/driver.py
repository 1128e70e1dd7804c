"""PikaScript for the command line."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver, Session, Stage, show_syntax
from scriptlangs.core.syntax.analysis import Analysis
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.analysis import analyse
from scriptlangs.pika_strings.characters import guess_bytes
from scriptlangs.pika_strings.compiler import compile_script, python_text
from scriptlangs.pika_strings.program import prepare, run_script
from scriptlangs.pika_strings.syntax.lexer import Lexer
from scriptlangs.pika_strings.syntax.nodes import Script
from scriptlangs.pika_strings.syntax.parser import parse

if TYPE_CHECKING:
    from scriptlangs.core.syntax.reference import Entry


class LanguageDriver(Driver):
    @property
    def as_bytes(self) -> bool | None:
        """None leaves it to a guess."""
        wanted, refused = self.options.get("bytes"), self.options.get("no_bytes")
        if wanted and refused:
            raise UsageError("give either --bytes or --no-bytes, not both")
        return bool(wanted) if wanted or refused else None

    def analyse(self, source: Source) -> Analysis[Script, Script]:
        analysis = analyse(source)
        is_open = self.as_bytes is None and analysis.is_sound
        if is_open and (guess := guess_bytes(source, self.policy)):
            found = [*analysis.diagnostics, guess]
            analysis.diagnostics = sorted(found, key=lambda each: (each.line, each.column))
        return analysis

    def reference(self, analysis: "Analysis[Node, object] | None" = None) -> "Sequence[Entry]":
        """A script can use the names of those built-in files that it mentions."""
        from scriptlangs.pika_strings.extras import FILES
        from scriptlangs.pika_strings.reference import ENTRIES

        unused = {each for each in FILES.values() if analysis and each not in analysis.source.text}
        return [each for each in ENTRIES if FILES.get(each.name) not in unused]

    def left_unformatted(self, source: Source) -> list[tuple[int, str]]:
        from scriptlangs.pika_strings.formatting import explain_what_is_kept

        return explain_what_is_kept(source)

    def show(self, source: Source, stage: Stage | None) -> str:
        if stage in ("tokens", "tree"):
            return show_syntax(source, stage, Lexer, parse)
        script, _ = compile_script(source)
        return python_text(script)

    def run(self, source: Source, context: Context) -> int:
        script = prepare(source, self.as_bytes, context.policy)
        context.show_warnings(script.warnings)
        return run_script(script, context, self.options.get("engine"), not self.policy.sandbox)

    def session(self, context: Context) -> Session:
        from scriptlangs.pika_strings.repl import PikaSession

        return PikaSession(context, self.as_bytes)
