"""The functions, commands, locations and attributes that every script has."""

from typing import NamedTuple


class BuiltIn(NamedTuple):
    """A call becomes `operation`, which each back end defines.

    `parameters` has a letter for each: `t` text, `n` number, `i` index or count, `s` a text or a
    pattern to search for, `T` a table. Those after a `|` are optional, and `*` repeats the last.
    """

    operation: str
    parameters: str
    usage: str

    @property
    def least(self) -> int:
        return len(self.parameters.partition("|")[0].rstrip("*"))

    @property
    def most(self) -> int | None:
        return None if "*" in self.parameters else len(self.parameters.replace("|", ""))

    def takes(self, count: int) -> bool:
        return self.least <= count <= (self.most or count)


BUILT_INS = {
    "$substr": BuiltIn("substr", "tii", "text, first, last"),
    "#length": BuiltIn("length", "t", "text"),
    "$group": BuiltIn("group", "i", "number"),
    "$upper": BuiltIn("upper", "t", "text"),
    "$lower": BuiltIn("lower", "t", "text"),
    "$trim": BuiltIn("trim", "t", "text"),
    "$reverse": BuiltIn("reverse", "t", "text"),
    "$repeat": BuiltIn("repeat", "ti", "text, count"),
    "$replace": BuiltIn("replace", "tst|i", "text, old, new"),
    "$translate": BuiltIn("translate", "ttt", "text, from, to"),
    "#find": BuiltIn("find", "ts", "text, part"),
    "#split": BuiltIn("split", "tsT", "text, separator, $table"),
    "$join": BuiltIn("join_values", "Tt", "$table, separator"),
    "$format": BuiltIn("format", "t*", "template, ..."),
    "$csv": BuiltIn("csv", "t*", "value, ..."),
    "$fields": BuiltIn("field_range", "ii", "first, last"),
    "$header": BuiltIn("header_name", "i", "number"),
    "$read": BuiltIn("read_file", "t", "name"),
    "#size": BuiltIn("size", "T", "#table"),
    "#number": BuiltIn("number", "n", "text"),
    "#divide": BuiltIn("divide_to", "nni", "a, b, places"),
    "#round": BuiltIn("round_to", "n|i", "x, places"),
    "#mod": BuiltIn("modulo", "nn", "a, b"),
    "#abs": BuiltIn("absolute", "n", "x"),
    "#min": BuiltIn("minimum", "nn*", "a, b"),
    "#max": BuiltIn("maximum", "nn*", "a, b"),
}
# The manual's two. A script's own function replaces any other.
RESERVED = ("$substr", "#length")

# What each command takes after its target.
COMMANDS = {
    "set": ("VALUE",),
    "add": ("VALUE",),
    "unset": (),
    "setchar": ("INDEX", "CHARACTER"),
    "delete": ("INDEX", "COUNT"),
    "insert": ("INDEX", "TEXT"),
    "replace": ("INDEX", "TEXT"),
}

_POSITIONS = ("line", "start", "end", "length")
ATTRIBUTES = {
    "@line": (*_POSITIONS, "text", "fields", "file", "last"),
    "@match": _POSITIONS,
    "@field": _POSITIONS,
}


def usage_of(command: str) -> str:
    return f"{command} {', '.join(('TARGET', *COMMANDS[command]))};"
