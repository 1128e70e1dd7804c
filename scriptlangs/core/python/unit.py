"""Generated Python, compiled and tied to the script it came from."""

import ast
from collections.abc import Sequence
from typing import Any

from scriptlangs.core.python.builder import Builder
from scriptlangs.core.syntax.source import Source

# The global through which a frame of generated code leads back to its unit.
UNIT_KEY = "__unit__"

_SAFE_DEPTH = 150
_SAFE_BLOCKS = 18
_LEAVES = (ast.Name, ast.Constant)
_BLOCK_COST = {ast.For: 1, ast.While: 1, ast.With: 1, ast.Try: 3}


class Unit:
    """Immutable, so any number of runs and threads can share it."""

    def __init__(self, source: Source, builder: Builder, body: Sequence[ast.stmt]) -> None:
        self.source = source
        self.titles = builder.titles
        self._module = ast.Module(list(body), [])
        if _is_too_deep(self._module):
            from scriptlangs.core.python.outlining import outline

            self._module = outline(self._module, builder)
        self._code = compile(self._module, "<script>", "exec", dont_inherit=True)

    def execute(self, namespace: dict[str, Any]) -> dict[str, Any]:
        """Run the module with a copy of `namespace` as its globals, and return those.

        Each unit needs globals of its own, or its errors could not be located. Units that share
        state (the entries of a REPL) do so through objects in the namespace.
        """
        scope = {**namespace, UNIT_KEY: self}
        exec(self._code, scope)
        return scope

    def python(self) -> str:
        """The generated code as text, for people to read."""
        try:
            return ast.unparse(self._module)
        except ValueError:  # Python 3.11 cannot spell a backslash inside the braces of an f-string
            from copy import deepcopy

            return ast.unparse(_WithoutFStrings().visit(deepcopy(self._module)))


class _WithoutFStrings(ast.NodeTransformer):
    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.expr:
        parts = [
            each.value if isinstance(each, ast.FormattedValue) else each for each in node.values
        ]
        method = ast.Attribute(ast.Constant("{}" * len(parts)), "format", ast.Load())
        return ast.Call(method, [self.visit(each) for each in parts], [])


def _is_too_deep(module: ast.Module) -> bool:
    level: list[tuple[ast.AST, int]] = [(module, 0)]
    for _ in range(_SAFE_DEPTH):
        below: list[tuple[ast.AST, int]] = []
        for node, blocks in level:
            blocks = 0 if type(node) is ast.FunctionDef else blocks + _BLOCK_COST.get(type(node), 0)
            if blocks > _SAFE_BLOCKS:
                return True
            for name in node._fields:
                value = getattr(node, name, None)
                for child in value if type(value) is list else (value,):
                    if isinstance(child, ast.AST) and child._fields and type(child) not in _LEAVES:
                        below.append((child, blocks))
        if not below:
            return False
        level = below
    return True
