"""Keeps the passwords in connection strings out of messages, and of the lines that they quote."""

import re

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.source import Position
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.syntax.passwords import written_in

_MASK = "***"


class Passwords:
    def __init__(self, machine: Machine) -> None:
        self._known: set[str] = set()
        machine.concealers.append(self._hide_in)

    def learn(self, settings: str) -> None:
        for found in written_in(settings):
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
        error.spelling = self.hide(error.spelling[0]), self.hide(error.spelling[1])
        error.stack = [frame._replace(position=masked(frame.position)) for frame in error.stack]
