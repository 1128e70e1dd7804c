"""Statements that hold others, and jumps. Every loop has a counter that nothing else changes."""

from tests.pascal.programs.actions import shown
from tests.pascal.programs.data_types import INTEGER, ORDINALS, STRINGS, pick
from tests.pascal.programs.recipes import Recipes
from tests.pascal.programs.scopes import Place

_LOOP_JUMPS = ("break", "continue")


def indented(lines):
    return [f"  {line}" for line in lines if line]


class Statements(Recipes):
    def block(self, depth, most=3):
        count = self.between(1, most)
        return indented(line for _ in range(count) for line in self.statement(depth - 1))

    def statement(self, depth):
        if not self.spend(1):
            return []
        makers = [self.assignment] * 6 + [self.step, self.string_edit, self.part_edit] * 2
        makers += [self._jump] * 3 + [self.call]
        if not self.scope.routine.pure:
            makers += [self.output, self.call] * 3 + [self.display, self._transfer, self.recipe]
            makers += [self.checked_arithmetic, self._for_in, self._raise] * self.turbo
        nesting = [self._if, self._if, self._case, self._for, self._for, self._loop, self._with]
        nesting += [self._skip, self._heap] + [self._try] * 2 * self.turbo
        makers += [lambda make=make: make(depth) for make in nesting if depth > 0]
        return self.one_of(*makers, lambda: [";"] * self.chance(0.05))

    def _transfer(self):
        return self.choose([self.reading, self.text_file, self.typed_file, self.conversion])()

    def _jump(self):
        jumps = self.scope.jumps
        return jumps and [f"if {self.boolean(1)} then {self.choose(jumps)};"]

    def _raise(self):
        if self.chance(0.5):
            return None
        action = self.choose(
            [
                "raise emine.create({s})",
                "raise emine.createfmt('code %d', [{n}])",
                "writeln(strtoint({s}))",
            ]
        )
        return [f"if {self.boolean(1)} then {self.filled(action)};"]

    def _if(self, depth):
        lines = [f"if {self.boolean()} then begin", *self.block(depth)]
        if self.chance(0.5):
            lines += ["end else begin", *self.block(depth)]
        return [*lines, "end;"]

    def _case(self, depth):
        if self.turbo and self.chance(0.15):
            selector, labels = self.text(1, constant=False), ["'ab'", "'', '12'", "'Some 12'"]
        else:
            place = self.place(lambda it: it.kind in ORDINALS and it.high < 2**63)
            selector, labels = place.text, self._labels(place.type)
            if place.type.count > 256 and self.chance(0.7):
                selector = pick(selector, 12)
                labels = self._labels(self.some_type(such=lambda it: it.name == "byte"))
        lines = [f"case {selector} of"]
        for label in labels:
            lines += indented([f"{label}: begin", *self.block(depth, 1), "end;"])
        if not self.risky() and (not self.turbo or self.chance(0.5)):
            lines += ["else begin", *self.block(depth, 1), "end"]
        return [*lines, "end;"]

    def _labels(self, type):
        n, labels = type.low if type.count < 256 else 97 * (type.kind == "char"), []
        while n <= type.high and len(labels) < 4:
            last = min(type.high, n + self.choose([0, 0, 1, 3]))
            joint = self.choose(["..", ", "])
            labels.append(joint.join(map(type.literal, sorted({n, last}))))
            n = last + self.choose([1, 1, 2, 50])
        return labels

    def _body(self, depth, rounds, *places, jumps=_LOOP_JUMPS):
        outer = [each for each in self.scope.jumps if each not in _LOOP_JUMPS]
        own = jumps if self.turbo else ()
        with self.within(*places, repeats=self.scope.repeats * rounds, jumps=(*outer, *own)):
            return self.block(depth)

    def _for(self, depth):
        type = self.some_type(*ORDINALS, such=lambda it: it.high < 2**63)
        if type.count <= 8:
            ends = [self.value(type, 1) for _ in range(2)]
            if self.chance(0.6):
                ends = [type.literal(type.low), type.literal(type.high)]
        else:
            first = self.choose(
                [max(type.low, -(2**31)), type.high - 3, max(type.low, min(1, type.high - 3))]
            )
            ends = [type.literal(first), type.literal(first + 3)]
            if first == 1 and type.kind == "integer":
                ends[1] = f"1 + {pick(self.integer(1), 4)}"
        counter = self.temporary(type.name)
        limits = " to ".join(ends) if self.chance(0.6) else " downto ".join(reversed(ends))
        body = self._body(depth, 4, Place(counter, type, writable=False))
        return [f"for {counter} := {limits} do begin", *body, "end;"]

    def _for_in(self):
        place = self.place(("array", "dynamic", "open", "set", *STRINGS))
        element = place.type.element or self.some_type(such=lambda it: it.name == "char")
        if not self.spend(8 * element.weight):
            return None
        item = self.temporary(element.name)
        return [f"for {item} in {place.text} do show{element.name}({item}); writeln;"]

    def _loop(self, depth):
        counter, rounds = self.temporary("integer"), self.between(1, 4)
        place, more = Place(counter, INTEGER, writable=False), f"({counter} < {rounds})"
        start, count = f"{counter} := 0;", f"inc({counter});"
        if self.chance(0.2):
            label = self._label()
            body = self._body(depth, rounds, place, jumps=())
            return [f"begin {start} {label}: {count}", *body, f"if {more} then goto {label} end;"]
        body = self._body(depth, rounds, place)
        with self.within(repeats=self.scope.repeats * rounds):
            condition = f"{more} and ({self.boolean(1)} or odd({counter} + 1))"
        if self.chance(0.5):
            return [f"{start} while {condition} do begin {count}", *body, "end;"]
        return [f"{start} repeat {count}", *body, f"until not ({condition});"]

    def _label(self):
        self.scope.routine.labels.append(self.name(""))
        return self.scope.routine.labels[-1]

    def _skip(self, depth):
        label = self._label()
        with self.within(jumps=(*self.scope.jumps, *[f"goto {label}"] * 2)):
            leave = f"  if {self.boolean(1)} then goto {label};"
            return ["begin", *self.block(depth, 2), leave, *self.block(depth, 1), f"{label}: end;"]

    def _with(self, depth):
        if not (record := self.place(("record",), refer=True)):
            return None
        fields = [
            record._replace(text=name, type=type, packed=record.type.packed)
            for name, type in record.type.fields.items()
        ]
        with self.within(*fields):
            return [f"with {record.text} do begin", *self.block(depth), "end;"]

    def _heap(self, depth):
        """Builds a chain, then works on each node and disposes of it."""
        if not self.spend(4 * self.payload.weight):
            return None
        head, node, i = (self.temporary(name) for name in ("link", "link", "integer"))
        push = (
            f"init{self.payload.name}({node}^.item, {i}); {node}^.next := {head}; {head} := {node}"
        )
        body = self._body(depth, 3, Place(f"{node}^.item", self.payload), jumps=())
        after = shown(Place(f"{node}^.item", self.payload)) * self.risky()
        return [
            f"{head} := nil; for {i} := 1 to 3 do begin new({node}); {push} end;",
            f"while {head} <> nil do begin {node} := {head}; {head} := {head}^.next;",
            *body,
            f"dispose({node}); {after} end;",
        ]

    def _try(self, depth):
        def guarded(*jumps):
            with self.within(jumps=jumps):
                return self.block(depth)

        jumps = [each for each in self.scope.jumps if not each.startswith(("goto", "raise"))]
        body = guarded(*jumps)
        if not self.scope.routine.pure:
            body += indented(self._raise() or [])
        if self.scope.routine.pure or self.chance(0.5):
            return ["try", *body, "finally", *guarded(), "end;"]
        caught = self.choose(["emine", "exception", "econverterror", "eexternal"])
        handler = f"except on e: {caught} do begin writeln(e.classname, ' ', e.message);"
        return ["try", *body, handler, *guarded(*jumps, "raise"), "end end;"]
