"""Finds the matches that backtracking would, in time linear in the line.

One pass from right to left records, at each position, the steps of the pattern from which a match
can still be completed. A match then goes from left to right, and at each choice takes the first
option that is on record, so it never has to come back.

RE2 is no substitute: its `\\b` knows only ASCII, it treats empty matches differently, and finding
all the matches of a line can take it quadratic time.
"""

import re
from array import array
from collections.abc import Callable, Iterator
from itertools import accumulate
from operator import attrgetter, getitem

from scriptlangs.gsc.regex.nodes import Anchor, Characters, Choice, Group, Repeat, Sequence, Term

# What lies on one side of a position.
_NOTHING, _WORD, _NEWLINE, _LAST_NEWLINE, _OTHER = range(5)
_HOLDS: dict[str, Callable[[int, int], bool]] = {
    "start": lambda before, after: before == _NOTHING,
    "end": lambda before, after: (
        after == _LAST_NEWLINE or (after == _NOTHING and before != _LAST_NEWLINE)
    ),
    "line start": lambda before, after: before in (_NOTHING, _NEWLINE),
    "line end": lambda before, after: after == _NEWLINE or _HOLDS["end"](before, after),
    "very end": lambda before, after: after == _NOTHING,
    "boundary": lambda before, after: (before == _WORD) != (after == _WORD),
    "no boundary": lambda before, after: (before == _WORD) == (after == _WORD),
}
# A bound on the size of the remembered states, counted in steps.
_CACHE_SIZE = 500_000


class Match:
    """As much of `re.Match` as scripts need."""

    __slots__ = ("_marks", "_text")

    def __init__(self, text: str, marks: list[int]) -> None:
        self._text = text
        self._marks = marks

    def __getitem__(self, group: int) -> str | None:
        start = self._marks[2 * group]
        return None if start < 0 else self._text[start : self._marks[2 * group + 1]]

    def start(self) -> int:
        return self._marks[0]

    def end(self) -> int:
        return self._marks[1]


class _Step:
    """A node of the pattern's graph. `ahead` lists its successors, best first.

    Kinds: "take" a character that matches `detail`; "fork"; "mark" the position in slot `detail`;
    "test" an anchor; "enter" and "leave" one round of a repetition; "accept".
    """

    __slots__ = ("ahead", "behind", "detail", "kind")

    def __init__(self, kind: str, *ahead: "_Step", detail: str | int = "") -> None:
        self.kind = kind
        self.detail = detail
        self.ahead: tuple[_Step, ...] = ()
        self.behind: list[_Step] = []
        self.link(*ahead)

    def link(self, *ahead: "_Step") -> None:
        self.ahead = ahead
        for step in ahead:
            step.behind.append(self)


def _build(term: Term, then: _Step) -> _Step:
    match term:
        case Characters():
            return _Step("take", then, detail=term.source)
        case Anchor():
            return _Step("test", then, detail=term.place)
        case Sequence():
            for each in reversed(term.terms):
                then = _build(each, then)
            return then
        case Choice():
            return _Step("fork", *[_build(branch, then) for branch in term.branches])
        case Group():
            body = _build(term.body, _Step("mark", then, detail=2 * term.number + 1))
            return _Step("mark", body, detail=2 * term.number)
    assert isinstance(term, Repeat)
    first = then
    for _ in range(1 if term.most is None else term.most - term.least):
        fork = _Step("fork")
        leave = _Step("leave", fork if term.most is None else first, then)
        options = [_Step("enter", _build(term.body, leave)), then]
        fork.link(*(reversed(options) if term.lazy else options))
        first = fork
    for _ in range(term.least):
        first = _build(term.body, first)
    return first


_Move = tuple[_Step | None, tuple[int, ...]]


class _State(dict[str, "_State"]):
    """What is known at a position. It maps the character before to the state there."""

    __slots__ = ("automaton", "live", "may_start", "moves", "side")

    def __init__(self, automaton: "Automaton", live: frozenset[_Step], side: int) -> None:
        self.automaton = automaton
        self.live = live  # the steps that take the next character and can go on to a match
        self.side = side  # the kind of that character
        self.may_start = False
        self.moves: tuple[dict[_Step, _Move], ...] = ({}, {}, {}, {}, {})  # by the side before

    def __missing__(self, character: str) -> "_State":
        state = self[character] = self.automaton.state_before(self, character)
        return state


class Automaton:
    """States are made on first use. Threads may share one: at worst a state is made twice."""

    def __init__(self, tree: Term, groups: int) -> None:
        self._accept = _Step("accept")
        self._start = _build(tree, self._accept)
        self._slots = 2 * groups + 2
        self._states: dict[tuple[frozenset[_Step], int], _State] = {}
        self._size = 0

    def finditer(self, line: str) -> Iterator[Match]:
        last = self._state(frozenset(), _NOTHING)
        states: list[_State] = list(accumulate(reversed(line), getitem, initial=last))
        states.reverse()
        starts = bytes(map(attrgetter("may_start"), states))
        limit = len(line) + (not line.endswith("\n"))
        position, may_be_empty = 0, True
        while 0 <= position < limit:
            marks = self._follow(states, position, may_be_empty)
            if marks:
                yield Match(line, marks)
                position, may_be_empty = marks[1], marks[1] > position
            else:
                position, may_be_empty = starts.find(1, position + 1), True

    def _follow(self, states: list[_State], position: int, may_be_empty: bool) -> list[int] | None:
        """The marks of the match that starts at `position`, if one does."""
        marks = [-1] * self._slots
        marks[0] = position
        before = states[position - 1].side if position else _NOTHING
        step = self._start
        state = states[position]
        move = state.moves[before].get(step) if may_be_empty else None
        if not (move := move or self._choose(step, before, state, may_be_empty)):
            return None
        while True:
            following, slots = move
            for slot in slots:
                marks[slot] = position
            if following is None:
                marks[1] = position
                return marks
            position += 1
            before, state = state.side, states[position]
            move = state.moves[before].get(following) or self._choose(following, before, state)
            assert move

    def _choose(
        self, first: _Step, before: int, state: _State, may_end: bool = True
    ) -> _Move | None:
        """The best way from `first` over the next character, or to the end of the match."""
        # `fresh` counts the rounds entered at this position: an empty round ends its repetition.
        pending: list[tuple[_Step, int, tuple[int, ...]]] = [(first, 0, ())]
        seen = set()
        while pending:
            step, fresh, slots = pending.pop()
            if (step, fresh) in seen:
                continue
            seen.add((step, fresh))
            if step in state.live or (step is self._accept and may_end):
                move = (step.ahead[0] if step.ahead else None, slots)
                if may_end:
                    state.moves[before][first] = move
                return move
            if step.kind == "leave":
                pending.append((step.ahead[fresh > 0], max(fresh - 1, 0), slots))
            elif _passes(step, before, state.side):
                marked = (*slots, int(step.detail)) if step.kind == "mark" else slots
                fresh += step.kind == "enter"
                pending += [(each, fresh, marked) for each in reversed(step.ahead)]
        return None

    def state_before(self, state: _State, character: str) -> _State:
        is_word = character.isalnum() or character == "_"
        newline = _LAST_NEWLINE if state.side == _NOTHING else _NEWLINE
        side = _WORD if is_word else newline if character == "\n" else _OTHER
        takers = [
            step
            for reached in self._leading_to_a_match(side, state)
            for step in reached.behind
            if step.kind == "take"
        ]
        sources = {str(step.detail) for step in takers}
        taking = {source for source in sources if re.match(source, character)}
        self._size += 1
        return self._state(frozenset(step for step in takers if step.detail in taking), side)

    def _state(self, live: frozenset[_Step], side: int) -> _State:
        if self._size > _CACHE_SIZE:
            self._states, self._size = {}, 0
        state = self._states.get((live, side))
        if state is None:
            state = _State(self, live, side)
            state.may_start = any(
                self._start in self._leading_to_a_match(before, state)
                for before in (_WORD, _NEWLINE, _OTHER)
            )
            self._states[live, side] = state
            self._size += len(live) + 20
        return state

    def _leading_to_a_match(self, before: int, state: _State) -> set[_Step]:
        reached = {self._accept, *state.live}
        pending = list(reached)
        while pending:
            for step in pending.pop().behind:
                if step not in reached and _passes(step, before, state.side):
                    reached.add(step)
                    pending.append(step)
        return reached


class PackedAutomaton(Automaton):
    """States and moves as 32-bit words, for an engine that remembers them and does the walking.

    A state is its side, whether a match may start there, and its live steps. Step 0 is the start.
    """

    def __init__(self, tree: Term, groups: int) -> None:
        super().__init__(tree, groups)
        self._steps = [self._start]
        self._numbers = {self._start: 0}
        for step in self._steps:
            for each in step.ahead:
                if self._numbers.setdefault(each, len(self._steps)) == len(self._steps):
                    self._steps.append(each)

    def packed_state(self, later: bytes, character: str) -> bytes:
        """The state before `character`. Without one, that at the end of a text."""
        state = self._state(frozenset(), _NOTHING)
        if character:
            state = self.state_before(self._unpacked(later), character)
        live = sorted(self._numbers[step] for step in state.live if step in self._numbers)
        return array("i", [state.side, state.may_start, *live]).tobytes()

    def packed_move(self, state: bytes, step: int, before: int, may_end: bool) -> bytes:
        """The next step, or -1 at the end of the match, then the slots to mark. Empty for none."""
        move = self._choose(self._steps[step], before, self._unpacked(state), may_end)
        if not move:
            return b""
        return array("i", [self._numbers[move[0]] if move[0] else -1, *move[1]]).tobytes()

    def _unpacked(self, state: bytes) -> _State:
        side, _, *live = array("i", state)
        return self._state(frozenset(map(self._steps.__getitem__, live)), side)


def _passes(step: _Step, before: int, after: int) -> bool:
    """Whether a match can go through `step` without taking a character."""
    return _HOLDS[str(step.detail)](before, after) if step.kind == "test" else step.kind != "take"
