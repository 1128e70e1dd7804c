"""Runs statements of recurring shapes without parsing them: data files, and code built by a script.

Each shape has one Python function, which is given the words of a statement. The parser reads the
rest of the text, with gaps where those statements stand.
"""

import re
from collections.abc import Callable
from types import FrameType

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.run.tracebacks import STANDING_KEY, Standing
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.nodes import Node, walk
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings import codegen
from scriptlangs.pika_strings.codegen.expressions import FIRST
from scriptlangs.pika_strings.codegen.statements import BATCH
from scriptlangs.pika_strings.runtime.frames import Frame
from scriptlangs.pika_strings.runtime.namespace import NAMESPACE
from scriptlangs.pika_strings.runtime.support import Result, Unread
from scriptlangs.pika_strings.syntax import nodes, parser, shapes
from scriptlangs.pika_strings.syntax.lexer import Extent, Lexer
from scriptlangs.pika_strings.syntax.verbatim import EVALUATED, verbatim
from scriptlangs.pika_strings.text.values import Value

# Making a shape takes about as long as parsing this many of its statements.
SIGHTINGS_PARSED = 12

_LONGEST_SKELETON, _MOST_SKELETONS = 1000, 4096
_BLANK = " \t\r\n" + shapes.COMMENT
_LAST = ";"  # after the skeleton of a text's last statement, whose result is read at once
_may_set_tracer = re.compile("trace|debug|profile").search

_ShapeCode = Callable[[Frame, Result, list[Value], int, "Batch | str"], Result]
_Shape = tuple[_ShapeCode, int]  # with the count of its words


class Batch:
    """Statements that follow each other, from the offset `start` to `end`."""

    __slots__ = ("end", "shapes", "source", "start", "values")

    def __init__(
        self, source: Source, start: int, end: int, shapes: list[_Shape], values: list[Value]
    ) -> None:
        self.source = source
        self.start = start
        self.end = end
        self.shapes = shapes
        self.values = values

    def run(self, frame: Frame, result: Result) -> Result:
        if engine := frame.machine.engine:
            engine.pin(frame)
        values, first = self.values, 0
        for code, count in self.shapes:
            result = code(frame, result, values, first, self)
            first += count
        return result


class Shapes:
    """The skeletons that have been seen. With `for_checker`, a shape is one that the checker has
    the same to say of, whatever its words.
    """

    def __init__(self, for_checker: bool = False) -> None:
        self._for_checker = for_checker
        self._known: dict[str, _Shape] = {}
        self._sightings: dict[str, int] = {}

    def evaluate(self, code: str, frame: Frame) -> Value | None:
        """The value of a text that is one statement of a known shape; None for any other."""
        skeleton, words, marks = shapes.take_apart(code)
        shape = self._known.get(skeleton[0] + _LAST) if len(skeleton) == 1 else None
        if shape is None:
            return None
        try:
            values = shapes.values_of(words, marks)
        except RunError:
            return None
        result = shape[0](frame, "", values, 0, code)
        return frame.read(result.identifier) if isinstance(result, Unread) else result

    def batches(self, source: Source) -> list[Batch]:
        """Nothing shows yet that the text between them ends where they start."""
        skeletons, words, marks = shapes.take_apart(source.text)
        while skeletons and not skeletons[-1].strip(_BLANK):
            skeletons.pop()
        if not skeletons:
            return []
        skeletons[-1] += _LAST
        try:
            if None in (found := [*map(self._known.get, skeletons)]):
                return self._find(source, skeletons, words, marks)
            values = shapes.values_of(words, marks)
        except RunError:
            return []
        return [Batch(source, 0, len(source.text), [*filter(None, found)], values)]

    def _find(
        self, source: Source, skeletons: list[str], words: list[str], marks: str
    ) -> list[Batch]:
        batches, known = [], self._known
        index = word = offset = depth = 0
        row: list[_Shape] = []
        while index < len(skeletons):
            # What has ended a row is no shape, and neither is what stands in brackets.
            stop = index if row or depth else len(skeletons)
            first_index, first_word, start, row = index, word, offset, []
            for index in range(first_index, stop):
                if not (shape := known.get(skeletons[index]) or self._sight(skeletons[index])):
                    break
                row.append(shape)
                word += shape[1]
            index = first_index + (len(row) or 1)
            if not row:
                count = skeletons[first_index].count
                word += sum(map(count, shapes.MARKS))
                depth += sum(map(count, "([{")) - sum(map(count, ")]}"))
            used = words[first_word:word]
            offset += sum(map(len, skeletons[first_index:index])) + index - first_index
            offset += sum(map(len, used)) - len(used)
            if row:
                end = offset if index < len(skeletons) else len(source.text)
                values = shapes.values_of(used, marks[first_word:word])
                batches.append(Batch(source, start, end, row, values))
        return batches

    def _sight(self, skeleton: str) -> _Shape | None:
        if len(skeleton) > _LONGEST_SKELETON or _may_set_tracer(skeleton):
            return None
        if len(self._sightings) > _MOST_SKELETONS:
            self._sightings.clear()
            self._known.clear()
        earlier = self._sightings.get(skeleton, 0)
        self._sightings[skeleton] = earlier + 1
        if earlier != max(SIGHTINGS_PARSED, self._for_checker):  # the checker must see one
            return None
        sample = shapes.Sample(skeleton.removesuffix(_LAST))
        statement = sample.statement()
        if statement is None or (self._for_checker and not _is_checked_by_shape(statement)):
            return None
        shape = self._known[skeleton] = _generate(sample, statement, skeleton.endswith(_LAST))
        return shape


def __standing__(python: FrameType, line: int) -> Standing | None:
    """`Shapes.evaluate` is a call in the script's stack; `core.run.tracebacks` asks."""
    if python.f_code is not Shapes.evaluate.__code__:
        return None
    return EVALUATED, verbatim(python.f_locals["code"]), 0


def _is_checked_by_shape(statement: Node) -> bool:
    return isinstance(statement, nodes.Assign | nodes.Call) and not any(
        isinstance(node, nodes.Compound)
        or isinstance(getattr(node, "callee", None), nodes.BlankName)
        for node in walk(statement)
    )


def _generate(sample: shapes.Sample, statement: Node, is_last: bool) -> _Shape:
    def standing(python: FrameType, line: int) -> Standing | None:
        """The statement is parsed after all, so that the error's operation can be underlined."""
        if FIRST not in python.f_locals:  # a limit has come before the statement began
            return None
        batch: Batch | str = python.f_locals[BATCH]
        if isinstance(batch, str):
            batch = Batch(verbatim(batch), 0, len(batch), [], [])
        source, first = batch.source, python.f_locals[FIRST]
        real = shapes.word_offsets(source.text[batch.start : batch.end])[2 * first :]
        with compiling(source) as report:
            parser.end_of(report, "expression", batch.start + real[0] - sample.offsets[0])
        # The place is as far from a word's edge in the statement as it is in the sample.
        edge = max(sum(offset < line for offset in sample.offsets[:-1]) - 1, 0)
        return None, source, batch.start + real[edge] + line - 1 - sample.offsets[edge]

    unit = codegen.generate_shape(sample.source, statement, is_last)
    own = {STANDING_KEY: standing, shapes.with_minus.__name__: shapes.with_minus}
    return unit.execute(NAMESPACE | own)[codegen.ENTRY], len(sample.marks)


def parse_around(batches: list[Batch], report: Report, extent: Extent) -> nodes.Script:
    """The tree, with a node for each batch. If one is not between statements, the whole tree."""
    gaps = {batch.start: batch.end for batch in batches}
    lexer = Lexer(report, extent, gaps.pop(0, 0))
    lexer.gaps = gaps
    script = parser.parse(lexer)
    if gaps:
        return parser.parse(Lexer(report, extent))
    script.items += [nodes.Batch(batch.start, batch.run) for batch in batches]
    script.items.sort(key=lambda item: item.at)
    return script


# What scripts have run or evaluated. Like the compiled texts, it is shared by all runs.
SEEN = Shapes()
