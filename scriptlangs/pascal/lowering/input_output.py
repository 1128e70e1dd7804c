"""`read`, `write` and `str`."""

from scriptlangs.pascal.lowering import form, turbo
from scriptlangs.pascal.lowering.conversions import convert
from scriptlangs.pascal.lowering.expressions import Expressions
from scriptlangs.pascal.lowering.form import Block, Value, apply
from scriptlangs.pascal.lowering.ordinals import within
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.builtins import BOOLEAN_WIDTH, INTEGER_WIDTH, MAX_WIDTH, REAL_WIDTH
from scriptlangs.pascal.model.types import ANY_INTEGER, ANY_STRING, Ordinal, Type

_FORMATS = ("pad", "decimal", "character")  # which cannot fail


class InputOutput:
    def __init__(self, expressions: Expressions) -> None:
        self._value = expressions.value
        self._context = expressions.context
        self._places = expressions.places
        self._calls = expressions.calls

    def _file(self, node: tree.BuiltinCall, statements: Block) -> Value:
        """Found once."""
        file = self._calls.file(node.arguments[0])
        return file if _is_plain(file) else form.keep(file, statements)

    def read(self, node: tree.BuiltinCall) -> Block:
        statements, type = Block(), node.arguments[0].type
        assert isinstance(type, types.File)
        file = self._file(node, statements)
        for target in node.arguments[1:]:
            at, checked = target.at, self._context.is_checked(target.at)
            if type is types.TEXT:
                value = _read_text(at, file, target.type, checked, self._context.turbo)
            else:
                stored = type.component or target.type
                source = ANY_INTEGER if isinstance(stored, Ordinal) else stored  # of any bytes
                value = apply(at, source, "file.read", file, stored)
            value = convert(at, value, value.type, target.type, checked)
            statements += self._places.store(target, value, first=True)
        if node.builtin.name == "readln":
            statements.append(form.do(node.at, "file.skip_line", file))
        return statements

    def write(self, node: tree.BuiltinCall) -> Block:
        at, statements, type = node.at, Block(), node.arguments[0].type
        assert isinstance(type, types.File)
        file, items = self._file(node, statements), node.arguments[1:]
        if type is not types.TEXT:
            return statements + [
                form.do(at, "file.write", file, type.component or each.type, self._value(each))
                for each in items
            ]
        pieces = [self._formatted(each) for each in items]
        if node.builtin.name == "writeln":
            pieces.append(form.constant(at, ANY_STRING, b"\n"))
        # What cannot fail or write joins the piece before it, to be written in one call.
        groups: list[list[Value]] = []
        for piece in pieces:
            if groups and _is_plain(piece):
                groups[-1].append(piece)
            else:
                groups.append([piece])
        texts = [apply(at, ANY_STRING, "join", *group) for group in groups]
        return statements + [form.do(at, "file.write", file, text) for text in texts]

    def to_string(self, node: tree.BuiltinCall) -> Block:
        at, (*items, target) = node.at, node.arguments
        text = apply(at, ANY_STRING, "join", *(self._formatted(it, is_stored=True) for it in items))
        text = convert(at, text, ANY_STRING, target.type, self._context.is_checked(at))
        return self._places.store(target, text)

    def _formatted(self, item: tree.Expression, is_stored: bool = False) -> Value:
        assert isinstance(item, tree.Formatted)
        at, type, value = item.at, item.value.type, self._value(item.value)
        if self._context.turbo:
            measures = [self._value(each) if each else None for each in (item.width, item.digits)]
            return turbo.formatted(at, value, type, *measures)
        width = self._measure(item.width, "the width")
        digits = self._measure(item.digits, "the number of digits")
        if type is types.VARIANT:
            return apply(at, ANY_STRING, "fields.formatted", value, *filter(None, (width, digits)))
        if digits:
            return apply(at, ANY_STRING, "formatting.fixed", value, width, digits)
        if isinstance(type, types.Real):
            name = "formatting.stored" if is_stored else "formatting.floating"
            return apply(at, ANY_STRING, name, value, width or REAL_WIDTH)
        if types.is_boolean(type):
            return apply(at, ANY_STRING, "formatting.boolean", value, width or BOOLEAN_WIDTH)
        if isinstance(type, types.String):
            return apply(at, ANY_STRING, "formatting.text", value, width) if width else value
        if types.is_char(type):
            text = convert(at, value, type, ANY_STRING, checked=False)
            return apply(at, ANY_STRING, "pad", text, width) if width else text
        text = apply(at, ANY_STRING, "decimal", value)
        return apply(at, ANY_STRING, "pad", text, width or form.number(at, INTEGER_WIDTH))

    def _measure(self, node: tree.Expression | None, what: str) -> Value | None:
        if node is None:
            return None
        details = what, self._context.is_checked(node.at)
        return within(node.at, self._value(node), (1, MAX_WIDTH), "formatting.odd_width", *details)


def _read_text(at: int, file: Value, type: Type, checked: bool, is_turbo: bool) -> Value:
    if types.is_char(type):
        return apply(at, types.CHAR, "file.read_character", file)
    if isinstance(type, types.Array) and type.is_structural:
        return apply(at, ANY_STRING, "file.read_string", file, type.length)
    if isinstance(type, Ordinal) and not types.is_integer(type):
        return apply(at, type.host, "file.read_constant", file, type)
    if isinstance(type, types.Array):
        return apply(at, type, "file.read_padded", file, type.length)
    if isinstance(type, types.String):
        most = (ANY_STRING if checked and not is_turbo else type).capacity
        return apply(at, ANY_STRING, "file.read_string", file, most)
    if isinstance(type, types.Real):
        return apply(at, types.REAL, "file.read_real", file)
    # Free Pascal lets a small range be read with a sign.
    is_unsigned = (
        is_turbo and isinstance(type, Ordinal) and type.low >= 0 < type.high >> 8 * type.size - 1
    )
    return apply(
        at, ANY_INTEGER, "file.read_unsigned" if is_unsigned else "file.read_integer", file
    )


def _is_plain(value: form.Operand) -> bool:
    """Whether evaluating it can neither fail nor have an effect."""
    if isinstance(value, form.Apply):
        return value.operation in _FORMATS and all(map(_is_plain, value.operands))
    if isinstance(value, form.Load):
        return isinstance(value.place, form.Named)
    return isinstance(value, form.Constant)
