"""A pattern, and matching it against a text."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING, Protocol

from scriptlangs.core.syntax.nodes import walk
from scriptlangs.gsc.regex import cost, syntax
from scriptlangs.gsc.regex.nodes import Characters, Term, can_be_empty, characters_in, flatten
from scriptlangs.gsc.regex.writing import write

if TYPE_CHECKING:
    from scriptlangs.gsc.regex.automaton import Automaton


class Match(Protocol):
    def __getitem__(self, group: int, /) -> str | None: ...
    def start(self) -> int: ...
    def end(self) -> int: ...


class Pattern:
    """Raises `PatternError`. No match starts after a newline that ends the text."""

    def __init__(self, text: str, ignore_case: bool = False) -> None:
        self.tree, self.groups = syntax.parse(text, ignore_case)
        self.spelling = f"/{text}/{'i' * ignore_case}"

    def __repr__(self) -> str:
        return self.spelling

    @cached_property
    def safe_length(self) -> int:
        """Backtracking is quick on any text up to this long."""
        return 0 if cost.has_empty_rounds(self.tree) else cost.safe_run(self.tree)

    def search(self, text: str) -> Match | None:
        if len(text) < self.safe_length:
            return self._backtracking.search(text)
        return next(self.finditer(text), None)

    def finditer(self, text: str) -> Iterator[Match]:
        if self._required_text not in text:
            return iter(())
        if self.safe_length and not self._has_run(text, self.safe_length):
            return self._backtracking.finditer(text)
        return self._automaton.finditer(text)

    @cached_property
    def _required_text(self) -> str:
        terms = flatten(self.tree)
        literals = [each.literal if isinstance(each, Characters) else None for each in terms]
        runs = ["".join(map(str, run)) for known, run in groupby(literals, bool) if known]
        return max(runs, key=len, default="")

    @cached_property
    def _backtracking(self) -> re.Pattern[str]:
        return re.compile(r"(?!\Z(?<=\n))" * can_be_empty(self.tree) + write(self.tree))

    def _has_run(self, text: str, length: int) -> bool:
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
    def _automaton(self) -> "Automaton":
        from scriptlangs.gsc.regex.automaton import Automaton

        return Automaton(self.tree, self.groups)
