"""Puts a call before each statement of a script, and turns those into calls of the probe."""

import ast

from scriptlangs.core.debug.adapter import Probe
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc import tree
from scriptlangs.gsc.backends.python.codegen import Generator
from scriptlangs.gsc.syntax import nodes

# To the checker it is an embedder's function, with a name that no script can spell.
REACH = "# reach"
ON_REACH, ON_RETURN, ON_RECORD = "_reach", "_returned", "_record"


def mark(statements: list[nodes.Statement]) -> None:
    """In place, at any depth."""
    marked: list[nodes.Statement] = []
    for node in statements:
        start = node.span[0]
        for block in ("body", "then", "otherwise"):
            mark(getattr(node, block, []))
        if isinstance(node, nodes.Function):
            node.body.insert(0, _reach(start))
        elif isinstance(node, nodes.While):
            node.condition = nodes.Binary(start, nodes.Call(start, REACH, []), "||", node.condition)
        elif not isinstance(node, nodes.Rule | nodes.End):
            marked.append(_reach(start))
        # A round's mark is further along the line, so the first round is no second stop.
        if isinstance(node, nodes.For):
            node.body.insert(0, _reach(start + 1))
        marked.append(node)
    statements[:] = marked


def _reach(at: int) -> nodes.Statement:
    return nodes.Evaluate(at, nodes.Call(at, REACH, []))


class MarkedGenerator(Generator):
    def __init__(self, script: tree.Script, source: Source, probe: Probe) -> None:
        super().__init__(script, is_metered=False)
        self._source = source
        self._probe = probe
        self._site: int | None = None  # of the statement in hand

    def _define(
        self, name: str, parameters: list[str], body: list[ast.stmt], title: str | None = None
    ) -> ast.stmt:
        if name == "_rules":
            body = [self.build.do(self.build.call(ON_RECORD)), *body]
        return super()._define(name, parameters, body, title)

    def _value(self, node: tree.Expression) -> ast.expr:
        build = self.build
        with build.at(node.at):
            if isinstance(node, tree.HostCall):
                self._site = self._probe.site(self._source, node.at)
                reach = build.call(ON_REACH, build.constant(self._site))
                return build.any_of(reach, build.constant(0))
            code = super()._value(node)
            if isinstance(node, tree.Call):
                return build.call(ON_RETURN, build.constant(self._site), code)
        return code
