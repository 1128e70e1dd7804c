"""Hints for syntax errors, found by the tokens around the unexpected one."""

# ruff: noqa: E501

import re
from collections.abc import Sequence

from scriptlangs.core.syntax.diagnostics import fix
from scriptlangs.core.syntax.lexing import Token

# After a mistake with one of these hints it is unclear which part of the program goes on.
LOST = (
    "variables are declared after the word 'var'",
    "statements stand between 'begin' and 'end'; is 'begin' missing?",
    "write for i := 0 to 4 do ...",
    "write repeat ... until CONDITION",
    "a routine starts with the word 'procedure' or 'function'",
)
_NO_VAR, _NO_BEGIN, _C_FOR, _DO_LOOP, _NO_PROCEDURE = LOST

_NO_SEMICOLON = "there must be no ';' before 'else'"
_ELSE_IF = "write 'else if'"

_NAME = r"\$\w*"
_START = r"(?:^|;|begin|then|else|do|repeat) "
_SPELLINGS = {
    "BECOMES": ":=", "DOTS": "..", "NE": "<>", "LE": "<=", "GE": ">=", "INTEGER": "1",
    "REAL": "1.0", "STRING": "''",
}  # fmt: skip

# A pattern, the token types of which one must be expected, and the hint. In the text that the
# pattern sees, a name starts with $, a number is 1, and ! stands before the unexpected token.
_HABITS: list[tuple[str, str, str]] = [
    (r"; ! else", "", _NO_SEMICOLON),
    (r"end ! ; $", ".", "a program ends with 'end.'"),
    (r"end ! (if|while|for|case) ", "", "'end' stands alone, and closes only a 'begin'"),
    (r"end ! .", ".", "this 'end' closes the program; is it one too many, or is a 'begin' missing above?"),
    (r"! end ", "UNTIL", "is the 'until' of a 'repeat' missing?"),
    (r"begin ! (procedure|function|const|type) ", "", "declarations stand above 'begin'"),
    (r"! (program|label|const|type|var|procedure|function) |end ! \. ", "END", "is an 'end' missing above?"),
    (r"! $", ". END", "a program ends with 'end.'"),
    (rf"(end|program {_NAME}) ! \. ", ";", fix("a '.' ends only the whole program; write ';'", ";")),
    (r"then [^!]*; [^!]*! else ", "", "'then' governs one statement; put several in 'begin' and 'end'"),
    (r"= ! > |= ! < ", "", "write '>=' or '<='"),
    (rf"{_NAME} : ! = |! < - ", "WHILE BECOMES", "an assignment is written ':='"),
    (r"! \.\. ", "TO", fix("write for i := 1 to 5 do ...", "to")),
    (r"! (=|<>|<|<=|>|>=) ", "DOTS", "the arms of a case start with constants, or ranges such as 2..9"),
    (rf"type {_NAME} ! : ", "=", fix("a type is defined with '='", "=")),
    (r":= \S+ ! := ", ";", "assign to one variable at a time"),
    (r"for ! \( ", "", _C_FOR),
    (r"(to|downto) [^;]*! \$(step|by) ", "DO", "a for loop counts by 1; use a while loop"),
    (r"! do ", "WHILE", _DO_LOOP),
    (r"! \$(elif|elsif|elseif) |\$(elif|elsif|elseif) ! ", "", _ELSE_IF),
    (_START + r"\$return ! ", "", "a function gives its result by assigning to its own name"),
    (_START + r"\$switch [^;]*! ", "", "write case n of 1: ...; 2: ... end"),
    (r"! (\+ \+|- -) ", "BECOMES", "write inc(n) or dec(n), or n := n + 1"),
    (r"! = ", "BECOMES", fix("an assignment is written ':='", ":=")),
    (r"! := ", "=", fix("a comparison or a definition is written '='", "=")),
    (rf"; {_NAME} ! := |var {_NAME} ! := ", ",", _NO_BEGIN),
    (rf"(var|;) {_NAME} ! = ", ",", fix("a ':' stands between a variable and its type", ":")),
    (rf"; {_NAME} ! \( (var {_NAME}|{_NAME} [:,]) ", ",", _NO_PROCEDURE),
    (rf"; {_NAME} ! [(;] ", ",", _NO_BEGIN),
    (r"! (if|while|for|repeat|case|with) ", "VAR", _NO_BEGIN),
    (r"! (=|<>|<|<=|>|>=|in) ", "*", "put each comparison in parentheses, as in (a < b) and (c < d)"),
    (rf"! {_NAME} [:,] ", "VAR", _NO_VAR),
    (rf"; {_NAME} ! [:,] ", "= NAME", _NO_VAR),
    (r"! \$(def|func|sub|void|fn) ", "VAR", _NO_PROCEDURE),
    (rf"\$(integer|int|real|float|string|char|boolean|bool) ! {_NAME} ", "", "the name comes first, as in: var n: integer;"),
    (rf"var {_NAME} ! {_NAME} [:,] ", "", "a name cannot have a space in it"),
    (rf"(program|procedure|function|const) {_NAME} ! {_NAME} ", "", "a name cannot have a space in it"),
    (r"(program|var|procedure|function|const) ! 1 \$", "NAME", "a name cannot start with a digit"),
    (r"procedure [^;]*! : ", ";", "only a function has a result type"),
    (rf": {_NAME} ! , ", ")", fix("a ';' stands between groups of parameters", ";")),
    (rf": {_NAME} ! , ", ";", "a ';' ends each declaration; names of one type are listed before the ':'"),
    (r"'' ! '' ", "", "join strings with '+'; a quote inside a string is written twice"),
    (r"\.\. \S+ ! : ", "]", "conformant arrays belong to level 1 of the standard, which Irie lacks"),
    (r"! \] ", "DOTS", "give both bounds, as in [1..10]"),
    (r"array ! \( ", "[", "the bounds go in [ ], as in array[1..10]"),
    (r"1 ! \. |! \. 1 ", "", "a real has digits on both sides of the point, as in 0.5 and 5.0"),
    (r"1 ! , 1 ", ";", "a real is written with a point, as in 1.5"),
    (rf"\^ ! (1|\(|{_NAME}) ", "*", "there is no power operator; use sqr(x), or exp(y * ln(x))"),
    (r"\.\. [^;]*! [-+*/] |\[ [^;]*! [-+*/] ", "] DOTS", "a bound is one constant; define the value under 'const' first"),
    (rf"(write|writeln) \( {_NAME} ! {_NAME} ", "", "a text stands in quotes, as in 'Hello world'"),
    (r"1 ! (\(|\$\w) |\) ! \( ", "*", "to multiply, write '*'"),
    (rf"! ; (1|''|{_NAME}) \) ", ")", "a ',' stands between arguments"),
    (r"! (;|then|do|end) ", ")", "a '(' is not closed"),
]  # fmt: skip


def find_hint(before: Sequence[Token], rest: Sequence[Token], expected: set[str]) -> str | None:
    """`rest` starts with the unexpected token, and is empty at the end of the text."""
    text = " ".join([*map(_spell, before), "!", *map(_spell, rest), ""])
    for pattern, kinds, hint in _HABITS:
        if (not kinds or not expected.isdisjoint(kinds.split())) and re.search(pattern, text):
            if hint == _NO_SEMICOLON:
                return fix(hint, "", (before[-1].lexpos, before[-1].end))
            if hint == _ELSE_IF:
                word = next(it for it in (*before[-1:], rest[0]) if _spell(it).startswith("$el"))
                return fix(hint, "else if", (word.lexpos, word.end))
            return hint
    if {",", ")"} <= expected and rest and rest[0].type in ("NAME", "STRING", "INTEGER"):
        return "a ',' stands between arguments"
    return None


def _spell(token: Token) -> str:
    if token.type == "NAME":
        return f"${token.value.lower()}"
    return _SPELLINGS.get(token.type, token.type.lower())
