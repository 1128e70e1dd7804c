"""One use of a pattern in a module: its code, its probes, and the memory of its search."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Literal

from scriptlangs.core.native.module import ModuleBuilder
from scriptlangs.core.native.runtime.buffers import Buffer
from scriptlangs.core.native.runtime.tables import Table
from scriptlangs.core.native.subset import Record
from scriptlangs.gsc.backends.native.lowering.backtracking import Backtracker, Shared
from scriptlangs.gsc.backends.native.patterns import bytesets, probes
from scriptlangs.gsc.backends.native.patterns.probes import Probe
from scriptlangs.gsc.backends.native.patterns.words import WordList, with_word_lists
from scriptlangs.gsc.backends.native.runtime.plan import Matcher, Search
from scriptlangs.gsc.backends.native.runtime.walking import Walk
from scriptlangs.gsc.regex import charsets, cost
from scriptlangs.gsc.regex.nodes import (
    Anchor,
    Characters,
    Choice,
    Group,
    Repeat,
    Sequence,
    Term,
    characters_in,
    essence,
    flatten,
    least_length,
)
from scriptlangs.gsc.regex.pattern import Pattern

Wanted = Literal["truth", "place", "groups"]

# A larger pattern would take longer to compile than its automaton takes to warm up.
_MAX_COMPILED = 3000


class CompiledMatcher(Matcher):
    def __init__(
        self, module: ModuleBuilder, shared: Shared, pattern: Pattern, wanted: Wanted
    ) -> None:
        self._tree = tree = essence(pattern.tree) if wanted == "truth" else pattern.tree
        self._whole = pattern.tree
        compiled = with_word_lists(tree)
        record: Callable[[type[Record]], Any] = module.record
        self.spelling = bytesets.encoded(pattern.spelling)
        self.groups = pattern.groups
        self.marks = module.reserve(16 * (pattern.groups + 1))
        self.search = search = record(Search)
        self.walk = record(Walk)
        self.walk_parts = record(Table), record(Table), record(Buffer)
        self.least_size = least_length(tree)
        self.can_be_empty = not self.least_size
        terms = flatten(tree)
        self.is_anchored = (
            bool(terms) and isinstance(terms[0], Anchor) and terms[0].place == "start"
        )
        self.may_start_wide = bool(bytesets.first_of(terms) & (bytesets.WIDE | bytesets.THROUGH))
        self.may_start_wide |= self.can_be_empty
        self.opening = _probe([] if self.is_anchored else probes.opening_windows(terms))
        # Only the automaton gets empty rounds right.
        self.is_compiled = _code_size(compiled) <= _MAX_COMPILED and not cost.has_empty_rounds(tree)
        self.may_walk = True
        if self.is_compiled:
            compiler = Backtracker(module, shared, search, self.marks * (wanted == "groups"))
            self.attempt = compiler.compile(compiled)  # type: ignore[assignment]
            self.may_walk = compiler.spends_budget

    @cached_property
    def required(self) -> Probe | None:  # type: ignore[override]
        """A probe that is worth trying first, if there is one."""
        best = _probe(probes.best_windows(self._tree))
        if not (best and self.is_compiled):
            return best
        rival = self.opening.rate if self.opening else 0 if self.is_anchored else 1
        return best if best.is_rare and best.rate < rival / 20 else None

    @cached_property
    def classes(self) -> bytes:  # type: ignore[override]
        """For each ASCII character, the first that the pattern cannot tell from it."""
        sets = {bytesets.first_bytes(each) for each in characters_in(self._whole)}
        sets |= {charsets.probe(r"\w"), bytesets.NEWLINE}
        first: dict[tuple[int, ...], int] = {}
        return bytes(
            first.setdefault(tuple(bits >> byte & 1 for bits in sets), byte) for byte in range(128)
        )


def _code_size(term: Term) -> int:
    match term:
        case WordList():
            return 10
        case Sequence(_, terms) | Choice(_, terms):
            return 1 + sum(map(_code_size, terms))
        case Group(body=body):
            return 1 + _code_size(body)
        case Repeat(_, Characters()):
            return 10
        case Repeat(_, body, least, most):
            return 1 + (most or least + 1) * _code_size(body)
    return 1


def _probe(windows: list[probes.Window]) -> Probe | None:
    return Probe(windows) if windows else None
