import io
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

from scriptlangs import CompileError, RunError, ScriptError, gsc


def test_streams():
    output = io.BytesIO()
    result = gsc.run('/a/ line { prerr "a"; }', stdin=io.BytesIO(b"a\n"), stdout=output)
    assert (result, output.getvalue()) == (("", "a\n", 0), b"a\n")


def test_a_program_starts_afresh_and_takes_new_variables():
    program = gsc.compile("set #n, 1; // line { set #n, #n * 2; } end { print #n; }")
    outputs = [program.run("a\n", quiet=True, variables=each).stdout for each in ({}, {"n": 5}, {})]
    assert outputs == ["2\n", "10\n", "2\n"]


def test_a_variable_of_the_run_may_be_a_template_or_a_field_number():
    program = gsc.compile("line { print $format($layout, @field[#n]) }")
    assert program.run("a b\n", variables={"layout": "%3s", "n": 2}, quiet=True).stdout == "  b\n"


def test_eight_threads():
    program = gsc.compile(
        r"""set #sum, 0;
        /(\w+\s?)+!/ line { print "never"; }
        /\d+/ global { set #sum, #sum + 1 * @match; set @match, "é"; }
        end { print #sum; }"""
    )
    with ThreadPoolExecutor(8) as pool:
        outputs = list(pool.map(lambda n: program.run(f"!{n} {n}\n" * 3000).stdout, range(24)))
    assert outputs == ["!é é\n" * 3000 + f"{6000 * n}\n" for n in range(24)]


def test_host_functions_get_typed_arguments_and_their_results_are_converted():
    functions = {"$kinds": lambda *given: repr(given), "#yes": lambda: True, "$upper": len}
    source = 'print $kinds(1, "1", 1 + ""); print #yes() + 1; print $upper("abc") + 1;'
    assert gsc.run(source, functions=functions).stdout == "(1, '1', '1')\n2\n31\n"


def test_a_script_function_wins_over_a_host_function():
    assert (
        gsc.run('func $f() { return "own"; } print $f();', functions={"$f": str}).stdout == "own\n"
    )


def test_a_host_function_can_create_lines():
    program = gsc.compile(
        '/^b/ line { set @match, "B"; } /,/ line { set @match, $newline(); }',
        functions={"$newline": lambda: "\n"},
    )
    assert program.run("a,b\n" * 5000).stdout == "a\nB\n" * 5000


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda: {}["key"], "#f failed: KeyError: 'key'"),
        (lambda: 1.5, "#f returned a float, not a text, an integer or a finite Decimal"),
        (lambda: "many", "'many' is not a number"),
    ],
)
def test_a_failing_host_function_is_a_run_error(function, message):
    with pytest.raises(RunError) as caught:
        gsc.run("print 1;\nprint #f();", functions={"#f": function})
    error = caught.value
    assert (error.message, error.line, error.column, error.result.stdout) == (message, 2, 7, "1\n")


@pytest.mark.parametrize(
    "options",
    [
        {"functions": {"slug": str}},
        {"functions": {"$substr": str}},
        {"functions": {"$slug": "text"}},
        {"variables": {"$a": "1"}},
        {"variables": {"a": 1.5}},
        {"encoding": "klingon"},
        {"stdin": io.StringIO()},
    ],
)
def test_wrong_options(options):
    with pytest.raises(ScriptError):
        gsc.run("print 1;", **options)


def test_errors_can_be_pickled():
    with pytest.raises(CompileError) as caught:
        gsc.compile("print);", filename="x.gsc")
    assert str(pickle.loads(pickle.dumps(caught.value))).startswith("x.gsc:1:6: error:")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("set #total, 0; print #totl;", "#totl is never set here"),
        ("/a/ line { set #n, #n + 1; }", "#n is new each time the block runs"),
        ("set #n, 0; /1/ line { set #n, #n + @match; }", "this '+' joins text; it does not add"),
        ('set #n, "ten";', "'ten' is not a number"),
        ("/(a)/ line { print $group(2); }", "the block's pattern has no such group"),
    ],
)
def test_warnings(source, message):
    assert [each.message for each in gsc.compile(source).warnings] == [message]


def test_integers_of_any_size_convert_both_ways():
    digits = "123456789" * 1000
    assert (
        gsc.run(f'set #n, "{digits}"; print #n; print #n == {digits};').stdout == f"{digits}\n1\n"
    )


def test_endless_recursion_is_a_clean_error():
    with pytest.raises(RunError, match="calls are nested too deeply"):
        gsc.run("func #f() { return #f(); } print #f();")


@pytest.mark.parametrize(
    "append", ["set $all, $all + @line;", "insert $all, #length($all), @line;"]
)
def test_collecting_the_whole_input_takes_linear_time(append):
    source = f'set $all, ""; // line {{ {append} }} end {{ print #length($all); }}'
    assert gsc.run(source, ("x" * 99 + "\n") * 300_000, quiet=True).stdout == "30000000\n"


@pytest.mark.parametrize(
    "source",
    [
        "while (1) { " * 300 + "print 1;" + " break; }" * 300,
        "if (1) { " * 2000 + "print 1;" + " }" * 2000,
        "if (0) { } else " * 3000 + "{ print 1; }",
        "print " + "(" * 3000 + "1" + ")" * 3000 + ";",
        "print " + "- " * 3000 + "1;",
        "print 1" + " + 0" * 5000 + " - 0 * 1" * 1000 + ";",
        "print 1" + ' + ""' * 5000 + ";",
        "print 1" + " && 1" * 3000 + ";",
        "// global { " + "if (1) { while (1) { " * 40 + "print 1;" + " break; } }" * 40 + " }",
    ],
    ids=range(9),
)
def test_pythons_limits_on_nesting_do_not_show(source):
    assert gsc.run(source, "\n", quiet=True).stdout == "1\n"


def test_nesting_past_the_limit_is_a_compile_error():
    with pytest.raises(CompileError, match="nested more than 10,000 levels deep"):
        gsc.compile("print " + "!" * 20_000 + "1;")


@pytest.mark.parametrize(
    ("source", "advice"),
    [
        ("END { print 1; }", "write 'end'"),
        ("print 5 % 2;", "the remainder of a by b"),
        ("# a note", "a comment starts with %"),
        ("print 1; // a note", "a comment starts with %"),
        ("// lin { }", "did you mean 'line'?"),
        ("// each { }", "'line' runs the block"),
        ("print 1 & 2;", "write &&"),
        ('print length("a");', "write #length"),
        ("print $a.length;", "#length($a)"),
        ("s/a/b/g", "set @match"),
    ],
)
def test_habits_from_other_languages_get_one_error_with_advice(source, advice):
    with pytest.raises(CompileError) as caught:
        gsc.compile(source)
    (only,) = caught.value.diagnostics
    assert advice in f"{only.message} {only.hint}"
