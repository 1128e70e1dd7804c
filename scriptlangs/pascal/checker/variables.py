"""Variables and their components, and the assignment of values. All take checked operands."""

from copy import copy

from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.pascal.checker.context import Context, faulty
from scriptlangs.pascal.checker.values import assigned, describe, is_assignable
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.symbols import Procedural, Variable
from scriptlangs.pascal.model.tree import Expression, is_variable
from scriptlangs.pascal.model.types import UNKNOWN, Ordinal, Type
from scriptlangs.pascal.syntax import nodes


class Variables:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._any_index = types.ANY_INTEGER if context.turbo else types.INTEGER

    def access(self, at: int, variable: Variable) -> Expression:
        if variable.owner is not self._context.routine:
            variable.is_shared = True
        return tree.Access(at, variable.type, variable)

    def standard_file(self, call: nodes.Expression, name: str) -> Expression:
        scopes = self._context.scopes
        if name in scopes.standard_files:
            return self.access(call.at, scopes.standard_files[name])
        scopes.builtin_variable(name)  # so that it is said once
        if self._context.report.may_define(name):
            return faulty(call)
        message = f"the program uses '{name}', but its heading does not name it"
        return self._context.error(call, message, f"write the heading as: program example({name});")

    def _base(self, base: Expression) -> Expression:
        if base.type is not UNKNOWN and not is_variable(base):
            self._context.extension(base, "way to select from a constant or a function's result")
        return base

    def index(self, at: int, base: Expression, index: Expression) -> Expression:
        type = self._base(base).type
        if isinstance(type, types.Array):
            return tree.Index(at, type.element, base, self.coerce(index, type.index, "the index"))
        if isinstance(type, types.String | types.List):
            element = type.element if isinstance(type, types.List) else types.CHAR
            return tree.Index(at, element, base, self.coerce(index, self._any_index, "the index"))
        if isinstance(type, types.DynamicArray):
            return tree.Index(
                at, type.element, base, self.coerce(index, self._any_index, "the index")
            )
        if isinstance(type, types.Pointer) and self._context.turbo:
            if self._context.dialect.mode == "delphi" and isinstance(type.target, types.Array):
                return self.index(at, self.dereference(base), index)
            steps = self.coerce(index, self._any_index, "the index")
            return self.dereference(tree.Operation(at, type, "turbo.pointers.moved", [base, steps]))
        if type is UNKNOWN:
            return base
        hint = "follow the pointer first: ^[...]" if isinstance(type, types.Pointer) else None
        message = f"only an array, string or list has an index, not {type}"
        return self._context.error(index, message, hint)

    def field(self, base: Expression, name: nodes.Name) -> Expression:
        context, type = self._context, base.type
        if isinstance(type, types.Record):
            context.report.symbols.add_members(name.at, type.by_name.values())
            if field := type.by_name.get(context.dialect.fold(name.name)):
                context.report.symbols.use(field, field.name, "field", name.at)
                return tree.FieldAccess(base.at, field.type, self._base(base), field)
            hint = did_you_mean(name.name, [field.name for field in type.by_name.values()])
            return context.error(name, f"the record has no field '{name.name}'", hint)
        if type is UNKNOWN:
            return base
        from scriptlangs.pascal.checker.advice import on_field

        return context.error(
            name, f"only a record has fields, not {type}", on_field(type, name.name)
        )

    def dereference(self, base: Expression) -> Expression:
        type = self._base(base).type
        if isinstance(type, types.Pointer) and type.name == "pointer" and type.is_loose:
            hint = "cast it to a pointer to a type first"
            return self._context.error(base, "a plain pointer cannot be followed by '^'", hint)
        if isinstance(type, types.Pointer):
            return tree.Dereference(base.at, type.target, base)
        if isinstance(type, types.File) and type.component and not self._context.turbo:
            return tree.Buffer(base.at, type.component, base)
        if isinstance(type, types.File) and not type.component:
            return self._context.error(base, "a binary file has no buffer variable")
        if type is UNKNOWN:
            return base
        message = f"only a pointer or a file can be followed by '^', not {type}"
        return self._context.error(base, message)

    def changeable(self, value: Expression, what: str) -> Expression:
        """Check that it is a variable which may be assigned to here."""
        context = self._context
        if context.turbo:
            value = self._assignable(value)
        if isinstance(value, tree.Access):
            variable = value.variable
            if variable in context.controls and context.dialect.mode == "tp":
                variable.changed_by = context.routine
            elif variable in context.controls:
                message = f"'{variable.name}' cannot be changed inside the for loop it controls"
                context.error(value, message, "a while loop can change its own counter")
            elif variable.owner is not context.routine:
                variable.changed_by = context.routine
        elif value.type is not UNKNOWN and not is_variable(value):
            hint = None
            if self._is_result(tree.whole(value)):
                hint = "build the result in a variable, then assign that to the function's name"
            return context.error(value, f"{what} must be a variable", hint)
        return value

    def _assignable(self, value: Expression) -> Expression:
        """In the Turbo dialect a cast can be a variable, and so can a function's bare name."""
        match value:
            case tree.Index() | tree.FieldAccess():
                type = value.base.type
                if not isinstance(type, types.DynamicArray) or type.is_open:  # else it is shared
                    value.base = self._assignable(value.base)
            case tree.Access(variable=variable) if variable.is_constant:
                message = f"'{variable.name}' is a const parameter, so it cannot be changed"
                self._context.error(value, message)
            case tree.RoutineCall(routine=routine) if routine.result and self._is_result(value):
                return self.access(value.at, routine.result)
            case tree.Operation(name="same", operands=[Expression() as inner]):
                retyped = copy(self.changeable(inner, "what is cast"))
                retyped.type = value.type
                return retyped
            case tree.Cast(operand=inner):
                from scriptlangs.pascal.checker.overlays import overlaid, overlaps

                if overlaps(inner.type, value.type):
                    self.alias(inner := self.changeable(inner, "what is cast"))
                    return overlaid(inner, value.type)
        return value

    def called(self, value: Expression) -> Expression:
        """A variable that holds a function without parameters stands for its call."""
        routine = value.type.routine if isinstance(value.type, Procedural) else None
        if routine and routine.result and not routine.parameters:
            call = tree.RoutineCall(value.at, routine.type, routine, [], value)
            call.span = value.span
            return call
        return value

    def _is_result(self, value: Expression) -> bool:
        if isinstance(value, tree.RoutineCall):
            return not value.arguments and self._context.is_inside(value.routine)
        inner = value.variable if isinstance(value, tree.ValueOf) else None
        return isinstance(inner, tree.Access) and inner.variable.is_result

    def alias(self, value: Expression) -> None:
        """Note that something will refer to a variable, so that it gets a place of its own."""
        if isinstance(value, tree.Index) and isinstance(value.base.type, types.String):
            value = value.base
        if isinstance(value, tree.Access):
            value.variable.is_aliased = True

    def hold(self, value: Expression) -> None:
        """Note that a reference to a variable lasts while other statements run."""
        if isinstance(tree.whole(value), tree.Buffer):
            self._context.uses.add("held buffer")

    def coerce(self, value: Expression, target: Type, what: str) -> Expression:
        """`value` as a value of `target`, if it is assignment compatible."""
        if not is_assignable(value.type, target) and (call := self.called(value)) is not value:
            return self.coerce(call, target, what)
        if not is_assignable(value.type, target):
            from scriptlangs.pascal.checker.advice import on_mismatch

            message = f"{what} must be {target}, not {describe(value)}"
            if value.type is target:
                message = f"{what} is or holds a file, which cannot be copied"
            return self._context.error(value, message, on_mismatch(value, target))
        if isinstance(value, tree.Constant):
            self._check_fit(value, target, what)
        elif isinstance(value, tree.SetConstructor) and isinstance(target, types.Set):
            for first, *last in value.members:
                if isinstance(first, tree.Constant) and target.base and not last:
                    self._check_fit(first, target.base, "the member")
        return assigned(value, target)

    def _check_fit(self, constant: tree.Constant, target: Type, what: str) -> None:
        value, foresee = constant.value, self._context.foresee
        if isinstance(target, Ordinal) and isinstance(constant.type, Ordinal):
            if isinstance(value, int) and not target.low <= value <= target.high:
                foresee(
                    constant, f"{what} is {target.show(value)}, which is outside {target.bounds}"
                )
        elif (
            isinstance(target, types.String)
            and isinstance(value, bytes)
            and value[target.capacity :]
        ):
            foresee(constant, f"{describe(constant)} does not fit in {target}")
