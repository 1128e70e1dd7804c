"""The descriptions of Pascal's keywords and built-ins. Most of them stand in `model`'s tables."""

from functools import cache

from scriptlangs.core.syntax.reference import Entry
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.model import units
from scriptlangs.pascal.reference import irie, keywords, turbo
from scriptlangs.pascal.syntax import nodes


def entries(dialect: Dialect, script: nodes.Script | None = None) -> tuple[Entry, ...]:
    """Of the units that the script uses, or without one of all units."""
    if dialect.turbo:
        return _turbo_entries(_units_of(script) if script else units.NAMES)
    return *keywords_of(dialect), *(irie.STANDARD if dialect.iso else irie.ENTRIES)


def keywords_of(dialect: Dialect) -> list[Entry]:
    if dialect.iso:
        return keywords.STANDARD
    own = keywords.TURBO if dialect.turbo else keywords.IRIE
    return keywords.STANDARD + keywords.EXTENDED + own


@cache
def _turbo_entries(used: tuple[str, ...]) -> tuple[Entry, ...]:
    built_in = (each for unit in used for each in turbo.entries_of(unit))
    return *keywords_of(Dialect(turbo=True)), *built_in


def _units_of(script: nodes.Script) -> tuple[str, ...]:
    declarations = [*(script.unit.exports if script.unit else ()), *script.block.declarations]
    named = {
        name.name.lower().replace("wincrt", "crt")
        for each in declarations
        if isinstance(each, nodes.Uses)
        for name in each.names
    }
    return tuple(unit for unit in units.NAMES if unit == "system" or unit in named)
