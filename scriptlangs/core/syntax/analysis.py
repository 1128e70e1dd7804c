"""The limits that every compilation works under."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager

from scriptlangs.core.recursion import deep_stack
from scriptlangs.core.syntax.nodes import Node, children
from scriptlangs.core.syntax.report import Report, refuse
from scriptlangs.core.syntax.source import Source

MAX_SOURCE_SIZE = 8 * 1024 * 1024
MAX_NESTING = 10_000

_CONTROL_CODES = "[\0-\6\x0e-\x19\x1c-\x1f]"


@contextmanager
def compiling(source: Source) -> Iterator[Report]:
    """Wrap every stage of a compilation in this; it yields the report that they share."""
    check_source(source)
    # Trees only grow here, and searching them for garbage would double the time.
    collects = gc.isenabled()
    with deep_stack():
        try:
            if collects:
                gc.disable()
            yield Report(source)
        except RecursionError:
            refuse(source.filename, "the script is nested too deeply")
        finally:
            if collects:
                gc.enable()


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


def check_nesting(roots: list[Node], report: Report) -> None:
    """Refuse a tree so deep that the later stages could not recurse through it."""
    level = roots
    for _ in range(MAX_NESTING):
        level = [child for node in level for child in children(node)]
        if not level:
            return
    report.error(level[0].at, f"the script is nested more than {MAX_NESTING:,} levels deep")
    report.fail()
