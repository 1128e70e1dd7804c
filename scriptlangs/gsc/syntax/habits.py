"""The gsc spelling of what people type who know sed, awk or another language."""

import re

from scriptlangs.core.syntax.diagnostics import by_word, fix, likely_meant
from scriptlangs.core.syntax.lexing import Token
from scriptlangs.gsc.builtins import BUILT_INS, usage_of
from scriptlangs.gsc.syntax import sed

# What can simply be read as gsc's own spelling.
SYNONYMS = by_word({
    "and": "&&", "is": "==", "equals": "==", "or": "||", "not": "!",
    "END": "end", "ENDFILE": "end file", "BEGIN": "if (1)",
    "nextfile": "next file", "desc": "descending", "foreach": "for", "quit": "exit",
    "elif elsif elseif": "else if",
    "function def fn": "func",
    "echo puts say println write writeln": "print",
    "true True TRUE": "1",
    "false False FALSE": "0",
    "None null nil": '""',
})  # fmt: skip
# All that is indented below one of these is in the other language too.
BLOCK_WORDS = ("function", "def", "fn", "do", "switch", "case", "try", "class")

_FORMS = by_word({
    "FUNC": "write func $name($text, #number) { ... }; the $ or # of a name gives its type",
    "IF": "write if (CONDITION) { ... }",
    "ELSE": "write else { ... }, or else if (CONDITION) { ... }",
    "WHILE": "write while (CONDITION) { ... }",
    "END": "end { ... } runs after the input; 'exit' stops the script",
    "LINE GLOBAL": "a pattern or condition stands first, as in /error/ line { ... }",
})  # fmt: skip
_COMPARISONS = {"eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}
_FUNCTIONS = by_word({
    **{name[1:]: name for name in BUILT_INS},
    "len strlen": "#length",
    "toupper uc toUpperCase": "$upper",
    "tolower lc toLowerCase": "$lower",
    "strip": "$trim",
    "substring slice": "$substr",
    "float atoi parseInt parseFloat Number": "#number",
})  # fmt: skip
WORDS = by_word({
    **{word: f"write {name}({BUILT_INS[name].usage})" for word, name in _FUNCTIONS.items()},
    "function def fn": _FORMS["FUNC"],
    "do until loop": "the loops are while (CONDITION) { ... } and 'for'",
    "then begin fi done endif": "a block stands between { and }",
    "switch case": "write if (...) { ... } else if (...) { ... }",
    "import include require use": "there is nothing to import: all functions are built in",
    "console System": "write 'print'",
    "input read readline": "line { ... } runs on each line of the input, which is @line",
    "str": "a number becomes text by itself",
    "BEGIN": "statements at the top level run before the input, so leave BEGIN { } out",
    "NR FNR": "the line number is @line.line",
    "NF": "the number of fields is @line.fields",
    "FILENAME": "the file's name is @line.file",
    "FS": "give the separator with -F",
    "OFS": "setting a field keeps the separators; $csv(a, b) joins values with the one of -F",
    "RS": "choose the record with --record paragraph or --record file",
    "RSTART": "in a regex block, write @match.start",
    "RLENGTH": "in a regex block, write @match.length",
    "printf sprintf": 'write print $format("%s %d", a, b)',
    "sub": 'write /old/ line { set @match, "new" }, or $replace(text, /old/, "new", 1)',
    "gsub": 'write /old/ global { set @match, "new" }, or $replace(text, /old/, "new")',
    "gensub": 'write $replace(text, /old/, "new")',
    "index": "write #find(text, part), which counts from 0",
    "int": "write #round(x, 0), or x - #mod(x, 1) to truncate",
    "getline": "$read(name) gives a file's text",
    "$": "a field is @field[n], as in @field[#i + 1]; the last line is where @line.last holds",
}) | {word: likely_meant(f"@{word}") for word in ("match", "field")}  # fmt: skip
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
        return likely_meant(f"@{name[1:]}")
    return WORDS.get(name[1:]) if name[1:].isupper() else None


def advice_on_unused(names: list[str], is_test: bool) -> str:
    """For a value that stands as a statement, and has the variables `names`."""
    if names in (["$d"], ["$p"], ["$q"]) and not is_test:
        return f"for sed's {names[0]}, write {sed.translate(names[0])}"
    hints = ["to select lines, add line { print } and give -n"] * is_test
    hints += [hint for name in names if (hint := advice_on_variable(name))][:1]
    return "; ".join(hints) or "write 'print' or 'set' before it"


def advice_on_word(word: str, before: str, rest: str, at: int) -> str | None:
    """`before` is the statement up to the word, and `rest` the text from it on, which is `at`."""
    if word in _COMPARISONS and before:
        ours, has_dash = _COMPARISONS[word], before.endswith("-")
        hint = f"write {ours} in place of {'-' * has_dash}{word}"
        return fix(hint, ours, (at - has_dash, at + len(word)))
    if re.match(r"not\s+in\b", rest):
        return "write !(key in #table)"
    if not before and re.match(r"[^/\n;{]*/i? *(?:line|global)\b", rest):
        return "a pattern has a / at each end"
    if rest.startswith("console.log"):
        return fix(WORDS[word], "print", (at, at + len("console.log")))
    if re.match(r"func\b", before):
        return None
    if re.match(r"f[\"']|\$\{", rest):
        return 'join texts and values with +, as in "total: " + #total'
    is_named_as_a_variable = word in _FUNCTIONS and not re.match(r'\w+\s*[($#@"]', rest)
    if word in _FUNCTIONS and re.match(r"\w+\s*\(", rest):
        return fix(WORDS[word], _FUNCTIONS[word])
    return None if is_named_as_a_variable else WORDS.get(word)


def advice_on_token(token: Token, expected: set[str], before: str) -> str | None:
    """For punctuation that means something in other languages."""
    if before.endswith("@field"):
        return 'a field is @field[1], or under --header @field["name"]'
    if re.match("--|<!--", before + token.type):
        return "a comment starts with %"
    match token.type:
        case "ATTRIBUTE":
            owner = re.search(r"[$#]\w+$", before)
            if name := _FUNCTIONS.get(token.value):
                rest = "".join(BUILT_INS[name].usage.partition(",")[1:])
                return f"write {name}({owner[0] if owner else 'text'}{rest})"
            return "only @line, @match and @field[n] have attributes; join texts with +"
        case "?":
            return "there is no ?: operator; use 'if'"
        case ":" if "]" in expected or before.endswith("["):
            return "a part of a text is $substr(text, first, last)"
        case "[" | "{" if "NUMBER" in expected and before.rstrip().endswith((",", "(")):
            return 'a table is filled an entry at a time, as in: set $names[1], "Ann";'
        case "," if "]" in expected:
            return 'an entry has one key; join its parts, as in a + "," + b'
    return None


def form_of(first: Token) -> str | None:
    """How the statement that starts with this token is written."""
    return f"write {usage_of(first.value)}" if first.type == "COMMAND" else _FORMS.get(first.type)


def advice_on_assignment(statement: str, at: int) -> str | None:
    """The command for `x = 1`, `let x = 1`, `x += 1` or `x++`."""
    found = re.match(
        rf"(?:(?!pr|if|while)\w+[ \t]+)?{_PLACE}\s*(?:([-+*/.]?)=(?![=~])\s*([^;}}\n]*)|(\+\+|--))",
        statement,
    ) or re.match(rf"()()()(\+\+|--){_PLACE}", statement)
    if not found:
        return None
    operator, value = (found[4][0], "1") if found[4] else (found[2], found[3].strip())
    place = found[1] or found[5]
    place, value = _with_fields(place), _with_fields(value)
    if place[0] not in "$#@":
        place = ("$" if value[:1] in ('"', "$", "@") and not operator.strip(".") else "#") + place
    if operator in ("+", ".") or statement.startswith("add "):
        command = f"add {place}, {value}"
    else:
        command = f"set {place}, {f'{place} {operator} ' if operator else ''}{value}"
    hint = f"write {command};"
    # The pattern cuts a value short at a mark inside a string, and adds no brackets.
    is_exact = re.fullmatch(r"[$#@]?[\w.]+" if operator else r'(?:"[^"]*"|[^"%])+', value)
    end = len(found[0].rstrip())
    ending = "" if statement[end:].lstrip().startswith((";", "}")) else ";"
    return fix(hint, command + ending, (at, at + end)) if is_exact else hint


def _with_fields(code: str) -> str:
    code = re.sub(r"\$0\b", "@line.text", code).replace("$NF", "@field[-1]")
    return re.sub(r"\$([0-9]+)\b", r"@field[\1]", code)
