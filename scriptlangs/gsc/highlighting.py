"""gsc for Pygments."""

from pygments.lexer import RegexLexer, default, words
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

from scriptlangs.gsc.builtins import BUILT_INS
from scriptlangs.gsc.syntax.lexer import KEYWORDS


class Highlighter(RegexLexer):
    name = "gsc"
    aliases = ["gsc"]
    filenames = ["*.gsc"]

    # A slash divides after a value, and starts a pattern anywhere else.
    tokens = {
        "root": [
            (r"\s+", Whitespace),
            (r"\A#![ /].*", Comment.Hashbang),
            (r"%\*(?s:.*?)(?:\*%|\Z)|/\*(?s:.*?)(?:\*/|\Z)", Comment.Multiline),
            (r"%.*", Comment.Single),
            (r"/(?:\\.|\[(?:\\.|[^\]\n])*\]|[^/\\\n])*/i?", String.Regex, "after value"),
            (r'"(?:\\(?s:.)|[^"\\])*"?', String.Double, "after value"),
            (r"'(?:\\.|[^'\\\n])*'?", String.Char, "after value"),
            (words(tuple(BUILT_INS), suffix=r"(?=\s*\()"), Name.Builtin),
            (r"[$#]\w+(?=\s*\()", Name.Function),
            (r"[$#]\w+", Name.Variable, "after value"),
            (r"@\w+", Name.Builtin.Pseudo, "after value"),
            (r"(?:[0-9]*\.)?[0-9]+(?:[eE][-+]?[0-9]+)?", Number, "after value"),
            (r"\.\w+", Name.Attribute, "after value"),
            (words(KEYWORDS, suffix=r"\b"), Keyword),
            (r"[-+*/!<>=&|~]", Operator),
            (r"[)\]]", Punctuation, "after value"),
            (r"[{}(\[;,]", Punctuation),
            (r"\w+|.", Text),
        ],
        "after value": [
            (r"\s+", Whitespace),
            (r"/(?!\*)", Operator, "#pop"),
            default("#pop"),
        ],
    }
