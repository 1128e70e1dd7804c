"""From a typed tree to a Python module.

The module defines the script's functions, one for each part, and `_rules`, which takes the current
line through the line blocks. An operation `name` is a call of the global `op_name`.
"""

import ast
from collections.abc import Sequence

from scriptlangs.core.python.builder import Builder, identifier
from scriptlangs.core.python.unit import Unit
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc import tree
from scriptlangs.gsc.backends.python.edits import Edits, is_narrowing
from scriptlangs.gsc.model.numbers import make_decimal

_OPERATORS = {"add": "+", "subtract": "-", "multiply": "*"}


def python_name(role: str, name: str) -> str:
    """For a "variable", "table" or "function" of the script."""
    prefix = {"#": "number", "$": "text"}.get(name[0])
    if prefix is None:
        return identifier("own", name.replace(" ", "_"))
    return identifier(prefix if role == "variable" else prefix + role, name[1:])


def part_name(part: str) -> str:
    return "_" + part.replace(" ", "_")


class Module:
    """Immutable. With `is_metered`, loop rounds and calls each take one unit of `_fuel`."""

    def __init__(
        self,
        source: Source,
        script: tree.Script,
        is_metered: bool = False,
        generator: "Generator | None" = None,
    ) -> None:
        generator = generator or Generator(script, is_metered)
        self.unit = Unit(source, generator.build, generator.module())
        self.constants = generator.constants
        self.edited = generator.edits.holders


class Generator:
    def __init__(self, script: tree.Script, is_metered: bool) -> None:
        self.build = Builder()
        self.constants: dict[str, object] = {}
        self.edits = Edits(script.roots)
        self._script = script
        self._is_metered = is_metered
        self._globals: set[str] = set()  # that the current function sets
        self._depth = self.build.constant(0)  # of calls

    def module(self) -> list[ast.stmt]:
        build, script = self.build, self._script
        module = [
            self._define("_rules", [], [s for rule in script.rules for s in self._rule(rule)])
        ]
        for part, bodies in script.parts.items():
            statements = [each for body in bodies for each in self._block(body.statements)]
            module.append(self._define(part_name(part), [], statements))
        self._depth = build.name("_depth")
        return module + [self._function(each) for each in script.functions.values()]

    def _define(
        self, name: str, parameters: list[str], body: list[ast.stmt], title: str | None = None
    ) -> ast.stmt:
        heading, self._globals = self.build.global_(self._globals), set()
        return self.build.function(name, parameters, heading + body, title)

    def _function(self, function: tree.Function) -> ast.stmt:
        build = self.build
        with build.at(function.at):
            names = [python_name("variable", each.name) for each in function.parameters]
            body = self._spend_fuel() + self._block(function.body.statements)
            name = python_name("function", function.name)
            return self._define(name, [*names, "_depth"], body, function.name)

    def _spend_fuel(self) -> list[ast.stmt]:
        build = self.build
        if not self._is_metered:
            return []
        self._globals.add("_fuel")
        refill = build.assign("_fuel", build.call("_refuel"))
        spend = build.update("_fuel", "-", build.constant(1))
        return [spend, build.if_(build.unary("not", "_fuel"), [refill])]

    def _rule(self, rule: tree.Rule) -> list[ast.stmt]:
        build = self.build
        with build.at(rule.at):
            body = self._block(rule.body.statements)
            if isinstance(rule, tree.MatchRule):
                pattern, is_global = self._constant(rule.pattern), build.constant(rule.is_global)
                run = [build.for_("_", build.call("_visit", pattern, is_global), body)]
            elif isinstance(rule, tree.RangeRule):
                is_open = self._read(rule.is_open)
                close = self._set(rule.is_open, build.unary("not", self._value(rule.last)))
                run = [build.if_(build.any_of(is_open, self._value(rule.first)), [close, *body])]
            else:
                assert isinstance(rule, tree.ConditionRule)
                run = [build.if_(self._value(rule.condition), body)]
            is_gone = build.call("_end_block", build.constant(rule.title))
            return [*run, build.if_(is_gone, [build.return_()])]

    def _block(self, statements: Sequence[tree.Statement]) -> list[ast.stmt]:
        block: list[ast.stmt] = []
        for statement in statements:
            with self.build.at(statement.at):
                block += self._statement(statement)
        return block

    def _statement(self, node: tree.Statement) -> list[ast.stmt]:
        build = self.build
        match node:
            case tree.Do(_, value):
                return [build.do(self._value(value))]
            case tree.Set(_, variable, tree.Apply(at, _, _, arguments)) if is_narrowing(node):
                with build.at(at):
                    narrowed = build.call("op_narrow", *map(self._value, arguments))
                return [self._set(variable, narrowed)]
            case tree.Set(_, variable, value):
                return [self._set(variable, self._value(value))]
            case tree.Extend():
                return self._extend(node)
            case tree.Edit(_, variable, arguments):
                given = [*map(self._value, arguments), self._read(variable)]
                return [self._set(variable, build.call("op_edit", *given))]
            case tree.If(_, condition, then, otherwise):
                return [
                    build.if_(self._value(condition), self._block(then), self._block(otherwise))
                ]
            case tree.While(_, condition, body):
                return [
                    build.while_(self._value(condition), self._spend_fuel() + self._block(body))
                ]
            case tree.For(_, variable, table, order, descending, body):
                how = build.constant(order), build.constant(descending)
                entries = self._constant(table)
                if order == "value" and table in self.edits.holders:
                    entries = build.call("op_flattened", entries)
                keys = build.call("_keys_in_order", entries, *how)
                start = [*self._spend_fuel(), self._set(variable, build.name("_key"))]
                return [build.for_("_key", keys, start + self._block(body))]
            case tree.Return(_, value):
                return [build.return_(self._value(value))]
            case tree.Leave():
                return [build.raise_("_Leave")]
        return [build.break_() if isinstance(node, tree.Break) else build.continue_()]

    def _read(self, variable: tree.Variable) -> ast.expr:
        return self.build.name(python_name("variable", variable.name))

    def _set(self, variable: tree.Variable, value: ast.expr) -> ast.stmt:
        name = python_name("variable", variable.name)
        if variable.is_global:
            self._globals.add(name)
        return self.build.assign(name, value)

    def _extend(self, node: tree.Extend) -> list[ast.stmt]:
        build, variable = self.build, node.variable
        name = python_name("variable", variable.name)
        added = build.assign("_added", self._value(node.value))
        if node.at_front:
            start = build.constant(0)
            longer = build.call("op_spliced", name, start, start, "_added")
            return [added, self._set(variable, longer)]
        # Python appends without copying only to a local that holds the text's one reference.
        block = [
            added,
            build.assign("_whole", name),
            self._set(variable, build.constant("")),
            build.update("_whole", "+", "_added"),
        ]
        # On the same line, CPython 3.13 would fuse this with the append, which then copies.
        with build.at(node.value.at):
            return [
                *block,
                build.assign(name, "_whole"),
                build.assign("_whole", build.constant("")),
            ]

    def _constant(self, value: object) -> ast.expr:
        if isinstance(value, tree.Table):
            return self.build.name(python_name("table", value.name))
        if isinstance(value, tree.Numeral):
            value = value.units if value.places is None else make_decimal(value.units, value.places)
        if isinstance(value, str | int):
            return self.build.constant(value)
        name = f"_constant{len(self.constants)}"
        self.constants[name] = value
        return self.build.name(name)

    def _value(self, node: tree.Expression) -> ast.expr:
        build, value = self.build, self._value
        with build.at(node.at):
            match node:
                case tree.Constant(_, _, constant):
                    return self._constant(constant)
                case tree.Read() | tree.Apply():
                    code = (
                        self._read(node.variable)
                        if isinstance(node, tree.Read)
                        else self._apply(node)
                    )
                    return build.call("str", code) if self.edits.needs_text(node) else code
                case tree.Call(_, _, name, arguments):
                    given = [*map(value, arguments), build.call("_deeper", self._depth)]
                    return build.call(python_name("function", name), *given)
                case tree.HostCall(_, _, name, arguments):
                    return build.call("_call_host", build.constant(name), *map(value, arguments))
                case tree.Join(_, _, parts):
                    return build.join(*map(value, parts))
                case tree.Compare(_, _, left, operator, right):
                    return build.compare(value(left), operator, value(right))
                case tree.Logic(_, _, left, operator, right):
                    combine = build.all_of if operator == "and" else build.any_of
                    return combine(value(left), value(right))
            assert isinstance(node, tree.Not)
            return build.unary("not", value(node.operand))

    def _apply(self, node: tree.Apply) -> ast.expr:
        build = self.build
        match node.operation, node.arguments:
            case "from_index", [index]:
                return self._value(index)
            case "join_values", [tree.Constant(_, _, tree.Table() as table), separator]:
                if table in self.edits.holders:
                    return build.call(
                        "op_join_edited", self._constant(table), self._value(separator)
                    )
            case operation, [left, right] if operation in _OPERATORS:
                return build.binary(self._value(left), _OPERATORS[operation], self._value(right))
        return build.call(f"op_{node.operation}", *map(self._value, node.arguments))
