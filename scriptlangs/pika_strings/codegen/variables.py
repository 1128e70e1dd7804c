"""Code that names, reads and writes variables."""

import ast

from scriptlangs.pika_strings.codegen.builder import FRAME, Builder, Code
from scriptlangs.pika_strings.runtime.frames import element

LOCALS, OWN, GLOBALS = "local", "own", "top"
# Each dictionary of variables, and the attributes that lead to it from the frame.
_TABLES = {LOCALS: ("locals",), OWN: ("own",), GLOBALS: ("machine", "globals")}


class Place:
    """A variable: its name in a known table, or with no table its whole identifier."""

    __slots__ = ("at", "key", "table")

    def __init__(self, table: str | None, key: ast.expr, at: int) -> None:
        self.table = table
        self.key = key
        self.at = at

    def with_key(self, key: ast.expr) -> "Place":
        return Place(self.table, key, self.at)


class Variables:
    def __init__(self, build: Builder) -> None:
        self._build = build
        self.tables_used: set[str] = set()
        # Local variables that Python variables mirror: None there means "not defined".
        self.mirrors: dict[str, str] = {}

    def table(self, name: str) -> str:
        self.tables_used.add(name)
        return name

    def prologue(self) -> list[ast.stmt]:
        """Fetches the tables that have been used."""
        statements = []
        for table in sorted(self.tables_used):
            python = self._build.name(FRAME)
            for attribute in _TABLES[table]:
                python = self._build.attribute(python, attribute)
            statements.append(self._build.assign(table, python))
        return statements

    def named(self, identifier: str, at: int) -> Place:
        if identifier.startswith("::") and identifier[2:] not in ("", "$"):
            return Place(GLOBALS, self._build.constant(identifier[2:]), at)
        table = OWN if identifier[0] == "$" else LOCALS
        is_plain = identifier[0].isalnum() or identifier[0] in "_$"
        return Place(table if is_plain else None, self._build.constant(identifier), at)

    def slot(self, prefix: str, name: ast.expr, at: int) -> Place:
        """A plain name that only the run knows, after a prefix that is known."""
        if prefix in ("", "::"):
            return Place(GLOBALS if prefix else LOCALS, name, at)
        return Place(None, self._build.join(self._build.constant(prefix), name), at)

    def element(self, base: Place, index: Code) -> Place:
        build = self._build
        key = build.as_piece(index)
        known = str(base.key.value) if isinstance(base.key, ast.Constant) else None
        if known is not None and isinstance(key, ast.Constant):
            return base.with_key(build.constant(element(known, str(key.value))))
        if known is not None:
            return base.with_key(build.join(build.constant(element(known, "")), key))
        if isinstance(base.key, ast.JoinedStr) and _has_a_name(base.key):
            return base.with_key(build.join(*_pieces(base.key), build.constant("."), key))
        if base.table in (LOCALS, GLOBALS):
            return base.with_key(build.join(base.key, build.constant("."), key))
        first, again = build.twice(base.key)
        ends_plainly = build.compare(
            build.slice(first, build.constant(-1), None), "not in", build.constant(":^$")
        )
        general = build.call("element", again, build.constant(""))
        plain = build.binary(again, "+", build.constant("."))
        return base.with_key(build.join(build.choose(ends_plainly, plain, general), key))

    def identifier(self, place: Place) -> ast.expr:
        if place.table != GLOBALS:
            return place.key
        if isinstance(place.key, ast.Constant):
            return self._build.constant(f"::{place.key.value!s}")
        return self._build.join(self._build.constant("::"), place.key)

    def reference(self, place: Place) -> ast.expr:
        if place.table == GLOBALS:
            return self.identifier(place)
        if place.table == OWN and isinstance(place.key, ast.Constant):
            return self._build.binary(self._build.attribute(FRAME, "label"), "+", place.key)
        return self._build.method(FRAME, "reference", place.key)

    def read(self, place: Place, or_global: bool = True) -> ast.expr:
        """A local variable that does not exist is looked for among the globals, if `or_global`."""
        build = self._build
        with build.at(place.at):
            if place.table is None:
                return build.method(FRAME, "read", place.key, build.constant(or_global))
            table = self.table(place.table)
            if mirror := self._mirror_of(place):
                missing = build.index(self.table(GLOBALS) if or_global else table, place.key)
                is_defined = build.compare(mirror, "is not", build.constant(None))
                return build.choose(is_defined, mirror, missing)
            if table == OWN or (table == LOCALS and not or_global):
                return build.index(table, place.key)
            first, key = build.twice(place.key)
            otherwise = (
                build.index(self.table(GLOBALS), key)
                if table == LOCALS
                else build.call("undefined", self.identifier(place.with_key(key)))
            )
            return build.choose(
                build.compare(first, "in", table), build.index(table, key), otherwise
            )

    def write(self, place: Place, value: ast.expr) -> ast.expr:
        if mirror := self._mirror_of(place):
            value = self._build.bind(mirror, value)
        if place.table is None:
            return self._build.method(FRAME, "write", place.key, value)
        return self._build.call("store", self.table(place.table), place.key, value)

    def assign(self, place: Place, value: ast.expr, target: str) -> ast.stmt:
        """`write` as a statement, which also leaves the value in the Python variable `target`."""
        build = self._build
        if place.table is None:
            return build.assign(target, self.write(place, value))
        variable = build.index(self.table(place.table), place.key)
        targets = filter(None, [target, self._mirror_of(place), variable])
        return build.stamp(ast.Assign(list(map(build.target, targets)), value))

    def _mirror_of(self, place: Place) -> str | None:
        if place.table == LOCALS and isinstance(place.key, ast.Constant):
            return self.mirrors.get(str(place.key.value))
        return None


def _pieces(joined: ast.JoinedStr) -> list[ast.expr]:
    return [each.value if isinstance(each, ast.FormattedValue) else each for each in joined.values]


def _has_a_name(identifier: ast.JoinedStr) -> bool:
    """Whether it is sure to be more than a frame's prefix, so that an element's key needs a dot."""
    first, last = (getattr(identifier.values[end], "value", None) for end in (0, -1))
    return (isinstance(first, str) and first[:1].isalnum()) or (
        isinstance(last, str) and last[-1:].isalnum()
    )
