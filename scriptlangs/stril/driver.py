"""Stril on the command line."""

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from scriptlangs.core.encodings import is_wide
from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver, Session, Stage, show_syntax
from scriptlangs.core.syntax.analysis import Analysis, check_source, compiling
from scriptlangs.core.syntax.source import Source
from scriptlangs.stril import nodes
from scriptlangs.stril.codegen.flow import compile_stretch
from scriptlangs.stril.commands import COMMANDS
from scriptlangs.stril.lexer import Lexer
from scriptlangs.stril.listing import Listing, program_bytes
from scriptlangs.stril.parser import parse
from scriptlangs.stril.runtime.launching import launch
from scriptlangs.stril.runtime.machine import Machine
from scriptlangs.stril.runtime.script import Script

if TYPE_CHECKING:
    from scriptlangs.core.syntax.reference import Entry


class LanguageDriver(Driver):
    def analyse(self, source: Source) -> "Analysis[nodes.Script, nodes.Script]":
        from scriptlangs.stril.analysis import analyse

        return analyse(source)

    def show(self, source: Source, stage: Stage | None) -> str:
        from scriptlangs.stril.explaining import explain

        if stage and self.options["explain"]:
            raise UsageError(f"give only one of --explain and --{stage}")
        if stage in ("tokens", "tree"):
            return show_syntax(source, stage, Lexer, parse)
        with compiling(source) as report:
            if stage == "python":
                return _python(Listing(program_bytes(source.content), source.filename))
            return explain(parse(Lexer(report)))

    def run(
        self, source: Source, context: Context, watch: Callable[[Machine], None] | None = None
    ) -> int:
        """A run analyses nothing: what its code is gets decided as it goes."""
        check_source(source)
        content, filename = source.content, source.filename
        return launch(
            context,
            Script(program_bytes(content), filename),
            in_file=isinstance(content, bytes) and os.path.isfile(filename),
            transcoded=isinstance(content, bytes) and is_wide(content),
            trace=self.options["trace"],
            watch=watch,
        )

    def session(self, context: Context) -> Session:
        from scriptlangs.stril.repl import StrilSession

        return StrilSession(context, self.options["trace"])

    def explain(self, name: str, analysis: object = None) -> "Sequence[Entry]":
        """A command is also known by the long name that messages give it."""
        letters = [letter for letter, command in COMMANDS.items() if command.name == name]
        return [each for each in self.reference() if each.name in (name, *letters)]


def _python(listing: Listing) -> str:
    """The stretches that a run straight through the program would compile."""
    functions = []
    at = 0
    while at < len(listing.data):
        compiled = compile_stretch(listing, at)
        functions.append(f"# From byte {at}\n{compiled.unit.python()}")
        at = compiled.stop
    return "\n\n".join(functions)
