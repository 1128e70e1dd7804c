"""Where results go."""

import os
from collections.abc import Callable

# It may be given a view of memory that is valid only during the call.
Write = Callable[[bytes], object]


class Sink:
    """In a file, what a script prints takes the line ends of the current line."""

    is_diff = False  # only a diff needs `replaces`

    def __init__(self, write: Write, is_file: bool = False) -> None:
        self.is_file = is_file
        self._write = write
        self._is_in_line = False
        self._owed = b""

    def write(self, data: bytes) -> None:
        if data:
            if self._owed:
                self.pay_newline()
            self._is_in_line = data[-1] != 10
            self._write(data)

    def end_line_before_more(self, ending: bytes) -> None:
        """For an input that lacks its last newline."""
        if self._is_in_line:
            self._owed = ending

    def pay_newline(self) -> None:
        owed, self._owed = self._owed, b""
        self._is_in_line &= not owed
        self._write(owed)

    def replaces(self, old: bytes) -> None:
        """What was written since the last call takes the place of `old` in the input."""


class DiffSink(Sink):
    """It writes what has changed in one file. Call `close` after the last record."""

    is_diff = True

    def __init__(self, name: str, write: Write) -> None:
        super().__init__(write, is_file=True)
        label = os.fsencode(name) + b"\t" * (" " in name)  # `patch` would end the name at a space
        self.heading = b"--- %s\n+++ %s\n" % (label, label)

    def close(self) -> None:
        raise NotImplementedError
