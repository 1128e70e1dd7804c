"""The gsc spelling of what people type who know sed, awk or another language."""

import re

from scriptlangs.core.diagnostics import did_you_mean
from scriptlangs.core.lexing import Token
from scriptlangs.gsc.builtins import BUILT_INS
from scriptlangs.gsc.syntax.lexer import KEYWORDS

_LINE_NUMBER = "the line number is @line.line"
_FORMAT = 'write print $format("%s %d", a, b)'
_SEPARATOR = "give the separator with -F"
_WORDS = {
    **{name[1:]: f"write {name}" for name in BUILT_INS},
    "and": "write &&",
    "or": "write ||",
    "not": "write !",
    "elif": "write 'else if'",
    "match": "did you mean '@match'?",
    "field": "did you mean '@field'?",
    "function": "write 'func'",
    "true": "write 1",
    "false": "write 0",
    "desc": "write 'descending'",
    "do": "the loops are 'while' and 'for'",
    "BEGIN": "statements at the top level run before the input, so leave BEGIN { } out",
    "END": "write 'end'",
    "ENDFILE": "write 'end file'",
    "nextfile": "write 'next file'",
    "NR": _LINE_NUMBER,
    "FNR": _LINE_NUMBER,
    "NF": "the number of fields is @line.fields",
    "FILENAME": "the file's name is @line.file",
    "FS": _SEPARATOR,
    "OFS": "setting a field keeps the separators; $csv(a, b) joins values with the one of -F",
    "RS": "choose the record with --record paragraph or --record file",
    "RSTART": "in a regex block, write @match.start",
    "RLENGTH": "in a regex block, write @match.length",
    "printf": _FORMAT,
    "sprintf": _FORMAT,
    "sub": 'write /old/ line { set @match, "new" }, or $replace(text, /old/, "new", 1)',
    "gsub": 'write /old/ global { set @match, "new" }, or $replace(text, /old/, "new")',
    "gensub": 'write $replace(text, /old/, "new")',
    "index": "write #find(text, part), which counts from 0",
    "toupper": "write $upper",
    "tolower": "write $lower",
    "int": "write #round(x, 0), or x - #mod(x, 1) to truncate",
    "getline": "$read(name) gives a file's text",
    "$": "a field is @field[n], as in @field[#i + 1]; the last line is where @line.last holds",
}
_SED_ACTIONS = {"d": 'set @line, ""', "p": "print", "q": "exit"}
_BY_TOKEN = {
    "ELSE": "it follows the '}' of an 'if' directly; in the REPL, on the same line",
    "ATTRIBUTE": "only locations have attributes; a text's length is #length($text)",
    "?": "there is no ?: operator; use 'if'",
    "^": "there is no operator for powers; multiply",
}
_PLACE = r"([$#@]?\w+(?:\[.*?\])?)"


def advice_on_variable(name: str) -> str | None:
    """For a variable that is never set."""
    if name == "$0":
        return "the line is @line, or @line.text without its newline"
    if name[0] == "$" and name[1:].isdigit():
        return f"a field is @field[{name[1:]}], and a group of the match is $group({name[1:]})"
    if name == "$NF":
        return "the last field is @field[-1]"
    if name[1:] in ("line", "match"):
        return f"did you mean '@{name[1:]}'?"
    return _WORDS.get(name[1:]) if name[1:].isupper() else None


def advice_on_flags(pattern: str, flags: str) -> str:
    if flags in _SED_ACTIONS:
        return f"write /{pattern}/ line {{ {_SED_ACTIONS[flags]} }}"
    if flags in ("m", "s", "x"):
        return f"start the pattern with (?{flags})"
    return "write 'global' after the pattern" if "g" in flags else r"write \/ for a slash"


def advice_on_substitution(command: str) -> str:
    """For sed's `s/old/new/flags` or `y/from/to/`."""
    cut = re.escape(command[1])
    old, new, flags = re.findall(rf"{cut}((?:\\.|[^{cut}])*)", command[1:])[:3]
    if command[0] == "y":
        return f'write line {{ set @line, $translate(@line, "{old}", "{new}") }}'
    parts = [
        "@match"
        if part == "&"
        else f"$group({part[1]})"
        if re.fullmatch(r"\\\d", part)
        else '"' + re.sub(r"\\([^nt\\])", r"\1", part).replace('"', '\\"') + '"'
        for part in re.findall(r"&|\\\d|(?:\\\D|[^&\\])+", new)
    ]
    pattern = re.sub(r"(?<!\\)/", r"\/", re.sub(r"\\([(){}])", r"\1", old))
    heading = f"/{pattern}/{'i' * ('i' in flags.lower())} {'global' if 'g' in flags else 'line'}"
    value = " + ".join(parts) or '""'
    return f"write {heading} {{ set @match, {value} }}"


def advice_on_syntax(token: Token, expected: set[str], before: str, rest: str) -> str | None:
    """`before` is the statement up to the rejected token, and `rest` the text from it on."""
    statement = before + rest
    if token.type == "WORD" and token.value in _WORDS and not before.endswith(tuple("0123456789")):
        return _WORDS[token.value]
    if advice := _on_assignment(statement) or _on_address(statement):
        return advice
    if token.type == "=":
        return "compare with ==, and assign as in: set #count, 1;"
    if statement.startswith("for"):
        return "write for ($key in #table by value descending), or count with 'while'"
    if statement.startswith("pr") and ";" in expected:
        if token.type == ",":
            return 'join values with +, as in a + " " + b'
        if token.type in ("NAME", "LOCATION", "TEXT", "NUMBER"):
            return "join values with +"
    if token.type in ("LINE", "GLOBAL", "{") and ";" in expected and "WHILE" not in expected:
        return "is a ';' missing before this block?"
    if token.type == "LINE":
        return "did you mean '@line'?"
    if token.type == "WORD" or token.value in KEYWORDS:
        return _BY_TOKEN.get(token.type) or _on_word(token.value, expected)
    return _BY_TOKEN.get(token.type)


def _on_word(word: str, expected: set[str]) -> str | None:
    if "GLOBAL" in expected and "WHILE" not in expected:
        return "'line' runs the block once a line, and 'global' once a match"
    if "WHILE" in expected and (keyword := did_you_mean(word, KEYWORDS)):
        return keyword
    return f"a name starts with $ for text or # for a number, as in ${word}"


def _on_assignment(statement: str) -> str | None:
    found = re.match(
        rf"(?:set\s+)?{_PLACE}\s*(?:([-+*/.]?)=(?!=)\s*([^;}}\n]*)|(\+\+|--))", statement
    ) or re.match(rf"()()()(\+\+|--){_PLACE}", statement)
    if not found:
        return None
    operator, value = (found[4][0], "1") if found[4] else (found[2], found[3].strip())
    place = found[1] or found[5]
    if re.fullmatch(r"\$\d+", place):
        place = "@line.text" if place == "$0" else f"@field[{place[1:]}]"
    elif place[0] not in "$#@":
        place = ("$" if value[:1] in ('"', "$", "@") and not operator.strip(".") else "#") + place
    if operator in ("+", "."):
        return f"write add {place}, {value};"
    return f"write set {place}, {f'{place} {operator} ' if operator else ''}{value};"


def _on_address(statement: str) -> str | None:
    """For sed's `3d`, `2,5p` and `/a/,/b/`."""
    address = r"(\d+|/(?:\\.|[^/])*/)"
    found = re.match(rf"{address}(?:\s*,\s*{address}\s*([dpq]?)|\s*([dpq]))(?!\w)", statement)
    if not found:
        return None
    ends = [
        f"@line.line == {each}" if each.isdigit() else each for each in found.group(1, 2) if each
    ]
    return f"write {' to '.join(ends)} line {{ {_SED_ACTIONS.get(found[3] or found[4], '...')} }}"
