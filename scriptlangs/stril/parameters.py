"""What commands accept. Each function converts a value, or raises a parameter error.

Text is converted once, when it is checked or compiled, and a variable each time it is used.
"""

from scriptlangs.stril.faults import Fault
from scriptlangs.stril.values import MAX_LENGTH, MAX_NUMBER, NAMES, show


def content(value: bytes) -> bytes:
    if not value:
        raise Fault("parameter", "the argument is empty")
    return value


def storable(value: bytes) -> bytes:
    if len(value) > MAX_LENGTH:
        message = f"the text has {len(value)} bytes, and a variable holds {MAX_LENGTH}"
        raise Fault("parameter", message)
    return value


def first_byte(value: bytes) -> int:
    if not value:
        raise Fault("parameter", "a number is empty", r"define it first, as in d|a<\0")
    return value[0]


def count(value: bytes) -> int:
    if (number := first_byte(value)) > MAX_NUMBER:
        raise Fault("parameter", f"the number {number} is above {MAX_NUMBER}")
    return number


def variable(value: bytes) -> int:
    if (index := NAMES.find(chr(content(value)[0]))) < 0:
        message = f"{show(value)} does not start with the name of a variable"
        raise Fault("parameter", message, "the names are a to z and 0 to 9")
    return index


def separator(value: bytes) -> int:
    if len(content(value)) > 1:
        raise Fault("parameter", f"the zone separator is one byte, and {show(value)} is more")
    return value[0]


def slot(value: bytes) -> int:
    return _digit(value, "a slot", 9)


def file_slot(value: bytes) -> int:
    if (number := slot(value)) < 3:
        message = f"slot {number} is a standard stream, which cannot be opened or closed"
        raise Fault("parameter", message, "files go in slots 3 to 8")
    return number


def input_slot(value: bytes) -> int:
    if (number := slot(value)) in (1, 2):
        raise Fault("parameter", f"slot {number} is an output stream, which cannot be read")
    return number


def output_slot(value: bytes) -> int:
    if (number := slot(value)) == 0:
        raise Fault("parameter", "slot 0 is standard input, which cannot be written")
    return number


def mark(value: bytes) -> int:
    return _digit(value, "a jump point or bookmark", 9)


def truth_level(value: bytes) -> int:
    return _digit(value, "a truth level", 2)


def _digit(value: bytes, what: str, highest: int) -> int:
    number = content(value)[0] - ord("0")
    if not 0 <= number <= highest or value[1:2].isdigit():
        hint = f"write the digit {value[0]} without a backslash" if value[0] <= highest else None
        raise Fault("parameter", f"{show(value)} is not {what} (0 to {highest})", hint)
    return number
