"""The names of a script: where each is defined, and where it is used."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Literal, Protocol

from scriptlangs.core.syntax.source import Span

Kind = Literal[
    "variable", "parameter", "constant", "table", "field", "type", "function", "procedure", "label"
]  # fmt: skip


class Named(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def kind(self) -> Kind: ...


class Symbol:
    """Its places are the offsets of its name, which has the same length at each.

    `definition` is None for what is built in, or only ever read. `scope` is the text in which the
    name means this symbol, or None for the whole script. `bodies` has all the text of a routine,
    once for each overload, or of a type.
    """

    __slots__ = ("bodies", "definition", "kind", "name", "scope", "uses")

    def __init__(self, name: str, kind: Kind, definition: int | None, scope: Span | None) -> None:
        self.name = name
        self.kind = kind
        self.definition = definition
        self.scope = scope
        self.uses: list[int] = []
        self.bodies: tuple[Span, ...] = ()

    @property
    def places(self) -> list[int]:
        """The definition and the uses, in order."""
        return sorted({*self.uses} if self.definition is None else {self.definition, *self.uses})

    def __repr__(self) -> str:
        return f"<{self.kind} {self.name}>"


class SymbolIndex:
    """A checker fills it in. A `key` is whatever tells one of its symbols from the others."""

    def __init__(self) -> None:
        self._symbols: dict[Hashable, Symbol] = {}
        self._deferred: list[Callable[[SymbolIndex], None]] = []
        self._members: dict[int, Iterable[Named]] = {}
        # Names that hold outside the scope of their definition, as fields do in a `with`.
        self.imports: list[tuple[Span, Iterable[Named]]] = []

    def defer(self, fill: "Callable[[SymbolIndex], None]") -> None:
        """`fill` is called when the index is first read, which a run seldom does."""
        self._deferred.append(fill)

    def define(
        self, key: Hashable, name: str, kind: Kind, at: int, scope: Span | None = None
    ) -> None:
        """The first definition in the text counts as such, and any other as a use."""
        symbol = self._symbols.get(key)
        if symbol is None:
            self._symbols[key] = Symbol(name, kind, at, scope)
        elif symbol.definition is None:
            symbol.definition, symbol.scope = at, scope
        elif symbol.definition != at:
            symbol.uses.append(max(at, symbol.definition))
            symbol.definition = min(at, symbol.definition)

    def use(self, key: Hashable, name: str, kind: Kind, at: int) -> None:
        """The definition may come later, or never."""
        symbol = self._symbols.get(key)
        if symbol is None:
            symbol = self._symbols[key] = Symbol(name, kind, None, None)
        symbol.uses.append(at)

    def adopt_uses(self, other: "SymbolIndex") -> None:
        """Those of the names that `other` does not define itself."""
        for key, symbol in other._symbols.items():
            for at in symbol.uses if symbol.definition is None else ():
                self.use(key, symbol.name, symbol.kind, at)

    def add_members(self, at: int, members: Iterable[Named]) -> None:
        """What could stand in place of the name that follows a point."""
        self._members[at] = members

    def members_at(self, at: int) -> Iterable[Named] | None:
        self._fill()
        return self._members.get(at)

    def add_body(self, key: Hashable, span: Span) -> None:
        if symbol := self._symbols.get(key):
            symbol.bodies += (span,)

    def __iter__(self) -> Iterator[Symbol]:
        self._fill()
        return iter(self._symbols.values())

    def _fill(self) -> None:
        while self._deferred:
            self._deferred.pop(0)(self)

    def at(self, offset: int) -> Symbol | None:
        """The symbol whose name covers this offset."""
        for symbol in self:
            if any(0 <= offset - place < len(symbol.name) for place in symbol.places):
                return symbol
        return None
