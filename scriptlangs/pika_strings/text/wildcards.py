"""Wildcard patterns, translated to regular expressions.

Python's own engine is the quickest, but it backtracks. So each pattern knows the longest text on
which even its worst case is cheap, and longer texts go to an automaton, which is linear.
"""

import math
import re
from collections.abc import MutableSequence
from functools import cached_property, lru_cache

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.text.automaton import ANY, Automaton, CharacterSet, Step

# The most steps that backtracking may take on one text.
_BUDGET = 1_000_000

_PART = r"(?s)\[(?P<head>[^\]]*)(?P<tail>(?:\](?:\^?\])*)?)(?P<count>\?*(?:\*|~*))|."


class Match:
    """A successful `wildmatch`. `captures` has the text of each `{...}`, in the order they open."""

    __slots__ = ("captures",)

    def __init__(self, captures: tuple[str, ...]) -> None:
        self.captures = captures

    def __repr__(self) -> str:
        return f"Match(captures={self.captures!r})"


def wildmatch(source: str, pattern: str) -> Match | None:
    """A `Match` if the whole of `source` fits `pattern`, else None.

    `?` is any character, `~` an optional one and `*` any number. `[a-z]` and `[^a-z]` are sets,
    which a run of `?`, `~` and `*` after them counts. `{...}` captures. `~` and `*` take as little
    as they can.
    """
    spans = _compile(pattern, False).spans(source, 0)
    return None if spans is None else Match(tuple([source[start:end] for start, end in spans]))


def wildfind(
    source: str,
    pattern: str,
    from_: int,
    to: int,
    capture_queue: MutableSequence[tuple[int, int]] | None = None,
) -> int | None:
    """The first offset, `from_` to `to` inclusive, from which the rest of `source` fits `pattern`.

    None if there is no such offset. `capture_queue` gains an `(offset, length)` for each capture.
    """
    first, last = max(from_, 0), min(to, len(source))
    spans = _compile(pattern, first < last).spans(source, first) if first <= last else None
    if spans is None:
        return None
    offset = spans.pop(0)[1] if first < last else first
    if offset > last:
        return None
    if capture_queue is not None:
        capture_queue.extend([(start, end - start) for start, end in spans])
    return offset


_MARK, _ANYTHING = Step(None), Step(ANY, "*")
_COUNTS = {"?": "", "~": "?", "*": "*"}


class _Pattern:
    def __init__(self, pattern: str) -> None:
        self._steps: list[Step] = []
        # For each capture, the marks at its two ends.
        self._captures: list[list[int]] = []
        self._read(pattern)
        self._unclosed = any(len(ends) < 2 for ends in self._captures)
        # What follows a `*` only gains from an early start. So once the steps before it have
        # matched, no other way for them to match needs trying, and each stretch stands alone.
        self._stretches: list[list[Step]] = [[]]
        for step in self._steps:
            if step == _ANYTHING:
                self._stretches.append([])
            self._stretches[-1].append(step)
        self._longest_cheap = min(map(_longest_cheap_text, self._stretches))

    def _read(self, pattern: str) -> None:
        unclosed: list[list[int]] = []
        marks = 0
        for part in re.finditer(_PART, pattern):
            symbol = part[0]
            if part["head"] is not None:
                characters = _read_set(part["head"], part["tail"])
                self._steps += [Step(characters, _COUNTS[each]) for each in part["count"] or "?"]
            elif symbol in _COUNTS:
                self._steps.append(Step(ANY, _COUNTS[symbol]))
            elif symbol not in "{}":
                self._steps.append(Step(CharacterSet(((symbol, symbol),))))
            elif symbol == "{" or unclosed:
                self._steps.append(_MARK)
                if symbol == "{":
                    unclosed.append([marks])
                    self._captures.append(unclosed[-1])
                else:
                    unclosed.pop().append(marks)
                marks += 1

    def spans(self, source: str, start: int) -> list[tuple[int, int]] | None:
        """Where each capture starts and ends, if `source` fits from `start` to its end."""
        if len(source) - start <= self._longest_cheap:
            found = self._backtracking.fullmatch(source, start)
            marks = found and [offset for offset, _ in found.regs[1:]]
        else:
            marks = self._automaton.marks(source, start)
        if marks is None:
            return None
        if self._unclosed:
            raise RunError("Queue underrun", "the pattern has a '{' without a '}'")
        return [(marks[opening], marks[closing]) for opening, closing in self._captures]

    @cached_property
    def _automaton(self) -> Automaton:
        return Automaton(self._steps)

    @cached_property
    def _backtracking(self) -> re.Pattern[str]:
        *earlier, last = ("".join(step.regex() for step in s) for s in self._stretches)
        if _takes_the_rest(self._stretches[-1]):
            last = last.replace("*?", "*")
        return re.compile("".join(f"(?>{each})" for each in earlier if each) + last, re.DOTALL)


@lru_cache(maxsize=1024)
def _compile(pattern: str, floating: bool) -> _Pattern:
    """A `floating` pattern may start anywhere, and its first capture is what it passes over."""
    return _Pattern("{*}" + pattern if floating else pattern)


def _read_set(head: str, tail: str) -> CharacterSet:
    """`head` stands before the first `]`. In `tail`, each `]` or `^` but the last is a member."""
    extra = tail[:-1]
    only_a_caret = head == "^" and bool(tail) and (not extra or "^" in extra)
    negated = head.startswith("^") and not only_a_caret
    ranges = [
        (low, max(low, high)) for low, high in re.findall(r"(?s)(.)(?:-(.))?", head[negated:])
    ]
    ranges += [(each, each) for each in set(extra)]
    return CharacterSet(tuple(ranges), negated) if ranges else ANY


def _takes_the_rest(stretch: list[Step]) -> bool:
    return [step for step in stretch if step != _MARK] == [_ANYTHING]


def _longest_cheap_text(stretch: list[Step]) -> float:
    """The length up to which backtracking through `stretch` stays within the budget."""
    steps = [step for step in stretch if step.characters]
    choices, loops, scans = 0, 0, False
    for step, following in zip(steps, [*steps[1:], None], strict=False):
        if step.times and following and not _gives_way(step, following):
            choices += step.times == "?"
            loops += step.times == "*"
            scans = scans and step.times != "*"
        elif step.times == "*":
            scans = True
    degree = loops + scans
    if degree <= 1 and choices <= 4:
        return math.inf
    allowance = _BUDGET >> choices
    return float(allowance ** (1 / max(degree, 1))) - 1


def _gives_way(step: Step, following: Step) -> bool:
    """Whether there is only one place where `step` can stop and `following` go on."""
    if following.times or step.characters is None or following.characters is None:
        return False
    return step.characters.is_apart_from(following.characters)
