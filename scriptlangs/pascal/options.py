"""What the command or a caller says about how to read a program."""

import os
from collections.abc import Callable, Iterable

from scriptlangs.core.errors import UsageError
from scriptlangs.core.run.policy import Policy
from scriptlangs.core.syntax.diagnostics import either
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.analysis import Result, analyse
from scriptlangs.pascal.checker.context import Context
from scriptlangs.pascal.dialect import NAMES, Dialect


class Options:
    """Raises `UsageError`."""

    def __init__(
        self,
        name: str | None,
        iso: bool,
        checks: bool,
        nested_comments: bool,
        case_sensitive: bool,
        unit_path: Iterable[str | os.PathLike[str]],
    ) -> None:
        if name is not None and name not in NAMES:
            raise UsageError(f"there is no dialect '{name}'; give {either(NAMES)}")
        if iso and name not in (None, "iso"):
            raise UsageError(f"--iso is a dialect of its own, and cannot go with '{name}'")
        self._may_choose = not (name or iso)
        self.dialect = Dialect(False, checks, nested_comments, case_sensitive).named(
            name or "iso" * iso
        )
        folders = [unit_path] if isinstance(unit_path, str | os.PathLike) else unit_path
        self._unit_path = [os.fspath(each) for each in folders]

    def analyse(
        self, source: Source, policy: Policy, prepare: Callable[[Context], object] = id
    ) -> Result:
        return analyse(source, self.dialect, policy, self._unit_path, self._may_choose, prepare)

    def analyse_as_before(self, source: Source, policy: Policy, was_turbo: bool) -> Result:
        return analyse(
            source, self.dialect, policy, self._unit_path, self._may_choose, was_turbo=was_turbo
        )
