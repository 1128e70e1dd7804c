"""Statements, with the rules for labels, `for` variables and case constants."""

from bisect import bisect_left

from scriptlangs.pascal import nodes, types
from scriptlangs.pascal.builtins import Builtin
from scriptlangs.pascal.checker.calls import COM_CALL
from scriptlangs.pascal.checker.expressions import describe, is_variable, typed
from scriptlangs.pascal.checker.intrinsics import Intrinsics
from scriptlangs.pascal.nodes import Expression, Statement
from scriptlangs.pascal.symbols import Label, NamedConstant, Routine, Variable, WithField
from scriptlangs.pascal.types import UNKNOWN, Ordinal, Type

_CONDITIONAL = (nodes.If, nodes.Case, nodes.While, nodes.For)


def label_key(name: str) -> str:
    """Labels share a scope with the other names, but cannot clash with them."""
    return f"label {name}"


def _kind_of(symbol: NamedConstant | Builtin | Type) -> str:
    if isinstance(symbol, Builtin):
        return "a built-in routine"
    return "a type" if isinstance(symbol, Type) else "a constant"


class Statements(Intrinsics):
    # The statement sequences now open in this block, outermost first.
    regions: list[nodes.Compound]
    # For each label, the gotos that name it and the sequences that were open around them.
    jumps: dict[Label, list[tuple[nodes.Goto, tuple[nodes.Compound, ...]]]]
    is_interactive = False
    _labels_placed = 0

    def statement(self, node: Statement) -> Statement:
        was_inevitable = self.is_inevitable
        self.is_inevitable &= not (self.jumps or isinstance(node, _CONDITIONAL))
        checked = self._statement(node)
        self.is_inevitable = was_inevitable
        return checked

    def _statement(self, node: Statement) -> Statement:
        match node:
            case nodes.Assignment():
                return self._assignment(node)
            case nodes.CallStatement():
                node.call = self.call(node.call, is_statement=True)
            case nodes.Compound():
                self._sequence(node)
            case nodes.If():
                node.condition = self._condition(node.condition, "if")
                node.then = self.statement(node.then)
                node.otherwise = node.otherwise and self.statement(node.otherwise)
            case nodes.While():
                node.condition = self._condition(node.condition, "while")
                node.body = self.statement(node.body)
            case nodes.Repeat():
                node.body = self.statement(node.body)
                node.condition = self._condition(node.condition, "until")
            case nodes.For():
                self._for(node)
            case nodes.Case():
                self._case(node)
            case nodes.With():
                self._with(node)
            case nodes.Goto():
                node.label = self._find_label(node.at, node.name)
                if node.label:
                    node.label.is_left_for |= node.label.owner is not self.routine
                    self.jumps.setdefault(node.label, []).append((node, tuple(self.regions)))
            case nodes.Labelled():
                return self.statement(nodes.Compound(node.at, [node]))
        return node

    def _condition(self, node: Expression, word: str) -> Expression:
        return self.value(node, types.BOOLEAN, f"the condition of '{word}'")

    def _sequence(self, node: nodes.Compound) -> None:
        self.regions.append(node)
        for index, each in enumerate(node.statements):
            if isinstance(each, nodes.Labelled):
                self._place_label(each, node)
                each.statement = self.statement(each.statement)
            else:
                node.statements[index] = self.statement(each)
        self.regions.pop()

    def _find_label(self, at: int, name: str) -> Label | None:
        label = self.find(label_key(name))
        if isinstance(label, Label):
            return label
        self.error(at, f"the label {name} is not declared", f"add 'label {name};' to the block")
        return None

    def _place_label(self, node: nodes.Labelled, region: nodes.Compound) -> None:
        label = node.label = self._find_label(node.at, node.name)
        if label is None:
            return
        if label.owner is not self.routine:
            self.error(node.at, f"the label {node.name} belongs to an outer block")
        elif label.region:
            self.error(node.at, f"the label {node.name} already marks another statement")
        self._labels_placed += 1
        label.region, label.order = label.region or region, self._labels_placed

    def check_jumps(self, label: Label, body: nodes.Compound) -> None:
        """Apply the rules for goto, once the block that declares `label` is checked."""
        jumps = self.jumps.pop(label, [])
        if label.region is None:
            report = self.report.error if jumps or self.iso else self.report.warning
            report(label.at, f"the label {label.name} is declared, but marks no statement")
            return
        for goto, regions in jumps:
            if label.region is not body and label.region not in regions:
                message = f"a goto cannot jump into the statement that holds the label {label.name}"
                self.error(goto.at, message)

    def _assignment(self, node: nodes.Assignment) -> Statement:
        symbol = self.find(node.target.name) if isinstance(node.target, nodes.Name) else None
        if isinstance(symbol, Routine):
            target, what = self._result(node.at, symbol), f"the result of '{symbol.name}'"
        elif isinstance(symbol, NamedConstant | Builtin | Type):
            assert isinstance(node.target, nodes.Name)
            message = f"'{node.target.name}' is {_kind_of(symbol)}, so it cannot be assigned to"
            target, what = self.error(node.at, message, "declare a variable under 'var'"), "it"
        else:
            target = self.expression(node.target)
            if isinstance(target, nodes.BuiltinCall) and target.builtin is COM_CALL:
                self.expression(node.value)
                return nodes.CallStatement(node.at, target)
            target = self.changeable(target, "the left side of ':='")
            what = "the value"
            if isinstance(node.target, nodes.Name | nodes.Select):
                what += f" for '{node.target.name}'"
        node.target = target
        node.value = self.value(node.value, target.type, what)
        return node

    def _result(self, at: int, function: Routine) -> Expression:
        if function.result is None:
            return self.error(at, f"'{function.name}' is a procedure, so it has no result")
        if not self.is_inside(function):
            return self.error(at, f"the result of '{function.name}' can only be set inside it")
        function.assigns_result = True
        return self.access(at, function.result)

    def _for(self, node: nodes.For) -> None:
        control = node.variable = self.expression(node.variable)
        variable = self._control_variable(control)
        # The bounds need to fit the variable only if the loop runs, which the run decides.
        type = control.type if variable else UNKNOWN
        if isinstance(type, Ordinal):
            type = types.MIXED if type.high > types.INTEGER.high else type.host
        node.first = self.value(node.first, type, "the first value")
        node.last = self.value(node.last, type, "the last value")
        if variable:
            self.controls.append(variable)
        node.body = self.statement(node.body)
        if variable:
            self.controls.pop()

    def _control_variable(self, node: Expression) -> Variable | None:
        if node.type is UNKNOWN:
            return None
        variable = node.variable if isinstance(node, nodes.Access) else None
        hint = None
        if variable is None:
            fault = "a for loop must count with a whole variable"
        elif not isinstance(variable.type, Ordinal):
            fault = f"a for loop needs a variable of an ordinal type, not {variable.type}"
        elif variable.owner is not self.routine:
            fault = f"a for loop needs a local variable, and '{variable.name}' is not"
            hint = f"declare '{variable.name}' under 'var' in {self.routine.name}"
        elif variable.by_reference or (variable.is_parameter and self.iso):
            fault = f"a for loop cannot count with the parameter '{variable.name}'"
        elif variable.changed_by and not self.is_interactive:
            culprit = variable.changed_by.name
            fault = f"'{variable.name}' cannot control a for loop, since '{culprit}' changes it"
            hint = f"give '{culprit}' a variable of its own"
        else:
            self.changeable(node, "the variable")
            return variable
        self.error(node.at, fault, hint)
        return None

    def _case(self, node: nodes.Case) -> None:
        selector = self.expression(node.selector)
        if selector.type is types.VARIANT:
            first = self.constant_value(node.arms[0].constants[0].low) if node.arms else selector
            is_ordinal = isinstance(first.type, Ordinal)
            selector = self.coerce(selector, first.type if is_ordinal else types.INTEGER, "it")
        elif selector.type is not UNKNOWN and not isinstance(selector.type, Ordinal):
            message = f"'case' needs a value of an ordinal type, not {describe(selector)}"
            selector = self.error(selector.at, message)
        node.selector = selector
        taken: list[tuple[int, int]] = []
        for arm in node.arms:
            arm.ranges = tuple(self.case_ranges(arm.constants, selector.type, taken))
            arm.statement = self.statement(arm.statement)
        node.otherwise = node.otherwise and self.statement(node.otherwise)

    def case_ranges(
        self, constants: list[nodes.Range], type: Type, taken: list[tuple[int, int]]
    ) -> list[tuple[int, int]]:
        """The values of some case constants, which are added to the sorted list `taken`."""
        ranges = []
        for each in constants:
            first = self._case_constant(each.low, type)
            last = self._case_constant(each.high, type) if each.high else first
            if first is None or last is None or not isinstance(type, Ordinal):
                continue
            index = bisect_left(taken, (last + 1,))
            if first > last:
                self.error(each.at, f"the range {type.show(first)}..{type.show(last)} is empty")
            elif index and taken[index - 1][1] >= first:
                twice = type.show(max(first, taken[index - 1][0]))
                self.error(each.at, f"the case constant {twice} appears twice")
            else:
                taken.insert(index, (first, last))
                ranges.append((first, last))
        return ranges

    def _case_constant(self, node: Expression, type: Type) -> int | None:
        value = self.constant_value(node)
        if not isinstance(value, nodes.Constant) or UNKNOWN in (type, value.type):
            return None
        if not types.compatible(value.type, type):
            self.error(node.at, f"this case constant must be {type}, not {describe(value)}")
            return None
        return int(value.value)

    def _with(self, node: nodes.With) -> None:
        record = self.expression(node.record)
        type = record.type
        with self.inner_scope() as scope:
            if isinstance(type, types.Record) and is_variable(record):
                self.hold(record)
                node.record = found = typed(nodes.WithRecord(record.at, record), type)
                scope.symbols = {key: WithField(found, each) for key, each in type.by_name.items()}
            else:
                scope.is_open = True
                if type is not UNKNOWN:
                    self.error(record.at, f"'with' needs a record variable, not {describe(record)}")
            node.body = self.statement(node.body)
