"""PIL under the debugger."""

from tests.debugger.sessions import debug

WORDS = """
    var unused;
    $Rest := *1;
    while $rest <> '' do
    begin
      $word := strtoken($rest);
      Count := Count + 1
    end;
    for i := 1 to 3 do writeln(i);
    writeln(10 / (count - 2))
"""


def test_steps_come_back_to_the_heading_of_a_loop(save):
    session = debug(save("a.pil", WORDS), " | ".join(["step"] * 12), args=["x", "y"])
    assert session.lines == [3, 5, 6, 3, 5, 6, 3, 8, 8, 8, 8, 9]


def test_variables_have_the_scripts_spelling_and_notation(save):
    session = debug(save("a.pil", WORDS), "next 3 | info globals | quit", args=["x", "it's\t"])
    assert sorted(session.answers[1]) == [
        "$Rest = 'it''s' + char(9)",
        "$word = 'x'",
        "Count = 0",
        "i = 0",
        "unused = 0",
    ]


def test_an_expression_changes_no_variable(save):
    commands = "n | p strtoken($REST) + $2 + $me | p $rest | p cont | p 1; a := 2 | quit"
    assert debug(save("a.pil", WORDS), commands, args=["x", "y"]).answers[1:5] == [
        ["'xyguest'"],
        ["'x y'"],
        ["error: the script has no variable 'cont'; did you mean 'Count'?"],
        ["error: give one expression"],
    ]


def test_a_condition_is_a_number(save):
    commands = "break 6 if $word | break 6 if $word = 'y' and count > 0 | continue | print count"
    session = debug(save("a.pil", WORDS), commands, args=["x", "y", "z"])
    assert "a condition must be a number" in session.answers[0][0]
    assert (session.lines[2], session.answers[3][0]) == (6, "1")


def test_an_error_leaves_the_variables(save):
    session = debug(save("a.pil", WORDS), "continue | print count * 2 | continue", args=["x", "y"])
    assert (session.lines[0], session.answers[1], session.status) == (9, ["4"], 1)


def test_variables_are_found_in_deep_nesting(save):
    script = "n := 7;\n" + "for i := 1 to 1 do " * 60 + "\nbegin n := n + 1;\nn := n / 0 end"
    assert debug(save("a.pil", script), "continue | print n").answers[1][0] == "8"
