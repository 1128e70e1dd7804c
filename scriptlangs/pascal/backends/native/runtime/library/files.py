"""Moving about in a file that is wholly in its window."""

from scriptlangs.core.native.subset import below
from scriptlangs.pascal.backends.native.runtime.asking import python
from scriptlangs.pascal.backends.native.runtime.files import File


def seek(file: int, position: int) -> None:
    record = File(file)
    if (
        record.unit
        and below(position, 1 << 31)
        and record.whole + position * record.unit <= record.limit
    ):
        record.position = record.whole + position * record.unit
    else:
        python.do(file, position)


def position(file: int) -> int:
    record = File(file)
    return (record.position - record.whole) // record.unit if record.unit else python.integer(file)


def size(file: int) -> int:
    record = File(file)
    return (record.limit - record.whole) // record.unit if record.unit else python.integer(file)
