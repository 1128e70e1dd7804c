"""The rules for labels and `goto`."""

from collections.abc import Iterable

from scriptlangs.pascal.checker.context import Context
from scriptlangs.pascal.model.symbols import Label, Symbol
from scriptlangs.pascal.syntax import nodes


class Labels:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._count = 0
        # The numbers of the statement sequences now open in this block, outermost first.
        self.regions: list[int] = []
        # For each label, the gotos that name it and the sequences that were open around them.
        self.jumps: dict[Label, list[tuple[nodes.Goto, tuple[int, ...]]]] = {}

    def next_number(self) -> int:
        self._count += 1
        return self._count

    def _key(self, name: nodes.Name) -> str:
        """Labels share a scope with the other names, but cannot clash with them."""
        return f"label {self._context.dialect.fold(name.name)}"

    def declare(self, name: nodes.Name) -> None:
        self._context.declare(
            name, Label(name.name, name.at, self._context.routine), self._key(name)
        )

    def _find(self, name: nodes.Name) -> Label | None:
        context = self._context
        label = context.scopes.find(self._key(name))
        if isinstance(label, Label):
            context.note_use(name, label)
            return label
        if not context.report.may_define(name.name):
            hint = f"add 'label {name.name};' to the block"
            context.error(name, f"the label {name.name} is not declared", hint)
        return None

    def jump(self, node: nodes.Goto) -> Label | None:
        if label := self._find(node.label):
            label.is_left_for |= label.owner is not self._context.routine
            self.jumps.setdefault(label, []).append((node, tuple(self.regions)))
        return label

    def place(self, name: nodes.Name) -> Label | None:
        """Let a label mark the next statement of the innermost sequence."""
        if label := self._find(name):
            if label.owner is not self._context.routine:
                self._context.error(name, f"the label {name.name} belongs to an outer block")
            elif label.region:
                self._context.error(name, f"the label {name.name} already marks another statement")
            label.region, label.order = label.region or self.regions[-1], self.next_number()
        return label

    def has_inward_jump(self) -> bool:
        """Whether a goto enters a statement of the block in hand."""
        return any(
            label.owner is self._context.routine and label.region not in regions
            for label, jumps in self.jumps.items()
            for _, regions in jumps
        )

    def close(self, symbols: Iterable[Symbol], outermost: int) -> None:
        """Apply the rules for goto, once the block that declares `symbols` is checked."""
        report = self._context.report
        for label in (each for each in symbols if isinstance(each, Label)):
            jumps = self.jumps.pop(label, [])
            if not label.region and not report.may_define(label.name):
                tell = report.error if jumps or self._context.iso else report.warning
                tell(label.at, f"the label {label.name} is declared, but marks no statement")
            for goto, regions in jumps if label.region else ():
                if label.region != outermost and label.region not in regions:
                    target = f"the statement that holds the label {label.name}"
                    report.error(goto, f"a goto cannot jump into {target}")
