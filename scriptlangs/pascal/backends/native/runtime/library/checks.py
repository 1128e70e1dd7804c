"""The checks that also change a value."""

import math

from scriptlangs.core.native.subset import as_single, inline
from scriptlangs.pascal.backends.native.runtime.asking import python


@inline
def to_single(value: float) -> float:
    rounded = as_single(value)
    if abs(rounded) == math.inf and rounded != value:
        python.refuse(value)
    return rounded
