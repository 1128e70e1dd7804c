"""Pascal's values for the debugger, written as typed constants are."""

import re
from collections.abc import Callable

from scriptlangs.core.debug.values import Notation, Value, Variable
from scriptlangs.core.encodings import decode_utf8
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pascal.library.display import text_of
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.symbols import Procedural
from scriptlangs.pascal.model.turbo import UNTYPED
from scriptlangs.pascal.model.types import Type
from scriptlangs.pascal.runtime import values
from scriptlangs.pascal.runtime.files import File

_RECORD = Notation("(", "{name}: {value}", "; ", ")")
_ARRAY = Notation("(", "{value}", ", ", ")")
_TARGET = Notation("", "{value}", "", "")
# What a cast or a stray pointer can make of a look at a variable.
_UNREADABLE = (RunError, LookupError, TypeError, ValueError, AttributeError)


class Viewer:
    """`titles` has the routines' names, by those of their Python functions."""

    def __init__(self, is_turbo: bool, titles: dict[str, str]) -> None:
        self._is_turbo = is_turbo
        self._titles = titles

    def item(self, container: values.Value, key: int | str, type: Type) -> Value:
        return self.fetched(lambda: container[key], type)

    def fetched(self, fetch: Callable[[], values.Value], type: Type) -> Value:
        try:
            return self._show(fetch(), type)._replace(type=str(type))
        except _UNREADABLE:
            return Value("<unreadable>", str(type))

    def routine(self, function: values.Value) -> Value:
        title = self._titles.get(getattr(function, "__name__", ""), "<routine>")
        return Value(f"@{title}" if function else "nil")

    def _show(self, value: values.Value, type: Type) -> Value:
        if value is None or type is types.VARIANT:
            return Value(text_of(value, type))
        if isinstance(type, types.String):
            return self._string(value.partition(b"\0")[0] if type.terminated else bytes(value))
        if types.is_fixed_string(type) and None not in list(value):
            return self._string(bytes(value))
        if types.is_char(type) and 0 <= value < 256:
            return self._string(bytes([value]))
        if isinstance(type, types.Array):
            return self._array(
                value, type.element, type.index, values.padding_of(type), type.length
            )
        if isinstance(type, types.DynamicArray):
            return self._array(value, type.element, types.WORD, 0, len(value))
        if isinstance(type, types.Record):
            return self._record(value, type)
        if isinstance(type, Procedural):
            return self.routine(value)
        if isinstance(type, types.List) and value:
            index = types.Ordinal("", 1, len(value[0]), types.INTEGER)
            return self._array(value[0], type.element, index, 0, len(value[0]))
        if isinstance(type, types.Pointer) and value and type.target is not UNTYPED:
            return self._pointer(value, type.target)
        if isinstance(value, File):
            modes = ["reading"] * bool(value.reader) + ["writing"] * bool(value.writer)
            return Value(f"<{value}, {' and '.join(modes) or 'closed'}>")
        if (
            type.holds_file
            or type is UNTYPED
            or (isinstance(value, list) and not type.is_reference)
        ):
            return Value(f"<{type}>")
        return Value(text_of(value, type))

    def _string(self, data: bytes) -> Value:
        pieces = []
        for number, piece in enumerate(re.split("([\0-\x1f\x7f\udc80-\udcff])", decode_utf8(data))):
            if number % 2:
                code = ord(piece) & 0xFF
                pieces.append(f"#{code}" if self._is_turbo else f"chr({code})")
            elif piece:
                pieces.append("'" + piece.replace("'", "''") + "'")
        return Value(("" if self._is_turbo else " + ").join(pieces) or "''")

    def _array(
        self, items: values.Value, element: Type, index: types.Ordinal, first: int, size: int
    ) -> Value:
        def part(number: int) -> Variable:
            name = f"[{index.show(index.low + number)}]"
            return Variable(name, self.item(items, first + number, element))

        return Value("", "", size, part, _ARRAY, id(items) if size else None)

    def _record(self, slots: values.Value, type: types.Record) -> Value:
        fields = list(values.active_fields(slots, type.body))

        def part(number: int) -> Variable:
            holder, field = fields[number]
            return Variable(field.name, self.item(holder, values.slot_of(field), field.type))

        return Value("", "", len(fields), part, _RECORD, id(slots))

    def _pointer(self, cell: values.Value, target: Type) -> Value:
        """It is shown by what it points to."""
        if target.is_aggregate:
            shown = self._show(cell[0], target)
            return shown._replace(text=f"^{shown.text}")
        return Value("^", "", 1, lambda _: Variable("^", self.item(cell, 0, target)), _TARGET)
