"""Sorts out what the lexer calls comments, which is all that the parser does not get."""

import re

from scriptlangs.core.formatting.layout import Comment, Reading
from scriptlangs.core.run.policy import Policy
from scriptlangs.core.syntax.lexing import made_up
from scriptlangs.core.syntax.report import Report
from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.syntax import nodes
from scriptlangs.pascal.syntax.lexer import Lexer
from scriptlangs.pascal.syntax.parser import parse

# The kind of `overload;` and the like.
MODIFIER = "MODIFIER"

_DIRECTIVE = re.compile(r"(?:\{|\(\*)\$")
_BRANCH = re.compile(r"(?i)(?:\{|\(\*)\$\s*(?:if|else)")


def read(dialect: Dialect, policy: Policy, report: Report) -> Reading[nodes.Script]:
    text = report.source.text
    lexer = Lexer(report, dialect, policy)
    script = parse(lexer)
    report.raise_errors()
    tokens, comments, modifiers = lexer.history, list[Comment](), []
    stop, branch_start = tokens[-1], None
    for start, end in report.comments:
        if start >= len(text):  # in an included file
            continue
        if start > stop.lexpos and not dialect.iso:
            stop.end = end  # what follows `end.` stays as it is
        elif start == branch_start:
            # Text that is left out need not be Pascal. It becomes a part of its directive.
            comments[-1] = comments[-1]._replace(end=start + len(text[start:end].rstrip()))
        elif text[start].isalpha():
            modifiers.append(made_up(MODIFIER, None, start))
            modifiers[-1].end = end
        else:
            comments.append(Comment(start, end, bool(_DIRECTIVE.match(text, start))))
            branch_start = end if _BRANCH.match(text, start) else None
    if modifiers:
        # An included token stays after the script's own token that it follows.
        places, place = {}, 0
        for token in tokens:
            place = token.lexpos if token.lexpos < len(text) else place
            places[token.lexpos] = place
        tokens = sorted(tokens + modifiers, key=lambda it: places.get(it.lexpos, it.lexpos))
    return Reading(script, tokens, comments)
