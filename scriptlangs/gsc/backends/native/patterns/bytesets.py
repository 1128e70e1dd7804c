"""Sets of characters as sets of bytes. A set of bytes is the bits of an integer."""

import re
from collections.abc import Iterable
from functools import cached_property, lru_cache

from scriptlangs.gsc.regex import charsets
from scriptlangs.gsc.regex.nodes import Anchor, Characters, Choice, Group, Repeat, Sequence, Term

# It stands for the end of the text.
END = 256
NEWLINE = 1 << 10
ASCII = (1 << 128) - 1
WIDE = (1 << 256) - 1 ^ ASCII
LEADS = (1 << 256) - (1 << 0xC0)
ANYTHING = ASCII | WIDE | 1 << END
# In a set of what can come first: the pattern may end here.
THROUGH = 1 << END + 1

_MAX_RANGES = 3


def encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


def members_of(bits: int) -> list[int]:
    return [byte for byte, bit in enumerate(reversed(f"{bits & (ASCII | WIDE):b}")) if bit == "1"]


class ByteSet:
    """What the module needs to test for it: a table, and `ranges` or else `rows` for vectors."""

    def __init__(self, bits: int) -> None:
        self._bits = bits
        self.is_wide = bool(bits & WIDE)
        inside, outside = _ranges(bits), _ranges(~bits)
        self.is_inverted = bool(outside) and len(outside) < len(inside)
        ranges = outside if self.is_inverted else inside
        self.ranges = ranges if len(ranges) <= _MAX_RANGES and ranges != [(0, 255)] else []

    @cached_property
    def table(self) -> bytes:
        return bytes([self._bits >> byte & 1 for byte in range(END + 1)])

    @cached_property
    def rows(self) -> bytes:
        """For each low half of a byte, a bit for each high half."""
        rows = bytearray(16)
        for byte in members_of(self._bits & ASCII):
            rows[byte & 15] |= 1 << (byte >> 4)
        return bytes(rows)


def _ranges(bits: int) -> list[tuple[int, int]]:
    runs = re.finditer("1+", f"{bits & (ASCII | WIDE):b}"[::-1])
    return [(run.start(), run.end() - 1) for run in runs]


class CharacterSet:
    """`certain` bytes belong to members. `pages`, unless 0, is memory for looking the others up."""

    def __init__(self, characters: Characters, pages: int) -> None:
        first = first_bytes(characters)
        self.source = encoded(characters.source)
        self.first = ByteSet(first)
        self.certain = ByteSet(first & ASCII | (WIDE if has_all_wide(characters) else 0))
        self.pages = pages


def has_all_wide(characters: Characters) -> bool:
    return characters.beyond_ascii == charsets.EVERYTHING


def first_bytes(characters: Characters) -> int:
    if characters.literal is not None:
        return 1 << encoded(characters.literal)[0]
    return _first_bytes(characters.source, characters.beyond_ascii)


@lru_cache(1024)
def _first_bytes(source: str, beyond_ascii: int) -> int:
    probed = charsets.probe(source)
    return probed & ASCII | (LEADS if beyond_ascii or probed > ASCII else 0)


def cases_of(characters: Characters) -> list[list[int]]:
    """For a letter beyond ASCII in any case: for each size that it has, the set of each byte."""
    if characters.source.isascii():
        return []
    by_size: dict[int, list[int]] = {}
    for data in map(encoded, charsets.spellings(characters)):
        sets = by_size.setdefault(len(data), [0] * len(data))
        sets[:] = [bits | 1 << byte for bits, byte in zip(sets, data, strict=True)]
    return list(by_size.values())


def first_of(terms: Iterable[Term], then: int = THROUGH) -> int:
    """What can come first in these terms, and in what follows them."""
    found = 0
    for term in terms:
        own = _first_in(term)
        found |= own & ~THROUGH
        if not own & THROUGH:
            return found
    return found | then


def _first_in(term: Term) -> int:
    match term:
        case Characters():
            return first_bytes(term)
        case Anchor(_, "end" | "very end" | "line end"):
            return NEWLINE | 1 << END
        case Sequence():
            return first_of(term.terms)
        case Choice():
            found = 0
            for branch in term.branches:
                found |= _first_in(branch)
            return found
        case Group():
            return _first_in(term.body)
        case Repeat():
            return _first_in(term.body) | (0 if term.least else THROUGH)
    return THROUGH
