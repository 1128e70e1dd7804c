"""Whether a terminal hands over single keys or whole lines."""

import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress

from scriptlangs.core.run.context import Context


def single_keys(context: Context) -> AbstractContextManager[None]:
    """Within this, a terminal's keys arrive at once and are not echoed; Ctrl-C still works.

    It does nothing if the input is not a terminal. To hold the mode for the rest of the run, give
    it to `context.cleanup.enter_context`.
    """
    if sys.platform == "win32" or not context.stdin.isatty():
        return nullcontext()
    return typing_mode(context.stdin.fileno(), whole_lines=False)


@contextmanager
def typing_mode(descriptor: int, *, whole_lines: bool) -> Iterator[None]:
    """Within this the terminal echoes and edits lines, or does neither. Windows is left alone."""
    if sys.platform == "win32":
        yield
        return
    import termios

    saved = termios.tcgetattr(descriptor)
    changed = termios.tcgetattr(descriptor)
    if whole_lines:
        changed[3] |= termios.ECHO | termios.ICANON
    else:
        changed[3] &= ~(termios.ECHO | termios.ICANON)
        changed[6][termios.VMIN], changed[6][termios.VTIME] = 1, 0
    try:
        termios.tcsetattr(descriptor, termios.TCSANOW, changed)
        yield
    finally:
        with suppress(termios.error):
            termios.tcsetattr(descriptor, termios.TCSANOW, saved)
