"""Input is read in blocks. Nothing may show where one ends."""

import io

import pytest

from scriptlangs import RunError, gsc

COUNT = 40_000
LINES = [f"line {number}\n" for number in range(1, COUNT + 1)]
TEXT = "".join(LINES)


class Trickle(io.RawIOBase):
    """Gives a few bytes at a time, as a slow pipe does."""

    def __init__(self, data, size):
        self._data, self._size = io.BytesIO(data), size

    def readable(self):
        return True

    def readinto(self, buffer):
        return self._data.readinto(memoryview(buffer)[: self._size])


def test_line_numbers():
    script = "@field[2] != @line.line line { print } end file { print @line.line }"
    assert gsc.run(script, TEXT, quiet=True).stdout == f"{COUNT}\n"


def test_the_last_line_and_a_range():
    script = '/ 100$/ to / 39000$/ line { add #n, 1 } @line.last line { print #n + " " + @line }'
    assert gsc.run(script, TEXT, quiet=True).stdout == f"38901 {LINES[-1]}"


@pytest.mark.parametrize(
    ("options", "record", "lines"),
    [({"csv": True}, '{},"a\r\nb"\r\n', 2), ({"record": "paragraph"}, "{} a\nb\n\n \n", 4)],
)
def test_a_record_has_the_number_of_its_first_line(options, record, lines):
    text = "".join(record.format(1 + n * lines) for n in range(20_000))
    script = "@field[1] != @line.line line { prerr @line } @line.last line { prerr @line.line }"
    result = gsc.run(script, text, **options)
    assert (result.stdout, result.stderr) == (text, f"{1 + 19_999 * lines}\n")


def test_skipping_and_the_whole_file():
    assert gsc.run("", TEXT, skip=COUNT - 1).stdout == LINES[-1]
    result = gsc.run("line { print @line.length }", TEXT, record="file", quiet=True)
    assert result.stdout == f"{len(TEXT)}\n"


@pytest.mark.parametrize("failing", [1, 2, 30_000])
def test_the_lines_before_an_error_are_written(failing):
    script = f'/line/ line {{ set @match, "L" }} / {failing}$/ line {{ print "last"; print 1 / 0 }}'
    with pytest.raises(RunError, match="division by zero") as caught:
        gsc.run(script, TEXT)
    assert (
        caught.value.result.stdout == "".join(LINES[: failing - 1]).replace("line", "L") + "last\n"
    )
    assert f"while reading line {failing} of" in caught.value.notes[0]


def test_exit_far_down():
    result = gsc.run('/ 30000$/ line { exit 3 } end { print "end" }', TEXT)
    assert (result.stdout, result.exit_code) == ("".join(LINES[:30_000]) + "end\n", 3)


def test_text_that_is_not_ascii_may_come_late():
    script = r"""/\w+$/ line {
        if (@line.last) { print @match.start + " " + @field[1].length + " " + $upper(@match) }
        add $all, @match
    }
    end { print $substr($all, #length($all) - 6, #length($all) - 1) }"""
    assert gsc.run(script, f"{TEXT}李é naïve\n", quiet=True).stdout == "3 2 NAÏVE\n0naïve\n"


def test_crlf_and_invalid_bytes_may_come_late():
    data = TEXT.encode() + b"a\r\n\xffa\n"
    result = gsc.run('/a$/ line { set @match, "b" }', data)
    assert result.stdout == TEXT + "b\r\n\udcffb\n"
    assert result.stderr.count("--encoding") == 1


@pytest.mark.parametrize("size", [1, 2, 3, 7])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("options", "text", "expected"),
    [
        ({}, "é b\r\n\r\nc 李", "1b0\n20\n3李1\n"),
        ({"csv": True, "header": True}, ';\r\na;b\r\n1;"é\r\n"""\r\n3;4', '3é\n"0\n541\n'),
        ({"record": "paragraph"}, "\na\nb\n \n\nc d\n\n\n", "2b0\n6d1\n"),
        ({"record": "file", "skip": 1}, "x\na\nb\n", "2b1\n"),
    ],
)
def test_input_that_trickles_in(options, text, expected, encoding, size):
    stdin = io.BufferedReader(Trickle(text.encode(encoding), size))
    script = "line { print @line.line + @field[2] + @line.last }"
    assert gsc.run(script, stdin=stdin, quiet=True, **options).stdout == expected


@pytest.mark.parametrize(
    "step",
    ['set $all, "0123456789" + $all', 'insert $all, 0, "0123456789"', 'add $all, "0123456789"'],
)
def test_a_text_grows_a_million_times(step):
    """Copying it each time would move five terabytes."""
    script = f"""set $all, ""; while (#length($all) < 10000000) {{ {step} }}
        print $substr($all, 9999988, 9999999)"""
    assert gsc.run(script).stdout == "890123456789\n"
