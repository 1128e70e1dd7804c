"""Code that tells the debugger of each statement, and of the end of each call."""

import ast
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice

from scriptlangs.core.debug.adapter import Probe
from scriptlangs.core.python.unit import Unit
from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.codegen import ENTRY, LITERALS
from scriptlangs.pika_strings.codegen.builder import FRAME, Builder, Code, Prior
from scriptlangs.pika_strings.codegen.expressions import Expressions
from scriptlangs.pika_strings.codegen.statements import Statements
from scriptlangs.pika_strings.compiler import Body
from scriptlangs.pika_strings.debugging.variables import describe
from scriptlangs.pika_strings.runtime import frames
from scriptlangs.pika_strings.runtime.namespace import NAMESPACE
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.text.values import Value

_REACH, _RETURNED = "reach", "returned"


class Marks:
    """The sites of a tree's statements, with those of all the functions in it."""

    def __init__(self, source: Source, tree: Node, probe: Probe) -> None:
        self.probe = probe
        statements = [*_statements(tree), *(it for node in walk(tree) for it in _parts(node))]
        self.sites = {each: probe.site(source, each.span[0]) for each in statements}
        for node in walk(tree):
            # One without a name has its kind's, as "a lambda".
            if isinstance(node, nodes.Function | nodes.Lambda) and node.name != type(node).name:
                for first in islice(_statements(node.body), 1):
                    probe.site(source, first.span[0], node.name)


def _statements(node: Node | None) -> Iterator[Node]:
    """Braces do nothing of their own."""
    if isinstance(node, nodes.Compound):
        for item in node.items:
            yield from _statements(item)
    elif node is not None:
        yield node


def _parts(node: Node) -> Iterator[Node]:
    """The statements directly in a node. After each round, a loop's heading counts as one."""
    match node:
        case nodes.Compound():
            yield from (each for each in node.items if not isinstance(each, nodes.Compound))
        case nodes.If():
            yield from (*_statements(node.then), *_statements(node.otherwise))
        case nodes.For():
            yield from (*_statements(node.body), *_statements(node.step or node.condition))
        case nodes.Function() | nodes.Lambda():
            yield from _statements(node.body)


class ProbedBody(Body):
    def __init__(self, source: Source, tree: Node, text: str, title: str, marks: Marks) -> None:
        super().__init__(source, tree, text, title)
        self._marks = marks

    def code(self, frame: frames.Frame) -> Value:
        return self.generate()(frame)

    def _generated(self) -> frames.Code:
        build, literals, source = Builder(), list[nodes.Function | nodes.Lambda](), self.source
        module = _Statements(build, literals, self._marks).module(ENTRY, self.tree, self.title)
        bodies = [
            ProbedBody(source, it.body, source.text[it.start : it.end], it.name, self._marks)
            for it in literals
        ]
        probe = self._marks.probe
        own = {LITERALS: bodies, _REACH: probe.reach, _RETURNED: partial(_returned, probe)}
        code: frames.Code = Unit(source, build, module).execute(NAMESPACE | own)[ENTRY]
        return code


def _returned(probe: Probe, site: int, frame: frames.Frame, value: Value) -> Value:
    probe.returned(site, partial(describe, value, frame))
    return value


class _Reaching:
    """Gives each statement its call of the probe, in whichever form it is first compiled."""

    def __init__(self, build: Builder, marks: Marks) -> None:
        self._build = build
        self._sites = marks.sites
        self.open: list[Node] = []  # the statements around what is being compiled

    @property
    def site(self) -> int:
        return self._sites[self.open[-1]]

    @contextmanager
    def entering(self, node: Node | None) -> Iterator[list[ast.expr]]:
        """Yields what is to be evaluated before the node."""
        if node is None or node not in self._sites or self.open[-1:] == [node]:
            yield []
            return
        self.open.append(node)
        with self._build.at(node.span[0]):
            reach = self._build.call(_REACH, self._build.constant(self.site))
        yield [reach]
        self.open.pop()


class _Statements(Statements):
    may_mirror = False  # the user may assign to any variable at a stop

    def __init__(
        self, build: Builder, literals: list[nodes.Function | nodes.Lambda], marks: Marks
    ) -> None:
        super().__init__(build, literals)
        self._reaching = _Reaching(build, marks)
        self._expressions = _Expressions(
            build, self._variables, self._operators, literals, self._loop_result
        )
        self._expressions.reaching = self._reaching

    def _run(self, node: Node | None, target: str, is_last: bool = False) -> list[ast.stmt]:
        with self._reaching.entering(node) as before:
            return [*map(self._build.do, before), *super()._run(node, target, is_last)]


class _Expressions(Expressions):
    """For the statements inside an expression, as in `x = if (a) { b; c }`."""

    reaching: _Reaching

    def code(self, node: Node, prior: Prior = None) -> Code:
        with self.reaching.entering(node) as before:
            code = super().code(node, prior)
            return Code(self._build.after(before, code.python), code.kind)

    def result(self, node: Node, prior: Prior = None) -> ast.expr:
        with self.reaching.entering(node) as before:
            return self._build.after(before, super().result(node, prior))

    def _call(self, node: nodes.Call, prior: Prior) -> ast.expr:
        site = self._build.constant(self.reaching.site)
        return self._build.call(_RETURNED, site, FRAME, super()._call(node, prior))
