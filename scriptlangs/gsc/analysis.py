"""The front end: from a source to its trees, diagnostics, comments and symbols."""

from collections.abc import Collection

from scriptlangs.core.syntax import analysis
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc import tree
from scriptlangs.gsc.checker import check
from scriptlangs.gsc.syntax import nodes
from scriptlangs.gsc.syntax.lexer import Lexer
from scriptlangs.gsc.syntax.parser import parse

Analysis = analysis.Analysis[nodes.Script, tree.Script]


def analyse(
    source: Source,
    host_functions: Collection[str] = (),
    presets: Collection[str] = (),
    record: str = "line",
    parsed: nodes.Script | None = None,
) -> Analysis:
    """`parsed` is the tree of an earlier analysis without errors, to check for another run."""
    return analysis.Analysis(
        source,
        lambda report: parsed or parse(Lexer(report)),
        lambda script, report: check(script, report, host_functions, presets, record),
    )
