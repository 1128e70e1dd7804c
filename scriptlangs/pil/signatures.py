"""The names that PIL predefines: keywords, system variables, procedures and functions."""

from typing import Final, Literal

KEYWORDS = ("begin", "end", "for", "to", "while", "do", "if", "then", "else", "var")
WORD_OPERATORS = (
    "mod", "shl", "shr", "bitand", "bitor", "bitxor", "bitnot", "and", "or", "xor", "not",
)  # fmt: skip
COMPARISONS = ("=", "<>", "<", "<=", ">", ">=")
SYSTEM_VARIABLES = (
    "$day", "$date", "$time", "$server", "$host", "$ip", "$me", "$netid", "$audience", "$topic",
    "$mode", "$members", "$version",
)  # fmt: skip

Type = Literal["number", "string"]
NUMBER: Final = "number"
STRING: Final = "string"


class Signature:
    """Parameters are spelled as variables of their type; None takes any items of any type.

    A procedure has no `result`.
    """

    def __init__(self, parameters: tuple[str, ...] | None, result: "Type | None" = None) -> None:
        self.parameters = parameters
        self.result = result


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


def type_of(name: str) -> Type:
    """The type of a variable or of a built-in's parameter."""
    return STRING if "$" in name else NUMBER
