"""The descriptions of PIL's keywords and built-ins."""

from scriptlangs.core.syntax.reference import Entry, described, keywords
from scriptlangs.pil.signatures import BUILTINS

# fmt: off
# ruff: noqa: E501
STATEMENTS = keywords([
    ("begin end", "begin a; b end", "Several statements as one."),
    ("if then else", "if c then a else b", "Runs `a` unless the number `c` is 0, and otherwise `b`. `else` is optional, takes no `;` before it, and belongs to the nearest `if`."),
    ("while do", "while c do a", "Repeats `a` as long as the number `c` is not 0."),
    ("for to do", "for i := m to n do a", "Runs `a` for each number from `m` to `n`, which it reads once. Ends with `i` at `n`, or at `m` if it never ran. If the body sets `i`, counting goes on from there."),
    ("var", "var n, $s", "Declares variables, and does no more."),
])

OPERATORS = keywords([
    ("not", "not a", "1 if `a` is 0, else 0. `not a = b` means `(not a) = b`."),
    ("and", "a and b", "1 if neither is 0, else 0. Skips `b` if `a` decides."),
    ("or", "a or b", "0 if both are 0, else 1. Skips `b` if `a` decides."),
    ("xor", "a xor b", "1 if exactly one of them is 0, else 0."),
    ("mod", "a mod b", "The remainder, with the sign of `a`. It is an error if `b` is 0."),
    ("shl", "a shl n", "`a` shifted left by `n` bits; 0 if `n` is below 0 or above 31."),
    ("shr", "a shr n", "`a` shifted right by `n` bits, with zeros shifted in; 0 if `n` is below 0 or above 31."),
    ("bitnot", "bitnot a", "`a` with each of its 32 bits turned over."),
    ("bitand", "a bitand b", "The bits that are set in both."),
    ("bitor", "a bitor b", "The bits that are set in either."),
    ("bitxor", "a bitxor b", "The bits that are set in exactly one of them."),
])

_NO_CHANNEL = "`''` unless the audience is a channel that you are in."
VARIABLES = described("variable", {
    "$day": "The local day of the week, as `Saturday`.",
    "$date": "The local date, as `2001-02-03`.",
    "$time": "The local time, as `16:05:00`.",
    "$me": "Your nick.",
    "$host": "Your host name.",
    "$ip": "Your address.",
    "$server": "The name of the server.",
    "$netid": "The name of the server's network.",
    "$audience": "The channel or nick that the script is talking to.",
    "$topic": f"The audience's topic; {_NO_CHANNEL}",
    "$mode": f"The audience's modes; {_NO_CHANNEL}",
    "$members": f"The audience's number of members; {_NO_CHANNEL}",
    "$version": "`scriptlangs` and its version.",
})

PARAMETERS = [
    Entry("$1", "variable", "$1, $2, ...", "A parameter of the script, or `''` if it is missing."),
    Entry("*1", "variable", "*1, *2, ...", "All the parameters from that one on."),
]

# The parameters are those of `signatures.BUILTINS`.
_SUMMARIES = {
    "writeln": "Shows the items, joined with nothing between, as one line.",
    "command": "Carries out the joined items as a command line, such as `/join #pil`.",
    "halt": "Ends the script.",
    "breathe": "Lets the client catch up during a long script; does nothing offline.",
    "strdel": "Removes up to `len` characters from `index` on; nothing if `index` is outside `$text`.",
    "strins": "Inserts `$source` at `index`; at the nearer end if `index` is outside `$target`.",
    "strlen": "The length in characters.",
    "strupper": "`$text` in capital letters.",
    "strlower": "`$text` in small letters.",
    "strcopy": "Up to `len` characters from `index` on; an `index` below 1 counts as 1.",
    "strpos": "The first position of `$wanted` in `$text`, heeding case; 0 if it is absent or empty.",
    "strmatch": "1 if all of `$text` matches, ignoring case, else 0; `?` is one character and `*` any number.",
    "strtoken": "The first word of `$text`, which it removes with the spaces around it.",
    "strtoint": "The number in `$text`. Anything but digits after an optional sign is an error.",
    "inttostr": "`n` in decimal digits.",
    "char": "Character 0 to 255 of Windows-1252; another code is an error.",
    "random": "A number from 0 to `highest`, both included. `--seed N` makes it repeatable.",
    "nickcount": "The number of members of the channel.",
    "nicklist": "The member of the channel at `index`, or `''`.",
    "snickcount": "The number of selected nicks in the channel.",
    "snicklist": "The selected nick at `index`, or `''`.",
    "snick": "The selected nick at `index`, or `''`; another name for `snicklist`.",
    "isop": "1 if `$nick` is an operator of the channel, else 0.",
    "hasvoice": "1 if `$nick` has a voice in the channel, else 0. An operator has one only with `+v`.",
    "fileexists": "1 for a regular file, else 0.",
    "filesize": "The size of the file in bytes, or -1.",
    "fileread": "Reads line number `line` or `-line` into `$text`, or for 0 a random line. Gives 1, or 0 if it fails.",
    "filewrite": "Appends `$text` for 0, inserts it as line number `line`, or replaces line `-line`. Gives 1, or 0 if it fails.",
}
# fmt: on


def _routine(name: str, summary: str) -> Entry:
    parameters, result = BUILTINS[name].parameters, BUILTINS[name].result
    listed = "item, ..." if parameters is None else ", ".join(parameters)
    call = f"{name}({listed})" if listed else name
    if result:
        return Entry(name, "function", f"{call}: {result}", summary)
    return Entry(name, "procedure", call, summary)


ROUTINES = [_routine(*each) for each in _SUMMARIES.items()]
ENTRIES = (*STATEMENTS, *OPERATORS, *VARIABLES, *PARAMETERS, *ROUTINES)
