"""Where the module's code comes from. Python parses a text only once an error or a tracer asks."""

import sys
from collections.abc import Callable, Iterable
from functools import cached_property
from types import FrameType, TracebackType

from scriptlangs.core.run.tracebacks import Standing, attach_origin
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings.compiler import Body
from scriptlangs.pika_strings.native.module import Module
from scriptlangs.pika_strings.native.runtime.objects import REST_OF_A_LOOP, WHOLE_TEXT, Code
from scriptlangs.pika_strings.native.runtime.state import (
    BAKING,
    EXPRESSION_SLOT,
    TEMPLATE_SLOT,
    Activation,
)
from scriptlangs.pika_strings.runtime.files import Files
from scriptlangs.pika_strings.runtime.frames import Frame
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.syntax.verbatim import verbatim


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


def point_into_templates(module: Module, fault: BaseException, depth: int, files: Files) -> None:
    """For each expression that the twin of `bake` has at work, down to that depth."""
    field, activation = module.field, module.words[module.register("activation")]
    for _ in range(module.words[module.register("depth")] - depth - 1):
        parent = field(Activation, activation, "parent")
        if field(Code, field(Activation, parent, "code"), "first") == BAKING:
            slots = field(Activation, parent, "base") // 8
            template = module.text(module.words[slots + TEMPLATE_SLOT])
            code = module.text(field(Code, field(Activation, activation, "code"), "text"))
            whole = verbatim(template, files.name_of(template))
            attach_origin(fault, code, whole, module.words[slots + EXPRESSION_SLOT] >> 1)
        activation = parent


def mark(origin: Origin, first: int, offset: int, frame: Frame) -> FrameType:
    """A Python frame that stands for one of the module's activations."""
    return sys._getframe()


def insert_marks(fault: BaseException, marks: Iterable[FrameType]) -> None:
    """Into its traceback, under the frame that has just caught it. The innermost comes first."""
    assert fault.__traceback__
    inner = fault.__traceback__.tb_next
    for each in marks:
        inner = TracebackType(inner, each, 0, 1)
    fault.__traceback__.tb_next = inner


def __standing__(python: FrameType, line: int) -> Standing | None:
    """`core.run.tracebacks` asks."""
    if python.f_code is not mark.__code__:
        return None
    variables = python.f_locals
    origin: Origin = variables["origin"]
    return origin.standing(variables["first"], variables["offset"])
