"""The one table of built-in names. The checker, the REPL and the reference page all read it.

A routine is a row of its heading, where its code is, and a summary. A name with several rows is
overloaded. In a heading, `[...]` is optional, an `out` parameter is only assigned to, and a
`variable` is one of any type, taken as bytes. The code is a function in a module of `library`;
it returns the new values of its `out` and `var` parameters. Without one, the lowering spells
the call out, and a heading without types has its own rule in the checker as well.
"""

from functools import cached_property

from scriptlangs.core.syntax.symbols import Kind
from scriptlangs.pascal.model import types
from scriptlangs.pascal.model.symbols import NamedConstant, NamedType, Symbol
from scriptlangs.pascal.model.types import Field, FieldList, Ordinal, Record, Type, VariantPart

# fmt: off
# ruff: noqa: E501
ROUTINES: dict[str, list[tuple[str, str, str]]] = {
    "Numbers and ordinals": [
        ("abs(x: integer): integer", "", "The magnitude of `x`."),
        ("abs(x: real): real", "maths.magnitude", "The magnitude of `x`."),
        ("sqr(x: integer): integer", "", "`x` times itself."),
        ("sqr(x: real): real", "maths.square", "`x` times itself."),
        ("sqrt(x: real): real", "maths.root", "The square root; `x` must not be negative."),
        ("exp(x: real): real", "maths.exp", "e to the power `x`."),
        ("ln(x: real): real", "maths.ln", "The natural logarithm; `x` must be positive."),
        ("log(x: real): real", "maths.log", "The logarithm to base 10; `x` must be positive."),
        ("sin(x: real): real", "maths.sin", "The sine of an angle in radians."),
        ("cos(x: real): real", "maths.cos", "The cosine of an angle in radians."),
        ("tan(x: real): real", "maths.tan", "The tangent of an angle in radians."),
        ("arctan(x: real): real", "maths.arctan", "The angle, in radians, whose tangent is `x`."),
        ("sinh(x: real): real", "maths.sinh", "The hyperbolic sine."),
        ("cosh(x: real): real", "maths.cosh", "The hyperbolic cosine."),
        ("tanh(x: real): real", "maths.tanh", "The hyperbolic tangent."),
        ("pi: real", "maths.pi", "3.14159..."),
        ("trunc(x: real): integer", "maths.trunc", "`x` without its fraction."),
        ("round(x: real): integer", "maths.nearest", "The nearest integer; a half goes away from zero."),
        ("int(x: real): real", "maths.whole_part", "`x` without its fraction, as a real."),
        ("frac(x: real): real", "maths.fraction", "The fraction of `x`, with its sign."),
        ("odd(x: integer): boolean", "", "Whether `x` is odd."),
        ("ord(x: ordinal): integer", "", "The position of `x` in its type."),
        ("chr(code: integer): char", "", "The character with this code."),
        ("succ(x: ordinal): ordinal", "", "The value after `x`."),
        ("pred(x: ordinal): ordinal", "", "The value before `x`."),
        ("inc(var x: ordinal; [steps: integer])", "", "Moves `x` up, by 1 unless told."),
        ("dec(var x: ordinal; [steps: integer])", "", "Moves `x` down, by 1 unless told."),
        ("swap(x: integer): integer", "maths.swap", "`x` with its four bytes in reverse order."),
        ("crc32(var crc: bits; data: char; [polynomial: integer])", "maths.crc32", "Shifts one byte into a CRC; four zero bytes finish it."),
        ("crc32(var crc: bits; data: integer; [polynomial: integer])", "maths.crc32", "Shifts the low byte of a number into a CRC."),
        ("random: real", "maths.random_real", "A random number, at least 0 and below 1."),
        ("random(limit: integer): integer", "maths.random_integer", "A random integer, at least 0 and below `limit`."),
        ("randomize([seed: integer])", "maths.randomize", "Starts a new sequence. Without a call, every run draws the same numbers."),
    ],
    "Strings and characters": [
        ("length(s: string): integer", "", "The number of characters."),
        ("concat(s, ...): string", "", "The strings joined, as by `+`."),
        ("copy(s: string; start: integer; [count: integer]): string", "strings.copy", "`count` characters from `start`, or all the rest."),
        ("pos(needle: string; s: string; [start: integer]): integer", "strings.pos", "Where `needle` first occurs, or 0."),
        ("insert(piece: string; var s: string; [position: integer])", "strings.insert", "Puts `piece` at `position`, or at the end."),
        ("delete(var s: string; start: integer; [count: integer])", "strings.delete", "Removes `count` characters, or all the rest."),
        ("countwords(s: string; [separators: string]): integer", "strings.count_words", "The number of words; white space separates them unless told."),
        ("copyword(s: string; n: integer; [separators: string]): string", "strings.copy_word", "Word number `n`, or the empty string."),
        ("copyword(s: string; n: integer; count: integer): string", "strings.copy_words", "`count` words from word `n`, with what lies between them."),
        ("trim(s: string): string", "strings.trim", "`s` without the spaces at its ends."),
        ("reverse(s: string): string", "strings.reverse", "`s` backwards."),
        ("lowercase(s: string): string", "strings.lowercase", "`s` with A to Z made small."),
        ("uppercase(s: string): string", "strings.uppercase", "`s` with a to z made capital."),
        ("locase(c: char): char", "strings.locase", "The small form of a letter."),
        ("upcase(c: char): char", "strings.upcase", "The capital form of a letter."),
        ("isalpha(c: char): boolean", "strings.is_alpha", "Whether `c` is an ASCII letter."),
        ("isalphanum(c: char): boolean", "strings.is_alphanumeric", "Whether `c` is an ASCII letter or a digit."),
        ("isdigit(c: char): boolean", "strings.is_digit", "Whether `c` is a decimal digit."),
        ("isxdigit(c: char): boolean", "strings.is_hex_digit", "Whether `c` is a hexadecimal digit."),
        ("islower(c: char): boolean", "strings.is_lower", "Whether `c` is in a to z."),
        ("isupper(c: char): boolean", "strings.is_upper", "Whether `c` is in A to Z."),
        ("isprint(c: char): boolean", "strings.is_printable", "Whether `c` is a space or a visible ASCII character."),
        ("isspace(c: char): boolean", "strings.is_space", "Whether `c` is a space, tab, line feed, form feed or carriage return."),
        ("hex(x: integer): string", "strings.hexadecimal", "The 32 bits of `x` in hexadecimal, without leading zeros."),
        ("str(x:width:digits, s)", "", "Stores in `s` what `write` would write for the number `x`."),
        ("val(s: string; out x: word; out code: integer)", "strings.val_word", "Reads a number. `code` is 0, or the position of the first bad character."),
        ("val(s: string; out x: integer; out code: integer)", "strings.val_integer", "Reads any other integer, and sets `code` likewise."),
        ("val(s: string; out x: real; out code: integer)", "strings.val_real", "Reads a real, and sets `code` likewise."),
        ("urldecode(s: string): string", "strings.url_decode", "Turns `+` into a space and `%xx` into its byte."),
        ("filematch(pattern: string; name: string): boolean", "strings.file_match", "Whether `name` fits a pattern with `*` and `?`."),
    ],
    "Pointers, lists and arrays": [
        ("new(p, ...)", "", "Makes a variable, an empty list, a connection or a recordset. Tag values may follow `p`."),
        ("dispose(p, ...)", "", "Destroys what `new` made, and leaves `p` undefined."),
        ("length(l: list): integer", "", "The number of elements."),
        ("insert(value: element; l: list; [position: integer])", "lists.insert", "Puts `value` at `position`, or at the end."),
        ("delete(l: list; start: integer; [count: integer])", "lists.delete", "Removes `count` elements, or all the rest."),
        ("pack(a, start, z)", "", "Fills the packed array `z` from `a[start]` on."),
        ("unpack(z, a, start)", "", "Copies the packed array `z` to `a[start]` on."),
    ],
    "Control": [
        ("exit([result])", "", "Leaves the routine or program; an argument is its result or status."),
        ("halt([status: integer])", "system.halt", "Ends the program, with `exitcode` unless told."),
        ("assert(condition: boolean)", "system.check", "Ends the program with an error if `condition` is false."),
        ("traperrors(on: boolean)", "system.trap_errors", "With false, a failed file or database operation no longer ends the program."),
        ("getlasterror: integer", "system.last_error", "The code of the last failed file or database operation, or 0. Reading it clears it."),
        ("ioresult: integer", "system.last_error", "The older name of `getlasterror`."),
    ],
    "Files": [
        ("read(f, x, ...)", "", "Reads values from `f`, or from `input`."),
        ("readln(f, x, ...)", "", "Reads values, then skips to the next line."),
        ("write(f, x:width:digits, ...)", "", "Writes values to `f`, or to `output`."),
        ("writeln(f, x:width:digits, ...)", "", "Writes values, then ends the line."),
        ("eof([f: file]): boolean", "", "Whether `f`, or `input`, is at its end."),
        ("eoln([f: text]): boolean", "", "Whether `f`, or `input`, is at the end of a line."),
        ("get(f: file)", "", "Moves the buffer variable `f^` on."),
        ("put(f: file)", "", "Writes the buffer variable `f^`."),
        ("page([f: text])", "files.page", "Writes a form feed."),
        ("reset(f: file; [name: string])", "files.reset", "Opens `f` for reading."),
        ("rewrite(f: file; [name: string])", "files.rewrite", "Empties or creates `f`, and opens it for writing."),
        ("append(f: file; [name: string])", "files.append", "Opens `f` for writing at its end."),
        ("open(f: file; name: string; mode: integer)", "files.open_file", "Opens `f` in a mode; `readmode + writemode` keeps the contents."),
        ("assign(f: file; name: string)", "files.assign", "Names the file that `f` will open."),
        ("close(f: file)", "files.close", "Closes a file or a pipe."),
        ("flush(f: file)", "files.flush", "Passes on what has been written."),
        ("break(f: file)", "files.flush", "The name that `flush` has in the WEB programs."),
        ("seek(f: file; position: integer)", "files.seek", "Moves to a position, counted in bytes from 0."),
        ("filepos(f: file): integer", "files.position", "The position, in bytes."),
        ("filesize(f: file): integer", "files.size", "The size of an open file, in bytes."),
        ("rawread(f: file; buffer: characters; most: integer; out count: integer)", "files.raw_read", "Reads up to `most` bytes into a string or a packed array of char."),
        ("rawwrite(f: file; buffer: characters; most: integer; out count: integer)", "files.raw_write", "Writes up to `most` bytes from a string or a packed array of char."),
        ("erase(f: file)", "folders.erase", "Deletes the file that a closed `f` names."),
        ("rename(f: file; name: string)", "folders.rename", "Renames the file that a closed `f` names."),
    ],
    "Directories and file attributes": [
        ("chdir(path: string)", "folders.change_directory", "Changes the run's current directory."),
        ("mkdir(path: string; [permissions: integer])", "folders.make_directory", "Makes a directory."),
        ("rmdir(path: string)", "folders.remove_directory", "Removes an empty directory."),
        ("opendir(d: dir; path: string)", "folders.open_directory", "Starts to list a directory: `.`, `..`, then its names in order."),
        ("readdir(d: dir; out name: string)", "folders.read_directory", "The next name in the directory, or the empty string."),
        ("rewinddir(d: dir)", "folders.rewind_directory", "Starts the list of a directory again."),
        ("closedir(d: dir)", "folders.close_directory", "Ends the list of a directory."),
        ("dirsep: string", "folders.separator", "The character between the parts of a path."),
        ("fexpand(path: string): string", "folders.expand", "The absolute path."),
        ("fsplit(path: string; [out folder: string]; [out name: string]; [out extension: string])", "folders.split", "Splits a path. Leave a gap for a part that you do not want."),
        ("getfilemode(path: string; out mode: integer)", "folders.get_mode", "The permission bits, and `dir_bit`."),
        ("getfiledate(path: string; out year: integer; out month: integer; out day: integer)", "folders.get_date", "The date of the last change."),
        ("getfiletime(path: string; out hour: integer; out minute: integer; out second: integer)", "folders.get_time", "The time of the last change."),
        ("setfiledate(path: string; year: integer; month: integer; day: integer)", "folders.set_date", "Sets the date of the last change, and keeps the time."),
        ("setfiletime(path: string; hour: integer; minute: integer; second: integer)", "folders.set_time", "Sets the time of the last change, and keeps the date."),
    ],
    "The system": [
        ("paramcount: integer", "system.argument_count", "The number of command-line arguments."),
        ("paramstr(n: integer): string", "system.argument", "Argument `n`; 0 is the program and -1 the interpreter."),
        ("getenv(name: string): string", "system.environment", "An environment variable, or the empty string."),
        ("getdate(out year: integer; out month: integer; out day: integer; out weekday: integer)", "system.date", "Today; Sunday is weekday 0."),
        ("gettime(out hour: integer; out minute: integer; out second: integer)", "system.time_of_day", "The local time."),
        ("sleep(seconds: integer)", "system.sleep", "Waits."),
        ("delay(milliseconds: integer)", "system.delay", "Waits."),
        ("system(command: string): integer", "commands.system", "Runs a shell command and gives its status."),
        ("exec(command: string; arguments: string)", "commands.execute", "Runs a shell command and puts its status in `exitcode`."),
        ("popen(f: file; command: string; mode: integer)", "commands.open_pipe", "Opens `f` on a command's output, its input or both."),
        ("platform: integer", "system.platform", "Always `platform_linux`."),
        ("unixplatform: boolean", "system.is_unix", "Always true."),
        ("version: integer", "system.version", "The version of Irie's interpreter that is followed: `$050200`."),
        ("supported(feature: integer): boolean", "system.supported", "Whether a `feature_` works here."),
        ("stopserviceevent: word", "system.stop_service_event", "0, since a program is never a Windows service."),
        ("wait(milliseconds, ...): word", "system.wait", "Windows only: error 44."),
        ("createobject(name: string): object", "system.create_object", "Windows only: error 40."),
        ("intr(number: integer; r: registers)", "system.interrupt", "DOS only: error 44."),
        ("msdos(r: registers)", "system.interrupt", "DOS only: error 44."),
    ],
    "The terminal": [
        ("clrscr", "terminal.clear_screen", "Clears the screen and moves to its top left."),
        ("gotoxy(column: integer; row: integer)", "terminal.go_to", "Moves the cursor; both count from 1."),
        ("wherex: integer", "terminal.column", "The cursor's column."),
        ("wherey: integer", "terminal.row", "The cursor's row."),
        ("textcolor(colour: integer)", "terminal.foreground", "Sets the colour of the text: 0 to 15, in the order of the PC's colours."),
        ("textbackground(colour: integer)", "terminal.background", "Sets the background: 0 to 7; add 8 to blink."),
        ("keypressed: boolean", "terminal.key_pressed", "Whether a key is waiting."),
        ("readkey: char", "terminal.read_key", "The next key, unechoed. A special key is `chr(0)`, then its PC scan code."),
    ],
    "Memory": [
        ("sizeof(x): word", "", "The size in bytes of a variable or a type."),
        ("fill(x: variable; value: integer)", "memory.fill", "Sets each byte of `x`."),
        ("fill(x: variable; value: char)", "memory.fill", "Sets each byte of `x` to a character."),
        ("move(source: variable; destination: variable; count: integer)", "memory.move", "Copies bytes. A pointer or an address stands for what it points to."),
        ("addr(x: variable): address", "memory.address_of", "The address of `x`."),
        ("ptr(a: address): pointer", "", "An address or a number as a value for any pointer."),
    ],
    "Databases": [
        ("connection.open(settings: string)", "databases.connect", "Connects; `settings` starts with `SQLITE;`, `ODBC;` or `MYSQL;`."),
        ("connection.close", "databases.disconnect", "Disconnects."),
        ("connection.execute(sql, value, ...)", "databases.execute", "Runs a statement, with a value for each `?` in it."),
        ("connection.selectdatabase(name: string)", "databases.select_database", "Makes a database the default."),
        ("connection.databasename: string", "databases.database_name", "The default database."),
        ("connection.dbmsname: string", "databases.engine_name", "The name of the engine."),
        ("connection.dbmsver: string", "databases.engine_version", "The version of the engine."),
        ("connection.dmver: string", "databases.manager_version", "The version of the ODBC driver manager, or empty."),
        ("connection.odbcver: string", "databases.odbc_version", "The version of ODBC, or empty."),
        ("connection.procedures: boolean", "databases.has_procedures", "Whether the engine has stored procedures."),
        ("connection.readonly: boolean", "databases.is_read_only", "Whether the data cannot be changed."),
        ("connection.transactions: boolean", "databases.has_transactions", "Whether the engine has transactions."),
        ("connection.transsupport: integer", "databases.transaction_support", "One of the `sql_tc_` constants."),
        ("recordset.open(c, sql, [kind], value, ...)", "databases.query", "Runs a query, with a value for each `?` in it, and moves to its first record."),
        ("recordset.close", "databases.close_records", "Ends the query."),
        ("recordset.movenext", "databases.move_next", "Moves to the next record."),
        ("recordset.moreresults", "databases.more_results", "Moves to the next set of records."),
        ("recordset.eof: boolean", "databases.at_end", "Whether the records are used up."),
        ("recordset.field(name: string): variant", "databases.field", "A field of the current record; `rs.('name')` is short for it."),
        ("abs(x: variant): variant", "fields.magnitude", "The magnitude of a field, whole or not."),
        ("sqr(x: variant): variant", "fields.square", "A field times itself."),
        ("isnull(value: variant): boolean", "fields.is_null", "Whether a field is SQL's NULL."),
    ],
}
# fmt: on

FEATURES = (
    "calldll", "closedir", "clrscr", "delay", "gotoxy", "idispatch", "intr", "keypressed", "mysql",
    "odbc", "opendir", "popen", "readdir", "readkey", "rewinddir", "textbackground", "textcolor",
    "wherex", "wherey",
)  # fmt: skip
READ_MODE, WRITE_MODE, APPEND_MODE = 1, 2, 4
INTEGER_WIDTH, BOOLEAN_WIDTH, REAL_WIDTH = 8, 8, 9  # where `write` is given none
MAX_WIDTH = 1 << 20
DIRECTORY_BIT = 0o40000
PLATFORMS = ("error", "dos", "os2", "win32", "linux", "fbsd", "solaris", "solaris_sparc")


def _add_fields(body: FieldList, **fields: Type) -> dict[str, Field]:
    return {name: body.add(name, type) for name, type in fields.items()}


def _error_type() -> Record:
    body, name = FieldList(), types.String("", 16)
    fields = _add_fields(body, number=types.INTEGER, name=name, description=types.STRING)
    return Record(body, fields, packed=False)


def _registers_type(tag_type: Ordinal) -> Record:
    body = FieldList()
    part = body.part = VariantPart(body, None, tag_type, packed=False)
    part.ranges = [(0, 0, 0), (1, 1, 1)]
    bytes_ = [letter + rest for letter in "abcd" for rest in ("l", "h", "fill1", "fill2")]
    words = ("eax", "ebx", "ecx", "edx", "esi", "edi", "cflag")
    fields = _add_fields(part.add_variant(), **dict.fromkeys(bytes_, types.BYTE))
    fields |= _add_fields(part.add_variant(), **dict.fromkeys(words, types.WORD))
    return Record(body, fields, packed=False)


ERROR = _error_type()
REGTYPE = Ordinal("regtype", 0, 1, constants=("byteregs", "wordregs"))
REGISTERS = _registers_type(REGTYPE)
ERROR.name, REGISTERS.name = "error", "registers"

TYPES: dict[str, tuple[Type, str]] = {
    "integer": (types.INTEGER, "32 bits, signed."),
    "word": (types.WORD, "32 bits, unsigned."),
    "shortint": (types.SHORTINT, "16 bits, signed."),
    "shortword": (types.SHORTWORD, "16 bits, unsigned."),
    "byte": (types.BYTE, "8 bits, unsigned."),
    "real": (types.REAL, "An IEEE 754 number of 64 bits."),
    "double": (types.REAL, "The same as `real`."),
    "single": (types.SINGLE, "An IEEE 754 number of 32 bits."),
    "boolean": (types.BOOLEAN, "`false` and `true`."),
    "char": (types.CHAR, "One byte."),
    "string": (types.STRING, "Up to 255 characters; `string[n]` holds up to `n`."),
    "cstring": (
        types.CSTRING,
        "Up to 255 characters, stored as C does; `cstring[n]` holds up to `n`.",
    ),
    "filename": (types.STRING, "The same as `string`."),
    "text": (types.TEXT, "A file of lines."),
    "binary": (types.BINARY, "A file of values of any types."),
    "dir": (types.DIR, "A directory being listed."),
    "address": (types.ADDRESS, "An address in memory."),
    "error": (ERROR, "A record of `number`, `name` and `description`."),
    "connection": (types.CONNECTION, "A connection to a database."),
    "recordset": (types.RECORDSET, "The records that a query gives."),
    "object": (types.OBJECT, "A COM object; Windows only."),
    "class": (types.OBJECT, "The same as `object`."),
    "registers": (REGISTERS, "The processor's registers, for `intr`."),
    "regtype": (REGTYPE, "The tag type of `registers`."),
}

VARIABLES: dict[str, tuple[Type, str]] = {
    "input": (types.TEXT, "Standard input."),
    "output": (types.TEXT, "Standard output."),
    "exitcode": (types.INTEGER, "The status with which the program will end."),
    "errors": (types.List(ERROR), "What went wrong in the last file or database operation."),
}


def _numbered(prefix: str, names: tuple[str, ...], first: int = 0) -> list[NamedConstant]:
    return _integers(**{prefix + name: value for value, name in enumerate(names, first)})


def _integers(**values: int) -> list[NamedConstant]:
    return _constants(types.INTEGER, **values)


def _constants(type: Type, **values: int) -> list[NamedConstant]:
    return [NamedConstant(name, type, value) for name, value in values.items()]


RECORDSET_KINDS = _numbered("rs", ("default", "forward", "static", "keyset", "dynamic"))
# Under their summaries.
CONSTANTS: dict[str, list[NamedConstant]] = {
    "A truth value; `false` comes before `true`.": _constants(
        types.BOOLEAN, false=False, true=True
    ),
    "The largest `integer`.": _integers(maxint=types.INTEGER.high),
    "The largest `byte`.": _integers(maxbyte=255),
    "The largest `word`.": _constants(types.WORD, maxword=types.MAX_WORD),
    "The last character, `chr(255)`.": _constants(types.CHAR, maxchar=255),
    "The zero address, also for a `var` parameter of an external routine.": _constants(
        types.ADDRESS, null=0
    ),
    "A mode of `open` and `popen`.": _integers(
        readmode=READ_MODE, writemode=WRITE_MODE, appendmode=APPEND_MODE
    ),
    "A bit of `getfilemode` and `mkdir`.": _integers(
        dir_bit=DIRECTORY_BIT,
        **{
            f"{who}_{what}": bit << shift
            for who, shift in (("usr", 6), ("grp", 3), ("oth", 0))
            for what, bit in (("r", 4), ("w", 2), ("x", 1))
        },
    ),
    "An argument of `supported`.": _numbered("feature_", FEATURES, 1),
    "A result of `platform`.": _numbered("platform_", PLATFORMS),
    "A kind of recordset, for its `open`.": RECORDSET_KINDS,
    "A result of `transsupport`.": _numbered(
        "sql_tc_", ("none", "dml", "all", "ddl_commit", "ddl_ignore")
    ),
    "A value of `regtype`.": _constants(REGTYPE, byteregs=0, wordregs=1),
}

STANDARD_NAMES = frozenset({
    "abs", "arctan", "boolean", "char", "chr", "cos", "dispose", "eof", "eoln", "exp", "false",
    "get", "integer", "ln", "maxint", "new", "odd", "ord", "pack", "page", "pred", "put", "read",
    "readln", "real", "reset", "rewrite", "round", "sin", "sqr", "sqrt", "succ", "text", "true",
    "trunc", "unpack", "write", "writeln",
})  # fmt: skip


class Parameter:
    def __init__(self, text: str) -> None:
        before, _, self.kind = text.strip("[]").partition(": ")
        self.mode, _, self.name = before.rpartition(" ")  # the mode is "", "var" or "out"
        self.is_optional = text.startswith("[")


class Signature:
    """One row of `ROUTINES`."""

    def __init__(self, heading: str, code: str) -> None:
        self.heading = heading
        self.code = code
        self.name = _name_in(heading)
        inside, _, after = heading.removeprefix(self.name).removeprefix("(").rpartition(")")
        self.result = after.removeprefix(": ")
        self.has_own_rule = bool(inside) and ": " not in inside
        listed = inside.split("; ") if inside and not self.has_own_rule else []
        self.parameters = [Parameter(each) for each in listed]


def _name_in(heading: str) -> str:
    return heading.partition("(")[0].partition(":")[0]


class Builtin(Symbol):
    """A built-in routine. Its rows are parsed only if a program calls it."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.rows: list[tuple[str, str]] = []

    @cached_property
    def signatures(self) -> list[Signature]:
        return [Signature(*row) for row in self.rows]

    @property
    def kind(self) -> Kind:
        return "function" if self.signatures[0].result else "procedure"


def _gather() -> dict[str, Symbol]:
    routines: dict[str, Builtin] = {}
    for rows in ROUTINES.values():
        for heading, code, _ in rows:
            name = _name_in(heading)
            if name not in routines:
                routines[name] = Builtin(name)
            routines[name].rows.append((heading, code))
    return {
        **{name: NamedType(name, type) for name, (type, _) in TYPES.items()},
        **{each.name: each for group in CONSTANTS.values() for each in group},
        **routines,
    }


# Every constant, type and routine; a method is under a name such as "connection.open".
SYMBOLS = _gather()
