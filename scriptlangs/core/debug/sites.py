"""The places at which a script can stop."""

import os
import re
from bisect import bisect_right
from typing import NamedTuple

from scriptlangs.core.syntax.source import Source

# A file's name as its `Source` has it, and a line in it, from 1.
Line = tuple[str, int]


class Site(NamedTuple):
    """`source` is the root source, whose offsets cover the files that it includes."""

    source: Source
    offset: int
    line: Line


class Sites:
    """Numbers the sites, so that generated code can name one by a constant."""

    def __init__(self) -> None:
        self.all: list[Site] = []
        self.files: dict[str, Source] = {}
        self.routines: list[tuple[str, int]] = []  # each name, with its first site
        self._numbers: dict[tuple[Source, int], int] = {}
        self._line_starts: dict[Source, list[int]] = {}

    def add(self, source: Source, offset: int) -> int:
        if (source, offset) not in self._numbers:
            file = source.file_at(offset)
            self.files[file.filename] = file  # the latest, if a run changes it
            self._numbers[source, offset] = len(self.all)
            self.all.append(Site(source, offset, self.line_at(source, offset)))
        return self._numbers[source, offset]

    def line_at(self, source: Source, offset: int) -> Line:
        file = source.file_at(offset)
        if file not in self._line_starts:
            self._line_starts[file] = [0, *(it.end() for it in re.finditer("\n", file.text))]
        return file.filename, max(bisect_right(self._line_starts[file], offset - file.base), 1)

    def files_named(self, name: str) -> list[str]:
        """By the whole path, or else by its last parts."""
        path, ending = os.path.realpath(name), os.sep + os.path.normpath(name)
        known = list(self.files)
        return (
            [each for each in known if each == name or os.path.realpath(each) == path]
            or [each for each in known if (os.sep + each).endswith(ending)]
            or [each for each in known if (os.sep + each).lower().endswith(ending.lower())]
        )
