"""The functions of reals in `system`."""

from scriptlangs.core.native import subset
from scriptlangs.core.native.runtime.elementary import angles
from scriptlangs.core.native.subset import as_single, inline, truncated
from scriptlangs.pascal.backends.native.runtime import real_functions
from scriptlangs.pascal.backends.native.runtime.asking import python

INT64_LIMIT = 2.0**63

whole_part = real_functions.whole_part
ln, exp = real_functions.ln, real_functions.exp
sin, cos, arctan = real_functions.sin, real_functions.cos, angles.atan


@inline
def _root_of_integer(number: int) -> float:
    """A large qword looks negative."""
    return python.real(number) if number < 0 else subset.square_root(float(number))


root = real_functions.root, _root_of_integer


@inline
def root_of_single(x: float) -> float:
    return as_single(real_functions.root(x))


@inline
def fraction(x: float) -> float:
    return x - truncated(x)


@inline
def within_int64(x: float) -> float:
    if not abs(x) < INT64_LIMIT and x != -INT64_LIMIT:
        python.refuse(x)
    return x


@inline
def trunc(x: float) -> int:
    return int(within_int64(x))


@inline
def nearest(x: float) -> int:
    return int(subset.nearest(within_int64(x)))
