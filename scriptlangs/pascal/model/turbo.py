"""What the Turbo dialect predefines that Pascal cannot declare; `units` has the rest."""

from functools import lru_cache

from scriptlangs.pascal.dialect import Dialect
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.types import INTEGER, Ordinal, Real, Type


def _integer(name: str, size: int, is_signed: bool) -> Ordinal:
    low = -(1 << 8 * size - 1) if is_signed else 0
    return Ordinal(name, low, low + 256**size - 1, INTEGER, size)


def string(name: str, capacity: int) -> types.String:
    type = types.String(name, capacity)
    type.is_structural, type.holds_handle = True, capacity > 255
    return type


SHORTINT, BYTE = _integer("shortint", 1, True), _integer("byte", 1, False)
SMALLINT, WORD = _integer("integer", 2, True), _integer("word", 2, False)
LONGINT, CARDINAL = _integer("longint", 4, True), _integer("cardinal", 4, False)
INT64, QWORD = _integer("int64", 8, True), _integer("qword", 8, False)
EXTENDED = Real("extended", 10)  # computed as a double
# How near two numbers of each type must be to count as the same, for their size.
SINGLE_TOLERANCE, DOUBLE_TOLERANCE, EXTENDED_TOLERANCE = 1e-4, 1e-12, 1e-16
SHORT_STRING = string("string", 255)
LONG_STRING = string("ansistring", types.ANY_STRING.capacity)
UNTYPED = Type("untyped")
POINTER = types.Pointer(UNTYPED, "")
POINTER.name, POINTER.is_loose = "pointer", True

TYPES: dict[str, tuple[Type, str]] = {
    "shortint int8": (SHORTINT, "8 bits, signed."),
    "byte uint8": (BYTE, "8 bits, unsigned."),
    "smallint int16": (SMALLINT, "16 bits, signed."),
    "word uint16": (WORD, "16 bits, unsigned."),
    "longint int32": (LONGINT, "32 bits, signed."),
    "cardinal longword dword uint32": (CARDINAL, "32 bits, unsigned."),
    "int64 nativeint sizeint ptrint": (INT64, "64 bits, signed."),
    "qword uint64 nativeuint sizeuint ptruint": (QWORD, "64 bits, unsigned."),
    "single": (types.SINGLE, "An IEEE 754 number of 32 bits."),
    "real double comp currency": (types.REAL, "An IEEE 754 number of 64 bits."),
    "extended valreal": (EXTENDED, "Computed as a `double`, but written with more digits."),
    "boolean bytebool": (types.BOOLEAN, "`false` and `true`."),
    "char ansichar": (types.CHAR, "One byte."),
    "shortstring": (SHORT_STRING, "Up to 255 characters."),
    "ansistring utf8string rawbytestring widestring unicodestring": (LONG_STRING, "Any length."),
    "text textfile": (types.TEXT, "A file of lines."),
    "pointer": (POINTER, "A pointer to anything."),
}  # fmt: skip

# The built-ins that have rules of their own.
ROUTINES: dict[str, str] = {
    "write(f, x:width:digits, ...)": "Writes values to `f`, or to `output`.",
    "writeln(f, x:width:digits, ...)": "Writes values, then ends the line.",
    "read(f, x, ...)": "Reads values from `f`, or from `input`.",
    "readln(f, x, ...)": "Reads values, then skips to the next line.",
    "eof([f: file]): boolean": "Whether `f`, or `input`, is at its end.",
    "eoln([f: text]): boolean": "Whether `f`, or `input`, is at the end of a line.",
    "str(x:width:digits, s)": "Stores in `s` what `write` would write.",
    "writestr(s, x:width:digits, ...)": "Stores in `s` what `write` would write for them all.",
    "concat(s, ...): string": "The strings, or the dynamic arrays, joined.",
    "length(x): integer": "The number of characters of a string, or elements of an array.",
    "setlength(x, length, ...)": "Resizes a string, or the dimensions of a dynamic array.",
    "low(x): ordinal": "The first value of an ordinal type, or the first index.",
    "high(x): ordinal": "The last value of an ordinal type, or the last index.",
    "sizeof(x): integer": "The size in bytes of a variable or a type.",
    "default(x): value": "A value of the type `x` that is all zeros.",
    "ord(x): integer": "The position of `x` in its type.",
    "chr(x): char": "The character with this code.",
    "succ(x): ordinal": "The value after `x`.",
    "pred(x): ordinal": "The value before `x`.",
    "inc(x, [steps])": "Moves an ordinal or a pointer up.",
    "dec(x, [steps])": "Moves an ordinal or a pointer down.",
    "abs(x): number": "The magnitude of `x`.",
    "sqr(x): number": "`x` times itself.",
    "odd(x): boolean": "Whether `x` is odd.",
    "include(s, member)": "Adds to a set.",
    "exclude(s, member)": "Removes from a set.",
    "new(p)": "Makes a variable, and points `p` at it.",
    "dispose(p)": "Destroys the variable that `new` made.",
    "getmem(p, size)": "Makes as many variables of the type of `p^` as fit in `size` bytes.",
    "freemem(p, [size])": "Destroys the variables that `getmem` made.",
    "assigned(p): boolean": "Whether a pointer, a routine or a dynamic array is not `nil`.",
    "exit([result])": "Leaves the routine or the program.",
    "break": "Leaves the innermost loop.",
    "continue": "Starts the next round of the innermost loop.",
}

# Each exception class of `sysutils`, after its parent.
EXCEPTIONS = {
    "": "Exception",
    "Exception": "EAbort EConvertError EInOutError EExternal EAssertionFailed EArgumentException "
    "EInvalidCast EHeapMemoryError ENotImplemented ENotSupportedException EOSError EFormatError",
    "EArgumentException": "EArgumentOutOfRangeException EArgumentNilException",
    "EHeapMemoryError": "EInvalidPointer EOutOfMemory",
    "EExternal": "EIntError EMathError EAccessViolation EStackOverflow EControlC",
    "EIntError": "EDivByZero ERangeError EIntOverflow",
    "EMathError": "EInvalidOp EZeroDivide EOverflow EUnderflow EInvalidArgument",
}


def _exception_record() -> types.Record:
    body = types.FieldList()
    fields = {"classname": LONG_STRING, "message": LONG_STRING, "errorcode": LONGINT}
    return types.Record(body, {name: body.add(name, it) for name, it in fields.items()}, False)


class ExceptionClass(types.Pointer):
    """`ancestry` has its own name and those of all its ancestors."""

    _RECORD = _exception_record()

    def __init__(self, name: str, parent: "ExceptionClass | None") -> None:
        super().__init__(self._RECORD, name)
        self.name = name
        self.parent = parent
        self.is_structural = True

    @property
    def ancestry(self) -> tuple[str, ...]:
        return self.name, *(self.parent.ancestry if self.parent else ())


def exception_classes() -> dict[str, ExceptionClass]:
    classes: dict[str, ExceptionClass] = {}
    for parent, children in EXCEPTIONS.items():
        classes |= {name: ExceptionClass(name, classes.get(parent)) for name in children.split()}
    return classes


def integer_of(dialect: Dialect) -> Ordinal:
    return LONGINT if dialect.is_object_pascal else SMALLINT


@lru_cache(maxsize=256)
def smallest_for(low: int, high: int) -> Ordinal | None:
    """The integer type in whose bytes a subrange is stored."""
    sized = BYTE, SHORTINT, WORD, SMALLINT, CARDINAL, LONGINT, QWORD, INT64
    return next((each for each in sized if each.low <= low and high <= each.high), None)
