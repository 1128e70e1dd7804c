"""@line, @match and @field: the record that the blocks are working on."""

from collections.abc import Iterator
from typing import NoReturn

from scriptlangs.core.ropes import Editable, spliced
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.gsc.model import texts
from scriptlangs.gsc.regex.pattern import Pattern
from scriptlangs.gsc.runtime import fields
from scriptlangs.gsc.runtime.matches import Matches


def refuse_no_line() -> NoReturn:
    raise RunError("there is no @line or @match outside a line block")


class Line:
    """Outside a regex block, @match is the line's text without its newline."""

    def __init__(self) -> None:
        self.cutter = fields.Cutter()
        self.load(None)

    def load(self, text: str | None) -> None:
        """None stands for no line, as in the top level and `end`."""
        self.is_edited = False
        self.exists = text is not None
        self._text: Editable | None = text  # None too while only the cells have the latest edit
        self._cells: list[str] | None = None
        self._newline = ""
        self._matches: Matches | None = None

    def visit(self, pattern: Pattern, is_global: bool) -> Iterator[None]:
        """Makes each match in turn the current one."""
        text = self.line_text()
        if is_global:
            found = list(pattern.finditer(text))
        else:
            found = [first] if (first := pattern.search(text)) else []
        if not found:
            return iter(())
        self._matches = Matches(text, found, pattern.groups)
        return self._matches.visit()

    @property
    def is_in_match(self) -> bool:
        return self._matches is not None

    def end_block(self) -> None:
        if self._matches:
            self._text, self._matches = self._matches.text, None

    def line_text(self) -> str:
        if self._matches:
            return self._matches.text
        return self._text if type(self._text) is str else str(self._editable())

    def _editable(self) -> Editable:
        """Outside a regex block."""
        if self._text is None:
            if self._cells is None:
                refuse_no_line()
            self._text = "".join(self._cells) + self._newline
        return self._text

    def line_content(self) -> str:
        return self.line_text().removesuffix("\n")

    def line_length(self) -> int:
        return self._matches.length if self._matches else len(self._editable())

    def line_substr(self, first: int, last: int) -> str:
        if self._matches:
            return self._matches.substr(first, last)
        return texts.substr(self._editable(), first, last)

    def set_line(self, text: str) -> None:
        self._begin_edit()
        if self._matches:
            self._matches.set_line(text)
        else:
            self._text = text

    def set_content(self, text: str) -> None:
        self._splice(0, len(self.line_content()), text)

    def edit_line(self, verb: int, index: int, count: int, new: str) -> None:
        self._splice(index, texts.removed_by(verb, index, count, new, self.line_length()), new)

    def _splice(self, start: int, count: int, new: str) -> None:
        if self._matches:
            self._begin_edit()
            self._matches.splice(start, count, new)
        else:
            text = self._editable()
            self._begin_edit()
            self._text = spliced(text, start, start + count, new)

    def _begin_edit(self) -> None:
        if not self.exists:
            refuse_no_line()
        self.is_edited = True
        self._cells = None

    def match_text(self) -> str:
        return self._matches.match if self._matches else self.line_content()

    def match_start(self) -> int:
        if not self.exists:
            refuse_no_line()
        return self._matches.match_start if self._matches else 0

    def set_match(self, text: str) -> None:
        if self._matches:
            self._begin_edit()
            self._matches.set_match(text)
        else:
            self.set_content(text)

    def group(self, number: int) -> str:
        if self._matches:
            return self._matches.group(number)
        text = self.line_content()
        texts.check_group(number, 0)
        return text

    def _cut(self) -> list[str]:
        if self._cells is None:
            text = self.line_text()
            self._newline = "\n" if text.endswith("\n") else ""
            self._cells = self.cutter.cut(text.removesuffix("\n"))
        return self._cells

    def field_count(self) -> int:
        return len(self._cut()) // 2

    def field(self, number: int) -> str:
        cells = self._cut()
        index = fields.cell_of(number, len(cells) // 2)
        return self.cutter.value(cells[index]) if index else ""

    def field_start(self, number: int) -> int:
        """A missing field stands, empty, at the end of the text."""
        cells = self._cut()
        return sum(map(len, cells[: fields.cell_of(number, len(cells) // 2)]))

    def field_end(self, number: int) -> int:
        cells = self._cut()
        index = fields.cell_of(number, len(cells) // 2)
        return sum(map(len, cells[: index and index + 1])) - 1

    def field_range(self, first: int, last: int) -> str:
        """From one field through another, as the line has them; missing ones are left out."""
        cells = self._cut()
        count = len(cells) // 2
        start = fields.cell_of(first, count) or (1 if first < 0 else len(cells))
        end = fields.cell_of(last, count) or (0 if last < 0 else len(cells) - 2)
        return "".join(cells[start : max(end + 1, 0)])

    def set_field(self, number: int, value: str) -> None:
        cells = self._cut()
        count = len(cells) // 2
        index = fields.cell_of(number, count)
        cell = self.cutter.spell(value, max(count, number) == 1)
        if index is None:
            if number < 0:
                fields.refuse_missing(number, count)
            joints = texts.repeat(self.cutter.joint(cells), number - max(count, 1))
            self._splice(sum(map(len, cells[:-1] or cells)), 0, joints + cell)
        elif self.cutter.is_one_field(cell):
            if self._matches:
                self._matches.splice(self.field_start(number), len(cells[index]), cell)
            cells[index] = cell
            self._text, self.is_edited = None, True
        else:
            self._splice(self.field_start(number), len(cells[index]), cell)
