"""The entries of the Turbo dialect's units, from `model.turbo` and `model.units`."""

import re
from collections.abc import Iterator
from functools import cache
from importlib import import_module

from scriptlangs.core.syntax.reference import Entry, EntryKind
from scriptlangs.pascal.model import turbo, units
from scriptlangs.pascal.reference import irie

_KINDS: dict[str, EntryKind] = {
    "const": "constant", "var": "variable", "type": "type", "function": "function",
    "procedure": "procedure",
}  # fmt: skip
# One of the definitions of a section: up to a `;` that is in no string and no record.
_DEFINITION = re.compile(r"\w(?:'[^']*'|\brecord\b.*?\bend\b|[^;])*")
_METHOD = re.compile(
    r"(\w+) helper_(\w+)\((const |var )?(\w+)(?:, ([\w, ]+))?: (\w+)(?:; (.*))?\)(.*)"
)

# What the checker defines by itself, as rows of a declaration and a summary.
# fmt: off
# ruff: noqa: E501
_PREDEFINED = [
    ("type integer", "16 bits, signed; 32 under `{$mode objfpc}` or `{$mode delphi}`."),
    ("const maxint: integer", "The largest `integer`."),
    ("type string", "Up to 255 characters, or any length under `{$H+}` or `{$mode delphi}`; `string[n]` holds up to `n`."),
    ("var stdout: text", "Another name for `output`."),
    ("var stderr: text; erroutput: text", "Standard error."),
    ("var result", "In a function, the result so far."),
]
_FORMAT_SETTINGS = ("var formatsettings; defaultformatsettings", "A record whose fields are the unit's settings, such as `decimalseparator`.")
_ROOT_EXCEPTION = "The ancestor of every class of exceptions. `Exception.Create(text)` makes one, and `e.message` is its text."
# fmt: on
_AS_IN_IRIE = ("true", "false", "input", "output", "exitcode")


@cache
def topics_of(unit: str) -> dict[str, list[Entry]]:
    """The entries under each title."""
    topics = {}
    if unit == "system":
        topics["Types"] = [
            Entry(name, "type", f"type {name}", summary)
            for names, (_, summary) in turbo.TYPES.items()
            for name in names.split()
        ]
        topics["Basics"] = [
            *(each for row in _PREDEFINED for each in _declared(*row)),
            *(each for each in irie.ENTRIES if each.name in _AS_IN_IRIE),
            *(irie.routine(*row) for row in turbo.ROUTINES.items()),
        ]
    if unit == "sysutils":
        topics["Exceptions"] = [_exception(each) for each in turbo.exception_classes().values()]
    for title, rows in import_module(f"{units.__name__}.{unit}").ROWS.items():
        topics[title] = [each for text, _, summary in rows for each in _declared(text, summary)]
    if unit == "sysutils":
        topics["Settings"] += _declared(*_FORMAT_SETTINGS)
    return topics


def entries_of(unit: str) -> list[Entry]:
    """Their summaries say which unit a program has to use."""
    origin = "" if unit == "system" else f" From `{unit}`."
    return [
        each._replace(summary=each.summary + origin)
        for entries in topics_of(unit).values()
        for each in entries
    ]


def _exception(type: turbo.ExceptionClass) -> Entry:
    if not type.parent:
        return Entry(type.name, "type", f"type {type.name} = class", _ROOT_EXCEPTION)
    declaration = f"type {type.name} = class({type.parent.name})"
    return Entry(type.name, "type", declaration, f"A kind of `{type.parent.name}`.")


def _declared(declaration: str, summary: str) -> Iterator[Entry]:
    """An entry for each name, with only its own part of the declaration."""
    word, _, rest = declaration.partition(" ")
    if method := _METHOD.fullmatch(declaration):
        yield _method(method, summary)
    elif word in ("function", "procedure"):
        yield Entry(units.names_in(declaration)[0], _KINDS[word], declaration, summary)
    else:
        for definition in _DEFINITION.findall(rest):
            name, *enumerated = units.names_in(own := f"{word} {definition}")
            yield Entry(name, _KINDS[word], own, summary)
            yield from (Entry(each, "constant", own, summary) for each in enumerated)


def _method(found: re.Match[str], summary: str) -> Entry:
    """`helper_name(x: type; rest)` is called as `x.name(rest)`, and named `type.name`."""
    word, name, mode, receiver, others, type, rest, result = found.groups("")
    shared = f"{mode}{others}: {type}" if others else ""
    parameters = "; ".join(filter(None, (shared, rest)))
    call = f"{name}({parameters})" if parameters else name
    heading = f"{word} ({receiver}: {type}).{call}{result}"
    return Entry(f"{type}.{name}", _KINDS[word], heading, summary)
