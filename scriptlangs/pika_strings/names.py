"""Which variable a name stands for, as far as the text shows.

A name is local to a function that assigns to it or takes its reference, and otherwise global. A
lambda has only its `$` names to itself. What `^name` or `[reference]` reaches depends on the run.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from scriptlangs.core.syntax.source import Span
from scriptlangs.core.syntax.symbols import Kind, SymbolIndex
from scriptlangs.pika_strings.builtins import FUNCTIONS, GLOBALS
from scriptlangs.pika_strings.syntax import nodes

# Their names matter to the machine, so no script can be said to define them.
_GIVEN = {"$n", "$callee", "exitCode"}


class Scope:
    __slots__ = ("kinds", "span")

    def __init__(self, span: Span | None) -> None:
        self.span = span
        self.kinds: dict[str, Kind] = {}


class Names:
    """Is told of each name in the order of a run, and then fills in the symbol index."""

    def __init__(self) -> None:
        self.globals = self.locals = self._own = Scope(None)
        self.assigned: set[str] = set()  # in any scope, without prefixes
        # The scope, name and offset, and whether the scope may have the variable by then.
        self._uses: list[tuple[Scope, str, int, bool]] = []
        self._definitions: list[tuple[Scope, str, int]] = []
        self.bodies: dict[int, Span] = {}  # of functions, by the end of the name that is given one

    @contextmanager
    def inside(self, literal: nodes.Function | nodes.Lambda) -> Iterator[None]:
        outer = self.locals, self._own
        self._own = Scope(literal.span)
        if isinstance(literal, nodes.Function):
            self.locals = self._own
        yield
        self.locals, self._own = outer

    def mention(self, identifier: str, at: int, kind: Kind | None = None) -> None:
        """A use of the name or, with a `kind`, something that may set it."""
        name = identifier.lstrip(":^")
        if kind:
            self.assigned.add(name)
        prefix = identifier[: len(identifier) - len(name)]
        if name in ("", "$") or prefix not in ("", "::"):
            return
        scope = self.globals if prefix else self._own if name[0] == "$" else self.locals
        at += len(prefix)
        if kind and name not in _GIVEN and not (name[0] == "$" and name[1:].isdigit()):
            if scope.kinds.setdefault(name, kind) == "variable" and kind == "function":
                scope.kinds[name] = kind
            self._definitions.append((scope, name, at))
        else:
            self._uses.append((scope, name, at, name in scope.kinds or scope is not self._own))

    def index(self, symbols: SymbolIndex) -> None:
        for scope, name, at in self._definitions:
            symbols.define((scope, name), name, scope.kinds[name], at, scope.span)
            if body := self.bodies.get(at + len(name)):
                symbols.add_body((scope, name), body)
        for scope, name, at, may_exist in self._uses:
            is_global = name in self.globals.kinds or name in GLOBALS
            if name[0] != "$" and (name not in scope.kinds or (is_global and not may_exist)):
                scope = self.globals
            symbols.use((scope, name), name, _kind_of_built_in(name), at)


def _kind_of_built_in(name: str) -> Kind:
    if name in FUNCTIONS:
        return "function"
    return "constant" if name in GLOBALS and name not in _GIVEN else "variable"
