"""Calls of the program's own routines and of objects' methods, and their parameters."""

from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.pascal import builtins, nodes, types
from scriptlangs.pascal.builtins import Builtin
from scriptlangs.pascal.checker.expressions import literal, typed
from scriptlangs.pascal.checker.operators import Operators
from scriptlangs.pascal.nodes import Expression
from scriptlangs.pascal.symbols import Routine, Variable
from scriptlangs.pascal.types import UNKNOWN

# Whatever is asked of a COM object compiles, and fails as it runs.
COM_CALL = builtins.Signature("object.member(name: string): variant", "system.use_object")


def count(number: int, noun: str) -> str:
    return f"{number or 'no'} {noun}{'s' * (number != 1)}"


class Calls(Operators):
    def builtin_call(
        self, at: int, builtin: Builtin, arguments: list[Expression], is_statement: bool
    ) -> Expression:
        raise NotImplementedError

    def call(self, node: Expression, is_statement: bool = False) -> Expression:
        callee, arguments = node, []
        if isinstance(node, nodes.Call):
            callee, arguments = node.callee, node.arguments
            if len(arguments) == 1 and isinstance(arguments[0], nodes.Omitted):
                return self.error(arguments[0].at, "a call without arguments has no parentheses")
        if isinstance(callee, nodes.Select | nodes.SelectByText):
            return self._method_call(callee, arguments, is_statement)
        symbol = self.look_up(callee) if isinstance(callee, nodes.Name) else None
        if isinstance(symbol, Routine):
            return self._routine_call(callee, symbol, arguments, is_statement)
        if isinstance(symbol, Builtin):
            return self.builtin_call(node.at, symbol, arguments, is_statement)
        self.skim(arguments)
        if isinstance(symbol, types.Type):
            from scriptlangs.pascal.foreign import lacks

            return self.error(node.at, lacks("type casts"), "convert with ord, chr or trunc")
        if isinstance(callee, nodes.Name) and symbol is None:
            return Expression(node.at)
        return self._not_callable(self.expression(callee), callee, is_statement)

    def _not_callable(self, value: Expression, node: Expression, is_statement: bool) -> Expression:
        if value.type is UNKNOWN:
            return value
        subject = f"'{node.name}'" if isinstance(node, nodes.Name | nodes.Select) else "this"
        if is_statement:
            return self.error(node.at, f"{subject} is not a procedure", "is ':=' missing?")
        hint = "an index goes in [ ]" if isinstance(value.type, types.Array) else None
        return self.error(node.at, f"{subject} is not a function", hint)

    def skim(self, arguments: list[Expression]) -> None:
        """Check the arguments of a faulty call, as far as that can be done without it."""
        for each in arguments:
            each = each.value if isinstance(each, nodes.Formatted) else each
            if isinstance(each, nodes.Name):
                self.look_up(each)
            elif not isinstance(each, nodes.Omitted):
                self.expression(each)

    def check_use(self, at: int, name: str, is_function: bool, is_statement: bool) -> bool:
        if is_function and is_statement:
            hint = f"use its result, as in: x := {name}..."
            self.error(at, f"'{name}' is a function, so its call cannot be a statement", hint)
        elif not is_function and not is_statement:
            self.error(at, f"'{name}' is a procedure, so it has no value")
        return is_function != is_statement

    def _routine_call(
        self, callee: Expression, routine: Routine, arguments: list[Expression], is_statement: bool
    ) -> Expression:
        at, name = callee.at, routine.name
        fits = self.check_use(at, name, routine.result is not None, is_statement)
        if fits and len(arguments) != len(routine.parameters):
            wanted = count(len(routine.parameters), "argument")
            self.error(at, f"'{name}' takes {wanted}, not {len(arguments)}")
            fits = False
        if not fits:
            self.skim(arguments)
            return Expression(at)
        checked = [
            self._argument(routine, parameter, argument)
            for parameter, argument in zip(routine.parameters, arguments, strict=True)
        ]
        call = nodes.RoutineCall(at, routine, checked)
        return typed(call, routine.result.type) if routine.result else call

    def _argument(
        self, routine: Routine, parameter: Variable | Routine, node: Expression
    ) -> Expression:
        what = f"the argument for '{parameter.name}'"
        if isinstance(parameter, Routine):
            return self._routine_argument(parameter, node, what)
        if not parameter.by_reference:
            return self.value(node, parameter.type, what)
        value = self.expression(node)
        if routine.external and isinstance(value, nodes.Constant) and value.type is types.ADDRESS:
            return value
        value = self.changeable(value, f"the argument for the var parameter '{parameter.name}'")
        if not types.same(value.type, parameter.type):
            message = f"{what} must be a variable of type {parameter.type}, not {value.type}"
            return self.error(node.at, message, "a var parameter needs exactly its own type")
        if isinstance(value, nodes.FieldAccess) and value.field.selects:
            return self.error(node.at, "a tag field cannot be passed as a var parameter")
        if (
            self.iso
            and isinstance(value, nodes.FieldAccess | nodes.Index)
            and value.base.type.packed
        ):
            message = "a component of a packed variable cannot be passed as a var parameter"
            return self.error(node.at, message)
        self.alias(value)
        self.hold(value)
        return value

    def _routine_argument(self, parameter: Routine, node: Expression, what: str) -> Expression:
        kind = "function" if parameter.result else "procedure"
        symbol = self.look_up(node) if isinstance(node, nodes.Name) else None
        if isinstance(node, nodes.Name) and symbol is None:
            return Expression(node.at)
        if isinstance(symbol, Builtin):
            hint = f"declare a {kind} of your own that calls it"
            return self.error(node.at, f"the built-in '{symbol.name}' cannot be passed", hint)
        if not isinstance(symbol, Routine):
            return self.error(node.at, f"{what} must be the name of a {kind}")
        if not self._congruent(parameter, symbol):
            message = f"the heading of '{symbol.name}' does not match that of '{parameter.name}'"
            return self.error(node.at, message)
        return nodes.RoutineValue(node.at, symbol)

    def _congruent(self, first: Variable | Routine, second: Variable | Routine) -> bool:
        if isinstance(first, Variable) and isinstance(second, Variable):
            return first.by_reference == second.by_reference and types.same(first.type, second.type)
        if not (isinstance(first, Routine) and isinstance(second, Routine)):
            return False
        if self.iso and first.section_sizes != second.section_sizes:
            return False
        ones, others = (
            [*each.parameters, *filter(None, [each.result])] for each in (first, second)
        )
        return (
            len(first.parameters) == len(second.parameters)
            and len(ones) == len(others)
            and all(map(self._congruent, ones, others))
        )

    def _method_call(
        self,
        node: nodes.Select | nodes.SelectByText,
        arguments: list[Expression],
        is_statement: bool,
    ) -> Expression:
        base = self.expression(node.base)
        name = node.name
        if base.type in (types.OBJECT, types.VARIANT):
            self.skim(arguments)
            text = literal(node.at, name.encode()) if isinstance(name, str) else name
            member = self.value(text, types.ANY_STRING, "the name")
            return typed(nodes.BuiltinCall(node.at, COM_CALL, [member]), types.VARIANT)
        if base.type is types.RECORDSET and isinstance(node, nodes.SelectByText):
            name, arguments = "field", [node.name, *arguments]
        if not isinstance(base.type, types.Object) or not isinstance(name, str):
            self.skim(arguments)
            if isinstance(node, nodes.Select):
                return self._not_callable(self.select(node, base), node, is_statement)
            if base.type is UNKNOWN:
                return base
            return self.error(node.at, "only a recordset or a COM object takes a name in '.( )'")
        prefix = f"{base.type}."
        method = builtins.SYMBOLS.get(prefix + self.dialect.fold(name))
        if method is None:
            known = [each[len(prefix) :] for each in builtins.SYMBOLS if each.startswith(prefix)]
            message = f"a {base.type} has no method or property '{name}'"
            return self.error(node.at, message, did_you_mean(name, known))
        call = self.builtin_call(node.at, method, arguments, is_statement)
        if isinstance(call, nodes.BuiltinCall):
            call.arguments.insert(0, base)
        return call
