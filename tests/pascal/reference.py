"""The text of the pages that list built-in names, from their tables."""

from collections.abc import Iterable
from importlib import import_module
from itertools import groupby

from scriptlangs.pascal.model import builtins, turbo, units
from scriptlangs.pascal.runtime.failures import CODES

_INTRODUCTION = """\
# Pascal's built-in names

A program can redefine any of these. Those marked † are standard, and `--iso` has no others.
In a heading `[...]` is optional, and an `out` parameter is a variable that receives a result.
[Pascal's library](pascal-library.md) explains them by topic.

<!-- Written by `make accept`. -->
"""
_TURBO_INTRODUCTION = """\
# The Turbo dialect's units

Every program of [the dialect](pascal-turbo.md) has `system`, and names the others in `uses`. Here
`integer` has 32 bits and `string` any length. A `var` or `out` parameter of a number or string type
takes any variable of its kind. Of several headings with one name, the first is shown.

<!-- Written by `make accept`. -->
"""


def _code(text: str, name: str) -> str:
    return f"`{text}`" + " †" * (name in builtins.STANDARD_NAMES | {"input", "output"})


def _table(title, heads, rows: Iterable[tuple[object, str]], level=2) -> str:
    lines = [f"| {first} | {second} |" for first, second in [heads, ("---", "---"), *rows]]
    return f"{'#' * level} {title}\n\n" + "\n".join(lines) + "\n"


def irie_page() -> str:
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


def _declarations(rows):
    """Those that share a summary share a row."""
    for summary, group in groupby(rows, lambda row: row[2]):
        shown = {}
        for declaration, _, _ in group:
            shown.setdefault(units.names_in(declaration)[0], declaration)
        bare = (it.removeprefix("function ").removeprefix("procedure ") for it in shown.values())
        yield "<br>".join(f"`{it}`" for it in bare), summary.replace("|", "\\|")


def turbo_page() -> str:
    sections, heads = [_TURBO_INTRODUCTION], ("Declaration", "Meaning")
    for unit in units.NAMES:
        sections.append(f"## {unit}\n")
        if unit == "system":
            types = [(f"`{'`, `'.join(k.split())}`", it[1]) for k, it in turbo.TYPES.items()]
            routines = [(f"`{heading}`", summary) for heading, summary in turbo.ROUTINES.items()]
            sections += [_table("Types", heads, types, 3), _table("Basics", heads, routines, 3)]
        if unit == "sysutils":
            classes = [(k, ", ".join(it.split())) for k, it in turbo.EXCEPTIONS.items() if k]
            sections.append(_table("Exceptions", ("Class", "Its children"), classes, 3))
        for title, rows in import_module(f"{units.__name__}.{unit}").ROWS.items():
            sections.append(_table(title, heads, _declarations(rows), 3))
    return "\n".join(sections)


PAGES = {"pascal-builtins.md": irie_page, "pascal-turbo-units.md": turbo_page}
