"""Fields, ranges and records on random input, beside awk and a plain model."""

import random
import subprocess

import pytest

from scriptlangs import gsc
from tests.support import fuzz_examples, need_program

WORDS = ["a", "b", "ab", "é", "李", "1", "10", "9.5", "-2", "1.0", "1e1", ""]
GAPS = [" ", "  ", "\t", ":", "::", ", "]
SHOW = 'line { print @line.fields + "|" + @field[1] + "|" + @field[3] + "|" + @field[-1] }'
AWK_SHOW = '{ print NF "|" $1 "|" $3 "|" (NF ? $NF : "") }'


def random_line(pick):
    return "".join(pick.choice(WORDS) + pick.choice(GAPS) for _ in range(pick.randint(0, 4))) + (
        pick.choice(WORDS)
    )


@pytest.mark.parametrize("awk", ["gawk", "mawk"])
@pytest.mark.parametrize(
    ("script", "options", "theirs"),
    [
        (SHOW, {}, [AWK_SHOW]),
        (SHOW, {"separator": ":"}, ["-F:", AWK_SHOW]),
        (SHOW, {"separator": "::"}, ["-F::", AWK_SHOW]),
        (SHOW, {"separator": r"\t"}, [r"-F\t", AWK_SHOW]),
        (SHOW, {"separator": "/[:,] */"}, ["-F[:,] *", AWK_SHOW]),
        (
            'line { set @field[4], "x"; set @field[2], @line.fields; print }',
            {"separator": ":"},
            ["-F:", "-vOFS=:", '{ $4 = "x"; $2 = NF; print }'],
        ),
        ("@field[1] < @field[2] line { print }", {}, ["$1 < $2"]),
        ("@field[1] == @field[2] line { print }", {}, ["$1 == $2"]),
        ("/^a/ to /b$/ line { print }", {}, ["/^a/, /b$/"]),
        ("@line.fields > 3 to /9/ && !/a/ line { print }", {}, ["NF > 3, /9/ && !/a/"]),
        ("/a/ line { next } /1/ line { print }", {}, ["/a/ { next } /1/"]),
        (
            'line { print #split(@line.text, ":", $p) + $p[2] }',
            {},
            ['{ n = split($0, p, ":"); print n p[2] }'],
        ),
        (SHOW, {"record": "paragraph"}, ["-vRS=", AWK_SHOW]),
    ],
)
def test_beside_awk(awk, script, options, theirs):
    pick = random.Random(0)
    lines = [random_line(pick) for _ in range(fuzz_examples(1000))]
    # awk ends a paragraph only at a line that is quite empty.
    text = "".join(f"{line if line.strip() else ''}\n" for line in lines)
    command = [need_program(awk), *theirs]
    peer = subprocess.run(command, input=text.encode(), capture_output=True, env={"LC_ALL": "C"})
    assert peer.stdout
    assert gsc.run(script, text, quiet=True, **options).stdout == peer.stdout.decode()


@pytest.mark.parametrize("heading", ["", "/^/"])
@pytest.mark.parametrize("separator", [None, ":", "/:+/"])
def test_setting_a_field_changes_only_its_own_span(heading, separator):
    script = f"""{heading} line {{
        if (@line.fields < 2) {{ next }}
        set $before, $substr(@line, 0, @field[2].start - 1);
        set $after, $substr(@line, @field[2].end + 1, @line.end);
        print $before + "<" + @field[2] + "é>" + $after;
        set @field[2], "<" + @field[2] + "é>";
        print
    }}"""
    pick = random.Random(0)
    text = "".join(random_line(pick) + "\n" for _ in range(500))
    lines = gsc.run(script, text, quiet=True, separator=separator).stdout.splitlines()
    assert len(lines) > 100
    assert lines[0::2] == lines[1::2]


@pytest.mark.parametrize("seed", range(fuzz_examples(3)))
def test_tables_beside_a_dict(seed):
    pick = random.Random(seed)
    steps = [
        (pick.random() < 0.3, f"k{pick.randrange(400)}", pick.randint(-3, 3)) for _ in range(3000)
    ]
    model = {}
    for removes, key, number in steps:
        if removes:
            model.pop(key, None)
        else:
            model[key] = model.get(key, 0) + number
    orders = {
        "": list(model),
        "descending": list(model)[::-1],
        "by key": sorted(model),
        "by key descending": sorted(model, reverse=True),
        "by value": sorted(model, key=model.get),
        "by value descending": sorted(model, key=lambda key: -model[key]),
    }
    script = (
        "@field[1] == 1 line { unset #t[@field[2]]; next } line { add #t[@field[2]], @field[3] }"
    )
    for order in orders:
        script += f'end {{ for ($k in #t {order}) {{ print $k + " " + #t[$k] }} }}'
    text = "".join(f"{removes:d} {key} {number}\n" for removes, key, number in steps)
    expected = [f"{key} {model[key]}" for keys in orders.values() for key in keys]
    assert gsc.run(script, text, quiet=True).stdout.splitlines() == expected


@pytest.mark.parametrize("order", ["", "descending"])
def test_texts_that_start_alike_are_sorted_by_code_points(order):
    pick = random.Random(1)
    starts = ["", "x" * 6, "x" * 7, "x" * 14, "xxxxxxé" * 9]
    lines = [
        pick.choice(starts) + "".join(pick.choices("\0axé", k=pick.randrange(4)))
        for _ in range(999)
    ]
    script = f"""line {{ set $t[@line.line], @line.text }}
        end {{ for ($n in $t by value {order}) {{ print $n }} }}"""
    expected = sorted(range(1, 1000), key=lambda number: lines[number - 1], reverse=bool(order))
    printed = gsc.run(script, "\n".join(lines) + "\n", quiet=True).stdout
    assert printed.split() == list(map(str, expected))


@pytest.mark.parametrize("spread", [30, 3000, 10**9])
def test_numbers_as_keys_beside_a_dict(spread):
    pick, model, lines, expected = random.Random(spread), {}, [], []
    for step in range(5000):
        number = pick.choice([step, step // 2, pick.randrange(spread), pick.randrange(30)])
        key = pick.choice(["{}"] * 9 + ["0{}", "-{}", "{}x", "{}.0"]).format(number)
        removes = pick.random() < 0.3
        lines.append(f"{key} {int(removes)}\n")
        expected.append(str(model.get(key, 0)))
        if removes:
            model.pop(key, None)
        else:
            model[key] = step + 1
    script = """line {
        print #t[@field[1]];
        if (@field[2] == 1) { unset #t[@field[1]] } else { set #t[@field[1]], @line.line }
    }
    end { for ($key in #t) { print $key } }"""
    assert gsc.run(script, "".join(lines), quiet=True).stdout.split() == [*expected, *model]
