"""The script's call stack, read from the frames of generated code."""

from collections.abc import Iterable
from types import FrameType, TracebackType
from typing import Any, NamedTuple

from scriptlangs.core.python.unit import UNIT_KEY
from scriptlangs.core.syntax.source import Position, Source

# A frame of generated code, and the offset in the script at which it stands.
Standing = tuple[FrameType, int]


class Call(NamedTuple):
    """An active call, or the top level.

    `frames` are those of its Python function and then of that one's helpers. `activation` is
    what `Adapter.activation` gives while this call is the innermost.
    """

    title: str
    source: Source
    offset: int
    frames: tuple[FrameType, ...]
    activation: object

    @property
    def position(self) -> Position:
        return self.source.locate(self.offset)

    def python_locals(self) -> dict[str, Any]:
        return {name: each for frame in self.frames for name, each in frame.f_locals.items()}


def title_of(frame: FrameType) -> str | None:
    title: str | None = frame.f_globals[UNIT_KEY].titles.get(frame.f_code.co_name)
    return title


def is_generated(frame: FrameType) -> bool:
    return UNIT_KEY in frame.f_globals


def standing(frame: FrameType | None, outermost: FrameType | None = None) -> list[Standing]:
    """The generated frames from the outermost down to this one."""
    found = []
    while frame:
        if is_generated(frame) and (line := frame.f_lineno):
            found.append((frame, line - 1))
        frame = None if frame is outermost else frame.f_back
    return found[::-1]


def standing_at_fault(traceback: TracebackType | None) -> list[Standing]:
    """Where a fault that is being handled began. If it was raised again, the first time counts."""
    found = standing(traceback.tb_frame.f_back) if traceback else []
    depths: dict[FrameType, int] = {}
    while traceback:
        frame = traceback.tb_frame
        if is_generated(frame) and (line := traceback.tb_lineno):
            del found[depths.get(frame, len(found)) :]
            depths[frame] = len(found)
            found.append((frame, line - 1))
        traceback = traceback.tb_next
    return found


def calls_of(frames: Iterable[Standing]) -> list[Call]:
    """The innermost first. A function without a title is a helper of the one that called it."""
    calls: list[Call] = []
    for frame, offset in frames:
        source, title = frame.f_globals[UNIT_KEY].source, title_of(frame)
        if title is not None:
            calls.append(Call(title or "the script", source, offset, (frame,), frame))
        elif calls:
            outer = calls[-1]
            calls[-1] = Call(outer.title, source, offset, (*outer.frames, frame), outer.activation)
        else:
            calls.append(Call("the script", source, offset, (frame,), None))
    return calls[::-1]
