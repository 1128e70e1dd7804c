"""Stril in the plainest way: one statement at a time, straight from the bytes, files in memory.

It shares no code with the package. It leaves out `x`, `y` and `p<0`.
"""

import re

NAMES = b"0123456789abcdefghijklmnopqrstuvwxyz"
STATEMENT = re.compile(rb"([^,\r\n]*)(,|\r\n|\r|\n|)")
LINE = re.compile(rb"[^\r\n]*(\r\n|\r|\n|)")
VARIABLE = rb"\|[0-9a-z']"
WELL_FORMED = re.compile(
    rb"[0-9]|[rk](V)?|[behijoptuvwxyz](V|<.*)?|[-+acdfglmnqs]V(V|<.*)?".replace(b"V", VARIABLE),
    re.DOTALL,
)


class Stop(Exception):
    """The exit status, the kind of error, or "unknown" for a run that is not followed."""


def need(condition, kind="parameter"):
    if not condition:
        raise Stop(kind)


def unescape(text):
    def convert(code):
        return {b"x": b",", b"\\": b"\\"}.get(code[1]) or bytes([NAMES.index(code[1])])

    return re.sub(rb"\\([0-9a-x\\])", convert, text)


def digit(value, allowed):
    need(value[:1].isdigit() and not value[1:2].isdigit() and int(value[:1]) in allowed)
    return int(value[:1])


class Stepper:
    def __init__(self, program, stdin, files, name):
        self.variables = dict.fromkeys(NAMES, b"") | {ord("0"): name}
        self.current, self.verity, self.zone = ord("4"), 1, b"\n"
        self.files = {key: bytearray(data) for key, data in files.items()}
        self.stdout, self.stderr = bytearray(), bytearray()
        main = self.files.get(name, bytearray(program))
        self.data = {0: bytearray(stdin), 1: self.stdout, 2: self.stderr, 9: main}
        self.position = [0] * 10
        self.marks = [0] * 10
        self.input, self.output, self.program = 0, 1, 9

    def run(self, steps):
        try:
            for _ in range(steps):
                self.step()
        except Stop as stop:
            return stop.args[0]
        return "unknown"

    def take(self, pattern):
        """Move the program past a match of `pattern`."""
        at = self.position[self.program]
        found = pattern.match(bytes(self.data[self.program][at:]))
        self.position[self.program] += found.end()
        return found

    def step(self):
        if self.position[self.program] >= len(self.data.get(self.program, b"")):
            need(self.program != 9, 0)
            self.program = 9
            return
        text, self.separator = self.take(STATEMENT).groups()
        if not re.match(rb"[-+0-9a-z]", text):
            return
        need(WELL_FORMED.fullmatch(text), "syntax")
        letter, rest, target = chr(text[0]), text[1:], None
        if letter in "+-acdfglmnqs":
            target, rest = self.name(rest), rest[2:]
        if rest.startswith(b"<"):
            value = unescape(rest[1:])
        else:
            value = self.variables[self.name(rest)]
            value = unescape(value) if letter == "d" else value
            target = target or self.name(rest)
        if letter in "+-acglmnqrs":
            if self.control(letter, target, value):
                self.take(STATEMENT)
        elif letter.isdigit():
            self.marks[int(letter)] = self.position[self.program if letter < "5" else self.input]
        else:
            self.command(letter, target, value)

    def name(self, reference):
        return self.current if reference[1:2] in (b"", b"'") else reference[1]

    def slot(self, number):
        need(number in self.data)
        return number

    def read(self, most, stops):
        data, piece = self.data[self.slot(self.input)], b""
        while self.position[self.input] < len(data) and len(piece) < most:
            piece += bytes([data[self.position[self.input]]])
            self.position[self.input] += 1
            if piece[-1] in stops:
                break
        return piece

    def split(self, text, start, width):
        parts = text[:start], text[start : start + width], text[start + width :]
        self.variables.update(zip(b"012", parts, strict=True))

    def control(self, letter, target, value):
        """Whether the command succeeds."""
        old, new = self.variables[target], None
        need(old or letter not in "+-c")
        need(value or letter not in "+-ns")
        need(len(value) < 128 or letter not in "cq")
        if letter in "mlg":
            for start in range(len(old) - len(value) + 1):
                part = old[start : start + len(value)]
                holds = {"m": part == value, "l": part < value, "g": part > value}[letter]
                if value and (self.verity == 2 or holds == self.verity):
                    if len(old) > 1:
                        self.split(old, start, len(value))
                    return True
        elif letter == "c" and old[0] < len(value):
            self.split(value, old[0], 1)
            return True
        elif letter == "r" and (piece := self.read(127, b"\n" + self.zone)):
            self.variables[target] = piece.removesuffix(b"\n")
            target, new = ord("3"), bytes([len(piece)])
        elif letter == "+" and old[0] + value[0] <= 126:
            new = bytes([old[0] + value[0]]) + old[1:]
        elif letter == "-" and old[0] >= value[0]:
            new = bytes([old[0] - value[0]]) + old[1:]
        elif letter == "a" and len(old + value) <= 127:
            new = old + value
        elif letter == "n" and value[0] <= 126:
            new = str(value[0]).encode()
        elif letter == "s" and value.isdigit() and int(value) <= 126:
            new = bytes([int(value)])
        elif letter == "q":
            self.variables[target] = bytes([len(value)])
            return bool(value)
        if new is not None:
            self.variables[target] = new
        return new is not None

    def command(self, letter, target, value):
        need(letter not in "xy", "unknown")
        if letter == "d":
            need(len(value) < 128)
            self.variables[target] = value
        elif letter == "k":
            self.variables[target] = self.read(1, b"")
        elif letter == "w":
            text = re.sub(VARIABLE, lambda found: self.variables[self.name(found[0])], value)
            self.data[self.slot(self.output)] += text
        elif letter == "u":
            need(value and value[0] in NAMES)
            self.current = value[0]
        elif letter == "v":
            self.verity = digit(value, range(3))
        elif letter == "z":
            need(len(value) == 1)
            self.zone = value
        elif letter == "h":
            need(value and value[0] <= 126)
            for _ in range(value[0] + (self.separator == b",")):
                self.take(LINE)
        else:
            self.redirect(letter, digit(value, range(10)), target)

    def redirect(self, letter, number, target):
        if letter == "i":
            need(number not in (1, 2))
            self.input = self.slot(number)
        elif letter == "o":
            need(number != 0)
            self.output = self.slot(number)
        elif letter == "p":
            need(number != 0, "unknown")
            need(number > 2 and number in self.data, "launch")
            self.program = number
        elif letter == "j":
            slot = self.program if number < 5 else self.slot(self.input)
            need(slot > 2)
            self.position[slot] = self.marks[number]
        elif letter == "f":
            self.open(number, self.variables[target])
        else:
            need((letter, number) != ("e", 9), 0)
            need(self.slot(number) > 2)
            data = self.data[number]
            at = {"t": 0, "e": len(data), "b": min(self.position[number], len(data)) - 1}[letter]
            while letter == "b" and at > 0 and data[at - 1] not in b"\n" + self.zone:
                at -= 1
            self.position[number] = max(at, 0)

    def open(self, number, name):
        need(number > 2)
        need(name or number != 9, 255)
        need(re.fullmatch(rb"[a-z]*", name), "unknown")  # other names depend on the file system
        self.data.pop(number, None)
        self.position[number] = 0
        if name:
            self.data[number] = self.files.setdefault(name, bytearray())
