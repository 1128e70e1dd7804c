"""gsc for Pygments."""

from pygments.lexer import RegexLexer, words
from pygments.token import (
    Comment,
    Keyword,
    Name,
    Number,
    Operator,
    Punctuation,
    String,
    Text,
    Whitespace,
)

from scriptlangs.gsc.checker import BUILT_INS
from scriptlangs.gsc.lexer import KEYWORDS


class Highlighter(RegexLexer):
    name = "gsc"
    aliases = ["gsc"]
    filenames = ["*.gsc"]

    tokens = {
        "root": [
            (r"\s+", Whitespace),
            (r"\A#![ /].*", Comment.Hashbang),
            (r"%\*(?s:.*?)(?:\*%|\Z)|/\*(?s:.*?)(?:\*/|\Z)", Comment.Multiline),
            (r"%.*", Comment.Single),
            (r"/(?:\\.|[^/\\\n])*/i?(?=\s*(?:line|global)\b)", String.Regex),
            (r'"(?:\\(?s:.)|[^"\\])*"?', String.Double),
            (r"'(?:\\.|[^'\\\n])*'?", String.Char),
            (words(tuple(BUILT_INS), suffix=r"(?=\s*\()"), Name.Builtin),
            (r"[$#]\w+(?=\s*\()", Name.Function),
            (r"[$#]\w+", Name.Variable),
            (r"@\w+", Name.Builtin.Pseudo),
            (r"\.\w+", Name.Attribute),
            (words(KEYWORDS, suffix=r"\b"), Keyword),
            (r"[0-9]+", Number.Integer),
            (r"[-+*/!<>=&|]", Operator),
            (r"[{}();,]", Punctuation),
            (r"\w+|.", Text),
        ]
    }
