"""The tables of keywords and built-ins in the docs, made from each language's `reference`.

In a page, a table stands between `<!-- make accept: NAME -->` and `<!-- end -->`.
"""

import inspect
import re
from itertools import groupby

from scriptlangs import pika_strings
from scriptlangs.core.syntax.reference import signatures_by_summary
from scriptlangs.gsc import reference as gsc
from scriptlangs.pascal.model import builtins, units
from scriptlangs.pascal.reference import irie, keywords, turbo
from scriptlangs.pascal.runtime.failures import CODES
from scriptlangs.pika_strings import reference as pika
from scriptlangs.pika_strings.builtins import FUNCTIONS
from scriptlangs.pika_strings.extras import FILES
from scriptlangs.pil import reference as pil
from scriptlangs.stril import reference as stril
from scriptlangs.stril.commands import COMMANDS

PLACE = re.compile(r"(<!-- make accept: (.*) -->\n)(?s:.*?)(<!-- end -->)")


def filled(page, tables):
    return PLACE.sub(lambda found: f"{found[1]}\n{tables[found[2]]}\n{found[3]}", page)


def _code(text):
    return f"`` {text} ``" if "`" in text else f"`{text}`"


def _grid(heads, rows):
    cells = [[each.replace("|", "\\|") for each in row] for row in rows]
    return "".join(f"| {' | '.join(row)} |\n" for row in [heads, ["---"] * len(heads), *cells])


def _table(head, entries):
    """Neighbours that share a summary share a row."""
    rows = [
        ("<br>".join(map(_code, signatures)), summary)
        for _, group in groupby(entries, lambda each: each.summary)
        for summary, signatures in signatures_by_summary(group).items()
    ]
    return _grid([head, "Meaning"], rows)


def _sections(tables, level):
    return "\n".join(f"{'#' * level} {title}\n\n{table}" for title, table in tables.items())


def _of_kind(entries, kind):
    return [each for each in entries if each.kind == kind]


def _stril_commands():
    rows = []
    for effect, group in groupby(stril.COMMAND_ENTRIES, lambda each: stril.EFFECTS[each.name]):
        first, *others = group
        form = _code(first.signature) + (f" to {_code(others[-1].signature)}" if others else "")
        rows.append((form, COMMANDS[first.name].name, effect, stril.FAILURES.get(first.name, "")))
    return _grid(["Command", "Name", "Effect", "Fails if"], rows)


def _pika_library():
    topics = {
        "Control": ["control", "reflection"],
        "Input and output": ["system"],
        "Strings": ["texts"],
        "Arrays": ["arrays"],
        "Containers and queues": ["containers"],
        "Objects": ["objects"],
        "Mathematics": ["maths"],
        "Debugging": ["debug", "tracers"],
    }
    tables = {
        title: _table("Function", [it for it in pika.LIBRARY if FUNCTIONS[it.name].topic in names])
        for title, names in topics.items()
    }
    tables["Constants and variables"] = _table("Name", pika.CONSTANTS + pika.VARIABLES)
    return _sections(tables, 3)


def _pika_files():
    by_file = groupby(pika.EXTRAS, lambda each: FILES[each.name])
    return _sections({file: _table("Name", list(entries)) for file, entries in by_file}, 3)


def _python_functions(names):
    """With the parameters that they have in Python."""
    entries = {each.name: each for each in pika.LIBRARY}
    return _table(
        "Function", [entries[name]._replace(signature=_python_call(name)) for name in names.split()]
    )


def _python_call(name):
    parameters = inspect.signature(getattr(pika_strings, name)).parameters.values()
    return f"{name}({', '.join(str(each.replace(annotation=each.empty)) for each in parameters)})"


def _bare(entry):
    """Its kind is plain from the heading."""
    return entry._replace(signature=re.sub(r"^(function|procedure) ", "", entry.signature))


def _irie_builtins():
    def marked(text, name):
        return _code(text) + " †" * any(each.name == name for each in irie.STANDARD)

    def table(entries):
        rows = [(marked(_bare(each).signature, each.name), each.summary) for each in entries]
        return _grid(["Declaration", "Meaning"], rows)

    constants = [
        (", ".join(f"{marked(it.name, it.name)} {int(it.value)}" for it in group), summary)
        for summary, group in builtins.CONSTANTS.items()
    ]
    codes = [(str(code), name) for name, code in CODES.items()]
    tables = {
        "Types": table(irie.TYPES),
        "Variables": table(irie.VARIABLES),
        "Constants": _grid(["Names and ordinal values", "Meaning"], constants),
        **{title: table(entries) for title, entries in irie.ROUTINES.items()},
        "Codes of `getlasterror`": _grid(["Code", "Name"], codes),
    }
    return _sections(tables, 2)


def _pascal_keywords():
    groups = {
        "In every dialect": keywords.STANDARD,
        "In Irie and Turbo": keywords.EXTENDED,
        "In Irie": keywords.IRIE,
        "In Turbo": keywords.TURBO,
    }
    return _sections({title: _table("Form", entries) for title, entries in groups.items()}, 3)


def _turbo_unit(unit):
    def table(entries):
        firsts = {}
        for each in entries:
            firsts.setdefault((each.name, each.summary), _bare(each))
        return _table("Declaration", firsts.values())

    return _sections({title: table(it) for title, it in turbo.topics_of(unit).items()}, 3)


def tables():
    """For each page, its tables by name."""
    return {
        "gsc.md": {
            "blocks": _table("Block", gsc.BLOCKS),
            "statements": _table("Statement", gsc.STATEMENTS),
            "functions": _table("Function", gsc.FUNCTIONS),
            "locations": _table("Location", gsc.LOCATIONS),
            "attributes": _table("Attribute", gsc.LOCATION_ATTRIBUTES),
        },
        "pil.md": {
            "statements": _table("Statement", pil.STATEMENTS),
            "parameters": _table("Parameter", pil.PARAMETERS),
            "operators": _table("Operator", pil.OPERATORS),
            "variables": _table("Variable", pil.VARIABLES),
            "procedures": _table("Procedure", _of_kind(pil.ROUTINES, "procedure")),
            "functions": _table("Function", _of_kind(pil.ROUTINES, "function")),
        },
        "stril.md": {
            "commands": _stril_commands(),
            "variables": _table("Variable", stril.VARIABLES),
        },
        "pikascript.md": {
            "keywords": _table("Keyword", pika.KEYWORDS),
            "library": _pika_library(),
            "files": _pika_files(),
        },
        "pika_strings.md": {
            "searching": _python_functions("find rfind span rspan search rsearch mismatch"),
            "cutting": _python_functions("length chop right repeat reverse lower upper trim"),
            "literals": _python_functions("char ordinal precision radix escape unescape"),
        },
        "pascal-builtins.md": {"built-ins": _irie_builtins(), "keywords": _pascal_keywords()},
        "pascal-turbo-units.md": {
            "units": _sections({unit: _turbo_unit(unit) for unit in units.NAMES}, 2)
        },
    }
