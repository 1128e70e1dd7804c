"""`--diff`: what `--in-place` would do, as a unified diff.

Each record is paired with its own result, which takes linear time; `difflib` would need both files
in memory and can take quadratic time.
"""

import io
from itertools import takewhile
from operator import eq

from scriptlangs.gsc.io.sinks import DiffSink, Write

CONTEXT = 3


class Differ(DiffSink):
    def __init__(self, name: str, write: Write) -> None:
        self._old: list[bytes] = []
        self._new: list[bytes] = []
        super().__init__(name, self._new.append)
        self.hunks = Hunks(self.heading, write)

    def replaces(self, old: bytes) -> None:
        self._old.append(old)
        # Where an edit has joined lines, the pair grows until both sides end a line.
        if old.endswith(b"\n") and (not self._new or self._new[-1].endswith(b"\n")):
            self._compare()

    def close(self) -> None:
        self._compare()
        self.hunks.close()

    def _compare(self) -> None:
        old, new = b"".join(self._old), b"".join(self._new)
        self._old.clear()
        self._new.clear()
        if old == new:
            self.hunks.keep(old)
            return
        old_lines, new_lines = io.BytesIO(old).readlines(), io.BytesIO(new).readlines()
        before = _common_start(old_lines, new_lines)
        after = _common_start(old_lines[before:][::-1], new_lines[before:][::-1])
        start = sum(map(len, old_lines[:before]))
        end = sum(map(len, old_lines[len(old_lines) - after :]))
        self.hunks.keep(old[:start])
        self.hunks.change(old[start : len(old) - end], new[start : len(new) - end])
        self.hunks.keep(old[len(old) - end :])


def _common_start(old: list[bytes], new: list[bytes]) -> int:
    return sum(takewhile(bool, map(eq, old, new)))


class Hunks:
    """Takes whole lines. A hunk is held in memory, since its heading gives its size."""

    def __init__(self, heading: bytes, write: Write) -> None:
        self._heading = heading
        self._write = write
        self._body: list[bytes] = []
        self._added: list[bytes] = []  # held back, so that a run of changes shows as one
        self._kept: list[bytes] = []  # the latest unchanged lines
        self._old_start = self._new_start = 0  # the lines before the hunk
        self._old_count = self._new_count = 0  # all lines so far

    def keep(self, lines: bytes) -> None:
        for line in io.BytesIO(lines):
            self._old_count += 1
            self._new_count += 1
            self._kept.append(line)
            if len(self._kept) > 2 * CONTEXT:
                self.close()
                del self._kept[:-CONTEXT]

    def change(self, old: bytes, new: bytes) -> None:
        if not (self._body or self._added):
            del self._kept[:-CONTEXT]
            self._old_start = self._old_count - len(self._kept)
            self._new_start = self._new_count - len(self._kept)
        if self._kept:
            self._body += [*self._added, _marked(b" ", b"".join(self._kept))]
            self._added, self._kept = [], []
        self._body.append(_marked(b"-", old))
        self._added.append(_marked(b"+", new))
        self._old_count += _count(old)
        self._new_count += _count(new)

    def close(self) -> None:
        if not (self._body or self._added):
            return
        kept = self._kept[:CONTEXT]
        beyond = len(self._kept) - len(kept)
        old = _span(self._old_start, self._old_count - beyond)
        new = _span(self._new_start, self._new_count - beyond)
        self._write(self._heading + b"@@ -%s +%s @@\n" % (old, new))
        for piece in (*self._body, *self._added, _marked(b" ", b"".join(kept))):
            self._write(piece)
        self._heading, self._body, self._added = b"", [], []


def _count(lines: bytes) -> int:
    return lines.count(b"\n", 0, -1) + bool(lines)


def _marked(sign: bytes, lines: bytes) -> bytes:
    if not lines:
        return b""
    if lines.endswith(b"\n"):
        return sign + lines[:-1].replace(b"\n", b"\n" + sign) + b"\n"
    return sign + lines.replace(b"\n", b"\n" + sign) + b"\n\\ No newline at end of file\n"


def _span(start: int, end: int) -> bytes:
    count = end - start
    return b"%d" % end if count == 1 else b"%d,%d" % (start + (count > 0), count)
