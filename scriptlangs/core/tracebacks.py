"""Reads the script's position and call stack from a Python traceback."""

from itertools import groupby
from types import TracebackType

from scriptlangs.core.errors import Frame, RunError
from scriptlangs.core.unit import UNIT_KEY, Unit

# Of a long stack this many frames are kept at each end.
_KEPT_FRAMES = 10


def locate(error: RunError, traceback: TracebackType | None) -> None:
    """Fill in the error's position and stack, unless it has them."""
    calls: list[tuple[str, Unit, int]] = []
    while traceback is not None:
        frame = traceback.tb_frame
        unit = frame.f_globals.get(UNIT_KEY)
        if unit is not None and traceback.tb_lineno:
            title = unit.titles.get(frame.f_code.co_name)
            if title is None:  # a helper of the function that called it
                title = calls.pop()[0] if calls else ""
            calls.append((title, unit, traceback.tb_lineno - 1))
        traceback = traceback.tb_next
    if not calls or error.stack:
        return

    runs = [(call, len(list(same))) for call, same in groupby(reversed(calls))]
    if len(runs) > 2 * _KEPT_FRAMES + 1:
        (_, unit, offset), _ = runs[_KEPT_FRAMES]
        skipped = sum(count for _, count in runs[_KEPT_FRAMES:-_KEPT_FRAMES])
        runs[_KEPT_FRAMES:-_KEPT_FRAMES] = [(("other calls", unit, offset), skipped)]
    error.stack = [
        Frame(title or "the script", unit.source.locate(offset), count)
        for (title, unit, offset), count in runs
    ]
    error.position = error.position or error.stack[0].position
