"""PikaScript's 26 string functions, and the language that they belong to.

>>> from scriptlangs import pika_strings
>>> pika_strings.wildmatch("notes.txt", "{*}.txt").captures
('notes',)
>>> pika_strings.bake("{n} squared is {n * n}", variables={"n": 12})
'12 squared is 144'

The parser is loaded only by `bake`, `evaluate`, `compile` and `run`.
"""

from scriptlangs.pika_strings.embedding import bake, evaluate
from scriptlangs.pika_strings.program import Program, compile, run
from scriptlangs.pika_strings.text.literals import escape, unescape
from scriptlangs.pika_strings.text.numerals import precision, radix
from scriptlangs.pika_strings.text.strings import (
    char,
    chop,
    find,
    length,
    lower,
    mismatch,
    ordinal,
    repeat,
    replace,
    reverse,
    rfind,
    right,
    rsearch,
    rspan,
    search,
    span,
    tokenize,
    trim,
    upper,
)
from scriptlangs.pika_strings.text.wildcards import Match, wildfind, wildmatch

__all__ = [
    "Match",
    "Program",
    "bake",
    "char",
    "chop",
    "compile",
    "escape",
    "evaluate",
    "find",
    "length",
    "lower",
    "mismatch",
    "ordinal",
    "precision",
    "radix",
    "repeat",
    "replace",
    "reverse",
    "rfind",
    "right",
    "rsearch",
    "rspan",
    "run",
    "search",
    "span",
    "tokenize",
    "trim",
    "unescape",
    "upper",
    "wildfind",
    "wildmatch",
]
