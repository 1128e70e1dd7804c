"""The gsc spelling of what people type who know sed, awk or another language."""

import re

from scriptlangs.core.syntax.diagnostics import did_you_mean
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.gsc.builtins import BUILT_INS
from scriptlangs.gsc.syntax import sed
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


def advice_on_sed(command: str) -> str | None:
    block = sed.translate(command)
    return block and f"write {block}"


def advice_on_unused(names: list[str], is_test: bool) -> str:
    """For a value that stands as a statement, and has the variables `names`."""
    if names in (["$d"], ["$p"], ["$q"]) and not is_test:
        return f"for sed's {names[0]}, {advice_on_sed(names[0])}"
    hints = ["to select lines, add line { print } and give -n"] * is_test
    hints += [hint for name in names if (hint := advice_on_variable(name))][:1]
    return "; ".join(hints) or "write 'print' or 'set' before it"


def advice_on_flags(pattern: str, flags: str) -> str:
    if advice := advice_on_sed(f"/{pattern}/{flags}"):
        return advice
    if flags in ("m", "s", "x"):
        return f"start the pattern with (?{flags})"
    return "write 'global' after the pattern" if "g" in flags else r"write \/ for a slash"


def advice_on_syntax(token: Token, expected: set[str], before: str, rest: str) -> str | None:
    """`before` is the statement up to the rejected token, and `rest` the text from it on."""
    statement = before + rest
    if token.type == "WORD" and token.value in _WORDS and not before.endswith(tuple("0123456789")):
        return _WORDS[token.value]
    if advice := _on_assignment(statement):
        return advice
    if re.match(r"(?:else\s+)?(?:if|while|for)\b|else\b", statement) and "{" in expected:
        return "what it runs stands between { and }, even a single statement"
    if statement.startswith("for"):
        return "write for ($key in #table by value descending), or count with 'while'"
    if token.type == "=":
        return "compare with ==, and assign as in: set #count, 1;"
    if statement.startswith("print") and token.value == ">":
        return "to write to a file: print VALUE to NAME"
    if re.match(r"/.*/\s*,\s*/", statement):
        return "a range is /first/ to /last/ line { ... }"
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
    place, value = _with_fields(place), _with_fields(value)
    if place[0] not in "$#@":
        place = ("$" if value[:1] in ('"', "$", "@") and not operator.strip(".") else "#") + place
    if operator in ("+", "."):
        return f"write add {place}, {value};"
    return f"write set {place}, {f'{place} {operator} ' if operator else ''}{value};"


def _with_fields(code: str) -> str:
    code = re.sub(r"\$0\b", "@line.text", code).replace("$NF", "@field[-1]")
    return re.sub(r"\$([0-9]+)\b", r"@field[\1]", code)
