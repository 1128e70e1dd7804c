"""The text of docs/pascal-builtins.md, from the table of built-ins."""

from collections.abc import Iterable

from scriptlangs.pascal.model import builtins
from scriptlangs.pascal.runtime.failures import CODES

_INTRODUCTION = """\
# Pascal's built-in names

A program can redefine any of these. Those marked † are standard, and `--iso` has no others.
In a heading `[...]` is optional, and an `out` parameter is a variable that receives a result.
[Pascal's library](pascal-library.md) explains them by topic.

<!-- Written by `make accept`. -->
"""


def _code(text: str, name: str) -> str:
    return f"`{text}`" + " †" * (name in builtins.STANDARD_NAMES | {"input", "output"})


def _table(title: str, heads: tuple[str, str], rows: Iterable[tuple[object, str]]) -> str:
    lines = [f"| {first} | {second} |" for first, second in [heads, ("---", "---"), *rows]]
    return f"## {title}\n\n" + "\n".join(lines) + "\n"


def page() -> str:
    sections = [_INTRODUCTION]
    for title, table in (("Types", builtins.TYPES), ("Variables", builtins.VARIABLES)):
        rows = [(_code(name, name), summary) for name, (_, summary) in table.items()]
        sections.append(_table(title, ("Name", "Meaning"), rows))
    groups = [
        (title, ", ".join(f"{_code(it.name, it.name)} {int(it.value)}" for it in group))
        for title, group in builtins.CONSTANTS.items()
    ]
    sections.append(_table("Constants", ("Use", "Names and ordinal values"), groups))
    for title, routines in builtins.ROUTINES.items():
        rows = [
            (_code(heading, builtins.Signature(heading, code).name), summary)
            for heading, code, summary in routines
        ]
        sections.append(_table(title, ("Heading", "Meaning"), rows))
    codes = [(code, name) for name, code in CODES.items()]
    sections.append(_table("Codes of `getlasterror`", ("Code", "Name"), codes))
    return "\n".join(sections)
