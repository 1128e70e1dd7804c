"""The command on a pseudo-terminal."""

import os
import select
import subprocess

import pytest

from tests.support import COMMAND

termios = pytest.importorskip("termios")


class Terminal:
    def __init__(self):
        self.ours, self.theirs = os.openpty()
        self.settings = termios.tcgetattr(self.theirs)
        self.shown = b""
        self.process = None

    def start(self, *words):
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), self.theirs)
        self.process = subprocess.Popen([*COMMAND, "run", *map(str, words)], **streams)

    def expect(self, text):
        """Wait for `text`, and give what came before it."""
        while text not in self.shown:
            assert select.select([self.ours], [], [], 60)[0], self.shown
            self.shown += os.read(self.ours, 4096)
        before, _, self.shown = self.shown.partition(text)
        return before

    def type(self, keys):
        os.write(self.ours, keys)

    def finish(self):
        status = self.process.wait(60)
        assert termios.tcgetattr(self.theirs) == self.settings
        return status

    def close(self):
        if self.process:
            self.process.kill()
            self.process.wait()
        os.close(self.ours)
        os.close(self.theirs)
