"""The two ways in which generated code holds @line and @match."""

import ast
from collections.abc import Mapping
from typing import Protocol

from scriptlangs.core.pyast import Builder, Value


class Locations(Protocol):
    def text(self, name: str) -> ast.expr: ...
    def length(self, name: str) -> ast.expr: ...
    def match_start(self) -> ast.expr: ...
    def line_number(self) -> ast.expr: ...
    def group(self, number: ast.expr) -> ast.expr: ...
    def line_substr(self, first: Value, last: Value) -> ast.expr: ...
    def set(self, name: str, text: Value) -> ast.stmt: ...
    def edit(self, name: str, editor: str, index: Value, argument: Value) -> ast.stmt: ...


class InLocals:
    """`_line` and `_match` are texts. Groups come from the match `_found`, or from variables."""

    def __init__(self, build: Builder, groups: int, variables: Mapping[int, str]) -> None:
        self._build = build
        self._groups = groups
        self._variables = variables

    def text(self, name: str) -> ast.expr:
        return self._build.name(f"_{name[1:]}")

    def length(self, name: str) -> ast.expr:
        return self._build.call("len", self.text(name))

    def match_start(self) -> ast.expr:
        return self._build.method("_found", "start")

    def line_number(self) -> ast.expr:
        return self._build.name("_number")

    def group(self, number: ast.expr) -> ast.expr:
        build = self._build
        constant = number.value if isinstance(number, ast.Constant) else None
        if not (isinstance(constant, int) and 0 <= constant <= self._groups):
            number = build.call("_check_group", number, build.constant(self._groups))
        elif constant in self._variables:
            return build.name(self._variables[constant])
        return build.any_of(build.index("_found", number), build.constant(""))

    def line_substr(self, first: Value, last: Value) -> ast.expr:
        return self._build.call("_substr", "_line", first, last)

    def set(self, name: str, text: Value) -> ast.stmt:
        return self._build.assign(self.text(name), text)

    def edit(self, name: str, editor: str, index: Value, argument: Value) -> ast.stmt:
        return self.set(name, self._build.call("_edit", editor, index, argument, self.text(name)))


class InObject:
    """The global `_here` is a `runtime.line.Line`, which functions can reach too."""

    def __init__(self, build: Builder) -> None:
        self._build = build

    def text(self, name: str) -> ast.expr:
        return self._build.attribute("_here", "text" if name == "@line" else "match")

    def length(self, name: str) -> ast.expr:
        if name == "@line":
            return self._build.attribute("_here", "length")
        return self._build.call("len", self.text(name))

    def match_start(self) -> ast.expr:
        return self._build.attribute("_here", "match_start")

    def line_number(self) -> ast.expr:
        return self._build.attribute("_here", "number")

    def group(self, number: ast.expr) -> ast.expr:
        return self._build.method("_here", "group", number)

    def line_substr(self, first: Value, last: Value) -> ast.expr:
        return self._build.method("_here", "substr", first, last)

    def set(self, name: str, text: Value) -> ast.stmt:
        return self._build.do(self._build.method("_here", f"set_{name[1:]}", text))

    def edit(self, name: str, editor: str, index: Value, argument: Value) -> ast.stmt:
        call = self._build.method("_here", f"edit_{name[1:]}", editor, index, argument)
        return self._build.do(call)
