"""A value of one type as a value of another that it can be assigned to."""

from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.lowering.form import Value, apply
from scriptlangs.pascal.lowering.ordinals import fit
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.types import ANY_STRING, Ordinal, Type

_LAST_ADDRESS = 2**64 - 1


def convert(at: int, value: Value, source: Type, target: Type, checked: bool) -> Value:
    if target is types.VARIANT:
        return apply(at, target, "fields.as_boolean", value) if types.is_boolean(source) else value
    if source is types.VARIANT:
        if target is types.OBJECT:
            return value
        name, source = _field_reader(target)
        value = apply(at, source, f"fields.{name}", value)
    if isinstance(target, Ordinal):
        if isinstance(source, Ordinal):
            return fit(at, value, target, checked)
        return fit(at, form.bounded(value, (0, _LAST_ADDRESS)), target, checked=False)
    if isinstance(target, types.Real):
        if isinstance(value, form.Constant) and isinstance(value.value, int):
            value = form.constant(at, types.REAL, float(value.value))
        elif isinstance(source, Ordinal):
            value = apply(at, types.REAL, "real", value)
        is_rounded = target.size == 4 and source is not target
        return apply(at, target, "checks.to_single", value) if is_rounded else value
    if isinstance(target, types.String):
        return _to_string(at, value, source, target, checked and not target.is_structural)
    if isinstance(target, types.Array) and isinstance(source, types.String):
        return apply(at, target, "turbo.characters.as_array", value, target.length)
    if isinstance(target, types.DynamicArray) and source is types.NIL:
        return apply(at, target, "array")
    if isinstance(target, types.Set) and target.base and checked:
        return apply(at, target, "checks.fit_set", value, target.base)
    if isinstance(target, types.Pointer) and source in (types.ADDRESS, types.ANY_POINTER):
        return apply(at, target, "memory.pointer_to", value, target)
    if target is types.ADDRESS and isinstance(source, types.Pointer):
        return apply(at, target, "memory.address_in", value, source)
    return as_address(at, value) if target is types.ADDRESS and source is not target else value


def as_address(at: int, number: Value) -> Value:
    return apply(at, types.ADDRESS, "&", number, form.number(at, _LAST_ADDRESS))


def _field_reader(target: Type) -> tuple[str, Type]:
    """The function that makes a database field a value for `target`, and what it gives."""
    if isinstance(target, types.String):
        return "as_text", ANY_STRING
    if isinstance(target, types.Real):
        return "as_real", types.REAL
    if types.is_char(target):
        return "as_character", types.CHAR
    if types.is_boolean(target):
        return "as_boolean", types.BOOLEAN
    return "as_integer", types.ANY_INTEGER


def _to_string(at: int, value: Value, source: Type, target: types.String, checked: bool) -> Value:
    known = value.value if isinstance(value, form.Constant) else None
    if isinstance(source, Ordinal):
        if isinstance(known, int):
            return form.constant(at, ANY_STRING, bytes([known]))
        return apply(at, ANY_STRING, "character", value)
    if isinstance(known, bytes):
        value, longest = form.constant(value.at, ANY_STRING, known), len(known)
    elif isinstance(source, types.Array):
        value, longest = apply(at, ANY_STRING, "characters", value), source.length
        if source.is_structural and source.index.low == 0:
            value = apply(at, ANY_STRING, "before zero", value)
    else:
        assert isinstance(source, types.String)
        longest = source.capacity
    if longest <= target.capacity:
        return value
    if not checked:
        return apply(at, target, "cut", value, target.capacity)
    limits = 0, target.capacity
    return form.Check(at, target, value, "length", "checks.too_long", [target], limits)
