"""Running code for a tracer, which is told of each step and of its offset in the code.

The usual tiers keep no offsets. Here a cursor moves through the text beside the tree, over the
punctuation that the tree leaves out.
"""

from functools import lru_cache
from types import FrameType

from scriptlangs.core.run.outcomes import RunError
from scriptlangs.core.run.tracebacks import Standing
from scriptlangs.core.syntax.analysis import compiling
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.core.syntax.source import Source
from scriptlangs.pika_strings import walker
from scriptlangs.pika_strings.compiler import Body
from scriptlangs.pika_strings.runtime import frames, operators, support
from scriptlangs.pika_strings.runtime.frames import Code, Frame, Level, call, element
from scriptlangs.pika_strings.runtime.support import Result, Unread, lvalue, settle
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.syntax.lexer import Lexer
from scriptlangs.pika_strings.syntax.parser import parse
from scriptlangs.pika_strings.syntax.tracer_calls import sets_tracer
from scriptlangs.pika_strings.syntax.verbatim import verbatim
from scriptlangs.pika_strings.text.values import Value, boolean, text, truth

# The level of an operator's right operand.
_LEVELS = {
    operator: level
    for level, row in enumerate(
        ["||", "&&", "|", "^", "&", "== != === !==", "< <= > >=", "#", "<< >>", "+ -", r"* / \ %"],
        Level.ASSIGNMENT + 1,
    )
    for operator in row.split()
}


def stepwise(body: frames.Body) -> Code:
    """Code that does what the body's own does, and reports to the machine's tracer."""
    assert isinstance(body, Body)
    listing = _listing_of(body)

    def code(frame: Frame) -> Value:
        if frame.machine.is_in_tracer:
            return body.code(frame)
        return _Walk(listing, frame).run(listing.tree)

    return code


class _Listing:
    """A body's text and tree. Offsets count in its source; a tracer's count from `start`."""

    def __init__(self, body: Body) -> None:
        self.source: Source = body.source
        whole = self.source.text
        start = whole.rfind(body.text, 0, body.tree.at + len(body.text))
        self.end = start + len(body.text)
        with compiling(verbatim(whole[: self.end])) as report:
            lexer = Lexer(report, "text" if start else "file", start)
            self.tree = parse(lexer)
        self.start, self.after_blanks = lexer.start, lexer.after_blanks
        self.text = whole[self.start : self.end]
        self.body = Body(self.source, self.tree, self.text, body.title)


_listing_of = lru_cache(maxsize=256)(_Listing)


class _Cell:
    """Holds a result while it is worked out. A tracer sees what is there so far."""

    result: Result = ""


class _Walk:
    """One run of a body. Each method starts with the cursor on its node, and leaves it after."""

    def __init__(self, listing: _Listing, frame: Frame) -> None:
        self.listing = listing
        self._frame = frame
        self._cursor = listing.start

    def run(self, node: nodes.Script) -> Value:
        frame, cell = self._frame, _Cell()
        self._report(cell, Level.CALL, False)
        try:
            self._statements(node.items, cell)
            cell.result = self._read(node.items[-1] if node.items else node, cell)
        except (RunError, KeyError) as fault:
            offset = self._cursor - self.listing.start
            frame.machine.report_error(frame, self.listing.text, offset, fault)
            self._report(cell, Level.CALL, True)
            raise
        value = cell.result
        self._report(cell, Level.CALL, True)
        return value

    def _report(self, cell: _Cell, level: int, is_exit: bool) -> None:
        frame, listing, result = self._frame, self.listing, cell.result
        if level <= frame.machine.trace_level:
            offset, is_variable = self._cursor - listing.start, isinstance(result, Unread)
            shown = result.identifier if isinstance(result, Unread) else result
            frame.machine.report(frame, listing.text, offset, shown, level, is_exit, is_variable)

    def _pass(self, count: int = 0) -> None:
        """Over so many characters, and the blanks after them."""
        self._cursor = self.listing.after_blanks(self._cursor + count)

    def _skip(self, node: Node | None) -> None:
        """Over a part that does not run, with the parentheses around it."""
        self._pass()
        if node and self._cursor < node.span[0]:
            self._cursor += 1
            self._skip(node)
            self._pass(1)
        elif node:
            self._cursor = self.listing.after_blanks(node.span[1])

    def _read(self, node: Node, cell: _Cell) -> Value:
        """An error here is at `node`: `__standing__` looks for that name."""
        return settle(self._frame, cell.result)

    def _part(self, node: Node | None, level: int, cell: _Cell | None = None) -> _Cell:
        """An expression that the tracer is told of. One that is left out only starts."""
        cell = cell or _Cell()
        self._pass()
        self._report(cell, level, False)
        if node:
            self._evaluate(node, cell)
            self._report(cell, level, True)
        return cell

    def _closed(self, node: Node | None, level: int, cell: _Cell | None = None) -> _Cell:
        """The same, with the mark that ends it."""
        cell = self._part(node, level, cell)
        self._cursor += 1
        return cell

    def _statements(self, items: list[Node], cell: _Cell) -> None:
        pending, whole, end = iter(items), self.listing.source.text, self.listing.end
        while self._cursor < end:
            self._pass()
            is_empty = self._cursor == end or whole[self._cursor] in ";}"
            self._part(None if is_empty else next(pending), Level.STATEMENT, cell)
            if not whole.startswith(";", self._cursor, end):
                return
            self._cursor += 1

    def _evaluate(self, node: Node, cell: _Cell) -> None:
        if self._cursor < node.span[0]:
            self._cursor += 1
            self._closed(node, Level.BRACKET, cell)
        else:
            cell.result = self._result(node, cell)
        self._pass()

    def _result(self, node: Node, cell: _Cell) -> Result:
        frame = self._frame
        match node:
            case nodes.Literal() | nodes.Name() | nodes.Function() | nodes.Lambda():
                self._cursor = node.span[1]
                return self._leaf(node)
            case nodes.Compound():
                self._cursor += 1
                self._statements(node.items, cell)
                self._cursor += 1
            case nodes.If():
                self._choice(node, cell)
            case nodes.For() if self._is_unwatched(node):
                self._cursor = node.span[1]
                return walker.run_part(node, frame, self.listing.body, cell.result)
            case nodes.For():
                self._loop(node, cell)
            case nodes.Indirect():
                self._cursor += 1
                self._closed(node.reference, Level.BRACKET, cell)
                return Unread(text(self._read(node.reference, cell)))
            case nodes.Reference():
                self._cursor += 1
                return frame.reference(lvalue(self._part(node.place, Level.PREFIX, cell).result))
            case nodes.Unary():
                self._cursor += 1
                value = self._read(node.operand, self._part(node.operand, Level.PREFIX, cell))
                if node.operator == "!":
                    return boolean(not truth(value))
                return operators.UNARY[node.operator](value)
            case nodes.Step():
                return self._step(node, cell)
            case nodes.Element():
                return self._element(node, cell)
            case nodes.Character() | nodes.Substring():
                return self._substring(node, cell)
            case nodes.Call():
                return self._call(node, cell)
            case nodes.Binary():
                self._evaluate(node.left, cell)
                self._cursor += len(node.operator)
                right = self._read(node.right, self._part(node.right, _LEVELS[node.operator]))
                return operators.BINARY[node.operator](self._read(node.left, cell), right)
            case nodes.Logical():
                return self._logical(node, cell)
            case nodes.Assign():
                return self._assignment(node, cell)
        return cell.result

    def _leaf(self, node: nodes.Literal | nodes.Name | nodes.Function | nodes.Lambda) -> Result:
        if isinstance(node, nodes.Literal):
            return node.value
        if isinstance(node, nodes.Name):
            return Unread(node.identifier)
        if isinstance(node, nodes.Lambda):
            return support.make_lambda(self._frame, self.listing.body.literal(node))
        return self._frame.machine.define(self.listing.body.literal(node))

    def _either(self, node: Node | None, is_run: bool, level: int, cell: _Cell) -> None:
        if is_run:
            self._part(node, level, cell)
        else:
            self._skip(node)

    def _choice(self, node: nodes.If, cell: _Cell) -> None:
        self._pass(len("if"))
        self._cursor += 1
        holds = truth(self._read(node.condition, self._closed(node.condition, Level.ARGUMENT)))
        self._either(node.then, holds, Level.BODY, cell)
        if node.otherwise:
            self._cursor += len("else")
            self._either(node.otherwise, not holds, Level.BODY, cell)

    def _is_unwatched(self, loop: nodes.For) -> bool:
        """Until there is a tracer, a loop can run at full speed."""
        source, level = self.listing.source, self._frame.machine.trace_level
        return not (level or sets_tracer(source.spelling(*loop.span), source))

    def _loop(self, node: nodes.For, cell: _Cell) -> None:
        self._pass(len("for"))
        self._cursor += 1
        heading = self._closed(node.start, Level.ARGUMENT)
        at_condition = self._cursor
        self._closed(node.condition, Level.ARGUMENT, heading)
        at_step = self._cursor
        self._skip(node.step)
        at_body = self._cursor = self._cursor + 1
        while truth(self._read(node.condition or node, heading)):
            self._cursor = at_body
            self._part(node.body, Level.BODY, cell)
            self._report(cell, Level.LOOP, True)
            at_end, self._cursor = self._cursor, at_step
            self._part(node.step, Level.ARGUMENT, heading)
            self._cursor = at_condition
            self._part(node.condition, Level.ARGUMENT, heading)
            self._cursor = at_end
        self._cursor = at_body
        self._skip(node.body)
        self._report(cell, Level.LOOP, False)

    def _logical(self, node: nodes.Logical, cell: _Cell) -> Value:
        self._evaluate(node.left, cell)
        holds = truth(self._read(node.left, cell))
        is_open = holds == (node.operator == "&&")
        self._cursor += len(node.operator)
        self._either(node.right, is_open, _LEVELS[node.operator], cell)
        return boolean(truth(self._read(node.right, cell)) if is_open else holds)

    def _assignment(self, node: nodes.Assign, cell: _Cell) -> Value:
        self._evaluate(node.place, cell)
        self._cursor += len(node.operator) + 1
        value = self._read(node.value, self._part(node.value, Level.ASSIGNMENT))
        name = lvalue(cell.result)
        if node.operator:
            value = operators.BINARY[node.operator](self._frame.read(name, False), value)
        return self._frame.write(name, value)

    def _step(self, node: nodes.Step, cell: _Cell) -> Value:
        if node.postfix:
            self._evaluate(node.place, cell)
        else:
            self._cursor += 2
            self._part(node.place, Level.PREFIX, cell)
        name = lvalue(cell.result)
        old = self._frame.read(name, False)
        step = operators.step_after if node.postfix else operators.step_before
        new = self._frame.write(name, step(old, node.change))
        self._cursor = node.span[1]
        return old if node.postfix else new

    def _element(self, node: nodes.Element, cell: _Cell) -> Result:
        self._evaluate(node.base, cell)
        if isinstance(node.key, nodes.Literal) and self.listing.source.text[self._cursor] == ".":
            self._cursor, key = node.span[1], node.key.value
        else:
            self._cursor += 1
            key = self._read(node.key, self._closed(node.key, Level.BRACKET))
        return Unread(element(lvalue(cell.result), text(key)))

    def _substring(self, node: nodes.Character | nodes.Substring, cell: _Cell) -> Value:
        self._evaluate(node.subject, cell)
        self._cursor += 1
        parts = [node.index] if isinstance(node, nodes.Character) else [node.start, node.count]
        cells = [self._closed(each, Level.BRACKET) for each in parts]
        if parts == [None]:
            support.fail("Syntax error")
        subject = self._read(node.subject, cell)
        start = self._read(parts[0], cells[0]) if parts[0] else 0
        if isinstance(node, nodes.Character):
            return operators.character(subject, start)
        return operators.substring(
            subject, start, self._read(node.count, cells[1]) if node.count else None
        )

    def _call(self, node: nodes.Call, cell: _Cell) -> Value:
        self._evaluate(node.callee, cell)
        arguments: list[Value | None] = []
        for each in node.arguments:
            self._cursor += 1
            given = self._part(each, Level.ARGUMENT)
            arguments.append(self._read(each, given) if each else None)
        self._cursor = node.span[1]
        function = self._read(node.callee, cell)
        return call(self._frame, support.name_of(cell.result), arguments, function)


def __standing__(python: FrameType, line: int) -> Standing | None:
    """Where a frame of this module is in the script; `core.run.tracebacks` asks."""
    node, walk = python.f_locals.get("node"), python.f_locals.get("self")
    if node is None or not isinstance(walk, _Walk):
        return None
    title = walk.listing.body.title if python.f_code is _Walk.run.__code__ else None
    return title, walk.listing.source, node.at
