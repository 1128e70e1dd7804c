"""Room on Python's call stack while a script compiles or runs.

The recursion limit belongs to the whole process, so it is raised while any thread needs it and
put back by the last one out. Calls between Python functions use no C stack, which makes the high
limit safe; a runtime that recurses through C (a callback, `__call__`) must count its own depth.
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

MAX_FRAMES = 410_000

_lock = threading.Lock()
_users = 0
_saved_limit = 0


@contextmanager
def deep_stack() -> Iterator[None]:
    global _users, _saved_limit
    with _lock:
        if not _users:
            _saved_limit = sys.getrecursionlimit()
            sys.setrecursionlimit(max(_saved_limit, MAX_FRAMES))
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if not _users:
                sys.setrecursionlimit(_saved_limit)
