"""What to say about the things in Turbo Pascal and Delphi that Irie Pascal lacks."""

from collections.abc import Sequence

from scriptlangs.core.syntax.lexing import Token

_UNITS = ("units", "the screen and system routines are built in; {$I file} includes your own")
CLASSES = ("classes or object types of your own", "use records and procedures")
_EXCEPTIONS = ("exceptions", "traperrors(false) and getlasterror handle file errors")
_WORDS: dict[str, tuple[str, str | None]] = {
    "uses": ("'uses' clause or units", _UNITS[1]),
    **dict.fromkeys(("unit", "library", "interface", "implementation", "initialization"), _UNITS),
    **dict.fromkeys(("class", "object", "constructor", "destructor", "inherited"), CLASSES),
    **dict.fromkeys(("try", "except", "finally", "raise"), _EXCEPTIONS),
    "asm": ("inline assembler", None),
    "absolute": ("absolute variables", None),
    "resourcestring": ("resource strings", "use 'const'"),
    "threadvar": ("threads", "use 'var'"),
}
ROUTINE_DIRECTIVES = {
    **dict.fromkeys(("inline", "far", "near", "register", "cdecl", "stdcall"), "leave it out"),
    **dict.fromkeys(("assembler", "interrupt"), None),
    "overload": "give each a name of its own",
}
_SECTIONS = ("BEGIN", "CONST", "TYPE", "VAR", "PROCEDURE", "FUNCTION")
_LOOP_HINT = "use a goto, or a condition in the loop"
_NAMES = {
    "break": _LOOP_HINT,
    "continue": _LOOP_HINT,
    "result": "assign the result to the function's own name",
    **dict.fromkeys(("longint", "int64", "smallint"), "use integer"),
    **dict.fromkeys(("cardinal", "longword"), "use word"),
    **dict.fromkeys(("ansistring", "shortstring"), "use string"),
    **dict.fromkeys(("inttostr", "floattostr"), "use str"),
    **dict.fromkeys(("strtoint", "strtofloat"), "use val"),
    **dict.fromkeys(("low", "high"), "name the bounds with constants"),
    **dict.fromkeys(("getmem", "freemem"), "use new and dispose"),
    **dict.fromkeys(("include", "exclude"), "write s := s + [x] or s := s - [x]"),
    "power": "use sqr(x), or exp(y * ln(x))",
    "extended": "use real",
    "pointer": "use address",
    "pchar": "use cstring",
    "setlength": "a 'list of' grows as needed",
    "assigned": "compare with nil",
    "assignfile": "use assign",
    "closefile": "use close",
    "fillchar": "use fill",
    "blockread": "use rawread",
    "blockwrite": "use rawwrite",
}


def lacks(what: str) -> str:
    return f"Irie Pascal has no {what}; that is Turbo Pascal or Delphi"


def hint_for_name(name: str) -> str | None:
    advice = _NAMES.get(name.lower())
    return advice and f"'{name}' is Turbo Pascal or Delphi, and Irie Pascal lacks it; {advice}"


def find(
    tokens: Sequence[Token], following: Token | None, expected: set[str]
) -> tuple[Token, str, str | None] | None:
    """The token, message and hint for a syntax error at the last of `tokens`, if it is foreign."""
    for token in reversed(tokens[-2:]):
        if token.type == "NAME" and (known := _WORDS.get(token.value.lower())):
            return token, lacks(known[0]), known[1]
    earlier, previous, last = ["", "", *(token.type for token in tokens[-3:])][-3:]
    if last == ":" and previous == "NAME" and expected == {"="}:
        section = [token.type for token in tokens if token.type in ("CONST", "TYPE")]
        if section[-1:] == ["CONST"]:
            return tokens[-1], lacks("typed constants"), "use a variable, and assign to it"
    if found := _in_declaration(tokens, expected):
        return tokens[-1], lacks(found[0]), found[1]
    if last == "=" and previous in ("+", "-", "*", "/"):
        return tokens[-2], lacks(f"'{previous}='"), "write it out, as in x := x + 1"
    if (
        last in ("+", "-", "*", "/")
        and "BECOMES" in expected
        and following
        and following.type == "="
    ):
        return tokens[-1], lacks(f"'{last}='"), "write it out, as in x := x + 1"
    if last == "CONST" and {"VAR", "NAME"} <= expected and "BEGIN" not in expected:
        return tokens[-1], lacks("const parameters"), "leave out 'const'"
    if last == "OF" and previous == "ARRAY":
        return tokens[-1], lacks("dynamic arrays"), "give the bounds, or use a 'list of'"
    if last == "^" and tokens[-1].value == "@" and "NIL" in expected:
        return tokens[-1], lacks("@ operator"), "addr(x) gives the address of x"
    if last in ("PROCEDURE", "FUNCTION") and previous == "=":
        return tokens[-1], lacks("procedural types"), "write the heading in the parameter list"
    if last == "." and earlier in ("PROCEDURE", "FUNCTION"):
        return tokens[-1], lacks(CLASSES[0]), CLASSES[1]
    if last == "STRING" == previous and tokens[-2].end == tokens[-1].lexpos:
        return tokens[-1], lacks("strings joined without '+'"), "write 'text' + #13 + #10"
    if last == "IN" and earlier == "FOR":
        return tokens[-1], lacks("'for ... in' loop"), "count, as in for i := 1 to 5 do"
    return None


def _in_declaration(tokens: Sequence[Token], expected: set[str]) -> tuple[str, str | None] | None:
    previous, last = ["", *(token.type for token in tokens[-2:])][-2:]
    earlier = (tokens[index].type for index in range(len(tokens) - 2, -1, -1))
    section = next((kind for kind in earlier if kind in _SECTIONS), "")
    if last == "VAR" and previous in ("BEGIN", "FOR"):
        return "declarations among statements", "declare it under 'var', above 'begin'"
    if section in ("BEGIN", "CONST", ""):
        return None
    if last == "=" and expected == {",", ")"}:
        return "enumerations with chosen values", "use constants"
    if last == "=" and ";" in expected and ")" in expected:
        return "default values of parameters", None
    if last == "=" and ";" in expected and section == "VAR":
        return "initial values in declarations", "assign it after 'begin'"
    if previous == "FILE" and last == ";":
        return "untyped files", "use 'binary', or 'file of byte'"
    if last == ")" and expected == {",", ":"} and section == "VAR":
        return "untyped parameters", "give the parameter a type"
    if last == "NAME" and previous == "NAME" and tokens[-2].value.lower() == "out":
        return "out parameters", "use 'var'"
    if (previous, last) == ("(", ")") and "VAR" in expected:
        return "empty parameter lists", "leave out the parentheses"
    return None
