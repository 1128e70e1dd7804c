"""A real terminal: a tmux server of its own, with one pane."""

import subprocess
import tempfile
import time

from tests.support import need_program


class Pane:
    def __init__(self):
        self._folder = tempfile.TemporaryDirectory()  # a socket's path must be short
        self._tmux = [need_program("tmux"), "-S", f"{self._folder.name}/socket", "-f", "/dev/null"]

    def tell(self, *words):
        return subprocess.run([*self._tmux, *words], capture_output=True, text=True).stdout

    def open(self, shell_line):
        self.tell("new-session", "-d", "-x", "100", "-y", "100", "sh", "-c", shell_line)

    def expect(self, ending):
        """Wait until the screen ends with this."""
        self._wait(lambda screen: screen.rstrip().endswith(ending))

    def expect_anywhere(self, text):
        self._wait(lambda screen: text in screen)

    def _wait(self, is_ready):
        deadline = time.monotonic() + 60
        while not is_ready(screen := self.tell("capture-pane", "-p")):
            assert time.monotonic() < deadline, screen
            time.sleep(0.05)

    def enter(self, *keys, then):
        self.tell("send-keys", *keys, "Enter")
        self.expect(then)

    def close(self):
        self.tell("kill-server")
        self._folder.cleanup()
