"""Expressions of every type. `depth` is how much further one may nest.

An operator always has an operand that is not constant, since a compiler may refuse the result.
"""

import re

from tests.pascal.programs.data_types import BOOLEAN, CHAR, INTEGER, ORDINALS, STRINGS, pick
from tests.pascal.programs.scopes import Scopes

COMPARISONS = ["=", "<>", "<", "<=", ">", ">="]
_EDGES = [
    sign * 2**bits + step
    for bits in (7, 8, 15, 16, 31, 32, 63)
    for sign in (1, -1)
    for step in (-1, 0, 1)
]
_TEXTS = ["", "ab", "a b  c", " Pad ", "it''s", "12", "-7", "3.5", "$1F", "Hello, World", "aaa"]
_EXACT_REALS = ["0.0", "1.0", "0.5", "2.5", "(-1.5)", "0.125", "100.0"]
_OTHER_REALS = ["0.1", "3.14159", "1e10", "1e-7", "(-2.675)", "123456.789", "0.995", "1e30"]

# Each {s}, {c}, {i}, {n}, {p} and {x} is a string, a character, an integer, a small count, a
# position from 1 and a real. The keys say which programs may use a form.
_FORMS = {
    "integer": {
        "all": ["length({s})", "pos({s} + 'a', {s})", "pos({c}, {s})", "ord({c})"],
        "irie": ["countwords({s})", "pos({s}, {s}, {p})", "swap({i})", "random({p})"],
        "turbo": [
            "strtointdef({s}, 5)", "sign(comparestr({s}, {s}))", "sign(comparetext({s}, {s}))",
            "pos({s}, {s})", "posex({s}, {s}, {p})", "rpos({c}, {s})", "hi(word({i}))",
            "lo(cardinal({i}))", "popcnt(cardinal({i}))", "roldword(cardinal({i}), {n})",
            "sarint64(int64({i}), {n})", "max(integer({i}), integer({i}))",
            "min(int64({i}), int64({i}))", "floor(tidy({x}))", "ceil(tidy({x}))",
        ],
    },
    "string": {
        "all": [
            "({s} + {s})", "({s} + {c})", "({c} + {s} + {s})", "copy({s}, {p}, {n})",
            "concat({s}, {s})", "lowercase({s})",
        ],
        "irie": [
            "uppercase({s})", "trim({s})", "reverse({s})", "hex({i})", "copyword({s}, {p})",
            "copy({s}, {p})",
        ],
        "turbo": [
            "uppercase({s})", "upcase({s})", "trim({s})", "trimleft({s})", "trimright({s})",
            "inttostr({i})", "inttohex(int64({i}), {n})", "stringofchar({c}, {n})",
            "copy({s}, {n} - 2, {n} - 1)", "leftstr({s}, {n})", "rightstr({s}, {n})",
            "stringreplace({s}, {c}, 'xy', [rfreplaceall])", "reversestring({s})",
            "dupestring('ab', {n} * 15)", "padleft({s}, {n})", "quotedstr({s})",
            "format('%d:%5s:%-4x|', [integer({i}), {s}, {n}])", "format('%8.3f', [{x} + tidy(0)])",
            "floattostr(tidy({x}))", "hexstr(integer({i}), {n})", "binstr(integer({i}), {n})",
        ],
    },
    "boolean": {
        "all": ["odd({i})", "({c} in ['a'..'m', '0'..'9', ' '])", "({n} in [1, 3..5, 11])"],
        "irie": ["isalpha({c})", "isdigit({c})", "isspace({c})", "({i} in [-5..5, 1000])"],
        "turbo": ["sametext({s}, {s})", "startsstr({s} + 'a', {s})"],
    },
}  # fmt: skip


class Expressions(Scopes):
    def value(self, type, depth=2):
        """An expression that can be assigned to the type."""
        if type.kind in ORDINALS:
            return self._ordinal(type, depth)
        if type.kind in STRINGS:
            text = self.text(depth)
            return text if self.turbo or self.risky() else f"copy({text}, 1, {min(type.high, 40)})"
        if type.kind == "real":
            return self.real(depth)
        if type.kind == "set":
            return self.set(type, depth)
        if type.kind == "fixed" and self.chance(0.4):
            return repr("".join(self.random.choices("abc ", k=type.high)))
        return self._operand(lambda it: it is type, depth)

    def _operand(self, wanted, depth):
        called = depth > 0 and self.chance(0.4) and self.function_call(wanted, depth - 1)
        return called or self.place(wanted, depth).text

    def _of_kind(self, depth, *kinds):
        return self._operand(lambda it: it.kind in kinds, depth)

    def _form(self, kind, depth):
        forms = _FORMS[kind]
        own = forms["turbo"] * self.turbo + forms["irie"] * self.free_irie
        return self.filled(self.choose(forms["all"] * 2 + own), depth - 1)

    def filled(self, form, depth=1):
        makers = {
            "s": lambda: self.text(depth, constant=False),
            "c": lambda: self.printable(depth),
            "i": lambda: self.integer(depth, constant=False),
            "n": lambda: self.small(0, depth),
            "p": lambda: self.small(1, depth),
            "x": lambda: self.real(depth, constant=False),
        }
        return re.sub(r"\{(\w)\}", lambda hole: makers[hole[1]](), form)

    def small(self, least, depth=0):
        if self.risky():
            return f"({self.small(0, depth)} - 4)"
        if self.chance(0.5):
            return str(self.between(least, 9))
        number = f"({least} + {pick(self.integer(depth), 12)})"
        return f"integer{number}" if self.turbo else number

    def constant(self, type):
        edges = [n for n in (*_EDGES, type.low, type.high) if type.low <= n <= type.high]
        low = type.low if type.count <= 256 else max(type.low, -9)
        near = self.between(low, min(type.high, low + (255 if type.kind == "char" else 30)))
        return type.literal(self.choose(edges) if self.chance(0.3) else near)

    def _ordinal(self, type, depth):
        def fits(other):
            same = other is type if type.kind == "enum" else other.kind == type.kind
            return same and type.low <= other.low and other.high <= type.high

        if type is BOOLEAN:
            return self.boolean(depth)
        if depth < 0 or self.chance(0.2):
            return self.constant(type)
        if self.chance(0.35):
            return self._operand(fits, depth)
        if self.may_leave(type):
            if type.kind == "integer":
                return self.integer(depth, constant=False)
            return f"{self.choose(['succ', 'pred'])}({self._operand(fits, depth)})"
        number = self.integer(depth, constant=False)
        if type.kind == "integer" and not type.definition:
            if self.turbo:
                return f"{type.name}({number})" if self.chance(0.6) else number
            if type.count == 2**32:
                return number if type is INTEGER else f"({number} and maxint)"
        return type.wrapped(number)

    def printable(self, depth):
        return self.one_of(
            lambda: f"'{self.choose('abeZ1 ,')}'",
            lambda: f"chr(32 + {pick(self.integer(depth), 95)})",
            lambda: f"upcase(chr(90 + {pick(self.integer(depth), 36)}))",
            not self.portable and (lambda: self.value(CHAR, depth)),
        )

    def integer(self, depth=2, constant=True):
        if constant and (depth < 0 or self.chance(0.25)):
            return self.constant(self.some_type("integer", such=lambda it: it.high < 2**63))
        if depth <= 0 or self.chance(0.25):
            return self._of_kind(depth, "integer")
        made = self.one_of(
            *[lambda: self.arithmetic(depth - 1)] * 6,
            lambda: self._form("integer", depth),
            lambda: self._unary(depth - 1),
            lambda: f"ord({self._of_kind(depth - 1, 'enum', 'boolean')})",
            lambda: self._whole(depth - 1),
        )
        # fpc computes in 64 bits what Irie computes in 32.
        return f"narrow({made})" if self.portable and not self.turbo else made

    def arithmetic(self, depth):
        left, right = self.integer(depth, constant=False), self.integer(depth)
        operator = self.choose(
            ["+", "-", "*"] * 2 + ["div", "mod", "and", "or", "xor", "shl", "shr"]
        )
        if operator in ("div", "mod"):
            right = self._divisor(depth, negative=self.turbo or operator == "div")
        elif operator in ("shl", "shr"):
            bits = 64 if self.turbo else 32
            right = self.choose([str(self.between(0, bits - 1)), pick(right, bits)])
            right = self.integer(depth, constant=False) if self.risky() else right
        elif self.chance(0.3):
            left, right = right, left
        if operator in ("mod", "shr") and self.portable and not self.turbo:
            left = f"({left} and maxint)"
        return f"({left} {operator} {right})"

    def _divisor(self, depth, negative):
        if self.risky():
            return self.integer(depth, constant=False)
        return self.one_of(
            lambda: self.choose(["2", "3", "7", "8", "10", "256", "65536", "1000003"]),
            lambda: f"(1 + {pick(self.integer(depth, constant=False), 100)})",
            negative and (lambda: self.choose(["(-2)", "(-7)"] + ["(-1)"] * (not self.portable))),
            negative and not self.portable and (lambda: f"({self.integer(depth)} or 1)"),
        )

    def _unary(self, depth):
        forms = ["(-{})", "(not {})", "abs({})", "sqr({})"]
        if self.turbo and self.portable:  # fpc has no `abs` for a qword
            forms[2:] = ["abs(int64({}))", "abs(integer({}))", "sqr(int64({}))"]
        if self.turbo:
            forms += [
                f"{it.name}({{}})" for it in self.types if it.count > 255 and it.kind == "integer"
            ]
        if self.portable and not self.turbo:
            return self.choose(forms).format(f"narrow({self.integer(depth)})")
        return self.choose(forms).format(self.integer(depth, constant=False))

    def _whole(self, depth):
        number = self.real(depth, constant=False)
        number = number if self.risky() else f"tidy({number})"
        nudge = " + 0.0625" * (self.portable and not self.turbo)  # they round a half differently
        return self.choose([f"trunc({number})", f"round({number}{nudge})"])

    def real(self, depth=2, constant=True):
        if constant and (depth < 0 or self.chance(0.2)):
            return self.choose(_EXACT_REALS + _OTHER_REALS * (not self.portable))
        if depth <= 0 or self.chance(0.25):
            return self._of_kind(depth, "real")
        left, right = self.real(depth - 1, constant=False), self.real(depth - 1)
        if self.chance(0.25):
            return self._maths(left)
        if self.chance(0.25):
            right = self.small(0, depth - 1) if self.portable else self.integer(depth - 1)
        made = self.choose(
            [f"({left} {operator} {right})" for operator in "+-*"]
            + [f"({left} / {self._positive(right)})"] * (not self.portable)
            + [f"(tidy({left}) / {self._positive(right)})"]
            + [f"{name}({left})" for name in ("-", "abs", "sqr", "int", "frac")]
            + [f"sqrt({self._positive(left)})"]
        )
        return f"tidy({made})" if self.portable or self.chance(0.1) else f"({made})"

    def _positive(self, number):
        return f"tidy({number})" if self.risky() else f"(abs(tidy({number})) + 0.5)"

    def _maths(self, number):
        """The last bit of these may differ, and `tidy` drops it."""
        name = self.choose(["sin", "cos", "arctan", "exp", "ln"])
        argument = self._positive(number) if name == "ln" else f"tidy({number})"
        return f"tidy({name}({argument}))"

    def text(self, depth=2, constant=True):
        if constant and (depth < 0 or self.chance(0.2)):
            return f"'{self.choose(_TEXTS)}'"
        if depth <= 0 or self.chance(0.35):
            return self._of_kind(depth, *STRINGS)
        made = self._form("string", depth)
        # fpc cuts a short string at 255 where Irie does not.
        return f"copy({made}, 1, 40)" if self.portable and not self.turbo else made

    def set(self, type, depth=2):
        if depth <= 0 or self.chance(0.3):
            return self._operand(lambda it: it is type, depth)
        if self.chance(0.5):
            operator = self.choose(["+", "-", "*"] + ["><"] * self.turbo)
            return f"({self.set(type, 0)} {operator} {self.set(type, depth - 1)})"
        members = [self._member(type.element, depth - 1) for _ in range(self.between(0, 3))]
        for n in range(len(members)):
            # fpc takes a range that is not constant only as the first member, of integers.
            if self.chance(0.4) and not (self.portable and (n or type.element.kind != "integer")):
                members[n] += f"..{self._member(type.element, depth - 1)}"
        return f"[{', '.join(members)}]"

    def _member(self, base, depth):
        """Not a constant, since fpc refuses one that is named twice."""
        if self.portable:
            return base.wrapped(self.integer(depth, constant=False))
        return self.value(base, depth) if base.definition else base.wrapped(self.integer(depth))

    def boolean(self, depth=2):
        if depth < 0:
            return self.constant(BOOLEAN)
        if depth == 0 and self.chance(0.3):
            return self._of_kind(depth, "boolean")
        below = max(depth - 1, 0)

        def compared(make, operators=COMPARISONS):
            return f"({make(False)} {self.choose(operators)} {make(True)})"

        def of_one_type(*kinds, operators=COMPARISONS):
            if place := self.place(kinds, below):
                return f"({place.text} {self.choose(operators)} {self.value(place.type, below)})"
            return None

        def joined():
            operator = self.choose(["and", "or", "xor"])
            return f"({self.boolean(below)} {operator} {self.boolean(below)})"

        def member():
            type = self.some_type("set")
            return f"({self._member(type.element, below)} in {self.set(type, below)})"

        def indexed():
            text = self.place(STRINGS, 0).text
            character = f"{text}[{self.position(text, 1, below)}]"
            return f"((length({text}) > 0) and ({character} > {self.printable(below)}))"

        return self.one_of(
            *[lambda: compared(lambda constant: self.integer(below, constant))] * 3,
            lambda: compared(lambda constant: self.real(below, constant)),
            lambda: compared(lambda constant: self.text(below, constant)),
            lambda: of_one_type("enum", "char", "fixed"),
            lambda: of_one_type("set", operators=["=", "<>", "<=", ">="]),
            lambda: of_one_type("pointer", operators=["=", "<>"]),
            lambda: self._form("boolean", below + 1),
            member,
            indexed,
            *[depth > 0 and joined] * 2,
            depth > 0 and (lambda: f"(not {self.boolean(below)})"),
            depth > 0 and (lambda: self._of_kind(depth, "boolean")),
        )
