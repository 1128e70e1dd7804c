"""Stril for Pygments."""

from pygments.lexer import RegexLexer, default
from pygments.token import Comment, Error, Keyword, Name, Operator, Punctuation, String, Whitespace

_VARIABLE = r"\|[0-9a-z']"
_TEXT = [
    (r"\\[0-9a-x\\]", String.Escape),
    (r"[^,\n\\|]+|[\\|]", String),
    default("#pop"),
]


class Highlighter(RegexLexer):
    name = "Stril"
    aliases = ["stril"]
    filenames = ["*.str"]

    tokens = {
        "root": [
            (r",", Punctuation),
            (r"\n", Whitespace),
            (r"[0-9]", Name.Label, "arguments"),
            (r"w(?=<)", Keyword, "write"),
            (r"z:(?=<)|[-+a-z]", Keyword, "arguments"),
            (r"[^,\n]+", Comment.Single),
        ],
        "arguments": [
            (_VARIABLE, Name.Variable),
            (r"<", Operator, "text"),
            (r"[^,\n]+", Error),
            default("#pop"),
        ],
        "text": _TEXT,
        "write": [(r"<", Operator, ("#pop", "template"))],
        "template": [(_VARIABLE, String.Interpol), *_TEXT],
    }
