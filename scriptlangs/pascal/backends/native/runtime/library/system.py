"""`ioresult`, which programs call after each read."""

from scriptlangs.core.native.subset import inline, load64
from scriptlangs.pascal.backends.native.protocol import HAS_ERROR, WRITES_FILES
from scriptlangs.pascal.backends.native.runtime.asking import python


@inline
def last_error() -> int:
    return python.integer() if load64(HAS_ERROR) | load64(WRITES_FILES) else 0
