"""Finds and reads the files that `{$I name}` asks for."""

import os
from typing import NoReturn

from scriptlangs.core.errors import describe
from scriptlangs.core.run.outcomes import Abort
from scriptlangs.core.syntax.analysis import MAX_SOURCE_SIZE, check_source
from scriptlangs.core.syntax.source import Source
from scriptlangs.pascal.lexer import Lexer

_BUNDLED = {"winsock2.inc": "WinSock2.inc"}
# What each inclusion counts for beyond its text, which bounds their number.
_OVERHEAD = 1024


def include(lexer: Lexer, name: str, offset: int) -> Source:
    """The file beside the includer, or else our own of that name. A fault ends the compilation."""

    def fail(reason: str) -> NoReturn:
        lexer.report.error(offset, f"cannot include '{name}': {reason}")
        lexer.report.fail()

    path = os.path.join(os.path.dirname(lexer.source.filename), name.replace("\\", "/"))
    try:
        source = _read(lexer, path)
    except (OSError, Abort) as error:
        bundled = _BUNDLED.get(name.lower())
        if not bundled:
            fail(describe(error) if isinstance(error, OSError) else str(error))
        with open(os.path.join(os.path.dirname(__file__), "include", bundled), "rb") as file:
            source = Source(file.read(), bundled)

    outer: Lexer | None = lexer
    while outer:
        if outer.scanner.lexdata == source.text:
            fail("it includes itself")
        outer = outer.includer
    lexer.root.included_size += len(source.content) + _OVERHEAD
    if lexer.root.included_size > MAX_SOURCE_SIZE:
        fail(f"the included text is larger than the limit of {MAX_SOURCE_SIZE >> 20} MB")
    check_source(source)
    lexer.report.source.include(source)
    return source


def _read(lexer: Lexer, path: str) -> Source:
    path = lexer.policy.check_path(path)
    if not os.path.exists(path):
        # Programs from DOS and Windows spell file names in any letter case.
        folder, name = os.path.split(path)
        entries = sorted(os.listdir(folder or "."))
        name = next((each for each in entries if each.lower() == name.lower()), name)
        path = lexer.policy.check_path(os.path.join(folder, name))
    if os.path.exists(path) and not os.path.isfile(path):
        raise OSError(22, "It is not a regular file")
    with open(path, "rb") as file:
        return Source(file.read(MAX_SOURCE_SIZE + 1), path)
