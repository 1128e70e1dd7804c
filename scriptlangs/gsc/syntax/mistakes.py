"""What was probably meant where the grammar rejects a token."""

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from scriptlangs.core.syntax.diagnostics import closest, fix, likely_meant, write_instead
from scriptlangs.core.syntax.lexing import Token, made_up
from scriptlangs.core.syntax.parsing import END, Parser
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source, Span
from scriptlangs.gsc.syntax import habits
from scriptlangs.gsc.syntax.lexer import BOUNDS, KEYWORDS, Lexer

_VALUE_STARTS = ("NAME", "LOCATION", "NUMBER", "TEXT")
_STATEMENT_STARTS = (
    "COMMAND", "PRINT", "IF", "WHILE", "FOR", "RETURN", "BREAK", "CONTINUE", "NEXT", "EXIT", "FUNC",
)  # fmt: skip
_OPENERS = {")": "(", "]": "[", "}": "{"}


class Mistake(NamedTuple):
    """Without a message the parser's usual one serves, and without a place the token."""

    hint: str | None = None
    message: str | None = None
    place: Span | int | None = None
    meant: list[Token] | None = None  # in place of the token
    doubted: Span | None = None


def explain(parser: Parser, token: Token | None, expected: set[str]) -> Mistake:
    """`token` is None at the end of the text."""
    if token:
        return _Rejection(parser, token, expected).explain()
    if "}" in expected:
        return _unclosed_block(parser.lexer.history, parser.lexer.source)
    return Mistake()


def _unclosed_block(tokens: Sequence[Token], source: Source) -> Mistake:
    """For a script that lacks a `}`. The indentation may tell which `{` it belongs to."""
    opened: list[tuple[Token, int]] = []
    previous, indent, end = 0, 0, source.base
    for token in tokens:
        _, newline, blanks = source.spelling(end, token.lexpos).rpartition("\n")
        if newline or end == source.base:
            previous, indent = indent, len(blanks.expandtabs())
        if newline and opened:
            brace, level = opened[-1]
            is_one_line = brace.end < end and not source.has_break(brace.end, end)
            if (previous > level or is_one_line) and indent + (token.type == "}") <= level:
                hint = f"is it missing before line {source.locate(token.lexpos).line}?"
                return _unclosed(brace, tokens[-1], hint)
        if token.type == "{":
            opened.append((token, indent))
        elif token.type == "}":
            del opened[-1:]
        end = token.end
    return _unclosed(opened[-1][0], tokens[-1], "end the block with }")


def _unclosed(brace: Token, last: Token, hint: str) -> Mistake:
    return Mistake(hint, "this '{' has no '}'", brace.lexpos, None, (brace.lexpos, last.end))


class _Rejection:
    """A token that the parser cannot take, with the statement around it."""

    def __init__(self, parser: Parser, token: Token, expected: set[str]) -> None:
        self._parser = parser
        self._source = parser.lexer.source
        self._token = token
        self._expected = expected
        self._last = parser.last_token.type if parser.last_token else ";"
        self._gap = parser.end_of_last_token, token.lexpos
        self._starts_a_line = self._source.has_break(*self._gap)
        earlier = reversed(parser.lexer.history[-100:-1])
        statement = [token, *takewhile(lambda each: each.type not in BOUNDS, earlier)]
        self._first = statement[-1]
        self._before = self._source.spelling(self._first.lexpos, token.lexpos)
        self._rest = self._source.spelling(token.lexpos, token.lexpos + 200)

    def explain(self) -> Mistake:
        if self._lacks_semicolon():
            mistake = Mistake(None, "expected ';' at the end of the statement", self._gap[0])
            if self._starts_a_line:
                return mistake
        elif self._token.type == "WORD":
            mistake = self._unknown_word()
        else:
            mistake = self._punctuation() or self._habit() or Mistake(self._hint())
        if mistake.meant or mistake.doubted:
            return mistake
        return mistake._replace(doubted=self._debris())

    def _debris(self) -> Span:
        """The statement, with what a misplaced `;` or brace may have cut off from it."""
        tokens = [self._token, *self._parser.lexer.peek(30)]
        bounds = [index for index, each in enumerate(tokens) if each.type in BOUNDS]
        last, following, *_ = *bounds, len(tokens) - 1, len(tokens) - 1
        if last < min(2, following) and tokens[last + 1].type not in _STATEMENT_STARTS:
            is_beside = not self._source.has_break(tokens[last].end, tokens[last + 1].lexpos)
            last = following if is_beside or tokens[last].type == "{" else last
        start = self._first.lexpos
        if self._first.type in ("LINE", "GLOBAL", "END") and "{" in self._parser.open_symbols:
            start -= self._source.locate(start).column - 1
        return start, tokens[last].lexpos

    def _punctuation(self) -> Mistake | None:
        parser, kind, expected = self._parser, self._token.type, self._expected
        if kind in _OPENERS and _OPENERS[kind] not in parser.open_symbols:
            return self._unopened()
        if self._last == "," and kind in (")", ";", "}", ","):
            return Mistake(
                fix("take it out", ""), "this ',' has no value after it", self._gap[0] - 1
            )
        if kind == "," and self._last in ("COMMAND", "PRINT"):
            return Mistake(f"no ',' stands between '{self._first.value}' and its first argument")
        if kind == "ELSE":
            hint = "it follows the '}' of an 'if' directly; in the REPL, on the same line"
            if [each.type for each in parser.lexer.history[-3:-1]] == ["}", ";"]:
                semicolon = parser.lexer.history[-2]
                hint = fix("take out the ';' before it", "", (semicolon.lexpos, semicolon.end))
            return Mistake(hint, "this 'else' belongs to no 'if'")
        if "," in expected and kind in _VALUE_STARTS:
            wanted = "',' or an operator" if "+" in expected else "','"
            message = f"expected {wanted}, found {parser.describe(self._token)}"
            return Mistake("arguments are separated by commas", message)
        return None

    def _lacks_semicolon(self) -> bool:
        if ";" not in self._expected or "WHILE" in self._expected:
            return False
        kind = self._token.type
        return kind in _STATEMENT_STARTS or (self._starts_a_line and kind not in ("{", ")", "]"))

    def _unopened(self) -> Mistake:
        """A `}` too many may stand earlier, and have ended the last block too soon."""
        token, start = self._token, self._first.lexpos
        hint = f"take it out, or add the '{_OPENERS[token.type]}' that it belongs to"
        message = f"this '{token.type}' closes nothing"
        if token.type != "}":
            return Mistake(hint, message)
        braces = [each.lexpos for each in self._parser.lexer.history if each.type == "{"]
        return Mistake(hint, message, doubted=(min([start, *braces[:1]]), token.end))

    def _habit(self) -> Mistake | None:
        """A form of statement from another language."""
        statement = self._before + self._rest
        if self._first.type == "FOR" and self._last != ")":
            hint = "a loop is for ($key in #table) { ... }; to count, use 'while'"
            if re.match(r"for\s*\(\s*[$#]\w+\s+in\s+[$#]\w+\s+\w", statement):
                hint = "the order is 'by key' or 'by value', and then 'descending'"
            return Mistake(hint, doubted=self._up_to(r"[^{\n]*\{?"))
        if advice := habits.advice_on_assignment(statement, self._first.lexpos):
            if self._first.type == "COMMAND":
                return Mistake(advice, f"expected ',', found {self._parser.describe(self._token)}")
            message = "gsc changes a variable with 'set' or 'add'"
            return Mistake(advice, message, self._up_to(r'(?:"[^"\n]*"|[^;{}%\n])*'))
        return None

    def _up_to(self, pattern: str) -> Span:
        """From the start of the statement through what the pattern matches at the token."""
        rest = re.match(pattern, self._rest)
        return self._first.lexpos, self._token.lexpos + len(rest[0].rstrip() if rest else "")

    def _hint(self) -> str | None:
        kind, expected, first = self._token.type, self._expected, self._first
        if advice := habits.advice_on_token(self._token, expected, self._before):
            return advice
        if "{" in expected and kind in _STATEMENT_STARTS and "+" not in expected:
            return "what it runs stands between { and }, even a single statement"
        if kind == "=":
            return "compare with ==, and assign as in: set #count, 1;"
        if first.type == "PRINT" and first is not self._token:
            if self._token.value == ">":
                return "to write to a file: print VALUE to NAME"
            if kind == "," and "+" in expected and "]" not in expected:
                return 'join values with +, as in a + " " + b'
            if kind in _VALUE_STARTS:
                return "join values with +"
        if first.type == "REGEX" and kind == ",":
            return "a range is /first/ to /last/ line { ... }"
        if kind == "LINE" and self._fits("LOCATION"):
            return likely_meant("@line")
        if kind in ("LINE", "GLOBAL", "{") and ";" in expected and "WHILE" not in expected:
            return "is a ';' missing before this block?"
        if self._token.value in KEYWORDS and kind not in _STATEMENT_STARTS and self._fits("NAME"):
            return self._on_name()
        is_in_a_value = "NUMBER" in expected or (kind in BOUNDS and self._last != first.type)
        return None if is_in_a_value and kind != "{" else habits.form_of(first)

    def _unknown_word(self) -> Mistake:
        token, word = self._token, self._token.value
        if self._before.endswith(tuple("0123456789")):
            return Mistake("a number is written as 12, 1.5 or 1e3")
        is_declared = re.match(r"\w+[ \t]+[$#]?\w+\s*=", self._rest)
        if (is_declared or word not in habits.WORDS) and (habit := self._habit()):
            return habit
        unknown = f"there is no keyword '{word}'" if "+" in self._expected else None
        if word in habits.SYNONYMS and (meant := self._read_as(habits.SYNONYMS[word])):
            hint = habits.WORDS.get(word, write_instead(habits.SYNONYMS[word]))
            return Mistake(hint, unknown, meant=meant, doubted=self._foreign_block(word))
        is_alone = not self._before and re.match(r"\w+\s*(?:[;{}]|$)", self._rest)
        is_name = word != "$" and not is_alone and self._fits("NAME")
        name = here = None
        if is_name and self._fits("NAME", depth=3):
            name, here = [made_up("NAME", word, token.lexpos)], (token.lexpos, token.end)
        if is_name and self._with_sigil():
            return Mistake(self._on_name(), meant=name, doubted=here)
        if advice := habits.advice_on_word(word, self._before, self._rest, token.lexpos):
            return Mistake(advice, meant=name, doubted=self._foreign_block(word) or here)
        if guess := closest(word, [each for each in KEYWORDS if self._read_as(each)]):
            return Mistake(likely_meant(guess), unknown, meant=self._read_as(guess))
        if is_name:
            return Mistake(self._on_name(), meant=name, doubted=here)
        if "WHILE" in self._expected:
            hint = "most statements start with set, add, print, if, while or for"
            return Mistake(hint, doubted=self._foreign_block(word))
        if "GLOBAL" in self._expected:
            return Mistake("'line' runs the block once a line, and 'global' once a match")
        return Mistake(self._hint())

    def _fits(self, *kinds: str, depth: int = 1) -> bool:
        """Whether these could stand in place of the token, to judge by the next ones too."""
        ahead = [each.type.replace("WORD", "NAME") for each in self._parser.lexer.peek(depth)]
        return self._parser.would_take([*kinds, *[*ahead, END][:depth]])

    def _read_as(self, text: str) -> list[Token] | None:
        """The tokens of `text`, in the place of the rejected one, if they fit there."""
        tokens = list(Lexer(Report(Source(text))))
        for each in tokens:
            each.lexpos, each.end = self._token.lexpos, self._token.end
        return tokens if self._fits(*(each.type for each in tokens)) else None

    def _with_sigil(self) -> str | None:
        """The name that the script has elsewhere for this function, table or variable."""
        bracket = re.match(r"\w+\s*([(\[])", self._rest)
        after = rf"(?=\s*\{bracket[1]})" if bracket else r"(?!\s*[(\[])"
        found = re.search(rf"[$#]{self._token.value}\b{after}", self._source.text)
        return found[0] if found else None

    def _on_name(self) -> str:
        word = self._token.value
        if known := self._with_sigil():
            return likely_meant(known)
        hint = f"a name starts with $ for text or # for a number: ${word} or #{word}"
        may_be_text = "TEXT" in self._expected and not re.match(r"\w+\s*[(\[,]", self._rest)
        return f'{hint}; a text has quotes: "{word}"' if may_be_text else hint

    def _foreign_block(self, word: str) -> Span | None:
        """The line and what is indented below it, if the word opens another language's block."""
        if word not in habits.BLOCK_WORDS:
            return None
        start = self._token.lexpos
        position = self._source.locate(start)
        indent = position.text[: len(position.text) - len(position.text.lstrip())]
        lines = rf".*(?:\n+{indent}[ \t].*)*(?:\n{indent}(?:\}}|end\b|done\b).*)?"
        block = re.compile(lines).match(self._source.text, start - self._source.base)
        return start, start + len(block[0] if block else "")
