"""Finds the script's position and call stack for an error."""

from collections.abc import Callable
from itertools import groupby
from types import FrameType, TracebackType

from scriptlangs.core.python.unit import UNIT_KEY
from scriptlangs.core.run.outcomes import Frame, RunError
from scriptlangs.core.syntax.source import Position, Source

# The title of a function, and where in a script it stands.
Call = tuple[str, Source, int]
# The same for one Python frame, which has no title if it only helps the one that called it.
Standing = tuple[str | None, Source, int]

# Code that stands for more than one place has a function of this name among its globals. It is
# given a frame and the frame's line.
STANDING_KEY = "__standing__"

# Of a long stack this many frames are kept at each end.
_KEPT_FRAMES = 10
_CALLS_KEY, _EXCERPTS_KEY = "script_calls", "script_excerpts"


def attach(fault: BaseException, calls: list[Call]) -> None:
    """For calls that were no Python frames, the outermost first."""
    fault.__dict__.setdefault(_CALLS_KEY, calls)


def attach_origin(fault: BaseException, code: str, whole: Source, start: int) -> None:
    """The code that failed was compiled by itself, but stands in `whole` at `start`."""
    fault.__dict__.setdefault(_EXCERPTS_KEY, {}).setdefault(code, (whole, start))


def _position(fault: BaseException, source: Source, offset: int) -> Position:
    whole, start = fault.__dict__.get(_EXCERPTS_KEY, {}).get(source.text, (source, 0))
    position: Position = whole.locate(start + offset)
    return position


def locate(error: RunError, fault: BaseException) -> None:
    """Fill in the error's position and stack, unless it has them."""
    calls = fault.__dict__.pop(_CALLS_KEY, None) or _calls_in(fault.__traceback__)
    if not calls or error.stack:
        return
    runs = [(call, len(list(same))) for call, same in groupby(reversed(calls))]
    if len(runs) > 2 * _KEPT_FRAMES + 1:
        (_, source, offset), _ = runs[_KEPT_FRAMES]
        skipped = sum(count for _, count in runs[_KEPT_FRAMES:-_KEPT_FRAMES])
        runs[_KEPT_FRAMES:-_KEPT_FRAMES] = [(("other calls", source, offset), skipped)]
    error.stack = [
        Frame(title or "the script", _position(fault, source, offset), count)
        for (title, source, offset), count in runs
    ]
    if error.position is None:
        _, source, offset = calls[-1]
        start, end = source.operation_at(offset)
        error.position = error.stack[0].position
        error.spelling = source.spelling(start, offset), source.spelling(offset, end)


def standing_of(traceback: TracebackType) -> Standing | None:
    """Where in a script the traceback's first frame stands, if it runs one."""
    frame, line = traceback.tb_frame, traceback.tb_lineno
    ask: Callable[[FrameType, int], Standing | None] | None = frame.f_globals.get(STANDING_KEY)
    if ask is not None:
        return ask(frame, line)
    unit = frame.f_globals.get(UNIT_KEY)
    if unit is None or not line:
        return None
    return unit.titles.get(frame.f_code.co_name), unit.source, line - 1


def _calls_in(traceback: TracebackType | None) -> list[Call]:
    """A frame that has raised the fault again is there twice, and its first raising counts."""
    calls: list[Call] = []
    depths: dict[FrameType, int] = {}
    while traceback is not None:
        frame = traceback.tb_frame
        if place := standing_of(traceback):
            title, source, offset = place
            if frame in depths and depths[frame] < len(calls):
                title = calls[depths[frame]][0]
                del calls[depths[frame] :]
            elif title is None:  # a helper of the function that called it
                title = calls.pop()[0] if calls else ""
            depths[frame] = len(calls)
            calls.append((title, source, offset))
        traceback = traceback.tb_next
    return calls
