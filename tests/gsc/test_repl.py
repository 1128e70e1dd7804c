import pytest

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
