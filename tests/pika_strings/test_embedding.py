"""`bake`, `evaluate` and `Program`, as a Python program uses them."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest

from scriptlangs import CompileError, RunError, ScriptError
from scriptlangs import pika_strings as pika


def test_python_values_become_pikascript_values():
    variables = {
        "yes": True,
        "nothing": None,
        "sum": 0.1 + 0.2,
        "big": 10**20,
        "price": Decimal("1.50"),
        "crew": [{"name": "Ann"}, {"name": "Bo"}],
    }
    template = "{if (yes) 'y'}|{nothing}|{sum}|{big}|{price * 2}|{crew.n}|{crew[1].name}"
    assert pika.bake(template, variables=variables) == "y||0.3|100000000000000000000|3|2|Bo"


@pytest.mark.parametrize("value", ["{1 + 1}", "{throw('x')}", "' # secret # '", "::secret", "}"])
def test_a_value_is_never_evaluated_again(value):
    assert pika.bake("<{v}>", variables={"v": value, "secret": "s"}) == f"<{value}>"


@pytest.mark.parametrize(
    "code",
    [
        "load('secret.txt')",
        "<load>('secret.txt')",
        "run('secret.txt')",
        "include('secret.txt')",
        "save('made.txt', 'x')",
        "system('echo x > made.txt')",
        "getenv('HOME')",
    ],
)
def test_a_template_cannot_reach_outside_or_catch_the_denial(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "secret.txt").write_text("1")
    with pytest.raises(RunError, match="the sandbox does not allow"):
        pika.bake(f"{{try(>{code})}}")
    assert not (tmp_path / "made.txt").exists()


def test_a_template_neither_prints_nor_keeps_state(capfd):
    assert pika.bake("{print('x')}{::trim = 1}{input('?')}") == "1"
    assert pika.bake("{trim(' a ')}") == "a"
    assert capfd.readouterr() == ("", "")


def test_code_runs_in_a_frame_of_its_own():
    assert pika.evaluate("x = 1; ::x = 2; x # function { x }()") == "12"
    with pytest.raises(RunError, match="Undefined: 'x'"):
        pika.evaluate("x = 1; function { x }()")


def test_functions_see_the_variables_but_keep_the_library():
    code = "++max # function { max(rate, 1) }()"
    assert pika.evaluate(code, variables={"rate": 7, "max": 3}) == "47"


def test_a_bad_exit_code_is_named():
    with pytest.raises(RunError, match="Invalid integer: 'x'") as caught:
        pika.run("exitCode = 'x'")
    assert "exitCode" in caught.value.hint


def test_a_time_limit_cannot_be_caught():
    with pytest.raises(RunError, match="time limit"):
        pika.bake("{for (; true; ) try(>for (; true; ) 1)}", timeout=0.1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["{nobody}"], "Undefined: 'nobody'"),
        (["{1"], "Missing '}'"),
        (["{1 +}"], "Syntax error"),
        (["}", "", ""], "The brackets of bake() cannot both be empty"),
    ],
)
def test_template_errors(arguments, message):
    with pytest.raises(ScriptError) as caught:
        pika.bake(*arguments)
    assert caught.value.message == message


def test_variables_in_the_place_of_a_bracket_get_a_clear_error():
    with pytest.raises(ScriptError, match="variables="):
        pika.bake("{a}", {"a": 1})


def test_a_compile_error_has_every_fault():
    with pytest.raises(CompileError) as caught:
        pika.compile("a = ;\nf = function { b c; d e };\nok();\n(")
    assert [(each.line, each.column) for each in caught.value.diagnostics] == [
        (1, 5),
        (2, 18),
        (2, 23),
        (3, 1),  # a warning
        (4, 2),
    ]


def test_an_error_points_at_the_right_one_of_two_equal_functions():
    with pytest.raises(RunError) as caught:
        pika.run("iterate(compose(@a, 1), >$2 + 1);\niterate(compose(@a, 'x'), >$2 + 1)")
    assert (caught.value.line, caught.value.column) == (2, 31)


def test_one_program_runs_from_eight_threads():
    program = pika.compile("""
        add = function { ::total += $0 };
        total = 0;
        for (i = 0; i < 2000; ++i) evaluate(bake('add({::$1})'));
        print(total # input(''))""")
    with ThreadPoolExecutor(8) as pool:
        results = pool.map(lambda n: program.run(f"!{n}", args=[str(n)]).stdout, range(8))
    assert list(results) == [f"{2000 * n}!{n}\n" for n in range(8)]
