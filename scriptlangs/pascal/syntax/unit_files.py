"""Finds and parses the program's own units."""

import os
from collections.abc import Sequence

from scriptlangs.core.run.policy import Policy
from scriptlangs.core.syntax.report import Report
from scriptlangs.pascal.dialect import Dialect, Switches
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.includes import IncludeError, Includes
from scriptlangs.pascal.syntax.lexer import Lexer
from scriptlangs.pascal.syntax.parser import parse


class UnitFiles:
    def __init__(
        self,
        report: Report,
        dialect: Dialect,
        policy: Policy,
        switches: Switches,
        path: Sequence[str],
    ) -> None:
        """A unit is looked for in the program's folder, then in those of `path`."""
        self._report = report
        self._dialect = dialect
        self._policy = policy
        self._switches = switches
        self._folders = ["", *map(os.path.abspath, path)]
        self._files = Includes(policy)

    def load(self, name: nodes.Name) -> nodes.Script | None:
        root = self._report.source
        paths = [
            os.path.join(it, name.name + end) for it in self._folders for end in (".pas", ".pp")
        ]
        if isinstance(name, nodes.NameInFile):
            paths.insert(0, os.fsdecode(name.path).replace("\\", "/"))
        for path in paths:
            try:
                source = self._files.read(path, [root])
            except IncludeError as error:
                if error.is_missing:
                    continue
                self._report.refuse(name, f"cannot read the unit '{name.name}': {error}")
                return None
            root.include(source)
            return parse(Lexer(self._report, self._dialect, self._policy, source, self._switches))
        return None
