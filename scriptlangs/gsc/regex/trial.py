"""Tries a pattern with no proved bound on one line, in PCRE2, which can be told to give up.

Most such patterns, `^(.*) (.*) (.*)$` for one, hardly backtrack on real lines.
"""

from contextlib import suppress
from typing import TYPE_CHECKING, Any

import pcre2

from scriptlangs.gsc.regex.charsets import ASCII, members, write_set
from scriptlangs.gsc.regex.cost import TRIAL_LIMIT
from scriptlangs.gsc.regex.nodes import Term
from scriptlangs.gsc.regex.writing import ANCHORS, write

if TYPE_CHECKING:
    from scriptlangs.gsc.regex.pattern import Match


class Trial:
    def __init__(self, tree: Term) -> None:
        anchors = {**ANCHORS, "very end": r"\z"}
        source = write(tree, lambda term: write_set(members(term, ASCII)), anchors)
        self._engine: Any = None
        with suppress(pcre2.LibraryError):
            self._engine = pcre2.compile(rf"(*LF){TRIAL_LIMIT}(?<!\n){source}", pcre2.ASCII)

    def findall(self, line: str) -> "list[Match] | None":
        """None for a line that is not ASCII or takes too many steps."""
        if self._engine is None or not line.isascii():
            return None
        try:
            return list(self._engine.finditer(line))
        except pcre2.LibraryError:
            return None
