"""Blocks: their sections and routines."""

from collections.abc import Callable, Sequence

from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.checker.context import Context
from scriptlangs.pascal.checker.expressions import Expressions
from scriptlangs.pascal.checker.labels import Labels
from scriptlangs.pascal.checker.new_types import NewTypes
from scriptlangs.pascal.checker.scopes import Scope
from scriptlangs.pascal.checker.statements import Statements
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.symbols import NamedConstant, Routine, Variable, congruent
from scriptlangs.pascal.model.types import UNKNOWN, Type
from scriptlangs.pascal.syntax import nodes

_ORDER = ("label", "const", "type", "var", "routine")


class Declarations:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._scopes = context.scopes
        self._error = context.error
        self.expressions = Expressions(context)
        self._labels = Labels(context)
        self._preambles: list[list[tree.Statement]] = []  # the initial values of each open routine
        self._types = NewTypes(
            self.expressions, lambda it: self._heading(it, context.routine, it.span)
        )
        self._statements = Statements(self.expressions, self._labels)

    def declare(
        self,
        declarations: Sequence[nodes.Declaration | Callable[[], None]],
        use: Callable[[nodes.Uses], None] | None = None,
        take_heading: Callable[[nodes.ProgramHeading], bool] = lambda _: False,
    ) -> list[tree.Body]:
        """Check the declarations of one block, and give the bodies of its routines.

        A function among them is called in its turn.
        """
        context, stage = self._context, -1
        routines = [each for each in declarations if isinstance(each, nodes.RoutineDeclaration)]
        names = {context.dialect.fold(each.heading.name.name) for each in routines}
        self._scopes.innermost.routine_names = names
        announced: list[tuple[nodes.Name, Routine]] = []
        bodies = []
        for node in declarations:
            if not isinstance(node, nodes.Declaration):
                node()
                continue
            if isinstance(node, nodes.Uses):
                if use:
                    use(node)
                else:
                    self._error(node, "'uses' can only stand at the start of a program or a unit")
                continue
            if isinstance(node, nodes.ProgramHeading):
                if not take_heading(node):
                    self._error(node, "a program heading can only stand at the start of a program")
                continue
            word = node.word if isinstance(node, nodes.Section) else "routine"
            if context.iso and word != "routine" and _ORDER.index(word) <= stage:
                hint = "the order is label, const, type, var, then the routines, each part once"
                context.report.error(
                    node.at, f"in standard Pascal '{word}' cannot stand here", hint
                )
            stage = max(stage, _ORDER.index(word))
            if isinstance(node, nodes.Section):
                self._section(node)
            elif isinstance(node, nodes.RoutineDeclaration):
                self._types.resolve(is_final=True)
                routine = self._routine(node)
                if node.body is None:
                    announced.append((node.heading.name, routine))
                else:
                    bodies.append(self._body(routine, node, node.body))
                    first = self._scopes.innermost.symbols.get(context.dialect.fold(routine.name))
                    context.report.symbols.add_body(first, node.span)
                    context.report.symbols.imports.append((node.span, routine.parameters))
        self._types.resolve(is_final=True)
        for name, routine in announced:
            if routine.is_forward and not (
                context.reads_rows or context.report.may_define(name.name)
            ):
                message = f"'{routine.name}' is declared forward, but its body never follows"
                if not context.report.has_lost_the_rest:
                    is_outermost = context.routine is context.main
                    context.report.syntax_error(name, message, incomplete=is_outermost)
        return bodies

    def statements(self, body: nodes.Compound) -> tree.Compound:
        """Check the statements of the block whose declarations came last."""
        region = self._labels.next_number()
        checked = self._statements.sequence(body.at, body.statements, region)
        if self._context.mark:
            self._context.mark(nodes.Block(body.at, [], body), checked)
        if self._context.turbo and self._labels.has_inward_jump():
            from scriptlangs.pascal.checker.turbo.inward_jumps import Flattener

            flattener = Flattener(self._context, region, self._labels.next_number)
            flattener.add(checked)
            checked.statements = flattener.statements
        is_main = self._context.routine is self._context.main
        for scope in self._scopes if is_main else [self._scopes.innermost]:
            if scope.parent:
                self._labels.close(list(scope.symbols.values()), region)
        return checked

    def _section(self, section: nodes.Section) -> None:
        context = self._context
        for item in section.items:
            match item:
                case nodes.Variables():
                    self._variables(item)
                case nodes.TypeDefinition():
                    self._types.define(item)
                case nodes.ConstantDefinition():
                    value = self.expressions.constant(item.value)
                    constant = NamedConstant(item.name.name, UNKNOWN, 0)
                    if isinstance(value, tree.Constant) and not context.report.is_in_doubt(item):
                        constant.type, constant.value = value.type, value.value
                    context.declare(item.name, constant)
                case nodes.Name():
                    self._labels.declare(item)
        if section.word == "type":
            self._types.resolve(is_final=context.iso)

    def _variables(self, group: nodes.Variables) -> None:
        context, type = self._context, self._types.declared(group, group.type)
        self._types.check_size(group.type or group, type)
        for each in group.names:
            # A typed constant keeps its value from call to call, as the program's variables do.
            owner = context.main if group.mode == "const" else context.routine
            variable = Variable(each.name, type, owner, self._scopes.innermost.depth)
            variable.serial = context.serial if owner is context.routine else context.next_serial()
            if context.is_interactive and owner is context.main:
                variable.is_aliased = variable.is_shared = True  # a later entry may need either
            if context.reads_rows and types.is_simple(type):
                variable.owner, variable.is_aliased, variable.serial = None, True, 0
                variable.default = self._default(group.value, type) or NamedConstant("", type, 0)
            else:
                owner.variables.append(variable)
                self._initialise(variable, group.value)
            context.declare(each, variable)

    def _initialise(self, variable: Variable, value: nodes.Expression | None) -> None:
        if value:
            from scriptlangs.pascal.checker.turbo.initial_values import initialise

            target = self.expressions.variables.access(value.at, variable)
            is_static = variable.owner is self._context.main
            statements = self._context.openings if is_static else self._preambles[-1]
            statements += initialise(self.expressions, target, value)

    def _default(self, node: nodes.Expression | None, type: Type) -> NamedConstant | None:
        if node is None:
            return None
        value = self.expressions.constant(node)
        self.expressions.variables.coerce(value, type, "the default value")
        if (
            isinstance(value, tree.Constant)
            and isinstance(type, types.String)
            and isinstance(value.value, int)
            and types.is_char(value.type)
        ):
            return NamedConstant("", type, bytes([value.value]))
        return NamedConstant("", value.type, value.value if isinstance(value, tree.Constant) else 0)

    def _routine(self, node: nodes.RoutineDeclaration) -> Routine:
        context, heading, scope = self._context, node.heading, self._scopes.innermost
        name, key = heading.name, context.dialect.fold(heading.name.name)
        routine = scope.symbols.get(key)
        if context.turbo and isinstance(routine, Routine):
            return self._another_of_its_name(node, routine)
        if (
            isinstance(routine, Routine)
            and routine.is_forward
            and isinstance(node.body, nodes.Block)
        ):
            context.note_use(name, routine)
            if heading.is_function != bool(routine.result):
                self._error(name, f"'{name.name}' was declared forward as a {routine.kind}")
            elif heading.parameters or heading.result:
                message = "the heading of a forward routine is not repeated with its body"
                self._error(heading, message, f"write only: {routine.kind} {name.name};")
        else:
            if isinstance(routine, Routine) and routine.is_replaceable:
                del scope.symbols[key]
            routine = self._heading(heading, context.routine, node.span)
            context.declare(name, routine)
        routine.is_forward = node.body is None
        return routine

    def _another_of_its_name(self, node: nodes.RoutineDeclaration, first: Routine) -> Routine:
        """The body of a forward routine, whose heading may be repeated, or else an overload."""
        context, heading, others = self._context, node.heading, first.overloads or [first]
        aside = Report(Source(""))
        with context.elsewhere(aside, context.dialect, Scope(self._scopes.innermost)):
            probe = self._heading(heading, context.routine, node.span)
        is_bare = (
            not (heading.parameters or heading.result) and len(others) == 1 and first.is_forward
        )
        routine = first if is_bare else next((it for it in others if congruent(it, probe)), None)
        if routine is None:
            routine = self._heading(heading, context.routine, node.span)
            routine.serial, first.overloads = context.next_serial(), [*others, routine]
        elif not routine.is_forward or node.body is None:
            self._error(heading.name, f"'{first.name}' is already declared in this block")
            routine = self._heading(heading, context.routine, node.span)
        else:
            context.report.symbols.adopt_uses(aside.symbols)
            groups = [each for each in heading.parameters if isinstance(each, nodes.Variables)]
            names = [name for group in groups for name in group.names]
            for name, parameter in zip(names, routine.parameters, strict=False):
                context.note_use(name, parameter)
        context.note_use(heading.name, first)
        routine.is_forward = node.body is None
        return routine

    def _heading(self, heading: nodes.Heading, parent: Routine, span: tuple[int, int]) -> Routine:
        """A routine, or a parameter that is one. Its parameters hold within `span`."""
        context, depth = self._context, self._scopes.innermost.depth
        context.limit_depth(heading, depth - 1, "routines")
        routine = Routine(heading.name.name, parent, depth)
        routine.serial = context.serial
        routine.is_overloaded = heading.name.at in context.switches.overloaded
        routine.is_garbled = context.report.is_in_doubt(heading)
        with self._scopes.inner(span):
            for group in heading.parameters:
                if isinstance(group, nodes.Heading):
                    routine.parameters.append(self._heading(group, routine, group.span))
                    context.declare(group.name, routine.parameters[-1])
                    routine.section_sizes.append(1)
                else:
                    routine.parameters += self._parameters(group, routine)
                    routine.section_sizes.append(len(group.names))
        if heading.is_function:
            routine.type = UNKNOWN if routine.is_garbled else self._result_type(heading)
            routine.result = Variable(routine.name, routine.type, routine, depth + 1)
        return routine

    def _parameters(self, group: nodes.Variables, routine: Routine) -> list[Variable]:
        type, by_reference = self._parameter_type(group, routine), group.mode in ("var", "out")
        if type.holds_file and not by_reference and group.mode != "const":
            hint = "write 'var' before its name"
            type = self._error(group, "a file can only be passed as a var parameter", hint).type
        parameters = [Variable(each.name, type, routine, routine.depth + 1) for each in group.names]
        for name, parameter in zip(group.names, parameters, strict=True):
            # What stands for an open array or for bytes is a reference already.
            is_view = group.type is None or isinstance(group.type, nodes.DynamicArrayOf)
            parameter.is_parameter, parameter.by_reference = True, by_reference and not is_view
            parameter.is_constant, parameter.is_copied = group.mode == "const", not group.mode
            parameter.is_out = group.mode == "out"
            parameter.default = self._default(group.value, type)
            self._context.declare(name, parameter)
        return parameters

    def _parameter_type(self, group: nodes.Variables, routine: Routine) -> Type:
        if routine.is_garbled:
            return UNKNOWN
        if group.type is None:
            from scriptlangs.pascal.model.turbo import UNTYPED

            return UNTYPED
        type = self._types.named(group.type)
        if isinstance(group.type, nodes.DynamicArrayOf) and isinstance(type, types.DynamicArray):
            type.is_open = True
        return type

    def _result_type(self, heading: nodes.Heading) -> Type:
        if heading.result is None:
            message = f"the function '{heading.name.name}' needs a result type"
            hint = "add it after the parameters, as in ': integer'"
            return self._error(heading.name, message, hint).type
        type = self._types.named(heading.result)
        if type.holds_file:
            return self._error(heading.result, "a function cannot give a file").type
        if type is not UNKNOWN and not isinstance(type, types.Ordinal | types.Real | types.Pointer):
            self._context.extension(heading.result, f"functions that give {type}")
        return type

    def _body(
        self, routine: Routine, node: nodes.RoutineDeclaration, block: nodes.Block | nodes.External
    ) -> tree.Body:
        if isinstance(block, nodes.External):
            self._external(routine, block)
            return tree.Body(node.at, routine, [], None)
        context, report = self._context, self._context.report
        outer, context.routine = context.routine, routine
        self._preambles.append(
            [
                _emptying(node.at, it)
                for it in routine.parameters
                if isinstance(it, Variable) and _starts_empty(it)
            ]
        )
        with self._scopes.inner(node.span) as implicit, self._scopes.inner(node.span) as scope:
            scope.depth = implicit.depth
            if routine.result and context.turbo:
                routine.variables.append(routine.result)
                if context.dialect.is_object_pascal or not self._scopes.find("result"):
                    implicit.symbols["result"] = routine.result
            scope.symbols = {context.dialect.fold(each.name): each for each in routine.parameters}
            inner = self.declare(block.declarations)
            errors = report.error_count
            statements = self.statements(block.body)
        statements.statements[:0] = self._preambles.pop()
        context.routine = outer
        is_sound = errors == report.error_count and not report.is_in_doubt(node)
        if routine.result and not (routine.assigns_result or context.turbo) and is_sound:
            message = f"the function '{routine.name}' never sets its result"
            hint = f"assign it to the function's name: {routine.name} := ..."
            (report.error if context.iso else report.warning)(node.heading.name, message, hint)
        return tree.Body(node.at, routine, inner, statements)

    def _external(self, routine: Routine, node: nodes.External) -> None:
        routine.external = node.library, node.symbol or routine.name.encode()
        self._context.uses.add("external")
        for each in routine.parameters:
            if isinstance(each, Routine) or not types.is_storable(each.type):
                self._error(node, f"'{each.name}' cannot be passed to an external routine")
            elif isinstance(each.type, types.Record | types.Set) and not each.by_reference:
                self._error(node, f"an external routine takes '{each.name}' only with 'var'")
        type = routine.type
        if type.is_aggregate or isinstance(type, types.Set) or not types.is_storable(type):
            self._error(node, f"an external function cannot give {type}")


def _starts_empty(parameter: Variable) -> bool:
    """As an `out` parameter does that is a long string or a dynamic array."""
    type = parameter.type
    return (
        parameter.is_out
        and parameter.by_reference
        and type.holds_handle
        and isinstance(type, types.String | types.DynamicArray)
    )


def _emptying(at: int, variable: Variable) -> tree.Statement:
    type = variable.type
    return tree.Assignment(
        at, tree.Access(at, type, variable), tree.Operation(at, type, "fresh", [])
    )
