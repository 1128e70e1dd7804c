"""Gets a parser past a syntax error, for any grammar.

The shortest text that would finish the script is worked out from the parser's stack. Tokens are
skipped up to one that fits somewhere along that text, and the part before that place is made up.
The parser thus always ends with a whole tree. The statement around the fault is put in doubt.
"""

import heapq
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, Protocol

from scriptlangs.core.syntax.lexing import Lexer, Token, made_up
from scriptlangs.core.syntax.report import MAX_ERRORS, Report

END = "$end"
# The text reads on if it does so to the next separator, or to another bound after this many tokens.
_LEAST_PROOF = 4
_MOST_PROOF = 40
# How many tokens are made up, at most, before the end of the text.
_MOST_MADE_UP = 24
# After so many faults, reported or not, the rest is skipped: each costs more than the last.
_MOST_FAULTS = 5 * MAX_ERRORS

# The parser's states, as the newest and the rest, so that trials share what lies below.
_Stack = tuple[int, "_Stack"] | tuple[()]


class _Parser(Protocol):
    """See `parsing.Parser`."""

    lexer: Lexer
    report: Report
    last_token: Token | None

    @property
    def separator(self) -> str: ...
    @property
    def bounds(self) -> tuple[str, ...]: ...
    @property
    def brackets(self) -> tuple[str, ...]: ...
    @property
    def stand_ins(self) -> dict[str, object]: ...
    def syntax_error(self, token: Token | None, expected: set[str]) -> list[Token] | None: ...


class _Automaton:
    """Tries tokens on a grammar's tables without disturbing its parser."""

    def __init__(self, engine: Any) -> None:
        self._engine = engine
        self._exits: list[str] = engine.exits.split("\n")

    def now(self) -> _Stack:
        stack: _Stack = ()
        for state in self._engine.statestack:
            stack = state, stack
        return stack

    def after(self, stack: _Stack, kinds: Iterable[str]) -> _Stack:
        """The stack after these token types, or an empty one if they do not fit."""
        actions, gotos, rules = self._engine.action, self._engine.goto, self._engine.productions
        top: Any = stack
        for kind in kinds if stack else ():
            while (action := actions[top[0]].get(kind)) is not None and action < 0:
                for _ in range(rules[-action].len):
                    top = top[1]
                top = gotos[top[0]][rules[-action].name], top
            if action is None:
                return ()
            top = action, top
        return top  # type: ignore[no-any-return]

    def expected(self, stack: _Stack) -> set[str]:
        """LALR lookaheads are generous, so each is followed until it would be taken."""
        candidates = self._engine.action[self._engine.statestack[-1]]
        return {kind for kind in candidates if self.after(stack, [kind])}

    def ending(self) -> list[str]:
        """The fewest token types that would finish the script from here."""
        states = self._engine.statestack
        # Each way has its length, how many states lie below its own, and its tokens.
        ways: list[tuple[int, int, int, int, Any]] = [(0, len(states) - 1, states[-1], 0, ())]
        seen = set()
        while ways:
            length, depth, state, _, tokens = heapq.heappop(ways)
            if depth < 0:
                pieces = []
                while tokens:
                    tokens, piece = tokens
                    pieces.append(piece)
                return [*chain(*reversed(pieces))]
            if (depth, state) in seen:
                continue
            seen.add((depth, state))
            for order, way in enumerate(filter(None, self._exits[state].split("\t"))):
                popped, rule, *rest = way.split(" ")
                below = -1 if rule == "S'" else depth + 1 - int(popped)
                goal = 0 if below < 0 else self._engine.goto[states[below - 1]][rule]
                key = len(seen) * 100 + order
                heapq.heappush(ways, (length + len(rest), below, goal, key, (tokens, rest)))
        return []


class Recovery:
    def __init__(self, parser: _Parser, engine: Any) -> None:
        self._parser = parser
        self._lexer = parser.lexer
        self._report = parser.report
        self._automaton = _Automaton(engine)
        self._bounds = {parser.separator, *parser.bounds}
        self._stack: _Stack = ()
        self._faults = 0
        self._errors = 0  # the faults that were reported
        self._last_fault: Token | None = None
        # The start of the first statement in which a bracket was skipped or made up.
        self._guessed_nesting: int | None = None
        self._has_skipped = False

    def would_take(self, kinds: Iterable[str]) -> bool:
        return bool(self._automaton.after(self._stack, kinds))

    def reads_on(self, kinds: Iterable[str]) -> bool:
        """Whether the statement is sound with these types in place of the unexpected token."""
        return self._reads_on(self._automaton.after(self._stack, kinds), self._lexer.history[-1])

    def _reads_on(self, stack: _Stack, previous: Token | None) -> bool:
        """Whether the rest of the statement fits; a separator may be missing at a line's end."""
        separator = self._parser.separator
        for count in range(1, _MOST_PROOF if stack else 0):
            ahead = self._lexer.peek(count)
            if len(ahead) < count:
                return bool(self._automaton.after(stack, [END]))
            token = ahead[-1]
            if not (following := self._automaton.after(stack, [token.type])):
                is_cut = count > 1 and self._starts_a_line(token, previous)
                return is_cut and bool(self._automaton.after(stack, [separator, token.type]))
            if token.type == separator or (token.type in self._bounds and count >= _LEAST_PROOF):
                break
            stack, previous = following, token
        return bool(stack)

    def recover(self, token: Token | None) -> None:
        """Report the unexpected token, and leave the lexer at tokens that the parser takes."""
        parser, lexer, report = self._parser, self._lexer, self._report
        self._stack = self._automaton.now()
        expected = self._automaton.expected(self._stack)
        before = lexer.history[-2:-1] if token else lexer.history[-1:]
        parser.last_token = before[0] if before else None
        if self._guessed_nesting is not None:
            report.doubt_from(self._guessed_nesting)  # another error shows that the guess was wrong
        elif self._has_skipped and self._is_about_nesting(token):
            # What was skipped may have opened the construct that this token belongs to.
            report.doubt_from(token.lexpos if token else lexer.history[-1].end)
        meant = None
        self._faults += 1
        if not self._follows_a_fault(token):
            self._errors += 1
            meant = parser.syntax_error(token, expected)
            if token is None or token is self._last_fault or self._gives_up:
                meant = None
        self._last_fault = token
        if token:
            report.tokens.append([lexer.history.pop()])
        if meant is not None:
            lexer.queue.extendleft(reversed(meant))
        else:
            lexer.queue.extendleft([token] if token else [])
            self._resume()

    @property
    def _gives_up(self) -> bool:
        return self._errors >= MAX_ERRORS or self._faults >= _MOST_FAULTS

    def _is_about_nesting(self, token: Token | None) -> bool:
        parser, last = self._parser, self._parser.last_token
        if token is None:
            return last is not None and (last.type in self._bounds or last.type in parser.brackets)
        ends_block = last is not None and last.type in parser.brackets
        return token.type in parser.bounds or (ends_block and token.type == parser.separator)

    def _follows_a_fault(self, token: Token | None) -> bool:
        """Whether the token, or the gap before it, is in doubt already."""
        last, report = self._parser.last_token, self._report
        if token is None and report.has_lost_the_rest:
            return True
        # A bound in the wrong place cuts a statement in two, and its rest starts no new one.
        fault, recent = self._last_fault, self._lexer.history[-3:]
        if token and fault and recent[0].lexpos <= fault.lexpos < token.lexpos:  # noqa: SIM102
            if not self._starts_a_line(token, fault):
                return True
        if last is None or last.type in self._bounds:
            return token is not None and report.is_in_doubt(token.lexpos)
        return report.is_in_doubt((last.end, token.lexpos if token else last.end))

    def _resume(self) -> None:
        parser, lexer = self._parser, self._lexer
        ending = self._automaton.ending()
        start, skipped = self._statement_start(), list[Token]()
        self._report.tokens.append(skipped)
        last = parser.last_token
        while True:
            ahead = lexer.peek(1)
            if not ahead:
                missing = ending
                if not self.would_take([*ending, END]):
                    self._report.fail()
                break
            previous = skipped[-1] if skipped else last
            if not self._gives_up:
                found = self._missing_before(ahead[0], previous, ending)
                if found is not None:
                    missing = found
                    break
            skipped.append(lexer.queue.popleft())

        place = last.end if last else lexer.source.base
        is_evident = (
            ahead and not skipped and missing == [parser.separator]
        ) and self._starts_a_line(ahead[0], last)
        if not is_evident:
            end = self._statement_end(skipped[-1].end if skipped else place, missing)
            self._report.doubt((min(start, place if missing else end), end))
        self._has_skipped |= bool(skipped)
        kinds = {*missing, *(each.type for each in skipped)}
        if self._guessed_nesting is None and not kinds.isdisjoint(parser.brackets):
            self._guessed_nesting = start
        lexer.queue.extendleft(
            made_up(kind, parser.stand_ins.get(kind, kind.lower()), place)
            for kind in reversed(missing)
        )

    def _missing_before(
        self, token: Token, previous: Token | None, ending: list[str]
    ) -> list[str] | None:
        """What to make up so that the text reads on from `token`, if anything does that."""
        is_bound = token.type in self._bounds
        follows_bound = previous is not None and previous.type in self._bounds
        may_separate = is_bound or follows_bound or self._starts_a_line(token, previous)
        for missing, stack in self._beginnings(ending, may_separate):
            # Only a bound, or the start of a line, is reason enough to open or close a block.
            if not may_separate and missing and missing[-1] in self._bounds:
                break
            if self._automaton.after(stack, [token.type]) and (
                is_bound or self._reads_on(stack, previous)
            ):
                return missing
        return None

    def _beginnings(
        self, ending: list[str], may_separate: bool
    ) -> Iterator[tuple[list[str], _Stack]]:
        """Ever longer beginnings of `ending`, each also with a separator after it."""
        stack, separator = self._stack, [self._parser.separator]
        for count in range(min(len(ending), _MOST_MADE_UP) + 1):
            yield ending[:count], stack
            if may_separate:
                yield ending[:count] + separator, self._automaton.after(stack, separator)
            stack = self._automaton.after(stack, ending[count : count + 1])

    def _starts_a_line(self, token: Token, previous: Token | None) -> bool:
        return not previous or self._report.source.has_break(previous.end, token.lexpos)

    def _statement_start(self) -> int:
        history = self._lexer.history
        following = self._lexer.peek(1)
        start = following[0].lexpos if following else history[-1].end if history else 0
        for token in reversed(history):
            if token.type in self._bounds:
                break
            start = token.lexpos
        return start

    def _statement_end(self, end: int, missing: list[str]) -> int:
        """Where the statement ends that the parser takes up again after `end`."""
        if self._bounds.isdisjoint(missing):
            for token in self._lexer.peek(_MOST_MADE_UP):
                if token.type in self._bounds:
                    break
                end = token.end
        return end
