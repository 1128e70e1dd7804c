"""Reading single keys from a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from scriptlangs.core.run.context import Context


@contextmanager
def single_keys(context: Context) -> Iterator[None]:
    """Within this, a terminal's keys arrive at once and are not echoed; Ctrl-C still works.

    It does nothing if the input is not a terminal. To hold the mode for the rest of the run, give
    it to `context.cleanup.enter_context`.
    """
    if sys.platform == "win32" or not context.stdin.isatty():
        yield
        return
    import termios

    descriptor = context.stdin.fileno()
    saved = termios.tcgetattr(descriptor)
    changed = termios.tcgetattr(descriptor)
    changed[3] &= ~(termios.ECHO | termios.ICANON)
    changed[6][termios.VMIN], changed[6][termios.VTIME] = 1, 0
    try:
        termios.tcsetattr(descriptor, termios.TCSANOW, changed)
        yield
    finally:
        with suppress(termios.error):
            termios.tcsetattr(descriptor, termios.TCSANOW, saved)
