"""Reads the text between a block's slashes."""

import re

from scriptlangs.core.syntax.diagnostics import did_you_mean, fix
from scriptlangs.gsc.regex import charsets
from scriptlangs.gsc.regex.nodes import (
    Anchor,
    Characters,
    Choice,
    Group,
    Place,
    Repeat,
    Sequence,
    Term,
    expanded_size,
)

MAX_DEPTH = 100
MAX_SIZE = 200_000

_CONTROLS = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", "v": "\v", "a": "\a", "e": "\x1b"}
_ESCAPED_ANCHORS: dict[str, Place] = {
    "A": "start", "Z": "end", "z": "very end", "b": "boundary", "B": "no boundary",
}  # fmt: skip
_COUNTS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_HEX = "[0-9a-fA-F]"
_CODE = rf"x\{{{_HEX}+\}}|x{_HEX}{{2}}|u{_HEX}{{4}}|U{_HEX}{{8}}|0[0-7]{{0,2}}"
_REGULAR_ONLY = "patterns are regular, which keeps every match fast; test the rest in the block"


class PatternError(Exception):
    def __init__(self, offset: int, message: str, hint: str | None = None) -> None:
        super().__init__(message)
        self.offset = offset
        self.message = message
        self.hint = hint


def parse(text: str, ignore_case: bool = False) -> tuple[Term, int]:
    """The tree and the number of capture groups. Raises `PatternError`."""
    reader = _Reader(text, "i" if ignore_case else "")
    tree = reader.choice(0)
    if reader.offset < len(text):
        raise PatternError(
            reader.offset, "this ')' closes no group", fix(r"write \) to match one", r"\)")
        )
    if expanded_size(tree) > MAX_SIZE:
        raise PatternError(0, f"the pattern repeats to more than {MAX_SIZE:,} terms")
    return tree, reader.groups


class _Reader:
    def __init__(self, text: str, flags: str) -> None:
        self._text = text
        self._flags = set(flags)
        self.offset = 0
        self.groups = 0

    def _peek(self) -> str:
        return self._text[self.offset : self.offset + 1]

    def _next(self) -> str:
        character = self._peek()
        self.offset += 1
        return character

    def _skip(self, expected: str) -> bool:
        found = self._text.startswith(expected, self.offset)
        self.offset += found * len(expected)
        return found

    def _take(self, pattern: str) -> re.Match[str] | None:
        found = re.compile(pattern).match(self._text, self.offset)
        if found:
            self.offset = found.end()
        return found

    def choice(self, depth: int) -> Term:
        start = self.offset
        branches = [self._sequence(depth)]
        while self._skip("|"):
            branches.append(self._sequence(depth))
        return Choice(start, branches) if len(branches) > 1 else branches[0]

    def _sequence(self, depth: int) -> Term:
        start = self.offset
        terms: list[Term] = []
        while self._peek() not in ("", "|", ")"):
            at = self.offset
            if "x" in self._flags and self._take(r"\s+|#.*"):
                continue
            if count := self._count():
                if not terms or isinstance(terms[-1], Anchor | Repeat):
                    sign = self._text[at]
                    hint = f"write \\{sign} to match the character"
                    raise PatternError(at, f"this '{sign}' has nothing to repeat", hint)
                if self._peek() == "+":
                    raise PatternError(at, "possessive repetition is not supported", _REGULAR_ONLY)
                terms[-1] = Repeat(at, terms[-1], *count, self._skip("?"))
            elif term := self._atom(depth):
                terms.append(term)
        return Sequence(start, terms)

    def _count(self) -> tuple[int, int | None] | None:
        at = self.offset
        if self._peek() in _COUNTS:
            return _COUNTS[self._next()]
        found = self._peek() == "{" and self._take(r"\{(?!\})([0-9]*)(,?)([0-9]*)\}")
        if not found:
            return None
        if max(len(found[1]), len(found[3])) > 9:
            raise PatternError(at, f"the pattern repeats to more than {MAX_SIZE:,} terms")
        least = int(found[1] or 0)
        most = int(found[3]) if found[3] else None if found[2] else least
        if most is not None and most < least:
            raise PatternError(at, f"the counts in {found[0]} are the wrong way round")
        return least, most

    def _atom(self, depth: int) -> Term | None:
        at = self.offset
        match character := self._next():
            case "(":
                return self._group(at, depth + 1)
            case "[":
                return self._class(at)
            case ".":
                return Characters(
                    at, "(?s:.)" if "s" in self._flags else ".", charsets.EVERYTHING, None
                )
            case "^" | "$":
                if "m" in self._flags:
                    return Anchor(at, "line start" if character == "^" else "line end")
                return Anchor(at, "start" if character == "^" else "end")
            case "\\" if self._peek() in _ESCAPED_ANCHORS:
                return Anchor(at, _ESCAPED_ANCHORS[self._next()])
            case "\\":
                shorthand = charsets.SetBuilder()
                if not (character := self._escape(at, shorthand)):
                    return shorthand.build(at)
        return charsets.single(at, character, "i" in self._flags)

    def _group(self, at: int, depth: int) -> Term | None:
        if depth > MAX_DEPTH:
            raise PatternError(at, f"groups are nested more than {MAX_DEPTH} deep")
        outer_flags = self._flags
        number = 0
        if not self._skip("?") or self._take(r"P?<(?!\d)\w+>"):
            number = self.groups = self.groups + 1
        elif self._take(r"#[^)]*\)"):
            return None
        elif flags := self._take(r"([imsx]*)(?:-([imsx]+))?([:)])"):
            self._flags = (outer_flags | set(flags[1])) - set(flags[2] or "")
            if flags[3] == ")":
                return None
        elif self._take("<?[=!]"):
            raise PatternError(at, "look-around is not supported", _REGULAR_ONLY)
        elif self._skip("P="):
            raise PatternError(at, "backreferences are not supported", _REGULAR_ONLY)
        else:
            raise PatternError(at, f"a group cannot start with '(?{self._peek()}'")
        body = self.choice(depth)
        if not self._skip(")"):
            raise PatternError(at, "this '(' is never closed", fix(r"write \( to match one", r"\("))
        self._flags = outer_flags
        return Group(at, number, body) if number else body

    def _class(self, at: int) -> Term:
        if bare := re.compile(r":([a-z]+):\]").match(self._text, self.offset):  # noqa: SIM102
            if bare[1] in charsets.POSIX_NAMES:
                message = f"[:{bare[1]}:] works only inside a class"
                raise PatternError(at, message, f"write [[:{bare[1]}:]]")
        builder = charsets.SetBuilder()
        negated = self._skip("^")
        first_item = self.offset
        while self.offset == first_item or not self._skip("]"):
            start = self.offset
            if start >= len(self._text):
                raise PatternError(
                    at, "this '[' is never closed", fix(r"write \[ to match one", r"\[")
                )
            first = last = self._member(builder)
            if first and self._take(r"-(?=[^\]])"):
                last = self._member(builder)
                if last < first:
                    raise PatternError(start, f"'{self._text[start : self.offset]}' is not a range")
            if first:
                builder.add_range(first, last)
        return builder.build(at, negated, "i" in self._flags)

    def _member(self, builder: charsets.SetBuilder) -> str:
        """One character of a class; or "", after adding a named set to `builder`."""
        at = self.offset
        if self._peek() == "[" and (posix := self._take(r"\[:(\^?\w+):\]")):
            if posix[1] not in charsets.POSIX_NAMES:
                hint = did_you_mean(posix[1], charsets.POSIX_NAMES)
                raise PatternError(at, f"there is no class {posix[0]}", hint)
            builder.add_posix(posix[1])
            return ""
        if self._skip(r"\b"):
            return "\b"
        character = self._next()
        return self._escape(at, builder) if character == "\\" else character

    def _escape(self, at: int, builder: charsets.SetBuilder) -> str:
        """The character after a backslash; or "", after adding a shorthand to `builder`."""
        if self._peek() in ("x", "u", "U", "0") and (code := self._take(_CODE)):
            number = int(code[0].strip("xuU{}"), 8 if code[0][0] == "0" else 16)
            if number > 0x10FFFF:
                raise PatternError(at, f"there is no character \\{code[0]}")
            return chr(number)
        letter = self._next()
        if not letter:
            raise PatternError(at, "the pattern ends in a backslash")
        if letter in "dDwWsS":
            builder.add_shorthand(letter)
            return ""
        if letter in "123456789gk":
            raise PatternError(at, "backreferences are not supported", _REGULAR_ONLY)
        if letter.isascii() and letter.isalpha() and letter not in _CONTROLS:
            hint = r"use \w, \d or a class such as [[:alpha:]]" if letter in "pP" else None
            raise PatternError(at, f"unknown escape \\{letter} in the pattern", hint)
        return _CONTROLS.get(letter, letter)
