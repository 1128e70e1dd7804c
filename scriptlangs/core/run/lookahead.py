"""Taking what a run has read ahead of its standard input, and putting input back."""

import io
import select
import sys

from scriptlangs.core.run.context import Context
from scriptlangs.core.run.streams import Tap, descriptor_of


def tap_of(context: Context) -> Tap:
    tap = context.stdin.raw
    assert isinstance(tap, Tap)
    return tap


def take_buffered(context: Context) -> bytes:
    """All that has left the stream and has not been read. This never waits."""
    tap = tap_of(context)
    tap.is_shut = True
    try:
        return context.stdin.read()
    finally:
        tap.is_shut = False


def put_back(context: Context, data: bytes) -> None:
    """Make `data` the next to be read."""
    tap_of(context).returned = io.BytesIO(data + take_buffered(context))


def input_comes_within(context: Context, seconds: float) -> bool:
    """Whether there is more to read, or the end, by then. True where that cannot be told."""
    put_back(context, buffered := take_buffered(context))
    if buffered or sys.platform == "win32" or (source := descriptor_of(context.stdin)) is None:
        return True
    return bool(select.select([source], [], [], seconds)[0])
