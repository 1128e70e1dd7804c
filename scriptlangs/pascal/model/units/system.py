"""The unit that every program uses."""

from scriptlangs.pascal.model.units import system_files
from scriptlangs.pascal.model.units.rows import Row, variants

# Types, and their widths.
_SIGNED = "smallint 16, longint 32, int64 64"
_UNSIGNED = "word 16, dword 32, qword 64"
_WORDS = f"byte 8, {_UNSIGNED}"
_HALVES = (
    "byte byte 8, smallint byte 16, word byte 16, longint word 32, dword word 32, "
    "int64 dword 64, qword dword 64"
)


def _byte_orders(name: str, summary: str) -> list[Row]:
    declaration = f"function {name}(n: {{0}}): {{0}}"
    return [
        *variants(declaration, "bits.reverse{1}", summary, _UNSIGNED),
        *variants(declaration, "bits.signed_reverse{1}", summary, _SIGNED),
    ]


ROWS: dict[str, list[Row]] = {
    "Constants": [
        (
            "const maxlongint = 2147483647; maxsmallint = 32767",
            "",
            "The largest value of that type.",
        ),
        ("const pi = 3.14159265358979323846", "", "Half a turn, in radians."),
        ("const lineending = #10; slinebreak = #10", "", "What ends a line."),
        ("const directoryseparator = '/'", "", "What parts the folders of a name."),
        ("const pathseparator = ':'", "", "What parts the names in a list of paths."),
        *variants(
            "type p{0} = ^{1}",
            "",
            "A pointer to a built-in type.",
            "byte byte, shortint shortint, word word, smallint smallint, integer longint, "
            "longint longint, cardinal cardinal, int64 int64, qword qword, single single, "
            "double double, boolean boolean",
        ),
        (
            "type tdatetime = double; tdate = double; ttime = double",
            "",
            "Days since 30 December 1899. The fraction is the time of day.",
        ),
    ],
    "Reals": [
        *variants(
            "function sqrt(x: {0}): {1}",
            "arithmetic.{2}",
            "The square root.",
            "extended extended root, double double root, single single root_of_single, "
            "int64 extended root, qword extended root",
        ),
        *variants(
            "function {0}(x: extended): extended",
            "arithmetic.{0}",
            "The trigonometric function, with angles in radians.",
            "sin, cos, arctan",
        ),
        ("function exp(x: extended): extended", "arithmetic.exp", "e to the power `x`."),
        ("function ln(x: extended): extended", "arithmetic.ln", "The natural logarithm."),
        (
            "function int(x: extended): extended",
            "arithmetic.whole_part",
            "The part before the point.",
        ),
        (
            "function frac(x: extended): extended",
            "arithmetic.fraction",
            "The part after the point.",
        ),
        ("function trunc(x: extended): int64", "arithmetic.trunc", "Rounds toward zero."),
        (
            "function round(x: extended): int64",
            "arithmetic.nearest",
            "Rounds a half to the even neighbour.",
        ),
    ],
    "Random numbers": [
        (
            "var randseed: cardinal = 0",
            "",
            "Assigning it starts the sequence that fpc gives for that seed.",
        ),
        ("procedure randomize", "chance.randomize", "Seeds `random` from the clock."),
        (
            "function random: extended",
            "chance.fraction",
            "A random number, at least 0 and less than 1.",
        ),
        *variants(
            "function random(limit: {0}): {0}",
            "chance.{1}",
            "A random integer, at least 0 and less than `limit`.",
            "longint below, int64 below_int64",
        ),
    ],
    "Strings": [
        (
            "function copy(const s: string; start: int64): string",
            "strings.copy",
            "All from `start` on.",
        ),
        (
            "function copy(const s: string; start, count: int64): string",
            "strings.copy",
            "At most `count` characters from `start`.",
        ),
        (
            "function pos(const part, s: string; start: int64 = 1): int64",
            "strings.position",
            "Where `part` first is in `s`, or 0.",
        ),
        (
            "procedure insert(const part: string; var s: string; place: int64)",
            "strings.insert",
            "Puts `part` before `s[place]`.",
        ),
        (
            "procedure delete(var s: string; start, count: int64)",
            "strings.delete",
            "Removes characters.",
        ),
        *variants(
            "function upcase(s: {0}): {0}",
            "strings.{1}",
            "In capitals.",
            "char upper_char, string upper",
        ),
        *variants(
            "function lowercase(s: {0}): {0}",
            "strings.{1}",
            "In small letters.",
            "char lower_char, string lower",
        ),
        (
            "function stringofchar(c: char; count: int64): string",
            "strings.of_char",
            "`c`, repeated.",
        ),
        ("function space(count: byte): string", "strings.spaces", "So many spaces."),
        *variants(
            "procedure val(const s: string; out x: {0}; out code: longint)",
            "conversions.{1}",
            "Reads a number. `code` is 0, or else the position of the fault.",
            "int64 val_integer, extended val_real",
        ),
        *variants(
            "procedure val(const s: string; out x: {0})",
            "conversions.{1}",
            "Reads a number, or else gives 0.",
            "int64 val_integer, extended val_real",
        ),
        *variants(
            "function hexstr(n: {0}; count: byte): string",
            "numerals.hex{1}",
            "The last `count` digits in base 16.",
            "longint 32, int64 64, qword 64",
        ),
        *variants(
            "function octstr(n: {0}; count: byte): string",
            "numerals.octal{1}",
            "The last `count` digits in base 8.",
            "longint 32, int64 64, qword 64",
        ),
        *variants(
            "function binstr(n: {0}; count: byte): string",
            "numerals.binary{1}",
            "The last `count` digits in base 2.",
            "longint 32, int64 64, qword 64",
        ),
    ],
    "Bits": [
        *variants("function lo(n: {0}): {1}", "bits.low{2}", "The low half.", _HALVES),
        *variants("function hi(n: {0}): {1}", "bits.high{2}", "The high half.", _HALVES),
        *variants("function swap(n: {0}): {0}", "bits.swap{1}", "Exchanges the halves.", _UNSIGNED),
        *variants(
            "function swap(n: {0}): {0}", "bits.signed_swap{1}", "Exchanges the halves.", _SIGNED
        ),
        *_byte_orders("swapendian", "Reverses the bytes."),
        *_byte_orders("ntobe", "With the highest byte first."),
        *_byte_orders("beton", "From having the highest byte first."),
        *variants("function popcnt(n: {0}): {0}", "bits.count", "How many bits are set.", _WORDS),
        *variants(
            "function bsf{0}(n: {0}): cardinal",
            "bits.lowest",
            "The lowest bit that is set, or 255.",
            _WORDS,
        ),
        *variants(
            "function bsr{0}(n: {0}): cardinal",
            "bits.highest",
            "The highest bit that is set, or 255.",
            _WORDS,
        ),
        *variants(
            "function rol{0}(n: {0}; count: byte = 1): {0}", "bits.rol{1}", "Rotates left.", _WORDS
        ),
        *variants(
            "function ror{0}(n: {0}; count: byte = 1): {0}", "bits.ror{1}", "Rotates right.", _WORDS
        ),
        *variants(
            "function sar{0}(n: {0}; count: byte = 1): {0}",
            "bits.sar{1}",
            "Shifts right, and keeps the sign.",
            f"shortint 8, {_SIGNED}",
        ),
    ],
    "The run": [
        ("procedure halt(status: longint = 0)", "process.halt", "Ends the program."),
        (
            "procedure runerror(number: word = 0)",
            "process.run_error",
            "Ends the program with a run-time error.",
        ),
        (
            "procedure assert(condition: boolean; const message: string = '')",
            "process.check",
            "Under `{$C+}` or `{$assertions on}`, an error if `condition` is false.",
        ),
        (
            "function paramcount: longint",
            "process.argument_count",
            "How many arguments the program has.",
        ),
        (
            "function paramstr(n: longint): string",
            "process.argument",
            "An argument. Number 0 is the program's file.",
        ),
    ],
    **system_files.ROWS,
}
