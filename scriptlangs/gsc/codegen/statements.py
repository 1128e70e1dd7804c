"""The statements of one function or block, and the lifetimes of its variables."""

import ast
from collections.abc import Iterable, Sequence

from scriptlangs.core.pyast import Builder
from scriptlangs.gsc import nodes
from scriptlangs.gsc.analysis import Analysis
from scriptlangs.gsc.checker import assigned
from scriptlangs.gsc.codegen.expressions import Expressions
from scriptlangs.gsc.codegen.locations import Locations
from scriptlangs.gsc.codegen.names import default_of, variable_name


class Body:
    """One use generates one body.

    A variable that a `while` creates dies with the loop. Whether the loop created it is known
    only at run time, so such a variable has a flag that says if it exists.
    """

    def __init__(
        self,
        build: Builder,
        analysis: Analysis,
        locations: Locations,
        statements: list[nodes.Statement],
        owner: nodes.Statement | None,
    ) -> None:
        self._build = build
        self._locations = locations
        self._statements = statements
        self._owner = owner
        declared = owner.parameters if isinstance(owner, nodes.Function) else []
        parameters = {each.name for each in declared}
        targets = set(assigned(statements))
        self._locals = targets - analysis.globals - parameters
        self.globals_set = {variable_name(each) for each in targets - self._locals - parameters}
        self._values = Expressions(build, analysis, locations, self._locals | parameters)
        # The top level creates the globals, so its loops cannot count on them.
        self._existing = parameters | set(analysis.globals if owner else analysis.presets)
        self._flagged: set[str] = set()
        self._may_need_flag = set(assigned(_loops(statements))) - self._existing
        self._created: list[str] = []  # by the innermost loop, if they did not exist
        self._loop_depth = 0

    def generate(self) -> list[ast.stmt]:
        build = self._build
        body = self._block(self._statements)
        unset = sorted(self._locals - self._set_before_use())
        return [
            *(self._reset(name) for name in unset),
            *(build.assign(_flag(name), build.constant(False)) for name in sorted(self._flagged)),
            *body,
        ]

    def _set_before_use(self) -> set[str]:
        mentioned: set[str] = set()
        found: set[str] = set()
        for statement in self._statements if self._locals else ():
            names = nodes.variables_in(statement)
            match statement:
                case nodes.Command(_, "set", nodes.Variable(_, name)) if name not in mentioned:
                    found.update([] if name in names[1:] else [name])
            mentioned.update(names)
        return found

    def _reset(self, name: str) -> ast.stmt:
        return self._build.assign(variable_name(name), self._build.constant(default_of(name)))

    def _block(self, statements: Sequence[nodes.Statement]) -> list[ast.stmt]:
        """What the block creates may not exist after it, since it may not run."""
        known = len(self._created)
        block: list[ast.stmt] = []
        for statement in statements:
            with self._build.at(statement.at):
                block += self._statement(statement)
        self._existing.difference_update(self._created[known:])
        return block

    def _statement(self, node: nodes.Statement) -> list[ast.stmt]:
        build, values = self._build, self._values
        match node:
            case nodes.Command(_, _, nodes.Location(_, name)):
                if node.verb == "set":
                    return [self._locations.set(name, values.text(node.arguments[0]))]
                return [self._locations.edit(name, f"_{node.verb}", *self._edit_arguments(node))]
            case nodes.Command(_, _, nodes.Variable(_, name)):
                return self._assignment(name, node) + self._note_creation(name)
            case nodes.Print(_, verb, value):
                # Output that a loop or a recursion could pile up is not held back.
                can_wait = isinstance(self._owner, nodes.Rule) and not self._loop_depth
                printer = "_prerr" if verb == "prerr" else "_print" if can_wait else "_print_now"
                return [build.do(build.call(printer, values.line_of(value)))]
            case nodes.Evaluate(_, value):
                return [build.do(values.value(value))]
            case nodes.If(_, condition, then, otherwise):
                test = values.condition(condition)
                return [build.if_(test, self._block(then), self._block(otherwise))]
            case nodes.While():
                return self._loop(node)
            case nodes.Return(_, result):
                assert isinstance(self._owner, nodes.Function)
                name = self._owner.name
                if result is None:
                    return [build.return_(build.constant(default_of(name)))]
                return [build.return_(values.converted(result, name))]
        return [build.break_()]

    def _edit_arguments(self, command: nodes.Command) -> tuple[ast.expr, ast.expr]:
        index, argument = command.arguments
        convert = self._values.integer if command.verb == "delete" else self._values.text
        return self._values.integer(index), convert(argument)

    def _assignment(self, name: str, command: nodes.Command) -> list[ast.stmt]:
        build, values, variable = self._build, self._values, variable_name(name)
        value = command.arguments[-1]
        if self._inserts_at_end(name, command):
            return self._append(name, [value])
        if command.verb != "set":
            arguments = self._edit_arguments(command)
            edited = build.call("_edit", f"_{command.verb}", *arguments, variable)
            return [build.assign(variable, edited)]
        first, *rest = nodes.summands(value)
        if rest and name[0] == "$" and isinstance(first, nodes.Variable) and first.name == name:
            return self._append(name, rest)
        return [build.assign(variable, values.converted(value, name))]

    def _inserts_at_end(self, name: str, command: nodes.Command) -> bool:
        match command.verb, command.arguments:
            case "insert", [nodes.Call(_, "#length", [nodes.Variable() as measured]), value]:
                return measured.name == name and not self._values.calls_script([value])
        return False

    def _append(self, name: str, parts: list[nodes.Expression]) -> list[ast.stmt]:
        """Python appends without copying only to a local that holds the text's one reference."""
        build, variable = self._build, variable_name(name)
        whole = build.temporary("whole")
        block = [
            build.assign(whole, variable),
            build.assign("_text", self._values.joined(parts)),
            self._reset(name),
            build.update(whole, "+", "_text"),
        ]
        # On the same line, CPython 3.13 would fuse this with the append, which then copies.
        with build.at(parts[0].at):
            return [
                *block,
                build.assign(variable, whole),
                build.assign(whole, build.constant(None)),
            ]

    def _note_creation(self, name: str) -> list[ast.stmt]:
        if name in self._existing or name not in self._may_need_flag:
            return []
        self._existing.add(name)
        self._created.append(name)
        self._flagged.add(name)
        return [self._build.assign(_flag(name), self._build.constant(True))]

    def _loop(self, node: nodes.While) -> list[ast.stmt]:
        build = self._build
        test = self._values.condition(node.condition)
        outer, self._created = self._created, []
        self._loop_depth += 1
        body = self._block(node.body)
        self._loop_depth -= 1
        created, self._created = sorted(set(self._created)), outer
        block = [build.while_(test, body)]
        for name in created:
            existed = build.temporary("existed")
            forget = [self._reset(name), build.assign(_flag(name), build.constant(False))]
            block.insert(0, build.assign(existed, _flag(name)))
            block.append(build.if_(build.unary("not", existed), forget))
        return block


def _flag(name: str) -> str:
    return f"has_{variable_name(name)}"


def _loops(statements: Iterable[nodes.Statement]) -> list[nodes.While]:
    """The outermost loops."""
    found: list[nodes.While] = []
    for statement in statements:
        if isinstance(statement, nodes.While):
            found.append(statement)
        elif isinstance(statement, nodes.If):
            found += _loops(statement.then + statement.otherwise)
    return found
