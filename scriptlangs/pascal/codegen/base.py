"""The generator's state: names, constants and the function being written."""

import ast
from collections.abc import Callable
from typing import Any, NamedTuple

from scriptlangs.core.python.builder import Builder, Value, identifier
from scriptlangs.core.syntax.nodes import Node, children
from scriptlangs.pascal import nodes
from scriptlangs.pascal.codegen.facts import Facts
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.lexer import Switches
from scriptlangs.pascal.symbols import Routine, Variable

# Holds a value for the moment between a test and its use, so one name serves all.
SCRATCH = "_"
_RAW_WRITERS = {"fill", "move", "addr", "ptr", "external", "raw bytes"}


class Bounded(NamedTuple):
    """The code of an ordinal value, and the interval in which that value is known to lie."""

    code: ast.expr
    low: int
    high: int


class Function:
    """What is gathered while one Python function is written."""

    def __init__(self, routine: Routine) -> None:
        self.routine = routine
        self.globals: set[str] = set()
        self.nonlocals: set[str] = set()
        # The loops now open; one that dispatches gotos appears as its statement sequence.
        self.loops: list[nodes.Compound | None] = []


class Base:
    def __init__(self, program: nodes.CheckedProgram, dialect: Dialect, switches: Switches) -> None:
        self.program = program
        self.dialect = dialect
        self.iso = dialect.iso
        self.switches = switches
        # Raw bytes, or unchecked code, can leave a variable outside the range of its type.
        self.trusts_types = not (program.uses & _RAW_WRITERS or switches.unchecked)
        self.build = Builder()
        # The globals that generated code needs, the same for every run.
        self.constants: dict[str, Any] = {}
        # The statements that make the globals of one run.
        self.prelude: list[ast.stmt] = []
        self.function = Function(program.main)
        # The intervals of the variables of the for loops now open.
        self.counters: dict[Variable, tuple[int, int]] = {}
        self.facts: Facts = {}
        self._names: dict[object, str] = {}
        self._calling: dict[Node, bool] = {}

    def is_checked(self, node: Node) -> bool:
        return self.dialect.checks and node.at not in self.switches.unchecked

    def refer(self, thing: Any) -> str:
        """The global name of a runtime function, a type or another immutable object."""
        if id(thing) not in self._names:
            name = getattr(thing, "__name__", "")
            if not name[:1].isalpha() or name in self.constants:
                name = self.build.temporary(type(thing).__name__.lower())
            self._names[id(thing)] = name
            self.constants[name] = thing
        return self._names[id(thing)]

    def prepared(self, path: str, *arguments: Any) -> str:
        """The global that holds `machine.path`, or its result for the given objects."""
        key = (path, *arguments)
        if key not in self._names:
            code: Value = "machine"
            for part in path.split("."):
                code = self.build.attribute(code, part)
            if arguments:
                code = self.build.call(code, *map(self.refer, arguments))
            self._names[key] = self.build.temporary(part)
            self.prelude.append(self.build.assign(self._names[key], code))
        return self._names[key]

    def invoke(self, function: Callable[..., Any], *arguments: Value) -> ast.expr:
        return self.build.call(self.refer(function), *arguments)

    def text(self, text: str) -> ast.expr:
        return self.build.constant(text)

    def name_of(self, symbol: Variable | Routine) -> str:
        kind = "r" if isinstance(symbol, Routine) else "result" if symbol.is_result else "v"
        return identifier(f"{kind}{symbol.depth}", symbol.name)

    def reusable(self, code: ast.expr) -> tuple[ast.expr, ast.expr]:
        """Code that evaluates a value once, and code that gives it again right afterwards."""
        if isinstance(code, ast.Name | ast.Constant):
            return code, code
        return self.build.bind(SCRATCH, code), self.build.name(SCRATCH)

    def keep(self, code: ast.expr, statements: list[ast.stmt]) -> ast.expr:
        """Add a statement that evaluates `code` now, and give the code for its value."""
        if isinstance(code, ast.Constant):
            return code
        name = self.build.temporary()
        statements.append(self.build.assign(name, code))
        return self.build.name(name)

    def calls_routine(self, node: Node) -> bool:
        """Whether evaluating `node` can change a variable."""
        if node not in self._calling:
            below = [] if isinstance(node, nodes.WithRecord) else children(node)
            found = [self.calls_routine(each) for each in below]
            self._calling[node] = isinstance(node, nodes.RoutineCall) or any(found)
        return self._calling[node]


def spell(node: nodes.Expression, room: int = 6) -> str:
    """A variable as a message names it, with its last `room` selectors."""
    if not room:
        return "..."
    match node:
        case nodes.Access():
            return node.variable.name
        case nodes.FieldAccess(base=nodes.WithRecord()):
            return node.field.name
        case nodes.FieldAccess():
            return f"{spell(node.base, room - 1)}.{node.field.name}"
        case nodes.Index():
            index = node.index.operand if isinstance(node.index, nodes.Convert) else node.index
            inside = index.variable.name if isinstance(index, nodes.Access) else "..."
            if isinstance(index, nodes.Constant):
                inside = getattr(index.type, "show", str)(index.value)
            return f"{spell(node.base, room - 1)}[{inside}]"
        case nodes.Dereference(base=base) | nodes.Buffer(file=base):
            return f"{spell(base, room - 1)}^"
        case nodes.RoutineCall():
            return node.routine.name
    return "the value"


def quoted(node: nodes.Expression) -> str:
    return f"'{spell(node)}'"
