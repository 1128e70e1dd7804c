"""Statements that hold no others. Each is a list of lines, or None if it cannot stand here."""

from tests.pascal.programs.data_types import (
    BOOLEAN,
    CHAR,
    INTEGER,
    ORDINALS,
    REAL,
    STRINGS,
    pick,
)
from tests.pascal.programs.expressions import Expressions


def shown(place):
    return f"show{place.type.name}({place.text}); writeln;"


class Actions(Expressions):
    def assignment(self):
        place = self.place(lambda it: it.kind != "open", write=True)
        if not place:
            return None
        return [f"{place.text} := {self.value(place.type, 3)};", *self._afterwards(place)]

    def _afterwards(self, place):
        """Keeps a long string from doubling without end, and often shows what was done."""
        lines, text = [], place.text
        if place.type.kind == "long" or (place.type is self.string and not self.turbo):
            most = 300 if self.turbo else 40
            lines.append(f"if length({text}) > {most} then {text} := copy({text}, 3, 20);")
        if not self.scope.routine.pure and self.chance(0.5) and self.spend(place.type.weight):
            lines.append(shown(place))
        return lines

    def step(self):
        if not (place := self.place(ORDINALS, 0, write=True, refer=True)):
            return None
        text, type = place.text, place.type
        up = self.chance(0.5)
        forms = [
            f"{'inc' if up else 'dec'}({text})",
            f"{text} := {'succ' if up else 'pred'}({text})",
        ]
        guard = f"if {text} <> {type.literal(type.high if up else type.low)} then "
        if type is INTEGER or (self.turbo and type.kind == "integer" and not type.definition):
            forms += [f"inc({text}, {self.small(0)})", f"dec({text}, {self.small(0)})"]
            if self.turbo:
                forms += [f"{text} {self.choose('+-*')}= {self.integer(1, constant=False)}"]
        if type.high >= 2**63 or self.may_leave(type):
            guard = ""
        return [f"{guard}{self.choose(forms)};", *self._afterwards(place)]

    def string_edit(self):
        if not (place := self.place(STRINGS, 0, write=True, refer=True)):
            return None
        s, capacity = place.text, place.type.high
        forms = [
            f"if length({s}) > 0 then {s}[{self.position(s, 1, 1)}] := {{c}}",
            f"delete({s}, {{p}}, {{n}})",
            f"if length({s}) < {capacity} then {s} := {s} + {{c}}",
            f"if length({s}) < {capacity} then {s} := {{c}} + {s}",
            f"if length({s}) * 2 < {capacity} then insert({s}, {s}, 1 + length({s}) div 2)",
            f"{s} := copy(copy({s}, {{p}}, {{n}}) + {{s}} + {s}, 1, {min(capacity, 40)})",
        ]
        if capacity >= 40 or (self.turbo and not self.portable):
            forms += [f"str({{i}}:{{p}}, {s})", f"str(tidy({{x}}):{{p}}:3, {s})"]
        if self.turbo or self.risky():
            forms += [f"insert({{s}}, {s}, {{p}})", f"{s} := {s} + {{s}} + {s}"]
        if self.turbo:
            forms += [f"setlength({s}, length({s}) div 2)", f"{s} += {{s}}"]
        return [f"{self.filled(self.choose(forms))};", *self._afterwards(place)]

    def conversion(self):
        """Of a string to a number."""
        type = INTEGER if self.portable else self.some_type("integer", "real", such=_is_built_in)
        number, code = self.variable(type), self.temporary("integer")
        text = self.text(1) if self.turbo or not self.portable else self.choose(["'12'", "'-7'"])
        return [f"val({text}, {number.text}, {code}); write({code}:3);", shown(number)]

    def part_edit(self):
        """What only a set, a fixed string, a variant, a pointer or a dynamic array allows."""
        kinds = ("set", "fixed", "pointer", "dynamic")
        place = self.place(lambda it: it.kind in kinds or it.variants, 0, write=True, refer=True)
        if not place or not self.spend(place.type.weight):
            return None
        v, type = place.text, place.type
        lines = [f"init{type.name}({v}, {self.between(0, 99)});"]
        if type.kind == "set" and self.turbo:
            member = type.element.wrapped(self.integer(1))
            lines = [f"{self.choose(['include', 'exclude'])}({v}, {member});"]
        elif type.kind == "fixed":
            lines = [f"{v}[1 + {pick(self.integer(1), type.high)}] := {self.printable(1)};"]
        elif type.kind == "pointer" and self.risky():
            lines = [self.choose([f"dispose({v});", f"{v} := nil;"])]
        elif type.kind == "dynamic" and not self.scope.routine.pure:
            lines = self._resizing(v, type)
        elif type.variants:
            n, (name, part) = self.choose(list(enumerate(type.variants.items())))
            held = self.variable(part).text
            lines = [
                f"{held} := {self.value(part)};",
                f"with {v} do begin tag := {type.index.literal(n)}; {name} := {held} end;",
            ]
        return [*lines, *self._afterwards(place)]

    def _resizing(self, v, type):
        item = self.variable(type.element).text
        where, short = self.position(v, type.low, 1), f"if length({v}) < 6 then"
        forms = [
            f"{short} insert({item}, {v}, {where})",
            f"if length({v}) > 1 then delete({v}, {where}, 1)",
        ]
        if self.turbo:
            grow = f"setlength({v}, length({v}) + 1); {v}[high({v})] := {item}"
            forms += [
                f"{short} begin {grow} end",
                f"setlength({v}, 1 + length({v}) div 2)",
                f"{v} := copy({v}, {where}, 3)",
                f"{v} := copy({v})",
                f"{v} := [{item}, {v}[0]]",
                f"{v} := copy(concat({v}, {self.value(type, 0)}), 1, 5)",
            ]
        if self.risky():
            forms = [f"setlength({v}, {self.small(0)})" if self.turbo else f"dispose({v})"]
        return [f"{item} := {self.value(type.element, 1)};", f"{self.choose(forms)};"]

    def checked_arithmetic(self):
        """Range and overflow errors, each caught where it happens."""
        place = self.variable(self.some_type("integer"))
        left, right = (self.place(("integer",), 0).text for _ in range(2))
        operation = f"{place.text} := {left} {self.choose(['+', '-', '*', 'div'])} {right}"
        handler = "on e: exception do write(' refused')"
        return [
            f"{{$push}}{{$R+}}{{$Q+}} try {operation} except {handler} end; {{$pop}}",
            shown(place),
        ]

    def output(self):
        items = [self._item() for _ in range(self.between(1, 3))]
        return [f"writeln({', '.join(items)});"]

    def _item(self):
        alike = self.turbo or not self.portable  # else only some forms are written as fpc does
        width = f":{self.small(1)}"
        optional = width if self.chance(0.5) else ""
        return self.one_of(
            lambda: f"' ', {self.integer(3)}{optional if alike else width}",
            lambda: f"{self.real()}{width}:{self.between(3 if self.portable else 1, 9)}",
            lambda: f"{self.text()}{optional * alike}",
            lambda: f"{self.printable(1)}{optional}",
            lambda: f"ord({self.boolean()}):2",
            alike and (lambda: f"{self.boolean()}{optional}"),
            not self.portable and (lambda: f"{self.real()}{optional}"),
            self.turbo and (lambda: self.value(self.some_type("enum"))),
        )

    def display(self):
        place = self.place(lambda it: it.kind != "open")
        return self.spend(place.type.weight) and [shown(place)]

    def reading(self):
        types = [INTEGER, REAL, self.string]
        if self.risky():
            types = self.random.choices([*types, CHAR, self.some_type("integer", "short")], k=2)
        places = [self.variable(type) for type in types]
        guard = "" if self.risky() else "if not eof then "
        return [f"{guard}readln({', '.join(it.text for it in places)});", *map(shown, places)]

    def _opened(self, type_name):
        file = self.temporary(type_name)
        return file, f"assign({file}, '{file}.dat'); rewrite({file});"

    def text_file(self):
        if not self.spend(60):
            return None
        f, opening = self._opened("text")
        number, rest, c = self.variable(INTEGER), self.variable(self.string), self.variable(CHAR)
        first = f"{self.variable(INTEGER).text}:{self.small(1)}, ' ', {self.value(self.string)}"
        characters = f"while not eoln({f}) do begin read({f}, {c.text}); write({c.text}) end"
        return [
            opening,
            f"writeln({f}, {first});",
            f"close({f}); append({f});" * self.chance(0.3),
            f"writeln({f}, {self._item()}, {self._item()});",
            f"close({f}); reset({f});" * (not self.risky()),
            f"readln({f}, {number.text}, {rest.text}); {shown(number)} {shown(rest)}",
            f"while not eof({f}) do begin {characters}; readln({f}); writeln end;",
            f"read({f}, {number.text});" * self.risky(),
            f"close({f});",
        ]

    def typed_file(self):
        type = self.some_type(such=lambda it: it.storable and it is not BOOLEAN)
        if not self.spend(40 + 4 * type.weight):
            return None
        f, opening = self._opened(f"file of {type.name}")
        item, lines = self.variable(type), [opening]
        for _ in range(self.between(2, 3)):
            lines.append(f"{item.text} := {self.value(type, 1)}; write({f}, {item.text});")
        if self.turbo:
            lines.append(f"seek({f}, {self.between(0, 2)}); write({f}, {item.text});")
            lines.append(f"writeln(filepos({f}), ' ', filesize({f}));")
        elif self.free_irie:
            lines.append(f"{f}^ := {item.text}; put({f}); writeln(filesize({f}));")
        fetch = f"read({f}, {item.text});"
        if self.free_irie and self.chance(0.5):
            fetch = f"{item.text} := {f}^; get({f});"
        return [
            *lines,
            f"close({f}); reset({f});" * (not self.risky()),
            f"while not eof({f}) do begin {fetch} {shown(item)} end;",
            fetch * self.risky(),
            f"close({f});",
        ]

    def input(self):
        def line():
            if self.risky():
                return self.choose(["", "x", "1e", "99999999999 1e999", "- 1", "7\r", "1 2" * 200])
            number = self.choose([0, 7, -12, 2147483647, self.between(-9999, 9999)])
            return f"{number} {self.between(-800, 800) / 8} {self.choose(['', 'some words'])}"

        return "".join(f"{line()}\n" for _ in range(self.between(0, 12)))


def _is_built_in(type):
    return not type.definition
