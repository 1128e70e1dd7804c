"""The types of a program. Each has a procedure that gives it a value, and one that shows it."""

from dataclasses import dataclass, field
from functools import cached_property

from tests.pascal.programs.choices import Choices

ORDINALS = ("integer", "char", "boolean", "enum")
STRINGS = ("short", "long")


@dataclass(eq=False)
class Type:
    name: str
    kind: str
    definition: str = ""  # none for a built-in type
    low: int = 0
    high: int = 0  # of a string, its capacity
    element: "Type | None" = None  # also a set's base, and a pointer's target
    index: "Type | None" = None
    fields: dict = field(default_factory=dict)
    variants: dict = field(default_factory=dict)  # one field for each value of the tag, `index`
    packed: bool = False

    @property
    def count(self):
        return self.high - self.low + 1

    @cached_property
    def parts(self):
        """Itself and all that can be selected from it, each with the steps that lead there."""
        inner = {**self.fields, **self.variants}
        if self.kind in ("array", "dynamic", "open", "pointer"):
            inner = {"": self.element}
        below = [
            (((self, name), *steps), part)
            for name, type in inner.items()
            for steps, part in type.parts
        ]
        return [((), self), *below]

    @cached_property
    def weight(self):
        """About how many simple values it has."""
        if self.kind in ("array", "dynamic", "pointer"):
            return self.element.weight * (self.index.count if self.index else 3)
        return 1 + sum(each.weight for each in self.fields.values())

    @property
    def storable(self):
        return not any(part.kind in ("long", "dynamic", "pointer") for _, part in self.parts)

    def literal(self, n):
        match self.kind:
            case "char":
                return f"'{chr(n)}'" if chr(n).isalnum() and n < 128 else f"#{n}"
            case "boolean":
                return ("false", "true")[n]
            case "enum":
                return f"{self.name}v{n}"
        return f"({n + 1} - 1)" if n in (-(2**31), -(2**63)) else f"({n})" if n < 0 else str(n)

    def wrapped(self, number):
        """The value of this ordinal type that any integer expression stands for."""
        offset = pick(number, min(self.count, 65536))
        match self.kind:
            case "char":
                return f"chr({self.low} + {offset})"
            case "boolean":
                return f"odd({number})"
            case "enum":
                return f"to{self.name}({offset})"
        if self.low < 0:  # since the sum would be unsigned if the offset were
            offset = f"narrow{offset}"
        return f"({self.literal(self.low)} + {offset})" if self.low else offset


def pick(number, count):
    """An expression in 0..count - 1."""
    return f"(({number} and 65535) mod {count})"


def _integers(**bits):
    """Negative bits mean a signed type."""
    return [
        Type(name, "integer", "", -(2 ** (-n - 1)), 2 ** (-n - 1) - 1)
        if n < 0
        else Type(name, "integer", "", 0, 2**n - 1)
        for name, n in bits.items()
    ]


INTEGER, BYTE = _integers(integer=-32, byte=8)
REAL, SINGLE = Type("real", "real"), Type("single", "real")
CHAR, BOOLEAN = Type("char", "char", high=255), Type("boolean", "boolean", high=1)
_IRIE_INTEGERS = _integers(word=32, shortint=-16, shortword=16)
_TURBO_INTEGERS = _integers(shortint=-8, smallint=-16, word=16, cardinal=32, int64=-64, qword=64)


class Types(Choices):
    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.types = [INTEGER, BYTE, REAL, SINGLE, CHAR, BOOLEAN]
        if self.turbo:
            self.types += [*_TURBO_INTEGERS, Type("ansistring", "long", high=300)]
        elif not self.portable:
            self.types += _IRIE_INTEGERS
        self.string = self._add("short", "string[255]", high=255)
        makers = [self._set, self._array, self._record, self._pointer, self._short]
        makers += [self._dynamic] * self.turbo + [self._list] * self.free_irie
        others = [*makers, self._fixed, self._variant, self._union, self._subrange]
        for make in [self._enum, self._subrange, *self.random.sample(makers, len(makers))]:
            make()
        for make in self.random.choices(others, k=5):
            make()
        self.favourites = [
            self.some_type(*STRINGS),
            self.choose(self.types[-10:]),
            self.some_type(),
        ]

    def some_type(self, *kinds, such=lambda type: True):
        return self.choose(
            [it for it in self.types if such(it) and it.kind in (kinds or [it.kind])]
        )

    def favourite_type(self):
        """A program keeps to a few, so that a call often changes what its caller is using."""
        return self.choose(self.favourites) if self.chance(0.7) else self.some_type()

    def may_leave(self, ordinal):
        """Whether to risk a value outside the type: undefined for a Turbo boolean or enum."""
        return self.risky() and not (self.turbo and ordinal.kind in ("boolean", "enum"))

    def _add(self, kind, definition, **details):
        self.types.append(Type(self.name("t"), kind, definition, **details))
        return self.types[-1]

    def _part(self):
        """Later types are likelier, so that types nest."""
        light = [each for each in self.types if each.weight <= 12]
        return self.choose(light[-5:] if self.chance(0.5) else light)

    def _packing(self):
        return "packed " if self.chance(0.25) else ""

    def _enum(self):
        type = self._add("enum", "", high=self.between(1, 5))
        type.definition = f"({', '.join(map(type.literal, range(type.count)))})"

    def _subrange(self, low=None, count=None):
        host = CHAR if low is None and self.chance(0.25) else INTEGER
        if low is None:
            low = 97 if host is CHAR else self.choose([0, 1, 1, -3, 250, 32765, -130, 100000])
        high = low + (count or self.between(2, 7)) - 1
        ends = f"{low}..{high}" if host is INTEGER else f"'a'..'{chr(high)}'"
        return self._add(host.kind, ends, low=low, high=high)

    def _short(self):
        size = self.choose([1, 3, 7, 8, 20, 40] + [300] * self.free_irie)
        word = "cstring" if self.free_irie and self.chance(0.3) else "string"
        self._add("short", f"{word}[{size}]", high=size)

    def _fixed(self):
        size = self.between(2, 9)
        self._add("fixed", f"packed array[1..{size}] of char", high=size)

    def _set(self):
        if self.chance(0.4):
            low = self.choose([0, 1, 30] + [-40, 1000] * self.free_irie)
            base = self._subrange(low, self.choose([8, 32, 33, 64, 65, 200]))
        else:
            base = self.some_type(*ORDINALS, such=lambda it: it.low >= 0 and it.high < 256)
        self._add("set", f"set of {base.name}", element=base)

    def _array(self):
        index, element = self.some_type(*ORDINALS, such=lambda it: it.count < 8), self._part()
        packing = self._packing() if element is not CHAR else ""
        definition = f"{packing}array[{index.name}] of {element.name}"
        self._add("array", definition, index=index, element=element, packed=bool(packing))

    def _dynamic(self):
        element = self._part()
        self._add("dynamic", f"array of {element.name}", element=element)

    def _list(self):
        element = self._part()
        self._add("dynamic", f"list of {element.name}", element=element, low=1)

    def _pointer(self):
        target = self._part()
        self._add("pointer", f"^{target.name}", element=target)

    def _record(self):
        fields = {self.name("f"): self._part() for _ in range(self.between(1, 4))}
        packing = self._packing()
        definition = f"{packing}record {_declared(fields)} end"
        self._add("record", definition, fields=fields, packed=bool(packing))

    def _variant(self):
        tag, fields = self.some_type("enum", "boolean"), {self.name("f"): self._part()}
        variants = {
            self.name("f"): self.some_type(such=lambda it: it.storable and it.weight < 12)
            for _ in range(tag.count)
        }
        arms = "; ".join(
            f"{tag.literal(n)}: ({name}: {type.name})"
            for n, (name, type) in enumerate(variants.items())
        )
        definition = f"record {_declared(fields)}; case tag: {tag.name} of {arms} end"
        self._add("record", definition, fields=fields, variants=variants, index=tag)

    def _union(self):
        """Its variants share their bytes, and any bytes are a value of each."""
        index = self._subrange(0, 4)
        octets = self._add("array", f"array[{index.name}] of byte", index=index, element=BYTE)
        whole, split = self.name("f"), self.name("f")
        arms = f"false: ({whole}: integer); true: ({split}: {octets.name})"
        definition = f"record case boolean of {arms} end"
        self._add("record", definition, fields={whole: INTEGER, split: octets})

    def type_declarations(self):
        yield "type"
        yield from (f"  {it.name} = {it.definition};" for it in self.types if it.definition)

    def type_routines(self):
        for type in self.types:
            name, loop = type.name, type.index or (type.element if type.kind == "set" else INTEGER)
            if type.kind == "enum":
                arms = "; ".join(f"{n}: to{name} := {type.literal(n)}" for n in range(type.count))
                yield f"function to{name}(n: integer): {name}; begin case n of {arms} end end;"
            local = f"var i: {loop.name};"
            if type.kind in ("array", "dynamic"):
                local += f" item: {type.element.name};"
            yield f"procedure init{name}(var v: {name}; n: integer); {local}"
            yield f"  begin {self._initialisation(type)} end;"
            yield f"procedure show{name}(v: {name}); {local}"
            yield f"  begin {self._display(type)} end;"

    def _initialisation(self, type):
        """Every part gets a value, and no pointer, list or dynamic array is left empty."""
        element = type.element and f"init{type.element.name}"
        match type.kind:
            case "real":
                return "v := (n - 40) / 8"
            case "integer" if type.count > 65536:
                return "v := n * 37"
            case "short" | "long":
                return f"v := copy('Some 12 words', 1 + n mod 5, {min(type.high, 7)})"
            case "fixed":
                return f"for i := 1 to {type.high} do v[i] := chr(97 + (n + i) mod 26)"
            case "set":
                return f"v := [{type.element.wrapped('n')}, {type.element.wrapped('(n * 7)')}]"
            case "array" if type.packed:
                return f"{_every(type.index)} begin {element}(item, n); v[i] := item end"
            case "array":
                return f"{_every(type.index)} {element}(v[i], n + (ord(i) and 7))"
            case "pointer":
                return f"new(v); {element}(v^, n)"
            case "dynamic" if self.turbo:
                each = f"for i := 0 to high(v) do {element}(v[i], n + i)"
                return f"v := nil; setlength(v, 1 + n mod 3); {each}"
            case "dynamic":
                each = f"{element}(item, n + i); insert(item, v)"
                return f"new(v); for i := 0 to n mod 3 do begin {each} end"
            case "record":
                return _each_field(type, "init{}(v.{}, n + 1)", f"v.tag := {_tag(type)}")
        return f"v := {type.wrapped('n')}"

    def _display(self, type):
        element = type.element and f"show{type.element.name}"
        match type.kind:
            case "real":
                return "write(' ', v:1:3)" if self.portable else "write(' ', v:24)"
            case "integer":
                return "write(' ', v:1)"
            case "short" | "long" | "fixed":
                return "write(' <', v, '>')"
            case "set":
                return f"write(' ['); {_every(type.element)} if i in v then write(ord(i):1, ',')"
            case "array":
                return f"{_every(type.index)} {element}(v[i])"
            case "pointer":
                return f"if v <> nil then {element}(v^)"
            case "dynamic":
                return f"for i := {type.low} to length(v) - {1 - type.low} do {element}(v[i])"
            case "record":
                return _each_field(type, "show{}(v.{})", "write(' ', ord(v.tag):1)")
        return "write(' ', ord(v):1)"


def _declared(fields):
    return "; ".join(f"{name}: {type.name}" for name, type in fields.items())


def _every(type):
    return f"for i := {type.literal(type.low)} to {type.literal(type.high)} do"


def _tag(type):
    return type.index and type.index.wrapped("n")


def _each_field(record, action, on_tag):
    statements = [action.format(type.name, name) for name, type in record.fields.items()]
    if record.variants:
        arms = "; ".join(
            f"{record.index.literal(n)}: {action.format(type.name, name)}"
            for n, (name, type) in enumerate(record.variants.items())
        )
        statements += [on_tag, f"case v.tag of {arms} end"]
    return "; ".join(statements)
