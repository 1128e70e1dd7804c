"""`k` on a real terminal."""

import os
import select
import signal
import subprocess
import time

import pytest

from tests.support import COMMAND

termios = pytest.importorskip("termios")


class Terminal:
    def __init__(self, code):
        self.ours, self.theirs = os.openpty()
        self.original = termios.tcgetattr(self.theirs)
        streams = dict.fromkeys(["stdin", "stdout", "stderr"], self.theirs)
        self.process = subprocess.Popen([*COMMAND, "run", "-l", "stril", "-e", code], **streams)

    def wait_for_echo(self, wanted):
        deadline = time.monotonic() + 60
        while bool(termios.tcgetattr(self.theirs)[3] & termios.ECHO) != wanted:
            assert time.monotonic() < deadline
            time.sleep(0.01)

    def type(self, keys):
        os.write(self.ours, keys)

    def read_through(self, ending):
        shown = b""
        while not shown.endswith(ending):
            assert select.select([self.ours], [], [], 60)[0], shown
            shown += os.read(self.ours, 1)
        return shown

    def finish(self):
        status = self.process.wait(60)
        assert termios.tcgetattr(self.theirs) == self.original
        return status


@pytest.fixture
def start():
    started = []

    def start(code):
        started.append(terminal := Terminal(code))
        terminal.wait_for_echo(False)
        return terminal

    yield start
    for terminal in started:
        terminal.process.kill()
        terminal.process.wait()
        os.close(terminal.ours)
        os.close(terminal.theirs)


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
