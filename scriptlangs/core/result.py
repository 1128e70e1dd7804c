"""What a run produced."""

from typing import NamedTuple


class Result(NamedTuple):
    """`stdout` and `stderr` are empty where the run was given a stream to write to.

    Bytes that are not UTF-8 stand in them as Python's `surrogateescape` code points.
    """

    stdout: str
    stderr: str
    exit_code: int
