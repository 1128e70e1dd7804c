"""The Turbo dialect's built-in units, a module each.

A module has `ROWS`: under each title, a declaration, where its code is, and a summary. The
declaration is Pascal in objfpc mode with long strings, and is read only if a program names it. It
may use `system` and the units in `USES`. The code is `module.function` in `library.turbo`.
"""

import re
from functools import cache
from importlib import import_module

NAMES = ("system", "crt", "sysutils", "math", "strutils", "dos", "dateutils")


@cache
def rows_of(unit: str) -> tuple[dict[str, list[tuple[str, str]]], tuple[str, ...]]:
    """The declarations and their code, under each name that they declare; and the units used."""
    module = import_module(f"scriptlangs.pascal.model.units.{unit}")
    found: dict[str, list[tuple[str, str]]] = {}
    for rows in module.ROWS.values():
        for declaration, code, _ in rows:
            for name in names_in(declaration):
                found.setdefault(name, []).append((declaration, code))
    return found, getattr(module, "USES", ())


def names_in(declaration: str) -> list[str]:
    word, _, rest = declaration.lower().partition(" ")
    if word in ("function", "procedure"):
        return [rest.partition("(")[0].partition(":")[0].strip()]
    rest = re.sub(r"(?s)'[^']*'|\brecord\b.*\bend\b", "", rest)
    names = [name for it in rest.split(";") for name in re.findall(r"\w+", re.split("[=:]", it)[0])]
    listed = re.findall(r"= *\(([\w, ]+)\)", rest) if word == "type" else []
    return names + [name for each in listed for name in re.findall(r"\w+", each)]
