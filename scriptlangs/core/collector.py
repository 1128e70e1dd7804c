"""Python's cycle collector. It is the whole process's, so a host must never notice it tuned."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_YOUNG_OBJECTS = 250_000

_is_ours = False
_may_freeze = False


def take_over() -> None:
    """For the command. Start-up and scripts both make many objects and few cycles."""
    global _is_ours, _may_freeze
    _is_ours = _may_freeze = True
    gc.set_threshold(_YOUNG_OBJECTS, 20, 100)


@contextmanager
def building_trees() -> Iterator[None]:
    """Trees only grow here, and searching them for garbage would double the time."""
    global _may_freeze
    if not gc.isenabled() or not (_is_ours or threading.active_count() == 1):
        yield
        return
    try:
        gc.disable()
        yield
    finally:
        # Only once, since what is frozen is never freed. That spares a run its large script.
        if _may_freeze and gc.get_count()[0] > _YOUNG_OBJECTS:
            _may_freeze = False
            gc.freeze()
        gc.enable()
