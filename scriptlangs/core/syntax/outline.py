"""How an entry of the REPL stands to the lines around it.

The tokens alone tell that, so it holds for an entry with errors too. Such an entry must still
take the lines of its branch or body with it, or they would run without their condition.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

# Whoever ends a line with one of these means to go on, even where an empty statement may follow.
_OPEN_ENDS = ("THEN", "ELSE", "DO")


class Outline(NamedTuple):
    is_blank: bool = False  # nothing but comments
    starts_with_else: bool = False
    is_open: bool = False  # a block is not closed, or a body has yet to start
    may_take_else: bool = False


def outline(kinds: Sequence[str], openers: Collection[str], closers: Collection[str]) -> Outline:
    """From the kinds of an entry's tokens, and those that open and close a block."""
    if not kinds:
        return Outline(is_blank=True)
    blocks: list[str] = []
    open_ifs = 0
    for kind in kinds:
        if kind in openers:
            if (kind, *blocks[-1:]) != ("CASE", "RECORD"):  # a variant part has no end of its own
                blocks.append(kind)
        elif kind in closers:
            del blocks[-1:]
        elif not blocks and kind in ("IF", "ELSE"):
            open_ifs += 1 if kind == "IF" else -1
        elif not blocks and kind == ";":
            open_ifs = 0
    is_open = bool(blocks) or kinds[-1] in _OPEN_ENDS or _ends_with_heading(kinds)
    return Outline(False, kinds[0] == "ELSE", is_open, open_ifs > 0)


def _ends_with_heading(kinds: Sequence[str]) -> bool:
    """Whether the last tokens are `if (...)`, `for (...)` or `while (...)`."""
    depth = 0
    for index in range(len(kinds) - 1, 0, -1):
        depth += (kinds[index] == ")") - (kinds[index] == "(")
        if depth <= 0:
            return kinds[index] == "(" and kinds[index - 1] in ("IF", "FOR", "WHILE")
    return False
