"""`read`, `write` and `str`."""

import ast

from scriptlangs.pascal import nodes, types
from scriptlangs.pascal.codegen.base import Bounded
from scriptlangs.pascal.codegen.calls import Calls
from scriptlangs.pascal.codegen.variables import WRITE
from scriptlangs.pascal.nodes import Expression
from scriptlangs.pascal.runtime import checks, formatting
from scriptlangs.pascal.types import ANY_INTEGER, Ordinal

# Part of a `%` format, and the values that it takes.
Piece = tuple[bytes, list[ast.expr]]
GATHERED = "_gathered"


class Transput(Calls):
    is_gathering = False  # text goes to GATHERED, and to its file after the loop

    def _open_statement(self, node: nodes.BuiltinCall) -> tuple[ast.expr, list[ast.stmt]]:
        """The file, found once."""
        statements: list[ast.stmt] = []
        file = self.file(node.arguments[0])
        return file if isinstance(file, ast.Name) else self.keep(file, statements), statements

    def read(self, node: nodes.BuiltinCall) -> list[ast.stmt]:
        build, type = self.build, node.arguments[0].type
        assert isinstance(type, types.File)
        file, statements = self._open_statement(node)
        for target in node.arguments[1:]:
            with build.at(target.at):
                if type is types.TEXT:
                    statements += self._read_text(file, target)
                    continue
                source = type.component or target.type
                code = build.method(file, "read", self.refer(source))
                if isinstance(source, Ordinal):  # a file can hold any bytes
                    source = ANY_INTEGER
                code = self.convert(code, source, target.type, self.is_checked(target))
                statements += self.store(target, code, settle=True)
        if node.builtin.name == "readln":
            statements.append(build.do(build.method(file, "skip_line")))
        return statements

    def _read_text(self, file: ast.expr, target: Expression) -> list[ast.stmt]:
        build, type, checked = self.build, target.type, self.is_checked(target)
        source: types.Type
        if types.is_char(type):
            return self._read_character(file, target)
        if isinstance(type, types.Array):
            length = build.constant(type.length)
            code = build.method(build.method(file, "read_string", length), "ljust", length)
            return self.store(target, code, settle=True)
        if isinstance(type, types.String):
            source = types.ANY_STRING
            most = build.constant((source if checked else type).capacity)
            code = build.method(file, "read_string", most)
        elif isinstance(type, types.Real):
            source, code = types.REAL, build.method(file, "read_real")
        else:
            source, code = ANY_INTEGER, build.method(file, "read_integer")
        return self.store(target, self.convert(code, source, type, checked), settle=True)

    def _read_character(self, file: ast.expr, target: Expression) -> list[ast.stmt]:
        build, slowly = self.build, self.build.method(file, "read_character")
        if not isinstance(target, nodes.Access) or target.type is not types.CHAR:
            code = self.convert(slowly, types.CHAR, target.type, self.is_checked(target))
            return self.store(target, code, settle=True)
        place, position = self.place(target, WRITE), build.attribute(file, "next")
        first, again = self.reusable(position)
        quickly = self.put(target, place, build.index(build.attribute(file, "line"), again))
        quickly.append(build.assign(position, build.binary(again, "+", build.constant(1))))
        is_there = build.compare(first, "<", build.attribute(file, "stop"))
        return [build.if_(is_there, quickly, self.put(target, place, slowly))]

    def write(self, node: nodes.BuiltinCall) -> list[ast.stmt]:
        build = self.build
        file, statements = self._open_statement(node)
        items = node.arguments[1:]
        if node.arguments[0].type is not types.TEXT:
            component = getattr(node.arguments[0].type, "component", None)
            for each in items:
                type = self.refer(component or each.type)
                statements.append(build.do(build.method(file, "write", type, self.value(each))))
            return statements
        # What cannot fail or write joins the item before it, to be written in one call.
        groups: list[list[Piece]] = []
        for each in items:
            assert isinstance(each, nodes.Formatted)
            piece = self._piece(each)
            if groups and all(isinstance(code, ast.Name | ast.Constant) for code in piece[1]):
                groups[-1].append(piece)
            else:
                groups.append([piece])
        if node.builtin.name == "writeln":
            groups = groups or [[]]
            groups[-1].append((b"\n", []))
        return statements + [build.do(self._emit(file, each)) for each in groups]

    def _emit(self, file: ast.expr, pieces: list[Piece]) -> ast.expr:
        if not self.is_gathering:
            return self.build.method(file, "write", self._joined(pieces))
        if len(pieces) == 1 and pieces[0][0] == b"%c":
            return self.build.method(GATHERED, "append", pieces[0][1][0])
        return self.build.method(GATHERED, "extend", self._joined(pieces))

    def to_string(self, node: nodes.BuiltinCall) -> list[ast.stmt]:
        item, target = node.arguments
        assert isinstance(item, nodes.Formatted)
        code = self._joined([self._piece(item)])
        return self.store(
            target, self.convert(code, types.ANY_STRING, target.type, self.is_checked(node))
        )

    def _joined(self, pieces: list[Piece]) -> ast.expr:
        build = self.build
        pattern = b"".join(text for text, _ in pieces)
        values = [value for _, taken in pieces for value in taken]
        if not values:
            return build.constant(pattern % ())
        if pattern == b"%s":
            return values[0]
        if pattern == b"%c":
            return build.index(self.refer(checks.CHARACTERS), values[0])
        return build.binary(build.constant(pattern), "%", build.tuple_of(*values))

    def _piece(self, item: nodes.Formatted) -> Piece:
        with self.build.at(item.at):
            return self._format(item, self.value(item.value))

    def _format(self, item: nodes.Formatted, code: ast.expr) -> Piece:
        build, type = self.build, item.value.type
        width = self._measure(item.width, "the width")
        digits = self._measure(item.digits, "the number of digits")
        if type is types.VARIANT:
            from scriptlangs.pascal.library import variants

            return b"%s", [self.invoke(variants.formatted, code, *filter(None, (width, digits)))]
        if isinstance(type, types.Real):
            width = width or build.constant(formatting.REAL_WIDTH)
            if digits:
                return b"%s", [self.invoke(formatting.fixed, code, width, digits)]
            return b"%s", [self.invoke(formatting.floating, code, width)]
        if types.is_boolean(type):
            width = width or build.constant(formatting.BOOLEAN_WIDTH)
            return b"%s", [self.invoke(formatting.boolean, code, width)]
        if isinstance(type, types.String):
            if width:
                return b"%s", [self.invoke(formatting.text, code, width)]
            if isinstance(code, ast.Constant) and isinstance(code.value, bytes):
                return code.value.replace(b"%", b"%%"), []
            return b"%s", [code]
        letter = b"c" if types.is_char(type) else b"d"
        if width is None:
            return b"%c" if letter == b"c" else b"%%%dd" % formatting.INTEGER_WIDTH, [code]
        if isinstance(width, ast.Constant) and isinstance(width.value, int):
            return b"%%%d%s" % (width.value, letter), [code]
        text = build.binary(build.constant(b"%" + letter), "%", code)
        return b"%s", [build.method(text, "rjust", width)]

    def _measure(self, node: Expression | None, what: str) -> ast.expr | None:
        if node is None:
            return None
        value: Bounded = self.ordinal(node)
        details = self.text(what), self.build.constant(self.is_checked(node))
        with self.build.at(node.at):
            return self.within(
                value,
                1,
                formatting.MAX_WIDTH,
                lambda width: self.invoke(formatting.odd_width, "machine", width, *details),
            )
