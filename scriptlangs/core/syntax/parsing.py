"""The base of every parser: PLY rules as methods, run from stored tables."""

import os
import sys
from collections.abc import Callable, Iterable
from functools import cache
from importlib import import_module
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, ClassVar, Protocol, TypeVar

from ply import yacc

from scriptlangs.core.syntax.analysis import MAX_NESTING, check_nesting
from scriptlangs.core.syntax.diagnostics import either, quote
from scriptlangs.core.syntax.lexing import Lexer, Token
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.source import Span

if TYPE_CHECKING:
    from scriptlangs.core.syntax.recovery import Recovery
    from scriptlangs.core.syntax.reuse import Reuse

END = "$end"

_Node = TypeVar("_Node", bound=Node)
_Method = TypeVar("_Method", bound=Callable[..., None])


class Production(Protocol):
    """The `p` of a PLY rule: `p[0]` is the result and `p[1]`... are the parts."""

    slice: list[Any]

    def __getitem__(self, index: Any) -> Any: ...
    def __setitem__(self, index: int, value: Any) -> None: ...
    def __len__(self) -> int: ...


def at(p: Production, index: int = 1) -> int:
    """The offset of part `index`, which is a token or a node."""
    symbol = p.slice[index]
    offset: int = symbol.value.at if isinstance(symbol.value, Node) else symbol.lexpos
    return offset


def span_of(p: Production, first: int = 1, last: int = -1) -> Span:
    """The text of the parts from `first` to `last`; by default, of the whole rule."""
    parts = p.slice[first : last + 1 or None]
    end = parts[-1].end
    return next((min(part.lexpos, end) for part in parts if part.lexpos is not None), end), end


def spanning(node: _Node, p: Production, first: int = 1, last: int = -1) -> _Node:
    """Give its span to a node that is not a rule's result; a result gets it by itself."""
    node.span = span_of(p, first, last)
    return node


class Parser:
    """Subclasses declare `tokens`, `start`, `precedence` and `p_` rules as PLY describes.

    Rules may be spread over mixins. After changing one, run `make tables`, which rewrites the
    `grammar.json` beside the parser. An instance parses once. A grammar needs no `error` rules:
    after a fault, `recovery` skips or makes up tokens until the text reads on.
    """

    tokens: ClassVar[tuple[str, ...]]
    start: ClassVar[str]
    # How messages name a token type; the default is its lower-case name in quotes.
    token_names: ClassVar[dict[str, str]] = {}
    # Where one of these types would do, a message says the phrase in place of a list.
    phrases: ClassVar[dict[str, str]] = {}
    # How many nodes one level of nesting can take, as `if` and `begin` do together.
    nodes_a_level: ClassVar[int] = 1
    # The left-recursive rules whose items may be taken over from before an edit; see `reuse`. Each
    # appends to one list of nodes, and nothing outside an item may change it.
    lists: ClassVar[tuple[str, ...]] = ()

    # For recovery. The token between statements, and the others that bound a statement:
    separator: ClassVar[str] = ";"
    bounds: ClassVar[tuple[str, ...]] = ()
    # Those without which it is unclear how blocks nest:
    brackets: ClassVar[tuple[str, ...]] = ()
    # The types that are best made up, with their values; any other has its lower-case name.
    stand_ins: ClassVar[dict[str, object]] = {}
    never_made_up: ClassVar[tuple[str, ...]] = ()

    def __init__(self, lexer: Lexer) -> None:
        self.lexer = lexer
        self.report = lexer.report
        # While an error is reported: the token before the unexpected one.
        self.last_token: Token | None = None
        self._recovery: Recovery | None = None
        self._engine = yacc.LRParser.__new__(yacc.LRParser)
        self._engine.__dict__.update(
            _load(type(self)),  # type: ignore[arg-type]
            errorfunc=self._on_error,
            owner=self,
            operations=self.report.source.operations,
        )
        self._reuse: Reuse | None = None
        if self.lists and lexer.source.memory is not None:
            from scriptlangs.core.syntax import reuse

            self._reuse = reuse.Reuse(lexer, lexer.source.memory)
            self._engine.productions = [
                self._reuse.watching(rule) if rule.name in self.lists else rule
                for rule in self._engine.productions
            ]

    def parse(self) -> Any:
        """The start rule's value, whatever errors the report has been given."""
        try:
            tree = self._engine.parse(lexer=self.lexer)
        finally:
            self._engine.__dict__.clear()  # it leads back here, and the collector may be off
        if self._reuse:
            self._reuse.finish()
        if isinstance(tree, Node) and len(self.report.source.text) > MAX_NESTING // 4:
            check_nesting(tree, self.report, self.nodes_a_level)
        return tree

    def syntax_error(self, token: Token | None, expected: set[str]) -> list[Token] | None:
        """Report an unexpected token, None at the end of the text. Override to say more.

        Gives what was evidently meant in its place, if the language can tell. Such a statement is
        not in doubt, so the checker's messages about it are shown.
        """
        self.reject(token, expected)
        return None

    def reject(self, token: Token | None, expected: set[str], hint: str | None = None) -> None:
        """Report what was expected and what was found."""
        found = "the end of the script" if token is None else self.describe(token)
        wanted = self.describe_expected(expected)
        message = f"expected {wanted}, found {found}" if wanted else f"did not expect {found}"
        place = self.end_of_last_token if token is None else (token.lexpos, token.end)
        self.report.syntax_error(place, message, hint, incomplete=token is None)

    def would_take(self, kinds: Iterable[str]) -> bool:
        """While an error is reported: whether the parser could go on with these token types."""
        assert self._recovery
        return self._recovery.would_take(kinds)

    def reads_on(self, kinds: Iterable[str]) -> bool:
        """The same, for these in place of the unexpected token and the rest of its statement."""
        assert self._recovery
        return self._recovery.reads_on(kinds)

    @property
    def open_symbols(self) -> list[str]:
        """The tokens and rules read so far of the rules that are not finished, outermost first."""
        return [symbol.type for symbol in self._engine.symstack[1:]]

    @property
    def end_of_last_token(self) -> int:
        return self.last_token.end if self.last_token else self.lexer.source.base

    def describe(self, token: Token) -> str:
        return quote(self.report.source.spelling(token.lexpos, token.end).partition("\n")[0], 30)

    def describe_expected(self, expected: set[str]) -> str | None:
        for kind, phrase in self.phrases.items():
            if kind in expected:
                return phrase
        names = {self.token_names.get(kind, f"'{kind.lower()}'") for kind in expected - {END}}
        return either(sorted(names)) if 0 < len(names) <= 5 else None

    def _on_error(self, token: Token | None) -> Token | None:
        if self._recovery is None:
            from scriptlangs.core.syntax.recovery import Recovery

            self._recovery = Recovery(self, self._engine)
        if self._reuse:
            self._reuse.note_fault(token)
        self._recovery.recover(token)
        self._engine.errok()
        return self.lexer.token()


class _Rule:
    """A production, as PLY's engine reads it. Its action also works out spans."""

    __slots__ = ("callable", "len", "name")

    def __init__(self, name: str, length: int, method: Callable[[Parser, Any], None]) -> None:
        self.name = name
        self.len = length

        def reduce(p: Any) -> None:
            engine, parts = p.parser, p.slice
            method(engine.owner, p)
            whole = parts[0]
            if length and (start := parts[1].lexpos) is not None:
                end = parts[-1].end
            elif length:
                start, end = span_of(p)
            else:
                start = end = getattr(engine.symstack[-1], "end", 0)
            whole.lexpos, whole.end = start if start != end else None, end
            node = whole.value
            if isinstance(node, Node) and "span" not in (fields := node.__dict__):
                fields["span"] = span = start, end
                if length > 1:
                    engine.operations.setdefault(node.at, span)

        self.callable = _pass_on if getattr(method, "passes_on", False) else reduce


def passing_on(rule: _Method) -> _Method:
    """For a rule whose result is its only part. Such rules are a third of all, so none is run."""
    rule.passes_on = True  # type: ignore[attr-defined]
    return rule


def _pass_on(p: Any) -> None:
    whole, part = p.slice
    whole.value, whole.lexpos, whole.end = part.value, part.lexpos, part.end


class _Table(dict[int, dict[str, int]]):
    """For each state, what each symbol leads to. A state's row is read when it is first needed."""

    def __init__(self, rows: list[str], row_numbers: list[int]) -> None:
        self._rows = rows
        self._row_numbers = row_numbers

    def __missing__(self, state: int) -> dict[str, int]:
        words = self._rows[self._row_numbers[state]].split()
        row = self[state] = dict(
            zip(map(sys.intern, words[::2]), map(int, words[1::2]), strict=True)
        )
        return row


def tables_path(parser_class: type[Parser]) -> str:
    folder = os.path.dirname(sys.modules[parser_class.__module__].__file__ or "")
    return os.path.join(folder, "grammar.json")


def _parse_json(text: str) -> Any:
    """Importing `json` takes several times as long as its C scanner takes to read a grammar."""
    hooks = dict.fromkeys(("object_hook", "object_pairs_hook", "parse_constant"))
    options = SimpleNamespace(strict=True, parse_int=int, parse_float=float, **hooks)
    try:
        return import_module("_json").make_scanner(options)(text, 0)[0]
    except (ImportError, AttributeError, TypeError):
        return import_module("json").loads(text)


@cache
def _load(parser_class: type[Parser]) -> dict[str, Any]:
    """The attributes of a PLY engine for this grammar."""
    with open(tables_path(parser_class), "rb") as file:
        stored = _parse_json(file.read().decode())
    rows = stored["rows"]
    return {
        "productions": [
            _Rule(name, length, getattr(parser_class, method or "parse"))
            for name, length, method in stored["rules"]
        ],
        "action": _Table(rows, stored["action"]),
        "goto": _Table(rows, stored["goto"]),
        # A reduction without a look at the next token would hide what else was expected.
        "defaulted_states": {},
        "errorok": True,
        "exits": stored["exits"],
    }
