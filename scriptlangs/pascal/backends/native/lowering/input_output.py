"""The operations on files that run inside the module."""

from scriptlangs.core.native import values
from scriptlangs.core.native.values import Operand
from scriptlangs.pascal.backends.native.layouts import Kind, kind_of
from scriptlangs.pascal.backends.native.lowering.access import Address
from scriptlangs.pascal.backends.native.lowering.library import Library
from scriptlangs.pascal.backends.native.lowering.parts import Values, operands_of
from scriptlangs.pascal.backends.native.lowering.strings import character_of, pieces_of
from scriptlangs.pascal.backends.native.runtime import files
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types

_ON_TEXT = {
    "eoln": files.eoln,
    "read_character": files.read_character,
    "skip_line": files.skip_line,
    "read_real": files.read_real,
}


def runs_inside(node: form.Apply, is_plain: bool) -> bool:
    """`is_plain` tells of the type of the values that the file has."""
    name = node.operation.removeprefix("file.")
    if operands_of(node)[0].type is types.TEXT:
        others = "eof", "write", "put", "read_string", "read_integer", "read_unsigned"
        return name in _ON_TEXT or name in others
    return name == "eof" or (is_plain and name in ("read", "write", "get", "put"))


class InputOutput:
    def __init__(self, expressions: Values, library: Library) -> None:
        self._values = expressions
        self._frame = expressions.frame
        self._unit = expressions.frame.unit
        self._library = library

    def apply(self, node: form.Apply) -> Operand:
        frame, name, turbo = self._frame, node.operation.removeprefix("file."), self._unit.turbo
        variable, *rest = operands_of(node)
        type = next((it for it in node.operands if isinstance(it, types.Type)), None)
        type = type or getattr(variable.type, "component", None)
        if not runs_inside(node, bool(type and self._unit.layouts.is_plain(type))):
            return self._library.call(node)
        record = frame.atom(self._values.value(variable))
        file = frame.call(files.File, record)
        if name == "write" and variable.type is types.TEXT:
            return self._write_text(node, file, rest[0])
        if name in ("read", "write", "get", "put"):
            assert type
            return getattr(self, f"_{name}")(node, record, type)
        frame.note(node)
        if name == "eof":
            return frame.call(files.eof, file)
        if name == "read_string":
            frame.take_scratch()
            return frame.call(files.read_string, file, node.operands[1], turbo)
        if name in _ON_TEXT:
            return frame.call(_ON_TEXT[name], file, turbo)
        return frame.call(files.read_integer, file, name == "read_integer", turbo)

    def _write_text(self, node: form.Apply, file: Operand, text: form.Value) -> None:
        frame = self._frame
        for piece in pieces_of(text):
            code = character_of(piece)
            value = frame.atom(self._values.value(code) if code else self._values.text(piece))
            frame.note(node)
            is_alone = code and not isinstance(code, form.Constant)
            if is_alone:
                frame.do(files.write_character, file, value)
            else:
                frame.do(files.write, file, self._values.text(piece) if code else value)

    def _find(self, node: form.Apply, find: object, record: Operand, *rest: Operand) -> Operand:
        frame = self._frame
        frame.note(node)
        return frame.atom(
            frame.unit.module.call(frame.code, find, frame.call(files.File, record), *rest)
        )

    def _read(self, node: form.Apply, record: Operand, type: types.Type) -> Operand:
        code, storage = self._frame.code, self._values.storage
        address = self._find(node, files.take, record, self._unit.layouts.size(type))
        is_text = kind_of(type) is Kind.SHORT_TEXT
        with code.if_(address):
            found = storage.read(Address(address), type)
            result = code.let(found if is_text else values.coerce(found, self._unit.register(type)))
            code.else_()
            code.assign(result, self._library.ask(node, [record]))
        return result

    def _get(self, node: form.Apply, record: Operand, type: types.Type) -> None:
        address = self._find(node, files.take, record, self._unit.layouts.size(type))
        with self._frame.code.if_(values.negation(address)):
            self._frame.code.do(self._library.ask(node, [record]))

    def _write(self, node: form.Apply, record: Operand, type: types.Type) -> None:
        frame, storage, value = self._frame, self._values.storage, operands_of(node)[1]
        size, source = self._unit.layouts.size(type), None
        if type.is_aggregate:
            source = Address(frame.atom(self._values.value(value)))
        else:
            storage.initialise(source := frame.temporary(type), type)
            self._values.store(source, type, value)
        address = self._find(node, files.reserve, record, size)
        with frame.code.if_(address):
            storage.copy_bytes(Address(address), source, size)
            storage.scrub(Address(address), type)
            frame.code.else_()
            frame.code.do(self._unit.python.do(record, source.value))

    def _put(self, node: form.Apply, record: Operand, type: types.Type) -> None:
        frame, storage, size = self._frame, self._values.storage, self._unit.layouts.size(type)
        address = self._find(node, files.put, record, size, not type.is_aggregate)
        with frame.code.if_(address):
            cell = frame.atom(frame.code.member(frame.call(files.File, record), "cell"))
            storage.copy_bytes(Address(address), Address(cell), size)
            storage.scrub(Address(address), type)
            frame.code.else_()
            frame.code.do(self._library.ask(node, [record]))
