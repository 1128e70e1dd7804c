"""Says in plain words what each statement does."""

from scriptlangs.stril.checker import find_reachable, is_prose
from scriptlangs.stril.commands import (
    BOOKMARKS,
    CONTROL,
    JUMP_POINTS,
    constant_argument,
    find_fault,
)
from scriptlangs.stril.nodes import CURRENT, Argument, Command, Comment, Script, Statement, Text
from scriptlangs.stril.values import BYTES, NAMES, printable, show, split_references

_WIDEST_COLUMN = 24
_SLOTS = {0: "standard input", 1: "standard output", 2: "standard error", 9: "the main program"}
_TRUTH_LEVELS = ("Invert all comparisons", "Compare normally", "Make all comparisons true")

# {a} is the first of two arguments, and {b} the last one.
_MEANINGS = {
    "+": "Add {b} to {a}",
    "-": "Subtract {b} from {a}",
    "a": "Attach {b} to {a}",
    "b": "Go back one element in {b}",
    "c": "Split {b} into |0 |1 |2 around the byte at the position in {a}",
    "d": "Set {a} to {b}",
    "e": "Go to the end of {b}",
    "f": "Open the file named in {a} in {b}, or close that slot if {a} is empty",
    "g": "Split {a} into |0 |1 |2 around the first part greater than {b}",
    "h": "Hurdle the rest of this line and as many more as {b} says",
    "i": "Take the input from {b}",
    "j": "Jump to the jump point or bookmark named in {b}",
    "k": "Read one key into {b}",
    "l": "Split {a} into |0 |1 |2 around the first part less than {b}",
    "m": "Split {a} into |0 |1 |2 around the first match of {b}",
    "n": "Set {a} to the decimal digits of {b}",
    "o": "Send the output to {b}",
    "p": "Go on with the program in {b}",
    "q": "Set {a} to the length of {b}",
    "r": "Read a line or zone into {b}, and the byte count into |3",
    "s": "Set {a} to the number that {b} spells",
    "t": "Go to the top of {b}",
    "u": "Point current at the variable named in {b}",
    "v": "Set the truth level to {b}",
    "w": "Write {b}, expanding the variables in it",
    "x": "Run {b} in the shell",
    "y": "Pause for {b} seconds",
    "z": "End each read at {b} as well as at a newline",
    **{digit: f"Set jump point {digit} here" for digit in JUMP_POINTS},
    **{digit: f"Set bookmark {digit} at this place in the input" for digit in BOOKMARKS},
}
_SUCCESSES = {
    "+": "the sum is at most 126",
    "-": "the result is not negative",
    "a": "it fits",
    "c": "there is one",
    "g": "there is one",
    "l": "there is one",
    "m": "there is one",
    "n": "the number is at most 126",
    "q": "that is not 0",
    "r": "there was any input",
    "s": "it is one from 0 to 126",
}


def explain(script: Script) -> str:
    """A line for each statement, apart from blank lines: its place, its text and its meaning."""
    statements = script.statements
    reached = find_reachable(statements)
    spellings = [printable(statement.spelling) for statement in statements]
    width = max((len(each) for each in spellings if len(each) <= _WIDEST_COLUMN), default=0)
    rows = []
    line, line_start = 1, 0
    for statement, spelling in zip(statements, spellings, strict=True):
        if spelling or not statement.ends_line or statement.at > line_start:
            place = f"{line}:{statement.at - line_start + 1}"
            rows.append(f"{place:<7} {spelling:<{width}}  {_say(statement, statement in reached)}.")
        if statement.ends_line:
            line, line_start = line + 1, statement.end
    return "\n".join(rows)


def _say(statement: Statement, reached: bool) -> str:
    if isinstance(statement, Comment) or (is_prose(statement) and not reached):
        return "A comment"
    if fault := find_fault(statement):
        return f"A {fault.kind} error if it runs: {fault.message}"
    if not isinstance(statement, Command):
        return "Do nothing"
    meaning = _say_constant(statement) or _MEANINGS[statement.letter].format(
        a=_name(statement.subject), b=_describe_argument(statement)
    )
    if statement.letter in CONTROL:
        return f"{meaning}; skip the next statement if {_SUCCESSES[statement.letter]}"
    return meaning


def _say_constant(command: Command) -> str | None:
    """A plainer sentence than the general one, where the argument's value allows it."""
    value = constant_argument(command)
    match command.letter, value:
        case _, None:
            return None
        case "d", b"":
            return f"Empty {_name(command.subject)}"
        case "e", 9:
            return "Exit"
        case "h", 0:
            return "Hurdle the rest of this line"
        case "h", int():
            return f"Hurdle the rest of this line and {value} more"
        case "j", int() if str(value) in JUMP_POINTS:
            return f"Jump to jump point {value}"
        case "j", int():
            return f"Move the input to bookmark {value}"
        case "u", int():
            return f"Point current at |{NAMES[value]}"
        case "v", int():
            return _TRUTH_LEVELS[value]
        case "w", bytes():
            parts = [
                _name_variable(part.decode()) if index % 2 else show(part)
                for index, part in enumerate(split_references(value))
                if part
            ]
            return f"Write {', '.join(parts) or 'nothing'}"
        case "y", 1:
            return "Pause for 1 second"
        case "z", int():
            zone = "a newline only" if value == ord("\n") else f"{show(BYTES[value])} or a newline"
            return f"End each read at {zone}"
    return None


def _describe_argument(command: Command) -> str:
    value = constant_argument(command)
    if command.letter in "befiopt":
        if not isinstance(value, int):
            return f"the slot named in {_name(command.argument)}"
        return f"slot {value} ({_SLOTS[value]})" if value in _SLOTS else f"slot {value}"
    if command.letter == "d" and value is None:
        return f"{_name(command.argument)}, converting backslash codes"
    return str(value) if isinstance(value, int) else _name(command.argument)


def _name(argument: Argument | None) -> str:
    if isinstance(argument, Text):
        return show(argument.value)
    return _name_variable(argument.name) if argument else ""


def _name_variable(name: str) -> str:
    return "current" if name == CURRENT else f"|{name}"
