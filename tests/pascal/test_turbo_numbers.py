"""Numbers as the Turbo dialect writes and reads them, against Free Pascal."""

import itertools
import math
import random
import struct

import pytest

from scriptlangs.pascal.library.turbo.reals import formatted, parse_real
from tests.pascal import fpc
from tests.support import fuzz_examples

# A line is a size, how many measures there are, a width, digits, and a value.
WRITER = """
var size, measures, w, d: longint; bits: int64; x: double; s: single; e: extended;
begin
  while not eof do
  begin
    read(size, measures, w, d);
    if size = 10 then readln(e) else begin readln(bits); move(bits, x, 8) end;
    if size = 4 then s := x;
    case 10 * size + measures of
      0: writeln(bits); 1: writeln(bits:w);
      40: writeln(s); 41: writeln(s:w); 42: writeln(s:w:d);
      80: writeln(x); 81: writeln(x:w); 82: writeln(x:w:d);
      100: writeln(e); 101: writeln(e:w); 102: writeln(e:w:d)
    end
  end
end.
"""
SPECIAL = [0.0, -0.0, math.inf, -math.inf, math.nan, 0.5, 9.5, 99.995, 2.675, 1e-40]


def random_real(chance, size):
    whole, nines = chance.randrange(10 ** chance.randint(0, 8)), "9" * chance.randrange(12)
    largest = 30 if size == 4 else 300
    value = chance.choice([
        chance.choice(SPECIAL),
        chance.uniform(-1, 1) * 10.0 ** chance.randint(-largest, largest),
        chance.randint(-99999, 99999) / chance.choice([10, 100, 1000, 7, 64]),
        chance.getrandbits(chance.randint(1, 53)) / 2 ** chance.randint(0, 30),
        float(f"{whole}.4{nines}{chance.randrange(100)}e{chance.randint(-6, 12)}"),
    ])  # fmt: skip
    return struct.unpack("f", struct.pack("f", value))[0] if size == 4 else value


def random_measures(chance):
    width = chance.choice([0, chance.randint(-3, 32), chance.randint(-300, 300)])
    digits = chance.choice([chance.randint(-1, 6), chance.randint(0, 25), chance.randint(0, 300)])
    return chance.choice([(), (width,), (width, digits), (width, digits)])


def random_cases(count):
    chance = random.Random(14)
    for _ in range(count):
        size = chance.choice([4, 8, 8])
        yield random_real(chance, size), size, *random_measures(chance)
        # An extended is held as a double, so only short decimals can come out the same.
        short = chance.randint(-(10**7), 10**7) / 10 ** chance.randint(0, 6)
        yield short, 10, *random_measures(chance)


def as_input(cases):
    lines = []
    for value, size, *measures in cases:
        number = struct.unpack("q", struct.pack("d", value))[0] if size in (4, 8) else value
        width, digits = [*measures, 0, 0][:2]
        lines.append(f"{size} {len(measures)} {width} {digits} {number}\n")
    return "".join(lines).encode()


def test_reals_are_written_as_by_fpc(tmp_path):
    cases = list(random_cases(fuzz_examples(10_000)))
    expected = fpc.build(WRITER, tmp_path)(as_input(cases)).stdout.splitlines()
    pairs = zip(cases, expected, strict=True)
    assert [(case, text) for case, text in pairs if formatted(*case) != text] == []


@pytest.mark.parametrize(
    ("case", "text"),
    [
        ((0.10000000149011612, 4), b" 1.000000015E-01"),
        ((0.1, 8), b" 1.0000000000000001E-001"),
        ((0.1, 10), b" 1.00000000000000000001E-0001"),
        ((1e123, 10), b" 1.00000000000000000000E+0123"),
        ((1 / 3, 10), b" 3.33333333333333300000E-0001"),
        ((2.0**62, 10, 0, 0), b"4611686018427387904"),
        ((2.675, 8, 0, 2), b"2.68"),
        ((-1e-5, 8, 6, 2), b" -0.00"),
        ((1e300, 8, 0, 2), b" 1.0E+300"),
        ((math.inf, 8, 6, 2), b"  +Inf"),
    ],
)
def test_some_reals(case, text):
    assert formatted(*case) == text


def test_reals_are_parsed_as_by_fpc(tmp_path):
    source = """var s: string; x: double; code: integer;
        begin while not eof do begin readln(s); val(s, x, code); writeln(x, code) end end."""
    pieces = [b"", b" ", b"+", b"-", b".", b"e", b"E", b"3", b"x", b"inf", b"NaN"]
    texts = sorted({b"".join(each) for each in itertools.product(pieces, repeat=4)})
    texts = [each for each in texts if not each.lower().endswith(b"e333")]
    expected = fpc.build(source, tmp_path)(b"\n".join(texts) + b"\n").stdout.splitlines()
    ours = [b"%s%d" % (formatted(value, 8), code) for value, code in map(parse_real, texts)]
    assert [each for each in zip(texts, ours, expected, strict=True) if each[1] != each[2]] == []


def test_write_gives_what_fpc_does(tmp_path):
    chance, count = random.Random(15), fuzz_examples(1000)
    integers = [-(2**63), 2**63 - 1]
    integers += [chance.randrange(-(2**63), 2**63) >> chance.randrange(64) for _ in range(count)]
    cases = [(each, 0, *random_measures(chance)[:1]) for each in integers]
    ours, theirs = fpc.both(WRITER, tmp_path, as_input([*cases, *random_cases(count)]))
    assert theirs.count("\n") == 3 * count + 2
    assert ours.splitlines() == theirs.splitlines()
