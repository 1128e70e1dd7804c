"""How arrays and records lie in lists, and how variables are made, cloned and copied."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeAlias

from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.types import NO_VARIANT, Array, FieldList, Record, Type, is_simple
from scriptlangs.pascal.runtime.checks import to_single, undefined

# A Pascal value as Python holds it. Its Pascal type tells which Python type that is.
Value: TypeAlias = Any
Shape = Type | FieldList
Copier = Callable[[list[Value], Value], None]

_LARGE = 1 << 16
# In place of its spare bytes, marks a variant that `new(p, tag)` has fixed.
FIXED = None


def padding_of(type: Array) -> int:
    """Unused first slots, which save a subtraction in each access of the usual `1..n` array."""
    low = 0 if type.is_structural else type.index.low  # an open array can stand for it
    return low if 0 < low <= max(1, type.length // 16) and not types.is_char(type.element) else 0


def origin_of(type: Array) -> int:
    """The index that slot 0 stands for."""
    return type.index.low - padding_of(type)


def first_slot(body: FieldList) -> int:
    """A variant starts with its number, and the bytes beyond it in the space that all share."""
    return 2 if body.path else 0


def slot_of(field: types.Field) -> int:
    return first_slot(field.body) + field.number


def slot_of_part(part: types.VariantPart) -> int:
    """It holds the list of the active variant."""
    return first_slot(part.body) + len(part.body.fields)


def first_simple_slot(type: Type) -> int | None:
    """That of the first part of an array or a record, if the part is simple."""
    if isinstance(type, Array):
        return padding_of(type) if is_simple(type.element) else None
    assert isinstance(type, Record)
    return 0 if type.body.fields and is_simple(type.body.fields[0].type) else None


def initial_value(type: Type, dialect: Dialect) -> Value:
    """What a simple variable starts as: undefined in the standard, else as near zero as it can."""
    if dialect.iso or type.is_reference:
        return False if dialect.turbo else None
    if isinstance(type, types.DynamicArray):
        return ()
    if isinstance(type, types.Ordinal):
        return min(max(0, type.extent[0]), type.extent[1])
    if isinstance(type, types.Real):
        return 0.0
    if isinstance(type, types.Set):
        return frozenset()
    return b"" if isinstance(type, types.String) else 0


def is_flat(type: Type) -> bool:
    """Whether an array or a record holds only simple values, so that a slice copies it."""
    if isinstance(type, Array):
        return is_simple(type.element)
    assert isinstance(type, Record)
    return not type.body.part and all(is_simple(field.type) for field in type.body.fields)


class _WithRest(bytes):
    """A short string of the Turbo dialect that has characters beyond its length."""

    rest: bytes


def buffer_of(text: bytes, least: int) -> bytes:
    return (text + getattr(text, "rest", b"")).ljust(least, b"\0")


def cut_from(buffer: bytes, length: int) -> bytes:
    text = _WithRest(buffer[:length])
    text.rest = buffer[length:]
    return text


class Cell:
    """A simple variable, as a routine of the library gets it. What is stored is made to fit."""

    def __init__(self, container: list[Value], key: int, type: Type) -> None:
        self.container = container
        self.key = key
        self.type = type

    @property
    def value(self) -> Value:
        value = self.container[self.key]
        return value[:] if self.type.holds_handle and isinstance(self.type, types.String) else value

    @value.setter
    def value(self, value: Value) -> None:
        type = self.type
        if isinstance(type, types.String):
            value = value[: type.capacity]
        elif types.is_integer(type):
            value = type.wrapped(value)
        elif isinstance(type, types.Real) and type.size == 4:
            value = to_single(value)
        self.container[self.key] = value


class Storage:
    """Builds a function for each job and type, once."""

    def __init__(
        self, dialect: Dialect, handle_maker: Callable[[Type], Callable[[], object]]
    ) -> None:
        """`handle_maker` is `maker` for files and directories."""
        self._dialect = dialect
        self._handle_maker = handle_maker
        # It is told the number of simple values in each large array.
        self.before_allocating: Callable[[int], None] = lambda cells: None
        self._makers: dict[Shape, Callable[[], Value]] = {}
        self._cloners: dict[Shape, Callable[[Value], Value]] = {}
        self._copiers: dict[Shape, Copier] = {}

    def maker(self, shape: Shape) -> Callable[[], Value]:
        """Gives a new variable. A variant's first slot is left for its number."""
        if shape not in self._makers:
            make = self._build_maker(shape)
            if isinstance(shape, Array) and shape.cells >= _LARGE:
                make = partial(self._make_large, shape.cells, make)
            self._makers[shape] = make
        return self._makers[shape]

    def _make_large(self, cells: int, make: Callable[[], Value]) -> Value:
        self.before_allocating(cells)
        return make()

    def cloner(self, shape: Shape) -> Callable[[Value], Value]:
        """Gives a value that shares no storage with the original."""
        if shape not in self._cloners:
            self._cloners[shape] = self._build_cloner(shape)
        return self._cloners[shape]

    def copier(self, shape: Shape) -> Copier:
        """Assigns to an array or a record in place, so that references into it stay good."""
        if shape not in self._copiers:
            self._copiers[shape] = self._build_copier(shape)
        return self._copiers[shape]

    def store(self, container: Value, key: int, type: Type, value: Value) -> None:
        if type.is_aggregate:
            self.copier(type)(container[key], value)
        else:
            container[key] = value

    def _build_maker(self, shape: Shape) -> Callable[[], Value]:
        if isinstance(shape, Record):
            return self.maker(shape.body)
        if isinstance(shape, Array):
            length, padding = shape.length, padding_of(shape)
            if is_flat(shape):
                one = [initial_value(shape.element, self._dialect)]
                return lambda: one * (length + padding)
            make = self.maker(shape.element)
            return lambda: [None] * padding + [make() for _ in range(length)]
        if isinstance(shape, FieldList):
            return self._fields_maker(shape)
        if shape.holds_file:
            return self._handle_maker(shape)
        value = initial_value(shape, self._dialect)
        return lambda: value

    def _fields_maker(self, body: FieldList) -> Callable[[], Value]:
        template = [NO_VARIANT, b""][: first_slot(body)]
        template += [initial_value(field.type, self._dialect) for field in body.fields]
        if body.part:
            template.append((NO_VARIANT, b""))
        deep = [
            (slot_of(each), self.maker(each.type))
            for each in body.fields
            if not is_simple(each.type)
        ]
        if not deep:
            return template.copy

        def make() -> list[Value]:
            fields = template.copy()
            for slot, make_field in deep:
                fields[slot] = make_field()
            return fields

        return make

    def _build_cloner(self, shape: Shape) -> Callable[[Value], Value]:
        if isinstance(shape, Type):
            if not shape.is_aggregate:
                return lambda value: value
            if is_flat(shape):
                return list
            if isinstance(shape, Record):
                return self.cloner(shape.body)
            assert isinstance(shape, Array)
            clone, padding = self.cloner(shape.element), padding_of(shape)
            return lambda array: [None] * padding + [clone(each) for each in array[padding:]]
        deep = [
            (slot_of(each), self.cloner(each.type))
            for each in shape.fields
            if each.type.is_aggregate
        ]
        if part := shape.part:
            variants = [self.cloner(variant) for variant in part.variants]
            deep.append(
                (slot_of_part(part), lambda body: body if body[0] < 0 else variants[body[0]](body))
            )

        def clone_fields(original: Value) -> list[Value]:
            fields = list(original)
            for slot, clone_field in deep:
                fields[slot] = clone_field(fields[slot])
            return fields

        return clone_fields

    def _build_copier(self, shape: Shape) -> Copier:
        if isinstance(shape, FieldList):
            return self._fields_copier(shape)
        if is_flat(shape):
            return _copy_flat
        if isinstance(shape, Record):
            return self.copier(shape.body)
        assert isinstance(shape, Array)
        copy, slots = (
            self.copier(shape.element),
            range(padding_of(shape), padding_of(shape) + shape.length),
        )

        def copy_elements(target: list[Value], source: Value) -> None:
            for slot in slots:
                copy(target[slot], source[slot])

        return copy_elements

    def _fields_copier(self, body: FieldList) -> Copier:
        simple = [*range(first_slot(body)), *(slot_of(f) for f in body.fields if is_simple(f.type))]
        deep = [
            (slot_of(each), self.copier(each.type))
            for each in body.fields
            if each.type.is_aggregate
        ]
        variants = body.part.variants if body.part else []
        copiers, cloners = list(map(self.copier, variants)), list(map(self.cloner, variants))
        last = first_slot(body) + len(body.fields)

        def copy_fields(target: list[Value], source: Value) -> None:
            for slot in simple:
                target[slot] = source[slot]
            for slot, copy in deep:
                copy(target[slot], source[slot])
            if variants:
                old, new = target[last], source[last]
                if new[0] == NO_VARIANT:
                    target[last] = new
                elif new[0] == old[0]:
                    copiers[new[0]](old, new)
                else:
                    target[last] = cloners[new[0]](new)

        return copy_fields


def _copy_flat(target: list[Value], source: Value) -> None:
    target[:] = source


def is_undefined(value: Value, type: Type) -> bool:
    """Whether a variable has parts, and none of them has a value."""
    has_parts = False
    for each in components(value, type):
        if each is not None:
            return False
        has_parts = True
    return has_parts


def defined(value: Value, type: Type, name: str) -> Value:
    return undefined(value, name) if is_undefined(value, type) else value


def active_fields(slots: Value, body: FieldList) -> Iterator[tuple[Value, types.Field]]:
    """Each with the list that holds it. Reading another variant would switch to that."""
    yield from ((slots, each) for each in body.fields)
    if body.part and (variant := slots[slot_of_part(body.part)])[0] != NO_VARIANT:
        yield from active_fields(variant, body.part.variants[variant[0]])


def components(value: Value, shape: Shape) -> Iterator[Value]:
    """The simple values and files that a variable consists of."""
    if isinstance(shape, Array):
        for each in value[padding_of(shape) :]:
            yield from components(each, shape.element)
    elif isinstance(shape, Record):
        yield from components(value, shape.body)
    elif isinstance(shape, FieldList):
        for field in shape.fields:
            yield from components(value[slot_of(field)], field.type)
        if shape.part and (body := value[slot_of_part(shape.part)])[0] != NO_VARIANT:
            yield from components(body, shape.part.variants[body[0]])
    else:
        yield value
