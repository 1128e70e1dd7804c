"""Finds out, without parsing, whether code turns tracing on."""

import re

from scriptlangs.core.syntax.source import Source

_CALL = r"(?<![\w.$])(?:(trace)\((?!\))|(trace(?:Calls|Errors|Verbose)|debug|profile)\()"
_MARK = r"""(?s)'[^']*'|"(?:[^"\\]|\\.)*+"|//[^\n]*|/\*.*?\*/|(?<![\w.$])function\s*\{|[{}]"""


def sets_tracer(code: str, source: Source, is_main: bool = False) -> bool:
    """If it seems to, its further steps are to be reported, which makes it slow.

    A library file may well define a function that traces, so outside the main script the functions
    inside the code do not count.
    """
    if "trace" not in code and "debug(" not in code and "profile(" not in code:
        return False
    for found in set(re.findall(_CALL, code if is_main else _without_functions(code))):
        name = "".join(found)
        is_defined = name.startswith("trace") or "debug.pika" in source.text
        if is_defined and not re.search(rf"(?<![\w.$]){name}\s*=(?!=)", source.text):
            return True
    return False


def _without_functions(code: str) -> str:
    pieces, start, depth = [], 0, 0
    for mark in re.finditer(_MARK, code):
        if not depth and mark[0].startswith("function"):
            pieces.append(code[start : mark.start()])
            depth = 1
        elif depth and mark[0][0] in "f{}":
            depth, start = depth + (-1 if mark[0] == "}" else 1), mark.end()
    return " ".join([*pieces, "" if depth else code[start:]])
