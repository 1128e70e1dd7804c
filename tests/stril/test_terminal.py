"""`k` on a real terminal."""

import signal
import time
from contextlib import ExitStack, closing

import pytest

from tests.terminal import Terminal, termios


class StrilTerminal(Terminal):
    def wait_for_echo(self, wanted):
        deadline = time.monotonic() + 60
        while bool(termios.tcgetattr(self.theirs)[3] & termios.ECHO) != wanted:
            assert time.monotonic() < deadline
            time.sleep(0.01)

    def read_through(self, ending):
        return self.expect(ending) + ending


@pytest.fixture
def start():
    with ExitStack() as started:

        def start(code):
            terminal = started.enter_context(closing(StrilTerminal()))
            terminal.start("-l", "stril", "-e", code)
            terminal.wait_for_echo(False)
            return terminal

        yield start


def test_keys_need_no_enter_and_are_not_echoed(start):
    terminal = start("w<key?,k|a,w<[|a],k|b,n|b|b,,w<[|b]")
    terminal.type(b"x")
    assert terminal.read_through(b"]") == b"key?[x]"
    terminal.type(b"\r")
    assert terminal.read_through(b"]") == b"[10]"
    assert terminal.finish() == 0


def test_the_echo_is_off_before_a_prompt_shows(start):
    terminal = start("k,x<true,w<key?,k,w<[|']")
    terminal.type(b"1")
    terminal.read_through(b"key?")
    terminal.type(b"2")
    assert terminal.read_through(b"]") == b"[2]"


def test_a_read_after_a_key_is_echoed_again(start):
    terminal = start("k|a,r|b,,w<[|a|b]")
    terminal.type(b"x")
    terminal.wait_for_echo(True)
    terminal.type(b"line\r")
    assert terminal.read_through(b"]") == b"line\r\n[xline]"
    assert terminal.finish() == 0


@pytest.mark.parametrize(("ending", "status"), [("j<x", 1), ("d|a<,f|a<9", 255), ("e<9", 0)])
def test_the_terminal_is_restored_however_the_program_ends(start, ending, status):
    terminal = start("k," + ending)
    terminal.type(b"x")
    assert terminal.finish() == status


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, -15)])
def test_the_terminal_is_restored_after_a_signal(start, number, status):
    terminal = start("k,w<ready,k")
    terminal.type(b"x")
    terminal.read_through(b"ready")
    terminal.process.send_signal(number)
    assert terminal.finish() == status
