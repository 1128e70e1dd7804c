"""From text to code. A function is a string, so this also runs while a script does."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

from scriptlangs.core.python.unit import Unit
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.diagnostics import Diagnostic
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings import codegen
from scriptlangs.pika_strings.analysis import analyse
from scriptlangs.pika_strings.runtime.frames import Code
from scriptlangs.pika_strings.runtime.support import NAMESPACE
from scriptlangs.pika_strings.syntax import nodes, parser
from scriptlangs.pika_strings.syntax.lexer import Extent, Lexer


class Body:
    """A script, function or lambda. Its Python is generated when it is first needed."""

    def __init__(self, source: Source, tree: Node, text: str, title: str) -> None:
        self.source = source
        self.tree = tree
        self.text = text
        self.title = title
        self.decodes_utf8 = isinstance(tree, nodes.Script) and tree.decodes_utf8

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


def compile_script(source: Source) -> tuple[Body, Sequence[Diagnostic]]:
    """The user's own script, and its warnings. Raises `CompileError` with every error."""
    analysis = analyse(source)
    return Body(source, analysis.checked(), source.text, ""), analysis.diagnostics


def compile_file(source: Source, title: str, extent: Extent = "file") -> Body:
    """A file that a script runs. Raises `CompileError` at the first error."""
    with compiling(source) as report:
        return Body(source, parser.parse(Lexer(report, extent)), source.text, title)


@lru_cache(maxsize=2048)
def compile_text(text: str, filename: str) -> Body:
    """A string that a script holds. Raises `CompileError` at the first error."""
    return compile_file(verbatim(text, filename), "evaluated code", "text")


def verbatim(text: str, filename: str = "<evaluated>") -> Source:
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
