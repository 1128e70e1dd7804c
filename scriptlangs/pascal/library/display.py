"""A value as the REPL shows it."""

from scriptlangs.core.encodings import decode_utf8, encode
from scriptlangs.pascal.library.terminal import Screen
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.types import Ordinal, Type
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import (
    Value,
    active_fields,
    padding_of,
    slot_of,
)

_MAX_ITEMS = 50


def show(machine: Machine, value: Value, type: Type) -> None:
    machine.service(Screen).start_line()
    machine.write_output(encode(text_of(value, type)) + b"\n")


def text_of(value: Value, type: Type) -> str:
    if type is types.VARIANT:
        from scriptlangs.pascal.library.fields import as_text

        return "NULL" if value is None else decode_utf8(as_text(value))
    if value is None:
        return "undefined"
    if isinstance(type, Ordinal):
        return type.show(value)
    if isinstance(type, types.String) or (types.is_fixed_string(type) and None not in list(value)):
        return "'" + decode_utf8(bytes(value)).replace("'", "''") + "'"
    if isinstance(type, types.DynamicArray):
        return _sequence(list(value), type.element)
    if isinstance(type, types.Array):
        return _sequence(value[padding_of(type) :], type.element)
    if isinstance(type, types.Record):
        return _record(value, type)
    if isinstance(type, types.Set):
        return _set(sorted(value), type.base or types.INTEGER)
    if type.is_reference or type is types.NIL:
        if not value:
            return "nil" if value is False else "disposed"
        if isinstance(type, types.List) and not type.element.holds_handle:
            return _sequence(value[0], type.element)
        return f"<{type}>"
    return repr(value) if isinstance(type, types.Real) else f"${value:X}"


def _sequence(items: list[Value], type: Type) -> str:
    more = ", ..." if len(items) > _MAX_ITEMS else ""
    return f"({', '.join(text_of(each, type) for each in items[:_MAX_ITEMS])}{more})"


def _record(slots: Value, type: types.Record) -> str:
    shown = [
        f"{field.name}: {text_of(holder[slot_of(field)], field.type)}"
        for holder, field in active_fields(slots, type.body)
    ]
    return f"({'; '.join(shown)})"


def _set(members: list[int], base: Ordinal) -> str:
    runs: list[list[int]] = []
    for member in members:
        if runs and runs[-1][1] == member - 1:
            runs[-1][1] = member
        else:
            runs.append([member, member])
    joints = [("", ", ", "..")[min(high - low, 2)] for low, high in runs]
    parts = [
        base.show(low) + (joint + base.show(high) if joint else "")
        for (low, high), joint in zip(runs, joints, strict=True)
    ]
    return f"[{', '.join(parts)}]"
