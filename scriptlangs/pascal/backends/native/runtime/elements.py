"""The numbers in an array whose type of element is known while building."""

from scriptlangs.core.native.subset import Known, inline, load32, load64, load_float, load_single
from scriptlangs.pascal.backends.native.runtime.shared import Span
from scriptlangs.pascal.model import types

Number = Known[types.Ordinal | types.Real]


@inline
def integer_at(data: Span, index: int, type: Number) -> int:
    """A longint or an int64."""
    address = data.start + index * type.size
    return load64(address) if type.size == 8 else load32(address) << 32 >> 32


@inline
def real_at(data: Span, index: int, type: Number) -> float:
    if isinstance(type, types.Ordinal):
        return float(integer_at(data, index, type))
    address = data.start + index * type.size
    return load_single(address) if type.size == 4 else load_float(address)
