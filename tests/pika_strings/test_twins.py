"""The native engine's twins of library functions do what Python's do, and without its help."""

from itertools import product
from random import Random

import pytest

from scriptlangs import pika_strings
from scriptlangs.core.native import mailbox
from scriptlangs.pika_strings.native.assembling import TWINS
from scriptlangs.pika_strings.native.engine import NativeEngine
from scriptlangs.pika_strings.text.literals import escape
from tests.pika_strings.calls import SETTING, SHAPES, random_call
from tests.pika_strings.test_tiers import all_that_shows
from tests.pika_strings.tiers import only
from tests.support import fuzz_examples

PRELUDE = f"""include('debug.pika');
attempt = function {{
    {SETTING}
    code = $0; ::here = @$;
    error = try(>result = evaluate(code, here));
    print(escape(sourceFor(here{{:length(here) - 1}})))
}};
"""


def attempts(name, count):
    random = Random(name)
    return "".join(f"attempt({escape(random_call(random, name))});" for _ in range(count))


def printed(tier, script, **options):
    with only(tier):
        return pika_strings.compile(script).run(sandbox=True, **options).stdout


@pytest.fixture
def left(monkeypatch):
    """For each call that has left the module: its function, and the end of the module's heap."""
    calls, call = [], NativeEngine._call

    def note(engine, function, first):
        calls.append((function, engine._module.words[mailbox.HEAP_END // 8]))
        return call(engine, function, first)

    monkeypatch.setattr(NativeEngine, "_call", note)
    return calls


def test_each_twin_is_tried():
    assert TWINS.keys() - SHAPES.keys() == {"elevate", "input", "random", "throw"}


@pytest.mark.parametrize("name", SHAPES)
def test_random_calls(name):
    count = fuzz_examples(40 if name.startswith("wild") else 8)
    script = PRELUDE + attempts(name, count)
    native, walked = (printed(tier, script).splitlines() for tier in ("native", "walked"))
    assert len(walked) >= count
    assert native == walked


@pytest.mark.parametrize("name", ["print", "char", "unescape", "evaluate", "bake", "escape"])
def test_random_calls_on_bytes(name):
    script = PRELUDE + attempts(name, fuzz_examples(12))
    assert printed("native", script, bytes=True) == printed("walked", script, bytes=True)


@pytest.mark.parametrize("seed", range(fuzz_examples(3)))
def test_random_heaps_are_collected_alike(seed, left):
    random = Random(seed)
    forms = [
        "[o[%d]].link = o[%d]", "[o[%d]] = @[o[%d]].part", "::kept[%d %% 2] = o[%d]",
        "[o[%d]].destruct = farewell; %d",
        "o[%d] = newLocal(Thing); %d", "['%d' # 'x'] = o[%d]",
    ]  # fmt: skip
    links = [random.choice(forms) % (random.randrange(12), random.randrange(12)) for _ in range(14)]
    script = f"""Thing = function {{ [this()].x = 1 }}; farewell = function {{ print(this()) }};
    function {{
        for (i = 0; i < 12; ++i) o[i] = new(Thing);
        {";".join(links)}; prune(@o); print(gc());
        for (i = 0; i < 12; ++i) print(sourceFor(@::[i]) # sourceFor(@[i]))
    }}()"""
    assert printed("native", script) == printed("walked", script)
    assert not left


# Calls of every function that do not fail, and that leave the variables as they found them.
USUAL = """
compose(@a, 3, 1, 'b'); append(@a, 2.5); copy(@a, 0, 2, @b, 0); fill(@b, 2, 2, 'x' # i);
insert(@b, 1, 'y' # i); inject(@a, 0, 2, @b, 1); remove(@b, 0, 2); equal(@a, @b); sort(@a);
rsort(@a); decompose(@a, @x, , @y); qsort(0, 4, >compare(a[$0], a[$1]), >swap(@a[$0], @a[$1]));
iterate(@a, >$2); map(@m, 'k', i); set(@m, 'l'); clone(@m, @c); foreach(@c, >$1); sourceFor(@c);
prune(@b); prune(@c); resetQueue(@q); pushBack(@q, 'p' # i); pushFront(@q, 1); queueSize(@q);
popBack(@q); popFront(@q); redotify(undotify('a.%' # i)); ascend(@m.k); coalesce(@no, void, 1);
classify(i); toSource("\\n" # i); unescape(escape("\\xe9" # i)); parse('1 + 2;', false);
parse('"a" b', true); bake('{i} and {a[0] # 1}'); replace('a b ' # i, ' ', '--');
replace('a b', ' ', '-', <find>, 1, >$0 # $1); replace('a b', ' ', '-', >find($0, $1));
wildmatch('ab ' # i, '{[a-z]*} {*}', @x, @y); wildfind('a ' # i, '{[0-9]}*', 0, 9, @q); prune(@q);
repeat('ab', 9); radix(i, 16, 8); precision(1 / 3, 4); rsearch('abab', 'ab'); trunc(4.35, 1);
rspan('abcdefghij  ', ' '); random(1); pow(-2, 3); atan2(1, 2); tanh(0.5); log2(8); cube(1.5);
construct(@o, function { map(this(), 'f', function { method() }, 'destruct', >0) }); o.f();
invokeMethod(@o, 'f', @a); o.destruct = function { 0 }; destruct(@o); invoke('max', , @a);
destruct(new(function { [this()].x = $0 }, i)); destruct(newLocal(>0)); u = >$0; u.f = <elevate>;
u.f(1); new(>0); gc(); cbrt(-8.5); nroot(2, 5); logb(2, 9); factorial(20);
assert(>true); assert(true); function { invoke(, >$n, @$) }(1, 2);
"""


def test_usual_calls_stay_in_the_module_and_leak_nothing(left):
    rounds = f"for (i = 1000; i < 3000; ++i) {{ {USUAL} }}; time();"
    script = f"include('debug.pika'); work = function {{ {rounds} }}; work(); work(); work()"
    printed("native", script)
    assert [function for function, _ in left[2:]] == ["<time>"] * 3
    assert left[-1][1] - left[-2][1] < 2000  # less than a byte a round; labels grow longer


def test_odd_calls_leak_nothing(left):
    calls = "".join(attempts(name, 2) for name in SHAPES if not name.startswith(("new", "pr")))
    prelude = PRELUDE.replace("print(", "(")
    printed("native", f"{prelude} for (i = 0; i < 5; ++i) {{ {calls} time() }}")
    ends = [end for function, end in left if function == "<time>"]
    assert ends[-1] == ends[-2]


def test_every_short_pattern():
    patterns = ", ".join(escape("".join(each)) for each in product("[]^a-*~", repeat=3))
    script = f"""compose(@p, {patterns}); compose(@s, '', 'a', ']', '^', 'b', '-a');
    iterate(@p, >{{
        line = $2;
        for (i = 0; i < s.n; ++i) line #= wildmatch(s[i], $2){{0}} # wildmatch(s[i], '[' # $2){{0}};
        print(line)
    }})"""
    assert printed("native", script) == printed("walked", script)


def test_a_pattern_that_backtracks_is_left_to_python(left):
    script = "print(wildmatch(repeat('a', 200), repeat('[a]*', 30) # 'b'))"
    assert printed("native", script) == "false\n"
    assert ["wildmatch" in function for function, _ in left] == [True]


def test_long_arrays_are_done_in_steps(left):
    script = """n = 60000; fill(@a, 0, n, 7); for (i = 0; i < n; i += 2) a[i] = n - i;
    copy(@a, 0, n, @b, 0); print(equal(@a, @b)); rsort(@b); insert(@b, 1, 'x'); remove(@b, 2, 3);
    print(bake('{b.n} {b[0]} {b[1]} {b[2]} {b[b.n - 1]} {exists(@b[b.n])}'));
    delete(@a[n - 1]); print(try(>sort(@a)) # a[0])"""
    assert printed("native", script).splitlines() == [
        "true",
        "59998 60000 x 59992 2 false",
        "Undefined: '::a.59999'60000",
    ]
    assert not left


@pytest.mark.parametrize(
    "work", ["upper(t)", "span(t, 'ab')", "search(t, 'c')", "'c' # t", "t == u", "rsearch(t, 'c')"]
)
def test_work_on_long_texts_brings_the_next_pause_nearer(work, monkeypatch):
    returns = []
    monkeypatch.setattr(NativeEngine, "_catch_up", lambda engine: returns.append(engine))
    texts = "t = repeat('ab', 500000); u = repeat('ab', 500000)"
    printed("native", f"{texts}; for (i = 0; i < 60; ++i) x = {work}")
    assert len(returns) > 10


def test_random_numbers_are_even_and_differ_between_runs():
    script = """fill(@a, 0, 10, 0); for (i = 0; i < 10000; ++i) ++a[floor(random(10))];
    iterate(@a, >print($2))"""
    first, second = ([*map(int, printed("native", script).split())] for _ in range(2))
    assert first != second
    assert all(750 < count < 1250 for count in first)


@pytest.mark.parametrize(
    "script",
    [
        "x = 1; bake('a {x}\n b {x + missing} c')",
        "f = function { throw('no') }; bake('{bake(''  {f()}'')}')",
        "include('debug.pika'); assert(>1 > 2, 'order')",
        "qsort(0, 3, >'x', >0)",
        "a.n = 2; a[0] = 1; sort(@a)",
        "replace('abc', 'b', '', >'x')",
        "new(function { missing })",
    ],
)
def test_an_error_has_the_same_place(script):
    with only("native"):
        native = all_that_shows(script)
    with only("walked"):
        assert native == all_that_shows(script)


@pytest.mark.parametrize("are_bytes", [False, True])
@pytest.mark.parametrize(
    "odd",
    [b"", b"\r\n\n\r", b"\xe2\x82\xac", b"\xe9", b"\xef\xbb\xbf", b"\xff\xfea\0", b"x" * 3000],
    ids=lambda odd: odd[:5].hex(),
)  # fmt: skip
def test_lines_of_input(odd, are_bytes):
    script = """print(try(>for (i = 0; true; ++i) {
        print(length(s = input('>')) # s); if (i % 9 == 0) time()
    }))"""
    data = (b"one\ntwo\r\n" + odd + b"three\n") * 6 + b"last"
    native, walked = (
        printed(tier, script, input=data, bytes=are_bytes) for tier in ("native", "walked")
    )
    assert native == walked
    assert native.startswith(">3one\n>3two\n>")


def test_most_lines_are_read_and_printed_in_the_module(left):
    text = "caf\xe9\n" * 1000
    assert printed("native", "for (; (s = input('')) != ''; ) print(s)", input=text) == text
    assert len(left) < 10
