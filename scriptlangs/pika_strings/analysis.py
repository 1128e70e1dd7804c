"""All that can be known of a script without a run."""

from scriptlangs.core.syntax.analysis import Analysis
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.checker import check
from scriptlangs.pika_strings.syntax.lexer import Lexer
from scriptlangs.pika_strings.syntax.nodes import Script
from scriptlangs.pika_strings.syntax.parser import parse


def analyse(source: Source) -> Analysis[Script, Script]:
    return Analysis(source, lambda report: parse(Lexer(report)), check)
