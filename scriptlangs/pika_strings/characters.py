"""Whether a character is a byte, as in PikaCmd, or a code point."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.run.policy import Policy
from scriptlangs.core.syntax.analysis import MAX_SOURCE_SIZE
from scriptlangs.core.syntax.diagnostics import Diagnostic, diagnostic_at
from scriptlangs.core.syntax.source import Position, Source
from scriptlangs.pika_strings.lookup import BUILT_IN_FILES, is_file, overrides

# Code is searched as text, so that a file need not be parsed before its turn.
_STRING = r"""'[^']*'|"[^"\\]*(?:\\.[^"\\]*)*\""""
_NO_CODE = rf"\A#![^\n]*|//[^\n]*|/\*.*?\*/|{_STRING}"
_E0, _C0, _80 = "(?:0x0*[Ee]0|224)", "(?:0x0*[Cc]0|192)", "(?:0x0*80|128)"
_OPERAND = r"(?:[^()&;]|\((?:[^();]|\([^();]*\))*\)){1,200}?"
# `(byte & mask) == bits` in any order, for the first and for a later byte of a UTF-8 sequence.
_UTF8_TEST = "|".join(
    form
    for mask, bits in ((_E0, _C0), (_C0, _80))
    for form in (
        rf"(?<!&)&\s*{mask}\s*\)\s*[=!]==?\s*{bits}\b",
        rf"\(\s*{mask}\s*&{_OPERAND}\)\s*[=!]==?\s*{bits}\b",
        rf"\b{bits}\s*[=!]==?\s*\((?:{_OPERAND}&\s*{mask}\s*|\s*{mask}\s*&{_OPERAND})\)",
    )
)
_INCLUSION = (
    r"\b(?:include(?:\.addSearchPath)?|run|evaluate\s*\(\s*load)\s*\(\s*"
    rf"(?:(?:::)?[\w.]+\s*#\s*)?(?:{_STRING})"
)


def utf8_test_in(source: Source) -> Position | None:
    """Where the script takes UTF-8 apart by itself, and so shows that it expects bytes."""
    text = source.text
    if "&" in text and any(mask in text for mask in ("C0", "c0", "192")):
        for found in _in_code(_UTF8_TEST, text):
            return source.locate(found.start())
    return None


def guess_bytes(source: Source, policy: Policy | None) -> Diagnostic | None:
    """The warning, if the script decodes UTF-8. With a policy, the files that it includes count."""
    subject, position = "this", utf8_test_in(source)
    if position is None and policy:
        for offset, included in _Inclusions(source, policy).walk(source):
            if test := utf8_test_in(included):
                subject, position = f"{test.filename}:{test.line}", source.locate(offset)
                break
    message = (
        f"{subject} seems to decode UTF-8, so a character is a byte, as under --bytes;"
        " give that flag, or --no-bytes for Unicode characters"
    )
    return position and diagnostic_at(position, "warning", message)


def _in_code(pattern: str, text: str) -> Iterator[re.Match[str]]:
    return (it for it in re.finditer(f"(?s)({pattern})|{_NO_CODE}", text) if it[1])


class _Inclusions:
    """The files that a script runs by a name that it spells out, perhaps after a folder."""

    def __init__(self, main: Source, policy: Policy) -> None:
        self._main = main.filename
        self._policy = policy
        self._folders = ["", os.path.dirname(main.filename)]
        self._seen = {main.filename}

    def walk(self, source: Source) -> Iterator[tuple[int, Source]]:
        """Each file, with the offset in `source` that leads to it."""
        pending = [*self._named_in(source)]
        for offset, included in pending:
            yield offset, included
            pending += [(offset, each) for _, each in self._named_in(included)]

    def _named_in(self, source: Source) -> Iterator[tuple[int, Source]]:
        text, folder = source.text, os.path.dirname(source.filename)
        plain = text.count("include('stdlib.pika')")
        if text.count("include") == plain and "run" not in text and "evaluate" not in text:
            return
        for call in _in_code(_INCLUSION, text):
            name = call[0][call[0].index(call[0][-1]) + 1 : -1]
            if call[0].startswith("include."):
                self._folders.append(name)
            elif included := self._read(name, folder):
                yield call.start(), included

    def _read(self, name: str, includers_folder: str) -> Source | None:
        for folder in (includers_folder, *self._folders):
            path = os.path.join(folder, name)
            if name in BUILT_IN_FILES and not overrides(path, self._main, self._policy):
                continue
            if is_file(path, self._policy):
                if (real := os.path.realpath(path)) not in self._seen:
                    self._seen.add(real)
                    with suppress(OSError), open(path, "rb") as file:
                        return Source(file.read(MAX_SOURCE_SIZE), path)
                break
        return None


class ByteSource(Source):
    """A script with a character for each of its bytes. Its positions are still those of text."""

    def __init__(self, source: Source) -> None:
        super().__init__(source.literal_bytes(source.text).decode("latin-1"), source.filename)
        self.content = source.content

    def locate(self, offset: int) -> Position:
        return _readable_position(super().locate(offset))


def make_readable(error: RunError) -> None:
    """Turn the bytes in an error back into the text that they spell."""
    error.message = _readable(error.message)
    error.args = (error.message,)
    error.hint = error.hint and _readable(error.hint)
    error.spelling = _readable(error.spelling[0]), _readable(error.spelling[1])
    error.position = error.position and _readable_position(error.position)
    error.stack = [it._replace(position=_readable_position(it.position)) for it in error.stack]


def _readable_position(position: Position) -> Position:
    line, before = _readable(position.text), position.text[: position.column - 1]
    if line == position.text:
        return position
    return position._replace(text=line, column=len(_readable(before)) + 1)


def _readable(text: str) -> str:
    try:
        return text.encode("latin-1").decode()
    except UnicodeError:
        return text
