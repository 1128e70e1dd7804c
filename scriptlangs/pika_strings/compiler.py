"""From text to code. A function is a string, so this also runs while a script does."""

from functools import cached_property, lru_cache
from typing import NamedTuple

from scriptlangs.core.python.unit import Unit
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings import codegen
from scriptlangs.pika_strings.runtime.frames import Code
from scriptlangs.pika_strings.runtime.support import NAMESPACE
from scriptlangs.pika_strings.syntax import parser


class Body:
    """A script, function or lambda. Its Python is generated when it is first needed."""

    def __init__(self, source: Source, tree: Node, text: str, title: str) -> None:
        self.source = source
        self.tree = tree
        self.text = text
        self.title = title

    def translate(self) -> tuple[Unit, list["Body"]]:
        """The Python, and the functions and lambdas that are written directly in this body."""
        unit, literals = codegen.generate(self.source, self.tree, self.title)
        text = self.source.text
        return unit, [
            Body(self.source, each.body, text[each.start : each.end], each.name)
            for each in literals
        ]

    @cached_property
    def code(self) -> Code:
        unit, literals = self.translate()
        code: Code = unit.execute({**NAMESPACE, codegen.LITERALS: literals})[codegen.ENTRY]
        return code


class Script(NamedTuple):
    body: Body
    decodes_utf8: bool


def script_start(source: Source) -> int:
    """The offset after a `#!` line, if the file has one."""
    return len(source.text.partition("\n")[0]) if source.text.startswith("#!") else 0


def compile_file(source: Source, title: str = "") -> Script:
    """Raises `CompileError`."""
    return _compile(source, script_start(source), title)


@lru_cache(maxsize=2048)
def compile_text(text: str, filename: str) -> Script:
    """Compile a string that a script holds. Raises `CompileError`."""
    return _compile(_verbatim(text, filename), 0, "evaluated code")


def _compile(source: Source, start: int, title: str) -> Script:
    with compiling(source) as report:
        tree = parser.parse(report, start)
    return Script(Body(source, tree.root, source.text, title), tree.decodes_utf8)


def expression_end(text: str, start: int) -> int:
    """Where the expression at `start` ends, with the blanks after it. Raises `CompileError`."""
    with compiling(_verbatim(text, "<evaluated>")) as report:
        return parser.expression_end(report, start)


def literal_end(text: str) -> int:
    """Where the literal that starts `text` ends; 0 if there is none. Raises `CompileError`."""
    with compiling(_verbatim(text, "<evaluated>")) as report:
        return parser.literal_end(report)


def _verbatim(text: str, filename: str) -> Source:
    """Unlike a file's, this text keeps its carriage returns."""
    source = Source("", filename)
    source.text = text
    return source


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
