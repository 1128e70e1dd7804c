"""Compiles a pattern to a function that tries it at one position.

A choice is remembered only where the next byte leaves more than one option open, so most patterns
become straight code. The pattern has no repetition with an empty round.
"""

from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

from scriptlangs.core.native import values
from scriptlangs.core.native.code import Function, Jumps
from scriptlangs.core.native.module import ModuleBuilder
from scriptlangs.core.native.runtime import memory
from scriptlangs.core.native.subset import load8, load32, load64, store32, store64
from scriptlangs.core.native.values import INT, Operand, binary, both, negation
from scriptlangs.gsc.backends.native.patterns import bytesets
from scriptlangs.gsc.backends.native.patterns.bytesets import (
    ANYTHING,
    THROUGH,
    ByteSet,
    CharacterSet,
    first_of,
)
from scriptlangs.gsc.backends.native.patterns.words import Trie, WordList
from scriptlangs.gsc.backends.native.runtime import scanning
from scriptlangs.gsc.regex import charsets
from scriptlangs.gsc.regex.nodes import (
    Anchor,
    Characters,
    Choice,
    Group,
    Repeat,
    Sequence,
    Term,
    can_be_empty,
    flatten,
)

_ENTRY = 12
_STACK = _ENTRY * 20_000
_PAGES = 4 * 0x1100
# Repetitions up to this many are plain steps, too cheap to charge for.
_FEW = 16
_WORD = Characters(0, r"\w", charsets.DIGIT | charsets.LETTER, None)


class Shared:
    """What all the patterns of a module have in common."""

    def __init__(self, module: ModuleBuilder) -> None:
        self._module = module
        self._sets: dict[str, CharacterSet] = {}
        self.stack = module.reserve(_STACK)

    def set_of(self, characters: Characters) -> CharacterSet:
        if characters.source not in self._sets:
            is_wide = bytesets.first_bytes(characters) & bytesets.WIDE
            asks = is_wide and not bytesets.has_all_wide(characters)
            pages = self._module.reserve(_PAGES) if asks else 0
            self._sets[characters.source] = CharacterSet(characters, pages)
        return self._sets[characters.source]


class _Context(NamedTuple):
    """What surrounds a term. After one that `is_last`, the match cannot fail."""

    following: int
    is_last: bool
    is_optional: bool

    @property
    def guard(self) -> int:
        return _as_guard(self.following)


def _as_guard(first: int) -> int:
    return ANYTHING if first & THROUGH else first


class Backtracker:
    """`marks` is 0 if the groups are not wanted."""

    def __init__(
        self, module: ModuleBuilder, shared: Shared, search: values.Value, marks: int
    ) -> None:
        self.spends_budget = False
        self._module = module
        self._shared = shared
        self._search = search
        self._marks = marks
        self._function = function = module.function([INT, INT, INT], INT)
        self._code = function.body = code = Jumps(function)
        self._origin, self._start, self._end = function.parameters
        self._position, self._top, self._detail, self._resume, self._spent = (
            function.variable(INT) for _ in range(5)
        )
        self._fail, self._give_up = code.new_place(), code.new_place()
        self._handlers: list[Callable[[], None]] = []
        self._pushes = False
        self._leading: Term | None = None
        self._optional_groups: list[int] = []

    def compile(self, tree: Term) -> Function:
        code, position = self._code, self._position
        if not can_be_empty(tree):
            self._leading = next(each for each in flatten(tree) if not isinstance(each, Anchor))
        code.assign(position, self._origin)
        if self._marks:
            for number in _optional_groups(tree, False):
                self._do(store64, self._marks + 16 * number, -1)
        self._term(tree, _Context(THROUGH, not can_be_empty(tree), False))
        if can_be_empty(tree):
            is_empty = binary(position, "==", self._origin)
            forbidden = code.member(self._search, "no_empty_at")
            code.jump(self._fail, both(is_empty, binary(position, "==", forbidden)))
        self._leave(position)
        self._backtrack()
        return self._function

    def _backtrack(self) -> None:
        code, top = self._code, self._top
        for handler in self._handlers:
            handler()
        code.place(self._fail)
        if self._pushes:
            with code.if_(negation(top)):
                self._leave(binary(self._resume, "^", -1))
            self._spend(1)
            code.jump(self._give_up, binary(self._spent, ">", code.member(self._search, "budget")))
            self._advance(top, -_ENTRY)
            code.assign(self._position, self._call(load32, self._on_stack(4)))
            code.assign(self._detail, self._call(load32, self._on_stack(8)))
            code.jump_to_value(self._call(load32, self._on_stack(0)))
        self._leave(binary(self._resume, "^", -1))
        code.place(self._give_up)
        code.set_member(self._search, "budget", -1)
        code.return_(-1)

    def _leave(self, outcome: Operand) -> None:
        code = self._code
        if self.spends_budget:
            left = binary(code.member(self._search, "budget"), "-", self._spent)
            code.set_member(self._search, "budget", left)
        code.return_(outcome)

    def _call(self, callee: Callable[..., object], *arguments: Operand) -> Operand:
        return self._module.call(self._code, callee, *arguments)

    def _do(self, callee: Callable[..., object], *arguments: Operand) -> None:
        self._code.do(self._call(callee, *arguments))

    def _advance(self, variable: values.Value, amount: Operand) -> None:
        self._code.assign(variable, binary(variable, "+", amount))

    def _spend(self, steps: Operand) -> None:
        self.spends_budget = True
        self._advance(self._spent, steps)

    def _on_stack(self, offset: int) -> Operand:
        return binary(self._top, "+", self._shared.stack + offset)

    def _push(self, place: int, detail: Operand = 0) -> None:
        """On failure the match goes on at `place`, from this position, with this detail."""
        self._pushes = self.spends_budget = True
        self._code.jump(self._give_up, binary(self._top, ">=", _STACK))
        for offset, word in enumerate((place, self._position, detail)):
            self._do(store32, self._on_stack(4 * offset), word)
        self._advance(self._top, _ENTRY)

    def _is_next(self, guard: int) -> Operand:
        if guard == ANYTHING:
            return True
        return self._call(scanning.is_next, self._position, self._end, ByteSet(guard))

    def _term(self, term: Term, context: _Context) -> None:
        match term:
            case Characters():
                self._sequence([term], context)
            case Anchor():
                self._code.jump(self._fail, negation(self._holds(term.place)))
            case Sequence():
                self._sequence(term.terms, context)
            case WordList(trie=Trie() as trie):
                self._word(trie)
            case Choice():
                self._choice(_factored(term.branches), context)
            case Group():
                self._mark(2 * term.number, context)
                self._term(term.body, context)
                self._mark(2 * term.number + 1, context)
            case Repeat(_, Characters() as characters):
                self._run(term, self._shared.set_of(characters), context)
            case Repeat():
                self._repeat(term, context)

    def _holds(self, place: str) -> Operand:
        where = self._position, self._start, self._end
        if not place.endswith("boundary"):
            return self._call(scanning.is_at, *where, place)
        found = self._call(scanning.is_boundary, *where, self._shared.set_of(_WORD))
        return found if place == "boundary" else negation(found)

    def _sequence(self, terms: list[Term], context: _Context) -> None:
        contexts = [context]
        for term in reversed(terms[1:]):
            following = first_of([term], contexts[-1].following)
            contexts.append(context._replace(following=following, is_last=False))
        pairs = zip(terms, reversed(contexts), strict=False)
        for is_literal, run in groupby(pairs, lambda pair: bool(_literal_of(pair[0]))):
            if is_literal:
                self._literal(bytesets.encoded("".join(_literal_of(term) for term, _ in run)))
                continue
            for term, own in run:
                if isinstance(term, Characters):
                    self._take(self._shared.set_of(term), self._fail)
                else:
                    self._term(term, own)

    def _literal(self, data: bytes) -> None:
        code, position = self._code, self._position
        code.jump(self._fail, binary(binary(position, "+", len(data)), ">", self._end))
        if len(data) > 8:
            same = self._call(memory.starts_with, position, self._call(memory.literal, data))
        else:
            word = self._call(load8 if len(data) == 1 else load64, position)
            same = binary(binary(word, "&", (1 << 8 * len(data)) - 1), "==", _as_word(data))
        code.jump(self._fail, negation(same))
        self._advance(position, len(data))

    def _take(self, characters: CharacterSet, otherwise: int) -> None:
        width = self._code.atom(self._call(scanning.take, self._position, self._end, characters))
        self._code.jump(otherwise, negation(width))
        self._advance(self._position, width)

    def _mark(self, slot: int, context: _Context) -> None:
        code, address = self._code, self._marks + 8 * slot
        if not self._marks:
            return
        if context.is_optional:
            undo = code.new_place(is_computed=True)
            self._push(undo, binary(self._call(load64, address), "+", 1))

            def restore() -> None:
                code.place(undo)
                self._do(store64, address, binary(self._detail, "-", 1))
                code.jump(self._fail)

            self._handlers.append(restore)
        self._do(store64, address, self._position)

    def _fork(self, first: int, others: int, other_place: int) -> None:
        """Go on with the option that starts with `first`, or with the others."""
        self._code.jump(other_place, negation(self._is_next(_as_guard(first))))
        if _as_guard(first) & _as_guard(others):
            self._push(other_place)

    def _choice(self, branches: list[Term], context: _Context) -> None:
        code, inner = self._code, context._replace(is_optional=True)
        firsts = [first_of([branch], context.following) for branch in branches]
        later = [0]
        for first in reversed(firsts[1:]):
            later.append(later[-1] | first)
        done = code.new_place()
        for branch, first in zip(branches[:-1], firsts, strict=False):
            other = code.new_place(is_computed=True)
            self._fork(first, later.pop(), other)
            self._term(branch, inner)
            code.jump(done)
            code.place(other)
        self._term(branches[-1], inner)
        code.place(done)

    def _word(self, trie: Trie) -> None:
        """On failure the next word that stands there is tried; the detail is the latest's rank."""
        code, again = self._code, self._code.new_place(is_computed=True)
        code.assign(self._detail, 0)
        code.place(again)
        found = self._call(scanning.next_word, self._position, self._end, self._detail, trie)
        rank, end = values.scalars_of([code.let(found)])
        code.jump(self._fail, negation(rank))
        if trie.has_prefixes:
            self._push(again, rank)
        code.assign(self._position, end)

    def _repeat(self, term: Repeat, context: _Context) -> None:
        code, first = self._code, first_of([term.body], context.following)
        following = context.following | (0 if term.most == 1 else first)
        inner = _Context(following, False, True)
        for _ in range(term.least):
            self._term(term.body, inner)
        done = code.new_place(is_computed=True)
        for _ in range(1 if term.most is None else term.most - term.least):
            again = code.new_place()
            code.place(again)
            if term.lazy:
                body = code.new_place(is_computed=True)
                self._fork(context.following, first, body)
                code.jump(done)
                code.place(body)
            else:
                self._fork(first, context.following, done)
            self._term(term.body, inner)
            if term.most is None:
                self._spend(1)
                code.jump(again)
        if term.least > _FEW or (term.most or 0) > _FEW:
            self._spend(term.most or term.least)
        code.place(done)

    def _run(self, term: Repeat, characters: CharacterSet, context: _Context) -> None:
        """A repetition of single characters."""
        code, position = self._code, self._position
        self._count(characters, term.least, self._fail)
        if term.least == term.most:
            return
        extra = None if term.most is None else term.most - term.least
        if term.lazy:
            self._lazy_run(characters, extra, context)
            return
        lowest = code.let(position)
        if extra is None:
            code.assign(position, self._call(scanning.span, position, self._end, characters))
            if term is self._leading:
                code.assign(self._resume, position)
            elif not context.is_last:
                self._spend(binary(binary(position, "-", lowest), ">>", 2))
        else:
            enough = code.new_place()
            self._count(characters, extra, enough)
            code.place(enough)
        assert isinstance(term.body, Characters)
        if not context.is_last and bytesets.first_bytes(term.body) & context.guard:
            self._give_back(lowest, ByteSet(context.guard))

    def _count(self, characters: CharacterSet, count: int, otherwise: int) -> None:
        code = self._code
        if count <= 4:
            for _ in range(count):
                self._take(characters, otherwise)
            return
        left, again, done = code.let(count), code.new_place(), code.new_place()
        code.place(again)
        taken = code.let(
            self._call(scanning.count_ascii, self._position, self._end, left, characters)
        )
        self._advance(self._position, taken)
        code.assign(left, binary(left, "-", taken))
        if count > _FEW:
            self._spend(binary(binary(taken, ">>", 2), "+", 1))
        code.jump(done, negation(left))
        self._take(characters, otherwise)
        self._advance(left, -1)
        code.jump(again, left)
        code.place(done)

    def _give_back(self, lowest: values.Value, following: ByteSet) -> None:
        code, position = self._code, self._position
        shorter, onward = code.new_place(is_computed=True), code.new_place()
        code.jump(onward)
        code.place(shorter)
        code.assign(lowest, self._detail)
        before = code.let(position)
        code.assign(position, self._call(scanning.step_back, position, lowest, following))
        self._spend(binary(before, "-", position))
        code.jump(self._fail, binary(position, "<", lowest))
        code.place(onward)
        self._push(shorter, lowest)

    def _lazy_run(self, characters: CharacterSet, extra: int | None, context: _Context) -> None:
        code = self._code
        left = code.let(-1 if extra is None else extra)
        longer, step, test = code.new_place(is_computed=True), code.new_place(), code.new_place()
        code.jump(test)
        code.place(longer)
        if extra is not None:
            code.assign(left, self._detail)
        code.place(step)
        if extra is not None:
            code.jump(self._fail, negation(left))
            self._advance(left, -1)
        self._take(characters, self._fail)
        self._spend(1)
        code.place(test)
        code.jump(step, negation(self._is_next(context.guard)))
        self._push(longer, left)


def _as_word(data: bytes) -> int:
    return int.from_bytes(data, "little")


def _literal_of(term: Term) -> str:
    return (isinstance(term, Characters) and term.literal) or ""


def _optional_groups(term: Term, is_optional: bool) -> list[int]:
    match term:
        case WordList():
            return []
        case Sequence(_, terms) | Choice(_, terms):
            is_optional |= isinstance(term, Choice)
            return [number for each in terms for number in _optional_groups(each, is_optional)]
        case Group():
            return [term.number] * is_optional + _optional_groups(term.body, is_optional)
        case Repeat():
            return _optional_groups(term.body, True)
    return []


def _factored(branches: list[Term]) -> list[Term]:
    """Branches that start with the same character share it, as far as their order allows."""
    groups: list[tuple[Characters | None, int, list[Term]]] = []
    for branch in branches:
        head = branch.terms[0] if isinstance(branch, Sequence) and branch.terms else None
        first = _as_guard(first_of([branch]))
        if not isinstance(head, Characters):
            groups.append((None, first, [branch]))
            continue
        rival = next((each for each in reversed(groups) if each[1] & first), None)
        if rival and rival[0] and rival[0].source == head.source:
            rival[2].append(branch)
        else:
            groups.append((head, first, [branch]))
    return [
        Sequence(0, [head, Choice(0, [Sequence(0, each.terms[1:]) for each in members])])  # type: ignore[attr-defined]
        if head and len(members) > 1
        else members[0]
        for head, _, members in groups
    ]
