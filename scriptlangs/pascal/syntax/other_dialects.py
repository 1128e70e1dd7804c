"""What to say of what the chosen dialect lacks, and of what no dialect here has."""

from collections.abc import Sequence

from scriptlangs.core.syntax.lexing import Token
from scriptlangs.pascal.dialect import Dialect

TURBO_HINT = "the Turbo dialect has it: --dialect turbo"
_CLASSES = "classes or objects of your own"
# The words that start what is not built.
_NOT_BUILT = {
    **dict.fromkeys(("class", "object", "constructor", "destructor", "inherited"), _CLASSES),
    **dict.fromkeys(("generic", "specialize"), "generics"),
    **dict.fromkeys(("asm", "assembler"), "inline assembler (asm)"),
    **dict.fromkeys(("private", "public", "property"), "records with methods"),
    "helper": "type helpers",
    "operator": "operator overloading",
    "absolute": "absolute variables",
    "threadvar": "threads",
    "library": "libraries of your own",
}
_TURBO_WORDS = {
    "uses": "'uses' clause or units",
    **dict.fromkeys(("unit", "interface", "implementation", "initialization"), "units"),
    **dict.fromkeys(("try", "except", "finally", "raise"), "exceptions"),
    "resourcestring": "resource strings",
}
_TURBO_NAMES = frozenset({
    "break", "continue", "result", "longint", "int64", "smallint", "cardinal", "longword", "qword",
    "ansistring", "shortstring", "inttostr", "floattostr", "strtoint", "strtofloat", "low", "high",
    "getmem", "freemem", "include", "exclude", "power", "extended", "pointer", "setlength",
    "assigned", "assignfile", "closefile", "fillchar", "blockread", "blockwrite",
})  # fmt: skip


def lacks(what: str, dialect: Dialect) -> tuple[str, str]:
    """The message and the hint for something of the Turbo dialect."""
    return f"{dialect.title} has no {what}; that is Turbo Pascal or Delphi", TURBO_HINT


def not_built(what: str) -> str:
    return f"scriptlangs does not support {what}"


def hint_for_name(name: str) -> str | None:
    is_turbo = name.lower() in _TURBO_NAMES
    return f"'{name}' is Turbo Pascal or Delphi; {TURBO_HINT}" if is_turbo else None


def find_unbuilt(tokens: Sequence[Token], expected: set[str]) -> tuple[Token, str] | None:
    """The token and the message, if a syntax error at the last of `tokens` has such a cause."""
    for token in tokens[-3:]:
        if token.type == "NAME" and (known := _NOT_BUILT.get(token.value.lower())):
            return token, not_built(known)
    earlier, previous, last = ["", "", *(token.type for token in tokens[-3:])][-3:]
    what = None
    if last == "." and earlier in ("PROCEDURE", "FUNCTION"):
        what = _CLASSES
    elif last in ("PROCEDURE", "FUNCTION") and "CASE" in expected and "WHILE" not in expected:
        what = "records with methods" if previous == "RECORD" else None
    elif last == "INTERFACE" and previous == "=":
        what = "interfaces"
    elif last == "<" and previous == "NAME" and not expected.isdisjoint({"DOTS", "="}):
        what = "generics"
    elif last == "OF" and previous in (")", "PROCEDURE"):
        what = None if ";" not in expected else "pointers to methods"
    elif last == "VAR" and previous in ("BEGIN", "FOR"):
        return tokens[-1], "a declaration cannot stand among statements; put it above 'begin'"
    return (tokens[-1], not_built(what)) if what else None


def find_turbo(
    tokens: Sequence[Token], following: Token | None, expected: set[str]
) -> tuple[Token, str] | None:
    """The token, and what it starts, if the Turbo dialect's lexer would have read it otherwise."""
    for token in reversed(tokens[-2:]):
        if token.type == "NAME" and (known := _TURBO_WORDS.get(token.value.lower())):
            return token, known
    previous, last = ["", *(token.type for token in tokens[-2:])][-2:]
    if (
        last in ("+", "-", "*", "/")
        and "BECOMES" in expected
        and following
        and following.type == "="
    ):
        return tokens[-1], f"'{last}='"
    if last == "^" and tokens[-1].value == "@" and "NIL" in expected:
        return tokens[-1], "@ operator"
    if last == "STRING" == previous and tokens[-2].end == tokens[-1].lexpos:
        return tokens[-1], "strings joined without '+'"
    return None
