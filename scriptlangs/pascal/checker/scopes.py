"""Names and the regions in which they hold. A key is a name as the dialect folds it."""

from collections.abc import Iterator
from contextlib import contextmanager

from scriptlangs.core.syntax.source import Span
from scriptlangs.core.syntax.symbols import Kind
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.model import builtins, tree
from scriptlangs.pascal.model.symbols import Symbol, Variable
from scriptlangs.pascal.model.types import Field


class WithField(Symbol):
    """A field that a `with` statement has made visible."""

    kind: Kind = "field"

    def __init__(self, record: tree.WithRecord, field: Field) -> None:
        self.name = field.name
        self.type = field.type
        self.record = record
        self.field = field

    @property
    def identity(self) -> object:
        return self.field


class Scope:
    def __init__(self, parent: "Scope | None", span: Span | None = None) -> None:
        self.parent = parent
        self.span = span
        self.depth: int = parent.depth + 1 if parent else 0
        self.symbols: dict[str, Symbol] = {}
        # Names used here with their outer meaning; the standard forbids redefining them.
        self.borrowed: set[str] = set()
        # A `with` whose record had an error: any name might be one of its fields.
        self.is_open = False
        self.routine_names: set[str] = set()  # of the whole block, declared so far or not

    def outwards(self) -> Iterator["Scope"]:
        scope: Scope | None = self
        while scope:
            yield scope
            scope = scope.parent


class Scopes:
    """Iteration goes from the innermost outwards."""

    def __init__(self, dialect: Dialect) -> None:
        self._iso = dialect.iso
        self.standard_files: dict[str, Variable] = {}
        built_in = Scope(None)
        if dialect.iso:
            built_in.symbols = {name: builtins.SYMBOLS[name] for name in builtins.STANDARD_NAMES}
        elif not dialect.turbo:  # whose units bring their own
            variables = {name: self.builtin_variable(name) for name in builtins.VARIABLES}
            built_in.symbols = builtins.SYMBOLS | variables
        self.innermost = Scope(built_in)

    def builtin_variable(self, name: str) -> Variable:
        variable = Variable(name, builtins.VARIABLES[name][0], None)
        variable.is_aliased = True
        if variable.type.holds_file:
            self.standard_files[name] = variable
        return variable

    @contextmanager
    def inner(self, span: Span | None = None) -> Iterator[Scope]:
        self.innermost = scope = Scope(outer := self.innermost, span)
        try:
            yield scope
        finally:
            self.innermost = outer

    def find(self, key: str) -> Symbol | None:
        scope: Scope | None = self.innermost
        while scope:
            if (symbol := scope.symbols.get(key)) is not None:
                return symbol
            if self._iso:
                scope.borrowed.add(key)
            scope = scope.parent
        return None

    def all_of(self, key: str) -> list[Symbol]:
        """Each meaning of a name, the hidden ones too."""
        return [symbol for scope in self if (symbol := scope.symbols.get(key))]

    def __iter__(self) -> Iterator[Scope]:
        return self.innermost.outwards()

    def names(self) -> set[str]:
        """Those of built-in units that have not been read yet too."""
        keys = [key for it in self for key in (*it.symbols, *getattr(it.symbols, "unread", ()))]
        return {key for key in keys if key.isidentifier() and not key.startswith("helper_")}

    def visible(self) -> dict[str, Symbol]:
        """By key, without labels and the methods of objects."""
        found = {key: each for scope in reversed([*self]) for key, each in scope.symbols.items()}
        return {key: each for key, each in found.items() if key.isidentifier()}
