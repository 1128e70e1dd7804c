"""The `crt` unit: in tmux, on a pseudo-terminal, and with no terminal."""

import shlex
import signal
import subprocess
import time
from contextlib import closing

import pytest

from scriptlangs import pascal
from tests.support import COMMAND, ROOT, need_program
from tests.terminal import Terminal


def program(statements):
    return f"uses crt; var c: char; i, j: integer; s: string; begin {statements} end."


class Tmux:
    """A server of its own, with one pane of 40 columns and 12 rows."""

    def __init__(self, folder):
        self._folder = folder
        self._command = [need_program("tmux"), "-u", "-f", "/dev/null", "-S", "socket"]

    def ask(self, *words):
        done = subprocess.run([*self._command, *words], cwd=self._folder, capture_output=True)
        return done.stdout.decode()

    def start(self, source):
        (self._folder / "p.pas").write_text(source)
        run = shlex.join([*COMMAND, "run", "p.pas"])
        line = f"trap : INT; stty -g >before; {run}; s=$?; stty -g >after; echo status $s; cat"
        self.ask("new-session", "-d", "-x", "40", "-y", "12", "sh", "-c", line)

    def screen_with(self, text, *options):
        deadline = time.monotonic() + 60
        while text not in (screen := self.ask("capture-pane", "-p", *options)):
            assert time.monotonic() < deadline, screen
            time.sleep(0.05)
        return screen.splitlines()

    def is_restored(self):
        before, after = ((self._folder / name).read_text() for name in ("before", "after"))
        return before == after and self.ask("display", "-p", "#{cursor_flag}") == "1\n"

    def close(self):
        self.ask("kill-server")


@pytest.fixture
def tmux(tmp_path):
    with closing(Tmux(tmp_path)) as made:
        yield made


MENU = (ROOT / "corpora/pascal/turbo/crt_menu.pas").read_text()


def test_a_menu(tmux):
    tmux.start(MENU)
    assert tmux.screen_with("Cocoa")[1:5] == [
        "    Drinks",
        "    > Tea",
        "      Coffee",
        "      Cocoa",
    ]
    assert tmux.ask("display", "-p", "#{cursor_flag}") == "0\n"
    tmux.ask("send-keys", "Down", "Down", "Up")
    tmux.screen_with("\x1b[93m\x1b[44m> Coffee", "-e")
    tmux.ask("send-keys", "Enter")
    tmux.screen_with("Name?")
    tmux.ask("send-keys", "Adx", "BSpace", "a", "Enter")
    assert tmux.screen_with("status 0")[6:8] == ["Name? Ada", "Coffee for Ada"]
    assert tmux.is_restored()


def test_ctrl_c_leaves_the_menu(tmux):
    tmux.start(MENU)
    tmux.screen_with("Cocoa")
    tmux.ask("send-keys", "C-c")
    tmux.screen_with("status 130")
    assert tmux.is_restored()


def test_text_wraps_and_scrolls_in_a_window(tmux):
    statements = """clrscr; for i := 1 to 5 do writeln('..........');
        window(3, 2, 7, 4); clrscr; write('gone 12345é'); writeln; write('ab');
        gotoxy(9, 1); i := wherex; j := wherey; write('>'); readln(s); write(s);
        gotoxy(1, 2); insline; write('newer'); gotoxy(4, 2); clreol;
        window(1, 1, screenwidth, screenheight); delline; gotoxy(1, 6); writeln(i, j, windmaxx)"""
    tmux.start(program(statements))
    tmux.screen_with("ab>")
    tmux.ask("send-keys", "c", "Enter")
    expected = ["..é    ...", "..new  ...", "..ab>c ...", "..........", "", "3340"]
    assert tmux.screen_with("status 0")[:6] == expected


def test_the_attribute_and_the_first_position(tmux):
    tmux.start(
        program("writeln; write('at '); textattr := red + 16 * green; writeln(wherex, wherey)")
    )
    tmux.screen_with("at \x1b[31m\x1b[42m42", "-e")


@pytest.mark.parametrize(
    ("ending", "options", "sent", "status"),
    [
        ("", [], None, 0),
        ("halt(3)", [], None, 3),
        ("i := 1 div j", [], None, 200),
        ("delay(60000)", ["--timeout", "1"], None, 1),
        ("c := readkey", [], signal.SIGINT, 130),
        ("repeat until keypressed", [], signal.SIGTERM, -signal.SIGTERM),
    ],
)
def test_the_terminal_is_restored(ending, options, sent, status):
    source = program(f"textcolor(2); cursoroff; if not keypressed then write('>'); {ending}")
    with closing(Terminal()) as terminal:
        terminal.start(*options, "--lang", "pascal", "-e", source)
        terminal.expect(b">")
        if sent:
            terminal.process.send_signal(sent)
        terminal.expect(b"\x1b[0m\x1b[?25h")
        assert terminal.finish() in (status, 128 - status)


@pytest.mark.parametrize(
    ("statements", "input", "expected"),
    [
        ("read(c); for i := 1 to 4 do write(ord(readkey), ' ')", "ab\nc", "98 10 99 26 "),
        ("write(readkey); readln(s); write(s)", "abc\n", "abc"),
        ("for i := 1 to 2 do begin repeat until keypressed; readkey end; write(1)", "", "1"),
        ("while keypressed do write(ord(readkey), ' ')", "a", "97 26 "),
        ("repeat until readkey = #13; repeat until readkey = #27; write(1)", "", "1"),
        ("write(1); repeat until readkey = 'q'; write(2)", "", "1"),
        ("write('ab'); while wherex < 6 do write('.')", "", "ab..."),
        ("textcolor(red + blink); textbackground(white); highvideo; write(textattr)", "", "252"),
    ],
)
def test_without_a_terminal(statements, input, expected):
    result = pascal.run(program(statements), input, dialect="turbo", timeout=60)
    assert (result.stdout, result.exit_code) == (expected, 0)
