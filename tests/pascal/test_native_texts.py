"""The native twins of the routines for strings and numerals, against their originals."""

import math
import random

import pytest

from scriptlangs import RunError, pascal
from scriptlangs.pascal.backends.native.host.operations import Operations
from tests.pascal.test_turbo_numbers import random_real
from tests.support import fuzz_examples

pytestmark = pytest.mark.chooses_engine

# Five lines of the input have the operands for one round of all the calls.
IRIE = """program test(input, output);
var s, t, u, n: string; short: string[9]; c: char; i, j, w, p, k, code: integer; x, y: real;
  v: word;
begin
  while not eof do begin
    readln(i, j, w, p, k, x); c := chr(k); readln(s); readln(t); readln(u); readln(n);
    i := abs(i mod 50) + 1;
    CALLS
  end
end."""
TURBO = """{$mode objfpc}{$H+} uses sysutils, strutils, math;
type colour = (red, green, lightblue); sparse = (one = 1, five = 5);
var s, t, u, n, a, b: string; short: string[9]; c: char; i, j: int64; w, p, k, code: longint;
  x, y: double; e: extended; f: single; q: qword; small: shortint; v: word;
begin
  while not eof do begin
    readln(i, j, w, p, k, x); c := chr(k); readln(s); readln(t); readln(u); readln(n);
    e := x; f := 0; if not (abs(x) > 1e38) then f := x;
    CALLS
  end
end."""
IRIE_CALLS = {
    "parts": """
        write(copy(s, i), copy(s, i, j), pos(t, s), pos(t, s, i), pos(c, s), trim(s), reverse(s))
        u := s; insert(t, u, i); insert(t, u); write(u); insert(u, u, i); write(u)
        u := s; delete(u, i, j); write(u); delete(u, i); write(u)
        short := copy(s, 1, 5); insert(copy(t, 1, 4), short, i); delete(short, 2, j); write(short)
        write(countwords(s), countwords(s, t), copyword(s, i mod 4 + 1), copyword(s, i, t))
        write(copyword(s, i mod 3 + 1, t), copyword(s, i mod 3 + 1, j), copyword(s, i, j))
    """,
    "characters": """
        write(lowercase(s), uppercase(s), locase(c), upcase(c), hex(j))
        write(isalpha(c), isalphanum(c), isdigit(c), isxdigit(c), islower(c), isupper(c))
        write(isprint(c), isspace(c), s:i, (i > j):i mod 7 + 1)
    """,
    "numbers": """
        val(n, k, code); write(k, code); val(n, v, code); write(v, code)
        val(n, y, code); write(y:25, code)
        write(x, x:abs(w) + 1, x:abs(w) + 1:abs(p) + 1)
        str(x, u); write(u); str(x:i, u); write(u)
    """,
}
TURBO_CALLS = {
    "parts": """
        write(copy(s, i), copy(s, i, j), leftstr(s, i), rightstr(s, i), midstr(s, w, p))
        write(pos(t, s), ' ', pos(t, s, i), ' ', pos(c, s), ' ', posex(t, s, w), ' ', rpos(t, s))
        write(rposex(t, s, abs(p)), ' ', npos(t, s, p), ' ', lastdelimiter(t, s))
        write(isdelimiter(t, s, i), charinset(c, ['a'..'f', #200..#255]))
        write(trim(s), trimleft(s), trimright(s), copy2symb(s, c), copy2space(s))
        write(upcase(s), lowercase(s), upcase(c), lowercase(c), reversestring(s))
        write(stringofchar(c, w), space(abs(p)), dupestring(t, p))
        write(quotedstr(s), ansiquotedstr(s, c), trimset(s, ['a', c]), trimleftset(s, [' ']))
        write(posset(['b', c], s), ' ', possetex(t, s, w), ' ', s.trim([' ', c]))
        write(s.trimleft([' ', 'a']), s.trimright([c, 'a']), trimrightset(s, ['a', 'b']))
        write(padleft(s, w), padright(s, w), padcenter(s, w), addchar(c, s, w), addcharr(c, s, w))
        write(stuffstring(s, abs(w), abs(p), t), delchars(s, c), delspace(s))
    """,
    "changes": """
        a := s; insert(t, a, i); write(a, s); b := a; delete(a, i, j); write(a, b)
        a := s + '.'; for k := 1 to 9 do begin insert(t, a, w); delete(a, p, 2) end; write(a)
        a := s + '.'; insert(a, a, i); insert(copy(a, p, 3), a, w); write(a, ord(a[length(a) + 1]))
        a := s + '.'; delete(a, 1, p); write(a, ord(a[length(a) + 1])); appendstr(a, a); write(a)
        short := s; insert(t, short, i); write(short); delete(short, p, j); write(short)
        short := t; insert(short, short, p); write(short)
        a := s + '.'; write(copy2spacedel(a), '|', a, copy2symbdel(a, c), '|', a)
        a := s + '.'; b := a.insert(i mod 99, t); a := trim(a); a := copy(a, 2, 30); write(a, b)
        a := s + '.'; fmtstr(a, '%s%3s', [a, t]); write(a); fmtstr(a, '%0:s', [t]); write(a)
    """,
    "comparisons": """
        write(comparestr(s, u), ' ', comparetext(s, u), ' ', comparestr(t, s), samestr(s, u))
        write(ansicomparestr(s, u), ' ', ansicomparetext(s, u), sametext(s, u))
        write(startsstr(t, s), endsstr(t, s), containsstr(s, t))
        write(startstext(t, s), endstext(t, s), containstext(s, t))
        write(indexstr(t, ['a', u, 'A', '']), indextext(t, ['b', s, 'A']))
        write(matchstr(t, ['a', 'b']), matchtext(u, [t, s]))
        write(stringreplace(s, t, n, []), stringreplace(s, t, u, [rfreplaceall]))
        write(stringreplace(s, t, '', [rfignorecase]), replacestr(s, t, n), replacetext(s, t, n))
        write(wordcount(s, [' ', c]), extractword(p, s, [' ', c]), wordposition(p, s, [' ', 'a']))
        write(extractdelimited(p, s, [' ', c]), isemptystr(t, [' ', 'a']))
    """,
    "methods": """
        write(s.length, s.isempty, s.startswith(t, odd(i)), s.endswith(t, odd(i)), s.contains(t))
        write(s.indexof(t), s.indexof(t, i), s.lastindexof(t), s.countchar(c), s.replace(t, n))
        write(s.substring(i), s.substring(i, j), s.remove(i), s.remove(i, j), s.toupper, s.trim)
        write(s.padleft(w, c), s.padright(w), s.join(t, [s, '', u]), s.equals(u), s.compareto(u))
        for a in splitstring(s, t) do write(a, '|'); for a in s.split([' ', c]) do write(a, '|')
        for a in s.split(t, tstringsplitoptions(k mod 3)) do write(a, '|')
        for a in s.split([t, 'ab', ''], tstringsplitoptions(k mod 3)) do write(a, '|')
        for a in t.split(['a', ' '], tstringsplitoptions(k mod 3)) do write(a, '|')
    """,
    "integers": """
        q := qword(i); write(inttostr(i), inttostr(q), q.tostring, booltostr(i > j, w > p))
        write(inttohex(i, p), inttohex(w, p), inttohex(i), inttohex(w), inttohex(shortint(w)))
        write(hexstr(i, abs(p)), hexstr(w, abs(p)), octstr(i, abs(p)), octstr(w, abs(p)))
        write(binstr(i, abs(p)), inttobin(w, p), inttohex(word(w)), (i > j).tointeger)
        val(n, i, code); write(i, ' ', code); val(n, q, code); write(q, ' ', code)
        val(n, small, v); write(small, ' ', v); val(n, v); write(v)
        write(strtoint(n), ' ', strtoint64(n), ' ', strtodword(n), ' ', strtoqword(n))
        write(strtointdef(n, w), ' ', strtoint64def(n, j), ' ', strtoqworddef(n, 7))
        write(trystrtoint(n, k), k, trystrtoqword(n, q), q)
        write(colour(abs(p) mod 3), colour(abs(p) mod 3):w, sparse(1 + 4 * ord(odd(w))))
        write(colour(abs(p) mod 5), sparse(abs(p) mod 7))
    """,
    "reals": """
        write(x, x:w, x:w:p, e, e:w, e:w:p, f, f:w, f:w:p)
        write(floattostr(x), ' ', floattostr(e), ' ', floattostr(f), ' ', floattostr(i))
        write(floattostrf(x, tfloatformat(k mod 5), w, p), floattostrf(e, fffixed, w, p))
        write(floattostrf(f, tfloatformat(k mod 3), w, p), floattostrf(i, fffixed, w, p))
        val(n, y, code); write(y, code); val(n, e); write(e); val(n, f, v); write(f, v)
        write(strtofloatdef(n, x), trystrtofloat(n, y), y, strtofloat(n))
        decimalseparator := c; write(floattostr(x), strtofloatdef(n, 1), format('%f', [x]))
        decimalseparator := '.'; thousandseparator := c; write(strtofloatdef(n, 1))
        thousandseparator := ','
    """,
    "format": """
        write(format('%d|%5d|%-5d|%.4d|%u|%x|%8.3X|%%|%3%', [w, i, w, i, w, w, i]))
        write(format('%*d|%-*.*u|%.*x|%d', [w, w, w, p, i, p, w, qword(i)]))
        write(format('%s|%8s|%-8s|%.2s|%*.*s|%3s|%.s', [s, t, t, s, w, p, s, c, c]))
        write(format('%f|%g|%e|%10.3f|%.*f|%.*g|%.*e', [x, x, x, e, p, e, p, e, p, f]))
        write(format('%n|%m|%0:g', [x, x]))
        write(format('%' + copy(n, 1, 3) + 'd', [w, w]), format('%0000000000005d', [w]))
        write(format(s + '%' + c + t, [w]), format('%' + c, [s]), format('%' + c, [x]))
    """,
}
GUARDS = {
    "irie": "{}",
    "turbo": "try {} except on error: exception do write(error.classname, error.message) end",
}
EDGES = [0, 1, -1, 2**31 - 1, -(2**31), 2**32 - 1, 2**32, 2**63 - 1, -(2**63), 2**63, 2**64 - 1]


def random_text(chance, sizes):
    alphabet = chance.choice([b"aAb ", b"ab", b"azAZ@[`{_' \t\1\x80\xc1\xe1\xff"])
    return bytes(chance.choices(alphabet, k=chance.choice(sizes)))


def random_numeral(chance):
    edge = chance.choice(EDGES) + chance.randint(-1, 1)
    return chance.choice([
        f"{chance.choice(['', ' ', '+', '00'])}{edge}",
        chance.choice(["${:x}", "-0X{:X}", "%{:b}", "&{:o}", "{}0"]).format(abs(edge)),
        "".join(chance.choices("0019.e+-$xa_ ,\t", k=chance.randrange(6))),
        repr(random_real(chance, 8)),
        f"{chance.getrandbits(chance.randint(1, 70))}e{chance.randint(-330, 310)}",
        f"{(chance.getrandbits(53) | 2**53 | 1) * 25 + chance.randint(-1, 1)}e-2",  # near a tie
    ]).encode()  # fmt: skip


def random_round(chance, bits):
    edges = [each for each in EDGES if abs(each + 0.5) <= 2 ** (bits - 1) and each < 2**63]
    i, j = (chance.choice([chance.randint(-2, 12)] * 3 + [chance.choice(edges)]) for _ in "ij")
    width, places = (chance.randint(-2, chance.choice([6, 6, 30, 250])) for _ in "wp")
    char = chance.choice([chance.randrange(256), chance.choice(b"ab ,.1dsfgxe%")])
    while not math.isfinite(real := random_real(chance, 8)) and bits == 32:
        pass
    text = random_text(chance, [0, 1, 5, 9, 15, 16, 17, 33, 60])
    like = chance.choice([text, text.swapcase(), text[:-1], text[:4] + b"B"])
    numbers = f"{i} {j} {width} {places} {char} {real!r}".encode()
    return [numbers, text, random_text(chance, [0, 1, 1, 2, 3]), like, random_numeral(chance)]


def assert_engines_agree(frame, lines, dialect):
    calls = [line.strip() for line in lines.strip().splitlines()]
    guard = GUARDS[dialect]
    source = frame.replace(
        "CALLS", "".join(f"{guard.format(each)}; write('<#>');" for each in calls)
    )
    chance, bits = random.Random(lines), 64 if dialect == "turbo" else 32
    rounds = [random_round(chance, bits) for _ in range(fuzz_examples(300))]
    input = b"".join(line + b"\n" for each in rounds for line in each)
    native, python = (
        pascal.run(source, input, dialect=dialect, engine=engine).stdout.split("<#>")[:-1]
        for engine in ("native", "python")
    )
    cases = [(call, operands) for operands in rounds for call in calls]
    results = zip(native, python, cases, strict=True)
    assert next((each for each in results if each[0] != each[1]), None) is None


@pytest.mark.parametrize("topic", IRIE_CALLS)
def test_iries_routines(topic):
    assert_engines_agree(IRIE, IRIE_CALLS[topic], "irie")


@pytest.mark.parametrize("topic", TURBO_CALLS)
def test_turbos_routines(topic):
    assert_engines_agree(TURBO, TURBO_CALLS[topic], "turbo")


@pytest.mark.parametrize(
    "statement",
    [
        "s := copy(s, i)",
        "s := copy(s, i, 2)",
        "i := pos('a', s, i)",
        "insert('a', s, i)",
        "delete(s, i)",
        "s := copyword(s, i)",
        "s := copyword(s, i, ',')",
        "s := copyword(s, i, 2)",
        "insert(s, s)",
    ],
)
def test_iries_errors(statement):
    source = f"program p; var s: string[5]; i: integer; begin s := 'abc'; i := 0; {statement} end."
    messages = []
    for engine in ("native", "python"):
        with pytest.raises(RunError) as caught:
            pascal.run(source, dialect="irie", engine=engine)
        messages.append(str(caught.value))
    assert messages[0] == messages[1]


@pytest.mark.parametrize(
    ("frame", "topics", "dialect", "expected"),
    [
        (IRIE, IRIE_CALLS, "irie", set()),
        # A single for `val`, an index or `%n` in a pattern, and an unusual separator.
        (TURBO, TURBO_CALLS, "turbo", {"val_real", "fill", "filled", "of_double", "to_real"}),
    ],
    ids=["irie", "turbo"],
)
def test_ordinary_operands_stay_in_the_module(frame, topics, dialect, expected, monkeypatch):
    asked, prepare = set(), Operations.prepare

    def note(operations, node, results):
        asked.add(node.operation)
        return prepare(operations, node, results)

    monkeypatch.setattr(Operations, "prepare", note)
    calls = [line for lines in topics.values() for line in lines.strip().splitlines()]
    source = frame.replace("CALLS", ";".join(map(GUARDS[dialect].format, calls)))
    input = b"3 2 12 5 100 2.675\nab cd\nb\nAB CD\n125\n"
    pascal.run(source, input, dialect=dialect, engine="native")
    assert {each.split(".")[-1] for each in asked if not each.startswith("file.")} == expected
