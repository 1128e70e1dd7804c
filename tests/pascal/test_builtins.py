"""Built-ins that need nothing outside the run, and the table that declares them all."""

import re
import time

import pytest

from scriptlangs.pascal.backends.services import implementation
from scriptlangs.pascal.model import builtins
from tests.pascal.helpers import output, run_error
from tests.support import ROOT

EXPRESSIONS = {
    "abs(-3):1, abs(-0.5):4:1, sqr(-5):3, sqr(1.5):5:2": "3 0.5 25 2.25",
    "sqrt(2):1:4, exp(1):7:4, ln(10):7:4, log(1000):4:1": "1.4142 2.7183 2.3026 3.0",
    "sin(pi / 6):1:2, cos(pi):6:2, tan(pi / 4):5:2, arctan(1):7:4": "0.50 -1.00 1.00 0.7854",
    "sinh(1):1:4, cosh(1):7:4, tanh(1):7:4": "1.1752 1.5431 0.7616",
    "int(-7.25):1:1, frac(-7.25):6:2, int(1e20):9": "-7.0 -0.25 1.00E+20",
    "round(0.49999999999999994):1, round(-0.5):3, trunc(-0.9):2": "0 -1 0",
    "odd(-3), ord('A'):3, chr(66), succ('a'), pred(0):3": "    true 65Bb -1",
    "swap(256):1, ' ', swap(255):1": "65536 -16777216",
    "length(''):1, length('a'):2, length('four'):2, concat('a', 'bc', '!')": "0 1 4abc!",
    "copy('abcdef', 2, 3), '|', copy('abc', 2), '|', copy('abc', 9), copy('abc', 1, -1)": "bcd|bc|",
    "pos('b', 'abcb'):1, pos('b', 'abcb', 3):2, pos('x', 'abc'):2, pos('', 'a'):2": "2 4 0 0",
    "countwords(' a  bc d '):1, countwords('a,,b', ','):2, countwords(''):2": "3 2 0",
    "copyword(' a  bc', 2), copyword('a', 2), copyword('1, x^y', 2, ',^')": "bc x",
    "copyword('one two  three four', 2, 2)": "two  three",
    "'[', trim('  a b '), ']', reverse('abc'), lowercase('AéB'), uppercase('aéb')":
     "[a b]cbaaébAéB",
    "locase('Q'), locase('1'), upcase('q'), upcase('_')": "q1Q_",
    "hex(0), ' ', hex(255), ' ', hex(-1)": "0 FF FFFFFFFF",
    "urldecode('a+b%2Fc%2b%zz%')": "a b/c+%zz%",
    "filematch('*.t?t', 'a.txt'), filematch('a?', 'abc'), filematch('[a]', '[a]')":
     "    true   false    true",
    "maxbyte:1, ord(maxchar):4, maxword:11, maxint:11": "255 255 4294967295 2147483647",
    "platform = platform_linux, unixplatform, dirsep, hex(version)": "    true    true/50200",
    "stopserviceevent:1, ord(wordregs):2, ord(byteregs):2": "0 1 0",
    "supported(feature_intr), supported(feature_idispatch), supported(0)": "   false" * 3,
}  # fmt: skip

STATEMENTS = {
    "s := 'ad'; insert('bc', s, 2); insert('!', s); insert('?', s, 99); write(s)": "abcd!?",
    "s := 'abcdef'; delete(s, 2, 2); write(s); delete(s, 3); write(s); delete(s, 9); write(s)":
     "adefadad",
    "str(12, s); str(1.5:5:2, t); write(s, t); str(1234.5, s); write(s)": "      12 1.50 1.23E+03",
    "val(' -12', i, j); write(i:1, j:2); val('$fF', i, j); write(i:4, j:2)": "-12 0 255 0",
    "val('42x', i, j); write(i:1, j:2); val('', i, j); write(j:2)": "42 3 1",
    "val('4294967295', w, j); write(w:1, j:2); val('-1', w, j); write(j:2)": "4294967295 0 2",
    "val('99999999999', i, j); write(j:1)": "10",
    "val('1.5e2', x, j); write(x:1:1, j:2); val('1.5.', x, j); write(x:4:1, j:2)": "150.0 0 1.5 4",
    "c := 'a'; inc(c, 2); dec(c); i := 1; dec(i, 5); write(c, i:3)": "b -4",
    "s := 'ab'; inc(s[2]); write(s)": "ac",
    # The check value of CRC-32/CKSUM, before its last inversion.
    "s := '123456789'; for j := 1 to 9 do crc32(w, s[j]); for j := 1 to 4 do crc32(w, 0);"
    "write(hex(not w))": "765E7680",
    "i := $40000000 + $40000000; crc32(i, 0, 1); write(i:1)": "128",
    "randomize(7); i := random(1000000); randomize(7); write(i = random(1000000))": "    true",
    "b := true; for i := 1 to 99 do b := b and (random(3) in [0..2]) and (random < 1); write(b)":
     "    true",
    "assert(true); write('on')": "on",
}  # fmt: skip


@pytest.mark.parametrize(("expressions", "expected"), EXPRESSIONS.items())
def test_functions(expressions, expected):
    assert output(f"write({expressions})") == expected


@pytest.mark.parametrize(("statements", "expected"), STATEMENTS.items())
def test_procedures(statements, expected):
    assert output(statements) == expected


@pytest.mark.parametrize(
    ("test", "members"),
    [
        ("isalpha", "AZaz"),
        ("isalphanum", "09AZaz"),
        ("isdigit", "09"),
        ("isxdigit", "09AFaf"),
        ("islower", "az"),
        ("isupper", "AZ"),
        ("isprint", " ~"),
        ("isspace", "\t\n\f\r  "),
    ],
)
def test_classes_of_characters(test, members):
    ranges = zip(members[::2], members[1::2], strict=True)
    expected = "".join(chr(code) for low, high in ranges for code in range(ord(low), ord(high) + 1))
    assert output(f"for c := #0 to maxchar do if {test}(c) then write(c)") == expected


def test_lists():
    statements = (
        "new(l); for i := 1 to 6 do insert(i, l); insert(0, l, 1); delete(l, 2, 2); delete(l, 4);"
        "twice(l[2]); for i := 1 to length(l) do write(l[i]:4:1); dispose(l)"
    )
    declarations = "var l: list of real; procedure twice(var y: real); begin y := 2 * y end;"
    assert output(statements, declarations) == " 0.0 6.0 4.0"


def test_random_numbers_repeat_until_randomize():
    draw = "write(random(maxint), random(maxint))"
    assert output(draw) == output(draw) != output(f"randomize; {draw}")


def test_results_go_into_subranges():
    declarations = "var n: 0..99; code: 0..9;"
    assert output("val('42', n, code); write(n:1, code:2)", declarations) == "42 0"
    assert "100 is outside 0..99" in run_error("val('100', n, code)", declarations).message


def test_the_date_and_the_time(monkeypatch):
    wednesday = time.struct_time((1998, 9, 30, 14, 45, 5, 2, 273, 0))
    monkeypatch.setattr(time, "localtime", lambda: wednesday)
    statements = (
        "getdate(i, m, k, w); write(i:1, m:2, k:3, w:2); gettime(i, j, k); write(i:3, j:3, k:2)"
    )
    assert output(statements, "var m: 1..12;") == "1998 9 30 3 14 45 5"


def test_sleep_and_delay(monkeypatch):
    waits = []
    monkeypatch.setattr(
        "scriptlangs.core.run.context.Context.sleep", lambda _, time: waits.append(time)
    )
    output("sleep(2); delay(250)")
    assert waits == [2, 0.25]


def test_arguments_and_the_environment(monkeypatch):
    monkeypatch.setenv("GREETING", "héllo")
    statements = (
        "for i := -1 to paramcount + 1 do write('[', paramstr(i), ']');"
        "write(getenv('GREETING'), getenv('NO_SUCH_VARIABLE'))"
    )
    assert output(statements, args=["a b"]) == "[scriptlangs][<script>][a b][]héllo"
    assert "sandbox" in run_error(statements, sandbox=True).message


@pytest.mark.parametrize(
    ("statement", "code", "system"),
    [
        ("fill(r, 0); r.eax := 2; intr($10, r)", 44, "DOS"),
        ("r.ah := $30; msdos(r)", 44, "DOS"),
        ("w := wait(0, stopserviceevent)", 44, "Windows"),
        ("o := createobject('Mail')", 40, "Windows"),
        ("o.send('a', 1, , )", 44, "Windows"),
        ("o.('to') := 'a'", 44, "Windows"),
        ("o.subject := 'a'", 44, "Windows"),
        ("p := o.application", 44, "Windows"),
        ("s := o.window.title", 44, "Windows"),
    ],
)
def test_what_needs_dos_or_windows_is_a_trappable_error(statement, code, system):
    declarations = "var r: registers; o: object; p: class; kind: regtype;"
    assert system in run_error(statement, declarations).message
    assert output(f"traperrors(false); {statement}; write(getlasterror:1)", declarations) == str(
        code
    )


def test_the_other_features_are_supported():
    features = set(builtins.FEATURES) - {"intr", "idispatch", "odbc", "mysql"}
    asked = ", ".join(f"supported(feature_{name})" for name in features)
    assert output(f"write({asked})").split() == ["true"] * len(features)
    assert output("write(supported(feature_popen))", sandbox=True).split() == ["false"]


def test_constants_of_one_kind_differ():
    for group in builtins.CONSTANTS.values():
        values = output("".join(f"writeln(ord({it.name}));" for it in group if it.name != "null"))
        assert len(set(values.split())) == len(values.split())


def test_every_row_of_the_table_has_its_code():
    for rows in builtins.ROUTINES.values():
        for _, code, _ in rows:
            assert not code or callable(implementation(code)[0])


def test_every_routine_type_and_variable_is_used_by_a_test():
    files = [*(ROOT / "tests/pascal").glob("*.py"), *(ROOT / "corpora/pascal").rglob("*.pas")]
    words = set(re.findall(r"\w+", "".join(each.read_text("utf-8") for each in files).lower()))
    routines = [
        name for name, each in builtins.SYMBOLS.items() if isinstance(each, builtins.Builtin)
    ]
    names = [*routines, *builtins.TYPES, *builtins.VARIABLES]
    assert [name for name in names if name.rpartition(".")[2] not in words] == []
