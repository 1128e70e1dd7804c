"""gsc's values for the debugger, written as a script would write them."""

import re
from collections.abc import Mapping

from scriptlangs.core.debug.values import Notation, Value, Variable
from scriptlangs.core.ropes import Rope
from scriptlangs.gsc.model.numbers import number_text
from scriptlangs.gsc.runtime import tables

_TABLE = Notation("{", "{name} = {value}", ", ", "}")
_ESCAPES = {"\n": r"\n", "\t": r"\t", "\r": r"\r", '"': r"\"", "\\": r"\\"}


def quoted(text: str) -> str:
    def escape(found: re.Match[str]) -> str:
        return _ESCAPES.get(found[0]) or f"\\x{ord(found[0]) & 0xFF:02x}"

    return '"' + re.sub('["\\\\\0-\x1f\x7f-\x9f\udc80-\udcff]', escape, text) + '"'


def show(value: tables.Value | Rope) -> Value:
    if isinstance(value, str | Rope):
        return Value(quoted(str(value)), "text")
    return Value(number_text(int(value) if isinstance(value, bool) else value), "number")


def show_table(table: Mapping[str, tables.Value]) -> Value:
    """In the order of insertion."""
    entries = list(table.items())

    def part(number: int) -> Variable:
        key, value = entries[number]
        return Variable(f"[{quoted(key)}]", show(value))

    return Value("", "table", len(entries), part, _TABLE)
