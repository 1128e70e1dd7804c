"""Blocks: their declarations, routines and the program heading."""

from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.report import Report
from scriptlangs.pascal import nodes, types
from scriptlangs.pascal.checker.denoters import MAX_DEPTH, Denoters, Referrer
from scriptlangs.pascal.checker.scopes import Scope
from scriptlangs.pascal.checker.statements import label_key
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.symbols import Label, NamedConstant, Routine, Variable
from scriptlangs.pascal.types import UNKNOWN, Type

_ORDER = ("label", "const", "type", "var", "routine")
_PASCAL_P_FILES = {"prd": "reset", "prr": "rewrite"}


class Checker(Denoters):
    def __init__(self, report: Report, dialect: Dialect) -> None:
        super().__init__(report, dialect)
        self.controls, self.regions, self.jumps = [], [], {}
        self.waiting: list[Referrer] = []
        self._heading: nodes.ProgramHeading | None = None
        self._openings: list[nodes.Statement] = []

    def program(self, block: nodes.Block) -> nodes.CheckedProgram:
        first = block.declarations[0] if block.declarations else block
        if self.iso and not isinstance(first, nodes.ProgramHeading):
            hint = "start with, for example: program example(input, output);"
            self.error(first.at, "a standard program starts with its heading", hint)
        self.declarations(block.declarations)
        parameters = self._program_parameters()
        self.body(block.body)
        self.report.raise_errors()
        block.body.statements[:0] = self._openings
        return nodes.CheckedProgram(block, self.main, parameters, frozenset(self.uses))

    def _program_heading(self, node: nodes.ProgramHeading, siblings: list[Node]) -> None:
        if self._heading or self.routine is not self.main or self.is_interactive:
            self.error(node.at, "a program heading can only stand at the start of a program")
            return
        self._heading = node
        self.scope = Scope(self.scope)  # what was included above the heading can be redefined
        declared = {
            self.dialect.fold(name.name)
            for section in siblings
            if isinstance(section, nodes.Section) and section.kind == "var"
            for group in section.items
            for name in group.names
        }
        seen = set()
        for each in node.parameters:
            key = self.dialect.fold(each.name)
            if key in seen:
                self.error(each.at, f"'{each.name}' is in the heading twice")
            elif self.iso and key in ("input", "output"):
                self.declare(each.at, each.name, self.builtin_variable(key))
            elif key in _PASCAL_P_FILES and key not in declared:
                self._declare_pascal_p_file(each)
            seen.add(key)

    def _declare_pascal_p_file(self, name: nodes.Name) -> None:
        """The Pascal-P compilers predeclare two more text files, and open them."""
        self.report.warning(
            name.at, f"'{name.name}' is not declared; it is taken as Pascal-P's file"
        )
        self._variables(nodes.Variables(name.at, [name], nodes.Name(name.at, "text"), False))
        opener = nodes.Name(name.at, _PASCAL_P_FILES[self.dialect.fold(name.name)])
        call = nodes.Call(name.at, opener, [name])
        self._openings.append(self.statement(nodes.CallStatement(name.at, call)))
        self.scope.borrowed.clear()

    def _program_parameters(self) -> list[Variable]:
        found = []
        for each in self._heading.parameters if self._heading else ():
            key = self.dialect.fold(each.name)
            if key in ("input", "output"):
                continue
            variable = self.scope.symbols.get(key)
            if not isinstance(variable, Variable):
                hint = f"declare it under 'var', for example: {each.name}: text;"
                self.error(each.at, f"the program parameter '{each.name}' is not a variable", hint)
                continue
            found.append(variable)
            if not isinstance(variable.type, types.File | types.String):
                message = f"'{each.name}' is not a file or a string, so its argument is ignored"
                self.report.warning(each.at, message)
        return found

    def declarations(self, declarations: list[Node]) -> None:
        stage = -1
        self.scope.routine_names = {
            self.dialect.fold(each.heading.name)
            for each in declarations
            if isinstance(each, nodes.RoutineDeclaration)
        }
        for node in declarations:
            if isinstance(node, nodes.ProgramHeading):
                self._program_heading(node, declarations)
                continue
            kind = node.kind if isinstance(node, nodes.Section) else "routine"
            if self.iso and kind != "routine" and _ORDER.index(kind) <= stage:
                hint = "the order is label, const, type, var, then the routines, each part once"
                self.error(node.at, f"in standard Pascal '{kind}' cannot stand here", hint)
            stage = max(stage, _ORDER.index(kind))
            if isinstance(node, nodes.Section):
                self._section(node)
            elif isinstance(node, nodes.RoutineDeclaration):
                self._resolve_waiting(is_final=True)
                self._routine(node)
        self._resolve_waiting(is_final=True)
        for node in declarations:
            if isinstance(node, nodes.RoutineDeclaration) and node.routine:
                name = node.routine.name
                if node.routine.is_forward:
                    message = f"'{name}' is declared forward, but its body never follows"
                    self.report.syntax_error(node.at, message, incomplete=self.routine is self.main)

    def body(self, body: nodes.Compound) -> None:
        self.statement(body)
        scopes = [self.scope] if self.routine is not self.main else self.scopes()
        for scope in scopes:
            for symbol in scope.symbols.values():
                if isinstance(symbol, Label):
                    self.check_jumps(symbol, body)

    def _section(self, section: nodes.Section) -> None:
        if section.kind == "type":
            self._types(section.items)
            return
        for item in section.items:
            if section.kind == "label":
                self.declare(item.at, label_key(item.name), Label(item.name, item.at, self.routine))
            elif section.kind == "const":
                value = self.constant_value(item.value)
                self.declare(
                    item.at, item.name, NamedConstant(value.type, getattr(value, "value", 0))
                )
            else:
                self._variables(item)

    def _types(self, definitions: list[nodes.Definition]) -> None:
        self.pending = []
        for each in definitions:
            type = self.denoted(each.value)
            type.name = type.name or each.name
            self.declare(each.at, each.name, type)
        self.waiting += self.pending
        self.pending = None
        self._resolve_waiting(is_final=self.iso)

    def _resolve_waiting(self, is_final: bool) -> None:
        """In Irie a pointer's target can be in a later type section, above the next routine."""
        waiting, self.waiting = self.waiting, []
        for type, name in waiting:
            if is_final or self.find(name.name) is not None:
                self.resolve(type, name)
            else:
                self.waiting.append((type, name))

    def _variables(self, group: nodes.Variables) -> None:
        type = self.denoted(group.denoter)
        self.check_size(group.denoter.at, type)
        for each in group.names:
            variable = Variable(each.name, type, self.routine, self.scope.depth)
            if self.is_interactive and self.routine is self.main:
                variable.is_aliased = variable.is_shared = True  # a later entry may need either
            self.routine.variables.append(variable)
            self.declare(each.at, each.name, variable)

    def _routine(self, node: nodes.RoutineDeclaration) -> None:
        heading = node.heading
        routine = self.scope.symbols.get(self.dialect.fold(heading.name))
        if (
            isinstance(routine, Routine)
            and routine.is_forward
            and isinstance(node.body, nodes.Block)
        ):
            self._resume(routine, heading)
        else:
            if isinstance(routine, Routine) and routine.is_replaceable:
                del self.scope.symbols[self.dialect.fold(heading.name)]
            routine = Routine(heading.name, self.routine, self.scope.depth)
            self._signature(routine, heading)
            self.declare(heading.at, heading.name, routine)
        node.routine = routine
        routine.is_forward = node.body is None
        if isinstance(node.body, nodes.External):
            self._external(routine, node.body)
        elif node.body:
            self._routine_block(routine, heading, node.body)

    def _resume(self, routine: Routine, heading: nodes.Heading) -> None:
        kind = "function" if routine.result else "procedure"
        if heading.is_function != bool(routine.result):
            self.error(heading.at, f"'{heading.name}' was declared forward as a {kind}")
        elif heading.parameters or heading.result:
            message = "the heading of a forward routine is not repeated with its body"
            self.error(heading.at, message, f"write only: {kind} {heading.name};")

    def _signature(self, routine: Routine, heading: nodes.Heading) -> None:
        if self.scope.depth > MAX_DEPTH + 1:
            self.error(heading.at, f"routines are nested more than {MAX_DEPTH} levels deep")
            self.report.fail()
        with self.inner_scope() as scope:
            for group in heading.parameters:
                if isinstance(group, nodes.Heading):
                    formal = Routine(group.name, routine, scope.depth)
                    self._signature(formal, group)
                    self.declare(group.at, group.name, formal)
                    routine.parameters.append(formal)
                    routine.section_sizes.append(1)
                    continue
                type = self.named_type(group.denoter)
                if type.holds_file and not group.by_reference:
                    self.error(group.at, "a file can only be passed as a var parameter")
                    type = UNKNOWN
                for each in group.names:
                    parameter = Variable(each.name, type, routine, scope.depth)
                    parameter.is_parameter, parameter.by_reference = True, group.by_reference
                    self.declare(each.at, each.name, parameter)
                    routine.parameters.append(parameter)
                routine.section_sizes.append(len(group.names))
        if heading.is_function:
            routine.result = Variable(
                routine.name, self._result_type(heading), routine, scope.depth
            )

    def _result_type(self, heading: nodes.Heading) -> Type:
        if heading.result is None:
            hint = "add it after the parameters, as in ': integer'"
            self.error(heading.at, f"the function '{heading.name}' needs a result type", hint)
            return UNKNOWN
        type = self.named_type(heading.result)
        if type.holds_file:
            self.error(heading.result.at, "a function cannot give a file")
            return UNKNOWN
        if type is not UNKNOWN and not isinstance(type, types.Ordinal | types.Real | types.Pointer):
            self.extension(heading.result.at, f"functions that give {type}")
        return type

    def _routine_block(self, routine: Routine, heading: nodes.Heading, block: nodes.Block) -> None:
        outer, self.routine = self.routine, routine
        with self.inner_scope() as scope:
            scope.symbols = {self.dialect.fold(each.name): each for each in routine.parameters}
            self.declarations(block.declarations)
            errors = self.report.error_count
            self.body(block.body)
        self.routine = outer
        if routine.result and not routine.assigns_result and errors == self.report.error_count:
            report = self.report.error if self.iso else self.report.warning
            report(heading.at, f"the function '{routine.name}' never sets its result")

    def _external(self, routine: Routine, node: nodes.External) -> None:
        routine.external = node
        self.uses.add("external")
        for each in routine.parameters:
            if isinstance(each, Routine) or not types.is_storable(each.type):
                self.error(node.at, f"'{each.name}' cannot be passed to an external routine")
            elif isinstance(each.type, types.Record | types.Set) and not each.by_reference:
                self.error(node.at, f"an external routine takes '{each.name}' only with 'var'")
        type = routine.result.type if routine.result else UNKNOWN
        if type.is_aggregate or isinstance(type, types.Set) or not types.is_storable(type):
            self.error(node.at, f"an external function cannot give {type}")
