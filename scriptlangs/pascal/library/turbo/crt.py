"""The `crt` unit. Unless the output is a terminal, its screen routines do nothing."""

from scriptlangs.core.run.outcomes import Exit
from scriptlangs.pascal.library.terminal import Keyboard, Screen
from scriptlangs.pascal.library.turbo.console import NORMAL, Console, attribute_box
from scriptlangs.pascal.runtime.failures import Failure
from scriptlangs.pascal.runtime.files import File
from scriptlangs.pascal.runtime.machine import Machine

_BRIGHT, _BLINK = 8, 128
_CTRL_Z, _ENTER, _ESCAPE = 26, 13, 27
_PLAIN_KEYS, _MOST_KEYS = 20, 1000  # after the end of the input


def _console(machine: Machine) -> Console | None:
    return machine.service(Console) if machine.context.stdout.is_terminal else None


def start(machine: Machine, is_asked_where: bool) -> None:
    """Before a program that uses the unit."""
    if not _console(machine) and is_asked_where:
        machine.service(Screen).follow_output()


def clear_screen(machine: Machine) -> None:
    if console := _console(machine):
        console.clear()


def clear_line(machine: Machine) -> None:
    if console := _console(machine):
        console.clear_line()


def insert_line(machine: Machine) -> None:
    if console := _console(machine):
        console.change_line(deleting=False)


def delete_line(machine: Machine) -> None:
    if console := _console(machine):
        console.change_line(deleting=True)


def go_to(machine: Machine, x: int, y: int) -> None:
    if console := _console(machine):
        console.go_to(x, y)


def _where(machine: Machine) -> tuple[int, int]:
    if console := _console(machine):
        column, row = console.locate()
        return column - console.left + 1, row - console.top + 1
    return machine.service(Screen).locate()


def column(machine: Machine) -> int:
    return min(_where(machine)[0], 255)


def row(machine: Machine) -> int:
    return min(_where(machine)[1], 255)


def window(machine: Machine, left: int, top: int, right: int, bottom: int) -> None:
    if console := _console(machine):
        console.open_window(left, top, right, bottom)


def text_mode(machine: Machine, mode: int) -> None:
    normal_video(machine)
    if console := _console(machine):
        console.open_window(1, 1, console.width, console.height)
        console.clear()


def cursor_on(machine: Machine) -> None:
    if console := _console(machine):
        console.show_cursor(True)


def cursor_off(machine: Machine) -> None:
    if console := _console(machine):
        console.show_cursor(False)


def _change_attribute(machine: Machine, kept: int, added: int) -> None:
    box = attribute_box(machine)
    box[0] = box[0] & kept | added
    if console := _console(machine):
        console.show()


def foreground(machine: Machine, colour: int) -> None:
    _change_attribute(machine, 0x70, colour & 15 | (_BLINK if colour > 15 else 0))


def background(machine: Machine, colour: int) -> None:
    _change_attribute(machine, 0x8F, (colour & 7) << 4)


def high_video(machine: Machine) -> None:
    _change_attribute(machine, 0xFF, _BRIGHT)


def low_video(machine: Machine) -> None:
    _change_attribute(machine, ~_BRIGHT, 0)


def normal_video(machine: Machine) -> None:
    _change_attribute(machine, 0, NORMAL)


def delay(machine: Machine, milliseconds: int) -> None:
    if _console(machine):
        machine.context.sleep(milliseconds / 1000)


def stay_silent(hertz: int = 0) -> None:
    """A terminal has no speaker to drive."""


def assign_console(file: File) -> None:
    file.close()
    file.name = b""


class _Keys:
    """Once the input has ended it makes keys up, so that no loop waits for one for ever."""

    def __init__(self, machine: Machine) -> None:
        self._context = machine.context
        self._keyboard = machine.service(Keyboard)
        self._made_up = 0
        self._is_released = False

    def has_key(self) -> bool:
        if self._keyboard.has_key():
            return True
        # False just once after each key, which ends `while keypressed do readkey`.
        was_released, self._is_released = self._is_released, False
        return self._keyboard.has_ended and not was_released

    def read(self) -> int:
        try:
            return self._keyboard.read()
        except Failure:
            if not self._keyboard.has_ended:
                raise
        self._made_up += 1
        self._is_released = True
        if self._made_up > _MOST_KEYS:
            self._context.flush()
            self._context.warn("readkey", "the input has ended, so the program is stopped")
            raise Exit(0)
        return _CTRL_Z if self._made_up <= _PLAIN_KEYS else (_ESCAPE, _ENTER)[self._made_up % 2]


def key_pressed(machine: Machine) -> bool:
    return machine.service(_Keys).has_key()


def read_key(machine: Machine) -> int:
    return machine.service(_Keys).read()
