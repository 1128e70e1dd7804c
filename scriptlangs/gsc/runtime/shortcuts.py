"""The ways to run a stage on a whole block. Each gives exactly what going line by line would.

They take blocks as `regex.bulk` describes them, and raise `UnsuitableError` only before they have
had any effect.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from operator import length_hint
from typing import Any

from scriptlangs.core.encodings import encode
from scriptlangs.gsc.planner import LINE, Stage
from scriptlangs.gsc.regex.bulk import (
    CUT,
    CUT_MARK,
    REPLACED,
    Scope,
    Substitution,
    Template,
    UnsuitableError,
)
from scriptlangs.gsc.regex.cost import TRIAL_LENGTH
from scriptlangs.gsc.regex.pattern import Pattern
from scriptlangs.gsc.runtime.writer import Writer

# From a block and the number of its first line to the stage's output.
Rewrite = Callable[[bytes, int], bytes]

# Picking lines out does not pay once a block has one for every so many bytes.
_CROWDED = 150
_BLOCKS_TO_SKIP = 30
_DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"0" * 9)


def rewriter(stage: Stage, pattern: Pattern, template: Template) -> Rewrite:
    """The shortcut for a stage that runs no generated code."""
    if stage.method == "number":
        return _numberer(template)
    if stage.method == "select" and pattern.matches_at_every_start:
        return lambda block, first: block
    if stage.method in ("delete", "select"):
        marker = _line_marker([pattern])
        pick = _selected if stage.method == "select" else _not_deleted
        return lambda block, first: pick(_cut(marker.apply(block)))
    scopes: dict[str, Scope] = {"every match": "every match", "first match": "first match"}
    template = [REPLACED if part == LINE else part for part in template]
    substitution = Substitution([pattern], scopes.get(stage.method, "line"), template)
    return lambda block, first: substitution.apply(block)


def _line_marker(patterns: Sequence[Pattern]) -> Substitution:
    """Puts a cut after each line that a pattern matches."""
    return Substitution(patterns, "line end", [REPLACED, CUT_MARK])


def _cut(marked: bytes) -> list[bytes]:
    """`marked.split(CUT)`, which looks at every byte in turn and is slower for long pieces."""
    pieces = []
    start, find = 0, marked.find
    while (end := find(CUT, start)) >= 0:
        pieces.append(marked[start:end])
        start = end + 1
        if len(pieces) == 32 and start < 32 * _CROWDED:
            return pieces + marked[start:].split(CUT)
    return [*pieces, marked[start:]]


def _selected(pieces: list[bytes]) -> bytes:
    return b"".join([piece[piece.rfind(b"\n", 0, -1) + 1 :] for piece in pieces[:-1]])


def _not_deleted(pieces: list[bytes]) -> bytes:
    kept = [piece[: piece.rfind(b"\n", 0, -1) + 1] for piece in pieces[:-1]]
    return b"".join([*kept, pieces[-1]])


def _numberer(template: Template) -> Rewrite:
    """Makes the block a format string with a number to fill in on each line."""
    parts = [part.replace("%", "%%") if isinstance(part, str) else "%d" for part in template]
    prefix = encode("".join(parts))

    def number(block: bytes, first: int) -> bytes:
        escaped = block.replace(b"%", b"%%") if b"%" in block else block
        form = escaped.replace(b"\n", b"\n" + prefix)
        count = (len(form) - len(escaped)) // len(prefix)
        return b"".join([prefix, memoryview(form)[: -len(prefix)]]) % tuple(
            range(first, first + count)
        )

    return number


class MatchingLines:
    """Feeds a stage only the lines that one of its patterns matches, and copies the rest."""

    def __init__(self, patterns: Sequence[Pattern], writer: Writer, quiet: bool) -> None:
        self._marker = _line_marker(patterns)
        self._writer = writer
        self._quiet = quiet
        self._blocks_to_skip = 0
        self._pieces: list[bytes] = []
        self._unread: Iterator[bytes] = iter(())

    def feed(self, block: bytes, first: int | None) -> Iterator[Any]:
        """The lines, each paired with its number if `first` is one."""
        if self._blocks_to_skip:
            self._blocks_to_skip -= 1
            raise UnsuitableError
        *self._pieces, rest = _cut(self._marker.apply(block))
        if len(self._pieces) * _CROWDED > len(block) > 100 * _CROWDED:
            self._blocks_to_skip = _BLOCKS_TO_SKIP
        self._unread = iter(self._pieces)
        return self._lines(rest, first)

    def _lines(self, rest: bytes, first: int | None) -> Iterator[Any]:
        flush, write, copies = self._writer.flush, self._writer.write_lines, not self._quiet
        number = (first or 0) - 1
        for piece in self._unread:
            start = piece.rfind(b"\n", 0, -1) + 1
            if start and copies:
                flush()
                write(piece[:start])
            if first is None:
                yield piece[start:].decode()
            else:
                number += piece.count(b"\n")
                yield number, piece[start:].decode()
        if copies:
            flush()
            write(rest)

    @property
    def lines_taken(self) -> int:
        """How many lines of the block come up to and include the current one."""
        taken = self._pieces[: len(self._pieces) - length_hint(self._unread)]
        return sum(piece.count(b"\n") for piece in taken)


class EachMatch:
    """Runs a block that needs nothing but its matches over all of them in one loop.

    No match holds a newline, so that can separate them while they are decoded together.
    """

    def __init__(self, stage: Stage, pattern: Pattern, edits: bool, writer: Writer) -> None:
        groups = [part for part in stage.template if isinstance(part, int)]
        scope: Scope = "every match" if stage.rules[0].is_global else "first match"
        cuts = [CUT_MARK, *(part for group in groups for part in (group, CUT_MARK))]
        self._cutter = Substitution([pattern], scope, cuts)
        self._extractor = None
        # Extracting scans within one attempt, which a limit on steps would cut short.
        if not (edits or pattern.can_be_empty or pattern.safe_length < TRIAL_LENGTH):
            rows = [part for group in groups for part in (group, "\n")]
            self._extractor = Substitution([pattern], scope, rows, extract=True)
        self._groups = len(groups)
        self._edits = edits
        self._quiet = stage.quiet
        self._writer = writer
        self.lines_taken = 0  # set when the block fails

    def add_up(self, block: bytes) -> int | None:
        """The sum of the one group, with the block passed on; None unless all are plain digits."""
        if not self._extractor:
            return None
        fields = self._extractor.apply(block)[:-1]
        shapes = b"\n" + fields.translate(_DIGITS_TO_ZERO)
        if shapes.translate(None, b"\n0") or b"\n\n" in shapes or b"0" * 100 in shapes:
            return None
        self._write(block)
        return sum(map(int, fields.split()))

    def run(self, function: Callable[..., None], block: bytes) -> None:
        width = self._groups + 1  # among the pieces, a gap comes before each match's groups
        pieces: list[bytes] = []
        if self._extractor:
            fields = self._extractor.apply(block).decode().split("\n")
            del fields[-width:]
            columns = [fields[group :: self._groups] for group in range(self._groups)]
        else:
            pieces = _cut(self._cutter.apply(block))
            columns = [
                b"\n".join([*pieces[group::width], b""]).decode().split("\n")[:-1]
                for group in range(1, width)
            ]
        unread = [iter(column) for column in columns]
        matches = unread[0] if self._groups == 1 else zip(*unread, strict=True)
        results: list[str] = []
        try:
            function(matches, results.append, self._writer.pending.append)
        except BaseException:
            with suppress(UnsuitableError):
                gaps = (pieces or _cut(self._cutter.apply(block)))[::width]
                del gaps[len(columns[0]) - length_hint(unread[0]) :]
                self.lines_taken = 1 + sum(gap.count(b"\n") for gap in gaps)
                lines = self._output(block, pieces, results).split(b"\n", self.lines_taken - 1)
                self._write(b"\n".join([*lines[:-1], b""]))
            raise
        self._write(self._output(block, pieces, results))

    def _output(self, block: bytes, pieces: list[bytes], results: list[str]) -> bytes:
        if not (self._edits and results):
            return block
        woven = [b""] * (2 * len(results) + 1)
        woven[0::2] = pieces[:: self._groups + 1][: len(results) + 1]
        woven[1::2] = "\n".join(results).encode().split(b"\n")
        return b"".join(woven)

    def _write(self, lines: bytes) -> None:
        if not self._quiet:
            self._writer.write_lines(lines)
