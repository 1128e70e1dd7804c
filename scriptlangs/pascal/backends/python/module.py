"""The Python module being written: its names, its constants and the function in hand."""

import ast
from collections.abc import Callable

from scriptlangs.core.python.builder import Builder, Value, identifier
from scriptlangs.pascal.backends.services import implementation
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model.symbols import Routine, Variable
from scriptlangs.pascal.model.types import is_simple

# Holds a value for the moment between a test and its use, so one name serves all.
_SCRATCH = "_"
# Each round of a loop and each call looks at the first global, and if it is true calls the second.
ATTENTION, ATTEND = "_attention", "_attend"


def is_boxed(variable: Variable) -> bool:
    """A simple variable that something refers to lives in a list of one item."""
    return variable.is_aliased and not variable.by_reference and is_simple(variable.type)


class Scope:
    """What is gathered while one Python function is written."""

    def __init__(self, routine: Routine) -> None:
        self.routine = routine
        self.globals: set[str] = set()
        self.nonlocals: set[str] = set()
        # The loops now open; one that dispatches gotos appears as the number of its region.
        self.loops: list[int] = []
        self.makes_calls = False


class Module:
    def __init__(self, main: Routine) -> None:
        self.build = Builder()
        self.main = main
        self.scope = Scope(main)
        # The globals that generated code needs, the same for every run.
        self.constants: dict[str, object] = {}
        # The statements that make the globals of one run.
        self.prelude: list[ast.stmt] = []
        self._names: dict[object, str] = {}

    def refer(self, thing: object) -> str:
        """The global name of a runtime function, a type or another immutable object."""
        if id(thing) not in self._names:
            name = getattr(thing, "__name__", "")
            if not name[:1].isalpha() or name in self.constants:
                name = self.build.temporary(type(thing).__name__.lower())
            self._names[id(thing)] = name
            self.constants[name] = thing
        return self._names[id(thing)]

    def prepared(self, path: str, *arguments: object) -> str:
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

    def invoke(self, function: Callable[..., object], *arguments: Value) -> ast.expr:
        return self.build.call(self.refer(function), *arguments)

    def serve(self, operation: str, *arguments: Value) -> ast.expr:
        """A call of `module.function`."""
        function, takes_machine = implementation(operation)
        return self.invoke(function, *["machine"] * takes_machine, *arguments)

    def poll(self) -> ast.stmt:
        self.constants[ATTENTION] = False
        return self.build.if_(self.build.name(ATTENTION), [self.build.do(self.build.call(ATTEND))])

    def name_of(self, named: Variable | Routine | form.Temporary) -> str:
        name = self._names.get(named)
        if name is None:
            if isinstance(named, form.Temporary):
                name = self.build.temporary()
            else:
                kind = "r" if isinstance(named, Routine) else "result" if named.is_result else "v"
                name = identifier(
                    f"{kind}{named.depth}{f's{named.serial}' * bool(named.serial)}", named.name
                )
                if isinstance(named, Variable) and named.owner is None and named.default:
                    self._find_box(name, named.name.lower(), named.default.value)
            self._names[named] = name
        return name

    def _find_box(self, name: str, key: str, initial: object) -> None:
        """That of a built-in unit's variable."""
        build = self.build
        box = build.method("machine", "variable", build.constant(key), build.constant(initial))
        self.prelude.append(build.assign(name, box))

    def rebinds(self, variable: Variable) -> None:
        """Note that the function in hand assigns to this variable's Python name.

        The program's own variables are globals if a routine uses them; all else is local.
        """
        if variable.owner is self.main and variable.is_shared:
            self.scope.globals.add(self.name_of(variable))
        elif variable.owner is not self.scope.routine:
            self.scope.nonlocals.add(self.name_of(variable))

    def reusable(self, code: ast.expr) -> tuple[ast.expr, ast.expr]:
        """Code that evaluates a value once, and code that gives it again right afterwards."""
        if isinstance(code, (ast.Name, ast.Constant)):
            return code, code
        return self.build.bind(_SCRATCH, code), self.build.name(_SCRATCH)
