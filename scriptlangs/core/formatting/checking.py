"""Formats a script, and makes sure that the result says the same."""

from collections.abc import Callable

from scriptlangs.core.errors import UsageError
from scriptlangs.core.formatting.layout import Layout, Reading, Style, Tree
from scriptlangs.core.formatting.printing import render
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.nodes import dump
from scriptlangs.core.syntax.report import CompileError, Report
from scriptlangs.core.syntax.source import Source

# The result is formatted again until it stays as it is, which it nearly always does at once.
_MAX_PASSES = 4


class Unformattable(UsageError):
    """No script of this language can be formatted, so it is no fault of this one."""


def reformat(
    source: Source,
    read: Callable[[Report], Reading[Tree]],
    arrange: Callable[[Layout, Tree], None],
    style: Style,
) -> str:
    """`read` lexes and parses the report's source; `arrange` marks the layout by the tree.

    Raises `CompileError` for a syntax error, and `UsageError` if the result would differ in more
    than its layout.
    """

    def read_text(text: str) -> Reading[Tree]:
        copy = Source(text, source.filename)
        copy.encoding = source.encoding
        report = Report(copy)
        reading = read(report)
        report.raise_errors()
        return reading

    with compiling(source):
        # A lexer may have masked the text of a source that it has read.
        text = Source(source.content).text
        reading = read_text(text)
        meaning = _meaning(text, reading)
        for _ in range(_MAX_PASSES):
            layout = Layout(text, reading.tokens)
            arrange(layout, reading.tree)
            result = render(layout, reading.comments, style)
            if result == text:
                return result
            text = result
            try:
                reading = read_text(text)
            except CompileError:
                break
            if _meaning(text, reading) != meaning:
                break
    raise UsageError("the formatter cannot lay this script out without changing what it says")


def _meaning(text: str, reading: Reading[Tree]) -> tuple[str, list[str], str]:
    """The tree, the tokens and comments in their order, and every character that is not blank."""
    pieces = [(it.lexpos, text[it.lexpos : it.end]) for it in reading.tokens]
    for start, end, is_verbatim in reading.comments:
        lines = text[start:end].split("\n")
        pieces.append((start, "\n".join(it if is_verbatim else it.strip(" \t") for it in lines)))
    return dump(reading.tree), [piece for _, piece in sorted(pieces) if piece], unspaced(text)


def unspaced(text: str) -> str:
    """Without its blanks, among which is the mark that DOS put at the end of a file."""
    return "".join(text.replace("\x1a", "").split())
