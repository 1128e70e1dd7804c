"""The commands and functions on text."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from scriptlangs.core.ropes import Editable
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.gsc.regex.pattern import Match, Pattern

# The commands that edit a text.
SETCHAR, DELETE, INSERT, REPLACE = range(4)
# For `$replace` without a fourth argument.
EVERY = 0


def _check_index(index: int, length: int, past_end: bool = False) -> None:
    if not 0 <= index < length + past_end:
        size = f"{length:,} character{'' if length == 1 else 's'}"
        hint = f"indexes run from 0 to {length - 1 + past_end}" if length or past_end else None
        raise RunError(f"index {index} is outside a text of {size}", hint)


def check_span(length: int, first: int, last: int) -> None:
    _check_index(first, length, past_end=last == first - 1)
    if last < first - 1:
        message = f"the last index, {last}, lies before the first, {first}"
        raise RunError(message, "$substr takes two indexes, not an index and a length")
    if last >= first:
        _check_index(last, length)


def substr(text: Editable, first: int, last: int) -> str:
    if not 0 <= first <= last < len(text):
        check_span(len(text), first, last)
    return text[first : last + 1]


def removed_by(verb: int, index: int, count: int, new: str, length: int) -> int:
    """How many characters a command takes out at `index`, to put `new` there."""
    _check_index(index, length, past_end=verb in (INSERT, REPLACE))
    if verb == SETCHAR:
        if not new:
            raise RunError("'setchar' needs a character, and the text is empty")
        return 1
    if verb == DELETE:
        if count < 0:
            raise RunError("the number of characters to delete is negative")
        _check_index(index + max(count - 1, 0), length)
        return count
    return min(len(new), length - index) if verb == REPLACE else 0


def edited(verb: int, index: int, count: int, new: str, text: str) -> str:
    """`text` comes last, so that it is read after any call that the arguments make."""
    return text[:index] + new + text[index + removed_by(verb, index, count, new, len(text)) :]


def check_group(number: int, groups: int) -> int:
    if not 0 <= number <= groups:
        hint = f"the pattern has {groups}, and group 0 is the whole match"
        raise RunError(f"there is no group {number}", hint)
    return number


def reverse(text: str) -> str:
    return text[::-1]


def repeat(text: str, count: int) -> str:
    if len(text) * count >= 1 << 62:
        raise MemoryError
    return text * count


def matches(text: str, pattern: Pattern) -> bool:
    return pattern.search(text) is not None


def find_pattern(text: str, pattern: Pattern) -> int:
    found = pattern.search(text)
    return found.start() if found else -1


def occurrence(number: int) -> int:
    if number < 1:
        raise RunError(f"occurrences count from 1, so there is no occurrence {number}")
    return number


def replace_text(text: str, old: str, new: str, which: int) -> str:
    if not old:
        return text
    if which == EVERY:
        return text.replace(old, new)
    parts = text.split(old, which)
    return old.join(parts[:-1]) + new + parts[-1] if len(parts) > which else text


def replace_pattern(text: str, pattern: Pattern, new: str, which: int, has_groups: bool) -> str:
    """With `has_groups`, a backslash and a digit in `new` stand for a group."""
    template = re.split(r"\\([0-9])", new) if has_groups else [new]
    found = pattern.finditer(text)
    parts, done = [], 0
    for each in found if which == EVERY else islice(found, which - 1, which):
        parts.append(text[done : each.start()])
        parts += [each[int(part)] or "" if n % 2 else part for n, part in enumerate(template)]
        done = each.end()
    return "".join([*parts, text[done:]])


def separators(text: str, pattern: Pattern) -> Iterator[Match]:
    """The matches that cut `text`. An empty one does only between two characters of a part."""
    done = 0
    for found in pattern.finditer(text):
        if found.start() < found.end() or done < found.start() < len(text):
            done = found.end()
            yield found


def split(text: str, separator: str | Pattern) -> list[str]:
    if not text:
        return []
    if isinstance(separator, str):
        return text.split(separator) if separator else list(text)
    parts, done = [], 0
    for found in separators(text, separator):
        parts.append(text[done : found.start()])
        done = found.end()
    return [*parts, text[done:]]


def translate(text: str, old: str, new: str) -> str:
    return text.translate(translation(old, new))


@lru_cache(64)
def translation(old: str, new: str) -> dict[int, int | None]:
    """A short `new` is filled up with its last character, and an empty one deletes."""
    sources, targets = _expand(old), _expand(new)
    return {
        source: targets[min(n, len(targets) - 1)] if targets else None
        for n, source in enumerate(sources)
    }


def _expand(characters: str) -> list[int]:
    codes: list[int] = []
    for first, last in re.findall(r"(?s)(.)(?:-(.))?", characters):
        if last and last < first:
            hint = "to name the character -, put it first or last"
            raise RunError(f"{first + '-' + last!r} is not a range", hint)
        codes += range(ord(first), ord(last or first) + 1)
    return codes
