"""Which words start a line and how deep, and where blank lines go."""

from collections.abc import Sequence

from scriptlangs.core.formatting.layout import Layout, Word
from scriptlangs.core.syntax.nodes import Node, children
from scriptlangs.pascal.syntax import nodes

_SIMPLE = (nodes.Assignment, nodes.CallStatement, nodes.Goto, nodes.Raise)


class Structure:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout

    def script(self, script: nodes.Script) -> None:
        layout, block, unit = self._layout, script.block, script.unit
        if not unit:
            self._block(block, 0, is_outermost=True)
            return
        word = layout.first(unit)
        word.depth, word.is_apart = 0, True
        interface = layout.last(unit.name).next.next
        for word, part in ((interface, unit.exports), (layout.at(block.at), block.declarations)):
            word.depth, word.is_apart = 0, True
            self._declarations(part, 0, is_outermost=True)
        parts = [each for each in (block.body, unit.finalization) if each.at]
        for each in parts:
            self._sequence(each, 0).is_apart = True
        end = layout.words[-2]
        end.depth, end.closes, end.is_apart = 0, bool(parts), not parts

    def _block(self, block: nodes.Block, depth: int, is_outermost: bool = False) -> None:
        self._declarations(block.declarations, depth, is_outermost)
        self._statement(block.body, depth)
        follows_routine = any(map(_has_block, block.declarations[-1:]))
        is_apart = follows_routine or (is_outermost and bool(block.declarations))
        self._layout.at(block.body.at).is_apart = is_apart

    def _declarations(
        self, declarations: Sequence[nodes.Declaration], depth: int, is_outermost: bool
    ) -> None:
        before: nodes.Declaration | None = None
        for each in declarations:
            word = self._layout.first(each)
            word.depth = depth
            is_routine = isinstance(each, nodes.RoutineDeclaration)
            is_listed = is_routine and isinstance(before, nodes.RoutineDeclaration)
            is_set_off = is_outermost and not is_listed
            word.is_apart |= is_set_off or _has_block(each) or _has_block(before)
            if isinstance(each, nodes.RoutineDeclaration):
                word.depth = depth + (not is_outermost)
                if isinstance(each.body, nodes.Block):
                    self._block(each.body, word.depth)
            elif isinstance(each, nodes.Uses):
                self._names(each.names, word, depth + 1)
            elif isinstance(each, nodes.Section):
                self._section(each, word, depth + 1)
            before = each

    def _section(self, section: nodes.Section, word: Word, depth: int) -> None:
        if section.word == "label":
            self._names(section.items, word, depth)
            return
        word.opens = True
        for item in section.items:
            self._definition(item, depth)

    def _names(self, names: Sequence[Node], word: Word, depth: int) -> None:
        word.opens, word.next.depth = True, depth
        self._align(names, depth)

    def _align(self, items: Sequence[Node], depth: int) -> None:
        """A list without brackets goes on at the level of its start."""
        for item in items[1:]:
            if self._layout.has_break(word := self._layout.first(item)):
                word.depth = depth

    def _definition(self, item: Node, depth: int) -> None:
        self._layout.first(item).depth = depth
        if isinstance(item, nodes.Variables):
            self._align(item.names, depth)
        self._records_in(item, depth)

    def _records_in(self, node: Node, depth: int) -> None:
        if isinstance(node, nodes.RecordOf):
            first = self._layout.first(node)
            (first.next if node.packed else first).opens = True
            for group in node.fields.fixed:
                self._definition(group, depth + 1)
            self._variants(node.fields.variants, depth + 1)
            self._close(self._layout.last(node), depth)
        elif not isinstance(node, nodes.Expression):
            for child in children(node):
                self._records_in(child, depth)

    def _variants(self, part: nodes.Variants | None, depth: int) -> None:
        if not part:
            return
        self._layout.first(part).depth = depth
        for variant in part.variants:
            self._layout.first(variant).depth = depth + 1
            self._align(variant.constants, depth + 1)
            fields = variant.fields
            is_plain = not fields.variants and not any(map(_has_record, fields.fixed))
            for group in () if is_plain else fields.fixed:
                self._definition(group, depth + 2)
            self._variants(fields.variants, depth + 2)

    def _close(self, word: Word, depth: int) -> None:
        word.depth, word.closes = depth, True

    def _sequence(self, part: nodes.Compound, depth: int) -> Word:
        """A word such as `begin` or `finally`, which is the result, and its statements."""
        word = self._layout.at(part.at)
        word.depth, word.opens = depth, True
        for each in part.statements:
            self._statement(each, depth + 1)
        return word

    def _statement(self, node: Node, depth: int) -> None:
        layout = self._layout
        if isinstance(node, nodes.Empty):
            return
        layout.first(node).depth = depth
        match node:
            case nodes.Compound():
                self._sequence(node, depth)
                self._close(layout.last(node), depth)
            case nodes.Labelled():
                layout.first(node).depth = depth - 1
                self._statement(node.statement, depth)
            case nodes.If():
                self._if(node, depth)
            case nodes.Case():
                self._case(node, depth)
            case nodes.While() | nodes.For() | nodes.ForIn() | nodes.With():
                self._body(node.body, depth)
            case nodes.Handler():
                self._body(node.statement, depth)
            case nodes.Repeat():
                self._sequence(node.body, depth)
                self._close(layout.last(node.body).next, depth)
            case nodes.TryFinally():
                self._sequence(node.body, depth)
                self._sequence(node.closing, depth).closes = True
                self._close(layout.last(node), depth)
            case nodes.TryExcept():
                self._try_except(node, depth)

    def _body(self, node: nodes.Statement, depth: int) -> None:
        """The statement after `then`, `else` or `do`."""
        self._statement(node, depth + (not isinstance(node, nodes.Compound)))
        if not isinstance(node, nodes.Empty):
            self._layout.first(node).previous.opens = True

    def _if(self, node: nodes.If, depth: int) -> None:
        self._body(node.then, depth)
        if node.otherwise:
            word = self._layout.last(node.then).next
            word.depth = depth
            if isinstance(node.otherwise, nodes.If) and self._may_join(word.next):
                self._if(node.otherwise, depth)
            else:
                self._body(node.otherwise, depth)

    def _case(self, node: nodes.Case, depth: int) -> None:
        layout = self._layout
        for arm in node.arms:
            layout.first(arm).depth = depth + 1
            self._align(arm.constants, depth + 1)
            colon = layout.last(arm.constants[-1]).next
            colon.opens = True
            if not (isinstance(arm.statement, _SIMPLE) and self._may_join(colon.next)):
                self._statement(arm.statement, depth + 2)
        if node.arms:
            layout.first(node.arms[0]).previous.opens = True
        if node.otherwise:
            self._sequence(node.otherwise, depth)
        self._close(layout.last(node), depth)

    def _try_except(self, node: nodes.TryExcept, depth: int) -> None:
        self._sequence(node.body, depth)
        word = self._layout.last(node.body).next
        self._close(word, depth)
        word.opens = True
        for handler in node.handlers:
            self._statement(handler, depth + 1)
        if node.otherwise:
            self._sequence(node.otherwise, depth)
        self._close(self._layout.last(node), depth)

    def _may_join(self, word: Word) -> bool:
        """Whether no comment keeps it from the line of the word before."""
        gap = self._layout.text[word.previous.end : word.start]
        return "\n" not in gap or not gap.strip()


def _has_block(node: nodes.Declaration | None) -> bool:
    return isinstance(node, nodes.RoutineDeclaration) and isinstance(node.body, nodes.Block)


def _has_record(node: Node) -> bool:
    return isinstance(node, nodes.RecordOf) or any(map(_has_record, children(node)))
