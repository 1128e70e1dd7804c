"""`--diff`: what `--in-place` would do, as a unified diff.

Each line is run alone and paired with its own result, which takes linear time; `difflib` would
need both files in memory and can take quadratic time.
"""

import io
import os
from collections import deque
from collections.abc import Iterator
from itertools import takewhile
from operator import eq

from scriptlangs.gsc.runtime.engine import Engine
from scriptlangs.gsc.runtime.reader import Block, Reader
from scriptlangs.gsc.runtime.writer import Write

_CONTEXT = 3


def write_diff(engine: Engine, reader: Reader, write: Write) -> None:
    name = os.fsencode(reader.name)
    name += b"\t" if b" " in name else b""  # `patch` would end the name at a space
    hunks = _Hunks(b"--- %s\n+++ %s\n" % (name, name), write)
    for old, new in _changes(engine, reader):
        if old == new:
            for line in old:
                hunks.keep(line)
            continue
        before = _common_start(old, new)
        after = _common_start(old[before:][::-1], new[before:][::-1])
        for line in old[:before]:
            hunks.keep(line)
        hunks.change(old[before : len(old) - after], new[before : len(new) - after])
        for line in old[len(old) - after :]:
            hunks.keep(line)
    hunks.close()


def _changes(engine: Engine, reader: Reader) -> Iterator[tuple[list[bytes], list[bytes]]]:
    """Lines, and the lines that they become; more than one where edits join them."""
    mark = [reader.mark] if reader.mark and reader.encoding == "utf-8" else []
    old, new = mark.copy(), mark.copy()
    for data, ending, is_valid in reader.blocks():
        ending = b"\n" if ending == b"\r" else ending  # a diff knows no lines that end in CR
        for line in io.BytesIO(data):
            engine.process(Block(line, ending, is_valid), new.append, to_file=True)
            old.append(line.replace(b"\n", ending))
            while new and not new[-1]:
                new.pop()
            if not new or new[-1].endswith(b"\n"):
                yield _lines(old), _lines(new)
                old, new = [], []
    yield _lines(old), _lines(new)


def _common_start(old: list[bytes], new: list[bytes]) -> int:
    return sum(takewhile(bool, map(eq, old, new)))


def _lines(pieces: list[bytes]) -> list[bytes]:
    return io.BytesIO(b"".join(pieces)).readlines()


class _Hunks:
    def __init__(self, heading: bytes, write: Write) -> None:
        self._heading = heading
        self._write = write
        self._body: list[bytes] = []
        self._added: list[bytes] = []  # held back, so that a run of changes shows as one
        self._kept: deque[bytes] = deque(maxlen=2 * _CONTEXT + 1)
        self._old_start = self._new_start = 0  # the lines before the hunk
        self._old_count = self._new_count = 0  # all lines so far

    def keep(self, line: bytes) -> None:
        self._old_count += 1
        self._new_count += 1
        self._kept.append(line)
        if len(self._kept) > 2 * _CONTEXT and (self._body or self._added):
            self.close()

    def change(self, old: list[bytes], new: list[bytes]) -> None:
        kept = list(self._kept)
        if not (self._body or self._added):
            kept = kept[-_CONTEXT:]
            self._old_start = self._old_count - len(kept)
            self._new_start = self._new_count - len(kept)
        if kept:
            self._body += self._added + _marked(b" ", kept)
            self._added = []
        self._kept.clear()
        self._body += _marked(b"-", old)
        self._added += _marked(b"+", new)
        self._old_count += len(old)
        self._new_count += len(new)

    def close(self) -> None:
        if not (self._body or self._added):
            return
        kept = list(self._kept)[:_CONTEXT]
        beyond = len(self._kept) - len(kept)
        old = _span(self._old_start, self._old_count - beyond)
        new = _span(self._new_start, self._new_count - beyond)
        self._write(self._heading + b"@@ -%s +%s @@\n" % (old, new))
        self._write(b"".join(self._body + self._added + _marked(b" ", kept)))
        self._heading, self._body, self._added = b"", [], []


def _marked(sign: bytes, lines: list[bytes]) -> list[bytes]:
    unended = b"\n\\ No newline at end of file\n"
    return [sign + line + (b"" if line.endswith(b"\n") else unended) for line in lines]


def _span(start: int, end: int) -> bytes:
    count = end - start
    return b"%d" % end if count == 1 else b"%d,%d" % (start + (count > 0), count)
