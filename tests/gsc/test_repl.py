import io

import pytest
from pygments.token import Keyword, Name, Number, Operator, String

from scriptlangs.core.run.context import Context
from scriptlangs.core.syntax.source import Source
from scriptlangs.gsc.highlighting import Highlighter
from scriptlangs.gsc.repl import GscSession
from scriptlangs.gsc.settings import Settings
from tests.support import cli


def repl(text, *options):
    return cli("repl", "--lang", "gsc", *options, input=text)


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ('1 + 2\n"a" + 1;\nprint 3\n', "3\na1\n3\n"),
        (
            "set #n, 2;\nfunc #twice() {\n  return #n * 2;\n}\nset #n, 4\n#twice()\n#twice();\n",
            "8\n",
        ),
        ("func #f() { return 1; }\nfunc #f() { return 2; }\n#f()\n", "2\n"),
        ('print "a\nb";\nprint 1 +\n2;\n', "a\nb\n3\n"),
        ("set #n, 1\n:reset\n#n\n:quit\n2\n", "0\n"),
    ],
)
def test_entries(typed, printed):
    assert repl(typed) == (printed, "", 0)


def test_state_outlives_errors_and_they_point_into_earlier_entries():
    outcome = repl("func #f(#n) { return 1 / #n; }\nset #a, 5; #f(0);\nprnt\n#a\n")
    assert outcome.stdout == "5\n"
    assert "<repl>:1:24: error: division by zero\n    func #f(#n)" in outcome.stderr


def test_each_block_is_tried_on_the_sample(tmp_path):
    sample = tmp_path / "my sample.txt"
    sample.write_text("cat\ncow")
    typed = (
        f':load {sample}\nset #n, 0\n/c/ line {{ set @match, "C"; }}\n'
        "/c/ global {\n  set #n, #n + 1;\n  set @match, #n;\n}\n#n\n"
    )
    assert repl(typed) == ("Cat\nCow\n1at\n2ow\n2\n", "", 0)


def test_a_block_without_a_sample_and_a_missing_sample():
    errors = repl("/a/ line { }\n:load no-such-file\n").stderr
    assert "give it some with :load FILE" in errors
    assert "cannot read 'no-such-file'" in errors


def test_tables_and_headers(tmp_path):
    sample = tmp_path / "sample.csv"
    sample.write_text("city;price\nOslo;1.50\nOslo;1\n")
    typed = (
        f':load {sample}\nline {{ add #t[@field["city"]], @field["price"] }}\n'
        "for ($c in #t) {\n  print $csv($c, #t[$c])\n}\nunset #t\n#size(#t)\nexit 4\n5\n"
    )
    assert repl(typed, "-n", "--csv", "--header") == ("Oslo;2.50\n0\n", "", 4)


def test_a_block_gets_its_warnings_once():
    errors = repl("func $f() { return $2 }\nline { print $1 }\nline { }\n").stderr
    assert [errors.count(f"a field is @field[{n}]") for n in (1, 2)] == [1, 1]


def test_completion_knows_the_words_and_the_tables():
    session = GscSession(Context(io.BytesIO(), io.BytesIO(), io.BytesIO()), Settings(), {})
    session.evaluate(Source('add #count["a"], 1'))
    assert {"descending", "$format", "@field", "@line.fields", "#count"} <= set(session.names())


def test_highlighting_tells_a_pattern_from_a_division():
    tokens = list(Highlighter().get_tokens('#t[1.5] / 2 to $a !~ /b/ line { add $x, $trim("") }'))
    assert {
        (Number, "1.5"), (Operator, "/"), (Keyword, "to"), (String.Regex, "/b/"), (Keyword, "add"),
        (Name.Builtin, "$trim"),
    } <= set(tokens)  # fmt: skip
