"""The Turbo dialect's bytes: typed files, `sizeof`, `fillchar` and `move`, against Free Pascal."""

import random

import pytest

from scriptlangs import pascal
from tests.pascal import fpc
from tests.support import ROOT, fuzz_examples

FIXTURES = ROOT / "tests/pascal/fixtures"
RECORDS = (FIXTURES / "turbo-records.inc").read_text()
WRITTEN_BY_FPC = FIXTURES / "turbo-records-1.dat"  # by `store`, with fpc 3.2.2 on x86-64 Linux
LISTING = (
    "TRUE -1 -300 item1 4000000001 -5000000000 18446744073709551615"
    " 0.25 -0.125 1024.5 1 FALSE TRUE -1 0 199 0.5\n"
    "FALSE -2 -600 item2 4000000002 -10000000000 18446744073709551615"
    " 0.50 -0.250 2049.0 2 TRUE FALSE 0 -2 199 3x65535\n"
)


def run(source):
    return pascal.run(source, dialect="turbo").stdout


def test_the_bytes_of_a_negative_zero_have_its_sign():
    source = """var both: record case byte of 0: (x: double); 1: (bits: qword) end;
        begin both.x := 0; both.x := -both.x; write(both.bits) end."""
    assert run(source) == str(1 << 63)


def test_the_stored_format_stays(folder):
    (folder / "old").write_bytes(WRITTEN_BY_FPC.read_bytes())
    assert run(f"{RECORDS} begin list('old'); store('new') end.") == LISTING
    assert (folder / "new").read_bytes() == WRITTEN_BY_FPC.read_bytes()


@pytest.mark.parametrize("mode", ["fpc", "tp", "delphi"])
def test_files_are_exchanged_with_fpc(folder, mode):
    start = f"{{$mode {mode}}} {RECORDS}"
    run(f"{start} begin store('ours') end.")
    theirs = fpc.build(f"{start} begin list('ours'); store('theirs') end.", folder)()
    assert theirs.stdout.decode() == run(f"{start} begin list('theirs') end.") == LISTING


# Any bytes make a value of these, and come back from it unchanged.
PLAIN = ["byte", "shortint", "char", "smallint", "word", "longint", "longword", "int64", "qword"]
OTHERS = [
    "boolean", "single", "double", "extended", "string[2]", "string[8]", "colour", "0..300",
    "-1..100", "set of colour", "set of 8..20", "set of 0..16", "set of 0..40", "set of 'a'..'z'",
    "set of 100..200", "set of char", "pointer", "ansistring", "bytes",
]  # fmt: skip


def random_type(chance, leaves, depth=2):
    """A type, and the selector of one of its simple parts."""
    kind = chance.choice(["leaf", "leaf", "array", "record", "record"]) if depth else "leaf"
    if kind == "leaf":
        return chance.choice(leaves), ""
    if kind == "array":
        element, selector = random_type(chance, leaves, depth - 1)
        return f"array[1..{chance.randint(2, 3)}] of {element}", f"[2]{selector}"
    parts = [random_type(chance, leaves, depth - 1) for _ in range(chance.randint(1, 4))]
    fields = "; ".join(f"f{number}: {part}" for number, (part, _) in enumerate(parts))
    if leaves is not PLAIN and chance.random() < 0.3:
        a, b, c = chance.choices([*PLAIN, "extended", "string[2]"], k=3)
        fields += f"; case {chance.choice(['', 'tag:'])} byte of 0: (a: {a}; b: {b}); 1: (c: {c})"
    packing = "packed" if leaves is PLAIN else chance.choice(["", "", "packed"])
    return f"{packing} record {fields} end", f".f{len(parts) - 1}{parts[-1][1]}"


@pytest.mark.parametrize("mode", ["objfpc", "tp"])
def test_sizes_and_alignments_are_those_of_fpc(tmp_path, mode):
    chance, count = random.Random(14), fuzz_examples(150)
    declarations = "".join(
        f"t{n} = {random_type(chance, PLAIN + OTHERS)[0]}; a{n} = record c: char; t: t{n} end;\n"
        for n in range(count)
    )
    statements = "".join(f"writeln({n}, sizeof(t{n}):5, sizeof(a{n}):5);\n" for n in range(count))
    start = f"{{$mode {mode}}} type colour = (red, green); bytes = array of byte;"
    ours, theirs = fpc.both(f"{start} {declarations} begin {statements} end.", tmp_path)
    assert theirs.count("\n") == count
    assert ours.splitlines() == theirs.splitlines()


def test_fill_and_move_do_what_they_do_in_fpc(tmp_path):
    chance, count, routines = random.Random(14), fuzz_examples(40), []
    for n in range(count):
        element, selector = random_type(chance, PLAIN)
        steps = []
        for _ in range(6):
            a, b = (f"v[{chance.randint(1, 3)}]{chance.choice(['', selector])}" for _ in "ab")
            size = chance.choice([f"sizeof({a})", "2 * sizeof(v[1])", "sizeof(v[1]) + 1", "1"])
            steps.append(chance.choice([f"move({a}, {b}, {size})", f"fillchar({a}, {size}, {n})"]))
        routines.append(
            f"procedure p{n}; var v: array[1..5] of {element}; begin move(noise, v, sizeof(v));"
            f"{'; '.join(steps)}; move(v, seen, sizeof(v)); show(sizeof(v)) end;\n"
        )
    source = f"""var noise, seen: array[0..999] of byte; i: integer;
        procedure show(size: integer);
        begin for i := 0 to size - 1 do write(seen[i], ' '); writeln end;
        {"".join(routines)}
        begin
          for i := 0 to 999 do noise[i] := i * 37 mod 251;
          {"; ".join(f"p{n}" for n in range(count))}
        end."""
    ours, theirs = fpc.both(source, tmp_path)
    assert theirs.count("\n") == count
    assert ours.splitlines() == theirs.splitlines()
