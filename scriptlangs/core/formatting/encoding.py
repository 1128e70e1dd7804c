"""Gives formatted text the encoding and the line ends of the file that it came from."""

import re
from collections import Counter
from collections.abc import Iterator

from scriptlangs.core import encodings
from scriptlangs.core.errors import UsageError
from scriptlangs.core.formatting.checking import unspaced


def encode_like(text: str, original: bytes) -> bytes:
    old, encoding, mark = encodings.decode(original)
    if mark + encodings.encode(old, encoding) != original:
        raise UsageError(f"this is damaged {encoding[:6].upper()}, which cannot be written back")
    return mark + encodings.encode(with_line_ends_of(old, text), encoding)


def with_line_ends_of(old: str, new: str) -> str:
    """Where `old` has several kinds, each line keeps its own, and new lines get the commonest."""
    counts = Counter(re.findall(r"\r\n?|\n", old))
    usual = max(counts, key=counts.__getitem__, default="\n")
    if len(counts) < 2:
        return new.replace("\n", usual)
    ends = {place: end for place, _, end in _lines(old)}
    result, last = [], ""
    for place, line, _ in _lines(new):
        end = ends.get(place, usual)
        last = "\r" if (last, line, end) == ("\r", "", "\n") else end  # or the two would be one
        result.append(line + last)
    return "".join(result)


def _lines(text: str) -> Iterator[tuple[tuple[int, int], str, str]]:
    """Each line and its end, after a place that formatting does not move.

    That is the number of characters so far that are not blank, and of blank lines since the last.
    """
    characters = blanks = 0
    *parts, _ = re.split(r"(\r\n?|\n)", text)
    for line, end in zip(parts[::2], parts[1::2], strict=True):
        count = len(unspaced(line))
        characters, blanks = characters + count, 0 if count else blanks + 1
        yield (characters, blanks), line, end
