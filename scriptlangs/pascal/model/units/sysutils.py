"""The unit `sysutils`, but for its exceptions."""

from scriptlangs.pascal.model.units import sysutils_methods
from scriptlangs.pascal.model.units.rows import INTEGERS, Row, variants
from scriptlangs.pascal.model.units.settings import DAY_NAMES, MONTH_NAMES, SETTINGS

_READABLE = (
    "int longint longint, int64 int64 int64, dword dword dword, qword qword qword, "
    "float extended real, bool boolean boolean"
)
_MOMENTS = "date date, time time, datetime moment"


def _setting(name: str, value: str) -> Row:
    type = "char" if name.endswith("separator") else "string"
    return (
        f"var {name}: {type} = '{value}'",
        "",
        "A setting for numbers and dates as text; also a field of `formatsettings`.",
    )


def _names(unit: str, names: tuple[str, ...]) -> list[Row]:
    rows = []
    for form, length in ("long", None), ("short", 3):
        values = ", ".join(f"'{name[:length]}'" for name in names)
        declaration = f"const {form}{unit}names: array[1..{len(names)}] of string = ({values})"
        rows.append((declaration, "", "Also a field of `formatsettings`."))
    return rows


ROWS: dict[str, list[Row]] = {
    "Types and constants": [
        ("type tstringarray = array of string", "", "What `split` gives."),
        ("type tbytes = array of byte", "", "Any number of bytes."),
        ("type tchararray = array of char", "", "Any number of characters."),
        ("type tbytearray = array[0..32767] of byte", "", "A block of bytes."),
        ("type tsyscharset = set of char", "", "A set of characters."),
        ("type tfilename = string", "", "The name of a file."),
        ("type tprocedure = procedure", "", "A procedure without parameters."),
        ("const emptystr = ''", "", "The empty string."),
        ("const pathdelim = '/'", "", "What parts the folders of a name."),
        ("const pathsep = ':'", "", "What parts the names in a list of paths."),
    ],
    "Settings": [
        *(_setting(name, value) for name, value in SETTINGS.items()),
        *_names("month", MONTH_NAMES),
        *_names("day", DAY_NAMES),
    ],
    "Numbers to text": [
        (
            "function format(const pattern: string; const items: array of const): string",
            "formats.filled",
            "Fills each `%[index:][-][width][.precision]` and one of `d u x e f g n m s p`.",
        ),
        (
            "procedure fmtstr(var s: string; const pattern: string; const items: array of const)",
            "formats.fill",
            "Stores in `s` what `format` gives.",
        ),
        *variants(
            "function {0}(n: {1}): string",
            "conversions.of_{2}",
            "In base 10.",
            "inttostr int64 integer, inttostr qword qword, uinttostr qword qword",
        ),
        *variants(
            "function inttohex(n: {0}; least: longint): string",
            "numerals.whole_hex{1}",
            "In base 16, with at least so many digits.",
            "longint 32, int64 64, qword 64",
        ),
        *variants(
            "function inttohex(n: {0}): string",
            "numerals.whole_hex{1}",
            "In base 16, with all the digits of its type.",
            INTEGERS,
        ),
        *variants(
            "function floattostr(x: {0}): string",
            "real_formats.of_{1}",
            "At most 15 digits, and no needless zeros.",
            "single single, double double, extended extended, int64 extended",
        ),
        (
            "type tfloatformat = (ffgeneral, ffexponent, fffixed, ffnumber, ffcurrency)",
            "",
            "The forms of a real.",
        ),
        *variants(
            "function floattostrf(x: {0}; form: tfloatformat; precision, places: longint): string",
            "real_formats.of_{1}",
            "The real as text, in that form.",
            "single single, double double, extended extended, int64 extended",
        ),
        *variants(
            "function formatfloat(const picture: string; x: {0}): string",
            "pictures.of_{1}",
            "The real as text, after a picture such as `#,##0.00`.",
            "double double, extended extended, int64 extended",
        ),
        (
            "function booltostr(b: boolean; words: boolean = false): string",
            "conversions.of_boolean",
            "`-1` or `0`, or in words.",
        ),
        (
            "function booltostr(b: boolean; const yes, no: string): string",
            "maths.choose",
            "`yes` if `b`, or else `no`.",
        ),
    ],
    "Text to numbers": [
        *variants(
            "function strto{0}(const s: string): {1}",
            "conversions.to_{2}",
            "The value that `s` spells. Raises `EConvertError` if there is none.",
            _READABLE,
        ),
        *variants(
            "function strto{0}def(const s: string; fallback: {1}): {1}",
            "conversions.to_{2}",
            "The value that `s` spells, or else `fallback`.",
            _READABLE,
        ),
        *variants(
            "function trystrto{0}(const s: string; out x: {1}): boolean",
            "conversions.try_{2}",
            "Stores the value that `s` spells. False if there is none.",
            "int longint integer, int64 int64 integer, dword dword integer, "
            "qword qword integer, float extended real, bool boolean boolean",
        ),
    ],
    "Strings": [
        *variants(
            "function {0}(const s: string): string",
            "strings.upper",
            "In capitals.",
            "uppercase, ansiuppercase",
        ),
        *variants(
            "function {0}(const s: string): string",
            "strings.lower",
            "In small letters.",
            "lowercase, ansilowercase",
        ),
        ("function lowercase(c: char): char", "strings.lower_char", "In small letters."),
        *variants(
            "function {0}(const s: string): string",
            "strings.{1}",
            "Without the spaces and control characters at its ends, or at one.",
            "trim trim, trimleft trim_left, trimright trim_right",
        ),
        *variants(
            "function {0}str(const s: string; count: int64): string",
            "strings.{0}",
            "So many characters from that end.",
            "left, right",
        ),
        *variants(
            "function {0}(const a, b: string): longint",
            "strings.{1}",
            "Negative, 0 or positive, as `a` comes before, with or after `b`.",
            "comparestr difference, ansicomparestr order",
        ),
        *variants(
            "function {0}(const a, b: string): longint",
            "strings.{1}_of_text",
            "As `comparestr`, whatever their case.",
            "comparetext difference, ansicomparetext order",
        ),
        *variants(
            "function {0}(const a, b: string): boolean",
            "strings.same",
            "Whether they are equal.",
            "samestr, ansisamestr",
        ),
        *variants(
            "function {0}(const a, b: string): boolean",
            "strings.same_text",
            "Whether they are equal, whatever their case.",
            "sametext, ansisametext",
        ),
        (
            "function ansipos(const part, s: string): int64",
            "strings.position",
            "Where `part` first is in `s`, or 0.",
        ),
        ("type treplaceflag = (rfreplaceall, rfignorecase)", "", "How `stringreplace` replaces."),
        (
            "type treplaceflags = set of treplaceflag",
            "",
            "Any of `rfreplaceall` and `rfignorecase`.",
        ),
        (
            "function stringreplace(const s, old, new: string; flags: treplaceflags): string",
            "strings.replace",
            "Replaces the first `old`, or all.",
        ),
        (
            "procedure appendstr(var s: string; const more: string)",
            "strings.append",
            "Adds to the end of `s`.",
        ),
        (
            "function quotedstr(const s: string): string",
            "strings.quoted",
            "As Pascal writes a string.",
        ),
        (
            "function ansiquotedstr(const s: string; quote: char): string",
            "strings.quoted",
            "Between two of `quote`, which is doubled inside.",
        ),
        (
            "function ansidequotedstr(const s: string; quote: char): string",
            "strings.unquoted",
            "Undoes `ansiquotedstr`.",
        ),
        (
            "function charinset(c: char; chars: tsyscharset): boolean",
            "strings.is_in_set",
            "`c in chars`.",
        ),
        (
            "function isdelimiter(const chars, s: string; place: int64): boolean",
            "strings.is_delimiter",
            "Whether `s[place]` is one of `chars`.",
        ),
        (
            "function lastdelimiter(const chars, s: string): int64",
            "strings.last_delimiter",
            "Where the last of `chars` is in `s`, or 0.",
        ),
        (
            "function isvalidident(const s: string): boolean",
            "strings.is_identifier",
            "Whether it has the form of a name in Pascal.",
        ),
        (
            "function wraptext(const s: string; width: longint): string",
            "strings.wrap",
            "Breaks each line at the first space or hyphen beyond `width`.",
        ),
        (
            "function wraptext(const s, ending: string; breaks: tsyscharset; "
            "width: longint): string",
            "strings.wrap_with",
            "Breaks lines with any ending, at any of `breaks`.",
        ),
    ],
    "Dates and times": [
        (
            "const hoursperday = 24; minsperhour = 60; secspermin = 60; msecspersec = 1000",
            "",
            "Each unit of time in the next.",
        ),
        (
            "const minsperday = 1440; secsperday = 86400; msecsperday = 86400000",
            "",
            "The length of a day.",
        ),
        *variants(
            "function {0}: tdatetime",
            "dates.{1}",
            "The present moment, or that part of it, by the local clock.",
            "now now, date today, time time_of_day",
        ),
        ("function currentyear: word", "dates.current_year", "By the local clock."),
        (
            "function encodedate(year, month, day: word): tdatetime",
            "dates.encode_date",
            "Makes a date. Raises `EConvertError` if there is none such.",
        ),
        (
            "function encodetime(hour, minute, second, millisecond: word): tdatetime",
            "dates.encode_time",
            "Makes a time. Raises `EConvertError` if there is none such.",
        ),
        (
            "function tryencodedate(year, month, day: word; out date: tdatetime): boolean",
            "dates.try_date",
            "Makes a date. False if there is none such.",
        ),
        (
            "function tryencodetime(hour, minute, second, millisecond: word; "
            "out time: tdatetime): boolean",
            "dates.try_time",
            "Makes a time. False if there is none such.",
        ),
        (
            "function composedatetime(date, time: tdatetime): tdatetime",
            "dates.compose",
            "That time of that day.",
        ),
        (
            "procedure decodedate(date: tdatetime; out year, month, day: word)",
            "dates.decode",
            "Its parts.",
        ),
        (
            "procedure decodetime(time: tdatetime; out hour, minute, second, millisecond: word)",
            "dates.decode_time",
            "Its parts.",
        ),
        (
            "function decodedatefully(date: tdatetime; out year, month, day, "
            "weekday: word): boolean",
            "dates.decode_fully",
            "Its parts, and whether it is in a leap year.",
        ),
        (
            "function dayofweek(date: tdatetime): longint",
            "dates.day_of_week",
            "The day of the week; Sunday is 1.",
        ),
        ("function isleapyear(year: word): boolean", "dates.is_leap", "Whether it has 366 days."),
        (
            "function incmonth(date: tdatetime; count: longint = 1): tdatetime",
            "dates.add_months",
            "So many months later.",
        ),
        (
            "function formatdatetime(const pattern: string; moment: tdatetime): string",
            "date_text.written",
            "As text, after a pattern such as `yyyy-mm-dd hh:nn:ss`.",
        ),
        (
            "procedure datetimetostring(out s: string; const pattern: string; moment: tdatetime)",
            "date_text.write_into",
            "Stores in `s` what `formatdatetime` gives.",
        ),
        *variants(
            "function {0}tostr({0}: tdatetime): string",
            "date_text.of_{0}",
            "As text, in the form that `formatsettings` has.",
            "date, time",
        ),
        (
            "function datetimetostr(moment: tdatetime; always: boolean = false): string",
            "date_text.of_moment",
            "The date, and the time unless it is midnight.",
        ),
        *variants(
            "function strto{0}(const s: string): tdatetime",
            "date_text.to_{1}",
            "The moment that `s` spells. Raises `EConvertError` if there is none.",
            _MOMENTS,
        ),
        *variants(
            "function strto{0}def(const s: string; fallback: tdatetime): tdatetime",
            "date_text.{1}_or",
            "The moment that `s` spells, or else `fallback`.",
            _MOMENTS,
        ),
        *variants(
            "function trystrto{0}(const s: string; out x: tdatetime): boolean",
            "date_text.try_{1}",
            "Stores the moment that `s` spells. False if there is none.",
            _MOMENTS,
        ),
    ],
    "Files by name": [
        *variants(
            "function {0}(const name: string): boolean",
            "paths.{1}",
            "Whether there is one.",
            "fileexists file_exists, directoryexists folder_exists",
        ),
        *variants(
            "function {0}(const name: string): boolean",
            "paths.{1}",
            "Acts on the file or folder. False if that fails.",
            "deletefile delete, createdir make_folder, forcedirectories make_folders, "
            "removedir remove_folder, setcurrentdir enter_folder",
        ),
        (
            "function renamefile(const old, new: string): boolean",
            "paths.rename",
            "False if that fails.",
        ),
        ("function getcurrentdir: string", "paths.current_folder", "The current folder."),
        (
            "function gettempdir: string",
            "process.temporary_folder",
            "The folder for temporary files.",
        ),
        (
            "function expandfilename(const name: string): string",
            "paths.expanded",
            "The name from the root.",
        ),
        *variants(
            "function extractfile{0}(const name: string): string",
            "paths.{1}",
            "That part of a name.",
            "path folder_with_separator, dir folder, name last_part, ext extension",
        ),
        (
            "function changefileext(const name, extension: string): string",
            "paths.with_extension",
            "With another extension.",
        ),
        *variants(
            "function {0}cludetrailingpathdelimiter(const name: string): string",
            "paths.{1}_separator",
            "With a `/` at the end, or without.",
            "in with, ex without",
        ),
        (
            "function concatpaths(const names: array of string): string",
            "paths.joined",
            "Joined by `/`.",
        ),
    ],
    "Searching a folder": [
        (
            "const fareadonly = 1; fahidden = 2; fasysfile = 4; fadirectory = 16; faarchive = 32; "
            "faanyfile = 511",
            "",
            "The attributes of a file.",
        ),
        (
            "type tsearchrec = record time: longint; size: int64; attr: longint; name: string; "
            "findhandle: int64 end",
            "",
            "A file that was found.",
        ),
        (
            "function findfirst(const mask: string; attr: longint; out hit: tsearchrec): longint",
            "searches.first",
            "0 if a name matches. Files come in the order of their names.",
        ),
        (
            "function findnext(var hit: tsearchrec): longint",
            "searches.following",
            "0 if there is another.",
        ),
        ("procedure findclose(var hit: tsearchrec)", "searches.close", "Ends the search."),
    ],
    "The run": [
        ("procedure sleep(milliseconds: cardinal)", "process.sleep", "Waits."),
        *variants(
            "function {0}: {1}",
            "process.{2}",
            "Milliseconds since some fixed time.",
            "gettickcount64 qword milliseconds, gettickcount cardinal milliseconds32",
        ),
        (
            "function getenvironmentvariable(const name: string): string",
            "process.environment",
            "The variable's value, or `''`.",
        ),
        ("procedure abort", "process.abort", "Raises `EAbort`."),
    ],
    **sysutils_methods.ROWS,
}
