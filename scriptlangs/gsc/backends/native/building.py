"""A script's machine code: built, or taken from the cache."""

import os
from contextlib import suppress
from typing import NamedTuple

from scriptlangs import core
from scriptlangs.core.native import Unavailable
from scriptlangs.core.native.library import Compiled, library_path
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc import tree
from scriptlangs.gsc.call_graph import is_recursive
from scriptlangs.gsc.settings import Settings


class Built(NamedTuple):
    code: Compiled
    carries_state: bool  # from line to line, other than totals
    has_totals: bool


def variant_of(settings: Settings, is_diff: bool) -> tuple[object, ...]:
    """All that a module depends on, apart from its script."""
    separator = "text" if isinstance(settings.separator, str) else repr(settings.separator)
    return settings.record, settings.quiet, separator, settings.line_ends, is_diff


def build(
    source: Source, script: tree.Script, settings: Settings, is_diff: bool, key: object
) -> Built:
    """Raises `Unavailable`. `key` is what else the script was checked with; None for no cache."""
    library_path()
    if key is None:
        return _compile(source, script, settings, is_diff)
    from scriptlangs.core.native.cache import Entry

    folders = [os.path.dirname(each.__file__ or "") for each in (core, tree)]
    entry = Entry((source.text, key, variant_of(settings, is_diff)), folders)
    if saved := entry.load():
        with suppress(Unavailable):
            return Built(Compiled(saved[3:], bool(saved[0]), is_saved=True), *map(bool, saved[1:3]))
    built = _compile(source, script, settings, is_diff)
    entry.store(bytes([built.code.is_recursive, *built[1:]]) + built.code.saved())
    return built


def _compile(source: Source, script: tree.Script, settings: Settings, is_diff: bool) -> Built:
    from scriptlangs.gsc.backends.native.lowering.script import lower
    from scriptlangs.gsc.backends.native.lowering.sharing import totals_of

    with compiling(source):
        totals = None if is_diff else totals_of(script)
        module = lower(script, settings, is_diff, totals or [])
    return Built(Compiled(module, is_recursive(script)), totals is None, bool(totals))
