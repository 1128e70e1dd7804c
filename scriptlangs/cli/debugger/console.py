"""Where the debugger's commands come from and its words go: never the script's input or output."""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple, TextIO

from scriptlangs.cli.display import error_lines, printable, show_error
from scriptlangs.core.run.context import Context
from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.run.streams import Writer, is_terminal
from scriptlangs.core.run.terminal import typing_mode

PROMPT = "(debug) "


class Terminal(NamedTuple):
    keyboard: TextIO
    screen: TextIO


def open_terminal() -> Terminal | None:
    """The process's own, whatever its standard streams are."""
    keyboard, screen = ("CONIN$", "CONOUT$") if sys.platform == "win32" else ("/dev/tty",) * 2
    try:
        return Terminal(
            open(keyboard, encoding="utf-8", errors="replace"),
            open(screen, "w", encoding="utf-8", errors="replace"),
        )
    except OSError:
        return None


class Console:
    """Without a terminal it writes to standard error."""

    def __init__(self, terminal: Terminal | None, planned: Iterable[str], context: Context) -> None:
        self._terminal = terminal
        self._planned = deque(planned)
        self._editor: Callable[[], str] | None = None
        self._shown: str | None = None
        self._is_in_line = False  # the script has left the cursor there
        self.completions: Callable[[], Iterable[str]] = list
        for output in (context.stdout, context.stderr):
            if output.is_terminal or (output is context.stderr and not terminal):
                output.intercept(self._follow)

    def _follow(self, write: Writer, data: bytes) -> int:
        count = write(data)
        self._is_in_line = data[count - 1] != ord("\n") if count else self._is_in_line
        return count

    def say(self, *lines: str) -> None:
        text = "\n" * self._is_in_line + "".join(f"{printable(each)}\n" for each in lines)
        self._is_in_line = False
        with suppress(OSError):  # nowhere is left to say that this failed
            if self._terminal:
                self._terminal.screen.write(text)
                self._terminal.screen.flush()
            elif sys.stderr:
                sys.stderr.buffer.write(text.encode())
                sys.stderr.flush()

    def note_interruption(self) -> None:
        """The terminal has echoed the key."""
        self._is_in_line = self._terminal is not None

    def show_error(self, error: RunError) -> None:
        """On standard error, as in a plain run, and on the terminal if that is elsewhere."""
        self._shown = str(error)
        self.say(*(error_lines(error) if self._terminal and not is_terminal(sys.stderr) else ()))
        show_error(error)

    def has_shown(self, error: RunError) -> bool:
        return self._shown == str(error)

    def read(self) -> str | None:
        """The next command. At the terminal, the end of input is `quit`."""
        if self._planned:
            self.say(PROMPT + self._planned[0])
            return self._planned.popleft()
        if self._terminal is None:
            return None
        self.say()
        while True:
            try:
                return self._prompt(self._terminal)
            except KeyboardInterrupt:
                continue
            except (EOFError, OSError):
                return "quit"

    def _prompt(self, terminal: Terminal) -> str:
        if sys.platform != "win32" and os.environ.get("TERM", "dumb") != "dumb":
            from scriptlangs.cli.debugger.editor import line_editor

            self._editor = self._editor or line_editor(*terminal, PROMPT, self.completions)
            return self._editor()
        terminal.screen.write(PROMPT)
        terminal.screen.flush()
        # The script may have switched off the terminal's echo and editing.
        with typing_mode(terminal.keyboard.fileno(), whole_lines=True):
            if not (line := terminal.keyboard.readline()):
                raise EOFError
        return line

    def close(self) -> None:
        for each in self._terminal or ():
            with suppress(OSError):
                each.close()
