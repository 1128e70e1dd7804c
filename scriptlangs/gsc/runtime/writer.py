"""Collects what generated code emits and prints, and the lines that it creates."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from scriptlangs.core.encodings import encode
from scriptlangs.core.errors import RunError
from scriptlangs.core.streams import Output

Write = Callable[[bytes], object]

MAX_GENERATIONS = 100_000
_MAX_PENDING = 1000


class Writer:
    """Generated code appends to `pending`, which is encoded and written in one piece."""

    def __init__(self, stdout: Output, stderr: Output) -> None:
        self.pending: list[str] = []
        self.write_lines: Write = stdout.write
        self.write_printed: Write = stdout.write
        self._stderr = stderr
        self._created: list[tuple[int, str]] = []
        self._generation = 0

    def flush(self) -> None:
        if self.pending:
            text = "".join(self.pending)
            self.pending.clear()
            self.write_lines(encode(text))

    def print_now(self, text: str) -> None:
        if self.pending:
            self.flush()
        self.write_printed(encode(text))

    def print_error(self, text: str) -> None:
        self.flush()
        self._stderr.write_text(text)

    def split(self, text: str, pattern: str) -> str:
        """The first line of `text`; the others go to the head of the queue."""
        generation = self._generation + 1
        if generation >= MAX_GENERATIONS:
            raise RunError(
                f"the block /{pattern}/ has kept creating lines for {generation:,} generations",
                "a new line starts at the first block, so it must not match this one for ever",
            )
        end = len(text)
        while start := text.rfind("\n", 0, end - 1) + 1:
            self._created.append((generation, text[start:end]))
            end = start
        return text[:end]

    def with_created_lines(self, lines: Iterable[Any], numbered: bool) -> Iterator[Any]:
        """Each of `lines`, then those that it gave rise to. Numbered lines are pairs."""
        created = self._created = []
        self._generation = 0
        for item in lines:
            yield item
            while created:
                self._generation, line = created.pop()
                yield (item[0], line) if numbered else line
                self._generation = 0
                if len(self.pending) > _MAX_PENDING:
                    self.flush()
