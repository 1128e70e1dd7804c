"""What all parts of the checker share: the scopes, where it stands, and its ways to report."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.report import MAX_ERRORS, Place, Report
from scriptlangs.pascal.checker import values
from scriptlangs.pascal.checker.scopes import Scope, Scopes
from scriptlangs.pascal.dialect import ISO_HINT, Dialect, Switches
from scriptlangs.pascal.model import tree
from scriptlangs.pascal.model.symbols import Literal, Routine, Symbol, Variable
from scriptlangs.pascal.model.types import UNKNOWN, Type
from scriptlangs.pascal.syntax import nodes

# How deeply routines can nest, and types.
MAX_DEPTH = 256

# What a name has to be, which decides the hint for an unknown one: a value for a type, or one of
# value, variable, array, record, pointer, constant, type, procedure and function.
Wanted = Type | str


class Context:
    def __init__(self, report: Report, dialect: Dialect, is_interactive: bool = False) -> None:
        self.dialect = dialect
        self.iso = dialect.iso
        self.turbo = dialect.turbo
        self.is_interactive = is_interactive
        self.reads_rows = False  # of a built-in unit
        self.serial = self._serials = 0  # the first is that of the unit in hand
        self.scopes = Scopes(dialect)
        self.switches = Switches()
        self.main = Routine("the main program", None)
        self.uses: set[str] = set()
        # A debugger sets this, to add to each statement and block while its scope is open.
        self.mark: Callable[[Node, tree.Statement], tree.Statement] | None = None
        self.start(report)

    def start(self, report: Report) -> None:
        """Begin with a text; the REPL has many."""
        self.report = report
        self.routine = self.main
        self.controls: list[Variable] = []  # those of the `for` statements now open
        # The statement being checked runs whenever the program gets past those before it.
        self.is_inevitable = True
        self._missing: set[str] = set()
        self.loop_depth = 0
        self.openings: list[tree.Statement] = []  # to run before the program's own statements

    def next_serial(self) -> int:
        self._serials += 1
        return self._serials

    @contextmanager
    def elsewhere(self, report: Report, dialect: Dialect, scope: Scope) -> Iterator[Scope]:
        """Check another text in between: a unit, or the declaration of a built-in."""
        here = self.report, self.dialect, self.routine, self.serial, self.reads_rows
        outer, self.scopes.innermost = self.scopes.innermost, scope
        self.report, self.dialect, self.routine = report, dialect, self.main
        try:
            yield scope
        finally:
            self.report, self.dialect, self.routine, self.serial, self.reads_rows = here
            self.scopes.innermost = outer

    def literal(self, at: int, value: Literal) -> tree.Constant:
        if self.turbo:
            from scriptlangs.pascal.checker import folding

            return folding.literal(at, value)
        return values.literal(at, value)

    def is_inside(self, routine: Routine) -> bool:
        current: Routine | None = self.routine
        while current and current is not routine:
            current = current.parent
        return current is not None

    def declare(self, name: nodes.Name, symbol: Symbol, key: str | None = None) -> None:
        scope, key = self.scopes.innermost, key or self.dialect.fold(name.name)
        if key in scope.symbols:
            self.error(name, f"'{name.name}' is already declared in this block")
            return
        if key in scope.borrowed:
            message = "cannot be declared here: this block has used its outer meaning"
            self.error(name, f"'{name.name}' {message}")
        scope.symbols[key] = symbol
        if name.span[1] - name.at == len(name.name) > 0:
            self.report.symbols.define(symbol, symbol.name, symbol.kind, name.at, scope.span)

    def note_use(self, name: nodes.Name, symbol: Symbol) -> None:
        if (
            name.span[1] - name.at == len(name.name) > 0
            and name.name.lower() == symbol.name.lower()
        ):
            self.report.symbols.use(symbol.identity, symbol.name, symbol.kind, name.at)

    def look_up(self, name: nodes.Name, wanted: Wanted = "value") -> Symbol | None:
        """What a name stands for. An unknown one is reported, once."""
        key = self.dialect.fold(name.name)
        if symbol := self.scopes.find(key):
            self.note_use(name, symbol)
            return symbol
        scopes = list(self.scopes)
        if not any(scope.is_open for scope in scopes):
            for scope in scopes:
                scope.borrowed.discard(key)
            if key not in self._missing and not self.report.may_define(key):
                from scriptlangs.pascal.checker.advice import on_unknown_name

                self._missing.add(key)
                hint = None
                if self.report.error_count < MAX_ERRORS:  # a hint looks at every name
                    hint = on_unknown_name(name.name, wanted, self.scopes, self.dialect)
                self.error(name, f"'{name.name}' is not declared", hint)
        return None

    def error(self, node: Node, message: str, hint: str | None = None) -> tree.Expression:
        """Report an error, and give an expression that causes no further one."""
        self.report.error(node, message, hint)
        return faulty(node)

    def extension(self, place: Place, what: str) -> None:
        if self.iso:
            self.report.error(place, f"standard Pascal has no {what}", ISO_HINT)

    def foresee(self, place: Place, message: str) -> None:
        """Report what is bound to fail if it is run. The standard allows it where it never is."""
        is_error = self.iso and self.is_inevitable and self.routine is self.main
        (self.report.error if is_error else self.report.warning)(place, message)

    def limit_depth(self, node: Node, depth: int, what: str) -> None:
        if depth > MAX_DEPTH:
            self.report.syntax_error(
                node.at, f"{what} are nested more than {MAX_DEPTH} levels deep"
            )
            self.report.fail()


def faulty(node: Node) -> tree.Expression:
    return tree.Expression(node.at, UNKNOWN)
