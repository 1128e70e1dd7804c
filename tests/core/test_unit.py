"""Generated code compiles however deep it is, and its errors find their place."""

import pytest

from scriptlangs import RunError
from scriptlangs.core.python.builder import Builder, identifier
from scriptlangs.core.python.unit import Unit
from scriptlangs.core.recursion import deep_stack
from scriptlangs.core.run.program import execute
from scriptlangs.core.syntax.source import Source


def main_of(build, body, parameters=(), text=""):
    with deep_stack():
        unit = Unit(Source(text, "x"), build, [build.function("main", parameters, body, "main")])
    return unit.execute({})["main"]


def test_a_long_elif_chain():
    build = Builder()
    chain = [build.assign("found", build.constant(-1))]
    for number in reversed(range(3000)):
        test = build.compare("n", "==", build.constant(number))
        chain = [build.if_(test, [build.assign("found", build.constant(number * 2))], chain)]
    main = main_of(build, [*chain, build.return_("found")], ["n"])
    assert [main(n) for n in (0, 61, 2999, 3000)] == [0, 122, 5998, -1]


def test_a_long_operator_chain_keeps_its_order_and_bindings():
    build = Builder()
    total = build.bind("x", build.constant(0))
    for _ in range(5000):
        total = build.binary(total, "+", build.bind("x", build.binary("x", "+", build.constant(1))))
    assert main_of(build, [build.return_(build.tuple_of(total, "x"))])() == (12502500, 5000)


@pytest.mark.parametrize("depth", [10, 14, 15, 16, 21, 31, 100])
def test_jumps_out_of_deeply_nested_loops(depth):
    build = Builder()
    body = [build.update("n", "+", build.constant(1))]
    for _ in range(depth):
        body = [build.while_(build.constant(True), [*body, build.break_(), build.raise_("no")])]
    body = [
        build.if_(build.compare("i", "==", build.constant(1)), [build.continue_()]),
        *body,
        build.if_(build.compare("i", "==", build.constant(3)), [build.return_("n")]),
    ]
    for _ in range(depth):
        body = [build.try_(body, ("KeyError", None, []))]
    loop = build.for_("i", build.call("range", build.constant(9)), body)
    assert main_of(build, [build.assign("n", build.constant(0)), loop])() == 3


def test_an_error_in_moved_code_has_its_position_and_no_extra_frames():
    build = Builder()
    with build.at(6):
        body = [build.do(build.binary(build.constant(1), "//", build.constant(0)))]
    for _ in range(50):
        body = [build.while_(build.constant(True), body)]
    main = main_of(build, body, text="one\ntwo")
    with pytest.raises(RunError) as caught:
        execute(lambda context: main())
    assert str(caught.value) == "x:2:3: error: division by zero"
    assert [frame.name for frame in caught.value.stack] == ["main"]


def test_identifiers_are_valid_and_distinct():
    names = [identifier("v", name) for name in ("a", "A", "1", "é", "ﬁ", "fi", "a.b", "", "\udc80")]
    assert all(name.isascii() and name.isidentifier() for name in names)
    assert len(set(names)) == len(names)


def test_text_with_a_backslash_inside_a_joined_part_can_be_shown():
    build = Builder()
    inner = build.call("str", build.constant("a\nb"))
    unit = Unit(Source(""), build, [build.assign("x", build.join(build.constant("<"), inner))])
    shown = {}
    exec(unit.python(), shown)
    assert shown["x"] == unit.execute({})["x"] == "<a\nb"
