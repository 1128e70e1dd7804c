"""What the manual says of each command, apart from files and the terminal."""

import re
import time

import pytest

from scriptlangs import RunError, stril
from scriptlangs.stril.commands import COMMANDS

FULL = "x" * 127
PARTS = "w<|0/|1/|2"


def rows(*cases):
    return pytest.mark.parametrize(("code", "expected"), cases)


def output(code, input=None):
    return stril.run(code, input, timeout=20).stdout


def test_there_are_38_commands():
    assert sorted(COMMANDS) == sorted("+-0123456789abcdefghijklmnopqrstuvwxyz")


@rows(
    ("w<a,w<b\nw<c\r\nw<d\rw<e", "abcde"),
    ("Note,w<a,|a is not a command,# nor this, w<indented,w<b", "ab"),
    ("h<\\0,these words, and these, never run\nw<a", "a"),
    ("h<\\0 so can these\nw<a", "a"),
    ("w<a,e<9\nwords after the exit", "a"),
    ("a|a<x,d|malformed,w<a", "a"),
    ("a|a<x,,w<a", "a"),
    ("a|a<x,Comment,w<a", "a"),
    ("a|a<x\nw<a\nw<b", "b"),
    ("a|a<x,\nw<a", "a"),
    ("a|a<x\r\n\r\nw<a", "a"),
    ("a|a<x,a|a<y,a|a<z,,w|a", "xz"),
    ("w<a,a|a<x", "a"),
    ("", ""),
)
def test_statements(code, expected):
    assert output(code) == expected


@rows(
    (r"w<\0\1\9\a\d\v\w", "\0\1\t\n\r\x1f "),
    (r"w<\rc", "\x1bc"),
    (r"w<one\x two ", "one, two "),
    (r"w<\\a \y \A \|", r"\a \y \A \|"),
    ("w<end\\", "end\\"),
    (r"d|a<\\a,w|a", r"\a"),
    (r"d|a<\\a,d|b|a,w|b", "\n"),
    (r"d|4<\\x,d|b,w|b", ","),
    (r"d|a<\\a,d|b<,a|b|a,,w|b", r"\a"),
    (r"a|b<\a,,w|b", "\n"),
)
def test_backslash_codes(code, expected):
    assert output(code) == expected


@rows(
    ("d|'<first,w|4", "first"),
    ("u<k,d|'<set,w|k,w", "setset"),
    ("d|k<wine,u<k,u,d|'<here,w|w", "here"),
    ("d|k<wine,u|k,d|'<here,w|w", "here"),
    (r"d|8<x,d|y<next,u|8,+|8<\1,,u|8,w", "next"),
    ("d|4<cur,d|a,w|a", "cur"),
    ("d|a<new,d|'|a,w", "new"),
    ("d|a<old,d|a<,w<[|a]", "[]"),
    ("d|a<old,d|a|b,w<[|a]", "[]"),
    (f"d|a<{FULL},w|a", FULL),
    (f"d|a<{FULL[1:]},a|a<x,w<no,a|a<y,w<full:,w|a", "full:" + FULL),
)
def test_variables(code, expected):
    assert output(code) == expected


@rows(
    ("d|a<1,d|b<(|a),w|b", "(1)"),
    ("d|a<1,d|4<(|a),w", "(1)"),
    ("d|a<1,d|b<(|a),w<|b", "(|a)"),
    ("d|a<1,d|b<|a,d|c<|b,w|c", "|a"),
    ("d|4<cur,d|b<|'!,w|b,w<|'", "cur!cur"),
    ("d|a<1,w<| |A ||a |", "| |A |1 |"),
    ("d|a<1,d|b<| |A ||a |,w|b", "| |A |1 |"),
    ("w<,w|a,w", ""),
    (f"w<{FULL}{FULL}", FULL * 2),
)
def test_write(code, expected):
    assert output(code) == expected


@pytest.mark.parametrize("form", ["<{}", "|v", "", "|'"])
@pytest.mark.parametrize(
    ("before", "command", "value", "after", "expected"),
    [
        (r"d|a<\4", "+|a", r"\5", ",n|a|a,,w|a", "9"),
        (r"d|a<\7", "-|a", r"\5", ",n|a|a,,w|a", "2"),
        ("d|a<x", "a|a", "yz", ",w|a", "xyz"),
        (r"d|a<\2", "c|a", "lemon", "," + PARTS, "le/m/on"),
        ("", "d|a", "set", "w|a", "set"),
        ("d|a<mnopqr", "m|a", "op", "," + PARTS, "mn/op/qr"),
        ("d|a<mnopqr", "l|a", "no", "," + PARTS, "/mn/opqr"),
        ("d|a<mnopqr", "g|a", "no", "," + PARTS, "mn/op/qr"),
        ("", "n|a", "Az", ",w|a", "65"),
        ("", "s|a", "066", ",w|a", "B"),
        ("", "q|a", "seven..", ",n|a|a,,w|a", "7"),
        ("", "h", r"\1", "w<a\nw<b\nw<c", "c"),
        ("d|c<x", "u", "c", "w", "x"),
        ("d|a<mnop", "v", "2", "m|a<z,," + PARTS, "/m/nop"),
        ("", "z", ";", "r|a,,w|a", "in;"),
        ("", "w", "text", "", "text"),
        ("", "x", "echo shell", "", "shell\n"),
        ("", "y", r"\0", "w<awake", "awake"),
        (r"d|a<\1,3,w<x,-|a<\1,e<9", "j", "3", "", "xx"),
        ("", "e", "9", "w<never", ""),
        ("d|a<f", "f|a", "3", "o<3,w<kept,o<1,i<3,r,,w", "kept"),
        ("d|a<f,f|a<3", "o", "3", "w<kept,o<1,i<3,r,,w<[|']", "[kept]"),
        ("d|a<f,f|a<3,o<3,w<w<ran,o<1", "i", "3", "r,,w", "w<ran"),
        ("d|a<f,f|a<3,o<3,w<w<ran,o<1", "p", "3", "", "ran"),
        (r"d|a<f,f|a<3,o<3,w<1\a2\a,o<1,i<3,e<3", "t", "3", "r,,w", "1"),
        (r"d|a<f,f|a<3,o<3,w<1\a2\a,o<1,i<3,e<3", "b", "3", "r,,w", "2"),
    ],
)
def test_each_form_of_argument(before, command, value, after, expected, form):
    code = f"d|v<{value},u<v,{before},{command}{form.format(value)},{after}"
    assert output(code, "in;put") == expected


@rows(
    (r"d|a<},+|a<\1,w<failed,w|a", "~"),
    (r"d|a<~,+|a<\1,w<failed,w|a", "failed~"),
    (r"d|a<é,+|a<\0,w<not ASCII", "not ASCII"),
    (r"d|a<\0,+|a<1,,n|a|a,,w|a", "49"),
    (r"d|a<art,+|a<\2,,w|a", "crt"),
    (r"d|a<A,-|a<A,w<failed,n|a|a,,w|a", "0"),
    (r"d|a<A,-|a<B,w<failed,w|a", "failedA"),
    ("s|a<126,w<failed,w|a,s|a<0,w<failed,w|a", "~\0"),
    ("d|a<old,s|a<127,w<1,s|a<-1,w<2,s|a<1x,w<3,s|a< 1,w<4,w|a", "1234old"),
    ("d|a<old,n|a<é,w<failed,w|a", "failedold"),
    ("d|a<old,q|a|b,w<empty,w|a", "empty\0"),
    ("q|a|a,w<empty,w|a", "empty\0"),
    (f"q|a<{FULL},w<failed,w|a", "\x7f"),
    ("q|a<é,,w|a", "\2"),
    (r"d|a<melon,q|n|a,,-|n<\1,,c|n|a,,w|1", "n"),
)
def test_numbers(code, expected):
    assert output(code) == expected


@rows(
    ("d|a<banana,m|a<an", "b/an/ana"),
    ("d|a<banana,m|a<banana", "/banana/"),
    ("d|a<banana,m|a<x", "no0/1/2"),
    ("d|a<b,m|a<ba", "no0/1/2"),
    ("d|a<b,m|a<b", "0/1/2"),
    ("d|a<b,l|a<c", "0/1/2"),
    ("d|a<b,g|a<b", "no0/1/2"),
    ("d|a<b,g|a<a", "0/1/2"),
    ("m|a<b", "no0/1/2"),
    ("d|a<banana,m|a|b", "no0/1/2"),
    ("d|a<banana,m|a<", "no0/1/2"),
    ("d|a<aé,g|a<~", "a/\udcc3/\udca9"),
    ("d|2<left=right,m|2<=", "left/=/right"),
    ("d|a<left=right,d|0<=,m|a|0", "left/=/right"),
    ("v<2,d|a<mnopqr,m|a<zz", "/mn/opqr"),
    ("v<2,d|a<mnopqr,l|a<aa", "/mn/opqr"),
    ("v<2,d|a<mnopqr,g|a<zz", "/mn/opqr"),
    ("v<2,d|a<mn,m|a<zzz", "no0/1/2"),
    ("v<0,d|a<mnopqr,m|a<mno", "m/nop/qr"),
    ("v<0,d|a<mnopqr,l|a<mno", "/mno/pqr"),
    ("v<0,d|a<mnopqr,g|a<mno", "/mno/pqr"),
    ("v<0,d|a<m,m|a<m", "no0/1/2"),
    ("v<0,d|a<m,l|a<n", "no0/1/2"),
    ("v<0,d|a<n,g|a<m", "no0/1/2"),
    ("v<0,v<1,d|a<m,m|a<m", "0/1/2"),
    (r"d|a<\0,c|a<x", "/x/"),
    (r"d|a<\3,c|a<pear", "pea/r/"),
    (r"d|a<\4,c|a<pear", "no0/1/2"),
    (r"d|a<\0,c|a<", "no0/1/2"),
    (r"d|0<\1,d|1<fig,c|0|1", "f/i/g"),
)
def test_splitting(code, expected):
    assert output(f"d|0<0,d|1<1,d|2<2,{code},w<no,{PARTS}") == expected


@rows(
    ("h<\\0,w<a\nw<b", "b"),
    ("h<\\0\nw<a\nw<b", "ab"),
    ("h<\\1\r\nw<a\r\nw<b", "b"),
    ("h<1,w<a\n" + "w<b\n" * 49 + "w<c", "c"),
    ("w<a,h<\\9,w<b\nw<c", "a"),
    ("d|n<\\2,1,w<x,-|n<\\1,h<\\0,j<1\nw<.", "xxx."),
    ("w<x,a|n<1,,m|n<111,j<4,w<.", "xxx."),
    ("d|a<1,0,d|b<1,1,w<|a|b ,+|b<\\1,,g|b<2,j<1,+|a<\\1,,g|a<2,j<0", "11 12 21 22 "),
    ("1,w<a,1,w<b,a|n<1,,m|n<11,j<1", "abb"),
    ("d|n<\\1,1," + "w<x," * 250 + "-|n<\\1,e<9,j<1", "x" * 500),
)
def test_hurdles_and_jumps(code, expected):
    assert output(code) == expected


@pytest.mark.parametrize(
    ("before", "input", "expected"),
    [
        ("", "ab\n\ncd", [("ab", 3), ("", 1), ("cd", 2)]),
        ("", "a\\a\r\n\0\udcff", [("a\\a\r", 5), ("\0\udcff", 2)]),
        ("", FULL[1:] + "\n", [(FULL[1:], 127)]),
        ("", FULL + "\n", [(FULL, 127), ("", 1)]),
        ("", FULL * 2 + "y\nz", [(FULL, 127), (FULL, 127), ("y", 2), ("z", 1)]),
        (r"z<\w", "a bc\nd  ", [("a ", 2), ("bc", 3), ("d ", 2), (" ", 1)]),
        (r"z:<\w", "a b", [("a ", 2), ("b", 1)]),
        (r"z<\w,z<\a", "a b\n", [("a b", 4)]),
        ("", "", []),
    ],
)
def test_read(before, input, expected):
    pieces = "".join(f"[{text}]{chr(count)}" for text, count in expected)
    assert output(before + ",1,r|a,e<9,w<[|a]|3,j<1", input) == pieces


def test_a_read_that_fails_changes_nothing():
    assert output("r,,r,w<end:,w<|4|3", "a\n") == "end:a\2"


def test_the_count_tells_whether_a_newline_was_read():
    code = r"1,r|l,e<9,w<|l,q|n|l,,g|3|n,j<1,w<$,j<1"
    assert output(code, "one\ntwo") == "one$two"


def test_key_takes_one_byte_and_skips_nothing():
    assert output("d|3<3,k|a,k,k|b,d|c<old,k|c,w<|a/|4/|b/|c/|3", "a\nb") == "a/\n/b//3"


def test_lines_that_cross_the_blocks_of_the_input():
    text = "".join(f"{'ab' * (number % 150)}{number}\n" for number in range(3000))
    assert output(r"1,r,e<9,w<|',q|n,,g|3|n,j<1,w<\a,j<1", text) == text


def test_zones_that_cross_the_blocks_of_the_input():
    text = "".join(f"{'ab' * (number % 90)} {number}  x\n" for number in range(3000)) + "y z"
    pieces = re.findall("[^ \n]{0,126}[ \n]|[^ \n]{1,127}", text)
    wanted = "".join(piece.removesuffix("\n") + "/" for piece in pieces)
    assert output(r"z<\w,1,r,e<9,w<|'/,j<1", text) == wanted


def test_shell_keeps_the_output_in_order_and_expands_nothing(folder):
    result = stril.run("d|a<no,w<1,x<printf '2|a'; echo err >&2; exit 3,w<3")
    assert result == ("12|a3", "err\n", 0)
    (folder / "old").write_text("text")
    output(r"d|o<old,d|c<mv\w,a|c|o,,a|c< new,,x|c")
    assert (folder / "new").read_text() == "text"


def test_yawn_waits_for_true_seconds():
    started = time.monotonic()
    assert output(r"y<\1,w<awake") == "awake"
    assert time.monotonic() - started >= 1


ERRORS = {
    "syntax": "d,d<x,d|A<x,da,w|a|b,w|,wx,w|a ,1|a,5<x,r<x,k<x,m|a|b|c",
    "parameter": r"h<,h,y<,u,u<A,v<3,v<\1,j<x,j<10,z<,z<ab,x<,x<\0,h<é,y<é,"
    "+|a<x,-|0|a,c|a<x,n|a|b,s|a<,i<1,i<3,o<0,o<3,t<0,e<1,b<0,t<3,j<5,f|0<2,f|a<0,"
    f"d|0<{FULL}x,c|0<{FULL}x,q|0<{FULL}x",
    "launch": "p<3,p<1",
}


@pytest.mark.parametrize(
    ("kind", "statement"), [(kind, each) for kind in ERRORS for each in ERRORS[kind].split(",")]
)
def test_errors(kind, statement):
    with pytest.raises(RunError) as caught:
        stril.run(f"w<before\r\nw<é,{statement},w<after")
    error = caught.value
    assert error.message.startswith(f"{kind} error in '{statement[0]}' (")
    assert ", slot 9: " in error.message
    assert (error.line, error.column, error.result.stdout) == (2, 5, "beforeé")
