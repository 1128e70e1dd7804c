"""The methods of `sysutils`: `x.name(y)` calls `helper_name(x, y)`."""

from scriptlangs.pascal.model.units.rows import INTEGERS, Row, variants

ROWS: dict[str, list[Row]] = {
    "Methods of strings, which count from 0": [
        (
            "function helper_length(const s: string): int64",
            "methods.length",
            "How many characters it has.",
        ),
        (
            "function helper_isempty(const s: string): boolean",
            "methods.is_empty",
            "Whether it has none.",
        ),
        *variants(
            "function helper_to{0}(const s: string): string",
            "strings.{1}",
            "In that case.",
            "upper upper, lower lower, upperinvariant upper, lowerinvariant lower",
        ),
        *variants(
            "function helper_{0}(const s: string): string",
            "strings.{1}",
            "Without the blanks at its ends, or at one.",
            "trim trim, trimleft trim_left, trimright trim_right",
        ),
        *variants(
            "function helper_{0}(const s: string; const chars: array of char): string",
            "words.{1}",
            "Without `chars` at its ends, or at one.",
            "trim trim, trimleft trim_left, trimright trim_right",
        ),
        *variants(
            "function helper_pad{0}(const s: string; width: longint; fill: char = ' '): string",
            "words.pad_{0}",
            "Filled to `width` on that side.",
            "left, right",
        ),
        (
            "function helper_contains(const s, part: string): boolean",
            "words.contains",
            "Whether `part` is in it.",
        ),
        *variants(
            "function helper_{0}with(const s, part: string; anycase: boolean = false): boolean",
            "methods.{0}_with",
            "Whether `part` is at that end.",
            "starts, ends",
        ),
        (
            "function helper_equals(const s, other: string): boolean",
            "strings.same",
            "Whether they are equal.",
        ),
        (
            "function helper_compareto(const s, other: string): longint",
            "strings.order",
            "-1, 0 or 1, as it comes before, with or after `other`.",
        ),
        (
            "function helper_indexof(const s, part: string; start: int64 = 0): int64",
            "methods.index",
            "Where `part` first is, or -1.",
        ),
        (
            "function helper_lastindexof(const s, part: string): int64",
            "methods.last_index",
            "Where `part` last is, or -1.",
        ),
        (
            "function helper_indexofany(const s: string; const chars: array of char): int64",
            "methods.index_of_any",
            "Where the first of `chars` is, or -1.",
        ),
        (
            "function helper_countchar(const s: string; c: char): int64",
            "methods.count",
            "How often `c` is in it.",
        ),
        (
            "function helper_substring(const s: string; start: int64; "
            "count: int64 = maxlongint): string",
            "methods.substring",
            "A part of it.",
        ),
        (
            "function helper_remove(const s: string; start: int64; "
            "count: int64 = maxlongint): string",
            "methods.remove",
            "Without `count` characters from `start`.",
        ),
        (
            "function helper_insert(var s: string; place: int64; const part: string): string",
            "methods.insert",
            "Puts `part` into it.",
        ),
        (
            "function helper_replace(const s, old, new: string): string",
            "words.replace",
            "Replaces every `old`.",
        ),
        (
            "function helper_replace(const s, old, new: string; flags: treplaceflags): string",
            "strings.replace",
            "As `stringreplace`.",
        ),
        *variants(
            "function helper_{0}string(const s: string; quote: char = #39): string",
            "{1}",
            "With quotes, or without.",
            "quoted strings.quoted, dequoted methods.unquoted",
        ),
        (
            "function helper_format(const s: string; const items: array of const): string",
            "formats.filled",
            "As `format`.",
        ),
        (
            "function helper_tochararray(const s: string): tchararray",
            "methods.characters",
            "Its characters.",
        ),
        (
            "type tstringsplitoptions = (none, excludeempty, excludelastempty)",
            "",
            "Which parts `split` leaves out.",
        ),
        *variants(
            "function helper_split(const s: string; const separators: array of {0}; "
            "option: tstringsplitoptions = none): tstringarray",
            "methods.{1}",
            "The parts between the separators.",
            "char split_at_chars, string split",
        ),
        (
            "function helper_split(const s, separator: string; "
            "option: tstringsplitoptions = none): tstringarray",
            "methods.split_at",
            "The parts between each `separator`.",
        ),
        (
            "function helper_split(const s: string; const separators: array of char; "
            "most: int64): tstringarray",
            "methods.first_parts",
            "The first `most` parts between the separators.",
        ),
        (
            "function helper_join(const s, separator: string; "
            "const parts: array of string): string",
            "methods.join",
            "The parts, with `separator` between them.",
        ),
        *variants(
            "function helper_to{0}(const s: string): {0}",
            "conversions.to_{1}",
            "The value that it spells. Raises `EConvertError` if there is none.",
            "integer longint, int64 int64, double real, extended real, boolean boolean",
        ),
    ],
    "Methods of numbers and booleans": [
        *variants(
            "function helper_tostring(x: {0}): string",
            "{1}",
            "As `inttostr` or `floattostr`.",
            "int64 conversions.of_integer, qword conversions.of_qword, "
            "single real_formats.of_single, double real_formats.of_double, "
            "extended real_formats.of_extended",
        ),
        *variants(
            "function helper_tostring(x: {0}; form: tfloatformat; precision, "
            "places: longint): string",
            "real_formats.of_{0}",
            "As `floattostrf`.",
            "single, double, extended",
        ),
        ("function helper_tostring(b: boolean): string", "conversions.of_boolean", "`-1` or `0`."),
        *variants(
            "function helper_tohexstring(n: {0}): string",
            "numerals.whole_hex{1}",
            "As `inttohex`.",
            INTEGERS,
        ),
        *variants(
            "function helper_tohexstring(n: {0}; least: longint): string",
            "numerals.whole_hex{1}",
            "As `inttohex`.",
            "longint 32, int64 64, qword 64",
        ),
        ("function helper_tointeger(b: boolean): longint", "conversions.ordinal", "1 or 0."),
        (
            "function helper_isnan(x: extended): boolean",
            "maths.is_nan",
            "Whether it is not a number.",
        ),
        (
            "function helper_isinfinity(x: extended): boolean",
            "maths.is_infinite",
            "Whether it is infinite.",
        ),
    ],
}
