"""The function in hand: its frame, its sites, and what its statements must give back."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from scriptlangs.core.native import values
from scriptlangs.core.native.code import Code, Function
from scriptlangs.core.native.module import instruction
from scriptlangs.core.native.subset import load_atomic
from scriptlangs.core.native.values import INT, Operand, Value, binary
from scriptlangs.core.syntax.nodes import Node
from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.lowering.access import Address, Spot
from scriptlangs.pascal.backends.native.lowering.unit import Unit
from scriptlangs.pascal.backends.native.runtime import asking, scratch, shared
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.symbols import Routine, Variable

LINK = protocol.FRAME_HEADER  # the offset of the link, where an inner routine needs it


def _number_of(node: Node) -> int:
    """Free Pascal's number, for the faults that programs catch most."""
    match node:
        case form.Apply(operation="div" | "rem"):
            return 200
        case form.Check(fault="checks.out_of_range") | form.Item():
            return 201
    return 215 if isinstance(node, form.Narrow) else 0


class Frame:
    """Lowering an expression adds statements to `code`, and gives an operand to use at once."""

    def __init__(
        self, unit: Unit, routine: Routine, function: Function, around: "Frame | None" = None
    ) -> None:
        """`around` is the frame of the caller, where a routine is expanded in its function."""
        self.expanding: list[Routine] = [*(around.expanding if around else ()), routine]
        self.loop_depth: int = around.loop_depth if around else 0
        self.unit = unit
        self.routine = routine
        self.function = function
        self.code = Code(function)
        self.word = function.temporary(INT)  # the frame, as it is passed on
        self.address = function.temporary(INT)
        self.size_word = function.temporary(INT)
        self.link: Operand = 0
        self.size = self._used = protocol.FRAME_HEADER
        self.makes_calls = self.has_loops = False
        self.locals: dict[Variable | Routine, Value] = {}
        self.counters: dict[Variable | Routine, Value] = {}  # copies, for the loops now open
        self.result_flag: Value | None = None
        self.temporaries: dict[form.Temporary, tuple[Spot, types.Type]] = {}
        self.scratch_mark: Value | None = None
        # What the routine must release in the end: handles, and variables with their shapes.
        self.owned: list[tuple[Spot, int]] = []
        self.sizes: dict[int, int] = {}  # of those in the frame, by offset
        self._settled = 0  # those of `owned` from here on belong to the statement in hand
        self._took_scratch = False
        self._floor = 0  # below it lie temporaries with handles

    def call(self, callee: Callable[..., object], *arguments: Operand) -> Operand:
        """Of a function of the runtime, as an expression."""
        return self.unit.module.call(self.code, callee, *arguments)

    def do(self, callee: Callable[..., object], *arguments: Operand) -> None:
        self.code.do(self.call(callee, *arguments))

    def atom(self, operand: Operand) -> Operand:
        """As `Code.atom`, but what is known stays known."""
        return self.code.atom(operand) if isinstance(operand, Value | tuple) else operand

    def pin(self, address: Address) -> Address:
        return Address(self.atom(address.base), address.offset)

    def parts(self, pair: Operand) -> tuple[Operand, Operand]:
        """Those of a text or a span, as atoms."""
        first, second = map(values.lower, self.code.atom(pair).parts or ())
        return first, second

    def allocate(self, size: int) -> Address:
        """It lasts until `Statements` ends the statement, or if there is none, for good."""
        offset, self._used = self._used, self._used + (size + 7 & -8)
        self.size = max(self.size, self._used)
        return Address(self.address, offset)

    def temporary(self, type: types.Type) -> Address:
        """A variable for the statement in hand. If it has handles, they are empty."""
        size, shape = self.unit.layouts.size(type), self.unit.shape(type)
        if not shape:
            return self.allocate(size)
        # No other statement shares it, since the routine's end may find it still in use.
        self._used = self.size
        address = self.allocate(size)
        self._floor = self._used
        self.owned.append((address, shape))
        self.sizes[address.offset] = size
        self.do(shared.clear, address.value, shape)
        return address

    def own(self, handle: Operand) -> Value:
        """Keep a new handle until the statement ends."""
        handle, slot = self.atom(handle), self.function.variable(INT)
        self.do(shared.release, slot)
        self.code.assign(slot, handle)
        self.owned.append((slot, 0))
        return slot

    def take_scratch(self) -> None:
        self.scratch_mark = self.scratch_mark or self.function.variable(INT)
        self._took_scratch = True

    def release_scratch(self) -> None:
        self.take_scratch()
        self.do(scratch.release, self.scratch_mark)
        self._took_scratch = False

    def settle(self) -> None:
        """Give back what the expressions since the last time have taken."""
        self.release(self.keep())

    def keep(self) -> list[tuple[Spot, int]]:
        """The same, apart from the handles, which the caller must `release` later."""
        if self._took_scratch:
            self.release_scratch()
        kept, self._settled = self.owned[self._settled :], len(self.owned)
        return kept

    def release(self, owned: list[tuple[Spot, int]]) -> None:
        for spot, shape in owned:
            if isinstance(spot, Address):
                self.do(shared.clear, spot.value, shape)
            else:
                self.do(shared.release, spot)
                self.code.assign(spot, 0)

    @contextmanager
    def reusing(self) -> Iterator[None]:
        """What is allocated within it, and its temporaries, serve again afterwards."""
        used, mark = self._used, self.function.mark()
        yield
        self._used = max(used, self._floor)
        self.function.release(mark)

    def _site(self, node: Node) -> Operand:
        return binary(self.size_word, "|", self.unit.site_numbers[node])

    def note_call(self, node: Node) -> None:
        self.code.do(Address(self.address).store(self._site(node)))

    def note(self, node: Node) -> None:
        """Before anything that may ask the host, once its operands are evaluated."""
        self.note_call(node)
        self.note_frame()

    def note_frame(self) -> None:
        self.code.do(Address(protocol.FRAME).store(self.address))

    def refuse(self, when: Operand, node: Node, *words: Operand) -> None:
        """Have the host raise the fault of `node`, for which it wants those words."""
        if values.truth(when) is False:
            return
        given = self.address, self._site(node), *[*words, 0, 0][:2]
        with self.code.if_(when):
            if self.unit.plan.catches and (number := _number_of(node)):
                self.code.do(self.unit.failing(number).call(*given))
            else:
                self.do(asking.refuse, *given)

    def poll(self, node: Node) -> None:
        with self.code.if_(instruction(load_atomic, protocol.FLOOR)):
            self.note_call(node)
            self.do(asking.interrupt, self.address, False)

    def frame_of(self, routine: Routine) -> Operand:
        """The address of the frame of this routine, or of one around it."""
        if routine is self.routine:
            return self.address
        link, owner = self.link, self.routine.parent
        while owner and owner is not routine:
            link, owner = Address(link, LINK).load(4), owner.parent
        return link
