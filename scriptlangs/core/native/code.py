"""The instruction builder: functions, their variables, and control flow."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager

from scriptlangs.core.native import encoding as wasm
from scriptlangs.core.native import values
from scriptlangs.core.native.values import INT, NEVER, NOTHING, Operand, Type, Value, coerce, lift


class Function:
    """`block_type` encodes the results of a block."""

    def __init__(
        self,
        index: int,
        parameters: Sequence[Type],
        result: Type,
        block_type: Callable[[Type], bytes],
    ) -> None:
        self.index = index
        self.result = result
        self.block_type = block_type
        self.scalars = bytearray()
        self._temporaries: list[Value] = []
        self._spare: dict[bytes, list[Value]] = {}
        self.parameters = [self.variable(each) for each in parameters]
        self.parameter_scalars = bytes(self.scalars)
        self.body = Code(self)

    def variable(self, type: Type) -> Value:
        if type.members:
            return values.struct(type, [self.variable(each) for each in type.members.values()])
        variable = Value(type, wasm.GET_LOCAL + wasm.unsigned(len(self.scalars)), True)
        variable.is_atom, variable.local = True, len(self.scalars)
        self.scalars += type.scalars
        return variable

    def temporary(self, type: Type) -> Value:
        """Unlike a new variable, it need not start as zero."""
        if type.members:
            return values.struct(type, [self.temporary(each) for each in type.members.values()])
        if spare := self._spare.get(type.scalars):
            self._temporaries.append(variable := values.retyped(spare.pop(), type))
        else:
            self._temporaries.append(variable := self.variable(type))
        return variable

    def mark(self) -> int:
        return len(self._temporaries)

    def release(self, mark: int, kept: Operand = None) -> None:
        """Use the temporaries since `mark` again, apart from those of the atom `kept`.

        wasmtime's compiler takes memory for each pair of a variable and a branch.
        """
        wanted = {each.local for each in values.scalars_of([kept] * isinstance(kept, Value))}
        recent = self._temporaries[mark:]
        self._temporaries[mark:] = [each for each in recent if each.local in wanted]
        for each in recent:
            if each.local not in wanted:
                self._spare.setdefault(each.type.scalars, []).append(each)

    def call(self, *arguments: Operand) -> Value:
        pairs = zip(arguments, self.parameters, strict=True)
        code = b"".join([coerce(given, parameter.type).code for given, parameter in pairs])
        code += wasm.CALL + wasm.unsigned(self.index)
        return Value(self.result, code + wasm.UNREACHABLE * (self.result is NEVER))

    def encode(self) -> bytes:
        code = self.body.finish() + wasm.UNREACHABLE * (self.result is not NOTHING)
        return wasm.function_body(self.scalars[len(self.parameter_scalars) :], code)


class Label:
    """The end of a block, or the start of a loop."""

    def __init__(self, level: int) -> None:
        self.level = level
        self.is_used = False


def assignment(variable: Value, operand: Operand) -> bytes:
    return coerce(operand, variable.type).code + _popping(variable)


def _popping(variable: Value) -> bytes:
    if variable.parts:
        return b"".join(map(_popping, reversed(variable.parts)))
    assert variable.local is not None, "not a variable"
    return wasm.SET_LOCAL + wasm.unsigned(variable.local)


class Code:
    """A run of statements. One that branches only within itself can become an expression."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self._pieces: list[bytes] = []
        self._labels: list[Label] = []

    def finish(self) -> bytes:
        return b"".join(self._pieces)

    def giving(self, result: Operand = None) -> Operand:
        """The statements and then `result`, as one expression."""
        code = self.finish()
        if result is None:
            return Value(NOTHING, code)
        if not code:
            return result
        value = lift(result)
        return Value(value.type, code + value.code)

    def emit(self, code: bytes) -> None:
        self._pieces.append(code)

    def do(self, operand: Operand) -> None:
        if isinstance(operand, Value):
            self.emit(operand.code + wasm.DROP * len(operand.type.scalars))

    def assign(self, variable: Value, operand: Operand) -> None:
        self.emit(assignment(variable, operand))

    def let(self, operand: Operand) -> Value:
        """A temporary with this value."""
        value = lift(operand)
        variable = self.function.temporary(value.type)
        self.assign(variable, value)
        return variable

    def atom(self, operand: Operand) -> Value:
        """Evaluates `operand` now. What is known of its parts stays known."""
        value = lift(operand)
        if value.is_atom:
            return value
        if value.parts:
            return values.struct(value.type, [self.atom(each) for each in value.parts])
        return self.let(value)

    def member(self, operand: Operand, name: str) -> Operand:
        value, code = lift(operand), Code(self.function)
        if value.type.record:
            if name == "address":
                return values.lower(values.retyped(value, INT))
            field = values.layout(value.type.record)[name]
            return code.giving(
                values.load(code.atom(value) if field.type.members else value, field)
            )
        parts = (value if value.parts and value.is_pure else code.atom(value)).parts
        assert parts and value.type.members
        return code.giving(values.lower(parts[list(value.type.members).index(name)]))

    def set_member(self, record: Value, name: str, operand: Operand) -> None:
        field = values.layout(record.type.record)[name]
        value = coerce(operand, field.type)
        if field.type.members or not record.is_atom:
            value, record = self.atom(value), self.atom(record)
        self.emit(values.store(record, field, value))

    def choice(self, test: Operand, then: Operand, otherwise: Operand) -> Operand:
        test = values.truth(test)
        if not isinstance(test, Value):
            return then if test else otherwise
        first = lift(then)
        branches = first.code + wasm.ELSE + coerce(otherwise, first.type).code + wasm.END
        heading = wasm.IF + self.function.block_type(first.type)
        return Value(first.type, test.code + heading + branches)

    @contextmanager
    def _nested(self, opening: bytes) -> Iterator[Label]:
        self.emit(opening)
        self._labels.append(Label(len(self._labels)))
        yield self._labels[-1]
        self._labels.pop()
        self.emit(wasm.END)

    def block(self, result: Type = NOTHING) -> AbstractContextManager[Label]:
        return self._nested(wasm.BLOCK + self.function.block_type(result))

    def loop(self) -> AbstractContextManager[Label]:
        return self._nested(wasm.LOOP + wasm.NO_RESULT)

    def if_(self, test: Operand) -> AbstractContextManager[Label]:
        return self._nested(lift(values.truth(test)).code + wasm.IF + wasm.NO_RESULT)

    def catching(self, handler: Label) -> AbstractContextManager[Label]:
        """An exception inside it branches to `handler`."""
        return self._nested(wasm.TRY_CATCHING_ALL + self._depth_of(handler))

    def _depth_of(self, label: Label) -> bytes:
        label.is_used = True
        return wasm.unsigned(len(self._labels) - 1 - label.level)

    def branch_among(self, index: Operand, labels: Sequence[Label], otherwise: Label) -> None:
        """`index` is taken as unsigned, in 32 bits."""
        table = wasm.sequence([self._depth_of(each) for each in labels])
        self.emit(values.narrowed(index) + wasm.BRANCH_TABLE + table + self._depth_of(otherwise))

    def else_(self) -> None:
        self.emit(wasm.ELSE)

    def branch(self, label: Label, when: Operand = True) -> None:
        if (test := values.truth(when)) is False:
            return
        depth = self._depth_of(label)
        self.emit(wasm.BRANCH + depth if test is True else test.code + wasm.BRANCH_IF + depth)

    def return_(self, result: Operand = None) -> None:
        code = b"" if result is None else coerce(result, self.function.result).code
        self.emit(code + wasm.RETURN)


class Jumps(Code):
    """Statements with `goto`. Places are numbers, and neither is placed nor sought in a block.

    Each place ends a block, so a jump forward is a branch. Any other goes through one table.
    """

    def __init__(self, function: Function) -> None:
        super().__init__(function)
        self._target = function.variable(INT)
        self._count = 1
        self._ranks = {0: 0}  # the order in which places stand
        self._in_table = {0}
        self._forward: list[tuple[int, int, int]] = []  # the piece, its rank, the place sought
        self._backward: list[tuple[int, int]] = []

    def new_place(self, is_computed: bool = False) -> int:
        """Only one that `is_computed` can be reached by `jump_to_value`."""
        self._count += 1
        self._in_table |= {self._count - 1} if is_computed else set()
        return self._count - 1

    def place(self, place: int) -> None:
        self._ranks[place] = len(self._ranks)
        self.emit(wasm.END)

    def jump(self, place: int, when: Operand = True) -> None:
        if place in self._ranks:
            self._in_table.add(place)
            self.jump_to_value(place, when)
        elif self._open_branch(when):
            self._forward.append((len(self._pieces) - 1, len(self._ranks), place))

    def jump_to_value(self, place: Operand, when: Operand = True) -> None:
        self.assign(self._target, place)
        if self._open_branch(when):
            self._backward.append((len(self._pieces) - 1, len(self._ranks)))

    def _open_branch(self, when: Operand) -> bool:
        if test := values.truth(when):
            self.emit(wasm.BRANCH if test is True else test.code + wasm.BRANCH_IF)
        return bool(test)

    def finish(self) -> bytes:
        pieces, ranks = list(self._pieces), self._ranks
        for piece, rank, place in self._forward:
            pieces[piece] += wasm.unsigned(ranks[place] - rank)
        for piece, rank in self._backward:
            pieces[piece] += wasm.unsigned(len(ranks) - rank)
        opening = (wasm.BLOCK + wasm.NO_RESULT) * len(ranks)
        if self._backward:
            depths = [ranks[each] if each in self._in_table else 0 for each in range(self._count)]
            table = wasm.BRANCH_TABLE + wasm.sequence(list(map(wasm.unsigned, depths))) + b"\0"
            opening += values.narrowed(self._target) + table
        return wasm.LOOP + wasm.NO_RESULT + opening + wasm.END + b"".join(pieces) + wasm.END
