"""Guesses what a faulty statement was meant to be. Imported only once there is one."""

import re
from collections.abc import Iterator

from scriptlangs.core.syntax.diagnostics import Fix, fix, likely_meant
from scriptlangs.core.syntax.report import Report
from scriptlangs.core.syntax.source import Source
from scriptlangs.stril.commands import COMMANDS, find_fault
from scriptlangs.stril.faults import Fault
from scriptlangs.stril.lexer import Lexer
from scriptlangs.stril.nodes import Command, Comment, Statement, Text
from scriptlangs.stril.parser import parse

# A statement that is longer than this is no slip of the pen.
_LONGEST = 200
_EXIT = "e<9 ends the program"
_OTHER_WORDS = {
    word: hint
    for words, hint in {
        "print printf println puts echo console": "w writes, as in w<Hello",
        "exit quit stop halt return": _EXIT,
        "if else then": "m, l and g compare, and skip the next statement if true: m|a<x,w<no",
        "while for do loop repeat goto": "a loop is a jump point and a jump: 1,r,e<9,w,j<1",
        "let var set": "d sets a variable, as in d|a<text",
        "ls cd cat cp mv rm grep": "x runs a command in the shell, as in x<ls -l",
        "sleep wait": r"y pauses, as in y<\2",
    }.items()
    for word in words.split()
}
_FORMS = {
    "bare": "write it as {0}",
    "variable": "write it as {0} or {0}|a",
    "value": "write it as {0}<text or {0}|a",
    "pair": "write it as {0}|a<text or {0}|a|b",
}


def advise(fault: Fault, text: str, at: int) -> str | None:
    """The hint for a fault of the statement that starts at `at` in `text`."""
    spelling = re.split("[,\n]", text[at : at + _LONGEST])[0]
    if fault.kind != "syntax":
        hint = _for_parameter(spelling, fault.message) or fault.hint
    else:
        before = text[max(at - _LONGEST, 0) : at].rpartition("\n")[2]
        hint = _for_comma(before, spelling) or _for_words(spelling) or _for_shape(spelling)
    if not isinstance(hint, Fix):
        return hint
    # A fix is a whole statement, so it cannot be made from the start of a long one.
    return fix(hint, hint.new, (at, at + len(spelling))) if len(spelling) < _LONGEST else str(hint)


def _read(spelling: str) -> Statement:
    return parse(Lexer(Report(Source(spelling + ",")))).statements[0]


def _is_valid(spelling: str) -> bool:
    return isinstance(statement := _read(spelling), Command) and not find_fault(statement)


def _for_parameter(spelling: str, message: str) -> str | None:
    if re.fullmatch("e(<[012]?)?", spelling):
        return _EXIT
    if "is not a slot" in message and re.fullmatch(r"[iop]<[^\\\d].+", spelling):
        if not re.fullmatch(r"\S*[./]\S+", spelling):
            return (
                "slots 0, 1 and 2 are standard input, output and error; f opens a file in another"
            )
        return f"open the file in a slot first: d|f{spelling[1:]},f|f<3,{spelling[0]}<3"
    if re.fullmatch(r"j<[^\\\d].*", spelling):
        return "mark the place with a digit from 0 to 4, as in 1,r,e<9,w,j<1"
    if meant := re.fullmatch(r"(.*)<(\|.)", spelling):
        return likely_meant(meant[1] + meant[2])
    if spelling.endswith("<") and not _is_valid(spelling):
        return r"a value follows <, in which a number is \1 and a comma is \x"
    if spelling[0] == "f" and len(spelling) == 3:
        return f"give a slot, as in {spelling}<3"
    return None


def _for_comma(before: str, spelling: str) -> str | None:
    """Words that go on from the text or the comment before them."""
    if not before or not re.fullmatch(r"[a-z]{2}[^|<]*|a [a-z][^|<]*", spelling):
        return None
    match _read(before[:-1].rpartition(",")[2]):
        case Comment():
            return "a comma ends a comment; start the line with h<\\0, to skip all of it"
        case Command(letter="w" | "d" | "a", argument=Text()):
            return "a comma ends the text before it; write a comma in text as \\x"
    return None


def _for_words(spelling: str) -> str | None:
    if assignment := re.fullmatch(r"([a-z])\w* *:?= *[\"']?(.*?)[\"']?", spelling):
        setting = f"d|{assignment[1]}<{assignment[2]}"
        return fix(f"d sets a variable, as in {setting}", setting)
    if step := re.fullmatch(r"([a-z]) *([-+])(?:\2|= *1);?", spelling):
        return likely_meant(rf"{step[2]}|{step[1]}<\1")
    word = re.split("[^a-z0-9]", spelling)[0]
    if word in _OTHER_WORDS:
        return _OTHER_WORDS[word]
    for letter, command in COMMANDS.items():
        if command.name == word:
            meant = _meant(letter + spelling[len(word) :])
            hint = f"a command is one letter; {meant or _FORMS[command.form].format(letter)}"
            return fix(hint, meant.new) if meant else hint
    return None


def _for_shape(spelling: str) -> str:
    letter = spelling[0]
    if spelling[-1].isspace() and _is_valid(spelling.rstrip()):
        return fix("remove the white space at the end of the statement", spelling.rstrip())
    gap = re.search(r";| +(?=//|#)|(?<=\d) +(?=[a-z][|<])|(?<=\|.) +(?=[a-z][|<])", spelling)
    if gap and _is_valid(spelling[: gap.start()]):
        mark = "';'" if gap[0] == ";" else "a space"
        return f"a comma or a line end separates statements, and {mark} does not"
    if re.match(r"[a-z]{3,}( |$)|(\d+[.)]?|[-+]) \w", spelling):
        return (
            "a statement that starts with a small letter, a digit or a sign is a command; "
            "start a comment with a capital or #"
        )
    if re.match(r".(\|.)*\|[0-9a-z]{2,}(?:[|<]|$)", spelling):
        return "a variable's name is one character, and a comma separates statements"
    if letter == "f" and "|" not in spelling:
        return "put the file's name in a variable, and give a slot: d|f<name.txt,f|f<3"
    if meant := _meant(spelling):
        return meant
    if re.search(r"\|(?![0-9a-z'])", spelling):
        return "the variables are |a to |z, |0 to |9 and |'"
    return _FORMS[COMMANDS[letter].form].format(letter)


def _meant(spelling: str) -> Fix | None:
    return next((likely_meant(each) for each in _repairs(spelling) if _is_valid(each)), None)


def _repairs(spelling: str) -> Iterator[str]:
    """The statement with its marks put right, the likeliest first."""
    letter, (head, mark, text) = spelling[0], spelling[1:].partition("<")
    tidy = re.sub(r"[\s:+{}]", "", head).replace("$", "|").lower()
    yield letter + tidy + mark + text
    if letter == "w" and tidy.count("|") > 1:
        yield f"w<{head.strip()}{text}"
    variable, rest = "", spelling[1:]
    if COMMANDS[letter].form in ("pair", "variable"):
        if not (found := re.match(r"\s*[|$]?([0-9a-zA-Z])(?![a-zA-Z])", rest)):
            return
        variable, rest = "|" + found[1].lower(), rest[found.end() :]
        yield letter + variable + rest
    text = re.sub(r"""^[\s<>=:(]*["']?|["']?\)?;?$""", "", rest)
    if text and (letter == "w" or not re.search("[|<]", text)):
        yield f"{letter}{variable}<{text}"
