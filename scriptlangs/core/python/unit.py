"""Generated Python, compiled and tied to the script it came from."""

import ast
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any

from scriptlangs.core.python.builder import Builder
from scriptlangs.core.syntax.source import Source

# The global through which a frame of generated code leads back to its unit.
UNIT_KEY = "__unit__"

_SAFE_DEPTH = 150
_SAFE_BLOCKS = 18
_LEAVES = {ast.Name, ast.Constant, str, type(None)}
_BLOCK_COST = {ast.For: 1, ast.While: 1, ast.With: 1, ast.Try: 3, ast.FunctionDef: 0}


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
    """Level by level, with the nodes that lie within as many blocks in one list."""
    level: dict[int, list[Any]] = {0: [module]}
    for _ in range(_SAFE_DEPTH):
        below: defaultdict[int, list[Any]] = defaultdict(list)
        for blocks, nodes in level.items():
            if blocks > _SAFE_BLOCKS:
                return True
            same = below[blocks]
            for node in nodes:
                kind: type = type(node)
                if kind in _LEAVES:
                    continue
                found = same
                if kind in _BLOCK_COST:
                    found = below[0 if kind is ast.FunctionDef else blocks + _BLOCK_COST[kind]]
                for name in _branches(kind):
                    value = getattr(node, name, None)
                    if type(value) is list:
                        found += value
                    else:
                        found.append(value)
        if not (level := {blocks: nodes for blocks, nodes in below.items() if nodes}):
            return False
    return True


@cache
def _branches(kind: type) -> tuple[str, ...]:
    """The fields that can lead further down."""
    fields: tuple[str, ...] = getattr(kind, "_fields", ())
    return tuple(name for name in fields if name not in ("ctx", "op", "ops", "type_comment"))
