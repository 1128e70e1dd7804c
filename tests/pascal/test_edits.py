"""Strings, sets and lists that change in place, beside Python's own."""

import random

import pytest

from scriptlangs import pascal
from scriptlangs.pascal.library import lists
from scriptlangs.pascal.runtime import drafts
from tests.pascal.helpers import output, run_error
from tests.support import fuzz_examples

SEEDS = range(fuzz_examples(2))
PLACES = ["u", "a[1]", "a[2]", "r.v", "q.v"]
VARIABLES = "u: kind; a: array[1..2] of kind; r, q: record v: kind end;"


@pytest.fixture(autouse=True)
def all_are_long(monkeypatch):
    monkeypatch.setattr(drafts, "LONG_TEXT", 2)
    monkeypatch.setattr(drafts, "_NOTE_SIZE", 1)
    monkeypatch.setattr(drafts, "LARGE_SET", 0)
    monkeypatch.setattr(lists, "_LONG", 1)


def copies(chance, model, place):
    """Ways to keep a value that a later edit must not change."""
    other = chance.choice(PLACES)
    return [(f"{other} := {place}", other, model[place]), ("q := r", "q.v", model["r.v"])]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("dialect", ["irie", "turbo"])
def test_strings(dialect, seed):
    chance, model = random.Random(seed), dict.fromkeys(PLACES, "")
    statements, expected = [], []
    for _ in range(150):
        s = chance.choice(PLACES)
        old, word = model[s], "".join(chance.choices("abcdefgh", k=chance.randint(1, 12)))
        i, n = chance.randint(0, len(old) + 1), chance.randint(0, 3)
        steps = [
            (f"{s} := {s} + '{word}' + '.'", s, f"{old}{word}."),
            (f"add({s}, '{word}')", s, old + word),
            (f"if keeps({s}) then {s} := {s} + '+'", s, old + "+"),
            (f"insert('{word}', {s}, {i + 1})", s, old[:i] + word + old[i:]),
            (f"insert(copy({s}, 1, 3), {s}, {i + 1})", s, old[:i] + old[:3] + old[i:]),
            (f"delete({s}, {i + 1}, {n})", s, old[:i] + old[i + n :]),
            (f"{s} := copy({s}, {n + 1}, length({s}) - 2)", s, old[n:][: max(len(old) - 2, 0)]),
            *[(f"{s}[{i + 1}] := 'X'", s, f"{old[:i]}X{old[i + 1 :]}")] * (i < len(old)),
            *[(f"setlength({s}, {i})", s, old[:i])] * (dialect == "turbo" and i <= len(old)),
            *copies(chance, model, s),
        ]
        statement, changed, model[changed] = chance.choice(steps)
        statements.append(statement)
        if chance.random() < 0.3:
            s = chance.choice(PLACES)
            statements.append(f"writeln(pos('c', {s}):1, ' ', ord({s} = u):1, ' ', {s})")
            expected.append(f"{model[s].find('c') + 1} {model[s] == model['u']:d} {model[s]}")
    source = f"""program p; type kind = {"ansistring" if dialect == "turbo" else "string[9000]"};
        var {VARIABLES}
        procedure add(var s: kind; more: string); begin s := s + more end;
        function keeps(s: kind): boolean; begin s := s + '?'; s[1] := '!'; keeps := s <> '' end;
        begin {"; ".join(statements)} end."""
    assert pascal.run(source, dialect=dialect).stdout.splitlines() == expected


def test_a_long_string_as_a_queue():
    source = """{$H+} var s, kept: string; i, sum: longint;
        begin
          for i := 0 to 9999 do s := s + chr(i mod 200);
          for i := 0 to 29999 do begin
            if ord(s[1]) <> i mod 200 then halt(1);
            if odd(i) then delete(s, 1, 1) else s := copy(s, 2, 20000);
            s := s + chr(i mod 200); if i mod 7001 = 0 then kept := s
          end;
          delete(s, 1, 2); setlength(s, 20000);
          write(ord(s[1]), ' ', ord(kept[1]), ' ', length(kept))
        end."""
    assert pascal.run(source, dialect="turbo").stdout == "2 5 10000"


def test_a_long_string_grows_near_its_start():
    source = """{$H+} var s, kept: string; i: longint;
        begin
          s := stringofchar('.', 5000);
          for i := 0 to 2999 do begin
            insert(copy('abcde', 1, i mod 6), s, i mod 50 + 1);
            if i mod 7 = 0 then s := s + 'z';
            if i mod 11 = 0 then delete(s, 1, 2);
            if i mod 501 = 0 then insert(copy(s, 2, 3), s, 1);
            if i = 2000 then kept := s
          end;
          writeln(s); writeln(kept)
        end."""
    text = "." * 5000
    for i in range(3000):
        text = text[: i % 50] + "abcde"[: i % 6] + text[i % 50 :] + "z" * (i % 7 == 0)
        text = text[2:] if i % 11 == 0 else text
        text = text[1:4] + text if i % 501 == 0 else text
        if i == 2000:
            kept = text
    assert pascal.run(source, dialect="turbo").stdout.split() == [text, kept]


def test_an_edited_string_serves_the_whole_library():
    source = """{$mode objfpc}{$H+} uses sysutils, strutils;
        var a: array of string; c: array[1..3] of char; e: Exception; s: string;
        procedure shout(var c: char); begin c := upcase(c) end;
        begin
          setlength(a, 2); a[0] := 'ab'; a[0] := a[0] + 'cd'; a[1] := a[0]; a[1][1] := 'x';
          writeln(s.Join(',', a), IndexStr('xbcd', a), IndexText('ABCD', a));
          move(a[1][2], c, 3); shout(a[0][2]); a[1] := a[1] + 'e'; fillchar(a[1][1], 2, '-');
          for s in a do writeln(s, c);
          writeln(UpperCase(RandomFrom(a[1..1])));
          e := Exception.Create('it'); e.Message := e.Message + ' failed';
          try raise e except on x: Exception do writeln(x.Message) end
        end."""
    expected = ["abcd,xbcd10", "aBcdbcd", "--cdebcd", "--CDE", "it failed"]
    assert pascal.run(source, dialect="turbo").stdout.splitlines() == expected


@pytest.mark.parametrize(
    ("statements", "message"),
    [
        ("u := u + 'ab'", "5001 characters does not fit"),
        ("insert('ab', u, 7)", "5001 characters does not fit"),
        ("delete(u, 0, 1)", "position 0 is too small"),
        ("u[5000] := 'a'", "outside the string, whose length is 4999"),
        ("i := 1001; z := z + [5, i]", "set member 1001 is outside"),
        ("i := 1001; z := z - [5] + [990..i]", "set member 1001 is outside"),
    ],
)
def test_an_edit_is_checked(statements, message):
    start = "z := [1..900]; for i := 1 to 4999 do u := u + 'a';"
    assert message in run_error(start + statements, "u: string[5000]; z: set of 1..1000;").message


def test_edited_values_are_stored(folder):
    declarations = "r, q: record u: string[5000]; z: set of 0..999 end; g: binary;"
    statements = """r.u := 'ab'; r.u := r.u + 'c'; r.z := [1..20]; r.z := r.z - [2];
        rewrite(g, 'g'); write(g, r); reset(g); read(g, q); write(q.u, q.z = [1, 3..20])"""
    assert output(statements, declarations) == "abc    true"


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("base", ["0..999", "integer"])
def test_sets(base, seed):
    chance, model = random.Random(seed), dict.fromkeys(PLACES, frozenset(range(10, 50)))
    statements, expected = [f"{each} := [10..49]" for each in PLACES], []
    for _ in range(100):
        s, t = chance.choices(PLACES, k=2)
        old, i, j = model[s], chance.randrange(60), chance.randrange(60)
        steps = [
            (f"{s} := {s} + [i]", s, old | {i}),
            (f"{s} := [i] + {s}", s, old | {i}),
            (f"{s} := {s} - [i] - [j]", s, old - {i, j}),
            (f"{s} := {s} - [i] + [j]", s, old - {i} | {j}),
            (f"{s} := {s} + [3] - [j]", s, (old | {3}) - {j}),
            (f"{s} := {s} + [i..i + 3] + [7]", s, old | {*range(i, i + 4), 7}),
            (f"{s} := {s} - [i..i + 2]", s, old - {*range(i, i + 3)}),
            (f"{s} := {s} + {t}", s, old | model[t]),
            (f"{s} := {s} - {t} * [i..j]", s, old - (model[t] & {*range(i, j + 1)})),
            *copies(chance, model, s),
        ]
        statement, changed, model[changed] = chance.choice(steps)
        statements.append(f"i := {i}; j := {j}; {statement}")
        if chance.random() < 0.3:
            statements.append(f"write(ord({t} <= u):1, ord({t} = u):1); show({t})")
            facts = f"{model[t] <= model['u']:d}{model[t] == model['u']:d}"
            expected.append(facts + "".join(f"{each:3}" for each in sorted(model[t])))
    declarations = f"""type kind = set of {base}; var {VARIABLES}
        procedure show(s: kind);
        begin
          k := 0;
          while s <> [] do begin if k in s then write(k:3); s := s - [k]; k := k + 1 end; writeln
        end;"""
    assert output("; ".join(statements), declarations).splitlines() == expected


@pytest.mark.parametrize("base", ["-200..2999", "integer"])
def test_a_few_members_beside_a_large_set(base):
    declarations = f"""type any = set of integer; var big, few: set of {base};
        function weight(s: any): integer; var n, sum: integer;
        begin sum := 0; for n := i to i + 80 do if n in s then sum := sum + n; weight := sum end;"""
    statements = """for i := 2999 downto -200 do if i mod 7 < 5 then big := big + [i];
        for i := -270 to 3010 do begin
          few := [i..i + 2, i + 5..i + 80] * big;
          writeln(ord([i] <= big), ord(big >= [i..i + 3, i + 7]), ord(few <= big), weight(few),
            weight(big * [i..i + 64]), weight([i, i + 2..i + 9] - big), ord([i..i - 1] <= big))
        end"""
    big, expected = {each for each in range(-200, 3000) if each % 7 < 5}, []
    for i in range(-270, 3011):
        few = {*range(i, i + 3), *range(i + 5, i + 81)} & big
        parts = few, big & {*range(i, i + 65)}, {i, *range(i + 2, i + 10)} - big
        expected += [i in big, big >= {*range(i, i + 4), i + 7}, 1, *map(sum, parts), 1]
    assert [*map(int, output(statements, declarations).split())] == expected


@pytest.mark.parametrize("seed", SEEDS)
def test_lists(seed):
    chance, model = random.Random(seed), list(range(1, 31))
    statements, expected = ["new(l); for i := 1 to 30 do insert(i, l)"], []
    for value in range(100, 400):
        i = min(chance.choice([0, 0, 1, chance.randint(0, 99), 999]), len(model))
        match chance.randrange(6):
            case 0 | 1:
                statements.append(f"insert({value}, l, {i + 1})")
                model.insert(i, value)
            case 2:
                statements.append(f"insert({value}, l)")
                model.append(value)
            case 3 | 4:
                statements.append(f"delete(l, {i + 1}, {(n := chance.randint(0, 4))})")
                del model[i : i + n]
            case _:
                statements.append("show")
                expected.append("".join(f"{each:4}" for each in model))
                model = [each + 1 for each in model]
    declarations = """l: list of integer;
        procedure show; var k: integer;
        begin for k := 1 to length(l) do begin write(l[k]:4); inc(l[k]) end; writeln end;"""
    assert output("; ".join(statements), declarations).splitlines() == expected
