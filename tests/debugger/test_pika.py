"""PikaScript under the debugger."""

import pytest

from tests.debugger.sessions import debug

SUM = """
    sum = function {
        args(@list);
        total = 0;
        for (i = 0; i < [list].n; ++i)
            total += [list][i];
        total
    };
    compose(@a, 1, 2);
    print(sum(@a));
    bad = function { compose(@b, 1, 'two'); sum(@b) };
    bad();
"""


def test_step_next_and_finish(save):
    session = debug(save("a.pika", SUM), "n | n | s | n | n | n | n | n | finish | n | n")
    assert session.lines[:10] == [8, 9, 2, 3, 4, 5, 4, 5, 9, 10]
    assert session.answers[8][-1] == "It returned 3"


def test_statements_inside_an_expression_are_stepped_through(save):
    script = "x = 1 + if (true) {\n  y = 2;\n  for (i = 0; i < 1; ++i)\n    y *= 3\n};\nprint(x)"
    session = debug(save("a.pika", script), "s | s | s | s | s | c")
    assert (session.lines[:5], session.stdout) == ([2, 3, 4, 3, 6], "7\n")


def test_elements_are_shown_as_parts_of_their_variable(save):
    script = """
        a[10] = 'x'; a[9] = true; a.n = 2; p = 1.5; p['odd key'].q = void; me.me = @me;
        f = function {
            1 + 2
        };
        f()
    """
    assert debug(save("a.pika", script), "next 2 | info globals").answers[1][:4] == [
        "a = {9 = true; 10 = 'x'; n = 2}",
        "f = function { 1 + 2 }",
        "me = {me = @::me <cycle>}",
        "p = 1.5 {['odd key'] = {q = void}}",
    ]


def test_an_error_leaves_the_variables_and_what_references_lead_to(save):
    commands = (
        "c | print [list][i] # '!' | print [list] | print a[0] | up | print b.n | print z | c"
    )
    session = debug(save("a.pika", SUM), commands)
    assert session.answers[0][0] == "a.pika:5:9: error: Invalid number: 'two'"
    assert session.answers[1:4] == [["'two!'"], ["{0 = 1; 1 = 'two'; n = 2}"], ["1"]]
    assert session.answers[5:7] == [["2"], ["error: Undefined: 'z'"]]
    assert session.status == 1


def test_an_error_that_is_caught_does_not_stop(save):
    session = debug(save("a.pika", "print(try(>throw('no')))"), "continue")
    assert (session.lines, session.stdout, session.status) == ([None], "no\n", 0)


def test_a_denial_stops_with_the_variables_even_inside_a_try(save):
    script = save("a.pika", "f = function { k = 5;\ntry(>system('true')) };\nf()")
    session = debug(script, "continue | print k", "--sandbox")
    assert "sandbox" in session.answers[0][0]
    assert session.answers[1][0] == "5"


def test_an_assignment_takes_effect_even_in_a_loop(save):
    script = "n = 0;\nfor (i = 0; i < 3; ++i)\n  n += 1;\nprint(n)"
    assert debug(save("a.pika", script), "next 2 | print n = 100 | continue").stdout == "103\n"


def test_a_condition_waits_for_its_variables_but_fails_for_a_misspelt_one(save):
    script = save("a.pika", "n = 0;\nfor (i = 0; i < 5; ++i) n += i")
    assert debug(script, "break 2 if i == 3 | continue | print n").answers[2][0] == "3"
    assert "Undefined: 'j'" in "".join(debug(script, "break 2 if j == 3 | continue").answers[1])


def test_functions_with_the_same_text_keep_their_own_places(save):
    script = "f = function {\n$0 };\ng = function {\n$0 };\nh = f; g(1); h(2); g(3)"
    session = debug(save("a.pika", script), "break f | break g | c | c | c")
    assert session.lines[2:] == [4, 2, 4]


@pytest.mark.parametrize("loading", ["run({})", "include({})", "evaluate(load({}), @::)"])
def test_a_breakpoint_holds_in_a_file_that_is_loaded_later(loading, save):
    save("lib.pika", "twice = function {\n  2 * $0\n}\n")
    script = save("a.pika", loading.format("'lib.pika'") + ";\ntwice(4)")
    session = debug(script, "break lib.pika:2 | continue | backtrace")
    assert session.answers[2][0] == "#0  twice($0 = 4) at lib.pika:2"


def test_code_in_a_string_is_found_in_the_file_and_other_code_is_stepped_over(save):
    script = "f = '{ a = 1;\nb = 2 }';\nf();\nevaluate('1' # '+2');\nprint(0)"
    assert debug(save("a.pika", script), "s | s | s | s | s").lines == [3, 1, 2, 4, 5]


def test_looking_gives_no_frame_a_label(save):
    script = "f = function {\n  a.n = 1;\n  g() };\ng = function { print(@x) };\nf()"
    session = debug(save("a.pika", script), "break 3 | c | print a | info locals | c")
    assert session.stdout == debug("a.pika", "continue").stdout
