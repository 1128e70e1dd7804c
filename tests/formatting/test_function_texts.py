"""PikaScript's functions are laid out only where no run can tell."""

import pytest

from tests.support import cli

MESSY, TIDY = "{1+  1}", "{ 1 + 1 }"
# Each of these gives `f` a function and calls it; what follows that is the row.
START = f"f = function {MESSY}; f();"

ONLY_CALLED = [
    "g = f; print(g())",
    "apply = function { args(@action); action() }; print(apply(f))",
    "get = function { f }; print(get()())",
    "o.run = f; o.name = 'o'; print(o.name # o.run())",
    "append(@list, f); iterate(@list, >print($2())); print(list.n)",
    "C = function { map(this(), 'run', f, 'name', 'c') }; o = new(C); print([o].name # [o].run())",
    "r = @f; print([r]())",
    "print(bake('{f()}') # evaluate('f()'))",
    "include('stdlib.pika'); print(try(f) # exists(@f))",
]
SEEN = [
    "print(f)",
    "print(length(f))",
    "print(f{0:4})",
    "print(f === '{1+  1}')",
    "g = f; g #= ''; print(g)",
    "print({ f })",
    "print({ f; if (false) 1 })",
    "print({ f; {} # '' })",
    "print(for (i = 0; i < 1; ++i) f)",
    "show = function { print($0) }; show(f)",
    "show = function { print($[0]) }; show(f)",
    "show = function { vargs(@a, , @b); print(b) }; show(1, f)",
    "show = function { print(^$0) }; pass = function { show() }; pass(f)",
    "show = function { print(^$[0]) }; pass = function { show() }; pass(f)",
    "show = function { iterate(@$, >print($2)) }; show(f)",
    "get = function { ::f }; print(get())",
    "p = print; p(f)",
    "<print>(f)",
    "print([@f])",
    "print(['f'])",
    "print([lower('F')])",
    "frame = @::; print([frame].f)",
    "o.run = f; key = 'r' # 'un'; print(o[key])",
    "o.a.b = f; print(o['a.b'])",
    "o[f] = 1; foreach(@o, >print($1))",
    "o.run = f; foreach(@o, >print($2))",
    "o.run = f; foreach(@o, >print([$0]))",
    "o.run = f; clone(@o, @p); print(p.run)",
    "o.run = f; print(sourceFor(@o))",
    "o = f; o.x = 1; print([ascend(@o.x)])",
    "o.text = f; o.show = function { print([this()].text) }; o.show()",
    "C = function { [this()].text = $0 }; print([new(C, f)].text)",
    "compose(@a, f); decompose(@a, @x); print(x)",
    "compose(@a, f); copy(@a, 0, 1, @b, 0); print(b[0])",
    "resetQueue(@q); pushBack(@q, f); print(popFront(@q))",
    "x = 1; swap(@x, @f); print(x)",
    "defaults(@x, f); print(coalesce(@x))",
    "print(try(>throw(f)))",
    "print(try(>f + 1))",
    "print(replace('a', 'a', 'b', , , >f))",
    "print(toSource(f))",
    "dump()",
    "print(bake('{f}'))",
    "print(bake('[f]', '[', ']'))",
    "print(evaluate('f'))",
    "print(evaluate(lower('F')))",
    "print('{ f }'())",
    "print(('{ f' # ' }')())",
    "save('other.pika', 'print(f)'); run('other.pika')",
    "compose(@a, f); invoke('print', , @a)",
    "show = function { print(describeCall(@$)) }; show(f)",
    "trace(function { print($0) }); f(); trace()",
    "include('debug.pika'); print(try(>assert(false, f)))",
]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def format_and_run(code):
    """The result, the notes, and what both the script and the result print."""
    outcome = cli("fmt", "--lang", "pika", "-", input=code)
    before, after = (cli("run", "--lang", "pika", "-e", each) for each in (code, outcome.stdout))
    assert (outcome.status, before.status) == (0, 0)
    assert before.stdout == after.stdout
    assert cli("fmt", "--lang", "pika", "-", input=outcome.stdout).stdout == outcome.stdout
    return outcome.stdout, outcome.stderr, before.stdout


@pytest.mark.parametrize("use", ONLY_CALLED)
def test_a_function_that_is_only_called_is_laid_out(use):
    text, notes, _ = format_and_run(START + use)
    assert (TIDY in text, notes) == (True, "")


@pytest.mark.parametrize("use", SEEN)
def test_a_function_whose_text_is_used_stays(use):
    text, notes, _ = format_and_run(START + use)
    assert text.startswith(f"f = function {MESSY};\nf();\n")
    assert "note: " in notes


@pytest.mark.parametrize("code", ["try(function{print(^$0)})", "evaluate(function{print($0)})"])
def test_a_function_that_finds_itself_stays(code):
    assert "{print(" in format_and_run(code)[2]


def test_the_note_names_the_function_and_its_use():
    code = "f=function{1+1};g=function{2+2};f();g();\nprint(g)"
    assert format_and_run(code)[:2] == (
        "f = function { 1 + 1 };\ng = function {2+2};\nf();\ng();\nprint(g)\n",
        "<stdin>:1:19: note: 'g' is left as it is, since line 2 may use its text\n",
    )


def test_nothing_is_said_of_a_function_that_is_tidy():
    assert format_and_run("f=function { 1 };print(f)")[1] == ""


def test_a_library_keeps_what_it_offers():
    text, notes, _ = format_and_run(f"f=function{MESSY}")
    assert text == f"f = function {MESSY}\n"
    assert "only another script can use it" in notes


@pytest.mark.parametrize("blanks", ["", "  ", "\n\t", " // note\n  ", " /* note */"])
@pytest.mark.parametrize(
    "code",
    [
        "f=>1+1%s;print(f#'|')",
        "print((>1+1%s)#'|')",
        "print({1;2;3;\n>1+1%s}#'|')",
        "if(true)f=>1+1 %selse\n0;print(f#'|')",
        "f=0;for(i=0;i<2;{++i;print(f#'|')})f=>1+1%s",
    ],
)
def test_the_blanks_after_a_lambda_are_part_of_it(code, blanks):
    *_, output = format_and_run(code % blanks)
    assert blanks in output
