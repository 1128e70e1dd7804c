"""Code that names, reads and writes variables."""

import ast
from abc import ABC, abstractmethod
from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from scriptlangs.core.python.builder import Builder
from scriptlangs.core.syntax.nodes import Node, children
from scriptlangs.pika_strings.runtime.frames import element
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.text.values import text

FRAME = "frame"
LOCALS, OWN, GLOBALS = "local", "own", "top"
# Each dictionary of variables, and the attributes that lead to it from the frame.
TABLES = {LOCALS: ("locals",), OWN: ("own",), GLOBALS: ("machine", "globals")}


class Kind(Enum):
    VALUE = "any value"
    TEXT = "a Python str"
    TRUTH = "a Python bool"


class Code(NamedTuple):
    python: ast.expr
    kind: Kind = Kind.VALUE


class Place(NamedTuple):
    """A variable: its name in a known table, or with no table its whole identifier."""

    table: str | None
    key: ast.expr
    at: int


# The result so far, which an `if` or `for` that does nothing leaves standing. None is void.
Prior = ast.expr | None


class Places(ABC):
    def __init__(self) -> None:
        self.build = Builder()
        self.tables_used: set[str] = set()
        # Local variables that Python variables mirror: None there means "not defined".
        self.mirrors: dict[str, str] = {}
        self._effects: dict[Node, bool] = {}

    @abstractmethod
    def code(self, node: Node, prior: Prior = None) -> Code:
        """Evaluate `node`, and read the variable if it names one."""

    @abstractmethod
    def result(self, node: Node, prior: Prior = None) -> ast.expr:
        """Evaluate `node`; a variable that it names is left `Unread`."""

    def as_value(self, code: Code) -> ast.expr:
        build = self.build
        if code.kind is not Kind.TRUTH:
            return code.python
        if isinstance(code.python, ast.Constant):
            return build.constant("true" if code.python.value else "false")
        return build.choose(code.python, build.constant("true"), build.constant("false"))

    def as_text(self, code: Code) -> ast.expr:
        value = self.as_value(code)
        if isinstance(value, ast.Constant):
            return self.build.constant(text(value.value))  # type: ignore[arg-type]
        return self.build.call("text", value) if code.kind is Kind.VALUE else value

    def keep(self, python: ast.expr, steps: list[ast.expr]) -> ast.expr:
        """Add a step that evaluates `python` now, and give a way to use its result later."""
        first, again = self.twice(python)
        if first is not again:
            steps.append(first)
        return again

    def twice(self, python: ast.expr) -> tuple[ast.expr, ast.expr]:
        """The code for the first use of a result, and that for each later one."""
        if isinstance(python, ast.Constant | ast.Name):
            return python, python
        name = self.build.temporary()
        return self.build.bind(name, python), self.build.name(name)

    def after(self, steps: Sequence[ast.expr], last: ast.expr) -> ast.expr:
        return self.build.index(self.build.tuple_of(*steps, last), -1) if steps else last

    def has_effects(self, node: Node | None) -> bool:
        """Whether evaluating `node` can change a variable."""
        if node is None or isinstance(node, nodes.Literal | nodes.Function | nodes.Lambda):
            return False
        if node not in self._effects:
            changes = isinstance(node, nodes.Call | nodes.Assign | nodes.Step)
            for child in () if changes else children(node):
                changes = changes or self.has_effects(child)
            self._effects[node] = changes
        return self._effects[node]

    def place(self, node: Node, prior: Prior = None) -> Place:
        build = self.build
        with build.at(node.at):
            match node:
                case nodes.Name(identifier=identifier):
                    return self._named(identifier, node.at)
                case nodes.Indirect():
                    return Place(None, self.as_text(self.code(node.reference, prior)), node.at)
                case nodes.Element():
                    base = self.place(node.base, prior)
                    return self._element(base, self.as_text(self.code(node.key)))
            return Place(None, build.call("lvalue", self.result(node, prior)), node.at)

    def _named(self, identifier: str, at: int) -> Place:
        if identifier.startswith("::") and identifier[2:] not in ("", "$"):
            return Place(GLOBALS, self.build.constant(identifier[2:]), at)
        table = OWN if identifier[0] == "$" else LOCALS
        is_plain = identifier[0].isalnum() or identifier[0] in "_$"
        return Place(table if is_plain else None, self.build.constant(identifier), at)

    def _element(self, base: Place, key: ast.expr) -> Place:
        build = self.build
        known = str(base.key.value) if isinstance(base.key, ast.Constant) else None
        if known is not None and isinstance(key, ast.Constant):
            return base._replace(key=build.constant(element(known, str(key.value))))
        if known is not None:
            return base._replace(key=build.join(build.constant(element(known, "")), key))
        if base.table in (LOCALS, GLOBALS):
            return base._replace(key=build.join(base.key, build.constant("."), key))
        return base._replace(key=build.call("element", base.key, key))

    def pinned(self, place: Place, steps: list[ast.expr]) -> Place:
        """The same place, with its name worked out once, now."""
        return place._replace(key=self.keep(place.key, steps))

    def table(self, name: str) -> str:
        self.tables_used.add(name)
        return name

    def identifier(self, place: Place) -> ast.expr:
        if place.table != GLOBALS:
            return place.key
        if isinstance(place.key, ast.Constant):
            return self.build.constant(f"::{place.key.value!s}")
        return self.build.join(self.build.constant("::"), place.key)

    def read(self, place: Place, or_global: bool = True) -> ast.expr:
        """A local variable that does not exist is looked for among the globals, if `or_global`."""
        build = self.build
        with build.at(place.at):
            if place.table is None:
                return build.method(FRAME, "read", place.key, build.constant(or_global))
            table = self.table(place.table)
            if mirror := self.mirror_of(place):
                missing = build.index(self.table(GLOBALS) if or_global else table, place.key)
                is_defined = build.compare(mirror, "is not", build.constant(None))
                return build.choose(is_defined, mirror, missing)
            if table == OWN or (table == LOCALS and not or_global):
                return build.index(table, place.key)
            first, key = self.twice(place.key)
            otherwise = (
                build.index(self.table(GLOBALS), key)
                if table == LOCALS
                else build.call("undefined", self.identifier(place._replace(key=key)))
            )
            return build.choose(
                build.compare(first, "in", table), build.index(table, key), otherwise
            )

    def mirror_of(self, place: Place) -> str | None:
        if place.table == LOCALS and isinstance(place.key, ast.Constant):
            return self.mirrors.get(str(place.key.value))
        return None

    def write(self, place: Place, value: ast.expr) -> ast.expr:
        if mirror := self.mirror_of(place):
            value = self.build.bind(mirror, value)
        if place.table is None:
            return self.build.method(FRAME, "write", place.key, value)
        return self.build.call("store", self.table(place.table), place.key, value)

    def operands(
        self, first: Node, others: Sequence[Node], prior: Prior, steps: list[ast.expr]
    ) -> list[Code]:
        """The operands of one operator, to be evaluated in order after `steps`.

        A variable on the left is read last: `a # (a = 'x')` is 'xx'.
        """
        can_change = isinstance(first, nodes.PLACES + nodes.CONTROLS)
        if not (can_change and any(map(self.has_effects, others))):
            return [self.code(first, prior), *[self.code(each) for each in others]]
        if isinstance(first, nodes.PLACES):
            left = self.read(self.pinned(self.place(first, prior), steps))
        else:
            left = self.build.call("settle", FRAME, self.keep(self.result(first, prior), steps))
        rest = [self.code(each) for each in others]
        return [Code(left), *(Code(self.keep(python, steps), kind) for python, kind in rest)]
