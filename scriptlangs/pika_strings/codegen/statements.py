"""Code for expressions that stand as statements. Each leaves its result in a Python variable."""

import ast
from collections.abc import Sequence

from scriptlangs.core.python.builder import identifier
from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.pika_strings.codegen.builder import FRAME, Builder, Prior
from scriptlangs.pika_strings.codegen.expressions import FIRST, WORDS, Expressions
from scriptlangs.pika_strings.codegen.operators import Operators
from scriptlangs.pika_strings.codegen.variables import LOCALS, Variables
from scriptlangs.pika_strings.syntax import nodes, traits

_RESULT, _HEADING = "result", "heading"
BATCH = "batch"
# In so few characters, the longer and faster code for whole numbers is soon compiled.
_SHORT = 300


class Statements:
    # Whether a loop may keep copies of variables that none but it can change.
    may_mirror = True

    def __init__(self, build: Builder, literals: list[nodes.Function | nodes.Lambda]) -> None:
        """`literals` gains each function and lambda that the code refers to."""
        self._build = build
        self._variables = Variables(build)
        self._operators = Operators(build)
        self._expressions = Expressions(
            build, self._variables, self._operators, literals, self._loop_result
        )
        self._helpers: list[ast.stmt] = []

    def module(self, name: str, tree: Node, title: str) -> list[ast.stmt]:
        """Defines the function `name`, and the helpers that it needs."""
        build = self._build
        build.offset = tree.at
        self._operators.is_hot = tree.span[1] - tree.span[0] < _SHORT or _calls(tree, title)
        body = [build.assign(_RESULT, build.constant("")), *self._run(tree, _RESULT, is_last=True)]
        result = build.name(_RESULT)
        body.append(
            build.return_(result if _always_gives_value(tree) else build.settled(result).python)
        )
        entry = build.function(name, [FRAME], self._variables.prologue() + body, title)
        return [*self._helpers, entry]

    def rest_of_loop(self, name: str, node: nodes.For) -> list[ast.stmt]:
        """Defines a `walker.LoopCode`."""
        self._build.offset = node.at
        return self._helper(name, [FRAME, _RESULT, _HEADING], self._rounds(node, _RESULT, _HEADING))

    def shape(self, name: str, node: Node, is_last: bool) -> list[ast.stmt]:
        """Defines a function for a statement with blanks."""
        self._operators.is_hot = True
        body = self._run(node, _RESULT, is_last)
        return self._helper(name, [FRAME, _RESULT, WORDS, FIRST, BATCH], body)

    def _helper(self, name: str, parameters: list[str], body: list[ast.stmt]) -> list[ast.stmt]:
        whole = [*self._variables.prologue(), *body, self._build.return_(_RESULT)]
        return [*self._helpers, self._build.function(name, parameters, whole)]

    def _loop_result(self, node: nodes.For, prior: Prior) -> ast.expr:
        """Python has no loop inside an expression, so such a loop gets a function of its own."""
        build, variables = self._build, self._variables
        name = build.temporary("loop")
        outer, variables.tables_used = variables.tables_used, set()
        body = [*self._run(node, _RESULT), build.return_(_RESULT)]
        self._helpers.append(build.function(name, [FRAME, _RESULT], variables.prologue() + body))
        variables.tables_used = outer
        return build.call(name, FRAME, prior or build.constant(""))

    def _run(self, node: Node | None, target: str, is_last: bool = False) -> list[ast.stmt]:
        """`is_last` says that the result is read at once, so it need not be left `Unread`."""
        if node is None:
            return []
        build, expressions = self._build, self._expressions
        with build.at(node.at):
            prior = build.name(target)
            match node:
                case nodes.Compound(items=items):
                    statements = []
                    for item in items:
                        statements += self._run(item, target, is_last and item is items[-1])
                    return statements
                case nodes.If():
                    test = expressions.test(node.condition)
                    then = self._run(node.then, target, is_last)
                    return [build.if_(test, then, self._run(node.otherwise, target, is_last))]
                case nodes.For():
                    return self._loop(node, target)
                case nodes.Assign() if node.operator == "#" or traits.lengthens_itself(node):
                    code = expressions.code(node, prior)
                    return [*self._release(node, target), build.assign(target, code.python)]
                case nodes.Call():
                    code = expressions.code(node, prior)
                    return [*self._release(node, target), build.assign(target, code.python)]
                case nodes.Assign() | nodes.Step():
                    steps: list[ast.expr] = []
                    place, value, result = expressions.change(node, prior, steps)
                    done = [*map(build.do, steps), self._variables.assign(place, value, target)]
                    return [*done, build.assign(target, result)] if result else done
            if is_last:
                return [build.assign(target, build.as_value(expressions.code(node, prior)))]
            return [build.assign(target, expressions.result(node, prior))]

    def _release(self, node: Node, target: str) -> list[ast.stmt]:
        """The last result may be a text that `node` lengthens, and would force a copy of it."""
        if traits.needs_prior(node):
            return []
        return [self._build.assign(target, self._build.constant(""))]

    def _loop(self, node: nodes.For, target: str) -> list[ast.stmt]:
        """The three parts of the heading share a result, which an omitted condition tests."""
        build = self._build
        heading = build.temporary("heading")
        start = [build.assign(heading, build.constant("")), *self._run(node.start, heading)]
        return start + self._rounds(node, target, heading)

    def _rounds(self, node: nodes.For, target: str, heading: str) -> list[ast.stmt]:
        build, variables, start = self._build, self._variables, []
        outer = self._operators.is_hot, variables.mirrors
        self._operators.is_hot = True
        if self.may_mirror and not variables.mirrors:
            variables.mirrors = {name: identifier("v", name) for name in _mirrorable_names(node)}
            for name, mirror in variables.mirrors.items():
                value = build.method(variables.table(LOCALS), "get", build.constant(name))
                start.append(build.assign(mirror, value))
        condition = node.condition or nodes.Compound(node.at, [])
        test = self._expressions.test(condition, build.name(heading))
        body = self._run(node.body, target) + self._run(node.step, heading)
        self._operators.is_hot, variables.mirrors = outer
        return [*start, build.while_(test, body)]


def _calls(tree: Node, name: str) -> bool:
    """Whether a function of this name calls itself."""
    if not name:
        return False
    callees = (node.callee for node in walk(tree) if isinstance(node, nodes.Call))
    bare = name.removeprefix("::")
    return any(
        isinstance(each, nodes.Name) and each.identifier in (bare, f"::{bare}") for each in callees
    )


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
                if isinstance(node, nodes.Assign) and (
                    node.operator == "#" or traits.lengthens_itself(node)
                ):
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
