"""One analysis, with the way from its offsets to the editor's files."""

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from lsprotocol.types import Location, Position, Range

from scriptlangs.core.run.driver import Driver
from scriptlangs.core.syntax.analysis import Analysis
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.reference import Entry
from scriptlangs.core.syntax.source import Source
from scriptlangs.core.syntax.symbols import Symbol
from scriptlangs.languages import Language
from scriptlangs.lsp.conventions import conventions_of
from scriptlangs.lsp.files import EditorPolicy, File, Files, key_of

# A file's key and an offset in it, which mean the same in every reading.
Place = tuple[str, int]


class Reading:
    """A script with all that it includes. `drafts` has contents to try in place of some files'.

    One that is given an `earlier` reading `is_hasty`: it takes over that one's dialect.
    One that is given a `memory` uses up the last reading that had it.
    """

    def __init__(
        self,
        root: File,
        language: Language,
        driver: Driver,
        files: Files,
        drafts: Mapping[str, str | bytes],
        earlier: "Reading | None" = None,
        memory: dict[Hashable, Any] | None = None,
    ) -> None:
        self.root = root
        self.language = language
        self.conventions = conventions_of(language)
        self._files = files
        self._policy = EditorPolicy(files, drafts)
        self.driver = type(driver)(driver.options, self._policy)
        content = self._policy.unsaved(root.name)
        source = Source(root.content() if content is None else content, root.name)
        source.memory = memory
        self.is_hasty = earlier is not None
        self.analysis: Analysis[Node, object] = (
            self.driver.analyse_as_before(source, earlier.analysis)
            if earlier
            else self.driver.analyse(source)
        )
        self.analysis.source.memory = None
        self.views: dict[Source, View] = {}
        for each in self.analysis.source.files():
            if os.path.isabs(each.filename):  # and so not one that comes with scriptlangs
                file = files.open.get(key_of(each.filename))
                self.views[each] = View(
                    self, file or files.closed(each.filename, each.content), each
                )

    def is_current(self) -> bool:
        return all(self._files.stamp(key) == it for key, it in self._policy.stamps.items())

    def view_of(self, key: str) -> "View | None":
        return next((each for each in self.views.values() if each.file.key == key), None)

    def view_at(self, offset: int) -> "View | None":
        return self.views.get(self.analysis.source.file_at(offset))

    def location(self, start: int, end: int) -> Location | None:
        view = self.view_at(start)
        return view and Location(view.file.uri, view.range(start, end))

    def places(self, symbol: Symbol) -> frozenset[Place]:
        views = ((self.view_at(at), at) for at in symbol.places)
        return frozenset((view.file.key, at - view.base) for view, at in views if view)

    def is_own(self, symbol: Symbol) -> bool:
        """Whether one of the user's files defines it."""
        return symbol.definition is not None and self.view_at(symbol.definition) is not None

    def fold(self, name: str) -> str:
        return self.driver.fold(name, self.analysis)

    def explain(self, name: str) -> Sequence[Entry]:
        return self.driver.explain(name, self.analysis)

    @cached_property
    def entries(self) -> Sequence[Entry]:
        return self.driver.reference(self.analysis)

    @cached_property
    def symbols_by_offset(self) -> dict[int, Symbol]:
        return {at: symbol for symbol in self.analysis.symbols for at in symbol.places}


def files_of(readings: Iterable[Reading]) -> dict[str, File]:
    """By key."""
    return {it.file.key: it.file for reading in readings for it in reading.views.values()}


class Mention(NamedTuple):
    symbol: Symbol
    start: int

    @property
    def span(self) -> tuple[int, int]:
        return self.start, self.start + len(self.symbol.name)


class View(NamedTuple):
    """One file of a reading. Offsets are the reading's, in which the file starts at `base`."""

    reading: Reading
    file: File
    source: Source

    @property
    def base(self) -> int:
        return self.source.base

    def holds(self, offset: int) -> bool:
        return 0 <= offset - self.base <= len(self.source.text)

    def offset(self, position: Position) -> int:
        return self.base + self.file.text.offset(position)

    def range(self, start: int, end: int) -> Range:
        """As far as it lies in this file."""
        return self.file.text.range(start - self.base, max(start, end) - self.base)

    def mentions(self) -> Iterator[Mention]:
        found = self.reading.symbols_by_offset.items()
        return (Mention(symbol, at) for at, symbol in found if self.holds(at))

    def mention_at(self, offset: int) -> Mention | None:
        """The name under a cursor, or else the one that it is just behind."""
        marks, touched = self.reading.conventions.marks, None
        for mention in self.mentions():
            start, end = mention.span
            mark = marks.get(mention.symbol.kind, "")[-1:]
            if start <= offset < end or (
                start - 1 == offset and mark and self.spelling(offset, start) == mark
            ):
                return mention
            if offset == end:
                touched = mention
        return touched

    def spelling(self, start: int, end: int) -> str:
        return self.source.text[max(start - self.base, 0) : max(end - self.base, 0)]
