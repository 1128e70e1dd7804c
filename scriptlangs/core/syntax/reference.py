"""What is told of a keyword or a built-in: in an editor, in the REPL and in the docs.

Each language has its entries in a `reference` module, which a run never imports.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

EntryKind = Literal["keyword", "function", "procedure", "constant", "type", "variable"]


class Entry(NamedTuple):
    """One use of a name; a name may have several. A member is named as `owner.member`.

    `signature` is a line of the language. `summary` is a few sentences on one line, which make
    sense alone, with no markup but `code`.
    """

    name: str
    kind: EntryKind
    signature: str
    summary: str


def described(kind: EntryKind, summaries: Mapping[str, str]) -> list[Entry]:
    """From the summary of each signature, which starts with its name."""
    return [
        Entry(re.split(r"[ (\[:]", signature)[0], kind, signature, summary)
        for signature, summary in summaries.items()
    ]


def keywords(rows: Iterable[tuple[str, str, str]]) -> list[Entry]:
    """A row has the words of one construct, its form and its summary."""
    return [
        Entry(word, "keyword", form, summary)
        for words, form, summary in rows
        for word in words.split()
    ]


def look_up(entries: Sequence[Entry], name: str, fold: Callable[[str], str]) -> list[Entry]:
    """Those of this name; failing that, the members of this name, given with its dot or without.

    The entry of `$1` stands for every numbered parameter with that sigil.
    """
    key = re.sub(r"^([$*])[0-9]+$", r"\g<1>1", fold(name))
    member = "." + key.removeprefix(".")
    return [each for each in entries if fold(each.name) == key] or [
        each for each in entries if fold(each.name).endswith(member)
    ]


def signatures_by_summary(entries: Iterable[Entry]) -> dict[str, list[str]]:
    """For showing once what overloads, or the words of one construct, have in common."""
    groups: dict[str, list[str]] = {}
    for each in entries:
        if each.signature not in (group := groups.setdefault(each.summary, [])):
            group.append(each.signature)
    return groups
