"""The names that PIL predefines: keywords, system variables, procedures and functions."""

from typing import NamedTuple

KEYWORDS = ("begin", "end", "for", "to", "while", "do", "if", "then", "else", "var")
WORD_OPERATORS = (
    "mod", "shl", "shr", "bitand", "bitor", "bitxor", "bitnot", "and", "or", "xor", "not",
)  # fmt: skip
COMPARISONS = ("=", "<>", "<", "<=", ">", ">=")
SYSTEM_VARIABLES = (
    "$day", "$date", "$time", "$server", "$host", "$ip", "$me", "$netid", "$audience", "$topic",
    "$mode", "$members", "$version",
)  # fmt: skip

NUMBER, STRING = "number", "string"


class Signature(NamedTuple):
    """Parameters are spelled as variables of their type; None takes any items of any type.

    A procedure has no `result`.
    """

    parameters: tuple[str, ...] | None
    result: str | None = None


BUILTINS = {
    "breathe": Signature(()),
    "char": Signature(("code",), STRING),
    "command": Signature(None),
    "fileexists": Signature(("$filename",), NUMBER),
    "fileread": Signature(("$filename", "line", "var $text"), NUMBER),
    "filesize": Signature(("$filename",), NUMBER),
    "filewrite": Signature(("$filename", "line", "$text"), NUMBER),
    "halt": Signature(()),
    "hasvoice": Signature(("$channel", "$nick"), NUMBER),
    "inttostr": Signature(("n",), STRING),
    "isop": Signature(("$channel", "$nick"), NUMBER),
    "nickcount": Signature(("$channel",), NUMBER),
    "nicklist": Signature(("$channel", "index"), STRING),
    "random": Signature(("highest",), NUMBER),
    "snickcount": Signature(("$channel",), NUMBER),
    "snicklist": Signature(("$channel", "index"), STRING),
    "strcopy": Signature(("$text", "index", "len"), STRING),
    "strdel": Signature(("var $text", "index", "len")),
    "strins": Signature(("$source", "var $target", "index")),
    "strlen": Signature(("$text",), NUMBER),
    "strlower": Signature(("$text",), STRING),
    "strmatch": Signature(("$pattern", "$text"), NUMBER),
    "strpos": Signature(("$wanted", "$text"), NUMBER),
    "strtoint": Signature(("$text",), NUMBER),
    "strtoken": Signature(("var $text",), STRING),
    "strupper": Signature(("$text",), STRING),
    "writeln": Signature(None),
}
BUILTINS["snick"] = BUILTINS["snicklist"]
