"""Runs a machine's code in the module, and serves what that asks of Python."""

from collections.abc import Callable, Iterator
from functools import partial
from types import FrameType

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings import walker
from scriptlangs.pika_strings.compiler import Body, compile_file, compile_text
from scriptlangs.pika_strings.native.lines import LinesAhead
from scriptlangs.pika_strings.native.module import Module
from scriptlangs.pika_strings.native.origins import Origin, insert_marks, mark, point_into_templates
from scriptlangs.pika_strings.native.runtime import objects, state
from scriptlangs.pika_strings.native.runtime.objects import (
    INSTRUCTION_SIZE,
    REST_OF_A_LOOP,
    WHOLE_TEXT,
    Code,
    Instruction,
)
from scriptlangs.pika_strings.native.runtime.state import Activation
from scriptlangs.pika_strings.native.views import Frames
from scriptlangs.pika_strings.runtime import frames, operators, support
from scriptlangs.pika_strings.runtime.frames import Frame
from scriptlangs.pika_strings.runtime.machine import Machine, as_script_error
from scriptlangs.pika_strings.runtime.support import Result
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.syntax.tracer_calls import sets_tracer
from scriptlangs.pika_strings.syntax.verbatim import EVALUATED, verbatim
from scriptlangs.pika_strings.text.values import Value, integer, number, text, truth

_UNNAMED = "<evaluated>"
_FAULTS: dict[int, Callable[[Frame, Value], object]] = {
    state.NUMBER: lambda frame, subject: number(subject),
    state.INTEGER: lambda frame, subject: integer(subject),
    state.TRUTH: lambda frame, subject: truth(subject),
    state.READ: lambda frame, subject: frame.read(text(subject)),
    state.READ_OWN: lambda frame, subject: frame.read(text(subject), False),
    state.WRITE: lambda frame, subject: frame.write(text(subject), ""),
    state.LVALUE: lambda frame, subject: support.lvalue(subject),
    state.DIVISION: lambda frame, subject: operators.divide_whole(0, 0),
}


class _NativeBody:
    """A text that only the module has read. It is asked for its code at each run."""

    sets_tracer, is_generated = False, True

    def __init__(
        self,
        engine: "NativeEngine",
        text: str,
        find_code: Callable[[], int],
        parse: Callable[[], Body],
    ) -> None:
        self.text = text
        self.parsed = parse
        self.code = lambda frame: engine.run_once(find_code(), frame, parse)


class NativeEngine:
    """See `frames.Engine`."""

    def __init__(self, module: Module, machine: Machine) -> None:
        self._module = module
        self._machine = machine
        self._frames = Frames(module, machine)
        self._lines = LinesAhead(module, machine)
        self._origins: list[Origin] = []
        self._numbers: dict[object, int] = {}  # of the origins, by their body or their file
        self._codes: dict[object, int] = {}  # of parsed bodies and their loops; 0 where it gave up
        self._defined: set[Body] = set()
        self._loaded: object = None
        self._request, self._subject, self._frame, self._depth = map(
            module.register, ("request", "subject", "frame", "depth")
        )
        self._callee, self._arguments, self._count = map(
            module.register, ("callee", "arguments", "count")
        )
        self._is_tracing, self._are_bytes, self._last_loaded = map(
            module.register, ("is_tracing", "are_bytes", "last_loaded")
        )
        for literal in machine.literals.values():
            self.define(literal)

    # From text to code

    def _number_of(self, key: object, source: Source, parse: Callable[[], Body]) -> int:
        if key not in self._numbers:
            self._origins.append(Origin(source, parse))
            self._numbers[key] = len(self._origins)
        return self._numbers[key]

    def _compile(self, origin: int, source: Source, start: int, end: int, first: int) -> int:
        string = self._module.new_string(source.text[start:end])
        return self._module.enter("compile_text", string, origin, start, first)

    def _code_for(self, body: Body, part: nodes.For | None = None) -> int:
        key = part or body
        if key not in self._codes:
            origin = self._number_of(body, body.source, body.parsed)
            start, end = part.span if part else (body.start, body.end)
            first = REST_OF_A_LOOP if part else WHOLE_TEXT
            self._codes[key] = self._compile(origin, body.source, start, end, first)
        return self._codes[key]

    def define(self, literal: frames.Body) -> None:
        assert isinstance(literal, Body)
        if literal not in self._defined:
            self._defined.add(literal)
            code = 0 if literal.sets_tracer else self._code_for(literal)
            if code:
                self._module.set_half(Code, code, "kind", objects.INSTRUCTIONS)
            self._module.enter("define", self._module.new_string(literal.text), code)

    def compile_file(self, source: Source, title: str) -> frames.Body | None:
        start = len(source.text.partition("\n")[0]) if source.text.startswith("#!") else 0
        return self._compile_named(source, start, partial(compile_file, source, title))

    def _compile_named(
        self, source: Source, start: int, parse: "partial[Body]"
    ) -> frames.Body | None:
        origin = self._number_of((source.filename, source.text, parse.args[1:]), source, parse)
        compile_it = partial(self._compile, origin, source, start, len(source.text), WHOLE_TEXT)
        codes = [compile_it()]
        if not codes[0]:
            return None
        may_trace = self._module.field(Code, codes[0], "kind") == objects.MAY_TRACE
        if may_trace and sets_tracer(source.text, source):
            self._module.enter("drop_code", codes[0])
            return None
        return _NativeBody(self, source.text, lambda: codes.pop() if codes else compile_it(), parse)

    def compile_text(self, code: str, name: str, is_function: bool) -> frames.Body | None:
        module, parse = self._module, partial(compile_text, code, name)
        if name != _UNNAMED:
            return self._compile_named(verbatim(code, name), 0, parse)

        def find_code() -> int:
            return module.enter("code_of", module.word(code), is_function)

        if not (address := find_code()):
            return None
        kind, first = (module.field(Code, address, each) for each in ("kind", "first"))
        origin = None if kind == objects.HOSTS else self._origin_of(address)
        if origin and kind == objects.MAY_TRACE and not sets_tracer(code, origin.source):
            module.set_half(Code, address, "kind", kind := objects.INSTRUCTIONS)
        module.enter("drop_code", address)
        if origin and kind == objects.INSTRUCTIONS:
            return _NativeBody(self, code, find_code, partial(origin.body, first))
        return origin.body(first) if origin else None

    def _origin_of(self, code: int) -> Origin:
        module = self._module
        if number := module.field(Code, code, "origin"):
            return self._origins[number - 1]
        spelling = module.text(module.field(Code, code, "text"))
        source = verbatim(spelling, _UNNAMED)
        return Origin(source, partial(compile_file, source, EVALUATED, "text"))

    # Running

    def pin(self, frame: Frame) -> None:
        self._frames.address_of(frame)

    def run(self, body: frames.Body, frame: Frame) -> Value | None:
        assert isinstance(body, Body)
        code = self._code_for(body)
        if not code and frame.closure:
            self.pin(frame)
        return support.settle(frame, self._run(code, frame)) if code else None

    def run_once(self, code: int, frame: Frame, parse: Callable[[], Body]) -> Value:
        """It takes over the count of the code."""
        if not code:
            return parse().code(frame)
        try:
            return support.settle(frame, self._run(code, frame))
        finally:
            self._module.enter("drop_code", code)

    def loop_code(self, body: frames.Body, loop: nodes.For) -> walker.LoopCode | None:
        assert isinstance(body, Body)
        code = self._code_for(body, loop)
        return partial(self._run, code) if code else None

    def _run(self, code: int, frame: Frame, *results: Result) -> Result:
        module = self._module
        depth = module.words[self._depth]
        try:
            if not module.enter("begin", code, self._frames.address_of(frame)):
                raise RecursionError
            for each in results:
                module.enter("give", module.word(each))
            return self._serve()
        except BaseException as fault:
            if not isinstance(fault, MemoryError):
                point_into_templates(module, fault, depth, self._machine.files)
                insert_marks(fault, list(self._marks(depth)))
            module.enter("unwind", depth)
            module.words[self._request] = 0
            self._catch_up()
            raise

    def _serve(self) -> Result:
        module, words = self._module, self._module.words
        self._tell_settings()
        request = module.enter("resume")
        while True:
            words[self._request] = 0
            subject = module.take(words[self._subject])
            self._catch_up()
            if request == state.DONE:
                return subject
            try:
                if request == state.CALL:
                    arguments = words[self._arguments]
                    result = self._call(support.settle(self._machine.root, subject), arguments)
                    self._tell_settings()
                    if subject == "<input>":
                        self._lines.lend()
                    request = module.enter("answer", arguments, module.word(result))
                    continue
                if request == state.TOO_DEEP:
                    raise RecursionError
                if request != state.PAUSE:
                    self._fail(request, subject)
            except (RunError, KeyError) as fault:
                if not module.enter("can_catch"):
                    raise
                module.enter("catch", module.word(as_script_error(fault).message))
                self._tell_settings()
            request = module.enter("resume")

    def _call(self, function: Value, first: int) -> Value:
        module, words = self._module, self._module.words
        given = words[first // 8 : first // 8 + words[self._count]].tolist()
        callee = module.text(words[self._callee]) if words[self._callee] else None
        caller = self._frames.at(words[self._frame])
        return frames.call(caller, callee, [*map(module.argument, given)], function)

    def _fail(self, request: int, subject: Result) -> None:
        frame = self._frames.at(self._module.words[self._frame])
        _FAULTS[request](frame, support.settle(frame, subject))
        raise AssertionError(
            f"Python sees no fault in what the module's request {request} is about"
        )

    def _catch_up(self) -> None:
        """With what the module has read and printed."""
        self._lines.settle()
        if data := self._module.take_printed():
            self._machine.context.stdout.write(data)

    def _tell_settings(self) -> None:
        machine, module, words = self._machine, self._module, self._module.words
        words[self._is_tracing], words[self._are_bytes] = (
            machine.trace_level,
            machine.files.are_bytes,
        )
        if (loaded := machine.files.last_loaded) is not self._loaded and loaded:
            old, words[self._last_loaded] = words[self._last_loaded], module.word(loaded[0])
            self._loaded = loaded
            if old:
                module.enter("drop", old)

    def _marks(self, depth: int) -> Iterator[FrameType]:
        """Marks for the script's calls, from which an error gets its place, stack and hint."""
        field, scene, origins = self._module.field, None, {}
        for code, frame, instruction in self._activations(depth):
            if field(Code, code, "kind") != objects.TWIN:
                if code not in origins:
                    origins[code] = self._origin_of(code)
                scene = scene or self._frames.snapshot(self._frames.at(frame))
                place = field(Code, code, "first"), field(Instruction, instruction, "at")
                yield mark(origins[code], *place, scene)

    def _activations(self, depth: int) -> Iterator[tuple[int, int, int]]:
        """The innermost first, down to that depth."""
        module, field = self._module, self._module.field
        activation, following = (module.words[module.register(it)] for it in ("activation", "next"))
        for _ in range(module.words[self._depth] - depth):
            code = field(Activation, activation, "code")
            instruction = max(following - INSTRUCTION_SIZE, field(Code, code, "start"))
            yield code, field(Activation, activation, "frame"), instruction
            following = field(Activation, activation, "next")
            activation = field(Activation, activation, "parent")
