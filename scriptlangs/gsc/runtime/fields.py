"""The ways to cut a line into fields.

Each gives *cells*: gaps and fields in turn, with a gap at either end. They join to the line.
"""

import re
from functools import lru_cache

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.gsc.model import texts
from scriptlangs.gsc.regex.pattern import Pattern

_QUOTED = r'"(?:[^"]++|"")*+'


class Cutter:
    """Cuts at blanks. Its subclasses have the other ways."""

    def cut(self, text: str) -> list[str]:
        return re.split(r"([^ \t\n]+)", text)

    def value(self, cell: str) -> str:
        return cell

    def spell(self, value: str, is_alone: bool) -> str:
        return value

    def joint(self, cells: list[str]) -> str:
        """What stands before a field that is added."""
        return " "

    def is_one_field(self, cell: str) -> bool:
        """True only if putting `cell` in a field's place leaves the other fields as they are."""
        return bool(cell) and not re.search(r"[ \t\n]", cell)


class ByText(Cutter):
    def __init__(self, separator: str) -> None:
        self._separator = separator

    def cut(self, text: str) -> list[str]:
        return self._woven(text.split(self._separator)) if text else [""]

    def _woven(self, fields: list[str]) -> list[str]:
        cells = [self._separator] * (2 * len(fields) + 1)
        cells[1::2] = fields
        cells[0] = cells[-1] = ""
        return cells

    def joint(self, cells: list[str]) -> str:
        return self._separator

    def is_one_field(self, cell: str) -> bool:
        return bool(cell) and not any(each in cell for each in self._separator + "\n")


class ByPattern(Cutter):
    def __init__(self, pattern: Pattern) -> None:
        self._pattern = pattern

    def cut(self, text: str) -> list[str]:
        cells, done = [""], 0
        for found in texts.separators(text, self._pattern):
            cells += text[done : found.start()], text[found.start() : found.end()]
            done = found.end()
        return [*cells, text[done:], ""] if text else cells

    def joint(self, cells: list[str]) -> str:
        return cells[2] if len(cells) > 3 else " "

    def is_one_field(self, cell: str) -> bool:
        return False


class Csv(ByText):
    """A quote counts only at a field's start, and text may follow the closing one, as in Excel."""

    def cut(self, text: str) -> list[str]:
        if '"' not in text:
            return super().cut(text)
        mark = re.escape(self._separator)
        field = rf'{mark}((?:{_QUOTED}"?)?+[^{mark}]*+)'
        return self._woven(re.findall(field, self._separator + text))

    def value(self, cell: str) -> str:
        if not cell.startswith('"'):
            return cell
        quoted = re.match(_QUOTED, cell)
        assert quoted
        return quoted[0][1:].replace('""', '"') + cell[quoted.end() + 1 :]

    def spell(self, value: str, is_alone: bool) -> str:
        return csv_field(value, self._separator, is_alone)

    def is_one_field(self, cell: str) -> bool:
        return "\n" not in cell


def csv_field(value: str, separator: str, is_alone: bool) -> str:
    """An empty field that is alone is quoted too, or it would read as no field at all."""
    if any(each in value for each in (separator, '"', "\n", "\r")) or (is_alone and not value):
        return '"' + value.replace('"', '""') + '"'
    return value


@lru_cache(8)
def csv_record(separator: str) -> re.Pattern[str]:
    """Matches one record with its newline. It fails where a quote is not closed."""
    mark = re.escape(separator)
    field = rf'(?:{_QUOTED}"|(?!"))[^{mark}\n]*+'
    return re.compile(rf"{field}(?:{mark}{field})*+(?:\n|\Z)")


def make_cutter(separator: str | Pattern | None, is_csv: bool) -> Cutter:
    if isinstance(separator, str):
        return Csv(separator) if is_csv else ByText(separator)
    return ByPattern(separator) if separator else Cutter()


def cell_of(number: int, count: int) -> int | None:
    """Where field `number` stands among the cells of `count` fields; None if it is missing."""
    if not number:
        raise RunError("fields count from 1", "the whole line is @line, or @line.text")
    if abs(number) > count:
        return None
    return 2 * (number if number > 0 else count + 1 + number) - 1


def refuse_missing(number: int, count: int) -> None:
    size = f"{count} field{'s' * (count != 1)}"
    raise RunError(f"cannot set field {number} of a line with {size}")
