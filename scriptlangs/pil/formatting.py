"""The layout of a PIL script."""

from scriptlangs.core.formatting import blocks
from scriptlangs.core.formatting.checking import reformat
from scriptlangs.core.formatting.layout import Comment, Layout, Reading, Style, Word
from scriptlangs.core.run.driver import Driver
from scriptlangs.core.syntax.nodes import walk
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.pil import nodes
from scriptlangs.pil.lexer import Lexer
from scriptlangs.pil.parser import parse

_STYLE = Style(indent=2)
_LEVELS = ("and or xor", "= <> < <= > >=", "+ - bitor bitxor", "* / mod shl shr bitand", "^")
_WRAPS = {operator: rank for rank, level in enumerate(_LEVELS, 1) for operator in level.split()}
_SIMPLE = nodes.Assign | nodes.Perform | nodes.Declare | nodes.Empty


def format_script(source: Source, driver: Driver) -> str:
    return reformat(source, _read, _arrange, _STYLE)


def _read(report: Report) -> Reading[nodes.Script]:
    lexer = Lexer(report)
    tree = parse(lexer)
    comments, text = [Comment(*span) for span in report.comments], report.source.text
    if text.endswith("\x1a"):  # the mark with which DOS ended a file
        comments.append(Comment(len(text) - 1, len(text)))
    return Reading(tree, lexer.history, comments)


def _arrange(layout: Layout, script: nodes.Script) -> None:
    for word in layout.words:
        before = word.previous.kind
        is_call = word.kind == "(" and before == "NAME"
        word.space = not (is_call or before == "(" or word.kind in (")", ",", ";", "."))
        word.keeps_break = before == "ASSIGN"
        if before == ",":
            word.may_wrap(0)
    for node in walk(script):
        if isinstance(node, nodes.Binary):
            blocks.may_wrap_at(layout.at(node.at), _WRAPS[node.operator])
        elif isinstance(node, nodes.Unary | nodes.Parameter):
            sign = layout.at(node.at)
            if sign.kind in ("-", "*"):
                sign.next.space = sign.next.kind == "-"
    for statement in script.statements:
        _start_line(layout, statement, 0)


def _start_line(layout: Layout, statement: nodes.Statement, depth: int) -> None:
    first = layout.first(statement)
    first.depth = depth
    match statement:
        case nodes.Block():
            blocks.spread(first, layout.last(statement), depth)
            for each in statement.statements:
                _start_line(layout, each, depth + 1)
        case nodes.While() | nodes.For():
            _arrange_body(layout, first, statement.body, depth)
        case nodes.If():
            _arrange_branches(layout, statement, depth)


def _arrange_branches(layout: Layout, choice: nodes.If, depth: int) -> None:
    head = layout.first(choice)
    is_simple = isinstance(choice.then, _SIMPLE) and isinstance(choice.otherwise, _SIMPLE)
    if is_simple and blocks.fits(layout, head, layout.last(choice), depth, _STYLE):
        return
    while True:
        _arrange_body(layout, head, choice.then, depth)
        if choice.otherwise is None:
            return
        head = layout.last(choice.then).next
        head.depth = depth
        if not isinstance(choice.otherwise, nodes.If):
            _arrange_body(layout, head, choice.otherwise, depth)
            return
        choice = choice.otherwise


def _arrange_body(layout: Layout, head: Word, body: nodes.Statement, depth: int) -> None:
    """A simple statement may stay on the line of its `head`."""
    if isinstance(body, nodes.Empty):
        return
    if not (
        isinstance(body, _SIMPLE) and blocks.fits(layout, head, layout.last(body), depth, _STYLE)
    ):
        layout.first(body).previous.opens = True
        _start_line(layout, body, depth + (not isinstance(body, nodes.Block)))
