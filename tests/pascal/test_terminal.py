"""The screen and the keyboard, through a pseudo-terminal."""

import signal
from contextlib import closing

import pytest

from tests.pascal.helpers import output, program, run_error
from tests.support import ROOT
from tests.terminal import Terminal, termios


class PascalTerminal(Terminal):
    def run(self, statements, *options):
        self.start(*options, "--lang", "pascal", "-e", program(statements))


@pytest.fixture
def terminal():
    with closing(PascalTerminal()) as made:
        yield made


def test_keys_arrive_at_once_and_unechoed(terminal):
    terminal.run(
        "write(keypressed, '>'); repeat delay(5) until keypressed;"
        "for i := 1 to 10 do write(ord(readkey):4); write(keypressed, '.')"
    )
    terminal.expect(b"false>")
    terminal.type(b"a\r\x7f\x1b[A\x1b[6~\x1bOP\x1b")
    assert terminal.expect(b".").split() == b"97 13 8 0 72 0 81 0 59 27 false".split()
    assert terminal.finish() == 0


def test_a_line_is_echoed_again_after_a_key(terminal):
    terminal.run(
        "b := keypressed; write('1>'); c := readkey; write('2>'); readln(s); write(c, s, '.')"
    )
    terminal.expect(b"1>")
    terminal.type(b"k")
    assert terminal.expect(b"2>") == b""
    while not termios.tcgetattr(terminal.theirs)[3] & termios.ECHO:
        pass
    terminal.type(b"lime\x7f\x7fne\r")
    assert terminal.expect(b".").endswith(b"\r\nkline")
    assert terminal.finish() == 0


def test_the_screen(terminal):
    terminal.run(
        "clrscr; write(wherex:1, wherey:1); gotoxy(10, 5); textcolor(14); textbackground(1);"
        "write('é'); i := wherex; writeln; textcolor(4); textbackground(10); write(i:1, wherey:2)"
    )
    assert terminal.expect(b"\x1b[0m").decode() == (
        "\x1b[2J\x1b[H11\x1b[5;10H\x1b[93m\x1b[44mé\r\n\x1b[31m\x1b[42m\x1b[5m11 6"
    )
    assert terminal.finish() == 0


def test_the_terminal_is_asked_where_the_cursor_starts(terminal):
    terminal.run("i := wherex; write(i:1, wherey:3, readkey, '.')")
    terminal.expect(b"\x1b[6n")
    terminal.type(b"k\x1b[12;34R")
    assert terminal.expect(b".") == b"34 12k"


@pytest.mark.parametrize(
    ("ending", "options", "sent", "status"),
    [
        ("halt(3)", [], None, 3),
        ("i := 1 div j", [], None, 1),
        ("c := readkey", ["--timeout", "1"], None, 1),
        ("c := readkey", [], signal.SIGINT, 130),
        ("repeat until keypressed", [], signal.SIGTERM, -signal.SIGTERM),
    ],
)
def test_the_terminal_is_restored(terminal, ending, options, sent, status):
    terminal.run(f"textcolor(2); b := keypressed; write('>'); {ending}", *options)
    terminal.expect(b">")
    if sent:
        terminal.process.send_signal(sent)
    terminal.expect(b"\x1b[0m")
    assert terminal.finish() in (status, 128 - status)


def test_the_game(terminal):
    terminal.start(ROOT / "corpora/pascal/examples/maze.pas")
    terminal.expect(b"@")
    terminal.type(b"\x1b[C\x1b[C\x1b[B\x1b[C\x1b[C")
    terminal.expect(b"Out in 5 steps.")
    assert terminal.finish() == 0


def test_without_a_terminal_keys_come_from_the_input():
    statements = "read(c); while keypressed do write(ord(readkey):4); write(wherex:3)"
    assert output(statements, input="ab\nc") == "  98  10  99 13"
    assert "the input has ended" in run_error("c := readkey").message
    assert "no colour 99" in run_error("textcolor(99)").message
