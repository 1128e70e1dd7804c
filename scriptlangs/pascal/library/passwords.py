"""Keeps the passwords in connection strings out of messages, and of the lines that they quote."""

import re

from scriptlangs.core.errors import RunError
from scriptlangs.core.source import Position
from scriptlangs.pascal.runtime.machine import Machine

_MASK = "***"
_SETTING = r"""(?i)\b(?:pwd|password)\s*=\s*(?:"((?:[^"]|"")*)"|\{((?:[^}]|\}\})*)\}|([^;]*))"""
_SHORT_FORM = r"(?is)\A\s*odbc;[^;=]*;[^;]*;(.+)"


def _written_in(settings: str) -> list[re.Match[str]]:
    """A match for each password, which is its last group."""
    return [*re.finditer(_SETTING, settings), *re.finditer(_SHORT_FORM, settings)]


def mask_literal(literal: str) -> str:
    """A string literal, with its quotes, as long as it was but without its password."""
    inside = literal[1:-1]
    for found in _written_in(inside):
        start, end = found.span(found.lastindex or 0)
        if found[found.lastindex or 0].strip('" '):
            inside = inside[:start] + "*" * (end - start) + inside[end:]
    return literal[0] + inside + literal[-1]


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
        error.position = error.position and masked(error.position)
        error.stack = [frame._replace(position=masked(frame.position)) for frame in error.stack]
