"""Turns a marked layout into text: indents, spaces, wrapped lines and aligned comments."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from scriptlangs.core.formatting.layout import Comment, Layout, Style, Word
from scriptlangs.core.formatting.lines import Item, Line, Remark, split

# Beyond this, deeper nesting is not indented further, or a script could grow with its square.
_MAX_DEPTH = 60
# Wrapping leaves at least this much on a line.
_SHORTEST_PART = 16
# Comments after longer code than this are not aligned with their neighbours.
_LONGEST_ALIGNED = 60


class _Bracket(NamedTuple):
    """The columns for a line that starts inside it, and for one that starts by closing it."""

    inside: int
    closing: int
    statement: Word


@dataclass
class _Row:
    """A line of the result. `remarks` follow the code, or go on from those of the row above."""

    indent: int = 0
    code: str = ""
    remarks: list[Remark] = field(default_factory=list)


def render(layout: Layout, comments: Sequence[Comment], style: Style) -> str:
    printer = _Printer(style)
    for line in split(layout, comments):
        printer.add(line)
    lines = [line for run in _runs(printer.rows) for line in _aligned(run)]
    if style.uses_tabs:
        for index, row in enumerate(printer.rows):
            levels = row.indent // style.indent
            lines[index] = lines[index].replace(" " * style.indent, "\t", levels)
    text = "\n".join(lines)
    # Nothing follows the mark with which DOS ended a file.
    return text if text[-1:] in ("", "\x1a") else text + "\n"


class _Printer:
    def __init__(self, style: Style) -> None:
        self.rows: list[_Row] = []
        self._style = style
        self._brackets: list[_Bracket] = []
        self._statement = Word("", "", 0, 0)  # the word that starts it

    def add(self, line: Line) -> None:
        items, anchor = line.items, line.anchor
        if line.follows_blank and self.rows:
            self.rows.append(_Row())
        end = line.end_of_code
        remarks = [item for item in items[end:] if isinstance(item, Remark)]
        if line.continues_remark:
            self.rows.append(_Row(self.rows[-1].indent, "", remarks))
            return
        if not end:
            self._add_remarks(remarks, anchor)
            return
        start = 0
        while start < end:
            indent = self._indent(anchor)
            stop = self._end_of_row(items, start, end, indent)
            self._add_code(items[start:stop], indent)
            start = stop
            if start < end and isinstance(word := items[start], Word):
                anchor = word
        self.rows[-1].remarks = remarks

    def _add_remarks(self, remarks: list[Remark], anchor: Word) -> None:
        indent = self._indent(anchor) + self._style.indent * anchor.closes
        if anchor.depth is None and anchor.bracket < 0 and self._brackets:
            indent = self._brackets[-1].inside
        self.rows.append(_Row(indent, _with_remarks(" " * indent, remarks)))

    def _indent(self, word: Word) -> int:
        if word.depth is not None:
            return self._level(word)
        if self._brackets and word.bracket < 0:
            return self._brackets[-1].closing
        if self._brackets and self._brackets[-1].statement is self._statement:
            return self._brackets[-1].inside
        return self._level(self._statement) + self._style.continuation

    def _level(self, word: Word) -> int:
        return min(word.depth or 0, _MAX_DEPTH) * self._style.indent

    def _end_of_row(self, items: list[Item], start: int, end: int, indent: int) -> int:
        """Where to wrap: in the fewest brackets, at the lowest rank, and as late as fits."""
        best: tuple[int, int, int] | None = None
        column, nesting = indent, 0
        for index in range(start, end):
            item = items[index]
            if isinstance(item, Word):
                if item.wrap is not None and column >= indent + _SHORTEST_PART:
                    choice = nesting, item.wrap, -index
                    best = min(best or choice, choice)
                nesting += item.bracket
            column += index > start and _has_space(items[index - 1], item)
            if best and column + len(item.text.partition("\n")[0]) > self._style.width:
                return -best[2]
            column = _column(item.text) if "\n" in item.text else column + len(item.text)
        return end

    def _add_code(self, items: list[Item], indent: int) -> None:
        code, style = " " * indent, self._style
        for index, item in enumerate(items):
            code += " " * (index > 0 and _has_space(items[index - 1], item))
            if isinstance(item, Remark):
                code += _moved(item, _column(code))
                continue
            code += item.text
            if item.depth is not None:
                self._statement = item
            if item.bracket > 0:
                inside = _column(code)
                if item is items[-1]:
                    inside = indent + style.indent
                elif inside > style.width * 2 // 5:
                    inside = indent + style.continuation
                self._brackets.append(_Bracket(inside, indent, self._statement))
            elif item.bracket < 0 and self._brackets:
                self._statement = self._brackets.pop().statement
        self.rows.append(_Row(indent, code))


def _has_space(before: Item, item: Item) -> bool:
    if isinstance(item, Remark):
        return item.space if isinstance(before, Remark) else before.bracket <= 0
    if isinstance(before, Remark):
        is_first_inside = item.previous.bracket > 0 and item.bracket >= 0
        return item.space or item.depth is not None or is_first_inside
    return item.space


def _column(text: str) -> int:
    return len(text[text.rfind("\n") + 1 :].expandtabs())


def _moved(remark: Remark, column: int) -> str:
    """Its text for a start at `column`. The later lines move too, if all have room to."""
    first, *rest = remark.text.split("\n")
    shift = column - remark.column
    if remark.is_verbatim or not shift:
        return remark.text
    lines = [first]
    for line in rest:
        words = line.lstrip(" \t")
        indent = _column(line[: len(line) - len(words)]) + shift
        if words and indent < 0:
            return remark.text
        lines.append(" " * indent + words if words else "")
    return "\n".join(lines)


def _with_remarks(text: str, remarks: list[Remark]) -> str:
    for index, remark in enumerate(remarks):
        text += " " * (index > 0 and remark.space)
        text += _moved(remark, _column(text))
    return text


def _runs(rows: list[_Row]) -> list[list[_Row]]:
    """Rows whose comments start in one column."""
    runs: list[list[_Row]] = []
    for row in rows:
        run = runs[-1] if runs else [_Row()]
        is_short = max(len(row.code), len(run[0].code)) <= _LONGEST_ALIGNED
        is_alike = not row.code or (is_short and row.indent == run[0].indent)
        if _has_note(row) and _has_note(run[-1]) and is_alike:
            run.append(row)
        else:
            runs.append([row])
    return runs


def _has_note(row: _Row) -> bool:
    """A directive reads as code, and is not aligned."""
    return bool(row.remarks) and not row.remarks[0].is_verbatim


def _aligned(run: list[_Row]) -> list[str]:
    column = max(_column(row.code) for row in run) + 1
    return [
        _with_remarks(row.code + " " * (column - _column(row.code)), row.remarks)
        if row.remarks
        else row.code
        for row in run
    ]
