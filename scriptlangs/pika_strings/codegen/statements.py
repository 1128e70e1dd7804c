"""Code for expressions that stand as statements. Each leaves its result in a Python variable."""

import ast
from collections.abc import Sequence

from scriptlangs.core.python.builder import identifier
from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.pika_strings.codegen.expressions import Expressions
from scriptlangs.pika_strings.codegen.places import FRAME, LOCALS, TABLES, Prior
from scriptlangs.pika_strings.syntax import nodes

_RESULT = "result"


class Statements(Expressions):
    def __init__(self) -> None:
        super().__init__()
        # Python has no loop inside an expression, so such a loop gets a function of its own.
        self.helpers: list[ast.stmt] = []

    def entry(self, name: str, tree: Node, title: str) -> ast.stmt:
        build = self.build
        build.offset = tree.at
        self.is_hot = _calls(tree, title)
        body = [build.assign(_RESULT, build.constant("")), *self._run(tree, _RESULT, is_last=True)]
        result = build.name(_RESULT)
        body.append(
            build.return_(result if _always_gives_value(tree) else self.settled(result).python)
        )
        return build.function(name, [FRAME], self._prologue() + body, title)

    def loop_result(self, node: nodes.For, prior: Prior) -> ast.expr:
        build = self.build
        name = build.temporary("loop")
        outer, self.tables_used = self.tables_used, set()
        body = [*self._run(node, _RESULT), build.return_(_RESULT)]
        self.helpers.append(build.function(name, [FRAME, _RESULT], self._prologue() + body))
        self.tables_used = outer
        return build.call(name, FRAME, prior or build.constant(""))

    def _prologue(self) -> list[ast.stmt]:
        statements = []
        for table in sorted(self.tables_used):
            python = self.build.name(FRAME)
            for attribute in TABLES[table]:
                python = self.build.attribute(python, attribute)
            statements.append(self.build.assign(table, python))
        return statements

    def _run(self, node: Node | None, target: str, is_last: bool = False) -> list[ast.stmt]:
        """`is_last` says that the result is read at once, so it need not be left `Unread`."""
        if node is None:
            return []
        build = self.build
        with build.at(node.at):
            prior = build.name(target)
            match node:
                case nodes.Compound(items=items):
                    statements = []
                    for item in items:
                        statements += self._run(item, target, is_last and item is items[-1])
                    return statements
                case nodes.If():
                    test, then = self.test(node.condition), self._run(node.then, target, is_last)
                    return [build.if_(test, then, self._run(node.otherwise, target, is_last))]
                case nodes.For():
                    return self._loop(node, target)
                case nodes.Assign(operator="#"):
                    # The last result may be the text itself, and would force a copy of it.
                    release = build.assign(target, build.constant(""))
                    return [release, build.assign(target, self.extension(node, None))]
                case nodes.Assign() | nodes.Step():
                    return self._assignment(node, target)
            python = self.as_value(self.code(node, prior)) if is_last else self.result(node, prior)
            return [build.assign(target, python)]

    def _assignment(self, node: nodes.Assign | nodes.Step, target: str) -> list[ast.stmt]:
        build = self.build
        steps, place, value, result = self.change(node, build.name(target))
        statements = [build.do(step) for step in steps]
        if place.table is None:
            statements.append(build.assign(target, self.write(place, value)))
        else:
            variable = build.index(self.table(place.table), place.key)
            targets = filter(None, [target, self.mirror_of(place), variable])
            statements.append(build.stamp(ast.Assign(list(map(build.target, targets)), value)))
        return [*statements, build.assign(target, result)] if result else statements

    def _loop(self, node: nodes.For, target: str) -> list[ast.stmt]:
        """The three parts of the heading share a result, which an omitted condition tests."""
        build = self.build
        heading = build.temporary("heading")
        start = [build.assign(heading, build.constant("")), *self._run(node.start, heading)]
        outer = self.is_hot, self.mirrors
        self.is_hot = True
        if not self.mirrors:
            self.mirrors = {name: identifier("v", name) for name in _mirrorable_names(node)}
            start += [
                build.assign(mirror, build.method(self.table(LOCALS), "get", build.constant(name)))
                for name, mirror in self.mirrors.items()
            ]
        test = self.test(node.condition or nodes.Compound(node.at, []), build.name(heading))
        body = self._run(node.body, target) + self._run(node.step, heading)
        self.is_hot, self.mirrors = outer
        return [*start, build.while_(test, body)]


def _calls(tree: Node, name: str) -> bool:
    callees = (node.callee for node in walk(tree) if isinstance(node, nodes.Call))
    bare = name.removeprefix("::")
    return any(getattr(each, "identifier", None) in (bare, f"::{bare}") for each in callees)


def _mirrorable_names(loop: nodes.For) -> list[str]:
    """The plain variables of a loop that can change them in no other way than by their names."""
    names, extended, loops = set(), set(), 0
    for node in walk(loop):
        match node:
            case nodes.Call() | nodes.Indirect():
                return []
            case nodes.Assign() | nodes.Step() | nodes.Element():
                place = node.base if isinstance(node, nodes.Element) else node.place
                if not isinstance(place, nodes.PLACES):
                    return []
                if isinstance(node, nodes.Assign) and node.operator == "#":
                    extended.add(getattr(place, "identifier", ""))
            case nodes.Name(identifier=name):
                if name[0] in ":^":
                    return []
                names.add(name)
        loops += isinstance(node, nodes.For)
    if loops != _count_statement_loops(loop):  # the others get Python functions of their own
        return []
    return sorted(name for name in names - extended if name[0] != "$")


def _count_statement_loops(node: Node | None) -> int:
    parts: Sequence[Node | None] = ()
    match node:
        case nodes.Compound():
            parts = node.items
        case nodes.If():
            parts = (node.then, node.otherwise)
        case nodes.For():
            parts = (node.start, node.step, node.body)
    return isinstance(node, nodes.For) + sum([_count_statement_loops(each) for each in parts])


def _always_gives_value(node: Node | None) -> bool:
    """Whether `node`, as the last of a function, replaces any earlier result with a value."""
    if isinstance(node, nodes.Compound):
        return bool(node.items) and _always_gives_value(node.items[-1])
    if isinstance(node, nodes.If):
        return _always_gives_value(node.then) and _always_gives_value(node.otherwise)
    return node is not None and not isinstance(node, nodes.For)
