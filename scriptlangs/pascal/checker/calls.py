"""Calls of the program's own routines and of objects' methods, and their parameters."""

from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.pascal.checker.builtin_calls import check_builtin_call
from scriptlangs.pascal.checker.context import faulty
from scriptlangs.pascal.checker.operands import Operands, count
from scriptlangs.pascal.checker.values import assigned, literal
from scriptlangs.pascal.model import builtins, tree, types
from scriptlangs.pascal.model.builtins import Builtin
from scriptlangs.pascal.model.symbols import (
    NamedType,
    Procedural,
    Routine,
    Symbol,
    Variable,
    congruent,
)
from scriptlangs.pascal.model.tree import Expression
from scriptlangs.pascal.model.types import UNKNOWN
from scriptlangs.pascal.syntax import nodes

# Whatever is asked of a COM object compiles, and fails as it runs.
COM_CALL = builtins.Signature("object.member(name: string): variant", "system.use_object")

Arguments = list[nodes.Expression]


class Calls:
    """`is_statement` says that the call must be a procedure's; None allows either kind."""

    def __init__(self, operands: Operands) -> None:
        self._operands = operands
        self._context = operands.context
        self._variables = operands.variables

    def check(self, node: nodes.Expression, is_statement: bool | None) -> Expression:
        """A call, or what looks like one until its types are known: the field of a record."""
        callee, arguments = node, []
        if isinstance(node, nodes.Call):
            callee, arguments = node.callee, node.arguments
            if len(arguments) == 1 and isinstance(arguments[0], nodes.Omitted):
                arguments = []
                if not self._context.turbo:
                    message = "a call without arguments has no parentheses"
                    hint = "Turbo Pascal allows them: --dialect turbo"
                    self._context.report.error((callee.span[1], node.span[1]), message, hint)
                    return faulty(node)
        if isinstance(callee, nodes.Name):
            symbol = self._context.look_up(callee, "procedure" if is_statement else "function")
            return self.named(node, callee, symbol, arguments, is_statement)
        if not isinstance(callee, nodes.Select | nodes.SelectByText):
            return self._not_callable(self._operands.check(callee), "this", arguments, is_statement)
        if self._context.turbo and isinstance(callee, nodes.Select):
            from scriptlangs.pascal.checker.turbo.members import check_member

            def use(name: nodes.Name, symbol: Symbol, given: Arguments) -> Expression:
                if node is callee and not is_statement and not isinstance(symbol, Routine):
                    return self._operands.named(name, symbol)
                return self.named(node, name, symbol, given, is_statement)

            if member := check_member(self._operands, callee, arguments, use):
                return member
        base = self._operands.check(callee.base, "record")
        if isinstance(base.type, types.Object) or base.type is types.VARIANT:
            return self._method(node, base, callee, arguments, is_statement)
        if isinstance(callee, nodes.SelectByText):
            return self._not_by_text(callee, base, arguments)
        field = self._variables.field(base, callee.member)
        if node is callee and not is_statement:
            return field
        field.span = callee.span
        return self._not_callable(field, f"'{callee.member.name}'", arguments, is_statement)

    def named(
        self,
        node: nodes.Expression,
        name: nodes.Name,
        symbol: Symbol | None,
        arguments: Arguments,
        is_statement: bool | None,
    ) -> Expression:
        if isinstance(symbol, Routine | Builtin):
            if isinstance(symbol, Routine) and symbol.is_garbled:
                return self._give_up(node, arguments)
            if isinstance(symbol, Routine) and self._context.turbo:
                chosen = self._overload(node, symbol, arguments)
                if isinstance(chosen, Expression):
                    return chosen
                symbol = chosen
            if not self._is_used_rightly(name, symbol, is_statement):
                return self._give_up(node, arguments)
            if isinstance(symbol, Builtin):
                return check_builtin_call(self._operands, node, symbol, arguments)
            return self._routine_call(node, symbol, arguments)
        if isinstance(symbol, NamedType):
            if (
                self._context.turbo
                and len(arguments) == 1
                and (not is_statement or isinstance(symbol.type, Procedural))
            ):
                from scriptlangs.pascal.checker.turbo.casts import cast

                value = cast(self._operands, node, symbol.type, arguments[0])
                return self._not_callable(value, "this", [], True) if is_statement else value
            from scriptlangs.pascal.checker.advice import on_type_called

            self._context.error(
                name, *on_type_called(name.name, bool(arguments), self._context.dialect)
            )
        elif symbol is not None:
            value = self._operands.named(name, symbol)
            value.span = name.span
            return self._not_callable(value, f"'{name.name}'", arguments, is_statement)
        return self._give_up(node, arguments)

    def _overload(
        self, node: nodes.Expression, routine: Routine, given: Arguments
    ) -> Routine | Expression:
        """The routine that is meant, or else the whole call."""
        from scriptlangs.pascal.checker.turbo import arguments, intrinsics

        if routine.unit == "system" and routine.name in ("copy", "insert", "delete"):  # noqa: SIM102
            if call := intrinsics.Intrinsic(self._operands, node, routine.name).on_array(given):
                return call
        firsts = [routine]
        for each in self._context.scopes.all_of(routine.name.lower()):
            if not any(it.is_overloaded for it in firsts[-1].overloads or firsts[-1:]):
                break
            if isinstance(each, Routine) and each not in firsts and (each.code or not routine.code):
                firsts.append(each)
        routines = [each for first in firsts for each in first.overloads or [first]]
        return arguments.choose(self._operands, node, routines, given) or faulty(node)

    def _give_up(self, node: nodes.Expression, arguments: Arguments) -> Expression:
        self._operands.skim(arguments)
        return faulty(node)

    def _not_callable(
        self, value: Expression, subject: str, arguments: Arguments, is_statement: bool | None
    ) -> Expression:
        if isinstance(value.type, Procedural):
            call = self._routine_call(nodes.Expression(value.at), value.type.routine, arguments)
            if isinstance(call, tree.RoutineCall):
                call.through = value
            return call
        self._operands.skim(arguments)
        if value.type is UNKNOWN:
            return value
        hint = "is ':=' missing?" if is_statement and not arguments else None
        if arguments and isinstance(value.type, types.Array | types.String | types.List):
            hint = "an index goes in [ ]"
        elif arguments and not is_statement and types.is_number(value.type):
            hint = "to multiply, write '*'"
        kind = "procedure" if is_statement else "function"
        return self._context.error(value, f"{subject} is not a {kind}", hint)

    def _is_used_rightly(
        self, name: nodes.Name, routine: Symbol, is_statement: bool | None
    ) -> bool:
        is_function = routine.kind == "function"
        if is_function and is_statement and self._context.turbo:
            return True
        if is_function and is_statement:
            message = f"'{routine.name}' is a function, so its call cannot be a statement"
            self._context.error(name, message, f"use its result, as in: x := {routine.name}...")
        elif not is_function and is_statement is False:
            hint = f"write {routine.name}(variable)" if routine.name in ("read", "readln") else None
            self._context.error(name, f"'{routine.name}' is a procedure, so it has no value", hint)
        return is_function != is_statement

    def _routine_call(
        self, node: nodes.Expression, routine: Routine, arguments: Arguments
    ) -> Expression:
        left_out = routine.parameters[len(arguments) :]
        defaults = [
            each.default for each in left_out if isinstance(each, Variable) and each.default
        ]
        if len(arguments) + len(defaults) != len(routine.parameters):
            wanted = count(len(routine.parameters), "argument")
            names = ", ".join(each.name for each in routine.parameters)
            hint = f"call it as {routine.name}({names})" if names else None
            self._context.error(
                node, f"'{routine.name}' takes {wanted}, not {len(arguments)}", hint
            )
            return self._give_up(node, arguments)
        checked = [
            self._argument(routine, parameter, argument)
            for parameter, argument in zip(routine.parameters, arguments, strict=False)
        ]
        for parameter, default in zip(left_out, defaults, strict=True):
            checked.append(
                assigned(tree.Constant(node.at, default.type, default.value), parameter.type)
            )
        if routine.code:
            from scriptlangs.pascal.checker.turbo.arguments import library_call

            self._context.uses.add(routine.name)
            return library_call(node, routine, checked)
        return tree.RoutineCall(node.at, routine.type, routine, checked)

    def _argument(
        self, routine: Routine, parameter: Variable | Routine, node: nodes.Expression
    ) -> Expression:
        what, error = f"the argument for '{parameter.name}'", self._context.error
        if isinstance(parameter, Routine):
            return self._routine_argument(parameter, node, what)
        if self._context.turbo:
            from scriptlangs.pascal.checker.turbo.arguments import special_argument

            if argument := special_argument(self._operands, routine, parameter, node):
                return argument
        if not parameter.by_reference:
            return self._operands.value(node, parameter.type, what)
        value = self._operands.check(node, "variable")
        if routine.external and isinstance(value, tree.Constant) and value.type is types.ADDRESS:
            return value
        role = f"the argument for the var parameter '{parameter.name}'"
        value = self._variables.changeable(value, role)
        if not types.same(value.type, parameter.type) and not self._is_lax(
            value.type, parameter.type
        ):
            message = f"{what} must be a variable of type {parameter.type}, not {value.type}"
            return error(node, message, "a var parameter needs exactly its own type")
        if isinstance(value, tree.FieldAccess) and value.field.selects and not self._context.turbo:
            return error(node, "a tag field cannot be passed as a var parameter")
        is_packed = isinstance(value, tree.FieldAccess | tree.Index) and value.base.type.packed
        if self._context.iso and is_packed:
            return error(
                node, "a component of a packed variable cannot be passed as a var parameter"
            )
        self._variables.alias(value)
        self._variables.hold(value)
        return value

    def _routine_argument(
        self, parameter: Routine, node: nodes.Expression, what: str
    ) -> Expression:
        kind, error = parameter.kind, self._context.error
        symbol = self._context.look_up(node, kind) if isinstance(node, nodes.Name) else None
        if isinstance(node, nodes.Name) and symbol is None:
            return faulty(node)
        if isinstance(symbol, Builtin):
            hint = f"declare a {kind} of your own that calls it"
            return error(node, f"the built-in '{symbol.name}' cannot be passed", hint)
        if not isinstance(symbol, Routine):
            return error(node, f"{what} must be the name of a {kind}")
        if not symbol.is_garbled and not congruent(parameter, symbol, self._context.iso):
            return error(
                node, f"the heading of '{symbol.name}' does not match that of '{parameter.name}'"
            )
        return tree.RoutineValue(node.at, UNKNOWN, symbol)

    def _is_lax(self, source: types.Type, target: types.Type) -> bool:
        """Turbo passes any pointer as a plain one, and in two modes any short string."""
        if isinstance(source, types.String) and isinstance(target, types.String):
            return self._context.dialect.is_borland and max(source.capacity, target.capacity) < 256
        return (
            isinstance(target, types.Pointer)
            and target.is_loose
            and isinstance(source, types.Pointer)
        )

    def _method(
        self,
        node: nodes.Expression,
        base: Expression,
        callee: nodes.Select | nodes.SelectByText,
        arguments: Arguments,
        is_statement: bool | None,
    ) -> Expression:
        if base.type in (types.OBJECT, types.VARIANT):
            self._operands.skim(arguments)
            if isinstance(callee, nodes.Select):
                member: Expression = literal(node.at, callee.member.name.encode())
            else:
                member = self._operands.check(callee.member)
            member = self._variables.coerce(member, types.ANY_STRING, "the name")
            return tree.BuiltinCall(node.at, types.VARIANT, COM_CALL, [member])
        if isinstance(callee, nodes.Select):
            name = callee.member
        elif base.type is types.RECORDSET:
            name, arguments = nodes.Name(node.at, "field"), [callee.member, *arguments]
        else:
            return self._not_by_text(callee, base, arguments)
        prefix = f"{base.type}."
        method = builtins.SYMBOLS.get(prefix + self._context.dialect.fold(name.name))
        if method is None:
            known = [each[len(prefix) :] for each in builtins.SYMBOLS if each.startswith(prefix)]
            message = f"a {base.type} has no method or property '{name.name}'"
            return self._context.error(name, message, did_you_mean(name.name, known))
        call = self.named(node, name, method, arguments, is_statement)
        if isinstance(call, tree.BuiltinCall):
            call.arguments.insert(0, base)
        return call

    def _not_by_text(
        self, node: nodes.SelectByText, base: Expression, arguments: Arguments
    ) -> Expression:
        if base.type is not UNKNOWN:
            self._context.error(node, "only a recordset or a COM object takes a name in '.( )'")
        return self._give_up(node, arguments)
