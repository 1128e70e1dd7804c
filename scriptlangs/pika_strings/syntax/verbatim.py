"""Code that a script holds as a string."""

from scriptlangs.core.syntax.source import Source

EVALUATED = "evaluated code"  # in a call stack


def verbatim(text: str, filename: str = "<evaluated>") -> Source:
    """Unlike a file's, this text keeps its carriage returns."""
    source = Source("", filename)
    source.text = text
    return source
