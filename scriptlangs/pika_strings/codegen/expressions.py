"""Code for an expression whose result another expression uses."""

import ast
from abc import ABC, abstractmethod

from scriptlangs.core.syntax.nodes import Node
from scriptlangs.pika_strings.codegen.operators import Operators
from scriptlangs.pika_strings.codegen.places import FRAME, GLOBALS, Code, Kind, Prior
from scriptlangs.pika_strings.syntax import nodes

LITERALS = "literals"


class Expressions(Operators, ABC):
    def __init__(self) -> None:
        super().__init__()
        self.literals: list[nodes.Function | nodes.Lambda] = []

    @abstractmethod
    def loop_result(self, node: nodes.For, prior: Prior) -> ast.expr:
        """Run a loop from inside an expression."""

    def code(self, node: Node, prior: Prior = None) -> Code:
        outer, self.build.offset = self.build.offset, node.at
        code = self._code(node, prior)
        self.build.offset = outer
        return code

    def _code(self, node: Node, prior: Prior) -> Code:
        build = self.build
        match node:
            case nodes.Literal(value=value):
                if value in ("true", "false"):
                    return Code(build.constant(value == "true"), Kind.TRUTH)
                return Code(build.constant(value), Kind.TEXT if type(value) is str else Kind.VALUE)
            case nodes.Name() | nodes.Element() | nodes.Indirect():
                return Code(self.read(self.place(node, prior)))
            case nodes.Call():
                return Code(self._call(node, prior))
            case nodes.Binary():
                return self.binary(node, prior)
            case nodes.Logical():
                return self.logical(node, prior)
            case nodes.Unary():
                return self.unary(node, prior)
            case nodes.Assign(operator="#"):
                return Code(self.extension(node, prior), Kind.TEXT)
            case nodes.Assign() | nodes.Step():
                steps, place, new, result = self.change(node, prior)
                written = self.write(place, new)
                return Code(
                    self.after([*steps, written], result) if result else self.after(steps, written)
                )
            case nodes.Reference():
                return Code(self._reference(node, prior), Kind.TEXT)
            case nodes.Character() | nodes.Substring():
                return Code(self._substring(node, prior), Kind.TEXT)
            case nodes.Function() | nodes.Lambda():
                return Code(self._literal(node), Kind.TEXT)
            case nodes.If():
                return self._choice(node, prior)
            case nodes.Compound(items=[*earlier, last]):
                steps, prior = self._sequence(earlier, prior)
                python, kind = self.code(last, prior)
                return Code(self.after(steps, python), kind)
        return self.settled(self.result(node, prior))

    def result(self, node: Node, prior: Prior = None) -> ast.expr:
        build = self.build
        with build.at(node.at):
            match node:
                case nodes.Name() | nodes.Element() | nodes.Indirect():
                    return build.call("Unread", self.identifier(self.place(node, prior)))
                case nodes.If():
                    test, then = self.test(node.condition), self.result(node.then, prior)
                    otherwise = node.otherwise or nodes.Compound(node.at, [])
                    return build.choose(test, then, self.result(otherwise, prior))
                case nodes.For():
                    return self.loop_result(node, prior)
                case nodes.Compound(items=[*earlier, last]):
                    steps, prior = self._sequence(earlier, prior)
                    return self.after(steps, self.result(last, prior))
                case nodes.Compound():
                    return prior or build.constant("")
            return self.as_value(self.code(node, prior))

    def settled(self, result: ast.expr) -> Code:
        if isinstance(result, ast.Constant):
            return Code(result, Kind.TEXT if type(result.value) is str else Kind.VALUE)
        return Code(self.build.call("settle", FRAME, result))

    def _sequence(self, items: list[Node], prior: Prior) -> tuple[list[ast.expr], Prior]:
        steps, name = [], self.build.temporary("so_far")
        for item in items:
            steps.append(self.build.bind(name, self.result(item, prior)))
            prior = self.build.name(name)
        return steps, prior

    def _choice(self, node: nodes.If, prior: Prior) -> Code:
        test, then = self.test(node.condition), self.code(node.then, prior)
        otherwise = self.code(node.otherwise or nodes.Compound(node.at, []), prior)
        if then.kind is otherwise.kind:
            return Code(self.build.choose(test, then.python, otherwise.python), then.kind)
        return Code(self.build.choose(test, self.as_value(then), self.as_value(otherwise)))

    def _call(self, node: nodes.Call, prior: Prior) -> ast.expr:
        """The arguments are evaluated before the function is read from its variable."""
        build = self.build
        if isinstance(node.callee, nodes.PLACES):
            place = self.place(node.callee, prior)
            first, key = self.twice(place.key)
            name = self.identifier(place._replace(key=first))
            function = self.read(place._replace(key=key))
        else:
            first, callee = self.twice(self.result(node.callee, prior))
            name, function = build.call("name_of", first), self.settled(callee).python
        arguments = [self._optional(each, None) for each in node.arguments]
        return build.call("call", FRAME, name, build.tuple_of(*arguments), function)

    def _optional(self, node: Node | None, default: int | None) -> ast.expr:
        return self.as_value(self.code(node)) if node else self.build.constant(default)

    def _reference(self, node: nodes.Reference, prior: Prior) -> ast.expr:
        place = self.place(node.place, prior)
        if place.table == GLOBALS:
            return self.identifier(place)
        return self.build.method(FRAME, "reference", place.key)

    def _substring(self, node: nodes.Character | nodes.Substring, prior: Prior) -> ast.expr:
        build = self.build
        if isinstance(node, nodes.Substring):
            bounds = [node.start or nodes.Literal(node.at, 0), *filter(None, [node.count])]
        elif node.index:
            bounds = [node.index]
        else:
            failure = build.call("fail", build.constant("Syntax error"))
            return self.after([self.result(node.subject, prior)], failure)
        steps: list[ast.expr] = []
        operands = map(self.as_value, self.operands(node.subject, bounds, prior, steps))
        function = "substring" if isinstance(node, nodes.Substring) else "character"
        return self.after(steps, build.call(function, *operands))

    def _literal(self, node: nodes.Function | nodes.Lambda) -> ast.expr:
        build = self.build
        literal = build.index(LITERALS, len(self.literals))
        self.literals.append(node)
        if isinstance(node, nodes.Lambda):
            return build.call("make_lambda", FRAME, literal)
        return build.method(build.attribute(FRAME, "machine"), "define", literal)
