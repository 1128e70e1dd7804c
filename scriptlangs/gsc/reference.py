"""The descriptions of gsc's keywords, locations and functions."""

from scriptlangs.core.syntax.reference import Entry, described, keywords
from scriptlangs.gsc.builtins import ATTRIBUTES, BUILT_INS, usage_of

# fmt: off
# ruff: noqa: E501
BLOCKS = keywords([
    ("line", "line { }", "Runs on every line."),
    ("line", "/re/ line { }", "Runs on each line that matches, with the first match."),
    ("global", "/re/ global { }", "Runs once for each match."),
    ("line", "CONDITION line { }", "Runs on each line for which the condition holds."),
    ("to", "FIRST to LAST line { }", "Runs from a line where FIRST holds through the next where LAST does, which may be the same line. A range ends with its file."),
    ("end", "end { }", "Runs once, after the input."),
    ("end file", "end file { }", "Runs after each file. It can read `@line.file` and `@line.line`, the number of lines read."),
])

_COMMANDS = {
    "set": "Assigns to a variable, a table's entry or a location.",
    "add": "Adds to a number, or appends to a text or a location. A blank text adds nothing to a number, and creates no entry.",
    "unset": "Removes an entry, as in `unset #count[key];`, or all of a table's, as in `unset #count;`.",
    "setchar": "Replaces the character at INDEX, counted from 0.",
    "delete": "Removes COUNT characters from INDEX on, counted from 0. All of them must exist.",
    "insert": "Inserts TEXT at INDEX, which counts from 0 and may be the length.",
    "replace": "Writes TEXT over what is at INDEX, counted from 0, and past the end if need be.",
}
STATEMENTS = keywords([
    *((command, usage_of(command), summary) for command, summary in _COMMANDS.items()),
    ("print", "print [VALUE];", "Writes VALUE, or else `@line`, to standard output, adding a newline unless there is one. What is printed comes before the line."),
    ("prerr", "prerr [VALUE];", "Writes VALUE, or else `@line`, to standard error, adding a newline unless there is one."),
    ("print to", "print [VALUE] to NAME;", "Prints to a file, which is emptied the first time in a run. An input file is refused. `-`, `/dev/stdout` and `/dev/stderr` name the streams."),
    ("after", "after [VALUE];", "Writes VALUE, or else `@line`, as a line after the current one. It runs through no block."),
    ("if else", "if (C) { } else if (C) { } else { }", 'Runs the first block whose condition holds. 0 and `""` are false.'),
    ("while", "while (C) { }", "Repeats the block as long as the condition holds."),
    ("for in", "for ($key in #table) { }", "Visits the keys that the table had when the loop began, in the order of insertion."),
    ("by key", "for ($key in #table by key) { }", "Visits the keys in their own order: as numbers if all are numbers, else as text. Ties keep the order of insertion."),
    ("by value", "for ($key in #table by value) { }", "Visits the keys in the order of their values: as numbers if all are numbers, else as text. Ties keep the order of insertion."),
    ("descending", "for ($key in #table descending) { }", "Goes the other way, also after `by key` or `by value`. Ties still keep the order of insertion."),
    ("break", "break;", "Leaves the innermost loop."),
    ("continue", "continue;", "Starts the next round of the innermost loop."),
    ("next", "next;", "Skips the remaining matches and blocks. The line is written as it stands."),
    ("next file", "next file;", "Does what `next` does, and reads no more of this file."),
    ("exit", "exit [STATUS];", "Writes the current line, stops reading, and runs `end file` and `end`. In `end` it stops at once. STATUS is 0 to 255."),
    ("func", "func $name($a, #b) { }", 'Defines a function; the sigils give the types. Without `return` the result is `""` or 0.'),
    ("return", "return VALUE;", "Leaves the function with this result."),
])
_OPERATORS = keywords([("in", "KEY in #table", "Whether the table has an entry for KEY.")])

LOCATIONS = described("variable", {
    "@line": "The line with its newline.",
    "@match": "The match of a regex block. In any other line block it is `@line.text`, and follows its edits.",
    '@field[n], @field["name"]': "A field, by its number from 1, from the end if negative, or by its name under `--header`.",
})
_ATTRIBUTES = {
    "line": "The line of the file on which the record starts, from 1 in each file.",
    "start": "The index in the line of the location's first character, from 0.",
    "end": "The index in the line of the location's last character.",
    "length": "The number of characters in the location.",
    "text": "The line without its newline. This can be edited too, but has no attributes.",
    "fields": "The number of fields.",
    "file": "The file's name; `-` for standard input.",
    "last": "Whether this is the file's last record. Only a script that uses it reads ahead.",
}

# The parameters are those of `builtins.BUILT_INS`.
_FUNCTIONS = {
    "$substr": 'The characters from `first` to `last` inclusive, counted from 0; `""` if `last` is `first - 1`.',
    "#length": "The number of characters.",
    "$upper": "The text in capital letters.",
    "$lower": "The text in small letters.",
    "$reverse": "The text backwards.",
    "$trim": "The text without white space at either end.",
    "$repeat": "The text, `count` times.",
    "#find": "The index of the first occurrence of `part`, which is a text or a pattern, or -1.",
    "$replace": r"The text with every occurrence of `old`, a text or a pattern, replaced; a fourth argument picks one, from 1. After a pattern, in a `new` that is one literal, `\\0` is the match and `\\1` to `\\9` are its groups.",
    "$translate": "The text with characters mapped, as by `tr`, with ranges such as `a-z`. A short `to` is filled up with its last character, and an empty one deletes.",
    "$format": "The template with the other arguments in place of printf's `%s %d %i %f %x %X %o %c`.",
    "$group": 'A group of the match as it was found; `""` if it took no part.',
    "$fields": "The line from one field through another, with its separators and quotes.",
    "$header": "The name of a field.",
    "$csv": "A record, quoted as needed, with the input's separator or else a comma.",
    "$read": "A file's text, decoded as an input is.",
    "#split": 'Empties the table, fills its keys from 1 with the parts of the text, and gives their number. `separator` is a text or a pattern; `""` cuts between all characters.',
    "$join": "The values of a table, in the order of insertion, with `separator` between them.",
    "#size": "The number of entries.",
    "#number": "The text as a number.",
    "#round": "`x` with exactly that many places, rounded half away from zero. With 0 places or fewer, and for `#round(x)`, the result is an integer.",
    "#divide": "`a / b` with exactly that many places, rounded half away from zero. With 0 places or fewer the result is an integer.",
    "#mod": "The remainder, with the sign of `a`.",
    "#abs": "`x` without its sign.",
    "#min": "The smallest of the numbers.",
    "#max": "The largest of the numbers.",
}
# fmt: on


def _call(name: str) -> str:
    usage = BUILT_INS[name].usage
    takes_more = BUILT_INS[name].most is None and not usage.endswith("...")
    return f"{name}({usage}{', ...' * takes_more})"


FUNCTIONS = described("function", {_call(name): summary for name, summary in _FUNCTIONS.items()})
LOCATION_ATTRIBUTES = [
    Entry(f"{owner}.{name}", "variable", f"{owner}{'[n]' * (owner == '@field')}.{name}", summary)
    for name, summary in _ATTRIBUTES.items()
    for owner, names in ATTRIBUTES.items()
    if name in names
]
ENTRIES = (*BLOCKS, *STATEMENTS, *_OPERATORS, *LOCATIONS, *LOCATION_ATTRIBUTES, *FUNCTIONS)
