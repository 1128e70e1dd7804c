"""The base of every parser: PLY rules as methods, run from stored tables."""

import copy
import os
import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from types import SimpleNamespace
from typing import Any, ClassVar, Protocol

from ply import yacc

from scriptlangs.core.syntax.analysis import MAX_NESTING, check_nesting
from scriptlangs.core.syntax.diagnostics import either, quote
from scriptlangs.core.syntax.lexing import Lexer, Token
from scriptlangs.core.syntax.nodes import Node

END = "$end"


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


class Parser:
    """Subclasses declare `tokens`, `start`, `precedence` and `p_` rules as PLY describes.

    Rules may be spread over mixins. After changing one, run `make tables`, which rewrites the
    `grammar.json` beside the parser. An instance parses once.
    """

    tokens: ClassVar[tuple[str, ...]]
    start: ClassVar[str]
    # How messages name a token type; the default is its lower-case name in quotes.
    token_names: ClassVar[dict[str, str]] = {}
    # Where one of these types would do, a message says the phrase in place of a list.
    phrases: ClassVar[dict[str, str]] = {}

    stand_ins: ClassVar[dict[str, object]] = {}
    never_made_up = ("error",)

    def __init__(self, lexer: Lexer) -> None:
        self.lexer = lexer
        self.report = lexer.report
        self.last_token: Token | None = None
        self._lookahead: Token | None = None
        template, rules = _load(type(self))  # type: ignore[arg-type]
        self.engine = copy.copy(template)
        self.engine.productions = [
            _Rule(name, length, getattr(self, method, None)) for name, length, method in rules
        ]
        self.engine.errorfunc = self._on_error

    def parse(self) -> Any:
        """The start rule's value. Raises `CompileError` if the lexer or a rule found errors."""
        tree = self.engine.parse(lexer=self.lexer, tokenfunc=self._next_token)
        self.report.raise_errors()
        if len(self.report.source.text) > MAX_NESTING // 4:
            roots = tree if isinstance(tree, list | tuple) else [tree]
            check_nesting([root for root in roots if isinstance(root, Node)], self.report)
        return tree

    def syntax_error(self, token: Token | None, expected: set[str]) -> None:
        """Report an unexpected token, None at the end of the text. Override to say more."""
        found = "the end of the script" if token is None else self.describe(token)
        wanted = self.describe_expected(expected)
        message = f"expected {wanted}, found {found}" if wanted else f"did not expect {found}"
        offset = self.end_of_last_token if token is None else token.lexpos
        self.report.syntax_error(
            offset, message, self.hint(token, expected), incomplete=token is None
        )

    def hint(self, token: Token | None, expected: set[str]) -> str | None:
        """The hint for a syntax error; none unless overridden."""
        return None

    @property
    def end_of_last_token(self) -> int:
        return self.last_token.end if self.last_token else 0

    def describe(self, token: Token) -> str:
        position = self.report.source.locate(token.lexpos)
        return quote(position.text[position.column - 1 :][: token.end - token.lexpos], 30)

    def describe_expected(self, expected: set[str]) -> str | None:
        for kind, phrase in self.phrases.items():
            if kind in expected:
                return phrase
        names = {self.token_names.get(kind, f"'{kind.lower()}'") for kind in expected - {END}}
        return either(sorted(names)) if 0 < len(names) <= 5 else None

    def _next_token(self) -> Token | None:
        self.last_token = self._lookahead or self.last_token
        self._lookahead = self.lexer.token()
        return self._lookahead

    def _on_error(self, token: Token | None) -> None:
        candidates = self.engine.action[self.engine.statestack[-1]]
        self.syntax_error(token, {kind for kind in candidates if self._accepts(kind)} - {"error"})

    def _accepts(self, kind: str) -> bool:
        """LALR lookaheads are generous, so follow the reductions to see if `kind` would shift."""
        states = list(self.engine.statestack)
        while (action := self.engine.action[states[-1]].get(kind)) is not None and action < 0:
            rule = self.engine.productions[-action]
            del states[len(states) - rule.len :]
            states.append(self.engine.goto[states[-1]][rule.name])
        return action is not None


class _Rule:
    """A production, as PLY's engine reads it."""

    __slots__ = ("callable", "len", "name")

    def __init__(self, name: str, length: int, action: Callable[[Production], None] | None) -> None:
        self.name = name
        self.len = length
        self.callable = action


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
def _load(parser_class: type[Parser]) -> tuple[Any, list[tuple[str, int, str]]]:
    with open(tables_path(parser_class), "rb") as file:
        stored = _parse_json(file.read().decode())
    rows = stored["rows"]
    tables = SimpleNamespace(
        lr_productions=[],
        lr_action={state: rows[row] for state, row in enumerate(stored["action"])},
        lr_goto={state: rows[row] for state, row in enumerate(stored["goto"])},
    )
    engine = yacc.LRParser(tables, None)
    # PLY skips the grammar's error rules while its stack is empty, so leave that state at once.
    if len(first_actions := set(tables.lr_action[0].values())) == 1 and min(first_actions) < 0:
        engine.defaulted_states[0] = min(first_actions)
    return engine, stored["rules"]
