"""The table of Stril's 38 commands."""

from collections.abc import Callable
from typing import Literal

from scriptlangs.stril import parameters
from scriptlangs.stril.faults import Fault
from scriptlangs.stril.nodes import Command, Malformed, Statement, Text

# "value": nothing, a variable or text. "pair": a variable, then a value. "variable": no text.
Form = Literal["bare", "variable", "value", "pair"]


class Signature:
    def __init__(
        self, name: str, form: Form, convert: "Callable[[bytes], bytes | int] | None" = None
    ) -> None:
        """`convert` checks and converts the last argument; None takes any value as it is."""
        self.name = name
        self.form = form
        self.convert = convert


JUMP_POINTS = "01234"
BOOKMARKS = "56789"
# These skip the next statement when they succeed.
CONTROL = "+-acglmnqrs"

COMMANDS = {
    "+": Signature("add", "pair", parameters.first_byte),
    "-": Signature("subtract", "pair", parameters.first_byte),
    "a": Signature("attach", "pair"),
    "b": Signature("back", "value", parameters.slot),
    "c": Signature("character", "pair", parameters.storable),
    "d": Signature("define", "pair", parameters.storable),
    "e": Signature("end", "value", parameters.slot),
    "f": Signature("file", "pair", parameters.file_slot),
    "g": Signature("greater", "pair"),
    "h": Signature("hurdle", "value", parameters.count),
    "i": Signature("input", "value", parameters.input_slot),
    "j": Signature("jump", "value", parameters.mark),
    "k": Signature("key", "variable"),
    "l": Signature("less", "pair"),
    "m": Signature("match", "pair"),
    "n": Signature("num2string", "pair", parameters.first_byte),
    "o": Signature("output", "value", parameters.output_slot),
    "p": Signature("program", "value", parameters.slot),
    "q": Signature("quantify", "pair", parameters.storable),
    "r": Signature("read", "variable"),
    "s": Signature("string2num", "pair", parameters.content),
    "t": Signature("top", "value", parameters.slot),
    "u": Signature("use", "value", parameters.variable),
    "v": Signature("verity", "value", parameters.truth_level),
    "w": Signature("write", "value"),
    "x": Signature("shell", "value", parameters.content),
    "y": Signature("yawn", "value", parameters.count),
    "z": Signature("zone", "value", parameters.separator),
    **dict.fromkeys(JUMP_POINTS, Signature("jump point", "bare")),
    **dict.fromkeys(BOOKMARKS, Signature("bookmark", "bare")),
}


def constant_argument(command: Command) -> bytes | int | None:
    """The converted value of a valid text argument; None for any other argument."""
    if not isinstance(command.argument, Text):
        return None
    convert = COMMANDS[command.letter].convert
    try:
        return convert(command.argument.value) if convert else command.argument.value
    except Fault:
        return None


def constant_number(command: Command) -> int | None:
    constant = constant_argument(command)
    return constant if isinstance(constant, int) else None


def find_fault(statement: Statement) -> Fault | None:
    """The error that the statement gives whenever it runs."""
    if isinstance(statement, Malformed):
        return Fault("syntax", statement.message)
    if isinstance(statement, Command) and isinstance(statement.argument, Text):
        try:
            if convert := COMMANDS[statement.letter].convert:
                convert(statement.argument.value)
        except Fault as fault:
            return fault
    return None


def title(letter: str) -> str:
    """How a message names a command."""
    return f"'{letter}' ({COMMANDS[letter].name})"
