"""Pieces of generated code, and the conversions between their kinds."""

import ast
from collections.abc import Sequence
from typing import Literal

from scriptlangs.core.python import builder
from scriptlangs.pika_strings.text.values import text

FRAME = "frame"

# Any value, a Python `str` or a Python `bool`.
Kind = Literal["value", "text", "truth"]
# The result so far, which an `if` or `for` that does nothing leaves standing. None is void.
Prior = ast.expr | None


class Code:
    __slots__ = ("kind", "python")

    def __init__(self, python: ast.expr, kind: Kind = "value") -> None:
        self.python = python
        self.kind = kind


class Builder(builder.Builder):
    def as_value(self, code: Code) -> ast.expr:
        if code.kind != "truth":
            return code.python
        if isinstance(code.python, ast.Constant):
            return self.constant("true" if code.python.value else "false")
        return self.choose(code.python, self.constant("true"), self.constant("false"))

    def as_text(self, code: Code) -> ast.expr:
        value = self.as_value(code)
        if isinstance(value, ast.Constant) and isinstance(value.value, str | int | float):
            return self.constant(text(value.value))
        return self.call("text", value) if code.kind == "value" else value

    def as_piece(self, code: Code) -> ast.expr:
        """For `join`, which writes a whole number as a script does."""
        if code.kind != "value" or isinstance(code.python, ast.Constant):
            return self.as_text(code)
        first, again = self.twice(code.python)
        is_fraction = self.compare(self.call("type", first), "is", "float")
        return self.choose(is_fraction, self.call("text", again), again)

    def as_identifier(self, code: Code) -> ast.expr:
        """`as_text` for what is nearly always a text already."""
        if code.kind != "value" or isinstance(code.python, ast.Constant):
            return self.as_text(code)
        first, again = self.twice(code.python)
        is_text = self.compare(self.call("type", first), "is", "str")
        return self.choose(is_text, again, self.call("text", again))

    def as_truth(self, code: Code) -> ast.expr:
        if code.kind == "truth":
            return code.python
        if isinstance(code.python, ast.Constant) and code.python.value in ("true", "false"):
            return self.constant(code.python.value == "true")
        first, again = self.twice(code.python)
        is_true = self.compare(first, "==", self.constant("true"))
        is_odd = self.compare(again, "!=", self.constant("false"))
        return self.any_of(is_true, self.all_of(is_odd, self.call("truth", again)))

    def settled(self, result: ast.expr) -> Code:
        """The value of a result that may be `Unread`."""
        if isinstance(result, ast.Constant):
            return Code(result, "text" if type(result.value) is str else "value")
        return Code(self.call("settle", FRAME, result))

    def twice(self, python: ast.expr) -> tuple[ast.expr, ast.expr]:
        """The code for the first use of a result, and that for each later one."""
        if isinstance(python, ast.Constant | ast.Name):
            return python, python
        name = self.temporary()
        return self.bind(name, python), self.name(name)

    def keep(self, python: ast.expr, steps: list[ast.expr]) -> ast.expr:
        """Add a step that evaluates `python` now, and give a way to use its result later."""
        first, again = self.twice(python)
        if first is not again:
            steps.append(first)
        return again

    def after(self, steps: Sequence[ast.expr], last: ast.expr) -> ast.expr:
        return self.index(self.tuple_of(*steps, last), -1) if steps else last
