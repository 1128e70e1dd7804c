"""Names and their regions."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.core.syntax.report import Report
from scriptlangs.pascal import builtins, nodes
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.symbols import Routine, Variable

if TYPE_CHECKING:
    from scriptlangs.pascal.symbols import Symbol


class Scope:
    def __init__(self, parent: "Scope | None") -> None:
        self.parent = parent
        self.depth: int = parent.depth + 1 if parent else 0
        self.symbols: dict[str, Symbol] = {}
        # Names used here with their outer meaning; the standard forbids redefining them.
        self.borrowed: set[str] = set()
        # A `with` whose record had an error: any name might be one of its fields.
        self.is_open = False
        self.routine_names: set[str] = set()  # of the whole block, declared so far or not


class Scopes:
    """The first layer of the checker: its state, its scopes and its ways to report."""

    def __init__(self, report: Report, dialect: Dialect) -> None:
        self.report = report
        self.dialect = dialect
        self.iso = dialect.iso
        self.main = self.routine = Routine("the main program", None)
        self.uses: set[str] = set()
        self.standard_files: dict[str, Variable] = {}
        self.scope = Scope(None)
        # The statement being checked runs whenever the program gets past those before it.
        self.is_inevitable = True
        self._missing: set[str] = set()
        if self.iso:
            self.scope.symbols = {name: builtins.SYMBOLS[name] for name in builtins.STANDARD_NAMES}
        else:
            self.scope.symbols = dict(builtins.SYMBOLS)
            for name in builtins.VARIABLES:
                self.scope.symbols[name] = self.builtin_variable(name)
        self.scope = Scope(self.scope)

    def builtin_variable(self, name: str) -> Variable:
        variable = Variable(name, builtins.VARIABLES[name][0], None)
        variable.is_aliased = True
        if variable.type.holds_file:
            self.standard_files[name] = variable
        return variable

    def start_entry(self, report: Report) -> None:
        """Go on with another text, as the REPL does."""
        self.report = report
        self.routine = self.main
        self.is_inevitable = True
        self._missing.clear()

    @contextmanager
    def inner_scope(self) -> Iterator[Scope]:
        self.scope = scope = Scope(outer := self.scope)
        try:
            yield scope
        finally:
            self.scope = outer

    def declare(self, at: int, name: str, symbol: "Symbol") -> None:
        key = self.dialect.fold(name)
        if key in self.scope.symbols:
            self.report.error(at, f"'{name}' is already declared in this block")
            return
        if key in self.scope.borrowed:
            message = f"'{name}' cannot be declared here: this block has used its outer meaning"
            self.report.error(at, message)
        self.scope.symbols[key] = symbol

    def find(self, name: str) -> "Symbol | None":
        key = self.dialect.fold(name)
        scope: Scope | None = self.scope
        while scope:
            if (symbol := scope.symbols.get(key)) is not None:
                return symbol
            if self.iso:
                scope.borrowed.add(key)
            scope = scope.parent
        return None

    def look_up(self, node: nodes.Name) -> "Symbol | None":
        """What a name stands for. An unknown one is reported, once."""
        symbol = self.find(node.name)
        key = self.dialect.fold(node.name)
        if symbol is None and not any(scope.is_open for scope in self.scopes()):
            for scope in self.scopes():
                scope.borrowed.discard(key)
            if key not in self._missing:
                self._missing.add(key)
                self.report.error(node.at, f"'{node.name}' is not declared", self._advise(key))
        return symbol

    def _advise(self, key: str) -> str | None:
        from scriptlangs.pascal.foreign import hint_for_name

        if self.iso and key in ("input", "output"):
            return f"name it in the heading, as in: program example({key});"
        if self.iso and (key in builtins.SYMBOLS or key in builtins.VARIABLES):
            return "it is not standard Pascal; leave out --iso to use it"
        if any(key in scope.routine_names for scope in self.scopes()):
            return "it is declared further down; move it up, or announce it with 'forward'"
        return hint_for_name(key) or did_you_mean(key, self.visible_names())

    def scopes(self) -> Iterator[Scope]:
        scope: Scope | None = self.scope
        while scope:
            yield scope
            scope = scope.parent

    def visible_names(self) -> set[str]:
        return {name for scope in self.scopes() for name in scope.symbols if name.isidentifier()}

    def error(self, at: int, message: str, hint: str | None = None) -> nodes.Expression:
        """Report an error, and give an expression that causes no further one."""
        self.report.error(at, message, hint)
        return nodes.Expression(at)

    def extension(self, at: int, what: str) -> None:
        if self.iso:
            self.report.error(at, f"standard Pascal has no {what}", "leave out --iso to use it")

    def foresee(self, at: int, message: str) -> None:
        """Report what is bound to fail if it is run. The standard allows it where it never is."""
        is_error = self.iso and self.is_inevitable and self.routine is self.main
        (self.report.error if is_error else self.report.warning)(at, message)
