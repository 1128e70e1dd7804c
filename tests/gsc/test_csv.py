"""--csv and --header, beside Python's csv module."""

import csv
import io
import random

import pytest

from scriptlangs import RunError, gsc
from tests.support import cli, fuzz_examples

FIELD_END, RECORD_END = "\x1f", "\x1e\n"
DUMP = gsc.compile(
    r"""line {
        set $record, ""; set #n, 0;
        while (#n < @line.fields) { add #n, 1; add $record, @field[#n] + "\x1f" }
        print $record + "\x1e"
    }"""
)
TOTALS = """line { add #t[@field["city"]], @field["price"] }
end { for ($c in #t by value descending) { print $format("%-12s %,.2f", $c, #t[$c]) } }"""
each_seed = pytest.mark.parametrize("seed", range(fuzz_examples(10)))


def read(data, **options):
    dumped = DUMP.run(data, csv=True, quiet=True, **options).stdout
    return [record.split(FIELD_END)[:-1] for record in dumped.split(RECORD_END)[:-1]]


def value(pick, newline="\n"):
    pieces = [*'ab1 ,;\t""é李', newline]
    return "".join(pick.choices(pieces, k=pick.choice([0, 1, 2, 3, 8])))


def written(rows, **dialect):
    file = io.StringIO()
    csv.writer(file, **dialect).writerows(rows)
    return file.getvalue()


def parsed(text, separator):
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))


@each_seed
def test_reading_what_python_writes(seed):
    pick = random.Random(seed)
    for _ in range(30):
        separator, inner = pick.choice(",;\t|§"), pick.choice(["\n", "\r\n"])
        rows = [[value(pick, inner) for _ in range(pick.randint(0, 4))] for _ in range(5)]
        text = written(
            rows,
            delimiter=separator,
            lineterminator=pick.choice(["\n", "\r\n"]),
            quoting=pick.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        )
        seen = [[each.replace("\r\n", "\n") for each in row] for row in rows]
        assert read(text, separator=separator) == seen, text
        assert gsc.run("line { }", text, csv=True, separator=separator).stdout == text


@each_seed
def test_reading_stray_quotes(seed):
    pick = random.Random(seed)
    for _ in range(100):
        text = "".join(pick.choices('aé ,,""\n', k=pick.randint(0, 14)))
        # A quote that is still open swallows this last record.
        if parsed(f"{text}\nlast", ",")[-1] == ["last"]:
            assert read(text, separator=",") == parsed(text, ","), text
        else:
            with pytest.raises(RunError, match="never closed"):
                read(text, separator=",")


@each_seed
def test_writing_as_python_does(seed):
    pick = random.Random(seed)
    for _ in range(20):
        separator, row = pick.choice(",;\t"), [value(pick) for _ in range(pick.randint(1, 4))]
        variables = {f"v{n}": each for n, each in enumerate(row, 1)}
        names = [f"${name}" for name in variables]
        sets = [f"set @field[{n}], {name};" for n, name in enumerate(names, 1)]
        result = gsc.run(
            f"line {{ print $csv({', '.join(names)}); {' '.join(sets)} }}",
            separator.join("x" * len(row)) + "\n",
            csv=True,
            separator=separator,
            variables=variables,
        )
        assert result.stdout == written([row, row], delimiter=separator, lineterminator="\n")


@each_seed
def test_setting_a_field_keeps_the_others(seed):
    pick = random.Random(seed)
    program = gsc.compile("line { set @field[#n], $new }")
    for _ in range(20):
        rows = [[value(pick) for _ in range(pick.randint(0, 4))] for _ in range(4)]
        number, new = pick.randint(1, 5), value(pick)
        variables = {"n": number, "new": new}
        result = program.run(written(rows), csv=True, separator=",", variables=variables)
        for row in rows:
            row += [""] * (number - len(row))
            row[number - 1] = new
        assert parsed(result.stdout, ",") == rows


@pytest.mark.parametrize("separator", ",;\t")
def test_a_large_file_with_its_separator_guessed(separator):
    pick = random.Random(1)
    rows = [[str(n), value(pick), value(pick) * pick.choice([1, 200])] for n in range(2000)]
    assert read(written([["n", "a", "b"], *rows], delimiter=separator), header=True) == rows


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("a;b\n1,5;2,5\n", ["a", "b"]),
        ("a,b;c\n1,2;3\n", ["a,b", "c"]),
        ("a;b\tc\n1;2\t3\n", ["a;b", "c"]),
        ("a;b,c\n1,2\n", ["a;b", "c"]),
        ('"a;b",c\n"1;2",3\n', ["a;b", "c"]),
        ("a\nb\n", ["a"]),
        ("sep=|\r\na,b|c\r\n", ["a,b", "c"]),
        ("\ufeffsep=;\na,b;c\n", ["a,b", "c"]),
    ],
)
def test_the_separator(text, first):
    assert read(text)[0] == first


@pytest.mark.parametrize("text", ["a;b\n1;2;3\n", "Title\na;b\n1;2\n"])
def test_a_doubtful_separator_gives_a_warning(text):
    assert "give -F ';' if that is wrong" in gsc.run("line { }", text, csv=True).stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("separator", ",;\t")
def test_a_file_as_excel_saves_it(encoding, separator, tmp_path):
    rows = [
        ["", "", ""], ["City", "note", " price"], ["Oslo", "two\nlines", "1200.5"], ["", "", ""],
        ["Tromsø", 'a;b,"c"', "3"], [], ["Oslo", "", "0.25"], ["", "", ""],
    ]  # fmt: skip
    path = tmp_path / "sales.csv"
    path.write_bytes(written(rows, delimiter=separator).encode(encoding))
    expected = "Oslo         1,200.75\nTromsø       3.00\n"
    assert cli("gsc", "--csv", "--header", "-n", TOTALS, path) == (expected, "", 0)
    edit = '@field["price"] == 3 line { set @field["city"], "x\\"y" }'
    assert cli("gsc", "--csv", "--header", "-i", edit, path) == ("", "", 0)
    rows[4][0] = 'x"y'
    assert path.read_bytes() == written(rows, delimiter=separator).encode(encoding)


def test_each_file_has_its_own_header_and_separator(tmp_path):
    (first := tmp_path / "1.csv").write_text("a,b\n1,2\n")
    (second := tmp_path / "2.csv").write_text("sep=;\nb;a\n3;4\n")
    words = "gsc", "--csv", "--header", 'line { set @field["a"], $header(1) }', first, second
    assert cli(*words) == ("a,b\na,2\n3;b\n", "", 0)
    assert cli(*words, "-i") == ("", "", 0)
    assert (first.read_text(), second.read_text()) == ("a,b\na,2\n", "sep=;\nb;a\n3;b\n")


@pytest.mark.parametrize(
    ("header", "name", "found"),
    [("A,a", "a", "2"), ("x, A ", "a", "2"), ("a,a", "a", "1"), ("x,cafe\u0301", "Café", "2")],
)
def test_names(header, name, found):
    script = f'line {{ print @field["{name}"] }}'
    result = gsc.run(script, f"{header}\n1,2\n", csv=True, header=True, quiet=True)
    assert result.stdout == f"{found}\n"


def test_an_unclosed_quote_far_down_is_reported_with_its_line():
    with pytest.raises(RunError, match="at line 60001 of") as caught:
        gsc.run("line { }", '"a\nb",c\n' * 30_000 + '1,"2\n3,4\n', csv=True)
    assert caught.value.result.stdout == '"a\nb",c\n' * 30_000


def test_the_record_before_an_open_quote_is_not_the_last():
    with pytest.raises(RunError, match="never closed") as caught:
        gsc.run("line { print @line.last }", 'a\n"b\n', csv=True, quiet=True)
    assert caught.value.result.stdout == "0\n"


@pytest.mark.parametrize("plain_rows", [1, 30_000])
def test_records_that_end_in_cr_with_lf_inside_their_cells(plain_rows, tmp_path):
    path, rows = tmp_path / "mac.csv", "x" * 50 + ",1\r"
    text = "note,n\r" + rows * plain_rows + '"a\nb",2\r"c\nd",3\r"e\nf",4\r'
    path.write_bytes(text.encode())
    script = '@field["n"] > 1 line { print @field["note"] }'
    assert cli("gsc", "--csv", "--header", "-n", script, path) == ("a\nb\nc\nd\ne\nf\n", "", 0)
    script = '@field["n"] == 3 line { set @field["n"], "three"; exit }'
    assert cli("gsc", "--csv", "--header", "-i", script, path) == ("", "", 0)
    assert path.read_bytes().decode() == text.replace(",3\r", ",three\r")
