"""Deals marked words and the comments among them into lines.

A comment stays between the same two words. A line end before or after it stays too, so a comment
that runs to the end of its line needs no special care.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from scriptlangs.core.formatting.layout import Comment, Layout, Word

# How far back a comment's column is counted, which keeps a script on one line from being slow.
_LONGEST_LEAD = 1000


@dataclass
class Remark:
    """A comment, and how its author placed it."""

    text: str
    column: int
    is_verbatim: bool
    space: bool


Item = Word | Remark


@dataclass
class Line:
    """`anchor` decides the indent: the first word of the line, or else the next of the script."""

    items: list[Item]
    anchor: Word
    follows_blank: bool
    continues_remark: bool = False  # it is a comment right under the one that ends the line above

    @property
    def end_of_code(self) -> int:
        """The items from here on are comments."""
        end = len(self.items)
        while end and isinstance(self.items[end - 1], Remark):
            end -= 1
        return end


def split(layout: Layout, comments: Sequence[Comment]) -> list[Line]:
    text = layout.text
    lines: list[Line] = []
    previous: Word | None = None
    place = 0
    for before, word in _with_comments(layout, comments):
        count = len(lines)
        for comment in before:
            breaks = text.count("\n", place, comment.start)
            remark = _remark(text, comment, place)
            if breaks or not lines or (len(lines) == count and _heads(text, comment, word)):
                continues = breaks == 1 and bool(lines) and _is_under(remark, lines[-1])
                lines.append(Line([], word, breaks > 1, continues))
            lines[-1].items.append(remark)
            place = comment.end
        breaks = text.count("\n", place, word.start)
        if not word.text:
            break
        if len(lines) > count:
            starts = bool(breaks) or (
                word.depth is not None and (word.is_apart or _is_tall(lines[-1]))
            )
        else:
            is_kept = bool(breaks and (before or word.keeps_break))
            starts = not lines or word.depth is not None or is_kept
        if starts:
            may_be_blank = word.depth is not None and not word.closes
            lines.append(Line([], word, breaks > 1 and may_be_blank))
        lines[-1].items.append(word)
        lines[-1].continues_remark = False
        if started := [line for line in lines[count:] if not line.continues_remark]:
            _space_out(started, previous, word)
        previous, place = word, word.end
    return lines


def _with_comments(
    layout: Layout, comments: Sequence[Comment]
) -> Iterator[tuple[list[Comment], Word]]:
    """Each word with the comments before it, and at last an empty word with the rest."""
    end = Word("", "", len(layout.text), len(layout.text))
    end.depth = 0
    pending = sorted(comments, reverse=True)
    for word in [*(each for each in layout.words if each.text), end]:
        before = []
        while pending and pending[-1].start < word.start:
            before.append(pending.pop())
        yield before, word


def _remark(text: str, comment: Comment, previous_end: int) -> Remark:
    start, end, is_verbatim = comment
    lead = text[max(start - _LONGEST_LEAD, 0) : start].rpartition("\n")[2]
    spelling = text[start:end] if is_verbatim else text[start:end].rstrip(" \t")
    return Remark(spelling, len(lead.expandtabs()), is_verbatim, start > previous_end)


def _heads(text: str, comment: Comment, word: Word) -> bool:
    """Whether a comment in the middle of a line is about the part that starts with `word`."""
    return word.is_apart and not comment.is_verbatim and "\n" not in text[comment.end : word.start]


def _is_under(remark: Remark, line: Line) -> bool:
    end = line.end_of_code
    above = line.items[end] if end < len(line.items) and (end or line.continues_remark) else None
    if not isinstance(above, Remark) or above.is_verbatim or remark.is_verbatim:
        return False
    return above.column == remark.column


def _is_tall(line: Line) -> bool:
    return any("\n" in item.text for item in line.items)


def _space_out(lines: list[Line], previous: Word | None, word: Word) -> None:
    """Settle the blank lines between two words. `lines` are those that start between them."""
    if previous and previous.opens:
        lines[0].follows_blank = False
    elif word.is_apart and not any(line.follows_blank for line in lines):
        lines[0].follows_blank = True
