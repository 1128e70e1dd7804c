"""Where the lines of a PikaScript start, and where its spaces go."""

from scriptlangs.core.formatting import blocks
from scriptlangs.core.formatting.layout import Layout, Style, Word
from scriptlangs.core.syntax.nodes import Node, children, walk
from scriptlangs.pika_strings.syntax import nodes
from scriptlangs.pika_strings.syntax.lexer import OPENERS

STYLE = Style(indent=4)
# The kind of a word that stands for all the text of a function or lambda.
VERBATIM = "VERBATIM"

_MOST_ON_A_LINE = 3  # statements of a block, with those of the blocks inside it
_LEVELS = "OR AND BIT_OR BIT_XOR BIT_AND EQUALITY COMPARE CONCAT SHIFT SUM PRODUCT"
_WRAPS = {kind: rank for rank, kind in enumerate(_LEVELS.split(), 2)}
_NO_SPACE_BEFORE = {")", "]", ",", ";", ":", ".", "STEP", "CALL", "SUBSCRIPT", "SUBSTRING"}
_NO_SPACE_AFTER = {"(", "[", ":", "PREFIX", "LAMBDA", "CALL", "SUBSCRIPT", "SUBSTRING"}


def arrange(layout: Layout, script: nodes.Script) -> None:
    closers = blocks.partners(layout, OPENERS, {")", "]", "}"})
    for word in layout.words:
        word.space = _has_space(word)
        word.keeps_break |= word.previous.kind == "ASSIGN"
        if word.kind in _WRAPS:
            blocks.may_wrap_at(word, _WRAPS[word.kind])
        elif word.kind == "ELSE":
            word.may_wrap(1)
    for opener, closer in closers.items():
        closer.space &= opener.kind != "SUBSTRING"
        if opener.kind != "{":
            opener.bracket, closer.bracket = 1, -1
    for node in walk(script):
        if isinstance(node, nodes.Lambda):
            _space_lambda(layout.at(node.at))
    _Lines(layout, closers).arrange_script(script)
    for word in layout.words:
        if word.kind == VERBATIM and word.previous.kind == "LAMBDA":
            after = word.next  # the blanks before it are part of the lambda
            after.depth, after.wrap = None, None
            after.space = after.keeps_break = after.closes = False


def _has_space(word: Word) -> bool:
    before = word.previous
    if _would_merge(before, word):
        return True
    if before.kind in (",", ";") and word.kind in (",", ";", ")"):  # a part is left out
        return not _is_in_an_endless_heading(before)
    is_tight = word.kind in _NO_SPACE_BEFORE or before.kind in _NO_SPACE_AFTER
    return not (is_tight or word.kind == "MEMBER")


def _is_in_an_endless_heading(word: Word) -> bool:
    """Whether it is a `;` of `for (;;)`."""
    first = word.previous if word.previous.kind == ";" else word
    return (first.previous.kind, first.next.kind, first.next.next.kind) == ("(", ";", ")")


def _would_merge(before: Word, word: Word) -> bool:
    """Whether the two would read as something else without a space: `- 1`, `- -x`, `s{1: ::n}`."""
    if before.kind == "PREFIX" and before.text in ("+", "-"):
        return word.text[0] in f"{before.text}0123456789" or word.text == "infinity"
    if word.kind == ".":
        return before.kind == "LITERAL" and before.text[0] in "+-0123456789"
    return before.text.endswith(":") and word.text.startswith(":")


def _space_lambda(sign: Word) -> None:
    """`name => body` is an idiom, and stays one."""
    if sign.previous.text == "=" and sign.previous.end == sign.start:
        sign.space, sign.next.space = False, True


class _Lines:
    """`depth` is always that of the line on which a node starts."""

    def __init__(self, layout: Layout, closers: dict[Word, Word]) -> None:
        self._layout = layout
        self._closers = closers

    def arrange_script(self, script: nodes.Script) -> None:
        for item in script.items:
            self._start_line(item, 0)
            if isinstance(item, nodes.Assign) and isinstance(item.value, nodes.Function):
                first, last = self._extent(item)
                blocks.set_apart(self._layout, first, last.next if last.next.kind == ";" else last)

    def _extent(self, node: Node) -> tuple[Word, Word]:
        """Its first and last words, with any parentheses around it but those of a heading."""
        first, last = self._layout.first(node), self._layout.last(node)
        while first.previous.kind == "(" and self._closers[first.previous] is last.next:
            if first.previous.previous.kind in ("IF", "FOR"):
                break
            first, last = first.previous, last.next
        return first, last

    def _start_line(self, node: Node, depth: int) -> None:
        self._extent(node)[0].depth = depth
        self._visit(node, depth, is_statement=True)

    def _visit(self, node: Node | None, depth: int, is_statement: bool = False) -> None:
        if node is None or self._is_verbatim(node):
            return
        match node:
            case nodes.Compound():
                if not self._is_short(node, depth):
                    self._spread(node, depth)
            case nodes.If():
                self._choice(node, depth, is_statement)
            case nodes.For():
                opener = self._layout.first(node).next
                self._parts(opener, [node.start, node.condition, node.step], depth)
                self._body(node.body, depth, is_statement)
            case nodes.Call():
                self._visit(node.callee, depth)
                self._parts(self._extent(node.callee)[1].next, node.arguments, depth)
            case nodes.Lambda():
                if self._layout.first(node).next.kind != VERBATIM:
                    self._visit(node.body, depth)
            case _:
                for child in children(node):
                    self._visit(child, depth)

    def _is_verbatim(self, node: Node) -> bool:
        return isinstance(node, nodes.Function) and self._layout.last(node).kind == VERBATIM

    def _is_short(self, node: Node, depth: int) -> bool:
        """Whether it can stay on its line. If so, it is not wrapped."""
        first, last = self._layout.first(node), self._layout.last(node)
        if not blocks.fits(self._layout, first, last, depth, STYLE):
            return False
        inside = [each for each in walk(node) if isinstance(each, nodes.Compound)]
        if sum(max(len(each.items) - 1, 0) for each in inside) >= _MOST_ON_A_LINE:
            return False
        if any(map(_has_a_block_for_a_body, [item for each in inside for item in each.items])):
            return False
        blocks.keep_on_one_line(first, last)
        return True

    def _spread(self, block: nodes.Compound, depth: int) -> None:
        opener, closer = self._layout.first(block), self._layout.last(block)
        if closer is not opener.next or self._layout.has_break(closer):
            blocks.spread(opener, closer, depth)
        for item in block.items:
            self._start_line(item, depth + 1)

    def _choice(self, choice: nodes.If, depth: int, is_statement: bool) -> None:
        """In a chain of `else if`, all blocks are spread or none, and so are the `else`s."""
        is_a_chain = isinstance(choice.otherwise, nodes.If)
        if not (is_statement and is_a_chain) and self._is_short(choice, depth):
            return
        while True:
            self._visit(choice.condition, depth)
            self._body(choice.then, depth, is_statement, choice.otherwise is not None or is_a_chain)
            if choice.otherwise is None:
                return
            word = self._extent(choice.then)[1].next
            if word.previous.depth == depth and word.previous.kind == "}":
                word.keeps_break, word.wrap = False, None
            elif is_statement:
                word.depth = depth
            if not (isinstance(choice.otherwise, nodes.If) and word.next.kind == "IF"):
                self._body(choice.otherwise, depth, is_statement, True)
                return
            choice = choice.otherwise

    def _body(
        self, body: Node | None, depth: int, is_statement: bool, spreads: bool = False
    ) -> None:
        """It stays on its heading's line if it is a block, or if it is there and has room."""
        if body is None:
            return
        layout, (first, last) = self._layout, self._extent(body)
        if isinstance(body, nodes.Compound) and first.kind == "{":
            if spreads or not self._is_short(body, depth):
                self._spread(body, depth)
        elif not is_statement:
            first.keeps_break = True
            self._visit(body, depth)
        elif not layout.has_break(first) and self._stays(body, first, last, depth):
            self._visit(body, depth)
        else:
            first.previous.opens = True
            self._start_line(body, depth + 1)

    def _stays(self, body: Node, first: Word, last: Word, depth: int) -> bool:
        if isinstance(body, nodes.If | nodes.For):
            return not _has_a_block_for_a_body(body) and self._is_short(body, depth)
        opener = next(
            (each for each in blocks.words_between(first, last) if each.kind == "{"), last
        )
        return blocks.fits(self._layout, first, opener, depth, STYLE)

    def _parts(self, opener: Word, parts: list[Node | None], depth: int) -> None:
        """Arguments, or a loop's heading. After a break the parts are a level deeper."""
        layout, inner = self._layout, depth
        for part in filter(None, parts):
            first = self._extent(part)[0]
            separator = first.previous
            gap = layout.text[separator.previous.end : separator.start]
            is_led = separator is not opener and "\n" in gap and not gap.strip()
            if layout.has_break(first) or is_led:
                first.depth = inner = depth + 1
            elif separator is not opener:
                first.wrap = 0
            self._visit(part, inner)
        closer = self._closers[opener]
        if opener.next.depth is not None and layout.has_break(closer):
            blocks.spread(opener, closer, depth)


def _has_a_block_for_a_body(node: Node) -> bool:
    match node:
        case nodes.If():
            bodies = [node.then, node.otherwise]
        case nodes.For():
            bodies = [node.body]
        case _:
            return False
    return any(
        isinstance(body, nodes.Compound) or (body and _has_a_block_for_a_body(body))
        for body in bodies
    )
