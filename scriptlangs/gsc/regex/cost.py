"""Bounds the work of a backtracking engine, so that it is used only where it is quick.

A choice whose options begin with different characters costs nothing: the wrong option fails at
once. Any other choice multiplies the work of all that follows it.
"""

from scriptlangs.core.syntax.nodes import walk
from scriptlangs.gsc.regex.charsets import signature
from scriptlangs.gsc.regex.nodes import (
    Anchor,
    Characters,
    Choice,
    Group,
    Repeat,
    Sequence,
    Term,
    can_be_empty,
    expanded_size,
    flatten,
)

UNLIMITED = 1 << 60
SHORT_RUN = 32

_RUNS = (UNLIMITED, 1024, 256, 96, SHORT_RUN)
# Loops rarely come near their bound, but other choices can reach it at every character.
_STEPS_WITH_LOOPS = 20_000
_STEPS_WITHOUT_LOOPS = 1_000
_END_OF_PATTERN = 1 << 200
_HUGE = 1e30


def is_loop(term: object) -> bool:
    return isinstance(term, Repeat) and (term.most is None or term.most > SHORT_RUN)


def has_empty_rounds(tree: Term) -> bool:
    """As in `(a*)*`. Backtracking engines disagree on how such a repetition ends."""
    return any(
        isinstance(term, Repeat) and term.most != 1 and can_be_empty(term.body)
        for term in walk(tree)
    )


def safe_run(tree: Term) -> int:
    """How many characters each loop may take while backtracking stays quick; 0 for never.

    It is only for a tree without empty rounds.
    """
    anchored = any(isinstance(each, Anchor) and each.place == "start" for each in flatten(tree))
    loops = any(map(is_loop, walk(tree)))
    automaton_steps = 4 * expanded_size(tree)  # it too may take a step for each term
    for run in _RUNS:
        steps, ways = _Estimate(run).of(tree, _END_OF_PATTERN, last=True)
        bound = _STEPS_WITH_LOOPS if loops and run != UNLIMITED else _STEPS_WITHOUT_LOOPS
        if steps + ways <= max(bound * (run if anchored else 1), automaton_steps):
            return run
    return 0


def _first(term: Term, follow: int) -> int:
    """The signature of what can come first in `term` and what follows it."""
    match term:
        case Characters():
            return signature(term)
        case Sequence():
            found = 0
            for each in term.terms:
                found |= _first(each, 0)
                if not can_be_empty(each):
                    return found
            return found | follow
        case Choice():
            found = 0
            for branch in term.branches:
                found |= _first(branch, follow)
            return found
        case Group():
            return _first(term.body, follow)
        case Repeat():
            return _first(term.body, follow) | (0 if term.least else follow)
    return follow


class _Estimate:
    def __init__(self, run: int) -> None:
        self._run = run

    def of(self, term: Term, follow: int, last: bool) -> tuple[float, float]:
        """The steps taken inside `term`, and the number of ways that go on past it."""
        match term:
            case Sequence():
                steps, ways = 0.0, 1.0
                for each in reversed(term.terms):
                    own_steps, own_ways = self.of(each, follow, last)
                    steps = min(own_steps + own_ways * steps, _HUGE)
                    ways = min(own_ways * ways, _HUGE)
                    follow, last = _first(each, follow), False
                return steps, ways
            case Choice():
                return self._choice(term, follow, last)
            case Group():
                return self.of(term.body, follow, last)
            case Repeat():
                return self._repeat(term, follow, last)
        return 1, 1

    def _choice(self, term: Choice, follow: int, last: bool) -> tuple[float, float]:
        seen = overlap = 0
        for branch in term.branches:
            first = _first(branch, follow)
            overlap |= seen & first
            seen |= first
        steps, ways = zip(*(self.of(each, follow, last) for each in term.branches), strict=True)
        return (sum(steps), sum(ways)) if overlap else (max(steps) + len(steps), max(ways))

    def _repeat(self, term: Repeat, follow: int, last: bool) -> tuple[float, float]:
        if last and isinstance(term.body, Characters):
            return term.least, 1  # what it takes beyond that is part of a match, never searched
        count = min(self._run, UNLIMITED if term.most is None else term.most)
        again = _first(term.body, 0) if count > 1 else 0
        steps, ways = self.of(term.body, follow | again, last=False)
        exits = max(count - term.least, 0) + 1 if _first(term.body, follow) & follow else 1
        if ways > 1:
            ways = min(ways ** min(count, 10), _HUGE) if count <= 10 else _HUGE
            return min(steps * ways * count, _HUGE), ways * exits
        # With no choices inside, a loop reads its run of characters once.
        return steps + count if is_loop(term) else steps * count, exits
