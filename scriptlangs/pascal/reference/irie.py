"""The entries of Irie's built-ins, from `model.builtins`."""

from scriptlangs.core.syntax.reference import Entry, EntryKind
from scriptlangs.pascal.model import builtins, types
from scriptlangs.pascal.model.symbols import NamedConstant


def routine(heading: str, summary: str) -> Entry:
    signature = builtins.Signature(heading, "")
    kind: EntryKind = "function" if signature.result else "procedure"
    return Entry(signature.name, kind, f"{kind} {heading}", summary)


def _constant(constant: NamedConstant, summary: str) -> Entry:
    name, value = constant.name, constant.value
    is_numeral = types.is_integer(constant.type)
    rest = f" = {value!r}" if is_numeral else f": {constant.type}"
    return Entry(name, "constant", f"const {name}{rest}", summary)


TYPES = [Entry(name, "type", f"type {name}", it) for name, (_, it) in builtins.TYPES.items()]
VARIABLES = [
    Entry(name, "variable", f"var {name}: {type}", summary)
    for name, (type, summary) in builtins.VARIABLES.items()
]
CONSTANTS = [
    _constant(each, summary) for summary, group in builtins.CONSTANTS.items() for each in group
]
ROUTINES = {
    title: [routine(heading, summary) for heading, _, summary in rows]
    for title, rows in builtins.ROUTINES.items()
}
ENTRIES = [*TYPES, *VARIABLES, *CONSTANTS, *(each for it in ROUTINES.values() for each in it)]
STANDARD = [each for each in ENTRIES if each.name in {*builtins.STANDARD_NAMES, "input", "output"}]
