"""From text to code. A function is a string, so this also runs while a script does."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache, cached_property, lru_cache
from importlib import import_module
from itertools import pairwise
from types import ModuleType
from typing import TYPE_CHECKING, Any

from scriptlangs.core.syntax.analysis import Analysis, check_source, compiling
from scriptlangs.core.syntax.diagnostics import Diagnostic
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.report import CompileError
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings import walker
from scriptlangs.pika_strings.analysis import analyse
from scriptlangs.pika_strings.checker import check
from scriptlangs.pika_strings.runtime.frames import Code, Frame
from scriptlangs.pika_strings.syntax import nodes, parser
from scriptlangs.pika_strings.syntax.lexer import Extent, Lexer
from scriptlangs.pika_strings.syntax.tracer_calls import sets_tracer
from scriptlangs.pika_strings.syntax.verbatim import EVALUATED, verbatim
from scriptlangs.pika_strings.text.values import Value

if TYPE_CHECKING:
    from scriptlangs.core.python.unit import Unit

# Generating Python takes as long as this many runs of a function, or rounds of a loop, would save.
RUNS_WALKED, ROUNDS_WALKED = 60, 100
# Shapes are looked for in a text of more characters than this, and in all after the first few.
LONG_TEXT, FEW_TEXTS = 8000, 20


class _Count:
    texts = 0  # that this process has compiled for its scripts


class Body:
    """A script, function or lambda. Its tree is walked until it has run often enough.

    If that has batches, `extent` says how to parse the whole of it.
    """

    def __init__(
        self, source: Source, tree: Node, text: str, title: str, extent: Extent | None = None
    ) -> None:
        self.source = source
        self.text = text
        self.title = title
        self.start = tree.at if isinstance(tree, nodes.Script) else 0  # of its code in the source
        self.end = len(source.text)
        self.sets_tracer = sets_tracer(text, source, is_main=not title)
        self.is_generated = False
        self._walked = tree
        self._extent = extent
        self._runs = 0
        self._literals: dict[int, Body] = {}  # by offset
        self._loops: dict[Node, walker.LoopCode | int] = {}  # the code, or the rounds so far

    @cached_property
    def tree(self) -> Node:
        return _parse(self.source, self._extent) if self._extent else self._walked

    def parsed(self) -> "Body":
        return self

    def code(self, frame: Frame) -> Value:
        """The first tier. `generate` puts the second in this method's place."""
        if engine := frame.machine.engine:
            if (value := engine.run(self, frame)) is not None:
                return value
        else:
            self._runs += 1
            if self._runs > RUNS_WALKED:
                return self.generate()(frame)
        return walker.run(self._walked, frame, self)

    def generate(self) -> Code:
        """Move to the second tier."""
        if not self.is_generated:
            self.__dict__["code"] = self._generated()
            self.is_generated = True
        return self.code

    def _generated(self) -> Code:
        code: Code = _load(*self.translate())
        return code

    def translate(self) -> tuple["Unit", list["Body"]]:
        """The Python, and the functions and lambdas that are written directly in this body."""
        from scriptlangs.pika_strings import codegen

        unit, literals = codegen.generate(self.source, self.tree, self.title)
        return unit, [self.literal(each) for each in literals]

    def literal(self, node: nodes.Function | nodes.Lambda) -> "Body":
        if node.at not in self._literals:
            text = self.source.text[node.start : node.end]
            body = self._literals[node.at] = Body(self.source, node.body, text, node.name)
            body.start, body.end = node.start, node.end
        return self._literals[node.at]

    def loop_code(self, node: nodes.For, frame: Frame) -> walker.LoopCode | None:
        """Counts a round. There is code once the loop has had enough of them."""
        if engine := frame.machine.engine:
            return engine.loop_code(self, node)
        known = self._loops.get(node, 0)
        if not isinstance(known, int):
            return known
        if known < ROUNDS_WALKED:
            self._loops[node] = known + 1
            return None
        from scriptlangs.pika_strings import codegen

        unit, literals = codegen.generate_loop(self.source, node)
        code: walker.LoopCode = _load(unit, [*map(self.literal, literals)])
        self._loops[node] = code
        return code


def _load(unit: "Unit", literals: list[Body]) -> Any:
    from scriptlangs.pika_strings import codegen
    from scriptlangs.pika_strings.runtime.namespace import NAMESPACE

    return unit.execute({**NAMESPACE, codegen.LITERALS: literals})[codegen.ENTRY]


def compile_script(source: Source) -> tuple[Body, Sequence[Diagnostic]]:
    """The user's own script, and its warnings. Raises `CompileError` with every error."""
    if len(source.text) > LONG_TEXT and (tree := _faultless_in_batches(source)):
        return Body(source, tree, source.text, "", "script"), []
    analysis = analyse(source)
    return Body(source, analysis.checked(), source.text, ""), analysis.diagnostics


def _faultless_in_batches(source: Source) -> nodes.Script | None:
    """The checker sees the first statements of each shape. Leaving out the others can only give
    it more to say, and whatever it says is left to a full analysis.
    """
    from scriptlangs.pika_strings.batches import Shapes, parse_around

    with compiling(source):
        batches = Shapes(for_checker=True).batches(source)
    if sum(batch.end - batch.start for batch in batches) < len(source.text) / 2:
        return None
    analysis = Analysis(source, lambda report: parse_around(batches, report, "script"), check)
    if analysis.diagnostics:
        return None
    script = analysis.checked()
    may_be_unused = any(  # the checker judges that by the next statement
        isinstance(item, nodes.Binary | nodes.Name) and isinstance(following, nodes.Batch)
        for item, following in pairwise(script.items)
    )
    return None if may_be_unused else script


def compile_file(source: Source, title: str, extent: Extent = "file") -> Body:
    """A file that a script runs. Raises `CompileError` at the first error."""
    check_source(source)
    _Count.texts += 1
    is_worth_it = len(source.text) > LONG_TEXT or _Count.texts > FEW_TEXTS
    if is_worth_it and (tree := _in_batches(source, extent)):
        return Body(source, tree, source.text, title, extent)
    return Body(source, _parse(source, extent), source.text, title)


def _in_batches(source: Source, extent: Extent) -> Node | None:
    batches = _batches()
    found = batches.SEEN.batches(source)
    if not found:
        return None
    if found[0].end - found[0].start == len(source.text):
        return nodes.Script(0, [nodes.Batch(0, found[0].run)])
    with suppress(CompileError), compiling(source) as report:
        tree: Node = batches.parse_around(found, report, extent)
        return tree
    return None


@cache
def _batches() -> ModuleType:
    """An `import` statement would cost a tenth of what a short text does."""
    return import_module("scriptlangs.pika_strings.batches")


def _parse(source: Source, extent: Extent) -> nodes.Script:
    with compiling(source) as report:
        return parser.parse(Lexer(report, extent))


@lru_cache(maxsize=2048)
def compile_text(text: str, filename: str) -> Body:
    """A string that a script holds. Raises `CompileError` at the first error."""
    return compile_file(verbatim(text, filename), EVALUATED, "text")


def evaluate_by_shape(code: str, frame: Frame) -> Value | None:
    """Runs a statement of a known shape without compiling it. None if it is no such text."""
    if _Count.texts < FEW_TEXTS:
        return None
    value: Value | None = _batches().SEEN.evaluate(code, frame)
    return value


def python_text(body: Body) -> str:
    """The Python of a body and of all those inside it, for people to read."""
    parts, pending = [], [body]
    while pending:
        body = pending.pop()
        unit, literals = body.translate()
        place = body.source.locate(body.tree.at)
        parts.append(f"# {body.title or 'the script'!r} at line {place.line}\n{unit.python()}")
        pending += reversed(literals)
    return "\n\n".join(parts)
