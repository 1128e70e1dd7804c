"""The byte layout, addresses and external routines."""

import ctypes.util
import errno
import platform
import struct
import sys
from pathlib import Path

import pytest

from tests.pascal.helpers import output, run_error
from tests.support import spawn

FIXTURES = Path(__file__).with_name("fixtures")
RECORDS = f"{{$I {FIXTURES / 'records.inc'}}} var g: file of sample; r: sample;"
LIBC, LIBM = (ctypes.util.find_library(name) for name in "cm")


def documented_bytes(variant):
    """A `sample`, laid out by the rules in docs/pascal-layout.md."""
    return b"".join(
        [
            struct.pack("<c3xih6xdi", b"A", -2, -3, 1.5, 1),
            struct.pack("<B5s2xI256s4s", 3, b"abc", 2, b"de", b"fg"),
            struct.pack("<32s", b"\x01\x02"),
            struct.pack("<3i1012x", 2, -1, 7),
            struct.pack("<BIx4H2x", 4, 2**32 - 1, 1, 2, 3, 4),
            variant,
            bytes(4),
        ]
    )


def test_files_are_written_as_documented(folder):
    output("rewrite(g, 'a'); build(r, red); write(g, r); build(r, blue); write(g, r)", RECORDS)
    variants = [struct.pack("<if", 0, 0.25), struct.pack("<i2s2x", 2, b"hi")]
    assert (folder / "a").read_bytes() == b"".join(map(documented_bytes, variants))


def test_values_in_a_binary_file_are_written_as_documented(folder):
    statements = """rewrite(h, 'a'); small := 1; half := 0.5; short := 'a';
        write(h, small, small + 1, half, half * 3, short, short + 'b', 'cd' + 'e', 'f')"""
    output(statements, "var h: binary; small: byte; half: single; short: string[2];")
    expected = struct.pack("<Bifd3p256p4s", 1, 2, 0.5, 1.5, b"a", b"ab", b"cdef")
    assert (folder / "a").read_bytes() == expected


def test_a_file_from_the_first_release_is_read():
    statements = """reset(g, paramstr(1)); read(g, r);
        with r do writeln(initial, count:3, small:3, ratio:4:1, flag, name, long, c,
          letters = [#0, #9], signed = [-1, 7], pair.low:2, pair.high:11, grid[2, 0]:2, light:5:2);
        write(g^.code); get(g); write(eof(g))"""
    assert output(statements, RECORDS, args=[FIXTURES / "records-1.dat"]) == (
        "A -2 -3 1.5    trueabcdefg    true    true 4 4294967295 3 0.25\nhi    true"
    )


@pytest.mark.parametrize(
    ("type", "size"),
    {
        "integer": 4, "char": 1, "real": 8, "boolean": 4, "byte": 1, "shortint": 2, "single": 4,
        "(a, z)": 4, "1..3": 4, "'a'..'z'": 1, "string": 256, "string[300]": 304, "cstring[9]": 10,
        "^char": 8, "address": 8, "set of 0..255": 32, "set of integer": 1024, "registers": 28,
        "array[1..3] of shortword": 6, "record end": 1, "record a: real; z: char end": 16,
        "packed record a: real; z: char end": 9,
    }.items(),
)  # fmt: skip
def test_sizeof(type, size):
    assert (
        output("write(sizeof(u), sizeof(v))", f"type u = {type}; var v: u;").split()
        == [str(size)] * 2
    )


DATA = """type quad = array[0..3] of byte; pair = record low, high: shortword end;
    var a, z: array[1..4] of integer; q: quad; r: record n: integer; p: ^char; t: string end;
    pi: ^integer; pq: ^quad; pp: ^pair; at: address;"""


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("fill(i, 255); fill(q, 'a'); write(i:1, q[3]:3)", "-1 97"),
        ("r.t := 'x'; fill(r, 0); write(r.p = nil, length(r.t):2)", "    true 0"),
        ("fill(a[2], 1); write(a[1]:1, ' ', hex(a[2]), a[3]:2)", "0 1010101 0"),
        ("i := $01020304; move(i, q, 4); write(q[0]:1, q[3]:2)", "4 1"),
        ("for i := 1 to 4 do a[i] := i; move(a[1], a[2], 12); write(a[2]:1, a[4]:2)", "1 3"),
        ("s := 'abcd'; t := '....'; move(s[2], t[3], 2); write(t)", "..bc"),
        ("new(pi); i := 5; move(i, pi, 4); at := addr(j); move(pi, at, 4); write(pi^:1, j:2)",
         "5 5"),
        ("pi := ptr(addr(i)); pi^ := 3; i := i + 1; write(pi^:1)", "4"),
        ("pi := addr(a[1]) + 8; pi^ := 7; write(a[3]:1, addr(a) = addr(a[1]))", "7    true"),
        ("pq := addr(q); pq^[1] := 9; write(q[1]:1); q[2] := 8; write(pq^[2]:2)", "9 8"),
        ("pp := addr(i); pp^.high := 1; with pp^ do low := 2; write(hex(i))", "10002"),
        ("i := 513; pq := addr(i); q := pq^; q[0] := 3; pq^ := q; write(i:1)", "515"),
        ("new(pi); at := pi; write(at = addr(pi^), pi = ptr(at), at <> null)", "    true" * 3),
    ],
)  # fmt: skip
def test_bytes_and_addresses(statements, expected):
    assert output(statements, DATA, sandbox=True) == expected


@pytest.mark.parametrize(
    ("statements", "message"),
    [
        ("move(i, a, 5)", "5 bytes reach beyond the variable, which has room for 4"),
        ("move(a, z[4], -1)", "reach beyond"),
        ("pi := ptr(4096); i := pi^", "no variable at the address $1000"),
        ("pi := addr(c); pi^ := 1", "reach beyond"),
        ("new(pi); pq := addr(pi^); dispose(pi); i := pq^[0]", "disposed"),
        ("pi := addr(i); dispose(pi)", "'new' did not make"),
        ("move(at, i, 4)", "is nil"),
    ],
)
def test_memory_stays_safe(statements, message):
    assert message in run_error(statements, DATA).message


@pytest.mark.skipif(
    (platform.system(), platform.machine()) != ("Linux", "x86_64"), reason="no low addresses"
)
def test_an_address_can_be_kept_in_an_integer():
    statements = "w := addr(i); k := addr(j); pi := ptr(w); pi^ := 1; pi := ptr(k); pi^ := 2;"
    assert output(statements + "write(i:1, j:2)", DATA) == "1 2"


def test_an_address_stays_good_while_others_come_and_go():
    declarations = (
        DATA + "procedure p; var n: integer; m: quad; begin at := addr(n); at := addr(m) end;"
    )
    statements = "pi := addr(j); pq := addr(z); for i := 1 to 3000 do p; pi^ := 1; pq^[0] := 2;"
    assert output(statements + "write(j:1, z[1]:2)", declarations) == "1 2"


EXTERNALS = f"""
    type numbers = array[1..3] of integer;
      time = record second, minute, hour, day, month, year, weekday, yearday, dst: integer;
        offset, zone: address end;
      seconds = record low, high: integer end;
    var u: cstring; a, z: numbers; when: time; since: seconds; at: address; pi: ^integer;
    function power(x, y: real): real; external dll='{LIBM}' name='pow';
    function fabsf(x: single): single; external dll='{LIBM}' cdecl;
    function frexp(x: real; var exponent: integer): real; external dll='{LIBM}' stdcall;
    function toupper(c: char): char; external dll='{LIBC}';
    function isdigit(c: integer): boolean; external dll='{LIBC}';
    function labs(n: integer): integer; external dll='{LIBC}';
    function strlen(s: cstring): word; external dll='{LIBC}';
    function strerror(n: integer): cstring; external dll='{LIBC}';
    function strtol(s: string; var rest: address; base: integer): integer; external dll='{LIBC}';
    procedure strcat(var target: cstring; more: cstring); external dll='{LIBC}';
    procedure memcpy(var target: numbers; source: numbers; size: word); external dll='{LIBC}';
    procedure memset(target: address; value, size: integer); external dll='{LIBC}';
    procedure gmtime_r(var since: seconds; var result: time); external dll='{LIBC}';
    function calloc(count, size: integer): address; external dll='{LIBC}';
    procedure free(block: address); external dll='{LIBC}';
    procedure absent; external dll='{LIBC}';
    procedure beep; external dll='user32.dll';
    function apply(function g(x, y: real): real): real; begin apply := g(2, 3) end;
"""


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("write(power(2, 10):1:1, fabsf(-0.5):4:1, apply(power):4:1)", "1024.0 0.5 8.0"),
        ("write(frexp(48, i):1:2, i:2)", "0.75 6"),
        ("write(toupper('q'), isdigit(48), isdigit(65), labs(-7):2)", "Q    true   false 7"),
        ("u := 'ab'; strcat(u, 'cde'); write(u, strlen(u):2, length(u):2)", "abcde 5 5"),
        ("write(strerror(2), strtol('ff', null, 16):4)", "No such file or directory 255"),
        ("a[1] := 4; a[3] := 6; memcpy(z, a, sizeof(a)); write(z[1]:1, z[3]:2)", "4 6"),
        ("memset(addr(a[2]), 255, 4); write(a[1]:1, a[2]:3, a[3]:2)", "0 -1 0"),
        ("since.low := 86400 * 365 + 61; gmtime_r(since, when); write(when.year:1, when.minute:2)",
         "71 1"),
        ("at := calloc(2, 4); pi := at + 4; pi^ := 9; move(at, a, 8); write(a[2]:1); free(at)",
         "9"),
    ],
)  # fmt: skip
def test_external_routines(statements, expected):
    assert output(statements, EXTERNALS) == expected


@pytest.mark.skipif(sys.platform != "linux", reason="the names are those of Linux")
@pytest.mark.parametrize("limits", [{}, {"timeout": 60}])
def test_errno_and_the_thread_last_between_calls(limits):
    declarations = f"""{EXTERNALS}
        function errno: address; external dll='{LIBC}' name='__errno_location';
        function shut(descriptor: integer): integer; external dll='{LIBC}' name='close';
        function gettid: integer; external dll='{LIBC}';"""
    statements = """k := gettid; i := shut(-1); traperrors(false); reset(f, 'absent/file');
        at := errno; move(at, j, 4); write(j:1); i := 0; move(i, at, 4); i := labs(1);
        move(at, j, 4); write(j:2, gettid = k)"""
    assert output(statements, declarations, **limits) == f"{errno.EBADF} 0    true"


@pytest.mark.parametrize(
    ("statements", "options", "message"),
    [
        ("absent", {}, "has no routine 'absent'"),
        ("beep", {}, "cannot load the library 'user32.dll'"),
        ("memset(addr(i), 1, 6)", {}, "wrote beyond a variable of 4 bytes"),
        ("i := labs(1); pi := ptr(8); i := pi^", {}, "no variable at the address $8"),
        ("memset(addr(i), 1, 5000)", {}, "wrote beyond a variable of 4 bytes"),
        ("i := labs(1); pi := addr(i) + 100; pi^ := 0", {}, "no variable at the address"),
        ("i := labs(1); at := addr(i) - 16; move(a, at, 12)", {}, "no variable at the address"),
        ("i := labs(1)", {"sandbox": True}, "the sandbox does not allow calling native code"),
    ],
)
def test_faults_of_external_routines(statements, options, message):
    assert message in run_error(statements, EXTERNALS, **options).message


def test_what_c_prints_stays_in_order():
    source = (
        f"procedure puts(s: cstring); external dll='{LIBC}'; begin write(1); puts('a');"
        f"write(2) end."
    )
    assert spawn("run", "--lang", "pascal", "-e", source).stdout == "       1a\n       2"
