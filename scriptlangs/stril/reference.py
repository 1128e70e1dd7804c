"""The descriptions of Stril's commands, and of the variables that they fill."""

from scriptlangs.core.syntax.reference import Entry, described
from scriptlangs.stril.commands import BOOKMARKS, COMMANDS, JUMP_POINTS

# fmt: off
# ruff: noqa: E501
EFFECTS = {
    "+": "adds the number B to the first byte of A",
    "-": "subtracts the number B from the first byte of A",
    "a": "appends B to A",
    "b": "moves slot B back one line or zone",
    "c": "splits B around the byte at position A, from 0",
    "d": "sets A to B; converts backslash codes in a variable too",
    "e": "moves slot B to its end; `e<9` exits",
    "f": "opens the file named A in slot B; an empty A closes the slot",
    "g": "splits A around its first part that is greater than B",
    "h": "skips the rest of the line and the number B of further lines",
    "i": "reads from slot B",
    "j": "for a B of 0 to 4 goes to that jump point; for 5 to 9 moves the input to that bookmark",
    "k": "reads one byte into A; from a terminal, without echo or Enter",
    "l": "splits A around its first part that is less than B",
    "m": "splits A around its first part that equals B",
    "n": "sets A to the decimal digits of the number B",
    "o": "writes to slot B",
    "p": "runs the program in slot B, from where that slot stands",
    "q": "sets A to the length of B, as a number, even if that is 0",
    "r": "reads a line, a zone or 127 bytes into A; `|3` is the count, with the newline that is not stored",
    "s": "sets A to the number that the digits in B spell",
    "t": "moves slot B to its start",
    "u": "points current at the variable that the first byte of B names",
    "v": "sets the truth level to B: 1 compares normally, 0 inverts, 2 is always true",
    "w": "writes B, with the variables named in it replaced by their values",
    "x": "runs B in the system's shell, on the standard input that is still unread",
    "y": "pauses for the number B of seconds",
    "z": "makes `r` stop after the byte B too, which it stores",
    **dict.fromkeys(JUMP_POINTS, "marks this place in the program"),
    **dict.fromkeys(BOOKMARKS, "marks this place in the input"),
}
# When each control command fails.
FAILURES = {
    "+": "the sum is over 126",
    "-": "the result is negative",
    "a": "A would pass 127 bytes",
    "c": "B has no such byte",
    **dict.fromkeys("glm", "there is none"),
    "n": "B is over 126",
    "q": "B is empty",
    "r": "the input has ended",
    "s": "B is not 0 to 126",
}

VARIABLES = described("variable", {
    "|0": "After a split by `c`, `g`, `l` or `m`, what comes before the part. At the start, the script's path (its base name, if the path is over 127 bytes).",
    "|1": "After a split by `c`, `g`, `l` or `m`, the part. At the start, the arguments, joined by spaces.",
    "|2": "After a split by `c`, `g`, `l` or `m`, what comes after the part.",
    "|3": "The number of bytes that `r` last read.",
    "|4": "The variable that is current until `u` chooses another.",
    "|'": "Current: the variable that `u` last chose. It stands in for a last argument that is left out.",
})

# For each form of a command: its arguments, and what they can be.
_ARGUMENTS = {
    "bare": ("", ""),
    "variable": ("A", "A is a variable, or nothing for current."),
    "value": ("B", "B is `<text`, a variable, or nothing for current."),
    "pair": ("AB", "A is a variable; B is `<text`, a variable, or nothing for current."),
}
# fmt: on


def _command(letter: str, effect: str) -> Entry:
    command = COMMANDS[letter]
    arguments, legend = _ARGUMENTS[command.form]
    sentences = [f"{command.name.capitalize()}: {effect}."]
    if letter in FAILURES:
        sentences.append(f"Skips the next statement, unless {FAILURES[letter]}.")
    return Entry(letter, "procedure", letter + arguments, " ".join([*sentences, legend]).rstrip())


COMMAND_ENTRIES = [_command(*each) for each in EFFECTS.items()]
ENTRIES = (*COMMAND_ENTRIES, *VARIABLES)
