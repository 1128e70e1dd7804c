"""All that can be known of a script without running it."""

from scriptlangs.core.syntax.analysis import Analysis
from scriptlangs.core.syntax.source import Source
from scriptlangs.pil import nodes
from scriptlangs.pil.checker import check
from scriptlangs.pil.lexer import Lexer
from scriptlangs.pil.parser import parse


def analyse(source: Source) -> Analysis[nodes.Script, nodes.Script]:
    return Analysis(source, lambda report: parse(Lexer(report)), check)
