"""A pattern, what is known about it, and matching it against one line."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING, Protocol

from scriptlangs.core.nodes import walk
from scriptlangs.gsc.regex import cost, syntax
from scriptlangs.gsc.regex.charsets import members
from scriptlangs.gsc.regex.nodes import (
    Anchor,
    Characters,
    Choice,
    Group,
    Repeat,
    Sequence,
    Term,
    can_be_empty,
    characters_in,
    flatten,
)
from scriptlangs.gsc.regex.writing import ANCHORS, write

if TYPE_CHECKING:
    from scriptlangs.gsc.regex.automaton import Automaton
    from scriptlangs.gsc.regex.trial import Trial


class Match(Protocol):
    def __getitem__(self, group: int, /) -> str | None: ...
    def start(self) -> int: ...
    def end(self) -> int: ...


class Pattern:
    """Raises `PatternError`. A line is not empty, and has no newline but at its end."""

    def __init__(self, text: str, ignore_case: bool = False) -> None:
        self.tree, self.groups = syntax.parse(text, ignore_case)
        self.can_be_empty = can_be_empty(self.tree)
        self.anchors = {term.place for term in walk(self.tree) if isinstance(term, Anchor)}
        self.needs_automaton = cost.has_empty_rounds(self.tree)
        # Backtracking is quick on any line up to this long.
        self.safe_length = 0 if self.needs_automaton else cost.safe_run(self.tree)
        # The sets that can take the newline in a match: those that nothing has to follow.
        self.newline_takers: set[Characters] = set()
        self._find_newline_takers(self.tree, can_end=True)

        terms = flatten(self.tree)
        literals = [each.literal if isinstance(each, Characters) else None for each in terms]
        runs = ["".join(map(str, run)) for known, run in groupby(literals, bool) if known]
        self.required_text = max(runs, key=len, default="")
        self.is_plain_text = all(literals)
        self.matches_at_every_start = all(
            isinstance(each, Anchor) and each.place == "start" for each in terms
        )

    def _find_newline_takers(self, term: Term, can_end: bool) -> bool:
        """`can_end`: what follows `term` can match after the newline. Gives that for `term`."""
        match term:
            case Characters():
                if can_end and members(term, "\n"):
                    self.newline_takers.add(term)
                return False
            case Anchor():
                return can_end and term.place in ("very end", "no boundary")
            case Sequence():
                for each in reversed(term.terms):
                    can_end = self._find_newline_takers(each, can_end)
                return can_end
            case Choice():
                return sum(self._find_newline_takers(each, can_end) for each in term.branches) > 0
            case Group():
                return self._find_newline_takers(term.body, can_end)
        assert isinstance(term, Repeat)
        return self._find_newline_takers(term.body, can_end) or (can_end and not term.least)

    @cached_property
    def backtracking(self) -> re.Pattern[str]:
        """Use it directly only on lines up to `safe_length`."""
        not_after_newline = r"(?<!\n)" if self.can_be_empty else ""
        return re.compile(not_after_newline + write(self.tree, lambda each: each.source, ANCHORS))

    def search(self, line: str) -> Match | None:
        return next(self.finditer(line), None)

    def finditer(self, line: str) -> Iterator[Match]:
        if self.required_text not in line:
            return iter(())
        if self.safe_length < len(line) <= cost.TRIAL_LENGTH and not self.needs_automaton:
            matches = self._trial.findall(line)
            if matches is not None:
                return iter(matches)
        if self.safe_length and not self.has_run(line, self.safe_length):
            return self.backtracking.finditer(line)
        return self._automaton.finditer(line)

    def has_run(self, text: str, length: int) -> bool:
        """Whether the pattern's loops could take more than `length` characters in a row."""
        if len(text) <= length:
            return False
        member = self._loop_member
        return bool(re.search(f"{member}(?<!{member}{member}){member}{{{length}}}", text))

    @cached_property
    def _loop_member(self) -> str:
        loops = [term for term in walk(self.tree) if isinstance(term, Term) and cost.is_loop(term)]
        sources = sorted({each.source for each in characters_in(*loops)}) or ["(?:(?!))"]
        return sources[0] if len(sources) == 1 else f"(?>{'|'.join(sources)})"

    @cached_property
    def _trial(self) -> "Trial":
        from scriptlangs.gsc.regex.trial import Trial

        return Trial(self.tree)

    @cached_property
    def _automaton(self) -> "Automaton":
        from scriptlangs.gsc.regex.automaton import Automaton

        return Automaton(self.tree, self.groups)
