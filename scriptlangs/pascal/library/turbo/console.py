"""The screen of `crt` on a terminal: colours, and a window in which text wraps and scrolls."""

import os
import re
from contextlib import suppress

from scriptlangs.core.run.outcomes import Abort, OutputClosed
from scriptlangs.pascal.library.terminal import ANSI_COLOURS, SEQUENCE, Screen
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.text import StandardFiles
from scriptlangs.pascal.runtime.values import Value

NORMAL = 7
# An escape sequence, a character of UTF-8, or any other byte.
_PIECE = re.compile(SEQUENCE + rb"|[\xc2-\xf4][\x80-\xbf]{1,3}|.", re.DOTALL)
_Cell = tuple[bytes, int]  # a character and its attribute


def attribute_box(machine: Machine) -> list[Value]:
    """`textattr`: the foreground in bits 0..3, the background in 4..6, and blinking in 7."""
    return machine.variable("textattr", NORMAL)


def _colour_sequence(attribute: int) -> bytes:
    """Light grey and black are left to the terminal's own colours."""
    foreground, background = attribute & 15, attribute >> 4 & 7
    codes = [0]
    if foreground != NORMAL:
        codes.append((90 if foreground & 8 else 30) + ANSI_COLOURS[foreground & 7])
    if background:
        codes.append(40 + ANSI_COLOURS[background])
    if attribute & 128:
        codes.append(5)
    return b"\x1b[%sm" % b";".join(b"%d" % each for each in codes)


class Console(Screen):
    """Positions count from 1 on the whole screen.

    A terminal cannot scroll a part of its width, so `_cells` keeps what has been written.
    """

    def __init__(self, machine: Machine) -> None:
        super().__init__(machine)
        self._attribute, self._shown = attribute_box(machine), NORMAL
        self._is_hidden = False
        self._queued = bytearray()
        self.width, self.height = 80, 25
        with suppress(OSError):
            columns, rows = os.get_terminal_size(self._output.stream.fileno())
            self.width, self.height = columns or self.width, rows or self.height
        self._cells = [[(b" ", NORMAL)] * self.width for _ in range(self.height)]
        self._publish(screenwidth=self.width, screenheight=self.height)
        self._frame(1, 1, self.width, self.height)
        self.follow_output()

    def _publish(self, **values: int) -> None:
        for name, value in values.items():
            self._machine.variable(name, value)[0] = value

    def _frame(self, left: int, top: int, right: int, bottom: int) -> None:
        self.left, self.top, self.right, self.bottom = left, top, right, bottom
        self._is_whole = (left, top, right, bottom) == (1, 1, self.width, self.height)
        self._publish(windminx=left, windminy=top, windmaxx=right, windmaxy=bottom)
        self._publish(windmin=_corner(left, top), windmax=_corner(right, bottom))

    def _colour(self, attribute: int) -> None:
        if attribute != self._shown:
            self._queued += _colour_sequence(attribute)
            self._shown, self._is_coloured = attribute, True

    def _place(self, column: int, row: int) -> None:
        self._queued += b"\x1b[%d;%dH" % (row, column)

    def show(self) -> None:
        """Send what is queued, and leave the colours right for what the user types."""
        self._colour(self._attribute[0])
        data, self._queued = bytes(self._queued), bytearray()
        self._output.write(data)

    def _write(self, data: bytes) -> None:
        self._colour(self._attribute[0])
        self._print(data)
        self.show()

    def _print(self, data: bytes) -> None:
        for piece in _PIECE.findall(data):
            if piece == b"\n":
                self._new_line()
            elif piece in b"\r\b":
                self.column = max(self.column - 1, self.left) if piece == b"\b" else self.left
                self._queued += b"\x1b[%dG" % self.column
            elif piece == b"\t":
                self._print(b" " * (8 - (self.column - self.left) % 8))
            else:
                self._queued += piece
                if piece >= b" ":
                    self._cells[self.row - 1][self.column - 1] = piece, self._shown
                    self.column += 1
                    if self.column > self.right:
                        self._new_line()

    def _new_line(self) -> None:
        is_last = self.row >= self.bottom
        self.column, self.row = self.left, min(self.row + 1, self.bottom)
        if self._is_whole:  # the terminal scrolls, and keeps the line in its history
            self._queued += b"\n"
            if is_last:
                self._cells = [*self._cells[1:], self._blanks(self.width)]
        elif is_last:
            self.shift_lines(self.top, up=True)
        else:
            self._place(self.column, self.row)

    def _follow_echo(self) -> None:
        """The terminal has shown the line already, but knows nothing of the window."""
        self._print(self._machine.service(StandardFiles).input.line.rstrip(b"\r\n"))
        self._queued.clear()
        self._new_line()
        if self._is_whole:
            self._queued.clear()
        self.show()

    def _blanks(self, count: int) -> list[_Cell]:
        return [(b" ", self._attribute[0])] * count

    def _paint(self, column: int, row: int, cells: list[_Cell]) -> None:
        self._cells[row - 1][column - 1 : column - 1 + len(cells)] = cells
        self._place(column, row)
        for character, attribute in cells:
            self._colour(attribute)
            self._queued += character

    def _settle(self) -> None:
        self._place(self.column, self.row)
        self.show()

    def shift_lines(self, first: int, up: bool) -> None:
        """Move the window's lines from `first` on by one, and blank the one that is freed."""
        lines = [each[self.left - 1 : self.right] for each in self._cells[first - 1 : self.bottom]]
        blank = self._blanks(len(lines[0]))
        for row, cells in enumerate([*lines[1:], blank] if up else [blank, *lines[:-1]], first):
            self._paint(self.left, row, cells)
        self._settle()

    def change_line(self, deleting: bool) -> None:
        row = self.locate()[1]
        if not self._is_whole:
            self.shift_lines(row, up=deleting)
            return
        del self._cells[row - 1 if deleting else -1]
        self._cells.insert(self.height if deleting else row - 1, self._blanks(self.width))
        self._write_control(b"\x1b[%s\x1b[%dG" % (b"M" if deleting else b"L", self.column))

    def _write_control(self, sequence: bytes) -> None:
        self._colour(self._attribute[0])
        self._queued += sequence
        self.show()

    def clear(self) -> None:
        if self._is_whole:
            self._cells = [self._blanks(self.width) for _ in range(self.height)]
            self._write_control(b"\x1b[H\x1b[2J")
        else:
            for row in range(self.top, self.bottom + 1):
                self._paint(self.left, row, self._blanks(self.right - self.left + 1))
        self.go_to(1, 1)

    def clear_line(self) -> None:
        blanks = self._blanks(self.right - self.column + 1)
        if self._is_whole:
            self._cells[self.row - 1][self.column - 1 :] = blanks
            self._write_control(b"\x1b[K")
        else:
            self._paint(self.column, self.row, blanks)
            self._settle()

    def go_to(self, x: int, y: int) -> None:
        """A place in the window. One outside it is ignored, and 0 keeps the column or row."""
        here = (self.column, self.row) if x and y else self.locate()
        column, row = self.left + x - 1 if x else here[0], self.top + y - 1 if y else here[1]
        if self.left <= column <= self.right and self.top <= row <= self.bottom:
            self.column, self.row, self._is_known = column, row, True
            self._settle()

    def _stay_on_screen(self) -> None:
        self.column, self.row = min(self.column, self.right), min(self.row, self.bottom)

    def open_window(self, left: int, top: int, right: int, bottom: int) -> None:
        """One that does not fit on the screen is ignored."""
        if 1 <= left <= right <= self.width and 1 <= top <= bottom <= self.height:
            self._frame(left, top, right, bottom)
            self.go_to(1, 1)

    def show_cursor(self, is_shown: bool) -> None:
        self._is_hidden = not is_shown
        self._write_control(b"\x1b[?25h" if is_shown else b"\x1b[?25l")

    def _restore(self) -> None:
        super()._restore()
        if self._is_hidden:
            with suppress(Abort, OutputClosed):
                self._output.write(b"\x1b[?25h")


def _corner(column: int, row: int) -> int:
    return min(row - 1, 255) << 8 | min(column - 1, 255)
