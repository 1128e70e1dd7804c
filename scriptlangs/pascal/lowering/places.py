"""Finding, reading and assigning variables."""

from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.lowering.context import Values
from scriptlangs.pascal.lowering.form import Block, Place, Value, apply, keep
from scriptlangs.pascal.lowering.ordinals import fit
from scriptlangs.pascal.model import tree, types
from scriptlangs.pascal.model.tree import Expression
from scriptlangs.pascal.model.types import MIXED, UNKNOWN, Ordinal

# How a variable is being used; "hold" is a write through a reference that lasts.
READ, WRITE, HOLD = "read", "write", "hold"
_VARIABLES = (tree.Access, tree.FieldAccess, tree.Index, tree.Dereference, tree.Buffer)


class Places:
    def __init__(self, values: Values) -> None:
        self._values = values
        self._context = values.context

    def place(self, node: Expression, use: str = READ, whole: bool = False) -> Place:
        """`whole` says that a record is used as one value."""
        at, type = node.at, node.type
        match node:
            case tree.Access():
                return form.Named(at, type, node.variable)
            case tree.Index():
                return self._element(node, use)
            case tree.FieldAccess():
                return self._field(node, use)
            case tree.Dereference():
                pointer = self._held(self.pointer(node.base), use)
                if (
                    whole
                    and self._context.iso
                    and isinstance(type, types.Record)
                    and type.body.part
                ):
                    pointer = apply(at, pointer.type, "heap.whole", pointer)
                return form.Target(at, type, pointer)
            case tree.WithRecord():
                return self._context.records[node]
            case tree.Buffer():
                return form.Buffer(at, type, self._held_place(self.place(node.base, use), use))
        return form.Holder(at, type, self._values.value(node))

    def pointer(self, node: Expression) -> Value:
        """A pointer, list or object, checked to point somewhere."""
        return form.check(form.load(self.place(node)), "points", "checks.bad_pointer", quoted(node))

    def contents(self, node: Expression) -> Value:
        """What a list or an object refers to."""
        return form.load(form.Target(node.at, node.type, self.pointer(node)))

    def _held(self, value: Value, use: str) -> Value:
        if use != HOLD or not self._context.iso:
            return value
        self._context.holds += 1
        return apply(value.at, value.type, "hold", value)

    def _held_place(self, place: Place, use: str) -> Place:
        if use != HOLD or not self._context.iso:
            return place
        return form.Holder(place.at, place.type, self._held(form.load(place), use))

    def _element(self, node: tree.Index, use: str) -> Place:
        at, type, value = node.at, node.base.type, self._values.value
        if isinstance(type, types.Array):
            base = self.place(node.base, use)
            return form.Element(at, node.type, base, self._index(node.index, type.index))
        if isinstance(type, types.List):
            return form.Item(at, node.type, self.contents(node.base), value(node.index), 1)
        if isinstance(type, types.DynamicArray):
            return form.Item(at, node.type, value(node.base), value(node.index), 0)
        base = self.place(node.base, READ if use == READ else WRITE)
        return form.Character(at, node.type, base, value(node.index))

    def _index(self, node: Expression, type: Ordinal) -> Value:
        context = self._context
        if isinstance(node, tree.Convert) and isinstance(node.operand.type, Ordinal):
            node = node.operand
        index = self._values.value(node)
        if not context.trusts_types and isinstance(node, _VARIABLES):  # noqa: SIM102
            if not (isinstance(node, tree.Access) and node.variable in context.counters):
                index.bounds = MIXED.low, MIXED.high
        return fit(node.at, index, type, context.turbo or context.is_checked(node.at), "the index")

    def _field(self, node: tree.FieldAccess, use: str) -> Place:
        at, context, field = node.at, self._context, node.field
        base = self.place(node.base, use)
        for part, number in field.body.path:
            is_overlaid = context.turbo or (not part.tag and at in context.switches.overlaid)
            how = READ if use == READ else WRITE
            how = how if context.is_checked(at) and not is_overlaid else "unchecked"
            variant = form.Variant(at, UNKNOWN, base, part, number, field.name, how)
            base = self._held_place(variant, use)
        return form.Field(at, node.type, base, field)

    def read(self, node: Expression) -> Value:
        """The value of a variable, checked to be defined."""
        type, calls = node.type, self._context.calls
        place = self.place(node, whole=True)
        if isinstance(place, form.Character):
            if calls == self._context.calls:
                return form.load(place)
            # A call in the index may change the string, which is taken first.
            operands = form.load(place.base), place.index, place.base.type
            module = form.characters_module(place.base.type)
            return apply(node.at, type, f"{module}.character_at", *operands)
        value = form.load(place)
        if type.is_aggregate:
            if self._context.iso:
                value = form.check(value, "partly defined", "values.defined", type, quoted(node))
        elif fault := self._if_undefined(node):
            value = form.check(value, "defined", fault, quoted(node))
        return without_terminator(value)

    def _if_undefined(self, node: Expression) -> str | None:
        """The fault, if the variable may be undefined."""
        if self._context.turbo:
            return None
        if isinstance(node, tree.Buffer):
            return "checks.undefined_buffer"
        if node.type.is_reference:
            return "checks.undefined_reference"
        may_be = self._context.iso
        if isinstance(node, tree.Access):
            variable = node.variable
            is_value_parameter = variable.is_parameter and not variable.by_reference
            may_be = may_be and not is_value_parameter and variable not in self._context.counters
            may_be = may_be or variable.is_result
        return "checks.undefined" if may_be else None

    def target(self, node: Expression) -> Place:
        return self.place(node, WRITE, whole=True)

    def store(self, node: Expression, value: Value, first: bool = False) -> Block:
        """Assign a value that fits. With `first`, find the variable before evaluating that."""
        return self.assign(self.target(node), value, first)

    def assign(self, place: Place, value: Value, first: bool = False) -> Block:
        statements: Block = []
        if isinstance(place, form.Character) or (first and not form.is_in_variant(place)):
            place = settled(place, statements)
        if isinstance(place, form.Named):
            self._context.facts.pop(place.variable, None)
        if isinstance(place, form.Field) and place.field.selects and not self._context.turbo:
            base, part = form.load(place.base), place.field.selects
            return [*statements, form.do(place.at, "set tag", part, base, value)]
        return [*statements, form.Assign(place.at, place, value)]


def settled(place: Place, statements: Block) -> Place:
    """The same variable, to be used again and again, found by statements that are added here."""
    at, type = place.at, place.type
    match place:
        case form.Element() if form.index_comes_first(place):
            index = keep(place.index, statements)
            return form.Element(at, type, _pinned(place.base, statements), index)
        case form.Element():
            return form.Element(
                at, type, _pinned(place.base, statements), keep(place.index, statements)
            )
        case form.Field():
            return form.Field(at, type, _pinned(place.base, statements), place.field)
        case form.Character():
            return form.Character(
                at, type, settled(place.base, statements), keep(place.index, statements)
            )
        case form.Item():
            items = keep(place.items, statements)
            return form.Item(at, type, items, keep(place.index, statements), place.first)
        case form.Target():
            return form.Target(at, type, keep(place.pointer, statements))
        case form.Buffer():
            return form.Buffer(at, type, _pinned(place.file, statements))
    return place


def _pinned(place: Place, statements: Block) -> Place:
    if isinstance(place, form.Named | form.Temporary):
        return place
    statements.append(
        form.Bind(place.at, name := form.Temporary(place.at, place.type), form.load(place))
    )
    return name


def without_terminator(value: Value) -> Value:
    """A cstring variable holds its whole buffer; its value ends at the first zero."""
    if isinstance(value.type, types.String) and value.type.terminated:
        return apply(value.at, value.type, "before zero", value)
    return value


def quoted(node: Expression) -> str:
    """A variable as a message names it."""
    return f"'{_spell(node, 6)}'"


def _spell(node: Expression, room: int) -> str:
    if not room:
        return "..."
    match node:
        case tree.Access():
            return node.variable.name
        case tree.FieldAccess(base=tree.WithRecord()):
            return node.field.name
        case tree.FieldAccess():
            return f"{_spell(node.base, room - 1)}.{node.field.name}"
        case tree.Index():
            index = node.index.operand if isinstance(node.index, tree.Convert) else node.index
            inside = index.variable.name if isinstance(index, tree.Access) else "..."
            if (value := tree.integer_in(index)) is not None and isinstance(index.type, Ordinal):
                inside = index.type.show(value)
            return f"{_spell(node.base, room - 1)}[{inside}]"
        case tree.Dereference() | tree.Buffer():
            return f"{_spell(node.base, room - 1)}^"
        case tree.RoutineCall():
            return node.routine.name
    return "the value"
