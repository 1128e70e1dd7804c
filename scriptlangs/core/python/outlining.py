"""Keeps CPython's limits on nesting from showing through.

CPython refuses more than 20 nested loops and `try`s, and its compiler recurses through long
`elif` and operator chains. What lies too deep is moved into helper functions, defined side by
side at the top of the enclosing function, which share its variables. Ordinary scripts never get
here.
"""

import ast
from collections.abc import Iterator
from typing import Any

from scriptlangs.core.python.builder import Builder

_MAX_DEPTH = 60
_MAX_BLOCKS = 14

_SCOPES = (ast.FunctionDef, ast.Lambda)
_COMPREHENSIONS = (ast.ListComp, ast.GeneratorExp, ast.SetComp, ast.DictComp)
_MOVABLE = (ast.BinOp, ast.BoolOp, ast.UnaryOp, ast.Compare, ast.Call, ast.IfExp, ast.NamedExpr)
# A helper returns None, one of these, or a 1-tuple with the value that the script returns.
_BREAK, _CONTINUE = 1, 2


def outline(module: ast.Module, builder: Builder) -> ast.Module:
    """A module that behaves as `module` does and is shallow enough to compile."""
    copy: ast.Module = _unshare(module)
    _Scope(copy, builder).flatten()
    return copy


def _unshare(node: Any) -> Any:
    """A copy in which no node stands twice, so that it can be changed in place."""
    if isinstance(node, list):
        return [_unshare(each) for each in node]
    if not isinstance(node, ast.AST):
        return node
    return type(node)(**{name: _unshare(value) for name, value in vars(node).items()})


def _own_nodes(roots: list[Any]) -> Iterator[ast.AST]:
    """The nodes from `roots` down that belong to the same Python scope."""
    pending = list(roots)
    while pending:
        node = pending.pop()
        yield node
        if not isinstance(node, _SCOPES):
            pending += [
                child
                for child in ast.iter_child_nodes(node)
                if not (isinstance(node, ast.comprehension) and child is node.target)
            ]


def _assigned(roots: list[Any]) -> set[str]:
    names = set()
    for node in _own_nodes(roots):
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            names.add(node.id)
        elif isinstance(node, ast.FunctionDef | ast.ExceptHandler) and node.name:
            names.add(node.name)
    return names


class _Scope:
    def __init__(self, owner: ast.Module | ast.FunctionDef, builder: Builder) -> None:
        self._owner = owner
        self._builder = builder
        self._helpers: list[tuple[str, int, list[ast.stmt]]] = []
        self._declared: dict[type, set[str]] = {ast.Global: set(), ast.Nonlocal: set()}

    def flatten(self) -> None:
        build = self._builder
        body = self._block(self._owner.body, 0, 0)
        definitions: list[ast.stmt] = []
        shared: set[str] = set()
        globals_, nonlocals = self._declared[ast.Global], self._declared[ast.Nonlocal]
        for name, offset, statements in self._helpers:
            build.offset = offset
            names = _assigned(statements)
            in_module = names if isinstance(self._owner, ast.Module) else globals_
            shared |= names - in_module
            heading = build.global_(in_module) + build.nonlocal_(names - in_module)
            definitions.append(build.function(name, [], heading + statements))
        # An annotation makes a name local to the owner without giving it a value.
        locals_: list[ast.stmt] = [
            build.stamp(ast.AnnAssign(build.target(name), build.constant(None), None, 1))
            for name in sorted(shared - nonlocals)
        ]
        heading = build.global_(globals_) + build.nonlocal_(nonlocals)
        self._owner.body = heading + locals_ + definitions + body

    def _block(self, block: list[ast.stmt], depth: int, blocks: int) -> list[ast.stmt]:
        if block and (depth > _MAX_DEPTH or blocks > _MAX_BLOCKS):
            return self._move_block(self._block(block, 0, 0))
        return [self._statement(each, depth + 1, blocks) for each in block]

    def _statement(self, node: ast.stmt, depth: int, blocks: int) -> ast.stmt:
        if isinstance(node, ast.Global | ast.Nonlocal):
            self._declared[type(node)].update(node.names)
            return ast.copy_location(ast.Pass(), node)
        if isinstance(node, ast.FunctionDef):
            _Scope(node, self._builder).flatten()
            return node
        blocks += (
            3 if isinstance(node, ast.Try) else isinstance(node, ast.For | ast.While | ast.With)
        )
        for part in [node, *getattr(node, "handlers", ())]:
            for name, value in ast.iter_fields(part):
                if name in ("body", "orelse", "finalbody"):
                    setattr(part, name, self._block(value, depth, blocks))
                elif name != "handlers":
                    setattr(part, name, self._expression(value, 0))
        return node

    def _expression(self, node: Any, depth: int) -> Any:
        if isinstance(node, list):
            return [self._expression(each, depth) for each in node]
        if not isinstance(node, ast.AST) or isinstance(node, _SCOPES + _COMPREHENSIONS):
            return node
        is_read = isinstance(getattr(node, "ctx", None), ast.Load) and not isinstance(
            node, ast.Name | ast.Starred
        )
        if (
            depth > _MAX_DEPTH
            and isinstance(node, ast.expr)
            and (is_read or isinstance(node, _MOVABLE))
        ):
            value = self._expression(node, 0)
            self._builder.offset = node.lineno - 1
            return self._call_helper([self._builder.return_(value)])
        for name, value in ast.iter_fields(node):
            setattr(node, name, self._expression(value, depth + 1))
        return node

    def _call_helper(self, body: list[ast.stmt]) -> ast.expr:
        name = self._builder.temporary("part")
        self._helpers.append((name, self._builder.offset, body))
        return self._builder.call(name)

    def _move_block(self, block: list[ast.stmt]) -> list[ast.stmt]:
        build = self._builder
        exits: set[type] = set()
        body = self._signal_exits(block, exits, in_loop=False)
        build.offset = block[0].lineno - 1
        signal = build.temporary("exit")
        moved = [build.assign(signal, self._call_helper(body))]
        if ast.Break in exits:
            test = build.compare(signal, "==", build.constant(_BREAK))
            moved.append(build.if_(test, [build.break_()]))
        if ast.Continue in exits:
            test = build.compare(signal, "==", build.constant(_CONTINUE))
            moved.append(build.if_(test, [build.continue_()]))
        if ast.Return in exits:
            moved.append(build.if_(signal, [build.return_(build.index(signal, 0))]))
        return moved

    def _signal_exits(
        self, block: list[ast.stmt], exits: set[type], in_loop: bool
    ) -> list[ast.stmt]:
        """Turn each jump out of `block` into a return of its signal."""
        build = self._builder
        changed = []
        for node in block:
            build.offset = node.lineno - 1
            if isinstance(node, ast.Return):
                exits.add(ast.Return)
                node = build.return_(build.tuple_of(node.value or build.constant(None)))
            elif isinstance(node, ast.Break | ast.Continue) and not in_loop:
                exits.add(type(node))
                node = build.return_(
                    build.constant(_BREAK if type(node) is ast.Break else _CONTINUE)
                )
            elif not isinstance(node, ast.FunctionDef):
                is_loop = isinstance(node, ast.For | ast.While)
                for part in [node, *getattr(node, "handlers", ())]:
                    for name in ("body", "orelse", "finalbody"):
                        if inner := getattr(part, name, None):
                            inside = in_loop or (is_loop and name == "body")
                            setattr(part, name, self._signal_exits(inner, exits, inside))
            changed.append(node)
        return changed
