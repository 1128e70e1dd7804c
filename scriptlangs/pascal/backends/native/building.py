"""A program's machine code: built, or taken from the cache."""

import os
from contextlib import suppress
from functools import cached_property

from scriptlangs import core
from scriptlangs.core.native import Unavailable
from scriptlangs.core.native.cache import Entry
from scriptlangs.core.native.library import Compiled, library_path
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal import dialect
from scriptlangs.pascal.backends.native.plan import Plan
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import tree


class Build:
    """Its methods raise `Unavailable`."""

    def __init__(
        self, source: Source, program: tree.Program, main: form.Function, uses_cache: bool
    ) -> None:
        if program.dialect.iso:
            raise Unavailable("standard Pascal checks for undefined values")
        library_path()
        with compiling(source):
            self.plan = Plan(main, program)
        self._source = source
        self._uses_cache = uses_cache
        self._code: Compiled | None = None

    @cached_property
    def _entry(self) -> Entry:
        folders = [os.path.dirname(each.__file__ or "") for each in (core, dialect)]
        return Entry((self._source.all_contents(), self.plan.dialect), folders)

    def is_ready(self) -> bool:
        if not self._code and self._uses_cache and (saved := self._entry.load()):
            with suppress(Unavailable):
                self._code = Compiled(saved, is_recursive=True, is_saved=True)
        return self._code is not None

    def module(self) -> bytes:
        from scriptlangs.pascal.backends.native.lowering.program import lower

        with compiling(self._source):
            return lower(self.plan)

    def code(self) -> Compiled:
        if not self.is_ready():
            self._code = Compiled(self.module(), is_recursive=True)
            if self._uses_cache:
                self._entry.store(self._code.saved())
        assert self._code
        return self._code
