"""What the REPL's `:help NAME` shows."""

import textwrap
from collections.abc import Iterable

from scriptlangs.core.syntax.reference import Entry, signatures_by_summary

_INDENT = "    "


def explanation(entries: Iterable[Entry], width: int) -> str:
    """Each summary, wrapped, below the signatures that it describes."""
    lines = []
    for summary, signatures in signatures_by_summary(entries).items():
        wrapped = textwrap.wrap(summary, max(width - len(_INDENT), 20), break_on_hyphens=False)
        lines += [*signatures, *(_INDENT + line for line in wrapped)]
    return "\n".join(lines) + "\n"
