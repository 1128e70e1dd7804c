"""Pascal on the command line."""

import os
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.driver import Driver, Session, Stage, show_syntax
from scriptlangs.core.syntax.analysis import Analysis
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.executable import Executable
from scriptlangs.pascal.options import Options
from scriptlangs.pascal.syntax.lexer import Lexer
from scriptlangs.pascal.syntax.nodes import Script
from scriptlangs.pascal.syntax.parser import parse

if TYPE_CHECKING:
    from scriptlangs.core.syntax.reference import Entry

_VARIABLE = "SCRIPTLANGS_PASCAL_DIALECT"  # the default of --dialect


class LanguageDriver(Driver):
    @cached_property
    def language_options(self) -> Options:
        given = self.options
        name = given["dialect"] or (None if given["iso"] else os.environ.get(_VARIABLE) or None)
        switches = not given["no_checks"], given["nested_comments"], given["case_sensitive"]
        return Options(name and name.lower(), given["iso"], *switches, given["unit_path"])

    def analyse(self, source: Source) -> Analysis[Node, object]:
        return self.language_options.analyse(source, self.policy)

    def analyse_as_before(
        self, source: Source, earlier: Analysis[Node, object]
    ) -> Analysis[Node, object]:
        return self.language_options.analyse_as_before(source, self.policy, bool(earlier.remark))

    def show(self, source: Source, stage: Stage | None) -> str:
        if stage not in ("tokens", "tree"):
            executable = Executable(source, self.language_options, self.policy, is_whole=True)
            python = executable.unit.python()
            return (
                python
                if stage
                else f"# {executable.describe_engine(self.options['engine'])}\n{python}"
            )
        tree = self.language_options.analyse(
            Source(source.content, source.filename), self.policy
        ).tree
        dialect = tree.dialect if tree else self.language_options.dialect
        return show_syntax(source, stage, lambda report: Lexer(report, dialect, self.policy), parse)

    def run(self, source: Source, context: Context) -> int:
        executable = Executable(source, self.language_options, self.policy, not self.policy.sandbox)
        context.show_warnings(executable.warnings)
        return executable.run(context, self.options["engine"])

    def session(self, context: Context) -> Session:
        from scriptlangs.pascal.repl import PascalSession

        return PascalSession(context, self.language_options.dialect)

    def reference(self, analysis: Analysis[Node, object] | None = None) -> "Sequence[Entry]":
        from scriptlangs.pascal.reference import entries

        tree = analysis and analysis.tree
        return entries(self._dialect_of(analysis), tree if isinstance(tree, Script) else None)

    def fold(self, name: str, analysis: Analysis[Node, object] | None = None) -> str:
        return self._dialect_of(analysis).fold(name)

    def _dialect_of(self, analysis: Analysis[Node, object] | None) -> Dialect:
        tree = analysis and analysis.tree
        return tree.dialect if isinstance(tree, Script) else self.language_options.dialect
