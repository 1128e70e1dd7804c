"""Code for an expression whose result another expression uses."""

import ast
from collections.abc import Callable, Sequence

from scriptlangs.core.syntax.nodes import Node
from scriptlangs.pika_strings.builtins import FUNCTIONS
from scriptlangs.pika_strings.codegen.builder import FRAME, Builder, Code, Prior
from scriptlangs.pika_strings.codegen.operators import Operators
from scriptlangs.pika_strings.codegen.variables import Place, Variables
from scriptlangs.pika_strings.runtime.frames import ARGUMENTS
from scriptlangs.pika_strings.runtime.shortcuts import SHORTCUTS
from scriptlangs.pika_strings.syntax import nodes, traits

LITERALS = "literals"
# The words of a batch, and where those of the running statement start.
WORDS, FIRST = "words", "first"
_SCANS = ("find", "span", "search")


class Expressions:
    def __init__(
        self,
        build: Builder,
        variables: Variables,
        operators: Operators,
        literals: list[nodes.Function | nodes.Lambda],
        loop_result: Callable[[nodes.For, Prior], ast.expr],
    ) -> None:
        self._build = build
        self._variables = variables
        self._operators = operators
        self._literals = literals
        self._loop_result = loop_result

    def code(self, node: Node, prior: Prior = None) -> Code:
        """Evaluate `node`, and read the variable if it names one."""
        outer, self._build.offset = self._build.offset, node.at
        code = self._code(node, prior)
        self._build.offset = outer
        return code

    def _code(self, node: Node, prior: Prior) -> Code:
        build = self._build
        match node:
            case nodes.Blank():
                word = self._word(node.index)
                if node.is_negated:
                    word = build.call("with_minus", word)
                return Code(word, "text" if node.is_text else "value")
            case nodes.Literal(value=value):
                if value in ("true", "false"):
                    return Code(build.constant(value == "true"), "truth")
                return Code(build.constant(value), "text" if type(value) is str else "value")
            case nodes.Name() | nodes.Element() | nodes.Indirect():
                return Code(self._variables.read(self._place(node, prior)))
            case nodes.Call():
                return Code(self._call(node, prior))
            case nodes.Binary(operator="#"):
                steps, parts = self._joined(node, prior)
                return Code(build.after(steps, build.join(*map(build.as_piece, parts))), "text")
            case nodes.Binary():
                steps = []
                left, right = self._operands(node.left, [node.right], prior, steps)
                code = self._operators.binary(left, node.operator, right)
                return Code(build.after(steps, code.python), code.kind)
            case nodes.Logical():
                return Code(self._logical(node, prior), "truth")
            case nodes.Unary(operator="!"):
                return Code(build.unary("not", self.test(node.operand, prior)), "truth")
            case nodes.Unary():
                return self._operators.unary(node.operator, self.code(node.operand, prior))
            case nodes.Assign() | nodes.Step():
                return self._assignment(node, prior)
            case nodes.Reference():
                return Code(self._variables.reference(self._place(node.place, prior)), "text")
            case nodes.Character() | nodes.Substring():
                return Code(self._substring(node, prior), "text")
            case nodes.Function() | nodes.Lambda():
                return Code(self._literal(node), "text")
            case nodes.If():
                return self._choice(node, prior)
            case nodes.Compound(items=[*earlier, last]):
                steps, prior = self._sequence(earlier, last, prior)
                code = self.code(last, prior)
                return Code(build.after(steps, code.python), code.kind)
        return build.settled(self.result(node, prior))

    def result(self, node: Node, prior: Prior = None) -> ast.expr:
        """Evaluate `node`; a variable that it names is left `Unread`."""
        build = self._build
        with build.at(node.at):
            match node:
                case nodes.Name() | nodes.Element() | nodes.Indirect():
                    identifier = self._variables.identifier(self._place(node, prior))
                    return build.call("Unread", identifier)
                case nodes.If():
                    test, then = self.test(node.condition), self.result(node.then, prior)
                    otherwise = node.otherwise or nodes.Compound(node.at, [])
                    return build.choose(test, then, self.result(otherwise, prior))
                case nodes.For():
                    return self._loop_result(node, prior)
                case nodes.Compound(items=[*earlier, last]):
                    steps, prior = self._sequence(earlier, last, prior)
                    return build.after(steps, self.result(last, prior))
                case nodes.Compound():
                    return prior or build.constant("")
            return build.as_value(self.code(node, prior))

    def test(self, node: Node, prior: Prior = None) -> ast.expr:
        with self._build.at(node.at):
            return self._build.as_truth(self.code(node, prior))

    def change(
        self, node: nodes.Assign | nodes.Step, prior: Prior, steps: list[ast.expr]
    ) -> tuple[Place, ast.expr, ast.expr | None]:
        """The place, what goes there after `steps`, and the result if that is something else."""
        build, place = self._build, self._pinned(node.place, prior, steps)
        if isinstance(node, nodes.Step):
            old = self._variables.read(place, or_global=False)
            new, old = self._operators.step(old, node.change, node.postfix)
            return place, new, old if node.postfix else None
        value = self.code(node.value)
        if node.operator:
            if traits.has_effects(node.value):
                value = Code(build.keep(value.python, steps), value.kind)
            old = self._variables.read(place, or_global=False)
            value = self._operators.binary(Code(old), node.operator, value)
        return place, build.as_value(value), None

    def _assignment(self, node: nodes.Assign | nodes.Step, prior: Prior) -> Code:
        build = self._build
        if isinstance(node, nodes.Assign) and node.operator == "#":
            identifier = self._variables.identifier(self._place(node.place, prior))
            more = build.as_text(self.code(node.value))
            return Code(build.call("extend", FRAME, identifier, more), "text")
        if isinstance(node, nodes.Assign) and traits.lengthens_itself(node):
            identifier = self._variables.identifier(self._place(node.place, prior))
            with build.at(node.value.at):
                steps, (start, *rest) = self._joined(node.value, None)
            text, more = build.after(steps, start.python), build.join(*map(build.as_piece, rest))
            return Code(build.call("lengthen", FRAME, identifier, text, more), "text")
        steps = []
        place, value, result = self.change(node, prior, steps)
        steps.append(self._variables.write(place, value))
        last = result or steps.pop()
        return Code(build.after(steps, last))

    def _place(self, node: Node, prior: Prior) -> Place:
        build = self._build
        with build.at(node.at):
            match node:
                case nodes.BlankName():
                    return self._variables.slot(node.identifier, self._word(node.index), node.at)
                case nodes.Name():
                    return self._variables.named(node.identifier, node.at)
                case nodes.Indirect():
                    return Place(
                        None, build.as_identifier(self.code(node.reference, prior)), node.at
                    )
                case nodes.Element():
                    base = self._place(node.base, prior)
                    return self._variables.element(base, self.code(node.key))
            return Place(None, build.call("lvalue", self.result(node, prior)), node.at)

    def _word(self, index: int) -> ast.expr:
        build = self._build
        return build.index(WORDS, build.binary(FIRST, "+", build.constant(index)))

    def _pinned(self, node: Node, prior: Prior, steps: list[ast.expr]) -> Place:
        """A place whose name is worked out once, now."""
        place = self._place(node, prior)
        return place.with_key(self._build.keep(place.key, steps))

    def _operands(
        self, first: Node, others: Sequence[Node], prior: Prior, steps: list[ast.expr]
    ) -> list[Code]:
        """The operands of one operator, to be evaluated in order after `steps`.

        A variable on the left is read last: `a # (a = 'x')` is 'xx'.
        """
        build = self._build
        if not traits.is_read_late(first, *others):
            return [self.code(first, prior), *[self.code(each) for each in others]]
        if isinstance(first, nodes.PLACES):
            left = self._variables.read(self._pinned(first, prior, steps))
        else:
            left = build.call("settle", FRAME, build.keep(self.result(first, prior), steps))
        rest = [self.code(each) for each in others]
        return [Code(left), *(Code(build.keep(each.python, steps), each.kind) for each in rest)]

    def _joined(self, node: Node, prior: Prior) -> tuple[list[ast.expr], list[Code]]:
        """Steps, and then the operands of a row of `#`."""
        steps: list[ast.expr] = []
        first, second, *later = traits.joined(node)
        innermost = node
        while isinstance(innermost, nodes.Binary) and innermost.left is not first:
            innermost = innermost.left
        with self._build.at(innermost.at):
            parts = self._operands(first, [second], prior, steps)
        return steps, parts + [self.code(each) for each in later]

    def _logical(self, node: nodes.Logical, prior: Prior) -> ast.expr:
        build, is_and = self._build, node.operator == "&&"
        left = self.test(node.left, prior)
        right = self.test(node.right, build.constant("true" if is_and else "false"))
        return (build.all_of if is_and else build.any_of)(left, right)

    def _sequence(
        self, items: list[Node], last: Node, prior: Prior
    ) -> tuple[list[ast.expr], Prior]:
        """A result is kept only for an item that may need it."""
        steps, name = [], self._build.temporary("so_far")
        for item, following in zip(items, [*items[1:], last], strict=False):
            step, prior = self.result(item, prior), None
            if traits.needs_prior(following):
                step, prior = self._build.bind(name, step), self._build.name(name)
            steps.append(step)
        return steps, prior

    def _choice(self, node: nodes.If, prior: Prior) -> Code:
        build = self._build
        test, then = self.test(node.condition), self.code(node.then, prior)
        otherwise = self.code(node.otherwise or nodes.Compound(node.at, []), prior)
        if then.kind == otherwise.kind:
            return Code(build.choose(test, then.python, otherwise.python), then.kind)
        return Code(build.choose(test, build.as_value(then), build.as_value(otherwise)))

    def _call(self, node: nodes.Call, prior: Prior) -> ast.expr:
        """The arguments are evaluated before the function is read from its variable."""
        build = self._build
        if isinstance(node.callee, nodes.PLACES):
            place = self._place(node.callee, prior)
            first, key = build.twice(place.key)
            name = self._variables.identifier(place.with_key(first))
            function = self._variables.read(place.with_key(key))
        else:
            first, callee = build.twice(self.result(node.callee, prior))
            name, function = build.call("name_of", first), build.settled(callee).python
        spelling = getattr(node.callee, "identifier", "").removeprefix("::")
        if spelling == "args" and (names := _plain_references(node.arguments)):
            return build.call("call_args", FRAME, name, build.constant(names), function)
        match node.arguments:
            case [nodes.Substring(count=None) as rest, Node() as sought] if spelling in _SCANS:
                with build.at(rest.at):
                    string = self._substring(rest, None, "rest_of")
                wanted = build.as_value(self.code(sought))
                return build.call("call_scan", FRAME, name, string, wanted, function)
        given = [build.as_value(self.code(each)) if each else None for each in node.arguments]
        if all(given) and (shortcut := SHORTCUTS.get((spelling, len(given)))):
            return build.call(shortcut.__name__, FRAME, name, *filter(None, given), function)
        if spelling in FUNCTIONS or not isinstance(node.callee, nodes.PLACES):
            arguments = build.tuple_of(*[each or build.constant(None) for each in given])
            return build.call("call", FRAME, name, arguments, function)
        own = {"$callee": name}
        own.update((f"${position}", each) for position, each in enumerate(given) if each)
        own["$n"] = build.constant(len(given))
        variables = build.stamp(ast.Dict([*map(build.constant, own)], [*own.values()]))
        return build.call("enter", FRAME, variables, function)

    def _substring(
        self, node: nodes.Character | nodes.Substring, prior: Prior, function: str = "substring"
    ) -> ast.expr:
        build = self._build
        if isinstance(node, nodes.Substring):
            bounds = [node.start or nodes.Literal(node.at, 0), *filter(None, [node.count])]
        elif node.index:
            bounds = [node.index]
        else:
            failure = build.call("fail", build.constant("Syntax error"))
            return build.after([self.result(node.subject, prior)], failure)
        steps: list[ast.expr] = []
        operands = map(build.as_value, self._operands(node.subject, bounds, prior, steps))
        function = function if isinstance(node, nodes.Substring) else "character"
        return build.after(steps, build.call(function, *operands))

    def _literal(self, node: nodes.Function | nodes.Lambda) -> ast.expr:
        build = self._build
        literal = build.index(LITERALS, len(self._literals))
        self._literals.append(node)
        if isinstance(node, nodes.Lambda):
            return build.call("make_lambda", FRAME, literal)
        return build.method(build.attribute(FRAME, "machine"), "define", literal)


def _plain_references(arguments: list[Node | None]) -> tuple[str, ...]:
    """The names in `@a, @b`, if the arguments are just that."""
    places = [each.place if isinstance(each, nodes.Reference) else None for each in arguments]
    names = tuple(each.identifier if type(each) is nodes.Name else "$" for each in places)
    is_plain = len(names) <= len(ARGUMENTS) and all(name[0] not in "$:^" for name in names)
    return names if is_plain else ()
