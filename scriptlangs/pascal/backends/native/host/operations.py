"""Calls a function of the library with the operands that a module has put down as words."""

from collections.abc import Callable
from functools import partial
from itertools import count
from operator import call

from scriptlangs.pascal.backends.native import protocol
from scriptlangs.pascal.backends.native.host.faults import dead_pointer
from scriptlangs.pascal.backends.native.host.marshalling import members_in
from scriptlangs.pascal.backends.native.host.memory import Memory, as_word
from scriptlangs.pascal.backends.native.host.windows import Windows
from scriptlangs.pascal.backends.native.layouts import Kind, kind_of
from scriptlangs.pascal.backends.native.plan import Plan, is_contents
from scriptlangs.pascal.backends.services import implementation
from scriptlangs.pascal.library.extents import Extent
from scriptlangs.pascal.lowering import form
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.layout import layout_of
from scriptlangs.pascal.runtime.machine import Machine
from scriptlangs.pascal.runtime.values import Cell, Value

_FIRST = protocol.WORDS // 8
_SMALL_SET = types.Set(types.BYTE, False)
_SEEING_ADDRESSES = ("external.call", "memory.move", "memory.address_of")

Reader = Callable[[], Value]


class _RawBytes(Extent):
    """Bytes that are the same in the module as in a file."""

    def __init__(
        self, memory: Memory, address: int, room: int, type: types.Type, turbo: bool
    ) -> None:
        super().__init__(None, 0, type, 0, type, turbo)
        self._memory = memory
        self._address = address
        self._room = max(room, 0)

    @property
    def room(self) -> int:
        return self._room

    def row(self) -> None:
        return None

    def read(self, machine: Machine, count: int) -> bytes:
        self.require_room(count)
        return self._memory.read(self._address, count)

    def write(self, machine: Machine, data: bytes) -> None:
        self.require_room(len(data))
        self._memory.write(self._address, data)


class Operations:
    def __init__(self, plan: Plan, machine: Machine, memory: Memory, windows: Windows) -> None:
        self._layouts = plan.layouts
        self._turbo = plan.dialect.turbo
        self._machine = machine
        self._memory = memory
        self._windows = windows
        self._marshalling = windows.marshalling
        self.wide: dict[int, int] = {}  # the latest integer that has not fitted a word
        self._objects: dict[int, Value] = {}
        self._numbers = count(1)
        # Variables whose address has been taken, as Python has them.
        self._mirrors: dict[tuple[int, types.Type], list[Value]] = {}
        self._copies: list[tuple[Callable[[], Value], Value, Callable[[Value], None]]] = []

    def prepare(self, node: form.Apply, results: list[form.Temporary] | None) -> Callable[[], None]:
        """`results` are those of a procedure that gives several."""
        name, readers = node.operation, self._readers(node)
        owner, _, method = name.rpartition(".")
        function: Callable[..., Value]
        if owner == "file":
            function = partial(_call_method, method)
        elif owner == "machine":
            function = getattr(self._machine, method)
        else:
            function, takes_machine = implementation(name)
            function = partial(function, self._machine) if takes_machine else function
        give = partial(self._give_all, results) if results else self._writer(node.type, _FIRST)
        copies, sees_addresses = self._copies, name in _SEEING_ADDRESSES

        def operate_plainly() -> None:
            give(function(*map(call, readers)))

        def operate() -> None:
            try:
                for key in self._mirrors if sees_addresses else ():
                    self._mirror(*key)
                result = function(*map(call, readers))
            finally:
                if copies:
                    self._copy_back()
            give(result)

        is_plain = not sees_addresses and all(map(_is_only_read, node.operands))
        return operate_plainly if is_plain else operate

    def _readers(self, node: form.Apply) -> list[Reader]:
        readers, index = [], _FIRST
        known = self._known_numbers(node)
        for place, each in enumerate(node.operands):
            if isinstance(each, form.Value):
                read, words = self._reader(node, each, index)
            else:
                read = partial(_itself, each)
                words = isinstance(each, int) and place not in known
            readers.append(read)
            index += words
        return readers

    def _known_numbers(self, node: form.Apply) -> list[int]:
        """The places of the operands that the twin has as `Known`, and so does not pass on."""
        if not any(isinstance(each, int) for each in node.operands):
            return []
        from scriptlangs.pascal.backends.native.twins import parameters_of, twin_of

        twin = twin_of(node)
        return [place for place, it in enumerate(parameters_of(twin) if twin else ()) if not it]

    def _reader(self, call: form.Apply, node: form.Value, index: int) -> tuple[Reader, int]:
        """With the number of words that it takes."""
        memory, words, type, kind = self._memory, self._memory.words, node.type, kind_of(node.type)
        if call.operation == "file.write" and node is not call.operands[0]:
            stored = call.operands[1]
            assert isinstance(stored, types.Type)
            return lambda: self._marshalling.load(words[index], stored), 1
        if isinstance(node, form.Cell):
            return lambda: Cell(self._lend([None], words[index], type), 0, type), 2
        if isinstance(node, form.Bytes):
            return lambda: self._extent(call, node, words[index], words[index + 1]), 2
        if isinstance(type, types.DynamicArray | types.Array) and type.is_structural:
            return lambda: self._marshalling.items(words[index], words[index + 1], type.element), 2
        if kind is Kind.SPAN:
            return lambda: self._extent(call, node, words[index], words[index + 1]), 2
        if kind in (Kind.SHORT_TEXT, Kind.LONG_TEXT):
            return lambda: memory.read(words[index], words[index + 1]), 2
        if kind is Kind.SET and not self._turbo:
            return lambda: members_in(memory.read(words[index], words[index + 1])), 2
        return self._word_reader(call, node, index), 1

    def _word_reader(self, call: form.Apply, node: form.Value, index: int) -> Reader:
        words, type = self._memory.words, node.type
        match kind_of(type):
            case Kind.REAL:
                return partial(self._memory.reals.__getitem__, index)
            case Kind.SET:
                return lambda: self._marshalling.load(words[index], _SMALL_SET)
            case Kind.FILE:
                return lambda: self._windows.file_at(words[index], type)
            case Kind.AGGREGATE:
                return lambda: self._lend([None], words[index], type)[0]
        if type is types.VARIANT:
            return lambda: self._objects.pop(words[index])
        if is_contents(node):
            return lambda: self._objects[words[index]]
        if type.is_reference or type is types.NIL:
            return lambda: self._pointer(call, words[index], type)
        if types.is_boolean(type):
            return lambda: words[index] != 0
        if type is types.ADDRESS or node.bounds[1] >> 63 > 0 <= node.bounds[0]:
            return lambda: words[index] % (1 << 64)
        return partial(words.__getitem__, index)

    def _pointer(self, call: form.Apply, word: int, type: types.Type) -> Value:
        """Only `dispose` follows one, to close what is there."""
        block = word & 0xFFFFFFFF
        if call.operation != "heap.dispose" or self._memory.number(block + 4, 4) != word >> 32:
            return dead_pointer(self._machine, word)
        address = block + protocol.CELL_HEADER
        if isinstance(type, types.Pointer):
            return [self._marshalling.load(address, type.target)]
        return [self._objects.pop(self._memory.number(address))]

    def _lend(self, box: list[Value], address: int, type: types.Type) -> list[Value]:
        """Put the variable in the box. If that changes, so does the variable."""
        load, store = partial(self._marshalling.load, address, type), self._marshalling.store
        if box[0] is None:
            box[0] = load()
        else:
            self._machine.storage.store(box, 0, type, load())
        before = self._machine.storage.cloner(type)(box[0])
        before = [*before] if isinstance(type, types.DynamicArray) else before
        self._copies.append((partial(box.__getitem__, 0), before, partial(store, address, type)))
        return box

    def _copy_back(self) -> None:
        copies, self._copies[:] = self._copies[:], ()
        for look, before, store in copies:
            now = look()
            if now != before or (isinstance(now, float) and repr(now) != repr(before)):  # -0.0
                store(now)

    def _mirror(self, address: int, type: types.Type) -> list[Value]:
        return self._lend(self._mirrors[address, type], address, type)

    def _extent(self, call: form.Apply, node: form.Value, address: int, room: int) -> Extent:
        whole = node.whole.type if isinstance(node, form.Bytes) else node.type
        is_plain = self._layouts.is_plain(whole) and call.operation not in _SEEING_ADDRESSES
        if self._turbo or is_plain:
            return _RawBytes(self._memory, address, room, node.type, self._turbo)
        offset = layout_of(whole).size - room
        key = address - offset, whole
        if (box := self._mirrors.get(key)) is None or call.operation not in _SEEING_ADDRESSES:
            box = self._lend([None], *key)
        if call.operation == "memory.address_of":
            self._mirrors[key] = box
        return Extent(box, 0, whole, offset, node.type)

    def _writer(self, type: types.Type, index: int) -> Callable[[Value], None]:
        memory, words = self._memory, self._memory.words

        def give_text(text: bytes) -> None:
            words[index], words[index + 1] = memory.scratch(text), len(text)

        def give_word(value: Value) -> None:
            try:
                words[index] = value
            except (ValueError, TypeError):
                words[index] = self._as_word(value)

        def give_other(value: Value) -> None:
            words[index] = self._placed(value, type)

        if type is types.UNKNOWN:
            return _itself
        if isinstance(type, types.Real):
            return partial(memory.reals.__setitem__, index)
        if isinstance(type, types.String):
            return give_text
        return give_word if isinstance(type, types.Ordinal) or type is types.ADDRESS else give_other

    def _as_word(self, value: Value) -> int:
        """Irie can read a number that is too large for any variable. It keeps its low bits."""
        number = int(value or 0)
        if self._turbo or number.bit_length() < 64:
            return as_word(number)
        word = number % (1 << 62) + (1 << 62 if number > 0 else -1 << 63)
        self.wide = {word: number}
        return word

    def _placed(self, value: Value, type: types.Type) -> int:
        """A handle, an address, or the number by which the module knows a Python object."""
        if isinstance(type, types.DynamicArray):
            return self._marshalling.new_array(value, type.element)
        if type is types.VARIANT or isinstance(type, types.Object):
            self._objects[number := next(self._numbers)] = value
            return number
        address = self._memory.scratch(bytes(self._layouts.size(type)))
        self._marshalling.store(address, type, value)
        return address if kind_of(type) is not Kind.WORD else as_word(self._memory.number(address))

    def _give_all(self, results: list[form.Temporary], values: Value) -> None:
        self._memory.words[protocol.HAS_RESULTS // 8] = bool(values)
        index = _FIRST
        for result, value in zip(results, values or (), strict=False):
            self._writer(result.type, index)(value)
            index += 1 + isinstance(result.type, types.String)


def _is_only_read(operand: form.Operand) -> bool:
    if isinstance(operand, form.Cell | form.Bytes):
        return False
    return not isinstance(operand, form.Value) or isinstance(
        operand.type, types.Ordinal | types.Real | types.String
    )


def _itself(value: Value) -> Value:
    return value


def _call_method(name: str, file: Value, *arguments: Value) -> Value:
    return getattr(file, name)(*arguments)
