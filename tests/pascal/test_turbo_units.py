"""The routines of the Turbo dialect's units, but for files and `crt`."""

import random
import re
from importlib import import_module

import pytest

from scriptlangs import RunError, pascal
from scriptlangs.pascal.model.units import NAMES
from tests.pascal.fpc import both

HEADING = """{$mode objfpc}{$H+}
uses sysutils, math, strutils, dateutils;
var s: string; i, code: longint; b: byte; n: int64; x: double; f: single; found: tsearchrec;
function real_of(const text: string): double; begin result := strtofloat(text) end;
function single_of(const text: string): single; begin result := real_of(text) end;
function whole(n: longint): longint; begin result := n end;
function text(const s: string): string; begin result := s end;
procedure list(const parts: tstringarray);
var part: string; begin for part in parts do write('<', part, '>') end;
"""

# Each `{name}` is filled with a new value from the method of that name in `Values`.
CALLS = {
    "strings": """
        write(copy({text}, {small}, {small}), pos({part}, {text}, {small}))
        s := {text}; insert({part}, s, {small}); delete(s, {small}, {small}); write(s)
        write(trim({text}), '|', leftstr({text}, {small}), '|', rightstr({text}, {small}))
        write(comparestr({text}, {text}), comparetext({text}, {text}))
        write(ansicomparetext({text}, {text}))
        write(stringreplace({text}, {part}, {part}, {flags}), lastdelimiter({part}, {text}))
        write(wraptext({text} + {text} + {text}, {count} + 1), ansidequotedstr({text}, 'a'))
        s := {text}; list(s.split([',', ' '])); list(s.split({part} + 'a'))
        s := {text}; write(s.indexof({part}), s.substring({small}, {small}), s.remove({small}))
        s := {path}; write(extractfiledir(s), '|', extractfilename(s), '|', changefileext(s, '.x'))
    """,
    "words": """
        write(extractword({small}, {text}, [' ', ',']), wordposition({small}, {text}, [' ']))
        write(extractdelimited({small}, {text}, [',']), ansipropercase({text}, stdworddelims))
        write(rpos({part}, {text}), npos({part}, {text}, {small}), posset({part}, {text}))
        write(padcenter({text}, {small}), addchar('*', {part}, {small}), delspace1({text}))
        write(containstext({text}, {part}), startsstr({part}, {text}), soundex({name}))
        write(inttoroman({count} * 317), romantointdef({roman}, -1))
        write(dec2numb({count} * 99, 3, 2 + {count}))
    """,
    "integers": """
        s := {numeral}; val(s, i, code); write(i, ' ', code)
        s := {numeral}; val(s, b, code); write(b, ' ', code)
        write(strtoint({numeral}))
        i := {integer}; write(hexstr(i, {count}), ' ', inttohex(i, {count}))
        i := {integer}; write(hi(i), ' ', swap(i))
        i := {integer}; write(roldword(dword(i), {count}), ' ', sarlongint(i, {count}))
        write(popcnt(dword({integer})))
        write(format('%{width}{precision}d|%{width}{precision}x', [{integer}, {integer}]))
        write(format('%u', [{integer}]))
        randseed := {count}; write(random({integer}), ' ', random(int64({integer})))
        randseed := {count}; write(randomrange({small}, 99))
    """,
    "reals": """
        write(format('%{width}{precision}{letter}', [{real}]))
        write(floattostr({real}), ' ', floattostr({single}))
        write(floattostrf({real}, tfloatformat({count} mod 4), {small}, {small}))
        write(formatfloat({picture}, {real}))
        x := {real}; write(round(x), ' ', floor64(x), ' ', simpleroundto(x, 0):0:1)
        x := frac({real}); write(x:0:6)
        write(sqrt({real}):0:4, ' ', ln({real}):0:9)
    """,
    "dates": """
        write(formatdatetime({date_pattern}, {moment}))
        write(datetimetostr(incmonth({moment}, {small})))
        write(datetimetostr(inchour({moment}, {small})))
        write(daysbetween({moment}, {moment}), ' ', monthsbetween({moment}, {moment}))
        write(weekof({moment}))
        write(dayofweek({moment}), ' ', dayoftheyear({moment}), ' ', datetimetounix({moment}))
        write(encodedate(1996 + {count}, {count}, 20 + {count}):0:0)
    """,
}


class Values:
    def __init__(self):
        self.chance = random.Random(14)

    def pick(self, choices):
        return self.chance.choice(choices.split("|"))

    def string(self, pieces, most):
        chosen = (self.pick(pieces) for _ in range(self.chance.randint(0, most)))
        return f"text('{''.join(chosen)}')"

    def text(self):
        return self.string("a|a|b|A|B| | |,|''|_|1", 8)

    def part(self):
        return self.string("a|b|A| |,", 2)

    def name(self):
        return self.string("a|B|c|d|h|l|m|n|P|s|y", 8)

    def path(self):
        return self.string("a|b|.|.|/", 6)

    def roman(self):
        return self.string("M|C|D|X|L|I|V|i", 4)

    def numeral(self):
        return self.string("0|1|2|99999|7|-|$|F| |%|.", 5)

    def date_pattern(self):
        return self.string('d|ddd|m|mm|mmmm|yy|yyyy|h|hh|nn|ss|zzz|:|/| | |-|"x"|am/pm|t|c', 6)

    def picture(self):
        whole, places = self.pick("#|0|#,##0|00|$0"), self.pick("|.0|.00|.##|.0#")
        return f"'{whole}{places}{self.pick('|||E+00| kg|;(0.0)|;;nil')}'"

    def flags(self):
        return self.pick("[]|[rfreplaceall]|[rfignorecase]|[rfreplaceall, rfignorecase]")

    def small(self):
        return f"whole({self.chance.randint(-2, 12)})"

    def count(self):
        return f"whole({self.chance.randint(0, 12)})"

    def integer(self):
        return f"whole({self.chance.randint(-(2**31) + 1, 2**31 - 1) >> self.chance.randrange(31)})"

    def width(self):
        return self.pick("|9|-14")

    def precision(self):
        return self.pick("|.0|.1|.2|.5|.12")

    def letter(self):
        return self.pick("e|f|f|g|n")

    def real(self):
        digits = self.chance.randint(-99999, 99999) * 10 + self.chance.choice((0, 5, 5, 7))
        return f"real_of('{digits}e{self.chance.randint(-12, 6)}')"

    def single(self):
        return self.real().replace("real", "single")

    def moment(self):
        return f"real_of('{self.chance.randint(1, 50000)}.{self.pick('0|5|123456|99')}')"


@pytest.mark.parametrize("topic", CALLS)
def test_seeded_calls_agree_with_fpc(topic, tmp_path):
    values = Values()
    calls = [
        re.sub(r"\{(\w+)\}", lambda found: getattr(values, found[1])(), line.strip())
        for line in CALLS[topic].strip().splitlines()
        for _ in range(25)
    ]
    guard = "try {} except on e: exception do write(e.classname, e.message) end; write(#1);\n"
    ours, theirs = both(f"{HEADING}begin\n{''.join(map(guard.format, calls))}end.", tmp_path)
    results = zip(calls, ours.split("\1")[:-1], theirs.split("\1")[:-1], strict=True)
    assert [each for each in results if each[1] != each[2]] == []


@pytest.mark.parametrize("unit", NAMES)
def test_every_row_names_a_function_that_exists(unit):
    rows = import_module(f"scriptlangs.pascal.model.units.{unit}").ROWS.values()
    for code in {code for section in rows for _, code, _ in section if code}:
        module, name = code.split(".")
        assert callable(getattr(import_module(f"scriptlangs.pascal.library.turbo.{module}"), name))


def run(statements, **options):
    return pascal.run(f"{HEADING}begin {statements} end.", dialect="turbo", **options)


@pytest.mark.parametrize(
    ("call", "exception"),
    [
        ("sqrt(x - 1)", "EInvalidOp"),
        ("ln(x)", "EZeroDivide"),
        ("exp(x + 100000)", "EOverflow"),
        ("trunc(x + 1e30)", "EInvalidOp"),
        ("round(x + nan)", "EInvalidOp"),
        ("power(x, -1)", "EZeroDivide"),
        ("power(x - 8, 0.5)", "EInvalidOp"),
        ("arcsin(x + 2)", "EInvalidOp"),
        ("cot(x)", "EZeroDivide"),
        ("logn(x + 1, 5)", "EZeroDivide"),
        ("stringofchar('a', high(int64))", "EOutOfMemory"),
        ("format('%9999999999d', [1])", "EOutOfMemory"),
        ("format('%d %d', [1])", "EConvertError"),
        ("format('%5', [1])", "EConvertError"),
        ("dec2numb(5, 1, 1)", "ERangeError"),
        ("datetostr(x + 1e300)", "EInvalidOp"),
        ("daysinamonth(2020, 13)", "EConvertError"),
        ("scandatetime('yyyy-mm', '2020/01')", "EConvertError"),
    ],
)
def test_a_bad_argument_raises_an_exception(call, exception):
    caught = run(f"try writeln({call}) except on e: exception do write(e.classname) end")
    assert caught.stdout == exception


def test_randomize_gives_another_sequence_each_time():
    assert len({run("randomize; write(random(high(int64)))").stdout for _ in range(3)}) == 3


def test_arguments():
    assert (
        run("write(paramcount, paramstr(2), paramstr(3), paramstr(-1))", args=["a", "b"]).stdout
        == "2b"
    )


@pytest.mark.parametrize(
    "call",
    [
        "fileexists('{}')",
        "deletefile('{}')",
        "renamefile('{0}', '{0}.old')",
        "forcedirectories('{}.d/inner')",
        "getenvironmentvariable('HOME')",
        "getcurrentdir",
        "findfirst('{}*', faanyfile, found)",
    ],
)
def test_a_sandbox_refuses_files_and_the_environment(call, tmp_path):
    (kept := tmp_path / "kept").touch()
    with pytest.raises(RunError, match="sandbox"):
        run(f"write({call.format(kept)})", sandbox=True)
    assert list(tmp_path.iterdir()) == [kept]


def test_assertions_are_off_until_they_are_switched_on():
    source = "assert(1 div i = 0); {$assertions on} assert(i = 0); write('a'); assert(i > 0, 'no')"
    caught = run(f"try {source} except on e: eassertionfailed do write(e.message) end")
    assert caught.stdout == "ano"


@pytest.mark.parametrize(
    ("source", "status"),
    [
        ("{$C+} begin assert(false) end.", 227),
        ("var x: real; begin x := ln(x) end.", 208),
        ("{$mode objfpc} uses sysutils; begin try runerror(7) except end end.", 7),
    ],
)
def test_the_status_of_an_error(source, status):
    with pytest.raises(RunError) as caught:
        pascal.run(source, dialect="turbo")
    assert caught.value.status == status


def test_overloads_are_chosen_as_fpc_chooses_them(tmp_path):
    statements = """
        x := 0.1; s := 'a, b'; n := -1; i := -1; randseed := 1;
        writeln(max(x, 0), max(x, 1.0), mean([x, 1]):0:2, maxvalue([i, 3]), random(length(s)));
        list(s.split([', ', 'x'])); list(s.split([',', ' '], tstringsplitoptions.excludeempty));
        writeln(format('%x %x %g %g', [i, n, x, 0.1]))
    """
    ours, theirs = both(f"{HEADING}begin {statements} end.", tmp_path)
    assert ours == theirs != ""
