"""The unit `strutils`."""

from scriptlangs.pascal.model.units.rows import Row, variants

USES = ("sysutils",)

_CHOICES = "const s: string; const choices: array of string"


def _in_both_cases(verb: str, heading: str, code: str, summary: str) -> list[Row]:
    exact, loose = f"function {{0}}str{heading}", f"function {{0}}text{heading}"
    names = f"{verb}, ansi{verb}"
    return [
        *variants(exact, f"words.{code}", f"{summary}.", names),
        *variants(loose, f"words.{code}_text", f"{summary}, whatever the case.", names),
    ]


ROWS: dict[str, list[Row]] = {
    "Parts": [
        *variants(
            "function {0}(const s: string; count: int64): string",
            "strings.{1}",
            "So many characters from that end.",
            "leftstr left, rightstr right, ansileftstr left, ansirightstr right",
        ),
        *variants(
            "function {0}(const s: string; start, count: int64): string",
            "strings.copy",
            "As `copy`.",
            "midstr, ansimidstr",
        ),
        (
            "function copy2symb(const s: string; c: char): string",
            "words.before",
            "What comes before the first `c`.",
        ),
        (
            "function copy2space(const s: string): string",
            "words.before",
            "What comes before the first space.",
        ),
        (
            "function copy2symbdel(var s: string; c: char): string",
            "words.take_before",
            "As `copy2symb`, and takes that and the `c` from `s`.",
        ),
        (
            "function copy2spacedel(var s: string): string",
            "words.take_before",
            "As `copy2space`, and takes that and the space from `s`.",
        ),
        (
            "function splitstring(const s, separator: string): tstringarray",
            "words.split",
            "The parts between each whole `separator`.",
        ),
    ],
    "Searching": [
        (
            "function posex(const part, s: string; start: int64 = 1): int64",
            "strings.position",
            "Where `part` first is from `start` on, or 0.",
        ),
        (
            "function rpos(const part, s: string): int64",
            "words.last_position",
            "Where `part` last is, or 0.",
        ),
        (
            "function rposex(const part, s: string; last: cardinal): int64",
            "words.last_position",
            "Where `part` last is up to `s[last]`, or 0.",
        ),
        (
            "function npos(const part, s: string; n: longint): int64",
            "words.nth_position",
            "Where `part` is for the `n`th time, or 0.",
        ),
        *variants(
            "function posset(const chars: {0}; const s: string): int64",
            "words.position_of_any",
            "Where the first of `chars` is, or 0.",
            "tsyscharset, string",
        ),
        *variants(
            "function possetex(const chars: {0}; const s: string; start: longint): int64",
            "words.position_of_any",
            "Where the first of `chars` is from `start` on, or 0.",
            "tsyscharset, string",
        ),
        *_in_both_cases(
            "contains", "(const s, part: string): boolean", "contains", "Whether `part` is in `s`"
        ),
        *_in_both_cases(
            "starts", "(const part, s: string): boolean", "starts", "Whether `s` starts with `part`"
        ),
        *_in_both_cases(
            "ends", "(const part, s: string): boolean", "ends", "Whether `s` ends with `part`"
        ),
        *_in_both_cases("match", f"({_CHOICES}): boolean", "matches", "Whether `s` is one of them"),
        *_in_both_cases(
            "index", f"({_CHOICES}): longint", "index", "Which of them `s` is, from 0, or -1"
        ),
        (
            "function iswild(s, pattern: string; anycase: boolean): boolean",
            "words.is_wild",
            "Whether `s` matches a pattern with `*` and `?`.",
        ),
        (
            "function isemptystr(const s: string; blanks: tsyscharset): boolean",
            "words.is_blank",
            "Whether it has only `blanks`.",
        ),
    ],
    "Changing": [
        *variants(
            "function {0}(const s: string): string",
            "words.reverse",
            "Backward.",
            "reversestring, ansireversestring",
        ),
        (
            "function dupestring(const s: string; count: longint): string",
            "strings.repeated",
            "`s`, repeated.",
        ),
        (
            "function stuffstring(const s: string; start, count: cardinal; "
            "const part: string): string",
            "words.stuff",
            "With `part` for `count` characters.",
        ),
        *_in_both_cases(
            "replace", "(const s, old, new: string): string", "replace", "Replaces every `old`"
        ),
        (
            "function stringsreplace(const s: string; olds, news: array of string; "
            "flags: treplaceflags): string",
            "words.replace_each",
            "Replaces several at once.",
        ),
        *variants(
            "function pad{0}(const s: string; width: longint): string",
            "words.pad_{0}",
            "Filled with spaces to `width`.",
            "left, right, center",
        ),
        *variants(
            "function {0}(c: char; const s: string; width: longint): string",
            "words.fill_{1}",
            "Filled with `c` to `width`, on the left or the right.",
            "addchar left, addcharr right",
        ),
        (
            "function delchars(const s: string; c: char): string",
            "words.without",
            "Without any `c`.",
        ),
        ("function delspace(const s: string): string", "words.without", "Without any space."),
        (
            "function delspace1(const s: string): string",
            "words.single_spaced",
            "With one space for each run of them.",
        ),
        (
            "function tab2space(const s: string; count: byte): string",
            "words.expand_tabs",
            "With so many spaces for each tab.",
        ),
        *variants(
            "function {0}set(const s: string; chars: tsyscharset): string",
            "words.{1}",
            "Without `chars` at its ends, or at one.",
            "trim trim, trimleft trim_left, trimright trim_right",
        ),
        *variants(
            "procedure remove{0}chars(var s: string; chars: tsyscharset)",
            "words.remove_{1}",
            "Removes `chars` from the ends of `s`, or from one.",
            "pad padding, leading leading, trailing trailing",
        ),
        (
            "function ifthen(b: boolean; const yes: string; const no: string = ''): string",
            "maths.choose",
            "`yes` if `b`, or else `no`.",
        ),
        (
            "function randomfrom(const choices: array of string): string",
            "chance.one_of",
            "One of the choices, at random.",
        ),
    ],
    "Words": [
        (
            "const digitchars = ['0'..'9']; brackets = ['(', ')', '[', ']', '{', '}']",
            "",
            "A set of characters.",
        ),
        (
            "const stdworddelims = [#0..' ', ',', '.', ';', '/', '\\', ':', '''', '\"', '`', "
            "'(', ')', '[', ']', '{', '}']",
            "",
            "What usually parts words.",
        ),
        (
            "function wordcount(const s: string; delimiters: tsyscharset): int64",
            "words.count",
            "How many words it has.",
        ),
        (
            "function extractword(n: longint; const s: string; delimiters: tsyscharset): string",
            "words.word",
            "The `n`th word, or `''`.",
        ),
        (
            "function wordposition(n: longint; const s: string; delimiters: tsyscharset): int64",
            "words.word_position",
            "Where the `n`th word starts, or 0.",
        ),
        (
            "function extractwordpos(n: longint; const s: string; delimiters: tsyscharset; "
            "out place: longint): string",
            "words.word_and_position",
            "The `n`th word, and where it starts.",
        ),
        (
            "function iswordpresent(const wanted, s: string; delimiters: tsyscharset): boolean",
            "words.has_word",
            "Whether it is one of the words.",
        ),
        (
            "function extractdelimited(n: longint; const s: string; "
            "delimiters: tsyscharset): string",
            "words.field",
            "The `n`th part, where empty ones count.",
        ),
        (
            "function extractsubstr(const s: string; var place: longint; "
            "delimiters: tsyscharset): string",
            "words.next_field",
            "The part at `place`, which moves on to the next.",
        ),
        (
            "function ansipropercase(const s: string; delimiters: tsyscharset): string",
            "words.proper_case",
            "With a capital at the start of each word only.",
        ),
        (
            "function soundex(const s: string; count: byte = 4): string",
            "words.soundex",
            "A code for how a name sounds.",
        ),
    ],
    "Numerals": [
        ("function inttoroman(n: longint): string", "numerals.roman", "As a Roman numeral."),
        (
            "function romantoint(const s: string): longint",
            "numerals.from_roman",
            "Reads a Roman numeral. Raises `EConvertError` if it is not one.",
        ),
        (
            "function romantointdef(const s: string; fallback: longint = 0): longint",
            "numerals.from_roman_or",
            "Reads a Roman numeral, or else gives `fallback`.",
        ),
        (
            "function tryromantoint(const s: string; out n: longint): boolean",
            "numerals.try_roman",
            "Reads a Roman numeral. False if it is not one.",
        ),
        *variants(
            "function inttobin(n: {0}; count: longint): string",
            "numerals.binary{1}",
            "The last `count` digits in base 2.",
            "longint 32, int64 64",
        ),
        (
            "function inttobin(n, count, group: longint): string",
            "numerals.spaced_binary",
            "The last `count` digits in base 2, in groups.",
        ),
        (
            "function dec2numb(n: longint; least, base: byte): string",
            "numerals.in_base",
            "In a base from 2 to 36.",
        ),
        (
            "function numb2dec(const s: string; base: byte): longint",
            "numerals.from_base",
            "Reads a number in a base from 2 to 36.",
        ),
        (
            "function hex2dec(const s: string): longint",
            "numerals.from_hex",
            "Reads a number in base 16.",
        ),
        (
            "function numb2usa(const digits: string): string",
            "numerals.grouped",
            "With commas between the thousands.",
        ),
    ],
}
