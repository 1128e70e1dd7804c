"""What a front end gives its clients, and the limits that it works under."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar

from scriptlangs.core.collector import building_trees
from scriptlangs.core.recursion import deep_stack
from scriptlangs.core.syntax.nodes import Node, children
from scriptlangs.core.syntax.report import CompileError, Report, refuse
from scriptlangs.core.syntax.source import Source

MAX_SOURCE_SIZE = 8 * 1024 * 1024
MAX_NESTING = 10_000

_CONTROL_CODES = "[\0-\6\x0e-\x19\x1c-\x1f]"


Tree = TypeVar("Tree", bound=Node, covariant=True)
Checked = TypeVar("Checked", covariant=True)


class Analysis(Generic[Tree, Checked]):
    """All that is known of a script without a run. A fault in the script raises nothing.

    `tree` is whole even after syntax errors: the parser leaves out or makes up what it must. It
    is None only where reading is given up: for a file that is not text, or beyond a limit.
    """

    def __init__(
        self,
        source: Source,
        parse: Callable[[Report], Tree],
        check: Callable[[Tree, Report], Checked],
    ) -> None:
        self.source = source
        self.tree: Tree | None = None
        self.remark = ""  # on how the script was read, where there was a choice
        self._checked: tuple[Checked, ...] = ()
        report = Report(source)
        try:
            with compiling(source):
                self.tree = parse(report)
                checked = check(self.tree, report)
            self.diagnostics = report.diagnostics
            self._checked = () if report.error_count else (checked,)
        except CompileError as error:
            self.diagnostics = error.diagnostics
        self.comments = report.comments
        self.symbols = report.symbols
        self.is_incomplete = report.is_incomplete

    @property
    def is_sound(self) -> bool:
        return bool(self._checked)

    def checked(self) -> Checked:
        """What the checker made for the back ends. Raises `CompileError` if there are errors."""
        if not self._checked:
            raise CompileError(self.diagnostics, self.is_incomplete)
        return self._checked[0]


@contextmanager
def compiling(source: Source) -> Iterator[Report]:
    """Wrap any stage of a compilation in this. It yields a fresh report."""
    check_source(source)
    with deep_stack(), building_trees():
        try:
            yield Report(source)
        except RecursionError:
            refuse(source.filename, "the script is nested too deeply")


def check_source(source: Source) -> None:
    """Refuse a script that is too large, or a file that is not text."""
    if len(source.content) > MAX_SOURCE_SIZE:
        refuse(
            source.filename, f"the script is larger than the limit of {MAX_SOURCE_SIZE >> 20} MB"
        )
    if isinstance(source.content, bytes) and "\0" in (start := source.text[:8192]):
        nuls = max(start[0::2].count("\0"), start[1::2].count("\0"))
        if nuls > len(start) * 0.4 and "\0\0" not in start:
            refuse(source.filename, "this is UTF-16 without a byte-order mark; save it as UTF-8")
        if source.encoding == "cp1252" or len(re.findall(_CONTROL_CODES, start)) > len(start) / 10:
            refuse(source.filename, "this is a binary file, not a script")


def check_nesting(root: Node, report: Report, nodes_a_level: int) -> None:
    """Refuse a tree so deep that the later stages could not recurse through it."""
    level, is_one_file = children(root), len(report.source.files()) == 1
    for room in range(MAX_NESTING * nodes_a_level, 0, -1):
        too_short = room // 4 if is_one_file else 0  # to have that many levels in it
        level = [
            child
            for node in level
            if not 0 < node.span[1] - node.span[0] < too_short
            for child in children(node)
        ]
        if not level:
            return
    report.syntax_error(level[0].at, f"the script is nested more than {MAX_NESTING:,} levels deep")
    report.fail()
