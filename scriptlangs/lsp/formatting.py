"""The formatter's result as edits of the lines that change, so that the cursor stays put."""

import re
from difflib import SequenceMatcher
from itertools import accumulate

from lsprotocol.types import TextEdit

from scriptlangs.core.syntax.report import CompileError
from scriptlangs.core.syntax.source import Source
from scriptlangs.lsp.reading import View


def format_edits(view: View) -> list[TextEdit] | None:
    """None for a syntax error, which the editor shows already."""
    text = view.file.text
    try:
        formatted = view.reading.driver.format(Source(view.file.content(), view.file.name))
    except CompileError:
        return None
    old, new = (re.findall(r".*\n|.+", each) for each in (text.plain, formatted))
    starts = [0, *accumulate(map(len, old))]
    return [
        text.edit(starts[low], starts[high], "".join(new[first:last]))
        for change, low, high, first, last in SequenceMatcher(None, old, new).get_opcodes()
        if change != "equal"
    ]
