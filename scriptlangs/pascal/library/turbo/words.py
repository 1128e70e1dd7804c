"""The string routines of `strutils`."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby

from scriptlangs.pascal.library.turbo import strings
from scriptlangs.pascal.library.turbo.strings import IGNORE_CASE, REPLACE_ALL
from scriptlangs.pascal.runtime.exceptions import Raised
from scriptlangs.pascal.runtime.values import Cell

_SPACE = ord(" ")
_SOUNDS = bytes.maketrans(b"BFPVCGJKQSXZDTLMNR", b"111122222222334556")


def reverse(text: bytes) -> bytes:
    return text[::-1]


def stuff(text: bytes, start: int, count: int, part: bytes) -> bytes:
    before = max(start - 1, 0)
    return text[:before] + part + text[before + count :]


def contains(text: bytes, part: bytes) -> bool:
    return bool(part) and part in text


def starts(part: bytes, text: bytes) -> bool:
    return text.startswith(part)


def ends(part: bytes, text: bytes) -> bool:
    return text.endswith(part)


def _ignoring_case(test: Callable[[bytes, bytes], bool]) -> Callable[[bytes, bytes], bool]:
    return lambda a, b: test(a.upper(), b.upper())


contains_text, starts_text, ends_text = map(_ignoring_case, (contains, starts, ends))


def index(text: bytes, choices: Sequence[bytes]) -> int:
    return choices.index(text) if text in choices else -1


def index_text(text: bytes, choices: Sequence[bytes]) -> int:
    return index(text.upper(), [each.upper() for each in choices])


def matches(text: bytes, choices: Sequence[bytes]) -> bool:
    return text in choices


def matches_text(text: bytes, choices: Sequence[bytes]) -> bool:
    return index_text(text, choices) >= 0


def is_wild(text: bytes, pattern: bytes, ignores_case: bool) -> bool:
    from fnmatch import fnmatchcase

    if ignores_case:
        text, pattern = text.upper(), pattern.upper()
    return fnmatchcase(text, pattern.replace(b"[", b"[[]"))


def replace(text: bytes, old: bytes, new: bytes) -> bytes:
    return text.replace(old, new) if old else text


def replace_text(text: bytes, old: bytes, new: bytes) -> bytes:
    return strings.replace(text, old, new, frozenset((REPLACE_ALL, IGNORE_CASE)))


def replace_each(
    text: bytes, olds: Sequence[bytes], news: Sequence[bytes], flags: frozenset[int]
) -> bytes:
    if len(olds) != len(news):
        raise Raised("Exception", b"Amount of search and replace strings don't match")
    pairs = [pair for pair in zip(olds, news, strict=True) if pair[0]]
    if not pairs:
        return text
    return re.sub(
        b"|".join(b"(%s)" % re.escape(old) for old, _ in pairs),
        lambda found: pairs[(found.lastindex or 1) - 1][1],
        text,
        count=0 if REPLACE_ALL in flags else 1,
        flags=re.IGNORECASE if IGNORE_CASE in flags else 0,
    )


def last_position(part: bytes, text: bytes, end: int | None = None) -> int:
    return text.rfind(part, 0, end) + 1 if part and (end or 0) <= len(text) else 0


def nth_position(part: bytes, text: bytes, number: int) -> int:
    place = 0
    for _ in range(number):
        if not (place := strings.position(part, text, place + 1)):
            break
    return place


def position_of_any(chars: Iterable[int], text: bytes, start: int = 1) -> int:
    places = [text.find(each, max(start - 1, 0)) + 1 for each in chars]
    return min(filter(None, places), default=0)


def fill_left(char: int, text: bytes, width: int) -> bytes:
    return strings.of_char(char, width - len(text)) + text


def fill_right(char: int, text: bytes, width: int) -> bytes:
    return text + strings.of_char(char, width - len(text))


def pad_left(text: bytes, width: int, char: int = _SPACE) -> bytes:
    return fill_left(char, text, width)


def pad_right(text: bytes, width: int, char: int = _SPACE) -> bytes:
    return fill_right(char, text, width)


def pad_center(text: bytes, width: int) -> bytes:
    if len(text) >= width:
        return text
    return pad_right(strings.spaces(width // 2 - len(text) // 2) + text, width)


def without(text: bytes, char: int = _SPACE) -> bytes:
    return text.replace(bytes((char,)), b"")


def single_spaced(text: bytes) -> bytes:
    return re.sub(b"  +", b" ", text)


def expand_tabs(text: bytes, count: int) -> bytes:
    return text.replace(b"\t", b" " * count)


def trim(text: bytes, chars: Iterable[int]) -> bytes:
    return text.strip(bytes(chars))


def trim_left(text: bytes, chars: Iterable[int]) -> bytes:
    return text.lstrip(bytes(chars))


def trim_right(text: bytes, chars: Iterable[int]) -> bytes:
    return text.rstrip(bytes(chars))


def _in_place(change: Callable[[bytes, Iterable[int]], bytes]) -> Callable[..., None]:
    def apply(variable: Cell, chars: Iterable[int]) -> None:
        variable.value = change(variable.value, chars)

    return apply


remove_padding, remove_leading, remove_trailing = map(_in_place, (trim, trim_left, trim_right))


def is_blank(text: bytes, blanks: frozenset[int]) -> bool:
    return blanks.issuperset(text)


def before(text: bytes, char: int = _SPACE) -> bytes:
    return text.partition(bytes((char,)))[0]


def take_before(variable: Cell, char: int = _SPACE) -> bytes:
    taken, _, variable.value = bytes(variable.value).partition(bytes((char,)))
    return taken


def _runs(text: bytes, delimiters: frozenset[int]) -> list[bytes]:
    return [bytes(run) for _, run in groupby(text, delimiters.__contains__)]


def _words(text: bytes, delimiters: frozenset[int]) -> list[tuple[int, bytes]]:
    """Each word after its position."""
    found, place = [], 1
    for run in _runs(text, delimiters):
        if run[0] not in delimiters:
            found.append((place, run))
        place += len(run)
    return found


def _word(number: int, text: bytes, delimiters: frozenset[int]) -> tuple[int, bytes]:
    found = _words(text, delimiters)
    return found[number - 1] if 0 < number <= len(found) else (0, b"")


def count(text: bytes, delimiters: frozenset[int]) -> int:
    return len(_words(text, delimiters))


def word(number: int, text: bytes, delimiters: frozenset[int]) -> bytes:
    return _word(number, text, delimiters)[1]


def word_position(number: int, text: bytes, delimiters: frozenset[int]) -> int:
    return _word(number, text, delimiters)[0]


def word_and_position(number: int, text: bytes, delimiters: frozenset[int], place: Cell) -> bytes:
    place.value, found = _word(number, text, delimiters)
    return found


def has_word(wanted: bytes, text: bytes, delimiters: frozenset[int]) -> bool:
    return any(each == wanted for _, each in _words(text, delimiters))


def proper_case(text: bytes, delimiters: frozenset[int]) -> bytes:
    runs = _runs(text.lower(), delimiters)
    return b"".join(run if run[0] in delimiters else run.capitalize() for run in runs)


def split(text: bytes, *separators: bytes) -> list[bytes]:
    pattern = b"|".join(re.escape(each) for each in separators if each)
    return re.split(pattern, text) if pattern else [text]


def split_at_chars(text: bytes, chars: Iterable[int]) -> list[bytes]:
    return split(text, *(bytes((each,)) for each in chars))


def field(number: int, text: bytes, delimiters: frozenset[int]) -> bytes:
    fields = split_at_chars(text, delimiters)
    return fields[number - 1] if 0 < number <= len(fields) else b""


def next_field(text: bytes, place: Cell, delimiters: frozenset[int]) -> bytes:
    rest = strings.copy(text, place.value)
    found = field(1, rest, delimiters)
    place.value += len(rest) - len(trim_left(rest[len(found) :], delimiters))
    return found


def soundex(text: bytes, length: int) -> bytes:
    text = text.upper()
    code, last = text[:1], b""
    for letter in re.findall(b"[^HWY]", text[1:]):
        sound = letter.translate(_SOUNDS) if letter.isalpha() else b""
        if sound != last and sound.isdigit():
            code += sound
        last = sound
    return code[:length].ljust(length, b"0")
