"""Cuts text into records, and remembers how their lines ended."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.gsc.runtime.fields import csv_record

_BLANK_LINES = r"(?:[ \t]*+\r?\n|[ \t]++\Z)++"
_RECORDS = {
    "line": r"[^\n]*+\n?",
    "paragraph": rf"(?:(?!{_BLANK_LINES})[^\n]++\n?)++",
    "file": r"(?s:.*)",
}


class Endings(NamedTuple):
    """What stands for a newline inside a record, and for the one at its end."""

    inner: str = "\n"
    last: str = "\n"

    def restore(self, text: str) -> str:
        if self.inner == self.last:
            return text if self.last == "\n" else text.replace("\n", self.last)
        last = self.last if text.endswith("\n") else ""
        return text.removesuffix("\n").replace("\n", self.inner) + last


class Records:
    """The records of one input. `kind` is "line", "csv", "paragraph" or "file"."""

    def __init__(self, kind: str, separator: str) -> None:
        self._kind = kind
        self._pattern = csv_record(separator) if kind == "csv" else re.compile(_RECORDS[kind])

    def cut(self, text: str, is_final: bool) -> Iterator[str]:
        """Each record that is complete, as it stands in `text`.

        The blank lines between paragraphs come as records too.
        """
        done = 0
        while done < len(text):
            found = self._pattern.match(text, done)
            if self._kind == "paragraph":
                found = found or re.compile(_BLANK_LINES).match(text, done)
            is_open = self._kind in ("paragraph", "file") and not is_final
            if not found or (is_open and found.end() == len(text) and not self.is_gap(found[0])):
                return
            yield found[0]
            done = found.end()

    def is_gap(self, record: str) -> bool:
        return self._kind == "paragraph" and bool(re.match(_BLANK_LINES, record))

    def unify(self, record: str, forced: Endings | None, usual: str) -> tuple[str, Endings]:
        """The record as a script sees it. One without a newline takes the `usual` ending.

        Where the newlines inside a record are not all CRLF, a CR before one is just a character.
        """
        if forced:
            return record.replace("\r\n", "\n"), forced
        if "\r" not in record and (usual == "\n" or record.endswith("\n")):
            return record, Endings()
        newline = "\r\n" if record.endswith("\r\n") else "\n" * record.endswith("\n")
        body, last = record.removesuffix(newline), newline or usual
        if breaks := body.count("\n"):
            inner = "\r\n" if body.count("\r\n") == breaks else "\n"
        else:
            inner = "\n" if self._kind == "csv" else last
        return body.replace(inner, "\n") + newline[-1:], Endings(inner, last)

    def split(self, text: str) -> list[str]:
        """An edited record as the records that it now holds."""
        if self._kind not in ("line", "csv") or text.find("\n", 0, -1) < 0:
            return [text]
        records = list(self.cut(text, True))
        rest = text[sum(map(len, records)) :]
        return [*records, rest] if rest else records


def refuse_open_quote(line: int, name: str) -> None:
    raise RunError(
        f"a quote in the record at line {line} of {name} is never closed",
        'inside a quoted field, a quote is written ""',
    )
