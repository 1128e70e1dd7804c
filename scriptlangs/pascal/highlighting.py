"""A Pygments lexer for Pascal, in all three dialects."""

import re

from pygments.lexer import RegexLexer, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text

from scriptlangs.pascal.model import builtins, turbo
from scriptlangs.pascal.syntax.lexer import IRIE_WORDS, STANDARD_WORDS

_WORDS = """forward external uses unit interface implementation initialization finalization
try except finally raise"""
_TURBO_TYPES = " ".join(turbo.TYPES).split()
_CONSTANTS = [each.name for group in builtins.CONSTANTS.values() for each in group]
_OTHERS = [name for name in [*builtins.SYMBOLS, *builtins.VARIABLES] if name.isidentifier()]


class Highlighter(RegexLexer):
    name = "Irie Pascal"
    aliases = ["irie-pascal", "iriepascal"]
    filenames = ["*.pas", "*.pp", "*.lpr", "*.dpr"]
    # Below Pygments' own Delphi lexer, which has the same extension and many more users.
    priority = -1
    flags = re.IGNORECASE | re.MULTILINE

    tokens = {
        "root": [
            (r"\s+", Text.Whitespace),
            (r"\A#!.*", Comment.Hashbang),
            (r"(\{|\(\*)\$[\s\S]*?(\}|\*\)|\Z)", Comment.Preproc),
            (r"(\{|\(\*)[\s\S]*?(\}|\*\)|\Z)", Comment.Multiline),
            (r"//.*", Comment.Single),
            (r"""'[^'\n]*'?|"[^"\n]*"?""", String),
            (r"#\d+", String.Char),
            (r"\d+(\.\d+(e[+-]?\d+)?|e[+-]?\d+)", Number.Float),
            (r"\d+|\$[0-9a-f]+|%[01]+", Number.Integer),
            (words([*STANDARD_WORDS, *IRIE_WORDS, *_WORDS.split()], suffix=r"\b"), Keyword),
            (words([*builtins.TYPES, *_TURBO_TYPES, "list"], suffix=r"\b"), Keyword.Type),
            (words(_CONSTANTS, suffix=r"\b"), Name.Constant),
            (words(_OTHERS, suffix=r"\b"), Name.Builtin),
            (r"\w+", Name),
            (r":=|[-+*/=<>^@]", Operator),
            (r"[()\[\].,:;]", Punctuation),
            (r".", Text),
        ]
    }
