"""Keeps the passwords in connection strings out of messages, and of the lines that they quote."""

import re

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.source import Position
from scriptlangs.pascal.runtime.machine import Machine

_MASK = "***"
_SETTING = r"""(?i)\b(?:pwd|password)\s*=\s*(?:"((?:[^"]|"")*)"|\{((?:[^}]|\}\})*)\}|([^;]*))"""
_SHORT_FORM = r"""(?is)(?:\A|['"])\s*odbc;[^;=]*;[^;]*;(.+)"""
_AWAITING = r'(?i)\b(?:pwd|password)\s*=\s*["{]?\Z'
_STRING_OR_COMMENT = (
    r"""'((?:[^']|'')*+)'?|"((?:[^"]|"")*+)"?|\{([^}]*)|\(\*(.*?)(?:\*\)|$)|//(.*)"""
)


def _written_in(settings: str) -> list[re.Match[str]]:
    """A match for each password, which is its last group."""
    return [*re.finditer(_SETTING, settings), *re.finditer(_SHORT_FORM, settings)]


def mask_source(text: str) -> str:
    """A program's text, as long as it was, without the passwords in its strings and comments."""
    return "\n".join(map(_mask_line, text.split("\n")))


def _mask_line(line: str) -> str:
    masked = list(line)
    awaited_at = None  # where a string ended that leaves its password to the next one
    for piece in re.finditer(_STRING_OR_COMMENT, line):
        start, end = piece.span(piece.lastindex or 0)
        inside = line[start:end].replace('""', ' "') if piece[0][0] == '"' else line[start:end]
        spans = [each.span(each.lastindex or 0) for each in _written_in(inside)]
        if awaited_at and line[awaited_at : piece.start()].strip() == "+":
            spans.append((0, len(inside)))
        for first, last in spans:
            if inside[first:last].strip('" '):
                masked[start + first : start + last] = "*" * (last - first)
        awaited_at = piece.end() if re.search(_AWAITING, inside) else None
    return "".join(masked)


class Passwords:
    def __init__(self, machine: Machine) -> None:
        self._known: set[str] = set()
        machine.concealers.append(self._hide_in)

    def learn(self, settings: str) -> None:
        for found in _written_in(settings):
            written = found[found.lastindex or 0]
            unquoted = written.replace('""', '"').replace("}}", "}")
            self._known |= {written, written.strip('"{ '), unquoted}

    def hide(self, text: str) -> str:
        for password in sorted(filter(None, self._known), key=len, reverse=True):
            for form in (password, password.replace("'", "''")):
                # A very short one is also part of ordinary words, which stay.
                pattern = re.escape(form) if len(form) > 3 else rf"(?<!\w){re.escape(form)}(?!\w)"
                text = re.sub(pattern, _MASK, text)
        return text

    def _hide_in(self, error: RunError) -> None:
        def masked(position: Position) -> Position:
            return position._replace(text=self.hide(position.text))

        error.message = self.hide(error.message)
        error.args = (error.message,)
        error.hint = error.hint and self.hide(error.hint)
        error.position = error.position and masked(error.position)
        error.stack = [frame._replace(position=masked(frame.position)) for frame in error.stack]
