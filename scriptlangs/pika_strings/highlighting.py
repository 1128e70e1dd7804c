"""Syntax colouring, for Pygments."""

from pygments.lexer import RegexLexer, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text

from scriptlangs.pika_strings.builtins import GLOBALS
from scriptlangs.pika_strings.syntax.lexer import CONSTANTS, KEYWORDS

_WORD_END = r"(?![\w$])"


class Highlighter(RegexLexer):
    name = "PikaScript"
    aliases = ["pika", "pikascript"]
    filenames = ["*.pika"]

    tokens = {
        "root": [
            (r"\A#!.*", Comment.Hashbang),
            (r"\s+", Text.Whitespace),
            (r"//.*", Comment.Single),
            (r"/\*[\s\S]*?(?:\*/|\Z)", Comment.Multiline),
            (r"'[^']*'?", String.Single),
            (r'"(?:[^"\\]|\\[\s\S]?)*"?', String.Double),
            (r"0x[0-9A-Fa-f]+", Number.Hex),
            (rf"\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|infinity{_WORD_END}", Number),
            (words(tuple(KEYWORDS), suffix=_WORD_END), Keyword),
            (words(tuple(CONSTANTS), suffix=_WORD_END), Keyword.Constant),
            (words(tuple(GLOBALS), prefix=r"(?<!\.)", suffix=_WORD_END), Name.Builtin),
            (r"\$[\w$]*", Name.Variable),
            (r"[\w$]+", Name),
            (r"[-+*/\\%#&|^~!<>=@.]|::", Operator),
            (r"[()\[\]{},;:]", Punctuation),
        ]
    }
