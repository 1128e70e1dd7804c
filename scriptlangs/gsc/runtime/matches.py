"""A line in a regex block: an edit of @line shows in @match, and the other way round."""

from collections.abc import Iterator

from scriptlangs.gsc.model import texts
from scriptlangs.gsc.regex.pattern import Match


class Matches:
    """The line is kept in parts, gaps and matches in turn, so an edit costs only its own size."""

    def __init__(self, text: str, matches: list[Match], groups: int) -> None:
        self.length = len(text)
        self.match = ""
        self._matches = matches
        self._groups = groups
        self._text: str | None = text
        self._parts: list[str] = []
        done = 0
        for found in matches:
            start, end = found.start(), found.end()
            self._parts += (text[done:start], text[start:end])
            done = end
        self._parts.append(text[done:])
        self._current = 0  # the part that holds the match
        self._offset = 0  # where that part starts
        self._found = matches[0]
        self._dropped: set[int] = set()
        self._dropped_at: int | None = None  # where the match stood when an edit touched it

    def visit(self) -> Iterator[None]:
        parts = self._parts
        while self._current + 1 < len(parts):
            self._offset += len(parts[self._current])
            self._current += 1
            if self._current % 2 and self._current not in self._dropped:
                self._found = self._matches[self._current // 2]
                self.match = parts[self._current]
                self._dropped_at = None
                yield

    @property
    def text(self) -> str:
        if self._text is None:
            self._text = "".join(self._parts)
        return self._text

    @property
    def match_start(self) -> int:
        return self._offset if self._dropped_at is None else self._dropped_at

    def group(self, number: int) -> str:
        return self._found[texts.check_group(number, self._groups)] or ""

    def substr(self, first: int, last: int) -> str:
        if self._text is not None or last - first > self.length // 4:
            return texts.substr(self.text, first, last)
        texts.check_span(self.length, first, last)
        index, offset = self._gap_before(first)
        pieces = []
        while offset <= last:
            part = self._parts[index]
            pieces.append(part[max(first - offset, 0) : last + 1 - offset])
            index, offset = index + 1, offset + len(part)
        return "".join(pieces)

    def set_match(self, text: str) -> None:
        self.match = text
        if self._dropped_at is None:
            self._store(self._current, text)

    def set_line(self, text: str) -> None:
        self._dropped_at = self.match_start
        self._parts[:] = [text]
        self._current = self._offset = 0
        self._text, self.length = text, len(text)

    def splice(self, start: int, count: int, text: str) -> None:
        """Replace `count` characters of the line. A match that this touches is dropped."""
        if not (count or text):
            return
        end = start + count
        match_start = self.match_start
        index, offset = self._gap_before(start)
        while True:
            part = self._parts[index]
            part_end = offset + len(part)
            is_gap = not index % 2
            if (start < part_end and offset < end) or (
                is_gap and offset <= start == end <= part_end
            ):
                if not is_gap:
                    self._dropped.add(index)
                    if index == self._current:
                        self._dropped_at = match_start
                self._store(index, part[: max(start - offset, 0)] + text + part[end - offset :])
                text = ""
                if end <= part_end:
                    return
            index, offset = index + 1, part_end

    def _store(self, index: int, text: str) -> None:
        growth = len(text) - len(self._parts[index])
        self._parts[index] = text
        self._text = None
        self.length += growth
        if index < self._current:
            self._offset += growth

    def _gap_before(self, position: int) -> tuple[int, int]:
        """A gap, and its offset, from which to walk on to `position`."""
        parts = self._parts
        index, offset = self._current, self._offset
        if position < offset - position:
            return 0, 0
        if self.length - position < position - offset:
            index, offset = len(parts), self.length
        while index % 2 or offset > position or (offset == position and index > self._current):
            index -= 1
            offset -= len(parts[index])
        return index, offset
