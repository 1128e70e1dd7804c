"""PIL for Pygments."""

import re

from pygments.lexer import RegexLexer, words
from pygments.token import (
    Comment,
    Keyword,
    Name,
    Number,
    Operator,
    Punctuation,
    String,
    Whitespace,
)

from scriptlangs.pil.signatures import BUILTINS, KEYWORDS, SYSTEM_VARIABLES, WORD_OPERATORS


class Highlighter(RegexLexer):
    name = "PIL"
    aliases = ["pil"]
    filenames = ["*.pil"]
    flags = re.IGNORECASE

    tokens = {
        "root": [
            (r"\s+", Whitespace),
            (r"\A#!.*", Comment.Hashbang),
            (r"\{[^}]*\}?", Comment.Multiline),
            (r"'(?:[^'\n]|'')*'?", String.Single),
            (words(KEYWORDS, suffix=r"\b"), Keyword),
            (words(WORD_OPERATORS, suffix=r"\b"), Operator.Word),
            (words(tuple(BUILTINS), suffix=r"\b"), Name.Builtin),
            (words(SYSTEM_VARIABLES, suffix=r"\b"), Name.Variable.Magic),
            (r"\$\w+", Name.Variable),
            (r"\d+", Number.Integer),
            (r"\w+", Name),
            (r":=|[-+*/^<>=]", Operator),
            (r"[(),;.]", Punctuation),
        ]
    }
