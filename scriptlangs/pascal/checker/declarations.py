"""Blocks: their sections and routines."""

from collections.abc import Callable

from scriptlangs.pascal.checker.context import Context
from scriptlangs.pascal.checker.expressions import Expressions
from scriptlangs.pascal.checker.labels import Labels
from scriptlangs.pascal.checker.new_types import NewTypes
from scriptlangs.pascal.checker.statements import Statements
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.symbols import NamedConstant, Routine, Variable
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
        self._types = NewTypes(self.expressions)
        self._statements = Statements(self.expressions, self._labels)

    def declare(
        self,
        declarations: list[nodes.Declaration],
        take_heading: Callable[[nodes.ProgramHeading], bool] = lambda _: False,
    ) -> list[tree.Body]:
        """Check the declarations of one block, and give the bodies of its routines."""
        context, stage = self._context, -1
        routines = [each for each in declarations if isinstance(each, nodes.RoutineDeclaration)]
        names = {context.dialect.fold(each.heading.name.name) for each in routines}
        self._scopes.innermost.routine_names = names
        announced: list[tuple[nodes.Name, Routine]] = []
        bodies = []
        for node in declarations:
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
        self._types.resolve(is_final=True)
        for name, routine in announced:
            if routine.is_forward and not context.report.may_define(name.name):
                message = f"'{routine.name}' is declared forward, but its body never follows"
                if not context.report.has_lost_the_rest:
                    is_outermost = context.routine is context.main
                    context.report.syntax_error(name, message, incomplete=is_outermost)
        return bodies

    def statements(self, body: nodes.Compound) -> tree.Compound:
        """Check the statements of the block whose declarations came last."""
        region = self._labels.next_number()
        checked = self._statements.sequence(body.at, body.statements, region)
        is_main = self._context.routine is self._context.main
        for scope in self._scopes if is_main else [self._scopes.innermost]:
            if scope.parent:
                self._labels.close(scope.symbols.values(), region)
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
        self._types.check_size(group.type, type)
        for each in group.names:
            variable = Variable(each.name, type, context.routine, self._scopes.innermost.depth)
            if context.is_interactive and context.routine is context.main:
                variable.is_aliased = variable.is_shared = True  # a later entry may need either
            context.routine.variables.append(variable)
            context.declare(each, variable)

    def _routine(self, node: nodes.RoutineDeclaration) -> Routine:
        context, heading, scope = self._context, node.heading, self._scopes.innermost
        name, key = heading.name, context.dialect.fold(heading.name.name)
        routine = scope.symbols.get(key)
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
        routine.is_forward = node.body is None
        return routine

    def _heading(self, heading: nodes.Heading, parent: Routine, span: tuple[int, int]) -> Routine:
        """Declare a routine, or a parameter that is one. Its parameters hold within `span`."""
        context, depth = self._context, self._scopes.innermost.depth
        context.limit_depth(heading, depth - 1, "routines")
        routine = Routine(heading.name.name, parent, depth)
        routine.is_garbled = context.report.is_in_doubt(heading)
        with self._scopes.inner(span):
            for group in heading.parameters:
                if isinstance(group, nodes.Heading):
                    routine.parameters.append(self._heading(group, routine, group.span))
                    routine.section_sizes.append(1)
                else:
                    routine.parameters += self._parameters(group, routine)
                    routine.section_sizes.append(len(group.names))
        if heading.is_function:
            routine.type = UNKNOWN if routine.is_garbled else self._result_type(heading)
            routine.result = Variable(routine.name, routine.type, routine, depth + 1)
        context.declare(heading.name, routine)
        return routine

    def _parameters(self, group: nodes.Variables, routine: Routine) -> list[Variable]:
        type = UNKNOWN if routine.is_garbled else self._types.named(group.type)
        if type.holds_file and not group.by_reference:
            hint = "write 'var' before its name"
            type = self._error(group, "a file can only be passed as a var parameter", hint).type
        parameters = [Variable(each.name, type, routine, routine.depth + 1) for each in group.names]
        for name, parameter in zip(group.names, parameters, strict=True):
            parameter.is_parameter, parameter.by_reference = True, group.by_reference
            self._context.declare(name, parameter)
        return parameters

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
        with self._scopes.inner(node.span) as scope:
            scope.symbols = {context.dialect.fold(each.name): each for each in routine.parameters}
            inner = self.declare(block.declarations)
            errors = report.error_count
            statements = self.statements(block.body)
        context.routine = outer
        is_sound = errors == report.error_count and not report.is_in_doubt(node)
        if routine.result and not routine.assigns_result and is_sound:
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
