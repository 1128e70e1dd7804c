"""Makes, clones and copies variables of any type."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from scriptlangs.pascal import types
from scriptlangs.pascal.runtime.checks import undefined
from scriptlangs.pascal.types import NO_VARIANT, Array, FieldList, Record, Type

if TYPE_CHECKING:
    from scriptlangs.pascal.runtime.machine import Machine
    from scriptlangs.pascal.runtime.variants import Selector

Shape = Type | FieldList
Copier = Callable[[list[Any], Any], None]


def initial_value(type: Type, iso: bool) -> Any:
    """What a simple variable starts as: undefined in the standard, else as near zero as it can."""
    if iso or type.is_reference:
        return None
    if isinstance(type, types.Ordinal):
        return min(max(0, type.low), type.high)
    if isinstance(type, types.Real):
        return 0.0
    if isinstance(type, types.Set):
        return frozenset()
    return b"" if isinstance(type, types.String) else 0


def is_simple(type: Type) -> bool:
    return not (type.is_aggregate or type.holds_file)


def is_flat(type: Type) -> bool:
    """Whether an array or a record holds only simple values, so that a slice copies it."""
    if isinstance(type, Array):
        return is_simple(type.element)
    assert isinstance(type, Record)
    return not type.body.part and all(is_simple(field.type) for field in type.body.fields)


class Storage:
    """Builds a function for each job and type, once."""

    def __init__(self, machine: "Machine") -> None:
        self._machine = machine
        self._makers: dict[Shape, Callable[[], Any]] = {}
        self._cloners: dict[Shape, Callable[[Any], Any]] = {}
        self._copiers: dict[Shape, Copier] = {}

    def maker(self, shape: Shape) -> Callable[[], Any]:
        """Gives a new variable. A variant's first slot is left for its number."""
        if shape not in self._makers:
            self._makers[shape] = self._build_maker(shape)
        return self._makers[shape]

    def cloner(self, shape: Shape) -> Callable[[Any], Any]:
        """Gives a value that shares no storage with the original."""
        if shape not in self._cloners:
            self._cloners[shape] = self._build_cloner(shape)
        return self._cloners[shape]

    def copier(self, shape: Shape) -> Copier:
        """Assigns to an array or a record in place, so that references into it stay good."""
        if shape not in self._copiers:
            self._copiers[shape] = self._build_copier(shape)
        return self._copiers[shape]

    def selector(self, part: types.VariantPart) -> "Selector":
        from scriptlangs.pascal.runtime.variants import Selector

        return Selector(self._machine, part)

    def store(self, container: Any, key: int, type: Type, value: Any) -> None:
        if type.is_aggregate:
            self.copier(type)(container[key], value)
        else:
            container[key] = value

    def _build_maker(self, shape: Shape) -> Callable[[], Any]:
        machine = self._machine
        iso = machine.dialect.iso
        if isinstance(shape, Record):
            return self.maker(shape.body)
        if isinstance(shape, Array):
            length, padding = shape.length, shape.padding
            if is_flat(shape):
                one = [initial_value(shape.element, iso)]
                return lambda: one * (length + padding)
            make = self.maker(shape.element)
            return lambda: [None] * padding + [make() for _ in range(length)]
        if isinstance(shape, FieldList):
            return self._fields_maker(shape)
        if isinstance(shape, types.File):
            from scriptlangs.pascal.runtime.text import TextFile

            if shape is types.TEXT:
                return lambda: TextFile(machine, shape)
            from scriptlangs.pascal.runtime.typed import TypedFile

            return lambda: TypedFile(machine, shape)
        if shape is types.DIR:
            from scriptlangs.pascal.library.folders import Listing

            return Listing
        value = initial_value(shape, iso)
        return lambda: value

    def _fields_maker(self, body: FieldList) -> Callable[[], Any]:
        iso = self._machine.dialect.iso
        template = [NO_VARIANT, b""][: body.first_slot]
        template += [initial_value(field.type, iso) for field in body.fields]
        if body.part:
            template.append((NO_VARIANT, b""))
        deep = [
            (each.slot, self.maker(each.type)) for each in body.fields if not is_simple(each.type)
        ]
        if not deep:
            return template.copy

        def make() -> list[Any]:
            fields = template.copy()
            for slot, make_field in deep:
                fields[slot] = make_field()
            return fields

        return make

    def _build_cloner(self, shape: Shape) -> Callable[[Any], Any]:
        if isinstance(shape, Type):
            if not shape.is_aggregate:
                return lambda value: value
            if is_flat(shape):
                return list
            if isinstance(shape, Record):
                return self.cloner(shape.body)
            assert isinstance(shape, Array)
            clone, padding = self.cloner(shape.element), shape.padding
            return lambda array: [None] * padding + [clone(each) for each in array[padding:]]
        deep = [
            (each.slot, self.cloner(each.type)) for each in shape.fields if each.type.is_aggregate
        ]
        if part := shape.part:
            variants = [self.cloner(variant) for variant in part.variants]
            deep.append((part.slot, lambda body: body if body[0] < 0 else variants[body[0]](body)))

        def clone_fields(original: Any) -> list[Any]:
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
        copy, slots = self.copier(shape.element), range(shape.padding, shape.padding + shape.length)

        def copy_elements(target: list[Any], source: Any) -> None:
            for slot in slots:
                copy(target[slot], source[slot])

        return copy_elements

    def _fields_copier(self, body: FieldList) -> Copier:
        simple = [*range(body.first_slot), *(f.slot for f in body.fields if is_simple(f.type))]
        deep = [
            (each.slot, self.copier(each.type)) for each in body.fields if each.type.is_aggregate
        ]
        variants = body.part.variants if body.part else []
        copiers, cloners = list(map(self.copier, variants)), list(map(self.cloner, variants))
        last = body.next_slot

        def copy_fields(target: list[Any], source: Any) -> None:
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


def _copy_flat(target: list[Any], source: Any) -> None:
    target[:] = source


def is_undefined(value: Any, type: Type) -> bool:
    """Whether a variable has parts, and none of them has a value."""
    has_parts = False
    for each in components(value, type):
        if each is not None:
            return False
        has_parts = True
    return has_parts


def defined(value: Any, type: Type, name: str) -> Any:
    return undefined(name) if is_undefined(value, type) else value


def components(value: Any, shape: Shape) -> Iterator[Any]:
    """The simple values and files that a variable consists of."""
    if isinstance(shape, Array):
        for each in value[shape.padding :]:
            yield from components(each, shape.element)
    elif isinstance(shape, Record):
        yield from components(value, shape.body)
    elif isinstance(shape, FieldList):
        for field in shape.fields:
            yield from components(value[field.slot], field.type)
        if shape.part and (body := value[shape.part.slot])[0] != NO_VARIANT:
            yield from components(body, shape.part.variants[body[0]])
    else:
        yield value
