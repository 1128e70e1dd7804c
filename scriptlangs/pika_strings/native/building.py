"""The interpreter's machine code: built once for a process, or taken from the cache."""

import os
import threading
from contextlib import suppress

from scriptlangs import core
from scriptlangs.core.native import Unavailable
from scriptlangs.core.native.cache import Entry
from scriptlangs.core.native.library import Compiled, library_path

_lock = threading.Lock()
_built: dict[int, Compiled] = {}  # by process, since a forked one cannot use its parent's


def _entry() -> Entry:
    package = os.path.dirname(os.path.dirname(__file__))
    return Entry("PikaScript", [os.path.dirname(core.__file__), package])


def is_ready(uses_cache: bool) -> bool:
    """Whether `code` has nothing to build. Raises `Unavailable`."""
    library_path()
    if os.getpid() not in _built and uses_cache and (saved := _entry().load()):
        with suppress(Unavailable):
            _built[os.getpid()] = Compiled(saved, is_recursive=False, is_saved=True)
    return os.getpid() in _built


def code(uses_cache: bool) -> Compiled:
    """Raises `Unavailable`."""
    with _lock:
        if not is_ready(uses_cache):
            from scriptlangs.core.collector import building_trees
            from scriptlangs.pika_strings.native.assembling import assemble

            with building_trees():
                _built[os.getpid()] = built = Compiled(assemble(), is_recursive=False)
            if uses_cache:
                _entry().store(built.saved())
        return _built[os.getpid()]
