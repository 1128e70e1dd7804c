"""Directives: switches, modes and conditional compilation."""

import re

from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Span
from scriptlangs.pascal.dialect import Dialect, Switches

_PREDEFINED = {
    **dict.fromkeys(("fpc", "unix", "linux", "cpu64", "cpux86_64", "cpuamd64", "endian_little"), 1),
    "ver3": 1,
    "ver3_2": 1,
    "fpc_version": 3,
    "fpc_release": 2,
    "fpc_fullversion": 30202,
}
_LONG_NAMES = {
    "RANGECHECKS": "R",
    "OVERFLOWCHECKS": "Q",
    "IOCHECKS": "I",
    "LONGSTRINGS": "H",
    "BOOLEVAL": "B",
    "ASSERTIONS": "C",
    "SCOPEDENUMS": "s",
}
_MARKED_WHEN_ON = ("Q", "B", "C", "s")
_OPENERS = ("if", "ifdef", "ifndef", "ifopt")
_CLOSERS = ("endif", "ifend")
# In text that is left out, only these matter: a string or a comment can hide a directive.
_SKIPPED = r"(?s)'[^'\n]*'|//[^\n]*|\{(.*?)\}|\(\*(.*?)\*\)"
_TERM = r"\s*(?:(defined|declared)\s*\(\s*(\w+)\s*\)|(\w+|<>|[<>]=?|[=()]))"


class Directives:
    """Those of one file. `marking` has the set that each switch now adds tokens to."""

    def __init__(
        self, report: Report, dialect: Dialect, switches: Switches, marking: dict[str, set[int]]
    ) -> None:
        self.dialect = dialect
        self._report = report
        self._marking = marking
        self._sets = {"R": switches.unchecked}
        if dialect.turbo:
            self._sets |= {"Q": switches.overflowing, "B": switches.complete}
            self._sets |= {"C": switches.asserting, "s": switches.scoped}
        else:
            self._sets["U"] = switches.overlaid
        self._pushed: list[dict[str, set[int]]] = []
        self._sets |= {} if dialect.iso else {"I": switches.untrapped}
        self._symbols = dict(_PREDEFINED) if dialect.turbo else {}
        # Each open condition's place, and whether one of its branches has been taken.
        self._open: list[tuple[Span, bool]] = []

    def apply(self, place: Span, directive: str) -> bool:
        """False if the text from here to the next branch is left out."""
        word, argument = _split(directive)
        if self.dialect.iso:  # to the standard all but two switches are comments
            self._switch(place, directive)
        elif word in _OPENERS:
            self._open.append((place, self._holds(place, word, argument)))
            return self._open[-1][1]
        elif word in ("else", "elseif", *_CLOSERS):
            if not self._open:
                self._report.syntax_error(place, f"this ${word} follows no $ifdef")
                return True
            start, was_taken = self._open.pop()
            if word not in _CLOSERS:
                takes = not was_taken and (word == "else" or self._holds(place, "if", argument))
                self._open.append((start, was_taken or takes))
                return takes
        elif word == "push" and self.dialect.turbo:
            self._pushed.append(dict(self._marking))
        elif word == "pop" and self._pushed:
            self._marking.clear()
            self._marking.update(self._pushed.pop())
        elif word == "define":
            self._symbols[_split(argument)[0]] = 1
        elif word == "undef":
            self._symbols.pop(_split(argument)[0], None)
        elif word == "mode" and self.dialect.turbo:
            mode = argument.replace("unicode", "")
            self.dialect = self.dialect._replace(mode=mode, long_strings=mode == "delphi")
        elif word in ("error", "fatal") and self.dialect.turbo:
            self._report.syntax_error(place, f"the program says: {directive[len(word) :].strip()}")
        else:
            self._switch(place, directive)
        return True

    def next_branch(self, text: str, start: int) -> int:
        """The offset of the directive that ends the branch at `start`, or of the text's end."""
        depth = 0
        for found in re.compile(_SKIPPED).finditer(text, start):
            inside = found[1] or found[2] or ""
            word = _split(inside[1:])[0] if inside.startswith("$") else ""
            if not depth and word in ("else", "elseif", *_CLOSERS):
                return found.start()
            depth += (word in _OPENERS) - (word in _CLOSERS)
        return len(text)

    def finish(self) -> None:
        if self._open:
            place = self._open[-1][0]
            self._report.syntax_error(place, "this condition has no $endif", incomplete=True)
            self._report.doubt_from(place[0])
            self._open.clear()

    def _switch(self, place: Span, directive: str) -> None:
        for spelling in directive.split(","):
            part = spelling.upper().replace(" ", "")
            if self.dialect.turbo and (long := re.fullmatch(r"([A-Z]+?)(ON|OFF|\+|-)", part)):
                part = _LONG_NAMES.get(long[1], long[1]) + "-+"[long[2] in ("ON", "+")]
            letter, sign = part[:1], part[1:]
            if letter in self._sets and sign in ("+", "-"):
                self._marking.pop(letter, None)
                if (sign == "+") == (letter in _MARKED_WHEN_ON):
                    self._marking[letter] = self._sets[letter]
            elif self.dialect.turbo:  # Free Pascal has hundreds, and few change what a program does
                if part in ("H+", "H-"):
                    self.dialect = self.dialect._replace(long_strings=sign == "+")
            # $W switches Irie's numbered warnings.
            elif not self.dialect.iso and not re.fullmatch(r"W\d*[+-]", part):
                name = "".join(spelling.split()[:1])[:30]
                self._report.warning(place, f"the unknown directive ${name} is ignored")

    def _holds(self, place: Span, word: str, argument: str) -> bool:
        if word == "ifopt":
            letter = argument[:1].upper()
            is_on = (letter in self._marking) == (
                letter in _MARKED_WHEN_ON
            ) and letter in self._sets
            is_on = self.dialect.long_strings if letter == "H" else is_on
            return is_on == ("+" in argument)
        if word != "if":
            return (_split(argument)[0] in self._symbols) == (word == "ifdef")
        terms = [
            str(int(name in self._symbols)) if test else str(self._symbols.get(other, other))
            for test, name, other in re.findall(_TERM, argument)
        ]
        try:
            if not re.sub(_TERM, "", argument):
                value = _expression(terms)
                if not terms:
                    return bool(value)
        except (IndexError, ValueError):
            pass
        hint = "it can have defined(NAME), numbers, comparisons, not, and and or"
        self._report.syntax_error(place, "this condition cannot be worked out", hint)
        return False


def _split(text: str) -> tuple[str, str]:
    """The first word and the rest, in small letters."""
    found = re.match(r"(?s)(\w*)\s*(.*)", text.lower())
    return (found[1], found[2]) if found else ("", "")


def _expression(terms: list[str]) -> int:
    """Takes an expression off the start of `terms`."""
    value = _operand(terms)
    while terms and terms[0] != ")":
        operator = terms.pop(0)
        other = _conjunction(terms) if operator == "or" else _operand(terms)
        value = {
            "and": value and other, "or": value or other, "=": value == other, "<>": value != other,
            "<": value < other, "<=": value <= other, ">": value > other, ">=": value >= other,
        }.get(operator, -1)  # fmt: skip
        if value < 0:
            raise ValueError
    return value


def _conjunction(terms: list[str]) -> int:
    value = _operand(terms)
    while terms[:1] == ["and"]:
        del terms[0]
        other = _operand(terms)
        value = value and other
    return value


def _operand(terms: list[str]) -> int:
    first = terms.pop(0)
    if first == "not":
        return not _operand(terms)
    if first != "(":
        return int({"true": "1", "false": "0"}.get(first, first))
    value = _expression(terms)
    terms.pop(0)
    return value
