"""Probes: a few bytes that every match has, tested sixteen places at a time.

A *window* is a run of sets of bytes. Wherever a pattern matches, one of its windows does.
"""

from collections.abc import Sequence as Terms
from functools import lru_cache
from math import prod
from typing import NamedTuple

from scriptlangs.gsc.backends.native.patterns import bytesets
from scriptlangs.gsc.backends.native.patterns.bytesets import ByteSet, members_of
from scriptlangs.gsc.regex.nodes import (
    Anchor,
    Characters,
    Choice,
    Group,
    Repeat,
    Sequence,
    Term,
    flatten,
)

Window = tuple[int, ...]

_MAX_LENGTH = 12
_MAX_WINDOWS = 64
_MAX_STARTS = 24
# More windows than this share eight buckets.
_MAX_APART = 4
_TESTS = 3
_RARE_ENOUGH = 3e-5
_CR = 1 << 13
# A guess at how often each byte occurs in logs, tables, code and prose.
_SHARES = {
    b" ": 0.12, b"etaoinsr": 0.045, b"012": 0.035, b"3456789lcdhmup": 0.02,
    b'fgbwyvk,.:/-"\n': 0.011, b"ETASIORNC_=()\t": 0.004,
    bytes(range(0x80, 0xC0)): 0.008, bytes(range(0xC0, 0x100)): 0.1,
}  # fmt: skip
_SHARE_OF = {byte: share for members, share in _SHARES.items() for byte in members}


class Column(NamedTuple):
    """For each half of the byte at `offset`, a bit for each bucket that allows it."""

    offset: int
    by_low: bytes
    by_high: bytes


class Probe:
    """`rate` estimates the hits for each byte of text."""

    def __init__(self, windows: list[Window]) -> None:
        self.rate = _rate(windows)
        self.is_rare = self.rate < 0.01
        self.buckets = _buckets(windows) if len(windows) > _MAX_APART else []
        self.windows = [
            [(offset, ByteSet(window[offset])) for offset in _tested(window)]
            for window in windows[:_MAX_APART]
        ]


@lru_cache(1024)
def _share(bits: int) -> float:
    return min(sum(_SHARE_OF.get(byte, 0.001) for byte in members_of(bits)), 1)


def _tested(window: Window) -> list[int]:
    """The rarest offsets. Neighbours come last, since they tend to occur together."""
    chosen: list[int] = []

    def cost(offset: int) -> float:
        return _share(window[offset]) * (2 if {offset - 1, offset + 1} & {*chosen} else 1)

    while len(chosen) < min(_TESTS, len(window)):
        chosen.append(min((each for each in range(len(window)) if each not in chosen), key=cost))
        if len(chosen) > 1 and prod(_share(window[each]) for each in chosen) < _RARE_ENOUGH:
            break
    return chosen


def _rate(windows: list[Window]) -> float:
    if len(windows) > _MAX_APART:
        return sum(prod(map(_share, window[:_TESTS])) for window in windows)
    return sum(prod(_share(window[each]) for each in _tested(window)) for window in windows)


def _buckets(windows: list[Window]) -> list[Column]:
    columns, ordered = [], sorted(windows)
    for offset in range(min(_TESTS, max(map(len, windows)))):
        by_low, by_high = bytearray(16), bytearray(16)
        for rank, window in enumerate(ordered):
            bucket = 1 << rank * 8 // len(ordered)
            for byte in members_of(window[offset] if offset < len(window) else bytesets.ANYTHING):
                by_low[byte & 15] |= bucket
                by_high[byte >> 4] |= bucket
        columns.append(Column(offset, bytes(by_low), bytes(by_high)))
    return columns


def opening_windows(terms: Terms[Term]) -> list[Window]:
    """Those at the start of the terms. Empty if a match need not take any byte there."""
    done: list[Window] = []
    pending: list[tuple[Window, list[Term]]] = [((), list(terms))]
    while pending:
        window, rest = pending.pop()
        match rest[0] if rest and len(window) < _MAX_LENGTH else None:
            case None:
                done.append(window)
            case Characters(_, _, _, str(literal)):
                added = [1 << byte for byte in bytesets.encoded(literal)]
                pending.append(((*window, *added), rest[1:]))
            case Characters() as characters:
                cases = bytesets.cases_of(characters)
                if cases and len(done) + len(pending) + len(cases) <= _MAX_APART:
                    pending += [((*window, *each), rest[1:]) for each in cases]
                    continue
                first = bytesets.first_bytes(characters)
                pending.append(((*window, first), [] if first & bytesets.WIDE else rest[1:]))
            case Anchor():
                pending.append((window, rest[1:]))
            case Sequence() | Group() as term:
                pending.append((window, flatten(term) + rest[1:]))
            case Repeat(at, body, least, most, lazy) if least:
                left = [] if most == 1 else [Repeat(at, body, least - 1, most and most - 1, lazy)]
                pending.append((window, [body, *left, *rest[1:]]))
            case Choice(_, branches) if (
                len(window) < _TESTS and len(done) + len(pending) + len(branches) <= _MAX_WINDOWS
            ):
                pending += [(window, [branch, *rest[1:]]) for branch in branches]
            case _:
                first = bytesets.first_of(rest)
                done.append(window if first >> bytesets.END else (*window, first))
    return list(dict.fromkeys(done)) if all(done) else []


def best_windows(tree: Term) -> list[Window]:
    """The rarest that stand anywhere in every match. Empty if there are none."""
    terms = flatten(tree)
    step = len(terms) // _MAX_STARTS + 1
    options = [opening_windows(terms[start:]) for start in range(0, len(terms), step)]
    return min(filter(None, options), key=_rate, default=[])


def across_line_ends(window: Window) -> Window:
    """One that also matches where a newline is still CRLF."""
    for offset, bits in enumerate(window):
        if bits & bytesets.NEWLINE:
            return (*window[:offset], bits | _CR)
    return window
