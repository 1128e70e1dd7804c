"""`--engine auto`: the tree is walked until the run proves long, and then the native engine takes
over where it stands. Where that cannot be, Python is generated for what repeats.
"""

import sys
from time import thread_time
from types import FrameType

from scriptlangs.core.run.program import engine_named
from scriptlangs.core.run.watchdog import hold, shielded
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings import walker
from scriptlangs.pika_strings.runtime.frames import Body, Engine, Frame
from scriptlangs.pika_strings.runtime.machine import Machine
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.text.values import Value

# Python gets a part of the time that the native engine takes to start, or to be built first.
PATIENCE_SECONDS, BEFORE_BUILDING_SECONDS = 0.015, 0.1
_SECONDS_A_CHARACTER = 4e-6  # of Python's parser
STEPS_BETWEEN_LOOKS = 20
_MOST_TRIES = 50


def choose_engine(machine: Machine, name: str | None, uses_cache: bool = False) -> None:
    if (name := engine_named(name)) == "native":
        _start(machine, uses_cache)
    elif name == "auto":
        machine.engine = _Trial(machine, uses_cache)


def _start(machine: Machine, uses_cache: bool) -> Engine:
    """Raises `Unavailable`, before it has changed anything."""
    context = machine.context
    with context.uncharged():
        from scriptlangs.pika_strings.native import building
        from scriptlangs.pika_strings.native.engine import NativeEngine
        from scriptlangs.pika_strings.native.module import Module

        code = building.code(uses_cache)
        with shielded():
            module = hold(Module(code))
            context.cleanup.callback(module.close)
    machine.engine = context.own(NativeEngine(module, machine))
    machine.routines.clear()
    return machine.engine


def _is_in_generated_code() -> bool:
    """That holds on to a frame's dictionary, so no variable can move from under it."""
    python: FrameType | None = sys._getframe()
    while python and python.f_code.co_filename != "<script>":
        python = python.f_back
    return python is not None


class _Trial:
    """See `frames.Engine`."""

    def __init__(self, machine: Machine, uses_cache: bool) -> None:
        self._machine = machine
        self._uses_cache = uses_cache
        self._began = thread_time()
        self._steps = self._tries = 0
        self._is_ready: bool | None = None

    def run(self, body: Body, frame: Frame) -> Value | None:
        engine = self._after_a_step()
        return engine.run(body, frame) if engine else None

    def loop_code(self, body: Body, loop: nodes.For) -> walker.LoopCode | None:
        engine = self._after_a_step()
        return engine.loop_code(body, loop) if engine else None

    def compile_file(self, source: Source, title: str) -> Body | None:
        engine = self._consider(len(source.text) * _SECONDS_A_CHARACTER)
        return engine.compile_file(source, title) if engine else None

    def compile_text(self, code: str, name: str, is_function: bool) -> Body | None:
        engine = self._consider(len(code) * _SECONDS_A_CHARACTER)
        return engine.compile_text(code, name, is_function) if engine else None

    def define(self, literal: Body) -> None:
        """The machine remembers it."""

    def pin(self, frame: Frame) -> None:
        """The switch waits until no generated code is at work."""

    def _after_a_step(self) -> Engine | None:
        self._steps += 1
        return None if self._steps % STEPS_BETWEEN_LOOKS else self._consider(0.0)

    def _consider(self, seconds_ahead: float) -> Engine | None:
        """The native engine, if it has now taken over."""
        seconds = thread_time() - self._began + seconds_ahead
        if seconds < PATIENCE_SECONDS or self._machine.trace_level:
            return None
        from scriptlangs.core.native import Unavailable
        from scriptlangs.pika_strings.native import building

        try:
            if self._is_ready is None:
                with self._machine.context.uncharged():
                    self._is_ready = building.is_ready(self._uses_cache)
            if not self._is_ready and seconds < BEFORE_BUILDING_SECONDS:
                return None
            if not _is_in_generated_code():
                return _start(self._machine, self._uses_cache)
            self._tries += 1
        except Unavailable:
            self._tries = _MOST_TRIES
        if self._tries >= _MOST_TRIES:
            self._machine.engine = None
        return None
