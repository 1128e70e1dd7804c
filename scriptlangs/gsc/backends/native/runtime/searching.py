"""Finding the matches of a pattern, one after another.

The pattern's compiled code backtracks, within a budget that grows with the text. Once that is
spent, the automaton takes over, so no search is worse than linear.
"""

from scriptlangs.core.native.runtime import utf8
from scriptlangs.core.native.runtime.measures import is_continuation
from scriptlangs.core.native.runtime.memory import EMPTY, Text, between, end_of, ends_with, literal
from scriptlangs.core.native.subset import address_of, inline, load64, store64
from scriptlangs.gsc.backends.native.protocol import NEWLINE
from scriptlangs.gsc.backends.native.runtime import walking
from scriptlangs.gsc.backends.native.runtime.plan import Matcher
from scriptlangs.gsc.backends.native.runtime.scanning import find_candidate

_STEPS_A_BYTE = 48
_STEPS_AT_LEAST = 512


@inline
def begin(matcher: Matcher, text: Text) -> None:
    search = matcher.search
    search.text, search.position = text, text.start
    if matcher.can_be_empty:
        search.no_empty_at = -1
    if matcher.may_walk:
        search.budget = _STEPS_AT_LEAST + _STEPS_A_BYTE * text.size
        matcher.walk.is_ready = False


@inline
def matches(text: Text, matcher: Matcher) -> bool:
    begin(matcher, text)
    return next_match(matcher)


@inline
def found(matcher: Matcher) -> Text:
    return between(load64(matcher.marks), load64(matcher.marks + 8))


@inline
def group_at(marks: int, number: int) -> Text:
    start = load64(marks + 16 * number)
    return EMPTY if start < 0 else between(start, load64(marks + 16 * number + 8))


def next_match(matcher: Matcher) -> bool:
    search = matcher.search
    position, end = search.position, end_of(search.text)
    if matcher.required and find_candidate(position, end, matcher.required) >= end:
        return False
    while matcher.is_compiled and not (matcher.may_walk and search.budget < 0):
        if matcher.is_anchored:
            if position > search.text.start:
                return False
        elif matcher.opening:
            position = find_candidate(position, end, matcher.opening)
            if position >= end:
                return False
        elif position > end - ends_with(search.text, NEWLINE):
            return False
        if matcher.least_size > 4 and position + matcher.least_size > end:
            return False
        if matcher.may_start_wide and position < end and is_continuation(position):
            position += 1
            continue
        outcome = matcher.attempt(position, search.text.start, end)
        if outcome >= 0:
            store64(matcher.marks, position)
            store64(matcher.marks + 8, outcome)
            return _passed(matcher)
        if not (matcher.may_walk and search.budget < 0):
            position = max(~outcome, position + 1)
    return matcher.may_walk and _walk(matcher, position) and _passed(matcher)


def _walk(matcher: Matcher, position: int) -> bool:
    walk, search = matcher.walk, matcher.search
    walk.spelling, walk.slots = literal(matcher.spelling), 2 * matcher.groups + 2
    walk.classes = address_of(matcher.classes)
    walk.states, walk.answers, walk.path = matcher.walk_parts
    if search.text.start < position < end_of(search.text) and is_continuation(position):
        position = utf8.previous(position)
        position += utf8.width_at(position)
    no_empty_at = search.no_empty_at if matcher.can_be_empty else -1
    return walking.next_match(walk, search.text, position, no_empty_at, matcher.marks)


@inline
def _passed(matcher: Matcher) -> bool:
    search, match = matcher.search, found(matcher)
    search.position = end_of(match)
    if matcher.can_be_empty:
        search.no_empty_at = -1 if match.size else match.start
    return True


@inline
def next_separator(matcher: Matcher, done: int) -> bool:
    """An empty match cuts only between two characters of the part that starts at `done`."""
    while next_match(matcher):
        match = found(matcher)
        if match.size or done < match.start < end_of(matcher.search.text):
            return True
    return False
