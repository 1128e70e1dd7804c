"""Spares the parser the text that an edit has left as it was.

A parse notes *stretches*: items that one of the grammar's `lists` gained, with their tokens and
comments. Where the next parse stands in the same state before the same text, it takes a stretch
over, shifted. Only what was read without a word to the report is noted, so every diagnostic is
found afresh.
"""

import re
from collections.abc import Callable, Hashable
from copy import copy
from functools import partial
from typing import Any, NamedTuple

from scriptlangs.core.syntax.lexing import Lexer, Token, made_up
from scriptlangs.core.syntax.nodes import Node, children
from scriptlangs.core.syntax.source import Span

_LEAST_TOKENS = 30
# Each list around a token holds on to it, so those further down on the parser's stack do not.
_MAX_DEPTH = 40


class _Mark(NamedTuple):
    """Where a stretch may start: after an item, when the parser has looked at one more token."""

    tokens: int
    items: int
    comments: int
    events: int
    state: Hashable


class _Stretch(NamedTuple):
    text: str  # as far as the lexer may have looked
    tokens: list[Token]
    following: Token
    items: list[Node]
    comments: list[Span]
    states: tuple[Hashable, Hashable]  # the lexer's, after the first token and the following one


class _Parse(NamedTuple):
    length: int
    stretches: dict[tuple[int, int], _Stretch]  # by offset, and the parser's state after their list


class Reuse:
    """For one parse. It takes nodes from the one before, whose tree is then no longer valid.

    `Source.operations`, which only a run needs, gets nothing for those nodes.
    """

    def __init__(self, lexer: Lexer, memory: dict[Hashable, Any]) -> None:
        self._lexer = lexer
        self._text: str = lexer.scanner.lexdata
        self._horizon = re.compile(lexer.horizon)
        self._new: dict[tuple[int, int], _Stretch] = {}
        key = lexer.source.encoding, lexer.state()
        earlier: _Parse = memory.get(key) or _Parse(0, {})
        self._old = earlier.stretches
        memory[key] = _Parse(len(self._text), self._new)
        self._growth = len(self._text) - earlier.length
        self._fault: Token | None = None

    def watching(self, rule: Any) -> Any:
        """A production of a list, to run in place of the given one."""
        watched = copy(rule)
        watched.callable = partial(self._reduce, rule.callable)
        return watched

    def note_fault(self, token: Token | None) -> None:
        self._fault = token
        self._lexer.report.events += 1

    def finish(self) -> None:
        """Keep what lies in a comment or string that is not closed yet."""
        end = max((each.end for each in self._lexer.history), default=0)
        for (old, state), stretch in self._old.items():
            if min(old, old + self._growth) > end:
                self._new[old + self._growth, state] = stretch

    def _reduce(self, reduce: Callable[[Any], None], p: Any) -> None:
        reduce(p)
        lexer, parts, states = self._lexer, p.slice, p.parser.statestack
        if len(states) > _MAX_DEPTH or not self._is_one_token_ahead():
            return
        whole = parts[0]
        state: int = p.parser.goto[states[-len(parts)]][whole.type]
        mark: _Mark | None = getattr(parts[1], "mark", None) if len(parts) > 1 else None
        if mark and mark.events != lexer.report.events:
            mark = None
        found = self._find(state)
        if mark and (found or len(lexer.history) - mark.tokens >= _LEAST_TOKENS):
            self._note(mark, whole.value, state)
            mark = None
        while found:
            self._take(found, whole, state)
            found = self._find(state)
        whole.mark = mark or _Mark(
            len(lexer.history) - 1,
            len(whole.value),
            len(lexer.report.comments),
            lexer.report.events,
            lexer.state(),
        )

    def _is_one_token_ahead(self) -> bool:
        """Whether the parser looks at the token that was scanned last, in the script's own file."""
        lexer, token = self._lexer, self._lexer.previous
        return (
            token is not None
            and token is not self._fault
            and lexer.history[-1:] == [token]
            and token.end == lexer.scanner.lexpos
            and not lexer.queue
            and lexer.source is lexer.report.source
        )

    def _note(self, mark: _Mark, items: list[Node], state: int) -> None:
        lexer = self._lexer
        *tokens, ahead = lexer.history[mark.tokens :]
        if tokens and (seen := self._horizon.match(self._text, ahead.end - 1)):
            following = made_up(ahead.type, ahead.value, ahead.lexpos)
            following.end, start = ahead.end, tokens[0].lexpos
            self._new[start, state] = _Stretch(
                self._text[start : seen.end()],
                tokens,
                following,
                items[mark.items :],
                lexer.report.comments[mark.comments :],
                (mark.state, lexer.state()),
            )

    def _find(self, state: int) -> _Stretch | None:
        """One that starts at the token ahead, which lies before the edit or after it."""
        ahead = self._lexer.history[-1]
        start = ahead.lexpos
        for old in start, start - self._growth:
            stretch = self._old.get((old, state))
            if (
                stretch
                and (old > 0 or old == start)  # 0 is also the offset of a node without any text
                and _look(stretch.tokens[0]) == _look(ahead)
                and stretch.states[0] == self._lexer.state()
                and self._text.startswith(stretch.text, start)
            ):
                return self._old.pop((old, state))
        return None

    def _take(self, stretch: _Stretch, whole: Any, state: int) -> None:
        lexer, ahead = self._lexer, self._lexer.history[-1]
        tokens, following, start = stretch.tokens, stretch.following, ahead.lexpos
        if shift := start - tokens[0].lexpos:
            _shift(stretch, shift)
        for token in tokens:
            token.lexer = None  # or it would keep all of an earlier parse alive
        self._new[start, state] = stretch
        whole.value += stretch.items
        whole.lexpos = start if whole.lexpos is None else whole.lexpos
        whole.end = tokens[-1].end
        # The engine holds on to the token ahead, so that is turned into the one that follows.
        vars(ahead).update(vars(following))
        lexer.history[-1:] = [*tokens, ahead]
        lexer.report.comments += stretch.comments
        lexer.resume(stretch.states[1], [*tokens[1:], ahead])


def _look(token: Token) -> tuple[str, object, int]:
    return token.type, token.value, token.end - token.lexpos


def _shift(stretch: _Stretch, by: int) -> None:
    for token in (*stretch.tokens, stretch.following):
        token.lexpos += by
        token.end += by
    stretch.comments[:] = [(start + by, end + by) for start, end in stretch.comments]
    nodes = list(stretch.items)
    for node in nodes:
        nodes += children(node)
    for node in set(nodes):  # one may stand in two places
        node.shift(by)
