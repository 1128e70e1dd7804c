"""Where the module's code comes from. Python parses a text only once an error or a tracer asks."""

import sys
from collections.abc import Callable, Iterable
from functools import cached_property
from types import FrameType, TracebackType

from scriptlangs.core.run.tracebacks import Standing
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.compiler import Body
from scriptlangs.pika_strings.native.runtime.objects import REST_OF_A_LOOP, WHOLE_TEXT
from scriptlangs.pika_strings.runtime.frames import Frame
from scriptlangs.pika_strings.syntax import nodes


class Origin:
    def __init__(self, source: Source, parse: Callable[[], Body]) -> None:
        self.source = source
        self._parse = parse

    @cached_property
    def _whole(self) -> Body:
        return self._parse()

    @cached_property
    def _literals(self) -> dict[int, nodes.Function | nodes.Lambda]:
        found = walk(self._whole.tree)
        return {each.at: each for each in found if isinstance(each, nodes.Function | nodes.Lambda)}

    def body(self, first: int) -> Body:
        """Of the code with this `first`."""
        return self._whole if first == WHOLE_TEXT else self._whole.literal(self._literals[first])

    def standing(self, first: int, offset: int) -> Standing:
        assert self._whole.tree  # parsing it marks the spans that an error underlines
        title = None if first == REST_OF_A_LOOP else self.body(first).title
        return title, self._whole.source, offset


def mark(origin: Origin, first: int, offset: int, frame: Frame) -> FrameType:
    """A Python frame that stands for one of the module's activations."""
    return sys._getframe()


def insert_marks(fault: BaseException, marks: Iterable[FrameType]) -> None:
    """Into its traceback, under the frame that has just caught it. The innermost comes first."""
    for each in marks:
        assert fault.__traceback__
        fault.__traceback__.tb_next = TracebackType(fault.__traceback__.tb_next, each, 0, 1)
    del fault  # a mark leads back to this frame


def __standing__(python: FrameType, line: int) -> Standing | None:
    """`core.run.tracebacks` asks."""
    if python.f_code is not mark.__code__:
        return None
    variables = python.f_locals
    origin: Origin = variables["origin"]
    return origin.standing(variables["first"], variables["offset"])
