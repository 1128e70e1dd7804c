"""The layout of a gsc script."""

from scriptlangs.core.formatting import blocks
from scriptlangs.core.formatting.checking import reformat
from scriptlangs.core.formatting.layout import Comment, Layout, Reading, Style, Word
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc.syntax import nodes
from scriptlangs.gsc.syntax.lexer import Lexer
from scriptlangs.gsc.syntax.parser import parse

_STYLE = Style(indent=4)
_MOST_ON_A_LINE = 3  # statements of one block
_WRAPS = {"||": 1, "&&": 2, "+": 4, "-": 4, "*": 5, "/": 5}
_COMPARISON_WRAP = 3
_WITH_A_BLOCK = nodes.If | nodes.While | nodes.For | nodes.Function | nodes.Rule | nodes.End


def format_script(source: Source, driver: Driver) -> str:
    return reformat(source, _read, _arrange, _STYLE)


def _read(report: Report) -> Reading[nodes.Script]:
    lexer = Lexer(report)
    tree = parse(lexer)
    return Reading(tree, lexer.history, [Comment(*span) for span in report.comments])


def _arrange(layout: Layout, script: nodes.Script) -> None:
    for word in layout.words:
        word.space = _has_space(word)
        if word.previous.kind == "," or word.kind == "TO":
            word.may_wrap(0)
    for node in walk(script):
        if isinstance(node, nodes.Unary):
            sign = layout.at(node.at)
            sign.next.space = sign.kind == sign.next.kind == "-"
        elif isinstance(node, nodes.Binary):
            blocks.may_wrap_at(layout.at(node.at), _WRAPS.get(node.operator, _COMPARISON_WRAP))
    _Statements(layout).arrange(script.statements, 0)


def _has_space(word: Word) -> bool:
    before = word.previous.kind
    if word.kind == "(":
        return before not in ("NAME", "(", "[")
    return word.kind not in ("[", "]", ")", ",", ";", "ATTRIBUTE") and before not in ("(", "[")


class _Statements:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._closers = blocks.partners(layout, {"{"}, {"}"})

    def arrange(self, statements: list[nodes.Statement], depth: int) -> None:
        for statement in statements:
            first = self._layout.first(statement)
            first.depth = depth
            if isinstance(statement, _WITH_A_BLOCK):
                self._arrange_blocks(statement, first, depth)

    def _arrange_blocks(self, statement: _WITH_A_BLOCK, first: Word, depth: int) -> None:
        """The branches of an `if` stay on its line together, or none does."""
        layout, last = self._layout, self._layout.last(statement)
        bodies, braces = _bodies(layout, statement), self._braces(first, last)
        inside = [each for body in bodies for each in body]
        is_short = len(inside) <= _MOST_ON_A_LINE and len(braces) <= 2
        is_simple = is_short and not any(isinstance(each, _WITH_A_BLOCK) for each in inside)
        if is_simple and blocks.fits(layout, first, last, depth, _STYLE):
            return
        for (opener, closer), body in zip(braces, bodies, strict=False):
            if body or closer is not opener.next or layout.has_break(closer):
                blocks.spread(opener, closer, depth)
            self.arrange(body, depth + 1)
        if isinstance(statement, nodes.Function):
            blocks.set_apart(layout, first, last)

    def _braces(self, word: Word, last: Word) -> list[tuple[Word, Word]]:
        """Those of a statement's own blocks."""
        found = []
        while word.start < last.start:
            if word.kind == "{":
                found.append((word, self._closers[word]))
            word = self._closers.get(word, word.next)
        return found


def _bodies(layout: Layout, statement: _WITH_A_BLOCK) -> list[list[nodes.Statement]]:
    """What stands in each pair of braces, through a whole chain of `else if`."""
    if not isinstance(statement, nodes.If):
        return [statement.body]
    match statement.otherwise:
        case [nodes.If() as chained] if layout.first(chained).previous.kind == "ELSE":
            return [statement.then, *_bodies(layout, chained)]
    return [statement.then, statement.otherwise]
