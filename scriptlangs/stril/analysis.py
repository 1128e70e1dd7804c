"""All that can be known of a script without running it.

Its offsets count the characters of the source. A run parses for itself, and counts bytes.
"""

from scriptlangs.core.syntax.analysis import Analysis
from scriptlangs.core.syntax.source import Source
from scriptlangs.stril.checker import check
from scriptlangs.stril.lexer import Lexer
from scriptlangs.stril.nodes import Script
from scriptlangs.stril.parser import parse


def analyse(source: Source, *, strict: bool = True) -> Analysis[Script, Script]:
    """A statement that cannot but fail is an error if `strict`, and otherwise a warning."""
    return Analysis(
        source,
        lambda report: parse(Lexer(report)),
        lambda script, report: check(script, report, strict=strict),
    )
