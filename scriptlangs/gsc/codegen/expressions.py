"""Expressions. An integer is a Python `int` and a text a `str`; conversions are explicit."""

import ast
from collections.abc import Set

from scriptlangs.core.nodes import walk
from scriptlangs.core.pyast import Builder
from scriptlangs.core.values import format_integer, parse_integer
from scriptlangs.gsc import nodes
from scriptlangs.gsc.analysis import Analysis
from scriptlangs.gsc.codegen.locations import Locations
from scriptlangs.gsc.codegen.names import default_of, function_name, variable_name

_ARITHMETIC = ("+", "-", "*", "/")
# Up to this many digits Python's own conversions are quick, and never refuse.
_SMALL_DIGITS = 18


class Expressions:
    """`own` are the variables of the function or block; any other name is global, or unset."""

    def __init__(
        self, build: Builder, analysis: Analysis, locations: Locations, own: Set[str]
    ) -> None:
        self._build = build
        self._analysis = analysis
        self._script = analysis.script
        self._locations = locations
        self._own = own

    def converted(self, node: nodes.Expression, name: str) -> ast.expr:
        """The value in the type that `name` has."""
        return self.integer(node) if name[0] == "#" else self.text(node)

    def integer(self, node: nodes.Expression) -> ast.expr:
        build = self._build
        if nodes.is_integer(node):
            return self.value(node)
        with build.at(node.at):
            if isinstance(node, nodes.Text) and (number := parse_integer(node.value)) is not None:
                return build.constant(number)
            text = self.value(node)
            is_short = build.compare(
                build.call("len", build.bind("_text", text)), "<", build.constant(_SMALL_DIGITS)
            )
            is_plain = build.all_of(
                is_short, build.method("_text", "isdigit"), build.method("_text", "isascii")
            )
            return build.choose(is_plain, build.call("int", "_text"), build.call("_int", "_text"))

    def text(self, node: nodes.Expression) -> ast.expr:
        if not nodes.is_integer(node):
            return self.value(node)
        piece = self._piece(node)
        return piece if isinstance(piece, ast.Constant) else self._build.join(piece)

    def _piece(self, node: nodes.Expression) -> ast.expr:
        """A value that an f-string can take."""
        build = self._build
        if isinstance(node, nodes.Number):
            return build.constant(format_integer(node.value))
        if not nodes.is_integer(node) or isinstance(node, nodes.Attribute):
            return self.value(node)
        low, high = (build.constant(sign * 10**_SMALL_DIGITS) for sign in (-1, 1))
        is_small = build.compare(low, "<", build.bind("_integer", self.value(node)), "<", high)
        return build.choose(is_small, "_integer", build.call("_str", "_integer"))

    def line_of(self, node: nodes.Expression) -> ast.expr:
        """The text with a newline at its end, as `print` writes it."""
        build = self._build
        parts = nodes.summands(node)
        last = parts[-1]
        if not (nodes.is_integer(last) or (isinstance(last, nodes.Text) and last.value)):
            ends = build.method(
                build.bind("_text", self.value(node)), "endswith", build.constant("\n")
            )
            return build.choose(ends, "_text", build.binary("_text", "+", build.constant("\n")))
        is_ended = isinstance(last, nodes.Text) and last.value.endswith("\n")
        return self.joined(parts if is_ended else [*parts, nodes.Text(last.at, "\n")])

    def joined(self, parts: list[nodes.Expression]) -> ast.expr:
        return self._build.join(*[self._piece(part) for part in parts])

    def condition(self, node: nodes.Expression) -> ast.expr:
        """A Python value with the same truth."""
        build = self._build
        with build.at(node.at):
            match node:
                case nodes.Unary(_, "!", operand):
                    return build.unary("not", self.condition(operand))
                case nodes.Binary(_, left, "&&", right):
                    return build.all_of(self.condition(left), self.condition(right))
                case nodes.Binary(_, left, "||", right):
                    return build.any_of(self.condition(left), self.condition(right))
                case nodes.Binary(_, left, operator, right) if operator not in _ARITHMETIC:
                    return self._comparison(left, operator, right)
            return self.value(node)

    def _comparison(
        self, left: nodes.Expression, operator: str, right: nodes.Expression
    ) -> ast.expr:
        build = self._build
        if nodes.is_integer(left) == nodes.is_integer(right):
            return build.compare(self.value(left), operator, self.value(right))
        order = build.call("_compare", self.value(left), self.value(right))
        return build.compare(order, operator, build.constant(0))

    def value(self, node: nodes.Expression) -> ast.expr:
        build = self._build
        with build.at(node.at):
            match node:
                case nodes.Number(_, constant) | nodes.Text(_, constant):
                    return build.constant(constant)
                case nodes.Variable(_, name):
                    if name in self._own or name in self._analysis.globals:
                        return build.name(variable_name(name))
                    return build.constant(default_of(name))
                case nodes.Location(_, name):
                    return self._locations.text(name)
                case nodes.Attribute():
                    return self._attribute(node.location.name, node.name)
                case nodes.Call():
                    return self._call(node)
                case nodes.Unary(_, "-", operand):
                    return build.unary("-", self.integer(operand))
                case nodes.Binary(_, _, "+", _):
                    return self._sum(node)
                case nodes.Binary(_, left, "/", right):
                    return build.call("_divide", self.integer(left), self.integer(right))
                case nodes.Binary(_, left, "-" | "*" as operator, right):
                    return build.binary(self.integer(left), operator, self.integer(right))
            return build.choose(self.condition(node), build.constant(1), build.constant(0))

    def _sum(self, node: nodes.Expression) -> ast.expr:
        if not nodes.is_integer(node):
            return self.joined(nodes.summands(node))
        later = []
        while isinstance(node, nodes.Binary) and node.operator == "+":
            later.append(node.right)
            node = node.left
        total = self.value(node)
        for operand in reversed(later):
            total = self._build.binary(total, "+", self.value(operand))
        return total

    def _attribute(self, location: str, name: str) -> ast.expr:
        build, locations = self._build, self._locations
        if name == "line":
            return locations.line_number()
        if name == "length":
            return locations.length(location)
        start = locations.match_start() if location == "@match" else build.constant(0)
        if name == "start":
            return start
        return build.binary(
            build.binary(start, "+", locations.length(location)), "-", build.constant(1)
        )

    def _call(self, call: nodes.Call) -> ast.expr:
        build, name, arguments = self._build, call.name, call.arguments
        if function := self._script.functions.get(name):
            pairs = zip(arguments, function.parameters, strict=True)
            given = [self.converted(argument, parameter.name) for argument, parameter in pairs]
            return build.call(function_name(name), *given)
        if name in self._script.host_functions:
            return build.call(function_name(name), *[self.value(each) for each in arguments])
        subject = arguments[0]
        location = subject.name if isinstance(subject, nodes.Location) else None
        match name:
            case "$group":
                return self._locations.group(self.integer(subject))
            case "#length" if location:
                return self._locations.length(location)
            case "#length":
                return build.call("len", self.text(subject))
            case "$substr":
                first, last = self.integer(arguments[1]), self.integer(arguments[2])
                if location == "@line" and not self.calls_script(arguments[1:]):
                    return self._locations.line_substr(first, last)
                return build.call("_substr", self.text(subject), first, last)
        return build.method(self.text(subject), name[1:])

    def calls_script(self, expressions: list[nodes.Expression]) -> bool:
        """Whether they call one of the script's functions, which could change anything."""
        return bool(self._script.functions) and any(
            isinstance(node, nodes.Call) and node.name in self._script.functions
            for node in walk(*expressions)
        )
