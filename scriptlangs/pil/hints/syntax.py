"""Finds the mistake behind an unexpected token, which often lies earlier in its statement."""

import re
from itertools import pairwise, takewhile

from scriptlangs.core.syntax.diagnostics import closest, fix, likely_meant
from scriptlangs.core.syntax.lexing import Token, made_up
from scriptlangs.core.syntax.parsing import END, Parser
from scriptlangs.core.syntax.report import Place
from scriptlangs.pil.hints import words
from scriptlangs.pil.signatures import BUILTINS, KEYWORDS, WORD_OPERATORS

_VALUES = ("NAME", "NUMBER", "STRING", "PARAMETER")
# A message asks for the first of these that would do.
_WANTED = {
    "BEGIN": "a statement", "STRING": "a value", "THEN": "'then'", "DO": "'do'", "TO": "'to'",
    ")": "')'", "ASSIGN": "':='", "NAME": "a name", "NUMBER": "a number", ";": "';'",
}  # fmt: skip


_ASSIGNED_NAME = re.compile(r"((?!\$?\d+\b)\$?\w+(?:[- ]\w+)?) *:=")
_RESERVED = {*KEYWORDS, *WORD_OPERATORS}


class Mistake:
    def __init__(self, parser: Parser, token: Token | None, expected: set[str]) -> None:
        """`token` is None at the end of the text."""
        self._parser = parser
        self._report = parser.report
        self._text = parser.lexer.source.text
        self._expected = expected
        self._token = token or made_up(END, "", parser.end_of_last_token)
        self._last = parser.last_token or made_up(";", ";", 0)
        self._history = parser.lexer.history[: -1 if token else None]
        bounds = (";", *parser.bounds)
        statement = takewhile(lambda each: each.type not in bounds, reversed(self._history))
        self._statement = [each for each in statement if each.lexpos < each.end][::-1]

    def explain(self) -> list[Token] | None:
        """Report the mistake. Gives the tokens that were meant, where that is evident."""
        if self._blames_first_word() or self._blames_spelling() or self._blames_closer():
            return None
        token, expected = self._token, self._expected
        wanted = next((name for kind, name in _WANTED.items() if kind in expected), None)
        if self._last.type == ";":
            wanted = "a statement"
        elif wanted == "':='" and self._last.type == "NAME" and self._last.value in BUILTINS:
            wanted = "';'"
        if wanted == "')'" and token.type in _VALUES and self._parser.would_take(","):
            wanted = "',' or ')'"
        elif "END" in expected and wanted in ("a statement", "';'"):
            wanted += " or 'end'"
        found = "the end of the script" if token.type == END else self._parser.describe(token)
        meant, hint = self._meant() or (None, self._hint())
        message = f"expected {wanted or 'the end of the script'}, found {found}"
        place = token.lexpos, token.end
        self._report.syntax_error(place, message, hint, incomplete=token.type == END)
        return meant

    def _blame(self, place: Place, message: str, hint: str, doubt: int | None = None) -> bool:
        """`doubt` is where text starts of which nothing more can be made."""
        self._report.syntax_error(place, message, hint)
        if doubt is not None:
            self._report.doubt_from(doubt)
        return True

    def _blames_first_word(self) -> bool:
        """The statement starts with a name, which PIL took for a variable or a procedure."""
        first, second, *_ = *self._statement, self._token, self._token
        if first.type == "/":
            self._doubt_line(first)
            hint = "send it with command('/msg bob hello')"
            return self._blame(first.lexpos, "an IRC command is not a statement", hint)
        if first.type != "NAME" or second.type in ("ASSIGN", "COMPARISON", END):
            return False
        word, place = first.value, (first.lexpos, first.end)
        if word in BUILTINS:
            if second.type not in _VALUES or self._report.source.has_break(
                first.end, second.lexpos
            ):
                return False
            message = f"the arguments of '{word}' stand in brackets"
            return self._blame(place, message, f"write {word}(...)")
        if re.search(rf"(?i)(?<![\w$]){re.escape(word)}\s*:=", self._text):
            return False  # the script has a variable of this name
        message = f"there is no statement '{word}'"
        if other := words.OTHER_NAMES.get(word) if word not in words.ADVICE else None:
            self._doubt_line(first)
            span = first.lexpos, first.end + 4 * self._text.startswith(".log", first.end)
            hint = fix(f"write {other}" + "(...)" * (other != "halt"), other, span)
            return self._blame(place, message, hint)
        if word in words.ADVICE:
            doubt = first.lexpos if word in words.OPENERS or word in words.CLOSERS else None
            return self._blame(place, message, words.ADVICE[word], doubt)
        if close := closest(word, ["begin", "end", "for", "while", "if", "else", "var"]):
            return self._blame(place, message, likely_meant(close), first.lexpos)
        return False

    def _blames_spelling(self) -> bool:
        """The tokens are the pieces of something that PIL reads in another way."""
        token, last = self._token, self._last
        around = self._text[max(token.lexpos - 2, 0) : token.lexpos + 2]
        if re.search(r"\d\.\d", around) and "." in (token.type, last.type):
            self._doubt_line(last)
            hint = "count in smaller units, as 250 for 2.50"
            return self._blame(token.lexpos, "PIL has only whole numbers", hint)
        if last.type == "STRING" and token.type == "NAME" and last.end == token.lexpos:
            end = self._doubt_line(last)
            if self._text.count("'", last.end, end) % 2:
                hint = "a quote inside a string is written twice: 'it''s'"
                return self._blame((last.end - 1, last.end), "this quote ends the string", hint)
        start = (self._statement or [token])[0].lexpos
        if name := _ASSIGNED_NAME.match(self._text, start):
            if name[1].lower() in _RESERVED:
                return self._blame(start, f"'{name[1]}' is a keyword", "choose another name", start)
            if token.end <= name.end(1) and not {*name[1].lower().split()} & _RESERVED:
                hint = "a name has only letters, digits and _, and starts with no digit"
                return self._blame(name.span(1), f"'{name[1]}' is not a name", hint)
        if last.type == "NUMBER" and token.type == "NAME" and last.end == token.lexpos:
            place = last.lexpos, token.end
            return self._blame(place, "this is not a number", "write it in decimal digits")
        if last.type == "FOR" and token.type == "(":
            message = "a for loop has no brackets around its head"
            return self._blame(token.lexpos, message, words.ADVICE["in"], last.lexpos)
        if self._text.startswith("--", token.lexpos):
            self._doubt_line(token)
            hint = "subtract with n := n - 1, and write a comment as { text }"
            return self._blame((token.lexpos, token.lexpos + 2), "PIL has no '--'", hint)
        return False

    def _blames_closer(self) -> bool:
        """An `end` is missing because another word stands in its place."""
        if self._token.type not in (END, ".") or "END" not in self._expected:
            return False
        for before, each in pairwise(self._history):
            is_alone = before.type == ";" and self._text[each.end : each.end + 1] in ";.\n"
            if (
                each.type == "NAME"
                and is_alone
                and (each.value in words.CLOSERS or closest(each.value, ["end"]))
            ):
                message = f"there is no statement '{each.value}'"
                return self._blame(each.lexpos, message, likely_meant("end"), each.lexpos)
        return False

    def _meant(self) -> tuple[list[Token], str | None] | None:
        """The tokens that the unexpected one evidently stands for, and a hint."""
        token, expected = self._token, self._expected
        following = self._next_kinds(2) or [END]
        options: list[tuple[str, str, str | None]] = []
        if token.value == "=" and token.type == "COMPARISON":
            options = [("ASSIGN", ":=", fix("':=' assigns and '=' compares", ":="))]
        elif token.type == "ASSIGN" and self._statement[:1] and ";" not in expected:
            options = [("COMPARISON", "=", fix("':=' assigns and '=' compares", "="))]
        elif token.type in (":", "THEN", "DO"):
            options = [("THEN", "then", None), ("DO", "do", None), ("ASSIGN", ":=", None)]
        elif token.type == "NAME" and token.value not in words.ADVICE:
            fitting = [each for each in _RESERVED if each.upper() in expected]
            if close := closest(token.value, fitting):
                options = [(close.upper(), close, likely_meant(close))]
        for kind, value, hint in options:
            if self._parser.would_take([kind, *following]):
                meant = made_up(kind, value, token.lexpos)
                meant.end = token.end
                return [meant], hint
        return None

    def _hint(self) -> str | None:
        token, last, expected = self._token, self._last, self._expected
        kind, first = token.type, (self._statement or [token])[0]
        gap = self._text[last.end : None if kind == END else token.lexpos]
        if words.holds_code(gap) and expected & {"THEN", "DO"}:
            self._report.doubt_from(last.end)
            return "braces hold a comment; a block is 'begin ... end'"
        if kind in (END, ".") and "END" in expected:
            return self._unclosed_block()
        if kind == "END" and END in expected:
            return "this 'end' has no 'begin'"
        if last.type == "END" and kind in ("IF", "WHILE", "FOR") and "\n" not in gap:
            hint = f"a block ends in a plain 'end': leave out '{token.value}'"
            return fix(hint, "", (last.end, token.end))
        if kind == "ELSE" and "IF" in (each.type for each in self._history):
            grouping = "a branch of several statements needs 'begin ... end'"
            removal = fix(f"remove the ';' before 'else'; {grouping}", "", (last.lexpos, last.end))
            return removal if last.type == ";" else grouping
        if kind == "COMPARISON" and "THEN" in self._next_kinds(2):
            return "a condition follows 'if' or 'else if'"
        if "TO" in expected and kind != "NAME":
            return words.ADVICE["in"]
        if kind == "NAME" and token.value in words.ADVICE and "ASSIGN" not in self._next_kinds():
            if token.value in words.OPENERS:
                self._report.doubt_from(token.lexpos)
            return words.ADVICE[token.value]
        if first.type == "VAR" and kind in (":", "ASSIGN", "COMPARISON"):
            return "'var' only lists names: a $ makes one a string, and n := 1 gives it a value"
        if kind == "PARAMETER" and "BEGIN" in expected:
            return "a parameter cannot be changed; copy it to a variable"
        if "." in (kind, last.type) and kind != END:
            self._doubt_line(token)
            return (
                "PIL has a '.' only at the end; + joins strings, and a call is written strlen($s)"
            )
        if ";" in expected and kind != END and "\n" in gap:
            return fix(f"end line {self._line(last)} with ';'", ";", (last.end, last.end))
        if kind == last.type == "NAME" and ")" in expected:
            return "text stands in single quotes, and commas separate arguments"
        if kind == "(" and last.type in ("NUMBER", ")") and last.end == token.lexpos:
            return fix("multiply with *", " * (")
        if kind == ")" and ";" in expected:
            return "this ')' has no '('"
        return None

    def _unclosed_block(self) -> str:
        """Indentation tells which block lacks its `end`."""
        opened: list[Token] = []
        for each in self._history:
            if each.type == "BEGIN":
                opened.append(each)
            elif each.type == "END" and opened:
                if self._indent(each) < self._indent(opened[-1]):
                    break
                opened.pop()
        return f"the 'begin' on line {self._line(opened[-1])} has no 'end'"

    def _next_kinds(self, count: int = 1) -> list[str]:
        return [each.type for each in self._parser.lexer.peek(count)]

    def _doubt_line(self, token: Token) -> int:
        """Put the line in doubt from this token on, and give its end."""
        end = self._text.find("\n", token.end)
        end = len(self._text) if end < 0 else end
        self._report.doubt((token.lexpos, end))
        return end

    def _line(self, token: Token) -> int:
        return self._text.count("\n", 0, token.lexpos) + 1

    def _indent(self, token: Token) -> int:
        return words.indent_at(self._text, token.lexpos)
