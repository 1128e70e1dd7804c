"""Pascal's front end."""

from scriptlangs.core.run.policy import Policy
from scriptlangs.core.syntax.analysis import Analysis
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.checker import check
from scriptlangs.pascal.dialect import IRIE, Dialect
from scriptlangs.pascal.model.tree import Program
from scriptlangs.pascal.syntax.lexer import Lexer
from scriptlangs.pascal.syntax.nodes import Script
from scriptlangs.pascal.syntax.parser import parse


def analyse(
    source: Source, dialect: Dialect = IRIE, policy: Policy | None = None
) -> Analysis[Script, Program]:
    """`policy` governs the files that the program includes."""
    return Analysis(
        source,
        lambda report: parse(Lexer(report, dialect, policy or Policy())),
        lambda script, report: check(script, report, dialect),
    )
