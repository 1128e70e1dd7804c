"""The plain string functions. Each takes time in proportion to the length of its text."""

import re
import sys
from collections.abc import Callable
from functools import lru_cache

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.pika_strings.text.literals import escape
from scriptlangs.pika_strings.text.numerals import number_text

WHITE_SPACE = " \t\r\n"

# Up to this many characters are quicker to look for one by one than with a pattern.
_FEW = 8
# Nor does a text this short repay compiling one. `strip` reads its whole set at each character,
# so a longer set needs a pattern.
_SHORT = 64


def char(code: float) -> str:
    """The character with the Unicode code point `code`. Raises `ScriptError` if there is none."""
    if not 0 <= code <= sys.maxunicode or code % 1:
        raise RunError(f"Illegal character code: {number_text(code)}")
    return chr(int(code))


def ordinal(character: str) -> int:
    """The code point of `character`. Raises `ScriptError` unless it is exactly one character."""
    if len(character) != 1:
        raise RunError(f"Value is not single character: {escape(character)}")
    return ord(character)


def length(string: str) -> int:
    """The number of characters (code points) in `string`."""
    return len(string)


def chop(string: str, count: int) -> str:
    """`string` without its last `count` characters; all of it if `count` is not positive."""
    return string[:-count] if count > 0 else string


def right(string: str, count: int) -> str:
    """The last `count` characters of `string`; none if `count` is not positive."""
    return string[-count:] if count > 0 else ""


def repeat(string: str, count: int) -> str:
    """`count` copies of `string`, joined."""
    if not string or count <= 0:
        return ""
    if len(string) * count > sys.maxsize // 8:
        raise MemoryError
    return string * count


def reverse(string: str) -> str:
    """`string` from its last character to its first."""
    return string[::-1]


def lower(string: str) -> str:
    """`string` with A to Z in lower case. No other letter changes."""
    return string.lower() if string.isascii() else _change_ascii(string, bytes.lower)


def upper(string: str) -> str:
    """`string` with a to z in upper case. No other letter changes."""
    return string.upper() if string.isascii() else _change_ascii(string, bytes.upper)


def _change_ascii(string: str, change: Callable[[bytes], bytes]) -> str:
    return change(string.encode("utf-8", "surrogatepass")).decode("utf-8", "surrogatepass")


def find(string: str, chars: str) -> int:
    """The offset of the first character that is in `chars`, or the length of `string`."""
    first = len(string)
    if len(chars) <= _FEW:
        for character in chars:
            if (offset := string.find(character, 0, first)) >= 0:
                first = offset
        return first
    if first <= _SHORT:
        return next((offset for offset, each in enumerate(string) if each in chars), first)
    found = _one_of(_distinct(chars)).search(string)
    return found.start() if found else first


def rfind(string: str, chars: str) -> int:
    """The offset of the last character that is in `chars`, or -1."""
    if len(chars) <= _FEW:
        return max(map(string.rfind, chars), default=-1)
    return len(string) - 1 - find(string[::-1], chars)


def span(string: str, chars: str) -> int:
    """The offset of the first character that is not in `chars`, or the length of `string`."""
    if len(string) <= _SHORT:
        return len(string) - len(string.lstrip(chars))
    found = _one_of(_distinct(chars), True).search(string)
    return found.start() if found else len(string)


def rspan(string: str, chars: str) -> int:
    """The offset of the last character that is not in `chars`, or -1."""
    if len(chars) <= _SHORT:
        return len(string.rstrip(chars)) - 1
    return len(string) - 1 - span(string[::-1], chars)


def search(string: str, substring: str) -> int:
    """The offset of the first `substring` in `string`, or the length of `string`."""
    offset = string.find(substring)
    return offset if offset >= 0 else len(string)


def rsearch(string: str, substring: str) -> int:
    """The offset of the last `substring` in `string`, or minus the length of `substring`."""
    if len(substring) <= _FEW:
        offset = string.rfind(substring)
        return offset if offset >= 0 else -len(substring)
    # Only Python's forward search is linear for every substring.
    return len(string) - search(string[::-1], substring[::-1]) - len(substring)


def mismatch(first: str, second: str) -> int:
    """The offset of the first difference, or the length of the shorter string."""
    same, limit = 0, min(len(first), len(second))
    while same < limit:
        middle = (same + limit + 1) // 2
        if first.startswith(second[same:middle], same):
            same = middle
        else:
            limit = middle - 1
    return same


def trim(string: str, leading: str = WHITE_SPACE, trailing: str = WHITE_SPACE) -> str:
    """`string` without any `leading` characters at its start or `trailing` ones at its end.

    Pass "" to leave that side alone.
    """
    leading, trailing = leading or "", trailing or ""
    if len(leading) + len(trailing) <= _SHORT:
        return string.lstrip(leading).rstrip(trailing)
    return string[span(string, leading) : rspan(string, trailing) + 1]


def tokenize(source: str, processor: Callable[[str], object], delimiters: str = "\n") -> None:
    """Call `processor` with each piece of `source` between any of the `delimiters`.

    Pieces may be empty, but a delimiter at the very end starts no new one.
    """
    if len(delimiters) == 1:
        tokens = source.split(delimiters)
    else:
        tokens = _one_of(_distinct(delimiters)).split(source)
    if not tokens[-1]:
        tokens.pop()
    for token in tokens:
        processor(token)


def replace(
    source: str,
    what: str,
    with_: str,
    find_function: Callable[[str, str], int] | None = search,
    drop_count: int | None = None,
    replace_function: Callable[[str, str], str] | None = None,
) -> str:
    """`source` with `with_` in the place of each `what`.

    `find_function(rest, what)` gives the offset of the next place in the rest of the text, or one
    outside it when there is none: pass `find` or `span` to treat `what` as a set of characters.
    At each place `drop_count` characters go, by default as many as `what` has, and
    `replace_function(dropped, with_)` may choose what comes instead. Raises `ScriptError` if the
    count is not positive.
    """
    find_function = find_function or search
    count = len(what) if drop_count is None else drop_count
    if count <= 0:
        raise RunError("Invalid drop count argument for replace()")
    if replace_function is None:
        if find_function is search and count == len(what):
            return source.replace(what, with_)
        if find_function in (find, span) and count == 1:
            return with_.join(_one_of(_distinct(what), find_function is span).split(source))
    next_place = _finder(source, what, find_function)
    pieces, done = [], 0
    while done < len(source) and done <= (place := next_place(done)) < len(source):
        pieces.append(source[done:place])
        done = place + count
        pieces.append(replace_function(source[place:done], with_) if replace_function else with_)
    pieces.append(source[done:])
    return "".join(pieces)


def _finder(source: str, what: str, function: Callable[[str, str], int]) -> Callable[[int], int]:
    """From an offset to the next place. The library's own functions need no copy of the rest."""
    if function is search:
        return lambda start: source.find(what, start)
    if function in (find, span):
        pattern = _one_of(_distinct(what), function is span)
        return lambda start: found.start() if (found := pattern.search(source, start)) else -1
    return lambda start: start + function(source[start:], what)


def _distinct(chars: str) -> str:
    return chars if len(chars) <= _SHORT else "".join(sorted(set(chars)))


@lru_cache(maxsize=256)
def _one_of(chars: str, negated: bool = False) -> re.Pattern[str]:
    if not chars:
        return re.compile("(?s)." if negated else "(?!)")
    return re.compile(f"[{'^' * negated}{re.escape(chars)}]")
