"""The screen and the keyboard of an ANSI terminal."""

import os
import re
import sys
from contextlib import ExitStack, suppress

from scriptlangs.core.run.outcomes import Abort, OutputClosed, RunError
from scriptlangs.core.run.streams import descriptor_of
from scriptlangs.core.run.terminal import single_keys
from scriptlangs.pascal.runtime.failures import Failure, trappable
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.text import StandardFiles

# The PC counts blue, green, red from the lowest bit; ANSI counts red, green, blue.
ANSI_COLOURS = (0, 4, 2, 6, 1, 5, 3, 7)
_ESCAPE_SECONDS = 0.05
_ANSWER_SECONDS = 0.25
SEQUENCE = rb"\x1b(?:\[[0-9;]*[@-~]|O[A-Z])"
_SCAN_CODES = {
    b"A": 72, b"B": 80, b"C": 77, b"D": 75, b"H": 71, b"F": 79, b"Z": 15, b"P": 59, b"Q": 60,
    b"R": 61, b"S": 62, b"1~": 71, b"2~": 82, b"3~": 83, b"4~": 79, b"5~": 73, b"6~": 81,
    b"7~": 71, b"8~": 79, b"11~": 59, b"12~": 60, b"13~": 61, b"14~": 62, b"15~": 63, b"17~": 64,
    b"18~": 65, b"19~": 66, b"20~": 67, b"21~": 68, b"23~": 133, b"24~": 134,
}  # fmt: skip
# On a terminal, Enter and Backspace give what they gave on a PC.
_PC_KEYS = {10: 13, 127: 8}


def _has_input(descriptor: int | None, seconds: float) -> bool:
    if descriptor is None:
        return True
    if sys.platform == "win32":
        from scriptlangs.pascal.library.windows_keys import has_input

        return has_input(descriptor, seconds)
    import select

    return bool(select.select([descriptor], [], [], seconds)[0])


class Keyboard:
    """From the first key until a line is read, the terminal passes keys on at once, unechoed."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._stdin = machine.context.stdin
        self.is_terminal = self._stdin.isatty()
        self._descriptor = descriptor_of(self._stdin)
        if sys.platform == "win32" and self._descriptor is not None:
            from scriptlangs.pascal.library.windows_keys import ConsoleKeys, is_console

            if is_console(self._descriptor):
                self._stdin = ConsoleKeys(machine.context)  # type: ignore[assignment]
        self._mode = machine.context.cleanup.enter_context(ExitStack())
        self._is_direct = self.has_ended = False
        # How many bytes the input's buffer is known to hold, which `select` cannot see.
        self._buffered = 0
        self._typed_ahead = b""
        self._scan_code: int | None = None
        machine.before_line_input = self.leave_direct_mode

    def leave_direct_mode(self) -> None:
        self._mode.close()
        self._is_direct, self._buffered = False, 0

    def _wait_for_input(self, seconds: float | None) -> bool:
        """Whether input has come within the time; None waits for as long as it takes."""
        if not self._is_direct:
            self._mode.enter_context(single_keys(self._machine.context))
            self._is_direct = True
        self._machine.context.flush()
        may_wait = seconds is None or self._buffered
        if not (may_wait or _has_input(self._descriptor, seconds or 0)):
            return False
        self._buffered = len(self._stdin.peek(1))
        self.has_ended = not self._buffered
        return not self.has_ended

    def _take(self, count: int) -> bytes:
        self._buffered = max(self._buffered - count, 0)
        return self._stdin.read(count)

    def _rest_of_line(self) -> bool:
        """Whether `input` has taken characters that the program has not read."""
        file = self._machine.service(StandardFiles).input
        return file.is_standard and (bool(file.unread) or (file.has_end and not self.is_terminal))

    def has_key(self) -> bool:
        held = self._scan_code is not None or self._typed_ahead or self._rest_of_line()
        return bool(held) or self._wait_for_input(0)

    def read(self) -> int:
        if self._scan_code is not None:
            code, self._scan_code = self._scan_code, None
            return code
        if self._rest_of_line():
            return self._machine.service(StandardFiles).input.read_character()
        if not self._typed_ahead:
            if not self._wait_for_input(None):
                raise Failure("UnexpectedEOF", "cannot read a key: the input has ended")
            self._typed_ahead = self._take(1)
            if self._typed_ahead == b"\x1b" and self._wait_for_input(_ESCAPE_SECONDS):
                found = re.match(SEQUENCE, b"\x1b" + self._stdin.peek(1))
                self._typed_ahead += self._take(found.end() - 1) if found else b""
        return self._decode()

    def _decode(self) -> int:
        found = re.match(SEQUENCE, self._typed_ahead)
        key, self._typed_ahead = (
            self._typed_ahead[0],
            self._typed_ahead[found.end() if found else 1 :],
        )
        if not found:
            return _PC_KEYS.get(key, key) if self.is_terminal else key
        plain = re.sub(rb"^1;\d+(?=[A-Z])|;\d+", b"", found[0][2:])  # without Shift, Ctrl or Alt
        self._scan_code = _SCAN_CODES.get(plain, 0)
        return 0

    def ask_position(self) -> tuple[int, int] | None:
        """The cursor's column and row, if the terminal tells."""
        self._wait_for_input(0)
        self._machine.context.stdout.write(b"\x1b[6n")
        while self._wait_for_input(_ANSWER_SECONDS):
            self._typed_ahead += self._take(self._buffered)
            if found := re.search(rb"\x1b\[(\d{1,5});(\d{1,5})R", self._typed_ahead):
                self._typed_ahead = self._typed_ahead.replace(found[0], b"", 1)
                return int(found[2]), int(found[1])
        return None


class Screen:
    """Follows the cursor, and puts the colours back when the run ends."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._output = machine.context.stdout
        self.column = self.row = 1
        self._is_known = self._is_coloured = self.is_blinking = False
        machine.context.cleanup.callback(self._restore)
        machine.may_gather_output = False  # it would be out of order with what is written here
        machine.service(StandardFiles).output.write_at_once()

    def follow_output(self) -> None:
        self._machine.write_output = self._write
        self._machine.service(StandardFiles).output.restart()
        if self._output.is_terminal and self._machine.context.stdin.isatty():
            self._machine.after_line_input = self._follow_echo

    def start_line(self) -> None:
        if self.column > 1:
            self._write(b"\n")

    def _follow_echo(self) -> None:
        self.column, self.row = 1, self.row + 1

    def _write(self, data: bytes) -> None:
        self._output.write(data)
        self.row += data.count(b"\n")
        start = max(data.rfind(b"\n"), data.rfind(b"\r")) + 1
        self.column = 1 if start else self.column
        for byte in re.sub(SEQUENCE, b"", data[start:]):
            if byte == 9:
                self.column += 8 - (self.column - 1) % 8
            elif byte == 8:
                self.column = max(self.column - 1, 1)
            elif byte >= 32 and byte >> 6 != 2:  # not the rest of a UTF-8 character
                self.column += 1

    def move(self, column: int, row: int, sequence: bytes) -> None:
        self._output.write(sequence)
        self.column, self.row, self._is_known = column, row, True

    def locate(self) -> tuple[int, int]:
        if self._output.is_terminal:
            if not self._is_known and (keyboard := self._machine.service(Keyboard)).is_terminal:
                self.column, self.row = keyboard.ask_position() or (self.column, self.row)
            self._is_known = True
            self._stay_on_screen()
        return self.column, self.row

    def _stay_on_screen(self) -> None:
        with suppress(OSError):
            columns, rows = os.get_terminal_size(self._output.stream.fileno())
            if columns and rows:
                wraps, column = divmod(self.column - 1, columns)
                self.column, self.row = column + 1, min(self.row + wraps, rows)

    def colour(self, codes: bytes) -> None:
        self._is_coloured = True
        self._output.write(b"\x1b[%sm" % codes)

    def _restore(self) -> None:
        if self._is_coloured and self._output.is_terminal:
            with suppress(Abort, OutputClosed):
                self._output.write(b"\x1b[0m")


def clear_screen(machine: Machine) -> None:
    machine.service(Screen).move(1, 1, b"\x1b[2J\x1b[H")


def go_to(machine: Machine, column: int, row: int) -> None:
    column, row = max(column, 1), max(row, 1)
    machine.service(Screen).move(column, row, b"\x1b[%d;%dH" % (row, column))


def column(machine: Machine) -> int:
    return machine.service(Screen).locate()[0]


def row(machine: Machine) -> int:
    return machine.service(Screen).locate()[1]


def _require_colour(colour: int, limit: int) -> None:
    if not 0 <= colour <= limit:
        raise RunError(f"there is no colour {colour}; the colours are 0..15")


def foreground(machine: Machine, colour: int) -> None:
    _require_colour(colour, 31)  # Turbo Pascal adds 16 to blink
    code = (90 if colour & 8 else 30) + ANSI_COLOURS[colour & 7]
    machine.service(Screen).colour(b"%d" % code)


def background(machine: Machine, colour: int) -> None:
    _require_colour(colour, 15)
    screen = machine.service(Screen)
    screen.colour(b"%d" % (40 + ANSI_COLOURS[colour & 7]))
    if screen.is_blinking != (colour > 7):
        screen.is_blinking = colour > 7
        screen.colour(b"5" if screen.is_blinking else b"25")


def key_pressed(machine: Machine) -> bool:
    return machine.service(Keyboard).has_key()


@trappable(0, clears=False)
def read_key(machine: Machine) -> int:
    return machine.service(Keyboard).read()
